//! The syntax tree of a term. A report draws it when even the root of the term's own tree is out of
//! reach.

use super::top::{breadth_first, pumped, with_budget};
use super::tree::{Tree, symbol_name};
use hopump_check::Grammar;
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::terms::{Term, Terms};
use hopump_kernel::index::{NameId, TermId};

/// The most variables that one node binds.
const BINDERS: usize = 4;

/// The names of the variables in scope, from the outside in.
type Scope<'a> = Vec<&'a str>;

impl Tree {
    /// At most `most` nodes of the syntax of C[t], which takes no reduction. `@` is application.
    pub fn of_term(grammar: &Grammar, terms: &Terms, triple: Triple, most: usize) -> Option<Tree> {
        let mut terms = with_budget(terms, u64::MAX);
        let root = pumped(&mut terms, triple, 0)?;
        breadth_first((root, Scope::new()), most, |(term, mut scope)| {
            let (name, children) = open(grammar, &terms, term, &mut scope);
            let children = children.into_iter().map(|child| (child, scope.clone()));
            Some((name, children.collect()))
        })
    }
}

/// The name and the children of a term's node. `scope` becomes that of the children.
fn open<'a>(
    grammar: &'a Grammar,
    terms: &Terms,
    mut term: TermId,
    scope: &mut Scope<'a>,
) -> (String, Vec<TermId>) {
    match terms.get(term) {
        Term::Var(index, _) => {
            let up_to_binder = &scope[..scope.len() - *index as usize];
            (innermost_variable(up_to_binder), Vec::new())
        }
        // The one leaf of a word ends it.
        Term::Const(_, children) if children.is_empty() && grammar.is_of_words() => {
            ("ε".into(), Vec::new())
        }
        Term::Const(symbol, children) => (symbol_name(grammar, terms, *symbol), children.to_vec()),
        Term::Abs(..) => {
            // A closed term looks the same everywhere.
            if terms.facts(term).loose == 0 {
                scope.clear();
            }
            let mut variables = Vec::new();
            while let Term::Abs(name, _, body) = *terms.get(term)
                && variables.len() < BINDERS
            {
                scope.push(variable_name(grammar, name));
                variables.push(innermost_variable(scope));
                term = body;
            }
            (format!("λ{}", variables.join(" ")), vec![term])
        }
        Term::App(..) => {
            let mut parts = Vec::new();
            while let Term::App(function, argument) = *terms.get(term) {
                parts.push(argument);
                term = function;
            }
            parts.push(term);
            parts.reverse();
            ("@".into(), parts)
        }
        Term::Choice(_) | Term::Nonterminal(..) | Term::Hole(_) | Term::Parameter(..) => {
            unreachable!("C[t] has no choice, nonterminal, hole or parameter")
        }
    }
}

/// The user's name for a variable, or `z` for one that the checker has made up.
pub fn variable_name(grammar: &Grammar, name: NameId) -> &str {
    grammar.names.get(name.at()).map_or("z", String::as_str)
}

/// The last variable of a scope, with a subscript if it hides others of its name.
fn innermost_variable(scope: &[&str]) -> String {
    let (name, outer) = scope.split_last().expect("each variable is bound");
    let hidden = outer.iter().filter(|&other| other == name).count();
    if hidden == 0 {
        return name.to_string();
    }
    let subscript = lowered_digits(&hidden.to_string()).unwrap_or_default();
    format!("{name}{subscript}")
}

/// `12` as `₁₂`, or `None` for a text that has more than digits.
pub fn lowered_digits(text: &str) -> Option<String> {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    text.chars().map(lowered).collect()
}
