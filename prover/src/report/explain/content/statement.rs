//! The theorem, and the grammar that it is about.

use super::chain::CHAIN;
use super::pump::{LINEARITY, TRIPLE};
use super::writer::{RULE_ROOM, Writer};
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{
    Role, affine, code, counted, link, listing, name, place, power, quoted,
};
use hopump_check::grammar::names::{END_MARK, unquoted};
use hopump_check::index::NonterminalId;
use hopump_check::kernel::terms::Term;
use hopump_check::rules::pump::markers::Pumped;
use hopump_check::theorem::Evidence;

/// The most characters of a pattern, an automaton or a tree in the theorem. Their own sections have more.
const QUOTED: usize = 400;

/// One of the checker's sentences as prose. The user's text is between backquotes, and a tree comes last.
fn quoting(sentence: &str, tree: Option<&str>) -> String {
    if let Some((lead, tree)) = sentence
        .split_once(": ")
        .filter(|parts| Some(parts.1) == tree)
    {
        return format!("{lead}: {}", code(tree, QUOTED));
    }
    let mut outside = unquoted();
    let piece = |(position, piece): (usize, &str)| {
        if position % 2 == 1 {
            quoted(piece, QUOTED)
        } else {
            piece.into()
        }
    };
    sentence
        .split(|c| outside(c) && c == '`')
        .enumerate()
        .map(piece)
        .collect()
}

impl Writer<'_> {
    pub fn statement(&mut self) {
        let (theorem, nodes, member) = (self.theorem, self.nodes(), self.member());
        let witness = theorem
            .shown_witness()
            .map(|it| if it.is_empty() { "ε".into() } else { it });
        let tree = witness.as_deref().or(theorem.counterexample());
        // Those about a pump are set with formulas and links below.
        let sentences = theorem
            .sentences()
            .into_iter()
            .take_while(|it| !it.starts_with("There are linear"));
        let mut paragraphs = Vec::from_iter(sentences.map(|sentence| quoting(&sentence, tree)));
        if let Evidence::Infinite {
            pump: Pumped { c1, c2, c3, .. },
            chain,
        } = theorem.evidence()
        {
            paragraphs.push(format!(
                "There are {} contexts {} such that, for all $i ≥ 0$, $‹w{member}›(C[D^{{i}}[t]])$ is in the {} \
                 and has at least ${}$ {nodes}.",
                self.derived(LINEARITY, "linear"),
                link(&place(TRIPLE), "$C$, $D$ and a term $t$"),
                self.language(),
                affine(c2, c1 + c3)
            ));
            paragraphs.extend(chain.iter().map(|chain| {
                let size = match (chain.height, affine(&chain.c, &chain.d)) {
                    (0, size) => size,
                    (height, size) => format!("‹wexp›_{{{height}}}({size})"),
                };
                format!(
                    "The {member}s $π_{{i}} = ‹w{member}›(C[{}])$ form a {} $π_{{0}} ≺ π_{{1}} ≺ π_{{2}} ≺ ⋯$ of strict \
                     homeomorphic embeddings, and $‹wsize›(π_{{i}}) ≤ {size}$.",
                    power("D", affine(chain.at.k, chain.at.j), "t"),
                    link(&place(CHAIN), "chain")
                )
            }));
        }
        self.say(format!(
            "The checker `hopump-check` {} has accepted a proof of this theorem, in {}.",
            env!("CARGO_PKG_VERSION"),
            link(
                "derivations",
                &counted(theorem.certificate().steps(), "step")
            )
        ));
        self.blocks.push(Block::Theorem(paragraphs));
    }

    fn facts(&self) -> Block {
        let grammar = self.theorem.grammar();
        let terminals = grammar
            .terminals
            .iter()
            .map(|a| format!("{}/{}", name(Role::Terminal, &a.name), a.arity));
        let counts = self
            .theorem
            .counted(|names| listing(names.iter().map(|a| name(Role::Terminal, a))));
        let facts = [
            ("Grammar", format!("sha256 `{}`", self.theorem.digest())),
            ("Order", self.theorem.order().to_string()),
            match self.of_words() {
                true => (
                    "Letters",
                    listing(grammar.letters().iter().map(|a| name(Role::Terminal, a))),
                ),
                false => ("Terminals", listing(terminals)),
            },
            ("Counted", counts),
        ];
        let rows = facts
            .into_iter()
            .map(|(key, value)| vec![key.into(), value])
            .collect();
        Block::Table {
            head: Vec::new(),
            rows,
        }
    }

    pub fn grammar(&mut self) {
        let mut printer = self.printer(RULE_ROOM);
        let mut rules = Vec::new();
        for (position, &body) in self.context.statement.bodies.iter().enumerate() {
            let (mut left, scope, right) = printer.rule(NonterminalId::new(position), body);
            let sides = match self.context.terms.get(right) {
                Term::Choice(sides) => sides.to_vec(),
                _ => vec![right],
            };
            for (position, side) in sides.into_iter().enumerate() {
                let relation = if position == 0 { "→" } else { "+" };
                rules.push(Equation {
                    left: std::mem::take(&mut left),
                    relation,
                    right: printer.show(side, scope),
                });
            }
        }
        rules.extend(printer.definitions());
        self.blocks.push(Block::Section("The grammar"));
        self.blocks.push(self.facts());
        self.say(format!(
            "The start symbol is ${}$, and $+$ is choice. Rules are shown as the checker reads them, with every \
             parameter written out.",
            self.nonterminal(self.context.grammar.start)
        ));
        if self.of_words() {
            self.say(format!(
                "A letter is a function of the rest of the word, and ${}$ ends each word. If these rules are the \
                 translation of a word grammar, the checker does not vouch for the translation.",
                name(Role::Terminal, END_MARK)
            ));
        }
        self.blocks.push(Block::Equations(rules));
    }
}
