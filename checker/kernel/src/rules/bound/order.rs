//! What bound types mention, how they are ordered, and how weights add up.

use crate::calculus::terms::Terms;
use crate::certificate::proof::Weight::{self, Affine, Fin, Line, Number, Opaque};
use crate::certificate::proof::{Shape, Type};
use crate::hashing::HashMap;
use crate::index::TypeId;
use crate::limits;
use crate::rejection::Result;

/// Looking up a pair of types among those that have been compared.
const LOOKUP_COST: usize = 4;

/// What a type mentions at any depth, and how it compares with the type of all tame values. A value
/// is tame if it gives finitely many trees on all tame arguments.
#[derive(Clone, Copy)]
pub struct Mentions {
    pub fin: bool,
    pub latest_opaque: Option<u32>,
    /// The α of a line is its own, and does not count.
    pub alpha: bool,
    /// Whether each value of this type is tame.
    pub only_tame: bool,
    /// Whether each tame value has this type.
    all_tame: bool,
}

/// Whether a type says that no tree weighs more, or that some tree weighs as much.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Upper,
    Lower,
}

/// A type that is to lie below another, and that other.
type Pair = (TypeId, TypeId);

/// The subtype order on the types of one derivation.
pub struct Order<'a> {
    pub side: Side,
    types: &'a [Type<Weight>],
    mentions: Vec<Mentions>,
    subtypes: HashMap<Pair, bool>,
}

/// A weight as c·α + d.
pub fn affine(weight: Weight) -> Option<(u64, u64)> {
    match weight {
        Number(d) => Some((0, d)),
        Affine(c, d) => Some((c, d)),
        Weight::None | Opaque(_) | Fin | Line(..) => None,
    }
}

/// c·α + d as a weight.
fn from_affine(c: u64, d: u64) -> Weight {
    if c == 0 { Number(d) } else { Affine(c, d) }
}

/// The order of the types that have no arrow.
pub fn below(lower: Weight, upper: Weight) -> bool {
    match (lower, upper) {
        (Line(c, d), Line(e, f)) | (Affine(c, d), Affine(e, f)) => c <= e && d <= f,
        (Number(d), Affine(_, f)) => d <= f,
        (Weight::None, Affine(..)) | (Affine(..), Fin) => true,
        (Affine(..) | Line(..), _) | (_, Affine(..) | Line(..)) => false,
        _ => lower <= upper,
    }
}

impl Side {
    /// Whether what is known of a weight implies what is claimed.
    pub fn implies(self, known: Weight, claimed: Weight) -> bool {
        match self {
            Side::Upper => below(known, claimed),
            // `fin` is what a sum past 64 bits gives, and is no lower bound.
            Side::Lower => known != Fin && below(claimed, known),
        }
    }
}

/// The weight of a tree whose parts have these weights.
pub fn sum(parts: impl Iterator<Item = Weight> + Clone) -> Weight {
    let parts = parts.filter(|&part| part != Weight::None && part != Number(0));
    if let Some((c, d)) = affine_sum(parts.clone()) {
        return from_affine(c, d);
    }
    match parts.clone().max() {
        Some(only) if parts.count() == 1 => only,
        // No number that a certificate can state bounds a sum past 64 bits, but the first β does.
        Some(Number(_)) => Opaque(0),
        // A sum of two or more terms, among which βi is the greatest, is at most β(i+1).
        Some(Opaque(index)) => index.checked_add(1).map_or(Fin, Opaque),
        _ => Fin,
    }
}

/// The sum as c·α + d, if each part has that form and both numbers fit.
fn affine_sum(parts: impl Iterator<Item = Weight>) -> Option<(u64, u64)> {
    let mut c = 0;
    let mut d = 0;
    for part in parts {
        let (e, f) = affine(part)?;
        c = e.checked_add(c)?;
        d = f.checked_add(d)?;
    }
    Some((c, d))
}

/// c·w + d, or `fin` if that has no affine form or does not fit.
pub fn line_at((c, d): (u64, u64), weight: Weight) -> Weight {
    let exact = || {
        let (e, f) = affine(weight)?;
        let slope = c.checked_mul(e)?;
        let constant = c.checked_mul(f)?.checked_add(d)?;
        Some(from_affine(slope, constant))
    };
    exact().unwrap_or(Fin)
}

impl Mentions {
    fn of_ground(weight: Weight) -> Self {
        Mentions {
            fin: weight == Fin,
            latest_opaque: match weight {
                Opaque(index) => Some(index),
                _ => None,
            },
            alpha: matches!(weight, Affine(..)),
            only_tame: true,
            all_tame: weight == Fin,
        }
    }

