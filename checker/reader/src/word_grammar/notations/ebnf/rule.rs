//! Rules, directives, and the signs in them.

use super::class;
use super::layout::{self, Label};
use crate::characters::CharSet;
use crate::cursor::{Cursor, Span, is_in_word, quoted};
use crate::notation::Notation;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::notations::common::body::{Body, Count, ROUND};
use crate::word_grammar::notations::common::comments;
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::notations::common::literals::{self, Members};
use crate::word_grammar::notations::common::slips::{self, Advice};
use crate::word_grammar::tree::{Definition, Expr, Name, NodeId, Role, Tree};
use hopump_kernel::hashing::HashSet;
use std::ops::Range;

const ADVICE: &[Advice] = &[
    (
        &["{"],
        "any number of `x` is `x*`, there are no other counts, and `[ … ]` is a class",
    ),
    (&["..", "…"], "a range is written like `[a-z]`"),
    (&[";"], "a rule needs no sign at its end"),
    (
        &["."],
        "a rule needs no sign at its end, and any character is `[#x0-#x10FFFF]`",
    ),
    (&[","], "the parts of a sequence are separated by spaces"),
    (&["<"], "a name has no angle brackets"),
    (&["::=", "="], "a rule begins with one name and `::=`"),
    (&["\\"], "there are no escapes, so write a code like `#xA`"),
    (
        &["]"],
        "a class ends at its first `]`, so write that character as `#x5D`",
    ),
    (
        &["#"],
        "a code is written like `#x20`, and a comment has a space after its `#`",
    ),
    (
        &["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"],
        "a digit goes in quotes, and a rule's label in square brackets",
    ),
];

const GBNF_ADVICE: &str = ". If this file is GBNF, use --notation gbnf";

const TERMINALS_NOTE: &str = "`@terminals` is skipped: no white space is implied between symbols";
const PASS_NOTE: &str = "`@pass` is skipped: no white space is implied between symbols";

struct Parser<'a> {
    cursor: Cursor<'a>,
    doubts: Doubts,
    latest_label: Option<Label>,
    /// The classes that begin like a name, with that name.
    named_classes: Vec<(&'a str, Range<usize>)>,
}

pub fn parse(file: Span, tree: &mut Tree) -> Result<()> {
    let mut parser = Parser {
        cursor: Cursor::new(file),
        doubts: Doubts::default(),
        latest_label: None,
        named_classes: Vec::new(),
    };
    let first_node = tree.nodes.len();
    let first_definition = tree.definitions.len();
    layout::skip_gap(&mut parser.cursor)?;
    while !parser.cursor.is_at_end() {
        if parser.cursor.sees("@") {
            parser.directive(tree)?;
        } else {
            let definition = parser.rule(tree)?;
            tree.definitions.push(definition);
        }
    }

    parser.doubt_named_classes(&tree.definitions[first_definition..]);
    let mut doubts = parser.doubts;
    doubts.on_ranges(tree, first_node, &parser.cursor, "`[a-z]`");
    // Several tools keep GBNF in files that are named `.ebnf`.
    if layout::has_root(file.text) {
        doubts.add_advice(Doubt::Backslash, GBNF_ADVICE);
    }
    doubts.give_to(tree);
    Ok(())
}

