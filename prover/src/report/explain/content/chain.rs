//! The sections on a chain: its links, the triples that they pass through, and their derivations.

use super::judgments::Typing;
use super::pump::TRIPLE_ROOM;
use super::writer::Writer;
use crate::report::explain::document::Block;
use crate::report::explain::markup::{self, affine, counted, place, power};
use hopump_check::certificate::proof::{Chain, Embedding, Link, Progression, Side, Transformation};
use hopump_check::kernel::compute::Triple;
use hopump_check::kernel::output::Input;
use hopump_check::rejection::Result;
use hopump_check::rules::chain::{Chained, empty_leaves, word_to_leaves};
use hopump_check::rules::pump::markers::{self, System};

pub const CHAIN: &str = "The chain";

/// The names of the triple after this many links.
fn names(level: usize) -> [String; 3] {
    ["C", "D", "t"].map(|letter| {
        if level == 0 {
            letter.into()
        } else {
            format!("{letter}_{{{level}}}")
        }
    })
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
    let (from, to) = (
        u64::from(embedding.at.j),
        u64::from(embedding.at.j) + u64::from(embedding.at.k),
    );
    match embedding.side {
        Side::Inside => format!("${} ≼ {}$", power(d, from, t), power(d, to, t)),
        Side::Outside => {
            format!(
                "${c}[{}] ≼ {c}[{}]$ for every closed term $χ$",
                power(d, from, "χ"),
                power(d, to, "χ")
            )
        }
    }
}

/// The old index for which the new index i stands, after these transformations.
fn index(at: Progression) -> String {
    format!("${}$", affine(at.k, at.j))
}

/// The heading of a link's own subsection.
fn heading(number: usize, link: &Link) -> String {
    format!(
        "Link {number}: {}",
        if link.descend.is_some() {
            "Descend"
        } else {
            "Word"
        }
    )
}

/// The titles of a link's derivations.
fn titles(number: usize) -> [String; 5] {
    [
        "directions (PDT)",
        "linearity (LT)",
        "weak embedding",
        "first transformation (FTr)",
        "second transformation (STr)",
    ]
    .map(|what| format!("Link {number}: {what}"))
}

/// The derivations for the three terms that a transformation takes.
fn typing<'a, L>(system: &'static str, step: &'a Transformation<L>, input: Input) -> Typing<'a, L> {
    let Transformation {
        lead,
        period,
        offset,
        ref derivation,
        roots,
    } = *step;
    let with = |part: &str, rounds: u32, plain| match rounds == plain {
        true => part.into(),
        false => format!("{part}, with {}", counted(rounds as usize, "round")),
    };
    let roots = vec![
        (with("The outer context", lead, 0), roots.c, input.triple.c),
        (
            with("The repeated context", period, 1),
            roots.d,
            input.triple.d,
        ),
        (with("The term", offset, 0), roots.t, input.triple.t),
    ];
    Typing::new(system, derivation, roots)
}

