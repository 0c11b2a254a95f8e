//! Validates a grammar, which may come from an untrusted certificate, and loads it into shared terms.

use super::terms::{GROUND, Symbol, Term, Terms};
use crate::grammar::names::{is_name, is_terminal_name};
use crate::grammar::question::Question;
use crate::grammar::{Expr, Grammar, Sort, digest};
use crate::hashing::HashSet;
use crate::index::{NonterminalId, SortId, SymbolId, TermId};
use crate::limits;
use crate::rejection::{Result, at_most, broken, refers, require, same, within};

/// A valid grammar, loaded into shared terms.
#[derive(Clone, Debug)]
pub struct Statement {
    /// For each nonterminal, the term that consists of it.
    pub nonterminals: Vec<TermId>,
    /// For each nonterminal, the right side of its equation.
    pub bodies: Vec<TermId>,
    pub start: TermId,
    /// The greatest order of any subterm of any rule.
    pub order: u32,
    /// In hexadecimal.
    pub digest: String,
}

/// The reader's part in checking: it reads the text of a question about this grammar again, or
/// says why it cannot.
pub type ReadQuestion = fn(&Question, &Grammar) -> std::result::Result<Question, String>;

/// The valid grammar under discussion, and the terms built so far.
#[derive(Clone, Debug)]
pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub statement: Statement,
    pub terms: Terms,
}

impl<'a> Context<'a> {
    pub fn new(grammar: &'a Grammar, budget: u64) -> Result<Self> {
        let mut terms = Terms::new(budget);
        let statement = load(grammar, &mut terms).map_err(within("grammar"))?;
        Ok(Context {
            grammar,
            statement,
            terms,
        })
    }

    /// The digest and the theorem have the question's text, and the rules have its automaton.
    pub fn check_question(&self, read_question: ReadQuestion) -> Result<()> {
        let Some(question) = &self.grammar.question else {
            return Ok(());
        };
        let condition = "the automaton is the one that the question's text stands for";
        match read_question(question, self.grammar) {
            Ok(read) => require(read == *question, condition, "that automaton", "another"),
            Err(error) => broken(condition, "a question about this grammar", error),
        }
        .map_err(within("grammar"))
    }

    /// Whether a node weighs 1. Each letter that a transformation has made does.
    pub fn counts(&self, symbol: SymbolId) -> bool {
        !matches!(self.terms.symbol(symbol), Symbol::Terminal(a) if !self.grammar.terminals[a.at()].counted)
    }

    pub fn show(&self, term: TermId) -> String {
        self.terms.show_term(self.grammar, term)
    }
}

fn load(grammar: &Grammar, terms: &mut Terms) -> Result<Statement> {
    check_names(grammar)?;
    let sorts = load_sorts(grammar, terms)?;
    let mut nonterminals = Vec::new();
    for (position, rule) in grammar.rules.iter().enumerate() {
        let sort = entry(&sorts, rule.sort.at())?;
        nonterminals.push(terms.make(Term::Nonterminal(NonterminalId::new(position), sort))?);
    }

    let (mut loaded, mut children) = (Vec::new(), Vec::new());
    for expr in &grammar.terms {
        children.clear();
        expr.children()
            .try_for_each(|child| entry(&loaded, child.at()).map(|it| children.push(it)))?;
        loaded.push(match *expr {
            Expr::Var(index, sort) => terms.make(Term::Var(index, entry(&sorts, sort.at())?))?,
            Expr::Abs(name, sort, _) => {
                refers(
                    "a variable's name must exist",
                    name.at(),
                    grammar.names.len(),
                )?;
                terms.make(Term::Abs(name, entry(&sorts, sort.at())?, children[0]))?
            }
            Expr::App(..) => terms.make(Term::App(children[0], children[1]))?,
            Expr::Const(terminal, _) => {
                refers(
                    "a terminal must exist",
                    terminal.at(),
                    grammar.terminals.len(),
                )?;
                let arity = grammar.terminals[terminal.at()].arity as usize;
                same(
                    "a terminal has as many children as its arity",
                    arity,
                    children.len(),
                )?;
                let symbol = terms.intern(Symbol::Terminal(terminal));
                terms.constant(symbol, &children)?
            }
            Expr::Choice(_) => {
                require(
                    children.len() >= 2,
                    "a choice has sides",
                    "2 or more",
                    children.len(),
                )?;
                terms.make(Term::Choice(children[..].into()))?
            }
            Expr::Nonterminal(nonterminal) => entry(&nonterminals, nonterminal.at())?,
        });
    }

    let bodies = Result::<Vec<_>>::from_iter(
        grammar
            .rules
            .iter()
            .map(|rule| entry(&loaded, rule.body.at())),
    )?;
    let sort = |term| terms.facts(term).sort;
    for (&nonterminal, &body) in nonterminals.iter().zip(&bodies) {
        terms.same_sort(
            "a rule has its nonterminal's sort",
            sort(nonterminal),
            sort(body),
        )?;
    }
    let start = entry(&nonterminals, grammar.start.at())?;
    terms.same_sort("the start symbol is ground", GROUND, sort(start))?;
    check_scopes(terms, &bodies)?;
    let order = bodies
        .iter()
        .map(|&body| terms.facts(body).order)
        .max()
        .unwrap_or(0);
    Ok(Statement {
        nonterminals,
        bodies,
        start,
        order,
        digest: digest(grammar),
    })
}

