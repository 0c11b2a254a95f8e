//! Turns a derivation of lower bound types into a λ-term without choice, whose tree is one that the
//! derivation promises.
//!
//! The term of a step is its *output*. A variable becomes one variable for each member of its
//! intersection, as in the outputs of PTr. Sub becomes a coercion, and Cite becomes the output of
//! its entry, since these derivations have no cycle.

mod coercions;
mod table;

use super::claim::Form;
use crate::stack::deeper;
use coercions::Coercions;
use hopump_check::Grammar;
use hopump_kernel::calculus::derivation::Goal;
use hopump_kernel::calculus::terms::{BRANCH, END, GROUND, Symbol, Term, Terms, UNNAMED};
use hopump_kernel::certificate::proof::{Bound, Rule, Shape, Weight};
use hopump_kernel::grammar::question::{Question, Transition};
use hopump_kernel::index::{StepId, SymbolId, TermId};
use hopump_kernel::rejection::Result;
use hopump_kernel::rules::bound::order::{Side, sum};
use rustc_hash::FxHashMap;
use table::{Builder, Table};

/// In a prefix: a child that is not looked at, and the union of several prefixes of one tree.
/// A grammar has neither symbol.
pub const ANY: SymbolId = END;
pub const UNION: SymbolId = BRANCH;

/// Finding a variable's binder walks along the λs. This many cost about one unit of work.
const BINDERS_PER_UNIT: usize = 4;

/// A move of a transition, with the premise that types its child at its state.
#[derive(Clone, Copy)]
struct TypedMove {
    /// Counted from 0.
    child: u32,
    premise: StepId,
}

struct Extractor<'a> {
    grammar: &'a Grammar,
    form: Form,
    bound: &'a Bound,
    table: Table<'a>,
    goals: &'a [Goal],
    builder: Builder<'a>,
    coercions: Coercions<'a>,
    outputs: Vec<Option<TermId>>,
}

/// The term of a table that the checker has accepted. A path is a word of terminals with
/// directions. This fails only at a limit.
pub fn extract(
    grammar: &Grammar,
    terms: &mut Terms,
    bound: &Bound,
    goals: &[Goal],
) -> Result<TermId> {
    let mut extractor = Extractor {
        grammar,
        form: Form::of(grammar),
        bound,
        table: Table(bound),
        goals,
        builder: Builder::new(bound, terms),
        coercions: Coercions::new(bound),
        outputs: vec![None; bound.derivation.steps.len()],
    };
    extractor.output(bound.root)
}

