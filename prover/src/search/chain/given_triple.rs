//! Chains for a triple that the caller gives, such as one from a paper.

use super::embedding::embedding;
use super::strict::{Effort, Failure, Strict};
use crate::search::meter::Meter;
use crate::search::options::{Options, Unknown, refused};
use hopump_check::certificate::proof::{Chain, Progression};
use hopump_check::index::TermId;
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::statement::Context;
use hopump_check::kernel::terms::{Term, Terms};
use hopump_check::rules::chain::{self, Chained, embedding};
use hopump_check::{Grammar, Rejection, limits};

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
/// `names` are the nonterminals of `grammar` that define C, D and t. The first parameter of C and of D
/// stands for the hole. Other nonterminals that they use are abbreviations, without choice or recursion.
/// With `at = Some((j, k))` the chain must hold on that progression.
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
    let mut context = Context::new(grammar, limits::WORK).map_err(refused)?;
    let triple = read_triple(&mut context, names)?;
    if let Some((_, 0)) = at {
        return Err(Unknown("k must be positive".into()));
    }
    meter.activity = "looking for a chain";
    let mut reason = String::new();
    for effort in Effort::rising(0) {
        let mut strict = Strict {
            context: &mut context,
            meter: &mut meter,
            effort,
            until: u64::MAX,
        };
        match strict.top(triple, at.map(|(j, k)| Progression { j, k })) {
            Ok(proof) => {
                context.terms.budget = context.terms.spent + limits::WORK_CEILING;
                let checked = chain::check(&mut context, &proof, triple).map_err(refused)?;
                let (Progression { j, k }, height) = (checked.at, checked.height);
                return Ok(TripleChain {
                    j,
                    k,
                    height,
                    proof,
                    checked,
                    terms: context.terms,
                });
            }
            Err(Failure::NoChain(why)) => reason = why,
            Err(Failure::Limit(limit)) => return Err(limit),
        }
    }
    Err(Unknown(format!("no chain was found: {reason}")))
}

/// Whether the search finds, and the checker accepts, an embedding of one named term in another of its sort.
#[doc(hidden)]
pub fn embeds(grammar: &Grammar, names: [&str; 2]) -> Result<bool, Unknown> {
    let mut context = Context::new(grammar, limits::WORK).map_err(refused)?;
    let terms = read_terms(&mut context, &names)?;
    let Some((steps, _)) = embedding(&mut context.terms, terms[0], terms[1]).map_err(refused)?
    else {
        return Ok(false);
    };
    embedding::check(&mut context, terms[0], terms[1], &steps)
        .map(|_| true)
        .map_err(refused)
}

fn read_terms(context: &mut Context, names: &[&str]) -> Result<Vec<TermId>, Unknown> {
    let mut unfolded = Vec::new();
    for &name in names {
        let rule = context
            .grammar
            .rules
            .iter()
            .position(|rule| rule.name == name);
        let rule = rule.ok_or_else(|| Unknown(format!("the grammar has no nonterminal {name}")))?;
        let term = unfold(context, context.statement.bodies[rule]).map_err(refused)?;
        unfolded.push(term.ok_or_else(|| Unknown(format!("{name} uses choice or recursion")))?);
    }
    Ok(unfolded)
}

fn read_triple(context: &mut Context, names: [&str; 3]) -> Result<Triple, Unknown> {
    let unfolded = read_terms(context, &names)?;
    let terms = &mut context.terms;
    let sort = terms.facts(unfolded[2]).sort;
    let mut contexts = Vec::new();
    for (name, term) in names.into_iter().zip(&unfolded[..2]) {
        let opened = match *terms.get(*term) {
            Term::Abs(_, from, body) if from == sort => Some(open(terms, body).map_err(refused)?),
            _ => None,
        };
        let one_hole = opened.filter(|&opened| terms.facts(opened).holes == 1);
        contexts.push(one_hole.ok_or_else(|| {
            Unknown(format!(
                "{name} must take {} first, and mention it once",
                names[2]
            ))
        })?);
    }
    if terms.eorder(contexts[0]) > 0 || terms.facts(contexts[1]).sort != sort {
        return Err(Unknown(format!(
            "{} must give a tree, and {} a term of the sort of {}",
            names[0], names[1], names[2]
        )));
    }
    Ok(Triple {
        c: contexts[0],
        d: contexts[1],
        t: unfolded[2],
    })
}

/// Puts the hole for the one free variable.
fn open(terms: &mut Terms, body: TermId) -> Result<TermId, Rejection> {
    let build = |terms: &mut Terms, term, _| match term {
        Term::Var(_, sort) => terms.make(Term::Hole(sort)),
        other => terms.make(other),
    };
    terms.rebuild(body, 1, |facts, depth| facts.loose <= depth, build)
}

/// Replaces nonterminals by their bodies. Without recursion, that ends within one round for each rule.
fn unfold(context: &mut Context, mut term: TermId) -> Result<Option<TermId>, Rejection> {
    let Context {
        statement, terms, ..
    } = context;
    for _ in 0..=statement.bodies.len() {
        let (mut unfolds, mut chooses) = (false, false);
        let build = |terms: &mut Terms, term, _| {
            chooses |= matches!(term, Term::Choice(_));
            unfolds |= matches!(term, Term::Nonterminal(..));
            match term {
                Term::Nonterminal(nonterminal, _) => Ok(statement.bodies[nonterminal.at()]),
                other => terms.make(other),
            }
        };
        term = terms.rebuild(term, 0, |_, _| false, build)?;
        if chooses || !unfolds {
            return Ok((!chooses).then_some(term));
        }
    }
    Ok(None)
}
