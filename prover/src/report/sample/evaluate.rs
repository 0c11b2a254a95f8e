//! Evaluates λ-terms to a first-order program, by value and with an explicit stack.
//!
//! A λ of order 1 is run once, on fresh parameters. A λ of higher order becomes a closure, whose
//! results are remembered.

use super::error::{Result, too_large};
use super::program::{Closure, Id, NIL, Node, Program};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::terms::{GROUND, Term, Terms};
use hopump_kernel::grammar::Sort;
use hopump_kernel::index::{SortId, SymbolId, TermId};

/// A round of D may make this many entries for each of D's subterms.
const ENTRIES_PER_SUBTERM: usize = 4;

/// With this many entries in all tables and stacks, the process stays well below 2 GB.
const MOST_ENTRIES: usize = 32_000_000;

/// The steps of evaluation allowed for each entry allowed.
const STEPS_PER_ENTRY: usize = 8;

/// Looking a variable up walks along a list. This many items cost about as much as a step.
const ITEMS_PER_STEP: usize = 16;

/// Tasks take their operands from the stack of values, and leave their result there.
enum Task {
    Evaluate(Closure),
    /// Records the value on top as that of this `Node::Closure`.
    Remember(Id),
    Push(Id),
    /// Applies a function to an argument, which gives a result of this sort.
    Apply(SortId),
    /// Puts a terminal over this many children.
    Build(SymbolId, u32),
    /// Makes a function of a body, with the parameters from this number up.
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
    most_entries: usize,
}

impl Program {
    /// C[D^rounds[t]], with `entries` to spend on top of an allowance for each round.
    pub fn evaluate(
        terms: &Terms,
        triple: Triple,
        rounds: u128,
        entries: usize,
    ) -> Result<Program> {
        let mut machine = Machine::new(terms, triple, rounds, entries);
        let mut value = machine.run(triple.t, NIL)?;
        if terms.facts(triple.t).sort == GROUND {
            value = machine.repeat_by_squaring(triple.d, rounds, value)?;
        } else {
            value = machine.repeat(triple.d, rounds, value)?;
        }
        machine.program.root = machine.run(triple.c, value)?;
        Ok(machine.program)
    }
}

/// Whether the value of a term is a closure.
fn is_higher_order_lambda(terms: &Terms, term: TermId) -> bool {
    matches!(terms.get(term), Term::Abs(..)) && terms.eorder(term) > 1
}

/// Finds the terms whose values are worth remembering.
struct Recurrences<'a> {
    terms: &'a Terms,
    seen: Vec<bool>,
    recurs: Vec<bool>,
}

impl Recurrences<'_> {
    /// Marks the subterms of `root` that recur, and counts those that had not been seen.
    fn visit(&mut self, root: TermId) -> usize {
        let mut count = 0;
        let mut stack = vec![(root, false)];
        while let Some((id, is_closure_body)) = stack.pop() {
            let term = self.terms.get(id);
            let facts = self.terms.facts(id);
            let is_closure = is_higher_order_lambda(self.terms, id);
            let takes_no_work = is_closure || matches!(term, Term::Var(..) | Term::Hole(_));
            let is_constant = facts.loose == 0 && facts.holes == 0;
            let is_shared = self.seen[id.at()];
            if !takes_no_work && (is_closure_body || is_constant || is_shared) {
                self.recurs[id.at()] = true;
            }

            if !is_shared {
                self.seen[id.at()] = true;
                count += 1;
                stack.extend(term.children().map(|child| (child, is_closure)));
            }
        }
        count
    }
}

impl<'a> Machine<'a> {
    fn new(terms: &'a Terms, triple: Triple, rounds: u128, entries: usize) -> Self {
        // Every term comes after its subterms.
        let term_count = triple.c.max(triple.d).max(triple.t).at() + 1;
        let mut recurrences = Recurrences {
            terms,
            seen: vec![false; term_count],
            recurs: vec![false; term_count],
        };
        let each_round = recurrences.visit(triple.d);
        let once = recurrences.visit(triple.c) + recurrences.visit(triple.t);

        let rounds = usize::try_from(rounds).unwrap_or(usize::MAX);
        let subterms = each_round.saturating_mul(rounds).saturating_add(once);
        let allowance = subterms.saturating_mul(ENTRIES_PER_SUBTERM);
        Machine {
            terms,
            program: Program::new(),
            recurs: recurrences.recurs,
            known: Vec::new(),
            tasks: Vec::new(),
            values: Vec::new(),
            steps: 0,
            most_entries: allowance.saturating_add(entries).min(MOST_ENTRIES),
        }
    }

    /// D^rounds[value], one round at a time.
    fn repeat(&mut self, d: TermId, rounds: u128, mut value: Id) -> Result<Id> {
        if rounds > (MOST_ENTRIES / ENTRIES_PER_SUBTERM) as u128 {
            return too_large(format!(
                "{rounds} rounds of the pump are more than fit in memory"
            ));
        }
        for _ in 0..rounds {
            value = self.run(d, value)?;
        }
        Ok(value)
    }

