//! A question, as its text and as the top-down tree automaton that the text stands for.

use crate::index::TerminalId;
use crate::stored::stored;

stored!(
    pub struct Question {
        pub kind: Kind,
        /// What the user wrote, without comments and with even spacing. It determines the states
        /// and the transitions.
        pub text: String,
        /// Their names. The first is initial.
        pub states: Vec<String>,
        /// In ascending order.
        pub transitions: Vec<Transition>,
    }

    /// What is asked. Match on this without a catch-all, so that a new question does not compile
    /// until it is handled. A variant's position is its number in certificates and digests.
    #[derive(Copy)]
    pub enum Kind {
        /// Narrows the language to the words that match a pattern.
        Within,
        /// Narrows it to the words that do not.
        Outside,
        /// Narrows it to the trees that an automaton accepts.
        Automaton,
        /// Narrows it to one tree.
        Member,
        /// Asks whether an automaton accepts the scheme's tree.
        Property,
        /// The same, for an alternating automaton.
        Alternating,
    }

    /// A node is accepted from `state` if each move is: a child, counted from 0, and a state for
    /// it. Where a language is narrowed, there is one move for each child.
    #[derive(PartialOrd, Ord)]
    pub struct Transition {
        pub state: u32,
        pub terminal: TerminalId,
        pub moves: Vec<(u32, u32)>,
    }
);

impl Kind {
    /// Every kind. A test holds this list to the enum.
    pub const ALL: [Kind; 6] = [
        Kind::Within,
        Kind::Outside,
        Kind::Automaton,
        Kind::Member,
        Kind::Property,
        Kind::Alternating,
    ];

    /// Whether it asks about a scheme's one tree. Otherwise it narrows a language.
    pub fn is_property(self) -> bool {
        match self {
            Kind::Property | Kind::Alternating => true,
            Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => false,
        }
    }
}

impl Question {
    /// The transitions from this state on this terminal.
    pub fn transitions(&self, state: u32, terminal: TerminalId) -> &[Transition] {
        let key = |transition: &Transition| (transition.state, transition.terminal);
        let all = &self.transitions;
        let start = all.partition_point(|transition| key(transition) < (state, terminal));
        let end = all.partition_point(|transition| key(transition) <= (state, terminal));
        &all[start..end]
    }

    /// A bound on the weights of the trees that are accepted from the state `from`. There is one
    /// if all moves from there on lead to later states, since then no run has a cycle.
    pub fn ceiling(&self, counts: impl Fn(TerminalId) -> bool, from: u32) -> Option<u64> {
        // Transitions ascend by state, so in reverse each later state is settled first.
        let mut ceilings = vec![Some(0); self.states.len()];
        for transition in self.transitions.iter().rev() {
            let state = transition.state as usize;
            let own_weight = u64::from(counts(transition.terminal));
            let through = transition.ceiling(own_weight, &ceilings);
            ceilings[state] = match (ceilings[state], through) {
                (Some(known), Some(through)) => Some(known.max(through)),
                (None, _) | (_, None) => None,
            };
        }
        *ceilings.get(from as usize)?
    }
}

impl Transition {
    /// The work of looking at it: one unit, and one for each move.
    pub fn size(&self) -> usize {
        1 + self.moves.len()
    }

    /// A bound on the trees whose root takes this transition, given the bounds of later states.
    fn ceiling(&self, own_weight: u64, ceilings: &[Option<u64>]) -> Option<u64> {
        let mut total = own_weight;
        for &(_, next) in &self.moves {
            if next <= self.state {
                return None;
            }
            total = total.checked_add(ceilings[next as usize]?)?;
        }
        Some(total)
    }
}
