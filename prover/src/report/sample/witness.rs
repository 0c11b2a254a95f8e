//! The one tree of a certificate without a pump: the witness of a bound, or what a property rejects.

use super::error::{Result, SampleError, too_large};
use super::extract::{ANY, UNION, extract};
use super::program::Program;
use super::top::{WORK, from_the_root};
use super::tree::Tree;
use hopump_check::certificate::proof::Proof;
use hopump_check::grammar::{names::unquoted, question::Kind};
use hopump_check::index::{SymbolId, TermId, TerminalId};
use hopump_check::kernel::compute::{Head, Triple};
use hopump_check::kernel::terms::{GROUND, Symbol, Term, Terms};
use hopump_check::theorem::Evidence;
use hopump_check::{Claim, Grammar, Theorem, limits, rejection};
use num_bigint::BigUint;

/// The most nodes of a prefix that has unions. They are found one by one, with no sharing.
const UNITED_NODES: u64 = 1_000_000;

/// The name of a child that a prefix does not look at.
const BLANK: &str = "_";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Tree,
    /// A word whose letters have names such as `(br,2)`.
    Path,
    /// A tree with `_` for some of its subtrees.
    Prefix,
}

pub struct Witness<'a> {
    pub form: Form,
    grammar: &'a Grammar,
    terms: Terms,
    root: TermId,
    hole: TermId,
    has_unions: bool,
    /// What evaluation may spend.
    entries: usize,
}

/// The letter and the direction of a node of a path.
pub fn turn(name: &str) -> Option<(&str, u32)> {
    let (letter, direction) = name
        .strip_prefix('(')?
        .strip_suffix(')')?
        .rsplit_once(',')?;
    Some((letter, direction.parse().ok()?))
}

pub fn terminal_named(grammar: &Grammar, name: &str) -> Option<TerminalId> {
    grammar
        .terminals
        .binary_search_by_key(&name, |terminal| &terminal.name)
        .ok()
        .map(TerminalId::new)
}

impl<'a> Witness<'a> {
    pub fn of(theorem: &'a Theorem, entries: usize) -> Result<Self> {
        let (grammar, certificate) = (theorem.grammar(), theorem.certificate());
        let (bound, checked) = match (&certificate.proof, &certificate.witness, theorem.evidence())
        {
            (
                _,
                Some(bound),
                Evidence::Finite {
                    witness: Some(checked),
                    ..
                },
            )
            | (Proof::Violated(bound), _, Evidence::Violated(checked)) => (bound, checked),
            _ => return Err(SampleError::NoWitness(why_none(theorem).into())),
        };
        let form = match grammar.question.as_ref().map(|question| question.kind) {
            Some(Kind::Property) => Form::Path,
            Some(Kind::Alternating) => Form::Prefix,
            _ => Form::Tree,
        };
        let mut terms = theorem.terms().clone();
        (terms.spent, terms.budget) = (0, limits::WORK_CEILING);
        let mut build = || -> rejection::Result<_> {
            // A derivation may allow several trees. Where the theorem names one, that is the witness.
            let root = match theorem
                .witness()
                .and_then(|(_, tree)| tree)
                .or(theorem.counterexample())
            {
                Some(text) => read(grammar, &mut terms, text, form)?,
                None => extract(grammar, &mut terms, bound, &checked.goals)?,
            };
            let parts = if form == Form::Prefix {
                terms.subterms(&[root])?
            } else {
                Vec::new()
            };
            let has_unions = parts
                .into_iter()
                .any(|part| matches!(terms.get(part), Term::Const(UNION, _)));
            Ok((root, terms.make(Term::Hole(GROUND))?, has_unions))
        };
        let Ok((root, hole, has_unions)) = build() else {
            return too_large("turning its derivation into a term passes a limit");
        };
        Ok(Witness {
            form,
            grammar,
            terms,
            root,
            hole,
            has_unions,
            entries,
        })
    }

    fn program(&self) -> Result<Program> {
        Program::evaluate(
            &self.terms,
            Triple {
                c: self.hole,
                d: self.hole,
                t: self.root,
            },
            0,
            self.entries,
        )
    }

    fn name(&self, symbol: SymbolId) -> String {
        match self.terms.symbol(symbol) {
            _ if symbol == ANY => BLANK.into(),
            Symbol::Directed(letter, direction) => format!("({},{direction})", self.name(letter)),
            _ => self.terms.show_symbol(self.grammar, symbol),
        }
    }

