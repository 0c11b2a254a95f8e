//! The letters and signs of a pattern.
//!
//! On a command line a letter needs no quotes, so `a{2}` may be one letter. It is if the grammar
//! has it. Otherwise it is `a` and a count.

use super::builder::Builder;
use crate::error::{Fault, bail};
use crate::lexer::{Token, TokenKind};
use crate::repetition::{Count, leading_count};
use crate::warning::Warning;
use hopump_kernel::index::TerminalId;
use hopump_kernel::limits::COUNT;

/// What a pattern expects where no part has begun.
pub const A_PART: &str = "a letter, `.`, a group, or `()` for the empty word";

const COUNT_FORMS: &str = "a count is written `{2}`, `{2,}` or `{2,4}`";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Letter(TerminalId),
    AnyLetter,
    Open,
    Close,
    Bar,
    Star,
    Plus,
    Optional,
    Count(Count),
}

impl Item {
    /// As a certificate spells it.
    pub fn spelling(self, builder: &Builder) -> String {
        let sign = match self {
            Item::Letter(letter) => &builder.grammar.terminals[letter.at()].name,
            Item::Count(count) => return count.to_string(),
            Item::AnyLetter => ".",
            Item::Open => "(",
            Item::Close => ")",
            Item::Bar => "|",
            Item::Star => "*",
            Item::Plus => "+",
            Item::Optional => "?",
        };
        sign.into()
    }

    pub fn begins_part(self) -> bool {
        matches!(self, Item::Letter(_) | Item::AnyLetter | Item::Open)
    }

    pub fn ends_part(self) -> bool {
        !matches!(self, Item::Open | Item::Bar)
    }
}

/// An item, and the offsets at which it begins and ends.
#[derive(Clone, Copy)]
pub struct Placed {
    pub item: Item,
    pub at: usize,
    pub end: usize,
}

pub struct Items {
    pub list: Vec<Placed>,
    /// On the first letter that could be read with a count too.
    pub doubt: Option<Warning>,
}

/// Takes all that is left in the lexer.
pub fn read(builder: &mut Builder) -> Result<Items, Fault> {
    let mut items = Items {
        list: Vec::new(),
        doubt: None,
    };
    loop {
        let token = builder.lexer.next;
        builder.spend(1, token.at)?;
        let item = match token.kind {
            TokenKind::End => return Ok(items),
            TokenKind::Lower | TokenKind::Letter => {
                items.add_name(builder, token)?;
                builder.lexer.advance()?;
                continue;
            }
            TokenKind::Sign('{') => Item::Count(count_of_tokens(builder)?),
            TokenKind::Sign('.') => Item::AnyLetter,
            TokenKind::Sign('(') => Item::Open,
            TokenKind::Sign(')') => Item::Close,
            TokenKind::Sign('|') => Item::Bar,
            TokenKind::Sign('*') => Item::Star,
            TokenKind::Sign('+') => Item::Plus,
            TokenKind::Sign('?') => Item::Optional,
            _ => return Err(stray_token(builder)),
        };
        builder.lexer.advance()?;
        items.list.push(Placed {
            item,
            at: token.at,
            end: builder.lexer.last_end,
        });
    }
}

impl Items {
    fn add_name(&mut self, builder: &Builder, token: Token) -> Result<(), Fault> {
        let is_known = builder.find_terminal(&token.name()).is_some();
        if !is_known {
            self.list.extend(with_counts(builder, token)?);
            return Ok(());
        }
        if self.doubt.is_none() && self.could_have_count(builder, token) {
            let Token { text, at, .. } = token;
            let cause = format!(
                "`{text}` is read as a letter, and not as a count; write `{}` for the first, or \
                 for the second write the repetition out, or put the pattern in a directive",
                token.name()
            );
            self.doubt = Some(Warning::doubt(at, cause));
        }
        self.list.push(letter(builder, token)?);
        Ok(())
    }

    fn could_have_count(&self, builder: &Builder, token: Token) -> bool {
        let parts = split_at_counts(token);
        let is_known = |part: &Part| match part {
            Part::Name(name) => builder.find_terminal(&name.name()).is_some(),
            Part::Count(_) => true,
        };
        let follows_part = self.list.last().is_some_and(|last| last.item.ends_part());
        match parts[..] {
            [Part::Name(_)] => false,
            [Part::Count(_), ..] if !follows_part => false,
            _ => parts.iter().all(is_known),
        }
    }
}

