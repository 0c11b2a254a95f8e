//! A pattern, as a nondeterministic automaton, by Thompson's construction.
//!
//! Each *part* of a pattern, which is a letter, a `.` or a group, has two nodes in a row. It is
//! entered at the first and left at the second. The whole pattern is a group too.

use super::builder::Builder;
use crate::error::{Fault, bail};
use crate::lexer::{Token, TokenKind};
use hopump_kernel::index::TerminalId;
use std::collections::BTreeSet;

/// The nodes at which the whole pattern begins and ends.
pub const ENTRY: usize = 0;
pub const EXIT: usize = 1;

#[derive(Clone, Default)]
pub struct Node {
    /// Where it leads without reading. A set, so that `a****` costs no more to follow than `a*`.
    pub epsilon: BTreeSet<usize>,
    /// What leads from here to the exit of the same part.
    pub reads: Reads,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reads {
    #[default]
    Nothing,
    Letter(TerminalId),
    AnyLetter,
}

impl Reads {
    pub fn includes(self, letter: TerminalId) -> bool {
        match self {
            Reads::Nothing => false,
            Reads::Letter(own) => own == letter,
            Reads::AnyLetter => true,
        }
    }
}

/// The node at which a part is left, given the one at which it is entered.
pub fn exit_of(entry: usize) -> usize {
    entry + 1
}

pub fn parse(builder: &mut Builder) -> Result<Vec<Node>, Fault> {
    let mut pattern = Pattern {
        nodes: vec![Node::default(); 2],
        parentheses: Vec::new(),
        last_part: None,
    };
    loop {
        let token = builder.lexer.next;
        pattern.add_next_token(builder)?;
        builder.spend(1, token.at)?;
        builder.lexer.advance()?;
        if token.kind == TokenKind::End {
            return Ok(pattern.nodes);
        }
    }
}

/// The automaton for what has been read so far.
struct Pattern {
    nodes: Vec<Node>,
    /// Those that are open, innermost last.
    parentheses: Vec<Parenthesis>,
    /// The entry of the last part since the innermost `(` or `|`.
    last_part: Option<usize>,
}

struct Parenthesis {
    entry: usize,
    at: usize,
}

impl Pattern {
    fn add_next_token(&mut self, builder: &Builder) -> Result<(), Fault> {
        let token = builder.lexer.next;
        match (token.kind, self.last_part) {
            (TokenKind::Lower | TokenKind::Letter, _) => {
                let letter = letter(builder, token)?;
                self.last_part = Some(self.add_part(Reads::Letter(letter)));
            }
            (TokenKind::Sign('.'), _) => self.last_part = Some(self.add_part(Reads::AnyLetter)),
            (TokenKind::Sign('?'), Some(part)) => self.allow_skipping(part),
            (TokenKind::Sign('+'), Some(part)) => self.allow_repeating(part),
            (TokenKind::Sign('*'), Some(part)) => {
                self.allow_skipping(part);
                self.allow_repeating(part);
            }
            (TokenKind::Sign('('), _) => self.open_group(token.at),
            (TokenKind::Sign(')'), _) => self.close_group(builder)?,
            (TokenKind::Sign('|'), _) => self.end_alternative(builder)?,
            (TokenKind::End, _) => {
                if let Some(open) = self.parentheses.last() {
                    bail!(open.at, "this `(` is never closed");
                }
                self.end_alternative(builder)?;
            }
            _ => return Err(not_a_part(builder)),
        }
        Ok(())
    }

    /// The entry of the innermost open group.
    fn group(&self) -> usize {
        self.parentheses.last().map_or(ENTRY, |open| open.entry)
    }

    /// Lets the current alternative go on to this node.
    fn continue_to(&mut self, node: usize) {
        let end = match self.last_part {
            Some(part) => exit_of(part),
            None => self.group(),
        };
        self.nodes[end].epsilon.insert(node);
    }

    /// Adds a part to the current alternative, and gives its entry.
    fn add_part(&mut self, reads: Reads) -> usize {
        let entry = self.nodes.len();
        self.nodes.extend([Node::default(), Node::default()]);
        self.nodes[entry].reads = reads;
        self.continue_to(entry);
        entry
    }

    fn allow_skipping(&mut self, part: usize) {
        self.nodes[part].epsilon.insert(exit_of(part));
    }

    fn allow_repeating(&mut self, part: usize) {
        self.nodes[exit_of(part)].epsilon.insert(part);
    }

    fn open_group(&mut self, at: usize) {
        let entry = self.add_part(Reads::Nothing);
        self.parentheses.push(Parenthesis { entry, at });
        self.last_part = None;
    }

    fn close_group(&mut self, builder: &Builder) -> Result<(), Fault> {
        if self.parentheses.is_empty() {
            bail!(builder.lexer.next.at, "this `)` has no `(` to match");
        }
        let group = self.group();
        // Only the alternative in `()` may be empty.
        let is_empty_word = self.nodes[group].epsilon.is_empty();
        if is_empty_word {
            self.allow_skipping(group);
        } else {
            self.end_alternative(builder)?;
        }
        self.parentheses.pop();
        self.last_part = Some(group);
        Ok(())
    }

    fn end_alternative(&mut self, builder: &Builder) -> Result<(), Fault> {
        if self.last_part.is_none() {
            return Err(not_a_part(builder));
        }
        self.continue_to(exit_of(self.group()));
        self.last_part = None;
        Ok(())
    }
}

fn letter(builder: &Builder, token: Token) -> Result<TerminalId, Fault> {
    let terminal = builder.terminal(token, None)?;
    let terminal = terminal.expect("only a property may have terminals that the grammar lacks");
    if builder.arity(terminal) == 0 {
        let Token { text, at, .. } = token;
        bail!(at, "`{text}` is a leaf, and a word leaves out its leaf");
    }
    Ok(terminal)
}

fn not_a_part(builder: &Builder) -> Fault {
    let wanted = "a letter, `.`, a group, or `()` for the empty word";
    builder.lexer.unexpected(wanted)
}
