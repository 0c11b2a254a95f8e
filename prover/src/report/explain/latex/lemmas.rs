//! Sets a derivation as proof trees, cut into lemmas that each fit on the page.

use super::formula::{formula, prose};
use crate::report::explain::document::{Line, Steps};
use crate::report::explain::markup::{prose_width, width};
use crate::stack::deeper;
use std::collections::HashMap;

/// In the units of `markup::width`: the gap between premises, and a reference to a lemma.
const GAP: usize = 25;
const REFERENCE: usize = 100;

/// The most lines of one proof tree.
const HEIGHT: usize = 14;

/// Premises that do not fit in a row are set as a paragraph. More than this make a list before the tree, which
/// can break across pages.
const ABOVE_THE_LINE: usize = 12;

/// The most items of such a list. No derivation that is shown has more distinct steps.
const LISTED: usize = 4_000;

/// The outline of a proof tree: its width and height, and where its conclusion starts and ends.
#[derive(Clone, Copy)]
struct Outline {
    width: usize,
    height: usize,
    start: usize,
    end: usize,
}

const LEMMA: Outline = Outline {
    width: REFERENCE,
    height: 1,
    start: 0,
    end: REFERENCE,
};

struct Cutter<'a> {
    lines: &'a [Line],
    room: usize,
    elsewhere: &'a str,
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
    premises
        .chain(steps.roots.iter().map(|root| &root.1))
        .for_each(|&line| uses[line] += 1);
    let is_lemma = lines
        .iter()
        .zip(uses)
        .map(|(line, uses)| uses > 1 && !line.premises.is_empty())
        .collect();
    let numbers = vec![None; lines.len()];
    let mut cutter = Cutter {
        lines,
        room,
        elsewhere: &steps.elsewhere,
        outlines: Vec::new(),
        is_lemma,
        numbers,
        written: HashMap::new(),
        count,
        text: String::new(),
    };
    lines.iter().for_each(|line| cutter.fit(line));
    for (label, root) in &steps.roots {
        let tree = cutter.premise(Some(*root));
        cutter.text += &format!("\\hptree{{{}}}{{{tree}}}\n", prose(label));
    }
    cutter.text
}

/// The width of a rule's name, with the gap before it.
fn label(line: &Line) -> usize {
    10 + prose_width(&line.rule) * 4 / 5
}

impl Cutter<'_> {
    /// Whether even references to the premises would not fit in a row.
    fn is_crowded(&self, line: &Line) -> bool {
        line.premises.len() > 2
            && line.premises.len() * (REFERENCE + GAP) - GAP + label(line) > self.room
    }

    /// The judgment, in as few lines as fit beside the name of its rule.
    fn broken(&self, line: &Line) -> Vec<String> {
        let mut rows: Vec<String> = Vec::new();
        for part in &line.judgment {
            match rows.last_mut() {
                Some(row) if width(row) + width(part) + label(line) <= self.room => *row += part,
                _ => rows.push(part.clone()),
            }
        }
        rows
    }

    /// Makes lemmas of the widest premises until the tree fits.
    fn fit(&mut self, line: &Line) {
        let room = self.room;
        if self.is_crowded(line) {
            line.premises
                .iter()
                .flatten()
                .for_each(|&premise| self.is_lemma[premise] = true);
            return self.outlines.push(Outline {
                width: room,
                height: HEIGHT,
                start: 0,
                end: room,
            });
        }
        loop {
            let outline = self.outline(line);
            let inline = line
                .premises
                .iter()
                .flatten()
                .filter(|&&premise| !self.is_lemma[premise]);
            let cut = match outline {
                _ if outline.height > HEIGHT => {
                    inline.max_by_key(|&&premise| self.outlines[premise].height)
                }
                _ if outline.width > room => {
                    inline.max_by_key(|&&premise| self.outlines[premise].width)
                }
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
            premise
                .filter(|&at| !self.is_lemma[at])
                .map_or(LEMMA, |at| self.outlines[at])
        };
        let above: Vec<Outline> = line.premises.iter().map(of).collect();
        let row = above
            .iter()
            .map(|premise| premise.width + GAP)
            .sum::<usize>()
            .saturating_sub(GAP);
        let from = above.first().map_or(0, |first| first.start);
        let to = row - above.last().map_or(0, |last| last.width - last.end);
        let rows = self.broken(line);
        let own = rows.iter().map(|row| width(row)).max().unwrap_or(0);
        let shift = (own / 2).saturating_sub((from + to) / 2);
        let start = shift + (from + to) / 2 - own / 2;
        let width = (shift + row).max((shift + to).max(start + own) + label(line));
        let height = rows.len()
            + above
                .iter()
                .map(|premise| premise.height)
                .max()
                .unwrap_or(0);
        Outline {
            width,
            height,
            start,
            end: start + own,
        }
    }

    fn premise(&mut self, premise: Option<usize>) -> String {
        let Some(line) = premise else {
            return "\\vdots".into();
        };
        if !self.is_lemma[line] {
            return self.tree(line);
        }
        let number = self.numbers[line].unwrap_or_else(|| {
            let tree = deeper(|| self.tree(line));
            *self.written.entry(tree).or_insert_with_key(|tree| {
                *self.count += 1;
                self.text += &format!(
                    "\\hptree{{\\hpanchor{{lemma-{0}}}Lemma {0}}}{{{tree}}}\n",
                    self.count
                );
                *self.count
            })
        });
        self.numbers[line] = Some(number);
        format!("\\hpref{{Lemma}}{{{number}}}")
    }

    fn tree(&mut self, line: usize) -> String {
        let line = &self.lines[line];
        let above: Vec<String> = line
            .premises
            .iter()
            .map(|&premise| self.premise(premise))
            .collect();
        let above = match self.is_crowded(line) {
            true if above.len() > ABOVE_THE_LINE => self.list(&above),
            true => format!("\\hpmany{{${}$}}", above.join("$\n$")),
            false => above.join(" & "),
        };
        let judgment = match &self.broken(line)[..] {
            [only] => formula(only),
            rows => {
                let rows: Vec<String> = rows.iter().map(|row| formula(row)).collect();
                format!("\\hplines{{{}}}", rows.join("\\cr "))
            }
        };
        format!(
            "%\n\\infer[\\hprule{{{}}}]{{{judgment}}}{{{above}}}",
            prose(&line.rule)
        )
    }

    /// Writes the premises as a list, which is numbered with the lemmas, and refers to it.
    fn list(&mut self, premises: &[String]) -> String {
        let mut runs = premises.chunk_by(|a, b| a == b);
        let run = |run: &[String]| match run.len() {
            1 => format!("${}$", run[0]),
            times => format!("${}$ ({times} times)", run[0]),
        };
        let mut items = runs
            .by_ref()
            .take(LISTED)
            .map(run)
            .collect::<Vec<_>>()
            .join(",\n");
        if let later @ 1.. = runs.map(<[String]>::len).sum::<usize>() {
            items += &format!(" and {later} more. {}", prose(self.elsewhere));
        }
        *self.count += 1;
        self.text += &format!(
            "\\hplist{{\\hpanchor{{lemma-{0}}}List {0}}}{{{items}}}\n",
            self.count
        );
        format!("\\hpref{{List}}{{{}}}", self.count)
    }
}
