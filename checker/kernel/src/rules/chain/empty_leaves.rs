//! The paper's second transformation, STr. It removes the leaves `e` from a `br`-tree.
//!
//! A judgment is `Γ ⊢ t : ξ ⇒ u`. Here Γ is the step's scope, so no binding is ever dropped. The
//! paper's STr-Const2 drops those of an empty side, which is unsound: see `docs/proofs/chain.md`.

use crate::calculus::compute::Triple;
use crate::calculus::derivation::Placed;
use crate::calculus::output::{GroundVariables, Input, Transformer};
use crate::calculus::statement::Context;
use crate::calculus::terms::{BRANCH, END, Terms};
use crate::certificate::proof::{Leaves, Rule, Shape, Transformation};
use crate::index::{StepId, TermId};
use crate::rejection::Result;

/// A second transformation that has been checked.
pub struct Checked {
    pub triple: Triple,
    /// The output of each step.
    pub outputs: Vec<TermId>,
}

/// Transforms the output of FTr. The new trees have type o₊, so they are free of `e`.
pub fn check(
    context: &mut Context,
    second: &Transformation<Leaves>,
    input: Input,
) -> Result<Checked> {
    let output = Transformer::new(
        context,
        "STr",
        &second.derivation,
        second.roots,
        input,
        GroundVariables::Kept,
    )?;
    let placed = &output.placed;
    placed.check_endings()?;
    let outputs = placed.check(context, |context, id, premises| {
        step(&output, context, id, premises)
    })?;
    let triple = output.triple(&context.terms, Leaves::Plus, |root| outputs[root.at()])?;
    Ok(Checked { triple, outputs })
}

fn step(
    output: &Transformer<Leaves>,
    context: &mut Context,
    id: StepId,
    premises: &[&TermId],
) -> Result<TermId> {
    let placed = &output.placed;
    let terms = &mut context.terms;
    match placed.step(id).rule {
        // STr-Var: `x : ξ ⊢ x : ξ ⇒ x_ξ`.
        Rule::Var => output.var(terms, id),
        Rule::Const if premises.is_empty() => leaf(placed, terms, id),
        Rule::Const => branch(placed, terms, id, premises),
        // STr-App: `s t : ξ ⇒ v u1 … uk`, from `s : ξ1 ∧ … ∧ ξk → ξ ⇒ v` and each `t : ξi ⇒ ui`.
        Rule::App => {
            placed.plain_app(id)?;
            let arguments = premises[1..].iter().map(|&&argument| argument);
            terms.apply(*premises[0], arguments)
        }
        // STr-Abs: `λx.t : ξ1 ∧ … ∧ ξk → ξ ⇒ λx_ξ1 … λx_ξk. u`, from `t : ξ ⇒ u`.
        Rule::Abs => {
            placed.plain_abs(id)?;
            output.abs(terms, id, *premises[0])
        }
        Rule::Hole => output.hole(context, id),
        _ => placed.foreign_rule(id),
    }
}

/// ```text
///                                 a ≠ e
/// ─────────────── STr-Const0      ────────────── STr-Const1
/// ⊢ e : o_ε ⇒ e                   ⊢ a : o₊ ⇒ a
/// ```
fn leaf(placed: &Placed<Leaves>, terms: &Terms, id: StepId) -> Result<TermId> {
    let label = if placed.symbol(terms, id) == END {
        Leaves::Empty
    } else {
        Leaves::Plus
    };
    placed.is_type(
        "e is the only empty leaf",
        label,
        &Shape::Ground,
        placed.step(id).ty,
    )?;
    Ok(placed.subject(id))
}

/// ```text
/// Γ ⊢ t0 : ξ0 ⇒ u0    Γ ⊢ t1 : ξ1 ⇒ u1
/// ───────────────────────────────────────────────────────────────────────── STr-Const2
/// Γ ⊢ br t0 t1 : o₊ ⇒ br u0 u1     if ξ0 = ξ1 = o₊
///              : o₊ ⇒ ui           if only ξi = o₊
///              : o_ε ⇒ e           if ξ0 = ξ1 = o_ε
/// ```
fn branch(
    placed: &Placed<Leaves>,
    terms: &mut Terms,
    id: StepId,
    premises: &[&TermId],
) -> Result<TermId> {
    let mut kept = Vec::new();
    for (&side, &&output) in placed.step(id).premises.iter().zip(premises) {
        if placed.type_of(side).label == Leaves::Plus {
            kept.push(output);
        }
    }
    let label = if kept.is_empty() {
        Leaves::Empty
    } else {
        Leaves::Plus
    };
    placed.is_type(
        "a branch is empty when both sides are",
        label,
        &Shape::Ground,
        placed.step(id).ty,
    )?;
    match kept[..] {
        [] => terms.constant(END, &[]),
        [only] => Ok(only),
        _ => terms.constant(BRANCH, &kept),
    }
}
