//! The plain notation: context-free, macro and indexed grammars, as textbooks write them.
//!
//! 1. `outline` finds the directives, and the two sides of each rule.
//! 2. `nonterminals` collects the left sides.
//! 3. `scan` splits the right sides into tokens, and `endings` drops their full stops.
//! 4. `stacks` says which index each pair of brackets pops or pushes.
//! 5. `production` says what each token stands for.
//!
//! What could be meant in two ways gets an error from `refusals`, or a warning from `doubts`.

mod advice;
mod doubts;
mod endings;
mod nonterminals;
mod outline;
mod production;
mod refusals;
mod scan;
pub mod spelling;
mod stacks;
mod strings;
mod style;

pub use spelling::{Settings, without_comment};

use crate::word_grammar::fault::{Result, WARNINGS_SHOWN};
use crate::word_grammar::files::Files;
use crate::word_grammar::tree::{Name, Tree};
use nonterminals::Nonterminals;
use outline::Outline;
use scan::{Kind, Scanner};
use style::Style;

pub struct Parsed {
    pub tree: Tree,
    /// The place of the first letter in quotes.
    pub first_quotes: Option<usize>,
}

pub fn parse(files: &Files, settings: Settings) -> Result<Parsed> {
    let mut tree = Tree::default();
    let mut rules = Vec::new();
    let mut rules_of_files = Vec::new();
    for file in files.written() {
        let mut outline = Outline::of(file)?;
        // The directives of a further file are about that file by itself.
        if rules.is_empty() {
            tree.expect = outline.expect;
            tree.slips = outline.slips;
            tree.start = outline
                .start
                .map(|outline::Name { text, at, .. }| Name { text, at });
        }
        rules_of_files.push(rules.len()..rules.len() + outline.rules.len());
        rules.append(&mut outline.rules);
    }
    let nonterminals = &Nonterminals::of(&rules, settings.splitting)?;

    let mut scanner = Scanner {
        nonterminals,
        settings,
        comments: Vec::new(),
    };
    let mut sides = Vec::new();
    for rule in &rules {
        sides.push(scanner.scan(rule)?);
    }
    for range in &rules_of_files {
        let doubts = endings::settle(&mut sides[range.clone()], settings)?;
        tree.doubts.extend(doubts);
    }
    tree.doubts.truncate(WARNINGS_SHOWN);
    stacks::settle(&mut rules, &mut sides, nonterminals, &mut tree)?;

    let style = Style::of(&files.text, &sides, nonterminals, settings);
    for (rule, tokens) in rules.iter().zip(&sides) {
        production::add(&mut tree, rule, tokens, &style)?;
    }
    refusals::check_habits(&rules, &sides, &style)?;

    let doubts = doubts::find(&rules, &sides, &rules_of_files, &scanner.comments, &style);
    tree.doubts.extend(doubts);
    tree.doubts.sort_by_key(|doubt| doubt.at);

    let mut tokens = sides.iter().flatten();
    let first_quoted = tokens.find(|token| token.kind == Kind::Quoted);
    Ok(Parsed {
        tree,
        first_quotes: first_quoted.map(|token| token.at),
    })
}
