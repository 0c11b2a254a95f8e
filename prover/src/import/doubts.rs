//! Bare letters that may be meant as something else. Quotes always settle the doubt.

use super::fault::{Result, refuse};
use super::scan::{Kind, NOTHINGS, Token};
use super::syntax::Names;

/// A longer symbol is not searched for nonterminals, which takes time quadratic in its length.
const SEARCHED_BYTES: usize = 64;

const REPETITIONS: [&str; 3] = ["*", "+", "?"];
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

/// What a `|` may become when it is copied from a paper.
const BARS: [&str; 5] = ["∣", "│", "｜", "¦", r"\mid"];

pub const SPACES: &str =
    "put spaces between symbols, or pass --letters to read each character as one";
const AS_RULE: &str = "write it as a rule of its own: for `x*` use `Xs` with `Xs -> x Xs | ε`, for `x+` use `x Xs`, \
                       and for `x?` use `Opt` with `Opt -> x | ε`";

/// The habits of a file's writer.
pub struct Doubts<'a> {
    pub nonterminals: &'a Names,
    pub letters: bool,
    /// Whether some symbols have a space between them.
    pub has_spaces: bool,
    /// Whether the file has quotes, and its only bare letters are signs of EBNF.
    pub quotes_all: bool,
}

pub fn is_sign_of_ebnf(text: &str) -> bool {
    REPETITIONS.contains(&text)
        || BRACKETS
            .iter()
            .any(|&(open, close)| text == open || text == close)
}

pub fn or_quote(text: &str) -> String {
    let quote = if text.contains('\'') { '"' } else { '\'' };
    format!(
        "If `{text}` is one letter, write `{quote}{}{quote}`",
        text.replace('\\', r"\\")
    )
}

