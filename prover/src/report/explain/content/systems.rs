//! The four systems whose proof is a table of types for nonterminals, and what their types and rules mean.

use super::types::has_states;
use hopump_check::certificate::proof::{Bound, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Bound,
    Witness,
    Holds,
    Violated,
}

const FUNCTIONS: &str = "A function of type $θ_{1} ∧ θ_{2} → θ$ takes an argument with both types to a result of \
                         type $θ$, and $⊤$ asks nothing of the argument.";

impl System {
    /// The prefix of its rules' names.
    pub fn name(self) -> &'static str {
        ["Bound", "Witness", "Holds", "Violated"][self as usize]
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
        [
            "Bound types",
            "Witness types",
            "Types of acceptance",
            "Types of rejection",
        ][self as usize]
    }

    /// Paragraphs on the types and the rules that a table uses. `nodes` is what a weight counts.
    pub fn legend(self, bound: &Bound, nodes: &str) -> Vec<String> {
        let (steps, stated) = (
            &bound.derivation.steps,
            has_states(&bound.derivation, bound.root),
        );
        let has = |rule| steps.iter().any(|step| step.rule == rule);
        let mut paragraphs = vec![format!("{} {FUNCTIONS}", self.ground_types(stated, nodes))];
        if steps
            .iter()
            .any(|step| matches!(step.rule, Rule::Transition(_)))
        {
            paragraphs.push(format!(
                "Transition types a terminal at a state $q$. Its premises type the children, and a move $(i, q')$ \
                 is typed if one of them types child $i$ at $q'$. Of the transitions for $q$ and the terminal, {}.",
                self.transitions()
            ));
        }
        let notes = [
            (
                Rule::Ceiling,
                "Ceiling gives any term the type $(q, w)$, if the automaton itself accepts no tree from $q$ that \
                 weighs more than $w$.",
            ),
            (
                Rule::Tame,
                "A $β$ may also stand for a function that is fixed but not stated, and that keeps weights bounded. \
                 Tame reads a term as a $β$ that comes after those of its variables.",
            ),
            (
                Rule::Line,
                "An $α$ is any natural number, and an entry holds for each. The type $∀α. α → θ$ says so of one \
                 function, and Line derives it where no variable depends on $α$.",
            ),
        ];
        paragraphs.extend(
            notes
                .into_iter()
                .filter(|note| has(note.0))
                .map(|note| note.1.into()),
        );
        paragraphs
    }

    fn ground_types(self, stated: bool, nodes: &str) -> String {
        match (self, stated) {
            (System::Bound, false) => format!(
                "A ground type bounds the {nodes} in every tree of a term: $‹wnone›$ says that there is no finite \
                 tree, a number is a bound, and $‹wfin›$ says that some bound exists. Each $β$ is a number that is \
                 fixed but not stated."
            ),
            (System::Bound, true) => format!(
                "A ground type $(q, w)$ bounds the {nodes} in every tree of a term that is accepted from the state \
                 $q$: $‹wnone›$ says that there is no such tree, a number is a bound, and $‹wfin›$ says that some \
                 bound exists."
            ),
            (System::Witness, false) => format!(
                "Here a ground type $w$ says that some tree of a term has at least $w$ {nodes}, so Choice takes \
                 one side."
            ),
            (System::Witness, true) => format!(
                "Here a ground type $(q, w)$ says that some tree of a term is accepted from the state $q$ and has \
                 at least $w$ {nodes}, so Choice takes one side."
            ),
            (System::Holds, _) => "A ground type $q$ says that a term's tree is accepted from the state $q$.".into(),
            (System::Violated, _) => {
                "A ground type $¬q$ says that a finite prefix of a term's tree is rejected from the state $q$.".into()
            }
        }
    }

    /// The condition of the rule Transition.
    fn transitions(self) -> &'static str {
        match self {
            System::Bound => {
                "each has a move typed $‹wnone›$, or has all its moves typed with weights that, with the terminal's \
                 own, add up to at most the conclusion's"
            }
            System::Witness => {
                "one has all its moves typed with weights that, with the terminal's own, add up to at least the \
                 conclusion's"
            }
            System::Holds => "one has all its moves typed",
            System::Violated => "each has a typed move, and so none is met",
        }
    }

    /// What an entry may cite, and why the entries then hold.
    pub fn induction(self) -> &'static str {
        match self {
            System::Bound => {
                "may cite entries of its own or an earlier group. No entry in a cycle ends in $‹wfin›$, so induction \
                 proves each group in turn"
            }
            System::Holds => {
                "may cite entries of its own or an earlier group. Cycles do no harm, since a tree is accepted if \
                 all its finite prefixes are"
            }
            System::Witness | System::Violated => {
                "cites only earlier groups, so induction proves each group in turn"
            }
        }
    }
}
