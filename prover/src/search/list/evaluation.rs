//! The least fixed point of a grammar's rules, under one set of caps.
//!
//! A call is remembered with holes for its trees, so a rule of order 1 is evaluated once. A function of order 1 is
//! its trees with holes. Any other is a closure, or where closures could nest without end, a table of its results on
//! the functions that it has been given. Each of these has finitely many values, so an evaluation ends.
//!
//! Without holes, a call is remembered with its trees, and a function of order 1 is like any other.

use super::languages::{Language, Languages};
use super::sets::Result;
use crate::search::interner::Table;
use crate::search::ir::code::{Action, Function, FunctionId};
use crate::search::ir::program::{Few, NodeId, Program};
use crate::stack::deeper;
use hopump_check::grammar::Sort;
use hopump_check::kernel::terms::{GROUND, Terms};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;

type ValueId = u32;
type CallId = u32;

/// In the key of a call, an argument that is a hole.
const OPEN: ValueId = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Code(FunctionId),
    Table(ValueId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    Trees(Language),
    /// The term that made it, and what it has been given.
    Closure(NodeId, Head, Few),
    /// A row for each list of functions that the term's values have been given. At order 1 there is one row, and
    /// no term. The holes below the number are free. Those for its arguments come after them and those of the list.
    Table(Option<NodeId>, u32, Rc<[Language]>),
}

#[derive(Clone)]
enum Argument {
    Trees(Language),
    Function(ValueId),
}

/// What is the same in every evaluation.
pub struct Code<'a> {
    pub program: &'a Program,
    pub terms: &'a Terms,
    pub functions: Vec<Function>,
    /// For each parameter, whether a function may hold on to it. Holes for those could pile up.
    pub captured: Vec<Vec<bool>>,
}

/// The lists of functions that a term's tables have been given, and the calls that make those tables.
#[derive(Default)]
struct Demand {
    lists: Table<Few>,
    makers: BTreeSet<CallId>,
}

pub struct Evaluation<'a, 'm> {
    code: &'a Code<'a>,
    with_holes: bool,
    languages: &'a mut Languages<'m>,
    values: Table<Value>,
    /// For each value, one more than its greatest free hole, and the terms whose closures it holds.
    facts: Vec<(u32, Few)>,
    calls: Table<(FunctionId, Few)>,
    /// For each call, what it gives so far, and the calls that have used that.
    results: Vec<(Language, Few)>,
    current: CallId,
    stale: BTreeSet<CallId>,
    demands: FxHashMap<NodeId, Demand>,
    /// The terms whose tables lack a row.
    wanting: BTreeSet<NodeId>,
}

impl<'a> Code<'a> {
    pub fn new(program: &'a Program, terms: &'a Terms, functions: Vec<Function>) -> Self {
        let captured = |function: &Function| {
            let mut held = vec![false; function.ops.len()];
            for (position, op) in function.ops.iter().enumerate().rev() {
                if held[position] || op.site.is_some() {
                    op.operands
                        .iter()
                        .for_each(|&operand| held[operand as usize] = true);
                }
            }
            held
        };
        Code {
            program,
            terms,
            captured: functions.iter().map(captured).collect(),
            functions,
        }
    }
}

/// The trees of the start symbol.
pub fn evaluate<'a>(
    code: &'a Code<'a>,
    languages: &'a mut Languages,
    with_holes: bool,
) -> Result<Language> {
    let (values, facts, calls, results, stale, demands, wanting) = Default::default();
    let mut this = Evaluation {
        code,
        with_holes,
        languages,
        values,
        facts,
        calls,
        results,
        current: 0,
        stale,
        demands,
        wanting,
    };
    this.call(0, &[])?;
    while !this.stale.is_empty() || !this.wanting.is_empty() {
        this.settle(0)?;
        // New rows wait until all else has settled, so that few tables are made of results that still grow.
        this.stale.extend(
            std::mem::take(&mut this.wanting)
                .iter()
                .flat_map(|term| &this.demands[term].makers),
        );
    }
    Ok(this.results[0].0.clone())
}

impl Evaluation<'_, '_> {
    /// Brings the calls from `first` on up to date, in sweeps from the latest to the earliest.
    fn settle(&mut self, first: CallId) -> Result<()> {
        let mut end = CallId::MAX;
        while let Some(&call) = self
            .stale
            .range(first..end)
            .next_back()
            .or(self.stale.range(first..).next_back())
        {
            self.stale.remove(&call);
            self.update(call)?;
            end = call;
        }
        Ok(())
    }

