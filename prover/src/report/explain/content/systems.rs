//! The four systems whose proof is a table of types for nonterminals, and what their types and
//! rules mean.

use super::types::has_states;
use hopump_kernel::certificate::proof::{Bound, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Bound,
    Witness,
    Holds,
    Violated,
}

/// The names of the places of an entry's row in its table, and of its derivation.
pub struct EntryPlaces {
    pub row: String,
    pub derivation: String,
}

const FUNCTIONS: &str = "A function of type $θ_{1} ∧ θ_{2} → θ$ takes an argument with both types \
                         to a result of type $θ$, and $⊤$ asks nothing of the argument.";

/// What a legend says of a rule, if its table uses that rule.
const RULE_NOTES: [(Rule, &str); 3] = [
    (
        Rule::Ceiling,
        "Ceiling gives any term the type $(q, w)$, if the automaton itself accepts no tree from \
         $q$ that weighs more than $w$.",
    ),
    (
        Rule::Tame,
        "A $β$ may also stand for a function that is fixed but not stated, and that keeps weights \
         bounded. Tame reads a term as a $β$ that comes after those of its variables.",
    ),
    (
        Rule::Line,
        "An $α$ is any natural number, and an entry holds for each. The type $∀α. α → θ$ says so \
         of one function, and Line derives it where no variable depends on $α$.",
    ),
];

impl System {
    /// The prefix of its rules' names.
    pub fn name(self) -> &'static str {
        match self {
            System::Bound => "Bound",
            System::Witness => "Witness",
            System::Holds => "Holds",
            System::Violated => "Violated",
        }
    }

    /// The title of its table.
    pub fn table(self) -> &'static str {
        match self {
            System::Bound => "The table of bounds",
            System::Witness => "The table of the witness",
            System::Holds | System::Violated => "The table of types",
        }
    }

    /// The title of its derivation.
    pub fn derivation(self) -> &'static str {
        match self {
            System::Bound => "Bound types",
            System::Witness => "Witness types",
            System::Holds => "Types of acceptance",
            System::Violated => "Types of rejection",
        }
    }

    /// The head of its table's last column.
    pub fn column(self) -> &'static str {
        match self {
            System::Bound => "Bound",
            System::Witness | System::Holds | System::Violated => "Type",
        }
    }

    /// The words before the type of the start symbol.
    pub fn conclusion(self) -> &'static str {
        match self {
            System::Witness => "The witness is",
            System::Bound | System::Holds | System::Violated => "The theorem is",
        }
    }

    /// Where links to an entry lead. Only a witness stands beside another table, so only its places
    /// need a prefix.
    pub fn places(self, entry: usize) -> EntryPlaces {
        let prefix = match self {
            System::Witness => "w",
            System::Bound | System::Holds | System::Violated => "",
        };
        EntryPlaces {
            row: format!("row-{prefix}{entry}"),
            derivation: format!("entry-{prefix}{entry}"),
        }
    }

    /// Paragraphs on the types and the rules that a table uses. `nodes` is what a weight counts.
    pub fn legend(self, bound: &Bound, nodes: &str) -> Vec<String> {
        let ground_types = self.ground_types(bound, nodes);
        let mut paragraphs = vec![format!("{ground_types} {FUNCTIONS}")];

        let rules = || bound.derivation.steps.iter().map(|step| step.rule);
        if rules().any(|rule| matches!(rule, Rule::Transition(_))) {
            paragraphs.push(format!(
                "Transition types a terminal at a state $q$. Its premises type the children, and a \
                 move $(i, q')$ is typed if one of them types child $i$ at $q'$. Of the \
                 transitions for $q$ and the terminal, {}.",
                self.transitions()
            ));
        }
        for (noted, note) in RULE_NOTES {
            if rules().any(|rule| rule == noted) {
                paragraphs.push(note.into());
            }
        }
        paragraphs
    }

    fn ground_types(self, bound: &Bound, nodes: &str) -> String {
        let with_states = has_states(&bound.derivation, bound.root);
        match self {
            System::Bound if with_states => format!(
                "A ground type $(q, w)$ bounds the {nodes} in every tree of a term that is \
                 accepted from the state $q$: $‹wnone›$ says that there is no such tree, a number \
                 is a bound, and $‹wfin›$ says that some bound exists."
            ),
            System::Bound => format!(
                "A ground type bounds the {nodes} in every tree of a term: $‹wnone›$ says that \
                 there is no finite tree, a number is a bound, and $‹wfin›$ says that some bound \
                 exists. Each $β$ is a number that is fixed but not stated."
            ),
            System::Witness if with_states => format!(
                "Here a ground type $(q, w)$ says that some tree of a term is accepted from the \
                 state $q$ and has at least $w$ {nodes}, so Choice takes one side."
            ),
            System::Witness => format!(
                "Here a ground type $w$ says that some tree of a term has at least $w$ {nodes}, so \
                 Choice takes one side."
            ),
            System::Holds => {
                "A ground type $q$ says that a term's tree is accepted from the state $q$.".into()
            }
            System::Violated => {
                "A ground type $¬q$ says that a finite prefix of a term's tree is rejected from \
                 the state $q$."
                    .into()
            }
        }
    }

    /// The condition of the rule Transition.
    fn transitions(self) -> &'static str {
        match self {
            System::Bound => {
                "each has a move typed $‹wnone›$, or has all its moves typed with weights that, \
                 with the terminal's own, add up to at most the conclusion's"
            }
            System::Witness => {
                "one has all its moves typed with weights that, with the terminal's own, add up to \
                 at least the conclusion's"
            }
            System::Holds => "one has all its moves typed",
            System::Violated => "each has a typed move, and so none is met",
        }
    }

    /// What an entry may cite, and why the entries then hold.
    pub fn induction(self) -> &'static str {
        match self {
            System::Bound => {
                "may cite entries of its own or an earlier group. No entry in a cycle ends in \
                 $‹wfin›$, so induction proves each group in turn"
            }
            System::Holds => {
                "may cite entries of its own or an earlier group. Cycles do no harm, since a tree \
                 is accepted if all its finite prefixes are"
            }
            System::Witness | System::Violated => {
                "cites only earlier groups, so induction proves each group in turn"
            }
        }
    }
}
