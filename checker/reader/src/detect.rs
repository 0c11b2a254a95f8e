//! Tells a file's format from its extension and its content. `docs/reference/grammars.md` has the
//! table.

use crate::error::{Fault, ReadError, Site};
use crate::notation::Notation;
use crate::source::{ReadOptions, Remark, Severity, Source};
use crate::text::decode;
use crate::trees;
use crate::word_grammar::{Reading, is_w3c, likely_notation};

/// Those of the grammars of trees.
pub const TREE_EXTENSIONS: [&str; 3] = ["hog", "hrs", "inf"];

pub const PLAIN_EXTENSIONS: [&str; 2] = ["cfg", "bnf"];

/// Those of the other notations of words.
pub const STANDARD_EXTENSIONS: [&str; 5] = ["abnf", "ebnf", "isoebnf", "iso-ebnf", "gbnf"];

/// The files of parser generators. Their lexers, precedences and ordered choices give them another
/// language than their rules have as a context-free grammar.
const GENERATORS: [(&str, &[&str]); 10] = [
    (
        "yacc or Bison",
        &["y", "yy", "ypp", "yxx", "yacc", "bison", "jison"],
    ),
    ("ocamlyacc or Menhir", &["mly"]),
    ("ANTLR", &["g4", "g3", "antlr"]),
    ("Lark", &["lark"]),
    ("nearley", &["ne", "nearley"]),
    (
        "PEG",
        &["peg", "pegjs", "peggy", "pest", "ohm", "leg", "treetop"],
    ),
    ("LALRPOP", &["lalrpop"]),
    ("JavaCC", &["jj", "jjt"]),
    ("CUP", &["cup"]),
    ("Lemon", &["lemon"]),
];

const RENAME_ADVICE: &str = "if it is a word grammar, give the file a name that ends in .cfg";

const READ_AS_TREES: &str = "this is a valid .hog file, and is read as a grammar of trees; \
                             for one of words, remove its full stops";

/// Whether this extension keeps a file from being read as a plain grammar.
pub fn names_other_notation(extension: &str) -> bool {
    let of_generators = GENERATORS
        .iter()
        .flat_map(|(_, extensions)| extensions.iter());
    let mut all = STANDARD_EXTENSIONS.iter().chain(of_generators);
    all.any(|known| known.eq_ignore_ascii_case(extension))
}

/// Reads a file that has this extension, which is empty if it has none.
pub fn read_file(
    extension: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Source, ReadError> {
    let file = File {
        extension: extension.to_ascii_lowercase(),
        bytes,
        options,
    };
    let named = file.named_notation();
    let notation = match (options.notation, &named) {
        // Such a file is read as if its extension said nothing.
        (Some(Notation::Plain), Ok(Some(_)) | Err(_)) => return file.read_unnamed(),
        (Some(notation), _) => notation,
        (None, _) => match named? {
            Some(notation) => notation,
            None => return file.read_unnamed(),
        },
    };
    let words = Reading::parse(bytes, notation, options)?;
    file.read_as_words(&words, notation)
}

/// A file whose format is not yet known, and the options that it is read with.
struct File<'a> {
    /// In lower case.
    extension: String,
    bytes: &'a [u8],
    options: &'a ReadOptions,
}

