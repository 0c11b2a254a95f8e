//! Validates a grammar, which may come from an untrusted certificate, and loads it into shared
//! terms.

use super::terms::{GROUND, Symbol, Term, Terms};
use crate::grammar::names::{is_nonterminal_name, is_terminal_name, is_variable_name};
use crate::grammar::question::Question;
use crate::grammar::{Expr, Grammar, Sort, digest};
use crate::hashing::HashSet;
use crate::index::{NonterminalId, SortId, SymbolId, TermId};
use crate::limits;
use crate::rejection::{Result, at_most, broken, refers, require, same, within};

/// A rejection shows this many characters of a bad name.
const SHOWN_CHARACTERS: usize = 40;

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
    /// Validates the grammar and its question. All later work on terms draws on the `budget`.
    pub fn new(grammar: &'a Grammar, budget: u64, read_question: ReadQuestion) -> Result<Self> {
        let mut terms = Terms::new(budget);
        let statement = load(grammar, &mut terms).map_err(within("grammar"))?;
        check_question(grammar, read_question).map_err(within("grammar"))?;
        Ok(Context {
            grammar,
            statement,
            terms,
        })
    }

    /// Whether a node weighs 1. Each letter that a transformation has made does.
    pub fn counts(&self, symbol: SymbolId) -> bool {
        match self.terms.symbol(symbol) {
            Symbol::Terminal(terminal) => self.grammar.terminals[terminal.at()].counted,
            Symbol::End | Symbol::Branch | Symbol::Directed(..) => true,
        }
    }

    pub fn show(&self, term: TermId) -> String {
        self.terms.show_term(self.grammar, term)
    }
}

