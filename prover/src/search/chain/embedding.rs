//! The search for an embedding `s ≼ t` of terms, by the rules Refl, Abs, Heads, Dive and Split.
//!
//! It reduces heads only, so equal subterms cost nothing however large their trees are.
//!
//! It splits cases only on demand. For a parameter f, the goal `f a ≼ f (f a)` holds by Dive if f
//! uses its argument, and by Heads if it does not. With neither assumed, the answer is that it
//! *depends* on that argument. This answer is passed up to the Abs that introduced f, and both
//! cases are tried there.

use crate::search::interner::Table;
use crate::stack::deeper;
use hopump_kernel::calculus::compute::Head;
use hopump_kernel::calculus::terms::{Term, Terms};
use hopump_kernel::certificate::proof::Embed;
use hopump_kernel::grammar::Sort;
use hopump_kernel::index::{SortId, StepId, TermId};
use hopump_kernel::rejection::Rejection;
use rustc_hash::FxHashMap;

/// The units of the checker's work that are charged for a new goal, beside those for its terms.
const WORK_PER_GOAL: usize = 8;

/// Whether a derivation shows that the right tree is the larger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strictness {
    Weak,
    Strict,
}

/// A derivation of an embedding. Its last step is its root.
pub struct Derivation {
    pub steps: Vec<Embed>,
    pub strictness: Strictness,
}

/// An argument position of a first-order parameter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Position {
    parameter: u32,
    argument: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Usage {
    Unused,
    Used,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Assumption {
    position: Position,
    usage: Usage,
}

/// What a goal knows of whether a head uses one of its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Knowledge {
    Known(Usage),
    /// A split on this position would tell.
    Undecided(Position),
    /// Nothing can be assumed of a higher-order parameter.
    Unknowable,
}

/// `left ≼ right`, under assumptions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    left: TermId,
    right: TermId,
    /// A number in `Search::assumptions`.
    assumptions: u32,
}

#[derive(Clone, Copy)]
enum Answer {
    Yes(StepId),
    No,
    /// It depends on whether the argument at this position is used.
    Depends(Position),
}

struct Step {
    rule: Embed,
    strictness: Strictness,
}

struct Search<'a> {
    terms: &'a mut Terms,
    /// Each list is in ascending order.
    assumptions: Table<Vec<Assumption>>,
    answers: FxHashMap<Goal, Answer>,
    /// Every step that has been found, after its premises. Not all are needed in the end.
    steps: Vec<Step>,
}

/// A derivation of `left ≼ right`. Up to order 2 there is one whenever the relation holds.
///
/// It fails when the budget of the terms runs out.
pub fn find_embedding(
    terms: &mut Terms,
    left: TermId,
    right: TermId,
) -> Result<Option<Derivation>, Rejection> {
    let mut search = Search {
        terms,
        assumptions: Table::default(),
        answers: FxHashMap::default(),
        steps: Vec::new(),
    };
    let goal = Goal {
        left,
        right,
        assumptions: search.assumptions.intern(Vec::new()),
    };
    match search.answer_by_cases(goal, 0)? {
        Answer::Yes(root) => Ok(Some(Derivation {
            strictness: search.strictness(root),
            steps: needed_steps(search.steps, root),
        })),
        Answer::No | Answer::Depends(_) => Ok(None),
    }
}

