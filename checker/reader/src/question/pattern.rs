//! A pattern, as a nondeterministic automaton, by Thompson's construction.
//!
//! Each *part* of a pattern, which is a letter, a `.` or a group, has two nodes in a row. It is
//! entered at the first and left at the second. The nodes of a group's parts come right after its
//! own. The whole pattern is a group too, and so is a part with a count.

use super::builder::Builder;
use super::items::{A_PART, Item, Placed};
use crate::error::{Fault, bail};
use crate::repetition::Count;
use hopump_kernel::index::TerminalId;
use hopump_kernel::limits::STATES;
use std::rc::Rc;

/// The nodes at which the whole pattern begins and ends.
pub const ENTRY: usize = 0;
pub const EXIT: usize = 1;

const NODES_OF_PART: usize = 2;

#[derive(Clone, Default)]
pub struct Node {
    /// Where it leads without reading.
    pub epsilon: Vec<usize>,
    /// What leads from here to the exit of the same part.
    pub reads: Reads,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub enum Reads {
    #[default]
    Nothing,
    Letter(TerminalId),
    /// In ascending order. The copies of a part share them.
    OneOf(Rc<[TerminalId]>),
    AnyLetter,
}

impl Reads {
    pub fn includes(&self, letter: TerminalId) -> bool {
        match self {
            Reads::Nothing => false,
            Reads::Letter(own) => *own == letter,
            Reads::OneOf(letters) => letters.binary_search(&letter).is_ok(),
            Reads::AnyLetter => true,
        }
    }
}

/// The node at which a part is left, given the one at which it is entered.
pub fn exit_of(entry: usize) -> usize {
    entry + 1
}

/// The automaton for what has been read so far.
pub struct Pattern {
    pub nodes: Vec<Node>,
    /// The nodes of the count that has the most, and its place.
    pub largest_count: Option<(usize, usize)>,
    /// Those that are open, innermost last.
    parentheses: Vec<Parenthesis>,
    /// The entry of the last part since the innermost `(` or `|`.
    last_part: Option<usize>,
}

struct Parenthesis {
    entry: usize,
    at: usize,
}

/// The builder's lexer must be at the end of the pattern that has these items.
pub fn parse(builder: &mut Builder, mut items: &[Placed]) -> Result<Pattern, Fault> {
    let mut pattern = Pattern {
        nodes: vec![Node::default(); NODES_OF_PART],
        largest_count: None,
        parentheses: Vec::new(),
        last_part: None,
    };
    while let [first, rest @ ..] = items {
        if let Some((letters, after)) = choice_of_letters(items) {
            pattern.last_part = Some(pattern.add_part(Reads::OneOf(letters.into())));
            items = after;
        } else {
            pattern.add(*first, builder)?;
            items = rest;
        }
    }
    if let Some(open) = pattern.parentheses.last() {
        bail!(open.at, "this `(` is never closed");
    }
    if pattern.last_part.is_none() {
        return Err(builder.lexer.unexpected(A_PART));
    }
    pattern.end_alternative();
    Ok(pattern)
}

/// The letters of a leading group such as `(a | b | c)`, and what follows it. A word reaches all
/// of them or none, so as one part they give the same states, for less work.
fn choice_of_letters(items: &[Placed]) -> Option<(Vec<TerminalId>, &[Placed])> {
    let (open, mut rest) = items.split_first()?;
    if open.item != Item::Open {
        return None;
    }
    let mut letters = Vec::new();
    while let [name, sign, after @ ..] = rest {
        let (Item::Letter(letter), Item::Bar | Item::Close) = (name.item, sign.item) else {
            return None;
        };
        letters.push(letter);
        if sign.item == Item::Close {
            letters.sort_unstable();
            return Some((letters, after));
        }
        rest = after;
    }
    None
}

impl Pattern {
    fn add(&mut self, placed: Placed, builder: &mut Builder) -> Result<(), Fault> {
        let Placed { item, at, .. } = placed;
        match (item, self.last_part) {
            (Item::Letter(letter), _) => {
                self.last_part = Some(self.add_part(Reads::Letter(letter)));
            }
            (Item::AnyLetter, _) => self.last_part = Some(self.add_part(Reads::AnyLetter)),
            (Item::Optional, Some(part)) => self.allow_skipping(part),
            (Item::Plus, Some(part)) => self.allow_repeating(part),
            (Item::Star, Some(part)) => {
                self.allow_skipping(part);
                self.allow_repeating(part);
            }
            (Item::Count(count), Some(part)) => self.add_count(part, count, at, builder)?,
            (Item::Open, _) => self.open_group(at),
            (Item::Close, _) if self.parentheses.is_empty() => {
                bail!(at, "this `)` has no `(` to match");
            }
            (Item::Close, Some(_)) => self.close_group(),
            // Only the alternative in `()` may be empty.
            (Item::Close, None) if self.nodes[self.group()].epsilon.is_empty() => {
                self.close_group();
            }
            (Item::Bar, Some(_)) => self.end_alternative(),
            (_, None) => bail!(at, "expected {A_PART}, found `{}`", item.spelling(builder)),
        }
        Ok(())
    }

