//! Grammars, triples and certificates from text.

use crate::keep::keep;
use crate::notation::{Builder, Written};
use hopump_check::{Certificate, Grammar, ReadOptions, Rejection, Theorem, read_grammar};
use hopump_kernel::calculus::compute::{Head, Triple};
use hopump_kernel::calculus::derivation::GroundTypes;
use hopump_kernel::calculus::output::Input;
use hopump_kernel::calculus::statement::Context;
use hopump_kernel::calculus::terms::{BRANCH, END, Term, Terms};
use hopump_kernel::certificate::proof::Multiplicity::{Many, One};
use hopump_kernel::certificate::proof::{
    Bound, Derivation, Entry, Linearity, Multiplicity, Proof, Pump, Roots, Rule, Shape,
    Transformation, Weight,
};
use hopump_kernel::grammar::Sort;
use hopump_kernel::index::{EntryId, NonterminalId, SortId, StepId, TermId, TypeId};
use hopump_kernel::limits;
use hopump_kernel::rules::pump::markers::{self, Pumped, System};
use hopump_kernel::theorem::Evidence;
use hopump_reader::reread_question;

pub const ACCEPTED: &str = "accepted";

pub fn check(certificate: Certificate) -> Result<Theorem, Rejection> {
    keep(|| certificate.to_bytes());
    hopump_check::check(certificate)
}

pub fn decode(bytes: &[u8]) -> Result<Certificate, Rejection> {
    keep(|| bytes.to_vec());
    Certificate::from_bytes(bytes)
}

/// The condition or limit that a rejection names.
pub fn verdict<T>(result: Result<T, Rejection>) -> &'static str {
    match result {
        Ok(_) => ACCEPTED,
        Err(Rejection::Broken { condition, .. }) => condition,
        Err(Rejection::Limit { name, .. }) => name,
        Err(other) => panic!("no condition is named: {other}"),
    }
}

/// Replaces the first `old` in `text`.
#[track_caller]
pub fn edit(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "there is no {old} in {text}");
    text.replacen(old, new, 1)
}

pub fn grammar(text: &str) -> Grammar {
    read_grammar(text.as_bytes(), &ReadOptions::default())
        .expect(text)
        .grammar
}

pub fn context(grammar: &Grammar) -> Context<'_> {
    Context::new(grammar, limits::WORK, reread_question).unwrap()
}

pub fn nonterminal(grammar: &Grammar, name: &str) -> NonterminalId {
    NonterminalId::new(
        grammar
            .rules
            .iter()
            .position(|rule| rule.name == name)
            .expect(name),
    )
}

pub fn body(context: &Context, name: &str) -> TermId {
    context.statement.bodies[nonterminal(context.grammar, name).at()]
}

/// A grammar for [`triple`]: `rules` define C, D and T, and H is the hole.
pub fn triple_grammar(rules: &str) -> Grammar {
    grammar(&format!("{rules} H -> D | T."))
}

/// With `leaves`, the terminals `e` and `br` are those of the leaf alphabet.
pub fn triple(context: &mut Context, leaves: bool) -> Triple {
    let grammar = context.grammar;
    let build = |terms: &mut Terms, term| match term {
        Term::Nonterminal(_, sort) => terms.make(Term::Hole(sort)),
        Term::Const(symbol, children) if leaves => {
            match terms.show_symbol(grammar, symbol).as_str() {
                "e" => terms.constant(END, &children),
                "br" => terms.constant(BRANCH, &children),
                _ => terms.constant(symbol, &children),
            }
        }
        other => terms.make(other),
    };
    let bodies = Triple {
        c: body(context, "C"),
        d: body(context, "D"),
        t: body(context, "T"),
    };
    bodies
        .try_map(|term| context.terms.rebuild(term, build))
        .unwrap()
}

pub fn show(context: &Context, triple: Triple) -> [String; 3] {
    [triple.c, triple.d, triple.t].map(|term| context.show(term))
}

