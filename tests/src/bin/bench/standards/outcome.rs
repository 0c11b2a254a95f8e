//! Asks one question of both programs, and judges what they say.

use super::questions::{Answer, Question};
use crate::measure::{Bench, Measurement};
use anyhow::Result;
use std::fs;
use std::path::Path;

pub enum Outcome {
    Right,
    /// The reader refuses a rule that has no known answer.
    Refused,
    /// There is no theorem, or a true one that says too little.
    Missed,
    Wrong,
}

pub fn ask(bench: &Bench, folder: &Path, question: &Question) -> Result<Measurement> {
    let mut flags = vec![format!("--start={}", question.rule)];
    match &question.answer {
        Answer::Longest(_) | Answer::Infinite => flags.push("--tight".into()),
        // An argument cannot hold U+0000, which some words do.
        Answer::Has(word) | Answer::Lacks(word) => {
            let file = bench.scratch.path().join("word.txt");
            fs::write(&file, word)?;
            flags.push(format!("--member-file={}", file.display()));
        }
        Answer::Open => {}
    }
    let flags: Vec<&str> = flags.iter().map(String::as_str).collect();
    bench.measure(&folder.join(&question.file), &flags)
}

pub fn judge(answer: &Answer, run: &Measurement) -> Outcome {
    if run.gave_up() {
        return Outcome::Missed;
    }
    let has_few_words = run.verdict == "finite" && !run.empty;
    match *answer {
        Answer::Longest(length) if has_few_words => judge_length(length, run),
        Answer::Infinite if run.verdict == "infinite" => Outcome::Right,
        Answer::Has(_) if has_few_words && run.witness.is_some() => Outcome::Right,
        Answer::Lacks(_) if run.empty => Outcome::Right,
        Answer::Has(_) | Answer::Lacks(_) if has_few_words && run.witness.is_none() => {
            Outcome::Missed
        }
        Answer::Open if run.certified() => Outcome::Right,
        Answer::Open if run.is_refused() => Outcome::Refused,
        Answer::Longest(_) | Answer::Infinite | Answer::Has(_) | Answer::Lacks(_) => Outcome::Wrong,
        Answer::Open => Outcome::Wrong,
    }
}

fn judge_length(length: u64, run: &Measurement) -> Outcome {
    if run.bound.is_some_and(|bound| bound < length) || run.witness > Some(length) {
        Outcome::Wrong
    } else if run.bound == Some(length) && run.witness == Some(length) {
        Outcome::Right
    } else {
        Outcome::Missed
    }
}

pub fn complaint(question: &Question, run: &Measurement) -> String {
    let expected = match question.answer {
        Answer::Longest(length) => &format!("the greatest length {length}"),
        Answer::Infinite => "infinite",
        Answer::Has(_) => "a member",
        Answer::Lacks(_) => "no member",
        Answer::Open => "a theorem or a refusal",
    };
    let mut complaint = run.complaint(&question.to_string(), expected);
    if run.empty {
        complaint += ", with no word";
    }
    if let Some(bound) = run.bound {
        complaint += &format!(", with the bound {bound}");
    }
    if let Some(length) = run.witness {
        complaint += &format!(", with a word of length {length}");
    }
    complaint
}
