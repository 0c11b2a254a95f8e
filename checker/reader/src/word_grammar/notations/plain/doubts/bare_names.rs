//! For NLTK and for most BNF, all that is not in quotes is a nonterminal. In a file that is written
//! so, a bare name without a rule is probably one that is misspelt or missing.

use crate::word_grammar::fault::{Fault, WARNINGS_SHOWN};
use crate::word_grammar::notations::plain::outline::Rule;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::{
    characters, has_several_characters, is_empty_word, means_nothing,
};
use crate::word_grammar::notations::plain::style::Style;
use hopump_kernel::hashing::HashSet;

/// Where only signs and capitals are in quotes, more bare names than this are taken for keywords.
const MISSING_RULES: usize = 2;

/// The doubts on one file. `sides` has the tokens of each of its rules.
pub fn among_quoted(rules: &[Rule], sides: &[Vec<Token>], style: &Style) -> Vec<Fault> {
    // There, quotes make one symbol of several characters, and a bare letter is usual.
    if style.splitting.is_by_character() {
        return Vec::new();
    }
    let letters = Letters::of(rules, sides, style);
    let mut names = letters.bare_names.clone();
    if !letters.quotes_needlessly(style) {
        if !letters.has_names_like_nonterminals(rules) {
            return Vec::new();
        }
        names.retain(|name| has_several_characters(&name.text));
    }

    let letter = style.terminals.noun();
    let mut doubts = Vec::new();
    for &Token { ref text, at, .. } in names.into_iter().take(WARNINGS_SHOWN) {
        let cause = format!(
            "`{text}` has no rule, so it is read as a {letter}, although other {letter}s are in \
             quotes; give it a rule, or write `\"{text}\"`"
        );
        doubts.push(Fault::new(at, cause));
    }
    doubts
}

#[derive(Default)]
struct Letters<'a> {
    quoted: HashSet<&'a str>,
    /// The first occurrence of each bare letter that could be the name of a rule.
    bare_names: Vec<&'a Token>,
    has_other_bare: bool,
}

impl<'a> Letters<'a> {
    fn of(rules: &[Rule], sides: &'a [Vec<Token>], style: &Style) -> Self {
        let mut letters = Letters::default();
        let mut seen = HashSet::default();
        for (rule, tokens) in rules.iter().zip(sides) {
            let parameters = rule.parameters().iter();
            let parameters: HashSet<&str> = parameters.map(|it| it.text.as_str()).collect();
            for token in tokens {
                let text = token.text.as_str();
                if token.kind == Kind::Quoted && !text.is_empty() {
                    letters.quoted.insert(text);
                }
                let is_name = style.nonterminals.contains(text) || parameters.contains(text);
                if token.kind != Kind::Bare || is_name || is_empty_word(text) {
                    continue;
                }
                if !text
                    .trim_start_matches('_')
                    .starts_with(char::is_alphabetic)
                {
                    letters.has_other_bare = true;
                } else if seen.insert(text) {
                    letters.bare_names.push(token);
                }
            }
        }
        letters
    }

    /// Whether some word is in quotes that would be the same letter without them.
    fn quotes_needlessly(&self, style: &Style) -> bool {
        self.quoted.iter().any(|text| {
            let is_word = text
                .chars()
                .all(|c| c.is_alphanumeric() && !c.is_uppercase());
            let is_name = |text| style.nonterminals.contains(text);
            is_word && !is_name(text) && !characters(text).any(is_name) && !means_nothing(text)
        })
    }

    /// Whether all letters are in quotes but a few, which are written as some nonterminal is.
    fn has_names_like_nonterminals(&self, rules: &[Rule]) -> bool {
        let are_few = self.bare_names.len() <= self.quoted.len().min(MISSING_RULES);
        let mut names = rules.iter().map(|rule| &rule.name);
        are_few
            && !self.has_other_bare
            && names.any(|name| !name.is_angled && name.text.starts_with(char::is_lowercase))
    }
}
