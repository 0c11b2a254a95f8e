//! The section on a grammar's question, and its automaton.

use super::claim::{has_top_state, purpose};
use super::types::state;
use super::writer::Writer;
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{Role, name};
use crate::report::explain::phrases::counted;
use hopump_check::Grammar;
use hopump_kernel::grammar::question::{Question, Transition};

/// The most transitions that are listed, and the most moves of one. Nobody reads more.
const TRANSITIONS: usize = 400;
const MOVES: usize = 40;

pub const QUESTION: &str = "The question";

impl Writer<'_> {
    pub fn question(&mut self) {
        let grammar = self.context.grammar;
        let Some(question) = &grammar.question else {
            return;
        };
        self.blocks.push(Block::Section(QUESTION));
        self.say(purpose(question, grammar));
        self.say(legend(question));
        self.blocks
            .push(Block::Equations(transitions(question, grammar)));
    }
}

/// The paragraph that says how to read the transitions.
fn legend(question: &Question) -> String {
    let mut text = format!(
        "It has {}, and starts in ${}$. It accepts a node $a$ from a state $q$ if some transition \
         for $q$ and $a$ is met. A move $(i, q')$ asks that child $i$ is accepted from $q'$. ",
        counted(question.states.len(), "state"),
        state(question, 0),
    );
    if has_top_state(question) {
        text += "Moves to `top` are always met, and are left out. ";
    }
    match question.transitions.len() {
        0 => text + "It has no transition for the grammar's terminals.",
        1..=TRANSITIONS => text + "These are its transitions for the grammar's terminals.",
        all => format!(
            "{text}These are the first {TRANSITIONS} of its {all} transitions for the grammar's \
             terminals. For the whole question, run `hopump convert CERT -o grammar.hog`, with the \
             certificate's file for `CERT`."
        ),
    }
}

/// A line for each transition. Those for one state and terminal share their left side.
fn transitions(question: &Question, grammar: &Grammar) -> Vec<Equation> {
    let shown = &question.transitions[..question.transitions.len().min(TRANSITIONS)];
    let mut lines = Vec::new();
    for alike in shown.chunk_by(|a, b| a.state == b.state && a.terminal == b.terminal) {
        let first = &alike[0];
        let from = state(question, first.state);
        let terminal = name(Role::Terminal, &grammar.terminals[first.terminal.at()].name);
        let rights = alike.iter().map(|transition| moves(question, transition));
        lines.extend(Equation::alternatives(
            format!("{from} {terminal}"),
            "∨",
            rights,
        ));
    }
    lines
}

fn moves(question: &Question, transition: &Transition) -> String {
    if transition.moves.is_empty() {
        return name(Role::Word, "true");
    }
    let mut shown = Vec::new();
    for &(child, next) in transition.moves.iter().take(MOVES) {
        shown.push(format!("({}, {})", child + 1, state(question, next)));
    }
    if transition.moves.len() > MOVES {
        shown.push("⋯".into());
    }
    shown.join(" ∧ ")
}
