//! The native format: rules and directives, in any order.

use crate::error::{Fault, bail};
use crate::expectation::Expectation;
use crate::lexer::{Token, TokenKind};
use crate::parser::Parser;
use crate::syntax::{Declaration, WrittenQuestion};
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::limits::ARITY;
use std::ops::Range;

pub fn read(parser: &mut Parser) -> Result<(), Fault> {
    while !parser.lexer.at_end() {
        if parser.lexer.next.kind == TokenKind::Directive {
            directive(parser)?;
        } else {
            parser.rule()?;
        }
    }
    Ok(())
}

fn directive(parser: &mut Parser) -> Result<(), Fault> {
    match parser.lexer.next.text {
        "%start" => start(parser)?,
        "%count" => count(parser)?,
        "%terminals" => terminals(parser)?,
        "%expect" => expect(parser)?,
        other => {
            let Some(kind) = kind_of_question(other) else {
                let wanted =
                    "`%start`, `%count`, `%terminals`, `%expect` or a question such as `%within`";
                return Err(parser.lexer.unexpected(wanted));
            };
            question(parser, kind)?;
        }
    }
    parser.lexer.expect_full_stop()
}

/// `%start S`
fn start(parser: &mut Parser) -> Result<(), Fault> {
    let directive = parser.lexer.advance()?;
    if parser.syntax.start_name.is_some() {
        bail!(directive.at, "`%start` is given twice");
    }
    let name = parser.lexer.expect(TokenKind::Upper, "a nonterminal")?;
    parser.syntax.start_name = Some(name);
    Ok(())
}

/// `%count a b`
fn count(parser: &mut Parser) -> Result<(), Fault> {
    parser.lexer.advance()?;
    let names = parser.syntax.count.get_or_insert_default();
    while let Some(name) = parser.lexer.accept_terminal()? {
        names.push(name);
    }
    Ok(())
}

/// `%terminals a/1 e/0`
fn terminals(parser: &mut Parser) -> Result<(), Fault> {
    parser.lexer.advance()?;
    parser.syntax.needs_declarations = true;
    while let Some(name) = parser.lexer.accept_terminal()? {
        parser
            .lexer
            .expect(TokenKind::Sign('/'), "`/` and an arity")?;
        let arity = parser.lexer.expect_number("an arity", ARITY)?;
        parser.declare(name, Declaration::counted_node(arity))?;
    }
    Ok(())
}

/// `%expect finite`
fn expect(parser: &mut Parser) -> Result<(), Fault> {
    let directive = parser.lexer.advance()?;
    if parser.syntax.expect.is_some() {
        bail!(directive.at, "`%expect` is given twice");
    }
    let Some(expectation) = Expectation::from_name(parser.lexer.next.text) else {
        let [others @ .., last] = Expectation::ALL.map(|it| format!("`{}`", it.name()));
        let wanted = format!("{} or {last}", others.join(", "));
        return Err(parser.lexer.unexpected(&wanted));
    };
    parser.lexer.advance()?;
    parser.syntax.expect = Some(expectation);
    Ok(())
}

fn kind_of_question(directive: &str) -> Option<Kind> {
    let name = directive.strip_prefix('%')?;
    Kind::ALL.into_iter().find(|kind| kind.name() == name)
}

/// Finds where the text of a question lies, and stops before the directive's full stop.
fn question(parser: &mut Parser, kind: Kind) -> Result<(), Fault> {
    let Token { text, at, .. } = parser.lexer.advance()?;
    if !parser.syntax.questions.is_empty() {
        bail!(at, "`{text}` is a second question; ask one at a time");
    }
    let span = if kind.has_lines() {
        skip_transitions(parser)?
    } else {
        skip_pattern_or_tree(parser)?
    };
    parser.syntax.questions.push(WrittenQuestion { kind, span });
    Ok(())
}

/// Transitions last until `%end`.
fn skip_transitions(parser: &mut Parser) -> Result<Range<usize>, Fault> {
    let lexer = &mut parser.lexer;
    let start = lexer.next.at;
    while !matches!(lexer.next.kind, TokenKind::Directive | TokenKind::End) {
        lexer.advance()?;
    }
    let end = lexer.next.at;
    lexer.expect_keyword("%end")?;
    Ok(start..end)
}

/// A pattern may hold full stops, as in `%within a . b.`, so only the last token before the next
/// rule or directive can end it.
fn skip_pattern_or_tree(parser: &mut Parser) -> Result<Range<usize>, Fault> {
    use TokenKind::{Directive, End, Upper};
    let lexer = &mut parser.lexer;
    let start = lexer.next.at;
    let mut at_last_token = *lexer;
    while !matches!(lexer.next.kind, Upper | Directive | End) {
        at_last_token = *lexer;
        lexer.advance()?;
    }
    // Otherwise the lexer stays where the full stop is missing, for the caller to report.
    if at_last_token.next.kind == TokenKind::Sign('.') {
        *lexer = at_last_token;
    }
    Ok(start..lexer.next.at)
}
