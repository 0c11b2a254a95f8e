//! Rules, from their tokens.

use super::elision;
use super::names::Names;
use super::survey::LeftSides;
use super::tokens::{Token, Tokens};
use crate::characters::CharSet;
use crate::cursor::{Cursor, Span, begins_word, quoted};
use crate::notation::Notation;
use crate::text::only_character;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::files::Files;
use crate::word_grammar::notations::common::body::Body;
use crate::word_grammar::notations::common::comments;
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::notations::common::literals::{self, DECIMAL};
use crate::word_grammar::notations::common::slips::{self, Advice};
use crate::word_grammar::tree::{Definition, Expr, Role, Tree};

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
    names: Names<'a>,
    doubts: Doubts,
    /// The first `//` within a rule.
    two_slashes: Option<usize>,
    /// Whether a `/` separates alternatives.
    has_slash: bool,
}

pub fn parse(files: &Files) -> Result<Tree> {
    let mut left_sides = LeftSides::default();
    for file in files.written() {
        let cursor = Cursor::new(file);
        left_sides.add(Tokens { cursor });
    }
    let mut tree = Tree::default();
    for file in files.written() {
        parse_file(file, &left_sides, &mut tree)?;
    }
    Ok(tree)
}

fn parse_file(file: Span, left_sides: &LeftSides, tree: &mut Tree) -> Result<()> {
    let cursor = Cursor::new(file);
    let tokens = Tokens { cursor };
    let mut parser = Parser {
        tokens,
        names: Names::of(tokens, left_sides),
        doubts: Doubts::default(),
        two_slashes: None,
        has_slash: false,
    };
    let first_node = tree.nodes.len();
    while !matches!(parser.tokens.peek()?, Token::End) {
        let definition = parser.rule(tree)?;
        tree.definitions.push(definition);
    }

    parser.names.check_commas()?;
    let mut doubts = parser.doubts;
    if let Some(at) = parser.two_slashes
        && parser.has_slash
    {
        let cause = "`//` begins a comment, though `/` separates alternatives in this file; \
                     write a comment as `(* … *)`, and an empty alternative as `/ /`";
        doubts.add(Doubt::SlashesOrComment, at, cause);
    }
    doubts.on_ranges(tree, first_node, &cursor, "`\"a\" … \"z\"`");
    doubts.give_to(tree);
    Ok(())
}

impl<'a> Parser<'a> {
    fn rule(&mut self, tree: &mut Tree) -> Result<Definition> {
        let name = self.names.left_side(&mut self.tokens)?;
        let mut body = Body::new(tree);
        loop {
            let end = self.tokens.cursor.at();
            let (token, start) = self.tokens.read()?;
            if matches!(token, Token::End) || self.tokens.begins_rule(token, start)? {
                body.check_closed()?;
                let name = quoted(&name.text);
                refuse!(end, "the rule for {name} needs a `;` or a `.` at its end");
            }
            let gap = start.since(end).trim_start();
            if gap.starts_with("//") {
                self.two_slashes.get_or_insert(start.at() - gap.len());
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
                    self.names.miss_comma(start.at());
                }
                let follows_braces = start.rewound(end).before().ends_with("}-");
                if follows_braces && start.at() > end && !self.names.survey.joins_words() {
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
            Token::Word(word) if word.starts_with(begins_word) => {
                let name = self.names.in_rule(&mut self.tokens, word)?;
                let span = at..self.tokens.cursor.at();
                self.names.add(body, name, span, &mut self.doubts)
            }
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
                self.has_slash |= start.sees("/");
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
        if body.is_side_empty()
            && let Some(range) = elision::range(&mut self.tokens, text)?
        {
            let class = Expr::Class(CharSet::new(vec![range]));
            return body.item(class, at..self.tokens.cursor.at());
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
        let the_quote = "in quotes of the other kind";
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
    only_character(text).map(u32::from)
}
