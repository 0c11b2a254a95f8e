//! Reads a bound typing off a settled analysis: an entry for each call of a nonterminal that is needed.

use super::analysis::{Analysis, CallId};
use super::lambda_lifting::{Code, FunctionId, Head, Op, OpId, Origin, Site};
use super::levels::{FIN, Level, NONE, ValueId};
use crate::search::derivation::Writer;
use crate::search::interner::Table;
use crate::search::meter::Meter;
use crate::search::options::Unknown;
use crate::stack::deeper;
use hopump_check::certificate::proof::{Bound, Entry, Rule, Shape, Weight};
use hopump_check::index::{EntryId, StepId, TypeId};
use hopump_check::limits;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Steps and types that a typing may have. The rest of the checker's limit is left for the grammar.
const MOST_ENTRIES: usize = limits::ENTRIES * 2 / 3;

/// An intersection, with the arguments that each member stands for.
type Intersection = Rc<[(TypeId, Vec<ValueId>)]>;

/// The site of each argument of a function.
type Signature = Vec<Option<Site>>;
type Signatures = FxHashMap<Site, Signature>;

struct Emitter<'a, 'm> {
    analysis: &'a mut Analysis,
    code: &'a Code,
    meter: &'a mut Meter<'m>,
    signatures: Signatures,
    writer: Writer<Weight>,
    intersections: FxHashMap<(Option<Site>, ValueId), Intersection>,
    entries: Table<CallId>,
    /// Which entry cites which.
    citations: Vec<(u32, u32)>,
    current: u32,
    /// Derivations of closed λs that cite nothing, such as a scheme's numbers. Any entry may share them.
    closed: FxHashMap<(FunctionId, Vec<ValueId>), StepId>,
}

/// One derivation of a function's body.
struct Frame {
    function: FunctionId,
    parameters: Vec<ValueId>,
    results: Vec<ValueId>,
    derived: FxHashMap<(OpId, Vec<ValueId>), StepId>,
}

pub enum Setback {
    /// These calls end in `fin` on a cycle.
    Obstacles(Vec<CallId>),
    /// The checker would refuse a typing of this size. Another scale may give a smaller one.
    TooLarge,
    Limit(Unknown),
}

pub fn typing(analysis: &mut Analysis, meter: &mut Meter) -> Result<Bound, Setback> {
    let code = analysis.code.clone();
    let (writer, intersections, entries, citations) = Default::default();
    let signatures = signatures(&code);
    let mut emitter = Emitter {
        analysis,
        code: &code,
        meter,
        signatures,
        writer,
        intersections,
        entries,
        citations,
        current: 0,
        closed: FxHashMap::default(),
    };
    let root = emitter.cite(0, &[]);
    emitter.citations.clear();
    let mut entries = Vec::new();
    while entries.len() < emitter.entries.len() {
        emitter.current = entries.len() as u32;
        let (function, arguments) = emitter.analysis.reached.calls[emitter.entries[emitter.current]].clone();
        let Origin::Rule(nonterminal) = code.functions[function as usize].origin else {
            unreachable!("only rules are cited")
        };
        entries.push(Entry { nonterminal, group: 0, body: emitter.abstraction(function, arguments, 0)? });
    }

    let mut graph = DiGraph::<(), ()>::from_edges(&emitter.citations);
    if entries.len() > graph.node_count() {
        graph.add_node(());
    }
    let mut obstacles = Vec::new();
    // Components come with the cited before the citing.
    for (group, component) in (0..).zip(kosaraju_scc(&graph)) {
        let cyclic = component.len() > 1 || graph.contains_edge(component[0], component[0]);
        for member in component {
            let entry = &mut entries[member.index()];
            entry.group = group;
            if cyclic && emitter.writer.get(emitter.writer.type_of(entry.body)).label == Weight::Fin {
                obstacles.push(emitter.entries[member.index() as u32]);
            }
        }
    }
    if !obstacles.is_empty() {
        return Err(Setback::Obstacles(obstacles));
    }
    Ok(Bound { derivation: emitter.writer.finish(), entries, root })
}

/// Sites learn their signatures from the places where they are applied in full, and from partial
/// applications of theirs whose results are. A site that is never applied has no demands and needs none.
fn signatures(code: &Code) -> Signatures {
    let mut partial: FxHashMap<Option<Site>, Vec<(Site, Signature)>> = FxHashMap::default();
    for function in &code.functions {
        for op in &function.ops {
            if let Op::Apply { head: Head::Parameter(position), arguments, site } = op
                && let Some(applied) = function.parameters[*position].filter(|_| !arguments.is_empty())
            {
                let first = arguments.iter().map(|&argument| function.ops[argument].site()).collect();
                partial.entry(*site).or_default().push((applied, first));
            }
        }
    }
    let mut signatures = Signatures::default();
    let mut stack = vec![(None, Vec::new())];
    while let Some((result, rest)) = stack.pop() {
        for (site, first) in partial.remove(&result).unwrap_or_default() {
            signatures.entry(site).or_insert_with(|| {
                let all = [first, rest.clone()].concat();
                stack.push((Some(site), all.clone()));
                all
            });
        }
    }
    signatures
}

