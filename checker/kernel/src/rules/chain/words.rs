//! From a directed triple to a word triple, and from that to the form that FTr takes.

use crate::calculus::compute::Triple;
use crate::calculus::statement::Context;
use crate::calculus::terms::{END, GROUND, Symbol, Term, Terms, UNNAMED};
use crate::grammar::Sort;
use crate::index::{SortId, TermId};
use crate::rejection::{Result, broken};

/// Keeps only the directed path: `a<i> t1 … tk` becomes `a_i ti`, and `a<0> t1 … tk` becomes `e`.
pub fn path(terms: &mut Terms, directed: Triple) -> Result<Triple> {
    let build = |terms: &mut Terms, term| match term {
        Term::Const(symbol, children) => match terms.symbol(symbol) {
            Symbol::Directed(_, child @ 1..) => {
                terms.constant(symbol, &[children[child as usize - 1]])
            }
            _ => terms.constant(END, &[]),
        },
        other => terms.make(other),
    };
    directed.try_map(|term| terms.rebuild(term, build))
}

/// Requires a word alphabet: unary letters, and one nullary terminal whatever its name.
pub fn require_word(context: &mut Context, triple: Triple) -> Result<()> {
    let mut end = None;
    for term in context.terms.subterms(&[triple.c, triple.d, triple.t])? {
        let Term::Const(symbol, children) = context.terms.get(term) else {
            continue;
        };
        let fits = match children.len() {
            0 => *end.get_or_insert(*symbol) == *symbol,
            1 => true,
            _ => false,
        };
        if !fits {
            let condition = "the triple is over a word alphabet";
            return broken(condition, "unary letters and one end", context.show(term));
        }
    }
    Ok(())
}

/// The paper's preprocessing. Afterwards every sort `o → σ` has order 1.
///
/// A ground parameter that comes before a higher one becomes a constant function: `λx. t` becomes
/// `λx'. [x' e / x] t`, and its argument t becomes `(λx y. x) t`.
pub fn preprocess(terms: &mut Terms, triple: Triple) -> Result<Triple> {
    let unary = terms.arrow(GROUND, GROUND)?;
    let sorts = preprocessed_sorts(terms, unary)?;
    let constant = constant_function(terms)?;
    let build = |terms: &mut Terms, term| match term {
        Term::Var(index, sort) => terms.make(Term::Var(index, sorts[sort.at()])),
        Term::Hole(sort) => terms.make(Term::Hole(sorts[sort.at()])),
        Term::Abs(name, GROUND, body) if terms.eorder(body) > 1 => {
            let body = apply_variable_to_end(terms, body, unary)?;
            terms.make(Term::Abs(name, unary, body))
        }
        Term::Abs(name, sort, body) => terms.make(Term::Abs(name, sorts[sort.at()], body)),
        Term::App(function, argument)
            if terms.eorder(argument) == 0 && terms.eorder(function) > 1 =>
        {
            let argument = terms.apply(constant, [argument])?;
            terms.apply(function, [argument])
        }
        other => terms.make(other),
    };
    triple.try_map(|term| terms.rebuild(term, build))
}

/// For each sort so far, the sort that preprocessing turns it into. `unary` is `o → o`.
fn preprocessed_sorts(terms: &mut Terms, unary: SortId) -> Result<Vec<SortId>> {
    let mut sorts: Vec<SortId> = Vec::new();
    for position in 0..terms.sort_count() {
        terms.spend(1)?;
        sorts.push(match terms.sort(SortId::new(position)) {
            Sort::Ground => GROUND,
            Sort::Arrow(GROUND, to) if terms.order(to) > 1 => terms.arrow(unary, sorts[to.at()])?,
            Sort::Arrow(from, to) => terms.arrow(sorts[from.at()], sorts[to.at()])?,
        });
    }
    Ok(sorts)
}

/// `λx y. x`.
fn constant_function(terms: &mut Terms) -> Result<TermId> {
    let x = terms.make(Term::Var(1, GROUND))?;
    let ignoring_y = terms.make(Term::Abs(UNNAMED, GROUND, x))?;
    terms.make(Term::Abs(UNNAMED, GROUND, ignoring_y))
}

/// `[x' e / x] body`, where x has index 0.
fn apply_variable_to_end(terms: &mut Terms, body: TermId, unary: SortId) -> Result<TermId> {
    terms.rebuild_open(body, |terms, term, depth| match term {
        Term::Var(index, _) if index == depth => {
            let variable = terms.make(Term::Var(index, unary))?;
            let end = terms.constant(END, &[])?;
            terms.apply(variable, [end])
        }
        other => terms.make(other),
    })
}
