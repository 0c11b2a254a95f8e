//! Arities that the rules leave open, and a property gives.
//!
//! In `S -> F a. F f -> c.` any arity fits `a`, and the line `q a -> q.` makes it 1. An arity that
//! the rules fix never changes. Whatever is wrong in the automaton is passed over here, and refused
//! when the question is read.

use super::unify::{Solution, Unknown};
use crate::error::Fault;
use crate::lexer::{Letters, Lexer, Token, TokenKind};
use crate::syntax::Syntax;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::hashing::HashSet;
use hopump_kernel::limits::ARITY;
use std::collections::BTreeMap;
use std::ops::Range;

/// What a line of the automaton says about a number of children.
#[derive(Clone, Copy)]
enum Children {
    Exactly(u32),
    AtLeast(u32),
}

/// What stands after the arrow of a line.
#[derive(Clone, Copy)]
enum RightSide {
    /// `a -> 2.`
    Rank,
    /// `q a -> q1 q2.`
    States,
    /// `q a -> (1,q1) /\ (2,q2).`
    Formula,
}

/// `terminals` has the sort of each terminal of the file, and those must be of first order.
pub fn take_from_property(
    syntax: &Syntax,
    terminals: &[Unknown],
    solution: Solution,
) -> Result<Solution, Fault> {
    let children = sorts_of_children(terminals, &solution);
    // Terminals may share the open end of their sorts, so further children are counted for each end.
    let mut further = BTreeMap::new();
    for (terminal, said) in lines(syntax)? {
        let measure = solution.measure(terminals[terminal]);
        let end = measure.result;
        if solution.is_open(end) && !children.contains(&end) {
            let wanted = said.beyond(measure.arity);
            let known = further.entry(end).or_insert(wanted);
            *known = known.and(wanted);
        }
    }
    let arities = further.into_iter().map(|(end, it)| (end, it.least()));
    Ok(solution.with_arities(arities.filter(|&(_, arity)| arity > 0)))
}

impl Children {
    fn least(self) -> u32 {
        match self {
            Children::Exactly(count) | Children::AtLeast(count) => count,
        }
    }

    /// The same about the children after the first `known`.
    fn beyond(self, known: u32) -> Self {
        match self {
            Children::Exactly(count) => Children::Exactly(count.saturating_sub(known)),
            Children::AtLeast(count) => Children::AtLeast(count.saturating_sub(known)),
        }
    }

    /// The first exact count wins, so that a later line is blamed if they disagree.
    fn and(self, later: Self) -> Self {
        match (self, later) {
            (Children::Exactly(_), _) => self,
            (Children::AtLeast(_), Children::Exactly(_)) => later,
            (Children::AtLeast(one), Children::AtLeast(other)) => Children::AtLeast(one.max(other)),
        }
    }
}

/// The roots of the sorts of all terminals' children. These are trees, even if the rules leave them
/// open.
fn sorts_of_children(terminals: &[Unknown], solution: &Solution) -> HashSet<usize> {
    let mut children = HashSet::default();
    let mut visited = HashSet::default();
    for &sort in terminals {
        let mut rest = sort;
        while visited.insert(solution.root(rest))
            && let Some((child, after)) = solution.arrow(rest)
        {
            children.insert(solution.root(child));
            rest = after;
        }
    }
    children
}

/// For each line about a terminal of the file: its position, and what the line says.
fn lines(syntax: &Syntax) -> Result<Vec<(usize, Children)>, Fault> {
    let mut lines = Vec::new();
    for span in &syntax.ranks {
        lines.extend(lines_in(syntax, span, RightSide::Rank)?);
    }
    for question in &syntax.questions {
        let right_side = match question.kind {
            Kind::Property => RightSide::States,
            Kind::Alternating => RightSide::Formula,
            Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => continue,
        };
        lines.extend(lines_in(syntax, &question.span, right_side)?);
    }
    Ok(lines)
}

fn lines_in(
    syntax: &Syntax,
    span: &Range<usize>,
    right_side: RightSide,
) -> Result<Vec<(usize, Children)>, Fault> {
    let text = &syntax.text[..span.end];
    let mut lexer = Lexer::new(text, span.start, syntax.format, Letters::Quoted)?;
    let mut lines = Vec::new();
    while !lexer.at_end() {
        let name = lexer.advance()?;
        if lexer.accept(TokenKind::Arrow)?.is_none() {
            continue;
        }
        let said = read_right_side(&mut lexer, right_side)?;
        if let Some(terminal) = syntax.terminals.find(&name.name())
            && said.least() <= ARITY
        {
            lines.push((terminal, said));
        }
    }
    Ok(lines)
}

/// Reads up to the full stop.
fn read_right_side(lexer: &mut Lexer, right_side: RightSide) -> Result<Children, Fault> {
    let mut tokens = 0;
    let mut greatest = 0;
    while !lexer.at_end() && lexer.next.kind != TokenKind::Sign('.') {
        let Token { text, .. } = lexer.advance()?;
        tokens += 1;
        // A state may be named by a number too, but then a `)` follows it.
        if lexer.next.kind != TokenKind::Sign(')')
            && let Ok(number) = text.parse()
        {
            greatest = u32::max(greatest, number);
        }
    }
    Ok(match right_side {
        RightSide::Rank => Children::Exactly(greatest),
        RightSide::States => Children::Exactly(tokens),
        RightSide::Formula => Children::AtLeast(greatest),
    })
}
