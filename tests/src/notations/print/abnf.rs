//! ABNF, after RFC 5234 and RFC 7405.

use super::pen::{Level, Pen, Phrase, Style};
use crate::notations::grammar::{Count, Expr};
use itertools::Itertools;

pub const STYLE: Style = Style {
    names: &["a", "a-1", "a-2", "b", "x41", "Start", "Stuck", "k", "fun"],
    fillers: &["", "; a = \"b", "   ; indented", ";"],
    bars: &[" / ", " / ", "/", "\n    / ", " / ; or \"\n  "],
    commas: &[" ", " ", " ", "\t", "\n ", " ; then / <\n      "],
    inner_commas: &[],
    phrase,
    definitions,
};

fn definitions(pen: &mut Pen, rule: usize, body: &Expr) -> Vec<String> {
    let mut definitions = Vec::new();
    for (group, sign) in pen.groups(body).into_iter().zip(["=", "=/"]) {
        let name = in_any_case(pen, pen.names[rule]);
        let before = pen.dice.pick(&[" ", "", "   "]);
        let after = pen.dice.pick(&[" ", " ", "", "\n   "]);
        let end = pen.dice.pick(&["", "", " ; the end"]);
        definitions.push(format!("{name}{before}{sign}{after}{group}{end}"));
    }
    definitions
}

fn phrase(pen: &mut Pen, expr: &Expr) -> Phrase {
    match expr {
        &Expr::Name(rule) => (in_any_case(pen, pen.names[rule]), Level::Atom),
        Expr::Text(text) if text.is_empty() && pen.dice.one_in(3) => {
            ("0<any prose>".into(), Level::Factor)
        }
        Expr::Text(text) => (exact(pen, text), Level::Atom),
        Expr::AnyCase(text) => {
            let prefix = pen.dice.pick(&["", "", "%i", "%I"]);
            let text = in_any_case(pen, text);
            (format!("{prefix}\"{text}\""), Level::Atom)
        }
        Expr::Class(class) => match class.ranges[..] {
            [only] => (range(pen, only), Level::Atom),
            _ => {
                let mut ranges = class.ranges.iter().map(|&it| range(pen, it));
                (ranges.join(" / "), Level::Choice)
            }
        },
        Expr::Repeat(item, count) => repetition(pen, item, *count),
        Expr::Sequence(_) | Expr::Choice(_) | Expr::Except(..) => unreachable!("{expr:?}"),
    }
}

fn repetition(pen: &mut Pen, item: &Expr, Count { least, most }: Count) -> Phrase {
    let is_short = pen.dice.chance(75);
    let count = match (least, most) {
        (0, Some(1)) if is_short => return (pen.enclosed("[", item, "]"), Level::Atom),
        (_, Some(most)) if is_short && most == least => most.to_string(),
        (0, Some(most)) if is_short => format!("*{most}"),
        (0, None) if is_short => "*".into(),
        (_, Some(most)) => format!("{least}*{most}"),
        (_, None) => format!("{least}*"),
    };
    (count + &pen.write(item, Level::Atom), Level::Factor)
}

fn exact(pen: &mut Pen, text: &str) -> String {
    let fits_quotes = text.chars().all(|c| matches!(c, ' '..='~') && c != '"');
    if text.is_empty() || (fits_quotes && pen.dice.chance(60)) {
        let has_case = text.chars().any(|c| c.is_ascii_alphabetic());
        let prefixes: &[&str] = if has_case { &["%s", "%S"] } else { &["%s", ""] };
        return format!("{}\"{text}\"", pen.dice.pick(prefixes));
    }
    numbers(pen, &text.chars().collect_vec(), ".")
}

fn range(pen: &mut Pen, (low, high): (char, char)) -> String {
    if (low, high) == ('0', '9') && pen.dice.chance(70) {
        return in_any_case(pen, "DIGIT");
    }
    numbers(pen, &[low, high], "-")
}

fn numbers(pen: &mut Pen, characters: &[char], separator: &str) -> String {
    let base = pen.dice.pick(&['x', 'x', 'X', 'd', 'D', 'b']);
    let mut numbers = characters.iter().map(|&c| match base {
        'b' => format!("{:b}", u32::from(c)),
        'd' | 'D' => u32::from(c).to_string(),
        _ => pen.hexadecimal(c, 2),
    });
    format!("%{base}{}", numbers.join(separator))
}

fn in_any_case(pen: &mut Pen, text: &str) -> String {
    match pen.dice.below(4) {
        0 => text.to_ascii_lowercase(),
        1 => text.to_ascii_uppercase(),
        _ => text.into(),
    }
}
