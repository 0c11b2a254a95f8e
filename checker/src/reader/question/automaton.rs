//! Lines `q a -> q1 q2.`, and lines with a formula, which is multiplied out to a list of transitions.

use super::builder::Builder;
use crate::grammar::question::{self, Transition};
use crate::hashing::HashMap;
use crate::index::TerminalId;
use crate::limits::ARITY;
use crate::reader::error::{Fault, fail};
use crate::reader::lexer::{Kind, Token};

/// The moves of each of some transitions.
type Ways = Vec<Vec<(u32, u32)>>;

struct Lines<'a, 'b> {
    builder: &'b mut Builder<'a>,
    numbers: HashMap<&'a str, u32>,
}

pub fn read(builder: &mut Builder) -> Result<(), Fault> {
    let (kind, grammar, mut given) = (builder.kind, builder.grammar, HashMap::default());
    let mut lines = Lines { builder, numbers: HashMap::default() };
    while lines.builder.lexer.next.kind != Kind::End || lines.numbers.is_empty() {
        let (Token { text, at, .. }, state) = (lines.builder.lexer.next, lines.state()?);
        if text == "top" && kind != question::Kind::Alternating {
            return fail(at, "the state `top` accepts everything, and cannot have a transition");
        }
        let letter = lines.builder.lexer.expect(Kind::Lower, "a terminal")?;
        lines.builder.lexer.expect(Kind::Arrow, "`->`")?;
        let (ways, arity) = if kind == question::Kind::Alternating {
            let terminal = lines.builder.terminal(letter, None)?;
            (lines.formula(terminal.map_or(ARITY, |it| grammar.terminals[it.at()].arity))?, None)
        } else {
            let mut moves = Vec::new();
            while lines.at_state() {
                moves.push((moves.len() as u32, lines.state()?));
            }
            (vec![moves.clone()], Some(moves.len()))
        };
        if lines.builder.lexer.next.kind == Kind::Arrow {
            return fail(
                lines.builder.lexer.last_line_end.max(at),
                "missing full stop `.` after this transition",
            );
        }
        lines.builder.lexer.full_stop()?;
        if kind.is_property() && *given.entry((state, letter.text)).or_insert_with(|| ways.clone()) != ways {
            let cause = format!("the state `{text}` has two different transitions for `{}`", letter.text);
            return fail(at, cause + ", and the automaton of a property can have one only");
        }
        lines.builder.spend(ways.len() + arity.unwrap_or(0), at)?;
        if let Some(terminal) = lines.builder.terminal(letter, arity)? {
            lines.builder.transitions.extend(ways.into_iter().map(|moves| Transition {
                state,
                terminal,
                moves,
            }));
        }
    }
    if let Some(&top) = lines.numbers.get("top").filter(|_| kind != question::Kind::Alternating) {
        for (letter, terminal) in (0..).map(TerminalId).zip(&grammar.terminals) {
            builder.add(top, letter, &vec![top; terminal.arity as usize], builder.lexer.next.at)?;
        }
        // A property looks at no child that is sure to be accepted.
        let transitions = builder.transitions.iter_mut().filter(|_| kind.is_property());
        transitions.for_each(|transition| transition.moves.retain(|step| step.1 != top));
    }
    Ok(())
}

impl Lines<'_, '_> {
    fn at_state(&self) -> bool {
        let Token { kind, text, .. } = self.builder.lexer.next;
        matches!(kind, Kind::Lower | Kind::Upper | Kind::Number) && text.is_ascii()
    }

    fn state(&mut self) -> Result<u32, Fault> {
        if !self.at_state() {
            return self.builder.lexer.unexpected("a state, as in `q a -> q1 q2.`");
        }
        let Token { text, at, .. } = self.builder.lexer.advance()?;
        if !self.numbers.contains_key(text) {
            self.numbers.insert(text, self.builder.state(Some(text), at)?);
        }
        Ok(self.numbers[text])
    }

    /// Passes these tokens if they come next.
    fn accept(&mut self, words: &[&str]) -> bool {
        let mut ahead = self.builder.lexer;
        let found = words.iter().all(|&word| ahead.advance().is_ok_and(|token| token.text == word));
        self.builder.lexer = if found { ahead } else { self.builder.lexer };
        found
    }

    fn formula(&mut self, arity: u32) -> Result<Ways, Fault> {
        // Of the innermost parenthesis: the ways before the last `\/`, and those since.
        let (mut outer, mut before, mut since) = (Vec::new(), Ways::new(), vec![Vec::new()]);
        loop {
            let at = self.builder.lexer.next.at;
            let mut factor = if self.accept(&["true"]) {
                vec![Vec::new()]
            } else if self.accept(&["false"]) {
                Vec::new()
            } else if !self.accept(&["("]) {
                return self
                    .builder
                    .lexer
                    .unexpected("`true`, `false`, or a child and a state such as `(1,q)`");
            } else if self.builder.lexer.next.kind != Kind::Number {
                outer.push((std::mem::take(&mut before), std::mem::replace(&mut since, vec![Vec::new()])));
                self.builder.spend(1, at)?;
                continue;
            } else {
                let child = self.builder.lexer.number("a child", ARITY)?;
                if !(1..=arity).contains(&child) {
                    return fail(
                        at,
                        format!("there is no child {child}: they count from 1, and the arity is {arity}"),
                    );
                }
                self.builder.lexer.expect(Kind::Sign(','), "`,` and a state")?;
                let state = self.state()?;
                self.builder.lexer.expect(Kind::Sign(')'), "`)`")?;
                vec![vec![(child - 1, state)]]
            };
            loop {
                // Adding to a single way copies nothing.
                let size = |ways: &Ways| ways.iter().map(|way| 1 + way.len()).sum::<usize>();
                let copies = factor.len().saturating_sub(1);
                self.builder.spend(
                    since.len() * size(&factor) + if copies > 0 { copies * size(&since) } else { 0 },
                    at,
                )?;
                let ways =
                    since.into_iter().flat_map(|way| std::iter::repeat_n(way, factor.len()).zip(&factor));
                since = ways.map(|(way, more)| Vec::from_iter(way.into_iter().chain(more.clone()))).collect();
                if self.accept(&["/", "\\"]) {
                    break;
                }
                before.extend(std::mem::replace(&mut since, vec![Vec::new()]));
                if self.accept(&["\\", "/"]) {
                    break;
                }
                let Some(around) = outer.pop() else { return Ok(before) };
                self.builder.lexer.expect(Kind::Sign(')'), "`/\\`, `\\/` or `)`")?;
                (factor, (before, since)) = (before, around);
            }
        }
    }
}
