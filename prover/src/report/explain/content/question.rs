//! The sections on a grammar's question, and its automaton.

use super::claim::{Translated, as_asked, has_top_state, purpose, translated};
use super::names::END_OF_WORD;
use super::writer::Writer;
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{Role, name};
use crate::report::explain::phrases::{counted, listing};
use hopump_kernel::grammar::question::{Question, Transition};
use hopump_kernel::index::TerminalId;
use std::collections::BTreeMap;

/// The most transitions that are listed, and the most moves of one. Nobody reads more.
const TRANSITIONS: usize = 400;
const MOVES: usize = 40;

const WHOLE: &str = "For the whole question, run `hopump convert CERT -o grammar.hog`, with the \
                     certificate's file for `CERT`.";

const QUESTION: &str = "The question";
const AUTOMATON: &str = "The automaton";

impl Writer<'_> {
    pub fn question(&mut self) {
        let grammar = self.context.grammar;
        let Some(question) = &grammar.question else {
            return;
        };
        self.blocks.push(Block::Section(QUESTION));
        if self.theorem.translation().is_some()
            && let Some(asked) = as_asked(question, grammar)
        {
            self.say(asked);
            return;
        }
        self.say(purpose(question, grammar));
        self.say(self.legend(question));
        let transitions = self.transitions(question);
        self.blocks.push(Block::Equations(transitions));
    }

    /// What a pattern or a word has become in the translation of a word grammar.
    fn translated(&self) -> Option<Translated> {
        self.theorem.translation()?;
        translated(self.context.grammar.question.as_ref()?.kind)
    }

    /// The heading under which the automaton stands.
    pub fn automaton_heading(&self) -> &'static str {
        match self.translated() {
            Some(_) => AUTOMATON,
            None => QUESTION,
        }
    }

    pub fn translated_question(&mut self) {
        let question = self.context.grammar.question.as_ref();
        let Some((question, translated)) = question.zip(self.translated()) else {
            return;
        };
        self.blocks.push(Block::Subsection(AUTOMATON.into()));
        match translated {
            Translated::Positions => self.say(format!(
                "The word becomes an automaton that accepts no other. It starts in ${}$, and the \
                 number of a state says how many {}s it has read. The word may end only in ${}$.",
                self.names.state(0),
                self.unit(),
                self.names.state(question.states.len() as u32 - 1),
            )),
            Translated::Listed(purpose) => self.pattern_automaton(question, purpose),
        }
    }

    /// A pattern treats most letters alike, so a row has all that lead from one state to another.
    fn pattern_automaton(&mut self, question: &Question, purpose: &str) {
        let mut last_states = Vec::new();
        let mut edges: BTreeMap<(u32, u32), Vec<TerminalId>> = BTreeMap::new();
        for transition in &question.transitions {
            let from = transition.state;
            match transition.moves.first() {
                Some(&(_, to)) => edges
                    .entry((from, to))
                    .or_default()
                    .push(transition.terminal),
                None => last_states.push(self.names.state(from)),
            }
        }

        let mut text = format!(
            "{purpose} It has {}, and starts in ${}$. A word may end in these states: {}.",
            counted(question.states.len(), "state"),
            self.names.state(0),
            listing(last_states)
        );
        if edges.len() > TRANSITIONS {
            let all = edges.len();
            text += &format!(" These are the first {TRANSITIONS} of its {all} edges. {WHOLE}");
        }
        self.say(text);

        let mut rows = Vec::new();
        for ((from, to), letters) in edges.into_iter().take(TRANSITIONS) {
            rows.push(vec![
                format!("${}$", self.names.state(from)),
                format!("${}$", self.names.state(to)),
                listing(letters.into_iter().map(|it| self.names.terminal(it))),
            ]);
        }
        if !rows.is_empty() {
            let head = vec!["From", "To", "On reading"];
            self.blocks.push(Block::Table { head, rows });
        }
    }

    /// The paragraph that says how to read the transitions.
    fn legend(&self, question: &Question) -> String {
        let mut text = format!(
            "It has {}, and starts in ${}$. ",
            counted(question.states.len(), "state"),
            self.names.state(0),
        );
        if self.of_words() {
            text += &format!(
                "With $q a → q'$ it may read $a$ in the state $q$, and go on in $q'$. With \
                 $q {END_OF_WORD} → ‹wtrue›$ a word may end in $q$. "
            );
        } else {
            text += "It accepts a node $a$ from a state $q$ if some transition for $q$ and $a$ is \
                     met. A move $(i, q')$ asks that child $i$ is accepted from $q'$. ";
        }
        if has_top_state(question) {
            text += "Moves to `top` are always met, and are left out. ";
        }
        match question.transitions.len() {
            0 => text + "It has no transition for the grammar's terminals.",
            1..=TRANSITIONS => text + "These are its transitions for the grammar's terminals.",
            all => format!(
                "{text}These are the first {TRANSITIONS} of its {all} transitions for the \
                 grammar's terminals. {WHOLE}"
            ),
        }
    }

    /// A line for each transition. Those for one state and terminal share their left side.
    fn transitions(&self, question: &Question) -> Vec<Equation> {
        let shown = &question.transitions[..question.transitions.len().min(TRANSITIONS)];
        let mut lines = Vec::new();
        for alike in shown.chunk_by(|a, b| a.state == b.state && a.terminal == b.terminal) {
            let first = &alike[0];
            let from = self.names.state(first.state);
            let terminal = self.names.terminal(first.terminal);
            let left = format!("{from} {terminal}");
            let rights = alike.iter().map(|transition| self.moves(transition));
            lines.extend(Equation::alternatives(left, "∨", rights));
        }
        lines
    }

    fn moves(&self, transition: &Transition) -> String {
        match transition.moves[..] {
            [] => return name(Role::Word, "true"),
            [(_, next)] if self.of_words() => return self.names.state(next),
            _ => {}
        }
        let mut shown = Vec::new();
        for &(child, next) in transition.moves.iter().take(MOVES) {
            shown.push(format!("({}, {})", child + 1, self.names.state(next)));
        }
        if transition.moves.len() > MOVES {
            shown.push("⋯".into());
        }
        shown.join(" ∧ ")
    }
}
