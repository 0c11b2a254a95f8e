//! Terms and types as text for rejections.

use super::excerpt::Fuel;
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

impl Label for () {}

impl Label for Marks {
    fn show(self, arrow: Option<String>) -> String {
        let raw = arrow.unwrap_or("o".into());
        if self == Marks::default() {
            return raw;
        }
        format!("({}, {}, {raw})", Set(self.flags), Set(self.markers))
    }
}

impl Label for Multiplicity {
    fn show(self, arrow: Option<String>) -> String {
        let raw = arrow.map_or("o".into(), |arrow| format!("({arrow})"));
        match self {
            Multiplicity::One => raw + "^1",
            Multiplicity::Many => raw + "^ω",
        }
    }
}

impl Label for Leaves {
    fn show(self, arrow: Option<String>) -> String {
        let ground = match self {
            Leaves::Plus => "o₊",
            Leaves::Empty => "o_ε",
        };
        arrow.unwrap_or(ground.into())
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
        match *self {
            Weight::None => write!(f, "none"),
            Weight::Number(number) => write!(f, "{number}"),
            Weight::Opaque(index) => write!(f, "β{index}"),
            Weight::Fin => write!(f, "fin"),
            Weight::Affine(c, d) => write!(f, "{c}·α + {d}"),
            Weight::Line(c, d) => write!(f, "(∀α. α → {})", Weight::Affine(c, d)),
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
fn variant(value: impl fmt::Debug) -> String {
    let text = format!("{value:?}");
    text.chars().take_while(char::is_ascii_alphabetic).collect()
}

/// A set of flags or markers, with a bit for each order.
#[derive(PartialEq)]
pub struct Set(pub u64);

impl Set {
    pub fn contains(&self, order: u32) -> bool {
        self.0 & (1 << order) != 0
    }
}

impl Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let members = (0..u64::BITS).filter(|&order| self.contains(order));
        let members: Vec<String> = members.map(|order| order.to_string()).collect();
        write!(f, "{{{}}}", members.join(","))
    }
}

impl<L: Label> Derivation<L> {
    pub fn show_with(&self, label: L, shape: &Shape) -> String {
        self.type_text(label, shape, &mut Fuel::full())
    }

    pub fn show_all(&self, types: &[TypeId]) -> String {
        self.intersection_text(types, &mut Fuel::full())
    }

    fn intersection_text(&self, members: &[TypeId], fuel: &mut Fuel) -> String {
        let members = fuel.list(members, |&member, fuel| self.listed_type_text(member, fuel));
        format!("{{{}}}", members.join(", "))
    }

    fn listed_type_text(&self, ty: TypeId, fuel: &mut Fuel) -> String {
        let ty = &self.types[ty.at()];
        self.type_text(ty.label, &ty.shape, fuel)
    }

    fn type_text(&self, label: L, shape: &Shape, fuel: &mut Fuel) -> String {
        if !fuel.burn() {
            return "…".into();
        }
        match shape {
            Shape::Ground => label.show(None),
            Shape::State(state) => format!("{} at state {state}", label.show(None)),
            Shape::Arrow(members, result) => {
                let members = self.intersection_text(members, fuel);
                let result = self.listed_type_text(*result, fuel);
                label.show(Some(format!("{members} → {result}")))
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
            Symbol::Directed(inner, direction) => {
                format!("{}<{direction}>", self.show_symbol(grammar, inner))
            }
        }
    }

    /// Variables appear as de Bruijn indices, `#0` for the nearest λ.
    pub fn show_term(&self, grammar: &Grammar, term: TermId) -> String {
        self.term_text(grammar, term, &mut Fuel::full())
    }

    fn term_text(&self, grammar: &Grammar, term: TermId, fuel: &mut Fuel) -> String {
        if !fuel.burn() {
            return "…".into();
        }
        let operand = |&term: &TermId, fuel: &mut Fuel| self.operand_text(grammar, term, fuel);
        match self.get(term) {
            Term::Var(index, _) => format!("#{index}"),
            Term::Nonterminal(nonterminal, _) => grammar.rules[nonterminal.at()].name.clone(),
            Term::Hole(_) => "□".into(),
            Term::Parameter(number, _) => format!("?{number}"),
            Term::Const(symbol, children) => {
                let mut words = vec![self.show_symbol(grammar, *symbol)];
                words.extend(fuel.list(children, operand));
                words.join(" ")
            }
            Term::Choice(sides) => fuel.list(sides, operand).join(" | "),
            Term::Abs(_, _, body) => format!("λ. {}", self.term_text(grammar, *body, fuel)),
            Term::App(function, argument) => {
                let function = match self.get(*function) {
                    Term::App(..) => self.term_text(grammar, *function, fuel),
                    _ => operand(function, fuel),
                };
                format!("{function} {}", operand(argument, fuel))
            }
        }
    }

    /// In parentheses, unless it is a name or an ellipsis.
    fn operand_text(&self, grammar: &Grammar, term: TermId, fuel: &mut Fuel) -> String {
        let text = self.term_text(grammar, term, fuel);
        let has_parts = self.get(term).children().next().is_some();
        if has_parts && text != "…" {
            format!("({text})")
        } else {
            text
        }
    }
}
