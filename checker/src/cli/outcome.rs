//! What both programs say about one file: in full, in one line, or as JSON.

use super::console::{say, shown, warn};
use super::failure::Failure;
use super::files::grammar_text;
use crate::theorem::{Claim, Evidence, Theorem};
use hopump_kernel::grammar::names::text_of;
use hopump_kernel::limits::GRAMMAR_BYTES;
use hopump_kernel::rules::chain::Chained;
use serde_json::json;
use std::path::{Path, PathBuf};

pub struct Outcome {
    pub file: PathBuf,
    pub result: Result<Theorem, Failure>,
    pub notes: Vec<String>,
    /// Why the prover's theorem is weaker than was asked for.
    pub shortfall: Option<String>,
}

/// Ends the run with a failure that is not one file's outcome.
pub fn exit(failure: Failure, json: bool) -> ! {
    let code = failure.kind as i32;
    Outcome::failed(Path::new(""), failure).print(json, false);
    std::process::exit(code)
}

fn asked(theorem: &Theorem) -> Option<String> {
    crate::wording::question::subject(theorem.grammar())
}

impl Outcome {
    pub fn failed(file: &Path, failure: Failure) -> Self {
        Outcome {
            file: file.into(),
            result: Err(failure),
            notes: Vec::new(),
            shortfall: None,
        }
    }

    pub fn print(&self, json: bool, with_grammar: bool) {
        match &self.result {
            _ if json => say(format_args!("{}\n", self.json())),
            Ok(theorem) => {
                say(format_args!("Accepted   {}\n", shown(&self.file)));
                if with_grammar {
                    let long =
                        format!("not shown, as they are past the limit of {GRAMMAR_BYTES} bytes");
                    let rules = grammar_text(theorem.grammar()).unwrap_or(long);
                    say(format_args!(
                        "Rules      {}\n",
                        rules.trim_end().replace('\n', "\n           ")
                    ));
                }
                say(format_args!("{theorem}\n"));
                let notes = self.notes.iter().chain(&self.shortfall);
                return notes.for_each(|note| say(format_args!("Note       {note}\n")));
            }
            Err(failure) => warn(format_args!("{}: {}\n", failure.verdict(), failure.message)),
        }
        self.print_notes();
    }

    pub fn print_notes(&self) {
        self.notes
            .iter()
            .for_each(|note| warn(format_args!("note: {}: {note}\n", shown(&self.file))));
    }

    pub fn line(&self) -> String {
        let theorem = match &self.result {
            Ok(theorem) => theorem,
            Err(it) => return format!("{:8}  {}", it.verdict(), it.message.replace("\n  ", "; ")),
        };
        let claim = match theorem.claim() {
            Claim::Empty => "finite, empty",
            Claim::AtMost(bound) => &format!("finite, weight at most {bound}"),
            Claim::Bounded => "finite",
            Claim::Infinite => "infinite",
            Claim::Chain => "infinite, with a chain",
            Claim::Holds => "the property holds",
            Claim::Violated => "the property is violated",
        };
        let counted = if theorem.grammar().weighs_all() {
            ""
        } else {
            " (in counted letters)"
        };
        let narrowed = asked(theorem).filter(|_| !theorem.grammar().asks_property());
        let narrowed = narrowed.map_or(String::new(), |words| format!(", for {words}"));
        format!(
            "accepted  {}: {claim}{counted}{narrowed}",
            shown(&self.file)
        )
    }

    fn json(&self) -> String {
        let theorem = self.result.as_ref().ok();
        let (verdict, pump, chain) = match self.result.as_ref().map(Theorem::evidence) {
            Ok(Evidence::Infinite { pump, chain }) => ("infinite", Some(pump), chain.as_ref()),
            Ok(Evidence::Finite { .. }) => ("finite", None, None),
            Ok(Evidence::Holds(_)) => ("holds", None, None),
            Ok(Evidence::Violated(_)) => ("violated", None, None),
            Err(failure) => (failure.verdict(), None, None),
        };
        let message = self
            .result
            .as_ref()
            .err()
            .map(|failure| &failure.message)
            .or(self.shortfall.as_ref());
        let chain = chain.map(|Chained { at, height, c, d, .. }| {
            json!({"j": at.j, "k": at.k, "height": height, "c": c.to_string(), "d": d.to_string()})
        });
        let claim = theorem.map(Theorem::claim);
        let bound = if let Some(Claim::AtMost(bound)) = claim {
            Some(bound.to_string())
        } else {
            None
        };
        let counted = theorem
            .map(Theorem::grammar)
            .filter(|it| it.terminals.iter().any(|a| !a.counted));
        let counted = counted.map(|it| Vec::from_iter(it.counted().into_iter().map(text_of)));
        let witness = theorem.and_then(|it| Some((it.witness()?.0, it.shown_witness())));
        let witness =
            witness.map(|(weight, tree)| json!({"weight": weight.to_string(), "tree": tree}));
        let fields = [
            ("file", json!(self.file.to_string_lossy())),
            ("verdict", json!(verdict)),
            ("order", json!(theorem.map(Theorem::order))),
            ("grammar_sha256", json!(theorem.map(Theorem::digest))),
            ("steps", json!(theorem.map(|it| it.certificate().steps()))),
            (
                "pump",
                json!(pump.map(|pump| json!({"c1": pump.c1, "c2": pump.c2, "c3": pump.c3}))),
            ),
            ("chain", json!(chain)),
            ("bound", json!(bound)),
            ("empty", json!(claim == Some(Claim::Empty))),
            ("message", json!(message)),
            ("counted", json!(counted)),
            ("question", json!(theorem.and_then(asked))),
            ("witness", json!(witness)),
            (
                "counterexample",
                json!(theorem.and_then(Theorem::counterexample)),
            ),
        ];
        format!(
            "{{{}}}",
            fields
                .map(|(key, value)| format!("\"{key}\":{value}"))
                .join(",")
        )
    }
}
