//! The theorem, and the grammar that it is about.

use super::writer::{RULE_ROOM, Writer};
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{Role, counted, listing, name};
use hopump_check::Claim;
use hopump_check::index::NonterminalId;
use hopump_check::kernel::terms::Term;
use hopump_check::rules::pump::markers::Pumped;
use hopump_check::theorem::Evidence;

impl Writer<'_> {
    pub fn statement(&mut self) {
        let (theorem, nodes) = (self.theorem, self.nodes());
        let mut paragraphs = vec![theorem.sentences().remove(0)];
        if let Claim::AtMost(bound) = theorem.claim() {
            paragraphs.push(format!("In every tree the number of {nodes} is at most ${bound}$."));
        }
        if let Evidence::Infinite { pump: Pumped { c1, c2, c3, .. }, chain } = theorem.evidence() {
            paragraphs.push(format!(
                "There are linear contexts $C$, $D$ and a term $t$ such that, for all $i ≥ 0$, \
                 $‹wtree›(C[D^{{i}}[t]])$ is in the language and has at least ${c1} + {c2}·i + {c3}$ {nodes}."
            ));
            paragraphs.extend(chain.iter().map(|chain| {
                format!(
                    "With $j = {}$ and $k = {}$, the trees $π_{{i}} = ‹wtree›(C[D^{{j+ik}}[t]])$ form a chain \
                     $π_{{0}} ≺ π_{{1}} ≺ π_{{2}} ≺ ⋯$ of strict homeomorphic embeddings, and \
                     $‹wsize›(π_{{i}}) ≤ ‹wexp›_{{h}}(c·i + d)$ with $h = {}$, $c = {}$ and $d = {}$.",
                    chain.at.j, chain.at.k, chain.height, chain.c, chain.d
                )
            }));
        }
        self.blocks.push(Block::Theorem(paragraphs));

        let terminals = || theorem.grammar().terminals.iter().map(|a| (name(Role::Terminal, &a.name), a));
        let counts = match self.all_count() {
            true => "all terminals".into(),
            false => listing(terminals().filter(|(_, a)| a.counted).map(|(name, _)| name)),
        };
        let steps = counted(theorem.certificate().proof.steps(), "step");
        let facts = [
            ("Grammar", format!("sha256 `{}`", theorem.digest())),
            ("Order", theorem.order().to_string()),
            ("Terminals", listing(terminals().map(|(name, a)| format!("{name}/{}", a.arity)))),
            ("Counted", counts),
            ("Proof", format!("{steps}, accepted by `hopump-check` {}", env!("CARGO_PKG_VERSION"))),
        ];
        let rows = facts.into_iter().map(|(key, value)| vec![key.into(), value]).collect();
        self.blocks.push(Block::Table { head: Vec::new(), rows });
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
        self.say(format!(
            "The start symbol is ${}$, and $+$ is choice. Rules are shown as the checker reads them, with every \
             parameter written out.",
            self.nonterminal(self.context.grammar.start)
        ));
        self.blocks.push(Block::Equations(rules));
    }
}
