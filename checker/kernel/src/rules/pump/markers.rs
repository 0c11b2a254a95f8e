//! The paper's flag-and-marker system PTr, its directed variant PDT, and the pump conditions.
//!
//! A judgment is `Γ ⊢ t : (F, M, ρ) ▷ c ⇒ s`. A step states its type, and each rule computes the rest.

use crate::calculus::{
    Binding, Context, Environment, Goal, Input, Placed, Set, Symbol, Term, Terms, Transformer,
    Triple,
};
use crate::certificate::proof::{Derivation, Marks, Roots, Rule, Shape};
use crate::index::{StepId, TermId, TypeId};
use crate::limits;
use crate::rejection::{Result, refers, require, same, within};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum System {
    Ptr,
    Pdt,
}

#[derive(Clone, Debug)]
pub struct Judgment {
    pub environment: Environment,
    /// The hole counts as 0. Each rule adds its premises' counters, so what fills the hole adds its own.
    pub counter: u64,
    pub output: TermId,
}

/// A pumpable derivation that has been checked.
#[derive(Clone, Debug)]
pub struct Pumped {
    pub triple: Triple,
    pub c1: u64,
    pub c2: u64,
    pub c3: u64,
    pub goals: Vec<Goal>,
    pub judgments: Vec<Judgment>,
}

struct Rules<'a> {
    system: System,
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

/// `{0, …, order − 1}`.
fn below(order: u32) -> u64 {
    (1 << order) - 1
}

/// `Comp_n({(F1, c1), …, (Fk, ck)}, M)`, on a multiset. A marker of order ℓ turns each flag of order ℓ
/// into one of order ℓ + 1, and those that reach order n go to the counter.
fn comp(n: u32, parts: &[(u64, u64)], markers: u64) -> (u64, u64) {
    let (mut flags, mut carried) = (0, 0);
    for order in 0..n {
        let count = carried + parts.iter().filter(|part| part.0 >> order & 1 == 1).count() as u64;
        let marked = markers >> order & 1 == 1;
        carried = if marked { count } else { 0 };
        if count > 0 && !marked {
            flags |= 1 << order;
        }
    }
    (
        flags,
        parts
            .iter()
            .fold(carried, |sum, part| (sum + part.1).min(limits::COUNTER)),
    )
}

/// `M1 ⊎ … ⊎ Mk`.
fn disjoint_union(sets: impl IntoIterator<Item = u64>) -> Result<u64> {
    sets.into_iter().try_fold(0, |union, set| {
        same(
            "marker sets that are joined share nothing",
            Set(0),
            Set(union & set),
        )?;
        Ok(union | set)
    })
}

