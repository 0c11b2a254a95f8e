//! The graph that the searches run on: a grammar, a triple, or a slice of either.
//!
//! A *slice* is the part of a program that one derivation uses. There a variable may have been
//! split into several *copies*, one for each way in which it is used, and its argument likewise.
//! Otherwise there is one copy. A program is *narrowed* if a question's automaton is built into it.

use crate::stack::deeper;
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::calculus::terms::{BRANCH, END, Symbol, Term};
use hopump_kernel::grammar::question::Question;
use hopump_kernel::index::{NonterminalId, SortId, SymbolId, TermId};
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
    /// A step that no derivation shows.
    Silent,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Var(VarId),
    /// The copies of the variable, and the body.
    Abs(Few, NodeId),
    /// The function, and the copies of the argument.
    App(NodeId, Few),
    Const {
        counted: bool,
        children: Few,
        /// Its terminal, or in a narrowed program its transition.
        letter: u32,
    },
    /// A choice, or a nonterminal with its body as the one alternative.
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
    /// The variables of the λs around the term that is being built, from the outside in.
    scope: Vec<VarId>,
    /// Nonterminals whose bodies are still to be built.
    pending: Vec<(NodeId, NonterminalId)>,
    /// In a triple, the node that stands in the hole.
    hole: NodeId,
    /// In a narrowed program, the transitions of each terminal.
    narrowing: Option<Vec<Few>>,
}

impl Kind {
    pub fn children(&self) -> Few {
        match self {
            Kind::Var(_) => Few::new(),
            Kind::Abs(_, body) | Kind::Mark(_, body) => smallvec![*body],
            Kind::App(function, copies) => {
                let mut children: Few = smallvec![*function];
                children.extend_from_slice(copies);
                children
            }
            Kind::Const { children, .. } => children.clone(),
            Kind::OneOf(sides) => sides.iter().map(|&(_, side)| side).collect(),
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

    /// The rules that the start symbol can reach. Under a question, each terminal becomes a choice
    /// among its transitions.
    pub fn of_grammar(context: &Context, question: Option<&Question>) -> Program {
        let mut builder = Builder::new(context, Counted::AsInGrammar);
        if let Some(question) = question {
            builder.narrow(question);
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
        builder.hole = builder.push_cut(triple.t);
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
        Builder {
            context,
            counted,
            program: Program::default(),
            built: FxHashMap::default(),
            scope: Vec::new(),
            pending: Vec::new(),
            hole: 0,
            narrowing: None,
        }
    }

    fn narrow(&mut self, question: &Question) {
        let mut by_terminal = vec![Few::new(); self.context.grammar.terminals.len()];
        let mut all_states = Vec::new();
        for (number, transition) in (0..).zip(&question.transitions) {
            by_terminal[transition.terminal.at()].push(number);

            let mut states: Few = smallvec![transition.state];
            states.extend(transition.moves.iter().map(|&(_, state)| state));
            all_states.push(states);
        }
        self.narrowing = Some(by_terminal);
        self.program.transitions = Some(all_states.into());
    }

    fn push(&mut self, term: TermId, kind: Kind) -> NodeId {
        let terms = &self.context.terms;
        self.program.push(Node {
            kind,
            order: terms.eorder(term),
            sort: terms.facts(term).sort,
            closed: terms.facts(term).loose == 0,
            cut: false,
        })
    }

    /// A node where a pump may have its hole. Its alternatives are filled in later.
    fn push_cut(&mut self, term: TermId) -> NodeId {
        let node = self.push(term, Kind::OneOf(SmallVec::new()));
        self.program.nodes[node as usize].cut = true;
        node
    }

    fn build(&mut self, term: TermId) -> NodeId {
        let terms = &self.context.terms;
        let is_closed = terms.facts(term).loose == 0;
        let innermost = if is_closed { None } else { self.scope.last() };
        let key = (term, innermost.copied());
        if let Some(&node) = self.built.get(&key) {
            return node;
        }

        let node = match *terms.get(term) {
            Term::Hole(_) => self.hole,
            Term::Nonterminal(nonterminal, _) => {
                let node = self.push_cut(term);
                self.pending.push((node, nonterminal));
                node
            }
            ref other => {
                let kind = deeper(|| self.kind(term, other));
                self.push(term, kind)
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
                let children = children.iter().map(|&child| self.build(child)).collect();
                self.constant(id, symbol, children)
            }
            Term::Choice(ref sides) => {
                let mut alternatives = SmallVec::with_capacity(sides.len());
                for (position, &side) in (0..).zip(sides.iter()) {
                    alternatives.push((Via::Choice(position), self.build(side)));
                }
                Kind::OneOf(alternatives)
            }
            Term::Hole(_) | Term::Nonterminal(..) | Term::Parameter(..) => {
                unreachable!("not a part of a program")
            }
        }
    }

    /// A constant, or in a narrowed program the choice among its transitions.
    fn constant(&mut self, term: TermId, symbol: SymbolId, children: Few) -> Kind {
        let counted = match self.counted {
            Counted::AsInGrammar => self.context.counts(symbol),
            Counted::All => true,
            Counted::Letters => symbol != END && symbol != BRANCH,
            Counted::Nothing => false,
        };
        // Other symbols occur only in triples, where nothing reads the letter.
        let terminal = match self.context.terms.symbol(symbol) {
            Symbol::Terminal(terminal) => terminal.0,
            _ => 0,
        };
        let with_letter = |letter| Kind::Const {
            counted,
            children: children.clone(),
            letter,
        };

        let Some(by_terminal) = &self.narrowing else {
            return with_letter(terminal);
        };
        let transitions = by_terminal[terminal as usize].clone();
        let mut alternatives = SmallVec::with_capacity(transitions.len());
        for transition in transitions {
            alternatives.push((Via::Silent, self.push(term, with_letter(transition))));
        }
        Kind::OneOf(alternatives)
    }
}
