//! Rewrites the start symbol to a tree with random choices, and types what each run has used.
//!
//! A run meets only calls that really happen, with arguments that really go together. The facts of all runs
//! are pooled, so a call that has one type at two depths, in one run or across several, closes a loop.

use crate::search::ir::program::{Kind, NodeId, Program, VarId};
use crate::search::meter::{Meter, Outcome};
use crate::search::options::Unknown;
use crate::search::pump::analysis::facts::FactId;
use crate::search::pump::analysis::lasso::Lookout;
use crate::search::pump::analysis::rules::{Rules, Stage};
use crate::search::pump::analysis::slice::{self, Slice};
use crate::search::pump::analysis::types::{Bindings, RawId, TyId};
use crate::stack::deeper;
use std::rc::Rc;

/// The fewest steps for which a run wanders, some twenty calls, and the most, for each may take stack.
const WANDER: (u32, u32) = (1 << 8, 1 << 15);

/// A run is given up after this many times as many steps as it wanders.
const PATIENCE: u32 = 4;

/// An argument in its scope, and the one that is to be taken after it.
struct Argument {
    node: NodeId,
    order: u32,
    scope: usize,
    next: usize,
    /// If it is a variable, the argument that this stands for. Following those ends at `origin`.
    passes: Option<usize>,
    origin: usize,
    /// The types that it has been used at, each with a fact.
    typings: Bindings,
}

pub struct Runs {
    rules: Rules,
    lookout: Lookout,
    /// The number of this run, its steps, for how many it wanders, and the steps of all runs.
    number: u32,
    steps: u32,
    wander: u32,
    total: usize,
    arguments: Vec<Argument>,
    /// A variable, its argument, and the scope outside it.
    scopes: Vec<(VarId, usize, usize)>,
    /// For each choice or nonterminal, the fewest steps in which it has given a tree, and by which side.
    quickest: Vec<Option<(u32, u32)>>,
    /// For each that is being rewritten, the step at which that began.
    entered: Vec<u32>,
}

impl Runs {
    pub fn new(program: Rc<Program>) -> Self {
        let (quickest, entered) = (
            vec![None; program.nodes.len()],
            vec![0; program.nodes.len()],
        );
        let rules = Rules::new(program, Stage::Gaining(0));
        let (lookout, number, steps, wander, total, arguments, scopes) = Default::default();
        Runs {
            rules,
            lookout,
            number,
            steps,
            wander,
            total,
            arguments,
            scopes,
            quickest,
            entered,
        }
    }

    /// Begins runs until the meter shows `until`. After a find, a further call looks for another.
    pub fn run(&mut self, until: u64, meter: &mut Meter) -> Result<Outcome<Slice>, Unknown> {
        let program = self.rules.program.clone();
        while meter.work < until {
            (self.number, self.steps) = (self.number.wrapping_add(1), 0);
            // Each length from that of the shortest run upwards gets about the same work.
            let shortest =
                self.quickest[program.root as usize].map(|quickest| quickest.0.max(WANDER.0));
            let wander = shortest.map(|steps| u64::from(steps) << self.number.trailing_zeros());
            self.wander = wander
                .unwrap_or(2 * u64::from(self.wander))
                .clamp(WANDER.0.into(), WANDER.1.into()) as u32;
            self.arguments.clear();
            self.scopes.clear();
            self.rewrite(&program, program.root, 0, (0, self.rules.whole()), 0);
            self.total += self.steps as usize;
            meter.tick(self.steps as usize + self.rules.spent())?;
            if self.total >= self.lookout.next
                && let Some(lasso) = self.lookout.look(&mut self.rules, self.total)
            {
                return Ok(Outcome::Found(slice::cut(&self.rules, &lasso)));
            }
        }
        Ok(Outcome::Paused)
    }