fn subset(condition: &'static str, set: u64, allowed: u64) -> Result<()> {
    require(
        set & !allowed == 0,
        condition,
        format_args!("a subset of {}", Set(allowed)),
        Set(set),
    )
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
    let name = if system == System::Ptr { "PTr" } else { "PDT" };
    let output = Transformer::new(context, name, derivation, roots, input, true)?;
    let rules = Rules {
        system,
        n,
        placed: &output.placed,
        output: &output,
    };
    rules.well_formed(&context.terms)?;
    let judgments = rules
        .placed
        .check(context, |context, id, above| rules.step(context, id, above))?;

    let whole = Marks {
        flags: 0,
        markers: below(n),
    };
    let triple = output.triple(&context.terms, whole, |root| judgments[root.at()].output)?;
    for root in [roots.c, roots.d, roots.t] {
        output.placed.closed(&judgments[root.at()].environment)?;
    }
    let [c1, c2, c3] = [roots.t, roots.d, roots.c].map(|root| judgments[root.at()].counter);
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
        let (placed, mut mentioned) = (self.placed, Vec::new());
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
            let labels = ty
                .shape
                .members()
                .iter()
                .map(|&member| placed.ty(member).label);
            mentioned.push(labels.fold(0, |all, label| all | label.flags | label.markers));
            Ok(())
        })?;
        placed.refinements.iter().try_for_each(|&(ty, sort)| {
            let condition = "an argument type mentions only orders below the function's";
            subset(condition, mentioned[ty.at()], below(terms.order(sort)))
                .map_err(within(format_args!("{} type {}", placed.system, ty.0)))
        })
    }

    fn step(&self, context: &mut Context, id: StepId, premises: &[&Judgment]) -> Result<Judgment> {
        let terms = &mut context.terms;
        match (self.placed.step(id).rule, self.system) {
            (Rule::Weak(index, ty), _) => self.weak(terms, id, premises[0], (index, ty)),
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

    fn sum(&self, terms: &mut Terms, premises: &[&Judgment]) -> Result<Environment> {
        self.placed.sum(
            terms,
            premises.iter().map(|premise| &premise.environment),
            |ty| self.has_markers(ty),
        )
    }

    /// The step's type is `(F, markers, shape)`, where `Comp_n(parts, markers) = (F, c)`. Gives c.
    fn conclude(
        &self,
        id: StepId,
        parts: &[(u64, u64)],
        markers: u64,
        shape: &Shape,
    ) -> Result<u64> {
        let ((flags, counter), ty) = (comp(self.n, parts, markers), self.placed.step(id).ty);
        self.placed.is_type(
            "the type is the one that Comp gives",
            Marks { flags, markers },
            shape,
            ty,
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
        let kept = self.choice_or_nt(terms, id, premise)?;
        let unused = self.placed.unused(x, self.has_markers(x.1))?;
        let environment = self.placed.sum(terms, [&kept.environment, &unused], |ty| {
            self.has_markers(ty)
        })?;
        Ok(Judgment {
            environment,
            ..kept
        })
    }

    /// ```text
    /// Γ ⊢ t : (F', M', ρ) ▷ c' ⇒ s    M ⊆ {j | eorder(t) ≤ j < n}    Comp_n({(F', c')}, M ⊎ M') = (F, c)
    /// ─────────────────────────────────────────────────────────────────────────────────────────── PTr-Mark
    /// Γ ⊢ t : (F, M ⊎ M', ρ) ▷ c ⇒ s
    /// ```
    /// PDT-Mark adds: if 0 ∈ M, then t is a terminal with direction 0.
    fn mark(&self, terms: &mut Terms, id: StepId, premise: &Judgment) -> Result<Judgment> {
        let (before, subject) = (
            self.placed.type_of(self.placed.premise(id)),
            self.placed.subject(id),
        );
        let added = self.marks(id).markers & !before.label.markers;
        let allowed = below(self.n) & !below(terms.eorder(subject));
        subset("a new marker is at least the term's order", added, allowed)?;
        if self.system == System::Pdt && added & 1 == 1 {
            let ends = match (terms.get(subject), terms.get(premise.output)) {
                (Term::Const(..), &Term::Const(a, _)) => {
                    matches!(terms.symbol(a), Symbol::Directed(_, 0))
                }
                _ => false,
            };
            let condition = "marker 0 goes where the path ends";
            require(
                ends,
                condition,
                "a terminal with direction 0",
                "another term",
            )?;
        }
        let Marks { flags, markers } = before.label;
        let counter = self.conclude(
            id,
            &[(flags, premise.counter)],
            markers | added,
            &before.shape,
        )?;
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
        let (members, result) = self.placed.arrow_of(id)?;
        let body = self.placed.type_of(self.placed.premise(id));
        // Many λs may share one closed body.
        terms.spend(body.shape.members().len())?;
        self.placed.is_type(
            "the result is the body's raw type",
            Marks::default(),
            &body.shape,
            result,
        )?;
        let environment = self
            .placed
            .discharge(terms, &premise.environment, members)?;
        let bound = disjoint_union(
            members
                .iter()
                .map(|&member| self.placed.ty(member).label.markers),
        )?;
        same(
            "a λ keeps its body's flags",
            Set(body.label.flags),
            Set(self.marks(id).flags),
        )?;
        let markers = body.label.markers & !bound;
        same(
            "a λ keeps the markers that its variable lacks",
            Set(markers),
            Set(self.marks(id).markers),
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
        let steps = &self.placed.step(id).premises;
        let (members, result) = self.placed.arrow_of(steps[0])?;
        same(
            "the argument is typed once for each member",
            members.len(),
            steps.len() - 1,
        )?;
        let low = below(terms.eorder(self.placed.subject(steps[0])));
        let mut parts = vec![(self.marks(steps[0]).flags, premises[0].counter)];
        for ((&member, &step), premise) in members.iter().zip(&steps[1..]).zip(&premises[1..]) {
            let (Marks { flags, markers }, shape) =
                (self.marks(step), &self.placed.type_of(step).shape);
            let seen = Marks {
                flags: flags & low,
                markers: markers & low,
            };
            terms.spend(shape.members().len())?;
            let condition = "the function takes the argument's type, cut off at its order";
            self.placed.is_type(condition, seen, shape, member)?;
            parts.push((flags & !low, premise.counter));
        }
        let environment = self.sum(terms, premises)?;
        let markers = disjoint_union(steps.iter().map(|&step| self.marks(step).markers))?;
        let counter = self.conclude(id, &parts, markers, &self.placed.ty(result).shape)?;
        let output = terms.apply(
            premises[0].output,
            premises[1..].iter().map(|premise| premise.output),
        )?;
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
    /// A terminal that does not count brings no flag: see `docs/proofs/infinite.md`. In PDT-Const every terminal
    /// counts, only the child in the direction may hold marker 0, and the output keeps the direction. Under a
    /// question each o is a state, and `q a → q1 … qk` is a transition.
    fn constant(
        &self,
        context: &mut Context,
        id: StepId,
        premises: &[&Judgment],
    ) -> Result<Judgment> {
        let (placed, steps) = (self.placed, &self.placed.step(id).premises);
        let mut symbol = placed.symbol(&context.terms, id);
        if let Rule::Directed(direction) = placed.step(id).rule {
            refers(
                "a direction is 0 or a child",
                direction as usize,
                steps.len() + 1,
            )?;
            if let Some(child) = steps
                .iter()
                .position(|&step| self.marks(step).markers & 1 == 1)
            {
                same(
                    "the direction leads to marker 0",
                    child + 1,
                    direction as usize,
                )?;
            }
            symbol = context.terms.intern(Symbol::Directed(symbol, direction));
        }
        let mut parts = vec![(u64::from(context.counts(symbol)), 0)];
        parts.extend(
            steps
                .iter()
                .zip(premises)
                .map(|(&step, it)| (self.marks(step).flags, it.counter)),
        );
        let environment = self.sum(&mut context.terms, premises)?;
        let markers = disjoint_union(steps.iter().map(|&step| self.marks(step).markers))?;
        let counter = self.conclude(id, &parts, markers, &placed.type_of(id).shape)?;
        let is_typed =
            |&(i, q): &(u32, u32)| placed.type_of(steps[i as usize]).shape == Shape::State(q);
        let is_met = placed
            .transitions(context, id)?
            .iter()
            .any(|it| it.moves.iter().all(is_typed));
        let condition = "the children have the states of a transition";
        require(is_met || !placed.stated, condition, "such states", "others")?;
        let children: Vec<TermId> = premises.iter().map(|premise| premise.output).collect();
        Ok(Judgment {
            environment,
            counter,
            output: context.terms.constant(symbol, &children)?,
        })
    }
}
