//! Names for a translation. Each is the user's own if `.hog` allows that, and else as near to it as it can be.

use hopump_check::grammar::names::is_name;
use rustc_hash::FxHashMap;

/// Leaves room for a number within the limit on names.
const LONGEST: usize = 900;

/// The names that are taken, each with the last number that was tried behind it.
#[derive(Default)]
pub struct Namer(FxHashMap<String, usize>);

impl Namer {
    pub fn reserve(&mut self, name: &str) -> bool {
        self.0.insert(name.into(), 1).is_none()
    }

    /// A name for each. Those that can be kept come first, so that no changed one takes their place.
    pub fn all<'a>(
        &mut self,
        wanted: impl Iterator<Item = &'a String>,
        capital: bool,
    ) -> Vec<String> {
        let kept =
            Vec::from_iter(wanted.map(|name| (name, is_name(name, capital) && self.reserve(name))));
        kept.into_iter()
            .map(|(name, kept)| {
                if kept {
                    name.clone()
                } else {
                    self.fresh(name, capital)
                }
            })
            .collect()
    }

    pub fn fresh(&mut self, wanted: &str, capital: bool) -> String {
        let spelt = deunicode::deunicode(wanted);
        let allowed = |c: char| {
            if c.is_ascii_alphanumeric() || c == '\'' {
                c
            } else {
                '_'
            }
        };
        let mut base = String::from_iter(spelt.trim().chars().take(LONGEST).map(allowed));
        if !base.starts_with(|c: char| c.is_ascii_alphabetic()) {
            base.insert(0, 'n');
        }
        if capital {
            base[..1].make_ascii_uppercase()
        } else {
            base[..1].make_ascii_lowercase()
        }
        let mut name = base.clone();
        while self.0.contains_key(&name) {
            let number = self
                .0
                .entry(base.clone())
                .and_modify(|number| *number += 1)
                .or_default();
            name = format!("{base}_{number}");
        }
        self.reserve(&name);
        name
    }
}
