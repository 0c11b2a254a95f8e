//! The paper's first transformation, FTr. It turns a word into the leaves of a `br`-tree, one order
//! lower.
//!
//! A judgment is `Γ ⊢ t : δ ⇒ u`. An unbalanced type describes a term that holds the end of the
//! word.

use crate::calculus::compute::Triple;
use crate::calculus::derivation::Placed;
use crate::calculus::environment::Environment;
use crate::calculus::output::{GroundVariables, Input, Transformer};
use crate::calculus::statement::Context;
use crate::calculus::terms::{BRANCH, END, Terms};
use crate::certificate::proof::{Rule, Shape, Transformation};
use crate::index::{StepId, TermId};
use crate::rejection::Result;

pub struct Judgment {
    pub environment: Environment,
    pub output: TermId,
}

struct Rules<'a> {
    placed: &'a Placed<'a, ()>,
    output: &'a Transformer<'a, ()>,
    /// For each type, whether it is unbalanced.
    unbalanced: Vec<bool>,
}

/// A first transformation that has been checked.
pub struct Checked {
    pub triple: Triple,
    /// The judgment of each step.
    pub judgments: Vec<Judgment>,
}

/// Transforms a preprocessed word triple.
pub fn check(context: &mut Context, first: &Transformation<()>, input: Input) -> Result<Checked> {
    let output = Transformer::new(
        context,
        "FTr",
        &first.derivation,
        first.roots,
        input,
        GroundVariables::Dropped,
    )?;
    let placed = &output.placed;
    let rules = Rules {
        placed,
        output: &output,
        unbalanced: balance(placed)?,
    };
    let judgments = placed.check(context, |context, id, premises| {
        rules.step(context, id, premises)
    })?;
    let triple = output.triple(&context.terms, (), |root| judgments[root.at()].output)?;
    Ok(Checked { triple, judgments })
}

/// Says for each type whether it is unbalanced. `o` is. An intersection may have one unbalanced
/// member, and then the result must be unbalanced and the arrow is balanced. Any other arrow is as
/// its result.
fn balance(placed: &Placed<()>) -> Result<Vec<bool>> {
    let mut unbalanced: Vec<bool> = Vec::new();
    placed.check_each_type(|id, ty| {
        let members = ty.shape.members().iter();
        let ends_taken = members.filter(|member| unbalanced[member.at()]).count();
        let gives_end = match ty.shape {
            Shape::Arrow(_, result) => unbalanced[result.at()],
            Shape::Ground | Shape::State(_) => true,
        };
        placed.require(
            ends_taken == 0 || (ends_taken == 1 && gives_end),
            "a word has one end",
            "a balanced or unbalanced type",
            id,
        )?;
        unbalanced.push(gives_end && ends_taken == 0);
        Ok(())
    })?;
    Ok(unbalanced)
}

impl Rules<'_> {
    fn step(&self, context: &mut Context, id: StepId, premises: &[&Judgment]) -> Result<Judgment> {
        let terms = &mut context.terms;
        match self.placed.step(id).rule {
            Rule::Var => self.var(terms, id),
            Rule::Const => self.constant(terms, id, premises),
            Rule::App => self.app(terms, id, premises),
            Rule::Abs => self.abs(terms, id, premises[0]),
            Rule::Hole => Ok(Judgment {
                environment: Environment::default(),
                output: self.output.hole(context, id)?,
            }),
            _ => self.placed.foreign_rule(id),
        }
    }

    fn is_ground(&self, id: StepId) -> bool {
        self.placed.type_of(id).shape == Shape::Ground
    }

    /// `Γ1 ∪ … ∪ Γk`, which may share balanced bindings only.
    fn union(&self, terms: &mut Terms, premises: &[&Judgment]) -> Result<Environment> {
        let parts = premises.iter().map(|premise| &premise.environment);
        self.placed.sum(terms, parts, |ty| self.unbalanced[ty.at()])
    }

    /// FTr-Var: `x : δ ⊢ x : δ ⇒ x_δ`. FTr-Abs2 will put `e` for `x_o`, so that is done at once.
    fn var(&self, terms: &mut Terms, id: StepId) -> Result<Judgment> {
        let output = if self.is_ground(id) {
            terms.constant(END, &[])?
        } else {
            self.output.var(terms, id)?
        };
        Ok(Judgment {
            environment: self.placed.single(terms, id),
            output,
        })
    }

    /// ```text
    ///                               Γ ⊢ t : o ⇒ u
    /// ───────────── FTr-Const0      ────────────────────── FTr-Const1, then FTr-App2
    /// ⊢ e : o ⇒ e                   Γ ⊢ a t : o ⇒ br a u
    /// ```
    fn constant(&self, terms: &mut Terms, id: StepId, premises: &[&Judgment]) -> Result<Judgment> {
        let Some(rest) = premises.first() else {
            return Ok(Judgment {
                environment: Environment::default(),
                output: terms.constant(END, &[])?,
            });
        };
        let letter = terms.constant(self.placed.symbol(terms, id), &[])?;
        Ok(Judgment {
            environment: self.union(terms, premises)?,
            output: terms.constant(BRANCH, &[letter, rest.output])?,
        })
    }

    /// ```text
    /// Γ0 ⊢ s : δ1 ∧ … ∧ δk → δ ⇒ v    Γi ⊢ t : δi ⇒ ui    δi ≠ o
    /// ────────────────────────────────────────────────────────── FTr-App1
    /// Γ0 ∪ … ∪ Γk ⊢ s t : δ ⇒ v u1 … uk
    ///
    /// Γ0 ⊢ s : o → δ ⇒ v    Γ1 ⊢ t : o ⇒ u
    /// ──────────────────────────────────── FTr-App2
    /// Γ0 ∪ Γ1 ⊢ s t : δ ⇒ br v u
    /// ```
    fn app(&self, terms: &mut Terms, id: StepId, premises: &[&Judgment]) -> Result<Judgment> {
        self.placed.plain_app(id)?;
        let function = premises[0].output;
        let output = match self.placed.step(id).premises[..] {
            [_, argument] if self.is_ground(argument) => {
                terms.constant(BRANCH, &[function, premises[1].output])?
            }
            _ => terms.apply(function, premises[1..].iter().map(|premise| premise.output))?,
        };
        Ok(Judgment {
            environment: self.union(terms, premises)?,
            output,
        })
    }

    /// ```text
    /// Γ, x : δ1, …, x : δk ⊢ t : δ ⇒ u    δi ≠ o
    /// ───────────────────────────────────────────── FTr-Abs1
    /// Γ ⊢ λx.t : δ1 ∧ … ∧ δk → δ ⇒ λx_δ1 … λx_δk. u
    ///
    /// Γ, x : o ⊢ t : δ ⇒ u
    /// ────────────────────────────── FTr-Abs2
    /// Γ ⊢ λx.t : o → δ ⇒ [e / x_o] u
    /// ```
    fn abs(&self, terms: &mut Terms, id: StepId, premise: &Judgment) -> Result<Judgment> {
        let taken = self.placed.plain_abs(id)?;
        Ok(Judgment {
            environment: self.placed.discharge(terms, &premise.environment, taken)?,
            output: self.output.abs(terms, id, premise.output)?,
        })
    }
}
