//! The format of InfSat: `Grammar. … End.`, and then perhaps `Terminals. … End.`

use crate::error::{Fault, bail};
use crate::lexer::{Lexer, TokenKind};
use crate::parser::Parser;
use crate::syntax::{Declaration, Role};
use hopump_kernel::limits::ARITY;

pub fn read(parser: &mut Parser) -> Result<(), Fault> {
    parser.syntax.needs_declarations = true;
    section(parser, "Grammar", Parser::rule)?;
    if !parser.lexer.at_end() {
        section(parser, "Terminals", declaration)?;
    }
    parser.lexer.expect(TokenKind::End, "the end of the file")?;
    for terminal in &mut parser.syntax.terminals.entries {
        if terminal.declaration.is_none() {
            terminal.declaration = built_in(terminal.name.text);
        }
    }
    Ok(())
}

/// The four terminals that every `.inf` file has. Only `a` is counted.
fn built_in(name: &str) -> Option<Declaration> {
    let uncounted = |arity, role| Declaration {
        arity,
        role,
        counted: false,
    };
    match name {
        "a" => Some(Declaration::counted_node(1)),
        "b" => Some(uncounted(2, Role::Choice)),
        "e" => Some(uncounted(0, Role::Node)),
        "t" => Some(uncounted(2, Role::Node)),
        _ => None,
    }
}

fn section<'a>(
    parser: &mut Parser<'a>,
    title: &str,
    read_sentence: fn(&mut Parser<'a>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    if parser.lexer.next.text != title {
        let wanted = format!("the section `{title}.` of the .inf format");
        return Err(parser.lexer.unexpected(&wanted));
    }
    parser.lexer.advance()?;
    parser.lexer.expect_full_stop()?;
    while !at_end_of_section(&parser.lexer) {
        read_sentence(parser)?;
    }
    parser.lexer.expect_keyword("End")?;
    parser.lexer.expect_full_stop()
}

/// The next title stops a section too, so that a missing `End.` is reported as such.
fn at_end_of_section(lexer: &Lexer) -> bool {
    lexer.at_end() || lexer.at_sentence("End") || lexer.at_sentence("Terminals")
}

/// Reads `c -> 2 * $.` With `*` the node keeps all its children. With `+`, or with neither sign, it
/// keeps one of them. With `$` it is counted.
fn declaration(parser: &mut Parser) -> Result<(), Fault> {
    let lexer = &mut parser.lexer;
    let name = lexer.expect_terminal("a terminal or `End.`")?;
    if built_in(name.text).is_some() {
        bail!(
            name.at,
            "`{}` is built into the .inf format, and cannot be declared",
            name.text
        );
    }
    lexer.expect(TokenKind::Arrow, "`->`")?;
    let arity = lexer.expect_number("an arity", ARITY)?;
    let has_plus = lexer.accept_sign('+')?;
    let has_star = !has_plus && lexer.accept_sign('*')?;
    let counted = lexer.accept_sign('$')?;
    let role = if has_star || arity < 2 {
        Role::Node
    } else {
        Role::NodeAboveChoice
    };
    parser.declare(
        name,
        Declaration {
            arity,
            role,
            counted,
        },
    )?;
    parser.lexer.expect_full_stop()
}
