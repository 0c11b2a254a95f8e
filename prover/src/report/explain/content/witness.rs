//! The section that shows the witness of a bound, or what a violated property rejects.

use super::first_trees::{WRITTEN_NODES, written};
use super::pictures::{BITS, ENTRIES, TOP_NODES};
use super::types::state;
use super::writer::Writer;
use crate::report::explain::document::{Block, DRAWN_NODES, Picture};
use crate::report::explain::markup::{Role, code, counted, name, short};
use crate::report::sample::{Form, Tree, Witness, length, terminal_named, turn};
use hopump_check::Claim;

/// The most characters that are shown of a tree which is too wide for a formula.
const TEXT: usize = 2_000;

/// The nodes that are listed at each end of a long path.
const ENDS: usize = 15;

const COMMAND: &str = "With the certificate's file for `CERT`, `hopump sample CERT --index 0`";

impl Writer<'_> {
    pub fn witness(&mut self) {
        let noun = if self.theorem.claim() == Claim::Violated {
            "The counterexample"
        } else {
            "The witness"
        };
        self.blocks.push(Block::Section(noun));
        let Ok(witness) = Witness::of(self.theorem, ENTRIES) else {
            return self.say(format!("{noun} is too large to compute for this report."));
        };
        let (grammar, unit) = (self.context.grammar, self.unit());
        let size = match witness
            .size(BITS)
            .map(|nodes| nodes.map(|nodes| length(grammar, nodes)))
        {
            Ok(Some(size)) if size == 1u32.into() => format!("1 {unit}"),
            Ok(Some(size)) if size.bits() <= 64 => format!("${size}$ {unit}s"),
            Ok(Some(size)) => format!("${}$ {unit}s", short(&size)),
            Ok(None) => format!("$≥ 2^{{{}}}$ {unit}s", BITS - u64::from(self.of_words())),
            Err(_) => format!("too many {unit}s to count for this report"),
        };
        let what = match witness.form {
            Form::Tree => &format!("a {} of the {}", self.member(), self.language()),
            Form::Path => "a path of the scheme's tree that the automaton rejects",
            Form::Prefix => "a prefix of the scheme's tree that the automaton rejects",
        };
        let notation = match witness.form {
            Form::Tree => "",
            Form::Path => {
                " Each is a terminal with the child that the path takes, or with 0 where it ends."
            }
            Form::Prefix => " A «_» stands for any tree.",
        };
        self.say(format!(
            "Following the derivation gives {what}. It has {size}.{notation}"
        ));

        let tree = witness
            .tree(WRITTEN_NODES)
            .ok()
            .map(|tree| tree.shown(grammar));
        match &tree {
            Some(path) if witness.form == Form::Path => self.run(path),
            Some(tree) => {
                let formula = written(tree).filter(|_| witness.form == Form::Tree);
                let term = tree.word(false).ok().filter(|_| self.of_words()).unwrap_or_else(|| tree.term());
                let is_cut = formula.is_none() && term.len() > TEXT;
                self.say(formula.unwrap_or_else(|| code(&term, TEXT)));
                self.blocks.extend(is_cut.then(|| Block::Paragraph(format!("{COMMAND} prints all of it."))));
            }
            None => self.say(format!(
                "It is too large to write here. {COMMAND} prints, measures or draws it, as far as its limits allow."
            )),
        }
        if self.pictures {
            let whole = tree.filter(|tree| tree.size() as u64 <= DRAWN_NODES);
            self.blocks.extend(
                whole
                    .or_else(|| Some(witness.top(TOP_NODES)?.shown(grammar)))
                    .map(|tree| {
                        let title = format!(
                            "{noun}{}",
                            if tree.is_cut() { ", the top only" } else { "" }
                        );
                        Block::Picture(Picture {
                            title,
                            tree,
                            is_term: false,
                        })
                    }),
            );
        }
    }

    /// The states that a deterministic automaton goes through along a path that it rejects.
    fn run(&mut self, path: &Tree) {
        let grammar = self.context.grammar;
        let Some(question) = &grammar.question else {
            return;
        };
        let (mut rows, mut current, mut last) = (Vec::new(), 0, String::new());
        let hidden = if path.size() > 3 * ENDS {
            ENDS..path.size() - ENDS
        } else {
            0..0
        };
        for (depth, (letter, direction)) in
            path.nodes().filter_map(|(name, _)| turn(name)).enumerate()
        {
            if !hidden.contains(&depth) {
                let (from, node) = (state(question, current), name(Role::Terminal, letter));
                rows.push(vec![
                    depth.to_string(),
                    direction.to_string(),
                    format!("${node}$ in ${from}$"),
                ]);
                last = format!("The state ${from}$ has no transition for ${node}$.");
            } else if depth == hidden.start {
                rows.push(vec![
                    "$⋮$".into(),
                    String::new(),
                    counted(hidden.len(), "more node"),
                ]);
            }
            let transitions = terminal_named(grammar, letter)
                .map_or(&[][..], |a| question.transitions(current, a));
            let taken = transitions
                .iter()
                .flat_map(|it| &it.moves)
                .find(|step| step.0 + 1 == direction);
            current = taken.map_or(current, |step| step.1);
        }
        self.blocks.push(Block::Table {
            head: vec!["Depth", "Child", "Node and state"],
            rows,
        });
        self.say(if hidden.is_empty() {
            last
        } else {
            format!("{last} {COMMAND} prints the whole path.")
        });
    }
}