impl Emitter<'_, '_> {
    /// All that is asked of a value at a site. A ground value has its level, unless that is `Top`.
    fn intersection(&mut self, site: Option<Site>, value: ValueId) -> Intersection {
        if let Some(known) = self.intersections.get(&(site, value)) {
            return known.clone();
        }
        let reached = &self.analysis.reached;
        let (demands, sites) =
            match site.map(|site| (reached.class_ids.find(&(site, value)), self.signatures.get(&site))) {
                None => (vec![Vec::new()], Vec::new()),
                Some((Some(class), Some(sites))) => {
                    let demands = &reached.classes[class as usize].demands;
                    ((0..demands.len() as u32).map(|demand| demands[demand].clone()).collect(), sites.clone())
                }
                Some(_) => Default::default(),
            };
        let mut members: Vec<_> = demands
            .into_iter()
            .filter_map(|demand| Some((self.ty(value, &sites, &demand)?, demand)))
            .collect();
        members.sort_by_key(|member| member.0);
        members.dedup_by_key(|member| member.0);
        self.intersections.entry((site, value)).or_insert(members.into()).clone()
    }

    /// The type that says what `function` gives on these arguments.
    fn ty(&mut self, function: ValueId, sites: &[Option<Site>], arguments: &[ValueId]) -> Option<TypeId> {
        let Level::Typed(weight) = self.analysis.values.result(function, arguments) else { return None };
        Some(self.arrows(sites, arguments, weight))
    }

    fn arrows(&mut self, sites: &[Option<Site>], arguments: &[ValueId], weight: Weight) -> TypeId {
        let ground = self.writer.ty(weight, Shape::Ground);
        sites.iter().zip(arguments).rev().fold(ground, |result, (&site, &argument)| {
            let members = self.intersection(site, argument).iter().map(|member| member.0).collect();
            self.writer.arrow(weight, members, result)
        })
    }

    fn weight(&mut self, function: ValueId, arguments: &[ValueId]) -> Weight {
        match self.analysis.values.result(function, arguments) {
            Level::Typed(weight) => weight,
            Level::Top => unreachable!("only what has a type is derived"),
        }
    }

    fn call_type(&mut self, function: FunctionId, arguments: &[ValueId], skip: usize) -> TypeId {
        let weight = self.weight(self.analysis.known[function as usize], arguments);
        self.arrows(&self.code.functions[function as usize].parameters[skip..], &arguments[skip..], weight)
    }

    fn cite(&mut self, function: FunctionId, arguments: &[ValueId]) -> StepId {
        let call = self.analysis.reached.calls.find(&(function, arguments.to_vec()));
        let entry = self.entries.intern(call.expect("each demand has been followed"));
        self.citations.push((self.current, entry));
        let ty = self.call_type(function, arguments, 0);
        self.writer.step(Rule::Cite(EntryId(entry)), ty, Vec::new())
    }

    fn subsume(&mut self, step: StepId, ty: TypeId) -> StepId {
        if self.writer.type_of(step) == ty { step } else { self.writer.step(Rule::Sub, ty, vec![step]) }
    }

    fn result_of(&self, arrow: TypeId) -> Option<TypeId> {
        match self.writer.get(arrow).shape {
            Shape::Arrow(_, result) => Some(result),
            Shape::Ground => None,
        }
    }

    fn frame(&mut self, function: FunctionId, parameters: Vec<ValueId>) -> Frame {
        let results = self.analysis.evaluate(function, &parameters);
        Frame { function, parameters, results, derived: FxHashMap::default() }
    }

    /// The λs of a function around its body. The first `captured` parameters are bound further out.
    fn abstraction(
        &mut self,
        function: FunctionId,
        arguments: Vec<ValueId>,
        captured: usize,
    ) -> Result<StepId, Setback> {
        let ty = self.call_type(function, &arguments, captured);
        let mut types: Vec<TypeId> = std::iter::successors(Some(ty), |&ty| self.result_of(ty)).collect();
        let mut frame = self.frame(function, arguments);
        let last = frame.results.len() - 1;
        self.meter.tick(last).map_err(Setback::Limit)?;
        let body = self.derive(&mut frame, last, &[])?;
        let body = self.subsume(body, types.pop().unwrap_or(ty));
        Ok(types.iter().rev().fold(body, |body, &ty| self.writer.step(Rule::Abs, ty, vec![body])))
    }

