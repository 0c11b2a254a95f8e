//! From the text of a question to its automaton. `docs/reference/questions.md` gives the notations.

mod automaton;
mod builder;
mod member;
mod pattern;

use super::error::{Fault, ensure};
use super::lexer::{self, Lexer};
use builder::Builder;
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::grammar::{Expr, Grammar};
use hopump_kernel::limits::ARITY;

pub fn read(kind: Kind, lexer: Lexer, grammar: &Grammar) -> Result<Question, Fault> {
    let mut builder = Builder::new(kind, lexer, grammar);
    let chooses = kind.is_property()
        && grammar
            .terms
            .iter()
            .any(|term| matches!(term, Expr::Choice(_)));
    let advice = "write a node such as `br s t` in place of each choice or further rule";
    ensure!(
        !chooses,
        lexer.next.at,
        "a property is about one tree, but this grammar has a choice; {advice}"
    );
    match kind {
        Kind::Within | Kind::Outside => pattern::read(&mut builder)?,
        Kind::Member => member::read(&mut builder)?,
        _ => builder.automaton()?,
    }
    let Builder {
        states,
        mut transitions,
        ..
    } = builder;
    transitions.sort_unstable();
    transitions.dedup();
    Ok(Question {
        kind,
        text: respaced(kind, lexer)?,
        states,
        transitions,
    })
}

/// The lines `a -> 2.` of a `%BEGINR` section say nothing new, but must be true.
pub fn check_ranks(lexer: Lexer, grammar: &Grammar) -> Result<(), Fault> {
    let mut builder = Builder::new(Kind::Alternating, lexer, grammar);
    while builder.lexer.next.kind != lexer::Kind::End {
        let name = builder.lexer.expect(lexer::Kind::Lower, "a terminal")?;
        builder.lexer.expect(lexer::Kind::Arrow, "`->`")?;
        let arity = builder.lexer.number("an arity", ARITY)?;
        builder.terminal(name, Some(arity as usize))?;
        builder.lexer.full_stop()?;
    }
    Ok(())
}

/// The same tokens give the same text, with a line for each transition.
fn respaced(kind: Kind, mut lexer: Lexer) -> Result<String, Fault> {
    let (mut text, mut last) = (String::new(), String::from("("));
    while lexer.next.kind != lexer::Kind::End {
        let token = lexer.advance()?;
        let word = if token.kind == lexer::Kind::Arrow {
            "->".into()
        } else {
            token.name()
        };
        text += match (last.as_str(), word.as_str()) {
            (".", _) if kind.has_lines() => "\n",
            (_, ".") if kind.has_lines() && last != "->" => "",
            ("(" | ",", _) | (_, ")" | "," | "*" | "+" | "?") | ("/", "\\") | ("\\", "/") => "",
            _ => " ",
        };
        text += &word;
        last = word;
    }
    Ok(text)
}
