//! The lines of a word grammar: its directives, the left side of each rule, and where its right side is.

use super::fault::{Fault, Result, refuse};
use clap::ValueEnum;
use hopump_check::Expectation;
use hopump_check::grammar::names::EMPTY_WORDS;
use hopump_check::limits::NAME_BYTES;

pub const ARROWS: [&str; 4] = ["->", "→", "⟶", "::="];

#[derive(Default)]
pub struct Outline<'a> {
    pub rules: Vec<Rule<'a>>,
    pub start: Option<Name>,
    pub expect: Option<Expectation>,
}

pub struct Name {
    pub text: String,
    pub at: usize,
    /// Whether it is written as `<name>`.
    pub is_angled: bool,
}

pub struct Rule<'a> {
    pub name: Name,
    /// Those of a macro.
    pub parameters: Option<Vec<Name>>,
    /// The index that it pops.
    pub pops: Option<String>,
    /// Each line of the right side, with its place.
    pub lines: Vec<(usize, &'a str)>,
}

/// An editor may have turned a prime into a typographic one.
pub fn plain(name: &str) -> String {
    name.replace(['’', '′'], "'")
}

/// The name that the text begins with, if it begins with `<name>`, and the length of that.
pub fn angled(text: &str) -> Option<(String, usize)> {
    let (open, close) = [('<', '>'), ('⟨', '⟩')]
        .into_iter()
        .find(|pair| text.starts_with(pair.0))?;
    let rest = &text[open.len_utf8()..];
    let inner = &rest[..rest
        .find([open, close, '|'])
        .filter(|&end| rest[end..].starts_with(close))?];
    let is_name =
        inner.starts_with(|c: char| c.is_alphanumeric() || c == '_') && inner == inner.trim_end();
    let name = || plain(&Vec::from_iter(inner.split_whitespace()).join(" "));
    is_name.then(|| (name(), inner.len() + open.len_utf8() + close.len_utf8()))
}

/// The index in `[…]`. Papers also write the rest of the stack there, or several indices.
pub fn index(inner: &str, at: usize) -> Result<String> {
    let name = inner.trim();
    if name.contains(['=', '?']) || EMPTY_WORDS.contains(&name) {
        let advice = "features are not read, and to test for an empty stack, push an index of your own first";
        refuse!(at, "`[{inner:.40}]` is no index; {advice}");
    }
    let is_odd = |c: char| c.is_whitespace() || ".,·…σ[]()<>|*\"".contains(c);
    if name.is_empty() || name.contains(is_odd) || name.len() > NAME_BYTES {
        refuse!(
            at,
            "`[{inner:.40}]` is not one index. Write `T[g]` to push or pop g, and leave out the rest of the stack, \
             which is inherited. Push a second index in a rule of its own. If the brackets are letters, put them in quotes"
        );
    }
    Ok(plain(name))
}

fn foreign(at: usize, cause: &str) -> Fault {
    Fault {
        is_foreign: true,
        ..Fault::new(at, cause)
    }
}

/// The name that a text begins with, and what follows it.
fn name(text: &str, at: usize) -> Result<(Name, &str)> {
    let bare = text
        .find(|c: char| c.is_whitespace() || "()[],|\"<>".contains(c))
        .unwrap_or(text.len());
    let (name, length, is_angled) = match angled(text) {
        Some((name, length)) => (name, length, true),
        None => (plain(&text[..bare]), bare, false),
    };
    let is_name = name.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    if !is_name || !is_angled && name.ends_with(['-', ':', '=']) {
        return Err(foreign(at, "expected a name, such as `S` or `<sum>`"));
    }
    if name.len() > NAME_BYTES {
        refuse!(
            at,
            "this name is over the length limit of {NAME_BYTES} bytes"
        );
    }
    Ok((
        Name {
            text: name,
            at,
            is_angled,
        },
        text[length..].trim_start(),
    ))
}

/// Every slice here is part of `whole`.
fn offset(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

fn rule<'a>(whole: &'a str, line: &'a str) -> Result<Rule<'a>> {
    let at = offset(whole, line);
    let code = &line[..line.find('#').unwrap_or(line.len())];
    let Some((end, arrow)) = ARROWS
        .iter()
        .filter_map(|&arrow| Some((code.find(arrow)?, arrow)))
        .min()
    else {
        let advice = "a rule has `->`, `→` or `::=`, a further line of it begins with `|`, and a comment with `#`";
        return Err(foreign(at, &format!("this line is no rule: {advice}")));
    };
    let (own, rest) = name(line[..end].trim_end(), at)?;
    let between = |open, close| {
        rest.strip_prefix(open)
            .and_then(|rest| rest.strip_suffix(close))
    };
    let parameter = |text: &str| match name(text.trim(), offset(whole, text.trim()))? {
        (name, "") => Ok(name),
        (_, rest) => Err(foreign(
            offset(whole, rest),
            "commas separate the parameters of a macro",
        )),
    };
    let parameters = between('(', ')').map(|inner| match inner.trim() {
        "" => Ok(Vec::new()),
        _ => inner.split(',').map(parameter).collect(),
    });
    let pops = between('[', ']').map(|inner| index(inner, offset(whole, rest)));
    if !rest.is_empty() && parameters.is_none() && pops.is_none() {
        let cause = "the left side of a rule is one nonterminal, as in `S`, `<a name>`, `F(x, y)` or `T[g]`";
        return Err(foreign(offset(whole, rest), cause));
    }
    let lines = vec![(at + end + arrow.len(), &line[end + arrow.len()..])];
    Ok(Rule {
        name: own,
        parameters: parameters.transpose()?,
        pops: pops.transpose()?,
        lines,
    })
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str) -> Result<Self> {
        let mut outline = Outline::default();
        for line in text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
        {
            let at = offset(text, line);
            match outline.rules.last_mut() {
                Some(rule) if line.starts_with('|') => rule.lines.push((at, line)),
                None if line.starts_with('|') => refuse!(at, "this `|` has no rule to go on from"),
                _ if line.starts_with('%') => outline.directive(line, at)?,
                _ => outline.rules.push(rule(text, line)?),
            }
        }
        if outline.rules.is_empty() {
            Err(foreign(0, "the grammar has no rules"))
        } else {
            Ok(outline)
        }
    }

    fn directive(&mut self, line: &str, at: usize) -> Result<()> {
        let code = line[1..].split('#').next().unwrap_or_default().trim();
        let (word, value) = code.split_once(char::is_whitespace).unwrap_or((code, ""));
        let value = value.strip_suffix('.').unwrap_or(value).trim();
        match word {
            "start" if self.start.is_none() => match name(value, at)? {
                (name, "") => self.start = Some(name),
                _ => refuse!(at, "`%start` takes one nonterminal"),
            },
            "expect" if self.expect.is_none() => match Expectation::from_str(value, false) {
                Ok(claim) => self.expect = Some(claim),
                Err(_) => refuse!(
                    at,
                    "`%expect` takes `finite`, `infinite`, `chain`, `empty` or `nonempty`"
                ),
            },
            "start" | "expect" => refuse!(at, "`%{word}` is given twice"),
            _ => {
                let advice = "give a question or the counted letters as an option, and begin a comment with `#`";
                return Err(foreign(
                    at,
                    &format!("a word grammar has only `%start` and `%expect`; {advice}"),
                ));
            }
        }
        Ok(())
    }
}
