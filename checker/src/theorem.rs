//! Checking a certificate, and the theorem that results.

use crate::certificate::proof::{Progression, Proof, Weight};
use crate::grammar::{Grammar, names::word, question::Kind};
use crate::kernel::{Context, Statement, Terms};
use crate::rejection::{Result, at_most, require, within};
use crate::rules::bound::{self, Bounded, order::Side};
use crate::rules::chain::{self, Chained};
use crate::rules::pump::{self, markers::Pumped};
use crate::{certificate::Certificate, limits};
use std::fmt::{self, Display};

/// What an accepted certificate proves. Only [`check`] makes one.
#[derive(Clone, Debug)]
pub struct Theorem {
    certificate: Certificate,
    statement: Statement,
    terms: Terms,
    evidence: Evidence,
}

/// What the checker has computed on the way, for reports.
#[derive(Clone, Debug)]
pub enum Evidence {
    Infinite {
        pump: Pumped,
        chain: Option<Chained>,
    },
    Finite {
        bound: Bounded,
        witness: Option<Bounded>,
    },
    Holds(Bounded),
    Violated(Bounded),
}

/// The kind of claim that a theorem makes about the weights of a language's trees, or about a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// The language has no tree.
    Empty,
    /// No tree weighs more than this.
    AtMost(u64),
    /// Some number bounds the weights.
    Bounded,
    /// A pump gives trees of unbounded weight.
    Infinite,
    /// As `Infinite`, and some of the pump's trees form a strict chain of embeddings.
    Chain,
    /// The automaton accepts the scheme's tree.
    Holds,
    /// It does not.
    Violated,
}

/// Checks every step of a certificate against the grammar that it holds.
///
/// To learn that this is the grammar you mean, compare [`Theorem::digest`] with [`Grammar::digest`].
pub fn check(certificate: Certificate) -> Result<Theorem> {
    let entries = certificate.entries() as u64;
    at_most("the entries of all tables", entries, limits::ENTRIES as u64)?;
    let budget = (limits::WORK + limits::WORK_PER_ENTRY * entries).min(limits::WORK_CEILING);
    let mut context = Context::new(&certificate.grammar, budget)?;
    let Certificate {
        grammar,
        proof,
        witness,
    } = &certificate;
    let is_verdict = matches!(proof, Proof::Holds(_) | Proof::Violated(_));
    let expected = if is_verdict {
        "a claim about the language"
    } else {
        "a verdict on the property"
    };
    require(
        is_verdict == grammar.asks_property(),
        "the proof answers the question",
        expected,
        "another",
    )?;
    let is_bound = matches!(proof, Proof::Finite(_));
    require(
        witness.is_none() || is_bound,
        "a witness goes with a bound",
        "a bound",
        "another proof",
    )?;
    let evidence = match proof {
        Proof::Finite(bound) => Evidence::Finite {
            bound: bound::check(&mut context, bound, Side::Upper)?,
            witness: witness
                .as_ref()
                .map(|it| bound::check(&mut context, it, Side::Lower))
                .transpose()?,
        },
        Proof::Holds(bound) => Evidence::Holds(bound::check(&mut context, bound, Side::Upper)?),
        Proof::Violated(bound) => {
            Evidence::Violated(bound::check(&mut context, bound, Side::Lower)?)
        }
        Proof::Infinite { pump, chain } => {
            let pump = pump::check(&mut context, pump).map_err(within("pump"))?;
            let chain = chain
                .as_ref()
                .map(|chain| chain::check(&mut context, chain, pump.triple));
            Evidence::Infinite {
                pump,
                chain: chain.transpose().map_err(within("chain"))?,
            }
        }
    };
    let Context {
        statement, terms, ..
    } = context;
    Ok(Theorem {
        certificate,
        statement,
        terms,
        evidence,
    })
}