    fn closed_abstraction(
        &mut self,
        function: FunctionId,
        arguments: Vec<ValueId>,
    ) -> Result<StepId, Setback> {
        let (key, citations) = ((function, arguments), self.citations.len());
        if let Some(&known) = self.closed.get(&key) {
            return Ok(known);
        }
        let step = self.abstraction(function, key.1.clone(), 0)?;
        self.closed.extend((self.citations.len() == citations).then_some((key, step)));
        Ok(step)
    }

    /// Derives what an operation gives on the arguments `rest`.
    fn derive(&mut self, frame: &mut Frame, op: OpId, rest: &[ValueId]) -> Result<StepId, Setback> {
        if let Some(&known) = frame.derived.get(&(op, rest.to_vec())) {
            return Ok(known);
        }
        self.meter.tick(2).map_err(Setback::Limit)?;
        if self.writer.entries() > MOST_ENTRIES {
            return Err(Setback::TooLarge);
        }
        let step = deeper(|| self.derive_anew(frame, op, rest))?;
        frame.derived.insert((op, rest.to_vec()), step);
        Ok(step)
    }

    fn derive_anew(&mut self, frame: &mut Frame, op: OpId, rest: &[ValueId]) -> Result<StepId, Setback> {
        let (rule, premises) = match &self.code.functions[frame.function as usize].ops[op] {
            Op::Apply { head, arguments, site } => {
                return self.application(frame, *head, arguments, *site, rest);
            }
            Op::Const { children, .. } => {
                match children
                    .iter()
                    .position(|&child| self.analysis.values.level(frame.results[child]) == NONE)
                {
                    Some(stuck) => (Rule::Stuck(stuck as u32), &children[stuck..=stuck]),
                    None => (Rule::Const, children.as_slice()),
                }
            }
            Op::Choice(sides) => (Rule::Choices, sides.as_slice()),
            Op::Forget(inner) => (Rule::Sub, std::slice::from_ref(inner)),
            Op::Name(..) => unreachable!("a view is derived as a whole"),
        };
        let premises =
            premises.iter().map(|&premise| self.derive(frame, premise, &[])).collect::<Result<_, _>>()?;
        let weight = self.weight(frame.results[op], &[]);
        let ty = self.writer.ty(weight, Shape::Ground);
        Ok(self.writer.step(rule, ty, premises))
    }

    fn application(
        &mut self,
        frame: &mut Frame,
        head: Head,
        arguments: &[OpId],
        site: Option<Site>,
        rest: &[ValueId],
    ) -> Result<StepId, Setback> {
        let body = &self.code.functions[frame.function as usize];
        let all: Vec<ValueId> =
            arguments.iter().map(|&op| frame.results[op]).chain(rest.iter().copied()).collect();
        let (mut step, sites, skip) = match head {
            Head::Parameter(position) => {
                let signature =
                    body.parameters[position].or(site).and_then(|site| self.signatures.get(&site));
                let sites = signature.cloned().unwrap_or_default();
                let weight = self.weight(frame.parameters[position], &all);
                let ty = self.arrows(&sites, &all, weight);
                (self.writer.step(Rule::Var, ty, Vec::new()), sites, 0)
            }
            Head::Function(id) => {
                let function = &self.code.functions[id as usize];
                let (step, skip) = match function.origin {
                    Origin::Rule(_) => (self.cite(id, &all), 0),
                    Origin::Lambda(0) => (self.closed_abstraction(id, all.clone())?, 0),
                    Origin::Lambda(captured) => (self.abstraction(id, all.clone(), captured)?, captured),
                    Origin::View => return self.view(frame, id, arguments[0], all),
                };
                (step, function.parameters.clone(), skip)
            }
        };
        for (&argument, &site) in arguments.iter().zip(&sites).skip(skip) {
            let mut premises = vec![step];
            for (_, demand) in self.intersection(site, frame.results[argument]).iter() {
                premises.push(self.derive(frame, argument, demand)?);
            }
            let ty = self.result_of(self.writer.type_of(step)).expect("there is an arrow for each argument");
            step = self.writer.step(Rule::App, ty, premises);
        }
        Ok(step)
    }

    /// `viewed` is typed without opaque numbers, and then read with them.
    fn view(
        &mut self,
        frame: &mut Frame,
        view: FunctionId,
        viewed: OpId,
        all: Vec<ValueId>,
    ) -> Result<StepId, Setback> {
        let (arity, ty) = (all.len() - 1, self.call_type(view, &all, 1));
        let results = self.analysis.evaluate(view, &all);
        let step = self.derive(frame, viewed, &results[arity..2 * arity])?;
        let named =
            self.analysis.values.level(results[2 * arity]) == FIN && self.writer.get(ty).label != Weight::Fin;
        Ok(if named { self.writer.step(Rule::Opaque, ty, vec![step]) } else { self.subsume(step, ty) })
    }
}
