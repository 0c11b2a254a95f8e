//! Terms as formulas, with the user's names for variables and with wide or shared parts named once.

use crate::report::explain::document::{Definitions, Equation};
use crate::report::explain::markup::{Role, name, numbered, width};
use crate::stack::deeper;
use hopump_check::Grammar;
use hopump_check::index::{NonterminalId, SymbolId, TermId};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::terms::{Symbol, Term, Terms};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most λs or arguments that are spelt in a row. The rest is a term of its own, which others can share.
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

impl Fits {
    /// The formula, with parentheses if this place needs them.
    pub fn enclose(self, formula: &str, place: Fits) -> String {
        if self < place {
            format!("({formula})")
        } else {
            formula.into()
        }
    }
}

pub struct Printer<'a> {
    grammar: &'a Grammar,
    terms: &'a Terms,
    /// A part that is wider than this gets a name.
    room: usize,
    binders: IndexSet<Binder<'a>>,
    shown: FxHashMap<(TermId, Scope), (String, Fits)>,
    shared: FxHashSet<TermId>,
    /// Terms that are named after the nonterminal that they come from.
    origins: FxHashMap<TermId, NonterminalId>,
    copies: FxHashMap<NonterminalId, u32>,
    parts: Vec<Equation>,
    definitions: Definitions,
}

