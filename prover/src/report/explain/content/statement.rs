//! The theorem, and the grammar that it is about.

use super::chain::CHAIN;
use super::names::{END_OF_WORD, terminal};
use super::pump::{LINEARITY, TRIPLE};
use super::quoting::{quoting, with_its_spaces, without_end_mark};
use super::writer::{RULE_ROOM, Writer};
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{Role, code, link, name, place};
use crate::report::explain::phrases::{affine, counted, listing};
use hopump_check::wording::pump::PumpNames;
use hopump_kernel::calculus::terms::Term;
use hopump_kernel::index::NonterminalId;
use hopump_kernel::rules::chain::Chained;
use hopump_kernel::rules::pump::markers::Pumped;
use hopump_reader::translation::Translation;
use hopump_reader::words::{letters, unescaped};

/// The most characters of a pattern, an automaton or a tree in the theorem. Their own sections have
/// more.
const QUOTED: usize = 400;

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
        let grammar = self.context.grammar;
        let mut paragraphs = Vec::new();
        for sentence in sentences {
            // A tree comes last, after a colon.
            if let Some((lead, rest)) = sentence.split_once(": ")
                && Some(rest) == tree
            {
                let tree = code(&with_its_spaces(rest, grammar), QUOTED);
                paragraphs.push(format!("{lead}: {tree}"));
            } else {
                let sentence = without_end_mark(sentence, self.theorem);
                paragraphs.push(quoting(&sentence, grammar, QUOTED));
            }
        }
        paragraphs
    }

    /// The checker's sentences, with those on the pump set anew with formulas and links.
    pub fn pump_theorem(&self, pump: &Pumped, chain: Option<&Chained>) -> Vec<String> {
        let PumpNames { c, d, t } = &self.names.pump;
        let mut paragraphs = self.quoted_sentences(&self.theorem.sentences_before_pump());
        paragraphs.push(format!(
            "There are {} contexts {} such that, for all $i ≥ 0$, $‹w{}›({})$ is in the \
             {} and has at least ${}$ {}.",
            self.derived(LINEARITY, "linear"),
            link(&place(TRIPLE), &format!("${c}$, ${d}$ and a term ${t}$")),
            self.member(),
            self.pumped("i"),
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
            "The {member}s $π_{{i}} = ‹w{member}›({})$ form a {} \
             $π_{{0}} ≺ π_{{1}} ≺ π_{{2}} ≺ ⋯$ of strict homeomorphic embeddings, and \
             $‹wsize›(π_{{i}}) ≤ {size}$.",
            self.pumped(affine(chain.at.k, chain.at.j)),
            link(&place(CHAIN), "chain")
        )
    }

    fn facts(&self) -> Block {
        let theorem = self.theorem;
        let grammar = theorem.grammar();
        let row = |key: &str, value: String| vec![key.into(), value];
        let mut rows = vec![row("Grammar", format!("sha256 `{}`", theorem.digest()))];
        if let Some(translation) = theorem.translation() {
            let notation = format!("{}, over {}s", translation.title(), self.unit());
            rows.push(row("Read as", notation));
            rows.push(row("Start", format!("${}$", self.names.start_rule)));
        }
        rows.push(row("Order", theorem.order().to_string()));

        // Classes of characters are the translation's business.
        if !self.of_words() {
            let terminals = grammar.terminals.iter();
            let ranked = terminals.map(|a| format!("{}/{}", terminal(grammar, &a.name), a.arity));
            rows.push(row("Terminals", listing(ranked)));
        } else if !grammar.is_of_characters() {
            let letters = letters(grammar).into_iter();
            let letters = letters.map(|letter| name(Role::Terminal, &letter));
            rows.push(row("Letters", listing(letters)));
        }
        let counted = |shown: &&str| terminal(grammar, &unescaped(shown));
        let counts = theorem.counted(|names| listing(names.iter().map(counted)));
        rows.push(row("Counted", counts));
        let head = Vec::new();
        Block::Table { head, rows }
    }

    pub fn rules(&self) -> Vec<Equation> {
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
        match self.theorem.translation() {
            Some(translation) => self.written_rules(translation),
            None => self.higher_order_rules(),
        }
    }

    fn written_rules(&mut self, translation: &Translation) {
        // A grammar of letters may keep rules that its start does not reach.
        self.say(if self.context.grammar.is_of_characters() {
            "These are the rules that the start reaches, as they are written."
        } else {
            "These are the rules, as they are written."
        });
        let lines = translation.rules.iter().flat_map(|rule| rule.lines());
        let lines = lines.map(String::from).collect();
        self.blocks.push(Block::Source(lines));
    }

    fn higher_order_rules(&mut self) {
        self.say(format!(
            "The start symbol is ${}$, and $+$ is choice. Rules are shown as the checker reads \
             them, with every parameter written out.",
            self.nonterminal(self.context.grammar.start)
        ));
        if self.of_words() {
            self.say(format!(
                "A letter is a function of the rest of the word, and ${END_OF_WORD}$ is the end of \
                 the word. If these rules are the translation of a word grammar, the certificate \
                 does not keep that grammar.",
            ));
        }
        self.blocks.push(Block::Equations(self.rules()));
    }
}
