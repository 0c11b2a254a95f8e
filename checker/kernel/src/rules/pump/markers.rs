//! The paper's flag-and-marker system PTr, its directed variant PDT, and the pump conditions.
//!
//! A judgment is `Γ ⊢ t : (F, M, ρ) ▷ c ⇒ s`. A step states its type, and each rule computes the
//! rest.

use super::comp::{Count, below, comp, disjoint_union, only, subset};
use crate::calculus::compute::Triple;
use crate::calculus::derivation::{Goal, Placed};
use crate::calculus::environment::{Binding, Environment};
use crate::calculus::output::{GroundVariables, Input, Transformer};
use crate::calculus::show::Set;
use crate::calculus::statement::Context;
use crate::calculus::terms::{Symbol, Term, Terms};
use crate::certificate::proof::{Derivation, Marks, Roots, Rule, Shape};
use crate::index::{StepId, TermId, TypeId};
use crate::rejection::{Result, refers, require, same, within};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum System {
    Ptr,
    Pdt,
}

#[derive(Clone, Debug)]
pub struct Judgment {
    pub environment: Environment,
    /// The hole counts as 0. Each rule adds its premises' counters, so what fills the hole adds its
    /// own.
    pub counter: u64,
    pub output: TermId,
}

/// A pumpable derivation that has been checked.
#[derive(Clone, Debug)]
pub struct Pumped {
    pub triple: Triple,
    /// The counter of t. Tree i weighs at least c1 + i·c2 + c3.
    pub c1: u64,
    /// What D adds to the counter.
    pub c2: u64,
    /// What C adds.
    pub c3: u64,
    pub goals: Vec<Goal>,
    pub judgments: Vec<Judgment>,
}

struct Rules<'a> {
    system: System,
    /// The order at which flags go to the counter.
    n: u32,
    placed: &'a Placed<'a, Marks>,
    output: &'a Transformer<'a, Marks>,
}

/// The judgment of a rule without premises, whose counter is 0.
fn axiom(environment: Environment, output: TermId) -> Judgment {
    Judgment {
        environment,
        counter: 0,
        output,
    }
}

/// Checks the three derivations at order `n`, which covers every subterm of the input.
pub fn check(
    context: &mut Context,
    system: System,
    n: u32,
    derivation: &Derivation<Marks>,
    roots: Roots,
    input: Input,
) -> Result<Pumped> {
    let name = match system {
        System::Ptr => "PTr",
        System::Pdt => "PDT",
    };
    let output = Transformer::new(
        context,
        name,
        derivation,
        roots,
        input,
        GroundVariables::Kept,
    )?;
    let rules = Rules {
        system,
        n,
        placed: &output.placed,
        output: &output,
    };
    rules.well_formed(&context.terms)?;
    let judgments = rules.placed.check(context, |context, id, premises| {
        rules.step(context, id, premises)
    })?;

    let whole = Marks {
        flags: 0,
        markers: below(n),
    };
    let triple = output.triple(&context.terms, whole, |root| judgments[root.at()].output)?;
    for root in [roots.c, roots.d, roots.t] {
        output.placed.closed(&judgments[root.at()].environment)?;
    }
    let c1 = judgments[roots.t.at()].counter;
    let c2 = judgments[roots.d.at()].counter;
    let c3 = judgments[roots.c.at()].counter;
    require(c1 > 0, "the counter of t is positive", "c1 > 0", "c1 = 0")?;
    require(c2 > 0, "the counter grows through D", "c2 > 0", "c2 = 0")?;
    Ok(Pumped {
        triple,
        c1,
        c2,
        c3,
        goals: output.placed.goals,
        judgments,
    })
}

