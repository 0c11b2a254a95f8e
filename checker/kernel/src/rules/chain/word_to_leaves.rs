//! The paper's first transformation, FTr. It turns a word into the leaves of a `br`-tree, one order lower.
//!
//! A judgment is `Γ ⊢ t : δ ⇒ u`. An unbalanced type describes a term that holds the end of the word.

use crate::calculus::{
    BRANCH, Context, END, Environment, Input, Placed, Terms, Transformer, Triple,
};
use crate::certificate::proof::{Rule, Shape, Transformation};
use crate::index::{StepId, TermId};
use crate::rejection::Result;

type Judgment = (Environment, TermId);

struct Rules<'a> {
    placed: &'a Placed<'a, ()>,
    output: &'a Transformer<'a, ()>,
    unbalanced: Vec<bool>,
}

/// The new triple, and the judgment of each step.
type Checked = (Triple, Vec<Judgment>);

/// Transforms a preprocessed word triple.
pub fn check(context: &mut Context, first: &Transformation<()>, input: Input) -> Result<Checked> {
    let output = Transformer::new(context, "FTr", &first.derivation, first.roots, input, false)?;
    let rules = Rules {
        placed: &output.placed,
        output: &output,
        unbalanced: balance(&output.placed)?,
    };
    let judgments = rules
        .placed
        .check(context, |context, id, above| rules.step(context, id, above))?;
    Ok((
        output.triple(&context.terms, (), |root| judgments[root.at()].1)?,
        judgments,
    ))
}

/// Says for each type whether it is unbalanced. `o` is. An intersection may have one unbalanced member,
/// and then the result must be unbalanced and the arrow is balanced. Any other arrow is as its result.
fn balance(placed: &Placed<()>) -> Result<Vec<bool>> {
    let mut unbalanced: Vec<bool> = Vec::new();
    placed.check_each_type(|id, ty| {
        let takes = ty
            .shape
            .members()
            .iter()
            .filter(|member| unbalanced[member.at()])
            .count();
        let gives = if let Shape::Arrow(_, result) = ty.shape {
            unbalanced[result.at()]
        } else {
            true
        };
        let holds = takes <= usize::from(gives);
        placed.require(
            holds,
            "a word has one end",
            "a balanced or unbalanced type",
            id,
        )?;
        unbalanced.push(gives && takes == 0);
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
            Rule::Hole => Ok((Environment::default(), self.output.hole(context, id)?)),
            _ => self.placed.foreign_rule(id),
        }
    }

    fn is_ground(&self, id: StepId) -> bool {
        self.placed.type_of(id).shape == Shape::Ground
    }

    /// `Γ1 ∪ … ∪ Γk`, which may share balanced bindings only.
    fn union(&self, terms: &mut Terms, premises: &[&Judgment]) -> Result<Environment> {
        self.placed
            .sum(terms, premises.iter().map(|premise| &premise.0), |ty| {
                self.unbalanced[ty.at()]
            })
    }

    /// FTr-Var: `x : δ ⊢ x : δ ⇒ x_δ`. FTr-Abs2 will put `e` for `x_o`, so that is done at once.
    fn var(&self, terms: &mut Terms, id: StepId) -> Result<Judgment> {
        let output = if self.is_ground(id) {
            terms.constant(END, &[])
        } else {
            self.output.var(terms, id)
        }?;
        Ok((self.placed.single(terms, id), output))
    }

    /// ```text
    ///                               Γ ⊢ t : o ⇒ u
    /// ───────────── FTr-Const0      ────────────────────── FTr-Const1, then FTr-App2
    /// ⊢ e : o ⇒ e                   Γ ⊢ a t : o ⇒ br a u
    /// ```
    fn constant(&self, terms: &mut Terms, id: StepId, premises: &[&Judgment]) -> Result<Judgment> {
        let Some(rest) = premises.first() else {
            return Ok((Environment::default(), terms.constant(END, &[])?));
        };
        let letter = terms.constant(self.placed.symbol(terms, id), &[])?;
        Ok((
            self.union(terms, premises)?,
            terms.constant(BRANCH, &[letter, rest.1])?,
        ))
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
        let output = match self.placed.step(id).premises[..] {
            [_, only] if self.is_ground(only) => {
                terms.constant(BRANCH, &[premises[0].1, premises[1].1])?
            }
            _ => terms.apply(premises[0].1, premises[1..].iter().map(|premise| premise.1))?,
        };
        Ok((self.union(terms, premises)?, output))
    }

    /// ```text
    /// Γ, x : δ1, …, x : δk ⊢ t : δ ⇒ u    δi ≠ o                       Γ, x : o ⊢ t : δ ⇒ u
    /// ───────────────────────────────────────────────── FTr-Abs1       ────────────────────────────── FTr-Abs2
    /// Γ ⊢ λx.t : δ1 ∧ … ∧ δk → δ ⇒ λx_δ1 … λx_δk. u                    Γ ⊢ λx.t : o → δ ⇒ [e / x_o] u
    /// ```
    fn abs(&self, terms: &mut Terms, id: StepId, premise: &Judgment) -> Result<Judgment> {
        let environment = self
            .placed
            .discharge(terms, &premise.0, self.placed.plain_abs(id)?)?;
        Ok((environment, self.output.abs(terms, id, premise.1)?))
    }
}
