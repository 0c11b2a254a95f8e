//! Refusals of a letter that arise only beside the rest of the file. `a / b` has three letters,
//! but if it is the only rule for its name and the file has no `|`, the `/` may be ABNF's choice.

use crate::word_grammar::fault::{Fault, Result, refuse};
use crate::word_grammar::notations::plain::advice::{USE_SPACES, or_quote};
use crate::word_grammar::notations::plain::outline::Rule;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::{
    characters, has_several_characters, is_empty_word, means_nothing,
};
use crate::word_grammar::notations::plain::style::{Style, is_sign_of_ebnf, quotes_all_but};
use hopump_kernel::hashing::{HashMap, HashSet};

/// The parameters of a rule that are looked for in its letters. More would take quadratic time.
const SEARCHED_PARAMETERS: usize = 32;

/// `sides` has the tokens of each rule.
pub fn check_habits(rules: &[Rule], sides: &[Vec<Token>], style: &Style) -> Result<()> {
    let file = FileHabits::of(rules, sides, style);
    for (rule, tokens) in rules.iter().zip(sides) {
        RuleHabits::of(rule, tokens, &file).check()?;
    }
    Ok(())
}

struct FileHabits<'a> {
    style: &'a Style<'a>,
    /// The number of each nonterminal's alternatives.
    alternatives: HashMap<&'a str, usize>,
    bare_symbols: HashSet<&'a str>,
    has_bars: bool,
    /// Whether it has quotes, and its only bare letters are commas and signs of EBNF.
    quotes_all_but_commas: bool,
}

impl<'a> FileHabits<'a> {
    fn of(rules: &'a [Rule], sides: &'a [Vec<Token>], style: &'a Style) -> Self {
        let mut alternatives = HashMap::default();
        let mut bare_symbols = HashSet::default();
        let mut has_bars = false;
        for (rule, tokens) in rules.iter().zip(sides) {
            let bars = tokens
                .iter()
                .filter(|token| token.kind == Kind::Bar)
                .count();
            *alternatives.entry(rule.name.text.as_str()).or_default() += 1 + bars;
            has_bars |= bars > 0;

            let bare = tokens.iter().filter(|token| token.kind == Kind::Bare);
            bare_symbols.extend(bare.map(|token| token.text.as_str()));
        }

        let quotes_all_but_commas = quotes_all_but(sides, |text| {
            text == "," || is_sign_of_ebnf(text) || style.nonterminals.contains(text)
        });
        FileHabits {
            style,
            alternatives,
            bare_symbols,
            has_bars,
            quotes_all_but_commas,
        }
    }
}

struct RuleHabits<'a> {
    file: &'a FileHabits<'a>,
    own_name: &'a str,
    tokens: &'a [Token],
    parameters: HashSet<&'a str>,
    /// The parameters that the right side never has as a symbol of their own.
    unused_parameters: Vec<&'a str>,
    /// Whether this is the only alternative of its nonterminal in the whole file.
    is_only_alternative: bool,
}

/// What a sign may be meant to do, and what to write if so.
struct OtherMeaning {
    meaning: &'static str,
    advice: &'static str,
}

impl<'a> RuleHabits<'a> {
    fn of(rule: &'a Rule, tokens: &'a [Token], file: &'a FileHabits) -> Self {
        let own_name = rule.name.text.as_str();
        let parameters = rule.parameters().iter().map(|name| name.text.as_str());
        let written: HashSet<&str> = tokens.iter().map(|token| token.text.as_str()).collect();
        let searched = parameters.clone().take(SEARCHED_PARAMETERS);
        RuleHabits {
            file,
            own_name,
            tokens,
            parameters: parameters.collect(),
            unused_parameters: searched.filter(|name| !written.contains(name)).collect(),
            is_only_alternative: file.alternatives[own_name] == 1,
        }
    }

