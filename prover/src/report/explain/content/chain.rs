//! The sections on a chain: its links, the triples that they pass through, and their derivations.

use super::judgments::{Root, Typing};
use super::names::Names;
use super::pump::TRIPLE_ROOM;
use super::writer::Writer;
use crate::report::explain::document::Block;
use crate::report::explain::markup::{self, place};
use crate::report::explain::phrases::{affine, counted, power};
use hopump_check::wording::pump::PumpNames;
use hopump_kernel::calculus::compute::Triple;
use hopump_kernel::calculus::output::Input;
use hopump_kernel::certificate::proof::{
    Chain, Descend, Embedding, Link, Progression, Side, Transformation,
};
use hopump_kernel::rejection::Result;
use hopump_kernel::rules::chain::{Chained, Stage, empty_leaves, word_to_leaves};
use hopump_kernel::rules::pump::markers::{self, System};

pub const CHAIN: &str = "The chain";

/// 0, 1, 2, …
pub const EVERY_INDEX: Progression = Progression { j: 0, k: 1 };

/// The names to try for the parts of a triple with directions. No name is in two lists.
const DIRECTED_NAMES: [[&str; 3]; 3] = [["G", "J", "Q"], ["H", "L", "R"], ["u", "v", "y"]];

impl Names<'_> {
    /// The names of the triple after this many links.
    fn triple(&self, level: usize) -> [String; 3] {
        let PumpNames { c, d, t } = &self.pump;
        [c, d, t].map(|letter| {
            if level == 0 {
                letter.into()
            } else {
                format!("{letter}_{{{level}}}")
            }
        })
    }

    fn directed_triple(&self, link: usize) -> [String; 3] {
        DIRECTED_NAMES.map(|candidates| format!("{}_{{{link}}}", self.free(&candidates)))
    }
}

fn tuple(names: &[String; 3]) -> String {
    format!("$({})$", names.join(", "))
}

fn progression(at: Progression) -> String {
    format!("$j = {}$, $k = {}$", at.j, at.k)
}

/// What an embedding shows.
fn comparison([c, d, t]: &[String; 3], embedding: &Embedding) -> String {
    let from = u64::from(embedding.at.j);
    let to = from + u64::from(embedding.at.k);
    match embedding.side {
        Side::Inside => format!("${} ≼ {}$", power(d, from, t), power(d, to, t)),
        Side::Outside => format!(
            "${c}[{}] ≼ {c}[{}]$ for every closed term $χ$",
            power(d, from, "χ"),
            power(d, to, "χ")
        ),
    }
}

/// The old index for which the new index i stands, after these transformations.
fn index(at: Progression) -> String {
    format!("${}$", affine(at.k, at.j))
}

/// A link of a chain, with what the checker has made of it.
struct NumberedLink<'a> {
    /// Counted from 1.
    number: usize,
    link: &'a Link,
    stage: &'a Stage,
}

/// What the derivations of a link are called.
const DIRECTIONS: &str = "directions (PDT)";
const LINEARITY: &str = "linearity (LT)";
const WEAK_EMBEDDING: &str = "weak embedding";
const FIRST: &str = "first transformation (FTr)";
const SECOND: &str = "second transformation (STr)";

fn links<'a>(chain: &'a Chain, chained: &'a Chained) -> impl Iterator<Item = NumberedLink<'a>> {
    let pairs = chain.links.iter().zip(&chained.stages);
    pairs.zip(1..).map(|((link, stage), number)| NumberedLink {
        number,
        link,
        stage,
    })
}

impl NumberedLink<'_> {
    /// For a Descend step: its derivations, and the triple with directions.
    fn descend(&self) -> Option<(&Descend, Triple)> {
        self.link.descend.as_ref().zip(self.stage.directed)
    }

    /// The heading of its own subsection.
    fn heading(&self) -> String {
        match self.link.descend {
            Some(_) => self.title("Descend"),
            None => self.title("Word"),
        }
    }

    fn title(&self, what: &str) -> String {
        format!("Link {}: {what}", self.number)
    }

    fn outputs_are(&self, names: &[String; 3]) -> String {
        let names = markup::link(&place(&self.heading()), &tuple(names));
        format!("The outputs of the three conclusions are {names}.")
    }
}

