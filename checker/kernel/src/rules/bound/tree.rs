//! The tree of a witness, or the part of a scheme's tree that is rejected. It is found by rewriting
//! the start symbol, with the choices and the children that the derivation takes.
//!
//! The rewriting is a Krivine machine that runs on steps in place of terms.

use super::order::Order;
use super::states::{self, Child};
use crate::calculus::derivation::Placed;
use crate::calculus::statement::Context;
use crate::calculus::terms::{END, GROUND, Terms};
use crate::certificate::proof::{Bound, Rule, Weight};
use crate::grammar::question::Kind;
use crate::index::{StepId, SymbolId};
use crate::limits;

/// Passing this many scopes on the way to a variable's binder takes one unit of work.
const SCOPES_PER_UNIT: usize = 4;

/// The position of the root in a tree's nodes.
const ROOT: usize = 0;

/// The scope of a closed term, which is never looked up.
const NO_SCOPE: usize = 0;

pub struct Tree {
    nodes: Vec<Node>,
}

struct Node {
    symbol: SymbolId,
    /// A child that is not looked at is `None`.
    children: Vec<Option<usize>>,
}

/// A step, with the scope that gives values to its free variables.
#[derive(Clone, Copy)]
struct Closure {
    step: StepId,
    scope: usize,
}

/// A λ that has been entered.
struct Scope {
    /// The App step whose later premises derive the λ's argument.
    application: Closure,
    outer: usize,
}

struct Machine<'a, 'o> {
    placed: &'a Placed<'a, Weight>,
    order: &'a mut Order<'o>,
    bound: &'a Bound,
    scopes: Vec<Scope>,
    /// The App steps whose arguments no λ has taken yet, the innermost on top.
    applications: Vec<Closure>,
    /// Each node that is still to be found, with a closure that rewrites to it.
    pending: Vec<(usize, Closure)>,
    tree: Tree,
}

/// Gives nothing where a limit is reached.
pub fn find(
    context: &mut Context,
    placed: &Placed<Weight>,
    order: &mut Order,
    bound: &Bound,
) -> Option<Tree> {
    context.terms.budget = context.terms.spent + limits::WITNESS_WORK;
    let start = Closure {
        step: bound.root,
        scope: NO_SCOPE,
    };
    let mut machine = Machine {
        placed,
        order,
        bound,
        scopes: Vec::new(),
        applications: Vec::new(),
        pending: vec![(ROOT, start)],
        tree: Tree {
            nodes: vec![Node::not_yet_found()],
        },
    };
    while let Some((node, closure)) = machine.pending.pop() {
        context.terms.spend(1).ok()?;
        if machine.tree.nodes.len() > limits::WITNESS_NODES {
            return None;
        }
        if let Rule::Const | Rule::Transition(_) = placed.step(closure.step).rule {
            machine.terminal(context, node, closure)?;
        } else {
            let next = machine.rewrite(&mut context.terms, closure)?;
            machine.pending.push((node, next));
        }
    }
    Some(machine.tree)
}

impl Machine<'_, '_> {
    /// Takes one step towards a terminal.
    fn rewrite(&mut self, terms: &mut Terms, closure: Closure) -> Option<Closure> {
        let mut scope = closure.scope;
        match self.placed.step(closure.step).rule {
            Rule::Var => return self.argument(terms, closure),
            Rule::Cite(entry) => {
                return Some(Closure {
                    step: self.bound.entries[entry.at()].body,
                    scope: NO_SCOPE,
                });
            }
            Rule::App => self.applications.push(closure),
            Rule::Abs => {
                self.scopes.push(Scope {
                    application: self.applications.pop()?,
                    outer: closure.scope,
                });
                scope = self.scopes.len() - 1;
            }
            // Choice, Sub and Line have one premise, which gives the same tree.
            _ => {}
        }
        Some(Closure {
            step: self.placed.premise(closure.step),
            scope,
        })
    }

