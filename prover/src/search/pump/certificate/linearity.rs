//! LT derivations for the outputs of a PTr or PDT derivation.
//!
//! No search is needed: a term is linear if it holds a marker or the hole. The output has one λ and
//! one application for each member of an intersection, so one step here may become several.

use crate::search::derivation::Writer;
use crate::search::pump::analysis::orders;
use crate::stack::deeper;
use hopump_kernel::certificate::proof::{
    Derivation, Linearity, Marks, Multiplicity, Roots, Rule, Shape, Step,
};
use hopump_kernel::index::{StepId, TypeId};
use rustc_hash::FxHashMap;

struct Translator<'a> {
    source: &'a Derivation<Marks>,
    /// For each step of the source, whether the hole is at or below it.
    has_hole: Vec<bool>,
    writer: Writer<Multiplicity>,
    /// What the types and steps of the source have become.
    types: FxHashMap<(TypeId, Multiplicity), TypeId>,
    steps: Vec<Option<StepId>>,
}

pub fn linearity(source: &Derivation<Marks>, roots: Roots) -> Linearity {
    let mut has_hole = Vec::with_capacity(source.steps.len());
    for step in &source.steps {
        let in_premise = step.premises.iter().any(|premise| has_hole[premise.at()]);
        has_hole.push(step.rule == Rule::Hole || in_premise);
    }

    let mut translator = Translator {
        source,
        has_hole,
        writer: Writer::default(),
        types: FxHashMap::default(),
        steps: vec![None; source.steps.len()],
    };
    let d = translator.translate(roots.d);
    let c = translator.translate(roots.c);
    Linearity {
        derivation: translator.writer.finish(),
        c,
        d,
    }
}

/// Types.
impl Translator<'_> {
    fn is_marked(&self, ty: TypeId) -> bool {
        self.source.types[ty.at()].label.markers != orders::NONE
    }

    /// The multiplicity of a term of this type that does not hold the hole.
    fn multiplicity(&self, ty: TypeId) -> Multiplicity {
        if self.is_marked(ty) {
            Multiplicity::One
        } else {
            Multiplicity::Many
        }
    }

    fn ty(&mut self, ty: TypeId, multiplicity: Multiplicity) -> TypeId {
        if let Some(&known) = self.types.get(&(ty, multiplicity)) {
            return known;
        }
        let translated = match &self.source.types[ty.at()].shape {
            Shape::Ground | Shape::State(_) => self.writer.ty(multiplicity, Shape::Ground),
            Shape::Arrow(members, result) => deeper(|| self.arrows(members, *result, multiplicity)),
        };
        self.types.insert((ty, multiplicity), translated);
        translated
    }

    /// One arrow for each member of an intersection. A function that has been given a linear
    /// argument is linear from then on.
    fn arrows(&mut self, members: &[TypeId], result: TypeId, outermost: Multiplicity) -> TypeId {
        let first_linear = members.iter().position(|&member| self.is_marked(member));
        let after_arguments = |given: usize| match first_linear {
            Some(position) if position < given => Multiplicity::One,
            _ => outermost,
        };

        let mut ty = self.ty(result, after_arguments(members.len()));
        for (position, &member) in members.iter().enumerate().rev() {
            let member = self.ty(member, self.multiplicity(member));
            ty = self
                .writer
                .arrow(after_arguments(position), vec![member], ty);
        }
        ty
    }

    fn result_of(&self, arrow: TypeId) -> TypeId {
        match self.writer.get(arrow).shape {
            Shape::Arrow(_, result) => result,
            Shape::Ground | Shape::State(_) => unreachable!("each member has its arrow"),
        }
    }
}

/// Steps.
impl Translator<'_> {
    fn translate(&mut self, id: StepId) -> StepId {
        if let Some(known) = self.steps[id.at()] {
            return known;
        }
        let step = &self.source.steps[id.at()];
        let multiplicity = if self.has_hole[id.at()] {
            Multiplicity::One
        } else {
            self.multiplicity(step.ty)
        };
        let ty = self.ty(step.ty, multiplicity);

        let translated = deeper(|| match step.rule {
            Rule::Var | Rule::Hole => self.writer.step(step.rule, ty, Vec::new()),
            Rule::Abs => self.abstraction(step, ty),
            Rule::App => self.application(step),
            Rule::Const | Rule::Directed(_) => self.terminal(step, ty),
            // These leave the output as it is. Markers are placed on ground terms only, where
            // dereliction is all that it takes. `abstraction` writes the weakenings.
            Rule::Mark | Rule::Choice(_) | Rule::Nonterminal | Rule::Weak(..) => {
                self.translate_at(step.premises[0], ty)
            }
            _ => unreachable!("no other rule is in PTr or PDT"),
        });
        self.steps[id.at()] = Some(translated);
        translated
    }

    /// Translates a step, and makes it linear by dereliction if `ty` asks for that.
    fn translate_at(&mut self, id: StepId, ty: TypeId) -> StepId {
        let step = self.translate(id);
        if self.writer.type_of(step) == ty {
            step
        } else {
            self.writer.step(Rule::Dereliction, ty, vec![step])
        }
    }

    fn terminal(&mut self, step: &Step, ty: TypeId) -> StepId {
        let children = step.premises.iter();
        let children = children
            .map(|&child| self.translate_at(child, ty))
            .collect();
        self.writer.step(Rule::Const, ty, children)
    }

    fn application(&mut self, step: &Step) -> StepId {
        let mut function = self.translate(step.premises[0]);
        for &argument in &step.premises[1..] {
            let argument = self.translate(argument);
            let result = self.result_of(self.writer.type_of(function));
            function = self
                .writer
                .step(Rule::App, result, vec![function, argument]);
        }
        function
    }

    fn abstraction(&mut self, step: &Step, ty: TypeId) -> StepId {
        let members = self.source.types[step.ty.at()].shape.members();
        let mut body = self.translate(step.premises[0]);
        let body_type = self.writer.type_of(body);

        // The weakenings of a λ's variable are the steps just under its Abs.
        let mut premise = &self.source.steps[step.premises[0].at()];
        while let Rule::Weak(_, unused) = premise.rule {
            // The λs of the later members lie between this one's and the body.
            let de_bruijn_index = members.iter().filter(|&&member| member > unused).count();
            let unused = self.ty(unused, Multiplicity::Many);
            let rule = Rule::Weak(de_bruijn_index as u32, unused);
            body = self.writer.step(rule, body_type, vec![body]);
            premise = &self.source.steps[premise.premises[0].at()];
        }

        let mut arrows = Vec::with_capacity(members.len());
        let mut arrow = ty;
        for _ in members {
            arrows.push(arrow);
            arrow = self.result_of(arrow);
        }
        for &arrow in arrows.iter().rev() {
            body = self.writer.step(Rule::Abs, arrow, vec![body]);
        }
        body
    }
}
