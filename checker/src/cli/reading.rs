//! The flags that say how to read a grammar, and what to ask about it.

use super::console::shown;
use super::failure::Failure;
use super::files::read;
use hopump_kernel::limits::GRAMMAR_BYTES;
use hopump_reader::{Ask, ReadOptions, Source, read_grammar};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

#[derive(clap::Args, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Reading {
    /// In a word grammar, read each character outside quotes and <…> as a symbol
    #[arg(long)]
    pub letters: bool,
    /// Count only these terminals of the grammar
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    pub count: Option<Vec<String>>,
    /// Read these terminals of the grammar as choice [default: br in .hrs files]
    #[arg(long, value_name = "br,or|none", value_delimiter = ',')]
    pub choice: Option<Vec<String>>,
    /// Ask about the words that match, as in 'a* (b | c)+'
    #[arg(
        long,
        value_name = "PATTERN",
        group = "question",
        allow_hyphen_values = true
    )]
    pub within: Option<String>,
    /// Ask about the words that do not match. If there are none, all words match
    #[arg(
        long,
        value_name = "PATTERN",
        group = "question",
        allow_hyphen_values = true
    )]
    pub outside: Option<String>,
    /// Ask about the trees that this top-down automaton accepts
    #[arg(long, value_name = "FILE", group = "question", value_hint = clap::ValueHint::FilePath)]
    pub automaton: Option<PathBuf>,
    /// Ask whether the grammar has this tree, as in 'a (b e) e', or this word, as in 'a b'
    #[arg(
        long,
        value_name = "TREE",
        group = "question",
        allow_hyphen_values = true
    )]
    pub member: Option<String>,
    /// Ask whether the file's own automaton accepts the scheme's tree
    #[arg(long, group = "question")]
    pub property: bool,
}

impl Reading {
    /// Each flag that is given, with its value if it takes one.
    pub fn flags(&self) -> Vec<(&'static str, Option<OsString>)> {
        let values = [
            (
                "--count",
                self.count.as_ref().map(|names| names.join(",").into()),
            ),
            (
                "--choice",
                self.choice.as_ref().map(|names| names.join(",").into()),
            ),
            ("--within", self.within.clone().map(OsString::from)),
            ("--outside", self.outside.clone().map(OsString::from)),
            ("--member", self.member.clone().map(OsString::from)),
            ("--automaton", self.automaton.clone().map(OsString::from)),
        ];
        let given = values.into_iter().filter(|(_, value)| value.is_some());
        let switches = [
            self.property.then_some("--property"),
            self.letters.then_some("--letters"),
        ];
        given
            .chain(switches.into_iter().flatten().map(|flag| (flag, None)))
            .collect()
    }

    /// Reads the grammar whose file is `path`, and has these bytes.
    pub fn source(&self, path: &Path, bytes: &[u8]) -> Result<Source, Failure> {
        let choice = self
            .choice
            .clone()
            .map(|names| if names == ["none"] { Vec::new() } else { names });
        let (ask, origin) = match self.clone() {
            Self {
                within: Some(pattern),
                ..
            } => (Some(Ask::Within(pattern)), "--within".into()),
            Self {
                outside: Some(pattern),
                ..
            } => (Some(Ask::Outside(pattern)), "--outside".into()),
            Self {
                member: Some(tree), ..
            } => (Some(Ask::Member(tree)), "--member".into()),
            Self {
                automaton: Some(it),
                ..
            } => (Some(Ask::Automaton(read(&it, GRAMMAR_BYTES)?)), shown(&it)),
            _ => (self.property.then_some(Ask::Property), String::new()),
        };
        let mut options = ReadOptions::default();
        options.count = self.count.clone();
        options.choice = choice;
        options.ask = ask;
        read_grammar(bytes, &options).map_err(|error| match error.in_option {
            true => Failure::error(error.in_file(origin)).at(path),
            false => Failure::error(error.in_file(shown(path))),
        })
    }
}
