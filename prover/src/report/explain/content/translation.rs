//! The section that leads from the user's word grammar to the grammar that the proof is about.

use super::names::END_OF_WORD;
use super::writer::Writer;
use crate::report::explain::document::Block;
use crate::report::explain::markup::{Role, code, name};
use hopump_kernel::calculus::terms::{Symbol, Term};
use hopump_kernel::index::{NonterminalId, TermId};
use hopump_reader::translation::{Counterpart, Family, Translation};

const TRANSLATION: &str = "The translation";

/// The most characters that say what a helper stands for.
const DESCRIPTION: usize = 400;

impl Writer<'_> {
    pub fn translation(&mut self, translation: &Translation) {
        self.blocks.push(Block::Section(TRANSLATION));
        let start = self.nonterminal(self.context.grammar.start);
        self.say(format!(
            "The proof is about these higher-order rules, to which the checker itself has \
             translated the grammar. Each nonterminal and each {} is a function that puts its \
             words before the rest of the word, which is its last argument. The start symbol is \
             ${start}$, the sign ${END_OF_WORD}$ is the end of the word, and $+$ is choice.",
            self.unit()
        ));
        if self.has_classes() {
            self.say(
                "Characters that neither the rules nor the question tell apart form one class, in \
                 brackets. The proof treats a class as one letter, which stands for any of them.",
            );
        }
        if translation.family == Family::Indexed {
            self.say(format!(
                "A nonterminal with an index in brackets has those rules that pop the index. A \
                 stack is passed as functions: a variable that is named ${}$ and then a \
                 nonterminal gives the words that this nonterminal makes by popping the stack.",
                name(Role::Variable, "pop")
            ));
        }
        self.blocks.push(Block::Equations(self.rules()));

        let rows = self.helpers(translation);
        if !rows.is_empty() {
            let head = vec!["Helper", "Its words"];
            self.blocks.push(Block::Table { head, rows });
        }
    }

    /// A row for each nonterminal that stands for a part of a rule.
    fn helpers(&self, translation: &Translation) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for (position, rule) in self.context.grammar.rules.iter().enumerate() {
            let words = match translation.nonterminals.get(&rule.name) {
                Some(Counterpart::Helper(words)) => code(words, DESCRIPTION),
                Some(Counterpart::Stuck) => "None. It stands for a pop that no rule allows.".into(),
                Some(Counterpart::Rule(_) | Counterpart::Popping(_) | Counterpart::Start) => {
                    continue;
                }
                None => continue,
            };
            let helper = self.nonterminal(NonterminalId::new(position));
            rows.push(vec![format!("${helper}$"), words]);
        }
        rows
    }

    /// In the translation of a context-free grammar, a side such as `a (S (b k))` as the symbols
    /// that it came from, `a S b`.
    pub fn production(&self, mut side: TermId) -> Option<String> {
        if self.theorem.translation()?.family != Family::ContextFree {
            return None;
        }
        let terms = &self.context.terms;
        let mut symbols = Vec::new();
        loop {
            match terms.get(side) {
                Term::Var(..) => break,
                Term::Const(symbol, children) => {
                    let Some(&rest) = children.first() else {
                        break;
                    };
                    let Symbol::Terminal(letter) = terms.symbol(*symbol) else {
                        return None;
                    };
                    symbols.push(self.names.terminal(letter));
                    side = rest;
                }
                &Term::App(function, rest) => {
                    let &Term::Nonterminal(nonterminal, _) = terms.get(function) else {
                        return None;
                    };
                    symbols.push(self.nonterminal(nonterminal));
                    side = rest;
                }
                Term::Nonterminal(..) | Term::Choice(_) | Term::Abs(..) => return None,
                Term::Hole(_) | Term::Parameter(..) => return None,
            }
        }
        if symbols.is_empty() {
            symbols.push(END_OF_WORD.into());
        }
        Some(symbols.join(" "))
    }
}