    /// All of it, if it has at most `most` nodes.
    pub fn tree(&self, most: u64) -> Result<Tree> {
        if !self.has_unions {
            return self.program()?.tree_with(|symbol| self.name(symbol), most);
        }
        let most = most.min(UNITED_NODES);
        match self.top(most as usize) {
            Some(tree) if !tree.is_cut() => Ok(tree),
            _ => too_large(format!("it passes {most} nodes or the limit on work")),
        }
    }

    /// The number of its nodes other than `_`, or `None` if that is 2^bits or more.
    pub fn size(&self, bits: u64) -> Result<Option<BigUint>> {
        if !self.has_unions {
            return self.program()?.weigh(|symbol| symbol != ANY, bits);
        }
        Ok(Some(
            self.tree(UNITED_NODES)?
                .nodes()
                .filter(|&node| node != (BLANK, 0))
                .count()
                .into(),
        ))
    }

    /// At most `most` nodes, if the root is within reach.
    pub fn top(&self, most: usize) -> Option<Tree> {
        let mut terms = self.terms.clone();
        (terms.spent, terms.budget) = (0, WORK);
        // A node is a union of prefixes. They agree wherever two of them have a terminal.
        from_the_root(vec![self.root], most, |mut parts: Vec<TermId>| {
            let (mut found, mut children) = (ANY, Vec::new());
            parts.sort_unstable();
            parts.dedup();
            while let Some(part) = parts.pop() {
                match terms.head_form(part).ok()? {
                    (Head::Terminal(ANY | UNION), more) => parts.extend(more),
                    (Head::Terminal(symbol), own) => {
                        found = symbol;
                        children.resize(own.len(), Vec::new());
                        children
                            .iter_mut()
                            .zip(own)
                            .for_each(|(child, part)| child.push(part));
                    }
                    (Head::Parameter(..), _) => return None,
                }
            }
            Some((self.name(found), children))
        })
    }

    /// As the theorem writes it.
    pub fn text(&self, tree: &Tree) -> String {
        if self.form == Form::Path {
            tree.nodes().map(|(name, _)| name).collect()
        } else {
            tree.term()
        }
    }
}

fn why_none(theorem: &Theorem) -> &'static str {
    match theorem.claim() {
        Claim::Holds => "the property holds, so there is no counterexample",
        Claim::Empty if theorem.grammar().question.is_some() => {
            "the narrowed language is empty, so it has no tree"
        }
        Claim::Empty => "the language is empty, so it has no tree",
        Claim::Infinite | Claim::Chain => "the certificate has a pump, and no witness",
        _ => "the certificate has a bound but no witness; `hopump prove --tight` looks for one",
    }
}

/// The term for a text of the checker's. The nodes are in preorder, so the last one has no child.
fn read(grammar: &Grammar, terms: &mut Terms, text: &str, form: Form) -> rejection::Result<TermId> {
    const WRITTEN: &str = "the checker writes terminals of the grammar";
    let terminal = |name| terminal_named(grammar, name).expect(WRITTEN);
    let (mut outside, end) = (unquoted(), if form == Form::Path { ')' } else { ' ' });
    let words = Vec::from_iter(text.split_inclusive(|c| outside(c) && c == end));
    let mut done = Vec::new();
    for (position, &word) in words.iter().enumerate().rev() {
        let (symbol, arity) = match form {
            Form::Path => {
                let (name, direction) = turn(word).expect(WRITTEN);
                let letter = terms.intern(Symbol::Terminal(terminal(name)));
                (
                    terms.intern(Symbol::Directed(letter, direction)),
                    done.len(),
                )
            }
            Form::Prefix if position > 0 && word.trim_end_matches([')', ' ']) == BLANK => (ANY, 0),
            _ => {
                let terminal = terminal(word.trim_matches(['(', ')', ' ']));
                (
                    terms.intern(Symbol::Terminal(terminal)),
                    grammar.terminals[terminal.at()].arity as usize,
                )
            }
        };
        let children = Vec::from_iter(done.drain(done.len() - arity..).rev());
        done.push(terms.constant(symbol, &children)?);
    }
    Ok(done[0])
}
