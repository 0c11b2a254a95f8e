//! Embedding of terms, `s ≼ t`: the paper's logical relation. `docs/proofs/chain.md` proves these rules sound.
//!
//! Both terms are closed but for parameters, and `s ≼ t` means that it holds whatever closed terms
//! the parameters stand for, provided that those meet the assumptions.

use crate::calculus::{Context, GROUND, Head, Term, Terms, Triple, used};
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
    /// For a parameter and one of its arguments, whether it is assumed used or unused.
    uses: Rc<BTreeMap<(u32, u32), bool>>,
}

/// How a step's strictness follows from that of its premises.
enum Strict {
    Never,
    Always,
    IfAny,
    IfAll,
}

type Premises = (Vec<(StepId, Goal)>, Strict);

/// The two terms that an embedding compares.
///
/// Inside: `Dʲ[t] ≼ D^(j+k)[t]`. Outside: `C[Dʲ[x]] ≼ C[D^(j+k)[x]]` for a parameter x.
pub fn sides(
    terms: &mut Terms,
    triple: Triple,
    side: Side,
    at: Progression,
) -> Result<(TermId, TermId)> {
    if side == Side::Inside {
        let left = terms.power(triple.d, at.j, triple.t)?;
        return Ok((left, terms.power(triple.d, at.k, left)?));
    }
    let x = terms.make(Term::Parameter(0, terms.facts(triple.t).sort))?;
    let (left, right) = sides(terms, Triple { t: x, ..triple }, Side::Inside, at)?;
    Ok((terms.plug(triple.c, left)?, terms.plug(triple.c, right)?))
}

/// Checks Weak(j, k) for the triple, and says whether the derivation is a strict outside one.
pub fn weak(context: &mut Context, triple: Triple, embedding: &Embedding) -> Result<bool> {
    require(embedding.at.k > 0, "a progression moves", "k > 0", "k = 0")?;
    let (left, right) = sides(&mut context.terms, triple, embedding.side, embedding.at)?;
    Ok(check(context, left, right, &embedding.steps)? && embedding.side == Side::Outside)
}

/// Checks `left ≼ right`, for terms of one sort, and says whether the derivation is strict.
pub fn check(context: &mut Context, left: TermId, right: TermId, steps: &[Embed]) -> Result<bool> {
    refers("an embedding has a root", 0, steps.len())?;
    let mut goals = vec![None; steps.len() - 1];
    goals.push(Some(Goal {
        left,
        right,
        uses: Rc::default(),
    }));
    let mut visited = Vec::new();
    while let Some(goal) = goals.pop() {
        let (position, step) = (goals.len(), &steps[goals.len()]);
        let place =
            |rejection| within(format!("step {position} (Embed-{})", step.name()))(rejection);
        visited.push(
            used(goal)
                .and_then(|goal| visit(context, step, goal, &mut goals))
                .map_err(place)?,
        );
    }
    let mut strict: Vec<bool> = Vec::new();
    for (premises, rule) in visited.into_iter().rev() {
        strict.push(match rule {
            Strict::Never => false,
            Strict::Always => true,
            Strict::IfAny => premises.iter().any(|premise| strict[premise.at()]),
            Strict::IfAll => premises.iter().all(|premise| strict[premise.at()]),
        });
    }
    Ok(strict[steps.len() - 1])
}

/// A step's premises, and how its strictness follows from theirs.
type Visited = (Vec<StepId>, Strict);

fn visit(
    context: &mut Context,
    step: &Embed,
    goal: Goal,
    earlier: &mut [Option<Goal>],
) -> Result<Visited> {
    let (premises, strict) = match *step {
        Embed::Refl => refl(context, &goal)?,
        Embed::Abs(body) => abs(&mut context.terms, &goal, body)?,
        Embed::Heads(ref arguments) => heads(context, &goal, arguments)?,
        Embed::Dive(child, premise) => dive(&mut context.terms, &goal, child, premise)?,
        Embed::Split {
            parameter,
            argument,
            used,
            unused,
        } => split(goal, parameter, argument, used, unused),
    };
    for (premise, goal) in &premises {
        refers(
            "a reference is to an earlier step",
            premise.at(),
            earlier.len(),
        )?;
        context.terms.spend(ASSUMPTION_COST * goal.uses.len())?;
        let known = &*earlier[premise.at()].get_or_insert_with(|| goal.clone());
        same_by(
            "a shared step has one goal",
            known,
            goal,
            |Goal { left, right, uses }| {
                format!(
                    "{} ≼ {} under {} assumptions",
                    context.show(*left),
                    context.show(*right),
                    uses.len()
                )
            },
        )?;
    }
    Ok((
        premises.into_iter().map(|premise| premise.0).collect(),
        strict,
    ))
}

