//! What both programs say about one file: in full, in one line, or as JSON.

use super::console::{say, shown, warn};
use super::failure::Failure;
use super::files::grammar_text;
use crate::limits;
use crate::rules::chain::Chained;
use crate::theorem::{Claim, Evidence, Theorem};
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

impl Outcome {
    pub fn failed(file: &Path, failure: Failure) -> Self {
        Outcome { file: file.into(), result: Err(failure), notes: Vec::new(), shortfall: None }
    }

    /// The exit status.
    pub fn code(&self) -> i32 {
        self.result.as_ref().map_or_else(|failure| failure.kind as i32, |_| 0)
    }

    pub fn print(&self, json: bool, with_grammar: bool) {
        match &self.result {
            _ if json => say(format_args!("{}\n", self.json())),
            Ok(theorem) => {
                say(format_args!("Accepted   {}\n", shown(&self.file)));
                if with_grammar {
                    let limit = limits::GRAMMAR_BYTES;
                    let long = format!("not shown, as they are past the limit of {limit} bytes");
                    let rules = grammar_text(theorem.grammar()).unwrap_or(long);
                    say(format_args!("Rules      {}\n", rules.trim_end().replace('\n', "\n           ")));
                }
                say(format_args!("{theorem}\n"));
                self.notes
                    .iter()
                    .chain(&self.shortfall)
                    .for_each(|note| say(format_args!("Note       {note}\n")));
                return;
            }
            Err(failure) => warn(format_args!("{}: {}\n", failure.verdict(), failure.message)),
        }
        self.print_notes();
    }

    pub fn print_notes(&self) {
        self.notes.iter().for_each(|note| warn(format_args!("note: {}: {note}\n", shown(&self.file))));
    }

    pub fn line(&self) -> String {
        let claim = match self.result.as_ref().map(Theorem::claim) {
            Ok(Claim::Empty) => "finite, empty".into(),
            Ok(Claim::AtMost(bound)) => format!("finite, weight at most {bound}"),
            Ok(Claim::Bounded) => "finite".into(),
            Ok(Claim::Infinite) => "infinite".into(),
            Ok(Claim::Chain) => "infinite, with a chain".into(),
            Ok(Claim::Holds) => "the property holds".into(),
            Ok(Claim::Violated) => "the property is violated".into(),
            Err(failure) => {
                return format!("{:8}  {}", failure.verdict(), failure.message.replace("\n  ", "; "));
            }
        };
        let grammar = || self.result.iter().map(Theorem::grammar);
        let counted = if grammar().flat_map(|it| &it.terminals).all(|a| a.counted) {
            ""
        } else {
            " (in counted letters)"
        };
        let narrowed = grammar().flat_map(|it| &it.question).filter(|question| !question.kind.is_property());
        let narrowed = String::from_iter(narrowed.map(|question| format!(", for {}", question.words())));
        format!("accepted  {}: {claim}{counted}{narrowed}", shown(&self.file))
    }

    fn json(&self) -> String {
        let theorem = self.result.as_ref().ok();
        let (pump, chain) = match theorem.map(Theorem::evidence) {
            Some(Evidence::Infinite { pump, chain }) => (Some(pump), chain.as_ref()),
            _ => (None, None),
        };
        let (verdict, message) = match &self.result {
            Ok(theorem) if theorem.claim() == Claim::Holds => ("holds", self.shortfall.as_ref()),
            Ok(theorem) if theorem.claim() == Claim::Violated => ("violated", self.shortfall.as_ref()),
            Ok(_) => (if pump.is_some() { "infinite" } else { "finite" }, self.shortfall.as_ref()),
            Err(failure) => (failure.verdict(), Some(&failure.message)),
        };
        let chain = chain.map(|Chained { at, height, c, d, .. }| {
            json!({"j": at.j, "k": at.k, "height": height, "c": c.to_string(), "d": d.to_string()})
        });
        let claim = theorem.map(Theorem::claim);
        let bound = if let Some(Claim::AtMost(bound)) = claim { Some(bound.to_string()) } else { None };
        let steps = theorem.map(|it| it.certificate().steps());
        let terminals =
            theorem.map(|it| &it.grammar().terminals).filter(|all| all.iter().any(|a| !a.counted));
        let counted = terminals.map(|all| Vec::from_iter(all.iter().filter(|a| a.counted).map(|a| &a.name)));
        let witness = theorem.and_then(Theorem::witness);
        let fields = [
            ("file", json!(self.file.to_string_lossy())),
            ("verdict", json!(verdict)),
            ("order", json!(theorem.map(Theorem::order))),
            ("grammar_sha256", json!(theorem.map(Theorem::digest))),
            ("steps", json!(steps)),
            ("pump", json!(pump.map(|pump| json!({"c1": pump.c1, "c2": pump.c2, "c3": pump.c3})))),
            ("chain", json!(chain)),
            ("bound", json!(bound)),
            ("empty", json!(claim == Some(Claim::Empty))),
            ("message", json!(message)),
            ("counted", json!(counted)),
            ("question", json!(theorem.and_then(|it| Some(it.grammar().question.as_ref()?.words())))),
            (
                "witness",
                json!(witness.map(|(weight, tree)| json!({"weight": weight.to_string(), "tree": tree}))),
            ),
            ("counterexample", json!(theorem.and_then(Theorem::counterexample))),
        ];
        format!("{{{}}}", fields.map(|(key, value)| format!("\"{key}\":{value}")).join(","))
    }
}
