//! A report before it has a format. Every string is in the notation of `markup`.

use super::markup::{Role, numbered, place};
use super::widths::width;
use crate::report::sample::Tree;
use indexmap::IndexSet;
use num_bigint::BigUint;

/// The greatest width of a left side in a column of equations. More would crowd the right sides.
const ALIGNED_WIDTH: usize = 300;

pub struct Document {
    pub title: &'static str,
    pub blocks: Vec<Block>,
}

pub enum Block {
    /// The paragraphs of the theorem.
    Theorem(Vec<String>),
    Section(&'static str),
    Subsection(String),
    Paragraph(String),
    Equations(Vec<Equation>),
    /// Lines of the user's file. They are plain text, and not markup.
    Source(Vec<String>),
    /// Only the last column is wide. The head may be empty.
    Table {
        head: Vec<&'static str>,
        rows: Vec<Vec<String>>,
    },
    /// Pictures, for the formats that have them.
    Figures(Growth),
    Picture(Picture),
    Derivation(Steps),
}

/// What a format has room for.
#[derive(Clone, Copy)]
pub struct Capacity {
    /// A proof of more steps than this is shown in part. With 0, there are no derivations.
    pub steps: usize,
    pub pictures: Pictures,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pictures {
    Drawn,
    Omitted,
}

/// The steps of derivations that a web page may hold, which is the most of any format.
pub const PAGE_STEPS: usize = 400_000;

/// The commands for the reports that hold more than others.
pub const TEXT_COMMAND: &str = "`hopump explain CERT`";
pub const PAGE_COMMAND: &str = "`hopump explain CERT --format html -o proof.html`";

/// The most nodes of a tree that is drawn whole.
pub const DRAWN_NODES: u64 = 1_100;

/// The first trees of a pump.
pub struct Growth {
    /// What a weight counts.
    pub nodes: String,
    /// "tree" or "word".
    pub member: &'static str,
    /// For 0, 1, 2, … rounds of the pump.
    pub weights: Vec<Measured>,
    pub pictures: Vec<Picture>,
    pub is_chain: bool,
}

/// The weight of a tree, and its certified lower bound.
pub struct Measured {
    pub weight: BigUint,
    pub bound: BigUint,
}

pub struct Picture {
    /// Prose that names the tree and gives its size.
    pub title: String,
    /// The tree, or its top.
    pub tree: Tree,
    /// Whether the tree is out of reach, so that this is the syntax of its term.
    pub is_term: bool,
}

/// Three formulas.
pub struct Equation {
    pub left: String,
    pub relation: &'static str,
    pub right: String,
}

/// A derivation, or the part of it that lies nearest to its roots.
pub struct Steps {
    pub title: String,
    pub note: String,
    pub roots: Vec<RootLine>,
    /// Premises come before their conclusions.
    pub lines: Vec<Line>,
    pub definitions: Vec<Equation>,
    /// The number of steps, with those that have no line.
    pub total: usize,
    /// Says what is left out, if anything is.
    pub omission: Option<String>,
    /// Says where all of the proof is.
    pub elsewhere: String,
}

/// The last line of a derivation, or of one of several that share their steps.
pub struct RootLine {
    /// What it is for.
    pub label: String,
    pub line: usize,
}

pub struct Line {
    pub rule: String,
    /// Formulas that make up the judgment, in pieces that other lines are likely to share. A line
    /// may break between them.
    pub judgment: Vec<String>,
    /// `None` for a premise that is left out.
    pub premises: Vec<Option<usize>>,
    /// The line that proves the entry which this one cites.
    pub cites: Option<usize>,
}

/// Abbreviations that share a letter, numbered in the order in which they are made.
pub struct Definitions {
    letter: &'static str,
    meanings: IndexSet<String>,
}

impl Equation {
    pub fn new(left: impl Into<String>, right: String) -> Self {
        Equation {
            left: left.into(),
            relation: "=",
            right,
        }
    }

    /// `left → first`, and then a line that begins with `or` for each later right side.
    pub fn alternatives(
        left: String,
        or: &'static str,
        rights: impl IntoIterator<Item = String>,
    ) -> Vec<Self> {
        let later = |right| Equation {
            left: String::new(),
            relation: or,
            right,
        };
        let mut lines: Vec<Self> = rights.into_iter().map(later).collect();
        if let Some(first) = lines.first_mut() {
            first.left = left;
            first.relation = "→";
        }
        lines
    }
}

/// Whether the left sides are all narrow enough to make a column.
pub fn can_align(equations: &[Equation]) -> bool {
    equations
        .iter()
        .all(|equation| width(&equation.left) <= ALIGNED_WIDTH)
}

/// The name of the place of the derivation with this title.
pub fn derivation_place(title: &str) -> String {
    format!("proof-{}", place(title))
}

impl Definitions {
    pub fn new(letter: &'static str) -> Self {
        Definitions {
            letter,
            meanings: IndexSet::new(),
        }
    }

    pub fn name(&mut self, formula: String) -> String {
        let (position, _) = self.meanings.insert_full(formula);
        numbered(Role::Defined, self.letter, position + 1)
    }

    /// The formula, or a name for it if it is wider than `room`.
    pub fn fit(&mut self, formula: String, room: usize) -> String {
        if width(&formula) > room {
            self.name(formula)
        } else {
            formula
        }
    }

    pub fn equations(self) -> impl Iterator<Item = Equation> {
        let name = move |position| numbered(Role::Defined, self.letter, position + 1);
        self.meanings
            .into_iter()
            .enumerate()
            .map(move |(position, right)| Equation::new(name(position), right))
    }
}
