//! Questions, and the answers to them, in words.

use crate::theorem::Theorem;
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::theorem::Conclusion;
use hopump_reader::characters::shown;
use hopump_reader::words::{escaped, tree, word};

/// An automaton is quoted in full up to this many bytes.
const QUOTED_BYTES: usize = 400;

/// Of a longer one, this many characters are quoted.
const EXCERPT_CHARACTERS: usize = 60;

/// The trees that the grammar's question is about, as in "the words that match `a*`".
pub fn subject(grammar: &Grammar) -> Option<String> {
    let question = grammar.question.as_ref()?;
    Some(subject_of(question, grammar))
}

fn subject_of(question: &Question, grammar: &Grammar) -> String {
    match question.kind {
        Kind::Within => format!("the words that match `{}`", pattern(question, grammar)),
        Kind::Outside => format!(
            "the words that do not match `{}`",
            pattern(question, grammar)
        ),
        Kind::Member => format!("the {}", member(question, grammar)),
        Kind::Automaton | Kind::Property | Kind::Alternating => {
            format!(
                "the trees that the automaton {} accepts",
                automaton(question)
            )
        }
    }
}

/// A pattern as the user wrote it.
pub fn pattern(question: &Question, grammar: &Grammar) -> String {
    match grammar.written_question() {
        Some(pattern) => shown::on_one_line(pattern),
        None => tree(&question.text),
    }
}

/// The tree or word that is asked about, as in "word `a b`".
pub fn member(question: &Question, grammar: &Grammar) -> String {
    let text = &question.text;
    if let Some(word) = grammar.written_question() {
        format!("word {}", shown::string(word.chars().map(u32::from)))
    } else if !grammar.is_of_words() {
        format!("tree `{}`", tree(text))
    } else if text.is_empty() {
        "empty word".into()
    } else {
        format!("word `{}`", word(text))
    }
}

fn automaton(question: &Question) -> String {
    let text = escaped(&question.text.replace('\n', " "));
    if text.len() <= QUOTED_BYTES {
        return format!("`{text}`");
    }
    let states = question.states.len();
    format!("`{text:.EXCERPT_CHARACTERS$} …` of {states} states")
}

/// What a counterexample to this kind of question is called.
pub(super) fn counterexample_noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Property => "path",
        Kind::Alternating => "prefix",
        // These have no counterexample, but any finite part of a tree is a prefix.
        Kind::Within | Kind::Outside | Kind::Automaton | Kind::Member => "prefix",
    }
}

/// Puts the answer to the theorem's question before the sentences on its `weights`. A question
/// of membership that is settled needs its answer alone.
pub(super) fn with_answer(theorem: &Theorem, weights: Vec<String>) -> Vec<String> {
    let grammar = theorem.grammar();
    let Some(question) = &grammar.question else {
        return weights;
    };
    let is_empty = theorem.conclusion() == Conclusion::Empty;
    let mut sentences = Vec::new();
    match question.kind {
        Kind::Member => {
            let member = member(question, grammar);
            if is_empty {
                return vec![format!("The {member} is not in the language.")];
            }
            if theorem.witness().is_some() {
                return vec![format!("The {member} is in the language.")];
            }
        }
        Kind::Outside => {
            if is_empty {
                sentences.push(format!(
                    "Every word of the language matches `{}`.",
                    pattern(question, grammar)
                ));
            }
        }
        Kind::Within | Kind::Automaton => {}
        // The kernel accepts no claim about weights for these.
        Kind::Property | Kind::Alternating => {}
    }
    sentences.push(format!(
        "The language is narrowed to {}.",
        subject_of(question, grammar)
    ));
    sentences.extend(weights);
    sentences
}