impl File<'_> {
    fn has_extension(&self, extensions: &[&str]) -> bool {
        extensions.contains(&self.extension.as_str())
    }

    /// The notation of a standard that the extension names. That of a parser generator is refused.
    fn named_notation(&self) -> Result<Option<Notation>, ReadError> {
        for (tool, extensions) in GENERATORS {
            if self.has_extension(extensions) {
                let cause = format!(
                    "a .{} file is for {tool}, and does not mean what its rules would in a \
                     context-free grammar; write them in ABNF or EBNF. If it is a plain grammar, \
                     add --notation plain",
                    self.extension
                );
                return Err(Fault::new(None, cause).in_grammar(""));
            }
        }
        Ok(match self.extension.as_str() {
            "abnf" => Some(Notation::Abnf),
            "gbnf" => Some(Notation::Gbnf),
            "isoebnf" | "iso-ebnf" => Some(Notation::Iso),
            "ebnf" if decode(self.bytes).is_ok_and(|text| is_w3c(&text)) => Some(Notation::Ebnf),
            "ebnf" => Some(Notation::Iso),
            _ => None,
        })
    }

    /// Reads a plain word grammar, or one of trees.
    fn read_unnamed(&self) -> Result<Source, ReadError> {
        let asks_for_words = self.options.letters || self.options.characters;
        if self.has_extension(&TREE_EXTENSIONS) && !asks_for_words {
            return self.read_as_trees().map_err(|it| self.suggest_words(it));
        }

        let words = Reading::parse(self.bytes, Notation::Plain, self.options)?;
        if asks_for_words {
            return self.read_as_words(&words, Notation::Plain);
        }
        // Valid or not, such a file is no plain grammar. Deciding that here saves reading it twice.
        if words.is_foreign() && !self.has_extension(&PLAIN_EXTENSIONS) {
            return self.read_as_trees().map_err(|it| self.blame_the_name(it));
        }
        if self.is_valid_as_trees() {
            self.read_ambiguous(&words)
        } else {
            self.read_as_words(&words, Notation::Plain)
        }
    }

    fn is_valid_as_trees(&self) -> bool {
        trees::read(self.bytes, &ReadOptions::default()).is_ok()
    }

    fn read_as_trees(&self) -> Result<Source, ReadError> {
        trees::read(self.bytes, self.options)
    }

    fn read_as_words(&self, words: &Reading, notation: Notation) -> Result<Source, ReadError> {
        match words.source() {
            Err(error) if !words.is_well_formed() => Err(self.suggest_notation(error, notation)),
            result => result,
        }
    }

    /// Reads a file that is valid as a grammar of trees, but may be meant as one of words. It is
    /// one of trees unless it has quotes, which are far more usual in word grammars.
    fn read_ambiguous(&self, words: &Reading) -> Result<Source, ReadError> {
        if words.is_foreign() {
            return self.read_as_trees();
        }
        let is_named_as_words = self.has_extension(&PLAIN_EXTENSIONS);
        if words.has_double_quotes() {
            if is_named_as_words {
                return self.read_as_words(words, Notation::Plain);
            }
            if let Some(at) = words.first_quotes() {
                let cause = format!(
                    "this may be a grammar of words or of trees; {RENAME_ADVICE}, \
                     and else one that ends in .hog"
                );
                return Err(Fault::new(at, cause).in_grammar(words.text()));
            }
        }

        let mut source = self.read_as_trees()?;
        if is_named_as_words || self.extension == "txt" {
            let message = Fault::new(0, READ_AS_TREES.into()).in_grammar(words.text());
            let mut remarks = vec![Remark::new(&message, Severity::Doubt)];
            remarks.append(&mut source.remarks);
            source.set_remarks(remarks);
        }
        Ok(source)
    }

    /// Adds advice to the refusal of a file that is named as a grammar of trees, if it looks like
    /// one of words.
    fn suggest_words(&self, mut error: ReadError) -> ReadError {
        if error.site == Site::Grammar && self.looks_like_words() && !self.is_valid_as_trees() {
            error.advice = Some(RENAME_ADVICE.into());
        }
        error
    }

    /// Whether more than one forgotten full stop suggests a word grammar: the text has no full
    /// stops at all, or it is a valid word grammar with quotes.
    fn looks_like_words(&self) -> bool {
        let options = ReadOptions::default();
        let Ok(words) = Reading::parse(self.bytes, Notation::Plain, &options) else {
            return false;
        };
        words.first_quotes().is_some() || !(words.is_foreign() || words.has_full_stops())
    }

    /// A file that is well formed in a standard notation has no use for what `.hog` makes of it.
    fn blame_the_name(&self, error: ReadError) -> ReadError {
        let mut error = self.suggest_notation(error, Notation::Plain);
        if error.advice.is_some() {
            error.cause = "the file's name does not say which notation this is".into();
        }
        error
    }

    /// Adds advice to the refusal of a file that is well formed in another notation.
    fn suggest_notation(&self, mut error: ReadError, tried: Notation) -> ReadError {
        if error.site != Site::Grammar || error.place.is_none() {
            return error;
        }
        // Much that is a slip in GBNF is well formed in W3C's EBNF, and means something else there.
        let is_surely_gbnf = tried == Notation::Gbnf && self.extension == "gbnf";
        if is_surely_gbnf {
            return error;
        }
        if let Some(notation) = likely_notation(self.bytes, tried) {
            error.advice = Some(format!(
                "if it is {}, add --notation {}, or give it a name that ends in .{}",
                notation.title(),
                notation.name(),
                notation.extension()
            ));
        } else if tried != Notation::Plain && self.is_well_formed_as_plain() {
            error.advice = Some("if it is a plain grammar, add --notation plain".into());
        }
        error
    }

    fn is_well_formed_as_plain(&self) -> bool {
        let words = Reading::parse(self.bytes, Notation::Plain, self.options);
        words.is_ok_and(|words| words.is_well_formed())
    }
}
