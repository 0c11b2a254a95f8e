//! Small changes to a grammar that keep it well-sorted.

use crate::syntax::{Grammar, Term};

type Edit<'a> = &'a dyn Fn(&Term) -> Vec<Term>;

/// Every term that comes of applying `edit` at one place in `term`.
fn edited_terms(term: &Term, edit: Edit) -> Vec<Term> {
    let mut found = edit(term);
    match term {
        Term::Apply(left, right) => found.extend(edited_pairs(left, right, Term::apply, edit)),
        Term::Choice(left, right) => found.extend(edited_pairs(left, right, Term::or, edit)),
        Term::Lambda(name, body) => {
            for body in edited_terms(body, edit) {
                found.push(Term::Lambda(name.clone(), body.into()));
            }
        }
        Term::Variable(_) | Term::Nonterminal(_) | Term::Terminal(_) => {}
    }
    found
}

/// The same for one place in either of two terms, which `join` then puts together again.
fn edited_pairs(left: &Term, right: &Term, join: fn(Term, Term) -> Term, edit: Edit) -> Vec<Term> {
    let mut found = Vec::new();
    for left in edited_terms(left, edit) {
        found.push(join(left, right.clone()));
    }
    for right in edited_terms(right, edit) {
        found.push(join(left.clone(), right));
    }
    found
}

/// The grammars with one rule left out or one term edited, well-sorted or not.
fn edited_grammars(grammar: &Grammar, edit: Edit) -> Vec<Grammar> {
    let mut found = Vec::new();
    for index in 0..grammar.rules.len() {
        let mut shorter = grammar.clone();
        shorter.rules.remove(index);
        let start = &grammar.rules[0].name;
        if shorter
            .rules
            .first()
            .is_some_and(|rule| rule.name == *start)
        {
            found.push(shorter);
        }
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        for body in edited_terms(&rule.body, edit) {
            let mut changed = grammar.clone();
            changed.rules[index].body = body;
            found.push(changed);
        }
    }
    found
}

fn terminals(grammar: &Grammar, arity: usize) -> impl Iterator<Item = Term> {
    grammar
        .terminals
        .iter()
        .filter(move |&(_, &own)| own == arity)
        .map(|(name, _)| Term::Terminal(name.clone()))
}

/// What may stand for an argument: a leaf, the argument under a letter, or its own last argument.
fn other_arguments(grammar: &Grammar, argument: &Term) -> Vec<Term> {
    let mut others = Vec::new();
    if let Some(leaf) = terminals(grammar, 0).next() {
        others.push(leaf);
    }
    if let Some(letter) = terminals(grammar, 1).next() {
        others.push(letter.apply(argument.clone()));
    }
    if let Term::Apply(_, inner) = argument {
        others.push((**inner).clone());
    }
    others
}

/// Distinct well-sorted grammars that differ from `grammar` in one place: a terminal, an
/// alternative, an argument or the counted set. They have no `%expect`. Their languages need not
/// differ.
pub fn twins(grammar: &Grammar) -> Vec<Grammar> {
    let original = Grammar {
        expect: None,
        ..grammar.clone()
    };
    let mut candidates = edited_grammars(&original, &|term| match term {
        Term::Terminal(name) => terminals(grammar, grammar.terminals[name]).collect(),
        Term::Choice(left, right) => vec![(**left).clone(), (**right).clone()],
        Term::Apply(function, argument) => other_arguments(grammar, argument)
            .into_iter()
            .map(|argument| (**function).clone().apply(argument))
            .collect(),
        Term::Variable(_) | Term::Nonterminal(_) | Term::Lambda(..) => Vec::new(),
    });
    for name in grammar.terminals.keys() {
        let mut twin = original.clone();
        if !twin.counted.remove(name) {
            twin.counted.insert(name.clone());
        }
        candidates.push(twin);
    }

    let mut twins = Vec::new();
    for twin in candidates {
        if twin != original
            && !twin.counted.is_empty()
            && twin.sorting().is_ok()
            && !twins.contains(&twin)
        {
            twins.push(twin);
        }
    }
    twins
}

/// Shrinks a grammar for which `fails` holds, until no single cut keeps it failing. `fails` sees
/// only well-sorted grammars.
pub fn shrink(grammar: &Grammar, mut fails: impl FnMut(&Grammar) -> bool) -> Grammar {
    let cut = |term: &Term| {
        let mut smaller: Vec<Term> = term.subterms().into_iter().skip(1).cloned().collect();
        if !smaller.is_empty() {
            smaller.extend((0..3).flat_map(|arity| terminals(grammar, arity).take(1)));
        }
        smaller
    };
    let mut smallest = grammar.clone();
    while let Some(smaller) = edited_grammars(&smallest, &cut)
        .into_iter()
        .find(|smaller| smaller.sorting().is_ok() && fails(smaller))
    {
        smallest = smaller;
    }
    smallest
}
