//! The terms for the rule Sub. An output takes one argument for each member of an intersection, so
//! passing to a supertype may have to drop, copy or reorder arguments.

use super::table::{Builder, line};
use crate::stack::deeper;
use hopump_kernel::calculus::terms::Term;
use hopump_kernel::certificate::proof::{Bound, Shape};
use hopump_kernel::index::{TermId, TypeId};
use hopump_kernel::rejection::Result;
use hopump_kernel::rules::bound::order::{Order, Side, line_at};
use rustc_hash::FxHashMap;

const IS_SUBTYPE: &str = "the checker has found a member that serves";

pub struct Coercions<'a> {
    order: Order<'a>,
    /// Closed terms, from the first type to the second. `None` stands for the identity.
    known: FxHashMap<(TypeId, TypeId), Option<TermId>>,
}

impl<'a> Coercions<'a> {
    pub fn new(bound: &'a Bound) -> Self {
        Coercions {
            order: Order::new(Side::Lower, &bound.derivation.types),
            known: FxHashMap::default(),
        }
    }

    /// Makes an output of type `from` into one of its supertype `to`.
    pub fn coerce(
        &mut self,
        builder: &mut Builder,
        term: TermId,
        from: TypeId,
        to: TypeId,
    ) -> Result<TermId> {
        match self.coercion(builder, from, to)? {
            Some(coercion) => builder.terms.apply(coercion, [term]),
            None => Ok(term),
        }
    }

    fn coercion(
        &mut self,
        builder: &mut Builder,
        from: TypeId,
        to: TypeId,
    ) -> Result<Option<TermId>> {
        if let Some(&known) = self.known.get(&(from, to)) {
            return Ok(known);
        }
        let coercion = match &builder.table.ty(to).shape {
            Shape::Arrow(given, result) if from != to => {
                deeper(|| self.adapter(builder, from, given, *result))?
            }
            Shape::Arrow(..) | Shape::Ground | Shape::State(_) => None,
        };
        self.known.insert((from, to), coercion);
        Ok(coercion)
    }

    /// The coercion from the type `from` to the arrow `given → result`. It is
    /// `λf x1 … xk. f y1 … yj`, where each y is an x that serves for a type which f needs, coerced
    /// to that type.
    fn adapter(
        &mut self,
        builder: &mut Builder,
        from: TypeId,
        given: &[TypeId],
        result: TypeId,
    ) -> Result<Option<TermId>> {
        let function = builder.variable(given.len(), from)?;
        let from_type = builder.table.ty(from);
        let body = match &from_type.shape {
            Shape::Arrow(needed, own_result) => {
                let mut arguments = Vec::new();
                for &need in needed {
                    let position = self.serving_member(builder, given, need)?;
                    let argument = parameter(builder, given, position)?;
                    arguments.push(self.coerce(builder, argument, given[position], need)?);
                }
                let call = builder.terms.apply(function, arguments)?;
                self.coerce(builder, call, *own_result, result)?
            }
            Shape::Ground | Shape::State(_) => {
                let line = line(from_type.label).expect("a function's type is an arrow or a line");
                let weight = |ty| builder.table.ty(ty).label;
                let is_heavy_enough =
                    |&ty: &TypeId| Side::Lower.implies(line_at(line, weight(ty)), weight(result));
                let position = given.iter().position(is_heavy_enough).expect(IS_SUBTYPE);
                let argument = parameter(builder, given, position)?;
                builder.terms.apply(function, [argument])?
            }
        };

        // Most subtypes differ only in their weights. Adapters for those would keep a tower from
        // being shared.
        if eta_reduced(builder, body, given) == Some(function) {
            return Ok(None);
        }
        let body = builder.lambdas(given, body)?;
        builder.lambdas(&[from], body).map(Some)
    }

    /// The position of a member that is a subtype of `need`.
    fn serving_member(
        &mut self,
        builder: &mut Builder,
        members: &[TypeId],
        need: TypeId,
    ) -> Result<usize> {
        if let Ok(position) = members.binary_search(&need) {
            return Ok(position);
        }
        for (position, &member) in members.iter().enumerate() {
            if self.order.subtype(builder.terms, member, need)? {
                return Ok(position);
            }
        }
        unreachable!("{IS_SUBTYPE}")
    }
}

/// The x at this position, under `λx1 … xk` for the types `given`.
fn parameter(builder: &mut Builder, given: &[TypeId], position: usize) -> Result<TermId> {
    builder.variable(given.len() - 1 - position, given[position])
}

/// The f of a body that is `f x1 … xk`, under `λx1 … xk` for the types `given`.
fn eta_reduced(builder: &mut Builder, mut body: TermId, given: &[TypeId]) -> Option<TermId> {
    for position in (0..given.len()).rev() {
        let Term::App(function, argument) = *builder.terms.get(body) else {
            return None;
        };
        if argument != parameter(builder, given, position).ok()? {
            return None;
        }
        body = function;
    }
    Some(body)
}
