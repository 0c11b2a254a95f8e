//! Terms as formulas, with the user's names for variables and with wide or shared parts named once.

use super::names::Names;
use crate::report::explain::document::{Definitions, Equation};
use crate::report::explain::markup::{Role, name, numbered};
use crate::report::explain::widths::width;
use crate::stack::deeper;
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::terms::{Symbol, Term, Terms};
use hopump_kernel::index::{NonterminalId, SymbolId, TermId};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most λs or arguments that are spelt in a row. The rest is a term of its own, which others
/// can share.
const RUN: usize = 16;

/// A shared part that is narrower than this is clearer without a name.
const SHARED_WIDTH: usize = 100;

/// The innermost variable in scope, as a position in the printer's binders.
pub type Scope = Option<usize>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Binder<'a> {
    name: &'a str,
    /// The subscript that tells it from others of its name, or 0.
    copy: u32,
    outer: Scope,
}

/// Where a formula can stand without parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Fits {
    Alone,
    AsFunction,
    AsArgument,
}

/// A term as a formula.
#[derive(Clone)]
pub struct Spelt {
    pub formula: String,
    pub fits: Fits,
}

impl Spelt {
    /// A name or a sign, which never needs parentheses.
    pub fn atom(formula: impl Into<String>) -> Self {
        Spelt {
            formula: formula.into(),
            fits: Fits::AsArgument,
        }
    }

    /// A λ or a choice.
    pub fn loose(formula: String) -> Self {
        Spelt {
            formula,
            fits: Fits::Alone,
        }
    }

    /// A head and its arguments, which have their parentheses already.
    pub fn applied(head: String, arguments: &[String]) -> Self {
        if arguments.is_empty() {
            return Spelt::atom(head);
        }
        Spelt {
            formula: format!("{head} {}", arguments.join(" ")),
            fits: Fits::AsFunction,
        }
    }

    /// The formula, with parentheses if this place needs them.
    pub fn at(&self, place: Fits) -> String {
        if self.fits < place {
            format!("({})", self.formula)
        } else {
            self.formula.clone()
        }
    }
}

/// A nonterminal's body, with its λs moved to the left of the arrow.
pub struct OpenRule {
    /// The nonterminal and its parameters.
    pub left: String,
    /// The scope that the parameters open.
    pub scope: Scope,
    /// A ground term.
    pub right: TermId,
}

pub struct Printer<'a> {
    names: &'a Names<'a>,
    terms: &'a Terms,
    /// A part that is wider than this gets a name.
    room: usize,
    binders: IndexSet<Binder<'a>>,
    shown: FxHashMap<(TermId, Scope), Spelt>,
    /// Terms that get a name even if they are rather narrow.
    shared: FxHashSet<TermId>,
    /// Terms that are named after the nonterminal that they come from.
    origins: FxHashMap<TermId, NonterminalId>,
    /// How many terms have been named after each nonterminal, and their equations.
    copies: FxHashMap<NonterminalId, u32>,
    parts: Vec<Equation>,
    definitions: Definitions,
}

impl<'a> Printer<'a> {
    pub fn new(names: &'a Names<'a>, terms: &'a Terms, room: usize) -> Self {
        Printer {
            names,
            terms,
            room,
            binders: IndexSet::new(),
            shown: FxHashMap::default(),
            shared: FxHashSet::default(),
            origins: FxHashMap::default(),
            copies: FxHashMap::default(),
            parts: Vec::new(),
            definitions: Definitions::new("ξ"),
        }
    }

    /// Names these terms after the nonterminals that they come from.
    pub fn with_origins(mut self, origins: FxHashMap<TermId, NonterminalId>) -> Self {
        self.origins = origins;
        self
    }

    /// Equations for the three terms, under these names, and then for their parts.
    pub fn triple(mut self, names: [String; 3], triple: Triple) -> Vec<Equation> {
        let [c_name, d_name, t_name] = names;
        self.find_shared(&[triple.c, triple.d, triple.t]);

        // C often holds a round of the pump, which is then written as D[□].
        let d = self.spell(triple.d, None).formula;
        if self.shared.contains(&triple.d) {
            let round = Spelt::atom(format!("{d_name}[□]"));
            self.shown.insert((triple.d, None), round);
        }
        let c = self.right_side(triple.c);
        let t = self.right_side(triple.t);

        let mut equations = vec![
            Equation::new(c_name, c),
            Equation::new(d_name, d),
            Equation::new(t_name, t),
        ];
        equations.extend(self.definitions());
        equations
    }

