//! A grammar as files in one notation, in a spelling that is drawn at random.

mod abnf;
mod bnf;
mod gbnf;
mod iso;
mod pen;
mod w3c;
mod wirth;

use super::grammar::{Grammar, Notation};
use crate::random::Dice;
use pen::{Pen, Style};

pub struct Files {
    /// The grammar's own file, and perhaps one for `--with`.
    pub texts: Vec<String>,
    /// The value of `--start`, where the notation would start elsewhere.
    pub start: Option<&'static str>,
    /// One for each rule.
    pub names: Vec<&'static str>,
}

/// The grammar must have only what the notation can say.
pub fn print(grammar: &Grammar, notation: Notation, seed: u64) -> Files {
    let style = style_of(notation);
    let mut dice = Dice::new(seed);
    let mut names = shuffled(&mut dice, style.names.to_vec());
    let mut order: Vec<usize> = (0..grammar.rules.len()).collect();
    let mut start = None;
    if dice.chance(30) {
        order = shuffled(&mut dice, order);
        start = Some(names[0]);
    } else if notation == Notation::Gbnf {
        order = shuffled(&mut dice, order);
        names[0] = "root";
    }
    names.truncate(order.len());

    let mut pen = Pen {
        dice,
        style,
        names,
        open_parentheses: 0,
    };
    let mut definitions = Vec::new();
    let mut additions = Vec::new();
    for rule in order {
        let mut of_rule = (style.definitions)(&mut pen, rule, &grammar.rules[rule]).into_iter();
        definitions.extend(of_rule.next());
        additions.extend(of_rule);
    }
    definitions.extend(additions);

    let mut texts = Vec::new();
    let mut own = definitions.len();
    if pen.dice.chance(30) {
        own = 1 + pen.dice.below(own);
    }
    for part in [&definitions[..own], &definitions[own..]] {
        if !part.is_empty() {
            texts.push(file(&mut pen, notation, part));
        }
    }
    Files {
        texts,
        start,
        names: pen.names,
    }
}

fn style_of(notation: Notation) -> &'static Style {
    match notation {
        Notation::Abnf => &abnf::STYLE,
        Notation::W3c => &w3c::STYLE,
        Notation::Iso => &iso::STYLE,
        Notation::Wirth => &wirth::STYLE,
        Notation::Gbnf => &gbnf::STYLE,
        Notation::Bnf => &bnf::STYLE,
    }
}

fn shuffled<T>(dice: &mut Dice, mut items: Vec<T>) -> Vec<T> {
    for last in 1..items.len() {
        items.swap(last, dice.below(last + 1));
    }
    items
}

fn file(pen: &mut Pen, notation: Notation, definitions: &[String]) -> String {
    let mut lines = Vec::new();
    for definition in definitions {
        if pen.dice.chance(25) {
            lines.extend(pen.dice.pick(pen.style.fillers).split('\n'));
        }
        lines.extend(definition.split('\n'));
    }
    if pen.dice.chance(80) {
        lines.push("");
    }

    // An RFC indents all its rules alike.
    let is_indented = notation == Notation::Abnf && pen.dice.chance(30);
    let margin = if is_indented { "   " } else { "" };
    let line_end = pen.dice.pick(&["\n", "\n", "\r\n"]);
    margin.to_owned() + &lines.join(&format!("{line_end}{margin}"))
}
