//! Collects the places of one file where its writer may well have meant something else.

use crate::cursor::{Cursor, quoted};
use crate::word_grammar::fault::{Fault, WARNINGS_SHOWN};
use crate::word_grammar::tree::{Expr, NodeId, Tree};

#[derive(Clone, Copy, PartialEq)]
pub enum Doubt {
    Backslash,
    ClassOrOption,
    ClassSeparator,
    DoubledQuote,
    EmptyAlternative,
    ExceptionInSequence,
    ExceptionOrRange,
    Label,
    LazyRepetition,
    Predicate,
    QuotedCode,
    SlashesOrComment,
    SpacedName,
    StarBetween,
    ZeroCount,
}

#[derive(Default)]
pub struct Doubts {
    found: Vec<(Doubt, Fault)>,
}

impl Doubts {
    pub fn add(&mut self, kind: Doubt, at: usize, cause: impl Into<String>) {
        let mut alike = self.found.iter().filter(|(other, _)| *other == kind);
        let has_room = alike.clone().count() < WARNINGS_SHOWN;
        if has_room && alike.all(|(_, fault)| fault.at != at) {
            self.found.push((kind, Fault::new(at, cause)));
        }
    }

    /// Doubts a string that ends here, if the next begins at once with the same quote.
    pub fn on_doubled_quote(&mut self, cursor: &Cursor, quote: char, the_quote: &str) {
        if cursor.peek() == Some(quote) {
            let cause = format!(
                "one string ends and another begins here, since nothing escapes a quote; \
                 put a space between the two, or write the quote itself {the_quote}"
            );
            self.add(Doubt::DoubledQuote, cursor.at(), cause);
        }
    }

    /// Doubts each exception like `"a" - "z"` among the nodes from `first` on. It removes nothing.
    pub fn on_ranges(&mut self, tree: &Tree, first: NodeId, cursor: &Cursor, a_range: &str) {
        let character = |node: NodeId| match &tree.nodes[node].expr {
            Expr::Class(set) => set.single(),
            _ => None,
        };
        for node in &tree.nodes[first..] {
            if let Expr::Except([left, right]) = node.expr
                && let (Some(left), Some(right)) = (character(left), character(right))
                && left < right
            {
                let cause = format!(
                    "{} is an exception, which leaves just the first character; \
                     write that alone, or a range like {a_range}",
                    quoted(cursor.text(node.span.clone()))
                );
                self.add(Doubt::ExceptionOrRange, node.span.start, cause);
            }
        }
    }

    /// Appends this text to each doubt of a kind.
    pub fn add_advice(&mut self, kind: Doubt, advice: &str) {
        for (other, fault) in &mut self.found {
            if *other == kind {
                fault.cause += advice;
            }
        }
    }

    pub fn give_to(mut self, tree: &mut Tree) {
        self.found.sort_by_key(|(_, fault)| fault.at);
        for (_, fault) in self.found {
            tree.doubts.push(fault);
        }
    }
}
