//! The graph that the searches run on: a grammar, a triple, or a slice of either.
//!
//! In a slice a variable may have been split into several copies, one for each way in which it is used,
//! and its argument likewise. Otherwise there is one copy.

use crate::stack::deeper;
use hopump_check::grammar::question::Question;
use hopump_check::index::{NonterminalId, SortId, TermId};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::statement::Context;
use hopump_check::kernel::terms::{BRANCH, END, Symbol, Term};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::sync::Arc;

pub type NodeId = u32;
pub type VarId = u32;

/// Nodes or variables. Nearly all such lists are short, and need no allocation.
pub type Few = SmallVec<[u32; 4]>;

/// What it means to pass from a node to one of its alternatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Via {
    Choice(u32),
    Unfold(NonterminalId),
    /// Enters one more D of a triple.
    Round,
    Silent,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Var(VarId),
    Abs(Few, NodeId),
    App(NodeId, Few),
    Const {
        counted: bool,
        children: Few,
        /// Its terminal, or in a narrowed program its transition.
        letter: u32,
    },
    OneOf(SmallVec<[(Via, NodeId); 1]>),
    /// Markers that an earlier stage has placed.
    Mark(u64, NodeId),
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    /// The order of the source term's sort.
    pub order: u32,
    /// The source term's sort.
    pub sort: SortId,
    /// Whether the source term is closed.
    pub closed: bool,
    /// Whether a pump may have its hole here. Every cycle passes through such a node.
    pub cut: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub nodes: Vec<Node>,
    /// The order of each variable's sort.
    pub variables: Vec<u32>,
    pub root: NodeId,
    /// In a narrowed program: for each transition its state, and then those of its children.
    pub transitions: Option<Arc<[Few]>>,
}

/// Which terminals bring a flag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counted {
    AsInGrammar,
    All,
    /// All but `br` and `e`.
    Letters,
    Nothing,
}

struct Builder<'a> {
    context: &'a Context<'a>,
    counted: Counted,
    program: Program,
    /// By term, and by innermost variable where the term is open.
    built: FxHashMap<(TermId, Option<VarId>), NodeId>,
    scope: Vec<VarId>,
    /// Nonterminals whose bodies are still to be built.
    pending: Vec<(NodeId, NonterminalId)>,
    hole: NodeId,
    /// In a narrowed program, the transitions of each terminal.
    narrowing: Option<Vec<Few>>,
}

impl Kind {
    pub fn children(&self) -> Few {
        match self {
            Kind::Var(_) => Few::new(),
            Kind::Abs(_, body) | Kind::Mark(_, body) => smallvec![*body],
            Kind::App(function, copies) => [*function]
                .into_iter()
                .chain(copies.iter().copied())
                .collect(),
            Kind::Const { children, .. } => children.clone(),
            Kind::OneOf(sides) => sides.iter().map(|side| side.1).collect(),
        }
    }
}

impl Program {
    pub fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node as usize]
    }

    pub fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() as NodeId - 1
    }

    pub fn variable(&mut self, order: u32) -> VarId {
        self.variables.push(order);
        self.variables.len() as VarId - 1
    }

    /// The rules that the start symbol can reach. Under a question, each terminal becomes a choice among
    /// its transitions.
    pub fn of_grammar(context: &Context, question: Option<&Question>) -> Program {
        let mut builder = Builder::new(context, Counted::AsInGrammar);
        if let Some(Question { transitions, .. }) = question {
            let own = builder
                .narrowing
                .insert(vec![Few::new(); context.grammar.terminals.len()]);
            (0..)
                .zip(transitions)
                .for_each(|(number, it)| own[it.terminal.at()].push(number));
            let states = transitions.iter().map(|it| {
                [it.state]
                    .into_iter()
                    .chain(it.moves.iter().map(|step| step.1))
            });
            builder.program.transitions = Some(states.map(Few::from_iter).collect());
        }
        builder.program.root = builder.build(context.statement.start);
        while let Some((node, nonterminal)) = builder.pending.pop() {
            let body = builder.build(context.statement.bodies[nonterminal.at()]);
            builder.program.nodes[node as usize].kind =
                Kind::OneOf(smallvec![(Via::Unfold(nonterminal), body)]);
        }
        builder.program
    }

    /// `C[X]` where `X = t + D[X]`.
    pub fn of_triple(context: &Context, triple: Triple, counted: Counted) -> Program {
        let mut builder = Builder::new(context, counted);
        builder.hole = builder.push(triple.t, None);
        let alternatives = smallvec![
            (Via::Silent, builder.build(triple.t)),
            (Via::Round, builder.build(triple.d))
        ];
        builder.program.nodes[builder.hole as usize].kind = Kind::OneOf(alternatives);
        builder.program.root = builder.build(triple.c);
        builder.program
    }
}

