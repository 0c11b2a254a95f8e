//! Rewrites the start symbol to a tree with random choices, and types what each run has used.
//!
//! A run meets only calls that really happen, with arguments that really go together. So rules that
//! are never reached, and booleans that pass through many parameters, cost nothing. The facts of
//! all runs are pooled: a call that has one type at two depths, in one run or across several,
//! closes a loop.
//!
//! A run is a Krivine machine: it evaluates by name, with a stack of arguments and a chain of
//! scopes. It backtracks from a side of a choice that gives no tree. `schedule` says how it
//! chooses.

use super::schedule::Schedule;
use crate::search::ir::program::{Kind, NodeId, Program, VarId, Via};
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::pump::analysis::facts::FactId;
use crate::search::pump::analysis::lasso::LassoFinder;
use crate::search::pump::analysis::rules::{Rules, Stage, Usage};
use crate::search::pump::analysis::slice::Slice;
use crate::search::pump::analysis::types::{RawId, TyId};
use crate::stack::deeper;
use smallvec::SmallVec;
use std::rc::Rc;

/// The small steps that are charged for typing a variable that only passes an argument on.
const PASSING_STEPS: usize = 4;

type ArgumentId = usize;
type ScopeId = usize;

/// In place of the stack of a ground term, and of the scope of a closed one. Neither is ever read.
const NO_ARGUMENTS: ArgumentId = usize::MAX;
const NO_SCOPE: ScopeId = usize::MAX;

/// In `Runs::entered_at`, a node that is not being rewritten. Steps are counted from 1.
const NOT_ENTERED: u32 = 0;

/// A type at which an argument has been used, and the fact that gives it that type.
#[derive(Clone, Copy)]
struct Typing {
    ty: TyId,
    fact: FactId,
}

/// An argument in its scope, as a cell of the stack.
struct Argument {
    node: NodeId,
    scope: ScopeId,
    /// The order of the function that it is given to.
    function_order: u32,
    /// The rest of the stack.
    next: ArgumentId,
    /// If the argument is a variable, the argument which that stands for.
    passes_on: Option<ArgumentId>,
    /// Where following `passes_on` ends: an argument that is not a variable.
    origin: ArgumentId,
    typings: SmallVec<[Typing; 2]>,
}

/// One variable with its argument, and the scope outside it.
struct Scope {
    variable: VarId,
    argument: ArgumentId,
    outer: ScopeId,
}

/// All that the machine knows beside the node that it rewrites.
#[derive(Clone, Copy)]
struct State {
    scope: ScopeId,
    /// The first of the arguments that the node is applied to.
    stack: ArgumentId,
    /// The type that the tree is to have. Under a question it is a state of the automaton.
    goal: RawId,
    /// The step at which a choice was last made or a variable last read, on the way to this node.
    last_decision: u32,
}

/// The fewest steps in which a choice or a nonterminal has given a tree, and by which side.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Quickest {
    steps: u32,
    side: u32,
}

pub struct Runs {
    rules: Rules,
    lassos: LassoFinder,
    /// The steps of all runs so far.
    total_steps: usize,
    /// For each node that is a choice or a nonterminal.
    quickest: Vec<Option<Quickest>>,

    /// The present run.
    schedule: Schedule,
    steps: u32,
    arguments: Vec<Argument>,
    scopes: Vec<Scope>,
    /// For each choice or nonterminal that is being rewritten, the step at which that began.
    entered_at: Vec<u32>,
}

impl Argument {
    fn fact_at(&self, ty: TyId) -> Option<FactId> {
        let typing = self.typings.iter().find(|typing| typing.ty == ty)?;
        Some(typing.fact)
    }
}

impl Runs {
    pub fn new(program: Rc<Program>) -> Self {
        let nodes = program.nodes.len();
        Runs {
            rules: Rules::new(program, Stage::UNMARKED),
            lassos: LassoFinder::starting_at(0),
            total_steps: 0,
            quickest: vec![None; nodes],
            schedule: Schedule::default(),
            steps: 0,
            arguments: Vec::new(),
            scopes: Vec::new(),
            entered_at: vec![NOT_ENTERED; nodes],
        }
    }

