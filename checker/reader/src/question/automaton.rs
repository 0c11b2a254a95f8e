//! Lines `q a -> q1 q2.`, and lines with a formula, which is multiplied out to a list of transitions.

use super::builder::Builder;
use crate::error::{Fault, bail, ensure};
use crate::lexer::{Kind, Token};
use hopump_kernel::grammar::question::Kind::Alternating;
use hopump_kernel::grammar::question::Transition;
use hopump_kernel::hashing::HashMap;
use hopump_kernel::index::TerminalId;
use hopump_kernel::limits::ARITY;
use std::mem::{replace, take};

/// The moves of each of some transitions: a formula in disjunctive normal form.
type Ways = Vec<Vec<(u32, u32)>>;

impl Builder<'_> {
    pub fn automaton(&mut self) -> Result<(), Fault> {
        let (kind, terminals, mut given) = (self.kind, &self.grammar.terminals, HashMap::default());
        while self.lexer.next.kind != Kind::End || self.states.is_empty() {
            let (Token { text, at, .. }, state) = (self.lexer.next, self.named_state()?);
            let is_top = text == "top" && kind != Alternating;
            ensure!(
                !is_top,
                at,
                "the state `top` accepts everything, and cannot have a transition"
            );
            let letter = self.lexer.expect(Kind::Lower, "a terminal")?;
            self.lexer.expect(Kind::Arrow, "`->`")?;
            let ways = if kind == Alternating {
                self.formula(letter)?
            } else {
                vec![self.children()?]
            };
            // Only a list of states tells how many children the letter has.
            let arity = (kind != Alternating).then(|| ways[0].len());
            let end = self.lexer.last_line_end.max(at);
            ensure!(
                self.lexer.next.kind != Kind::Arrow,
                end,
                "missing full stop `.` after this transition"
            );
            self.lexer.full_stop()?;
            if kind.is_property()
                && *given.entry((state, letter.name())).or_insert(ways.clone()) != ways
            {
                let cause = format!(
                    "the state `{text}` has two different transitions for `{}`",
                    letter.text
                );
                bail!(
                    at,
                    "{cause}, and the automaton of a property can have one only"
                );
            }
            self.spend(ways.len() + arity.unwrap_or(0), at)?;
            if let Some(terminal) = self.terminal(letter, arity)? {
                self.transitions
                    .extend(ways.into_iter().map(|moves| Transition {
                        state,
                        terminal,
                        moves,
                    }));
            }
        }
        let Some(&top) = self.numbers.get("top").filter(|_| kind != Alternating) else {
            return Ok(());
        };
        for (letter, terminal) in (0..).map(TerminalId).zip(terminals) {
            self.add(
                top,
                letter,
                &vec![top; terminal.arity as usize],
                self.lexer.next.at,
            )?;
        }
        // A property looks at no child that is sure to be accepted.
        let transitions = self.transitions.iter_mut().filter(|_| kind.is_property());
        transitions.for_each(|transition| transition.moves.retain(|&(_, state)| state != top));
        Ok(())
    }

    fn at_state(&self) -> bool {
        let Token { kind, text, .. } = self.lexer.next;
        matches!(kind, Kind::Lower | Kind::Upper | Kind::Number) && text.is_ascii()
    }

    fn named_state(&mut self) -> Result<u32, Fault> {
        let Token { text, at, .. } = self
            .lexer
            .pass(self.at_state(), "a state, as in `q a -> q1 q2.`")?;
        self.numbers
            .get(text)
            .copied()
            .map_or_else(|| self.state(Some(text), at), Ok)
    }

    /// `q1 … qk`, as a move for each child.
    fn children(&mut self) -> Result<Vec<(u32, u32)>, Fault> {
        let mut moves = Vec::new();
        while self.at_state() {
            moves.push((moves.len() as u32, self.named_state()?));
        }
        Ok(moves)
    }

    /// Passes these tokens if they come next.
    fn accept(&mut self, words: &[&str]) -> bool {
        let mut ahead = self.lexer;
        let found = words
            .iter()
            .all(|&word| ahead.advance().is_ok_and(|token| token.text == word));
        self.lexer = if found { ahead } else { self.lexer };
        found
    }

    fn formula(&mut self, letter: Token) -> Result<Ways, Fault> {
        let arity = self
            .terminal(letter, None)?
            .map_or(ARITY, |it| self.grammar.terminals[it.at()].arity);
        let truth = || vec![Vec::new()];
        // Of the innermost parenthesis: the ways before the last `\/`, and those since.
        let (mut outer, mut before, mut since) = (Vec::new(), Ways::new(), truth());
        loop {
            let wanted = "`true`, `false`, or a child and a state such as `(1,q)`";
            let is_wanted = matches!(self.lexer.next.text, "true" | "false" | "(");
            let Token { text, at, .. } = self.lexer.pass(is_wanted, wanted)?;
            let mut factor = match (text, self.lexer.next.kind) {
                ("true", _) => truth(),
                ("false", _) => Ways::new(),
                (_, Kind::Number) => vec![vec![self.one_move(arity, at)?]],
                _ => {
                    outer.push((take(&mut before), replace(&mut since, truth())));
                    self.spend(1, at)?;
                    continue;
                }
            };
            // Each `)` makes a factor of what it closes.
            loop {
                since = self.conjunction(since, &factor, at)?;
                if self.accept(&["/", "\\"]) {
                    break;
                }
                before.extend(replace(&mut since, truth()));
                if self.accept(&["\\", "/"]) {
                    break;
                }
                let Some(around) = outer.pop() else {
                    return Ok(before);
                };
                self.lexer.expect(Kind::Sign(')'), "`/\\`, `\\/` or `)`")?;
                (factor, (before, since)) = (before, around);
            }
        }
    }

    /// The rest of `(i,q)`, whose parenthesis is `at`.
    fn one_move(&mut self, arity: u32, at: usize) -> Result<(u32, u32), Fault> {
        let child = self.lexer.number("a child", ARITY)?;
        let exists = (1..=arity).contains(&child);
        ensure!(
            exists,
            at,
            "there is no child {child}: they count from 1, and the arity is {arity}"
        );
        self.lexer.expect(Kind::Sign(','), "`,` and a state")?;
        let state = self.named_state()?;
        self.lexer
            .expect(Kind::Sign(')'), "`)`")
            .map(|_| (child - 1, state))
    }

    /// Each way on the left with each on the right. The last copy of a left one is itself, and is free.
    fn conjunction(&mut self, left: Ways, right: &Ways, at: usize) -> Result<Ways, Fault> {
        let size = |ways: &Ways| ways.iter().map(|way| 1 + way.len()).sum::<usize>();
        self.spend(
            left.len() * size(right) + right.len().saturating_sub(1) * size(&left),
            at,
        )?;
        let mut ways = Vec::from_iter(
            left.into_iter()
                .flat_map(|way| std::iter::repeat_n(way, right.len())),
        );
        ways.iter_mut()
            .zip(right.iter().cycle())
            .for_each(|(way, more)| way.extend(more));
        Ok(ways)
    }
}
