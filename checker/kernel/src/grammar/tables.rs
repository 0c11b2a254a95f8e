//! The tables of a grammar, as a certificate holds them.

use super::names::END_MARK;
use super::question::Question;
use super::source::SourceText;
use crate::index::{ExprId, NameId, NonterminalId, SortId, TerminalId};
use crate::stored::stored;

stored!(
    /// A simply typed, nondeterministic higher-order grammar with its counted terminals and its
    /// question.
    ///
    /// Obtain one from the reader. Its fields mirror the certificate format and are not part of the
    /// API.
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
        #[doc(hidden)]
        #[serde(skip_serializing_if = "Option::is_none")]
        pub source: Option<SourceText>,
    }

    pub struct Terminal {
        pub name: String,
        pub arity: u32,
        pub counted: bool,
    }

    /// A simple type. An arrow refers to earlier entries of its table.
    #[derive(Copy)]
    pub enum Sort {
        Ground,
        Arrow(SortId, SortId),
    }

    /// A term of a rule. It refers to earlier entries of its table.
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
    pub struct Equation {
        pub name: String,
        pub sort: SortId,
        pub body: ExprId,
    }
);

#[doc(hidden)]
impl Grammar {
    /// Whether its terminals are unary letters and the end mark, which is then left out wherever a
    /// tree is shown.
    pub fn is_of_words(&self) -> bool {
        let mut others = self.terminals.iter().filter(|terminal| terminal.arity != 1);
        let has_end_mark = others.next().is_some_and(Terminal::is_end_mark);
        has_end_mark && others.next().is_none() && !self.asks_property()
    }

    /// Whether each of its letters stands for a class of characters.
    pub fn is_of_characters(&self) -> bool {
        self.source.as_ref().is_some_and(|source| source.characters)
    }

    /// In a grammar of characters, the question as the user wrote it.
    pub fn written_question(&self) -> Option<&str> {
        self.source.as_ref()?.question.as_deref()
    }

    /// Whether a tree's weight is its size, or a word's its length.
    pub fn weighs_all(&self) -> bool {
        let uncounted = self.terminals.len() - self.counted().len();
        let end_marks = if self.is_of_words() { 1 } else { 0 };
        uncounted == end_marks
    }

    pub fn asks_property(&self) -> bool {
        self.question
            .as_ref()
            .is_some_and(|question| question.kind.is_property())
    }

    /// Each terminal with its arity, as in `a/2`.
    pub fn alphabet(&self) -> Vec<String> {
        let with_arity = |terminal: &Terminal| format!("{}/{}", terminal.name, terminal.arity);
        self.terminals.iter().map(with_arity).collect()
    }

    /// The names of the counted terminals.
    pub fn counted(&self) -> Vec<&str> {
        let counted = self.terminals.iter().filter(|terminal| terminal.counted);
        counted.map(|terminal| terminal.name.as_str()).collect()
    }
}

impl Terminal {
    fn is_end_mark(&self) -> bool {
        self.name == END_MARK && self.arity == 0 && !self.counted
    }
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