impl<'a> Builder<'a> {
    fn new(context: &'a Context, counted: Counted) -> Self {
        let (program, built, scope, pending) = Default::default();
        Builder {
            context,
            counted,
            program,
            built,
            scope,
            pending,
            hole: 0,
            narrowing: None,
        }
    }

    /// With no kind, the node is a place for the hole, and its alternatives are filled in later.
    fn push(&mut self, term: TermId, kind: Option<Kind>) -> NodeId {
        let terms = &self.context.terms;
        let (order, closed, cut) = (
            terms.eorder(term),
            terms.facts(term).loose == 0,
            kind.is_none(),
        );
        self.program.push(Node {
            kind: kind.unwrap_or(Kind::OneOf(SmallVec::new())),
            order,
            sort: terms.facts(term).sort,
            closed,
            cut,
        })
    }

    fn build(&mut self, term: TermId) -> NodeId {
        let terms = &self.context.terms;
        let closed = terms.facts(term).loose == 0;
        let key = (term, self.scope.last().copied().filter(|_| !closed));
        if let Some(&node) = self.built.get(&key) {
            return node;
        }
        let node = match *terms.get(term) {
            Term::Hole(_) => self.hole,
            Term::Nonterminal(nonterminal, _) => {
                let node = self.push(term, None);
                self.pending.push((node, nonterminal));
                node
            }
            ref other => {
                let kind = deeper(|| self.kind(term, other));
                self.push(term, Some(kind))
            }
        };
        self.built.insert(key, node);
        node
    }

    fn kind(&mut self, id: TermId, term: &Term) -> Kind {
        match *term {
            Term::Var(index, _) => Kind::Var(self.scope[self.scope.len() - 1 - index as usize]),
            Term::Abs(_, sort, body) => {
                let variable = self.program.variable(self.context.terms.order(sort));
                self.scope.push(variable);
                let body = self.build(body);
                self.scope.pop();
                Kind::Abs(smallvec![variable], body)
            }
            Term::App(function, argument) => {
                Kind::App(self.build(function), smallvec![self.build(argument)])
            }
            Term::Const(symbol, ref children) => {
                let counted = match self.counted {
                    Counted::AsInGrammar => self.context.counts(symbol),
                    Counted::Letters => symbol != END && symbol != BRANCH,
                    counted => counted == Counted::All,
                };
                let children: Few = children.iter().map(|&child| self.build(child)).collect();
                let terminal = if let Symbol::Terminal(a) = self.context.terms.symbol(symbol) {
                    a.0
                } else {
                    0
                };
                let with = |letter| Kind::Const {
                    counted,
                    children: children.clone(),
                    letter,
                };
                match self
                    .narrowing
                    .as_ref()
                    .map(|own| own[terminal as usize].clone())
                {
                    None => with(terminal),
                    Some(all) => Kind::OneOf(
                        all.into_iter()
                            .map(|it| (Via::Silent, self.push(id, Some(with(it)))))
                            .collect(),
                    ),
                }
            }
            Term::Choice(ref sides) => Kind::OneOf(
                (0..)
                    .zip(sides.iter())
                    .map(|(side, &term)| (Via::Choice(side), self.build(term)))
                    .collect(),
            ),
            Term::Hole(_) | Term::Nonterminal(..) | Term::Parameter(..) => {
                unreachable!("not a part of a program")
            }
        }
    }
}