impl Grammar {
    /// The SHA-256 of the elaborated grammar, in hexadecimal. It covers the text of a question.
    /// Fails if the terminals or the rules are not well formed.
    pub fn digest(&self) -> Result<String> {
        let mut terms = Terms::new(limits::WORK_CEILING);
        Ok(load(self, &mut terms)?.digest)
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
    let loaded = load_terms(grammar, terms, &sorts, &nonterminals)?;
    let mut bodies = Vec::new();
    for rule in &grammar.rules {
        bodies.push(entry(&loaded, rule.body.at())?);
    }

    let sort = |term| terms.facts(term).sort;
    for (&nonterminal, &body) in nonterminals.iter().zip(&bodies) {
        let condition = "a rule has its nonterminal's sort";
        terms.same_sort(condition, sort(nonterminal), sort(body))?;
    }
    let start = entry(&nonterminals, grammar.start.at())?;
    terms.same_sort("the start symbol is ground", GROUND, sort(start))?;
    check_scopes(terms, &bodies)?;

    let order = bodies.iter().map(|&body| terms.facts(body).order).max();
    Ok(Statement {
        nonterminals,
        bodies,
        start,
        order: order.unwrap_or(0),
        digest: digest(grammar),
    })
}

/// Only the entries before the current one have been loaded, so this also refuses forward
/// references.
fn entry<T: Copy>(table: &[T], position: usize) -> Result<T> {
    refers("a reference is to an earlier entry", position, table.len())?;
    Ok(table[position])
}

/// The theorem is printed with these names, so they must be harmless and unambiguous.
fn check_names(grammar: &Grammar) -> Result<()> {
    for terminal in &grammar.terminals {
        check_spelling(&terminal.name, is_terminal_name)?;
    }
    for name in &grammar.names {
        check_spelling(name, is_variable_name)?;
    }
    for rule in &grammar.rules {
        check_spelling(&rule.name, is_nonterminal_name)?;
    }

    let names = grammar.terminals.iter().map(|terminal| &terminal.name);
    for (before, after) in names.clone().zip(names.skip(1)) {
        require(
            before < after,
            "terminals ascend by name",
            format_args!("a name after {before}"),
            after,
        )?;
    }
    let mut seen = HashSet::default();
    for rule in &grammar.rules {
        let condition = "each nonterminal has one equation";
        require(seen.insert(&rule.name), condition, "a new name", &rule.name)?;
    }
    for terminal in &grammar.terminals {
        at_most("arity", terminal.arity.into(), limits::ARITY.into())?;
    }
    Ok(())
}

fn check_spelling(name: &str, is_well_spelt: fn(&str) -> bool) -> Result<()> {
    if is_well_spelt(name) {
        return Ok(());
    }
    let shown: String = name.chars().take(SHOWN_CHARACTERS).collect();
    broken(
        "names are spelt as in a .hog file",
        "such a name",
        format!("{shown:?}"),
    )
}

/// The digest and the theorem have the question's text, and the rules have its automaton. So the
/// two must agree. The rest of the grammar must be valid.
pub fn check_question(grammar: &Grammar, read_question: ReadQuestion) -> Result<()> {
    let Some(question) = &grammar.question else {
        return Ok(());
    };
    let condition = "the automaton is the one that the question's text stands for";
    match read_question(question, grammar) {
        Ok(read) => require(read == *question, condition, "that automaton", "another"),
        Err(error) => broken(condition, "a question about this grammar", error),
    }
}

/// The shared sort for each entry of the grammar's table.
fn load_sorts(grammar: &Grammar, terms: &mut Terms) -> Result<Vec<SortId>> {
    let mut sorts: Vec<SortId> = Vec::new();
    let mut arities: Vec<u32> = Vec::new();
    for sort in &grammar.sorts {
        let Sort::Arrow(from, to) = *sort else {
            sorts.push(GROUND);
            arities.push(0);
            continue;
        };
        let argument = entry(&sorts, from.at())?;
        let result = entry(&sorts, to.at())?;
        let arity = arities[to.at()] + 1;
        at_most("arity", arity.into(), limits::ARITY.into())?;
        sorts.push(terms.arrow(argument, result)?);
        arities.push(arity);
    }
    Ok(sorts)
}

/// The shared term for each entry of the grammar's table. `Terms::make` tests its sort.
fn load_terms(
    grammar: &Grammar,
    terms: &mut Terms,
    sorts: &[SortId],
    nonterminals: &[TermId],
) -> Result<Vec<TermId>> {
    let mut loaded = Vec::new();
    let mut children = Vec::new();
    for expr in &grammar.terms {
        children.clear();
        for child in expr.children() {
            children.push(entry(&loaded, child.at())?);
        }
        let term = match *expr {
            Expr::Var(index, sort) => terms.make(Term::Var(index, entry(sorts, sort.at())?))?,
            Expr::Abs(name, sort, _) => {
                refers(
                    "a variable's name must exist",
                    name.at(),
                    grammar.names.len(),
                )?;
                terms.make(Term::Abs(name, entry(sorts, sort.at())?, children[0]))?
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
                let sides = children.len();
                require(sides >= 2, "a choice has sides", "2 or more", sides)?;
                terms.make(Term::Choice(children[..].into()))?
            }
            Expr::Nonterminal(nonterminal) => entry(nonterminals, nonterminal.at())?,
        };
        loaded.push(term);
    }
    Ok(loaded)
}

/// Each variable has a binder of its sort. The walk ignores sharing, and so enforces the limit on
/// nodes.
fn check_scopes(terms: &Terms, bodies: &[TermId]) -> Result<()> {
    // The sorts of the λs above the current term, the outermost first.
    let mut binders = Vec::new();
    // The terms still to be visited, each with the number of λs above it.
    let mut stack: Vec<(TermId, usize)> = bodies.iter().map(|&body| (body, 0)).collect();
    let mut visited = 0;
    while let Some((term, depth)) = stack.pop() {
        visited += 1;
        let nodes = visited + stack.len() as u64;
        at_most(
            "the nodes of a grammar",
            nodes,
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
        let children = terms.get(term).children();
        stack.extend(children.map(|child| (child, binders.len())));
    }
    Ok(())
}
