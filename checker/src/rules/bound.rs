//! Bound types, which show that weights are bounded. `docs/finite.md` proves these rules sound.

use crate::certificate::proof::{Bound, Entry, Rule, Shape, Weight};
use crate::index::{EntryId, StepId, TypeId};
use crate::kernel::derivation::{Goal, Placed, place};
use crate::kernel::statement::Context;
use crate::kernel::terms::{GROUND, Symbol, Terms};
use crate::limits;
use crate::rejection::{Result, broken, refers, same};
use std::collections::HashMap;

/// What a step's derivation rests on.
#[derive(Clone, Copy, Default)]
struct Uses {
    /// The latest group that it cites, anywhere and under an Opaque or Tame step.
    anywhere: Option<u32>,
    opaquely: Option<u32>,
    /// The latest β in the type of a variable whose λ is not plain.
    latest_opaque: Option<u32>,
    /// One more than the greatest de Bruijn index of such a variable with `fin` in its type, or 0.
    unbounded: u32,
}

/// What a type mentions at any depth, and how it compares with the type of all tame values.
#[derive(Clone, Copy)]
struct Mentions {
    fin: bool,
    latest_opaque: Option<u32>,
    only_tame: bool,
    all_tame: bool,
}

struct Rules<'a> {
    placed: &'a Placed<'a, Weight>,
    entries: &'a [Entry],
    mentions: Vec<Mentions>,
    /// For each step, whether no λ of its scope has a β in its type.
    plain_scope: Vec<bool>,
    subtypes: HashMap<(TypeId, TypeId), bool>,
}

/// Gives the ground type of the start symbol, and the goal of each step.
pub fn check(context: &mut Context, bound: &Bound) -> Result<(Weight, Vec<Goal>)> {
    let mut roots = vec![(bound.root, context.statement.start)];
    for entry in &bound.entries {
        refers("an entry's nonterminal exists", entry.nonterminal.at(), context.statement.bodies.len())?;
        roots.push((entry.body, context.statement.bodies[entry.nonterminal.at()]));
    }
    let placed = place(context, "Bound", &bound.derivation, &roots)?;
    placed.check_endings()?;
    let of_functions = |&&(ty, sort): &&(TypeId, _)| placed.ty(ty).shape == Shape::Ground && sort != GROUND;
    if let Some(&(ty, _)) = placed.refinements.iter().find(of_functions).filter(|_| !bound.has_tame()) {
        // Without that rule the proof is one of version 1, which has no such types.
        return broken("an opaque function comes with Tame", "an arrow", bound.derivation.show(ty));
    }
    let mut rules = Rules::new(&placed, &bound.entries);
    let uses = placed.check(context, |context, id, premises| rules.step(context, id, premises))?;

    let mut sizes: HashMap<u32, usize> = HashMap::new();
    for entry in &bound.entries {
        *sizes.entry(entry.group).or_default() += 1;
    }
    for (position, entry) in bound.entries.iter().enumerate() {
        let name = &context.grammar.rules[entry.nonterminal.at()].name;
        cycle(entry, placed.type_of(entry.body).label, uses[entry.body.at()], sizes[&entry.group])
            .map_err(|rejection| rejection.within(format!("entry {position} for {name}")))?;
    }
    Ok((placed.type_of(bound.root).label, placed.goals))
}

/// Groups are proved in ascending order, each by one fixed-point induction. That needs types that are
/// closed under limits, which `fin` is not, and opaque numbers that are chosen before it starts.
fn cycle(entry: &Entry, ending: Weight, uses: Uses, group_size: usize) -> Result<()> {
    let own = Some(entry.group);
    if let Some(later) = uses.anywhere.filter(|&group| group > entry.group) {
        return broken("an entry cites no later group", format!("group {} at most", entry.group), later);
    }
    if ending == Weight::Fin && (uses.anywhere == own || group_size > 1) {
        return broken("an entry in a cycle ends in none or a number", "none or a number", ending);
    }
    if uses.opaquely == own {
        return broken(
            "an opaque number is chosen outside the cycle",
            "a citation of an earlier group",
            "its own group",
        );
    }
    Ok(())
}