impl Extractor<'_> {
    fn output(&mut self, id: StepId) -> Result<TermId> {
        if let Some(known) = self.outputs[id.at()] {
            return Ok(known);
        }
        let output = deeper(|| self.output_by_rule(id))?;
        self.outputs[id.at()] = Some(output);
        Ok(output)
    }

    fn outputs_of(&mut self, steps: impl IntoIterator<Item = StepId>) -> Result<Vec<TermId>> {
        steps.into_iter().map(|step| self.output(step)).collect()
    }

    fn output_by_rule(&mut self, id: StepId) -> Result<TermId> {
        let table = self.table;
        let step = table.step(id);
        let premises = &step.premises;
        match step.rule {
            Rule::Var => {
                let index = self.variable_index(id)?;
                self.builder.variable(index, step.ty)
            }
            Rule::Cite(entry) => self.output(self.bound.entries[entry.at()].body),
            Rule::Const | Rule::Transition(_) => self.node(id),
            Rule::Abs => {
                let body = self.output(premises[0])?;
                self.builder.lambdas(table.members(id), body)
            }
            Rule::App => {
                let function = self.output(premises[0])?;
                let arguments = self.outputs_of(premises[1..].iter().copied())?;
                self.builder.terms.apply(function, arguments)
            }
            Rule::Sub => {
                let output = self.output(premises[0])?;
                let from = table.step(premises[0]).ty;
                self.coercions
                    .coerce(&mut self.builder, output, from, step.ty)
            }
            // A line takes an argument, also where its premise asks for none.
            Rule::Line if table.members(premises[0]).is_empty() => {
                let output = self.output(premises[0])?;
                constant_function(self.builder.terms, output)
            }
            // The other rules change nothing but the type.
            _ => self.output(premises[0]),
        }
    }

    /// The de Bruijn index of the copy of a Var step's variable that has the step's type.
    fn variable_index(&mut self, id: StepId) -> Result<usize> {
        let terms = &mut self.builder.terms;
        let distance = terms.facts(self.goals[id.at()].subject).loose as usize;
        terms.spend(distance / BINDERS_PER_UNIT)?;

        // Count the copies that the λs bind, out to the variable's own.
        let mut binder = id;
        let mut copies = 0;
        for _ in 0..distance {
            binder = self.goals[binder.at()].scope.expect("a variable is bound");
            copies += self.table.members(binder).len();
        }

        let ty = self.table.step(id).ty;
        let members = self.table.members(binder);
        let position = members.partition_point(|&member| member < ty);
        Ok(copies - 1 - position)
    }

    /// The output of a step on a terminal.
    fn node(&mut self, id: StepId) -> Result<TermId> {
        let subject = self.builder.terms.get(self.goals[id.at()].subject);
        let Term::Const(symbol, children) = subject.clone() else {
            unreachable!("the step is on a terminal")
        };
        let Some(question) = &self.grammar.question else {
            let outputs = self.outputs_of(self.table.step(id).premises.iter().copied())?;
            return self.builder.terms.constant(symbol, &outputs);
        };

        let moves = self.moves_taken(question, id, symbol)?;
        let outputs = self.outputs_of(moves.iter().map(|taken| taken.premise))?;
        let terms = &mut self.builder.terms;
        match self.form {
            Form::Path => {
                let direction = moves.first().map_or(0, |taken| taken.child + 1);
                let letter = terms.intern(Symbol::Directed(symbol, direction));
                terms.constant(letter, &outputs)
            }
            Form::Tree | Form::Prefix => {
                let mut prefixes = vec![Vec::new(); children.len()];
                for (taken, output) in moves.iter().zip(outputs) {
                    prefixes[taken.child as usize].push(output);
                }
                let mut unions = Vec::new();
                for of_child in prefixes {
                    unions.push(union(terms, of_child)?);
                }
                terms.constant(symbol, &unions)
            }
        }
    }

    /// The moves that a Transition step rests on. For a tree, those are all the moves of a
    /// transition that it meets. For a path or a prefix, they are one failing move of each.
    fn moves_taken(
        &mut self,
        question: &Question,
        id: StepId,
        symbol: SymbolId,
    ) -> Result<Vec<TypedMove>> {
        let table = self.table;
        let ty = table.type_of(id);
        let Shape::State(state) = ty.shape else {
            unreachable!("under a question, a terminal is typed at a state")
        };
        let Symbol::Terminal(terminal) = self.builder.terms.symbol(symbol) else {
            unreachable!("a grammar has no other symbols")
        };
        let transitions = question.transitions(state, terminal);
        let cost = |transition: &Transition| 1 + transition.moves.len();
        let work = transitions.iter().map(cost).sum();
        self.builder.terms.spend(work)?;

        let premises = self.premises_by_move(id);
        let typed = |&(child, state): &(u32, u32)| {
            let premise = *premises.get(&(child, state))?;
            Some(TypedMove { child, premise })
        };
        match self.form {
            Form::Path | Form::Prefix => {
                let failing = |transition: &Transition| transition.moves.iter().find_map(typed);
                Ok(transitions.iter().filter_map(failing).collect())
            }
            Form::Tree => {
                let is_counted = self.grammar.terminals[terminal.at()].counted;
                let own_weight = Weight::Number(is_counted.into());
                for transition in transitions {
                    let moves: Option<Vec<_>> = transition.moves.iter().map(typed).collect();
                    let Some(moves) = moves else { continue };
                    let weights = moves.iter().map(|taken| table.type_of(taken.premise).label);
                    if Side::Lower.implies(sum(weights.chain([own_weight])), ty.label) {
                        return Ok(moves);
                    }
                }
                unreachable!("the checker has found a transition that is met")
            }
        }
    }

    /// For a child and a state, the first premise of a Transition step that types the child there.
    fn premises_by_move(&self, id: StepId) -> FxHashMap<(u32, u32), StepId> {
        let step = self.table.step(id);
        let Rule::Transition(terminal_type) = step.rule else {
            unreachable!("under a question, a terminal has the rule Transition")
        };

        // The terminal's type has an arrow for each child, and each member there has a premise.
        let mut premises = step.premises.iter();
        let mut by_move = FxHashMap::default();
        for (child, (members, _)) in (0..).zip(self.bound.derivation.arrows(terminal_type)) {
            for &premise in premises.by_ref().take(members.len()) {
                if let Shape::State(state) = self.table.type_of(premise).shape {
                    by_move.entry((child, state)).or_insert(premise);
                }
            }
        }
        by_move
    }
}

/// `(λx y. x) tree`, which needs no shifting of the tree's variables.
fn constant_function(terms: &mut Terms, tree: TermId) -> Result<TermId> {
    let x = terms.make(Term::Var(1, GROUND))?;
    let ignoring_y = terms.make(Term::Abs(UNNAMED, GROUND, x))?;
    let taking_x = terms.make(Term::Abs(UNNAMED, GROUND, ignoring_y))?;
    terms.apply(taking_x, [tree])
}

fn union(terms: &mut Terms, mut prefixes: Vec<TermId>) -> Result<TermId> {
    prefixes.sort_unstable();
    prefixes.dedup();
    match prefixes[..] {
        [] => terms.constant(ANY, &[]),
        [only] => Ok(only),
        _ => terms.constant(UNION, &prefixes),
    }
}
