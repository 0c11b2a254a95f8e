//! What each question asks of a tree, straight from `docs/reference/questions.md`. No automaton is
//! built or transformed.

mod automaton;
mod pattern;
mod tokens;

use crate::tree::Tree;
use automaton::Automaton;
use pattern::Pattern;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Within,
    Outside,
    Automaton,
    Member,
    Property,
    Alternating,
}

impl Kind {
    pub const ALL: [Kind; 6] = [
        Kind::Within,
        Kind::Outside,
        Kind::Automaton,
        Kind::Member,
        Kind::Property,
        Kind::Alternating,
    ];
}

/// A question that is well formed.
#[derive(Clone, Debug)]
pub struct Question {
    pub kind: Kind,
    pub text: String,
}

pub type Test = Box<dyn Fn(&Tree) -> bool>;

impl Question {
    pub fn is_property(&self) -> bool {
        match self.kind {
            Kind::Property | Kind::Alternating => true,
            Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => false,
        }
    }

    /// As a `.hog` file holds it.
    pub fn directive(&self) -> String {
        let text = &self.text;
        match self.kind {
            Kind::Within => format!("%within {text}.\n"),
            Kind::Outside => format!("%outside {text}.\n"),
            Kind::Member => format!("%member {text}.\n"),
            Kind::Automaton => format!("%automaton {text}\n%end.\n"),
            Kind::Property => format!("%property {text}\n%end.\n"),
            Kind::Alternating => format!("%alternating {text}\n%end.\n"),
        }
    }

    /// Tells the trees that are asked about. For a property, a leaf `_` is accepted from every
    /// state.
    pub fn test(&self) -> Test {
        match self.kind {
            Kind::Within => {
                let pattern = Pattern::read(&self.text);
                Box::new(move |tree| pattern.matches(&letters(tree)))
            }
            Kind::Outside => {
                let pattern = Pattern::read(&self.text);
                Box::new(move |tree| !pattern.matches(&letters(tree)))
            }
            Kind::Member => {
                let member: Tree = self.text.parse().unwrap();
                Box::new(move |tree| *tree == member)
            }
            Kind::Automaton | Kind::Property => {
                let automaton = Automaton::with_states(&self.text);
                Box::new(move |tree| automaton.accepts(tree))
            }
            Kind::Alternating => {
                let automaton = Automaton::with_formulas(&self.text);
                Box::new(move |tree| automaton.accepts(tree))
            }
        }
    }
}

/// A word without its end mark.
fn letters(word: &Tree) -> Vec<&str> {
    let mut labels = word.labels();
    labels.pop();
    labels
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_tells_its_trees() {
        for (kind, text, inside, outside) in [
            (Kind::Within, "a+ b? | ()", "a (a (b e))", "b e"),
            (Kind::Within, "(. b)* a", "a (b (a e))", "a (b e)"),
            (Kind::Within, "a{2} b{0,1}", "a (a e)", "a (b e)"),
            (Kind::Within, ".{2,}", "a (b (a e))", "a e"),
            (Kind::Outside, "a* | b", "a (b e)", "e"),
            (Kind::Member, "p (e) z", "p e z", "p z e"),
            (
                Kind::Automaton,
                "s p -> t top. s p -> s s. t e -> .",
                "p (p e z) (p e e)",
                "p z e",
            ),
            (Kind::Property, "s a -> t. t b -> s.", "a (b _)", "a (a _)"),
            (
                Kind::Alternating,
                r"s p -> (1,s) \/ (2,s) /\ false. s e -> true.",
                "p e z",
                "p z e",
            ),
            (
                Kind::Alternating,
                r"s a -> ((1,top) \/ false). top e -> true.",
                "a e",
                "a z",
            ),
        ] {
            let question = Question {
                kind,
                text: text.into(),
            };
            let test = question.test();
            assert!(test(&inside.parse().unwrap()), "{text}");
            assert!(!test(&outside.parse().unwrap()), "{text}");
        }
    }
}
