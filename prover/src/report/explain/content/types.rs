//! The types of each system as formulas, in the paper's notation.

use crate::report::explain::document::Definitions;
use crate::report::explain::markup::{Role, affine, name, width};
use crate::stack::deeper;
use hopump_check::Grammar;
use hopump_check::certificate::proof::{
    Derivation, Leaves, Marks, Multiplicity, Shape, Type, Weight,
};
use hopump_check::grammar::question::Question;
use hopump_check::index::{StepId, TypeId};
use hopump_check::kernel::show::{Label, Set};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most arrows that are spelt in a row.
const RUN: usize = 16;

/// The width beyond which a type gets a name, if it is to be the subscript of a variable.
const SUBSCRIPT_ROOM: usize = 30;

/// A state by its name. A type may have a state that the automaton lacks, from which nothing is accepted.
pub fn state(question: &Question, state: u32) -> String {
    question.states.get(state as usize).map_or_else(
        || format!("∅_{{{state}}}"),
        |text| name(Role::Variable, text),
    )
}

/// Whether the ground types of a derivation have states, as that of its first root shows.
pub fn has_states<L>(derivation: &Derivation<L>, root: StepId) -> bool {
    matches!(
        derivation.types[derivation.steps[root.at()].ty.at()].shape,
        Shape::State(_)
    )
}

pub trait Notation: Label {
    /// Whether the label of an arrow's result says anything of its own.
    const LABELS_RESULTS: bool = false;

    /// Whether a labelled arrow has brackets around it.
    const BRACKETS: bool = false;

    fn ground(self) -> String {
        name(Role::Word, "o")
    }

    /// The ground type at a state.
    fn at(self, state: String, _of_property: bool) -> String {
        state
    }

    fn label(self, raw: String, _is_arrow: bool) -> String {
        raw
    }
}

impl Notation for () {}

impl Notation for Marks {
    const BRACKETS: bool = true;

    fn label(self, raw: String, _: bool) -> String {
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

    fn label(self, raw: String, is_arrow: bool) -> String {
        let power = if self == Multiplicity::One {
            "^{1}"
        } else {
            "^{ω}"
        };
        if is_arrow {
            format!("({raw}){power}")
        } else {
            raw + power
        }
    }
}

impl Notation for Leaves {
    fn ground(self) -> String {
        name(Role::Word, "o")
            + if self == Leaves::Plus {
                "_{+}"
            } else {
                "_{ε}"
            }
    }
}

impl Notation for Weight {
    fn ground(self) -> String {
        match self {
            Weight::Number(number) => number.to_string(),
            Weight::Opaque(index) => format!("β_{{{index}}}"),
            Weight::Affine(c, d) => affine(c, d).replace('i', "α"),
            Weight::Line(c, d) => format!("(∀α. α → {})", Weight::Affine(c, d).ground()),
            word => name(Role::Word, &word.to_string()),
        }
    }

    /// Under a property all types of a derivation have one weight, which tells its system.
    fn at(self, state: String, of_property: bool) -> String {
        match self {
            _ if !of_property => format!("({state}, {})", self.ground()),
            Weight::None => state,
            _ => format!("¬{state}"),
        }
    }
}

pub struct Types<'a, L> {
    table: &'a [Type<L>],
    question: Option<&'a Question>,
    /// A type that is wider than this gets a name.
    room: usize,
    subscripts: FxHashSet<TypeId>,
    /// Each formula, and whether it is an arrow without brackets.
    shown: FxHashMap<(TypeId, bool), (String, bool)>,
    pub definitions: Definitions,
}

impl<'a, L: Notation> Types<'a, L> {
    pub fn new(table: &'a [Type<L>], grammar: &'a Grammar, room: usize) -> Self {
        let (subscripts, shown) = Default::default();
        let question = grammar.question.as_ref();
        Types {
            table,
            question,
            room,
            subscripts,
            shown,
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
        self.part(ty, true).0
    }

    fn part(&mut self, id: TypeId, labelled: bool) -> (String, bool) {
        if let Some(known) = self.shown.get(&(id, labelled)) {
            return known.clone();
        }
        let (ty, raw) = (&self.table[id.at()], deeper(|| self.raw(id)));
        let is_arrow = matches!(ty.shape, Shape::Arrow(..));
        let formula = if labelled {
            ty.label.label(raw, is_arrow)
        } else {
            raw
        };
        let is_subscript = self.subscripts.contains(&id) && (labelled || !L::BRACKETS);
        let shown = match width(&formula)
            > if is_subscript {
                SUBSCRIPT_ROOM
            } else {
                self.room
            } {
            true => (self.definitions.name(formula), false),
            false => (formula, is_arrow && !L::BRACKETS),
        };
        self.shown.insert((id, labelled), shown.clone());
        shown
    }

    fn raw(&mut self, mut id: TypeId) -> String {
        let mut formula = String::new();
        for _ in 0..if L::LABELS_RESULTS { 1 } else { RUN } {
            let ty = &self.table[id.at()];
            let (members, result) = match (&ty.shape, self.question) {
                (Shape::Arrow(members, result), _) => (members, result),
                (&Shape::State(at), Some(question)) => {
                    return formula
                        + &ty
                            .label
                            .at(state(question, at), question.kind.is_property());
                }
                _ => return formula + &ty.label.ground(),
            };
            let member = |&member: &TypeId| match self.part(member, true) {
                (arrow, true) => format!("({arrow})"),
                (other, false) => other,
            };
            let members: Vec<String> = members.iter().map(member).collect();
            formula += &if members.is_empty() {
                "⊤".into()
            } else {
                members.join(" ∧ ")
            };
            formula += " → ";
            id = *result;
        }
        formula + &self.part(id, L::LABELS_RESULTS).0
    }
}
