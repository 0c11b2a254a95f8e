//! The search for embeddings of terms. It reduces heads only, and splits cases only on demand.

use crate::search::interner::Table;
use crate::stack::deeper;
use hopump_check::Rejection;
use hopump_check::certificate::proof::Embed;
use hopump_check::grammar::Sort;
use hopump_check::index::{StepId, TermId};
use hopump_check::kernel::compute::Head;
use hopump_check::kernel::terms::{Term, Terms};
use rustc_hash::FxHashMap;

/// A parameter, and one of its arguments.
type Question = (u32, u32);

/// Two terms, and the number of a set of answers.
type Goal = (TermId, TermId, u32);

#[derive(Clone, Copy)]
enum Answer {
    Yes(StepId),
    No,
    /// It depends on whether this argument is used.
    Depends(Question),
}

struct Search<'a> {
    terms: &'a mut Terms,
    assumptions: Table<Vec<(Question, bool)>>,
    answers: FxHashMap<Goal, Answer>,
    /// Every step found, and whether it is strict. Not all are used in the end.
    steps: Vec<(Embed, bool)>,
}

/// A derivation of `left ≼ right`, and whether it is strict. It fails when the terms' budget runs out.
///
/// Up to order 2 there is a derivation whenever the relation holds.
pub fn embedding(
    terms: &mut Terms,
    left: TermId,
    right: TermId,
) -> Result<Option<(Vec<Embed>, bool)>, Rejection> {
    let mut search = Search {
        terms,
        assumptions: Table::default(),
        answers: FxHashMap::default(),
        steps: Vec::new(),
    };
    let none = search.assumptions.intern(Vec::new());
    Ok(match search.settle((left, right, none), 0)? {
        Answer::Yes(root) => Some((search.used_steps(root), search.steps[root.at()].1)),
        _ => None,
    })
}

fn premises(step: &mut Embed) -> Vec<&mut StepId> {
    match step {
        Embed::Refl => Vec::new(),
        Embed::Abs(premise) | Embed::Dive(_, premise) => vec![premise],
        Embed::Heads(arguments) => arguments.iter_mut().flatten().collect(),
        Embed::Split { used, unused, .. } => vec![used, unused],
    }
}

