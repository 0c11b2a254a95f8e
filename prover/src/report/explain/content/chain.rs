//! The sections on a chain: its links, the triples that they pass through, and their derivations.

use super::judgments::Typing;
use super::pump::TRIPLE_ROOM;
use super::types::Notation;
use super::writer::Writer;
use crate::report::explain::document::Block;
use crate::report::explain::markup::counted;
use hopump_check::certificate::proof::{Chain, Embedding, Progression, Side, Transformation};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::terms::Term;
use hopump_check::rejection::Result;
use hopump_check::rules::chain::Chained;

/// The names of the triple after this many links.
fn names(level: usize) -> [String; 3] {
    ["C", "D", "t"].map(|letter| if level == 0 { letter.into() } else { format!("{letter}_{{{level}}}") })
}

fn directed_names(link: usize) -> [String; 3] {
    ["G", "H", "u"].map(|letter| format!("{letter}_{{{link}}}"))
}

fn tuple(names: &[String; 3]) -> String {
    format!("$({})$", names.join(", "))
}

fn progression(at: Progression) -> String {
    format!("$j = {}$, $k = {}$", at.j, at.k)
}

/// What an embedding shows.
fn comparison([c, d, t]: &[String; 3], embedding: &Embedding) -> String {
    let power = |n: u64, core: &str| match n {
        0 => core.into(),
        1 => format!("{d}[{core}]"),
        _ => format!("{d}^{{{n}}}[{core}]"),
    };
    let (from, to) = (u64::from(embedding.at.j), u64::from(embedding.at.j) + u64::from(embedding.at.k));
    match embedding.side {
        Side::Inside => format!("${} ≼ {}$", power(from, t), power(to, t)),
        Side::Outside => {
            format!("${c}[{}] ≼ {c}[{}]$ for every closed term $χ$", power(from, "χ"), power(to, "χ"))
        }
    }
}

/// The old index for which the new index i stands, after these transformations.
fn index(at: Progression) -> String {
    let factor = if at.k == 1 { String::new() } else { at.k.to_string() };
    if at.j == 0 { format!("${factor}i$") } else { format!("${factor}i + {}$", at.j) }
}

