//! The first trees of a pump, and their weights beside the certified bound.

use super::pictures::ENTRIES;
use super::writer::Writer;
use crate::report::explain::document::{Block, Growth};
use crate::report::explain::markup::{Role, name, short, width};
use crate::report::sample::{Program, Tree, length};
use hopump_check::certificate::proof::Progression;
use hopump_check::kernel::terms::Symbol;
use hopump_check::rules::pump::markers::Pumped;
use num_bigint::BigUint;

/// How many trees are measured, and the most binary digits of their sizes.
const MEASURED: u128 = 8;
const BITS: u64 = 140;

/// The most nodes and the greatest width of a tree that is written in the table.
pub const WRITTEN_NODES: u64 = 100_000;
const WRITTEN_WIDTH: usize = 1_300;

/// A small tree as a term. A longer word may fit with powers for its runs of letters.
pub fn written(tree: &Tree) -> Option<String> {
    let term = tree.term_with(|text, label| text.push_str(&name(Role::Terminal, label)));
    let nodes: Vec<(&str, usize)> = tree.nodes().collect();
    let run = |run: &[(&str, usize)]| match run.len() {
        1 => name(Role::Terminal, run[0].0),
        length => format!("{}^{{{length}}}", name(Role::Terminal, run[0].0)),
    };
    let formula = match nodes.last() {
        None => "ε".into(),
        _ if nodes.len() > 5 && nodes.iter().all(|node| node.1 <= 1) => nodes
            .chunk_by(|a, b| a == b)
            .map(run)
            .collect::<Vec<_>>()
            .join(" "),
        Some((_, 0)) => term,
        Some(_) => nodes.chunks(1).map(run).collect::<Vec<_>>().join(" "),
    };
    (width(&formula) <= WRITTEN_WIDTH).then(|| format!("${formula}$"))
}

impl Writer<'_> {
    pub fn first_trees(&mut self, pumped: &Pumped, chain: Option<Progression>) {
        let (grammar, terms) = (self.context.grammar, &self.context.terms);
        let evaluate = |rounds| Program::evaluate(terms, pumped.triple, rounds, ENTRIES).ok();
        let counts = |symbol| matches!(terms.symbol(symbol), Symbol::Terminal(a) if grammar.terminals[a.at()].counted);
        let measure = |rounds| {
            let program = evaluate(rounds)?;
            let (size, weight) = (
                program.weigh(|_| true, BITS).ok()??,
                program.weigh(counts, BITS).ok()??,
            );
            let bound = BigUint::from(pumped.c2) * rounds + pumped.c1 + pumped.c3;
            let tree = program
                .tree(grammar, terms, WRITTEN_NODES)
                .ok()
                .and_then(|it| written(&it.shown(grammar)));
            let mut row = vec![
                format!("${rounds}$"),
                format!("${}$", short(&length(grammar, size))),
            ];
            row.extend((!self.all_count()).then(|| format!("${}$", short(&weight))));
            row.extend([
                format!("${}$", short(&bound)),
                tree.unwrap_or("(too long to write)".into()),
            ]);
            Some((row, (weight, bound)))
        };
        let (rows, weights): (Vec<_>, Vec<_>) = (0..MEASURED).map_while(measure).unzip();

        let pictures = if self.pictures {
            self.pictures(pumped.triple, chain)
        } else {
            Vec::new()
        };

        self.blocks.push(Block::Section(if self.of_words() {
            "The first words"
        } else {
            "The first trees"
        }));
        self.blocks.push(Block::Figures(Growth {
            nodes: self.nodes(),
            member: self.member(),
            weights,
            pictures,
            is_chain: chain.is_some(),
        }));
        if rows.is_empty() {
            return self.say(format!(
                "Even the first {} is too large to compute for this report.",
                self.member()
            ));
        }
        self.say(format!(
            "These are the {member}s $‹w{member}›(C[D^{{i}}[t]])$, with the theorem's lower bound on their {}. They \
             illustrate the theorem, and the proof does not rest on them.{}",
            self.nodes(),
            if rows.len() < MEASURED as usize { " Later ones are too large for this report." } else { "" },
            member = self.member()
        ));
        let (size, member) = if self.of_words() {
            ("Length", "Word")
        } else {
            ("Nodes", "Tree")
        };
        let mut head = vec!["$i$", size, "Counted", "Bound", member];
        head.retain(|&column| column != "Counted" || !self.all_count());
        self.blocks.push(Block::Table { head, rows });
    }
}
