//! Shared, well-sorted λ-terms, and the budget of work that all checking draws on.

use super::excerpt::Fuel;
use crate::grammar::Sort;
use crate::hashing::HashMap;
use crate::index::{NameId, NonterminalId, SortId, SymbolId, TermId, TerminalId};
use crate::limits;
use crate::pool::Pool;
use crate::rejection::{Condition, Result, at_most, broken, same_by};
use std::sync::Arc;

/// The sort `o`.
pub const GROUND: SortId = SortId(0);

/// The `e` and `br` of word and leaf alphabets.
pub const END: SymbolId = SymbolId(0);
pub const BRANCH: SymbolId = SymbolId(1);

/// The name of a variable that no grammar has named.
pub const UNNAMED: NameId = NameId(u32::MAX);

/// A new term or sort takes memory as well as time, so it costs more than a lookup.
const ENTRY_COST: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    End,
    Branch,
    Terminal(TerminalId),
    /// A symbol with a direction. On a path it is the letter for that symbol and direction.
    Directed(SymbolId, u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A de Bruijn index.
    Var(u32, SortId),
    Abs(NameId, SortId, TermId),
    App(TermId, TermId),
    Const(SymbolId, Arc<[TermId]>),
    Choice(Arc<[TermId]>),
    Nonterminal(NonterminalId, SortId),
    Hole(SortId),
    /// An unknown closed term, with its number. Embedding puts these for bound variables.
    Parameter(u32, SortId),
}

/// What is known of a term from its parts.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub sort: SortId,
    /// The greatest order of the sort of a subterm.
    pub order: u32,
    /// One more than the greatest free de Bruijn index: 0 for a closed term.
    pub loose: u32,
    /// One more than the greatest number of a parameter.
    pub parameters: u32,
    /// Occurrences of the hole in the unshared term, saturating.
    pub holes: u32,
}

/// Hash-consed sorts, symbols and terms: equal things have equal indices.
#[derive(Clone, Debug)]
pub struct Terms {
    sorts: Pool<Sort>,
    /// The order of each sort.
    orders: Vec<u32>,
    symbols: Pool<Symbol>,
    terms: Pool<Term>,
    facts: Vec<Facts>,
    /// What `head_form` has reduced each term to.
    pub(crate) head_forms: HashMap<TermId, TermId>,
    /// Units of work so far, which may not pass the `budget`.
    pub spent: u64,
    pub budget: u64,
}

impl Term {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = TermId> {
        let (first, rest) = match self {
            Term::Abs(_, _, body) => (Some(body), &[][..]),
            Term::App(function, argument) => (Some(function), std::slice::from_ref(argument)),
            Term::Const(_, children) | Term::Choice(children) => (None, &children[..]),
            Term::Var(..) | Term::Nonterminal(..) | Term::Hole(_) | Term::Parameter(..) => {
                (None, &[][..])
            }
        };
        first.into_iter().chain(rest).copied()
    }

    /// The same node over other children.
    pub fn map_children(self, new: impl Fn(TermId) -> TermId) -> Term {
        let all_new = |children: &[TermId]| children.iter().copied().map(&new).collect();
        match self {
            Term::Abs(name, sort, body) => Term::Abs(name, sort, new(body)),
            Term::App(function, argument) => Term::App(new(function), new(argument)),
            Term::Const(symbol, children) => Term::Const(symbol, all_new(&children)),
            Term::Choice(sides) => Term::Choice(all_new(&sides)),
            Term::Var(..) | Term::Nonterminal(..) | Term::Hole(_) | Term::Parameter(..) => self,
        }
    }
}

impl Terms {
    pub fn new(budget: u64) -> Self {
        let mut sorts = Pool::new(|_| None);
        sorts.push(Sort::Ground);
        let mut symbols = Pool::new(|_| None);
        symbols.push(Symbol::End);
        symbols.push(Symbol::Branch);
        Terms {
            sorts,
            orders: vec![0],
            symbols,
            terms: Pool::new(|term: &Term| term.children().max().map(TermId::at)),
            facts: Vec::new(),
            head_forms: HashMap::default(),
            spent: 0,
            budget,
        }
    }

