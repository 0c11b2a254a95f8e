//! What surrounds the rules in each format: directives, sections and declarations.

mod hog;
mod hrs;
mod inf;

use crate::error::Fault;
use crate::parser::Parser;
use crate::source::{Format, ReadOptions};
use crate::syntax::Syntax;
use crate::{comments, names};

/// How a section of a `.hrs` file begins: in HorSat2 and TRecS, and in their relatives for parity
/// automata.
const HRS_HEADERS: [&str; 3] = ["%BEGIN", "%HORS", "%GRAMMAR"];

pub fn parse<'a>(text: &'a str, options: &ReadOptions) -> Result<Syntax<'a>, Fault> {
    let format = detect(text);
    let mut parser = Parser::new(text, format)?;
    match format {
        Format::Hog => hog::read(&mut parser)?,
        Format::Hrs => hrs::read(&mut parser, options)?,
        Format::Inf => inf::read(&mut parser)?,
    }
    let mut syntax = parser.syntax;
    names::resolve(&mut syntax)?;
    if let Some(name) = &options.start {
        names::start_at(&mut syntax, name)?;
    }
    Ok(syntax)
}

/// Looks for the marks of the other two formats, which no `.hog` file has.
fn detect(text: &str) -> Format {
    let text = text.trim_start();
    let after_comments = skip_opening_comments(text);
    if let Some(after_title) = after_comments.strip_prefix("Grammar")
        && after_title.trim_start().starts_with(['.', '('])
    {
        return Format::Inf;
    }
    if after_comments.lines().any(is_hrs_header) {
        return Format::Hrs;
    }
    // The opening comment may have swallowed the header, or never be closed.
    if text.starts_with("/*") && text.contains("%BEGIN") {
        return Format::Hrs;
    }
    if text.starts_with("(*") && text.contains("Grammar") {
        return Format::Inf;
    }
    Format::Hog
}

fn is_hrs_header(line: &str) -> bool {
    let line = line.trim_start();
    HRS_HEADERS.iter().any(|header| line.starts_with(header))
}

/// Skips comments of every notation, so that one of the wrong kind gets the advice for the format
/// that the file is in.
fn skip_opening_comments(mut text: &str) -> &str {
    while comments::begins(text)
        && let Some(length) = comments::length(text)
    {
        text = text[length..].trim_start();
    }
    text
}
