//! Chains for a triple that the caller gives, such as one from a paper.

use super::effort::Effort;
use super::embedding::find_embedding;
use super::failure::Failure;
use super::strict::ChainSearch;
use crate::search::meter::Meter;
use crate::search::options::{Options, Unknown, refused};
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::calculus::terms::{Term, Terms};
use hopump_kernel::certificate::proof::{Chain, Progression};
use hopump_kernel::grammar::Grammar;
use hopump_kernel::index::{SortId, TermId};
use hopump_kernel::limits;
use hopump_kernel::rejection::Rejection;
use hopump_kernel::rules::chain::{self, Chained, embedding};
use hopump_reader::reread_question;

/// A strict chain that the checker's rules have accepted for a given triple.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TripleChain {
    /// The trees at j, j + k, j + 2k, … each embed strictly in the next.
    pub j: u32,
    pub k: u32,
    /// The height of the tower of exponentials that bounds their sizes.
    pub height: u32,
    #[doc(hidden)]
    pub proof: Chain,
    #[doc(hidden)]
    pub checked: Chained,
    #[doc(hidden)]
    pub terms: Terms,
}

/// Looks for a strict chain in the trees of C\[Dⁱ\[t\]\].
///
/// `names` are the nonterminals of `grammar` that define C, D and t. The first parameter of C and
/// of D stands for the hole. Other nonterminals that they use are abbreviations, without choice or
/// recursion. With `at = Some((j, k))` the chain must hold on that progression.
pub fn chain_of_triple(
    grammar: &Grammar,
    names: [&str; 3],
    at: Option<(u32, u32)>,
    options: &Options,
) -> Result<TripleChain, Unknown> {
    chain_of_triple_with(grammar, names, at, Meter::new(options))
}

/// [`chain_of_triple`], under the limits of this meter.
pub fn chain_of_triple_with(
    grammar: &Grammar,
    names: [&str; 3],
    at: Option<(u32, u32)>,
    mut meter: Meter,
) -> Result<TripleChain, Unknown> {
    let mut context = Context::new(grammar, limits::WORK, reread_question).map_err(refused)?;
    let triple = read_triple(&mut context, names)?;
    if let Some((_, 0)) = at {
        return Err(Unknown("k must be positive".into()));
    }

    meter.activity = "looking for a chain";
    let mut reason = String::new();
    // There is no pump whose steps would add to the work, and only the user's limits end the
    // search.
    for effort in Effort::rising(0) {
        let mut search = ChainSearch::new(&mut context, &mut meter, effort, u64::MAX);
        let result = match at {
            Some((j, k)) => search.chain_at(triple, Progression { j, k }),
            None => search.any_chain(triple),
        };
        match result {
            Ok(proof) => return check_chain(context, proof, triple),
            Err(Failure::NoChain(why)) => reason = why,
            Err(Failure::Limit(limit)) => return Err(limit),
        }
    }
    Err(Unknown(format!("no chain was found: {reason}")))
}

fn check_chain(mut context: Context, proof: Chain, triple: Triple) -> Result<TripleChain, Unknown> {
    context.terms.budget = context.terms.spent + limits::WORK_CEILING;
    let checked = chain::check(&mut context, &proof, triple).map_err(refused)?;
    Ok(TripleChain {
        j: checked.at.j,
        k: checked.at.k,
        height: checked.height,
        proof,
        checked,
        terms: context.terms,
    })
}

/// Whether the search finds, and the checker accepts, an embedding of one named term in another of
/// its sort.
#[doc(hidden)]
pub fn embeds(grammar: &Grammar, [left, right]: [&str; 2]) -> Result<bool, Unknown> {
    let mut context = Context::new(grammar, limits::WORK, reread_question).map_err(refused)?;
    let left = read_term(&mut context, left)?;
    let right = read_term(&mut context, right)?;
    let Some(found) = find_embedding(&mut context.terms, left, right).map_err(refused)? else {
        return Ok(false);
    };
    embedding::check(&mut context, left, right, &found.steps).map_err(refused)?;
    Ok(true)
}

fn read_triple(context: &mut Context, names: [&str; 3]) -> Result<Triple, Unknown> {
    let [c_name, d_name, t_name] = names;
    let c_function = read_term(context, c_name)?;
    let d_function = read_term(context, d_name)?;
    let t = read_term(context, t_name)?;

    let terms = &mut context.terms;
    let sort = terms.facts(t).sort;
    let mut read_context = |function, name| match as_context(terms, function, sort) {
        Ok(Some(term)) => Ok(term),
        Ok(None) => Err(Unknown(format!(
            "{name} must take {t_name} first, and mention it once"
        ))),
        Err(rejection) => Err(refused(rejection)),
    };
    let c = read_context(c_function, c_name)?;
    let d = read_context(d_function, d_name)?;

    if terms.eorder(c) > 0 || terms.facts(d).sort != sort {
        return Err(Unknown(format!(
            "{c_name} must give a tree, and {d_name} a term of the sort of {t_name}"
        )));
    }
    Ok(Triple { c, d, t })
}

/// The body of the nonterminal with this name, with all abbreviations unfolded.
fn read_term(context: &mut Context, name: &str) -> Result<TermId, Unknown> {
    let rules = &context.grammar.rules;
    let Some(rule) = rules.iter().position(|rule| rule.name == name) else {
        return Err(Unknown(format!("the grammar has no nonterminal {name}")));
    };
    match unfold(context, context.statement.bodies[rule]).map_err(refused)? {
        Some(term) => Ok(term),
        None => Err(Unknown(format!("{name} uses choice or recursion"))),
    }
}

/// Turns `λx. s` into s with the hole for x, if x has this sort and occurs once.
fn as_context(
    terms: &mut Terms,
    function: TermId,
    sort: SortId,
) -> Result<Option<TermId>, Rejection> {
    let body = match *terms.get(function) {
        Term::Abs(_, from, body) if from == sort => body,
        _ => return Ok(None),
    };

    // Subterms without x are skipped, so the only variable that is rebuilt is x.
    let build = |terms: &mut Terms, term, _| match term {
        Term::Var(_, sort) => terms.make(Term::Hole(sort)),
        other => terms.make(other),
    };
    let opened = terms.rebuild_open(body, build)?;
    if terms.facts(opened).holes == 1 {
        Ok(Some(opened))
    } else {
        Ok(None)
    }
}

/// Replaces nonterminals by their bodies, or gives none if it meets a choice or recursion. Without
/// recursion, the unfolding ends within one round for each rule.
fn unfold(context: &mut Context, mut term: TermId) -> Result<Option<TermId>, Rejection> {
    let bodies = &context.statement.bodies;
    for _ in 0..=bodies.len() {
        let mut has_choice = false;
        let mut has_nonterminal = false;
        let build = |terms: &mut Terms, term| match term {
            Term::Nonterminal(nonterminal, _) => {
                has_nonterminal = true;
                Ok(bodies[nonterminal.at()])
            }
            Term::Choice(_) => {
                has_choice = true;
                terms.make(term)
            }
            other => terms.make(other),
        };
        term = context.terms.rebuild(term, build)?;

        if has_choice {
            return Ok(None);
        }
        if !has_nonterminal {
            return Ok(Some(term));
        }
    }
    Ok(None)
}