impl Theorem {
    pub fn claim(&self) -> Claim {
        match self.evidence {
            Evidence::Holds(_) => Claim::Holds,
            Evidence::Violated(_) => Claim::Violated,
            Evidence::Finite { ref bound, .. } if bound.weight == Weight::None => Claim::Empty,
            Evidence::Finite {
                bound:
                    Bounded {
                        weight: Weight::Number(n),
                        ..
                    },
                ..
            } => Claim::AtMost(n),
            Evidence::Finite { .. } => Claim::Bounded,
            Evidence::Infinite { chain: None, .. } => Claim::Infinite,
            Evidence::Infinite { .. } => Claim::Chain,
        }
    }

    /// For a bounded language with a witness: some tree has at least this weight. The tree comes with it,
    /// unless it is too large to print.
    pub fn witness(&self) -> Option<(u64, Option<&str>)> {
        let Evidence::Finite {
            witness: Some(witness),
            ..
        } = &self.evidence
        else {
            return None;
        };
        Some((
            bound::order::affine(witness.weight)?.1,
            witness.tree.as_deref(),
        ))
    }

    /// The witness as the theorem writes it: as a word, if it is one.
    #[doc(hidden)]
    pub fn shown_witness(&self) -> Option<String> {
        self.witness()?.1.map(|tree| {
            if self.grammar().is_of_words() {
                word(tree)
            } else {
                tree.into()
            }
        })
    }

    /// For a violated property: a rejected path or prefix, unless it is past the limits on size and work.
    pub fn counterexample(&self) -> Option<&str> {
        if let Evidence::Violated(rejected) = &self.evidence {
            rejected.tree.as_deref()
        } else {
            None
        }
    }

    /// The grammar that the theorem is about.
    pub fn grammar(&self) -> &Grammar {
        &self.certificate.grammar
    }

    /// The grammar's SHA-256, in hexadecimal.
    pub fn digest(&self) -> &str {
        &self.statement.digest
    }

    /// The grammar's order.
    pub fn order(&self) -> u32 {
        self.statement.order
    }

    /// The certificate that was checked.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    #[doc(hidden)]
    pub fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    #[doc(hidden)]
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    #[doc(hidden)]
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// Which terminals are counted, in words. `list` writes out their names.
    #[doc(hidden)]
    pub fn counted(&self, list: impl FnOnce(&[&str]) -> String) -> String {
        let (names, n) = (self.grammar().counted(), self.grammar().terminals.len());
        let (total, noun) = if self.grammar().is_of_words() {
            (n - 1, "letter")
        } else {
            (n, "terminal")
        };
        // A list of names stands after a colon, so that no names can spell one of the other two phrases.
        match names.len() {
            all if all == total => format!("all {noun}s"),
            0 => format!("no {noun}"),
            some => format!("only {some} of the {total} {noun}s: {}", list(&names)),
        }
    }

    /// The claim in words, one sentence an item. The answer to a question comes first.
    #[doc(hidden)]
    pub fn sentences(&self) -> Vec<String> {
        let such = if self.grammar().is_of_words() {
            "a"
        } else {
            "a finite"
        };
        let Some(question) = &self.grammar().question else {
            return self.weights("language", such);
        };
        let (text, words) = (&question.text, question.words(self.grammar().is_of_words()));
        let part = if question.kind == Kind::Property {
            "path"
        } else {
            "prefix"
        };
        let narrowing = format!("The language is narrowed to {words}.");
        let narrowed = || [vec![narrowing], self.weights("narrowed language", "such a")].concat();
        let included = vec![format!("Every word of the language matches `{text}`.")];
        let member = |is: &str| vec![format!("T{} {is} in the language.", &words[1..])];
        let scheme = |is: &str| format!("The scheme's tree {is} among {words}.");
        match (question.kind, self.claim()) {
            (_, Claim::Holds) => vec!["The property holds.".into(), scheme("is")],
            (_, Claim::Violated) => {
                let rejected = match self.counterexample() {
                    Some(rejected) => format!("This {part} is rejected: {rejected}"),
                    None => format!(
                        "The rejected {part} is past what the checker computes; `hopump sample` goes further."
                    ),
                };
                vec![
                    "The property is violated.".into(),
                    scheme("is not"),
                    rejected,
                ]
            }
            (Kind::Outside, Claim::Empty) => [included, narrowed()].concat(),
            (Kind::Member, Claim::Empty) => member("is not"),
            (Kind::Member, _) if self.witness().is_some() => member("is"),
            _ => narrowed(),
        }
    }

