//! From the text of a question to its automaton. `docs/reference/questions.md` gives the notations.

mod automaton;
mod builder;
mod determinise;
mod formula;
mod member;
mod pattern;
pub mod strangers;

use crate::error::{Fault, bail};
use crate::lexer::{Lexer, TokenKind};
use automaton::RightSides;
use builder::Builder;
use determinise::Accepted;
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::grammar::{Expr, Grammar};
use hopump_kernel::limits::ARITY;

/// Reads all that is left in the lexer as a question of this kind.
pub fn read(kind: Kind, lexer: Lexer, grammar: &Grammar) -> Result<Question, Fault> {
    if kind.is_property() && has_choice(grammar) {
        let cause = "a property is about one tree, but this grammar has a choice";
        let advice = "write a node such as `br s t` in place of each choice or further rule";
        bail!(lexer.next.at, "{cause}; {advice}");
    }
    let mut builder = Builder::new(kind, lexer, grammar);
    match kind {
        Kind::Within => read_pattern(&mut builder, Accepted::Matching)?,
        Kind::Outside => read_pattern(&mut builder, Accepted::NotMatching)?,
        Kind::Member => member::read(&mut builder)?,
        Kind::Automaton | Kind::Property => automaton::read(&mut builder, RightSides::States)?,
        Kind::Alternating => automaton::read(&mut builder, RightSides::Formulas)?,
    }
    let mut transitions = builder.transitions;
    transitions.sort_unstable();
    transitions.dedup();
    Ok(Question {
        kind,
        text: respaced(kind, lexer)?,
        states: builder.states,
        transitions,
    })
}

fn has_choice(grammar: &Grammar) -> bool {
    let mut terms = grammar.terms.iter();
    terms.any(|term| matches!(term, Expr::Choice(_)))
}

fn read_pattern(builder: &mut Builder, accepted: Accepted) -> Result<(), Fault> {
    let at = builder.lexer.next.at;
    let terminals = &builder.grammar.terminals;
    if let Some(branching) = terminals.iter().find(|terminal| terminal.arity > 1) {
        let name = &branching.name;
        let arity = branching.arity;
        let cause = format!("trees branch at `{name}`, which has arity {arity}");
        bail!(
            at,
            "a pattern is about words, but {cause}; use an automaton"
        );
    }
    let nodes = pattern::parse(builder)?;
    determinise::build(builder, &nodes, accepted, at)
}

/// The lines `a -> 2.` of a `%BEGINR` section say nothing new, but must be true.
pub fn check_ranks(lexer: Lexer, grammar: &Grammar) -> Result<(), Fault> {
    let mut builder = Builder::new(Kind::Alternating, lexer, grammar);
    while !builder.lexer.at_end() {
        let name = builder.lexer.expect_terminal("a terminal")?;
        builder.lexer.expect(TokenKind::Arrow, "`->`")?;
        let arity = builder.lexer.expect_number("an arity", ARITY)?;
        builder.terminal(name, Some(arity as usize))?;
        builder.lexer.expect_full_stop()?;
    }
    Ok(())
}

/// The text that a certificate stores. It depends on the tokens alone, and not on their spacing.
fn respaced(kind: Kind, mut lexer: Lexer) -> Result<String, Fault> {
    let mut text = String::new();
    let mut previous: Option<String> = None;
    while !lexer.at_end() {
        let token = lexer.advance()?;
        let word = match token.kind {
            TokenKind::Arrow => "->".into(),
            _ => token.name(),
        };
        if let Some(previous) = &previous {
            text += spacing(kind, previous, &word);
        }
        text += &word;
        previous = Some(word);
    }
    Ok(text)
}

/// What stands between two tokens. Each transition gets a line.
fn spacing(kind: Kind, left: &str, right: &str) -> &'static str {
    match (left, right) {
        (".", _) if kind.has_lines() => "\n",
        (_, ".") if kind.has_lines() && left != "->" => "",
        ("(" | ",", _) => "",
        (_, ")" | "," | "*" | "+" | "?") => "",
        ("/", "\\") | ("\\", "/") => "",
        _ => " ",
    }
}
