//! The plain notation: context-free, macro and indexed grammars, as textbooks write them.
//!
//! 1. `outline` finds the directives, and the two sides of each rule.
//! 2. `nonterminals` collects the left sides.
//! 3. `scan` splits the right sides into tokens, and `endings` drops their full stops.
//! 4. `production` says what each token stands for.
//!
//! On the way, `doubts` refuses or warns of what could be meant in two ways.

mod doubts;
mod endings;
mod nonterminals;
mod outline;
mod production;
mod scan;
pub mod spelling;

pub use spelling::without_comment;

use crate::source::ReadOptions;
use crate::word_grammar::fault::Result;
use crate::word_grammar::files::Files;
use crate::word_grammar::tree::{Name, Tree};
use doubts::Style;
use nonterminals::Nonterminals;
use outline::Outline;
use production::Productions;
use scan::{Kind, Scanner};
use spelling::{Splitting, Terminals};

/// What `--letters` and `--characters` say.
#[derive(Clone, Copy)]
pub struct Settings {
    pub splitting: Splitting,
    pub terminals: Terminals,
}

impl Settings {
    pub fn of(options: &ReadOptions) -> Self {
        let mut settings = Settings {
            splitting: Splitting::AtSpaces,
            terminals: Terminals::Letters,
        };
        if options.letters {
            settings.splitting = Splitting::ByCharacter;
        }
        if options.characters {
            settings.terminals = Terminals::Strings;
        }
        settings
    }
}

pub struct Parsed {
    pub tree: Tree,
    /// The place of the first letter in quotes.
    pub first_quotes: Option<usize>,
}

pub fn parse(files: &Files, settings: Settings) -> Result<Parsed> {
    let splitting = settings.splitting;
    let mut tree = Tree::default();
    let mut rules = Vec::new();
    let mut rules_of_files = Vec::new();
    for file in files.written() {
        let mut outline = Outline::of(file)?;
        // The directives of a further file are about that file by itself.
        if rules.is_empty() {
            tree.expect = outline.expect;
            tree.start = outline
                .start
                .map(|outline::Name { text, at, .. }| Name { text, at });
        }
        rules_of_files.push(rules.len()..rules.len() + outline.rules.len());
        rules.append(&mut outline.rules);
    }
    let nonterminals = &Nonterminals::of(&rules, splitting)?;

    let scanner = Scanner {
        nonterminals,
        splitting,
    };
    let mut sides = Vec::new();
    for rule in &rules {
        sides.push(scanner.scan(rule)?);
    }
    for range in rules_of_files {
        tree.doubts
            .extend(endings::settle(&mut sides[range], splitting)?);
    }

    let style = Style::of(&sides, nonterminals, splitting);
    let mut productions = Productions::new(&mut tree, &style, settings.terminals);
    for (rule, tokens) in rules.iter().zip(&sides) {
        productions.add(rule, tokens)?;
    }

    doubts::check_habits(&rules, &sides, &style)?;
    tree.doubts.extend(doubts::check_indices(&rules, &sides)?);

    let mut tokens = sides.iter().flatten();
    let first_quoted = tokens.find(|token| token.kind == Kind::Quoted);
    Ok(Parsed {
        tree,
        first_quotes: first_quoted.map(|token| token.at),
    })
}
