//! The rules for one step of a bound derivation.

use super::order::{Mentions, Order, Side, affine, sum};
use super::states;
use crate::calculus::{Context, Placed, Terms};
use crate::certificate::proof::{Entry, Rule, Shape, Weight};
use crate::index::{EntryId, StepId};
use crate::rejection::{Result, broken, refers, require, same, same_by};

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
            let is_plain =
                |abs: StepId| order.mentions(placed.step(abs).ty).latest_opaque.is_none();
            plain_scope[position] = goal
                .scope
                .is_none_or(|abs| plain_scope[abs.at()] && is_plain(abs));
        }
        Rules {
            placed,
            entries,
            order,
            plain_scope,
        }
    }

    pub fn step(&mut self, context: &mut Context, id: StepId, premises: &[&Uses]) -> Result<Uses> {
        let mut uses = premises.iter().fold(Uses::default(), |all, premise| Uses {
            anywhere: all.anywhere.max(premise.anywhere),
            opaquely: all.opaquely.max(premise.opaquely),
            latest_opaque: all.latest_opaque.max(premise.latest_opaque),
            unbounded: all.unbounded.max(premise.unbounded),
            varying: all.varying.max(premise.varying),
        });
        let (side, upper, stated) = (
            self.order.side,
            self.order.side == Side::Upper,
            self.placed.stated,
        );
        match self.placed.step(id).rule {
            Rule::Var => uses = self.variable(&context.terms, id)?,
            Rule::Abs => {
                self.placed.plain_abs(id)?;
                uses.unbounded = uses.unbounded.saturating_sub(1);
                uses.varying = uses.varying.saturating_sub(1);
            }
            Rule::App => self.placed.plain_app(id)?,
            Rule::Choices if upper => self.choice(id)?,
            Rule::Choice(_) if !upper => self.choice(id)?,
            Rule::Const if !stated => self.constant(context, id)?,
            Rule::Stuck(_) if upper && !stated => self.stuck(id)?,
            Rule::Transition(_) if stated => {
                _ = states::transition(context, self.placed, side, id)?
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
        let free_if = |holds| {
            if holds {
                terms.facts(self.placed.subject(id)).loose
            } else {
                0
            }
        };
        let uses = Uses {
            varying: free_if(mentions(id).alpha),
            ..Uses::default()
        };
        if self.plain_scope[binder.at()] && mentions(binder).latest_opaque.is_none() {
            return Ok(uses);
        }
        Ok(Uses {
            latest_opaque: mentions(id).latest_opaque,
            unbounded: free_if(mentions(id).fin),
            ..uses
        })
    }

    fn weight(&self, id: StepId) -> Weight {
        self.placed.type_of(id).label
    }

    fn follows(&self, condition: &'static str, known: Weight, id: StepId) -> Result<()> {
        let beyond = if self.order.side == Side::Upper {
            "more"
        } else {
            "less"
        };
        let holds = self.order.side.implies(known, self.weight(id));
        require(
            holds,
            condition,
            format_args!("{known} or {beyond}"),
            self.weight(id),
        )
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
            self.placed.is_type(
                "a choice has the state of its sides",
                self.weight(side),
                shape,
                ty,
            )?;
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
        let children = self
            .placed
            .step(id)
            .premises
            .iter()
            .map(|&child| self.weight(child));
        let parts = children.chain([Weight::Number(counted.into())]);
        self.follows("a terminal weighs the sum of its parts", sum(parts), id)
    }

    /// ```text
    /// Γ ⊢ ti : none
    /// ──────────────────── Bound-Stuck
    /// Γ ⊢ a t1 … tk : w
    /// ```
    fn stuck(&self, id: StepId) -> Result<()> {
        same(
            "the child has no tree",
            Weight::None,
            self.weight(self.placed.premise(id)),
        )
    }

    /// `Γ ⊢ A : θ` where the table has the entry `A : θ`. Gives the entry's group.
    fn cite(&self, context: &Context, id: StepId, entry: EntryId) -> Result<u32> {
        refers("the entry cited exists", entry.at(), self.entries.len())?;
        let (entry, subject) = (self.entries[entry.at()], self.placed.subject(id));
        let cited = context.statement.nonterminals[entry.nonterminal.at()];
        same_by(
            "the entry is for this nonterminal",
            subject,
            cited,
            |term| context.show(term),
        )?;
        self.placed
            .has_type_of("the type is the entry's", id, entry.body)?;
        Ok(entry.group)
    }

    /// ```text
    /// Γ ⊢ t : θ    θ ≤ θ'
    /// ─────────────────── Bound-Sub
    /// Γ ⊢ t : θ'
    /// ```
    fn sub(&mut self, terms: &mut Terms, id: StepId) -> Result<()> {
        let (lower, upper) = (
            self.placed.step(self.placed.premise(id)).ty,
            self.placed.step(id).ty,
        );
        if self.order.subtype(terms, lower, upper)? {
            return Ok(());
        }
        let expected = format!("a supertype of {}", self.placed.show(lower));
        broken(
            "subsumption goes upwards",
            expected,
            self.placed.show(upper),
        )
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
        let Weight::Opaque(index) = self.weight(id) else {
            return broken("the type ends in an opaque number", "a β", self.weight(id));
        };
        // So θ has all its arrows, and each of I1 … Ik is compared with what θ asks.
        let is_plain = self.order.mentions(known).latest_opaque.is_none();
        placed.require(
            is_plain,
            "the premise has no opaque number",
            "a type without β",
            known,
        )?;
        let is_bounded = uses.unbounded == 0;
        require(
            is_bounded,
            "the variables have a greatest value",
            "types without fin",
            "one with fin",
        )?;
        if let Some(latest) = uses.latest_opaque.filter(|&latest| latest >= index) {
            let expected = format!("only βs before β{index}");
            return broken(
                "β is chosen after those of the variables",
                expected,
                Weight::Opaque(latest),
            );
        }
        let is_late = |it: Mentions| it.fin || it.latest_opaque >= Some(index);
        for (members, _) in placed.derivation.arrows(read) {
            terms.spend(1 + members.len())?;
            if let Some(&member) = members
                .iter()
                .find(|&&member| is_late(self.order.mentions(member)))
            {
                let expected = format!("no fin, and only βs before β{index}");
                return broken(
                    "the arguments have a greatest element",
                    expected,
                    placed.show(member),
                );
            }
        }
        let Some((result, _)) = self.order.results(terms, known, read)? else {
            let expected = format!("the arguments of {}", placed.show(known));
            return broken(
                "the premise accepts the arguments",
                expected,
                placed.show(read),
            );
        };
        let is_tame = self.order.mentions(result).only_tame;
        placed.require(
            is_tame,
            "the result is tame",
            "a type of tame values",
            result,
        )
    }

    /// ```text
    /// Γ ⊢ t : {α} → c·α + d    no free variable is used at a type that mentions α
    /// ─────────────────────────────────────────────────────────────────────────── Bound-Line
    /// Γ ⊢ t : ∀α. α → c·α + d
    /// ```
    fn line(&self, id: StepId, uses: Uses) -> Result<()> {
        let (placed, premise) = (self.placed, self.placed.premise(id));
        let (Weight::Line(c, d), Shape::Ground) = (self.weight(id), &placed.type_of(id).shape)
        else {
            return broken("the type is a line", "∀α", placed.show(placed.step(id).ty));
        };
        for &member in placed.arrow_of(premise)?.0 {
            let is_alpha = placed.ty(member).label == Weight::Affine(1, 0);
            placed.require(is_alpha, "the premise takes α", "α", member)?;
        }
        let (line, given) = (Weight::Affine(c, d), self.weight(premise));
        require(
            affine(given) == Some((c, d)),
            "the premise gives what the line does",
            line,
            given,
        )?;
        require(
            uses.varying == 0,
            "the variables do not depend on α",
            "types without α",
            "one with α",
        )
    }
}
