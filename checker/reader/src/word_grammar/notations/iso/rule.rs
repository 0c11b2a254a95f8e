//! Rules, from their tokens.

use super::survey::Survey;
use super::tokens::{Token, Tokens};
use crate::characters::CharSet;
use crate::notation::Notation;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::files::Span;
use crate::word_grammar::notations::common::body::Body;
use crate::word_grammar::notations::common::comments;
use crate::word_grammar::notations::common::cursor::{Cursor, begins_word, quoted};
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::notations::common::literals::{self, DECIMAL};
use crate::word_grammar::notations::common::slips::{self, Advice};
use crate::word_grammar::tree::{Definition, Expr, Name, Role, Tree};
use std::ops::Range;

const ADVICE: &[Advice] = &[
    (&["*"], "any number of `x` is `{x}`, and three are `3 * x`"),
    (&["+"], "one or more of `x` is `x, {x}`"),
    (
        &["...", "..", "…"],
        "a range has one character on each side, as in `\"a\" … \"z\"`",
    ),
    (&["<"], "a name has no angle brackets"),
    (&["#"], "a comment is written `(* … *)`"),
    (
        &["\\"],
        "there are no escapes, so put a quote in quotes of the other kind",
    ),
];

struct Parser<'a> {
    tokens: Tokens<'a>,
    survey: Survey,
    doubts: Doubts,
    /// The first name of several words.
    spaced_name: Option<String>,
    /// The first item that follows another with no comma.
    missing_comma: Option<usize>,
}

pub fn parse(file: Span, tree: &mut Tree) -> Result<()> {
    let cursor = Cursor::new(file);
    let tokens = Tokens { cursor };
    let mut parser = Parser {
        tokens,
        survey: Survey::of(tokens),
        doubts: Doubts::default(),
        spaced_name: None,
        missing_comma: None,
    };
    let first_node = tree.nodes.len();
    while !matches!(parser.tokens.peek()?, Token::End) {
        let definition = parser.rule(tree)?;
        tree.definitions.push(definition);
    }

    // Words in a row could then be either a name or a sequence.
    if let (Some(name), Some(at)) = (&parser.spaced_name, parser.missing_comma) {
        refuse!(
            at,
            "a comma is missing before this; a file with a name of several words, \
             like {}, needs one between all parts of a sequence",
            quoted(name)
        );
    }
    let mut doubts = parser.doubts;
    doubts.on_ranges(tree, first_node, &cursor, "`\"a\" … \"z\"`");
    doubts.give_to(tree);
    Ok(())
}

impl<'a> Parser<'a> {
    fn rule(&mut self, tree: &mut Tree) -> Result<Definition> {
        let name = self.head()?;
        let mut body = Body::new(tree);
        loop {
            let end = self.tokens.cursor.at();
            let (token, start) = self.tokens.read()?;
            if matches!(token, Token::End) || self.begins_rule(token, start)? {
                body.check_closed()?;
                let name = quoted(&name.text);
                refuse!(end, "the rule for {name} needs a `;` or a `.` at its end");
            }
            self.before_token(&mut body, token, start, end)?;
            if let Token::Terminator = token {
                return Ok(Definition {
                    span: name.at..self.tokens.cursor.at(),
                    name,
                    role: Role::Part,
                    parameters: Vec::new(),
                    pops: None,
                    body: body.finish(start.at())?,
                });
            }
            self.step(&mut body, token, start)?;
        }
    }

    /// Reads a name and `=`. The words of this name stand on one line, so a title is none of them.
    fn head(&mut self) -> Result<Name> {
        let (token, start) = self.tokens.read()?;
        let at = start.at();
        let mut text = match token {
            Token::Word(word) if word.starts_with(begins_word) => String::from(word),
            _ => return Err(slips::no_name(&start, Notation::Iso, "=", "(* … *)")),
        };
        loop {
            let end = self.tokens.cursor.at();
            match self.tokens.read()? {
                (Token::Defines, _) => break,
                (Token::Word(word), next) if !next.since(end).contains('\n') => {
                    text.push(' ');
                    text.push_str(word);
                }
                (_, next) => return Err(slips::no_sign(&next, Notation::Iso, "=", &text, at)),
            }
        }
        if text.contains(' ') && self.spaced_name.is_none() {
            self.spaced_name = Some(text.clone());
        }
        Ok(Name { text, at })
    }