    /// Begins runs until the meter shows `until`. After a find, a further call looks for another.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let program = self.rules.program.clone();
        while meter.work < until {
            self.run_once(&program);
            self.total_steps += self.steps as usize;
            meter.tick(self.steps as usize + self.rules.take_work())?;

            if self.lassos.is_due(self.total_steps)
                && let Some(lasso) = self.lassos.look(&mut self.rules, self.total_steps)
            {
                return Ok(Outcome::Found(Slice::of(&self.rules, &lasso)));
            }
        }
        Ok(Outcome::Paused)
    }

    /// Whether the run ends in a tree or not, the facts that it has derived stay.
    fn run_once(&mut self, program: &Program) {
        let shortest_run = self.quickest[program.root as usize].map(|quickest| quickest.steps);
        self.schedule = self.schedule.next(shortest_run);
        self.steps = 0;
        self.arguments.clear();
        self.scopes.clear();

        let start = State {
            scope: NO_SCOPE,
            stack: NO_ARGUMENTS,
            goal: self.rules.root_type(),
            last_decision: 0,
        };
        self.rewrite(program, program.root, start);
    }

    /// Rewrites a node, applied to the stack, to a tree. Gives the typing of the node that this has
    /// used, or none if there is no tree within the steps allowed.
    fn rewrite(&mut self, program: &Program, node: NodeId, state: State) -> Option<FactId> {
        if self.steps + 1 >= self.schedule.step_limit() {
            return None;
        }
        self.steps += 1;

        deeper(|| match program.node(node).kind {
            Kind::Var(variable) => self.variable(program, node, variable, state),
            Kind::Abs(ref copies, body) => self.abstraction(program, node, copies, body, state),
            // Outside a slice there is one copy of each variable and of each argument.
            Kind::App(function, ref copies) => {
                self.application(program, node, function, copies[0], state)
            }
            Kind::Const { ref children, .. } => self.terminal(program, node, children, state),
            Kind::OneOf(ref sides) => self.choice(program, node, sides, state),
            Kind::Mark(..) => unreachable!("only slices have markers"),
        })
    }

    /// Goes on with the argument that the variable stands for, and notes the type that it is used
    /// at.
    fn variable(
        &mut self,
        program: &Program,
        node: NodeId,
        variable: VarId,
        state: State,
    ) -> Option<FactId> {
        let argument = self.look_up(variable, state.scope);
        let origin = &self.arguments[self.arguments[argument].origin];
        let function_order = origin.function_order;

        // An argument that is a tree is rewritten once, which keeps runs short and types few.
        let is_wanted_tree = |typing: &&Typing| self.rules.facts[typing.fact].raw == state.goal;
        let fact = match origin.typings.iter().find(is_wanted_tree) {
            Some(typing) => typing.fact,
            None => {
                let at_origin = State {
                    scope: origin.scope,
                    last_decision: self.steps,
                    ..state
                };
                self.rewrite(program, origin.node, at_origin)?
            }
        };

        let ty = self
            .rules
            .argument_type(fact, function_order, Usage::MayCopy)?;
        self.record_use(argument, Typing { ty, fact });
        Some(self.rules.variable(node, ty))
    }

    /// Binds the variable to the top of the stack, and goes on with the body.
    fn abstraction(
        &mut self,
        program: &Program,
        node: NodeId,
        copies: &[VarId],
        body: NodeId,
        state: State,
    ) -> Option<FactId> {
        let inside = State {
            scope: self.scopes.len(),
            stack: self.arguments[state.stack].next,
            ..state
        };
        self.scopes.push(Scope {
            variable: copies[0],
            argument: state.stack,
            outer: state.scope,
        });
        let body = self.rewrite(program, body, inside)?;
        Some(self.rules.abstraction(node, copies, body))
    }

    /// Pushes the argument and goes on with the function. By the time that has given a tree, the
    /// argument has a typing for each member of the function's type.
    fn application(
        &mut self,
        program: &Program,
        node: NodeId,
        function: NodeId,
        argument: NodeId,
        state: State,
    ) -> Option<FactId> {
        let stack = self.push_argument(program, function, argument, state);
        let function = self.rewrite(program, function, State { stack, ..state })?;

        let arrow = self.rules.types.arrow(self.rules.facts[function].raw)?;
        if arrow.members.is_empty() {
            return Some(self.rules.ignore_argument(node, function));
        }
        let mut partial = function;
        for member in arrow.members.clone() {
            let premise = self.arguments[stack].fact_at(member.ty)?;
            partial = self.rules.join(node, partial, premise)?;
        }
        Some(partial)
    }

    /// Rewrites each child to a tree.
    fn terminal(
        &mut self,
        program: &Program,
        node: NodeId,
        children: &[NodeId],
        state: State,
    ) -> Option<FactId> {
        if self.rules.terminal_type(node) != state.goal {
            return None;
        }
        if children.is_empty() && self.schedule.refuses_leaf_at(self.steps) {
            return None;
        }

        let mut partial = self.rules.terminal(node);
        for (position, &child) in (0..).zip(children) {
            let at_child = State {
                stack: NO_ARGUMENTS,
                goal: self.rules.child_type(node, position),
                ..state
            };
            let premise = self.rewrite(program, child, at_child)?;
            partial = self.rules.join(node, partial, premise)?;
        }
        Some(partial)
    }

    /// Tries the sides in turn until one gives a tree. A nonterminal is a choice with one side.
    fn choice(
        &mut self,
        program: &Program,
        node: NodeId,
        sides: &[(Via, NodeId)],
        mut state: State,
    ) -> Option<FactId> {
        // A node that is reached from itself, with no choice made and no variable read on the way,
        // will be reached again for ever.
        if self.entered_at[node as usize] > state.last_decision {
            return None;
        }

        let start = self.steps;
        let count = sides.len() as u32;
        let mut first_side = 0;
        if count > 1 {
            first_side = self.first_side(node);
            state.last_decision = start;
        }

        self.entered_at[node as usize] = start;
        let mut found = None;
        for offset in 0..count {
            let side = (first_side + offset) % count;
            let (via, next) = sides[side as usize];
            if let Some(premise) = self.rewrite(program, next, state) {
                self.record_steps(node, side, self.steps - start);
                found = Some(self.rules.alternative(node, side, via, premise));
                break;
            }
        }
        self.entered_at[node as usize] = NOT_ENTERED;
        found
    }

    /// The side to try first, before it is reduced modulo the number of sides.
    fn first_side(&self, choice: NodeId) -> u32 {
        match self.quickest[choice as usize] {
            Some(quickest) if self.schedule.is_finishing_at(self.steps) => quickest.side,
            _ => self.schedule.random_side(choice, self.steps),
        }
    }

    fn record_steps(&mut self, choice: NodeId, side: u32, steps: u32) {
        let new = Quickest { steps, side };
        let quickest = &mut self.quickest[choice as usize];
        if quickest.is_none_or(|old| new < old) {
            *quickest = Some(new);
        }
    }

    /// Puts an argument on top of the stack, and gives the new stack.
    fn push_argument(
        &mut self,
        program: &Program,
        function: NodeId,
        node: NodeId,
        state: State,
    ) -> ArgumentId {
        let id = self.arguments.len();
        let mut argument = Argument {
            node,
            scope: state.scope,
            function_order: program.node(function).order,
            next: state.stack,
            passes_on: None,
            origin: id,
            typings: SmallVec::new(),
        };
        if let Kind::Var(variable) = program.node(node).kind {
            let passed = self.look_up(variable, state.scope);
            argument.passes_on = Some(passed);
            argument.origin = self.arguments[passed].origin;
        }
        self.arguments.push(argument);
        id
    }

    fn look_up(&mut self, variable: VarId, mut scope: ScopeId) -> ArgumentId {
        while self.scopes[scope].variable != variable {
            scope = self.scopes[scope].outer;
            self.rules.small_steps += 1;
        }
        self.scopes[scope].argument
    }

    /// Gives a type to each variable that has passed an argument on, and the typing to its origin.
    fn record_use(&mut self, mut id: ArgumentId, of_origin: Typing) {
        let ty = of_origin.ty;
        // If one has the type already, so have all from there to the origin.
        while self.arguments[id].fact_at(ty).is_none() {
            let argument = &mut self.arguments[id];
            let Some(passed) = argument.passes_on else {
                argument.typings.push(of_origin);
                return;
            };
            let fact = self.rules.variable(argument.node, ty);
            argument.typings.push(Typing { ty, fact });
            self.rules.small_steps += PASSING_STEPS;
            id = passed;
        }
    }
}
