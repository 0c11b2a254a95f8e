//! The right side of an alternating automaton's line, multiplied out to disjunctive normal form.
//!
//! `(1,p) /\ ((2,q) \/ (2,r))` becomes `(1,p) /\ (2,q) \/ (1,p) /\ (2,r)`: two transitions.

use super::builder::{Builder, Move};
use crate::error::{Fault, bail};
use crate::lexer::{Token, TokenKind};
use hopump_kernel::limits::ARITY;
use std::iter::repeat_n;
use std::mem::replace;

/// A disjunction of conjunctions of moves.
pub type Disjunction = Vec<Vec<Move>>;

/// The lexer gives each connective as two tokens.
const AND: [&str; 2] = ["/", "\\"];
const OR: [&str; 2] = ["\\", "/"];

fn truth() -> Disjunction {
    vec![Vec::new()]
}

fn falsity() -> Disjunction {
    Vec::new()
}

/// What has been read of the whole formula, or of an open parenthesis: `finished \/ current`.
struct Group {
    /// All before the last `\/`.
    finished: Disjunction,
    /// The conjunction of the factors since then.
    current: Disjunction,
}

impl Group {
    fn new() -> Self {
        Group {
            finished: falsity(),
            current: truth(),
        }
    }
}

/// Reads the formula of a line for this terminal.
pub fn read(builder: &mut Builder, terminal: Token) -> Result<Disjunction, Fault> {
    let arity = match builder.terminal(terminal, None)? {
        Some(terminal) => builder.arity(terminal),
        None => ARITY,
    };
    let mut group = Group::new();
    let mut outer = Vec::new();
    loop {
        let at = builder.lexer.next.at;
        let Some(mut factor) = atom_or_parenthesis(builder, arity)? else {
            outer.push(replace(&mut group, Group::new()));
            builder.spend(1, at)?;
            continue;
        };
        // Each `)` makes a further factor of the group that it closes.
        loop {
            group.current = conjunction(builder, group.current, &factor, at)?;
            if builder.lexer.accept_sequence(&AND) {
                break;
            }
            group.finished.append(&mut group.current);
            group.current = truth();
            if builder.lexer.accept_sequence(&OR) {
                break;
            }
            let Some(around) = outer.pop() else {
                return Ok(group.finished);
            };
            builder
                .lexer
                .expect(TokenKind::Sign(')'), "`/\\`, `\\/` or `)`")?;
            factor = group.finished;
            group = around;
        }
    }
}

/// Reads `true`, `false` or `(i,q)`. For a `(` that opens a group, it gives `None`.
fn atom_or_parenthesis(builder: &mut Builder, arity: u32) -> Result<Option<Disjunction>, Fault> {
    let Token { text, at, .. } = builder.lexer.next;
    if !matches!(text, "true" | "false" | "(") {
        let wanted = "`true`, `false`, or a child and a state such as `(1,q)`";
        return Err(builder.lexer.unexpected(wanted));
    }
    builder.lexer.advance()?;
    match text {
        "true" => Ok(Some(truth())),
        "false" => Ok(Some(falsity())),
        _ if builder.lexer.next.kind == TokenKind::Number => {
            let only_move = rest_of_move(builder, arity, at)?;
            Ok(Some(vec![vec![only_move]]))
        }
        _ => Ok(None),
    }
}

/// Reads the rest of `(i,q)`, whose parenthesis is `at`.
fn rest_of_move(builder: &mut Builder, arity: u32, at: usize) -> Result<Move, Fault> {
    let child = builder.lexer.expect_number("a child", ARITY)?;
    if child == 0 || child > arity {
        bail!(
            at,
            "there is no child {child}: they count from 1, and the arity is {arity}"
        );
    }
    builder
        .lexer
        .expect(TokenKind::Sign(','), "`,` and a state")?;
    let state = builder.read_state()?;
    builder.lexer.expect(TokenKind::Sign(')'), "`)`")?;
    Ok((child - 1, state))
}

/// Joins each conjunction on the left with each on the right, and first pays for the copies.
fn conjunction(
    builder: &mut Builder,
    left: Disjunction,
    right: &Disjunction,
    at: usize,
) -> Result<Disjunction, Fault> {
    // The last use of the left side takes it without copying, so a long `/\` has a linear cost.
    let copies_of_left = right.len().saturating_sub(1);
    let copies_of_right = left.len();
    let cost = copies_of_left * size(&left) + copies_of_right * size(right);
    builder.spend(cost, at)?;

    let mut product = Vec::new();
    for left_moves in left {
        for (mut moves, right_moves) in repeat_n(left_moves, right.len()).zip(right) {
            moves.extend(right_moves);
            product.push(moves);
        }
    }
    Ok(product)
}

fn size(disjunction: &Disjunction) -> usize {
    disjunction.iter().map(|moves| 1 + moves.len()).sum()
}
