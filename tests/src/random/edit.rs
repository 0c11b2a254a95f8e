//! Small changes to a grammar that keep it well-sorted.

use crate::syntax::{Grammar, Term};

type Edit<'a> = &'a dyn Fn(&Term) -> Vec<Term>;

/// Every term that comes of applying `edit` at one place in `term`.
fn edited_terms(term: &Term, edit: Edit) -> Vec<Term> {
    let mut found = edit(term);
    match term {
        Term::Apply(left, right) | Term::Choice(left, right) => {
            let join = if matches!(term, Term::Apply(..)) {
                Term::apply
            } else {
                Term::or
            };
            found.extend(
                edited_terms(left, edit)
                    .into_iter()
                    .map(|left| join(left, (**right).clone())),
            );
            found.extend(
                edited_terms(right, edit)
                    .into_iter()
                    .map(|right| join((**left).clone(), right)),
            );
        }
        Term::Lambda(name, body) => {
            found.extend(
                edited_terms(body, edit)
                    .into_iter()
                    .map(|body| Term::Lambda(name.clone(), body.into())),
            );
        }
        _ => {}
    }
    found
}

/// The grammars with one rule left out or one term edited, well-sorted or not.
fn edited_grammars(grammar: &Grammar, edit: Edit) -> Vec<Grammar> {
    let mut found = Vec::new();
    for index in 0..grammar.rules.len() {
        let mut shorter = grammar.clone();
        shorter.rules.remove(index);
        if shorter
            .rules
            .first()
            .is_some_and(|rule| rule.name == grammar.rules[0].name)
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
        .filter(move |entry| *entry.1 == arity)
        .map(|entry| Term::Terminal(entry.0.clone()))
}

/// Distinct well-sorted grammars that differ from `grammar` in one place: a terminal, an alternative, an
/// argument or the counted set. They have no `%expect`. Their languages need not differ.
pub fn twins(grammar: &Grammar) -> Vec<Grammar> {
    let original = Grammar {
        expect: None,
        ..grammar.clone()
    };
    let mut candidates = edited_grammars(&original, &|term| match term {
        Term::Terminal(name) => terminals(grammar, grammar.terminals[name]).collect(),
        Term::Choice(left, right) => vec![(**left).clone(), (**right).clone()],
        Term::Apply(function, argument) => {
            let wrapped = terminals(grammar, 1)
                .take(1)
                .map(|letter| letter.apply((**argument).clone()));
            let inner = match &**argument {
                Term::Apply(_, inner) => Some((**inner).clone()),
                _ => None,
            };
            let arguments = terminals(grammar, 0).take(1).chain(wrapped).chain(inner);
            arguments
                .map(|argument| (**function).clone().apply(argument))
                .collect()
        }
        _ => Vec::new(),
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

/// Shrinks a grammar for which `fails` holds, until no single cut keeps it failing. `fails` sees only
/// well-sorted grammars.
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
