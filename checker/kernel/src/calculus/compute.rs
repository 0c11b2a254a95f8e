//! The only computing that the checker does: substitution, head reduction and sizes.
//! All of it runs on shared terms, without recursion, and pays the budget.

use super::terms::{Facts, Term, Terms};
use crate::hashing::{HashMap, HashSet};
use crate::index::{SortId, SymbolId, TermId};
use crate::rejection::{Result, broken};
use num_bigint::BigUint;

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
        terms
            .facts(self.c)
            .order
            .max(terms.facts(self.d).order)
            .max(terms.facts(self.t).order)
    }

    pub fn try_map(self, mut map: impl FnMut(TermId) -> Result<TermId>) -> Result<Triple> {
        Ok(Triple {
            c: map(self.c)?,
            d: map(self.d)?,
            t: map(self.t)?,
        })
    }
}

impl Terms {
    /// Rebuilds `root` from the leaves up. Subterms that `keep` picks stay as they are. `build` gets each
    /// other subterm with its children rebuilt. Both get the number of λs above it, times `stride`.
    pub fn rebuild(
        &mut self,
        root: TermId,
        stride: u32,
        keep: impl Fn(Facts, u32) -> bool,
        mut build: impl FnMut(&mut Terms, Term, u32) -> Result<TermId>,
    ) -> Result<TermId> {
        let mut done = HashMap::default();
        let mut stack = vec![(root, 0, false)];
        while let Some((id, depth, ready)) = stack.pop() {
            self.spend(2)?;
            if keep(self.facts(id), depth) || done.contains_key(&(id, depth)) {
                done.entry((id, depth)).or_insert(id);
                continue;
            }
            let term = self.get(id).clone();
            let below = if matches!(term, Term::Abs(..)) {
                depth + stride
            } else {
                depth
            };
            if !ready {
                self.spend(term.children().count())?;
                stack.push((id, depth, true));
                stack.extend(term.children().map(|child| (child, below, false)));
                continue;
            }
            let new = |child: &TermId| done[&(*child, below)];
            let term = match term {
                Term::Abs(name, sort, body) => Term::Abs(name, sort, new(&body)),
                Term::App(function, argument) => Term::App(new(&function), new(&argument)),
                Term::Const(symbol, children) => {
                    Term::Const(symbol, children.iter().map(new).collect())
                }
                Term::Choice(sides) => Term::Choice(sides.iter().map(new).collect()),
                leaf => leaf,
            };
            done.insert((id, depth), build(self, term, depth)?);
        }
        Ok(done[&(root, 0)])
    }

    /// `context[filler]`. The filler is closed, so nothing is captured.
    pub fn plug(&mut self, context: TermId, filler: TermId) -> Result<TermId> {
        let build = |terms: &mut Terms, term, _| match term {
            Term::Hole(_) => Ok(filler),
            other => terms.make(other),
        };
        self.rebuild(context, 0, |facts, _| facts.holes == 0, build)
    }

    /// `contextⁿ[filler]`.
    pub fn power(&mut self, context: TermId, n: u32, filler: TermId) -> Result<TermId> {
        (0..n).try_fold(filler, |inner, _| self.plug(context, inner))
    }

    /// Puts closed `arguments` for all free variables of `body`, the last one for index 0.
    fn instantiate(&mut self, body: TermId, arguments: &[TermId]) -> Result<TermId> {
        let build = |terms: &mut Terms, term, depth| match term {
            Term::Var(index, _) => Ok(arguments[arguments.len() - 1 - (index - depth) as usize]),
            other => terms.make(other),
        };
        self.rebuild(body, 1, |facts, depth| facts.loose <= depth, build)
    }

    /// β-reduces a closed ground term until its head is a terminal or a parameter.
    pub fn head_form(&mut self, start: TermId) -> Result<(Head, Vec<TermId>)> {
        let mut term = self.head_forms.get(&start).copied().unwrap_or(start);
        let mut pending = Vec::new();
        let head = loop {
            self.spend(1)?;
            match *self.get(term) {
                Term::App(function, argument) => {
                    pending.push(argument);
                    term = function;
                }
                Term::Abs(..) if !pending.is_empty() => {
                    let mut arguments = Vec::new();
                    while let Term::Abs(_, _, body) = *self.get(term)
                        && let Some(argument) = pending.pop()
                    {
                        arguments.push(argument);
                        term = body;
                    }
                    term = self.instantiate(term, &arguments)?;
                }
                Term::Const(symbol, _) => break Head::Terminal(symbol),
                Term::Parameter(number, sort) => break Head::Parameter(number, sort),
                _ => {
                    return broken(
                        "only closed ground λ-terms have a head",
                        "such a term",
                        "another",
                    );
                }
            }
        };
        // A terminal has children and nothing pending, and a parameter the reverse.
        let arguments = Vec::from_iter(
            self.get(term)
                .children()
                .chain(pending.iter().rev().copied()),
        );
        self.spend(arguments.len())?;
        let reduced = self.apply(term, pending.into_iter().rev())?;
        self.head_forms.insert(start, reduced);
        Ok((head, arguments))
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
        for term in self.subterms(&[root])? {
            let mut size = BigUint::from(!matches!(self.get(term), Term::Hole(_)));
            self.get(term)
                .children()
                .for_each(|child| size += &sizes[&child]);
            // Each digit is kept, and was added once for each child.
            self.spend(size.iter_u64_digits().len() * (2 + self.get(term).children().count() / 8))?;
            sizes.insert(term, size);
        }
        Ok(sizes.remove(&root).unwrap_or_default())
    }
}
