//! Each claim in words: as a verdict, as a phrase, and as the sentences of a theorem.

use super::pump::PumpNames;
use super::question;
use crate::theorem::Theorem;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::rules::chain::Chained;
use hopump_kernel::rules::pump::markers::Pumped;
use hopump_kernel::theorem::{Conclusion, Evidence};
use hopump_reader::characters::letters::{example_of, string_of};
use hopump_reader::characters::shown;
use hopump_reader::words::{self, escaped, word, word_as_option};

/// A witness stands in the theorem if it has at most this many bytes.
const WITNESS_BYTES: usize = 400;

/// The JSON field `verdict`.
pub fn verdict(theorem: &Theorem) -> &'static str {
    match theorem.conclusion() {
        Conclusion::Empty | Conclusion::AtMost(_) | Conclusion::Bounded => "finite",
        Conclusion::Infinite | Conclusion::Chain => "infinite",
        Conclusion::Holds => "holds",
        Conclusion::Violated => "violated",
    }
}

/// The claim in a few words, for a file's line in a folder.
pub fn summary(theorem: &Theorem) -> String {
    let mut summary: String = match theorem.conclusion() {
        Conclusion::Empty => "finite, empty".into(),
        Conclusion::AtMost(most) => format!("finite, weight at most {most}"),
        Conclusion::Bounded => "finite".into(),
        Conclusion::Infinite => "infinite".into(),
        Conclusion::Chain => "infinite, with a chain".into(),
        Conclusion::Holds => "the property holds".into(),
        Conclusion::Violated => "the property is violated".into(),
    };
    let grammar = theorem.grammar();
    if !grammar.weighs_all() {
        summary += &format!(" (in counted {}s)", letter_noun(grammar));
    }
    if !grammar.asks_property()
        && let Some(subject) = question::subject(grammar)
    {
        summary += &format!(", for {subject}");
    }
    summary
}

/// What follows "the certificate proves", where an expectation is not met.
pub fn proved_instead(theorem: &Theorem) -> &'static str {
    let has_witness = theorem.witness().is_some();
    match theorem.conclusion() {
        Conclusion::Empty => "finite, and empty",
        Conclusion::AtMost(_) | Conclusion::Bounded if has_witness => "finite, with a witness",
        Conclusion::AtMost(_) | Conclusion::Bounded => "finite, with no witness",
        Conclusion::Infinite => "infinite, with no chain",
        Conclusion::Chain => "infinite",
        Conclusion::Holds => "that the property holds",
        Conclusion::Violated => "that the property is violated",
    }
}

#[doc(hidden)]
impl Theorem {
    /// The claim in words, with an item for each line. The answer to a question comes first.
    pub fn sentences(&self) -> Vec<String> {
        let nouns = Nouns::of(self.grammar());
        match self.evidence() {
            Evidence::Finite { .. } => question::with_answer(self, bounded(self, &nouns)),
            Evidence::Infinite { pump, chain } => {
                let weights = unbounded(pump, chain.as_ref(), &nouns, &self.pump_names());
                question::with_answer(self, weights)
            }
            Evidence::Holds(_) => holds(self),
            Evidence::Violated(_) => violated(self),
        }
    }

    /// Of a pump's [`sentences`](Self::sentences), those that come before its formulas.
    pub fn sentences_before_pump(&self) -> Vec<String> {
        let headline = unbounded_headline(&Nouns::of(self.grammar()));
        question::with_answer(self, vec![headline])
    }

    /// The witness as the theorem writes it: as a word, if it is one.
    pub fn shown_witness(&self) -> Option<String> {
        let (_, tree) = self.witness()?;
        if self.grammar().is_of_characters() {
            Some(shown::string(example_of(tree?)))
        } else if self.grammar().is_of_words() {
            Some(word(tree?))
        } else {
            Some(words::tree(tree?))
        }
    }

    /// The witness as `--member` takes it.
    pub fn witness_as_member(&self) -> Option<String> {
        let (_, tree) = self.witness()?;
        if self.grammar().is_of_characters() {
            string_of(&example_of(tree?))
        } else if self.grammar().is_of_words() {
            Some(word_as_option(tree?))
        } else {
            Some(tree?.into())
        }
    }

    /// The rejected path or prefix as the theorem writes it.
    pub fn shown_counterexample(&self) -> Option<String> {
        let rejected = self.counterexample()?;
        Some(match self.grammar().question.as_ref()?.kind {
            Kind::Property => words::tree(rejected),
            // In a prefix, a bare `_` is any tree.
            Kind::Alternating => escaped(rejected),
            Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => escaped(rejected),
        })
    }
}

/// What a word is made of.
pub fn letter_noun(grammar: &Grammar) -> &'static str {
    if grammar.is_of_characters() {
        "character"
    } else {
        "letter"
    }
}

/// What the sentences on weights call things.
struct Nouns {
    /// "language" or "narrowed language".
    language: &'static str,
    /// "tree" or "word".
    tree: &'static str,
    /// What a weight counts, such as "nodes" or "counted letters".
    nodes: String,
    /// "letter" or "character".
    letter: &'static str,
    /// The article for a member of the language: "a finite" tree, "a" word, or "such a" one.
    article: &'static str,
    /// Whether a weight is a size, so that bounded weights mean a finite language.
    weighs_all: bool,
}