    /// Marks the closed terms that occur twice, and the closed λs in applications. Such a λ is a
    /// rule in all but name, and reads best on a line of its own.
    fn find_shared(&mut self, roots: &[TermId]) {
        let terms = self.terms;
        let is_closed_lambda = |&term: &TermId| {
            let facts = terms.facts(term);
            matches!(terms.get(term), Term::Abs(..)) && facts.loose == 0 && facts.holes == 0
        };
        let mut seen = FxHashSet::default();
        let mut stack = roots.to_vec();
        while let Some(id) = stack.pop() {
            let term = terms.get(id);
            if seen.insert(id) {
                if let Term::App(..) = term {
                    self.shared.extend(term.children().filter(is_closed_lambda));
                }
                stack.extend(term.children());
            } else if terms.facts(id).loose == 0 {
                self.shared.insert(id);
            }
        }
    }

    /// A term that has an equation of its own needs no second name, unless it occurs elsewhere too.
    fn right_side(&mut self, root: TermId) -> String {
        if self.shared.contains(&root) {
            self.show(root, None)
        } else {
            self.spell(root, None).formula
        }
    }

    pub fn definitions(self) -> Vec<Equation> {
        self.parts
            .into_iter()
            .chain(self.definitions.equations())
            .collect()
    }

    pub fn rule(&mut self, nonterminal: NonterminalId, body: TermId) -> OpenRule {
        let mut left = self.names.nonterminal(nonterminal);
        let mut scope = None;
        let mut right = body;
        while let Term::Abs(_, _, inner) = *self.terms.get(right) {
            scope = self.bind(right, scope);
            left += &format!(" {}", self.variable(0, scope));
            right = inner;
        }
        OpenRule { left, scope, right }
    }

    /// The scope of the body of a λ.
    pub fn bind(&mut self, abs: TermId, outer: Scope) -> Scope {
        let (name, body) = self.lambda(abs)?;
        let outer = self.visible(abs, outer);

        // A variable gets a subscript if it hides another, if the next λ would hide it, or if it
        // has the name of a terminal or a nonterminal.
        let hidden = self.outwards(outer).find(|binder| binder.name == name);
        let is_hidden_next = self.lambda(body).is_some_and(|(next, _)| next == name);
        let is_symbol = self.names.is_symbol(name);
        let copy = match hidden {
            Some(earlier) => earlier.copy + 1,
            None if is_hidden_next || is_symbol => 1,
            None => 0,
        };
        let (position, _) = self.binders.insert_full(Binder { name, copy, outer });
        Some(position)
    }

    /// The name of a λ's variable, and its body.
    fn lambda(&self, term: TermId) -> Option<(&'a str, TermId)> {
        match *self.terms.get(term) {
            Term::Abs(name, _, body) => Some((self.names.variable(name), body)),
            _ => None,
        }
    }

    /// A closed term looks the same everywhere.
    fn visible(&self, term: TermId, scope: Scope) -> Scope {
        let is_closed = self.terms.facts(term).loose == 0;
        if is_closed { None } else { scope }
    }

