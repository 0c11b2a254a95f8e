//! The lines of a word grammar: its directives, the left side of each rule, and where its right
//! side is. A right side cannot be split into symbols until all left sides are known.

use super::spelling::{ARROWS, Lexeme, angled, begins_name, plain, without_comment};
use crate::cursor::Span;
use crate::expectation::Expectation;
use crate::word_grammar::fault::{Fault, Result, refuse};
use hopump_kernel::limits::NAME_BYTES;

/// Besides white space, these end a bare name on the left of a rule.
const ENDS_NAME: &str = "()[],|\"<>";

const EXPECTATIONS: &str = "`%expect` takes `finite`, `infinite`, `chain`, `empty` or `nonempty`";

#[derive(Default)]
pub struct Outline<'a> {
    pub rules: Vec<Rule<'a>>,
    /// The name in `%start`.
    pub start: Option<Name>,
    pub expect: Option<Expectation>,
    /// Warnings on the directives.
    pub slips: Vec<Fault>,
}

pub struct Rule<'a> {
    pub name: Name,
    /// Those of a macro. `F()` is a macro with none, and `F` is no macro.
    pub parameters: Option<Vec<Name>>,
    /// What stands in the brackets of `T[g]`, with the place of the `[`.
    pub brackets: Option<Span<'a>>,
    /// The index that it pops, once the brackets have been read.
    pub pops: Option<String>,
    /// The right side: what follows the arrow, and each further line that begins with `|`.
    pub lines: Vec<Span<'a>>,
}

pub struct Name {
    pub text: String,
    pub at: usize,
    /// Whether it is written as `<name>`.
    pub is_angled: bool,
}

impl Name {
    /// With its angle brackets, if it has them.
    pub fn spelt(&self) -> String {
        if self.is_angled {
            return format!("<{}>", self.text);
        }
        self.text.clone()
    }
}

impl<'a> Outline<'a> {
    pub fn of(file: Span<'a>) -> Result<Self> {
        let mut outline = Outline::default();
        for line in file.text.lines() {
            let line = file.part(line.trim());
            match line.text.chars().next() {
                None | Some('#') => {}
                Some('%') => outline.directive(line)?,
                Some('|') => match outline.rules.last_mut() {
                    Some(rule) => rule.lines.push(line),
                    None => refuse!(line.at, "this `|` has no rule to go on from"),
                },
                Some(_) => outline.rules.push(Rule::of(line)?),
            }
        }

        if outline.rules.is_empty() {
            return Err(Fault::foreign(file.at, "the grammar has no rules"));
        }
        Ok(outline)
    }

    fn directive(&mut self, line: Span) -> Result<()> {
        let at = line.at;
        let code = without_comment(&line.text['%'.len_utf8()..]).trim();
        let (word, value) = code.split_once(char::is_whitespace).unwrap_or((code, ""));
        let value = value.strip_suffix('.').unwrap_or(value).trim();

        match word {
            "start" if self.start.is_none() => match leading_name(value, at)? {
                (name, "") => self.start = Some(name),
                _ => refuse!(at, "`%start` takes one nonterminal"),
            },
            "expect" if self.expect.is_none() => match Expectation::from_name(value) {
                Some(expectation) => self.set_expectation(expectation, at),
                None => refuse!(at, "{EXPECTATIONS}"),
            },
            "start" | "expect" => refuse!(at, "`%{word}` is given twice"),
            _ => {
                let cause = "a word grammar has only `%start` and `%expect`; give a question or \
                             the counted letters as an option, and begin a comment with `#`";
                return Err(Fault::foreign(at, cause));
            }
        }
        Ok(())
    }

    fn set_expectation(&mut self, expectation: Expectation, at: usize) {
        self.expect = Some(expectation);
        match expectation {
            Expectation::Finite | Expectation::Infinite | Expectation::Chain => {}
            Expectation::Empty | Expectation::Nonempty => {}
            Expectation::Holds | Expectation::Violated => {
                let cause = format!(
                    "`{}` is about a property, and no word grammar meets it; here {EXPECTATIONS}",
                    expectation.name()
                );
                self.slips.push(Fault::new(at, cause));
            }
        }
    }
}

