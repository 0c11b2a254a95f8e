//! Bound types, which show that weights are bounded. `docs/finite.md` proves these rules sound.

use crate::certificate::proof::{Bound, Entry, Rule, Shape, Weight};
use crate::index::{EntryId, StepId, TypeId};
use crate::kernel::derivation::{Goal, Placed, place};
use crate::kernel::statement::Context;
use crate::kernel::terms::{Symbol, Terms};
use crate::limits;
use crate::rejection::{Result, broken, refers, same};
use std::collections::HashMap;

/// The latest group that a step's derivation cites, anywhere and under an Opaque step.
#[derive(Clone, Copy, Default)]
struct Cites {
    anywhere: Option<u32>,
    opaquely: Option<u32>,
}

/// What a type mentions at any depth.
#[derive(Clone, Copy, Default)]
struct Mentions {
    fin: bool,
    latest_opaque: Option<u32>,
}

struct Rules<'a> {
    placed: &'a Placed<'a, Weight>,
    entries: &'a [Entry],
    mentions: Vec<Mentions>,
    /// For each step, whether no λ of its scope has an opaque number in its type.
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
    let mut rules = Rules::new(&placed, &bound.entries);
    let cites = placed.check(context, |context, id, premises| rules.step(context, id, premises))?;

    let mut sizes: HashMap<u32, usize> = HashMap::new();
    for entry in &bound.entries {
        *sizes.entry(entry.group).or_default() += 1;
    }
    for (position, entry) in bound.entries.iter().enumerate() {
        let name = &context.grammar.rules[entry.nonterminal.at()].name;
        cycle(entry, placed.type_of(entry.body).label, cites[entry.body.at()], sizes[&entry.group])
            .map_err(|rejection| rejection.within(format!("entry {position} for {name}")))?;
    }
    Ok((placed.type_of(bound.root).label, placed.goals))
}

/// Groups are proved in ascending order, each by one fixed-point induction. That needs types that are
/// closed under limits, which `fin` is not, and opaque numbers that are chosen before it starts.
fn cycle(entry: &Entry, ending: Weight, cites: Cites, group_size: usize) -> Result<()> {
    let own = Some(entry.group);
    if let Some(later) = cites.anywhere.filter(|&group| group > entry.group) {
        return broken("an entry cites no later group", format!("group {} at most", entry.group), later);
    }
    if ending == Weight::Fin && (cites.anywhere == own || group_size > 1) {
        return broken("an entry in a cycle ends in none or a number", "none or a number", ending);
    }
    if cites.opaquely == own {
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
            let mut all = match (&ty.shape, ty.label) {
                (Shape::Arrow(_, result), _) => mentions[result.at()],
                (_, Weight::Opaque(index)) => Mentions { fin: false, latest_opaque: Some(index) },
                (_, label) => Mentions { fin: label == Weight::Fin, latest_opaque: None },
            };
            for member in ty.shape.members() {
                all.fin |= mentions[member.at()].fin;
                all.latest_opaque = all.latest_opaque.max(mentions[member.at()].latest_opaque);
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

    fn step(&mut self, context: &mut Context, id: StepId, premises: &[&Cites]) -> Result<Cites> {
        let mut cites = premises.iter().fold(Cites::default(), |all, premise| Cites {
            anywhere: all.anywhere.max(premise.anywhere),
            opaquely: all.opaquely.max(premise.opaquely),
        });
        match self.placed.step(id).rule {
            Rule::Var => drop(self.placed.binder(&context.terms, id)?),
            Rule::Abs => drop(self.placed.plain_abs(id)?),
            Rule::App => self.placed.plain_app(id)?,
            Rule::Choices => self.choice(id)?,
            Rule::Const => self.constant(context, id)?,
            Rule::Stuck(_) => self.stuck(id)?,
            Rule::Cite(entry) => cites.anywhere = Some(self.cite(context, id, entry)?),
            Rule::Sub => self.sub(&mut context.terms, id)?,
            Rule::Opaque => {
                self.opaque(&mut context.terms, id)?;
                cites.opaquely = cites.anywhere;
            }
            _ => return self.placed.foreign_rule(id),
        }
        Ok(cites)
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
    /// Γ ⊢ t : θ    θ ≤ I1 → … → Ik → fin    I1 … Ik mention no fin, and only βs before βi
    /// neither θ nor the type of a λ in the scope mentions a β
    /// ─────────────────────────────────────────────────────────────────────────────────── Bound-Opaque
    /// Γ ⊢ t : I1 → … → Ik → βi
    /// ```
    fn opaque(&mut self, terms: &mut Terms, id: StepId) -> Result<()> {
        let placed = self.placed;
        let (known, read) = (placed.step(placed.premise(id)).ty, placed.step(id).ty);
        let show = |ty| placed.derivation.show(ty);
        let Weight::Opaque(index) = self.weight(id) else {
            return broken("the type ends in an opaque number", "a β", self.weight(id));
        };
        if self.mentions[known.at()].latest_opaque.is_some() {
            return broken("the premise has no opaque number", "a type without β", show(known));
        }
        if !self.plain_scope[id.at()] {
            return broken(
                "the variables in scope are fixed before β is chosen",
                "λs whose types have no β",
                "one with a β",
            );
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
        if !self.takes_no_less(terms, known, read)? {
            return broken(
                "the premise accepts the arguments",
                format!("the arguments of {}", show(known)),
                show(read),
            );
        }
        Ok(())
    }

    /// Both types refine one sort, so the recursion is no deeper than that sort's order.
    fn subtype(&mut self, terms: &mut Terms, lower: TypeId, upper: TypeId) -> Result<bool> {
        terms.spend(4)?;
        if let Some(&known) = self.subtypes.get(&(lower, upper)) {
            return Ok(known);
        }
        terms.spend(limits::PAIR_COST)?;
        let holds = self.placed.ty(lower).label <= self.placed.ty(upper).label
            && self.takes_no_less(terms, lower, upper)?;
        self.subtypes.insert((lower, upper), holds);
        Ok(holds)
    }

    /// Each demand that `lower` makes on an argument follows from one that `upper` makes.
    fn takes_no_less(&mut self, terms: &mut Terms, mut lower: TypeId, mut upper: TypeId) -> Result<bool> {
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
                return Ok(false);
            }
            (lower, upper) = (*next_lower, *next_upper);
        }
        Ok(true)
    }
}