    /// Where the hole is ground, D is a function of order 1, and any power of it is within reach.
    fn repeat_by_squaring(&mut self, d: TermId, mut rounds: u128, mut value: Id) -> Result<Id> {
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

    /// Calls a function on a list of earlier arguments and a last one.
    fn saturate(&mut self, function: Id, earlier: Id, last: Id) -> Id {
        let arguments = self.program.make(Node::Snoc(earlier, last));
        self.program.call(function, arguments)
    }

    /// The value of a closed term, given that of its hole.
    fn run(&mut self, term: TermId, hole: Id) -> Result<Id> {
        self.tasks.push(Task::Evaluate(Closure {
            term,
            variables: NIL,
            hole,
        }));
        while let Some(task) = self.tasks.pop() {
            self.steps += 1;
            let entries = self.program.len() + self.tasks.len();
            if entries > self.most_entries || self.steps > STEPS_PER_ENTRY * self.most_entries {
                return too_large("even with sharing, computing it passes the limit on work");
            }
            self.perform(task);
        }
        Ok(self.pop())
    }

    fn perform(&mut self, task: Task) {
        match task {
            Task::Evaluate(closure) => self.evaluate(closure),
            Task::Remember(key) => self.known[key.at()] = self.values[self.values.len() - 1],
            Task::Push(value) => self.values.push(value),
            Task::Apply(result) => self.apply(result),
            Task::Build(symbol, arity) => {
                let first_child = self.values.len() - arity as usize;
                let children = self.program.list(self.values.drain(first_child..));
                self.push(Node::Symbol(symbol, children));
            }
            Task::Bind(first) => {
                let body = self.pop();
                self.push(Node::Function(first, body));
            }
        }
    }

    fn pop(&mut self) -> Id {
        self.values
            .pop()
            .expect("each task follows those that give its operands")
    }

    fn push(&mut self, node: Node) {
        self.values.push(self.program.make(node));
    }

    fn evaluate(&mut self, mut closure: Closure) {
        // Values that the term cannot see would hide that it has been evaluated before.
        let facts = self.terms.facts(closure.term);
        if facts.loose == 0 {
            closure.variables = NIL;
        }
        if facts.holes == 0 {
            closure.hole = NIL;
        }

        if self.recurs[closure.term.at()] {
            let key = self.program.make(Node::Closure(closure));
            self.known.resize(self.program.len(), NIL);
            let known = self.known[key.at()];
            if known != NIL {
                self.values.push(known);
                return;
            }
            self.tasks.push(Task::Remember(key));
        }

        let evaluate = |&term: &TermId| Task::Evaluate(Closure { term, ..closure });
        match self.terms.get(closure.term) {
            Term::Var(index, _) => {
                let index = *index as usize;
                self.steps += index / ITEMS_PER_STEP;
                let value = self.program.backwards(closure.variables).nth(index);
                self.values.push(value.expect("each variable is bound"));
            }
            Term::Hole(_) => self.values.push(closure.hole),
            Term::App(function, argument) => {
                self.tasks.push(Task::Apply(facts.sort));
                self.tasks.push(evaluate(argument));
                self.tasks.push(evaluate(function));
            }
            Term::Const(symbol, children) => {
                self.tasks.push(Task::Build(*symbol, children.len() as u32));
                self.tasks.extend(children.iter().rev().map(evaluate));
            }
            Term::Abs(..) if is_higher_order_lambda(self.terms, closure.term) => {
                self.push(Node::Closure(closure));
            }
            Term::Abs(..) => self.evaluate_first_order(closure),
            Term::Choice(_) | Term::Nonterminal(..) | Term::Parameter(..) => {
                unreachable!("a triple has no choice, nonterminal or parameter")
            }
        }
    }

    /// Runs a λ of order 1 on fresh parameters, and makes a `Node::Function` of the result.
    fn evaluate_first_order(&mut self, mut closure: Closure) {
        let above_variables = self.program.fresh(closure.variables);
        let first = above_variables.max(self.program.fresh(closure.hole));
        let mut next = first;
        while let Term::Abs(_, _, body) = *self.terms.get(closure.term) {
            let parameter = self.program.make(Node::Parameter(next));
            closure.variables = self.program.make(Node::Snoc(closure.variables, parameter));
            closure.term = body;
            next += 1;
        }

        // The body may itself be a function, which takes the remaining parameters.
        let mut tasks = vec![Task::Evaluate(closure)];
        let mut sort = self.terms.facts(closure.term).sort;
        while let Sort::Arrow(_, result) = self.terms.sort(sort) {
            let parameter = self.program.make(Node::Parameter(next));
            tasks.push(Task::Push(parameter));
            tasks.push(Task::Apply(result));
            sort = result;
            next += 1;
        }

        self.steps += (next - first) as usize;
        self.tasks.push(Task::Bind(first));
        self.tasks.extend(tasks.into_iter().rev());
    }

    fn apply(&mut self, result_sort: SortId) {
        let argument = self.pop();
        let function = self.pop();
        let (function, earlier) = match self.program.get(function) {
            Node::Closure(closure) => return self.enter(closure, argument),
            Node::Partial(function, earlier) => (function, earlier),
            _ => (function, NIL),
        };
        if result_sort == GROUND {
            let result = self.saturate(function, earlier, argument);
            self.values.push(result);
        } else {
            let arguments = self.program.make(Node::Snoc(earlier, argument));
            self.push(Node::Partial(function, arguments));
        }
    }

    /// Goes on with the body of a closure's λ.
    fn enter(&mut self, closure: Closure, argument: Id) {
        let Term::Abs(_, _, body) = *self.terms.get(closure.term) else {
            unreachable!("a closure holds a λ")
        };
        let variables = self.program.make(Node::Snoc(closure.variables, argument));
        self.tasks.push(Task::Evaluate(Closure {
            term: body,
            variables,
            hole: closure.hole,
        }));
    }
}
