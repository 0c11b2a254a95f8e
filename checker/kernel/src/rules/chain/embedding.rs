//! Embedding of terms, `s ≼ t`: the paper's logical relation. `docs/proofs/chain.md` proves these
//! rules sound.
//!
//! Both terms are closed but for parameters, and `s ≼ t` means that it holds whatever closed terms
//! the parameters stand for, provided that those meet the assumptions.

use crate::calculus::compute::{Head, Triple};
use crate::calculus::placement::used;
use crate::calculus::statement::Context;
use crate::calculus::terms::{GROUND, Term, Terms};
use crate::certificate::proof::{Embed, Embedding, Progression, Side};
use crate::grammar::Sort;
use crate::index::{StepId, TermId};
use crate::rejection::{Result, broken, refers, require, same, same_by, within};
use std::collections::BTreeMap;
use std::rc::Rc;

/// A premise may need its own copy of the assumptions.
const ASSUMPTION_COST: usize = 8;

#[derive(Clone, PartialEq, Eq)]
struct Goal {
    left: TermId,
    right: TermId,
    /// For a parameter and one of its arguments, what is assumed.
    assumptions: Rc<BTreeMap<(u32, u32), Usage>>,
}

/// Whether a parameter keeps one of its arguments in the trees that it gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Used,
    Unused,
}

/// How a step's strictness follows from that of its premises.
enum Strict {
    Never,
    Always,
    IfAny,
    IfAll,
}

/// What a rule reduces its goal to.
struct Inference {
    premises: Vec<(StepId, Goal)>,
    strict: Strict,
}

/// What is kept of a step once its premises have their goals.
struct Visited {
    premises: Vec<StepId>,
    strict: Strict,
}

/// The two terms that an embedding compares.
///
/// Inside: `Dʲ[t] ≼ D^(j+k)[t]`. Outside: `C[Dʲ[x]] ≼ C[D^(j+k)[x]]` for a parameter x.
pub fn sides(
    terms: &mut Terms,
    triple: Triple,
    side: Side,
    at: Progression,
) -> Result<(TermId, TermId)> {
    let filler = match side {
        Side::Inside => triple.t,
        Side::Outside => terms.make(Term::Parameter(0, terms.facts(triple.t).sort))?,
    };
    let left = terms.power(triple.d, at.j, filler)?;
    let right = terms.power(triple.d, at.k, left)?;
    match side {
        Side::Inside => Ok((left, right)),
        Side::Outside => Ok((terms.plug(triple.c, left)?, terms.plug(triple.c, right)?)),
    }
}

/// Checks Weak(j, k) for the triple, and says whether the derivation is a strict outside one.
pub fn weak(context: &mut Context, triple: Triple, embedding: &Embedding) -> Result<bool> {
    require(embedding.at.k > 0, "a progression moves", "k > 0", "k = 0")?;
    let (left, right) = sides(&mut context.terms, triple, embedding.side, embedding.at)?;
    let is_strict = check(context, left, right, &embedding.steps)?;
    Ok(is_strict && embedding.side == Side::Outside)
}

/// Checks `left ≼ right`, for terms of one sort, and says whether the derivation is strict.
pub fn check(context: &mut Context, left: TermId, right: TermId, steps: &[Embed]) -> Result<bool> {
    refers("an embedding has a root", 0, steps.len())?;
    let mut goals = vec![None; steps.len() - 1];
    goals.push(Some(Goal {
        left,
        right,
        assumptions: Rc::default(),
    }));

    // Premises come before their step, so a step's goal is settled when the walk reaches it.
    let mut visited = Vec::new();
    while let Some(goal) = goals.pop() {
        let position = goals.len();
        let step = &steps[position];
        let blame =
            |rejection| within(format!("step {position} (Embed-{})", step.name()))(rejection);
        let goal = used(goal).map_err(blame)?;
        visited.push(visit(context, step, goal, &mut goals).map_err(blame)?);
    }
    visited.reverse();
    Ok(is_strict(&visited))
}

/// Whether the last of these steps is strict.
fn is_strict(steps: &[Visited]) -> bool {
    let mut strict: Vec<bool> = Vec::new();
    for step in steps {
        let mut premises = step.premises.iter();
        strict.push(match step.strict {
            Strict::Never => false,
            Strict::Always => true,
            Strict::IfAny => premises.any(|premise| strict[premise.at()]),
            Strict::IfAll => premises.all(|premise| strict[premise.at()]),
        });
    }
    strict[steps.len() - 1]
}

/// Applies a step's rule to its goal, and gives the `earlier` steps that are its premises theirs.
fn visit(
    context: &mut Context,
    step: &Embed,
    goal: Goal,
    earlier: &mut [Option<Goal>],
) -> Result<Visited> {
    let Inference { premises, strict } = match *step {
        Embed::Refl => refl(context, &goal)?,
        Embed::Abs(body) => abs(&mut context.terms, &goal, body)?,
        Embed::Heads(ref arguments) => heads(context, &goal, arguments)?,
        Embed::Dive(child, premise) => dive(&mut context.terms, &goal, child, premise)?,
        Embed::Split {
            parameter,
            argument,
            used,
            unused,
        } => split(&goal, parameter, argument, used, unused),
    };
    for (premise, goal) in &premises {
        refers(
            "a reference is to an earlier step",
            premise.at(),
            earlier.len(),
        )?;
        context
            .terms
            .spend(ASSUMPTION_COST * goal.assumptions.len())?;
        let known = &*earlier[premise.at()].get_or_insert_with(|| goal.clone());
        same_by("a shared step has one goal", known, goal, |goal| {
            goal.show(context)
        })?;
    }
    let premises = premises.into_iter().map(|(premise, _)| premise).collect();
    Ok(Visited { premises, strict })
}

