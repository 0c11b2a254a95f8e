//! Builds the right side of one rule from its items and signs, with a stack of the open groups.
//!
//! A count binds most tightly, then `-`, then a sequence, and then a choice.

use crate::characters::CharSet;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::tree::{Expr, NodeId, Tree};
use std::mem;
use std::ops::Range;

/// The most groups that may be open at once. Brackets need not add nodes, so the limit on those
/// does not bound the stack.
const OPEN_GROUPS: usize = 1_000_000;

#[derive(Clone, Copy)]
pub struct Count {
    pub least: u32,
    pub most: Option<u32>,
}

impl Count {
    pub const OPTION: Count = Count::new(0, Some(1));
    pub const ANY: Count = Count::new(0, None);
    pub const SOME: Count = Count::new(1, None);

    pub const fn new(least: u32, most: Option<u32>) -> Self {
        Count { least, most }
    }
}

pub struct Brackets {
    pub opening: &'static str,
    pub closing: &'static str,
    /// How often their content stands, unless that is just once.
    pub count: Option<Count>,
}

pub const ROUND: Brackets = Brackets {
    opening: "(",
    closing: ")",
    count: None,
};

pub const SQUARE: Brackets = Brackets {
    opening: "[",
    closing: "]",
    count: Some(Count::OPTION),
};

/// A node, and its text with any brackets around it.
struct Item {
    node: NodeId,
    span: Range<usize>,
}

#[derive(Default)]
struct Group {
    /// The alternatives that are complete.
    sides: Vec<Item>,
    /// The parts of the present alternative that are complete.
    parts: Vec<Item>,
    /// What stands before a `-`, and the place of that sign.
    minuend: Option<(Item, usize)>,
    /// A count that waits for its item, and its place.
    count: Option<(Count, usize)>,
    /// The latest item, to which a count or a `-` may still apply.
    last: Option<Item>,
}

/// An opening bracket, and the group that it interrupts.
struct Opening {
    brackets: &'static Brackets,
    at: usize,
    outer: Group,
}

pub struct Body<'t> {
    tree: &'t mut Tree,
    /// The innermost one.
    group: Group,
    openings: Vec<Opening>,
}

impl<'t> Body<'t> {
    pub fn new(tree: &'t mut Tree) -> Self {
        Body {
            tree,
            group: Group::default(),
            openings: Vec::new(),
        }
    }

    pub fn is_in_brackets(&self) -> bool {
        !self.openings.is_empty()
    }

    /// Whether the last thing read was an item, with any counts after it.
    pub fn ends_in_item(&self) -> bool {
        self.group.last.is_some()
    }

    /// Whether the last thing read was a `-`.
    pub fn ends_in_minus(&self) -> bool {
        self.group.minuend.is_some() && self.group.count.is_none() && !self.ends_in_item()
    }

    /// Whether the last thing read was the second side of an exception.
    pub fn ends_in_exception(&self) -> bool {
        self.group.minuend.is_some() && self.ends_in_item()
    }

    /// Whether the present alternative has a part before the latest one.
    pub fn has_earlier_parts(&self) -> bool {
        !self.group.parts.is_empty()
    }

    pub fn is_side_empty(&self) -> bool {
        let group = &self.group;
        let is_waiting = group.minuend.is_some() || group.count.is_some();
        group.parts.is_empty() && group.last.is_none() && !is_waiting
    }

    /// Whether nothing has been read since the rule's sign, or since the opening bracket.
    pub fn is_group_empty(&self) -> bool {
        self.group.sides.is_empty() && self.is_side_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.is_group_empty() && !self.is_in_brackets()
    }

    pub fn item(&mut self, expr: Expr, span: Range<usize>) -> Result<()> {
        self.end_part()?;
        let node = self.tree.add(expr, span.clone())?;
        self.place(Item { node, span })
    }

    /// One character of each set, as one item.
    pub fn string(
        &mut self,
        sets: impl IntoIterator<Item = CharSet>,
        span: Range<usize>,
    ) -> Result<()> {
        self.end_part()?;
        let node = self.tree.string(sets, span.clone())?;
        self.place(Item { node, span })
    }

    /// A count that stands before its item.
    pub fn count_next(&mut self, count: Count, at: usize) -> Result<()> {
        self.end_part()?;
        if self.group.count.is_some() {
            refuse!(
                at,
                "two counts stand in a row; put the second in brackets with what it repeats"
            );
        }
        self.group.count = Some((count, at));
        Ok(())
    }

    /// A count that stands after its item.
    pub fn count_last(&mut self, count: Count, sign: Range<usize>) -> Result<()> {
        let Some(item) = self.group.last.take() else {
            refuse!(
                sign.start,
                "this sign must follow what it repeats; for the character, put it in quotes"
            );
        };
        let span = item.span.start..sign.end;
        self.group.last = Some(self.repeat(item.node, count, span)?);
        Ok(())
    }

