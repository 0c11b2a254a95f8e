//! What a user wrote as LaTeX, in ASCII and for any font encoding.

use crate::report::explain::markup::unveiled;
use crate::report::explain::widths::CODE_WIDTH;
use unicode_normalization::UnicodeNormalization;

/// From α to ω, where TeX has no command for an omicron.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - \
                     pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// Each combining mark with its command.
const ACCENTS: [(char, char); 8] = [
    ('\u{300}', '`'),
    ('\u{301}', '\''),
    ('\u{302}', '^'),
    ('\u{303}', '~'),
    ('\u{308}', '"'),
    ('\u{30a}', 'r'),
    ('\u{30c}', 'v'),
    ('\u{327}', 'c'),
];

/// The signs of grammars, and the Greek capitals that TeX has, each with its command in a formula.
const SIGNS: [(char, &str); 24] = [
    ('→', "to"),
    ('⟶', "longrightarrow"),
    ('⇒', "Rightarrow"),
    ('⟨', "langle"),
    ('⟩', "rangle"),
    ('∣', "mid"),
    ('∅', "emptyset"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('¬', "neg"),
    ('·', "cdot"),
    ('×', "times"),
    ('ϵ', "epsilon"),
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Υ', "Upsilon"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
];

/// Only a typewriter font keeps these in their ASCII places in every encoding. A paper may make
/// them active.
const UNSAFE_ASCII: &str = "\\|>?!\"#$%&:;<=^`{}~";

#[derive(Clone, Copy)]
pub enum Font {
    Typewriter,
    Other,
}

/// Nothing if the default fonts lack the character.
fn escaped(c: char, font: Font) -> Option<String> {
    if UNSAFE_ASCII.contains(c) {
        let symbol = format!("\\symbol{{{}}}", u32::from(c));
        return Some(match font {
            Font::Typewriter => symbol,
            Font::Other => format!("\\hpt{{{symbol}}}"),
        });
    }
    if let Some((_, command)) = SIGNS.iter().find(|&&(sign, _)| sign == c) {
        return Some(format!("\\ensuremath{{{{\\{command}}}}}"));
    }
    Some(match c {
        '_' => "\\_".into(),
        '\'' => "\\textquotesingle{}".into(),
        '…' => "\\dots{}".into(),
        ' ' => "\\ ".into(),
        'ß' => "\\ss{}".into(),
        _ if c.is_ascii() => c.into(),
        'α'..='ω' => greek(c)?,
        _ => accented(c)?,
    })
}

fn greek(c: char) -> Option<String> {
    match GREEK.split(' ').nth(c as usize - 'α' as usize)? {
        "-" => None,
        name => Some(format!("\\ensuremath{{\\{name}}}")),
    }
}

/// A Latin letter with one accent.
fn accented(c: char) -> Option<String> {
    let decomposed: Vec<char> = c.nfd().collect();
    let [base, mark] = decomposed[..] else {
        return None;
    };
    let (_, accent) = ACCENTS.iter().find(|&&(known, _)| known == mark)?;
    match base {
        // These lose their dots.
        'i' | 'j' => Some(format!("\\{accent}{{\\{base}}}")),
        'a'..='z' | 'A'..='Z' => Some(format!("\\{accent}{{{base}}}")),
        _ => None,
    }
}

/// Whether a font may join two characters into one sign.
fn may_join(first: char, second: char) -> bool {
    second == '`' || (first == second && "-,<>".contains(second))
}

/// A name or a word of code, in pieces of about `length` characters between which a line may break.
pub fn pieces(word: &str, length: usize, font: Font) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    let mut used = 0;
    let mut previous = ' ';
    for c in word.chars().map(unveiled) {
        let (text, width) = match escaped(c, font) {
            Some(text) => (text, 1),
            None => (format!("[U+{:04X}]", u32::from(c)), CODE_WIDTH),
        };
        if let Some(piece) = all.last_mut()
            && used + width <= length
        {
            if may_join(previous, c) {
                *piece += "{}";
            }
            *piece += &text;
            used += width;
        } else {
            all.push(text);
            used = width;
        }
        previous = c;
    }
    all
}
