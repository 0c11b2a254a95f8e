//! Habits of other notations that show only beside the rest of the file. Quotes settle the doubt about a letter.

use super::doubts::{SPACES, is_sign_of_ebnf, or_quote};
use super::fault::{Fault, Result, refuse};
use super::outline::Rule;
use super::scan::{Kind, Token};
use super::syntax::Names;
use rustc_hash::{FxHashMap, FxHashSet};

/// The parameters of a rule that are looked for in its letters. More would take quadratic time.
const SEARCHED_PARAMETERS: usize = 32;

pub struct Habits<'a> {
    rules: Vec<(&'a Rule<'a>, &'a [Token])>,
    nonterminals: &'a Names,
    /// The number of each nonterminal's alternatives.
    alternatives: FxHashMap<&'a str, usize>,
    bare: FxHashSet<&'a str>,
    has_bars: bool,
    has_spaces: bool,
    /// Whether it has quotes, and its only bare letters are commas and signs of EBNF.
    quotes_all: bool,
}

impl<'a> Habits<'a> {
    /// `sides` has the tokens of each rule.
    pub fn new(
        rules: &'a [Rule],
        sides: &'a [Vec<Token>],
        nonterminals: &'a Names,
        has_spaces: bool,
    ) -> Self {
        let rules = Vec::from_iter(rules.iter().zip(sides.iter().map(Vec::as_slice)));
        let mut alternatives = FxHashMap::default();
        for (rule, tokens) in &rules {
            let bars = tokens.iter().filter(|it| it.kind == Kind::Bar).count();
            *alternatives.entry(rule.name.text.as_str()).or_default() += 1 + bars;
        }
        let of_kind = |kind| sides.iter().flatten().filter(move |it| it.kind == kind);
        let bare = FxHashSet::from_iter(of_kind(Kind::Bare).map(|it| it.text.as_str()));
        let is_plain =
            |&text: &&str| text == "," || is_sign_of_ebnf(text) || nonterminals.contains(text);
        let quotes_all = of_kind(Kind::Quoted).next().is_some() && bare.iter().all(is_plain);
        let has_bars = of_kind(Kind::Bar).next().is_some();
        Habits {
            rules,
            nonterminals,
            alternatives,
            bare,
            has_bars,
            has_spaces,
            quotes_all,
        }
    }