enum Part<'a> {
    Name(Token<'a>),
    Count(Placed),
}

/// The parts of a bare letter such as `a{2}b`. One in quotes is a single name.
fn split_at_counts(token: Token) -> Vec<Part> {
    let Token { text, at, .. } = token;
    if text.starts_with('"') {
        return vec![Part::Name(token)];
    }
    let name = |start: usize, end: usize| {
        Part::Name(Token {
            text: &text[start..end],
            at: at + start,
            ..token
        })
    };

    let mut parts = Vec::new();
    let mut done = 0;
    for (brace, _) in text.match_indices('{') {
        let Some((count, length)) = leading_count(&text[brace..]) else {
            continue;
        };
        if done < brace {
            parts.push(name(done, brace));
        }
        done = brace + length;
        parts.push(Part::Count(Placed {
            item: Item::Count(count),
            at: at + brace,
            end: at + done,
        }));
    }
    if done < text.len() {
        parts.push(name(done, text.len()));
    }
    parts
}

fn with_counts(builder: &Builder, token: Token) -> Result<Vec<Placed>, Fault> {
    let mut items = Vec::new();
    for part in split_at_counts(token) {
        items.push(match part {
            Part::Name(name) => letter(builder, name)?,
            Part::Count(count) => count,
        });
    }
    Ok(items)
}

fn letter(builder: &Builder, token: Token) -> Result<Placed, Fault> {
    let Token { text, at, .. } = token;
    if builder.find_terminal(&token.name()).is_none()
        && !text.starts_with('"')
        && let Some(advice) = advice_on_habit(text)
    {
        bail!(at, "`{text}` is not a letter of this grammar; {advice}");
    }
    let terminal = builder.terminal(token, None)?;
    let terminal = terminal.expect("only a property may have terminals that the grammar lacks");
    if builder.arity(terminal) == 0 {
        bail!(at, "`{text}` is a leaf, and a word leaves out its leaf");
    }
    Ok(Placed {
        item: Item::Letter(terminal),
        at,
        end: at + text.len(),
    })
}

/// Reads a count whose braces are signs, up to its `}`.
fn count_of_tokens(builder: &mut Builder) -> Result<Count, Fault> {
    let lexer = &mut builder.lexer;
    let brace = lexer.advance()?;
    let is_number = |token: Token| token.kind == TokenKind::Number;
    if !is_number(lexer.next) {
        bail!(brace.at, "{COUNT_FORMS}, and the letter is `\"{{\"`");
    }
    let least = lexer.expect_number("a count", COUNT)?;
    let most = if !lexer.accept_sign(',')? {
        Some(least)
    } else if is_number(lexer.next) {
        Some(lexer.expect_number("a count", COUNT)?)
    } else {
        None
    };
    if lexer.next.kind != TokenKind::Sign('}') {
        bail!(brace.at, "{COUNT_FORMS}");
    }
    Ok(Count { least, most })
}

fn stray_token(builder: &Builder) -> Fault {
    let Token { text, at, .. } = builder.lexer.next;
    match advice_on_habit(text) {
        Some(advice) => Fault::new(at, format!("unexpected `{text}`; {advice}")),
        None => builder.lexer.unexpected(A_PART),
    }
}

/// What to write for a sign of regular expressions over characters.
fn advice_on_habit(text: &str) -> Option<String> {
    let or_characters = "or read a plain word grammar with --characters";
    let advice = if text.contains('[') {
        format!("a pattern over letters has no classes, so write `(a | b)`, {or_characters}")
    } else if text.contains('\\') {
        format!(
            "a pattern over letters has no escapes, so write a sign in quotes, as in `\".\"`, \
             and a class as `(a | b)`, {or_characters}"
        )
    } else if text.starts_with('^') || text.ends_with('$') {
        "a pattern matches the whole word, so leave out `^` and `$`".into()
    } else if text.contains('{') {
        format!("{COUNT_FORMS}, with no spaces")
    } else {
        return None;
    };
    Some(advice)
}
