//! A document as LaTeX. The output is ASCII, and needs only packages that come with TeX Live.

mod formula;
mod lemmas;
mod letters;
mod lists;

use super::document::{Block, Document, Steps, derivation_place};
use super::markup::place;
use formula::prose;
use std::collections::HashSet;

/// The steps of derivations that a document may show.
pub const STEPS: usize = 4_000;

const PACKAGES: &str = "\\usepackage{amsmath,amssymb,graphicx,proof}";

/// A line takes proof trees that are wider than it, if shrinking them to this percentage makes them
/// fit. Less would need fewer lemmas, and be harder to read.
const SHRUNK_PERCENT: usize = 86;

/// The width of a digit, in the units of `widths`.
const DIGIT: usize = 10;

/// How the report sits in its document.
struct Setting {
    section: &'static str,
    subsection: &'static str,
    /// The widths for which proof trees are cut, from the greatest down. TeX takes the one that
    /// suits its line.
    rooms: &'static [usize],
}

pub fn whole(document: &Document) -> String {
    let setting = Setting {
        section: "section",
        subsection: "subsection",
        rooms: &[1_160],
    };
    format!(
        "\\documentclass[a4paper]{{article}}\n\\usepackage[T1]{{fontenc}}\n\
         \\usepackage{{lmodern}}\n\\usepackage[margin=22mm]{{geometry}}\n{PACKAGES}\n\
         \\usepackage{{color}}\n\\definecolor{{link}}{{rgb}}{{0.1,0.25,0.55}}\n\
         \\usepackage[colorlinks,linkcolor=link]{{hyperref}}\n\\usepackage{{bookmark}}\n\
         \\raggedbottom\n\\begin{{document}}\n\
         \\begin{{center}}\\LARGE {}\\end{{center}}\n\\medskip\n{}\\end{{document}}\n",
        document.title,
        blocks(document, &setting)
    )
}

pub fn body(document: &Document) -> String {
    // A journal's page, a column of a conference's, and a column of that journal's.
    let setting = Setting {
        section: "subsection",
        subsection: "subsubsection",
        rooms: &[840, 580, 420],
    };
    format!(
        "% The preamble needs {PACKAGES}. With hyperref, references are \
         links.\n\\section{{{}}}\n{}",
        document.title,
        blocks(document, &setting)
    )
}

fn blocks(document: &Document, setting: &Setting) -> String {
    let mut text = String::new();
    let mut lemmas = vec![0; setting.rooms.len()];
    for block in &document.blocks {
        text += "\n";
        text += &match block {
            Block::Theorem(paragraphs) => {
                let paragraphs: Vec<String> = paragraphs
                    .iter()
                    .map(|paragraph| prose(paragraph))
                    .collect();
                format!(
                    "\\textbf{{Theorem.}} {{\\itshape {}\\par}}\n",
                    paragraphs.join("\n\n")
                )
            }
            Block::Section(title) => heading(setting.section, title, &place(title)),
            Block::Subsection(title) => heading(setting.subsection, title, &place(title)),
            Block::Paragraph(paragraph) => prose(paragraph) + "\n",
            Block::Equations(all) => lists::equations(all),
            Block::Source(lines) => lists::source(lines),
            Block::Table { head, rows } => lists::table(head, rows),
            Block::Figures(_) | Block::Picture(_) => continue,
            Block::Derivation(steps) => derivation(steps, setting, &mut lemmas),
        };
    }
    format!(
        "{}{}{}\n\\endgroup\n",
        include_str!("macros.tex"),
        choice(setting.rooms),
        without_dead_links(&text)
    )
}

fn heading(command: &str, title: &str, place: &str) -> String {
    format!("\\{command}{{{}}}\\hpheading{{{place}}}\n", prose(title))
}

/// Sets `\hpcut` to the position of the first room that the line holds, with a little shrinking.
fn choice(rooms: &[usize]) -> String {
    if rooms.len() == 1 {
        return String::new();
    }
    let mut text = String::from(
        "% Proof trees are cut into lemmas for each of a few widths, measured in digits. The line \
         picks one.\n\\setbox0\\hbox{\\footnotesize$0$}\\def\\hpcut{0}\n",
    );
    for (position, room) in rooms[..rooms.len() - 1].iter().enumerate() {
        text += &format!(
            "\\ifdim\\linewidth<{}\\wd0 \\def\\hpcut{{{}}}\\fi\n",
            room * SHRUNK_PERCENT / (100 * DIGIT),
            position + 1
        );
    }
    text
}

/// `lemmas` counts those of the whole document, for each room.
fn derivation(steps: &Steps, setting: &Setting, lemmas: &mut [usize]) -> String {
    let mut text = heading(
        setting.subsection,
        &steps.title,
        &derivation_place(&steps.title),
    );
    text += &format!("{}\n\n", prose(&steps.note));
    if let Some(omission) = &steps.omission {
        text += &lists::omitted(omission, &steps.elsewhere);
    }
    if !steps.definitions.is_empty() {
        text += &format!("{{\\small\n{}}}\n", lists::definitions(steps));
    }

    let mut cuts = Vec::new();
    for (&room, count) in setting.rooms.iter().zip(lemmas) {
        cuts.push(lemmas::render(steps, room, count));
    }
    match &cuts[..] {
        [only] => text + only,
        cuts => format!(
            "{text}\\ifcase\\hpcut\\relax\n{}\\fi\n",
            cuts.join("\\or\n")
        ),
    }
}

/// A long table may have lost the row that a link leads to. Such a link becomes its text.
fn without_dead_links(text: &str) -> String {
    let named = |command| {
        let arguments = text.split(command).skip(1);
        arguments.filter_map(|rest| rest.split_once('}').map(|(place, _)| place))
    };
    let places: HashSet<&str> = named("\\hpanchor{").chain(named("\\hpheading{")).collect();
    let mut pieces = text.split("\\hplink{");
    let mut kept = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.split_once('}') {
            Some((place, rest)) if !places.contains(place) => kept += rest,
            _ => kept.extend(["\\hplink{", piece]),
        }
    }
    kept
}