/// The derivations for the three terms that a transformation takes.
fn typing<'a, L>(system: &'static str, step: &'a Transformation<L>, input: Input) -> Typing<'a, L> {
    // A label says how many rounds of D its term has, unless that is the usual number.
    let label = |part: &str, rounds: u32, usual: u32| {
        if rounds == usual {
            part.into()
        } else {
            format!("{part}, with {}", counted(rounds as usize, "round"))
        }
    };
    let outer = label("The outer context", step.lead, 0);
    let repeated = label("The repeated context", step.period, 1);
    let term = label("The term", step.offset, 0);
    let roots = vec![
        Root::new(outer, step.roots.c, input.triple.c),
        Root::new(repeated, step.roots.d, input.triple.d),
        Root::new(term, step.roots.t, input.triple.t),
    ];
    Typing::new(system, &step.derivation, roots)
}

impl Writer<'_> {
    pub fn chain(&mut self, chain: &Chain, chained: &Chained) -> Result<()> {
        self.blocks.push(Block::Section(CHAIN));
        let route = match chain.links.len() {
            0 => "Here that follows in one step.".into(),
            links => format!(
                "Here that is reduced, by {}, to the same claim for another triple.",
                counted(links, "link")
            ),
        };
        self.say(format!(
            "A triple is strict at $j$, $k$ if its trees at $j$, $j + k$, $j + 2k$, $…$ each embed \
             strictly in the next. The theorem says that {} is strict at {}. {route}",
            tuple(&self.names.triple(0)),
            progression(chained.at)
        ));
        for link in links(chain, chained) {
            self.link(&link)?;
        }
        self.spine(chain);
        self.size_bound(chained);
        Ok(())
    }

    fn link(&mut self, link: &NumberedLink) -> Result<()> {
        let Link { first, second, .. } = link.link;
        let source = tuple(&self.names.triple(link.number - 1));
        let old_index = index(first.source(second.source(EVERY_INDEX)?)?);
        let lowered = format!(
            "{}, of order {}",
            tuple(&self.names.triple(link.number)),
            link.stage.lowered.order(&self.context.terms)
        );
        let both = format!(
            "{} and {}",
            self.derived(&link.title(FIRST), "FTr"),
            self.derived(&link.title(SECOND), "STr")
        );

        self.blocks.push(Block::Subsection(link.heading()));
        if let Some((descend, directed)) = link.descend() {
            let directed_names = self.names.directed_triple(link.number);
            self.say(format!(
                "{} gives each terminal of {source} a direction, and so picks a path in each tree. \
                 The tree of {} at $i$ is the old one at {}, and {} shows that its contexts are \
                 linear.",
                self.derived(&link.title(DIRECTIONS), "PDT"),
                tuple(&directed_names),
                index(descend.directed.source(EVERY_INDEX)?),
                self.derived(&link.title(LINEARITY), "LT")
            ));
            self.stage(directed_names.clone(), directed);
            self.say(format!(
                "These trees {} at {}, since {}. So the triple is strict at {} if its paths are. \
                 {both} turn the paths into {lowered}, whose leaves at $i$ spell the path at \
                 {old_index}.",
                self.derived(&link.title(WEAK_EMBEDDING), "embed weakly"),
                progression(descend.weak.at),
                comparison(&directed_names, &descend.weak),
                progression(descend.at)
            ));
        } else {
            self.say(format!(
                "The trees of {source} are words. {both} turn it into {lowered}, whose leaves at \
                 $i$ spell the word at {old_index}. Where the new triple is strict, so is the old \
                 one."
            ));
        }
        self.stage(self.names.triple(link.number), link.stage.lowered);
        Ok(())
    }

    fn stage(&mut self, names: [String; 3], triple: Triple) {
        let equations = self.printer(TRIPLE_ROOM).triple(names, triple);
        self.blocks.push(Block::Equations(equations));
    }

    fn spine(&mut self, chain: &Chain) {
        let last = self.names.triple(chain.links.len());
        self.blocks.push(Block::Subsection("Spine".into()));
        self.say(format!(
            "A {} shows {}, and passes under a terminal on the way to $χ$. So {} is strict at {}.",
            self.derived("Spine", "derivation"),
            comparison(&last, &chain.spine),
            tuple(&last),
            progression(chain.spine.at)
        ));
    }

    fn size_bound(&mut self, chained: &Chained) {
        // If the first link is a Word step, the bound comes from the triple after it.
        let level = match chained.stages.first() {
            Some(stage) if stage.directed.is_none() => 1,
            Some(_) | None => 0,
        };
        let height = chained.height;
        let tower = match height {
            0 => "needs no exponential. It is",
            1 => "is $‹wexp›_{1}(x) = 2^{x}$. Here $x$ is",
            2 => "is $‹wexp›_{2}(x) = 2^{2^{x}}$. Here $x$ is",
            _ => &format!(
                "is $‹wexp›_{{{height}}}(x)$, a tower of {height} twos with $x$ on top. Here $x$ is"
            ),
        };
        self.blocks.push(Block::Subsection("Size".into()));
        self.say(format!(
            "The order of {} is {height}, so the bound {tower} ${}$, which comes from the sizes of \
             the three terms, written out without sharing.",
            tuple(&self.names.triple(level)),
            affine(&chained.c, &chained.d)
        ));
    }

    /// A theorem does not keep the judgments of its links, so the checker's rules compute them
    /// again.
    pub fn chain_derivations(
        &mut self,
        chain: &Chain,
        chained: &Chained,
        mut triple: Triple,
    ) -> Result<()> {
        for link in links(chain, chained) {
            if let Some((descend, directed)) = link.descend() {
                self.directions(&link, descend, triple)?;
                self.linearity(link.title(LINEARITY), &descend.linearity, directed)?;
                self.embedding(link.title(WEAK_EMBEDDING), &descend.weak, directed)?;
            }
            self.first_transformation(&link)?;
            self.second_transformation(&link)?;
            triple = link.stage.lowered;
        }
        self.embedding("Spine".into(), &chain.spine, triple)
    }

    fn directions(&mut self, link: &NumberedLink, descend: &Descend, triple: Triple) -> Result<()> {
        let context = &mut self.context;
        let step = &descend.directed;
        let n = triple.order(&context.terms).max(1);
        let input = step.input(&mut context.terms, triple)?;
        let checked = markers::check(context, System::Pdt, n, &step.derivation, step.roots, input)?;
        let note = format!(
            "The judgments are those of PTr, at order $n = {n}$, and marker 0 is at the end of the \
             path. {}",
            link.outputs_are(&self.names.directed_triple(link.number))
        );
        let typing = typing("PDT", step, input).with_judgments(&checked.judgments);
        self.typing(link.title(DIRECTIONS), note, typing)
    }

    fn first_transformation(&mut self, link: &NumberedLink) -> Result<()> {
        let step = &link.link.first;
        let input = step.input(&mut self.context.terms, link.stage.word)?;
        let checked = word_to_leaves::check(&mut self.context, step, input)?;
        let outputs = checked
            .judgments
            .iter()
            .map(|judgment| judgment.output)
            .collect();
        let note = format!(
            "The terms are those of the words or paths, after the preprocessing of sorts. A \
             variable of type $‹wo›$ has the output ${}$, and its $λ$ is dropped.",
            self.names.empty_leaf
        );
        let typing = typing("FTr", step, input).with_outputs(outputs);
        self.typing(link.title(FIRST), note, typing)
    }

    fn second_transformation(&mut self, link: &NumberedLink) -> Result<()> {
        let step = &link.link.second;
        let input = step.input(&mut self.context.terms, link.stage.first)?;
        let outputs = empty_leaves::check(&mut self.context, step, input)?.outputs;
        let note = format!(
            "The terms are the outputs of {}, with variables named afresh. A tree of type \
             $‹wo›_{{ε}}$ has only leaves ${}$, and one of type $‹wo›_{{+}}$ has a letter. {}",
            self.derived(&link.title(FIRST), "FTr"),
            self.names.empty_leaf,
            link.outputs_are(&self.names.triple(link.number))
        );
        let typing = typing("STr", step, input).with_outputs(outputs);
        self.typing(link.title(SECOND), note, typing)
    }
}
