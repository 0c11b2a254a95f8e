//! What bound types mention, how they are ordered, and how weights add up.

use crate::calculus::Terms;
use crate::certificate::proof::Weight::{self, Affine, Fin, Line, Number, Opaque};
use crate::certificate::proof::{Shape, Type};
use crate::hashing::HashMap;
use crate::index::TypeId;
use crate::limits;
use crate::rejection::Result;

/// What a type mentions at any depth, and how it compares with the type of all tame values.
#[derive(Clone, Copy)]
pub struct Mentions {
    pub fin: bool,
    pub latest_opaque: Option<u32>,
    /// The α of a line is its own, and does not count.
    pub alpha: bool,
    pub only_tame: bool,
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
        _ => None,
    }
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
    /// Whether what is known of a weight implies what is claimed. A sum past 64 bits is no lower bound.
    pub fn implies(self, known: Weight, claimed: Weight) -> bool {
        if self == Side::Upper {
            below(known, claimed)
        } else {
            known != Fin && below(claimed, known)
        }
    }
}

/// A sum of two or more terms other than 0, among which βi is the greatest, is at most β(i+1).
pub fn sum(parts: impl Iterator<Item = Weight> + Clone) -> Weight {
    let parts = parts.filter(|&part| part != Weight::None && part != Number(0));
    let add = |(c, d): (u64, u64), part| {
        affine(part).and_then(|(e, f)| Some((c.checked_add(e)?, d.checked_add(f)?)))
    };
    match (parts.clone().try_fold((0, 0), add), parts.clone().max()) {
        (None, Some(only)) if parts.count() == 1 => only,
        (Some((0, d)), _) => Number(d),
        (Some((c, d)), _) => Affine(c, d),
        // No number that a certificate can state bounds a sum past 64 bits, but the first β does.
        (None, Some(Number(_))) => Opaque(0),
        (None, Some(Opaque(index))) => index.checked_add(1).map_or(Fin, Opaque),
        (None, _) => Fin,
    }
}

/// c·w + d.
pub fn line_at((c, d): (u64, u64), weight: Weight) -> Weight {
    let value = |(e, f): (u64, u64)| Some((c.checked_mul(e)?, c.checked_mul(f)?.checked_add(d)?));
    affine(weight)
        .and_then(value)
        .map_or(Fin, |(c, d)| if c == 0 { Number(d) } else { Affine(c, d) })
}

impl<'a> Order<'a> {
    pub fn new(side: Side, types: &'a [Type<Weight>]) -> Self {
        let mut mentions: Vec<Mentions> = Vec::new();
        for ty in types {
            let latest_opaque = if let Opaque(index) = ty.label {
                Some(index)
            } else {
                None
            };
            let (fin, alpha) = (ty.label == Fin, matches!(ty.label, Affine(..)));
            let mut all = Mentions {
                fin,
                latest_opaque,
                alpha,
                only_tame: true,
                all_tame: fin,
            };
            if let Shape::Arrow(members, result) = &ty.shape {
                all = mentions[result.at()];
                all.all_tame &= members.iter().any(|member| mentions[member.at()].only_tame);
                for member in members.iter().map(|member| mentions[member.at()]) {
                    (all.fin, all.alpha) = (all.fin || member.fin, all.alpha || member.alpha);
                    all.latest_opaque = all.latest_opaque.max(member.latest_opaque);
                    all.only_tame &= member.all_tame;
                }
            }
            mentions.push(all);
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

    /// Both types refine one sort, so the recursion is no deeper than that sort's order.
    pub fn subtype(&mut self, terms: &mut Terms, lower: TypeId, upper: TypeId) -> Result<bool> {
        terms.spend(4)?;
        if let Some(&known) = self.subtypes.get(&(lower, upper)) {
            return Ok(known);
        }
        terms.spend(limits::PAIR_COST)?;
        let (types, ends) = (
            self.types,
            (self.types[lower.at()].label, self.types[upper.at()].label),
        );
        let side = self.side;
        let may_hold =
            side.implies(ends.0, ends.1) || matches!(ends, (Line(..), _) | (_, Line(..)));
        let rests = if may_hold {
            self.results(terms, lower, upper)?
        } else {
            None
        };
        let holds = match rests.map(|(low, up)| (&types[low.at()].shape, &types[up.at()].shape, up))
        {
            Some((low, up, _)) if low == up => side.implies(ends.0, ends.1),
            Some((Shape::Ground, Shape::Arrow(members, _), rest)) => match ends.0 {
                Line(c, d) => {
                    terms.spend(members.len())?;
                    members
                        .iter()
                        .any(|it| side.implies(line_at((c, d), types[it.at()].label), ends.1))
                }
                // An opaque function is tame, and nothing else is known of it.
                _ => self.mentions(rest).all_tame,
            },
            // A function that asks nothing of its argument is a flat line.
            Some((Shape::Arrow(members, _), Shape::Ground, _)) if side == Side::Upper => {
                members.is_empty() && matches!(ends.1, Line(_, d) if below(ends.0, Number(d)))
            }
            _ => false,
        };
        self.subtypes.insert((lower, upper), holds);
        Ok(holds)
    }

    /// What is left of two types where the arrows of one end, provided that each demand that `low`
    /// makes on an argument follows from one that `up` makes.
    pub fn results(
        &mut self,
        terms: &mut Terms,
        mut low: TypeId,
        mut up: TypeId,
    ) -> Result<Option<Pair>> {
        let types = self.types;
        let shape = |ty: TypeId| &types[ty.at()].shape;
        while let (Shape::Arrow(needs, next_low), Shape::Arrow(gives, next_up)) =
            (shape(low), shape(up))
        {
            terms.spend(1 + needs.len())?;
            'needs: for &need in needs
                .iter()
                .filter(|need| gives.binary_search(need).is_err())
            {
                for &given in gives {
                    if self.subtype(terms, given, need)? {
                        continue 'needs;
                    }
                }
                return Ok(None);
            }
            (low, up) = (*next_low, *next_up);
        }
        Ok(Some((low, up)))
    }
}
