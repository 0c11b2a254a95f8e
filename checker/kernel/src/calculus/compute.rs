//! The only computing that the checker does: substitution, head reduction and sizes.
//! All of it runs on shared terms, without recursion, and pays the budget.

use super::terms::{Facts, Term, Terms};
use crate::hashing::{HashMap, HashSet};
use crate::index::{SortId, SymbolId, TermId};
use crate::rejection::{Result, broken};
use num_bigint::BigUint;

/// A visit to a subterm looks it up and notes its result.
const VISIT_COST: usize = 2;

/// Keeping a 64-bit digit of a size.
const DIGIT_COST: usize = 2;

/// Adding this many digits takes about one unit of work.
const ADDITIONS_PER_UNIT: usize = 8;

/// Contexts C and D and a term t, all closed. Its i-th tree is `tree(C[Dⁱ[t]])`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Triple {
    pub c: TermId,
    pub d: TermId,
    pub t: TermId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Terminal(SymbolId),
    Parameter(u32, SortId),
}

impl Triple {
    pub fn order(self, terms: &Terms) -> u32 {
        let order = |term| terms.facts(term).order;
        order(self.c).max(order(self.d)).max(order(self.t))
    }

    pub fn try_map(self, mut map: impl FnMut(TermId) -> Result<TermId>) -> Result<Triple> {
        Ok(Triple {
            c: map(self.c)?,
            d: map(self.d)?,
            t: map(self.t)?,
        })
    }
}

/// Which subterms a rebuilding changes. The others stay as they are.
#[derive(Clone, Copy)]
enum Affected {
    All,
    WithHoles,
    /// Those with a variable that is free in the root. Only here does the depth matter.
    WithFreeVariables,
}

impl Affected {
    fn includes(self, facts: Facts, depth: u32) -> bool {
        match self {
            Affected::All => true,
            Affected::WithHoles => facts.holes > 0,
            Affected::WithFreeVariables => facts.loose > depth,
        }
    }

    /// The depth of a term's children. Where it does not matter it stays 0, so that a shared
    /// subterm is rebuilt once.
    fn depth_below(self, term: &Term, depth: u32) -> u32 {
        match (self, term) {
            (Affected::WithFreeVariables, Term::Abs(..)) => depth + 1,
            _ => depth,
        }
    }
}

/// A subterm is visited on the way down, and again when its children have been rebuilt.
#[derive(PartialEq)]
enum Visit {
    Down,
    Up,
}

impl Terms {
    /// Rebuilds `root` from the leaves up. `build` gets each subterm with its children rebuilt.
    pub fn rebuild(
        &mut self,
        root: TermId,
        mut build: impl FnMut(&mut Terms, Term) -> Result<TermId>,
    ) -> Result<TermId> {
        self.rebuild_some(root, Affected::All, |terms, term, _| build(terms, term))
    }

    /// Rebuilds only the subterms that have a free variable of `root`. `build` also gets the
    /// number of λs above each.
    pub fn rebuild_open(
        &mut self,
        root: TermId,
        build: impl FnMut(&mut Terms, Term, u32) -> Result<TermId>,
    ) -> Result<TermId> {
        self.rebuild_some(root, Affected::WithFreeVariables, build)
    }

    fn rebuild_some(
        &mut self,
        root: TermId,
        affected: Affected,
        mut build: impl FnMut(&mut Terms, Term, u32) -> Result<TermId>,
    ) -> Result<TermId> {
        let mut done = HashMap::default();
        let mut stack = vec![(root, 0, Visit::Down)];
        while let Some((id, depth, visit)) = stack.pop() {
            self.spend(VISIT_COST)?;
            if !affected.includes(self.facts(id), depth) {
                done.insert((id, depth), id);
                continue;
            }
            if done.contains_key(&(id, depth)) {
                continue;
            }
            let term = self.get(id).clone();
            let below = affected.depth_below(&term, depth);
            if visit == Visit::Down {
                self.spend(term.children().count())?;
                stack.push((id, depth, Visit::Up));
                stack.extend(term.children().map(|child| (child, below, Visit::Down)));
            } else {
                let term = term.map_children(|child| done[&(child, below)]);
                let rebuilt = build(self, term, depth)?;
                done.insert((id, depth), rebuilt);
            }
        }
        Ok(done[&(root, 0)])
    }