    /// The entry of the innermost open group.
    fn group(&self) -> usize {
        self.parentheses.last().map_or(ENTRY, |open| open.entry)
    }

    /// An edge is not added twice in a row, so `a****` costs no more to follow than `a*`.
    fn link(&mut self, from: usize, to: usize) {
        let epsilon = &mut self.nodes[from].epsilon;
        if epsilon.last() != Some(&to) {
            epsilon.push(to);
        }
    }

    /// Lets the current alternative go on to this node.
    fn continue_to(&mut self, node: usize) {
        let end = match self.last_part {
            Some(part) => exit_of(part),
            None => self.group(),
        };
        self.link(end, node);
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
        self.link(part, exit_of(part));
    }

    fn allow_repeating(&mut self, part: usize) {
        self.link(exit_of(part), part);
    }

    fn open_group(&mut self, at: usize) {
        let entry = self.add_part(Reads::Nothing);
        self.parentheses.push(Parenthesis { entry, at });
        self.last_part = None;
    }

    fn close_group(&mut self) {
        let group = self.group();
        self.end_alternative();
        self.parentheses.pop();
        self.last_part = Some(group);
    }

    fn end_alternative(&mut self) {
        self.continue_to(exit_of(self.group()));
        self.last_part = None;
    }

    /// Puts a group of copies in the place of the last part. `p{1,3}` becomes `(p (p p?)?)`, where
    /// each copy leads to one other. In `(p p? p?)` it would lead to all the later ones.
    fn add_count(
        &mut self,
        part: usize,
        count: Count,
        at: usize,
        builder: &mut Builder,
    ) -> Result<(), Fault> {
        let copies = copies_for(count, at)?;
        let original = self.nodes.split_off(part);
        let size = copies.saturating_mul(original.len());
        builder.spend(size / NODES_OF_PART, at)?;
        self.largest_count = self.largest_count.max(Some((size, at)));

        self.nodes.extend([Node::default(), Node::default()]);
        let mut end = part;
        for done in 0..copies {
            if done >= count.least as usize {
                self.link(end, exit_of(part));
            }
            let copy = self.add_copy(&original, part);
            self.link(end, copy);
            end = exit_of(copy);
            if count.most.is_none() && done + 1 == copies {
                self.allow_repeating(copy);
            }
        }
        self.link(end, exit_of(part));
        Ok(())
    }

    /// Adds the nodes of a part that was entered at `old_entry`, and gives their entry. No edge
    /// leaves the last part.
    fn add_copy(&mut self, original: &[Node], old_entry: usize) -> usize {
        let entry = self.nodes.len();
        for node in original {
            let mut node = node.clone();
            for target in &mut node.epsilon {
                *target += entry - old_entry;
            }
            self.nodes.push(node);
        }
        entry
    }
}

/// Without a greatest number, the last copy is repeated.
fn copies_for(count: Count, at: usize) -> Result<usize, Fault> {
    let Count { least, most } = count;
    let copies = most.unwrap_or(least.max(1));
    if copies.max(least) as usize >= STATES {
        bail!(
            at,
            "the automaton for this count is over the limit of {STATES} states"
        );
    }
    if copies < least {
        bail!(at, "this count goes from {least} down to {copies}");
    }
    Ok(copies as usize)
}