impl Writer<'_> {
    pub fn chain(&mut self, chain: &Chain, chained: &Chained) -> Result<()> {
        const EVERY: Progression = Progression { j: 0, k: 1 };
        self.blocks.push(Block::Section(CHAIN));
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
            let lowered = format!(
                "{}, of order {}",
                tuple(&names(number)),
                stage.lowered.order(&self.context.terms)
            );
            let [pdt, lt, weak, ftr, str] = titles(number);
            let both = format!(
                "{} and {}",
                self.derived(&ftr, "FTr"),
                self.derived(&str, "STr")
            );
            self.blocks.push(Block::Subsection(heading(number, link)));
            if let (Some(descend), Some(directed)) = (&link.descend, stage.directed) {
                self.say(format!(
                    "{} gives each terminal of {source} a direction, and so picks a path in each tree. The tree \
                     of {} at $i$ is the old one at {}, and {} shows that its contexts are linear.",
                    self.derived(&pdt, "PDT"),
                    tuple(&directed_names(number)),
                    index(descend.directed.source(EVERY)?),
                    self.derived(&lt, "LT")
                ));
                self.stage(directed_names(number), directed);
                self.say(format!(
                    "These trees {} at {}, since {}. So the triple is strict at {} if its paths are. \
                     {both} turn the paths into {lowered}, whose leaves at $i$ spell the path at {words}.",
                    self.derived(&weak, "embed weakly"),
                    progression(descend.weak.at),
                    comparison(&directed_names(number), &descend.weak),
                    progression(descend.at)
                ));
            } else {
                self.say(format!(
                    "The trees of {source} are words. {both} turn it into {lowered}, whose leaves at $i$ spell \
                     the word at {words}. Where the new triple is strict, so is the old one."
                ));
            }
            self.stage(names(number), stage.lowered);
        }
        let last = names(chain.links.len());
        self.blocks.push(Block::Subsection("Spine".into()));
        self.say(format!(
            "A {} shows {}, and passes under a terminal on the way to $χ$. So {} is strict at {}.",
            self.derived("Spine", "derivation"),
            comparison(&last, &chain.spine),
            tuple(&last),
            progression(chain.spine.at)
        ));
        self.blocks.push(Block::Subsection("Size".into()));
        let by_leaves = chained
            .stages
            .first()
            .is_some_and(|stage| stage.directed.is_none());
        let height = chained.height;
        let tower = match height {
            0 => "so the bound needs no exponential".into(),
            1 => "so the bound is $‹wexp›_{1}(x) = 2^{x}$".into(),
            2 => "so the bound is $‹wexp›_{2}(x) = 2^{2^{x}}$".into(),
            _ => {
                format!(
                    "so the bound is $‹wexp›_{{{height}}}(x)$, a tower of {height} twos with $x$ on top"
                )
            }
        };
        self.say(format!(
            "The order of {} is {height}, {tower}. {} ${}$, which comes from the sizes of the three terms, written out without \
             sharing.",
            tuple(&names(by_leaves.into())),
            if height == 0 { "It is" } else { "Here $x$ is" },
            affine(&chained.c, &chained.d)
        ));
        Ok(())
    }

    fn stage(&mut self, names: [String; 3], triple: Triple) {
        let equations = self
            .printer(TRIPLE_ROOM)
            .triple(names, triple, Default::default());
        self.blocks.push(Block::Equations(equations));
    }

    /// A theorem does not keep the judgments of its links, so the checker's rules compute them again.
    pub fn chain_derivations(
        &mut self,
        chain: &Chain,
        chained: &Chained,
        mut triple: Triple,
    ) -> Result<()> {
        for (position, (link, stage)) in chain.links.iter().zip(&chained.stages).enumerate() {
            let number = position + 1;
            let [pdt, lt, weak, ftr, str] = titles(number);
            let outputs_are = |names| {
                let names = markup::link(&place(&heading(number, link)), &tuple(&names));
                format!("The outputs of the three conclusions are {names}.")
            };
            if let (Some(descend), Some(directed)) = (&link.descend, stage.directed) {
                let (step, n) = (&descend.directed, triple.order(&self.context.terms).max(1));
                let input = step.input(&mut self.context.terms, triple)?;
                let checked = markers::check(
                    &mut self.context,
                    System::Pdt,
                    n,
                    &step.derivation,
                    step.roots,
                    input,
                )?;
                let note = format!(
                    "The judgments are those of PTr, at order $n = {n}$, and marker 0 is at the end of the path. {}",
                    outputs_are(directed_names(number))
                );
                self.typing(
                    pdt,
                    note,
                    typing("PDT", step, input).with_judgments(&checked.judgments),
                )?;
                self.linearity(lt, &descend.linearity, directed)?;
                self.embedding(weak, &descend.weak, directed)?;
            }

            let input = link.first.input(&mut self.context.terms, stage.word)?;
            let judgments = word_to_leaves::check(&mut self.context, &link.first, input)?.1;
            let outputs = judgments.into_iter().map(|(_, output)| output).collect();
            let note = "The terms are those of the words or paths, after the preprocessing of sorts. A variable of \
                        type $‹wo›$ has the output $‹we›$, and its $λ$ is dropped.";
            let first = self.derived(&ftr, "FTr");
            self.typing(
                ftr,
                note.into(),
                Typing {
                    outputs,
                    ..typing("FTr", &link.first, input)
                },
            )?;

            let input = link.second.input(&mut self.context.terms, stage.first)?;
            let outputs = empty_leaves::check(&mut self.context, &link.second, input)?.1;
            let note = format!(
                "The terms are the outputs of {first}, with variables named afresh. A tree of type $‹wo›_{{ε}}$ has \
                 only leaves $‹we›$, and one of type $‹wo›_{{+}}$ has a letter. {}",
                outputs_are(names(number))
            );
            self.typing(
                str,
                note,
                Typing {
                    outputs,
                    ..typing("STr", &link.second, input)
                },
            )?;
            triple = stage.lowered;
        }
        self.embedding("Spine".into(), &chain.spine, triple)
    }
}