impl Writer<'_> {
    pub fn chain(&mut self, chain: &Chain, chained: &Chained) -> Result<()> {
        const EVERY: Progression = Progression { j: 0, k: 1 };
        self.blocks.push(Block::Section("The chain"));
        let route = match chain.links.len() {
            0 => "Here that follows in one step.".into(),
            links => format!(
                "Here that is reduced, by {}, to the same claim for another triple.",
                counted(links, "link")
            ),
        };
        self.say(format!(
            "A triple is strict at $j$, $k$ if its trees at $j$, $j + k$, $j + 2k$, $…$ each embed strictly in the \
             next. The theorem says that $(C, D, t)$ is strict at {}. {route}",
            progression(chained.at)
        ));
        for (position, (link, stage)) in chain.links.iter().zip(&chained.stages).enumerate() {
            let (number, source) = (position + 1, tuple(&names(position)));
            let words = index(link.first.source(link.second.source(EVERY)?)?);
            let lowered =
                format!("{}, of order {}", tuple(&names(number)), stage.lowered.order(&self.context.terms));
            if let (Some(descend), Some(directed)) = (&link.descend, stage.directed) {
                self.blocks.push(Block::Subsection(format!("Link {number}: Descend")));
                self.say(format!(
                    "PDT gives each terminal of {source} a direction, and so picks a path in each tree. The tree \
                     of {} at $i$ is the old one at {}.",
                    tuple(&directed_names(number)),
                    index(descend.directed.source(EVERY)?)
                ));
                self.stage(directed_names(number), directed);
                self.say(format!(
                    "These trees embed weakly at {}, since {}. So the triple is strict at {} if its paths are. \
                     FTr and STr turn the paths into {lowered}, whose leaves at $i$ spell the path at {words}.",
                    progression(descend.weak.at),
                    comparison(&directed_names(number), &descend.weak),
                    progression(descend.at)
                ));
            } else {
                self.blocks.push(Block::Subsection(format!("Link {number}: Word")));
                self.say(format!(
                    "The trees of {source} are words. FTr and STr turn it into {lowered}, whose leaves at $i$ spell \
                     the word at {words}. Where the new triple is strict, so is the old one."
                ));
            }
            self.stage(names(number), stage.lowered);
        }
        let last = names(chain.links.len());
        self.blocks.push(Block::Subsection("Spine".into()));
        self.say(format!(
            "A derivation shows {}, and passes under a terminal on the way to $χ$. So {} is strict at {}.",
            comparison(&last, &chain.spine),
            tuple(&last),
            progression(chain.spine.at)
        ));
        self.blocks.push(Block::Subsection("Size".into()));
        let by_leaves = chained.stages.first().is_some_and(|stage| stage.directed.is_none());
        self.say(format!(
            "The height $h$ is the order of {}, and $c$ and $d$ come from the sizes of its terms, written out without \
             sharing. The tower is $‹wexp›_{{0}}(x) = x$ and $‹wexp›_{{h+1}}(x) = 2^{{y}}$, where \
             $y = ‹wexp›_{{h}}(x)$.",
            tuple(&names(by_leaves.into()))
        ));
        Ok(())
    }

    fn stage(&mut self, names: [String; 3], triple: Triple) {
        let equations = self.printer(TRIPLE_ROOM).triple(names, triple, Default::default());
        self.blocks.push(Block::Equations(equations));
    }

    pub fn chain_derivations(&mut self, chain: &Chain, chained: &Chained, mut triple: Triple) -> Result<()> {
        for (position, (link, stage)) in chain.links.iter().zip(&chained.stages).enumerate() {
            let title = |what: &str| format!("Link {}: {what}", position + 1);
            if let (Some(descend), Some(directed)) = (&link.descend, stage.directed) {
                let note = "The types are those of PTr, and marker 0 is at the end of the path. Counters and \
                            outputs are not shown.";
                self.transformation(title("directions (PDT)"), note, "PDT", &descend.directed, triple)?;
                self.linearity(title("linearity (LT)"), &descend.linearity, directed)?;
                self.embedding(title("weak embedding"), &descend.weak, directed)?;
            }
            let note = "The terms are those of the words or paths, after the preprocessing of sorts. \
                        Outputs are not shown.";
            self.transformation(title("first transformation (FTr)"), note, "FTr", &link.first, stage.word)?;
            let note = "The terms are the outputs of FTr. A tree of type $‹wo›_{ε}$ has only leaves $‹we›$, and one \
                        of type $‹wo›_{+}$ has a letter. Outputs are not shown.";
            self.transformation(
                title("second transformation (STr)"),
                note,
                "STr",
                &link.second,
                stage.first,
            )?;
            triple = stage.lowered;
        }
        self.embedding("Spine".into(), &chain.spine, triple)
    }

    fn transformation<L: Notation>(
        &mut self,
        title: String,
        note: &str,
        system: &'static str,
        step: &Transformation<L>,
        input: Triple,
    ) -> Result<()> {
        let Transformation { lead, period, offset, ref derivation, roots } = *step;
        let terms = &mut self.context.terms;
        let hole = terms.make(Term::Hole(terms.facts(input.t).sort))?;
        let led = terms.power(input.d, lead, hole)?;
        let rounds = |n: u32| counted(n as usize, "round");
        let with = |part: &str, n| if n == 0 { part.into() } else { format!("{part}, with {}", rounds(n)) };
        let roots = vec![
            (with("The outer context", lead), roots.c, terms.plug(input.c, led)?),
            (
                format!("The repeated context, of {}", rounds(period)),
                roots.d,
                terms.power(input.d, period, hole)?,
            ),
            (with("The term", offset), roots.t, terms.power(input.d, offset, input.t)?),
        ];
        self.typing(title, note.into(), Typing { system, derivation, roots, judgments: &[], entries: &[] })
    }
}