    pub fn minus(&mut self, at: usize) -> Result<()> {
        let Some(item) = self.take_last()? else {
            refuse!(
                at,
                "nothing stands before this `-`; for the character, put it in quotes"
            );
        };
        self.group.minuend = Some((item, at));
        Ok(())
    }

    /// No count or `-` can apply to the latest item any more.
    pub fn end_part(&mut self) -> Result<()> {
        if let Some(item) = self.take_last()? {
            self.group.parts.push(item);
        }
        Ok(())
    }

    /// Ends a part at a sign that cannot begin an item, so that nothing may be waiting for one.
    pub fn separate(&mut self) -> Result<()> {
        self.end_part()?;
        if let Some((_, at)) = self.group.count {
            refuse!(at, "nothing follows this count");
        }
        if let Some((_, at)) = self.group.minuend {
            refuse!(at, "nothing follows this `-`");
        }
        Ok(())
    }

    /// Ends an alternative at this place.
    pub fn bar(&mut self, at: usize) -> Result<()> {
        self.separate()?;
        let (parts, span) = nodes_and_span(mem::take(&mut self.group.parts), at);
        let node = self.tree.sequence(parts, span.clone())?;
        self.group.sides.push(Item { node, span });
        Ok(())
    }

    pub fn open(&mut self, brackets: &'static Brackets, at: usize) -> Result<()> {
        self.end_part()?;
        if self.openings.len() == OPEN_GROUPS {
            refuse!(at, "brackets are nested over the limit of {OPEN_GROUPS}");
        }
        self.openings.push(Opening {
            brackets,
            at,
            outer: mem::take(&mut self.group),
        });
        Ok(())
    }

    pub fn close(&mut self, closing: &str, at: usize) -> Result<()> {
        let Some(opening) = self.openings.pop() else {
            refuse!(at, "this `{closing}` closes no bracket");
        };
        let brackets = opening.brackets;
        if brackets.closing != closing {
            refuse!(
                opening.at,
                "this `{}` needs a `{}`, but `{closing}` comes first",
                brackets.opening,
                brackets.closing
            );
        }

        let span = opening.at..at + closing.len();
        let node = self.end_group(at)?;
        self.group = opening.outer;
        let item = match brackets.count {
            Some(count) => self.repeat(node, count, span)?,
            None => {
                // An error about a name or about prose points at that, and not at the bracket.
                let content = &mut self.tree.nodes[node];
                if !matches!(content.expr, Expr::Name(_) | Expr::Meaningless(_)) {
                    content.span = span.clone();
                }
                Item { node, span }
            }
        };
        self.place(item)
    }

    /// Refuses a bracket that is still open.
    pub fn check_closed(&self) -> Result<()> {
        if let Some(Opening { brackets, at, .. }) = self.openings.last() {
            refuse!(
                *at,
                "this `{}` has no `{}` in its rule",
                brackets.opening,
                brackets.closing
            );
        }
        Ok(())
    }

    /// The whole right side, which ends at this place.
    pub fn finish(mut self, at: usize) -> Result<NodeId> {
        self.check_closed()?;
        self.end_group(at)
    }

    fn end_group(&mut self, at: usize) -> Result<NodeId> {
        self.bar(at)?;
        let (sides, span) = nodes_and_span(mem::take(&mut self.group.sides), at);
        self.tree.choice(sides, span)
    }

    /// Makes this the latest item, with the count that waits for it.
    fn place(&mut self, mut item: Item) -> Result<()> {
        if let Some((count, at)) = self.group.count.take() {
            item = self.repeat(item.node, count, at..item.span.end)?;
        }
        self.group.last = Some(item);
        Ok(())
    }

    /// The latest item, or the exception that it completes.
    fn take_last(&mut self) -> Result<Option<Item>> {
        let Some(last) = self.group.last.take() else {
            return Ok(None);
        };
        let Some((minuend, _)) = self.group.minuend.take() else {
            return Ok(Some(last));
        };
        let span = minuend.span.start..last.span.end;
        let exception = Expr::Except([minuend.node, last.node]);
        let node = self.tree.add(exception, span.clone())?;
        Ok(Some(Item { node, span }))
    }

    fn repeat(&mut self, item: NodeId, count: Count, span: Range<usize>) -> Result<Item> {
        let Count { least, most } = count;
        let repeat = Expr::Repeat { item, least, most };
        let node = self.tree.add(repeat, span.clone())?;
        Ok(Item { node, span })
    }
}

/// No items have an empty span at the given place.
fn nodes_and_span(items: Vec<Item>, at: usize) -> (Vec<NodeId>, Range<usize>) {
    let span = match (items.first(), items.last()) {
        (Some(first), Some(last)) => first.span.start..last.span.end,
        _ => at..at,
    };
    (items.iter().map(|item| item.node).collect(), span)
}
