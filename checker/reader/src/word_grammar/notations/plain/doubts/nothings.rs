//! A whole alternative such as `$` or `null` is a terminal here, and the empty word elsewhere.

use crate::word_grammar::fault::{Fault, WARNINGS_SHOWN};
use crate::word_grammar::notations::plain::outline::Rule;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::{EMPTY_ELSEWHERE, has_several_characters};
use crate::word_grammar::notations::plain::style::Style;
use hopump_kernel::hashing::HashSet;

/// Beside these alternatives, `null` and `nil` are constants of some language.
const CONSTANTS: [&str; 2] = ["true", "false"];

/// An alternative that is one run of bare characters.
struct Word<'a> {
    /// The name of its rule.
    owner: &'a str,
    text: String,
    at: usize,
}

/// `sides` has the tokens of each rule.
pub fn other_signs(rules: &[Rule], sides: &[Vec<Token>], style: &Style) -> Vec<Fault> {
    let mut have_constants = HashSet::default();
    let mut suspects = Vec::new();
    for (rule, tokens) in rules.iter().zip(sides) {
        let parameters = rule.parameters().iter();
        let parameters: HashSet<&str> = parameters.map(|it| it.text.as_str()).collect();
        for word in words(rule, tokens) {
            let text = word.text.as_str();
            let is_name = style.nonterminals.contains(text) || parameters.contains(text);
            if CONSTANTS.contains(&text) {
                have_constants.insert(word.owner);
            } else if EMPTY_ELSEWHERE.contains(&text) && !is_name {
                suspects.push(word);
            }
        }
    }

    suspects.retain(|it| !(has_several_characters(&it.text) && have_constants.contains(it.owner)));
    let shown = suspects.iter().take(WARNINGS_SHOWN);
    shown.map(|word| doubt(word, style)).collect()
}

fn words<'a>(rule: &'a Rule, tokens: &'a [Token]) -> impl Iterator<Item = Word<'a>> {
    let is_border = |token: &Token| token.kind.begins_alternative() || token.kind == Kind::Close;
    let pieces = tokens.split_inclusive(is_border);
    let mut begins_alternative = true;
    pieces.filter_map(move |piece| {
        let (last, before) = piece.split_last()?;
        let is_whole = begins_alternative && last.kind != Kind::Open;
        begins_alternative = last.kind != Kind::Close;

        let symbols = if is_border(last) { before } else { piece };
        let (first, later) = symbols.split_first()?;
        let is_bare = symbols.iter().all(|token| token.kind == Kind::Bare);
        if !is_whole || !is_bare || !later.iter().all(|token| token.is_glued) {
            return None;
        }
        Some(Word {
            owner: &rule.name.text,
            text: symbols.iter().map(|token| token.text.as_str()).collect(),
            at: first.at,
        })
    })
}

fn doubt(word: &Word, style: &Style) -> Fault {
    let text = &word.text;
    let letter = style.terminals.noun();
    let cause = if style.splitting.is_by_character() && has_several_characters(text) {
        format!(
            "`{text}` is read as several symbols, but some tools mean the empty word by it; \
             write `ε` for that, or put spaces between the symbols"
        )
    } else {
        format!(
            "`{text}` is read as a {letter}, but some books and tools mean the empty word by it; \
             write `ε` for that, or `'{text}'` for the {letter}"
        )
    };
    Fault::new(word.at, cause)
}
