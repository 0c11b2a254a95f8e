//! What a word grammar has become, and what its parts are called in the user's file.

use crate::expectation::Expectation;
use crate::notation::Notation;
use hopump_kernel::hashing::HashMap;

#[derive(Clone, Debug)]
pub struct Translation {
    pub notation: Notation,
    pub family: Family,
    /// A `.hog` file that needs no options.
    pub text: String,
    /// The start rule, as the user calls it.
    pub start: String,
    /// The text of each definition that is translated, as it stands in its file, and a comment
    /// where a further file begins. Characters that could do harm are escaped.
    pub rules: Vec<String>,
    /// What each nonterminal of the translation is, by its name there.
    pub nonterminals: HashMap<String, Counterpart>,
    /// The user's name for each parameter of a macro, by its name in the translation.
    pub parameters: HashMap<String, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    ContextFree,
    Macro,
    Indexed,
}

/// What a nonterminal of the translation is in the user's grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Counterpart {
    /// The rule of this name.
    Rule(String),
    /// Those rules of a nonterminal that pop one index, as in `A[g]`.
    Popping(String),
    /// A nonterminal that the translation has added, and the words that it has.
    Helper(String),
    /// The start rule, with nothing after it.
    Start,
    /// It has no words, and stands for a pop that no rule allows.
    Stuck,
}

impl Translation {
    /// Such as "a macro grammar" or "ABNF".
    pub fn title(&self) -> &'static str {
        if self.notation != Notation::Plain {
            return self.notation.title();
        }
        match self.family {
            Family::ContextFree => "a context-free grammar",
            Family::Macro => "a macro grammar",
            Family::Indexed => "an indexed grammar",
        }
    }
}

/// The line that states an expectation, if there is one.
pub fn expect_line(expect: Option<Expectation>) -> String {
    match expect {
        Some(expectation) => format!("%expect {}.\n", expectation.name()),
        None => String::new(),
    }
}
