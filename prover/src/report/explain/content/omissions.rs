//! What a report leaves out of a long proof, and where to find it.

use super::writer::Writer;
use crate::report::explain::document::{Block, Line, PAGE_COMMAND, PAGE_STEPS};
use crate::report::explain::phrases::counted;
use crate::report::limits::JSON_BYTES;
use hopump_check::Theorem;
use std::io::{self, Write};

/// A writer that keeps nothing, and fails after this many more bytes.
struct Room(usize);

impl Write for Room {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 = self
            .0
            .checked_sub(bytes.len())
            .ok_or(io::ErrorKind::StorageFull)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A sentence that names the most readable form which holds all of the proof.
pub fn elsewhere(theorem: &Theorem) -> String {
    let certificate = theorem.certificate();
    if certificate.steps() <= PAGE_STEPS {
        format!(
            "The HTML report has every step: run {PAGE_COMMAND}, with the certificate's file for \
             `CERT`."
        )
    } else if serde_json::to_writer(Room(JSON_BYTES - 1), certificate).is_ok() {
        "No report has every step, but the certificate's JSON has the rule, type and premises of \
         each: run `hopump convert CERT -o proof.json`, with the certificate's file for `CERT`."
            .into()
    } else {
        "Only the certificate's own file has every step, since it is too large even for JSON."
            .into()
    }
}

/// What is left out of a derivation, given the line of each root. `name` names the roots at some
/// positions.
pub fn omission(
    lines: &[Line],
    total: usize,
    roots: &[Option<usize>],
    name: impl Fn(&[usize]) -> String,
) -> Option<String> {
    if lines.len() == total {
        return None;
    }

    // For each line, whether all that is above it is shown.
    let mut is_whole: Vec<bool> = Vec::new();
    for line in lines {
        let mut premises = line.premises.iter();
        is_whole.push(premises.all(|premise| premise.is_some_and(|premise| is_whole[premise])));
    }
    let mut partial = Vec::new();
    let mut absent = Vec::new();
    for (position, &root) in roots.iter().enumerate() {
        match root {
            Some(line) if is_whole[line] => {}
            Some(_) => partial.push(position),
            None => absent.push(position),
        }
    }

    let left_out = total - lines.len();
    let mut text = format!("This leaves out {left_out} of the derivation's {total} steps.");
    if !partial.is_empty() {
        text += &format!(
            " Shown only near the conclusion, with $⋮$ for a premise that is left out: {}.",
            name(&partial)
        );
    }
    if !absent.is_empty() {
        text += &format!(" Left out altogether: {}.", name(&absent));
    }
    Some(text)
}

impl Writer<'_> {
    /// Puts a table of the derivations that are cut before the first derivation.
    pub fn sum_up_omissions(&mut self) {
        let mut rows = Vec::new();
        let mut hidden = 0;
        let mut first = None;
        for (position, block) in self.blocks.iter().enumerate() {
            let Block::Derivation(steps) = block else {
                continue;
            };
            first.get_or_insert(position);
            let left_out = steps.total - steps.lines.len();
            if left_out > 0 {
                let title = self.derived(&steps.title, &steps.title);
                rows.push(vec![steps.total.to_string(), left_out.to_string(), title]);
                hidden += left_out;
            }
        }

        if let Some(first) = first
            && hidden > 0
        {
            let lead = format!(
                "The proof is too long for this format, which leaves out {hidden} of its {}. {}",
                counted(self.theorem.certificate().steps(), "step"),
                self.elsewhere
            );
            let table = Block::Table {
                head: vec!["Steps", "Left out", "Derivation"],
                rows,
            };
            self.blocks
                .splice(first..first, [Block::Paragraph(lead), table]);
        }
    }
}