    pub fn check(&self, letters: bool) -> Result<()> {
        for &(rule, tokens) in &self.rules {
            let parameters =
                FxHashSet::from_iter(rule.parameters.iter().flatten().map(|it| it.text.as_str()));
            let is_name =
                |text: &str| self.nonterminals.contains(text) || parameters.contains(text);
            let is_letter = |token: &Token| token.kind == Kind::Bare && !is_name(&token.text);
            let written = FxHashSet::from_iter(tokens.iter().map(|it| it.text.as_str()));
            let searched = rule.parameters.iter().flatten().take(SEARCHED_PARAMETERS);
            let unused = Vec::from_iter(
                searched
                    .map(|it| it.text.as_str())
                    .filter(|it| !written.contains(it)),
            );
            let is_only = self.alternatives[rule.name.text.as_str()] == 1;
            for (position, token @ Token { text, at, .. }) in tokens.iter().enumerate() {
                let (before, after, quote) = (&tokens[..position], &tokens[position + 1..], || {
                    or_quote(text)
                });
                let characters = || text.split_inclusive(|_| true);
                if token.kind == Kind::Quoted
                    && letters
                    && token.is_glued
                    && characters().any(|it| it == "|" || is_name(it))
                {
                    refuse!(
                        *at,
                        "this may be a prime or open quotes; write a letter with a prime as `\"a'\"`, and \
                         put a space before quotes"
                    );
                }
                if !is_letter(token) {
                    continue;
                }
                let is_made_of_symbols = !self.has_spaces
                    || characters().all(|it| is_name(it) || self.bare.contains(it));
                let held = characters().find(|it| is_made_of_symbols && is_name(it));
                if let Some(held) = held.or(unused.iter().copied().find(|it| text.contains(it))) {
                    refuse!(
                        *at,
                        "`{text}` may be one symbol or several, for it holds `{held}`; {SPACES}. {}",
                        quote()
                    );
                }
                let is_last = |kind| before.last().is_some_and(|it| it.kind == kind);
                let (meaning, advice) = match text.as_str() {
                    "/" if is_only && !self.has_bars && !after.is_empty() => {
                        ("separate alternatives", "write `|`")
                    }
                    _ if letters && text.chars().nth(1).is_some() && text != "epsilon" => (
                        "stand for nothing, or be several letters",
                        "leave it out, or part it with spaces",
                    ),
                    "," if self.quotes_all => ("join symbols, as in EBNF", "remove it"),
                    "," | ";" if token.is_glued && token.ends_line => ("end the rule", "remove it"),
                    ";" | "--" | "%"
                        if is_last(Kind::Quoted) && !token.ends_line && is_letter(&after[0]) =>
                    {
                        ("begin a comment", "write `#`")
                    }
                    // As letters, these would leave the nonterminal without a word.
                    "[" | "{"
                        if is_only && after.first().is_some_and(|it| it.text == rule.name.text) =>
                    {
                        (
                            "begin a group of EBNF, which is not read",
                            "write out the alternatives with and without it",
                        )
                    }
                    _ => continue,
                };
                refuse!(
                    *at,
                    "this `{text}` may {meaning}; if so, {advice}. {}",
                    quote()
                );
            }
        }
        Ok(())
    }

    /// Refuses an index that looks like several. Gives a warning for each that can have no effect.
    pub fn indices(&self) -> Result<Vec<Fault>> {
        let pushes = |tokens: &'a [Token]| {
            tokens
                .iter()
                .filter(|it| it.kind == Kind::Index)
                .map(|it| (it.text.as_str(), it.at))
        };
        let pop = |rule: &'a Rule| Some((rule.pops.as_deref()?, rule.name.at));
        let pushed = Vec::from_iter(self.rules.iter().flat_map(|it| pushes(it.1)));
        let popped = Vec::from_iter(self.rules.iter().filter_map(|it| pop(it.0)));
        let [all_pushed, all_popped] =
            [&pushed, &popped].map(|all| FxHashSet::from_iter(all.iter().map(|it| it.0)));
        let is_index = |text: &str| all_pushed.contains(text) || all_popped.contains(text);
        for &(rule, tokens) in &self.rules {
            for (index, at) in pop(rule).into_iter().chain(pushes(tokens)) {
                let first = index
                    .chars()
                    .next()
                    .filter(|c| c.is_alphabetic())
                    .map_or(0, char::len_utf8);
                let is_idle = !all_pushed.contains(index) || !all_popped.contains(index);
                let is_several =
                    is_idle && first < index.len() && index.split_inclusive(|_| true).all(is_index);
                if is_several || first > 0 && rule.pops.as_deref() == Some(&index[first..]) {
                    let advice = "push one index in each rule, and leave out the rest of the stack, which is inherited";
                    refuse!(
                        at,
                        "`[{index}]` may be one index or several; {advice}. If it is one, rename it"
                    );
                }
            }
        }
        let never_pushed =
            popped
                .iter()
                .filter(|it| !all_pushed.contains(it.0))
                .map(|(index, at)| {
                    Fault::new(
                        *at,
                        format!("no rule pushes `{index}`, so this rule is never used"),
                    )
                });
        let never_popped = pushed.first().filter(|_| popped.is_empty()).map(|(index, at)| {
            Fault::new(
                *at,
                format!(
                    "`[{index}]` pushes an index, but no rule pops one; as letters, brackets need quotes"
                ),
            )
        });
        Ok(never_pushed.chain(never_popped).collect())
    }
}
