//! The rules for one step of a bound derivation.

use super::order::{Order, Side, affine, sum};
use super::states;
use crate::calculus::derivation::Placed;
use crate::calculus::statement::Context;
use crate::calculus::terms::Terms;
use crate::certificate::proof::{Entry, Rule, Shape, Weight};
use crate::index::{EntryId, StepId, TypeId};
use crate::rejection::{Condition, Result, broken, refers, require, same, same_by};

const ALPHA: Weight = Weight::Affine(1, 0);

/// What a step's derivation rests on.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    /// The latest group that it cites.
    pub latest_group: Option<u32>,
    /// The latest group that it cites under an Opaque or Tame step.
    pub latest_opaque_group: Option<u32>,
    /// The latest β in the type of a variable whose λ is not plain. A λ is plain if neither its
    /// type nor that of any λ in its scope has a β.
    latest_opaque: Option<u32>,
    /// One more than the greatest de Bruijn index of such a variable with `fin` in its type, or 0.
    unbounded: u32,
    /// The same for any variable with α in its type.
    varying: u32,
}

impl Uses {
    /// What all of these premises together rest on.
    fn of_all(premises: &[&Uses]) -> Uses {
        let mut all = Uses::default();
        for premise in premises {
            all.latest_group = all.latest_group.max(premise.latest_group);
            all.latest_opaque_group = all.latest_opaque_group.max(premise.latest_opaque_group);
            all.latest_opaque = all.latest_opaque.max(premise.latest_opaque);
            all.unbounded = all.unbounded.max(premise.unbounded);
            all.varying = all.varying.max(premise.varying);
        }
        all
    }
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
        let placed = self.placed;
        let is_upper = self.order.side == Side::Upper;
        let has_states = placed.has_states();
        let mut uses = Uses::of_all(premises);
        match placed.step(id).rule {
            Rule::Var => uses = self.variable(&context.terms, id)?,
            Rule::Abs => {
                placed.plain_abs(id)?;
                uses.unbounded = uses.unbounded.saturating_sub(1);
                uses.varying = uses.varying.saturating_sub(1);
            }
            Rule::App => placed.plain_app(id)?,
            Rule::Choices if is_upper => self.choice(id)?,
            Rule::Choice(_) if !is_upper => self.choice(id)?,
            Rule::Const if !has_states => self.constant(context, id)?,
            Rule::Stuck(_) if is_upper && !has_states => self.stuck(id)?,
            Rule::Transition(_) if has_states => {
                states::transition(context, placed, self.order.side, id)?;
            }
            Rule::Ceiling if is_upper && has_states => states::ceiling(context, placed, id)?,
            Rule::Cite(entry) => uses.latest_group = Some(self.cite(context, id, entry)?),
            Rule::Sub => self.sub(&mut context.terms, id)?,
            Rule::Opaque => {
                self.opaque(&mut context.terms, id, uses)?;
                uses.latest_opaque_group = uses.latest_group;
            }
            Rule::Tame => {
                self.tame(&mut context.terms, id, uses)?;
                uses.latest_opaque_group = uses.latest_group;
            }
            Rule::Line => self.line(id, uses)?,
            _ => return placed.foreign_rule(id),
        }
        if self.plain_scope[id.at()] {
            uses.latest_opaque = None;
        }
        Ok(uses)
    }

    /// `Γ ⊢ x : θ` where the λ that binds x has θ in its set.
    fn variable(&self, terms: &Terms, id: StepId) -> Result<Uses> {
        let placed = self.placed;
        let (binder, _) = placed.binder(terms, id)?;
        let binder_type = self.order.mentions(placed.step(binder).ty);
        let is_plain = self.plain_scope[binder.at()] && binder_type.latest_opaque.is_none();

        let mentions = self.order.mentions(placed.step(id).ty);
        let past_index = placed.index(terms, id) + 1;
        let mut uses = Uses::default();
        if mentions.alpha {
            uses.varying = past_index;
        }
        if !is_plain {
            uses.latest_opaque = mentions.latest_opaque;
            if mentions.fin {
                uses.unbounded = past_index;
            }
        }
        Ok(uses)
    }

    fn weight(&self, id: StepId) -> Weight {
        self.placed.type_of(id).label
    }

    /// The step's weight follows from the `known` one.
    fn follows(&self, condition: Condition, known: Weight, id: StepId) -> Result<()> {
        let claimed = self.weight(id);
        let beyond = match self.order.side {
            Side::Upper => "more",
            Side::Lower => "less",
        };
        let holds = self.order.side.implies(known, claimed);
        require(
            holds,
            condition,
            format_args!("{known} or {beyond}"),
            claimed,
        )
    }

    /// ```text
    /// Γ ⊢ ti : wi    wi ≤ w    for every i
    /// ──────────────────────────────────── Bound-Choice
    /// Γ ⊢ t1 + … + tp : w
    /// ```
    /// Witness-Choice has one side only, and wi ≥ w.
    fn choice(&self, id: StepId) -> Result<()> {
        let placed = self.placed;
        let shape = &placed.type_of(id).shape;
        for &side in &placed.step(id).premises {
            let weight = self.weight(side);
            let condition = "a choice has the state of its sides";
            placed.is_type(condition, weight, shape, placed.step(side).ty)?;
            self.follows("a choice is bounded on every side", weight, id)?;
        }
        Ok(())
    }

    /// ```text
    /// Γ ⊢ ti : wi    [a counts] + w1 + … + wk ≤ w
    /// ─────────────────────────────────────────── Bound-Const
    /// Γ ⊢ a t1 … tk : w
    /// ```
    /// In Witness-Const the sum is at least w.
    fn constant(&self, context: &Context, id: StepId) -> Result<()> {
        let counts = context.counts(self.placed.symbol(&context.terms, id));
        let own = Weight::Number(counts.into());
        let children = &self.placed.step(id).premises;
        let parts = children
            .iter()
            .map(|&child| self.weight(child))
            .chain([own]);
        self.follows("a terminal weighs the sum of its parts", sum(parts), id)
    }

    /// ```text
    /// Γ ⊢ ti : none
    /// ──────────────────── Bound-Stuck
    /// Γ ⊢ a t1 … tk : w
    /// ```
    fn stuck(&self, id: StepId) -> Result<()> {
        let child = self.placed.premise(id);
        same("the child has no tree", Weight::None, self.weight(child))
    }

    /// `Γ ⊢ A : θ` where the table has the entry `A : θ`. Gives the entry's group.
    fn cite(&self, context: &Context, id: StepId, entry: EntryId) -> Result<u32> {
        let placed = self.placed;
        refers("the entry cited exists", entry.at(), self.entries.len())?;
        let entry = self.entries[entry.at()];
        let cited = context.statement.nonterminals[entry.nonterminal.at()];
        let condition = "the entry is for this nonterminal";
        same_by(condition, placed.subject(id), cited, |term| {
            context.show(term)
        })?;
        placed.has_type_of("the type is the entry's", id, entry.body)?;
        Ok(entry.group)
    }

    /// ```text
    /// Γ ⊢ t : θ    θ ≤ θ'
    /// ─────────────────── Bound-Sub
    /// Γ ⊢ t : θ'
    /// ```
    fn sub(&mut self, terms: &mut Terms, id: StepId) -> Result<()> {
        let placed = self.placed;
        let lower = placed.step(placed.premise(id)).ty;
        let upper = placed.step(id).ty;
        if self.order.subtype(terms, lower, upper)? {
            return Ok(());
        }
        let expected = format!("a supertype of {}", placed.show(lower));
        broken("subsumption goes upwards", expected, placed.show(upper))
    }

    /// ```text
    /// Γ ⊢ t : θ    θ ≤ I1 → … → Ik → tame    θ mentions no β
    /// I1 … Ik, and the types of the variables that are not plain,
    /// mention no fin, and only βs before βi
    /// ─────────────────────────────────────────────────────────── Bound-Tame
    /// Γ ⊢ t : I1 → … → Ik → βi
    /// ```
    fn tame(&mut self, terms: &mut Terms, id: StepId, uses: Uses) -> Result<()> {
        let placed = self.placed;
        let known = placed.step(placed.premise(id)).ty;
        let claimed = placed.step(id).ty;
        let Weight::Opaque(index) = self.weight(id) else {
            return broken("the type ends in an opaque number", "a β", self.weight(id));
        };
        // So θ has all its arrows, and each of I1 … Ik is compared with what θ asks.
        placed.require(
            self.order.mentions(known).latest_opaque.is_none(),
            "the premise has no opaque number",
            "a type without β",
            known,
        )?;
        variables_come_before(index, uses)?;
        self.arguments_come_before(terms, index, claimed)?;

        let Some((result, _)) = self.order.results(terms, known, claimed)? else {
            let expected = format!("the arguments of {}", placed.show(known));
            return broken(
                "the premise accepts the arguments",
                expected,
                placed.show(claimed),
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

    /// The arguments of `ty` mention no fin, and only βs before this one.
    fn arguments_come_before(&self, terms: &mut Terms, index: u32, ty: TypeId) -> Result<()> {
        for (members, _) in self.placed.derivation.arrows(ty) {
            terms.spend(1 + members.len())?;
            for &member in members {
                let mentions = self.order.mentions(member);
                if mentions.fin || mentions.latest_opaque >= Some(index) {
                    let condition = "the arguments have a greatest element";
                    let expected = format!("no fin, and only βs before β{index}");
                    return broken(condition, expected, self.placed.show(member));
                }
            }
        }
        Ok(())
    }

    /// Bound-Opaque is the case of Bound-Tame in which the whole scope is plain.
    fn opaque(&mut self, terms: &mut Terms, id: StepId, uses: Uses) -> Result<()> {
        require(
            self.plain_scope[id.at()],
            "the variables in scope are fixed before β is chosen",
            "λs whose types have no β",
            "one with a β",
        )?;
        self.tame(terms, id, uses)
    }

    /// ```text
    /// Γ ⊢ t : {α} → c·α + d    no free variable is used at a type that mentions α
    /// ─────────────────────────────────────────────────────────────────────────── Bound-Line
    /// Γ ⊢ t : ∀α. α → c·α + d
    /// ```
    fn line(&self, id: StepId, uses: Uses) -> Result<()> {
        let placed = self.placed;
        let ty = placed.type_of(id);
        let (Weight::Line(c, d), Shape::Ground) = (ty.label, &ty.shape) else {
            return broken("the type is a line", "∀α", placed.show(placed.step(id).ty));
        };
        let premise = placed.premise(id);
        let (members, _) = placed.arrow_of(premise)?;
        for &member in members {
            let is_alpha = placed.ty(member).label == ALPHA;
            placed.require(is_alpha, "the premise takes α", "α", member)?;
        }
        let given = self.weight(premise);
        require(
            affine(given) == Some((c, d)),
            "the premise gives what the line does",
            Weight::Affine(c, d),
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

/// The variables that are not plain mention no fin, and only βs before this one.
fn variables_come_before(index: u32, uses: Uses) -> Result<()> {
    require(
        uses.unbounded == 0,
        "the variables have a greatest value",
        "types without fin",
        "one with fin",
    )?;
    if let Some(latest) = uses.latest_opaque
        && latest >= index
    {
        let condition = "β is chosen after those of the variables";
        return broken(
            condition,
            format!("only βs before β{index}"),
            Weight::Opaque(latest),
        );
    }
    Ok(())
}
