//! The syntax tree of a grammar of characters.

use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Abnf,
    W3c,
    Iso,
    Wirth,
    Gbnf,
    /// Plain BNF, read with `--characters`.
    Bnf,
}

/// The first rule is the start. An exception leads only to rules that come after its own, and each
/// of those names only rules after itself.
#[derive(Debug)]
pub struct Grammar {
    pub rules: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expr {
    Text(String),
    /// A text in which the case of ASCII letters does not matter.
    AnyCase(String),
    Class(Class),
    /// The rule at this position.
    Name(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Count),
    Except(Box<Expr>, Box<Expr>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    /// They may overlap, and come in any order.
    pub ranges: Vec<(char, char)>,
    pub is_negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Count {
    pub least: u32,
    pub most: Option<u32>,
}

impl Class {
    pub fn contains(&self, c: char) -> bool {
        let is_listed = self.ranges.iter().any(|&(low, high)| low <= c && c <= high);
        is_listed != self.is_negated
    }
}

impl Expr {
    pub fn repeated(self, least: u32, most: Option<u32>) -> Expr {
        Expr::Repeat(self.into(), Count { least, most })
    }

    pub fn except(self, other: Expr) -> Expr {
        Expr::Except(self.into(), other.into())
    }

    /// Itself and all that lies within it, apart from what is repeated zero times.
    pub fn pieces(&self) -> Vec<&Expr> {
        let mut pieces = vec![self];
        match self {
            Expr::Text(_) | Expr::AnyCase(_) | Expr::Class(_) | Expr::Name(_) => {}
            Expr::Repeat(_, Count { most: Some(0), .. }) => {}
            Expr::Repeat(item, _) => pieces.extend(item.pieces()),
            Expr::Sequence(parts) | Expr::Choice(parts) => {
                pieces.extend(parts.iter().flat_map(Expr::pieces));
            }
            Expr::Except(kept, removed) => {
                pieces.extend(kept.pieces());
                pieces.extend(removed.pieces());
            }
        }
        pieces
    }
}

impl Grammar {
    /// This rule, and all that it leads to.
    pub fn reached_from(&self, rule: usize) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        let mut pending = vec![rule];
        while let Some(rule) = pending.pop() {
            if !reached.insert(rule) {
                continue;
            }
            for piece in self.rules[rule].pieces() {
                if let &Expr::Name(named) = piece {
                    pending.push(named);
                }
            }
        }
        reached
    }

    /// The pieces of this rule, and of all that it leads to.
    pub fn pieces_from(&self, rule: usize) -> Vec<&Expr> {
        let reached = self.reached_from(rule).into_iter();
        reached.flat_map(|it| self.rules[it].pieces()).collect()
    }

    /// The characters at which a text or a range begins or ends, and their neighbours. The grammar
    /// treats any other character as it does one of these.
    pub fn borders(&self) -> Vec<char> {
        let mut ends = vec!['\0'];
        for piece in self.rules.iter().flat_map(Expr::pieces) {
            match piece {
                Expr::Text(text) | Expr::AnyCase(text) => {
                    ends.extend(text.to_ascii_lowercase().chars());
                    ends.extend(text.to_ascii_uppercase().chars());
                }
                Expr::Class(class) => {
                    ends.extend(class.ranges.iter().flat_map(|&(low, high)| [low, high]));
                }
                Expr::Name(_) | Expr::Sequence(_) | Expr::Choice(_) => {}
                Expr::Repeat(..) | Expr::Except(..) => {}
            }
        }

        let mut borders = BTreeSet::new();
        for code in ends.into_iter().map(u32::from) {
            let around = code.saturating_sub(1)..=code + 1;
            borders.extend(around.filter_map(char::from_u32));
        }
        borders.into_iter().collect()
    }
}
