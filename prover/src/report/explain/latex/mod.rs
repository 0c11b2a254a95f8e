//! A document as LaTeX. The output is ASCII, and needs only packages that come with TeX Live.

mod formula;
mod lemmas;

use super::document::{Block, Document, Equation, Steps, can_align};
use super::markup::{counted, width};
use formula::{formula, prose};

/// The steps of derivations that a document may show.
pub const STEPS: usize = 4_000;

/// The most that one list of equations or one table may hold, as a width, and that one formula may.
const BLOCK_WIDTH: usize = 600_000;
const FORMULA_WIDTH: usize = 40_000;

const PACKAGES: &str = "\\usepackage{amsmath,amssymb,graphicx,longtable,proof}";

/// How the report sits in its document.
struct Setting {
    section: &'static str,
    subsection: &'static str,
    /// The width of a proof tree.
    room: usize,
}

pub fn whole(document: &Document) -> String {
    let setting = Setting { section: "section", subsection: "subsection", room: 1_130 };
    format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[T1]{{fontenc}}\n\\usepackage{{lmodern}}\n\
         \\usepackage[margin=22mm]{{geometry}}\n{PACKAGES}\n\\raggedbottom\n\\begin{{document}}\n\
         \\begin{{center}}\\LARGE {}\\end{{center}}\n\\medskip\n{}\\end{{document}}\n",
        document.title,
        blocks(document, &setting)
    )
}

pub fn body(document: &Document) -> String {
    // The line of a journal's page is shorter than that of our own.
    let setting = Setting { section: "subsection", subsection: "subsubsection", room: 900 };
    format!(
        "% The preamble needs {PACKAGES}.\n\\section{{{}}}\n{}",
        document.title,
        blocks(document, &setting)
    )
}

fn blocks(document: &Document, setting: &Setting) -> String {
    let mut text = String::from(include_str!("macros.tex"));
    let mut lemmas = 0;
    for block in &document.blocks {
        text += "\n";
        text += &match block {
            Block::Theorem(paragraphs) => {
                let paragraphs: Vec<String> = paragraphs.iter().map(|paragraph| prose(paragraph)).collect();
                format!("\\textbf{{Theorem.}} {{\\itshape {}\\par}}\n", paragraphs.join("\n\n"))
            }
            Block::Section(title) => format!("\\{}{{{title}}}\n", setting.section),
            Block::Subsection(title) => format!("\\{}{{{}}}\n", setting.subsection, prose(title)),
            Block::Paragraph(paragraph) => prose(paragraph) + "\n",
            Block::Equations(all) => equations(all),
            Block::Table { head, rows } => table(head, rows),
            Block::Figures(_) => continue,
            Block::Derivation(steps) => derivation(steps, setting, &mut lemmas),
        };
    }
    text + "\n\\endgroup\n"
}

fn derivation(steps: &Steps, setting: &Setting, lemmas: &mut usize) -> String {
    let mut text = format!("\\{}{{{}}}\n{}\n\n", setting.subsection, prose(&steps.title), prose(&steps.note));
    text.extend(steps.omission().map(|omission| format!("\\emph{{{}}}\n\n", prose(&omission))));
    if !steps.definitions.is_empty() {
        text += &format!("{{\\small\n{}}}\n", equations(&steps.definitions));
    }
    text + &lemmas::render(steps, setting.room, lemmas)
}

/// The items that fit in one block, and a sentence about the others.
fn within_limits<T>(items: &[T], width: impl Fn(&T) -> usize) -> (Vec<&T>, String) {
    let mut used = 0;
    let fits = |item: &&T| {
        // Each item takes a line, however short it is.
        used += width(item).max(500);
        used <= BLOCK_WIDTH
    };
    let shown: Vec<&T> = items.iter().filter(|item| width(item) <= FORMULA_WIDTH).take_while(fits).collect();
    let omission = match items.len() - shown.len() {
        0 => String::new(),
        hidden => format!(
            "\n\\emph{{For reasons of length, this leaves out {} of {}. The text and HTML reports have more room.}}\n",
            hidden,
            counted(items.len(), "line")
        ),
    };
    (shown, omission)
}

fn equations(all: &[Equation]) -> String {
    let (shown, omission) = within_limits(all, |equation| width(&equation.left) + width(&equation.right));
    let widest = shown.iter().map(|equation| width(&equation.left)).max();
    let aligned = can_align(all);
    let column = format!("{:.1}em", widest.unwrap_or(0) as f64 * 0.052);
    let line = |Equation { left, relation, right }: &Equation| {
        let rest = format!("\\mathrel{{{}}}{}", formula(relation), formula(right));
        match aligned {
            true => format!("\\hpeq{{{column}}}{{{}}}{{{rest}}}\n", formula(left)),
            false if left.is_empty() => format!("\\hplong{{\\quad{rest}}}\n"),
            false => format!("\\hplong{{{}{rest}}}\n", formula(left)),
        }
    };
    format!("\\nopagebreak\\smallskip\n{}{omission}", shown.into_iter().map(line).collect::<String>())
}

fn table(head: &[&str], rows: &[Vec<String>]) -> String {
    let columns = rows.first().map_or(head.len(), Vec::len);
    let (narrow, last) = match columns {
        2 => ("l", 0.8),
        3 => ("r", 0.72),
        4 => ("r", 0.5),
        _ => ("r", 0.3),
    };
    let mut text =
        format!("\\begin{{longtable}}{{@{{}}{}p{{{last}\\linewidth}}@{{}}}}\n", narrow.repeat(columns - 1));
    let row = |cells: Vec<String>| {
        format!(
            "{} & \\raggedright {}\\tabularnewline\n",
            cells[..columns - 1].join(" & "),
            cells[columns - 1]
        )
    };
    if !head.is_empty() {
        text += &row(head.iter().map(|cell| prose(cell)).collect());
        text += "\\hline\\noalign{\\vskip3pt}\\endhead\n";
    }
    let (shown, omission) = within_limits(rows, |row| width(&row.concat()));
    text.extend(shown.into_iter().map(|cells| row(cells.iter().map(|cell| prose(cell)).collect())));
    // Each longtable takes a number, which a paper would miss among its own tables.
    text + "\\end{longtable}\\addtocounter{table}{-1}\n" + &omission
}
