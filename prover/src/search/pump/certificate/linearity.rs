//! LT derivations for the outputs of a PTr or PDT derivation. What holds a marker or the hole is linear.

use crate::search::derivation::Writer;
use crate::stack::deeper;
use hopump_check::certificate::proof::{
    Derivation, Linearity, Marks, Multiplicity, Roots, Rule, Shape, Step,
};
use hopump_check::index::{StepId, TypeId};
use rustc_hash::FxHashMap;

struct Translator<'a> {
    source: &'a Derivation<Marks>,
    linear: Vec<bool>,
    writer: Writer<Multiplicity>,
    types: FxHashMap<(TypeId, bool), TypeId>,
    steps: Vec<Option<StepId>>,
}

pub fn linearity(source: &Derivation<Marks>, roots: Roots) -> Linearity {
    let (mut holes, mut linear) = (Vec::new(), Vec::new());
    for step in &source.steps {
        let hole =
            step.rule == Rule::Hole || step.premises.iter().any(|premise| holes[premise.at()]);
        holes.push(hole);
        linear.push(hole || source.types[step.ty.at()].label.markers != 0);
    }
    let steps = vec![None; source.steps.len()];
    let mut translator = Translator {
        source,
        linear,
        writer: Writer::default(),
        types: FxHashMap::default(),
        steps,
    };
    let (d, c) = (translator.translate(roots.d), translator.translate(roots.c));
    Linearity {
        derivation: translator.writer.finish(),
        c,
        d,
    }
}

fn multiplicity(linear: bool) -> Multiplicity {
    if linear {
        Multiplicity::One
    } else {
        Multiplicity::Many
    }
}

impl Translator<'_> {
    fn marked(&self, ty: TypeId) -> bool {
        self.source.types[ty.at()].label.markers != 0
    }

    /// One arrow for each member of an intersection. Past a linear argument all is linear.
    fn ty(&mut self, ty: TypeId, linear: bool) -> TypeId {
        if let Some(&known) = self.types.get(&(ty, linear)) {
            return known;
        }
        let translated = match &self.source.types[ty.at()].shape {
            Shape::Ground | Shape::State(_) => self.writer.ty(multiplicity(linear), Shape::Ground),
            Shape::Arrow(members, result) => deeper(|| {
                let first_marked = members
                    .iter()
                    .position(|&member| self.marked(member))
                    .unwrap_or(usize::MAX);
                let result = self.ty(*result, linear || first_marked < members.len());
                members
                    .iter()
                    .enumerate()
                    .rev()
                    .fold(result, |result, (position, &member)| {
                        let member = self.ty(member, self.marked(member));
                        self.writer.arrow(
                            multiplicity(linear || first_marked < position),
                            vec![member],
                            result,
                        )
                    })
            }),
        };
        self.types.insert((ty, linear), translated);
        translated
    }

    fn result(&self, arrow: TypeId) -> TypeId {
        match self.writer.get(arrow).shape {
            Shape::Arrow(_, result) => result,
            _ => unreachable!("each member has its arrow"),
        }
    }

    fn translate(&mut self, id: StepId) -> StepId {
        if let Some(known) = self.steps[id.at()] {
            return known;
        }
        let step = &self.source.steps[id.at()];
        let ty = self.ty(step.ty, self.linear[id.at()]);
        let translated = deeper(|| match step.rule {
            Rule::Var | Rule::Hole => self.writer.step(step.rule, ty, Vec::new()),
            Rule::Abs => self.abs(step, ty),
            Rule::App => {
                let function = self.translate(step.premises[0]);
                step.premises[1..]
                    .iter()
                    .fold(function, |function, &argument| {
                        let (argument, result) = (
                            self.translate(argument),
                            self.result(self.writer.type_of(function)),
                        );
                        self.writer
                            .step(Rule::App, result, vec![function, argument])
                    })
            }
            Rule::Const | Rule::Directed(_) => {
                let children = step
                    .premises
                    .iter()
                    .map(|&child| self.at_type(child, ty))
                    .collect();
                self.writer.step(Rule::Const, ty, children)
            }
            // Markers are placed on ground terms only, where dereliction is all that it takes.
            _ => self.at_type(step.premises[0], ty),
        });
        self.steps[id.at()] = Some(translated);
        translated
    }

    fn at_type(&mut self, id: StepId, ty: TypeId) -> StepId {
        let step = self.translate(id);
        if self.writer.type_of(step) == ty {
            step
        } else {
            self.writer.step(Rule::Dereliction, ty, vec![step])
        }
    }

    fn abs(&mut self, step: &Step, ty: TypeId) -> StepId {
        let members = self.source.types[step.ty.at()].shape.members();
        let mut body = self.translate(step.premises[0]);
        let mut below = &self.source.steps[step.premises[0].at()];
        while let Rule::Weak(_, unused) = below.rule {
            let index = members.iter().filter(|&&member| member > unused).count() as u32;
            let rule = Rule::Weak(index, self.ty(unused, false));
            body = self
                .writer
                .step(rule, self.writer.type_of(body), vec![body]);
            below = &self.source.steps[below.premises[0].at()];
        }
        let mut arrows = vec![ty];
        for _ in members {
            arrows.push(self.result(arrows[arrows.len() - 1]));
        }
        arrows.iter().rev().skip(1).fold(body, |body, &arrow| {
            self.writer.step(Rule::Abs, arrow, vec![body])
        })
    }
}
