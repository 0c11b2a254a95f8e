//! The tables of a grammar, as a certificate holds them.

use super::question::Question;
use crate::index::{ExprId, NameId, NonterminalId, SortId, TerminalId};
use serde::{Deserialize, Serialize};

/// A simply typed, nondeterministic higher-order grammar with its counted terminals and its question.
///
/// Obtain one from the reader. Its fields mirror the certificate format and are not part of the API.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Grammar {
    /// In strictly ascending order of name.
    #[doc(hidden)]
    pub terminals: Vec<Terminal>,
    /// Names of bound variables. They serve display alone, and the digest leaves them out.
    #[doc(hidden)]
    pub names: Vec<String>,
    #[doc(hidden)]
    pub sorts: Vec<Sort>,
    #[doc(hidden)]
    pub terms: Vec<Expr>,
    #[doc(hidden)]
    pub rules: Vec<Equation>,
    #[doc(hidden)]
    pub start: NonterminalId,
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub question: Option<Question>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Terminal {
    pub name: String,
    pub arity: u32,
    pub counted: bool,
}

/// A simple type. An arrow refers to earlier entries of its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Sort {
    Ground,
    Arrow(SortId, SortId),
}

/// A term of a rule. It refers to earlier entries of its table.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Expr {
    /// A de Bruijn index, 0 for the nearest λ, and the variable's sort.
    Var(u32, SortId),
    /// The variable's name and sort, and the body.
    Abs(NameId, SortId, ExprId),
    App(ExprId, ExprId),
    /// A terminal with all of its children.
    Const(TerminalId, Vec<ExprId>),
    /// A choice among two or more ground terms.
    Choice(Vec<ExprId>),
    Nonterminal(NonterminalId),
}

/// All rules of one nonterminal, as the paper's equation `A = λx1 … xk. (t1 + … + tp)`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Equation {
    pub name: String,
    pub sort: SortId,
    pub body: ExprId,
}

impl Expr {
    pub fn children(&self) -> impl DoubleEndedIterator<Item = ExprId> {
        let (first, rest) = match self {
            Expr::Var(..) | Expr::Nonterminal(_) => (None, &[][..]),
            Expr::Abs(_, _, body) => (Some(body), &[][..]),
            Expr::App(function, argument) => (Some(function), std::slice::from_ref(argument)),
            Expr::Const(_, children) | Expr::Choice(children) => (None, &children[..]),
        };
        first.into_iter().chain(rest).copied()
    }
}

/// Whether `name` is spelt as a name of the `.hog` format, with a capital for a nonterminal only.
pub fn is_name(name: &str, nonterminal: bool) -> bool {
    let starts = |c: char| match nonterminal {
        true => c.is_ascii_uppercase(),
        false => c.is_ascii_lowercase() || c == '_',
    };
    let continues = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    name.starts_with(starts) && name.chars().all(continues) && name.len() <= crate::limits::NAME_BYTES
}
