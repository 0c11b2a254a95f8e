//! The types of each system as formulas, in the paper's notation.

use super::names::Names;
use crate::report::explain::document::Definitions;
use crate::report::explain::markup::{Role, name};
use crate::report::explain::phrases::affine;
use crate::report::explain::widths::width;
use crate::stack::deeper;
use hopump_kernel::calculus::show::{Label, Set};
use hopump_kernel::certificate::proof::{
    Derivation, Leaves, Marks, Multiplicity, Shape, Type, Weight,
};
use hopump_kernel::grammar::question::Question;
use hopump_kernel::index::{StepId, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most arrows that are spelt in a row.
const RUN: usize = 16;

/// The width beyond which a type gets a name, if it is to be the subscript of a variable.
const SUBSCRIPT_ROOM: usize = 30;

/// Whether the ground types of a derivation have states, as that of its first root shows.
pub fn has_states<L>(derivation: &Derivation<L>, root: StepId) -> bool {
    let ty = derivation.steps[root.at()].ty;
    matches!(derivation.types[ty.at()].shape, Shape::State(_))
}

/// How a system writes its types. It is implemented by the labels of those types.
pub trait Notation: Label {
    /// Whether the label of an arrow's result says anything of its own.
    const LABELS_RESULTS: bool = false;

    /// Whether a labelled arrow has brackets around it.
    const BRACKETS: bool = false;

    fn ground(self) -> String {
        name(Role::Word, "o")
    }

    /// The ground type at a state.
    fn at(self, state: String, _question: &Question) -> String {
        state
    }

    /// Puts the label on a type that is written without it.
    fn label(self, raw: String, _shape: &Shape) -> String {
        raw
    }
}

impl Notation for () {}

impl Notation for Marks {
    const BRACKETS: bool = true;

    fn label(self, raw: String, _: &Shape) -> String {
        let set = |set| {
            if set == 0 {
                "∅".into()
            } else {
                Set(set).to_string()
            }
        };
        format!("({}, {}, {raw})", set(self.flags), set(self.markers))
    }
}

impl Notation for Multiplicity {
    const LABELS_RESULTS: bool = true;
    const BRACKETS: bool = true;

    fn label(self, raw: String, shape: &Shape) -> String {
        let power = match self {
            Multiplicity::One => "^{1}",
            Multiplicity::Many => "^{ω}",
        };
        match shape {
            Shape::Arrow(..) => format!("({raw}){power}"),
            Shape::Ground | Shape::State(_) => raw + power,
        }
    }
}

impl Notation for Leaves {
    fn ground(self) -> String {
        let subscript = match self {
            Leaves::Plus => "_{+}",
            Leaves::Empty => "_{ε}",
        };
        name(Role::Word, "o") + subscript
    }
}

impl Notation for Weight {
    fn ground(self) -> String {
        match self {
            Weight::Number(number) => number.to_string(),
            Weight::Opaque(index) => format!("β_{{{index}}}"),
            Weight::Affine(c, d) => affine(c, d).replace('i', "α"),
            Weight::Line(c, d) => format!("(∀α. α → {})", Weight::Affine(c, d).ground()),
            Weight::None | Weight::Fin => name(Role::Word, &self.to_string()),
        }
    }

    /// Under a property all types of a derivation have one weight, which tells its system.
    fn at(self, state: String, question: &Question) -> String {
        if !question.kind.is_property() {
            format!("({state}, {})", self.ground())
        } else if self == Weight::None {
            state
        } else {
            format!("¬{state}")
        }
    }
}

/// Whether a type is written with its label. In most systems the result of an arrow is not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Labelling {
    Labelled,
    Raw,
}

/// A type as a formula.
#[derive(Clone)]
struct Shown {
    formula: String,
    /// Whether it needs parentheses as a member of an intersection.
    is_bare_arrow: bool,
}

pub struct Types<'a, L> {
    table: &'a [Type<L>],
    names: &'a Names<'a>,
    /// A type that is wider than this gets a name.
    room: usize,
    /// The types that may be the subscript of a variable.
    subscripts: FxHashSet<TypeId>,
    shown: FxHashMap<(TypeId, Labelling), Shown>,
    pub definitions: Definitions,
}

impl<'a, L: Notation> Types<'a, L> {
    pub fn new(table: &'a [Type<L>], names: &'a Names<'a>, room: usize) -> Self {
        Types {
            table,
            names,
            room,
            subscripts: FxHashSet::default(),
            shown: FxHashMap::default(),
            definitions: Definitions::new("τ"),
        }
    }

    /// Keeps the members of each intersection of several short enough for a subscript.
    pub fn for_outputs(mut self) -> Self {
        let intersections = self.table.iter().map(|ty| ty.shape.members());
        self.subscripts
            .extend(intersections.filter(|members| members.len() > 1).flatten());
        self
    }

    /// The type, or its name.
    pub fn show(&mut self, ty: TypeId) -> String {
        self.part(ty, Labelling::Labelled).formula
    }

    fn part(&mut self, id: TypeId, labelling: Labelling) -> Shown {
        if let Some(known) = self.shown.get(&(id, labelling)) {
            return known.clone();
        }
        let ty = &self.table[id.at()];
        let raw = deeper(|| self.raw(id));
        let formula = match labelling {
            Labelling::Labelled => ty.label.label(raw, &ty.shape),
            Labelling::Raw => raw,
        };

        let shown = if width(&formula) > self.room_for(id, labelling) {
            Shown {
                formula: self.definitions.name(formula),
                is_bare_arrow: false,
            }
        } else {
            Shown {
                formula,
                is_bare_arrow: matches!(ty.shape, Shape::Arrow(..)) && !L::BRACKETS,
            }
        };
        self.shown.insert((id, labelling), shown.clone());
        shown
    }

    fn room_for(&self, id: TypeId, labelling: Labelling) -> usize {
        // A subscript has its label. Without brackets, a raw type looks the same.
        let looks_labelled = labelling == Labelling::Labelled || !L::BRACKETS;
        if looks_labelled && self.subscripts.contains(&id) {
            SUBSCRIPT_ROOM
        } else {
            self.room
        }
    }

    /// A type without its label: a run of arrows, and then what is left.
    fn raw(&mut self, mut id: TypeId) -> String {
        let arrows = if L::LABELS_RESULTS { 1 } else { RUN };
        let mut formula = String::new();
        for _ in 0..arrows {
            let ty = &self.table[id.at()];
            let Shape::Arrow(members, result) = &ty.shape else {
                return formula + &self.ground(ty);
            };
            formula += &self.intersection(members);
            formula += " → ";
            id = *result;
        }
        let labelling = if L::LABELS_RESULTS {
            Labelling::Labelled
        } else {
            Labelling::Raw
        };
        formula + &self.part(id, labelling).formula
    }

    fn ground(&self, ty: &Type<L>) -> String {
        match (&ty.shape, &self.names.grammar.question) {
            (&Shape::State(at), Some(question)) => ty.label.at(self.names.state(at), question),
            _ => ty.label.ground(),
        }
    }

    fn intersection(&mut self, members: &[TypeId]) -> String {
        if members.is_empty() {
            return "⊤".into();
        }
        let mut formulas = Vec::new();
        for &member in members {
            let shown = self.part(member, Labelling::Labelled);
            if shown.is_bare_arrow {
                formulas.push(format!("({})", shown.formula));
            } else {
                formulas.push(shown.formula);
            }
        }
        formulas.join(" ∧ ")
    }
}