impl<'a> Rules<'a> {
    fn new(placed: &'a Placed<'a, Weight>, entries: &'a [Entry]) -> Self {
        let mut mentions: Vec<Mentions> = Vec::new();
        for ty in &placed.derivation.types {
            let latest_opaque = if let Weight::Opaque(index) = ty.label { Some(index) } else { None };
            let fin = ty.label == Weight::Fin;
            let mut all = Mentions { fin, latest_opaque, only_tame: true, all_tame: fin };
            if let Shape::Arrow(members, result) = &ty.shape {
                all = mentions[result.at()];
                all.all_tame &= members.iter().any(|member| mentions[member.at()].only_tame);
                for member in members.iter().map(|member| mentions[member.at()]) {
                    all.fin |= member.fin;
                    all.latest_opaque = all.latest_opaque.max(member.latest_opaque);
                    all.only_tame &= member.all_tame;
                }
            }
            mentions.push(all);
        }
        let mut plain_scope = vec![true; placed.goals.len()];
        for (position, goal) in placed.goals.iter().enumerate().rev() {
            if let Some(abs) = goal.scope {
                plain_scope[position] =
                    plain_scope[abs.at()] && mentions[placed.step(abs).ty.at()].latest_opaque.is_none();
            }
        }
        Rules { placed, entries, mentions, plain_scope, subtypes: HashMap::new() }
    }

    fn step(&mut self, context: &mut Context, id: StepId, premises: &[&Uses]) -> Result<Uses> {
        let mut uses = premises.iter().fold(Uses::default(), |all, premise| Uses {
            anywhere: all.anywhere.max(premise.anywhere),
            opaquely: all.opaquely.max(premise.opaquely),
            latest_opaque: all.latest_opaque.max(premise.latest_opaque),
            unbounded: all.unbounded.max(premise.unbounded),
        });
        match self.placed.step(id).rule {
            Rule::Var => uses = self.variable(&context.terms, id)?,
            Rule::Abs => {
                self.placed.plain_abs(id)?;
                uses.unbounded = uses.unbounded.saturating_sub(1);
            }
            Rule::App => self.placed.plain_app(id)?,
            Rule::Choices => self.choice(id)?,
            Rule::Const => self.constant(context, id)?,
            Rule::Stuck(_) => self.stuck(id)?,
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
            _ => return self.placed.foreign_rule(id),
        }
        uses.latest_opaque.take_if(|_| self.plain_scope[id.at()]);
        Ok(uses)
    }

    /// `Γ ⊢ x : θ` where the λ that binds x has θ in its set.
    fn variable(&self, terms: &Terms, id: StepId) -> Result<Uses> {
        let (binder, _) = self.placed.binder(terms, id)?;
        let mentions = |id| self.mentions[self.placed.step(id).ty.at()];
        if self.plain_scope[binder.at()] && mentions(binder).latest_opaque.is_none() {
            return Ok(Uses::default());
        }
        let unbounded = if mentions(id).fin { terms.facts(self.placed.subject(id)).loose } else { 0 };
        Ok(Uses { latest_opaque: mentions(id).latest_opaque, unbounded, ..Uses::default() })
    }

    fn weight(&self, id: StepId) -> Weight {
        self.placed.type_of(id).label
    }

    fn at_least(&self, condition: &'static str, least: Weight, id: StepId) -> Result<()> {
        if least <= self.weight(id) {
            Ok(())
        } else {
            broken(condition, format!("{least} or more"), self.weight(id))
        }
    }

    /// ```text
    /// Γ ⊢ ti : wi    wi ≤ w    for every i
    /// ──────────────────────────────────── Bound-Choice
    /// Γ ⊢ t1 + … + tp : w
    /// ```
    fn choice(&self, id: StepId) -> Result<()> {
        let covers =
            |&side: &StepId| self.at_least("a choice is bounded on every side", self.weight(side), id);
        self.placed.step(id).premises.iter().try_for_each(covers)
    }