/// Only the entries before the current one have been loaded, so this also refuses forward references.
fn entry<T: Copy>(table: &[T], position: usize) -> Result<T> {
    refers("a reference is to an earlier entry", position, table.len())?;
    Ok(table[position])
}

/// The theorem is printed with these names, so they must be harmless and unambiguous.
fn check_names(grammar: &Grammar) -> Result<()> {
    let terminals = grammar
        .terminals
        .iter()
        .map(|it| &it.name)
        .filter(|name| !is_terminal_name(name));
    let variables = grammar.names.iter().filter(|name| !is_name(name, false));
    let nonterminals = grammar
        .rules
        .iter()
        .map(|rule| &rule.name)
        .filter(|name| !is_name(name, true));
    if let Some(name) = terminals.chain(variables).chain(nonterminals).next() {
        let shown: String = name.chars().take(40).collect();
        return broken(
            "names are spelt as in a .hog file",
            "such a name",
            format!("{shown:?}"),
        );
    }
    for (before, after) in grammar
        .terminals
        .windows(2)
        .map(|pair| (&pair[0].name, &pair[1].name))
    {
        require(
            before < after,
            "terminals ascend by name",
            format_args!("a name after {before}"),
            after,
        )?;
    }
    let mut seen = HashSet::default();
    for rule in &grammar.rules {
        require(
            seen.insert(&rule.name),
            "each nonterminal has one equation",
            "a new name",
            &rule.name,
        )?;
    }
    grammar
        .terminals
        .iter()
        .try_for_each(|a| at_most("arity", a.arity.into(), limits::ARITY.into()))
}

fn load_sorts(grammar: &Grammar, terms: &mut Terms) -> Result<Vec<SortId>> {
    let mut loaded: Vec<(SortId, u32)> = Vec::new();
    for sort in &grammar.sorts {
        loaded.push(match *sort {
            Sort::Ground => (GROUND, 0),
            Sort::Arrow(from, to) => {
                let ((from, _), (to, arity)) =
                    (entry(&loaded, from.at())?, entry(&loaded, to.at())?);
                at_most("arity", u64::from(arity) + 1, limits::ARITY.into())?;
                (terms.arrow(from, to)?, arity + 1)
            }
        });
    }
    Ok(loaded.into_iter().map(|(sort, _)| sort).collect())
}

/// Each variable has a binder of its sort. The walk ignores sharing, and so enforces the limit on nodes.
fn check_scopes(terms: &Terms, bodies: &[TermId]) -> Result<()> {
    let mut binders = Vec::new();
    let mut stack: Vec<(TermId, usize)> = bodies.iter().map(|&body| (body, 0)).collect();
    let mut nodes = 0;
    while let Some((term, depth)) = stack.pop() {
        nodes += 1;
        at_most(
            "the nodes of a grammar",
            nodes + stack.len() as u64,
            limits::GRAMMAR_NODES as u64,
        )?;
        binders.truncate(depth);
        match *terms.get(term) {
            Term::Abs(_, sort, _) => binders.push(sort),
            Term::Var(index, sort) => {
                refers("a variable is bound", index as usize, depth)?;
                let bound = binders[depth - 1 - index as usize];
                terms.same_sort("a variable has its binder's sort", bound, sort)?;
            }
            _ => {}
        }
        stack.extend(
            terms
                .get(term)
                .children()
                .map(|child| (child, binders.len())),
        );
    }
    Ok(())
}

impl Grammar {
    /// The SHA-256 of the elaborated grammar, in hexadecimal. Fails if the grammar is not well formed.
    pub fn digest(&self) -> Result<String> {
        Ok(load(self, &mut Terms::new(limits::WORK_CEILING))?.digest)
    }
}
