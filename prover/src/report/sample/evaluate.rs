//! Evaluates λ-terms to a first-order program, by value and with an explicit stack.
//!
//! A λ of order 1 is run once, on fresh parameters. A λ of higher order becomes a closure, whose results
//! are remembered.

use super::error::{Result, too_large};
use super::program::{Id, NIL, Node, Program};
use hopump_check::grammar::Sort;
use hopump_check::index::{SymbolId, TermId};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::terms::{GROUND, Term, Terms};

/// A round of D may make this many entries for each of D's subterms.
const ENTRIES_PER_SUBTERM: usize = 4;

/// With this many entries in all tables and stacks, the process stays well below 2 GB.
const MOST_ENTRIES: usize = 32_000_000;

/// The steps of evaluation allowed for each entry allowed.
const STEPS_PER_ENTRY: usize = 8;

/// A term, the list of its variables' values, and the value of the hole.
type Instance = (TermId, Id, Id);

/// Tasks take their operands from the stack of values, and leave their result there.
enum Task {
    Evaluate(Instance),
    Remember(Id),
    Push(Id),
    Apply { last: bool },
    Build(SymbolId, u32),
    Bind(u32),
}

struct Machine<'a> {
    terms: &'a Terms,
    program: Program,
    /// For each term, whether it can be met again with the same values.
    recurs: Vec<bool>,
    /// The value of each closure that has been evaluated, and else `NIL`.
    known: Vec<Id>,
    tasks: Vec<Task>,
    values: Vec<Id>,
    steps: usize,
    entries: usize,
}

impl Program {
    /// C[D^rounds[t]], with `entries` to spend on top of an allowance for each round.
    pub fn evaluate(
        terms: &Terms,
        triple: Triple,
        rounds: u128,
        entries: usize,
    ) -> Result<Program> {
        let mut machine = Machine {
            terms,
            program: Program::new(),
            recurs: vec![false; triple.c.max(triple.d).max(triple.t).at() + 1],
            known: Vec::new(),
            tasks: Vec::new(),
            values: Vec::new(),
            steps: 0,
            entries,
        };
        let mut seen = vec![false; machine.recurs.len()];
        let round = machine.survey(triple.d, &mut seen);
        let once = machine.survey(triple.c, &mut seen) + machine.survey(triple.t, &mut seen);
        let subterms = round
            .saturating_mul(rounds.try_into().unwrap_or(usize::MAX))
            .saturating_add(once);
        machine.entries = subterms
            .saturating_mul(ENTRIES_PER_SUBTERM)
            .saturating_add(entries)
            .min(MOST_ENTRIES);

        let mut value = machine.run(triple.t, NIL)?;
        if terms.facts(triple.t).sort == GROUND {
            value = machine.by_squaring(triple.d, rounds, value)?;
        } else if rounds > (MOST_ENTRIES / ENTRIES_PER_SUBTERM) as u128 {
            return too_large(format!(
                "{rounds} rounds of the pump are more than fit in memory"
            ));
        } else {
            value = (0..rounds).try_fold(value, |value, _| machine.run(triple.d, value))?;
        }
        machine.program.root = machine.run(triple.c, value)?;
        Ok(machine.program)
    }
}

