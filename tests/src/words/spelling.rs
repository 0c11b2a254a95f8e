//! Seeded ways to write a word grammar.

use super::rules::{Grammar, Rule, Symbol};
use fastrand::Rng;
use itertools::Itertools;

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

const ARROWS: [&str; 3] = ["->", "→", "::="];
const EMPTY_WORDS: [&str; 5] = ["ε", "λ", "epsilon", "''", ""];
const PARAMETERS: [&str; 2] = ["x", "y"];
const INDICES: [&str; 2] = ["f", "g"];

pub struct Spelling {
    pub text: String,
    /// As a word shows them.
    pub letters: [&'static str; 2],
}

/// The signs that one file uses throughout.
struct Style {
    letters: [(&'static str, &'static str); 2],
    names: [&'static str; 4],
    arrow: &'static str,
    empty_word: &'static str,
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

impl Style {
    fn left_side(&self, rule: &Rule, arity: usize) -> String {
        let parameters = (0..arity)
            .map(|number| vec![Symbol::Parameter(number)])
            .collect();
        self.symbol(&Symbol::Call(rule.name, rule.pops, parameters))
    }

    fn symbols(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return self.empty_word.into();
        }
        symbols.iter().map(|symbol| self.symbol(symbol)).join(" ")
    }

    fn symbol(&self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Letter(letter) => {
                let (written, _) = self.letters[*letter];
                written.into()
            }
            Symbol::Parameter(number) => PARAMETERS[*number].into(),
            Symbol::Call(name, Some(index), _) => {
                format!("{}[{}]", self.names[*name], INDICES[*index])
            }
            Symbol::Call(name, None, arguments) if arguments.is_empty() => self.names[*name].into(),
            Symbol::Call(name, None, arguments) => {
                let arguments = arguments.iter().map(|it| self.symbols(it)).join(", ");
                format!("{}({arguments})", self.names[*name])
            }
        }
    }
}

impl Spelling {
    pub fn of(grammar: &Grammar, seed: u64) -> Spelling {
        // The grammar was drawn from `seed` itself.
        let mut rng = Rng::with_seed(!seed);
        let style = Style {
            letters: pick(&mut rng, &LETTERS),
            names: pick(&mut rng, &NAMES),
            arrow: pick(&mut rng, &ARROWS),
            empty_word: pick(&mut rng, &EMPTY_WORDS),
        };

        let mut text = String::from("# A title");
        let mut previous_left = String::new();
        for rule in &grammar.rules {
            let left = style.left_side(rule, grammar.arities[rule.name]);
            let in_full = format!("\n{left} {} ", style.arrow);
            // A further rule for the same left side may follow a bar, on this line or the next.
            let opening = if left == previous_left {
                match rng.usize(..3) {
                    0 => " | ",
                    1 if !text.trim_end().ends_with(style.arrow) => "\n\t| ",
                    _ => &in_full,
                }
            } else {
                &in_full
            };
            text += opening;
            text += &style.symbols(&rule.right);
            previous_left = left;
        }
        Spelling {
            text,
            letters: style.letters.map(|(_, shown)| shown),
        }
    }
}