impl Search<'_> {
    /// Split: answers a goal, by cases on the parameters from `first` on where it depends on them.
    ///
    /// A split must lie above every choice of rule that depends on it. The highest place for it is
    /// where its parameter is introduced.
    fn answer_by_cases(&mut self, goal: Goal, first: u32) -> Result<Answer, Rejection> {
        let position = match self.answer(goal)? {
            Answer::Depends(position) if position.parameter >= first => position,
            answer => return Ok(answer),
        };

        let if_used = self.assuming(goal, position, Usage::Used)?;
        let used = match deeper(|| self.answer_by_cases(if_used, first))? {
            Answer::Yes(step) => step,
            answer => return Ok(answer),
        };
        let if_unused = self.assuming(goal, position, Usage::Unused)?;
        let unused = match deeper(|| self.answer_by_cases(if_unused, first))? {
            Answer::Yes(step) => step,
            answer => return Ok(answer),
        };

        let split = Embed::Split {
            parameter: position.parameter,
            argument: position.argument,
            used,
            unused,
        };
        let strictness = self.strictness(used).min(self.strictness(unused));
        Ok(self.derive(split, strictness))
    }

    fn assuming(
        &mut self,
        goal: Goal,
        position: Position,
        usage: Usage,
    ) -> Result<Goal, Rejection> {
        let mut assumptions = self.assumptions[goal.assumptions].clone();
        self.terms.spend(assumptions.len())?;
        assumptions.push(Assumption { position, usage });
        assumptions.sort_unstable();
        Ok(Goal {
            assumptions: self.assumptions.intern(assumptions),
            ..goal
        })
    }

    /// Answers a goal without a split at its root.
    fn answer(&mut self, goal: Goal) -> Result<Answer, Rejection> {
        if let Some(&known) = self.answers.get(&goal) {
            return Ok(known);
        }
        self.terms.spend(WORK_PER_GOAL)?;

        let answer = if goal.left == goal.right {
            self.derive(Embed::Refl, Strictness::Weak)
        } else {
            match self.terms.sort(self.terms.facts(goal.left).sort) {
                Sort::Arrow(from, _) => deeper(|| self.functions(goal, from))?,
                Sort::Ground => deeper(|| self.trees(goal))?,
            }
        };
        self.answers.insert(goal, answer);
        Ok(answer)
    }

    /// Abs: applies both functions to a new parameter of the sort `from`.
    fn functions(&mut self, goal: Goal, from: SortId) -> Result<Answer, Rejection> {
        let in_left = self.terms.facts(goal.left).parameters;
        let in_right = self.terms.facts(goal.right).parameters;
        let number = in_left.max(in_right);
        let parameter = self.terms.make(Term::Parameter(number, from))?;

        // An assumption about an earlier parameter with this number does not hold of the new one.
        let mut assumptions = self.assumptions[goal.assumptions].clone();
        assumptions.retain(|assumption| assumption.position.parameter < number);
        let bodies = Goal {
            left: self.terms.apply(goal.left, [parameter])?,
            right: self.terms.apply(goal.right, [parameter])?,
            assumptions: self.assumptions.intern(assumptions),
        };
        match self.answer_by_cases(bodies, number)? {
            Answer::Yes(step) => Ok(self.derive(Embed::Abs(step), self.strictness(step))),
            answer => Ok(answer),
        }
    }

    /// Heads, and else Dive. If both depend on a split, that of Heads is made first.
    fn trees(&mut self, goal: Goal) -> Result<Answer, Rejection> {
        let (left_head, lefts) = self.terms.head_form(goal.left)?;
        let (right_head, rights) = self.terms.head_form(goal.right)?;

        let by_heads = if left_head == right_head {
            self.heads(goal, left_head, &lefts, &rights)?
        } else {
            Answer::No
        };
        if let Answer::Yes(_) = by_heads {
            return Ok(by_heads);
        }

        let by_dive = self.dive(goal, right_head, &rights)?;
        match (by_heads, by_dive) {
            (Answer::Depends(_), Answer::No | Answer::Depends(_)) => Ok(by_heads),
            _ => Ok(by_dive),
        }
    }

    /// Heads: embeds each argument in its counterpart, unless the head is known not to use it.
    fn heads(
        &mut self,
        goal: Goal,
        head: Head,
        lefts: &[TermId],
        rights: &[TermId],
    ) -> Result<Answer, Rejection> {
        let mut premises = Vec::new();
        let mut first_undecided = None;
        for (argument, (&left, &right)) in (0..).zip(lefts.iter().zip(rights)) {
            let knowledge = self.knowledge(goal, head, argument);
            if knowledge == Knowledge::Known(Usage::Unused) {
                premises.push(None);
                continue;
            }
            match (
                self.answer(Goal {
                    left,
                    right,
                    ..goal
                })?,
                knowledge,
            ) {
                (Answer::Yes(step), _) => premises.push(Some(step)),
                (_, Knowledge::Undecided(position)) | (Answer::Depends(position), _) => {
                    first_undecided.get_or_insert(position);
                }
                (Answer::No, _) => return Ok(Answer::No),
            }
        }
        if let Some(position) = first_undecided {
            return Ok(Answer::Depends(position));
        }

        let of_premises = premises.iter().flatten().map(|&step| self.strictness(step));
        let strictest = of_premises.max().unwrap_or(Strictness::Weak);
        let strictness = strictest.min(strictest_under(head));
        Ok(self.derive(Embed::Heads(premises), strictness))
    }

    /// Dive: embeds the left term in the first argument of the right that the head is known to use.
    fn dive(&mut self, goal: Goal, head: Head, rights: &[TermId]) -> Result<Answer, Rejection> {
        let mut first_undecided = None;
        for (argument, &right) in (0..).zip(rights) {
            let knowledge = self.knowledge(goal, head, argument);
            if let Knowledge::Known(Usage::Unused) | Knowledge::Unknowable = knowledge {
                continue;
            }
            match (self.answer(Goal { right, ..goal })?, knowledge) {
                (Answer::No, _) => {}
                (_, Knowledge::Undecided(position)) | (Answer::Depends(position), _) => {
                    first_undecided.get_or_insert(position);
                }
                (Answer::Yes(step), _) => {
                    return Ok(self.derive(Embed::Dive(argument, step), strictest_under(head)));
                }
            }
        }
        match first_undecided {
            Some(position) => Ok(Answer::Depends(position)),
            None => Ok(Answer::No),
        }
    }

    fn knowledge(&self, goal: Goal, head: Head, argument: u32) -> Knowledge {
        let parameter = match head {
            Head::Terminal(_) => return Knowledge::Known(Usage::Used),
            Head::Parameter(number, sort) if self.terms.order(sort) == 1 => number,
            Head::Parameter(..) => return Knowledge::Unknowable,
        };
        let position = Position {
            parameter,
            argument,
        };
        for assumption in &self.assumptions[goal.assumptions] {
            if assumption.position == position {
                return Knowledge::Known(assumption.usage);
            }
        }
        Knowledge::Undecided(position)
    }

    fn derive(&mut self, rule: Embed, strictness: Strictness) -> Answer {
        let step = StepId::new(self.steps.len());
        self.steps.push(Step { rule, strictness });
        Answer::Yes(step)
    }

    fn strictness(&self, step: StepId) -> Strictness {
        self.steps[step.at()].strictness
    }
}

