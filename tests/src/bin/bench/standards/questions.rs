//! The questions of a folder of standards, with their right answers.

use super::rule_names::rule_names;
use anyhow::{Context, Result};
use serde_json::Value;
use std::path::Path;
use std::{fmt, fs};

const RULES: &str = "expected.jsonl";
const ODATA_CASES: &str = "odata/cases.jsonl";
const ODATA_GRAMMAR: &str = "odata/odata.abnf";
const ISO_FOLDER: &str = "iso";

/// A word is cut after this many characters in the name of a question.
const SHOWN_CHARACTERS: usize = 60;

pub struct Question {
    /// Relative to the folder.
    pub file: String,
    pub rule: String,
    pub answer: Answer,
}

pub enum Answer {
    Longest(u64),
    Infinite,
    Has(String),
    Lacks(String),
    /// Any theorem will do, and so will a refusal.
    Open,
}

impl fmt::Display for Question {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}, {}", self.file, self.rule)?;
        match &self.answer {
            Answer::Has(word) | Answer::Lacks(word) => {
                let shown: String = word.chars().take(SHOWN_CHARACTERS).collect();
                let cut = if shown.len() < word.len() { "…" } else { "" };
                write!(out, ", {shown:?}{cut}")
            }
            Answer::Longest(_) | Answer::Infinite | Answer::Open => Ok(()),
        }
    }
}

/// The greatest length of each rule that is listed.
pub fn lengths(folder: &Path) -> Result<Vec<Question>> {
    of_each_line(&folder.join(RULES), |line| {
        let answer = match &line["longest"] {
            longest if longest == "infinite" => Answer::Infinite,
            longest => Answer::Longest(longest.as_u64()?),
        };
        Some(vec![question(line["file"].as_str()?, line, answer)?])
    })
}

/// The words that are listed for those rules.
pub fn words(folder: &Path) -> Result<Vec<Question>> {
    of_each_line(&folder.join(RULES), |line| {
        let file = line["file"].as_str()?;
        let mut questions = Vec::new();
        for word in line["in"].as_array()? {
            questions.push(question(file, line, Answer::Has(word.as_str()?.into()))?);
        }
        for word in line["out"].as_array()? {
            questions.push(question(file, line, Answer::Lacks(word.as_str()?.into()))?);
        }
        Some(questions)
    })
}

pub fn odata(folder: &Path) -> Result<Vec<Question>> {
    of_each_line(&folder.join(ODATA_CASES), |line| {
        let word = line["text"].as_str()?.into();
        let answer = if line["in"].as_bool()? {
            Answer::Has(word)
        } else {
            Answer::Lacks(word)
        };
        Some(vec![question(ODATA_GRAMMAR, line, answer)?])
    })
}

/// Each rule of each file in ISO's EBNF.
pub fn iso(folder: &Path) -> Result<Vec<Question>> {
    let folder = folder.join(ISO_FOLDER);
    let entries = fs::read_dir(&folder).with_context(|| cannot_read(&folder))?;
    let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(|entry| entry.file_name());

    let mut questions = Vec::new();
    for entry in entries {
        let path = entry.path();
        let text = fs::read_to_string(&path).with_context(|| cannot_read(&path))?;
        for rule in rule_names(&text) {
            questions.push(Question {
                file: format!("{ISO_FOLDER}/{}", entry.file_name().display()),
                rule,
                answer: Answer::Open,
            });
        }
    }
    Ok(questions)
}

fn question(file: &str, line: &Value, answer: Answer) -> Option<Question> {
    Some(Question {
        file: file.into(),
        rule: line["rule"].as_str()?.into(),
        answer,
    })
}

/// `read` gives nothing for a line with a bad field.
fn of_each_line(path: &Path, read: fn(&Value) -> Option<Vec<Question>>) -> Result<Vec<Question>> {
    let text = fs::read_to_string(path).with_context(|| cannot_read(path))?;
    let mut questions = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let place = format!("{}:{number}", path.display());
        let line = serde_json::from_str(line).with_context(|| place.clone())?;
        let complaint = || format!("{place}: a field is missing, or has the wrong type");
        questions.extend(read(&line).with_context(complaint)?);
    }
    Ok(questions)
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}