    fn reach(&self, values: &[ValueId]) -> u32 {
        values
            .iter()
            .filter(|&&it| it != OPEN)
            .map(|&it| self.facts[it as usize].0)
            .max()
            .unwrap_or(0)
    }

    fn intern(&mut self, value: Value, reach: u32, makers: Few) -> ValueId {
        let (id, is_new) = self.values.insert(value);
        self.facts.extend(is_new.then_some((reach, makers)));
        id
    }

    fn remembered(&mut self, argument: &Argument) -> ValueId {
        match argument {
            Argument::Function(value) => *value,
            Argument::Trees(trees) => {
                let trees = self.languages.cut(trees);
                let reach = self.languages.reach(&trees, u32::MAX);
                self.intern(Value::Trees(trees), reach, Few::new())
            }
        }
    }

    fn recalled(&self, value: ValueId) -> Argument {
        if let Value::Trees(trees) = &self.values[value] {
            Argument::Trees(trees.clone())
        } else {
            Argument::Function(value)
        }
    }

    fn update(&mut self, call: CallId) -> Result<()> {
        let (function, key) = self.calls[call].clone();
        let (function, caller) = (
            &self.code.functions[function as usize],
            std::mem::replace(&mut self.current, call),
        );
        self.languages.sets.charge(10 + function.ops.len())?;
        let (mut hole, mut done) = (self.reach(&key), Vec::with_capacity(function.ops.len()));
        for value in key {
            done.push(if value == OPEN {
                Argument::Trees(self.languages.hole(hole))
            } else {
                self.recalled(value)
            });
            hole += u32::from(value == OPEN);
        }
        for op in &function.ops[function.arity..] {
            let operands = Vec::from_iter(
                op.operands
                    .iter()
                    .map(|&operand| done[operand as usize].clone()),
            );
            let (head, given, arguments) = match (op.action, &operands[..]) {
                (Action::Call(callee), all) => (Head::Code(callee), Few::new(), all),
                (Action::Apply, [Argument::Function(value), rest @ ..]) => {
                    match &self.values[*value] {
                        Value::Closure(_, head, given) => (*head, given.clone(), rest),
                        _ => (Head::Table(*value), Few::new(), rest),
                    }
                }
                (action, all) => {
                    let trees = match action {
                        Action::Const { terminal, .. } => {
                            self.languages.terminal(terminal, &trees_of(all))?
                        }
                        _ => self.languages.union(&trees_of(all)),
                    };
                    done.push(Argument::Trees(trees));
                    continue;
                }
            };
            done.push(match op.site {
                None => Argument::Trees(self.apply(head, &given, arguments)?),
                Some(_) => Argument::Function(self.close(op.source, head, given, arguments)?),
            });
        }
        self.current = caller;
        let (known, users) = &mut self.results[call as usize];
        let all = self.languages.union(
            &[
                &[known.clone()][..],
                &trees_of(&done[function.result as usize..][..1]),
            ]
            .concat(),
        );
        if all != *known {
            *known = all;
            self.stale.extend(std::mem::take(users));
        }
        Ok(())
    }

    fn apply(&mut self, head: Head, given: &[ValueId], arguments: &[Argument]) -> Result<Language> {
        let all = Vec::from_iter(
            given
                .iter()
                .map(|&value| self.recalled(value))
                .chain(arguments.iter().cloned()),
        );
        deeper(|| match head {
            Head::Code(function) => self.call(function, &all),
            Head::Table(table) => self.look_up(table, &all),
        })
    }

    fn call(&mut self, function: FunctionId, arguments: &[Argument]) -> Result<Language> {
        let (mut key, mut fillers) = (Few::new(), Vec::new());
        for (argument, &is_captured) in arguments.iter().zip(&self.code.captured[function as usize])
        {
            match argument {
                Argument::Trees(trees) if self.with_holes && !is_captured => {
                    fillers.push(trees.clone());
                    key.push(OPEN);
                }
                _ => key.push(self.remembered(argument)),
            }
        }
        let first = self.reach(&key);
        if first > self.languages.sets.trees.caps.wide {
            return Ok(self.languages.too_wide());
        }
        let (call, is_new) = self.calls.insert((function, key));
        if is_new {
            self.results.push((self.languages.empty(), Few::new()));
            self.update(call)?;
        }
        let (contexts, users) = &mut self.results[call as usize];
        users.extend((users.last() != Some(&self.current)).then_some(self.current));
        self.languages.fill(contexts, first, &fillers)
    }

