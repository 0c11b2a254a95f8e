//! The notations of word grammars.

/// The notation of a word grammar, as `docs/reference/notations.md` describes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// Context-free, macro and indexed grammars, as textbooks write them.
    Plain,
    /// ABNF, of RFC 5234 and RFC 7405.
    Abnf,
    /// The EBNF of the W3C, with `::=`.
    Ebnf,
    /// The EBNF of ISO/IEC 14977 or of Wirth, with `=`.
    Iso,
    /// GBNF, of llama.cpp.
    Gbnf,
}

#[doc(hidden)]
impl Notation {
    pub const ALL: [Notation; 5] = [
        Notation::Plain,
        Notation::Abnf,
        Notation::Ebnf,
        Notation::Iso,
        Notation::Gbnf,
    ];

    /// As `--notation` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Notation::Plain => "plain",
            Notation::Abnf => "abnf",
            Notation::Ebnf => "ebnf",
            Notation::Iso => "iso",
            Notation::Gbnf => "gbnf",
        }
    }

    pub fn from_name(name: &str) -> Option<Notation> {
        Notation::ALL.into_iter().find(|it| it.name() == name)
    }

    /// What a sentence calls it.
    pub fn title(self) -> &'static str {
        match self {
            Notation::Plain => "the plain notation",
            Notation::Abnf => "ABNF",
            Notation::Ebnf => "W3C's EBNF",
            Notation::Iso => "ISO's or Wirth's EBNF",
            Notation::Gbnf => "GBNF",
        }
    }

    /// The extension that chooses it.
    pub fn extension(self) -> &'static str {
        match self {
            Notation::Plain => "cfg",
            Notation::Abnf => "abnf",
            Notation::Ebnf => "ebnf",
            Notation::Iso => "isoebnf",
            Notation::Gbnf => "gbnf",
        }
    }

    /// A comment with this text.
    pub(crate) fn comment(self, text: &str) -> String {
        match self {
            Notation::Plain | Notation::Gbnf => format!("# {text}"),
            Notation::Abnf => format!("; {text}"),
            Notation::Ebnf => format!("/* {text} */"),
            Notation::Iso => format!("(* {text} *)"),
        }
    }

    /// What all spellings of one rule's name have in common.
    pub(crate) fn key(self, name: &str) -> String {
        match self {
            Notation::Plain | Notation::Ebnf | Notation::Gbnf => name.into(),
            Notation::Abnf => name.to_ascii_lowercase(),
            Notation::Iso => name.split_whitespace().collect(),
        }
    }
}
