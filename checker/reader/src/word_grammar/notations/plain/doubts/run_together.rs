//! Textbooks leave out the spaces between letters. In `S -> 0 S 1 | 01`, the letter `01` is
//! probably the word `0 1`.

use crate::word_grammar::fault::Fault;
use crate::word_grammar::notations::plain::outline::Rule;
use crate::word_grammar::notations::plain::scan::{Kind, Token};
use crate::word_grammar::notations::plain::spelling::{
    Terminals, characters, has_several_characters, is_empty_word,
};
use crate::word_grammar::notations::plain::style::Style;
use hopump_kernel::hashing::HashSet;

/// The first bare letter of several characters, if each such letter is made of the grammar's other
/// letters. A grammar that has `if` or `id` means its long letters.
pub fn find(rules: &[Rule], sides: &[Vec<Token>], style: &Style) -> Option<Fault> {
    // A string is the same with spaces and without.
    if style.terminals == Terminals::Strings {
        return None;
    }
    let parameters = rules.iter().flat_map(|rule| rule.parameters());
    let parameters: HashSet<&str> = parameters.map(|it| it.text.as_str()).collect();
    let is_bare_word = |token: &&Token| {
        let text = token.text.as_str();
        let is_name = style.nonterminals.contains(text) || parameters.contains(text);
        let is_word = text.chars().all(char::is_alphanumeric) && !is_empty_word(text);
        token.kind == Kind::Bare && is_word && !is_name
    };
    let words = sides.iter().flatten().filter(is_bare_word);
    let (long, short): (Vec<&Token>, Vec<&Token>) =
        words.partition(|token| has_several_characters(&token.text));

    let short: HashSet<&str> = short.iter().map(|token| token.text.as_str()).collect();
    let is_made_of_others = |token: &&Token| characters(&token.text).all(|c| short.contains(c));
    if !long.iter().all(is_made_of_others) {
        return None;
    }
    let Token { text, at, .. } = long.first()?;
    let spaced: Vec<&str> = characters(text).collect();
    let cause = format!(
        "`{text}` is read as one letter, although each of its characters is a letter too; \
         write `'{text}'` for one, or `{}` for several",
        spaced.join(" ")
    );
    Some(Fault::new(*at, cause))
}