    /// Every loop whose length the certificate's size does not bound pays here.
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(work as u64);
        at_most(
            "units of work for a certificate of this size",
            self.spent,
            self.budget,
        )
    }

    pub fn sort(&self, sort: SortId) -> Sort {
        self.sorts.entries[sort.at()]
    }

    pub fn sort_count(&self) -> usize {
        self.orders.len()
    }

    pub fn order(&self, sort: SortId) -> u32 {
        self.orders[sort.at()]
    }

    pub fn arrow(&mut self, from: SortId, to: SortId) -> Result<SortId> {
        let sort = Sort::Arrow(from, to);
        if let Some(known) = self.sorts.find(&sort) {
            return Ok(SortId(known));
        }
        let order = self.order(to).max(self.order(from) + 1);
        at_most("order", order.into(), limits::ORDER.into())?;
        self.spend(ENTRY_COST)?;
        self.orders.push(order);
        Ok(SortId(self.sorts.push(sort)))
    }

    pub fn show_sort(&self, sort: SortId) -> String {
        self.sort_text(sort, &mut Fuel::full())
    }

    pub fn same_sort(&self, condition: Condition, expected: SortId, found: SortId) -> Result<()> {
        same_by(condition, expected, found, |sort| self.show_sort(sort))
    }

    fn sort_text(&self, sort: SortId, fuel: &mut Fuel) -> String {
        if !fuel.burn() {
            return "…".into();
        }
        let Sort::Arrow(from, to) = self.sort(sort) else {
            return "o".into();
        };
        let from = self.sort_text(from, fuel);
        let to = self.sort_text(to, fuel);
        if from.contains('→') {
            format!("({from}) → {to}")
        } else {
            format!("{from} → {to}")
        }
    }

    pub fn symbol(&self, symbol: SymbolId) -> Symbol {
        self.symbols.entries[symbol.at()]
    }

    pub fn intern(&mut self, symbol: Symbol) -> SymbolId {
        SymbolId(self.symbols.add(symbol))
    }

    pub fn get(&self, term: TermId) -> &Term {
        &self.terms.entries[term.at()]
    }

    pub fn facts(&self, term: TermId) -> Facts {
        self.facts[term.at()]
    }

    /// The order of the term's own sort: the paper's `eorder`.
    pub fn eorder(&self, term: TermId) -> u32 {
        self.order(self.facts(term).sort)
    }

    /// The index of `term`, provided that it is well sorted.
    pub fn make(&mut self, term: Term) -> Result<TermId> {
        self.spend(1 + term.children().count())?;
        if let Some(known) = self.terms.find(&term) {
            return Ok(TermId(known));
        }
        self.spend(ENTRY_COST)?;
        let sort = self.sort_of(&term)?;
        self.facts.push(self.facts_of(&term, sort));
        Ok(TermId(self.terms.push(term)))
    }

    fn facts_of(&self, term: &Term, sort: SortId) -> Facts {
        let mut facts = Facts {
            sort,
            order: self.order(sort),
            loose: 0,
            parameters: 0,
            holes: 0,
        };
        for child in term.children().map(|child| self.facts(child)) {
            facts.order = facts.order.max(child.order);
            facts.loose = facts.loose.max(child.loose);
            facts.parameters = facts.parameters.max(child.parameters);
            facts.holes = facts.holes.saturating_add(child.holes);
        }
        match *term {
            Term::Var(index, _) => facts.loose = index.saturating_add(1),
            Term::Abs(..) => facts.loose = facts.loose.saturating_sub(1),
            Term::Parameter(number, _) => facts.parameters = number + 1,
            Term::Hole(_) => facts.holes = 1,
            Term::App(..) | Term::Const(..) | Term::Choice(_) | Term::Nonterminal(..) => {}
        }
        facts
    }

    fn sort_of(&mut self, term: &Term) -> Result<SortId> {
        match *term {
            Term::Var(_, sort)
            | Term::Nonterminal(_, sort)
            | Term::Hole(sort)
            | Term::Parameter(_, sort) => Ok(sort),
            Term::Abs(_, from, body) => self.arrow(from, self.facts(body).sort),
            Term::App(function, argument) => {
                self.applied(self.facts(function).sort, self.facts(argument).sort)
            }
            Term::Const(..) | Term::Choice(_) => {
                for child in term.children() {
                    let condition = "children of terminals and choices are ground";
                    self.same_sort(condition, GROUND, self.facts(child).sort)?;
                }
                Ok(GROUND)
            }
        }
    }

    /// The sort of an application.
    fn applied(&self, function: SortId, argument: SortId) -> Result<SortId> {
        if let Sort::Arrow(from, to) = self.sort(function)
            && from == argument
        {
            return Ok(to);
        }
        let expected = format!("a function that takes {}", self.show_sort(argument));
        broken(
            "an application must be well sorted",
            expected,
            self.show_sort(function),
        )
    }

    pub fn constant(&mut self, symbol: SymbolId, children: &[TermId]) -> Result<TermId> {
        self.make(Term::Const(symbol, children.into()))
    }

    pub fn apply(
        &mut self,
        function: TermId,
        arguments: impl IntoIterator<Item = TermId>,
    ) -> Result<TermId> {
        let mut term = function;
        for argument in arguments {
            term = self.make(Term::App(term, argument))?;
        }
        Ok(term)
    }
}
