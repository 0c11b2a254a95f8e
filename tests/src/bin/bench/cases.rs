//! The files that a mode runs on: those that a folder's `expected.tsv` lists, or all of some kind.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

/// What a baseline may be, other than a number of seconds.
const UNTIMED: [&str; 4] = ["-", "timeout", "crash", "undecided"];

/// What is asked of each file.
#[derive(Clone, Copy)]
pub enum Asked {
    /// Whether its language is finite.
    Language,
    /// Whether its scheme has the property that the file states.
    Property,
}

impl Asked {
    fn verdicts(self) -> [&'static str; 2] {
        match self {
            Asked::Language => ["finite", "infinite"],
            Asked::Property => ["holds", "violated"],
        }
    }
}

pub struct Case {
    pub name: String,
    pub path: PathBuf,
    pub asked: Asked,
    /// A verdict, or `open`.
    pub expected: String,
    /// Another tool's time on this file: seconds, or one of `UNTIMED`.
    pub baseline: String,
}

impl Case {
    pub fn baseline_seconds(&self) -> Option<f64> {
        self.baseline.parse().ok()
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.name)
    }
}

/// Where the cells of a row are.
struct Columns {
    file: usize,
    verdict: usize,
    baseline: Option<usize>,
}

impl Columns {
    fn find(header: &[&str], asked: Asked, table: &Path) -> Result<Columns> {
        let column = |name| {
            let position = header.iter().position(|it| *it == name);
            position.with_context(|| format!("{} has no column {name}", table.display()))
        };
        let file = column("file")?;
        let verdict = match asked {
            Asked::Language => column("verdict").or(column("language"))?,
            Asked::Property => column("property")?,
        };
        // Beside a `language` column, the times are for another question.
        let baseline = if header[verdict] == "language" {
            None
        } else {
            header.iter().position(|name| name.ends_with("seconds"))
        };
        Ok(Columns {
            file,
            verdict,
            baseline,
        })
    }
}

/// The rows of `expected.tsv` whose file's name contains `only`. docs/contributing/testing.md
/// describes the columns.
pub fn listed(folder: &Path, only: &str, asked: Asked) -> Result<Vec<Case>> {
    let table = folder.join("expected.tsv");
    let place = table.display();
    let text = fs::read_to_string(&table).with_context(|| format!("cannot read {place}"))?;
    let mut lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let (header, _) = lines.next().unwrap_or_default();
    let header: Vec<&str> = header.split('\t').collect();
    let columns = Columns::find(&header, asked, &table)?;

    let mut cases = Vec::new();
    for (line, number) in lines {
        let cells: Vec<&str> = line.split('\t').collect();
        let width = header.len();
        ensure!(
            cells.len() == width,
            "{place}:{number}: expected {width} columns"
        );

        let expected = cells[columns.verdict];
        let [yes, no] = asked.verdicts();
        ensure!(
            [yes, no, "open"].contains(&expected),
            "{place}:{number}: the verdict `{expected}` is not {yes}, {no} or open"
        );

        let baseline = columns.baseline.map_or("-", |at| cells[at]);
        ensure!(
            UNTIMED.contains(&baseline) || baseline.parse().is_ok_and(f64::is_finite),
            "{place}:{number}: the baseline `{baseline}` is not a number, -, timeout, crash or \
             undecided"
        );

        let name = cells[columns.file];
        if name.contains(only) {
            cases.push(Case {
                name: name.into(),
                path: folder.join(name),
                asked,
                expected: expected.into(),
                baseline: baseline.into(),
            });
        }
    }
    ensure!(!cases.is_empty(), "{place} lists no file to run");
    Ok(cases)
}

/// The files in a folder with one of some extensions, in order of name.
pub fn files(folder: &Path, extensions: &[&str], only: &str) -> Result<Vec<PathBuf>> {
    let place = folder.display();
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("cannot read {place}"))? {
        let path = entry?.path();
        let extension = path.extension().unwrap_or_default();
        let is_wanted = extensions.iter().any(|&wanted| extension == wanted);
        if is_wanted && path.to_string_lossy().contains(only) {
            paths.push(path);
        }
    }
    ensure!(!paths.is_empty(), "{place} has no file to run");
    paths.sort();
    Ok(paths)
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
