//! A `#` begins a comment, but is also the textbooks' favourite letter for the middle of a word.
//! The doubt arises where the comment reads like more of the rule, and not like prose.

use crate::word_grammar::fault::{Fault, WARNINGS_SHOWN};
use crate::word_grammar::notations::plain::scan::{Comment, Kind, Position, Token};
use crate::word_grammar::notations::plain::spelling::{
    ARROWS, Quotes, angled, characters, has_several_characters, means_nothing, plain, quoted,
};
use crate::word_grammar::notations::plain::style::Style;
use hopump_kernel::hashing::HashSet;

/// So many words of a comment are looked at.
const EXAMINED_WORDS: usize = 32;

/// What a word of a comment would be in a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Word {
    Nonterminal,
    Bar,
    /// One character that could be a letter.
    Character,
    /// A longer letter that the file has, or one in quotes.
    Letter,
    /// `ε`, `empty` or the like.
    Nothing,
    Prose,
}

/// The comments that may have cut their rule short. `sides` has the tokens of each rule.
pub fn cuts(comments: &[Comment], sides: &[Vec<Token>], style: &Style) -> Vec<Fault> {
    let tokens = sides.iter().flatten();
    let bare = tokens.filter(|token| token.kind == Kind::Bare);
    let file = File {
        style,
        bare_symbols: bare.map(|token| token.text.as_str()).collect(),
    };

    let letter = style.terminals.noun();
    let cause = format!(
        "this `#` begins a comment, which cuts the rule here; if it is a {letter}, write `'#'` \
         between spaces, and else remove the comment or give it a line of its own"
    );
    let cuts = comments.iter().filter(|comment| file.is_cut(comment));
    let shown = cuts.take(WARNINGS_SHOWN);
    shown.map(|cut| Fault::new(cut.at, &cause)).collect()
}

struct File<'a> {
    style: &'a Style<'a>,
    bare_symbols: HashSet<&'a str>,
}

impl File<'_> {
    fn is_cut(&self, comment: &Comment) -> bool {
        let text = comment.text;
        // Such a comment is a rule by itself.
        if ARROWS.iter().any(|arrow| text.contains(arrow)) {
            return false;
        }
        let words = self.words(text);
        let touches_word = text.starts_with(|c: char| !c.is_whitespace());
        let is_in_symbol = match comment.position {
            Position::AfterFullStop => return false,
            // `A -> # empty` says what the alternative is.
            Position::BeginsAlternative if words == [Word::Nothing] => return false,
            // As in `0#1`.
            Position::TouchesBareSymbol => touches_word && words.len() == 1,
            // As in `#define id`.
            Position::BeginsAlternative => touches_word && !words.contains(&Word::Nothing),
            // In `a'#'`, the first quote is a prime.
            Position::TouchesPrime => touches_word,
            Position::AfterSymbol => false,
        };
        is_in_symbol || are_symbols(&words)
    }

    fn words(&self, comment: &str) -> Vec<Word> {
        let mut words = Vec::new();
        let mut rest = comment.strip_suffix('.').unwrap_or(comment);
        while words.len() < EXAMINED_WORDS {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '#');
            if rest.is_empty() {
                break;
            }
            let (word, length) = self.first_word(rest);
            words.push(word);
            rest = &rest[length..];
        }
        words
    }

    /// Also gives its length.
    fn first_word(&self, text: &str) -> (Word, usize) {
        let nonterminals = self.style.nonterminals;
        if text.starts_with('|') {
            return (Word::Bar, '|'.len_utf8());
        }
        if let Quotes::Closed(lexeme) = quoted(text) {
            return (Word::Letter, lexeme.length);
        }
        if let Some(lexeme) = angled(text)
            && nonterminals.contains(&lexeme.text)
        {
            return (Word::Nonterminal, lexeme.length);
        }

        let end = text.find(|c: char| c.is_whitespace() || c == '|' || c == '#');
        let word = &text[..end.unwrap_or(text.len())];
        // A macro goes with its arguments, and a nonterminal with its index.
        for (open, close) in [('(', ')'), ('[', ']')] {
            if let Some((name, _)) = word.split_once(open)
                && self.is_nonterminal(name)
                && let Some(last) = text[name.len()..].find(close)
            {
                return (Word::Nonterminal, name.len() + last + close.len_utf8());
            }
        }
        (self.bare_word(word), word.len())
    }

    fn is_nonterminal(&self, word: &str) -> bool {
        let nonterminals = self.style.nonterminals;
        let number = nonterminals.number(&plain(word));
        number.is_some_and(|number| !nonterminals.is_angled(number))
    }

    fn bare_word(&self, word: &str) -> Word {
        if self.is_nonterminal(word) {
            return Word::Nonterminal;
        }
        if means_nothing(word) && !self.bare_symbols.contains(word) {
            return Word::Nothing;
        }
        if self.is_character(word) {
            return Word::Character;
        }
        if self.bare_symbols.contains(word) {
            return Word::Letter;
        }

        let is_symbol = |it| self.bare_symbols.contains(it) || self.is_nonterminal(it);
        if !self.style.splitting.is_by_character() || !characters(word).all(is_symbol) {
            Word::Prose
        } else if characters(word).any(|it| self.is_nonterminal(it)) {
            Word::Nonterminal
        } else {
            Word::Letter
        }
    }

    /// Comments often number the rules, so a digit counts only in a grammar that has some.
    fn is_character(&self, word: &str) -> bool {
        if has_several_characters(word) {
            return false;
        }
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            return characters("0123456789").any(|digit| self.bare_symbols.contains(digit));
        }
        word.starts_with(char::is_alphabetic) || self.bare_symbols.contains(word)
    }
}

/// Whether the words would go on with the alternative. What follows a bar does not matter.
fn are_symbols(words: &[Word]) -> bool {
    let bar = words.iter().position(|&word| word == Word::Bar);
    let alternative = &words[..bar.unwrap_or(words.len())];
    let count = |kind| alternative.iter().filter(|&&word| word == kind).count();
    if count(Word::Prose) + count(Word::Nothing) > 0 {
        return false;
    }
    // Several long letters and nothing else are more likely an example: `# the dog runs`.
    bar.is_some() || count(Word::Nonterminal) > 0 || count(Word::Letter) <= 1
}