/// The derivation whose roots are the definitions `c`, `d` and `t`.
pub fn rooted<L: Written>(text: &str) -> (Derivation<L>, Roots) {
    let mut builder = Builder::new(text);
    let [c, d, t] = ["@c", "@d", "@t"].map(|root| builder.step(root));
    (builder.derivation, Roots { c, d, t })
}

pub fn transformation<L: Written>(offset: u32, text: &str) -> Transformation<L> {
    let (derivation, roots) = rooted(text);
    Transformation {
        lead: 0,
        period: 1,
        offset,
        derivation,
        roots,
    }
}

/// Checks the PTr derivations alone, for the pumped nonterminal `name`.
pub fn ptr_alone(context: &mut Context, name: &str, text: &str) -> Result<Pumped, Rejection> {
    let (derivation, roots) = rooted(text);
    let hole = context.statement.nonterminals[nonterminal(context.grammar, name).at()];
    let input = Input {
        triple: Triple {
            c: context.statement.start,
            d: hole,
            t: hole,
        },
        hole,
        ground_types: match context.grammar.question {
            Some(_) => GroundTypes::WithStates,
            None => GroundTypes::Plain,
        },
    };
    markers::check(
        context,
        System::Ptr,
        context.statement.order.max(1),
        &derivation,
        roots,
        input,
    )
}

/// A certificate that pumps `name`. If PTr accepts it, its LT derivations are filled in.
pub fn pump(rules: &str, name: &str, text: &str) -> Certificate {
    let grammar = grammar(rules);
    let mut context = context(&grammar);
    let linearity = match ptr_alone(&mut context, name, text) {
        Ok(pumped) => linearity(&context.terms, pumped.triple),
        Err(_) => Linearity {
            derivation: Builder::new("").derivation,
            c: StepId(0),
            d: StepId(0),
        },
    };
    let (derivation, roots) = rooted(text);
    let pump = Box::new(Pump {
        nonterminal: nonterminal(&grammar, name),
        derivation,
        roots,
        linearity,
    });
    Certificate {
        grammar,
        proof: Proof::Infinite { pump, chain: None },
        witness: None,
    }
}

pub fn pump_of(certificate: &mut Certificate) -> &mut Pump {
    let Proof::Infinite { pump, .. } = &mut certificate.proof else {
        panic!("there is no pump")
    };
    pump
}

pub fn pumped(theorem: &Theorem) -> &Pumped {
    let Evidence::Infinite { pump, .. } = theorem.evidence() else {
        panic!("there is no pump")
    };
    pump
}

pub fn counters(certificate: Certificate) -> [u64; 3] {
    let theorem = check(certificate).unwrap();
    let &Pumped { c1, c2, c3, .. } = pumped(&theorem);
    [c1, c2, c3]
}

/// Entries are written `Nonterminal group step;`. The root cites the first.
pub fn table(grammar: &Grammar, text: &str) -> Bound {
    let mut builder = Builder::new("");
    let entry = |text: &str| {
        let [name, group, step] = text.trim().splitn(3, ' ').collect::<Vec<_>>()[..] else {
            panic!("{text}")
        };
        Entry {
            nonterminal: nonterminal(grammar, name),
            group: group.parse().unwrap(),
            body: builder.step(step),
        }
    };
    let entries = text.split(';').map(entry).collect();
    with_root(builder, entries)
}

fn with_root(mut builder: Builder<Weight>, entries: Vec<Entry>) -> Bound {
    let ty = builder.derivation.steps[entries[0].body.at()].ty;
    let root = builder.push(Rule::Cite(EntryId(0)), ty, &[]);
    Bound {
        derivation: builder.derivation,
        entries,
        root,
    }
}

/// A certificate whose proof is one [`table`].
pub fn claimed(proof: fn(Bound) -> Proof, rules: &str, text: &str) -> Certificate {
    let grammar = grammar(rules);
    Certificate {
        proof: proof(table(&grammar, text)),
        grammar,
        witness: None,
    }
}