impl Doubts<'_> {
    /// A nonterminal in a bare symbol such as `aSb` or `(item)`. A word such as `newSet` holds none.
    fn held<'t>(&self, text: &'t str) -> Option<&'t str> {
        let text = Some(text).filter(|text| text.len() <= SEARCHED_BYTES)?;
        let places = Vec::from_iter(text.char_indices().map(|(at, _)| at).chain([text.len()]));
        let in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
        let is_suspect = |&(start, end): &(usize, usize)| {
            let (before, name, after) = (&text[..start], &text[start..end], &text[end..]);
            let lower = |side: &mut dyn Iterator<Item = char>| {
                side.take_while(|c| c.is_lowercase()).count()
            };
            let is_word = self.has_spaces
                && lower(&mut before.chars().rev()) >= 3
                && lower(&mut after.chars()) >= 2;
            self.nonterminals.contains(name)
                && (name.starts_with(char::is_uppercase) && !is_word
                    || !before.ends_with(in_name) && !after.starts_with(in_name))
        };
        let mut parts = places.iter().flat_map(|&start| {
            places
                .iter()
                .rev()
                .take_while(move |&&end| end > start)
                .map(move |&end| (start, end))
        });
        parts.find(is_suspect).map(|(start, end)| &text[start..end])
    }

    /// A bare symbol that is no nonterminal, no parameter and not the empty word.
    pub fn symbol(&self, token: &Token) -> Result<()> {
        let (Token { text, at, .. }, quote) = (token, || or_quote(&token.text));
        let has_name = text.contains(char::is_alphanumeric);
        let has_bracket = text.contains(['(', ')', '[', ']', '{', '}']);
        let is_long = text.chars().nth(1).is_some();
        if text.ends_with(['*', '+', '?']) && (has_name || has_bracket) && is_long {
            refuse!(
                *at,
                "`{text}` looks like repetition, which is not read; {AS_RULE}. {}",
                quote()
            );
        }
        if let Some(held) = self
            .held(text)
            .filter(|&held| !token.ends_line || text.strip_suffix('.') != Some(held))
        {
            let cause = format!(
                "`{text}` may be one symbol or several, for it holds the nonterminal `{held}`"
            );
            let advice = if text.contains(['[', '{']) {
                format!("{SPACES}. EBNF's groups are not read")
            } else {
                SPACES.into()
            };
            refuse!(*at, "{cause}; {advice}. {}", quote());
        }
        let is_stop =
            text.ends_with('.') && token.ends_line && (has_name || token.is_glued && !self.letters);
        if text.starts_with(char::is_uppercase) && !is_stop {
            refuse!(*at, "the nonterminal `{text}` has no rule. {}", quote());
        }
        if BARS.iter().any(|bar| text.contains(bar)) {
            refuse!(
                *at,
                "`{text}` may be meant as a bar between alternatives, which is `|`. {}",
                quote()
            );
        }
        if ["//", "/*", "(*"].iter().any(|mark| text.starts_with(mark)) {
            refuse!(*at, "a comment begins with `#`. {}", quote());
        }
        if text
            .strip_prefix('[')
            .and_then(|it| it.strip_suffix(']'))
            .is_some_and(|it| it.parse::<f64>().is_ok())
        {
            refuse!(
                *at,
                "`{text}` looks like a probability, which is not read; remove it. {}",
                quote()
            );
        }
        let is_range = matches!(Vec::from_iter(text.chars())[..], [from, '-', to]
            if from.is_alphanumeric() && to.is_alphanumeric());
        if is_range || text.contains("..") || text.contains('…') {
            refuse!(
                *at,
                "`{text}` looks like a range, which is not read; write out each alternative. {}",
                quote()
            );
        }
        if is_long && (has_bracket || has_name && text.contains([',', ';', '*', '+', '?'])) {
            refuse!(
                *at,
                "`{text}` may be one symbol or several; {SPACES}. EBNF's groups are not read. {}",
                quote()
            );
        }
        if is_stop {
            let advice = "end every rule in one, or none. If it is a letter, put it in quotes";
            refuse!(
                *at,
                "this full stop may end the rule, but not every rule has one; {advice}"
            );
        }
        Ok(())
    }

    /// The right side of a rule for `own`. `is_letter` says whether a token is a bare letter.
    pub fn right_side(
        &self,
        tokens: &[Token],
        own: &str,
        is_letter: impl Fn(&Token) -> bool,
    ) -> Result<()> {
        let is_border = |at: usize| {
            tokens
                .get(at)
                .is_none_or(|it| matches!(it.kind, Kind::Bar | Kind::Open | Kind::Comma))
        };
        let ends = |at: usize| {
            is_border(at + 1) && tokens.get(at + 1).is_none_or(|it| it.kind != Kind::Open)
                || tokens[at + 1].kind == Kind::Close
        };
        // The brackets that are open, each with its place and the numbers of bars and other symbols before it.
        let (mut open, mut bars, mut others, mut recurs) =
            (Vec::<(usize, usize, usize)>::new(), 0, 0, false);
        for (position, token @ Token { text, at, .. }) in tokens.iter().enumerate() {
            let (begins, text) = (is_border(position.wrapping_sub(1)), text.as_str());
            let is_own = matches!(token.kind, Kind::Bare | Kind::Angled) && text == own;
            recurs = is_own || recurs && token.kind != Kind::Bar;
            bars += usize::from(token.kind == Kind::Bar);
            others += usize::from(!is_own);
            if !is_letter(token) {
                continue;
            }
            if begins && ends(position) && NOTHINGS.contains(&text) {
                refuse!(
                    *at,
                    "`{text}` may be a letter, or stand for nothing; the empty word is `ε`. {}",
                    or_quote(text)
                );
            }
            if REPETITIONS.contains(&text) && !begins {
                let last = &tokens[position - 1];
                let follows_group =
                    is_letter(last) && BRACKETS.iter().any(|pair| pair.1 == last.text);
                // `S -> S S +` is postfix notation, since a rule that repeats has no need to recur.
                let is_postfix = ends(position) && (!recurs || follows_group || self.quotes_all);
                if is_postfix
                    || token.is_glued && !self.letters
                    || self.quotes_all && (follows_group || text != "+" && !recurs)
                {
                    refuse!(
                        *at,
                        "this `{text}` looks like repetition, which is not read; {AS_RULE}. {}",
                        or_quote(text)
                    );
                }
            }
            if BRACKETS.iter().any(|pair| pair.0 == text) {
                open.push((position, bars, others));
            }
            let matches = |it: &mut (usize, usize, usize)| {
                BRACKETS.contains(&(tokens[it.0].text.as_str(), text))
            };
            let Some((first, bars_before, others_before)) = open.pop_if(matches) else {
                continue;
            };
            let are_alone =
                is_border(first.wrapping_sub(1)) && ends(first) && begins && ends(position);
            // Parentheses without a bar in them would group nothing, and `S -> [ S ]` would add nothing.
            let is_group = if bars > bars_before {
                !are_alone
            } else {
                text != ")" && others > others_before + 1
            };
            if is_group {
                let Token {
                    text: opening, at, ..
                } = &tokens[first];
                let advice = "give what is in it a rule of its own, with `| ε` for an option and recursion for repetition";
                let letters =
                    format!("If the brackets are letters, write `'{opening}'` and `'{text}'`");
                refuse!(
                    *at,
                    "`{opening} … {text}` looks like a group of EBNF, which is not read; {advice}. {letters}"
                );
            }
        }
        Ok(())
    }
}
