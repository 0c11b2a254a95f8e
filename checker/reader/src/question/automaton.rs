//! An automaton that is written out, with a line for each state and terminal.

use super::builder::{Builder, Move, State};
use super::formula::{self, Disjunction};
use crate::error::{Fault, bail};
use crate::lexer::{Token, TokenKind};
use hopump_kernel::grammar::question::Transition;
use hopump_kernel::hashing::HashMap;

/// Among lists of states, this one accepts every tree. In a formula it is a name like any other.
const TOP: &str = "top";

/// What follows the arrows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RightSides {
    /// `q a -> q1 q2.`
    States,
    /// `q a -> (1,q1) /\ (2,q2) \/ (2,q).`
    Formulas,
}

struct Line<'a> {
    state: State,
    state_name: Token<'a>,
    terminal: Token<'a>,
    /// Only a list of states shows how many children the terminal has.
    arity: Option<usize>,
    /// The moves of each transition that the line stands for.
    alternatives: Disjunction,
}

pub fn read(builder: &mut Builder, right_sides: RightSides) -> Result<(), Fault> {
    let mut earlier_lines = HashMap::default();
    // There must be a first line, since it gives the initial state.
    while builder.states.is_empty() || !builder.lexer.at_end() {
        let line = read_line(builder, right_sides)?;
        if builder.kind.is_property() {
            check_agrees(&line, &mut earlier_lines)?;
        }
        add_line(builder, line)?;
    }
    if right_sides == RightSides::States
        && let Some(&top) = builder.named_states.get(TOP)
    {
        define_top(builder, top)?;
    }
    Ok(())
}

fn read_line<'a>(builder: &mut Builder<'a>, right_sides: RightSides) -> Result<Line<'a>, Fault> {
    let state_name = builder.lexer.next;
    let state = builder.read_state()?;
    if right_sides == RightSides::States && state_name.text == TOP {
        bail!(
            state_name.at,
            "the state `{TOP}` accepts everything, and cannot have a transition"
        );
    }
    let terminal = builder.lexer.expect_terminal("a terminal")?;
    builder.lexer.expect(TokenKind::Arrow, "`->`")?;
    let mut arity = None;
    let alternatives = match right_sides {
        RightSides::States => {
            let moves = read_states(builder)?;
            arity = Some(moves.len());
            vec![moves]
        }
        RightSides::Formulas => formula::read(builder, terminal)?,
    };
    if builder.lexer.next.kind == TokenKind::Arrow {
        // The left side of the next line has been taken for states of this one.
        let at = builder.lexer.last_line_end.max(state_name.at);
        bail!(at, "missing full stop `.` after this transition");
    }
    builder.lexer.expect_full_stop()?;
    Ok(Line {
        state,
        state_name,
        terminal,
        arity,
        alternatives,
    })
}

/// `q1 … qk`, as a move for each child.
fn read_states(builder: &mut Builder) -> Result<Vec<Move>, Fault> {
    let mut moves = Vec::new();
    while builder.at_state() {
        let child = moves.len() as u32;
        moves.push((child, builder.read_state()?));
    }
    Ok(moves)
}

/// In a property, two lines for the same state and terminal must say the same.
fn check_agrees(
    line: &Line,
    earlier_lines: &mut HashMap<(State, String), Disjunction>,
) -> Result<(), Fault> {
    let entry = earlier_lines.entry((line.state, line.terminal.name()));
    let first = entry.or_insert_with(|| line.alternatives.clone());
    if *first != line.alternatives {
        let Token { text, at, .. } = line.state_name;
        let terminal = line.terminal.text;
        let cause = format!("the state `{text}` has two different transitions for `{terminal}`");
        bail!(
            at,
            "{cause}, and the automaton of a property can have one only"
        );
    }
    Ok(())
}

fn add_line(builder: &mut Builder, line: Line) -> Result<(), Fault> {
    // The moves of a formula were paid for when it was multiplied out.
    let cost = line.alternatives.len() + line.arity.unwrap_or(0);
    builder.spend(cost, line.state_name.at)?;
    let Some(terminal) = builder.terminal(line.terminal, line.arity)? else {
        return Ok(());
    };
    for moves in line.alternatives {
        builder.transitions.push(Transition {
            state: line.state,
            terminal,
            moves,
        });
    }
    Ok(())
}

/// Adds `top a -> top … top.` for every terminal.
fn define_top(builder: &mut Builder, top: State) -> Result<(), Fault> {
    let at = builder.lexer.next.at;
    for terminal in builder.all_terminals() {
        let children = vec![top; builder.arity(terminal) as usize];
        builder.add_transition(top, terminal, &children, at)?;
    }
    // A property looks at no child that is sure to be accepted.
    if builder.kind.is_property() {
        for transition in &mut builder.transitions {
            transition.moves.retain(|&(_, state)| state != top);
        }
    }
    Ok(())
}