impl<'a> Rule<'a> {
    /// Reads the first line of a rule.
    fn of(line: Span<'a>) -> Result<Self> {
        let Some((left, right)) = split_at_arrow(line.text) else {
            let cause = "this line is no rule: a rule has `->`, `→` or `::=`, \
                         a further line of it begins with `|`, and a comment with `#`";
            return Err(Fault::foreign(line.at, cause));
        };
        let (name, rest) = leading_name(left.trim_end(), line.at)?;
        let mut rule = Rule {
            name,
            parameters: None,
            brackets: None,
            pops: None,
            lines: vec![line.part(right)],
        };

        let rest = line.part(rest);
        if let Some(list) = between('(', rest.text, ')') {
            rule.parameters = Some(parameter_list(line.part(list))?);
        } else if let Some(inner) = between('[', rest.text, ']') {
            let Span { at, .. } = rest;
            let text = inner.trim();
            if text.len() > NAME_BYTES {
                refuse!(
                    at,
                    "this index is over the length limit of {NAME_BYTES} bytes"
                );
            }
            rule.brackets = Some(Span { text, at });
        } else if !rest.text.is_empty() {
            let cause = "the left side of a rule is one nonterminal, \
                         as in `S`, `<a name>`, `F(x, y)` or `T[g]`";
            return Err(Fault::foreign(rest.at, cause));
        }
        Ok(rule)
    }

    pub fn parameters(&self) -> &[Name] {
        self.parameters.as_deref().unwrap_or_default()
    }

    /// Where its last line ends.
    pub fn end(&self) -> usize {
        self.lines.last().map_or(self.name.at, |line| line.end())
    }

    pub fn arity(&self) -> usize {
        self.parameters().len()
    }
}

/// What stands before and after the first arrow, unless that is in a comment.
fn split_at_arrow(line: &str) -> Option<(&str, &str)> {
    let mut code = without_comment(line);
    // In `T[#] -> a`, the `#` is an index.
    let is_in_brackets = code.contains('[') && !code.contains(']');
    if is_in_brackets && let Some(end) = line.find(']') {
        code = &line[..end + without_comment(&line[end..]).len()];
    }
    let arrows = ARROWS
        .iter()
        .filter_map(|&arrow| Some((code.find(arrow)?, arrow)));
    let (at, arrow) = arrows.min()?;
    Some((&line[..at], &line[at + arrow.len()..]))
}

fn between(open: char, text: &str, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

/// The names in `x, y`.
fn parameter_list(list: Span) -> Result<Vec<Name>> {
    let mut parameters = Vec::new();
    if list.text.trim().is_empty() {
        return Ok(parameters);
    }
    for entry in list.text.split(',') {
        let entry = list.part(entry.trim());
        let (name, rest) = leading_name(entry.text, entry.at)?;
        if !rest.is_empty() {
            let cause = "commas separate the parameters of a macro";
            return Err(Fault::foreign(list.part(rest).at, cause));
        }
        parameters.push(name);
    }
    Ok(parameters)
}

/// The name that a text begins with, and what follows it.
fn leading_name(text: &str, at: usize) -> Result<(Name, &str)> {
    let angled_name = angled(text);
    let is_angled = angled_name.is_some();
    let lexeme = angled_name.unwrap_or_else(|| bare_name(text));
    let name = Name {
        text: lexeme.text,
        at,
        is_angled,
    };

    // In `S--> a`, the sign belongs to an arrow of some other notation.
    let ends_in_sign = !name.is_angled && name.text.ends_with(['-', ':', '=']);
    if !name.text.starts_with(begins_name) || ends_in_sign {
        return Err(Fault::foreign(
            at,
            "expected a name, such as `S` or `<sum>`",
        ));
    }
    if name.text.len() > NAME_BYTES {
        refuse!(
            at,
            "this name is over the length limit of {NAME_BYTES} bytes"
        );
    }
    Ok((name, text[lexeme.length..].trim_start()))
}

fn bare_name(text: &str) -> Lexeme {
    let ends_name = |c: char| c.is_whitespace() || ENDS_NAME.contains(c);
    let length = text.find(ends_name).unwrap_or(text.len());
    Lexeme::new(plain(&text[..length]), length)
}
