//! The flags that say how to read a grammar, and what to ask about it.

use super::console::{shown, warn};
use super::failure::Failure;
use super::files::{extension, read};
use clap::builder::PossibleValuesParser;
use hopump_kernel::limits::GRAMMAR_BYTES;
use hopump_reader::{Ask, Notation, ReadError, ReadOptions, Site, Source, detect};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// The flags whose values are paths.
pub const PATH_FLAGS: [&str; 3] = ["--automaton", "--member-file", "--with"];

#[derive(clap::Args, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Reading {
    /// Read a word grammar in this notation [default: by the file's extension]
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = PossibleValuesParser::new(Notation::ALL.map(Notation::name)))]
    pub notation: Option<String>,
    /// Ask about this rule, in place of the file's start
    #[arg(long, value_name = "RULE", allow_hyphen_values = true)]
    pub start: Option<String>,
    /// Take more rules from this file, in the same notation. It may be repeated
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub with: Vec<PathBuf>,
    /// In a plain word grammar, read each character outside quotes and <…> as a symbol
    #[arg(long)]
    pub letters: bool,
    /// In a plain word grammar, read a terminal as a string of characters, and not as one letter
    #[arg(long)]
    pub characters: bool,
    /// Count only these terminals of the grammar
    #[arg(long, value_name = "a,b", value_delimiter = ',')]
    pub count: Option<Vec<String>>,
    /// Read these terminals of the grammar as choice [default: br in .hrs files]
    #[arg(long, value_name = "br,or|none", value_delimiter = ',')]
    pub choice: Option<Vec<String>>,
    /// Ask about the words that match, as in 'a* (b | c)+', or over characters '[0-9]{1,3}'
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
    /// Like --member, with the whole of this UTF-8 file as the word
    #[arg(long, value_name = "FILE", group = "question", value_hint = clap::ValueHint::FilePath)]
    pub member_file: Option<PathBuf>,
    /// Ask whether the file's own automaton accepts the scheme's tree
    #[arg(long, group = "question")]
    pub property: bool,
}

impl Reading {
    /// Each flag that is given, with its value if it takes one.
    pub fn flags(&self) -> Vec<(&'static str, Option<OsString>)> {
        // With no `..` here, a new flag does not compile until it is handled.
        let Reading {
            notation,
            start,
            with,
            letters,
            characters,
            count,
            choice,
            within,
            outside,
            automaton,
            member,
            member_file,
            property,
        } = self;
        let mut flags = Vec::new();
        for (flag, names) in [("--count", count), ("--choice", choice)] {
            if let Some(names) = names {
                flags.push((flag, Some(names.join(",").into())));
            }
        }
        for (flag, text) in [
            ("--notation", notation),
            ("--start", start),
            ("--within", within),
            ("--outside", outside),
            ("--member", member),
        ] {
            if let Some(text) = text {
                flags.push((flag, Some(text.into())));
            }
        }
        for (flag, files) in [
            ("--with", with.as_slice()),
            ("--automaton", automaton.as_slice()),
            ("--member-file", member_file.as_slice()),
        ] {
            flags.extend(files.iter().map(|file| (flag, Some(file.into()))));
        }
        for (flag, is_given) in [
            ("--property", property),
            ("--letters", letters),
            ("--characters", characters),
        ] {
            if *is_given {
                flags.push((flag, None));
            }
        }
        flags
    }

    /// The files that the flags name.
    pub fn files(&self) -> Vec<PathBuf> {
        let of_question = self.automaton.iter().chain(&self.member_file);
        self.with.iter().chain(of_question).cloned().collect()
    }

    pub fn read_file(&self, path: &Path) -> Result<Source, Failure> {
        self.source(path, &read(path, GRAMMAR_BYTES)?)
    }

    /// Reads the grammar whose file is `path`, and has these bytes.
    pub fn source(&self, path: &Path, bytes: &[u8]) -> Result<Source, Failure> {
        let options = self.options()?;
        let result = detect::read_file(extension(path), bytes, &options);
        result.map_err(|error| self.refusal(path, &error))
    }

    /// Prints the warnings on a grammar that has been read from this path.
    pub fn print_warnings(&self, path: &Path, source: &Source) {
        for remark in &source.remarks {
            let site = self.name_of(remark.site, path);
            let has_place = remark.text.starts_with(|c: char| c.is_ascii_digit());
            let space = if has_place { "" } else { " " };
            warn(format_args!("warning: {site}:{space}{}\n", remark.text));
        }
    }

    fn options(&self) -> Result<ReadOptions, Failure> {
        let mut options = ReadOptions::default();
        options.notation = self.notation.as_deref().and_then(Notation::from_name);
        options.start = self.start.clone();
        for file in &self.with {
            options.with.push(read(file, GRAMMAR_BYTES)?);
        }
        options.letters = self.letters;
        options.characters = self.characters;
        options.count = self.count.clone();
        options.choice = match &self.choice {
            Some(names) if names == &["none"] => Some(Vec::new()),
            names => names.clone(),
        };
        options.ask = self.ask()?;
        Ok(options)
    }

    /// The command line allows one question at most.
    fn ask(&self) -> Result<Option<Ask>, Failure> {
        let ask = if let Some(pattern) = &self.within {
            Ask::Within(pattern.clone())
        } else if let Some(pattern) = &self.outside {
            Ask::Outside(pattern.clone())
        } else if let Some(tree) = &self.member {
            Ask::Member(tree.clone())
        } else if let Some(file) = &self.member_file {
            Ask::Member(word_in(file)?)
        } else if let Some(file) = &self.automaton {
            Ask::Automaton(read(file, GRAMMAR_BYTES)?)
        } else if self.property {
            Ask::Property
        } else {
            return Ok(None);
        };
        Ok(Some(ask))
    }

    fn refusal(&self, path: &Path, error: &ReadError) -> Failure {
        let mut message = error.in_file(self.name_of(error.site, path));
        if let Some(advice) = &error.advice {
            message += &format!("\n  {advice}");
        }
        match &error.excerpt {
            Some(excerpt) => Failure::error(message).with_excerpt(excerpt),
            None => Failure::error(message),
        }
    }

    /// The file that a message points to, or the grammar and the flag.
    fn name_of(&self, site: Site, grammar: &Path) -> String {
        let question = match site {
            Site::Grammar => return shown(grammar),
            Site::With(position) => return shown(&self.with[position]),
            Site::Question => match self.automaton.as_ref().or(self.member_file.as_ref()) {
                Some(file) => shown(file),
                None if self.within.is_some() => "--within".into(),
                None if self.outside.is_some() => "--outside".into(),
                None => "--member".into(),
            },
        };
        format!("{}: {question}", shown(grammar))
    }
}

/// All of a file, with its line ends as they are.
fn word_in(file: &Path) -> Result<String, Failure> {
    let bytes = read(file, GRAMMAR_BYTES)?;
    if bytes.len() > GRAMMAR_BYTES {
        let cause = format!("the file is over the size limit of {GRAMMAR_BYTES} bytes");
        return Err(Failure::error(cause).at(file));
    }
    String::from_utf8(bytes).map_err(|error| {
        let valid = error.utf8_error().valid_up_to();
        let cause = format!("the word is not UTF-8 after its first {valid} bytes");
        Failure::error(cause).at(file)
    })
}