impl Goal {
    fn with(&self, left: TermId, right: TermId) -> Goal {
        Goal {
            left,
            right,
            uses: self.uses.clone(),
        }
    }

    /// Whether `head` is a first-order parameter, assumed to use or to drop this argument.
    fn assumes(&self, terms: &Terms, head: Head, argument: u32, used: bool) -> bool {
        let Head::Parameter(number, sort) = head else {
            return false;
        };
        terms.order(sort) == 1 && self.uses.get(&(number, argument)) == Some(&used)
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
fn refl(context: &Context, goal: &Goal) -> Result<Premises> {
    same_by(
        "the two terms are the same",
        goal.left,
        goal.right,
        |term| context.show(term),
    )?;
    Ok((Vec::new(), Strict::Never))
}

/// ```text
/// s x ≼ t x    x is a new parameter
/// ───────────────────────────────── Embed-Abs
/// s ≼ t
/// ```
fn abs(terms: &mut Terms, goal: &Goal, body: StepId) -> Result<Premises> {
    let Sort::Arrow(from, _) = terms.sort(terms.facts(goal.left).sort) else {
        return broken(
            "only a function takes a parameter",
            "a function",
            "a ground term",
        );
    };
    let number = terms
        .facts(goal.left)
        .parameters
        .max(terms.facts(goal.right).parameters);
    let parameter = terms.make(Term::Parameter(number, from))?;
    // The number may have served another parameter, whose assumptions must not pass to this one.
    let uses = Rc::new(
        goal.uses
            .range(..(number, 0))
            .map(|(&key, &used)| (key, used))
            .collect(),
    );
    let (left, right) = (
        terms.apply(goal.left, [parameter])?,
        terms.apply(goal.right, [parameter])?,
    );
    Ok((vec![(body, Goal { left, right, uses })], Strict::IfAll))
}

/// ```text
/// s →β h s1 … sk    t →β h t1 … tk    for each i: si ≼ ti, or h is assumed not to use argument i
/// ────────────────────────────────────────────────────────────────────────────────────────────── Embed-Heads
/// s ≼ t
/// ```
fn heads(context: &mut Context, goal: &Goal, arguments: &[Option<StepId>]) -> Result<Premises> {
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
    for (position, ((argument, left), right)) in (0..).zip(arguments.iter().zip(left).zip(right)) {
        let holds = argument.is_some() || goal.assumes(&context.terms, head, position, false);
        let condition = "only what is dropped is skipped";
        require(
            holds,
            condition,
            "an argument assumed unused",
            "no such assumption",
        )?;
        premises.extend(argument.map(|premise| (premise, goal.with(left, right))));
    }
    Ok((
        premises,
        if matches!(head, Head::Terminal(_)) {
            Strict::IfAny
        } else {
            Strict::Never
        },
    ))
}

/// ```text
/// t →β h t1 … tk    s ≼ ti    h is a terminal, or is assumed to use argument i
/// ──────────────────────────────────────────────────────────────────────────── Embed-Dive
/// s ≼ t
/// ```
fn dive(terms: &mut Terms, goal: &Goal, child: u32, premise: StepId) -> Result<Premises> {
    let (head, right) = head_form(terms, goal.right)?;
    refers("the child picked exists", child as usize, right.len())?;
    let is_terminal = matches!(head, Head::Terminal(_));
    let is_kept = is_terminal || goal.assumes(terms, head, child, true);
    require(
        is_kept,
        "a dive goes into what is kept",
        "a terminal, or an argument assumed used",
        "neither",
    )?;
    let strict = if is_terminal {
        Strict::Always
    } else {
        Strict::Never
    };
    Ok((
        vec![(premise, goal.with(goal.left, right[child as usize]))],
        strict,
    ))
}

/// ```text
/// s ≼ t assuming that x uses argument i    s ≼ t assuming that it does not
/// ──────────────────────────────────────────────────────────────────────── Embed-Split
/// s ≼ t
/// ```
fn split(goal: Goal, parameter: u32, argument: u32, used: StepId, unused: StepId) -> Premises {
    let (mut uses, mut drops) = (goal.clone(), goal);
    Rc::make_mut(&mut uses.uses).insert((parameter, argument), true);
    Rc::make_mut(&mut drops.uses).insert((parameter, argument), false);
    (vec![(used, uses), (unused, drops)], Strict::IfAll)
}
