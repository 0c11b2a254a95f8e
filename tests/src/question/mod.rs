//! What each question asks of a tree, straight from `docs/reference/questions.md`. No automaton is built or transformed.

mod automaton;
mod pattern;
mod tokens;

use crate::tree::Tree;
use automaton::Automaton;
use pattern::Pattern;

/// A question that is well formed.
#[derive(Clone, Debug)]
pub struct Question {
    /// The name of its directive, such as `within`.
    pub kind: String,
    pub text: String,
}

impl Question {
    pub fn is_property(&self) -> bool {
        self.kind == "property" || self.kind == "alternating"
    }

    /// As a `.hog` file holds it.
    pub fn directive(&self) -> String {
        let end = if self.is_property() || self.kind == "automaton" {
            "\n%end"
        } else {
            ""
        };
        format!("%{} {}{end}.\n", self.kind, self.text)
    }

    /// Tells the trees that are asked about. For a property, a leaf `_` is accepted from every state.
    pub fn test(&self) -> Box<dyn Fn(&Tree) -> bool> {
        match self.kind.as_str() {
            "within" | "outside" => {
                let (pattern, within) = (Pattern::read(&self.text), self.kind == "within");
                Box::new(move |tree| {
                    pattern.matches(tree.labels().split_last().unwrap().1) == within
                })
            }
            "member" => {
                let member: Tree = self.text.parse().unwrap();
                Box::new(move |tree| *tree == member)
            }
            kind => {
                let automaton = Automaton::read(&self.text, kind == "alternating");
                Box::new(move |tree| automaton.accepts(tree))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_tells_its_trees() {
        for (kind, text, inside, outside) in [
            ("within", "a+ b? | ()", "a (a (b e))", "b e"),
            ("within", "(. b)* a", "a (b (a e))", "a (b e)"),
            ("outside", "a* | b", "a (b e)", "e"),
            ("member", "p (e) z", "p e z", "p z e"),
            (
                "automaton",
                "s p -> t top. s p -> s s. t e -> .",
                "p (p e z) (p e e)",
                "p z e",
            ),
            ("property", "s a -> t. t b -> s.", "a (b _)", "a (a _)"),
            (
                "alternating",
                r"s p -> (1,s) \/ (2,s) /\ false. s e -> true.",
                "p e z",
                "p z e",
            ),
            (
                "alternating",
                r"s a -> ((1,top) \/ false). top e -> true.",
                "a e",
                "a z",
            ),
        ] {
            let test = Question {
                kind: kind.into(),
                text: text.into(),
            }
            .test();
            assert!(
                test(&inside.parse().unwrap()) && !test(&outside.parse().unwrap()),
                "{text}"
            );
        }
    }
}