impl Machine<'_> {
    /// Fills in `recurs`, and counts the subterms that had not been seen.
    fn survey(&mut self, root: TermId, seen: &mut [bool]) -> usize {
        let (mut stack, mut count) = (vec![(root, false)], 0);
        while let Some((id, is_body)) = stack.pop() {
            let (term, facts) = (self.terms.get(id), self.terms.facts(id));
            let closure = matches!(term, Term::Abs(..)) && self.terms.eorder(id) > 1;
            let immediate = closure || matches!(term, Term::Var(..) | Term::Hole(_));
            let constant = facts.loose == 0 && facts.holes == 0;
            self.recurs[id.at()] |= !immediate && (is_body || constant || seen[id.at()]);
            if !std::mem::replace(&mut seen[id.at()], true) {
                count += 1;
                stack.extend(term.children().map(|child| (child, closure)));
            }
        }
        count
    }

    /// Where the hole is ground, D is a function of order 1, and any power of it is within reach.
    fn by_squaring(&mut self, d: TermId, mut rounds: u128, mut value: Id) -> Result<Id> {
        let parameter = self.program.make(Node::Parameter(0));
        let mut body = self.run(d, parameter)?;
        while rounds > 0 {
            let function = self.program.make(Node::Function(0, body));
            if rounds % 2 == 1 {
                value = self.saturate(function, NIL, value);
            }
            body = self.saturate(function, NIL, body);
            rounds /= 2;
        }
        Ok(value)
    }

    fn saturate(&mut self, function: Id, earlier: Id, last: Id) -> Id {
        let arguments = self.program.make(Node::Snoc(earlier, last));
        self.program.call(function, arguments)
    }

    fn run(&mut self, term: TermId, hole: Id) -> Result<Id> {
        self.tasks.push(Task::Evaluate((term, NIL, hole)));
        while let Some(task) = self.tasks.pop() {
            self.steps += 1;
            let entries = self.program.len() + self.tasks.len();
            if entries > self.entries || self.steps > STEPS_PER_ENTRY * self.entries {
                return too_large("even with sharing, computing it passes the limit on work");
            }
            match task {
                Task::Evaluate(instance) => self.evaluate(instance),
                Task::Remember(closure) => {
                    self.known[closure.at()] = self.values[self.values.len() - 1]
                }
                Task::Push(value) => self.values.push(value),
                Task::Apply { last } => self.apply(last),
                Task::Build(symbol, arity) => {
                    let children = self
                        .program
                        .list(self.values.drain(self.values.len() - arity as usize..));
                    self.give(Node::Symbol(symbol, children));
                }
                Task::Bind(first) => {
                    let body = self.pop();
                    self.give(Node::Function(first, body));
                }
            }
        }
        Ok(self.pop())
    }

    fn pop(&mut self) -> Id {
        self.values
            .pop()
            .expect("each task follows those that give its operands")
    }

    fn give(&mut self, node: Node) {
        self.values.push(self.program.make(node));
    }

    fn evaluate(&mut self, (term, variables, hole): Instance) {
        // Values that the term cannot see would hide that it has been evaluated before.
        let facts = self.terms.facts(term);
        let variables = if facts.loose == 0 { NIL } else { variables };
        let hole = if facts.holes == 0 { NIL } else { hole };
        if self.recurs[term.at()] {
            let closure = self.program.make(Node::Closure(term, variables, hole));
            self.known.resize(self.program.len(), NIL);
            if self.known[closure.at()] != NIL {
                return self.values.push(self.known[closure.at()]);
            }
            self.tasks.push(Task::Remember(closure));
        }
        let part = |&part: &TermId| Task::Evaluate((part, variables, hole));
        match self.terms.get(term) {
            Term::Var(index, _) => {
                self.steps += *index as usize / 16;
                self.values
                    .extend(self.program.backwards(variables).nth(*index as usize));
            }
            Term::Hole(_) => self.values.push(hole),
            Term::App(function, argument) => {
                self.tasks.extend([
                    Task::Apply {
                        last: facts.sort == GROUND,
                    },
                    part(argument),
                    part(function),
                ]);
            }
            Term::Const(symbol, children) => {
                self.tasks.push(Task::Build(*symbol, children.len() as u32));
                self.tasks.extend(children.iter().rev().map(part));
            }
            Term::Abs(..) if self.terms.eorder(term) > 1 => {
                self.give(Node::Closure(term, variables, hole))
            }
            Term::Abs(..) => self.first_order((term, variables, hole)),
            _ => unreachable!("a triple has no choice, nonterminal or parameter"),
        }
    }

    fn first_order(&mut self, (mut term, mut variables, hole): Instance) {
        let first = self.program.fresh(variables).max(self.program.fresh(hole));
        let mut next = first;
        while let Term::Abs(_, _, body) = *self.terms.get(term) {
            let parameter = self.program.make(Node::Parameter(next));
            variables = self.program.make(Node::Snoc(variables, parameter));
            (term, next) = (body, next + 1);
        }
        // The body may itself be a function, which takes the remaining parameters.
        let mut tasks = vec![Task::Evaluate((term, variables, hole))];
        let mut sort = self.terms.facts(term).sort;
        while let Sort::Arrow(_, result) = self.terms.sort(sort) {
            let parameter = self.program.make(Node::Parameter(next));
            tasks.extend([
                Task::Push(parameter),
                Task::Apply {
                    last: result == GROUND,
                },
            ]);
            (sort, next) = (result, next + 1);
        }
        self.steps += (next - first) as usize;
        self.tasks.push(Task::Bind(first));
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn apply(&mut self, last: bool) {
        let (argument, function) = (self.pop(), self.pop());
        let (function, earlier) = match self.program.get(function) {
            Node::Closure(term, variables, hole) => {
                let Term::Abs(_, _, body) = *self.terms.get(term) else {
                    unreachable!("a closure holds a λ")
                };
                let variables = self.program.make(Node::Snoc(variables, argument));
                return self.tasks.push(Task::Evaluate((body, variables, hole)));
            }
            Node::Partial(function, earlier) => (function, earlier),
            _ => (function, NIL),
        };
        if last {
            let result = self.saturate(function, earlier, argument);
            self.values.push(result);
        } else {
            let arguments = self.program.make(Node::Snoc(earlier, argument));
            self.give(Node::Partial(function, arguments));
        }
    }
}