    /// Types a node by rewriting it on the arguments from `top` on, to a tree of the type `ground`. The last
    /// choice was made, or the last variable read, at step `since`.
    fn rewrite(
        &mut self,
        program: &Program,
        node: NodeId,
        scope: usize,
        goal @ (top, ground): (usize, RawId),
        since: u32,
    ) -> Option<FactId> {
        self.steps = Some(self.steps + 1).filter(|&steps| steps < PATIENCE * self.wander)?;
        deeper(|| match program.node(node).kind {
            Kind::Var(variable) => {
                let at = self.look_up(variable, scope);
                let Argument {
                    node: origin,
                    order,
                    scope,
                    ref typings,
                    ..
                } = self.arguments[self.arguments[at].origin];
                // A tree is rewritten once, which keeps runs short and types few.
                let fact = match typings
                    .iter()
                    .find(|typing| self.rules.facts[typing.1].raw == ground)
                {
                    Some(&(_, fact)) => fact,
                    None => self.rewrite(program, origin, scope, goal, self.steps)?,
                };
                let ty = self.rules.argument_type(fact, order, true)?;
                self.record(at, ty, fact);
                Some(self.rules.variable(node, ty))
            }
            Kind::Abs(ref copies, body) => {
                self.scopes.push((copies[0], top, scope));
                let body = self.rewrite(
                    program,
                    body,
                    self.scopes.len() - 1,
                    (self.arguments[top].next, ground),
                    since,
                )?;
                Some(self.rules.abstraction(node, copies, body))
            }
            Kind::App(function, ref copies) => {
                let (at, order) = (self.arguments.len(), program.node(function).order);
                let passes = if let Kind::Var(x) = program.node(copies[0]).kind {
                    Some(self.look_up(x, scope))
                } else {
                    None
                };
                let (origin, typings) = (
                    passes.map_or(at, |passed| self.arguments[passed].origin),
                    Bindings::new(),
                );
                self.arguments.push(Argument {
                    node: copies[0],
                    order,
                    scope,
                    next: top,
                    passes,
                    origin,
                    typings,
                });
                let function = self.rewrite(program, function, scope, (at, ground), since)?;
                let members = self
                    .rules
                    .types
                    .arrow(self.rules.facts[function].raw)?
                    .members
                    .clone();
                let first = if members.is_empty() {
                    self.rules.ignoring(node, function)
                } else {
                    function
                };
                members.iter().try_fold(first, |partial, member| {
                    let typing = self.arguments[at]
                        .typings
                        .iter()
                        .find(|typing| typing.0 == member.1)?;
                    self.rules.join(node, partial, typing.1)
                })
            }
            Kind::Const { .. } if self.rules.ground(node, 0) != ground => None,
            // Where most ways end at once, only a run that turns back from leaves gets far.
            Kind::Const { ref children, .. }
                if children.is_empty() && self.number % 5 > 2 && self.steps < self.wander =>
            {
                None
            }
            Kind::Const {
                counted,
                ref children,
                ..
            } => (1..).zip(children).try_fold(
                self.rules.terminal(node, counted),
                |partial, (place, &child)| {
                    let child = self.rewrite(
                        program,
                        child,
                        scope,
                        (0, self.rules.ground(node, place)),
                        since,
                    )?;
                    self.rules.join(node, partial, child)
                },
            ),
            // It has come back to itself, and nothing can make it stop.
            Kind::OneOf(_) if self.entered[node as usize] > since => None,
            Kind::OneOf(ref sides) => {
                let (now, count) = (self.steps, sides.len() as u32);
                let (first, since) = if count > 1 {
                    (self.first_side(node), now)
                } else {
                    (0, since)
                };
                self.entered[node as usize] = now;
                let found = (first..first + count)
                    .map(|side| side % count)
                    .find_map(|side| {
                        let (via, next) = sides[side as usize];
                        Some((side, via, self.rewrite(program, next, scope, goal, since)?))
                    });
                self.entered[node as usize] = 0;
                let ((side, via, fact), quickest) = (found?, &mut self.quickest[node as usize]);
                *quickest = Some(
                    quickest
                        .unwrap_or((u32::MAX, 0))
                        .min((self.steps - now, side)),
                );
                Some(self.rules.alternative(node, side, via, fact))
            }
            Kind::Mark(..) => unreachable!("only slices have markers"),
        })
    }

    /// After wandering, the quickest side. Before, a run keeps to one side of each choice, so as to stay in
    /// a loop, and draws afresh always, or one time in 4, or in 16.
    fn first_side(&self, node: NodeId) -> u32 {
        let mix = |seed: u64, part: u32| {
            (seed ^ seed >> 29 ^ u64::from(part)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let random = |step| ([self.number, node, step, 0].into_iter().fold(0, mix) >> 33) as u32;
        match self.quickest[node as usize] {
            Some((_, side)) if self.steps > self.wander => side,
            _ => random(if random(!self.steps) % (1 << (self.number % 3 * 2)) == 0 {
                self.steps
            } else {
                0
            }),
        }
    }

    fn look_up(&mut self, variable: VarId, mut scope: usize) -> usize {
        while self.scopes[scope].0 != variable {
            (scope, self.rules.handled) = (self.scopes[scope].2, self.rules.handled + 1);
        }
        self.scopes[scope].1
    }

    /// Notes a type of an origin, and of each variable that has handed it on.
    fn record(&mut self, mut at: usize, ty: TyId, fact: FactId) {
        while let argument = &mut self.arguments[at]
            && argument.typings.iter().all(|typing| typing.0 != ty)
        {
            let Some(passed) = argument.passes else {
                return argument.typings.push((ty, fact));
            };
            argument
                .typings
                .push((ty, self.rules.variable(argument.node, ty)));
            (at, self.rules.handled) = (passed, self.rules.handled + 4);
        }
    }
}