    fn look_up(&mut self, table: ValueId, arguments: &[Argument]) -> Result<Language> {
        let Value::Table(term, reach, rows) = self.values[table].clone() else {
            unreachable!("a head is no closure")
        };
        let mut list = Few::new();
        for argument in arguments {
            match *argument {
                Argument::Function(value) => list.push(match self.values[value].clone() {
                    Value::Closure(term, head, given) => self.tabulate(term, head, &given)?,
                    _ => value,
                }),
                Argument::Trees(_) if self.with_holes => {}
                Argument::Trees(_) => list.push(self.remembered(argument)),
            }
        }
        let first = reach.max(self.reach(&list));
        if first > self.languages.sets.trees.caps.wide {
            return Ok(self.languages.too_wide());
        }
        let (row, is_new) = term.map_or((0, false), |term| {
            self.demands.entry(term).or_default().lists.insert(list)
        });
        self.wanting.extend(term.filter(|_| is_new));
        match rows.get(row as usize) {
            Some(contexts) => self.languages.fill(contexts, first, &trees_of(arguments)),
            None => Ok(self.languages.empty()),
        }
    }

    /// The value of a term that is still a function.
    fn close(
        &mut self,
        term: NodeId,
        head: Head,
        mut given: Few,
        arguments: &[Argument],
    ) -> Result<ValueId> {
        given.extend(arguments.iter().map(|argument| self.remembered(argument)));
        let mut makers = Few::from_iter(
            given
                .iter()
                .flat_map(|&it| self.facts[it as usize].1.iter().copied()),
        );
        if self.with_holes && self.code.program.node(term).order == 1 || makers.contains(&term) {
            return self.tabulate(term, head, &given);
        }
        makers.push(term);
        makers.sort_unstable();
        makers.dedup();
        let reach = self.reach_of(head, &given);
        Ok(self.intern(Value::Closure(term, head, given), reach, makers))
    }

    fn reach_of(&self, head: Head, given: &[ValueId]) -> u32 {
        self.reach(given).max(if let Head::Table(table) = head {
            self.reach(&[table])
        } else {
            0
        })
    }

    fn tabulate(&mut self, term: NodeId, head: Head, given: &[ValueId]) -> Result<ValueId> {
        let (node, mut reach) = (self.code.program.node(term), self.reach_of(head, given));
        if self.with_holes && node.order == 1 {
            let (row, holes) = self.row(term, head, given, &[])?;
            // Functions that are alike get the same holes.
            let first = std::mem::replace(
                &mut reach,
                self.languages.reach(&row, self.reach_of(head, given)),
            );
            let lower =
                Vec::from_iter((reach..reach + holes).map(|hole| self.languages.hole(hole)));
            let row = self.languages.fill(&row, first, &lower)?;
            return Ok(self.intern(Value::Table(None, reach, [row].into()), reach, Few::new()));
        }
        self.demands
            .entry(term)
            .or_default()
            .makers
            .insert(self.current);
        let mut rows = Vec::new();
        for number in 0..self.demands[&term].lists.len() as u32 {
            let list = self.demands[&term].lists[number].clone();
            rows.push(self.row(term, head, given, &list)?.0);
        }
        while rows
            .pop_if(|row| row.iter().all(|set| set.is_empty()))
            .is_some()
        {}
        Ok(self.intern(
            Value::Table(Some(term), reach, rows.into()),
            reach,
            Few::new(),
        ))
    }

    /// The result on a list of functions and on holes, and the number of those.
    fn row(
        &mut self,
        term: NodeId,
        head: Head,
        given: &[ValueId],
        list: &[ValueId],
    ) -> Result<(Language, u32)> {
        let first = self.reach_of(head, given).max(self.reach(list));
        let (mut sort, mut list, mut holes, mut arguments) = (
            self.code.program.node(term).sort,
            list.iter(),
            0,
            Vec::new(),
        );
        while let Sort::Arrow(from, to) = self.code.terms.sort(sort) {
            let is_hole = self.with_holes && from == GROUND;
            match is_hole {
                true => arguments.push(Argument::Trees(self.languages.hole(first + holes))),
                false => arguments.extend(list.next().map(|&value| self.recalled(value))),
            }
            (sort, holes) = (to, holes + u32::from(is_hole));
        }
        self.languages.sets.charge(10)?;
        // Each stage of a result that still grows would be an argument of its own, so new calls settle first.
        let new = self.calls.len() as CallId;
        loop {
            let row = self.apply(head, given, &arguments)?;
            if self.stale.range(new..).next().is_none() {
                return Ok((self.languages.cut(&row), holes));
            }
            self.settle(new)?;
        }
    }
}

fn trees_of(arguments: &[Argument]) -> Vec<Language> {
    arguments
        .iter()
        .filter_map(|it| {
            if let Argument::Trees(trees) = it {
                Some(trees.clone())
            } else {
                None
            }
        })
        .collect()
}