    /// Whether this token is first on its line, and only words lie between it and a `=`.
    fn begins_rule(&self, token: Token, start: Cursor) -> Result<bool> {
        if !matches!(token, Token::Word(_)) || !start.is_first_on_line() {
            return Ok(false);
        }
        let mut ahead = self.tokens;
        loop {
            match ahead.read()? {
                (Token::Defines, _) => return Ok(true),
                (Token::Word(_), next) if !next.is_first_on_line() => {}
                _ => return Ok(false),
            }
        }
    }

    /// Deals with what is left out between `end` and this token: a comma, or the empty word.
    fn before_token(
        &mut self,
        body: &mut Body,
        token: Token,
        start: Cursor,
        end: usize,
    ) -> Result<()> {
        match token {
            Token::Word(_) | Token::String { .. } | Token::Special | Token::Open(_) => {
                if body.ends_in_item() {
                    self.missing_comma.get_or_insert(start.at());
                }
                let follows_braces = start.rewound(end).before().ends_with("}-");
                if follows_braces && start.at() > end && !self.survey.joins_words() {
                    let cause = "this is read as an exception to the repetition before it; write \
                                 `{x} - y` for that, or `({x}-) y` for one or more `x` and then `y`";
                    self.doubts
                        .add(Doubt::ExceptionInSequence, start.at(), cause);
                }
            }
            Token::Terminator | Token::Bar | Token::Close(_) | Token::Comma | Token::Minus => {
                if body.ends_in_minus() {
                    body.item(Expr::Sequence(Vec::new()), end..end)?;
                } else if body.is_empty() {
                    self.empty_start(body, token, start, end)?;
                }
            }
            Token::Defines | Token::Ellipsis | Token::Star | Token::Stray | Token::End => {}
        }
        Ok(())
    }

    /// A right side begins with nothing. That is the empty word, but may not be meant so.
    fn empty_start(
        &mut self,
        body: &mut Body,
        token: Token,
        start: Cursor,
        end: usize,
    ) -> Result<()> {
        let gap = start.since(end).trim_start();
        let at = start.at() - gap.len();
        let comment = gap.trim_end();
        if comments::says_empty(comment) {
            return Ok(());
        }
        match token {
            // So the specification of Go describes its characters.
            Token::Terminator if comment.starts_with('/') => {
                body.item(comments::prose(comment), at..at + comment.len())?;
            }
            Token::Terminator if !comment.is_empty() => {
                let cause = "a rule with only a comment means the empty word; \
                             write `(* empty *)` for that, or `? … ?` for prose";
                self.doubts.add(Doubt::EmptyAlternative, at, cause);
            }
            Token::Bar if start.is_first_on_line() => {
                let cause = "the empty word is an alternative before this sign; \
                             write `(* empty *)` for it, or remove the sign";
                self.doubts.add(Doubt::EmptyAlternative, start.at(), cause);
            }
            _ => {}
        }
        Ok(())
    }

    /// Reads the element, count or sign that begins with this token.
    fn step(&mut self, body: &mut Body, token: Token<'a>, start: Cursor<'a>) -> Result<()> {
        let at = start.at();
        match token {
            Token::Word(word) if word.starts_with(begins_word) => self.name(body, word, at),
            Token::Word(word) => self.count(body, word, start),
            Token::String { quote, text } => self.string(body, quote, text, at),
            Token::Special => {
                let cause = format!(
                    "{} is a special sequence, which has no meaning as a grammar; write it out",
                    quoted(self.tokens.cursor.since(at))
                );
                body.item(Expr::Meaningless(cause), at..self.tokens.cursor.at())
            }
            Token::Open(brackets) => body.open(brackets, at),
            Token::Close(closing) => body.close(closing, at),
            Token::Bar => {
                self.doubt_predicate(start);
                body.bar(at)
            }
            Token::Comma => body.separate(),
            Token::Minus => body.minus(at),
            Token::Defines => {
                body.check_closed()?;
                refuse!(
                    at,
                    "a rule has one `=`; end the rule before with `;` or `.`, \
                     or put this character in quotes"
                )
            }
            Token::Ellipsis | Token::Star | Token::Stray | Token::Terminator | Token::End => {
                Err(slips::unexpected(&start, Notation::Iso, ADVICE))
            }
        }
    }

    /// A `!` that leans on what follows it looks like a PEG's "not".
    fn doubt_predicate(&mut self, start: Cursor) {
        let is_apart = |c: char| c.is_whitespace() || "=,([{|/".contains(c);
        let leans = !self.tokens.cursor.sees_one(char::is_whitespace);
        if start.sees("!") && start.before().ends_with(is_apart) && leans {
            let cause = "`!` separates alternatives, and is not a PEG's predicate; \
                         write `|` for that, or an exception like `a - b`";
            self.doubts.add(Doubt::Predicate, start.at(), cause);
        }
    }

