//! The section on a grammar's question, and its automaton.

use super::types::state;
use super::writer::Writer;
use crate::report::explain::document::{Block, Equation};
use crate::report::explain::markup::{Role, counted, name, quoted};
use hopump_check::grammar::names::word;
use hopump_check::grammar::question::{Kind, Question, Transition};

/// The most transitions that are listed, and the most moves of one. Nobody reads more.
const TRANSITIONS: usize = 400;
const MOVES: usize = 40;

/// The most characters of a pattern or a member that are shown.
const TEXT: usize = 4_000;

pub const QUESTION: &str = "The question";

fn moves(question: &Question, transition: &Transition) -> String {
    let written =
        |&(child, next): &(u32, u32)| format!("({}, {})", child + 1, state(question, next));
    let mut all = Vec::from_iter(transition.moves.iter().take(MOVES).map(written));
    all.extend((transition.moves.len() > MOVES).then(|| "⋯".into()));
    if all.is_empty() {
        name(Role::Word, "true")
    } else {
        all.join(" ∧ ")
    }
}

impl Writer<'_> {
    pub fn question(&mut self) {
        let grammar = self.context.grammar;
        let Some(question) = &grammar.question else {
            return;
        };
        let text = quoted(&question.text, TEXT);
        let words = "A word is the letters of a tree from the root down, without its leaf.";
        self.blocks.push(Block::Section(QUESTION));
        self.say(match question.kind {
            Kind::Within => format!("{words} This automaton accepts the words that match {text}."),
            Kind::Outside => format!("{words} This automaton accepts the words that do not match {text}."),
            Kind::Member if self.of_words() => match word(&question.text) {
                word if word.is_empty() => "This automaton accepts the empty word, and no other.".into(),
                word => format!("This automaton reads the word {}, and accepts no other.", quoted(&word, TEXT)),
            },
            Kind::Member => format!("This automaton has a state for each node of {text}, and accepts no other tree."),
            Kind::Automaton => "The theorem is about the trees of the language that this automaton accepts.".into(),
            Kind::Property | Kind::Alternating => {
                "The grammar has no choice, so it rewrites to one tree, which may be infinite. The property is that \
                 this automaton accepts the tree. A part that diverges is accepted from every state."
                    .into()
            }
        });
        let (transitions, has_top) = (
            &question.transitions,
            question.states.iter().any(|name| name == "top"),
        );
        self.say(format!(
            "It has {}, and starts in ${}$. It accepts a node $a$ from a state $q$ if some transition for $q$ and \
             $a$ is met. A move $(i, q')$ asks that child $i$ is accepted from $q'$.{} {}",
            counted(question.states.len(), "state"),
            state(question, 0),
            if has_top && question.kind == Kind::Property { " Moves to `top` are always met, and are left out." } else { "" },
            match transitions.len() {
                0 => "It has no transition for the grammar's terminals.".into(),
                1..=TRANSITIONS => "These are its transitions for the grammar's terminals.".into(),
                all => format!(
                    "These are the first {TRANSITIONS} of its {all} transitions for the grammar's terminals. For the \
                     whole question, run `hopump convert CERT -o grammar.hog`, with the certificate's file for `CERT`."
                ),
            }
        ));
        let mut lines = Vec::new();
        let shown = &transitions[..transitions.len().min(TRANSITIONS)];
        for alike in shown.chunk_by(|a, b| (a.state, a.terminal) == (b.state, b.terminal)) {
            let terminal = name(
                Role::Terminal,
                &grammar.terminals[alike[0].terminal.at()].name,
            );
            let mut left = format!("{} {terminal}", state(question, alike[0].state));
            lines.extend(alike.iter().map(|transition| Equation {
                relation: if left.is_empty() { "∨" } else { "→" },
                left: std::mem::take(&mut left),
                right: moves(question, transition),
            }));
        }
        self.blocks.push(Block::Equations(lines));
    }
}