    fn outwards(&self, scope: Scope) -> impl Iterator<Item = Binder<'a>> {
        let binder = |scope: Scope| scope.map(|position| self.binders[position]);
        std::iter::successors(binder(scope), move |inner| binder(inner.outer))
    }

    pub fn variable(&self, index: u32, scope: Scope) -> String {
        match self.outwards(scope).nth(index as usize) {
            Some(binder) if binder.copy == 0 => name(Role::Variable, binder.name),
            Some(binder) => numbered(Role::Variable, binder.name, binder.copy),
            // Weakening can add a binding that the term does not see.
            None => format!("ν_{{{index}}}"),
        }
    }

    /// The term, or its name.
    pub fn show(&mut self, term: TermId, scope: Scope) -> String {
        self.part(term, scope, Fits::Alone)
    }

    fn part(&mut self, term: TermId, scope: Scope, place: Fits) -> String {
        let scope = self.visible(term, scope);
        if !self.shown.contains_key(&(term, scope)) {
            let spelt = deeper(|| self.spell(term, scope));
            let shown = self.abbreviate(term, spelt);
            self.shown.insert((term, scope), shown);
        }
        self.shown[&(term, scope)].at(place)
    }

    /// Gives a term a name, if it comes from a nonterminal or is too wide.
    fn abbreviate(&mut self, term: TermId, spelt: Spelt) -> Spelt {
        if let Some(&origin) = self.origins.get(&term)
            && spelt.fits < Fits::AsArgument
        {
            let copy = self.copies.entry(origin).or_insert(0);
            *copy += 1;
            let name = self.names.copy(origin, *copy);
            self.parts.push(Equation::new(name.clone(), spelt.formula));
            return Spelt::atom(name);
        }

        let room = if self.shared.contains(&term) {
            SHARED_WIDTH
        } else {
            self.room
        };
        if width(&spelt.formula) > room {
            return Spelt::atom(self.definitions.name(spelt.formula));
        }
        spelt
    }

    /// Whether a run of λs or arguments stops at this term. It does if it is long enough, or if the
    /// term is to have a name.
    fn ends_run(&self, term: TermId, length: usize) -> bool {
        let stands_apart = self.origins.contains_key(&term) || self.shared.contains(&term);
        length >= RUN || (length > 0 && stands_apart)
    }

    fn spell(&mut self, term: TermId, scope: Scope) -> Spelt {
        match self.terms.get(term) {
            Term::Var(index, _) => Spelt::atom(self.variable(*index, scope)),
            Term::Nonterminal(id, _) => Spelt::atom(self.names.nonterminal(*id)),
            Term::Hole(_) => Spelt::atom("□"),
            Term::Parameter(number, _) => Spelt::atom(format!("χ_{{{number}}}")),
            Term::Const(symbol, children) => {
                let children = self.all_parts(children, scope, Fits::AsArgument);
                Spelt::applied(self.symbol(*symbol), &children)
            }
            Term::Choice(sides) => {
                let sides = self.all_parts(sides, scope, Fits::AsFunction);
                Spelt::loose(sides.join(" + "))
            }
            Term::App(..) => self.spell_application(term, scope),
            Term::Abs(..) => self.spell_lambdas(term, scope),
        }
    }

    fn spell_application(&mut self, mut head: TermId, scope: Scope) -> Spelt {
        let mut arguments = Vec::new();
        while let Term::App(function, argument) = *self.terms.get(head)
            && !self.ends_run(head, arguments.len())
        {
            head = function;
            arguments.insert(0, argument);
        }
        let head = self.part(head, scope, Fits::AsFunction);
        let arguments = self.all_parts(&arguments, scope, Fits::AsArgument);
        Spelt::applied(head, &arguments)
    }

    fn spell_lambdas(&mut self, mut body: TermId, mut scope: Scope) -> Spelt {
        let mut variables = Vec::new();
        while let Term::Abs(_, _, inner) = *self.terms.get(body)
            && !self.ends_run(body, variables.len())
        {
            scope = self.bind(body, scope);
            variables.push(self.variable(0, scope));
            body = inner;
        }
        let body = self.show(body, scope);
        Spelt::loose(format!("λ{}. {body}", variables.join(" ")))
    }

    fn all_parts(&mut self, terms: &[TermId], scope: Scope, place: Fits) -> Vec<String> {
        let parts = terms.iter().map(|&term| self.part(term, scope, place));
        parts.collect()
    }

    pub fn symbol(&self, mut symbol: SymbolId) -> String {
        let mut directions = Vec::new();
        let name = loop {
            match self.terms.symbol(symbol) {
                Symbol::End => break self.names.empty_leaf.clone(),
                Symbol::Branch => break self.names.branch.clone(),
                Symbol::Terminal(terminal) => break self.names.terminal(terminal),
                Symbol::Directed(inner, direction) => {
                    directions.insert(0, format!("⟨{direction}⟩"));
                    symbol = inner;
                }
            }
        };
        if directions.is_empty() {
            name
        } else {
            format!("{name}^{{{}}}", directions.concat())
        }
    }
}
