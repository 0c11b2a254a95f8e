//! The claim in the terms of `Spec.v`, and its proof.

use super::source::{Source, quoted};
use hopump_check::certificate::proof::Progression;
use hopump_check::grammar::names::unquoted;
use hopump_check::rules::chain::Chained;
use hopump_check::theorem::Evidence;
use hopump_check::{Claim, Theorem};

/// A witness whose text is longer than this is stated without its tree.
const TREE_BYTES: usize = 2000;

pub struct Stated {
    /// The proposition.
    statement: String,
    /// The lemma of `Export.v` that proves it, with its arguments.
    lemma: String,
}

/// Writes the definitions that the theorem needs.
pub fn state(source: &mut Source, theorem: &Theorem) -> Stated {
    let narrowing = if theorem.grammar().question.is_some() {
        "(Some A)"
    } else {
        "None"
    };
    let stated = |statement: &str, claim: &str| Stated {
        statement: statement.into(),
        lemma: format!("accepted_claims_are_true certificate G ({claim})"),
    };
    let reduct = "rewrites (rules G) (Nonterminal (start G)) t";
    match theorem.evidence() {
        Evidence::Holds(_) => {
            return stated(
                &format!("forall t, {reduct} -> accepts_prefix A 0 t"),
                "Holds A",
            );
        }
        Evidence::Violated(_) => {
            return stated(
                &format!("exists t, {reduct} /\\ ~ accepts_prefix A 0 t"),
                "Violated A",
            );
        }
        _ => source.lines(&format!(
            "\nDefinition L : tree -> Prop := language G {narrowing}.\n\
             Definition weigh : tree -> N := weight (counted G).\n"
        )),
    }
    if let Evidence::Infinite { pump, chain } = theorem.evidence() {
        let (c1, c2, c3) = (pump.c1, pump.c2, pump.c3);
        let pumps = format!(
            "linear_triple C D t /\\ 0 < {c2} /\\\n    \
             forall i, exists p, has_tree (pumped C D t i) p /\\ L p /\\ {c1} + {c2} * i + {c3} <= weigh p"
        );
        let claim =
            |chain: &str| format!("Infinite {narrowing} (Build_pump {c1} {c2} {c3}) {chain}");
        let Some(Chained {
            at: Progression { j, k },
            height,
            c,
            d,
            ..
        }) = chain
        else {
            return stated(&format!("exists C D t, {pumps}"), &claim("None"));
        };
        let statement = format!(
            "exists C D t, ({pumps}) /\\\n    \
             exists pi : N -> tree, forall i,\n      \
             has_tree (pumped C D t ({j} + i * {k})) (pi i) /\\ L (pi i) /\\\n      \
             strictly_embeds (pi i) (pi (i + 1)) /\\ size (pi i) <= tower {height} ({c} * i + {d})"
        );
        return stated(
            &statement,
            &claim(&format!("(Some (Build_chain {j} {k} {height} {c} {d}))")),
        );
    }

    let (upper, bound) = match theorem.claim() {
        Claim::Empty => ("forall p, ~ L p".into(), "NoTree".into()),
        Claim::AtMost(most) => (
            format!("forall p, L p -> weigh p <= {most}"),
            format!("(AtMost {most})"),
        ),
        _ => (
            "exists most, forall p, L p -> weigh p <= most".to_owned(),
            "SomeBound".to_owned(),
        ),
    };
    let claim =
        |least, shown| format!("Finite {narrowing} {bound} (Some (Build_witness {least} {shown}))");
    match theorem.witness() {
        None => stated(&upper, &format!("Finite {narrowing} {bound} None")),
        Some((least, Some(text))) if text.len() <= TREE_BYTES => {
            tree(source, text);
            stated(
                &format!("({upper}) /\\ L example /\\ {least} <= weigh example"),
                &claim(least, "(Some example)"),
            )
        }
        Some((least, _)) => Stated {
            statement: format!("({upper}) /\\ exists p, L p /\\ {least} <= weigh p"),
            lemma: format!(
                "accepted_without_tree {least} certificate G ({})",
                claim(least, "None")
            ),
        },
    }
}

/// Defines the tree that the checker writes as `a (b e) e`.
fn tree(source: &mut Source, text: &str) {
    source.lines("Definition example : tree :=");
    let mut outside = unquoted();
    let mut words = Vec::from_iter(text.split(|c| outside(c) && c == ' ').map(String::from));
    if let [first, .., last] = &mut words[..] {
        first.insert(0, '(');
        last.push(')');
    }
    let mut follows_sibling = false;
    for word in words {
        let name = word.trim_matches(['(', ')']);
        source.lines(if follows_sibling { ";" } else { "" });
        source.word(&format!("Node {} [", quoted(name)));
        follows_sibling = !word.starts_with('(');
        source.lines(
            &"]".repeat(
                usize::from(follows_sibling) + word.len() - word.trim_end_matches(')').len(),
            ),
        );
    }
    source.lines(".\n");
}

impl Stated {
    pub fn prove(&self, source: &mut Source) {
        let Stated { statement, lemma } = self;
        source.lines(&format!(
            "\nTheorem certified :\n  {statement}.\n\
             Proof.\n  refine ({lemma} _).\n  vm_compute. reflexivity.\nQed.\n\n\
             Print Assumptions certified.\n"
        ));
    }
}
