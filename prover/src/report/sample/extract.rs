//! Turns a derivation of lower bound types into a λ-term without choice, whose tree is one that it promises.
//!
//! A variable becomes one variable for each member of its intersection, as in the outputs of PTr. Sub becomes
//! a coercion, and Cite the term of its entry, since these derivations have no cycle.

use crate::stack::deeper;
use hopump_check::Grammar;
use hopump_check::certificate::proof::{Bound, Rule, Shape, Step, Type, Weight};
use hopump_check::grammar::question::{Kind, Question, Transition};
use hopump_check::index::{SortId, StepId, SymbolId, TermId, TypeId};
use hopump_check::kernel::derivation::Goal;
use hopump_check::kernel::terms::{BRANCH, END, GROUND, Symbol, Term, Terms, UNNAMED};
use hopump_check::rejection::Result;
use hopump_check::rules::bound::order::{Order, Side, line_at, sum};
use rustc_hash::FxHashMap;

/// In a prefix: a child that is not looked at, and the union of several prefixes of one tree.
/// A grammar has neither symbol.
pub const ANY: SymbolId = END;
pub const UNION: SymbolId = BRANCH;

/// A child, counted from 0, and a premise that types it.
type Child = (u32, StepId);

struct Extractor<'a> {
    grammar: &'a Grammar,
    terms: &'a mut Terms,
    bound: &'a Bound,
    goals: &'a [Goal],
    order: Order<'a>,
    outputs: Vec<Option<TermId>>,
    sorts: Vec<Option<SortId>>,
    /// Closed terms. `None` stands for the identity.
    coercions: FxHashMap<(TypeId, TypeId), Option<TermId>>,
}

/// The term of a table that the checker has accepted. A path is a word of terminals with directions.
/// This fails only at a limit.
pub fn extract(
    grammar: &Grammar,
    terms: &mut Terms,
    bound: &Bound,
    goals: &[Goal],
) -> Result<TermId> {
    let (types, steps) = (&bound.derivation.types, &bound.derivation.steps);
    let (order, coercions) = (Order::new(Side::Lower, types), FxHashMap::default());
    let (outputs, sorts) = (vec![None; steps.len()], vec![None; types.len()]);
    Extractor {
        grammar,
        terms,
        bound,
        goals,
        order,
        outputs,
        sorts,
        coercions,
    }
    .output(bound.root)
}