impl Rules<'_> {
    fn well_formed(&self, terms: &Terms) -> Result<()> {
        let placed = self.placed;
        placed.check_each_type(|_, ty| {
            let Marks { flags, markers } = ty.label;
            subset(
                "flags and markers are below n",
                flags | markers,
                below(self.n),
            )?;
            same(
                "no order is both a flag and a marker",
                Set(0),
                Set(flags & markers),
            )?;
            if let Shape::Arrow(_, result) = ty.shape {
                let is_raw = placed.ty(result).label == Marks::default();
                placed.require(
                    is_raw,
                    "a result is a raw type",
                    "no flags or markers",
                    result,
                )?;
            }
            Ok(())
        })?;

        let types = placed.derivation.types.iter();
        let mentioned: Vec<u64> = types.map(|ty| self.orders_of_argument(&ty.shape)).collect();
        for &(ty, sort) in &placed.refinements {
            let condition = "an argument type mentions only orders below the function's";
            subset(condition, mentioned[ty.at()], below(terms.order(sort)))
                .map_err(within(format_args!("{} type {}", placed.system, ty.at())))?;
        }
        Ok(())
    }

    /// The orders of all flags and markers in an arrow's intersection.
    fn orders_of_argument(&self, shape: &Shape) -> u64 {
        let mut orders = 0;
        for &member in shape.members() {
            let Marks { flags, markers } = self.placed.ty(member).label;
            orders |= flags | markers;
        }
        orders
    }

    fn step(&self, context: &mut Context, id: StepId, premises: &[&Judgment]) -> Result<Judgment> {
        let terms = &mut context.terms;
        match (self.placed.step(id).rule, self.system) {
            (Rule::Weak(index, ty), _) => self.weak(terms, id, premises[0], Binding { index, ty }),
            (Rule::Mark, _) => self.mark(terms, id, premises[0]),
            (Rule::Var, _) => self.var(terms, id),
            (Rule::Choice(_) | Rule::Nonterminal, _) => self.choice_or_nt(terms, id, premises[0]),
            (Rule::Abs, _) => self.abs(terms, id, premises[0]),
            (Rule::App, _) => self.app(terms, id, premises),
            (Rule::Const, System::Ptr) => self.constant(context, id, premises),
            (Rule::Directed(_), System::Pdt) => self.constant(context, id, premises),
            (Rule::Hole, _) => Ok(axiom(
                Environment::default(),
                self.output.hole(context, id)?,
            )),
            _ => self.placed.foreign_rule(id),
        }
    }

    fn marks(&self, id: StepId) -> Marks {
        self.placed.type_of(id).label
    }

    fn has_markers(&self, ty: TypeId) -> bool {
        self.placed.ty(ty).label.markers != 0
    }

    /// `Γ1 + … + Γk`, in which a binding with markers is linear.
    fn sum(&self, terms: &mut Terms, premises: &[&Judgment]) -> Result<Environment> {
        let parts = premises.iter().map(|premise| &premise.environment);
        self.placed.sum(terms, parts, |ty| self.has_markers(ty))
    }

    /// `M1 ⊎ … ⊎ Mk`, for the markers of these steps.
    fn joined_markers(&self, steps: &[StepId]) -> Result<u64> {
        disjoint_union(steps.iter().map(|&step| self.marks(step).markers))
    }

    /// The step's type is `(F, markers, shape)`, where `Comp_n(parts, markers) = (F, c)`. Gives c.
    fn conclude(&self, id: StepId, parts: &[Count], markers: u64, shape: &Shape) -> Result<u64> {
        let placed = self.placed;
        let Count { flags, counter } = comp(self.n, parts, markers);
        let condition = "the type is the one that Comp gives";
        placed.is_type(
            condition,
            Marks { flags, markers },
            shape,
            placed.step(id).ty,
        )?;
        Ok(counter)
    }

    /// ```text
    /// Γ ⊢ t : τ ▷ c ⇒ s
    /// ───────────────────────────────── PTr-Weak
    /// Γ, x : (F, ∅, ρ) ⊢ t : τ ▷ c ⇒ s
    /// ```
    fn weak(
        &self,
        terms: &mut Terms,
        id: StepId,
        premise: &Judgment,
        x: Binding,
    ) -> Result<Judgment> {
        let is_linear = |ty| self.has_markers(ty);
        let kept = self.choice_or_nt(terms, id, premise)?;
        let unused = self.placed.unused(x, is_linear)?;
        let environment = self
            .placed
            .sum(terms, [&kept.environment, &unused], is_linear)?;
        Ok(Judgment {
            environment,
            ..kept
        })
    }

    /// ```text
    /// Γ ⊢ t : (F', M', ρ) ▷ c' ⇒ s    M ⊆ {j | eorder(t) ≤ j < n}
    /// Comp_n({(F', c')}, M ⊎ M') = (F, c)
    /// ─────────────────────────────────────────────────────────── PTr-Mark
    /// Γ ⊢ t : (F, M ⊎ M', ρ) ▷ c ⇒ s
    /// ```
    /// PDT-Mark adds: if 0 ∈ M, then t is a terminal with direction 0.
    fn mark(&self, terms: &mut Terms, id: StepId, premise: &Judgment) -> Result<Judgment> {
        let before = self.placed.type_of(self.placed.premise(id));
        let subject = self.placed.subject(id);
        let added = self.marks(id).markers & !before.label.markers;
        let allowed = below(self.n) & !below(terms.eorder(subject));
        subset("a new marker is at least the term's order", added, allowed)?;
        if self.system == System::Pdt && Set(added).contains(0) {
            require(
                ends_path(terms, subject, premise.output),
                "marker 0 goes where the path ends",
                "a terminal with direction 0",
                "another term",
            )?;
        }
        let part = Count {
            flags: before.label.flags,
            counter: premise.counter,
        };
        let markers = before.label.markers | added;
        let counter = self.conclude(id, &[part], markers, &before.shape)?;
        Ok(Judgment {
            environment: self.sum(terms, &[premise])?,
            counter,
            output: premise.output,
        })
    }

    /// ```text
    /// ──────────────────────── PTr-Var
    /// x : τ ⊢ x : τ ▷ 0 ⇒ x_τ
    /// ```
    fn var(&self, terms: &mut Terms, id: StepId) -> Result<Judgment> {
        Ok(axiom(
            self.placed.single(terms, id),
            self.output.var(terms, id)?,
        ))
    }

    /// ```text
    /// Γ ⊢ ti : τ ▷ c ⇒ s                          Γ ⊢ t : τ ▷ c ⇒ s    A = t
    /// ───────────────────────────── PTr-Choice    ────────────────────────── PTr-NT
    /// Γ ⊢ t1 + … + tp : τ ▷ c ⇒ s                 Γ ⊢ A : τ ▷ c ⇒ s
    /// ```
    fn choice_or_nt(&self, terms: &mut Terms, id: StepId, premise: &Judgment) -> Result<Judgment> {
        self.placed
            .has_type_of("the type is the premise's", id, self.placed.premise(id))?;
        Ok(Judgment {
            environment: self.sum(terms, &[premise])?,
            ..*premise
        })
    }

    /// ```text
    /// Γ, x : I ⊢ t : (F, M, ρ) ▷ c ⇒ s
    /// ──────────────────────────────────────────────────────── PTr-Abs
    /// Γ ⊢ λx.t : (F, M \ Markers(I), I → ρ) ▷ c ⇒ λx_I. s
    /// ```
    fn abs(&self, terms: &mut Terms, id: StepId, premise: &Judgment) -> Result<Judgment> {
        let placed = self.placed;
        let (members, result) = placed.arrow_of(id)?;
        let body = placed.type_of(placed.premise(id));
        // Many λs may share one closed body.
        terms.spend(body.shape.members().len())?;
        let condition = "the result is the body's raw type";
        placed.is_type(condition, Marks::default(), &body.shape, result)?;
        let environment = placed.discharge(terms, &premise.environment, members)?;

        let of_variable = members
            .iter()
            .map(|&member| placed.ty(member).label.markers);
        let kept = body.label.markers & !disjoint_union(of_variable)?;
        let Marks { flags, markers } = self.marks(id);
        same(
            "a λ keeps its body's flags",
            Set(body.label.flags),
            Set(flags),
        )?;
        same(
            "a λ keeps the markers that its variable lacks",
            Set(kept),
            Set(markers),
        )?;

        let output = self.output.abs(terms, id, premise.output)?;
        Ok(Judgment {
            environment,
            counter: premise.counter,
            output,
        })
    }

    /// ```text
    /// ℓ = eorder(t0)    Γ0 ⊢ t0 : (F0, M0, {(F1, M1, ρ1), …, (Fk, Mk, ρk)} → ρ) ▷ c0 ⇒ s0
    /// Γi ⊢ t1 : (F'i, M'i, ρi) ▷ ci ⇒ si    F'i|<ℓ = Fi    M'i|<ℓ = Mi    M = M0 ⊎ M'1 ⊎ … ⊎ M'k
    /// Comp_n({(F0, c0), (F'1|≥ℓ, c1), …, (F'k|≥ℓ, ck)}, M) = (F, c)
    /// ─────────────────────────────────────────────────────────────────────────────────────── PTr-App
    /// Γ0 + … + Γk ⊢ t0 t1 : (F, M, ρ) ▷ c ⇒ s0 s1 … sk
    /// ```
    fn app(&self, terms: &mut Terms, id: StepId, premises: &[&Judgment]) -> Result<Judgment> {
        let placed = self.placed;
        let steps = &placed.step(id).premises;
        let function = steps[0];
        let arguments = &steps[1..];
        let (members, result) = placed.arrow_of(function)?;
        let condition = "the argument is typed once for each member";
        same(condition, members.len(), arguments.len())?;

        let low = below(terms.eorder(placed.subject(function)));
        let mut parts = vec![Count {
            flags: self.marks(function).flags,
            counter: premises[0].counter,
        }];
        for ((&member, &argument), premise) in members.iter().zip(arguments).zip(&premises[1..]) {
            let ty = placed.type_of(argument);
            let cut_off = Marks {
                flags: ty.label.flags & low,
                markers: ty.label.markers & low,
            };
            terms.spend(ty.shape.members().len())?;
            let condition = "the function takes the argument's type, cut off at its order";
            placed.is_type(condition, cut_off, &ty.shape, member)?;
            parts.push(Count {
                flags: ty.label.flags & !low,
                counter: premise.counter,
            });
        }

        let environment = self.sum(terms, premises)?;
        let markers = self.joined_markers(steps)?;
        let counter = self.conclude(id, &parts, markers, &placed.ty(result).shape)?;
        let outputs = premises[1..].iter().map(|premise| premise.output);
        let output = terms.apply(premises[0].output, outputs)?;
        Ok(Judgment {
            environment,
            counter,
            output,
        })
    }

    /// ```text
    /// Γi ⊢ ti : (Fi, Mi, o) ▷ ci ⇒ si    M = M1 ⊎ … ⊎ Mk
    /// Comp_n({({0}, 0), (F1, c1), …, (Fk, ck)}, M) = (F, c)
    /// ───────────────────────────────────────────────────────── PTr-Const
    /// Γ1 + … + Γk ⊢ a t1 … tk : (F, M, o) ▷ c ⇒ a s1 … sk
    /// ```
    /// A terminal that does not count brings no flag: see `docs/proofs/infinite.md`. In PDT-Const
    /// every terminal counts, only the child in the direction may hold marker 0, and the output
    /// keeps the direction. Under a question each o is a state, and `q a → q1 … qk` is a
    /// transition.
    fn constant(
        &self,
        context: &mut Context,
        id: StepId,
        premises: &[&Judgment],
    ) -> Result<Judgment> {
        let placed = self.placed;
        let children = &placed.step(id).premises;
        let mut symbol = placed.symbol(&context.terms, id);
        if let Rule::Directed(direction) = placed.step(id).rule {
            self.check_direction(direction, children)?;
            symbol = context.terms.intern(Symbol::Directed(symbol, direction));
        }

        let own_flags = if context.counts(symbol) { only(0) } else { 0 };
        let mut parts = vec![Count {
            flags: own_flags,
            counter: 0,
        }];
        for (&child, premise) in children.iter().zip(premises) {
            parts.push(Count {
                flags: self.marks(child).flags,
                counter: premise.counter,
            });
        }
        let environment = self.sum(&mut context.terms, premises)?;
        let markers = self.joined_markers(children)?;
        let counter = self.conclude(id, &parts, markers, &placed.type_of(id).shape)?;
        self.check_transition(context, id)?;

        let outputs: Vec<TermId> = premises.iter().map(|premise| premise.output).collect();
        let output = context.terms.constant(symbol, &outputs)?;
        Ok(Judgment {
            environment,
            counter,
            output,
        })
    }

    fn check_direction(&self, direction: u32, children: &[StepId]) -> Result<()> {
        let direction = direction as usize;
        refers("a direction is 0 or a child", direction, children.len() + 1)?;
        let has_marker_0 = |&child: &StepId| Set(self.marks(child).markers).contains(0);
        match children.iter().position(has_marker_0) {
            Some(position) => same("the direction leads to marker 0", position + 1, direction),
            None => Ok(()),
        }
    }

    /// Under a question, some transition leads from the step's state to those of its children.
    fn check_transition(&self, context: &mut Context, id: StepId) -> Result<()> {
        let placed = self.placed;
        let children = &placed.step(id).premises;
        let is_typed = |&(position, state): &(u32, u32)| {
            placed.type_of(children[position as usize]).shape == Shape::State(state)
        };
        let mut transitions = placed.transitions(context, id)?.iter();
        let is_met = transitions.any(|transition| transition.moves.iter().all(is_typed));
        require(
            is_met || !placed.has_states(),
            "the children have the states of a transition",
            "such states",
            "others",
        )
    }
}

/// Whether the subject is a terminal to which its output gives direction 0.
fn ends_path(terms: &Terms, subject: TermId, output: TermId) -> bool {
    let (Term::Const(..), &Term::Const(symbol, _)) = (terms.get(subject), terms.get(output)) else {
        return false;
    };
    matches!(terms.symbol(symbol), Symbol::Directed(_, 0))
}
