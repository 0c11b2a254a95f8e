//! What the parts of a pump are called. The paper's C, D and t give way to the user's own names.

use crate::theorem::Theorem;
use hopump_kernel::grammar::names::text_of;
use hopump_reader::translation::Counterpart;
use std::collections::HashSet;

/// The names to try for each part, in order. No name is in two lists.
const OUTER_CONTEXT: [&str; 4] = ["C", "K", "U", "Y"];
const PUMPED_CONTEXT: [&str; 4] = ["D", "P", "W", "Z"];
const TERM: [&str; 4] = ["t", "s", "r", "p"];

/// The names in `C[D^i[t]]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PumpNames {
    pub c: String,
    pub d: String,
    pub t: String,
}

#[doc(hidden)]
impl Theorem {
    pub fn pump_names(&self) -> PumpNames {
        let taken = self.users_names();
        PumpNames {
            c: first_free(&OUTER_CONTEXT, &taken),
            d: first_free(&PUMPED_CONTEXT, &taken),
            t: first_free(&TERM, &taken),
        }
    }

    /// Those of the nonterminals, the variables and the terminals.
    fn users_names(&self) -> HashSet<String> {
        let grammar = self.grammar();
        let mut names: HashSet<String> = grammar.rules.iter().map(|it| it.name.clone()).collect();
        names.extend(grammar.names.iter().cloned());
        // A character is always shown in quotes.
        if !grammar.is_of_characters() {
            names.extend(grammar.terminals.iter().map(|it| text_of(&it.name)));
        }
        for counterpart in self
            .translation()
            .iter()
            .flat_map(|it| it.nonterminals.values())
        {
            if let Counterpart::Rule(name) = counterpart {
                names.insert(name.clone());
            }
        }
        names
    }
}

/// If all candidates are taken, the first gets a number.
fn first_free(candidates: &[&str], taken: &HashSet<String>) -> String {
    let plain = candidates.iter().map(|it| it.to_string());
    let numbered = (0..).map(|number| format!("{}{number}", candidates[0]));
    let free = plain.chain(numbered).find(|name| !taken.contains(name));
    free.expect("only finitely many names are taken")
}
