//! Seeded word grammars, and seeded ways to write them.

use super::rules::{Grammar, Rule, Symbol};
use fastrand::Rng;
use itertools::Itertools;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    ContextFree,
    Macro,
    Indexed,
}

/// Pairs of letters: each as a file has it, and as a word shows it.
const LETTERS: [[(&str, &str); 2]; 5] = [
    [("a", "a"), ("b", "b")],
    [("0", "0"), ("1", "1")],
    [("k", "k"), ("fun", "fun")],
    [("'+'", "+"), ("\"If\"", "If")],
    [("“a b”", "\"a b\""), ("'\"'", r#""\"""#)],
];

/// Some are names that a translation might want for itself.
const NAMES: [[&str; 4]; 4] = [
    ["S", "A", "B", "C"],
    ["Start", "Stuck", "Stuck_f", "S'"],
    ["<a sum>", "<a-sum>", "<Größe>", "<2>"],
    ["expr", "Expr", "term", "_"],
];

pub struct Spelling {
    pub text: String,
    /// As a word shows them.
    pub letters: [&'static str; 2],
}

fn side(
    rng: &mut Rng,
    notation: Notation,
    arities: &[usize],
    own: usize,
    longest: usize,
) -> Vec<Symbol> {
    let symbol = |rng: &mut Rng| match rng.usize(..5) {
        0 | 1 if longest > 1 || rng.bool() => {
            let least = if rng.usize(..3) == 0 {
                0
            } else {
                (own + 1).min(arities.len() - 1)
            };
            let name = rng.usize(least..arities.len());
            let pushes =
                (notation == Notation::Indexed && (own == 0 || rng.bool())).then(|| rng.usize(..2));
            let arguments = (0..arities[name])
                .map(|_| side(rng, notation, arities, own, longest.saturating_sub(1)));
            Symbol::Call(name, pushes, arguments.collect())
        }
        2 | 3 if arities[own] > 0 => Symbol::Parameter(rng.usize(..arities[own])),
        _ => Symbol::Letter(rng.usize(..2)),
    };
    (0..rng.usize(..=longest)).map(|_| symbol(rng)).collect()
}

pub fn grammar(seed: u64, notation: Notation) -> Grammar {
    let rng = &mut Rng::with_seed(seed);
    let most = if notation == Notation::Macro { 2 } else { 0 };
    let arities =
        Vec::from_iter((0..rng.usize(2..=4)).map(|name| rng.usize(..=most.min(2 * name))));
    let mut rules = Vec::new();
    for name in 0..arities.len() {
        for _ in 0..rng.usize(1..=3) {
            let pops = (notation == Notation::Indexed && name > 0 && rng.usize(..3) > 0)
                .then(|| rng.usize(..2));
            rules.push(Rule {
                name,
                pops,
                right: side(rng, notation, &arities, name, 3),
            });
        }
    }
    Grammar { arities, rules }
}

impl Spelling {
    pub fn of(grammar: &Grammar, seed: u64) -> Spelling {
        let rng = &mut Rng::with_seed(!seed);
        let (letters, names) = (
            LETTERS[rng.usize(..LETTERS.len())],
            NAMES[rng.usize(..NAMES.len())],
        );
        let (arrow, nothing) = (
            ["->", "→", "::="][rng.usize(..3)],
            ["ε", "λ", "epsilon", "''", ""][rng.usize(..5)],
        );
        let (mut text, mut last) = (String::from("# A title"), None);
        for Rule { name, pops, right } in &grammar.rules {
            let parameters = (0..grammar.arities[*name])
                .map(Symbol::Parameter)
                .map(|it| vec![it])
                .collect();
            let [left, right] = [&[Symbol::Call(*name, *pops, parameters)][..], right]
                .map(|symbols| written(symbols, &letters.map(|it| it.0), &names, nothing));
            text += &match last
                .replace(left.clone())
                .filter(|last| *last == left)
                .map(|_| rng.usize(..3))
            {
                Some(0) => format!(" | {right}"),
                Some(1) if !text.trim_end().ends_with(arrow) => format!("\n\t| {right}"),
                _ => format!("\n{left} {arrow} {right}"),
            };
        }
        Spelling {
            text,
            letters: letters.map(|it| it.1),
        }
    }
}

fn written(symbols: &[Symbol], letters: &[&str], names: &[&str], nothing: &str) -> String {
    let symbol = |symbol: &Symbol| match symbol {
        Symbol::Letter(letter) => letters[*letter].into(),
        Symbol::Parameter(number) => ["x", "y"][*number].into(),
        Symbol::Call(name, Some(index), _) => format!("{}[{}]", names[*name], ["f", "g"][*index]),
        Symbol::Call(name, _, arguments) if arguments.is_empty() => names[*name].into(),
        Symbol::Call(name, _, arguments) => {
            format!(
                "{}({})",
                names[*name],
                arguments
                    .iter()
                    .map(|it| written(it, letters, names, nothing))
                    .join(", ")
            )
        }
    };
    if symbols.is_empty() {
        nothing.into()
    } else {
        symbols.iter().map(symbol).join(" ")
    }
}