    /// The derivation of a variable's argument at the type at which the variable is used.
    fn argument(&mut self, terms: &mut Terms, variable: Closure) -> Option<Closure> {
        let placed = self.placed;
        let index = placed.index(terms, variable.step) as usize;
        terms.spend((index + 1) / SCOPES_PER_UNIT).ok()?;
        let mut binder = variable.scope;
        for _ in 0..index {
            binder = self.scopes[binder].outer;
        }
        let application = self.scopes[binder].application;
        let given = &placed.step(application.step).premises[1..];

        let wanted = placed.step(variable.step).ty;
        let mut found = given.iter().find(|&&premise| {
            self.order.subtype(terms, placed.step(premise).ty, wanted) == Ok(true)
        });
        // The argument of a line has a number where its variable has α.
        let is_ground = terms.facts(placed.subject(variable.step)).sort == GROUND;
        if found.is_none() && is_ground && self.order.mentions(wanted).alpha {
            found = given.last();
        }
        Some(Closure {
            step: *found?,
            scope: application.scope,
        })
    }

    /// Fills in a node, and notes its children as still to be found.
    fn terminal(&mut self, context: &mut Context, node: usize, closure: Closure) -> Option<()> {
        let placed = self.placed;
        let id = closure.step;
        let arity = context.terms.get(placed.subject(id)).children().count();
        self.tree.nodes[node].symbol = placed.symbol(&context.terms, id);
        self.tree.nodes[node].children.resize(arity, None);

        let children = if placed.step(id).rule == Rule::Const {
            let premises = (0..).zip(&placed.step(id).premises);
            premises
                .map(|(position, &premise)| Child { position, premise })
                .collect()
        } else {
            states::transition(context, placed, self.order.side, id).ok()?
        };
        for Child { position, premise } in children {
            let child = self.tree.child(node, position as usize);
            let closure = Closure {
                step: premise,
                scope: closure.scope,
            };
            self.pending.push((child, closure));
        }
        Some(())
    }
}

impl Node {
    fn not_yet_found() -> Self {
        Node {
            symbol: END,
            children: Vec::new(),
        }
    }
}

enum Piece {
    Node(usize),
    Text(&'static str),
}

impl Tree {
    /// A violation may look at one child from several states. They share its node.
    fn child(&mut self, node: usize, position: usize) -> usize {
        if let Some(known) = self.nodes[node].children[position] {
            return known;
        }
        let fresh = self.nodes.len();
        self.nodes.push(Node::not_yet_found());
        self.nodes[node].children[position] = Some(fresh);
        fresh
    }

    /// The number of its counted nodes.
    pub fn weight(&self, context: &Context) -> u64 {
        let counted = self.nodes.iter().filter(|node| context.counts(node.symbol));
        counted.count() as u64
    }

    pub fn show(&self, context: &Context) -> String {
        let Some(question) = &context.grammar.question else {
            return self.as_term(context);
        };
        match question.kind {
            Kind::Property => self.as_path(context),
            Kind::Alternating | Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => {
                self.as_term(context)
            }
        }
    }

    /// As `(a,1)(b,1)(e,0)`: each terminal with the child that the path takes, or 0 at its end.
    fn as_path(&self, context: &Context) -> String {
        let mut text = String::new();
        let mut node = &self.nodes[ROOT];
        loop {
            let name = context.terms.show_symbol(context.grammar, node.symbol);
            let mut children = (1..).zip(&node.children);
            let taken = children.find_map(|(direction, &child)| Some((direction, child?)));
            let Some((direction, child)) = taken else {
                return text + &format!("({name},0)");
            };
            text += &format!("({name},{direction})");
            node = &self.nodes[child];
        }
    }

    /// As `a (b e) _`, where `_` is a child that is not looked at. In a prefix, a terminal of that
    /// name is in quotes.
    fn as_term(&self, context: &Context) -> String {
        let mut text = String::new();
        // What is still to be written, last piece first.
        let mut pieces = vec![Piece::Node(ROOT)];
        while let Some(piece) = pieces.pop() {
            let position = match piece {
                Piece::Node(position) => position,
                Piece::Text(sign) => {
                    text += sign;
                    continue;
                }
            };
            let node = &self.nodes[position];
            if position != ROOT && !node.children.is_empty() {
                text += "(";
                pieces.push(Piece::Text(")"));
            }
            let name = context.terms.show_symbol(context.grammar, node.symbol);
            if name == "_" && context.grammar.asks_property() {
                text += "\"_\"";
            } else {
                text += &name;
            }
            for child in node.children.iter().rev() {
                pieces.push(child.map_or(Piece::Text("_"), Piece::Node));
                pieces.push(Piece::Text(" "));
            }
        }
        text
    }
}