pub fn bound(rules: &str, text: &str) -> Certificate {
    claimed(Proof::Finite, rules, text)
}

pub fn witnessed(rules: &str, upper: &str, lower: &str) -> Certificate {
    Certificate {
        witness: Some(table(&grammar(rules), lower)),
        ..bound(rules, upper)
    }
}

pub fn finite(grammar: Grammar, builder: Builder<Weight>, entries: Vec<Entry>) -> Certificate {
    Certificate {
        grammar,
        proof: Proof::Finite(with_root(builder, entries)),
        witness: None,
    }
}

pub fn bound_of(certificate: &mut Certificate) -> &mut Bound {
    let Proof::Finite(bound) = &mut certificate.proof else {
        panic!("there is no bound")
    };
    bound
}

/// LT derivations for contexts whose hole is never in a function's argument. All variables get ω.
pub fn linearity(terms: &Terms, triple: Triple) -> Linearity {
    let mut builder = Builder::new("");
    let [c, d] = [triple.c, triple.d].map(|term| lt_step(&mut builder, terms, term));
    Linearity {
        derivation: builder.derivation,
        c,
        d,
    }
}

fn lt_type(
    builder: &mut Builder<Multiplicity>,
    terms: &Terms,
    sort: SortId,
    label: Multiplicity,
) -> TypeId {
    let shape = match terms.sort(sort) {
        Sort::Ground => Shape::Ground,
        Sort::Arrow(from, to) => Shape::Arrow(
            vec![lt_type(builder, terms, from, Many)],
            lt_type(builder, terms, to, label),
        ),
    };
    builder.list(label, shape)
}

fn lt_step(builder: &mut Builder<Multiplicity>, terms: &Terms, term: TermId) -> StepId {
    let linear = |term| terms.facts(term).holes > 0;
    let ty = lt_type(
        builder,
        terms,
        terms.facts(term).sort,
        if linear(term) { One } else { Many },
    );
    let children: Vec<TermId> = terms.get(term).children().collect();
    let mut premises: Vec<StepId> = children
        .iter()
        .map(|&child| lt_step(builder, terms, child))
        .collect();
    let rule = match *terms.get(term) {
        Term::Var(..) => Rule::Var,
        Term::Hole(_) => Rule::Hole,
        Term::App(..) => Rule::App,
        Term::Abs(_, sort, _) => {
            let weak = Rule::Weak(0, lt_type(builder, terms, sort, Many));
            premises[0] = builder.push(
                weak,
                builder.derivation.steps[premises[0].at()].ty,
                &premises,
            );
            Rule::Abs
        }
        _ => {
            for (premise, child) in premises.iter_mut().zip(children) {
                if linear(term) && !linear(child) {
                    *premise = builder.push(Rule::Dereliction, ty, &[*premise]);
                }
            }
            Rule::Const
        }
    };
    builder.push(rule, ty, &premises)
}

/// The nodes of the tree of a closed ground term, each before its children.
pub fn nodes(terms: &mut Terms, grammar: &Grammar, term: TermId) -> Vec<String> {
    let (mut nodes, mut stack) = (Vec::new(), vec![term]);
    while let Some(term) = stack.pop() {
        let (head, children) = terms.head_form(term).unwrap();
        let Head::Terminal(symbol) = head else {
            panic!("the term is not closed")
        };
        nodes.push(terms.show_symbol(grammar, symbol));
        stack.extend(children.into_iter().rev());
    }
    nodes
}

/// The nodes of tree(C[Dⁱ[t]]).
pub fn tree(terms: &mut Terms, grammar: &Grammar, triple: Triple, i: u32) -> Vec<String> {
    let inner = terms.power(triple.d, i, triple.t).unwrap();
    let whole = terms.plug(triple.c, inner).unwrap();
    nodes(terms, grammar, whole)
}