/// The most that a step under this head can show. Only a terminal is sure to be a node of the tree.
fn strictest_under(head: Head) -> Strictness {
    match head {
        Head::Terminal(_) => Strictness::Strict,
        Head::Parameter(..) => Strictness::Weak,
    }
}

/// The steps that the root rests on, in their order and numbered anew.
fn needed_steps(mut steps: Vec<Step>, root: StepId) -> Vec<Embed> {
    let mut is_needed = vec![false; steps.len()];
    is_needed[root.at()] = true;
    for (number, step) in steps.iter_mut().enumerate().rev() {
        if is_needed[number] {
            for premise in premises(&mut step.rule) {
                is_needed[premise.at()] = true;
            }
        }
    }

    let mut new_numbers = Vec::new();
    let mut needed = Vec::new();
    for (number, mut step) in steps.into_iter().enumerate() {
        new_numbers.push(StepId::new(needed.len()));
        if is_needed[number] {
            for premise in premises(&mut step.rule) {
                *premise = new_numbers[premise.at()];
            }
            needed.push(step.rule);
        }
    }
    needed
}

fn premises(rule: &mut Embed) -> Vec<&mut StepId> {
    match rule {
        Embed::Refl => Vec::new(),
        Embed::Abs(premise) | Embed::Dive(_, premise) => vec![premise],
        Embed::Heads(arguments) => arguments.iter_mut().flatten().collect(),
        Embed::Split { used, unused, .. } => vec![used, unused],
    }
}
