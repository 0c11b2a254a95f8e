//! Names for a translation. Each is the user's own if `.hog` allows that, and else as near to it as
//! it can be.

use hopump_kernel::grammar::names::{is_nonterminal_name, is_variable_name};
use hopump_kernel::hashing::HashMap;

/// The characters that are kept of a name. This leaves room for a number within the limit on names.
const LONGEST_STEM: usize = 900;

/// How a name begins. In `.hog`, only a nonterminal has a capital.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Upper,
    Lower,
}

/// Gives out distinct names of one case.
pub struct Namer {
    case: Case,
    /// The names that are taken, each with the last number that was tried behind it.
    taken: HashMap<String, usize>,
}

impl Namer {
    pub fn new(case: Case) -> Self {
        Namer {
            case,
            taken: HashMap::default(),
        }
    }

    /// Takes this very name, and says whether it was free.
    pub fn reserve(&mut self, name: &str) -> bool {
        self.taken.insert(name.into(), 1).is_none()
    }

    /// A name for each. Those that can be kept are reserved first, so that no changed name takes
    /// the place of one.
    pub fn all<'a>(&mut self, wanted: impl Iterator<Item = &'a String>) -> Vec<String> {
        let mut names = Vec::new();
        let mut to_change = Vec::new();
        for (position, name) in wanted.enumerate() {
            let is_allowed = match self.case {
                Case::Upper => is_nonterminal_name(name),
                Case::Lower => is_variable_name(name),
            };
            if !is_allowed || !self.reserve(name) {
                to_change.push(position);
            }
            names.push(name.clone());
        }

        for position in to_change {
            names[position] = self.fresh(&names[position]);
        }
        names
    }

    /// A free name like the wanted one: `Sum`, or else `Sum_2`, `Sum_3` and so on.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let stem = self.allowed_spelling(wanted);
        let mut name = stem.clone();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(stem.clone()).or_default();
            *number += 1;
            name = format!("{stem}_{number}");
        }
        self.reserve(&name);
        name
    }

    fn allowed_spelling(&self, wanted: &str) -> String {
        let ascii = deunicode::deunicode(wanted);
        let mut name = String::new();
        for c in ascii.trim().chars().take(LONGEST_STEM) {
            let is_allowed = c.is_ascii_alphanumeric() || c == '\'';
            name.push(if is_allowed { c } else { '_' });
        }

        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            name.insert(0, 'n');
        }
        match self.case {
            Case::Upper => name[..1].make_ascii_uppercase(),
            Case::Lower => name[..1].make_ascii_lowercase(),
        }
        name
    }
}
