//! What a report leaves out of a long proof, and where to find it.

use super::writer::Writer;
use crate::report::explain::document::{Block, Line, PAGE_COMMAND, PAGE_STEPS};
use crate::report::explain::markup::counted;
use crate::report::limits::JSON_BYTES;
use hopump_check::Theorem;
use std::io::{self, Write};

/// Takes this many more bytes, and keeps none.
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
            "The HTML report has every step: run {PAGE_COMMAND}, with the certificate's file for `CERT`."
        )
    } else if serde_json::to_writer(Room(JSON_BYTES - 1), certificate).is_ok() {
        "No report has every step, but the certificate's JSON has the rule, type and premises of each: run \
         `hopump convert CERT -o proof.json`, with the certificate's file for `CERT`."
            .into()
    } else {
        "Only the certificate's own file has every step, since it is too large even for JSON."
            .into()
    }
}

/// What is left out of a derivation, given the line of each root. `name` names the roots at some positions.
pub fn omission(
    lines: &[Line],
    total: usize,
    roots: &[Option<usize>],
    name: impl Fn(&[usize]) -> String,
) -> Option<String> {
    if lines.len() == total {
        return None;
    }
    let mut whole: Vec<bool> = Vec::new();
    for line in lines {
        whole.push(
            line.premises
                .iter()
                .all(|premise| premise.is_some_and(|premise| whole[premise])),
        );
    }
    let mut text = format!(
        "This leaves out {} of the derivation's {total} steps.",
        total - lines.len()
    );
    let shown_in_part = "Shown only near the conclusion, with $⋮$ for a premise that is left out";
    for (lead, state) in [(shown_in_part, Some(false)), ("Left out altogether", None)] {
        let is_so = |&root: &usize| roots[root].map(|line| whole[line]) == state;
        let positions: Vec<usize> = (0..roots.len()).filter(is_so).collect();
        text.extend((!positions.is_empty()).then(|| format!(" {lead}: {}.", name(&positions))));
    }
    Some(text)
}

impl Writer<'_> {
    /// Puts a table of the derivations that are cut before the first derivation.
    pub fn sum_up_omissions(&mut self) {
        let (mut rows, mut hidden) = (Vec::new(), 0);
        for block in &self.blocks {
            if let Block::Derivation(steps) = block
                && let left_out @ 1.. = steps.total - steps.lines.len()
            {
                let title = self.derived(&steps.title, &steps.title);
                rows.push(vec![steps.total.to_string(), left_out.to_string(), title]);
                hidden += left_out;
            }
        }
        let first = self
            .blocks
            .iter()
            .position(|block| matches!(block, Block::Derivation(_)));
        if let Some(first) = first.filter(|_| hidden > 0) {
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
