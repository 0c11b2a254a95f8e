//! A question, as its text and as the automaton that the text stands for.

use super::names::word;
use crate::{index::TerminalId, stored::stored};

stored!(
    pub struct Question {
        pub kind: Kind,
        /// What the user wrote, without comments and with even spacing. It determines the other two.
        pub text: String,
        /// Their names. The first is initial.
        pub states: Vec<String>,
        /// In ascending order.
        pub transitions: Vec<Transition>,
    }

    /// The first four narrow the language. The last two ask whether the scheme's tree is accepted.
    #[derive(Copy, clap::ValueEnum)]
    pub enum Kind {
        Within,
        Outside,
        Automaton,
        Member,
        Property,
        Alternating,
    }

    /// A node is accepted from `state` if each move is: a child, counted from 0, and a state for it. Where a
    /// language is narrowed, there is one move for each child.
    #[derive(PartialOrd, Ord)]
    pub struct Transition {
        pub state: u32,
        pub terminal: TerminalId,
        pub moves: Vec<(u32, u32)>,
    }
);

impl Kind {
    /// The name of its directive.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn is_property(self) -> bool {
        matches!(self, Kind::Property | Kind::Alternating)
    }

    /// Whether its text is a list of transitions, which `%end` closes in a `.hog` file.
    pub fn has_lines(self) -> bool {
        self.is_property() || self == Kind::Automaton
    }
}

impl Question {
    pub fn transitions(&self, state: u32, terminal: TerminalId) -> &[Transition] {
        let before = |key| {
            self.transitions
                .partition_point(|it| (it.state, it.terminal.at()) < key)
        };
        &self.transitions[before((state, terminal.at()))..before((state, terminal.at() + 1))]
    }

    /// A bound on the trees that are accepted from a state, if all moves from there on lead to later states.
    pub fn ceiling(&self, counts: impl Fn(TerminalId) -> bool, from: u32) -> Option<u64> {
        let mut most = vec![Some(0); self.states.len()];
        for &Transition {
            state,
            terminal,
            ref moves,
        } in self.transitions.iter().rev()
        {
            let later = |next: u32| most[next as usize].filter(|_| next > state);
            let own = u64::from(counts(terminal));
            let total = moves
                .iter()
                .try_fold(own, |total, step| total.checked_add(later(step.1)?));
            most[state as usize] = most[state as usize]
                .zip(total)
                .map(|(known, total)| known.max(total));
        }
        *most.get(from as usize)?
    }

    /// As a `.hog` file has it.
    pub fn directive(&self) -> String {
        let (gap, end) = if self.kind.has_lines() {
            ("\n", "\n%end")
        } else {
            (" ", "")
        };
        format!("%{}{gap}{}{end}.\n", self.kind.name(), self.text)
    }

    /// The trees that it is about.
    pub fn words(&self, of_words: bool) -> String {
        let (text, states) = (self.text.replace('\n', " "), self.states.len());
        match self.kind {
            Kind::Within => format!("the words that match `{text}`"),
            Kind::Outside => format!("the words that do not match `{text}`"),
            Kind::Member if of_words && text.is_empty() => "the empty word".into(),
            Kind::Member if of_words => format!("the word `{}`", word(&text)),
            Kind::Member => format!("the tree `{text}`"),
            _ if text.len() <= 400 => format!("the trees that the automaton `{text}` accepts"),
            _ => format!("the trees that the automaton `{text:.60} …` of {states} states accepts"),
        }
    }
}
