//! The rules for one step of a bound derivation.

use super::order::{Order, Side, affine, sum};
use super::states;
use crate::certificate::proof::{Entry, Rule, Shape, Weight};
use crate::index::{EntryId, StepId};
use crate::kernel::derivation::Placed;
use crate::kernel::statement::Context;
use crate::kernel::terms::Terms;
use crate::rejection::{Result, broken, refers, same};

/// What a step's derivation rests on.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// The latest group that it cites, anywhere and under an Opaque or Tame step.
    pub anywhere: Option<u32>,
    pub opaquely: Option<u32>,
    /// The latest β in the type of a variable whose λ is not plain.
    latest_opaque: Option<u32>,
    /// One more than the greatest de Bruijn index of such a variable with `fin` in its type, or 0.
    unbounded: u32,
    /// The same for any variable with α in its type.
    varying: u32,
}

pub struct Rules<'a> {
    placed: &'a Placed<'a, Weight>,
    entries: &'a [Entry],
    pub order: Order<'a>,
    /// For each step, whether no λ of its scope has a β in its type.
    plain_scope: Vec<bool>,
}

impl<'a> Rules<'a> {
    pub fn new(side: Side, placed: &'a Placed<'a, Weight>, entries: &'a [Entry]) -> Self {
        let order = Order::new(side, &placed.derivation.types);
        let mut plain_scope = vec![true; placed.goals.len()];
        for (position, goal) in placed.goals.iter().enumerate().rev() {
            if let Some(abs) = goal.scope {
                plain_scope[position] =
                    plain_scope[abs.at()] && order.mentions(placed.step(abs).ty).latest_opaque.is_none();
            }
        }
        Rules { placed, entries, order, plain_scope }
    }

    pub fn step(&mut self, context: &mut Context, id: StepId, premises: &[&Uses]) -> Result<Uses> {
        let mut uses = premises.iter().fold(Uses::default(), |all, premise| Uses {
            anywhere: all.anywhere.max(premise.anywhere),
            opaquely: all.opaquely.max(premise.opaquely),
            latest_opaque: all.latest_opaque.max(premise.latest_opaque),
            unbounded: all.unbounded.max(premise.unbounded),
            varying: all.varying.max(premise.varying),
        });
        let (upper, stated) = (self.order.side == Side::Upper, self.placed.whole() != Shape::Ground);
        match self.placed.step(id).rule {
            Rule::Var => uses = self.variable(&context.terms, id)?,
            Rule::Abs => {
                self.placed.plain_abs(id)?;
                (uses.unbounded, uses.varying) =
                    (uses.unbounded.saturating_sub(1), uses.varying.saturating_sub(1));
            }
            Rule::App => self.placed.plain_app(id)?,
            Rule::Choices if upper => self.choice(id)?,
            Rule::Choice(_) if !upper => self.choice(id)?,
            Rule::Const if !stated => self.constant(context, id)?,
            Rule::Stuck(_) if upper && !stated => self.stuck(id)?,
            Rule::Transition(_) if stated => {
                _ = states::transition(context, self.placed, self.order.side, id)?
            }
            Rule::Ceiling if upper && stated => states::ceiling(context, self.placed, id)?,
            Rule::Cite(entry) => uses.anywhere = Some(self.cite(context, id, entry)?),
            Rule::Sub => self.sub(&mut context.terms, id)?,
            Rule::Opaque if !self.plain_scope[id.at()] => {
                let condition = "the variables in scope are fixed before β is chosen";
                return broken(condition, "λs whose types have no β", "one with a β");
            }
            Rule::Opaque | Rule::Tame => {
                self.tame(&mut context.terms, id, uses)?;
                uses.opaquely = uses.anywhere;
            }
            Rule::Line => self.line(id, uses)?,
            _ => return self.placed.foreign_rule(id),
        }
        uses.latest_opaque.take_if(|_| self.plain_scope[id.at()]);
        Ok(uses)
    }

    /// `Γ ⊢ x : θ` where the λ that binds x has θ in its set.
    fn variable(&self, terms: &Terms, id: StepId) -> Result<Uses> {
        let (binder, _) = self.placed.binder(terms, id)?;
        let mentions = |id| self.order.mentions(self.placed.step(id).ty);
        let free_if = |holds| if holds { terms.facts(self.placed.subject(id)).loose } else { 0 };
        let uses = Uses { varying: free_if(mentions(id).alpha), ..Uses::default() };
        if self.plain_scope[binder.at()] && mentions(binder).latest_opaque.is_none() {
            return Ok(uses);
        }
        Ok(Uses { latest_opaque: mentions(id).latest_opaque, unbounded: free_if(mentions(id).fin), ..uses })
    }

    fn weight(&self, id: StepId) -> Weight {
        self.placed.type_of(id).label
    }

    fn follows(&self, condition: &'static str, known: Weight, id: StepId) -> Result<()> {
        match self.order.side {
            side if side.implies(known, self.weight(id)) => Ok(()),
            Side::Upper => broken(condition, format!("{known} or more"), self.weight(id)),
            Side::Lower => broken(condition, format!("{known} or less"), self.weight(id)),
        }
    }

    /// ```text
    /// Γ ⊢ ti : wi    wi ≤ w    for every i
    /// ──────────────────────────────────── Bound-Choice
    /// Γ ⊢ t1 + … + tp : w
    /// ```
    /// Witness-Choice has one side only, and wi ≥ w.
    fn choice(&self, id: StepId) -> Result<()> {
        self.placed.step(id).premises.iter().try_for_each(|&side| {
            let (shape, ty) = (&self.placed.type_of(id).shape, self.placed.step(side).ty);
            self.placed.is_type("a choice has the state of its sides", self.weight(side), shape, ty)?;
            self.follows("a choice is bounded on every side", self.weight(side), id)
        })
    }