impl Goal {
    /// `left ≼ right` under the same assumptions.
    fn with(&self, left: TermId, right: TermId) -> Goal {
        Goal {
            left,
            right,
            assumptions: self.assumptions.clone(),
        }
    }

    fn assuming(&self, parameter: u32, argument: u32, usage: Usage) -> Goal {
        let mut goal = self.clone();
        Rc::make_mut(&mut goal.assumptions).insert((parameter, argument), usage);
        goal
    }

    /// Whether `head` is a first-order parameter, assumed to use or to drop this argument.
    fn assumes(&self, terms: &Terms, head: Head, argument: u32, usage: Usage) -> bool {
        let Head::Parameter(number, sort) = head else {
            return false;
        };
        terms.order(sort) == 1 && self.assumptions.get(&(number, argument)) == Some(&usage)
    }

    fn show(&self, context: &Context) -> String {
        let left = context.show(self.left);
        let right = context.show(self.right);
        let assumptions = self.assumptions.len();
        format!("{left} ≼ {right} under {assumptions} assumptions")
    }
}

fn head_form(terms: &mut Terms, term: TermId) -> Result<(Head, Vec<TermId>)> {
    terms.same_sort(
        "heads are compared at the ground sort",
        GROUND,
        terms.facts(term).sort,
    )?;
    terms.head_form(term)
}

/// `s ≼ s`.
fn refl(context: &Context, goal: &Goal) -> Result<Inference> {
    let show = |term| context.show(term);
    same_by("the two terms are the same", goal.left, goal.right, show)?;
    Ok(Inference {
        premises: Vec::new(),
        strict: Strict::Never,
    })
}

/// ```text
/// s x ≼ t x    x is a new parameter
/// ───────────────────────────────── Embed-Abs
/// s ≼ t
/// ```
fn abs(terms: &mut Terms, goal: &Goal, body: StepId) -> Result<Inference> {
    let left = terms.facts(goal.left);
    let right = terms.facts(goal.right);
    let Sort::Arrow(from, _) = terms.sort(left.sort) else {
        return broken(
            "only a function takes a parameter",
            "a function",
            "a ground term",
        );
    };
    let number = left.parameters.max(right.parameters);
    let parameter = terms.make(Term::Parameter(number, from))?;
    // The number may have served another parameter, whose assumptions must not pass to this one.
    let kept = goal.assumptions.range(..(number, 0));
    let premise = Goal {
        left: terms.apply(goal.left, [parameter])?,
        right: terms.apply(goal.right, [parameter])?,
        assumptions: Rc::new(kept.map(|(&key, &usage)| (key, usage)).collect()),
    };
    Ok(Inference {
        premises: vec![(body, premise)],
        strict: Strict::IfAll,
    })
}

/// ```text
/// s →β h s1 … sk    t →β h t1 … tk
/// for each i: si ≼ ti, or h is assumed not to use argument i
/// ────────────────────────────────────────────────────────── Embed-Heads
/// s ≼ t
/// ```
fn heads(context: &mut Context, goal: &Goal, arguments: &[Option<StepId>]) -> Result<Inference> {
    let (head, left) = head_form(&mut context.terms, goal.left)?;
    let (other, right) = head_form(&mut context.terms, goal.right)?;
    same_by("the heads are equal", head, other, |head| match head {
        Head::Terminal(symbol) => context.terms.show_symbol(context.grammar, symbol),
        Head::Parameter(number, _) => format!("?{number}"),
    })?;
    same(
        "each argument has a premise or is skipped",
        left.len(),
        arguments.len(),
    )?;

    let mut premises = Vec::new();
    for (position, (left, right)) in left.into_iter().zip(right).enumerate() {
        match arguments[position] {
            Some(premise) => premises.push((premise, goal.with(left, right))),
            None => require(
                goal.assumes(&context.terms, head, position as u32, Usage::Unused),
                "only what is dropped is skipped",
                "an argument assumed unused",
                "no such assumption",
            )?,
        }
    }
    let strict = match head {
        Head::Terminal(_) => Strict::IfAny,
        Head::Parameter(..) => Strict::Never,
    };
    Ok(Inference { premises, strict })
}

/// ```text
/// t →β h t1 … tk    s ≼ ti    h is a terminal, or is assumed to use argument i
/// ──────────────────────────────────────────────────────────────────────────── Embed-Dive
/// s ≼ t
/// ```
fn dive(terms: &mut Terms, goal: &Goal, child: u32, premise: StepId) -> Result<Inference> {
    let (head, right) = head_form(terms, goal.right)?;
    refers("the child picked exists", child as usize, right.len())?;
    let is_terminal = matches!(head, Head::Terminal(_));
    require(
        is_terminal || goal.assumes(terms, head, child, Usage::Used),
        "a dive goes into what is kept",
        "a terminal, or an argument assumed used",
        "neither",
    )?;
    let strict = if is_terminal {
        Strict::Always
    } else {
        Strict::Never
    };
    let premises = vec![(premise, goal.with(goal.left, right[child as usize]))];
    Ok(Inference { premises, strict })
}

/// ```text
/// s ≼ t assuming that x uses argument i    s ≼ t assuming that it does not
/// ──────────────────────────────────────────────────────────────────────── Embed-Split
/// s ≼ t
/// ```
fn split(goal: &Goal, parameter: u32, argument: u32, used: StepId, unused: StepId) -> Inference {
    Inference {
        premises: vec![
            (used, goal.assuming(parameter, argument, Usage::Used)),
            (unused, goal.assuming(parameter, argument, Usage::Unused)),
        ],
        strict: Strict::IfAll,
    }
}