impl Parser<'_> {
    /// Reads a directive and the gap after it.
    fn directive(&mut self, tree: &mut Tree) -> Result<()> {
        let at = self.cursor.at();
        self.cursor.advance();
        self.cursor.take_while(is_in_word);
        let directive = self.cursor.since(at);
        layout::skip_gap(&mut self.cursor)?;
        let note = match directive {
            "@terminals" => TERMINALS_NOTE,
            "@pass" => {
                self.cursor.eat("::=");
                self.right_side(&mut Tree::default())?;
                PASS_NOTE
            }
            _ => refuse!(
                at,
                "{} is not known; the directives are `@terminals` and `@pass`",
                quoted(directive)
            ),
        };
        if !tree.notes.iter().any(|known| known == note) {
            tree.notes.push(note.into());
        }
        Ok(())
    }

    /// Reads a rule and the gap after it.
    fn rule(&mut self, tree: &mut Tree) -> Result<Definition> {
        let cursor = &mut self.cursor;
        let start = cursor.at();
        if let Some(label) = layout::skip_label(cursor)? {
            self.latest_label = Some(label);
        }
        let at = cursor.at();
        let Some(name) = layout::name(cursor) else {
            return Err(slips::no_name(cursor, Notation::Ebnf, "::=", "/* … */"));
        };
        layout::skip_gap(cursor)?;
        if !cursor.eat("::=") {
            return Err(slips::no_sign(cursor, Notation::Ebnf, "::=", name, at));
        }
        let (body, end) = self.right_side(tree)?;
        Ok(Definition {
            name: Name {
                text: name.into(),
                at,
            },
            role: Role::Whole,
            parameters: Vec::new(),
            pops: None,
            body,
            span: start..end,
        })
    }

    /// Reads a right side and the gap after it. Gives its node, and the place of its end.
    fn right_side(&mut self, tree: &mut Tree) -> Result<(NodeId, usize)> {
        let mut body = Body::new(tree);
        let mut end = self.cursor.at();
        layout::skip_gap(&mut self.cursor)?;
        while !self.is_at_end_of_rule()? {
            let ends_side = self.cursor.sees("|") || self.cursor.sees(")");
            let is_empty_group = self.cursor.sees(")") && body.is_group_empty();
            if ends_side && !is_empty_group {
                self.check_side(&mut body, end)?;
            }
            self.step(&mut body)?;
            end = self.cursor.at();
            layout::skip_gap(&mut self.cursor)?;
        }
        body.check_closed()?;
        end = self.check_side(&mut body, end)?;
        Ok((body.finish(end)?, end))
    }

    fn is_at_end_of_rule(&mut self) -> Result<bool> {
        let cursor = self.cursor;
        if cursor.is_at_end() || cursor.sees("@") || layout::begins_rule(cursor)? {
            return Ok(true);
        }
        layout::sees_label(cursor, self.latest_label, &mut self.doubts)
    }

    /// XML has no empty alternatives. One may be a stray `|`, or a comment that describes it in
    /// words. `end` is that of the last sign, and the result is that of the alternative.
    fn check_side(&mut self, body: &mut Body, end: usize) -> Result<usize> {
        if !body.is_side_empty() {
            return Ok(end);
        }
        let mut ahead = self.cursor.rewound(end);
        ahead.skip_blanks_and_lines();
        let at = ahead.at();
        if ahead.at() == self.cursor.at() {
            let cause = "an empty alternative is read as the empty word here; \
                         write `''` for that, or remove the stray `|`";
            self.doubts.add(Doubt::EmptyAlternative, end, cause);
            return Ok(end);
        }
        if !comments::skip_comment(&mut ahead)? {
            ahead.skip_rest_of_line();
        }
        let comment = ahead.since(at);
        if !comments::says_empty(comment) {
            body.item(comments::prose(comment), at..ahead.at())?;
        }
        Ok(ahead.at())
    }

    /// Reads one element or sign.
    fn step(&mut self, body: &mut Body) -> Result<()> {
        let before = self.cursor;
        let at = before.at();
        let sign = self.cursor.advance();
        let span = at..self.cursor.at();
        match sign {
            Some('*') => body.count_last(Count::ANY, span),
            Some('+') => body.count_last(Count::SOME, span),
            Some('?') => {
                if before.before().ends_with('+') {
                    let cause = "`x+?` is read as `(x+)?`; write `x*` for that, or else `x+`";
                    self.doubts.add(Doubt::LazyRepetition, at, cause);
                }
                body.count_last(Count::OPTION, span)
            }
            Some('|') => body.bar(at),
            Some(')') => body.close(ROUND.closing, at),
            Some('-') => {
                if body.has_earlier_parts() {
                    self.doubt_precedence(at);
                }
                body.minus(at)
            }
            _ => {
                if body.ends_in_exception() && !body.has_earlier_parts() {
                    self.doubt_precedence(at);
                }
                self.cursor = before;
                self.element(body)
            }
        }
    }

    /// XML does not say whether `-` binds more tightly than a sequence.
    fn doubt_precedence(&mut self, at: usize) {
        let cause = "`-` is read as binding only the two items next to it; \
                     say which is meant with brackets, as in `a (b - c)` or `(a b) - c`";
        self.doubts.add(Doubt::ExceptionInSequence, at, cause);
    }

    fn element(&mut self, body: &mut Body) -> Result<()> {
        let before = self.cursor;
        let at = before.at();
        if let Some(name) = layout::name(&mut self.cursor) {
            return body.item(Expr::Name(name.into()), at..self.cursor.at());
        }
        if let Some(link) = class::link(&mut self.cursor) {
            return body.item(link, at..self.cursor.at());
        }
        if let Some(code) = class::code(&mut self.cursor)
            && !self.cursor.sees_one(is_in_word)
        {
            let text = self.cursor.since(at);
            let class = literals::class(vec![(code, code)], Members::Listed, text);
            return body.item(class, at..self.cursor.at());
        }
        match before.peek() {
            Some('(') => {
                self.cursor.advance();
                body.open(&ROUND, at)
            }
            Some('[') => self.class(body),
            Some(quote @ ('"' | '\'')) => self.string(body, quote),
            _ => Err(slips::unexpected(&before, Notation::Ebnf, ADVICE)),
        }
    }

    fn string(&mut self, body: &mut Body, quote: char) -> Result<()> {
        let at = self.cursor.at();
        let text = literals::string(&mut self.cursor, quote)?;
        if let Some((offset, escape)) = literals::seeming_escape(text, "\\") {
            let cause = format!(
                "a backslash is no escape, so `{escape}` is read as it stands; \
                 write a character as a code like `#xA`, and a backslash as `'\\'` by itself"
            );
            self.doubts.add(Doubt::Backslash, at + 1 + offset, cause);
        }
        if is_code(self.cursor.rewound(at + 1), text) {
            let cause = format!(
                "in quotes, {} is read as it stands; \
                 remove the quotes for the one character, or write `'#'` by itself",
                quoted(text)
            );
            self.doubts.add(Doubt::QuotedCode, at, cause);
        }
        let the_quote = "in quotes of the other kind";
        self.doubts.on_doubled_quote(&self.cursor, quote, the_quote);
        body.string(text.chars().map(CharSet::of), at..self.cursor.at())
    }

    fn class(&mut self, body: &mut Body) -> Result<()> {
        let mut inside = self.cursor;
        let class = class::class(&mut self.cursor, &mut self.doubts)?;
        let span = inside.at()..self.cursor.at();
        inside.advance();
        inside.take_while(|c| c == ' ' || c == '(');
        if let Some(name) = layout::name(&mut inside) {
            self.named_classes.push((name, span.clone()));
        }
        body.item(class, span)
    }

    /// Other EBNFs write an option as `[sign]`, which here is one of four letters.
    fn doubt_named_classes(&mut self, definitions: &[Definition]) {
        let names = definitions.iter().map(|it| it.name.text.as_str());
        let names: HashSet<&str> = names.collect();
        for (name, span) in &self.named_classes {
            if names.contains(name) {
                let cause = format!(
                    "{} is a class of single characters, though {} is a rule; \
                     write an option as `( … )?`, or the first character as a code like `#x61`",
                    quoted(self.cursor.text(span.clone())),
                    quoted(name)
                );
                self.doubts.add(Doubt::ClassOrOption, span.start, cause);
            }
        }
    }
}

/// Whether the `text` at the cursor is just a code like `#x20`.
fn is_code(mut cursor: Cursor, text: &str) -> bool {
    let start = cursor.at();
    class::code(&mut cursor).is_some() && cursor.since(start) == text
}