impl<'a> Printer<'a> {
    pub fn new(grammar: &'a Grammar, terms: &'a Terms, room: usize) -> Self {
        Printer {
            grammar,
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

    /// Equations for the three terms, under these names, and then for their parts.
    pub fn triple(
        mut self,
        names: [String; 3],
        triple: Triple,
        origins: FxHashMap<TermId, NonterminalId>,
    ) -> Vec<Equation> {
        let roots = [triple.c, triple.d, triple.t];
        // A closed λ is a rule in all but name, and reads best on a line of its own.
        let is_function = |term| {
            let facts = self.terms.facts(term);
            matches!(self.terms.get(term), Term::Abs(..)) && facts.loose == 0 && facts.holes == 0
        };
        let (mut seen, mut stack) = (FxHashSet::default(), roots.to_vec());
        while let Some(term) = stack.pop() {
            if seen.insert(term) {
                let children = || self.terms.get(term).children();
                if let Term::App(..) = self.terms.get(term) {
                    self.shared
                        .extend(children().filter(|&child| is_function(child)));
                }
                stack.extend(children());
            } else if self.terms.facts(term).loose == 0 {
                self.shared.insert(term);
            }
        }
        self.origins = origins;
        // C often holds a round of the pump.
        let round = self.spell(triple.d, None).0;
        if self.shared.contains(&triple.d) {
            self.shown.insert(
                (triple.d, None),
                (format!("{}[□]", names[1]), Fits::AsArgument),
            );
        }
        let mut whole = |root| {
            if self.shared.contains(&root) {
                self.show(root, None)
            } else {
                self.spell(root, None).0
            }
        };
        let rights = [whole(triple.c), round, whole(triple.t)];
        let mut equations: Vec<Equation> = names
            .into_iter()
            .zip(rights)
            .map(|(name, right)| Equation::new(name, right))
            .collect();
        equations.extend(self.definitions());
        equations
    }

    pub fn definitions(self) -> Vec<Equation> {
        self.parts
            .into_iter()
            .chain(self.definitions.equations())
            .collect()
    }

    /// The left side of a nonterminal's rules, the scope that it opens, and the ground term on the right.
    pub fn rule(
        &mut self,
        nonterminal: NonterminalId,
        mut body: TermId,
    ) -> (String, Scope, TermId) {
        let (mut left, mut scope) = (self.nonterminal(nonterminal), None);
        while let Term::Abs(_, _, inner) = *self.terms.get(body) {
            (scope, body) = (self.bind(body, scope), inner);
            left = format!("{left} {}", self.variable(0, scope));
        }
        (left, scope, body)
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> String {
        name(
            Role::Nonterminal,
            &self.grammar.rules[nonterminal.at()].name,
        )
    }

    /// The scope of the body of a λ.
    pub fn bind(&mut self, abs: TermId, outer: Scope) -> Scope {
        let name_of = |term| match *self.terms.get(term) {
            Term::Abs(name, _, body) => Some((
                self.grammar.names.get(name.at()).map_or("z", |name| name),
                body,
            )),
            _ => None,
        };
        let (name, body) = name_of(abs)?;
        let outer = self.visible(abs, outer);
        let is_terminal = self
            .grammar
            .terminals
            .binary_search_by(|a| a.name.as_str().cmp(name))
            .is_ok();
        let copy = match self.outwards(outer).find(|binder| binder.name == name) {
            Some(earlier) => earlier.copy + 1,
            None => u32::from(is_terminal || name_of(body).is_some_and(|next| next.0 == name)),
        };
        Some(self.binders.insert_full(Binder { name, copy, outer }).0)
    }

    /// A closed term looks the same everywhere.
    fn visible(&self, term: TermId, scope: Scope) -> Scope {
        scope.filter(|_| self.terms.facts(term).loose > 0)
    }

    fn outwards(&self, scope: Scope) -> impl Iterator<Item = Binder<'a>> {
        let binder = |scope: Scope| scope.map(|position| self.binders[position]);
        std::iter::successors(binder(scope), move |inner| binder(inner.outer))
    }

    pub fn variable(&self, index: u32, scope: Scope) -> String {
        match self.outwards(scope).nth(index as usize) {
            Some(Binder {
                name: text,
                copy: 0,
                ..
            }) => name(Role::Variable, text),
            Some(Binder { name, copy, .. }) => numbered(Role::Variable, name, copy),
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
        let (formula, fits) = &self.shown[&(term, scope)];
        fits.enclose(formula, place)
    }

    fn abbreviate(&mut self, term: TermId, (formula, fits): (String, Fits)) -> (String, Fits) {
        if let Some(&origin) = self.origins.get(&term).filter(|_| fits < Fits::AsArgument) {
            let copy = self
                .copies
                .entry(origin)
                .and_modify(|copy| *copy += 1)
                .or_insert(1);
            let name = numbered(
                Role::Nonterminal,
                &self.grammar.rules[origin.at()].name,
                copy,
            );
            self.parts.push(Equation::new(name.clone(), formula));
            return (name, Fits::AsArgument);
        }
        match width(&formula)
            > if self.shared.contains(&term) {
                SHARED_WIDTH
            } else {
                self.room
            } {
            true => (self.definitions.name(formula), Fits::AsArgument),
            false => (formula, fits),
        }
    }

    /// Whether a run of λs or arguments must stop at this term, since it is to have a name.
    fn stands_apart(&self, term: TermId) -> bool {
        self.origins.contains_key(&term) || self.shared.contains(&term)
    }

    fn spell(&mut self, term: TermId, scope: Scope) -> (String, Fits) {
        match self.terms.get(term) {
            Term::Var(index, _) => (self.variable(*index, scope), Fits::AsArgument),
            Term::Nonterminal(nonterminal, _) => (self.nonterminal(*nonterminal), Fits::AsArgument),
            Term::Hole(_) => ("□".into(), Fits::AsArgument),
            Term::Parameter(number, _) => (format!("χ_{{{number}}}"), Fits::AsArgument),
            Term::Const(symbol, children) => self.applied(self.symbol(*symbol), children, scope),
            Term::Choice(sides) => {
                let sides: Vec<String> = sides
                    .iter()
                    .map(|&side| self.part(side, scope, Fits::AsFunction))
                    .collect();
                (sides.join(" + "), Fits::Alone)
            }
            Term::App(..) => {
                let (mut head, mut arguments) = (term, Vec::new());
                while let Term::App(function, argument) = *self.terms.get(head)
                    && (head == term || arguments.len() < RUN && !self.stands_apart(head))
                {
                    head = function;
                    arguments.insert(0, argument);
                }
                let head = self.part(head, scope, Fits::AsFunction);
                self.applied(head, &arguments, scope)
            }
            Term::Abs(..) => {
                let (mut body, mut scope, mut variables) = (term, scope, Vec::new());
                while let Term::Abs(_, _, inner) = *self.terms.get(body)
                    && (body == term || variables.len() < RUN && !self.stands_apart(body))
                {
                    (scope, body) = (self.bind(body, scope), inner);
                    variables.push(self.variable(0, scope));
                }
                (
                    format!("λ{}. {}", variables.join(" "), self.show(body, scope)),
                    Fits::Alone,
                )
            }
        }
    }

    fn applied(
        &mut self,
        mut formula: String,
        arguments: &[TermId],
        scope: Scope,
    ) -> (String, Fits) {
        for &argument in arguments {
            formula.extend([" ", &self.part(argument, scope, Fits::AsArgument)]);
        }
        (
            formula,
            if arguments.is_empty() {
                Fits::AsArgument
            } else {
                Fits::AsFunction
            },
        )
    }

    pub fn symbol(&self, mut symbol: SymbolId) -> String {
        let mut directions = Vec::new();
        let name = loop {
            match self.terms.symbol(symbol) {
                Symbol::End => break name(Role::Word, "e"),
                Symbol::Branch => break name(Role::Word, "br"),
                Symbol::Terminal(terminal) => {
                    break name(Role::Terminal, &self.grammar.terminals[terminal.at()].name);
                }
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