    /// Reads the rest of a name, or of an exception like `a-b`.
    fn name(&mut self, body: &mut Body, first: &str, at: usize) -> Result<()> {
        let mut text = String::from(first);
        if self.survey.joins_words() {
            while let Some(word) = self.further_word()? {
                text.push(' ');
                text.push_str(word);
            }
        }
        let span = at..self.tokens.cursor.at();
        if self.survey.is_exception(&text) {
            return self.exception(body, &text, span);
        }
        if text.contains(' ') && self.spaced_name.is_none() {
            self.spaced_name = Some(text.clone());
        }
        body.item(self.named(text), span)
    }

    /// The next word of a name. It is neither a count nor the start of the next rule.
    fn further_word(&mut self) -> Result<Option<&'a str>> {
        let before = self.tokens;
        let (token, start) = self.tokens.read()?;
        if let Token::Word(word) = token
            && !self.begins_rule(token, start)?
            && (word.starts_with(begins_word) || !matches!(self.tokens.peek()?, Token::Star))
        {
            return Ok(Some(word));
        }
        self.tokens = before;
        Ok(None)
    }

    /// A name, unless it has no rule and its pieces have. Then the error can say what is missing.
    fn named(&self, text: String) -> Expr {
        let advice = if self.survey.defines(&text) {
            return Expr::Name(text);
        } else if self.survey.is_made_of_rules(&text, ' ') {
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

    /// Each of the names in `text` has a rule, so no error needs a place closer than `span`.
    fn exception(&self, body: &mut Body, text: &str, span: Range<usize>) -> Result<()> {
        for (position, name) in text.split('-').enumerate() {
            if position > 0 {
                body.minus(span.start)?;
            }
            body.item(Expr::Name(name.into()), span.clone())?;
        }
        Ok(())
    }

    /// Reads the rest of a count like `3 *`.
    fn count(&mut self, body: &mut Body, word: &str, start: Cursor) -> Result<()> {
        let at = start.at();
        let mut cursor = start;
        let number = literals::number(&mut cursor, DECIMAL);
        let is_number = cursor.since(at) == word;
        match (number, self.tokens.read()?) {
            (Some(number), (Token::Star, _)) if is_number => {
                let count = literals::count(&cursor, at, number, Some(number))?;
                body.count_next(count, at)
            }
            _ => refuse!(
                at,
                "{} is neither a name nor a count like `3 * x`; characters go in quotes, \
                 and a range is written like `\"0\" … \"9\"`",
                quoted(word)
            ),
        }
    }

    /// Reads a string, or the rest of a range that begins with it.
    fn string(&mut self, body: &mut Body, quote: char, text: &str, at: usize) -> Result<()> {
        if let Token::Ellipsis = self.tokens.peek()? {
            return self.range(body, text, at);
        }
        // Backquotes are Go's way to say that there are no escapes.
        if let Some((offset, escape)) = literals::seeming_escape(text, "\\")
            && quote != '`'
        {
            let cause = format!(
                "a backslash is no escape, so `{escape}` is read as it stands; write a backslash \
                 as `'\\'` by itself. For a line break, use ABNF or W3C's EBNF"
            );
            self.doubts.add(Doubt::Backslash, at + 1 + offset, cause);
        }
        let cursor = &self.tokens.cursor;
        let the_quote = "it in quotes of the other kind";
        self.doubts.on_doubled_quote(cursor, quote, the_quote);
        body.string(text.chars().map(CharSet::of), at..cursor.at())
    }

    fn range(&mut self, body: &mut Body, first: &str, at: usize) -> Result<()> {
        let (_, ellipsis) = self.tokens.read()?;
        let ends = match self.tokens.read()? {
            (Token::String { text, .. }, _) => only_code(first).zip(only_code(text)),
            _ => None,
        };
        let Some((first, last)) = ends else {
            return Err(slips::unexpected(&ellipsis, Notation::Iso, ADVICE));
        };
        let cursor = &self.tokens.cursor;
        let range = literals::range(cursor, at, first, last)?;
        body.item(Expr::Class(CharSet::new(vec![range])), at..cursor.at())
    }
}

fn only_code(text: &str) -> Option<u32> {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(c), None) => Some(c.into()),
        _ => None,
    }
}