    fn check(&self) -> Result<()> {
        let terminals = self.file.style.terminals;
        for (position, token) in self.tokens.iter().enumerate() {
            let &Token { ref text, at, .. } = token;
            if self.may_begin_with_prime(token) {
                refuse!(
                    at,
                    "this may be a prime or open quotes; \
                     write a {} with a prime as `\"a'\"`, and put a space before quotes",
                    terminals.noun()
                );
            }
            if !self.is_bare_letter(token) {
                continue;
            }

            if let Some(name) = self.name_inside(text) {
                let cause = format!(
                    "`{text}` may be one symbol or several, for it holds `{name}`; {USE_SPACES}"
                );
                return Err(Fault::new(at, or_quote(&cause, text, terminals)));
            }
            if let Some(OtherMeaning { meaning, advice }) = self.other_meaning(position) {
                let cause = format!("this `{text}` may {meaning}; if so, {advice}");
                return Err(Fault::new(at, or_quote(&cause, text, terminals)));
            }
        }
        Ok(())
    }

    fn is_name(&self, text: &str) -> bool {
        self.file.style.nonterminals.contains(text) || self.parameters.contains(text)
    }

    fn is_bare_letter(&self, token: &Token) -> bool {
        token.kind == Kind::Bare && !self.is_name(&token.text) && !is_empty_word(&token.text)
    }

    /// Under `--letters`, `a'Sb'` is read as `a` and the quoted letter `Sb`, but its quotes may be
    /// two primes.
    fn may_begin_with_prime(&self, token: &Token) -> bool {
        self.file.style.splitting.is_by_character()
            && token.kind == Kind::Quoted
            && token.is_glued
            && characters(&token.text).any(|character| character == "|" || self.is_name(character))
    }

    /// A nonterminal or a parameter that seems to be run together with other symbols, as in `xa`.
    fn name_inside<'t>(&'t self, letter: &'t str) -> Option<&'t str> {
        // `null` is one word, even beside a nonterminal `n`.
        if means_nothing(letter) {
            return None;
        }
        let is_symbol =
            |character| self.is_name(character) || self.file.bare_symbols.contains(character);
        let may_be_several = !self.file.style.has_spaces || characters(letter).all(is_symbol);
        if may_be_several
            && let Some(name) = characters(letter).find(|character| self.is_name(character))
        {
            return Some(name);
        }
        self.unused_parameters
            .iter()
            .copied()
            .find(|parameter| letter.contains(parameter))
    }

    /// What the bare letter at this position means in other notations, if that would fit here.
    fn other_meaning(&self, position: usize) -> Option<OtherMeaning> {
        let token = &self.tokens[position];
        let text = token.text.as_str();
        let next = self.tokens.get(position + 1);

        // Under `--letters`, only a word such as `eps` is kept whole.
        let is_whole_word =
            self.file.style.splitting.is_by_character() && has_several_characters(text);
        let precedes_own_name = next.is_some_and(|next| next.text == self.own_name);

        let (meaning, advice) = match text {
            "/" if self.is_only_alternative && !self.file.has_bars && next.is_some() => (
                "separate alternatives",
                "write `|`, or pass --notation abnf",
            ),
            _ if is_whole_word => (
                "stand for nothing, or be several symbols",
                "leave it out, or part it with spaces",
            ),
            "," if self.file.quotes_all_but_commas => (
                "join symbols, as in EBNF",
                "remove it, or pass --notation iso",
            ),
            "," | ";" if token.is_glued && token.ends_line => ("end the rule", "remove it"),
            ";" | "--" | "%" if self.is_between_quotes_and_prose(position) => {
                ("begin a comment", "write `#`")
            }
            // As letters, these would leave the nonterminal without a word.
            "[" | "{" if self.is_only_alternative && precedes_own_name => (
                "begin a group of EBNF",
                "write out the alternatives with and without it, or pass --notation",
            ),
            _ => return None,
        };
        Some(OtherMeaning { meaning, advice })
    }

    /// As the `;` is in `"a" ; the first letter`.
    fn is_between_quotes_and_prose(&self, position: usize) -> bool {
        let follows_quotes = position > 0 && self.tokens[position - 1].kind == Kind::Quoted;
        let next = self.tokens.get(position + 1);
        follows_quotes
            && !self.tokens[position].ends_line
            && next.is_some_and(|next| next.kind == Kind::Bare && !self.is_name(&next.text))
    }
}
