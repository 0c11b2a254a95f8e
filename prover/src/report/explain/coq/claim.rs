//! The claim in the terms of `Spec.v`, and its proof. Every match here names all variants, so a new
//! kind of claim or of question does not compile until it has a statement in Coq.

use super::source::Source;
use super::tree::define_example;
use hopump_check::Theorem;
use hopump_kernel::certificate::proof::Progression;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::rules::chain::Chained;
use hopump_kernel::rules::pump::markers::Pumped;
use hopump_kernel::theorem::{Conclusion, Evidence};

/// A witness whose text is longer than this is stated without its tree.
const TREE_BYTES: usize = 2000;

/// The start symbol rewrites to the term t.
const REDUCT: &str = "rewrites (rules G) (Nonterminal (start G)) t";

pub struct Stated {
    /// The proposition.
    statement: String,
    /// The lemma of `Export.v` that proves it, with its arguments.
    lemma: String,
}

/// The type of a question's automaton in `Spec.v`.
#[derive(Clone, Copy)]
pub enum AutomatonType {
    /// A transition has a state for each child.
    Nondeterministic,
    /// A transition has any number of moves, each a child and a state.
    Alternating,
}

impl AutomatonType {
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => Self::Nondeterministic,
            Kind::Property | Kind::Alternating => Self::Alternating,
        }
    }
}

/// Writes the definitions that the theorem needs.
pub fn state(source: &mut Source, theorem: &Theorem) -> Stated {
    match theorem.conclusion() {
        Conclusion::Empty => finite(source, theorem, "forall p, ~ L p", "NoTree"),
        Conclusion::AtMost(most) => {
            let upper = format!("forall p, L p -> weigh p <= {most}");
            finite(source, theorem, &upper, &format!("(AtMost {most})"))
        }
        Conclusion::Bounded => {
            let upper = "exists most, forall p, L p -> weigh p <= most";
            finite(source, theorem, upper, "SomeBound")
        }
        Conclusion::Infinite | Conclusion::Chain => {
            let Evidence::Infinite { pump, chain } = theorem.evidence() else {
                unreachable!("these conclusions come from a pump")
            };
            infinite(source, theorem, pump, chain.as_ref())
        }
        Conclusion::Holds => {
            let statement = format!("forall t, {REDUCT} -> accepts_prefix A 0 t");
            Stated::by_claim(statement, "Holds A")
        }
        Conclusion::Violated => {
            let statement = format!("exists t, {REDUCT} /\\ ~ accepts_prefix A 0 t");
            Stated::by_claim(statement, "Violated A")
        }
    }
}

/// Defines the language L and the weight of a tree. Gives the automaton that narrows L, as a Coq
/// option.
fn define_language(source: &mut Source, theorem: &Theorem) -> &'static str {
    let narrowing = match theorem.grammar().question {
        Some(_) => "(Some A)",
        None => "None",
    };
    source.lines(&format!(
        "\nDefinition L : tree -> Prop := language G {narrowing}.\n\
         Definition weigh : tree -> N := weight (counted G).\n"
    ));
    narrowing
}

/// `upper` is the proposition that bounds the weights, and `bound` its term in the claim.
fn finite(source: &mut Source, theorem: &Theorem, upper: &str, bound: &str) -> Stated {
    let narrowing = define_language(source, theorem);
    let claim = format!("Finite {narrowing} {bound}");
    let Some((least, tree)) = theorem.witness() else {
        return Stated::by_claim(upper.into(), &format!("{claim} None"));
    };

    if let Some(text) = tree
        && text.len() <= TREE_BYTES
    {
        define_example(source, text);
        let statement = format!("({upper}) /\\ L example /\\ {least} <= weigh example");
        let claim = format!("{claim} (Some (Build_witness {least} (Some example)))");
        return Stated::by_claim(statement, &claim);
    }

    let claim = format!("{claim} (Some (Build_witness {least} None))");
    Stated {
        statement: format!("({upper}) /\\ exists p, L p /\\ {least} <= weigh p"),
        lemma: format!("accepted_without_tree {least} certificate G ({claim})"),
    }
}

fn infinite(
    source: &mut Source,
    theorem: &Theorem,
    pump: &Pumped,
    chain: Option<&Chained>,
) -> Stated {
    let narrowing = define_language(source, theorem);
    let Pumped { c1, c2, c3, .. } = pump;
    let pumps = format!(
        "linear_triple C D t /\\ 0 < {c2} /\\\n    \
         forall i, exists p, has_tree (pumped C D t i) p /\\ L p /\\ \
         {c1} + {c2} * i + {c3} <= weigh p"
    );
    let claim = format!("Infinite {narrowing} (Build_pump {c1} {c2} {c3})");
    let Some(chain) = chain else {
        return Stated::by_claim(format!("exists C D t, {pumps}"), &format!("{claim} None"));
    };

    let Progression { j, k } = chain.at;
    let Chained { height, c, d, .. } = chain;
    let statement = format!(
        "exists C D t, ({pumps}) /\\\n    \
         exists pi : N -> tree, forall i,\n      \
         has_tree (pumped C D t ({j} + i * {k})) (pi i) /\\ L (pi i) /\\\n      \
         strictly_embeds (pi i) (pi (i + 1)) /\\ size (pi i) <= tower {height} ({c} * i + {d})"
    );
    let claim = format!("{claim} (Some (Build_chain {j} {k} {height} {c} {d}))");
    Stated::by_claim(statement, &claim)
}

impl Stated {
    /// A statement that is the meaning of this claim of `Spec.v`.
    fn by_claim(statement: String, claim: &str) -> Self {
        let lemma = format!("accepted_claims_are_true certificate G ({claim})");
        Stated { statement, lemma }
    }

    pub fn prove(&self, source: &mut Source) {
        let Stated { statement, lemma } = self;
        source.lines(&format!(
            "\nTheorem certified :\n  {statement}.\n\
             Proof.\n  refine ({lemma} _).\n  vm_compute. reflexivity.\nQed.\n\n\
             Print Assumptions certified.\n"
        ));
    }
}
