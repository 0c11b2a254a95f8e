//! Sets a derivation as proof trees, cut into lemmas that each fit on the page.

use super::formula::{formula, prose};
use crate::report::explain::document::{Line, Steps};
use crate::report::explain::markup::width;
use crate::stack::deeper;
use std::collections::HashMap;

/// In the units of `markup::width`: the gap between premises, and a reference to a lemma.
const GAP: usize = 25;
const REFERENCE: usize = 100;

/// The most lines of one proof tree.
const HEIGHT: usize = 12;

/// More premises than this are set as a paragraph, and more than `LISTED` are only counted.
const IN_A_ROW: usize = 6;
const LISTED: usize = 120;

/// The outline of a proof tree: its width and height, and where its conclusion starts and ends.
#[derive(Clone, Copy)]
struct Outline {
    width: usize,
    height: usize,
    start: usize,
    end: usize,
}

const LEMMA: Outline = Outline { width: REFERENCE, height: 1, start: 0, end: REFERENCE };

struct Cutter<'a> {
    lines: &'a [Line],
    outlines: Vec<Outline>,
    is_lemma: Vec<bool>,
    numbers: Vec<Option<usize>>,
    /// Steps under different λs are distinct, but may read the same.
    written: HashMap<String, usize>,
    /// The last number that a lemma has got.
    count: &'a mut usize,
    text: String,
}

/// `count` numbers the lemmas through the whole document.
pub fn render(steps: &Steps, room: usize, count: &mut usize) -> String {
    let lines = &steps.lines;
    let mut uses = vec![0; lines.len()];
    let premises = lines.iter().flat_map(|line| line.premises.iter().flatten());
    premises.chain(steps.roots.iter().map(|root| &root.1)).for_each(|&line| uses[line] += 1);
    let is_lemma = lines.iter().zip(uses).map(|(line, uses)| uses > 1 && !line.premises.is_empty()).collect();
    let numbers = vec![None; lines.len()];
    let mut cutter = Cutter {
        lines,
        outlines: Vec::new(),
        is_lemma,
        numbers,
        written: HashMap::new(),
        count,
        text: String::new(),
    };
    lines.iter().for_each(|line| cutter.fit(line, room));
    for (label, root) in &steps.roots {
        let tree = cutter.premise(Some(*root));
        cutter.text += &format!("\\hptree{{{}}}{{{tree}}}\n", prose(label));
    }
    cutter.text
}

impl Cutter<'_> {
    /// Makes lemmas of the widest premises until the tree fits.
    fn fit(&mut self, line: &Line, room: usize) {
        if line.premises.len() > IN_A_ROW {
            line.premises.iter().flatten().for_each(|&premise| self.is_lemma[premise] = true);
            return self.outlines.push(Outline { width: room, height: HEIGHT, start: 0, end: room });
        }
        loop {
            let outline = self.outline(line);
            let inline = line.premises.iter().flatten().filter(|&&premise| !self.is_lemma[premise]);
            let cut = match outline {
                _ if outline.height > HEIGHT => inline.max_by_key(|&&premise| self.outlines[premise].height),
                _ if outline.width > room => inline.max_by_key(|&&premise| self.outlines[premise].width),
                _ => None,
            };
            match cut {
                Some(&premise) => self.is_lemma[premise] = true,
                None => return self.outlines.push(outline),
            }
        }
    }

    /// As the package `proof` sets it: the conclusion is centred under those of the premises.
    fn outline(&self, line: &Line) -> Outline {
        let of = |premise: &Option<usize>| {
            premise.filter(|&at| !self.is_lemma[at]).map_or(LEMMA, |at| self.outlines[at])
        };
        let above: Vec<Outline> = line.premises.iter().map(of).collect();
        let row = above.iter().map(|premise| premise.width + GAP).sum::<usize>().saturating_sub(GAP);
        let from = above.first().map_or(0, |first| first.start);
        let to = row - above.last().map_or(0, |last| last.width - last.end);
        let own: usize = line.judgment.iter().map(|part| width(part)).sum();
        let shift = (own / 2).saturating_sub((from + to) / 2);
        let start = shift + (from + to) / 2 - own / 2;
        let label = 10 + width(&line.rule) * 4 / 5;
        let width = (shift + row).max((shift + to).max(start + own) + label);
        let height = 1 + above.iter().map(|premise| premise.height).max().unwrap_or(0);
        Outline { width, height, start, end: start + own }
    }

    fn premise(&mut self, premise: Option<usize>) -> String {
        let Some(line) = premise else { return "\\vdots".into() };
        if !self.is_lemma[line] {
            return self.tree(line);
        }
        let number = self.numbers[line].unwrap_or_else(|| {
            let tree = deeper(|| self.tree(line));
            *self.written.entry(tree).or_insert_with_key(|tree| {
                *self.count += 1;
                self.text += &format!("\\hptree{{Lemma {}}}{{{tree}}}\n", self.count);
                *self.count
            })
        });
        self.numbers[line] = Some(number);
        format!("\\hplemma{{{number}}}")
    }

    fn tree(&mut self, line: usize) -> String {
        let Line { rule, judgment, premises, .. } = &self.lines[line];
        let mut above: Vec<String> =
            premises.iter().take(LISTED).map(|&premise| self.premise(premise)).collect();
        if premises.len() > LISTED {
            above.push(format!("\\mbox{{and {} more}}", premises.len() - LISTED));
        }
        let above = match premises.len() > IN_A_ROW {
            true => format!("\\hpmany{{${}$}}", above.join("$\n$")),
            false => above.join(" & "),
        };
        format!("%\n\\infer[\\hprule{{{}}}]{{{}}}{{{above}}}", prose(rule), formula(&judgment.concat()))
    }
}
