//! The section that shows the witness of a bound, or what a violated property rejects.

use super::first_trees::{WRITTEN_NODES, as_string};
use super::pictures::{BITS, ENTRIES, TOP_NODES};
use super::writer::Writer;
use crate::report::explain::document::{Block, DRAWN_NODES, Picture, Pictures};
use crate::report::explain::markup::{Role, code, name};
use crate::report::explain::phrases::{counted, short};
use crate::report::sample::{Form, Leaf, Tree, Turn, Witness, shown_size, terminal_named};
use hopump_check::Grammar;
use hopump_kernel::grammar::question::Question;

/// The most characters that are shown of a tree which is too wide for a formula.
const TEXT: usize = 2_000;

/// The nodes that are listed at each end of a long path.
const ENDS: usize = 15;

/// A path with more nodes than this is listed only at its ends.
const LISTED_NODES: usize = 3 * ENDS;

/// A size with at most this many binary digits is stated exactly.
const EXACT_BITS: u64 = 64;

const COMMAND: &str = "With the certificate's file for `CERT`, `hopump sample CERT --index 0`";

impl Writer<'_> {
    /// `title` is "The witness" or "The counterexample".
    pub fn witness(&mut self, title: &'static str) {
        self.blocks.push(Block::Section(title));
        let Ok(witness) = Witness::of(self.theorem, ENTRIES) else {
            self.say(format!("{title} is too large to compute for this report."));
            return;
        };
        self.introduce(&witness);

        let grammar = self.context.grammar;
        let tree = witness.tree(WRITTEN_NODES).ok();
        let tree = tree.map(|tree| tree.shown(grammar));
        match &tree {
            Some(tree) => self.write_out(witness.form, tree),
            None => self.say(format!(
                "It is too large to write here. {COMMAND} prints, measures or draws it, as far as \
                 its limits allow."
            )),
        }
        if self.pictures == Pictures::Drawn {
            self.draw(title, &witness, tree);
        }
    }

    fn introduce(&mut self, witness: &Witness) {
        let size = self.size_of(witness);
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
    }

    fn size_of(&self, witness: &Witness) -> String {
        let unit = self.unit();
        let size = match witness.size(BITS) {
            Ok(Some(nodes)) => shown_size(self.context.grammar, nodes),
            Ok(None) => return self.size_past_bits(),
            Err(_) => return format!("too many {unit}s to count for this report"),
        };
        if size == 1u32.into() {
            format!("1 {unit}")
        } else if size.bits() <= EXACT_BITS {
            format!("${size}$ {unit}s")
        } else {
            format!("${}$ {unit}s", short(&size))
        }
    }

    fn write_out(&mut self, form: Form, tree: &Tree) {
        match form {
            Form::Tree => match self.written(tree) {
                Some(formula) => self.say(formula),
                None => self.write_as_code(tree),
            },
            Form::Prefix => self.write_as_code(tree),
            Form::Path => self.write_run(tree),
        }
    }

    fn write_as_code(&mut self, tree: &Tree) {
        let text = match tree.word(Leaf::Omitted) {
            Ok(_) if self.context.grammar.is_of_characters() => as_string(tree),
            Ok(word) if self.of_words() => word,
            Ok(_) | Err(_) => tree.term(),
        };
        self.say(code(&text, TEXT));
        if text.chars().count() > TEXT {
            self.say(format!("{COMMAND} prints all of it."));
        }
    }

    /// Draws the whole tree if it is known and small, and else its top.
    fn draw(&mut self, title: &str, witness: &Witness, whole: Option<Tree>) {
        let tree = match whole {
            Some(whole) if whole.size() as u64 <= DRAWN_NODES => whole,
            Some(_) | None => match witness.top(TOP_NODES) {
                Some(top) => top.shown(self.context.grammar),
                None => return,
            },
        };
        let mut title = title.to_string();
        if tree.is_cut() {
            title += ", the top only";
        }
        self.blocks.push(Block::Picture(Picture {
            title,
            tree,
            is_term: false,
        }));
    }

    /// The states that a deterministic automaton goes through along a path that it rejects.
    fn write_run(&mut self, path: &Tree) {
        let grammar = self.context.grammar;
        let Some(question) = &grammar.question else {
            return;
        };
        let hidden = if path.size() > LISTED_NODES {
            ENDS..path.size() - ENDS
        } else {
            0..0
        };

        let mut rows = Vec::new();
        let mut current = 0;
        let mut ending = String::new();
        for (depth, turn) in Turn::along(path).enumerate() {
            if !hidden.contains(&depth) {
                let from = self.names.state(current);
                let node = name(Role::Terminal, turn.letter);
                rows.push(vec![
                    depth.to_string(),
                    turn.direction.to_string(),
                    format!("${node}$ in ${from}$"),
                ]);
                ending = format!("The state ${from}$ has no transition for ${node}$.");
            } else if depth == hidden.start {
                let more = counted(hidden.len(), "more node");
                rows.push(vec!["$⋮$".into(), String::new(), more]);
            }
            current = next_state(grammar, question, current, &turn).unwrap_or(current);
        }

        self.blocks.push(Block::Table {
            head: vec!["Depth", "Child", "Node and state"],
            rows,
        });
        if !hidden.is_empty() {
            ending += &format!(" {COMMAND} prints the whole path.");
        }
        self.say(ending);
    }
}

/// The state in which the automaton enters the child that a path takes. The last node has none.
fn next_state(grammar: &Grammar, question: &Question, from: u32, turn: &Turn) -> Option<u32> {
    let terminal = terminal_named(grammar, turn.letter)?;
    let transitions = question.transitions(from, terminal);
    let mut moves = transitions.iter().flat_map(|transition| &transition.moves);
    let &(_, next) = moves.find(|(child, _)| child + 1 == turn.direction)?;
    Some(next)
}
