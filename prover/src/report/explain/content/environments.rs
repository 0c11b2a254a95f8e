//! The environment of each step of a derivation. A certificate does not store them.

use hopump_kernel::calculus::derivation::Goal;
use hopump_kernel::calculus::terms::Terms;
use hopump_kernel::certificate::proof::{Derivation, Rule, Step};
use hopump_kernel::index::TypeId;

/// An environment with more bindings than this is not spelt out.
const BINDINGS: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Binding {
    /// A de Bruijn index.
    pub index: u32,
    pub ty: TypeId,
}

/// The bindings that a step uses, in ascending order, or `None` where they are too many.
pub type Environment = Option<Vec<Binding>>;

pub fn environments<L>(
    terms: &Terms,
    derivation: &Derivation<L>,
    goals: &[Goal],
) -> Vec<Environment> {
    let mut all = Vec::new();
    for (step, goal) in derivation.steps.iter().zip(goals) {
        let loose = terms.facts(goal.subject).loose;
        all.push(environment(step, loose, &all));
    }
    all
}

/// `loose` is one more than the greatest free index of the step's term, or 0 if that is closed.
fn environment(step: &Step, loose: u32, earlier: &[Environment]) -> Environment {
    let mut bindings = Vec::new();
    for premise in &step.premises {
        match &earlier[premise.at()] {
            Some(of_premise) => bindings.extend_from_slice(of_premise),
            // A closed term uses no binding, however many its parts use.
            None if loose == 0 => return Some(Vec::new()),
            None => return None,
        }
    }

    match step.rule {
        Rule::Var => bindings.push(Binding {
            index: loose - 1,
            ty: step.ty,
        }),
        Rule::Weak(index, ty) => bindings.push(Binding { index, ty }),
        Rule::Abs => {
            bindings.retain(|binding| binding.index > 0);
            for binding in &mut bindings {
                binding.index -= 1;
            }
        }
        _ => {}
    }
    bindings.sort_unstable();
    bindings.dedup();
    if bindings.len() > BINDINGS {
        return None;
    }
    Some(bindings)
}