impl<'a> Extractor<'a> {
    fn step(&self, id: StepId) -> &'a Step {
        &self.bound.derivation.steps[id.at()]
    }

    fn ty(&self, ty: TypeId) -> &'a Type<Weight> {
        &self.bound.derivation.types[ty.at()]
    }

    fn members(&self, id: StepId) -> &'a [TypeId] {
        self.ty(self.step(id).ty).shape.members()
    }

    fn sort(&mut self, ty: TypeId) -> Result<SortId> {
        if let Some(known) = self.sorts[ty.at()] {
            return Ok(known);
        }
        let sort = match self.ty(ty) {
            Type {
                shape: Shape::Arrow(members, result),
                ..
            } => {
                let result = deeper(|| self.sort(*result))?;
                members.iter().try_rfold(result, |result, &member| {
                    self.sort(member)
                        .and_then(|from| self.terms.arrow(from, result))
                })?
            }
            Type {
                label: Weight::Line(..),
                ..
            } => self.terms.arrow(GROUND, GROUND)?,
            _ => GROUND,
        };
        Ok(*self.sorts[ty.at()].insert(sort))
    }

    fn variable(&mut self, index: usize, ty: TypeId) -> Result<TermId> {
        self.sort(ty)
            .and_then(|sort| self.terms.make(Term::Var(index as u32, sort)))
    }

    fn lambdas(&mut self, types: &[TypeId], body: TermId) -> Result<TermId> {
        types.iter().try_rfold(body, |body, &ty| {
            self.sort(ty)
                .and_then(|sort| self.terms.make(Term::Abs(UNNAMED, sort, body)))
        })
    }

    fn output(&mut self, id: StepId) -> Result<TermId> {
        if let Some(known) = self.outputs[id.at()] {
            return Ok(known);
        }
        let output = deeper(|| self.by_rule(id))?;
        Ok(*self.outputs[id.at()].insert(output))
    }

    fn all_outputs(&mut self, steps: impl IntoIterator<Item = StepId>) -> Result<Vec<TermId>> {
        steps.into_iter().map(|step| self.output(step)).collect()
    }

    fn by_rule(&mut self, id: StepId) -> Result<TermId> {
        let step = self.step(id);
        match step.rule {
            Rule::Var => {
                return self
                    .index(id)
                    .and_then(|index| self.variable(index, step.ty));
            }
            Rule::Cite(entry) => return self.output(self.bound.entries[entry.at()].body),
            Rule::Const | Rule::Transition(_) => return self.node(id),
            _ => {}
        }
        let (first, outputs) = (
            step.premises[0],
            self.all_outputs(step.premises.iter().copied())?,
        );
        match step.rule {
            Rule::Abs => self.lambdas(self.members(id), outputs[0]),
            Rule::App => self.terms.apply(outputs[0], outputs[1..].iter().copied()),
            Rule::Sub => self.coerce(outputs[0], self.step(first).ty, step.ty),
            // A line takes an argument, also where its premise asks for none.
            Rule::Line if self.members(first).is_empty() => {
                let body = self.terms.make(Term::Var(1, GROUND))?;
                let ignoring = self.terms.make(Term::Abs(UNNAMED, GROUND, body))?;
                let constant = self.terms.make(Term::Abs(UNNAMED, GROUND, ignoring))?;
                self.terms.apply(constant, outputs)
            }
            _ => Ok(outputs[0]),
        }
    }

    /// The de Bruijn index of the copy of a Var step's variable that has the step's type.
    fn index(&mut self, id: StepId) -> Result<usize> {
        let distance = self.terms.facts(self.goals[id.at()].subject).loose as usize;
        self.terms.spend(distance / 4)?;
        let scope = |step: &StepId| self.goals[step.at()].scope;
        let binders = std::iter::successors(scope(&id), scope).take(distance);
        let (bound, binder) = binders.fold((0, id), |(bound, _), abs| {
            (bound + self.members(abs).len(), abs)
        });
        Ok(bound
            - 1
            - self
                .members(binder)
                .partition_point(|&member| member < self.step(id).ty))
    }

    fn node(&mut self, id: StepId) -> Result<TermId> {
        let Term::Const(symbol, subjects) = self.terms.get(self.goals[id.at()].subject).clone()
        else {
            unreachable!("the step is on a terminal")
        };
        let Some(question) = &self.grammar.question else {
            let children = self.all_outputs(self.step(id).premises.iter().copied())?;
            return self.terms.constant(symbol, &children);
        };
        let taken = self.taken(question, id, symbol)?;
        let outputs = self.all_outputs(taken.iter().map(|child| child.1))?;
        if question.kind == Kind::Property {
            let direction = taken.first().map_or(0, |child| child.0 + 1);
            let letter = self.terms.intern(Symbol::Directed(symbol, direction));
            return self.terms.constant(letter, &outputs);
        }
        let mut parts = vec![Vec::new(); subjects.len()];
        taken
            .iter()
            .zip(outputs)
            .for_each(|(child, output)| parts[child.0 as usize].push(output));
        let child = |mut parts: Vec<TermId>| {
            parts.sort_unstable();
            parts.dedup();
            match parts[..] {
                [only] => Ok(only),
                _ => self
                    .terms
                    .constant(if parts.is_empty() { ANY } else { UNION }, &parts),
            }
        };
        let children = parts.into_iter().map(child).collect::<Result<Vec<_>>>()?;
        self.terms.constant(symbol, &children)
    }

    /// For a Transition step: the moves of a transition that the witness meets, or a move that refutes each.
    fn taken(&mut self, question: &Question, id: StepId, symbol: SymbolId) -> Result<Vec<Child>> {
        let (step, ty) = (self.step(id), self.ty(self.step(id).ty));
        let (Rule::Transition(own), &Shape::State(state), Symbol::Terminal(terminal)) =
            (step.rule, &ty.shape, self.terms.symbol(symbol))
        else {
            unreachable!("under a question, a terminal has the rule Transition and a state")
        };
        let transitions = question.transitions(state, terminal);
        self.terms.spend(
            transitions
                .iter()
                .map(|transition| 1 + transition.moves.len())
                .sum(),
        )?;

        let arrows = (0..).zip(self.bound.derivation.arrows(own));
        let children = arrows.flat_map(|(child, (members, _))| members.iter().map(move |_| child));
        let mut typed = FxHashMap::default();
        for (child, &premise) in children.zip(&step.premises) {
            if let Shape::State(state) = self.ty(self.step(premise).ty).shape {
                typed.entry((child, state)).or_insert(premise);
            }
        }
        let child = |step: &(u32, u32)| Some((step.0, *typed.get(step)?));
        if question.kind.is_property() {
            return Ok(transitions
                .iter()
                .filter_map(|it| it.moves.iter().find_map(child))
                .collect());
        }
        let node = Weight::Number(self.grammar.terminals[terminal.at()].counted.into());
        let met = |transition: &Transition| {
            let all: Vec<Child> = transition.moves.iter().map(child).collect::<Option<_>>()?;
            let weights = all.iter().map(|child| self.ty(self.step(child.1).ty).label);
            Side::Lower
                .implies(sum(weights.chain([node])), ty.label)
                .then_some(all)
        };
        Ok(transitions
            .iter()
            .find_map(met)
            .expect("the checker has found a transition that is met"))
    }

    fn coerce(&mut self, term: TermId, from: TypeId, to: TypeId) -> Result<TermId> {
        match self.coercion(from, to)? {
            Some(coercion) => self.terms.apply(coercion, [term]),
            None => Ok(term),
        }
    }

    fn coercion(&mut self, from: TypeId, to: TypeId) -> Result<Option<TermId>> {
        if let Some(&known) = self.coercions.get(&(from, to)) {
            return Ok(known);
        }
        let coercion = match &self.ty(to).shape {
            Shape::Arrow(gives, rest) if from != to => deeper(|| self.adapter(from, gives, *rest))?,
            _ => None,
        };
        self.coercions.insert((from, to), coercion);
        Ok(coercion)
    }

    /// `λf x1 … xk. f y1 … yj`, where each y is an x that serves for a type which f needs, coerced to it.
    fn adapter(&mut self, from: TypeId, gives: &[TypeId], rest: TypeId) -> Result<Option<TermId>> {
        const SUBTYPE: &str = "the checker has found a member that serves";
        let given = |this: &mut Self, at: usize| this.variable(gives.len() - 1 - at, gives[at]);
        let (function, mut arguments) = (self.variable(gives.len(), from)?, Vec::new());
        let body = match self.ty(from) {
            Type {
                shape: Shape::Arrow(needs, result),
                ..
            } => {
                for &need in needs {
                    let at = self.serving(gives, need)?.expect(SUBTYPE);
                    arguments
                        .push(given(self, at).and_then(|term| self.coerce(term, gives[at], need))?);
                }
                let call = self.terms.apply(function, arguments)?;
                self.coerce(call, *result, rest)?
            }
            &Type {
                label: Weight::Line(c, d),
                ..
            } => {
                let goal = self.ty(rest).label;
                let reaches =
                    |&ty: &TypeId| Side::Lower.implies(line_at((c, d), self.ty(ty).label), goal);
                let argument = given(self, gives.iter().position(reaches).expect(SUBTYPE))?;
                self.terms.apply(function, [argument])?
            }
            _ => unreachable!("a function's lower bound type is an arrow or a line"),
        };
        // Most subtypes differ only in their weights. Adapters for those would keep a tower from being shared.
        let unchanged =
            (0..gives.len()).try_rfold(body, |call, at| match self.terms.get(call).clone() {
                Term::App(head, last) if given(self, at).ok()? == last => Some(head),
                _ => None,
            });
        if unchanged == Some(function) {
            return Ok(None);
        }
        self.lambdas(gives, body)
            .and_then(|body| self.lambdas(&[from], body))
            .map(Some)
    }

    /// The position of a member that is a subtype of `need`.
    fn serving(&mut self, members: &[TypeId], need: TypeId) -> Result<Option<usize>> {
        if let Ok(at) = members.binary_search(&need) {
            return Ok(Some(at));
        }
        for (at, &member) in members.iter().enumerate() {
            if self.order.subtype(self.terms, member, need)? {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }
}