    /// ```text
    /// Γ ⊢ ti : wi    [a counts] + w1 + … + wk ≤ w
    /// ─────────────────────────────────────────── Bound-Const
    /// Γ ⊢ a t1 … tk : w
    /// ```
    /// A sum of two or more terms other than 0, among which βi is the greatest, is at most β(i+1).
    fn constant(&self, context: &Context, id: StepId) -> Result<()> {
        let counted = match context.terms.symbol(self.placed.symbol(&context.terms, id)) {
            Symbol::Terminal(terminal) => context.grammar.terminals[terminal.at()].counted,
            _ => true,
        };
        let children = self.placed.step(id).premises.iter().map(|&child| self.weight(child));
        let mut parts: Vec<Weight> = children.chain([Weight::Number(counted.into())]).collect();
        parts.retain(|&part| part > Weight::Number(0));
        let sum = match parts.iter().max() {
            Some(&only) if parts.len() == 1 => only,
            Some(Weight::Fin) => Weight::Fin,
            Some(Weight::Opaque(index)) => index.checked_add(1).map_or(Weight::Fin, Weight::Opaque),
            _ => {
                let numbers =
                    parts.iter().map(|part| if let Weight::Number(n) = *part { u128::from(n) } else { 0 });
                // No number that a certificate can state bounds a sum past 64 bits, but the first β does.
                u64::try_from(numbers.sum::<u128>()).map_or(Weight::Opaque(0), Weight::Number)
            }
        };
        self.at_least("a terminal weighs the sum of its parts", sum, id)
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
        if self.subtype(terms, lower, upper)? {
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
        if self.mentions[known.at()].latest_opaque.is_some() {
            return broken("the premise has no opaque number", "a type without β", show(known));
        }
        if uses.unbounded > 0 {
            return broken("the variables have a greatest value", "types without fin", "one with fin");
        }
        if let Some(latest) = uses.latest_opaque.filter(|&latest| latest >= index) {
            let expected = format!("only βs before β{index}");
            return broken("β is chosen after those of the variables", expected, Weight::Opaque(latest));
        }
        let mut rest = read;
        while let Shape::Arrow(members, result) = &placed.ty(rest).shape {
            terms.spend(1 + members.len())?;
            for &member in members {
                let mentions = self.mentions[member.at()];
                if mentions.fin || mentions.latest_opaque >= Some(index) {
                    let expected = format!("no fin, and only βs before β{index}");
                    return broken("the arguments have a greatest element", expected, show(member));
                }
            }
            rest = *result;
        }
        match self.results(terms, known, read)? {
            Some((result, _)) if self.mentions[result.at()].only_tame => Ok(()),
            Some((result, _)) => broken("the result is tame", "a type of tame values", show(result)),
            None => {
                let expected = format!("the arguments of {}", show(known));
                broken("the premise accepts the arguments", expected, show(read))
            }
        }
    }

    /// Both types refine one sort, so the recursion is no deeper than that sort's order.
    fn subtype(&mut self, terms: &mut Terms, lower: TypeId, upper: TypeId) -> Result<bool> {
        terms.spend(4)?;
        if let Some(&known) = self.subtypes.get(&(lower, upper)) {
            return Ok(known);
        }
        terms.spend(limits::PAIR_COST)?;
        let holds = self.placed.ty(lower).label <= self.placed.ty(upper).label
            && self.results(terms, lower, upper)?.is_some_and(|(lower, upper)| {
                // An opaque function is tame, and nothing else is known of it.
                self.placed.ty(lower).shape == Shape::Ground
                    && (self.placed.ty(upper).shape == Shape::Ground || self.mentions[upper.at()].all_tame)
            });
        self.subtypes.insert((lower, upper), holds);
        Ok(holds)
    }

    /// What is left of two types where the arrows of one end, provided that each demand that `lower`
    /// makes on an argument follows from one that `upper` makes.
    fn results(
        &mut self,
        terms: &mut Terms,
        mut lower: TypeId,
        mut upper: TypeId,
    ) -> Result<Option<(TypeId, TypeId)>> {
        let placed = self.placed;
        while let (Shape::Arrow(needs, next_lower), Shape::Arrow(gives, next_upper)) =
            (&placed.ty(lower).shape, &placed.ty(upper).shape)
        {
            terms.spend(1 + needs.len())?;
            'needs: for &need in needs.iter().filter(|need| gives.binary_search(need).is_err()) {
                for &given in gives {
                    if self.subtype(terms, given, need)? {
                        continue 'needs;
                    }
                }
                return Ok(None);
            }
            (lower, upper) = (*next_lower, *next_upper);
        }
        Ok(Some((lower, upper)))
    }
}
