//! The theorem, and the grammar that it is about.

use super::chain::CHAIN;
use super::pump::{LINEARITY, TRIPLE};
use super::writer::{RULE_ROOM, Writer};
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{Role, code, link, name, place, quoted};
use crate::report::explain::phrases::{affine, counted, listing, power};
use hopump_kernel::calculus::terms::Term;
use hopump_kernel::grammar::names::END_MARK;
use hopump_kernel::grammar::names::unquoted;
use hopump_kernel::index::NonterminalId;
use hopump_kernel::rules::chain::Chained;
use hopump_kernel::rules::pump::markers::Pumped;
use hopump_reader::words::{self, letters};

/// The most characters of a pattern, an automaton or a tree in the theorem. Their own sections have
/// more.
const QUOTED: usize = 400;

/// How the checker's sentences on a pump begin.
const PUMP_SENTENCE: &str = "There are linear";

/// One of the checker's sentences as prose. The user's text is between backquotes, and a tree comes
/// last, after a colon.
fn quoting(sentence: &str, tree: Option<&str>) -> String {
    if let Some((lead, rest)) = sentence.split_once(": ")
        && Some(rest) == tree
    {
        return format!("{lead}: {}", code(rest, QUOTED));
    }

    let mut is_unquoted = unquoted();
    let mut prose = String::new();
    for (position, piece) in sentence.split(|c| is_unquoted(c) && c == '`').enumerate() {
        let is_users = position % 2 == 1;
        if is_users {
            prose += &quoted(piece, QUOTED);
        } else {
            prose += piece;
        }
    }
    prose
}

impl Writer<'_> {
    pub fn statement(&mut self) {
        let steps = counted(self.theorem.certificate().steps(), "step");
        self.say(format!(
            "The checker `hopump-check` {} has accepted a proof of this theorem, in {}.",
            env!("CARGO_PKG_VERSION"),
            link("derivations", &steps)
        ));
        self.blocks.push(Block::Theorem(self.theorem_paragraphs()));
    }

    /// Sentences of the checker's, as paragraphs.
    pub fn quoted_sentences(&self, sentences: &[String]) -> Vec<String> {
        let witness = self.theorem.shown_witness();
        let rejected = self.theorem.shown_counterexample();
        let tree = match witness.as_deref() {
            Some("") => Some("ε"),
            Some(witness) => Some(witness),
            None => rejected.as_deref(),
        };
        let paragraphs = sentences.iter().map(|sentence| quoting(sentence, tree));
        paragraphs.collect()
    }

    /// The checker's sentences, with those on the pump set anew with formulas and links.
    pub fn pump_theorem(&self, pump: &Pumped, chain: Option<&Chained>) -> Vec<String> {
        let sentences = self.theorem.sentences().into_iter();
        let opening: Vec<String> = sentences
            .take_while(|sentence| !sentence.starts_with(PUMP_SENTENCE))
            .collect();
        let mut paragraphs = self.quoted_sentences(&opening);
        paragraphs.push(format!(
            "There are {} contexts {} such that, for all $i ≥ 0$, $‹w{}›(C[D^{{i}}[t]])$ is in the \
             {} and has at least ${}$ {}.",
            self.derived(LINEARITY, "linear"),
            link(&place(TRIPLE), "$C$, $D$ and a term $t$"),
            self.member(),
            self.language(),
            affine(pump.c2, pump.c1 + pump.c3),
            self.nodes()
        ));
        if let Some(chain) = chain {
            paragraphs.push(self.chain_theorem(chain));
        }
        paragraphs
    }

    fn chain_theorem(&self, chain: &Chained) -> String {
        let member = self.member();
        let mut size = affine(&chain.c, &chain.d);
        if chain.height > 0 {
            size = format!("‹wexp›_{{{}}}({size})", chain.height);
        }
        format!(
            "The {member}s $π_{{i}} = ‹w{member}›(C[{}])$ form a {} \
             $π_{{0}} ≺ π_{{1}} ≺ π_{{2}} ≺ ⋯$ of strict homeomorphic embeddings, and \
             $‹wsize›(π_{{i}}) ≤ {size}$.",
            power("D", affine(chain.at.k, chain.at.j), "t"),
            link(&place(CHAIN), "chain")
        )
    }

    fn facts(&self) -> Block {
        let theorem = self.theorem;
        let grammar = theorem.grammar();
        let terminal = |text: &str| name(Role::Terminal, text);
        let row = |key: &str, value: String| vec![key.into(), value];
        let alphabet = if self.of_words() {
            let letters = letters(grammar);
            row("Letters", listing(letters.iter().map(|a| terminal(a))))
        } else {
            let terminals = grammar.terminals.iter();
            let ranked =
                terminals.map(|a| format!("{}/{}", terminal(&words::terminal(&a.name)), a.arity));
            row("Terminals", listing(ranked))
        };
        let counts = theorem.counted(|names| listing(names.iter().map(|a| terminal(a))));
        Block::Table {
            head: Vec::new(),
            rows: vec![
                row("Grammar", format!("sha256 `{}`", theorem.digest())),
                row("Order", theorem.order().to_string()),
                alphabet,
                row("Counted", counts),
            ],
        }
    }

    fn rules(&self) -> Vec<Equation> {
        let mut printer = self.printer(RULE_ROOM);
        let mut rules = Vec::new();
        for (position, &body) in self.context.statement.bodies.iter().enumerate() {
            let rule = printer.rule(NonterminalId::new(position), body);
            let sides = match self.context.terms.get(rule.right) {
                Term::Choice(sides) => sides.to_vec(),
                _ => vec![rule.right],
            };
            let rights = sides.into_iter().map(|side| printer.show(side, rule.scope));
            rules.extend(Equation::alternatives(rule.left, "+", rights));
        }
        rules.extend(printer.definitions());
        rules
    }

    pub fn grammar(&mut self) {
        self.blocks.push(Block::Section("The grammar"));
        self.blocks.push(self.facts());
        self.say(format!(
            "The start symbol is ${}$, and $+$ is choice. Rules are shown as the checker reads \
             them, with every parameter written out.",
            self.nonterminal(self.context.grammar.start)
        ));
        if self.of_words() {
            self.say(format!(
                "A letter is a function of the rest of the word, and ${}$ ends each word. If these \
                 rules are the translation of a word grammar, the checker does not vouch for the \
                 translation.",
                name(Role::Terminal, END_MARK)
            ));
        }
        self.blocks.push(Block::Equations(self.rules()));
    }
}
