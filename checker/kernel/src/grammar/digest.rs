//! The SHA-256 that identifies a grammar.

use super::tables::{Expr, Grammar, Sort};
use crate::index::ExprId;
use sha2::{Digest, Sha256};

type SortDigest = [u8; 32];

/// The digest of a valid grammar, as `docs/reference/format.md` defines it. It does not depend on
/// the names of variables, on the order of the tables of sorts and terms, or on their sharing.
pub fn digest(grammar: &Grammar) -> String {
    let mut writer = Writer {
        grammar,
        sorts: sort_digests(grammar),
        hash: Sha256::new(),
        stack: Vec::new(),
    };
    writer.number(grammar.terminals.len());
    for terminal in &grammar.terminals {
        writer.text(&terminal.name);
        writer.number(terminal.arity as usize);
        writer.number(terminal.counted.into());
    }
    writer.number(grammar.rules.len());
    writer.number(grammar.start.at());
    for rule in &grammar.rules {
        writer.text(&rule.name);
        writer.hash.update(writer.sorts[rule.sort.at()]);
        writer.term(rule.body);
    }
    if let Some(question) = &grammar.question {
        writer.number(question.kind as usize);
        writer.text(&question.text);
    }
    format!("{:x}", writer.hash.finalize())
}

/// A sort can be huge when written out, so it enters by a digest of its own.
fn sort_digests(grammar: &Grammar) -> Vec<SortDigest> {
    let mut digests: Vec<SortDigest> = Vec::new();
    for sort in &grammar.sorts {
        digests.push(match *sort {
            Sort::Ground => SortDigest::default(),
            Sort::Arrow(from, to) => {
                let parts = [digests[from.at()], digests[to.at()]].concat();
                Sha256::digest(parts).into()
            }
        });
    }
    digests
}

struct Writer<'a> {
    grammar: &'a Grammar,
    sorts: Vec<SortDigest>,
    hash: Sha256,
    /// The terms that are still to be written, the next on top.
    stack: Vec<ExprId>,
}

impl Writer<'_> {
    fn number(&mut self, number: usize) {
        self.hash.update((number as u32).to_le_bytes());
    }

    fn text(&mut self, text: &str) {
        self.number(text.len());
        self.hash.update(text);
    }

    /// Each node of the unshared term, in preorder: a tag, and then a number or a sort.
    fn term(&mut self, root: ExprId) {
        self.stack.push(root);
        while let Some(term) = self.stack.pop() {
            let expr = &self.grammar.terms[term.at()];
            self.hash.update([tag(expr)]);
            match expr {
                Expr::Var(index, _) => self.number(*index as usize),
                Expr::Abs(_, sort, _) => self.hash.update(self.sorts[sort.at()]),
                Expr::App(..) => self.number(0),
                Expr::Const(terminal, _) => self.number(terminal.at()),
                Expr::Choice(sides) => self.number(sides.len()),
                Expr::Nonterminal(nonterminal) => self.number(nonterminal.at()),
            }
            self.stack.extend(expr.children().rev());
        }
    }
}

fn tag(expr: &Expr) -> u8 {
    match expr {
        Expr::Var(..) => 0,
        Expr::Abs(..) => 1,
        Expr::App(..) => 2,
        Expr::Const(..) => 3,
        Expr::Choice(_) => 4,
        Expr::Nonterminal(_) => 5,
    }
}
