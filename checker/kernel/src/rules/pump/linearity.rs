//! The paper's linear type system LT. It shows that the contexts C and D are linear.
//!
//! The hole is a linear variable. It occurs once in each context, so no sum can share it, and the only
//! condition that it adds is in LT-Abs.

use crate::calculus::{Binding, Context, Environment, Placed, Term, Terms, Triple, place};
use crate::certificate::proof::Multiplicity::{self, Many, One};
use crate::certificate::proof::{Linearity, Rule, Shape};
use crate::index::{StepId, TypeId};
use crate::rejection::{Result, broken, require, same};

struct Rules<'a> {
    placed: Placed<'a, Multiplicity>,
    hole: TypeId,
}

/// `x : ρ¹ ⊢ C[x] : o¹` and `x : ρ¹ ⊢ D[x] : ρ¹`, for contexts with one hole each.
pub fn check(context: &mut Context, linearity: &Linearity, triple: Triple) -> Result<()> {
    let &Linearity {
        ref derivation,
        c,
        d,
    } = linearity;
    let placed = place(
        context,
        "LT",
        derivation,
        &[(c, triple.c), (d, triple.d)],
        false,
    )?;
    let rules = Rules {
        hole: placed.step(d).ty,
        placed,
    };
    rules.well_formed()?;
    let environments = rules
        .placed
        .check(context, |context, id, above| rules.step(context, id, above))?;
    rules.placed.closed(&environments[c.at()])?;
    rules.placed.closed(&environments[d.at()])
}

impl Rules<'_> {
    fn linear(&self, ty: TypeId) -> bool {
        self.placed.ty(ty).label == One
    }

    /// In `(τ1 → τ2)^m`, if m or τ1 is linear then so is τ2.
    fn well_formed(&self) -> Result<()> {
        self.placed.check_each_type(|id, ty| {
            let Shape::Arrow(members, result) = &ty.shape else {
                return Ok(());
            };
            same("a linear arrow has one argument type", 1, members.len())?;
            let holds = self.linear(*result) || !(self.linear(id) || self.linear(members[0]));
            self.placed.require(
                holds,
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
            Rule::Weak(index, ty) => self.weak(terms, id, premises[0], (index, ty)),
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
            .sum(terms, premises.iter().copied(), |ty| self.linear(ty))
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
        self.sum(terms, &[premise, &self.placed.unused(x, self.linear(x.1))?])
    }

    /// LT-Var, which is `x : τ ⊢ x : τ`, for the variable that stands in the hole.
    fn hole(&self, context: &Context, id: StepId) -> Result<Environment> {
        let (subject, ty) = (self.placed.subject(id), self.placed.step(id).ty);
        if !matches!(context.terms.get(subject), Term::Hole(_)) {
            return broken("only the hole is assumed", "□", context.show(subject));
        }
        self.placed
            .has_type("the hole has the type of D", id, self.hole)?;
        self.placed
            .is_type("the hole is linear", One, &self.placed.ty(ty).shape, ty)?;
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
        let environment = self
            .placed
            .discharge(terms, premise, self.placed.plain_abs(id)?)?;
        let holds_linear = terms.facts(self.placed.subject(id)).holes > 0
            || environment.0.iter().any(|binding| self.linear(binding.1));
        let fits = !holds_linear || self.placed.type_of(id).label == One;
        require(
            fits,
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
        let (ty, before) = (
            self.placed.step(id).ty,
            self.placed.step(self.placed.premise(id)).ty,
        );
        let shape = &self.placed.ty(ty).shape;
        self.placed
            .is_type("dereliction starts from ω", Many, shape, before)?;
        self.placed
            .is_type("dereliction ends at 1", One, shape, ty)?;
        self.sum(terms, premises)
    }
}