    /// ```text
    /// Γ ⊢ ti : wi    [a counts] + w1 + … + wk ≤ w
    /// ─────────────────────────────────────────── Bound-Const
    /// Γ ⊢ a t1 … tk : w
    /// ```
    /// In Witness-Const the sum is at least w.
    fn constant(&self, context: &Context, id: StepId) -> Result<()> {
        let counted = context.counts(self.placed.symbol(&context.terms, id));
        let children = self.placed.step(id).premises.iter().map(|&child| self.weight(child));
        let parts = children.chain([Weight::Number(counted.into())]);
        self.follows("a terminal weighs the sum of its parts", sum(parts), id)
    }

    /// ```text
    /// Γ ⊢ ti : none
    /// ──────────────────── Bound-Stuck
    /// Γ ⊢ a t1 … tk : w
    /// ```
    fn stuck(&self, id: StepId) -> Result<()> {
        same("the child has no tree", Weight::None, self.weight(self.placed.premise(id)))
    }

    /// `Γ ⊢ A : θ` where the table has the entry `A : θ`. Gives the entry's group.
    fn cite(&self, context: &Context, id: StepId, entry: EntryId) -> Result<u32> {
        refers("the entry cited exists", entry.at(), self.entries.len())?;
        let entry = self.entries[entry.at()];
        let (cited, subject) =
            (context.statement.nonterminals[entry.nonterminal.at()], self.placed.subject(id));
        if cited != subject {
            return broken("the entry is for this nonterminal", context.show(subject), context.show(cited));
        }
        self.placed.same_type(
            "the type is the entry's",
            self.placed.step(entry.body).ty,
            self.placed.step(id).ty,
        )?;
        Ok(entry.group)
    }

    /// ```text
    /// Γ ⊢ t : θ    θ ≤ θ'
    /// ─────────────────── Bound-Sub
    /// Γ ⊢ t : θ'
    /// ```
    fn sub(&mut self, terms: &mut Terms, id: StepId) -> Result<()> {
        let (lower, upper) = (self.placed.step(self.placed.premise(id)).ty, self.placed.step(id).ty);
        if self.order.subtype(terms, lower, upper)? {
            return Ok(());
        }
        let show = |ty| self.placed.derivation.show(ty);
        broken("subsumption goes upwards", format!("a supertype of {}", show(lower)), show(upper))
    }

    /// ```text
    /// Γ ⊢ t : θ    θ ≤ I1 → … → Ik → tame    θ mentions no β
    /// I1 … Ik, and the types of the variables that are not plain, mention no fin, and only βs before βi
    /// ───────────────────────────────────────────────────────────────────────────────────── Bound-Tame
    /// Γ ⊢ t : I1 → … → Ik → βi
    /// ```
    /// Bound-Opaque is the case in which the whole scope is plain.
    fn tame(&mut self, terms: &mut Terms, id: StepId, uses: Uses) -> Result<()> {
        let placed = self.placed;
        let (known, read) = (placed.step(placed.premise(id)).ty, placed.step(id).ty);
        let show = |ty| placed.derivation.show(ty);
        let Weight::Opaque(index) = self.weight(id) else {
            return broken("the type ends in an opaque number", "a β", self.weight(id));
        };
        // So θ has all its arrows, and each of I1 … Ik is compared with what θ asks.
        if self.order.mentions(known).latest_opaque.is_some() {
            return broken("the premise has no opaque number", "a type without β", show(known));
        }
        if uses.unbounded > 0 {
            return broken("the variables have a greatest value", "types without fin", "one with fin");
        }
        if let Some(latest) = uses.latest_opaque.filter(|&latest| latest >= index) {
            let expected = format!("only βs before β{index}");
            return broken("β is chosen after those of the variables", expected, Weight::Opaque(latest));
        }
        for (members, _) in placed.derivation.arrows(read) {
            terms.spend(1 + members.len())?;
            for &member in members {
                let mentions = self.order.mentions(member);
                if mentions.fin || mentions.latest_opaque >= Some(index) {
                    let expected = format!("no fin, and only βs before β{index}");
                    return broken("the arguments have a greatest element", expected, show(member));
                }
            }
        }
        match self.order.results(terms, known, read)? {
            Some((result, _)) if self.order.mentions(result).only_tame => Ok(()),
            Some((result, _)) => broken("the result is tame", "a type of tame values", show(result)),
            None => {
                let expected = format!("the arguments of {}", show(known));
                broken("the premise accepts the arguments", expected, show(read))
            }
        }
    }

    /// ```text
    /// Γ ⊢ t : {α} → c·α + d    no free variable is used at a type that mentions α
    /// ─────────────────────────────────────────────────────────────────────────── Bound-Line
    /// Γ ⊢ t : ∀α. α → c·α + d
    /// ```
    fn line(&self, id: StepId, uses: Uses) -> Result<()> {
        let (Weight::Line(c, d), Shape::Ground) = (self.weight(id), &self.placed.type_of(id).shape) else {
            return broken("the type is a line", "∀α", self.placed.derivation.show(self.placed.step(id).ty));
        };
        let premise = self.placed.premise(id);
        let (members, _) = self.placed.arrow_of(premise)?;
        if let Some(&other) =
            members.iter().find(|&&member| self.placed.ty(member).label != Weight::Affine(1, 0))
        {
            return broken("the premise takes α", "α", self.placed.derivation.show(other));
        }
        if affine(self.weight(premise)) != Some((c, d)) {
            return broken(
                "the premise gives what the line does",
                Weight::Affine(c, d),
                self.weight(premise),
            );
        }
        if uses.varying > 0 {
            return broken("the variables do not depend on α", "types without α", "one with α");
        }
        Ok(())
    }
}