impl Nouns {
    fn of(grammar: &Grammar) -> Self {
        let mut nouns = Nouns {
            language: "language",
            tree: "tree",
            nodes: "nodes".into(),
            letter: letter_noun(grammar),
            article: "a finite",
            weighs_all: grammar.weighs_all(),
        };
        if grammar.is_of_words() {
            nouns.tree = "word";
            nouns.nodes = format!("{}s", letter_noun(grammar));
            nouns.article = "a";
        }
        if grammar.question.is_some() {
            nouns.language = "narrowed language";
            nouns.article = "such a";
        }
        if !nouns.weighs_all {
            nouns.nodes = format!("counted {}", nouns.nodes);
        }
        nouns
    }
}

fn bounded(theorem: &Theorem, nouns: &Nouns) -> Vec<String> {
    let Nouns {
        language,
        tree,
        nodes,
        letter,
        article,
        ..
    } = nouns;
    let conclusion = theorem.conclusion();
    let mut sentences = Vec::new();
    if conclusion == Conclusion::Empty {
        sentences.push(format!(
            "The {language} is empty: no rewriting of the start symbol ends in {article} {tree}."
        ));
    } else if nouns.weighs_all {
        sentences.push(format!("The {language} is finite."));
    } else {
        sentences.push(format!(
            "The number of counted {letter}s in a {tree} is bounded."
        ));
    }
    if let Conclusion::AtMost(most) = conclusion {
        sentences.push(format!(
            "In every {tree} the number of {nodes} is at most {most}."
        ));
    }
    sentences.extend(witness(theorem, nouns));
    sentences
}

fn witness(theorem: &Theorem, nouns: &Nouns) -> Option<String> {
    let Nouns { tree, nodes, .. } = nouns;
    let (least, found) = theorem.witness()?;
    let ending = match theorem.shown_witness() {
        Some(shown) if shown.is_empty() => ": ε".into(),
        Some(shown) if shown.len() <= WITNESS_BYTES => format!(": {shown}"),
        Some(_) | None => ".".into(),
    };
    Some(if theorem.conclusion() == Conclusion::AtMost(least) {
        format!("The greatest weight is exactly {least}, for some {tree} has that many{ending}")
    } else if least == 0 && found.is_none() {
        "It is not empty.".into()
    } else {
        format!("It is not empty, for some {tree} has at least {least} {nodes}{ending}")
    })
}

fn unbounded_headline(nouns: &Nouns) -> String {
    let Nouns {
        language,
        tree,
        letter,
        ..
    } = nouns;
    if nouns.weighs_all {
        format!("The {language} is infinite.")
    } else {
        format!("The number of counted {letter}s in a {tree} is unbounded.")
    }
}

fn unbounded(
    pump: &Pumped,
    chain: Option<&Chained>,
    nouns: &Nouns,
    names: &PumpNames,
) -> Vec<String> {
    let PumpNames { c, d, t } = names;
    let Nouns {
        language,
        tree,
        nodes,
        ..
    } = nouns;
    let least = match pump.c2 {
        1 => format!("i + {}", pump.c1 + pump.c3),
        factor => format!("{factor}·i + {}", pump.c1 + pump.c3),
    };
    let mut sentences = vec![
        unbounded_headline(nouns),
        format!("There are linear contexts {c}, {d} and a term {t} such that, for all i ≥ 0,"),
        format!("{tree}({c}[{d}^i[{t}]]) is in the {language} and has at least {least} {nodes}."),
    ];
    if let Some(chain) = chain {
        let members = format!("{tree}s π_i = {tree}({c}[{d}^(j+i·k)[{t}]])");
        let Chained {
            at, height, c, d, ..
        } = chain;
        sentences.extend([
            format!(
                "With j = {} and k = {}, the {members} form a chain",
                at.j, at.k
            ),
            "π_0 ≺ π_1 ≺ π_2 ≺ … of strict homeomorphic embeddings, and".into(),
            format!("size(π_i) ≤ exp_h(c·i + d) with height h = {height}, c = {c} and d = {d}."),
        ]);
    }
    sentences
}

/// The kernel accepts a verdict only for a grammar that asks a property.
const HAS_PROPERTY: &str = "a verdict has a question";

fn holds(theorem: &Theorem) -> Vec<String> {
    let accepted = question::subject(theorem.grammar()).expect(HAS_PROPERTY);
    vec![
        "The property holds.".into(),
        format!("The scheme's tree is among {accepted}."),
    ]
}

fn violated(theorem: &Theorem) -> Vec<String> {
    let property = theorem.grammar().question.as_ref().expect(HAS_PROPERTY);
    let accepted = question::subject(theorem.grammar()).expect(HAS_PROPERTY);
    let part = question::counterexample_noun(property.kind);
    let counterexample = match theorem.shown_counterexample() {
        Some(rejected) => format!("This {part} is rejected: {rejected}"),
        None => format!(
            "The rejected {part} is past what the checker computes; `hopump sample` goes further."
        ),
    };
    vec![
        "The property is violated.".into(),
        format!("The scheme's tree is not among {accepted}."),
        counterexample,
    ]
}
