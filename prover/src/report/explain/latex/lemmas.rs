//! Sets a derivation as proof trees, cut into lemmas that each fit on the page.

use super::formula::{formula, prose};
use crate::report::explain::document::{Line, Steps};
use crate::report::explain::widths::{prose_width, width};
use crate::stack::deeper;
use std::collections::HashMap;

/// In the units of `widths`: the gap between premises, and a reference to a lemma.
const GAP: usize = 25;
const REFERENCE: usize = 100;

/// The gap between a rule's line and its name.
const LABEL_GAP: usize = 10;

/// The most lines of one proof tree.
const HEIGHT: usize = 14;

/// Premises that do not fit in a row are set as a paragraph. More than this make a list before the
/// tree, which can break across pages.
const ABOVE_THE_LINE: usize = 12;

/// The most items of such a list. No derivation that is shown has more distinct steps.
const LISTED: usize = 4_000;

/// The outline of a proof tree: its width and height, and where its conclusion starts and ends.
#[derive(Clone, Copy, Default)]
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
    /// The width that a tree may have.
    room: usize,
    elsewhere: &'a str,
    /// For each line: its tree, whether that is set apart as a lemma, and the lemma's number.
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
    let mut cutter = Cutter {
        lines: &steps.lines,
        room,
        elsewhere: &steps.elsewhere,
        outlines: Vec::new(),
        is_lemma: shared_lines(steps),
        numbers: vec![None; steps.lines.len()],
        written: HashMap::new(),
        count,
        text: String::new(),
    };
    for line in &steps.lines {
        let outline = cutter.fit(line);
        cutter.outlines.push(outline);
    }
    for root in &steps.roots {
        let tree = cutter.premise(Some(root.line));
        cutter.text += &format!("\\hptree{{{}}}{{{tree}}}\n", prose(&root.label));
    }
    cutter.text
}

/// For each line, whether it is used twice and is no axiom. Such a line is a lemma at any width.
fn shared_lines(steps: &Steps) -> Vec<bool> {
    let mut uses = vec![0; steps.lines.len()];
    for line in &steps.lines {
        for &premise in line.premises.iter().flatten() {
            uses[premise] += 1;
        }
    }
    for root in &steps.roots {
        uses[root.line] += 1;
    }
    let lines = steps.lines.iter().zip(uses);
    lines
        .map(|(line, uses)| uses > 1 && !line.premises.is_empty())
        .collect()
}

/// The width of a rule's name, with the gap before it.
fn label(line: &Line) -> usize {
    // The name is set smaller.
    LABEL_GAP + prose_width(&line.rule) * 4 / 5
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

    /// Makes lemmas of the tallest or the widest premises until the tree fits.
    fn fit(&mut self, line: &Line) -> Outline {
        let premises = || line.premises.iter().flatten().copied();
        if self.is_crowded(line) {
            for premise in premises() {
                self.is_lemma[premise] = true;
            }
            return Outline {
                width: self.room,
                height: HEIGHT,
                start: 0,
                end: self.room,
            };
        }

        loop {
            let outline = self.outline(line);
            let inline = premises().filter(|&premise| !self.is_lemma[premise]);
            let cut = if outline.height > HEIGHT {
                inline.max_by_key(|&premise| self.outlines[premise].height)
            } else if outline.width > self.room {
                inline.max_by_key(|&premise| self.outlines[premise].width)
            } else {
                None
            };
            match cut {
                Some(premise) => self.is_lemma[premise] = true,
                None => return outline,
            }
        }
    }

    /// As the package `proof` sets it: the conclusion is centred under those of the premises.
    fn outline(&self, line: &Line) -> Outline {
        let above = self.row_of_premises(line);
        let rows = self.broken(line);
        let own_width = rows.iter().map(|row| width(row)).max().unwrap_or(0);

        // A wide conclusion pushes its premises to the right.
        let middle = (above.start + above.end) / 2;
        let shift = (own_width / 2).saturating_sub(middle);
        let start = shift + middle - own_width / 2;
        let end = start + own_width;
        let end_of_rule = usize::max(shift + above.end, end);
        Outline {
            width: usize::max(shift + above.width, end_of_rule + label(line)),
            height: above.height + rows.len(),
            start,
            end,
        }
    }

    /// The premises side by side. The row's conclusion reaches from the first's to the last's.
    fn row_of_premises(&self, line: &Line) -> Outline {
        let outlines = line.premises.iter().map(|&premise| match premise {
            Some(premise) if !self.is_lemma[premise] => self.outlines[premise],
            Some(_) | None => LEMMA,
        });
        let beside = |row: Outline, next: Outline| Outline {
            width: row.width + GAP + next.width,
            height: row.height.max(next.height),
            start: row.start,
            end: row.width + GAP + next.end,
        };
        outlines.reduce(beside).unwrap_or_default()
    }

    /// A premise as it stands above the line: its tree, or a reference to its lemma.
    fn premise(&mut self, premise: Option<usize>) -> String {
        match premise {
            None => "\\vdots".into(),
            Some(line) if self.is_lemma[line] => {
                format!("\\hpref{{Lemma}}{{{}}}", self.lemma(line))
            }
            Some(line) => self.tree(line),
        }
    }

    /// The number of a line's lemma, which is written if it is new.
    fn lemma(&mut self, line: usize) -> usize {
        if let Some(number) = self.numbers[line] {
            return number;
        }
        let tree = deeper(|| self.tree(line));
        let number = match self.written.get(&tree) {
            Some(&number) => number,
            None => {
                let number = self.write_numbered("hptree", "Lemma", &tree);
                self.written.insert(tree, number);
                number
            }
        };
        self.numbers[line] = Some(number);
        number
    }

    /// Writes a lemma or a list under the next number, and gives that number.
    fn write_numbered(&mut self, command: &str, noun: &str, body: &str) -> usize {
        *self.count += 1;
        let number = *self.count;
        let heading = format!("\\hpanchor{{lemma-{number}}}{noun} {number}");
        self.text += &format!("\\{command}{{{heading}}}{{{body}}}\n");
        number
    }

    fn tree(&mut self, line: usize) -> String {
        let line = &self.lines[line];
        let premises = line.premises.iter();
        let premises: Vec<String> = premises.map(|&premise| self.premise(premise)).collect();
        let above = if !self.is_crowded(line) {
            premises.join(" & ")
        } else if premises.len() <= ABOVE_THE_LINE {
            format!("\\hpmany{{${}$}}", premises.join("$\n$"))
        } else {
            self.list(&premises)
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
        let listed: Vec<String> = runs.by_ref().take(LISTED).map(run).collect();
        let mut items = listed.join(",\n");
        let later: usize = runs.map(<[String]>::len).sum();
        if later > 0 {
            items += &format!(" and {later} more. {}", prose(self.elsewhere));
        }
        let number = self.write_numbered("hplist", "List", &items);
        format!("\\hpref{{List}}{{{number}}}")
    }
}
