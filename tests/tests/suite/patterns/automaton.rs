//! Runs the automaton that the reader makes of a question.

use hopump::{Grammar, Source};
use hopump_check::cli::reading::Reading;
use hopump_check::{Ask, ReadOptions, read_grammar};
use hopump_kernel::grammar::names::{END_MARK, text_of};
use hopump_kernel::grammar::question::Question;
use hopump_kernel::index::TerminalId;
use regex::Regex;

/// An error comes with its excerpt.
pub fn read(name: &str, grammar: &str, reading: &Reading) -> Result<Source, String> {
    let source = reading.source(name.as_ref(), grammar.as_bytes());
    source.map_err(|failure| failure.message)
}

pub fn within(pattern: &str, reading: Reading) -> Reading {
    Reading {
        within: Some(pattern.into()),
        ..reading
    }
}

pub struct Asked {
    grammar: Grammar,
    /// For each terminal, the characters that its name stands for.
    classes: Vec<Regex>,
}

impl Asked {
    #[track_caller]
    pub fn of(name: &str, grammar: &str, reading: &Reading) -> Asked {
        match read(name, grammar, reading) {
            Ok(source) => Asked::new(source.grammar),
            Err(error) => panic!("{error}"),
        }
    }

    /// For a plain grammar of characters.
    pub fn by_automaton(grammar: &str, lines: &str) -> Result<Asked, String> {
        let mut options = ReadOptions::default();
        options.characters = true;
        options.ask = Some(Ask::Automaton(lines.into()));
        let source = read_grammar(grammar.as_bytes(), &options).map_err(|it| it.to_string())?;
        Ok(Asked::new(source.grammar))
    }

    fn new(grammar: Grammar) -> Asked {
        let mut classes = Vec::new();
        for terminal in &grammar.terminals {
            let mut class = text_of(&terminal.name);
            if class.chars().count() == 1 {
                class = regex::escape(&class);
            }
            classes.push(Regex::new(&format!("^{class}$")).unwrap());
        }
        Asked { grammar, classes }
    }

    fn question(&self) -> &Question {
        self.grammar.question.as_ref().unwrap()
    }

    pub fn states(&self) -> usize {
        self.question().states.len()
    }

    /// Each character must be in exactly one letter.
    pub fn accepts_string(&self, word: &str) -> bool {
        let mut states = vec![0];
        for c in word.chars() {
            let letter = self.letter_with(&c.to_string());
            let from = |&state: &u32| self.question().transitions(state, letter);
            let transitions = states.iter().flat_map(from);
            states = transitions.map(|it| it.moves[0].1).collect();
        }
        let end = self.letter_with(END_MARK);
        let ends = |&state: &u32| !self.question().transitions(state, end).is_empty();
        states.iter().any(ends)
    }

    #[track_caller]
    fn letter_with(&self, text: &str) -> TerminalId {
        let all = 0..self.classes.len();
        let found: Vec<usize> = all.filter(|&it| self.classes[it].is_match(text)).collect();
        assert_eq!(found.len(), 1, "the letters with {text:?}");
        TerminalId::new(found[0])
    }
}
