//! Names, which may have several words.

use super::survey::{LeftSides, Survey};
use super::tokens::{Token, Tokens};
use crate::cursor::{begins_word, quoted};
use crate::notation::Notation;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::common::body::Body;
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::notations::common::slips;
use crate::word_grammar::tree::{Expr, Name};
use std::ops::Range;

pub struct Names<'a> {
    pub survey: Survey<'a>,
    /// The first name of several words.
    spaced_name: Option<String>,
    /// The first item that follows another with no comma.
    missing_comma: Option<usize>,
}

impl<'a> Names<'a> {
    pub fn of(tokens: Tokens, left_sides: &'a LeftSides) -> Self {
        Names {
            survey: Survey::of(tokens, left_sides),
            spaced_name: None,
            missing_comma: None,
        }
    }

    /// Reads a name and `=`. The words of this name stand on one line, so a title is none of them.
    pub fn left_side(&mut self, tokens: &mut Tokens) -> Result<Name> {
        let (token, start) = tokens.read()?;
        let at = start.at();
        let mut text = match token {
            Token::Word(word) if word.starts_with(begins_word) => String::from(word),
            Token::Terminator => refuse!(at, "this `{}` ends no rule", tokens.cursor.since(at)),
            _ => return Err(slips::no_name(&start, Notation::Iso, "=", "(* … *)")),
        };
        loop {
            let end = tokens.cursor.at();
            match tokens.read()? {
                (Token::Defines, _) => break,
                (Token::Word(word), next) if !next.since(end).contains('\n') => {
                    text.push(' ');
                    text.push_str(word);
                }
                (_, next) => return Err(slips::no_sign(&next, Notation::Iso, "=", &text, at)),
            }
        }
        self.meet(&text);
        Ok(Name { text, at })
    }

    /// Reads the rest of a name in a right side, after its first word.
    pub fn in_rule(&self, tokens: &mut Tokens, first: &str) -> Result<String> {
        let mut text = String::from(first);
        if self.survey.joins_words() {
            while let Some(word) = further_word(tokens)? {
                text.push(' ');
                text.push_str(word);
            }
        }
        Ok(text)
    }

    /// Adds a name to a right side, or an exception like `a-b`.
    pub fn add(
        &mut self,
        body: &mut Body,
        text: String,
        span: Range<usize>,
        doubts: &mut Doubts,
    ) -> Result<()> {
        if self.survey.is_exception(&text) {
            return add_exception(body, &text, span);
        }
        self.meet(&text);
        if self.survey.may_be_sequence(&text) {
            let cause = format!(
                "{} is read as one name, though each word has a rule; \
                 write it without spaces, or put commas between the words",
                quoted(&text)
            );
            doubts.add(Doubt::SpacedName, span.start, cause);
        }
        body.item(self.named(text), span)
    }

    pub fn miss_comma(&mut self, at: usize) {
        self.missing_comma.get_or_insert(at);
    }

    /// In a file that has both names of several words and sequences without commas, words in a row
    /// could be either.
    pub fn check_commas(&self) -> Result<()> {
        if let (Some(name), Some(at)) = (&self.spaced_name, self.missing_comma) {
            refuse!(
                at,
                "a comma is missing before this; a file with a name of several words, \
                 like {}, needs one between all parts of a sequence",
                quoted(name)
            );
        }
        Ok(())
    }

    fn meet(&mut self, name: &str) {
        if self.spaced_name.is_none() && name.contains(' ') {
            self.spaced_name = Some(name.into());
        }
    }

    /// A name, unless it has no rule and its pieces have. Then the error can say what is missing.
    fn named(&self, text: String) -> Expr {
        if self.survey.defines(&text) {
            return Expr::Name(text);
        }
        let advice = if self.survey.is_made_of_rules(&text, ' ') {
            "put commas between the parts of a sequence"
        } else if self.survey.is_made_of_rules(&text, '-') {
            "put spaces around the `-` of an exception"
        } else {
            return Expr::Name(text);
        };
        let name = quoted(&text);
        Expr::Meaningless(format!(
            "{name} is one name in this file, which has no rule for it; {advice}"
        ))
    }
}

/// The next word of a name. It is neither a count nor the start of the next rule.
fn further_word<'a>(tokens: &mut Tokens<'a>) -> Result<Option<&'a str>> {
    let mut ahead = *tokens;
    let (token, start) = ahead.read()?;
    let Token::Word(word) = token else {
        return Ok(None);
    };
    let is_count = !word.starts_with(begins_word) && matches!(ahead.peek()?, Token::Star);
    if is_count || ahead.begins_rule(token, start)? {
        return Ok(None);
    }
    *tokens = ahead;
    Ok(Some(word))
}

/// Each of the names in `text` has a rule, so no error needs a place closer than `span`.
fn add_exception(body: &mut Body, text: &str, span: Range<usize>) -> Result<()> {
    for (position, name) in text.split('-').enumerate() {
        if position > 0 {
            body.minus(span.start)?;
        }
        body.item(Expr::Name(name.into()), span.clone())?;
    }
    Ok(())
}