    /// `context[filler]`. The filler is closed, so nothing is captured.
    pub fn plug(&mut self, context: TermId, filler: TermId) -> Result<TermId> {
        self.rebuild_some(context, Affected::WithHoles, |terms, term, _| match term {
            Term::Hole(_) => Ok(filler),
            other => terms.make(other),
        })
    }

    /// `contextⁿ[filler]`.
    pub fn power(&mut self, context: TermId, n: u32, filler: TermId) -> Result<TermId> {
        let mut term = filler;
        for _ in 0..n {
            term = self.plug(context, term)?;
        }
        Ok(term)
    }

    /// Puts closed `arguments` for all free variables of `body`, the last one for index 0.
    fn instantiate(&mut self, body: TermId, arguments: &[TermId]) -> Result<TermId> {
        self.rebuild_open(body, |terms, term, depth| match term {
            Term::Var(index, _) => {
                let from_last = (index - depth) as usize;
                Ok(arguments[arguments.len() - 1 - from_last])
            }
            other => terms.make(other),
        })
    }

    /// β-reduces a closed ground term until its head is a terminal or a parameter. Gives that head
    /// and its arguments.
    pub fn head_form(&mut self, start: TermId) -> Result<(Head, Vec<TermId>)> {
        let mut term = self.head_forms.get(&start).copied().unwrap_or(start);
        // The arguments that `term` is applied to, the first on top.
        let mut pending = Vec::new();
        let head = loop {
            self.spend(1)?;
            match *self.get(term) {
                Term::App(function, argument) => {
                    pending.push(argument);
                    term = function;
                }
                Term::Abs(..) if !pending.is_empty() => term = self.reduce(term, &mut pending)?,
                Term::Const(symbol, _) => break Head::Terminal(symbol),
                Term::Parameter(number, sort) => break Head::Parameter(number, sort),
                _ => {
                    let condition = "only closed ground λ-terms have a head";
                    return broken(condition, "such a term", "another");
                }
            }
        };
        pending.reverse();

        // A terminal has children and nothing pending, and a parameter the reverse.
        let mut arguments: Vec<TermId> = self.get(term).children().collect();
        arguments.extend(&pending);
        self.spend(arguments.len())?;
        let reduced = self.apply(term, pending)?;
        self.head_forms.insert(start, reduced);
        Ok((head, arguments))
    }

    /// Gives each leading λ of a closed term an argument from the top of `pending`, all at once.
    fn reduce(&mut self, function: TermId, pending: &mut Vec<TermId>) -> Result<TermId> {
        let mut body = function;
        let mut arguments = Vec::new();
        while let Term::Abs(_, _, inner) = *self.get(body)
            && let Some(argument) = pending.pop()
        {
            arguments.push(argument);
            body = inner;
        }
        self.instantiate(body, &arguments)
    }

    /// The distinct subterms of `roots`, children before parents.
    pub fn subterms(&mut self, roots: &[TermId]) -> Result<Vec<TermId>> {
        let mut seen = HashSet::default();
        let mut stack = roots.to_vec();
        while let Some(term) = stack.pop() {
            self.spend(1)?;
            if seen.insert(term) {
                stack.extend(self.get(term).children());
            }
        }
        let mut found: Vec<TermId> = seen.into_iter().collect();
        found.sort_unstable();
        Ok(found)
    }

    /// The paper's size of the unshared term: a hole has size 0, and any other node adds 1.
    pub fn size(&mut self, root: TermId) -> Result<BigUint> {
        let mut sizes: HashMap<TermId, BigUint> = HashMap::default();
        for id in self.subterms(&[root])? {
            let term = self.get(id);
            let mut size = match term {
                Term::Hole(_) => BigUint::ZERO,
                _ => BigUint::from(1u32),
            };
            for child in term.children() {
                size += &sizes[&child];
            }
            // Each digit is kept, and was added once for each child.
            let cost_of_digit = DIGIT_COST + term.children().count() / ADDITIONS_PER_UNIT;
            self.spend(size.iter_u64_digits().len() * cost_of_digit)?;
            sizes.insert(id, size);
        }
        Ok(sizes.remove(&root).unwrap_or_default())
    }
}
