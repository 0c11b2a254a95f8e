//! The paper's linear type system LT. It shows that the contexts C and D are linear.
//!
//! The hole is a linear variable. It occurs once in each context, so no sum can share it, and the
//! only condition that it adds is in LT-Abs.

use crate::calculus::compute::Triple;
use crate::calculus::derivation::{GroundTypes, Placed};
use crate::calculus::environment::{Binding, Environment};
use crate::calculus::placement::place;
use crate::calculus::statement::Context;
use crate::calculus::terms::{Term, Terms};
use crate::certificate::proof::Multiplicity::{self, Many, One};
use crate::certificate::proof::{Linearity, Rule, Shape};
use crate::index::{StepId, TypeId};
use crate::rejection::{Result, broken, require, same};

struct Rules<'a> {
    placed: Placed<'a, Multiplicity>,
    /// The type of D, which the hole has too.
    hole: TypeId,
}

/// `x : ρ¹ ⊢ C[x] : o¹` and `x : ρ¹ ⊢ D[x] : ρ¹`, for contexts with one hole each.
pub fn check(context: &mut Context, linearity: &Linearity, triple: Triple) -> Result<()> {
    let roots = [(linearity.c, triple.c), (linearity.d, triple.d)];
    let placed = place(
        context,
        "LT",
        &linearity.derivation,
        &roots,
        GroundTypes::Plain,
    )?;
    let rules = Rules {
        hole: placed.step(linearity.d).ty,
        placed,
    };
    rules.well_formed()?;
    let placed = &rules.placed;
    let environments = placed.check(context, |context, id, premises| {
        rules.step(context, id, premises)
    })?;
    placed.closed(&environments[linearity.c.at()])?;
    placed.closed(&environments[linearity.d.at()])
}

impl Rules<'_> {
    fn is_linear(&self, ty: TypeId) -> bool {
        self.placed.ty(ty).label == One
    }

    /// In `(τ1 → τ2)^m`, if m or τ1 is linear then so is τ2.
    fn well_formed(&self) -> Result<()> {
        self.placed.check_each_type(|id, ty| {
            let Shape::Arrow(members, result) = &ty.shape else {
                return Ok(());
            };
            same("a linear arrow has one argument type", 1, members.len())?;
            let holds_linear = self.is_linear(id) || self.is_linear(members[0]);
            self.placed.require(
                !holds_linear || self.is_linear(*result),
                "what holds a linear value is linear",
                "a linear result",
                id,
            )
        })
    }

    fn step(
        &self,
        context: &mut Context,
        id: StepId,
        premises: &[&Environment],
    ) -> Result<Environment> {
        let terms = &mut context.terms;
        match self.placed.step(id).rule {
            Rule::Weak(index, ty) => self.weak(terms, id, premises[0], Binding { index, ty }),
            Rule::Var => Ok(self.placed.single(terms, id)),
            Rule::Hole => self.hole(context, id),
            Rule::Const => self.constant(terms, id, premises),
            Rule::Abs => self.abs(terms, id, premises[0]),
            Rule::App => self.app(terms, id, premises),
            Rule::Dereliction => self.dereliction(terms, id, premises),
            _ => self.placed.foreign_rule(id),
        }
    }

    fn sum(&self, terms: &mut Terms, premises: &[&Environment]) -> Result<Environment> {
        self.placed
            .sum(terms, premises.iter().copied(), |ty| self.is_linear(ty))
    }

    /// ```text
    /// Γ ⊢ s : τ
    /// ───────────────────── LT-Weak
    /// Γ, x : ρ^ω ⊢ s : τ
    /// ```
    fn weak(
        &self,
        terms: &mut Terms,
        id: StepId,
        premise: &Environment,
        x: Binding,
    ) -> Result<Environment> {
        self.placed
            .has_type_of("the type is the premise's", id, self.placed.premise(id))?;
        let unused = self.placed.unused(x, |ty| self.is_linear(ty))?;
        self.sum(terms, &[premise, &unused])
    }

    /// LT-Var, which is `x : τ ⊢ x : τ`, for the variable that stands in the hole.
    fn hole(&self, context: &Context, id: StepId) -> Result<Environment> {
        let placed = &self.placed;
        let subject = placed.subject(id);
        if !matches!(context.terms.get(subject), Term::Hole(_)) {
            return broken("only the hole is assumed", "□", context.show(subject));
        }
        placed.has_type("the hole has the type of D", id, self.hole)?;
        let ty = placed.step(id).ty;
        placed.is_type("the hole is linear", One, &placed.ty(ty).shape, ty)?;
        Ok(Environment::default())
    }

    /// ```text
    /// Γi ⊢ si : o^m
    /// ───────────────────────────────── LT-Const
    /// Γ1 + … + Γk ⊢ a s1 … sk : o^m
    /// ```
    fn constant(
        &self,
        terms: &mut Terms,
        id: StepId,
        premises: &[&Environment],
    ) -> Result<Environment> {
        for &child in &self.placed.step(id).premises {
            self.placed
                .has_type_of("each child has the terminal's multiplicity", child, id)?;
        }
        self.sum(terms, premises)
    }

    /// ```text
    /// Γ, x : τ1 ⊢ s : τ2
    /// ───────────────────────────── LT-Abs, where ωΓ needs Γ to have no linear binding
    /// mΓ ⊢ λx.s : (τ1 → τ2)^m
    /// ```
    fn abs(&self, terms: &mut Terms, id: StepId, premise: &Environment) -> Result<Environment> {
        let placed = &self.placed;
        let taken = placed.plain_abs(id)?;
        let environment = placed.discharge(terms, premise, taken)?;
        let has_hole = terms.facts(placed.subject(id)).holes > 0;
        let mut bindings = environment.bindings.iter();
        let holds_linear = has_hole || bindings.any(|binding| self.is_linear(binding.ty));
        require(
            !holds_linear || placed.type_of(id).label == One,
            "a λ over a linear variable is linear",
            "multiplicity 1",
            "multiplicity ω",
        )?;
        Ok(environment)
    }

    /// ```text
    /// Γ0 ⊢ s0 : (τ1 → τ)^m    Γ1 ⊢ s1 : τ1
    /// ──────────────────────────────────── LT-App
    /// Γ0 + Γ1 ⊢ s0 s1 : τ
    /// ```
    fn app(&self, terms: &mut Terms, id: StepId, premises: &[&Environment]) -> Result<Environment> {
        self.placed.plain_app(id)?;
        self.sum(terms, premises)
    }

    /// ```text
    /// Γ ⊢ s : ρ^ω
    /// ─────────── LT-Dereliction
    /// Γ ⊢ s : ρ¹
    /// ```
    fn dereliction(
        &self,
        terms: &mut Terms,
        id: StepId,
        premises: &[&Environment],
    ) -> Result<Environment> {
        let placed = &self.placed;
        let before = placed.step(placed.premise(id)).ty;
        let after = placed.step(id).ty;
        let shape = &placed.ty(after).shape;
        placed.is_type("dereliction starts from ω", Many, shape, before)?;
        placed.is_type("dereliction ends at 1", One, shape, after)?;
        self.sum(terms, premises)
    }
}
