//! From the text of a question to its automaton. `docs/reference/questions.md` gives the notations.

mod automaton;
mod builder;
mod determinise;
mod doubts;
mod formula;
mod items;
mod member;
mod pattern;
pub mod strangers;

use crate::error::{Fault, bail};
use crate::lexer::{Lexer, TokenKind};
use crate::warning::Warning;
use automaton::RightSides;
use builder::Builder;
use determinise::Accepted;
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::grammar::{Expr, Grammar};
use hopump_kernel::limits::ARITY;

/// Reads all that is left in the lexer as a question of this kind. Also gives the doubts on it.
pub fn read(
    kind: Kind,
    mut lexer: Lexer,
    grammar: &Grammar,
) -> Result<(Question, Vec<Warning>), Fault> {
    if kind.is_property() && has_choice(grammar) {
        let cause = "a property is about one tree, but this grammar has a choice";
        let advice = "write a node such as `br s t` in place of each choice or further rule";
        bail!(lexer.next.at, "{cause}; {advice}");
    }
    lexer.noun = match kind {
        Kind::Within | Kind::Outside => "pattern",
        Kind::Member if grammar.is_of_words() => "word",
        Kind::Member => "tree",
        Kind::Automaton | Kind::Property | Kind::Alternating => "automaton",
    };
    let mut builder = Builder::new(kind, lexer, grammar);
    let mut doubts = Vec::new();
    let tokens = match kind {
        Kind::Within => read_pattern(&mut builder, Accepted::Matching, &mut doubts)?,
        Kind::Outside => read_pattern(&mut builder, Accepted::NotMatching, &mut doubts)?,
        Kind::Member => {
            member::read(&mut builder)?;
            spellings(lexer)?
        }
        Kind::Automaton | Kind::Property => {
            automaton::read(&mut builder, RightSides::States)?;
            spellings(lexer)?
        }
        Kind::Alternating => {
            automaton::read(&mut builder, RightSides::Formulas)?;
            spellings(lexer)?
        }
    };
    let mut transitions = builder.transitions;
    transitions.sort_unstable();
    transitions.dedup();
    let question = Question {
        kind,
        text: respaced(kind, &tokens),
        states: builder.states,
        transitions,
    };
    Ok((question, doubts))
}

fn has_choice(grammar: &Grammar) -> bool {
    let mut terms = grammar.terms.iter();
    terms.any(|term| matches!(term, Expr::Choice(_)))
}

/// Gives the spelling of each of its items.
fn read_pattern(
    builder: &mut Builder,
    accepted: Accepted,
    found: &mut Vec<Warning>,
) -> Result<Vec<String>, Fault> {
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
    let items = items::read(builder)?;
    let pattern = pattern::parse(builder, &items.list)?;
    // The largest count is the likeliest reason for passing a limit.
    let at = pattern.largest_count.map_or(at, |(_, at)| at);
    determinise::build(builder, &pattern.nodes, accepted, at)?;

    found.extend(items.doubt);
    found.extend(doubts::find(builder, &items.list));
    let items = items.list.iter();
    Ok(items.map(|it| it.item.spelling(builder)).collect())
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

/// Each token that is left, as a certificate spells it.
fn spellings(mut lexer: Lexer) -> Result<Vec<String>, Fault> {
    let mut spellings = Vec::new();
    while !lexer.at_end() {
        let token = lexer.advance()?;
        spellings.push(match token.kind {
            TokenKind::Arrow => "->".into(),
            _ => token.name(),
        });
    }
    Ok(spellings)
}

/// The text that a certificate stores. It depends on the tokens alone, and not on their spacing.
fn respaced(kind: Kind, tokens: &[String]) -> String {
    let mut text = tokens.first().cloned().unwrap_or_default();
    for pair in tokens.windows(2) {
        text += spacing(kind, &pair[0], &pair[1]);
        text += &pair[1];
    }
    text
}

/// What stands between two tokens. Each transition gets a line.
fn spacing(kind: Kind, left: &str, right: &str) -> &'static str {
    match (left, right) {
        (".", _) if kind.has_lines() => "\n",
        (_, ".") if kind.has_lines() && left != "->" => "",
        ("(" | ",", _) => "",
        (_, ")" | "," | "*" | "+" | "?") => "",
        _ if right.starts_with('{') => "",
        ("/", "\\") | ("\\", "/") => "",
        _ => " ",
    }
}