impl Search<'_> {
    fn used_steps(&mut self, root: StepId) -> Vec<Embed> {
        let mut used = vec![false; root.at() + 1];
        used[root.at()] = true;
        for position in (0..used.len()).rev() {
            if used[position] {
                premises(&mut self.steps[position].0)
                    .into_iter()
                    .for_each(|premise| used[premise.at()] = true);
            }
        }
        let (mut numbers, mut kept) = (Vec::new(), Vec::new());
        for (used, (step, _)) in used.into_iter().zip(&self.steps) {
            numbers.push(StepId::new(kept.len()));
            if used {
                let mut step = step.clone();
                premises(&mut step)
                    .into_iter()
                    .for_each(|premise| *premise = numbers[premise.at()]);
                kept.push(step);
            }
        }
        kept
    }

    fn yes(&mut self, step: Embed, strict: bool) -> Answer {
        self.steps.push((step, strict));
        Answer::Yes(StepId::new(self.steps.len() - 1))
    }

    fn strict(&self, step: StepId) -> bool {
        self.steps[step.at()].1
    }

    /// Answers a goal, splitting on any question about the parameters from `first` on. A split must lie
    /// above every choice that depends on it, and where the parameter is introduced is the highest place.
    fn settle(&mut self, goal: Goal, first: u32) -> Result<Answer, Rejection> {
        let question = match self.answer(goal)? {
            Answer::Depends(question) if question.0 >= first => question,
            answer => return Ok(answer),
        };
        let mut cases = Vec::new();
        for used in [true, false] {
            let mut assumed = self.assumptions[goal.2].clone();
            self.terms.spend(assumed.len())?;
            assumed.push((question, used));
            assumed.sort_unstable();
            let case = (goal.0, goal.1, self.assumptions.intern(assumed));
            match deeper(|| self.settle(case, first))? {
                Answer::Yes(step) => cases.push(step),
                other => return Ok(other),
            }
        }
        let split = Embed::Split {
            parameter: question.0,
            argument: question.1,
            used: cases[0],
            unused: cases[1],
        };
        Ok(self.yes(split, cases.iter().all(|&case| self.strict(case))))
    }

    fn answer(&mut self, goal: Goal) -> Result<Answer, Rejection> {
        if let Some(&known) = self.answers.get(&goal) {
            return Ok(known);
        }
        self.terms.spend(8)?;
        let answer = deeper(|| match self.terms.sort(self.terms.facts(goal.0).sort) {
            _ if goal.0 == goal.1 => Ok(self.yes(Embed::Refl, false)),
            Sort::Arrow(from, _) => {
                let number = self
                    .terms
                    .facts(goal.0)
                    .parameters
                    .max(self.terms.facts(goal.1).parameters);
                let parameter = self.terms.make(Term::Parameter(number, from))?;
                let (left, right) = (
                    self.terms.apply(goal.0, [parameter])?,
                    self.terms.apply(goal.1, [parameter])?,
                );
                let kept = self.assumptions[goal.2]
                    .iter()
                    .filter(|assumed| assumed.0.0 < number)
                    .copied()
                    .collect();
                let inner = (left, right, self.assumptions.intern(kept));
                Ok(match self.settle(inner, number)? {
                    Answer::Yes(body) => self.yes(Embed::Abs(body), self.strict(body)),
                    other => other,
                })
            }
            Sort::Ground => self.ground(goal),
        })?;
        self.answers.insert(goal, answer);
        Ok(answer)
    }

    /// Whether a head keeps an argument. Of a higher-order parameter nothing can be assumed.
    fn keeps(&self, goal: Goal, head: Head, argument: usize) -> Option<Result<bool, Question>> {
        match head {
            Head::Terminal(_) => Some(Ok(true)),
            Head::Parameter(number, sort) if self.terms.order(sort) == 1 => {
                let question = (number, argument as u32);
                let assumed = self.assumptions[goal.2]
                    .iter()
                    .find(|assumed| assumed.0 == question);
                Some(assumed.map(|assumed| assumed.1).ok_or(question))
            }
            Head::Parameter(..) => None,
        }
    }

    fn ground(&mut self, goal: Goal) -> Result<Answer, Rejection> {
        let ((head, left), (other, right)) =
            (self.terms.head_form(goal.0)?, self.terms.head_form(goal.1)?);
        let mut best = if head == other {
            self.heads(goal, head, &left, &right)?
        } else {
            Answer::No
        };
        for (child, &inner) in right.iter().enumerate() {
            let keeps = match (best, self.keeps(goal, other, child)) {
                (Answer::Yes(_), _) => break,
                (_, None | Some(Ok(false))) => continue,
                (_, Some(keeps)) => keeps,
            };
            best = match (self.answer((goal.0, inner, goal.2))?, keeps, best) {
                (Answer::Yes(step), Ok(_), _) => self.yes(
                    Embed::Dive(child as u32, step),
                    matches!(other, Head::Terminal(_)),
                ),
                (Answer::No, ..) | (_, _, Answer::Depends(_)) => best,
                (_, Err(question), _) | (Answer::Depends(question), ..) => {
                    Answer::Depends(question)
                }
            };
        }
        Ok(best)
    }

    fn heads(
        &mut self,
        goal: Goal,
        head: Head,
        left: &[TermId],
        right: &[TermId],
    ) -> Result<Answer, Rejection> {
        let (mut premises, mut open) = (Vec::new(), None);
        for (argument, (&left, &right)) in left.iter().zip(right).enumerate() {
            let keeps = self.keeps(goal, head, argument).unwrap_or(Ok(true));
            if keeps == Ok(false) {
                premises.push(None);
                continue;
            }
            match (self.answer((left, right, goal.2))?, keeps) {
                (Answer::Yes(step), _) => premises.push(Some(step)),
                (_, Err(question)) | (Answer::Depends(question), _) => {
                    open = open.or(Some(question))
                }
                (Answer::No, _) => return Ok(Answer::No),
            }
        }
        if let Some(question) = open {
            return Ok(Answer::Depends(question));
        }
        let strict = matches!(head, Head::Terminal(_))
            && premises
                .iter()
                .flatten()
                .any(|&premise| self.strict(premise));
        Ok(self.yes(Embed::Heads(premises), strict))
    }
}
