//! Regular expressions over characters, as `grep -E` writes them. `docs/reference/questions.md`
//! gives the notation.

mod anchors;
mod atom;
mod doubts;
mod pieces;

pub use pieces::Piece;

use super::set::CharSet;
use crate::cursor::Cursor;
use crate::error::{Fault, bail};
use anchors::Anchors;
use atom::atom;
use hopump_kernel::limits::COUNT;
use pieces::Placed;

/// The ways in which other tools begin a group, and what each is called.
const EXTENSIONS: [(&str, &str); 6] = [
    ("?=", "a lookahead"),
    ("?!", "a lookahead"),
    ("?<=", "a lookbehind"),
    ("?<!", "a lookbehind"),
    ("?>", "an atomic group"),
    ("?", "a flag or a named group"),
];

pub struct Pattern {
    /// Its groups are closed, each repetition follows a class or a group or another repetition,
    /// and no alternative is empty but that in `()`.
    pub pieces: Vec<Piece>,
    /// The offset of each piece.
    pub places: Vec<usize>,
    pub doubts: Vec<Fault>,
}

pub fn parse(text: &str) -> Result<Pattern, Fault> {
    let mut parser = Parser {
        cursor: Cursor::in_text(text),
        pieces: Vec::new(),
        open_groups: Vec::new(),
        anchors: Anchors::default(),
        anchor_end: None,
    };
    while let Some(c) = parser.cursor.peek() {
        parser.piece(c)?;
    }
    if let Some(&at) = parser.open_groups.last() {
        bail!(at, r"this `(` is never closed; the character is `\(`");
    }
    parser.end_alternative(text.len());

    Ok(Pattern {
        doubts: doubts::find(text, &parser.pieces),
        places: parser.pieces.iter().map(|it| it.at).collect(),
        pieces: parser.pieces.into_iter().map(|it| it.piece).collect(),
    })
}

/// The literal, escape or class that a text begins with, and what follows it.
pub fn leading_class(text: &str) -> Result<(CharSet, &str), Fault> {
    let mut cursor = Cursor::in_text(text);
    Ok((atom(&mut cursor)?, cursor.rest()))
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    pieces: Vec<Placed>,
    /// The place of each `(` that is open.
    open_groups: Vec<usize>,
    anchors: Anchors,
    /// Where the last anchor ends. It leaves no piece.
    anchor_end: Option<usize>,
}

impl Parser<'_> {
    /// Reads the piece that begins with `c`.
    fn piece(&mut self, c: char) -> Result<(), Fault> {
        let at = self.cursor.at();
        match c {
            '(' => self.open_group(at),
            ')' => self.close_group(at),
            '|' => {
                self.end_alternative(at);
                self.add_sign(Piece::Bar, at)
            }
            '^' | '$' => self.anchor(c, at),
            '*' => self.repetition_sign(0, None, at),
            '+' => self.repetition_sign(1, None, at),
            '?' => self.repetition_sign(0, Some(1), at),
            '{' if self.at_count() => self.count(at),
            _ => {
                let piece = Piece::Class(atom(&mut self.cursor)?);
                self.add(piece, at)
            }
        }
    }

    fn add(&mut self, piece: Piece, at: usize) -> Result<(), Fault> {
        self.anchors.pass(&piece)?;
        self.pieces.push(Placed { piece, at });
        Ok(())
    }

    /// Adds a piece that is one character long.
    fn add_sign(&mut self, piece: Piece, at: usize) -> Result<(), Fault> {
        self.cursor.advance();
        self.add(piece, at)
    }

    fn alternative_is_empty(&self) -> bool {
        let last = self.pieces.last().map(|last| &last.piece);
        matches!(last, None | Some(Piece::Open | Piece::Bar))
    }

    /// An empty alternative becomes `()`.
    fn end_alternative(&mut self, at: usize) {
        if self.alternative_is_empty() {
            for piece in [Piece::Open, Piece::Close] {
                self.pieces.push(Placed { piece, at });
            }
        }
    }

    fn open_group(&mut self, at: usize) -> Result<(), Fault> {
        self.add_sign(Piece::Open, at)?;
        self.open_groups.push(at);
        if self.cursor.eat("?:") {
            return Ok(());
        }
        for (opening, name) in EXTENSIONS {
            if self.cursor.rest().starts_with(opening) {
                bail!(
                    at,
                    "`({opening}` begins {name}, which a pattern cannot have"
                );
            }
        }
        Ok(())
    }

    fn close_group(&mut self, at: usize) -> Result<(), Fault> {
        if self.open_groups.pop().is_none() {
            bail!(at, r"this `)` has no `(` to match; the character is `\)`");
        }
        self.end_alternative(at);
        self.add_sign(Piece::Close, at)
    }

    fn anchor(&mut self, sign: char, at: usize) -> Result<(), Fault> {
        self.cursor.advance();
        self.anchor_end = Some(self.cursor.at());
        self.anchors.add(sign, at)
    }

    fn repetition_sign(&mut self, least: u32, most: Option<u32>, at: usize) -> Result<(), Fault> {
        self.require_operand(at)?;
        self.add_sign(Piece::Repeat { least, most }, at)
    }

    fn require_operand(&self, at: usize) -> Result<(), Fault> {
        if self.alternative_is_empty() || self.anchor_end == Some(at) {
            let sign = self.cursor.peek().unwrap_or_default();
            bail!(
                at,
                "this `{sign}` has nothing before it to repeat; the character is `\\{sign}`"
            );
        }
        Ok(())
    }

    /// A `{` is a character unless a digit or a comma follows it.
    fn at_count(&self) -> bool {
        self.cursor.rest()["{".len()..].starts_with(|c: char| c.is_ascii_digit() || c == ',')
    }

    /// `{m}`, `{m,}`, `{m,n}` or `{,n}`.
    fn count(&mut self, at: usize) -> Result<(), Fault> {
        self.require_operand(at)?;
        self.cursor.advance();
        let least = self.number()?.unwrap_or(0);
        let most = if self.cursor.eat(",") {
            self.number()?
        } else {
            Some(least)
        };
        if !self.cursor.eat("}") {
            bail!(
                at,
                r"a count is written `{{2}}`, `{{2,}}` or `{{2,4}}`; the character is `\{{`"
            );
        }
        if let Some(most) = most
            && most < least
        {
            bail!(at, "this count goes from {least} down to {most}");
        }
        self.add(Piece::Repeat { least, most }, at)
    }

    fn number(&mut self) -> Result<Option<u32>, Fault> {
        let at = self.cursor.at();
        let digits = self.cursor.take_while(|c| c.is_ascii_digit());
        if digits.is_empty() {
            return Ok(None);
        }
        match digits.parse() {
            Ok(number) if number <= COUNT => Ok(Some(number)),
            _ => bail!(at, "this count is over the limit of {COUNT}"),
        }
    }
}
