//! The first trees of a pump, and their weights beside the certified bound.

use super::pictures::ENTRIES;
use super::writer::Writer;
use crate::report::explain::document::{Block, Growth, Measured, Pictures};
use crate::report::explain::markup::{Role, code, name, unbroken};
use crate::report::explain::phrases::short;
use crate::report::explain::widths::width;
use crate::report::sample::{Label, Program, Tree, shown_size};
use hopump_kernel::calculus::terms::Symbol;
use hopump_kernel::certificate::proof::Progression;
use hopump_kernel::rules::pump::markers::Pumped;
use num_bigint::BigUint;

/// How many trees are measured, and the most binary digits of their sizes.
const MEASURED: u128 = 8;
const BITS: u64 = 140;

/// The most nodes and the greatest width of a tree that is written in the table.
pub const WRITTEN_NODES: u64 = 100_000;
const WRITTEN_WIDTH: usize = 1_300;

/// The same for a word of characters.
const WRITTEN_CHARACTERS: usize = 120;

/// A word with more letters than this is written with powers for its runs of letters.
const SPELT_LETTERS: usize = 5;

/// A small tree as a term. A longer word may fit with powers for its runs of letters.
fn as_formula(tree: &Tree) -> Option<String> {
    let nodes: Vec<&Label> = tree.nodes().collect();
    let formula = match nodes.last() {
        None => "ε".into(),
        Some(_) if nodes.len() > SPELT_LETTERS && tree.is_word() => {
            with_powers(nodes.chunk_by(|a, b| a == b))
        }
        Some(last) if last.arity == 0 => {
            tree.term_with(|text, label| text.push_str(&name(Role::Terminal, label)))
        }
        // A short word without its end mark.
        Some(_) => with_powers(nodes.chunks(1)),
    };
    if width(&formula) > WRITTEN_WIDTH {
        return None;
    }
    Some(format!("${formula}$"))
}

/// Runs of equal letters, as in `a³ b`.
fn with_powers<'a>(runs: impl Iterator<Item = &'a [&'a Label]>) -> String {
    let mut powers = Vec::new();
    for run in runs {
        let letter = name(Role::Terminal, &run[0].name);
        powers.push(match run.len() {
            1 => letter,
            length => format!("{letter}^{{{length}}}"),
        });
    }
    powers.join(" ")
}

/// A word of characters in quotes. Its labels have all other escapes already.
pub fn as_string(word: &Tree) -> String {
    let characters: String = word.nodes().map(|node| node.name.as_str()).collect();
    unbroken(&format!("\"{}\"", characters.replace('"', "\\\"")))
}

impl Writer<'_> {
    /// A tree that has been through [`Tree::shown`], as prose, unless it is too wide.
    pub fn written(&self, tree: &Tree) -> Option<String> {
        if !self.context.grammar.is_of_characters() {
            return as_formula(tree);
        }
        let fits = tree.size() <= WRITTEN_CHARACTERS;
        fits.then(|| code(&as_string(tree), usize::MAX))
    }

    pub fn first_trees(&mut self, pumped: &Pumped, chain: Option<Progression>) {
        let mut rows = Vec::new();
        let mut weights = Vec::new();
        for rounds in 0..MEASURED {
            let Some((row, measured)) = self.measure(pumped, rounds) else {
                break;
            };
            rows.push(row);
            weights.push(measured);
        }
        let pictures = match self.pictures {
            Pictures::Drawn => self.pictures(pumped.triple, chain),
            Pictures::Omitted => Vec::new(),
        };

        let member = self.member();
        let nodes = self.nodes();
        let title = if self.of_words() {
            "The first words"
        } else {
            "The first trees"
        };
        self.blocks.push(Block::Section(title));
        self.blocks.push(Block::Figures(Growth {
            nodes: nodes.clone(),
            member,
            weights,
            pictures,
            is_chain: chain.is_some(),
        }));
        if rows.is_empty() {
            self.say(format!(
                "Even the first {member} is too large to compute for this report."
            ));
            return;
        }

        let mut lead = format!(
            "These are the {member}s $‹w{member}›({})$, with the theorem's lower bound \
             on their {nodes}. They illustrate the theorem, and the proof does not rest on them.",
            self.pumped("i")
        );
        if self.has_classes() {
            lead += " Where any character of a class will do, they show one.";
        }
        if rows.len() < MEASURED as usize {
            lead += " Later ones are too large for this report.";
        }
        self.say(lead);
        let head = self.first_trees_head();
        self.blocks.push(Block::Table { head, rows });
    }

    fn first_trees_head(&self) -> Vec<&'static str> {
        let mut head = vec!["$i$"];
        head.push(if self.of_words() { "Length" } else { "Nodes" });
        if !self.all_count() {
            head.push("Counted");
        }
        head.push("Bound");
        head.push(if self.of_words() { "Word" } else { "Tree" });
        head
    }

    /// The row of the table and the point of the plot for one tree, unless it is too large.
    fn measure(&self, pumped: &Pumped, rounds: u128) -> Option<(Vec<String>, Measured)> {
        let grammar = self.context.grammar;
        let terms = &self.context.terms;
        let counts = |symbol| match terms.symbol(symbol) {
            Symbol::Terminal(terminal) => grammar.terminals[terminal.at()].counted,
            Symbol::End | Symbol::Branch | Symbol::Directed(..) => false,
        };
        let program = Program::evaluate(terms, pumped.triple, rounds, ENTRIES).ok()?;
        let size = program.size(BITS).ok()??;
        let weight = program.weigh(counts, BITS).ok()??;
        let bound = BigUint::from(pumped.c2) * rounds + pumped.c1 + pumped.c3;
        let tree = program.tree(grammar, terms, WRITTEN_NODES).ok();
        let formula = tree.and_then(|tree| self.written(&tree.shown(grammar)));

        let cell = |number: &BigUint| format!("${}$", short(number));
        let mut row = vec![format!("${rounds}$"), cell(&shown_size(grammar, size))];
        if !self.all_count() {
            row.push(cell(&weight));
        }
        row.push(cell(&bound));
        row.push(formula.unwrap_or("(too long to write)".into()));
        Some((row, Measured { weight, bound }))
    }
}
