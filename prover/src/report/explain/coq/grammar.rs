//! The grammar and the automaton of its question, as Coq definitions.

use super::claim::AutomatonType;
use super::rules::write_rules;
use super::source::{Source, quoted};
use hopump_check::Grammar;
use hopump_kernel::grammar::question::{Question, Transition};

/// A question's text is cut into strings of this many characters, each of which fits on a line.
const STRING_CHARACTERS: usize = 90;

pub fn write(source: &mut Source, grammar: &Grammar) {
    source.lines("\nDefinition G : grammar := {|\n  rules := [");
    write_rules(source, grammar);
    let start = quoted(&grammar.rules[grammar.start.at()].name);
    source.lines(&format!(" ];\n  start := {start};\n  counted :="));
    let counted = grammar.terminals.iter().filter(|terminal| terminal.counted);
    source.list(counted.map(|terminal| quoted(&terminal.name)));
    source.lines(" |}.\n");

    if let Some(question) = &grammar.question {
        write_question(source, grammar, question);
        write_automaton(source, grammar, question);
    }
}

fn write_question(source: &mut Source, grammar: &Grammar, question: &Question) {
    let mut strings = vec![quoted(&format!("%{}", question.kind.name()))];
    for line in question.text.lines() {
        let characters: Vec<char> = line.chars().collect();
        for part in characters.chunks(STRING_CHARACTERS) {
            strings.push(quoted(&String::from_iter(part)));
        }
    }

    let how = if grammar.is_of_characters() {
        "over the letters of G"
    } else {
        "as it was asked"
    };
    source.lines(&format!(
        "\n(** The question {how}, and the names of the states 0, 1, ... \
         The theorem is about A. *)\n",
    ));
    source.lines("Definition question :=");
    source.list(strings);
    source.lines(".\nDefinition states : list string :=");
    source.list(question.states.iter().map(|state| quoted(state)));
    source.lines(".\n");
}

fn write_automaton(source: &mut Source, grammar: &Grammar, question: &Question) {
    let ty = AutomatonType::of(question.kind);
    source.lines(match ty {
        AutomatonType::Nondeterministic => "Definition A : automaton :=",
        AutomatonType::Alternating => "Definition A : alternating :=",
    });
    let transitions = question.transitions.iter();
    source.list(transitions.map(|transition| triple(transition, ty, grammar)));
    source.lines(".\n");
}

/// A transition as its state, its terminal and its moves.
fn triple(transition: &Transition, ty: AutomatonType, grammar: &Grammar) -> String {
    let mut moves = Vec::new();
    for (child, state) in &transition.moves {
        moves.push(match ty {
            AutomatonType::Nondeterministic => state.to_string(),
            AutomatonType::Alternating => format!("({child}, {state})"),
        });
    }
    let terminal = quoted(&grammar.terminals[transition.terminal.at()].name);
    format!("({}, {terminal}, [{}])", transition.state, moves.join("; "))
}
