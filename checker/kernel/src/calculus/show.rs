//! Terms and types as text for messages.

use super::excerpt::{NODES, burn, list};
use super::terms::{Symbol, Term, Terms};
use crate::certificate::proof::{
    Derivation, Embed, Leaves, Marks, Multiplicity, Rule, Shape, Weight,
};
use crate::grammar::Grammar;
use crate::index::{SymbolId, TermId, TypeId};
use std::fmt::{self, Display};
use std::hash::Hash;

/// What a type system attaches to its types.
pub trait Label: Copy + Eq + Hash {
    /// The type with this label, given the text of its arrow if it has one.
    fn show(self, arrow: Option<String>) -> String {
        arrow.unwrap_or("o".into())
    }

    /// Whether the type that has this label and no arrow can be one of functions.
    fn may_be_function(self) -> bool {
        false
    }
}

impl Label for Marks {
    fn show(self, arrow: Option<String>) -> String {
        let (raw, flags, markers) = (
            arrow.unwrap_or("o".into()),
            Set(self.flags),
            Set(self.markers),
        );
        if self == Marks::default() {
            raw
        } else {
            format!("({flags}, {markers}, {raw})")
        }
    }
}

impl Label for Multiplicity {
    fn show(self, arrow: Option<String>) -> String {
        let raw = arrow.map_or("o".into(), |arrow| format!("({arrow})"));
        raw + if self == Multiplicity::One {
            "^1"
        } else {
            "^ω"
        }
    }
}

impl Label for () {}

impl Label for Leaves {
    fn show(self, arrow: Option<String>) -> String {
        arrow.unwrap_or(if self == Leaves::Plus { "o₊" } else { "o_ε" }.into())
    }
}

impl Label for Weight {
    fn show(self, arrow: Option<String>) -> String {
        arrow.unwrap_or(self.to_string())
    }

    fn may_be_function(self) -> bool {
        matches!(self, Weight::Opaque(_) | Weight::Line(..))
    }
}

impl Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Weight::None => write!(f, "none"),
            Weight::Number(number) => write!(f, "{number}"),
            Weight::Opaque(index) => write!(f, "β{index}"),
            Weight::Fin => write!(f, "fin"),
            Weight::Affine(c, d) => write!(f, "{c}·α + {d}"),
            &Weight::Line(c, d) => write!(f, "(∀α. α → {})", Weight::Affine(c, d)),
        }
    }
}

impl Rule {
    /// The part of the rule's name after the system's prefix.
    pub fn name(self) -> String {
        match self {
            Rule::Directed(_) => "Const".into(),
            Rule::Choices => "Choice".into(),
            Rule::Nonterminal => "NT".into(),
            other => variant(other),
        }
    }
}

impl Embed {
    pub fn name(&self) -> String {
        variant(self)
    }
}

/// The name of an enum's variant, without its fields.
fn variant(of: impl fmt::Debug) -> String {
    format!("{of:?}")
        .chars()
        .take_while(char::is_ascii_alphabetic)
        .collect()
}

/// A set of flags or markers.
#[derive(PartialEq)]
pub struct Set(pub u64);

impl Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let members = (0..64)
            .filter(|bit| self.0 >> bit & 1 == 1)
            .map(|bit| bit.to_string());
        write!(f, "{{{}}}", Vec::from_iter(members).join(","))
    }
}

impl<L: Label> Derivation<L> {
    pub fn show_with(&self, label: L, shape: &Shape) -> String {
        self.type_text(label, shape, &mut { NODES })
    }

    pub fn show_all(&self, types: &[TypeId]) -> String {
        self.intersection_text(types, &mut { NODES })
    }

    fn intersection_text(&self, types: &[TypeId], fuel: &mut usize) -> String {
        let types = Vec::from_iter(types.iter().take(NODES).map(|ty| &self.types[ty.at()]));
        format!(
            "{{{}}}",
            list(&types, fuel, |ty, fuel| self
                .type_text(ty.label, &ty.shape, fuel))
            .join(", ")
        )
    }

    fn type_text(&self, label: L, shape: &Shape, fuel: &mut usize) -> String {
        match shape {
            _ if !burn(fuel) => "…".into(),
            Shape::Ground => label.show(None),
            Shape::State(state) => format!("{} at state {state}", label.show(None)),
            Shape::Arrow(members, result) => {
                let (members, result) = (
                    self.intersection_text(members, fuel),
                    &self.types[result.at()],
                );
                label.show(Some(format!(
                    "{members} → {}",
                    self.type_text(result.label, &result.shape, fuel)
                )))
            }
        }
    }
}

impl Terms {
    pub fn show_symbol(&self, grammar: &Grammar, symbol: SymbolId) -> String {
        match self.symbol(symbol) {
            Symbol::End => "e".into(),
            Symbol::Branch => "br".into(),
            Symbol::Terminal(terminal) => grammar.terminals[terminal.at()].name.clone(),
            Symbol::Directed(inner, way) => format!("{}<{way}>", self.show_symbol(grammar, inner)),
        }
    }

    /// Variables appear as de Bruijn indices, `#0` for the nearest λ.
    pub fn show_term(&self, grammar: &Grammar, term: TermId) -> String {
        self.term_text(grammar, term, false, &mut { NODES })
    }

    fn term_text(&self, grammar: &Grammar, term: TermId, nested: bool, fuel: &mut usize) -> String {
        let inner = |term, fuel: &mut usize| self.term_text(grammar, term, true, fuel);
        let name = |symbol| vec![self.show_symbol(grammar, symbol)];
        let text = match self.get(term) {
            _ if !burn(fuel) => return "…".into(),
            Term::Var(index, _) => format!("#{index}"),
            Term::Nonterminal(nonterminal, _) => grammar.rules[nonterminal.at()].name.clone(),
            Term::Hole(_) => "□".into(),
            Term::Parameter(number, _) => format!("?{number}"),
            Term::Const(symbol, children) => [name(*symbol), list(children, fuel, inner)]
                .concat()
                .join(" "),
            Term::Choice(sides) => list(sides, fuel, inner).join(" | "),
            Term::Abs(_, _, body) => format!("λ. {}", self.term_text(grammar, *body, false, fuel)),
            Term::App(function, argument) => {
                let nested = !matches!(self.get(*function), Term::App(..));
                format!(
                    "{} {}",
                    self.term_text(grammar, *function, nested, fuel),
                    inner(*argument, fuel)
                )
            }
        };
        if nested && self.get(term).children().next().is_some() {
            format!("({text})")
        } else {
            text
        }
    }
}
