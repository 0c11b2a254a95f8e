//! An outcome as a JSON object. `docs/reference/commands.md` defines the fields.

use super::failure::Failure;
use crate::theorem::Theorem;
use crate::wording::{claim, question};
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::names::text_of;
use hopump_kernel::theorem::{Conclusion, Evidence};
use serde::Serialize;
use serde_json::{Value, json};
use std::path::Path;

/// Each field is written, in this order, and as `null` where it does not apply. A number that may
/// pass 2⁵³ is a string.
#[derive(Default, Serialize)]
struct Object<'a> {
    file: String,
    verdict: &'static str,
    order: Option<u32>,
    grammar_sha256: Option<&'a str>,
    steps: Option<usize>,
    pump: Option<Value>,
    chain: Option<Value>,
    bound: Option<String>,
    empty: bool,
    message: Option<&'a str>,
    counted: Option<Vec<String>>,
    question: Option<String>,
    witness: Option<Value>,
    counterexample: Option<&'a str>,
}

pub fn object(file: &Path, result: &Result<Theorem, Failure>, shortfall: Option<&str>) -> String {
    let mut object = Object {
        file: file.to_string_lossy().into(),
        ..Object::default()
    };
    match result {
        Ok(theorem) => {
            object.message = shortfall;
            object.describe_statement(theorem);
            object.describe_claim(theorem);
            object.describe_evidence(theorem);
        }
        Err(failure) => {
            object.verdict = failure.verdict();
            object.message = Some(&failure.message);
        }
    }
    serde_json::to_string(&object).expect("every key is a string")
}

impl<'a> Object<'a> {
    fn describe_statement(&mut self, theorem: &'a Theorem) {
        self.order = Some(theorem.order());
        self.grammar_sha256 = Some(theorem.digest());
        self.counted = counted(theorem.grammar());
        self.question = question::subject(theorem.grammar());
    }

    fn describe_claim(&mut self, theorem: &Theorem) {
        self.verdict = claim::verdict(theorem);
        match theorem.conclusion() {
            Conclusion::Empty => self.empty = true,
            Conclusion::AtMost(most) => self.bound = Some(most.to_string()),
            Conclusion::Bounded | Conclusion::Infinite | Conclusion::Chain => {}
            Conclusion::Holds | Conclusion::Violated => {}
        }
    }

    fn describe_evidence(&mut self, theorem: &'a Theorem) {
        self.steps = Some(theorem.certificate().steps());
        match theorem.evidence() {
            Evidence::Infinite { pump, chain } => {
                self.pump = Some(json!({"c1": pump.c1, "c2": pump.c2, "c3": pump.c3}));
                if let Some(chain) = chain {
                    self.chain = Some(json!({
                        "j": chain.at.j,
                        "k": chain.at.k,
                        "height": chain.height,
                        "c": chain.c.to_string(),
                        "d": chain.d.to_string(),
                    }));
                }
            }
            Evidence::Finite { .. } => {
                if let Some((weight, _)) = theorem.witness() {
                    let tree = theorem.witness_as_member();
                    self.witness = Some(json!({"weight": weight.to_string(), "tree": tree}));
                }
            }
            Evidence::Holds(_) => {}
            Evidence::Violated(_) => self.counterexample = theorem.counterexample(),
        }
    }
}

/// The texts of the counted terminals, unless all are counted.
fn counted(grammar: &Grammar) -> Option<Vec<String>> {
    if grammar.terminals.iter().all(|terminal| terminal.counted) {
        return None;
    }
    Some(grammar.counted().into_iter().map(text_of).collect())
}
