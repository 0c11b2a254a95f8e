//! The order of a report, the parts that every report has, and the section on a bound.

use super::document::{Block, Document, Equation};
use super::markup::{Role, counted, listing, name};
use super::printer::Printer;
use super::steps::Typing;
use super::types::Types;
use hopump_check::derivation::Context;
use hopump_check::index::{NonterminalId, StepId};
use hopump_check::proof::{Bound, Entry, Proof};
use hopump_check::ptr::Pumped;
use hopump_check::rejection::Result;
use hopump_check::terms::Term;
use hopump_check::theorem::Evidence;
use hopump_check::{Claim, Theorem};

/// The width beyond which a part of a rule, or of a type in the table of bounds, gets a name.
pub const RULE_ROOM: usize = 4_000;
const ENTRY_ROOM: usize = 600;

pub struct Writer<'a> {
    pub theorem: &'a Theorem,
    pub context: Context<'a>,
    pub blocks: Vec<Block>,
    /// How many more steps of derivations may be shown.
    pub steps: usize,
}

/// The report, with at most about this many steps of derivations.
pub fn document(theorem: &Theorem, steps: usize) -> Document {
    let mut terms = theorem.terms().clone();
    terms.budget = u64::MAX;
    let context = Context { grammar: theorem.grammar(), statement: theorem.statement().clone(), terms };
    let steps = if theorem.certificate().proof.steps() <= steps { usize::MAX } else { steps };
    let mut writer = Writer { theorem, context, blocks: Vec::new(), steps };
    writer.write().expect("a report repeats only what the checker has accepted, and has no budget");
    let title = match theorem.claim() {
        Claim::Chain => "A certified chain of trees",
        Claim::Infinite => "A certified pump",
        Claim::Empty => "A certified empty language",
        _ => "A certified bound",
    };
    Document { title, blocks: writer.blocks }
}

impl Writer<'_> {
    fn write(&mut self) -> Result<()> {
        self.statement();
        match (&self.theorem.certificate().proof, self.theorem.evidence()) {
            (Proof::Infinite { pump, chain }, Evidence::Infinite { pump: pumped, chain: chained }) => {
                let chain = chain.as_ref().zip(chained.as_ref());
                self.first_trees(pumped, chained.as_ref().map(|chained| chained.at));
                self.grammar();
                self.the_loop(pump, pumped);
                self.triple(pump, pumped);
                chain.map(|(chain, chained)| self.chain(chain, chained)).transpose()?;
                if self.open_derivations() {
                    self.pump_derivations(pump, pumped)?;
                    chain
                        .map(|(chain, chained)| self.chain_derivations(chain, chained, pumped.triple))
                        .transpose()?;
                }
            }
            (Proof::Finite(bound), _) => {
                self.grammar();
                self.bound(bound);
                if self.open_derivations() {
                    self.bound_derivation(bound)?;
                }
            }
            _ => unreachable!("the evidence is of the proof's kind"),
        }
        Ok(())
    }

    pub fn say(&mut self, prose: impl Into<String>) {
        self.blocks.push(Block::Paragraph(prose.into()));
    }

    pub fn printer(&self, room: usize) -> Printer<'_> {
        Printer::new(self.context.grammar, &self.context.terms, room)
    }

    pub fn all_count(&self) -> bool {
        self.context.grammar.terminals.iter().all(|terminal| terminal.counted)
    }

    /// What the weight of a tree counts.
    pub fn nodes(&self) -> &'static str {
        if self.all_count() { "nodes" } else { "counted nodes" }
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> String {
        name(Role::Nonterminal, &self.context.grammar.rules[nonterminal.at()].name)
    }

    fn statement(&mut self) {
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

    fn grammar(&mut self) {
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

    /// Starts the section, and says whether the derivations are to follow.
    fn open_derivations(&mut self) -> bool {
        self.blocks.push(Block::Section("Derivations"));
        if self.steps == 0 {
            self.say("The formats `latex` and `html` show the derivations step by step.");
        } else if self.theorem.claim() == Claim::Infinite || self.theorem.claim() == Claim::Chain {
            self.say(
                "The type systems are those of “Pumping Lemma for Higher-order Languages” by Kazuyuki Asada and \
                 Naoki Kobayashi. Each derivation has its own abbreviations: $τ$ for types, $Γ$ for environments \
                 and $ξ$ for terms. A $ξ$ stands for its text, whose variables are bound where it is used.",
            );
        }
        self.steps > 0
    }

    fn bound(&mut self, bound: &Bound) {
        let mut types = Types::new(&bound.derivation.types, ENTRY_ROOM);
        let mut typed = |nonterminal, step: StepId| {
            format!(
                "${} : {}$",
                self.nonterminal(nonterminal),
                types.show(bound.derivation.steps[step.at()].ty)
            )
        };
        let start = typed(self.context.grammar.start, bound.root);
        let row = |(position, entry): (usize, &Entry)| {
            vec![position.to_string(), entry.group.to_string(), typed(entry.nonterminal, entry.body)]
        };
        let rows = bound.entries.iter().enumerate().map(row).collect();
        self.blocks.push(Block::Section("The table of bounds"));
        self.say(format!(
            "A ground type bounds the {} in every tree of a term: $‹wnone›$ says that there is no finite tree, a \
             number is a bound, and $‹wfin›$ says that some bound exists. Each $β$ is a number that is fixed but \
             not stated. A function of type $θ_{{1}} ∧ θ_{{2}} → θ$ takes an argument with both types to a \
             result of type $θ$, and $⊤$ asks nothing of the argument.",
            self.nodes()
        ));
        self.say(format!(
            "Each entry is derived from its nonterminal's rules, and may cite entries of its own or an earlier \
             group. No entry in a cycle ends in $‹wfin›$, so induction proves each group in turn. \
             The theorem is {start}."
        ));
        self.blocks.push(Block::Table { head: vec!["Entry", "Group", "Bound"], rows });
        self.blocks.push(Block::Equations(types.definitions.equations().collect()));
    }

    fn bound_derivation(&mut self, bound: &Bound) -> Result<()> {
        let statement = &self.context.statement;
        let mut roots = vec![("The start symbol".into(), bound.root, statement.start)];
        roots.extend(bound.entries.iter().enumerate().map(|(position, entry)| {
            let label = format!("Entry {position}, for ${}$", self.nonterminal(entry.nonterminal));
            (label, entry.body, statement.bodies[entry.nonterminal.at()])
        }));
        let note = "In $Γ ⊢ s : θ$, the environment lists the bindings that are used. Cite names an entry of the \
                    table. A $τ$ abbreviates a type, a $Γ$ an environment, and a $ξ$ the text of a term.";
        let (derivation, entries) = (&bound.derivation, &bound.entries);
        let typing = Typing { system: "Bound", derivation, roots, judgments: &[], entries };
        self.typing("Bound types".into(), note.into(), typing)
    }
}