    /// What is proved of the weights in the `language`, each member of which is `such` tree.
    fn weights(&self, language: &str, such: &str) -> Vec<String> {
        let (claim, all_count) = (self.claim(), self.grammar().weighs_all());
        let of_words = self.grammar().is_of_words();
        let (tree, nodes) = if of_words {
            ("word", "letters")
        } else {
            ("tree", "nodes")
        };
        let nodes = if all_count {
            nodes
        } else {
            &format!("counted {nodes}")
        };
        let no_tree = format!("no rewriting of the start symbol ends in {such} {tree}");
        let grows = matches!(claim, Claim::Infinite | Claim::Chain);
        let mut sentences = vec![match claim {
            Claim::Empty => format!("The {language} is empty: {no_tree}."),
            _ if all_count => format!("The {language} is {}finite.", if grows { "in" } else { "" }),
            _ if grows => format!("The number of counted letters in a {tree} is unbounded."),
            _ => format!("The number of counted letters in a {tree} is bounded."),
        }];
        if let Claim::AtMost(bound) = claim {
            sentences.push(format!(
                "In every {tree} the number of {nodes} is at most {bound}."
            ));
        }
        if let Some((least, found)) = self.witness() {
            let shown = self.shown_witness().filter(|it| it.len() <= 400);
            let shown = shown.map_or(".".into(), |it| {
                format!(": {}", if it.is_empty() { "ε" } else { &it })
            });
            sentences.push(match claim == Claim::AtMost(least) {
                true => {
                    format!("The greatest weight is exactly {least}, for some {tree} has that many{shown}")
                }
                false if least == 0 && found.is_none() => "It is not empty.".into(),
                false => format!("It is not empty, for some {tree} has at least {least} {nodes}{shown}"),
            });
        }
        let Evidence::Infinite { pump, chain } = &self.evidence else {
            return sentences;
        };
        let factor = if pump.c2 == 1 {
            String::new()
        } else {
            format!("{}·", pump.c2)
        };
        let least = format!("{factor}i + {}", pump.c1 + pump.c3);
        sentences
            .push("There are linear contexts C, D and a term t such that, for all i ≥ 0,".into());
        sentences.push(format!(
            "{tree}(C[D^i[t]]) is in the {language} and has at least {least} {nodes}."
        ));
        let Some(Chained {
            at: Progression { j, k },
            height,
            c,
            d,
            ..
        }) = chain
        else {
            return sentences;
        };
        let members = format!("{tree}s π_i = {tree}(C[D^(j+i·k)[t]])");
        sentences.push(format!(
            "With j = {j} and k = {k}, the {members} form a chain"
        ));
        sentences.push("π_0 ≺ π_1 ≺ π_2 ≺ … of strict homeomorphic embeddings, and".into());
        sentences.push(format!(
            "size(π_i) ≤ exp_h(c·i + d) with height h = {height}, c = {c} and d = {d}."
        ));
        sentences
    }
}

impl Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (title, terminals) = match self.grammar() {
            it if it.is_of_words() => ("Letters", it.letters()),
            it => ("Terminals", it.alphabet()),
        };
        writeln!(f, "Grammar    sha256 {}", self.digest())?;
        writeln!(f, "Order      {}", self.order())?;
        writeln!(
            f,
            "{title:11}{}",
            if terminals.is_empty() {
                "none".into()
            } else {
                terminals.join(" ")
            }
        )?;
        writeln!(f, "Counted    {}", self.counted(|names| names.join(", ")))?;
        write!(f, "Theorem    {}", self.sentences().join("\n           "))
    }
}
