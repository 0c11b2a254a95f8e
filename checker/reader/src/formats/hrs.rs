//! The format of HorSat2 and TRecS: a section of rules, and sections for an automaton.
//!
//! A section that opens with `%BEGIN…` closes with `%END…`. Any other lasts until the next one.

use crate::error::{Fault, bail};
use crate::lexer::{Lexer, Token, TokenKind};
use crate::parser::Parser;
use crate::source::ReadOptions;
use crate::syntax::{Syntax, WrittenQuestion};
use hopump_kernel::grammar::question::Kind;
use std::collections::BTreeSet;
use std::ops::Range;

enum Section {
    Rules,
    /// The automaton, or a part of it.
    Automaton,
    Unknown,
}

impl Section {
    fn opened_by(header: &str) -> Option<Section> {
        match header {
            "%BEGING" | "%HORS" | "%GRAMMAR" => Some(Section::Rules),
            "%BEGINA" | "%BEGINR" | "%BEGINATA" => Some(Section::Automaton),
            "%APT" | "%TRANSITION" | "%PRIORITY" => Some(Section::Automaton),
            _ if header.starts_with("%BEGIN") => Some(Section::Unknown),
            _ => None,
        }
    }
}

/// The automaton is skipped unless the options ask for its property.
pub fn read(parser: &mut Parser, options: &ReadOptions) -> Result<(), Fault> {
    let mut skipped_automaton = BTreeSet::new();
    let mut skipped_unknown = BTreeSet::new();
    while !parser.lexer.at_end() {
        let Some(section) = Section::opened_by(parser.lexer.next.text) else {
            let wanted = "a section of the .hrs format, such as `%BEGING`";
            return Err(parser.lexer.unexpected(wanted));
        };
        let header = parser.lexer.advance()?;
        match section {
            Section::Rules => rules(parser, header)?,
            Section::Automaton => {
                let span = skip_automaton(parser)?;
                if options.asks_property() {
                    keep_automaton(&mut parser.syntax, header, span)?;
                } else {
                    skipped_automaton.insert(header.text);
                }
            }
            Section::Unknown => {
                skip_unknown(&mut parser.lexer, header)?;
                skipped_unknown.insert(header.text);
            }
        }
        if let Some(name) = header.text.strip_prefix("%BEGIN") {
            parser.lexer.expect_keyword(&format!("%END{name}"))?;
        }
    }
    note_skipped(&mut parser.syntax, "the automaton", skipped_automaton);
    note_skipped(&mut parser.syntax, "an unknown section", skipped_unknown);
    Ok(())
}

fn at_end_of_section(lexer: &Lexer) -> bool {
    matches!(lexer.next.kind, TokenKind::Directive | TokenKind::End)
}

fn rules(parser: &mut Parser, header: Token) -> Result<(), Fault> {
    let Token { text, at, .. } = header;
    if !parser.syntax.nodes.is_empty() {
        bail!(at, "`{text}` begins a second section of rules");
    }
    while !at_end_of_section(&parser.lexer) {
        parser.rule()?;
    }
    Ok(())
}

/// Gives the span of the section. On the way it gathers the names that the warnings need.
fn skip_automaton(parser: &mut Parser) -> Result<Range<usize>, Fault> {
    let start = parser.lexer.next.at;
    // Both are about the current sentence.
    let mut is_past_arrow = false;
    let mut first_capitalised = None;
    while !at_end_of_section(&parser.lexer) {
        let token = parser.lexer.advance()?;
        match token.kind {
            TokenKind::Lower => {
                parser.syntax.automaton_names.insert(token.text);
            }
            TokenKind::Upper if !is_past_arrow && first_capitalised.is_none() => {
                first_capitalised = Some(token);
            }
            TokenKind::Sign('.') => {
                is_past_arrow = false;
                first_capitalised = None;
            }
            kind if looks_like_arrow(kind) => {
                is_past_arrow = true;
                if let Some(head) = first_capitalised.take() {
                    parser.syntax.automaton_heads.push(head);
                }
            }
            _ => {}
        }
    }
    Ok(start..parser.lexer.next.at)
}

/// Records a section of the automaton, to be read once the grammar's terminals are known.
fn keep_automaton(syntax: &mut Syntax, header: Token, span: Range<usize>) -> Result<(), Fault> {
    let Token { text, at, .. } = header;
    let kind = match text {
        "%BEGINA" => Kind::Property,
        "%BEGINATA" => Kind::Alternating,
        "%BEGINR" => {
            syntax.ranks.push(span);
            return Ok(());
        }
        _ => bail!(
            at,
            "`{text}` is part of a parity automaton, and only trivial ones are read"
        ),
    };
    syntax.questions.push(WrittenQuestion { kind, span });
    Ok(())
}

/// Refuses the section if a sentence has an arrow and a capitalised name, as a rule would.
fn skip_unknown(lexer: &mut Lexer, header: Token) -> Result<(), Fault> {
    let mut has_arrow = false;
    let mut has_capitalised = false;
    while !at_end_of_section(lexer) {
        match lexer.advance()?.kind {
            TokenKind::Upper => has_capitalised = true,
            TokenKind::Sign('.') => {
                has_arrow = false;
                has_capitalised = false;
            }
            kind if looks_like_arrow(kind) => has_arrow = true,
            _ => {}
        }
        if has_arrow && has_capitalised {
            let Token { text, at, .. } = header;
            let cause = format!("the section `{text}` is unknown, and could hold rules");
            let advice = "or put it in a comment if it is no part of the grammar";
            bail!(at, "{cause}; move its rules to `%BEGING`, {advice}");
        }
    }
    Ok(())
}

/// Whether it is the arrow of a rule, or any character from Unicode's two main blocks of arrows.
fn looks_like_arrow(kind: TokenKind) -> bool {
    matches!(kind, TokenKind::Arrow | TokenKind::Sign('←'..='⇿' | '⟰'..='⟿'))
}

fn note_skipped(syntax: &mut Syntax, what: &str, headers: BTreeSet<&str>) {
    if !headers.is_empty() {
        let headers = Vec::from_iter(headers).join(", ");
        syntax.notes.push(format!("{what} was skipped: {headers}"));
    }
}
