//! The SHA-256 that identifies a grammar.

use super::tables::{Expr, Grammar, Sort};
use sha2::{Digest, Sha256};

/// The digest of a valid grammar, as `docs/reference/format.md` defines it. It does not depend on the names of
/// variables, on the order of the tables of sorts and terms, or on their sharing.
pub fn digest(grammar: &Grammar) -> String {
    let mut sorts: Vec<[u8; 32]> = Vec::new();
    for sort in &grammar.sorts {
        sorts.push(match *sort {
            Sort::Ground => [0; 32],
            Sort::Arrow(from, to) => {
                Sha256::digest([sorts[from.at()], sorts[to.at()]].concat()).into()
            }
        });
    }
    let number = |hash: &mut Sha256, number: usize| hash.update((number as u32).to_le_bytes());
    let text = |hash: &mut Sha256, text: &str| {
        number(hash, text.len());
        hash.update(text);
    };

    let mut hash = Sha256::new();
    number(&mut hash, grammar.terminals.len());
    for terminal in &grammar.terminals {
        text(&mut hash, &terminal.name);
        number(&mut hash, terminal.arity as usize);
        number(&mut hash, terminal.counted.into());
    }
    number(&mut hash, grammar.rules.len());
    number(&mut hash, grammar.start.at());
    let mut stack = Vec::new();
    for rule in &grammar.rules {
        text(&mut hash, &rule.name);
        hash.update(sorts[rule.sort.at()]);
        stack.push(rule.body);
        while let Some(term) = stack.pop() {
            let expr = &grammar.terms[term.at()];
            let (tag, value) = match expr {
                Expr::Var(index, _) => (0, *index as usize),
                Expr::Abs(..) => (1, 0),
                Expr::App(..) => (2, 0),
                Expr::Const(terminal, _) => (3, terminal.at()),
                Expr::Choice(sides) => (4, sides.len()),
                Expr::Nonterminal(nonterminal) => (5, nonterminal.at()),
            };
            hash.update([tag]);
            match expr {
                Expr::Abs(_, sort, _) => hash.update(sorts[sort.at()]),
                _ => number(&mut hash, value),
            }
            stack.extend(expr.children().rev());
        }
    }
    if let Some(question) = &grammar.question {
        number(&mut hash, question.kind as usize);
        text(&mut hash, &question.text);
    }
    format!("{:x}", hash.finalize())
}