    /// Arguments are contravariant, so `only_tame` and `all_tame` swap there.
    fn of_arrow(members: impl Iterator<Item = Mentions>, result: Mentions) -> Self {
        let mut arrow = result;
        let mut takes_only_tame = false;
        for member in members {
            arrow.fin |= member.fin;
            arrow.alpha |= member.alpha;
            arrow.latest_opaque = arrow.latest_opaque.max(member.latest_opaque);
            arrow.only_tame &= member.all_tame;
            takes_only_tame |= member.only_tame;
        }
        arrow.all_tame &= takes_only_tame;
        arrow
    }
}

impl<'a> Order<'a> {
    pub fn new(side: Side, types: &'a [Type<Weight>]) -> Self {
        let mut mentions: Vec<Mentions> = Vec::new();
        for ty in types {
            mentions.push(match &ty.shape {
                Shape::Ground | Shape::State(_) => Mentions::of_ground(ty.label),
                Shape::Arrow(members, result) => {
                    let members = members.iter().map(|member| mentions[member.at()]);
                    Mentions::of_arrow(members, mentions[result.at()])
                }
            });
        }
        Order {
            side,
            types,
            mentions,
            subtypes: HashMap::default(),
        }
    }

    pub fn mentions(&self, ty: TypeId) -> Mentions {
        self.mentions[ty.at()]
    }

    /// What a type ends in.
    fn ending(&self, ty: TypeId) -> Weight {
        self.types[ty.at()].label
    }

    fn shape(&self, ty: TypeId) -> &'a Shape {
        &self.types[ty.at()].shape
    }

    /// Both types refine one sort, so the recursion is no deeper than that sort's order.
    pub fn subtype(&mut self, terms: &mut Terms, lower: TypeId, upper: TypeId) -> Result<bool> {
        terms.spend(LOOKUP_COST)?;
        if let Some(&known) = self.subtypes.get(&(lower, upper)) {
            return Ok(known);
        }
        terms.spend(limits::PAIR_COST)?;
        let holds = self.compare(terms, lower, upper)?;
        self.subtypes.insert((lower, upper), holds);
        Ok(holds)
    }

    fn compare(&mut self, terms: &mut Terms, lower: TypeId, upper: TypeId) -> Result<bool> {
        let known = self.ending(lower);
        let claimed = self.ending(upper);
        let endings_fit = self.side.implies(known, claimed);
        let has_line = matches!(known, Line(..)) || matches!(claimed, Line(..));
        if !endings_fit && !has_line {
            return Ok(false);
        }
        let Some((lower_rest, upper_rest)) = self.results(terms, lower, upper)? else {
            return Ok(false);
        };
        Ok(match (self.shape(lower_rest), self.shape(upper_rest)) {
            (low, up) if low == up => endings_fit,
            (Shape::Ground, Shape::Arrow(members, _)) => match known {
                // A line gives its value at any weight that the argument is known to have.
                Line(c, d) => {
                    terms.spend(members.len())?;
                    let mut values = members.iter().map(|&ty| line_at((c, d), self.ending(ty)));
                    values.any(|value| self.side.implies(value, claimed))
                }
                // An opaque function is tame, and nothing else is known of it.
                _ => self.mentions(upper_rest).all_tame,
            },
            // A function that asks nothing of its argument is a flat line.
            (Shape::Arrow(members, _), Shape::Ground) if self.side == Side::Upper => {
                members.is_empty() && matches!(claimed, Line(_, d) if below(known, Number(d)))
            }
            _ => false,
        })
    }

    /// What is left of two types where the arrows of one end, provided that each demand that
    /// `lower` makes on an argument follows from one that `upper` makes.
    pub fn results(
        &mut self,
        terms: &mut Terms,
        mut lower: TypeId,
        mut upper: TypeId,
    ) -> Result<Option<Pair>> {
        while let Shape::Arrow(needed, lower_result) = self.shape(lower)
            && let Shape::Arrow(given, upper_result) = self.shape(upper)
        {
            terms.spend(1 + needed.len())?;
            for &need in needed {
                if !self.follows_from(terms, need, given)? {
                    return Ok(None);
                }
            }
            lower = *lower_result;
            upper = *upper_result;
        }
        Ok(Some((lower, upper)))
    }

    /// Whether some member of the intersection `given` is a subtype of `need`.
    fn follows_from(&mut self, terms: &mut Terms, need: TypeId, given: &[TypeId]) -> Result<bool> {
        if given.binary_search(&need).is_ok() {
            return Ok(true);
        }
        for &member in given {
            if self.subtype(terms, member, need)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
