//! The flags that say how to read a grammar, and what to ask about it.

use super::console::shown;
use super::failure::Failure;
use super::files::{WORD_EXTENSIONS, has_extension, read};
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
        // With no `..` here, a new flag does not compile until it is handled.
        let Reading {
            letters,
            count,
            choice,
            within,
            outside,
            automaton,
            member,
            property,
        } = self;
        let mut flags = Vec::new();
        for (flag, names) in [("--count", count), ("--choice", choice)] {
            if let Some(names) = names {
                flags.push((flag, Some(names.join(",").into())));
            }
        }
        for (flag, text) in [
            ("--within", within),
            ("--outside", outside),
            ("--member", member),
        ] {
            if let Some(text) = text {
                flags.push((flag, Some(text.into())));
            }
        }
        if let Some(file) = automaton {
            flags.push(("--automaton", Some(file.into())));
        }
        if *property {
            flags.push(("--property", None));
        }
        if *letters {
            flags.push(("--letters", None));
        }
        flags
    }

    /// Reads a grammar from its file, as the checker does.
    pub fn read_file(&self, path: &Path) -> Result<Source, Failure> {
        let bytes = read(path, GRAMMAR_BYTES)?;
        self.source(path, &bytes).map_err(|failure| {
            let mut message = failure.message;
            if self.letters || has_extension(path, &WORD_EXTENSIONS) {
                message += "\n  for a word grammar, give the checker the .hog file that \
                            `hopump prove` writes from it";
            }
            Failure::error(message)
        })
    }

    /// Reads the grammar whose file is `path`, and has these bytes.
    pub fn source(&self, path: &Path, bytes: &[u8]) -> Result<Source, Failure> {
        let mut options = ReadOptions::default();
        options.count = self.count.clone();
        options.choice = match &self.choice {
            Some(names) if names == &["none"] => Some(Vec::new()),
            names => names.clone(),
        };
        let mut origin = String::new();
        if let Some(asked) = self.asked()? {
            options.ask = Some(asked.ask);
            origin = asked.origin;
        }
        read_grammar(bytes, &options).map_err(|error| {
            if error.in_option {
                Failure::error(error.in_file(origin)).at(path)
            } else {
                Failure::error(error.in_file(shown(path)))
            }
        })
    }

    /// The command line allows one question at most.
    fn asked(&self) -> Result<Option<Asked>, Failure> {
        let asked = |ask: Ask, origin: &str| {
            let origin = origin.into();
            Ok(Some(Asked { ask, origin }))
        };
        if let Some(pattern) = &self.within {
            asked(Ask::Within(pattern.clone()), "--within")
        } else if let Some(pattern) = &self.outside {
            asked(Ask::Outside(pattern.clone()), "--outside")
        } else if let Some(tree) = &self.member {
            asked(Ask::Member(tree.clone()), "--member")
        } else if let Some(file) = &self.automaton {
            asked(Ask::Automaton(read(file, GRAMMAR_BYTES)?), &shown(file))
        } else if self.property {
            asked(Ask::Property, "--property")
        } else {
            Ok(None)
        }
    }
}

/// The question of a flag.
struct Asked {
    ask: Ask,
    /// The flag or file that holds its text, to which an error points.
    origin: String,
}
