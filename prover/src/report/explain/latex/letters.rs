//! What a user wrote as LaTeX, in ASCII and for any font encoding.

use crate::report::explain::markup::{CODE_WIDTH, unveiled};
use unicode_normalization::UnicodeNormalization;

/// From α to ω, where TeX has no command for an omicron.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho \
                     varsigma sigma tau upsilon varphi chi psi omega";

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

/// Nothing if the default fonts lack the character.
fn escaped(c: char) -> Option<String> {
    Some(match c {
        '_' => "\\_".into(),
        '\'' => "\\textquotesingle{}".into(),
        '…' => "\\dots{}".into(),
        ' ' => "\\ ".into(),
        'ß' => "\\ss{}".into(),
        // Only code and terminals have these, and typewriter fonts keep them in their ASCII places. A paper may
        // make them active.
        _ if "\\|>?!\"#$%&:;<=^`{}~".contains(c) => format!("\\symbol{{{}}}", u32::from(c)),
        _ if c.is_ascii() => c.into(),
        'α'..='ω' => {
            let name = GREEK
                .split(' ')
                .nth(c as usize - 'α' as usize)
                .filter(|&name| name != "-")?;
            format!("\\ensuremath{{\\{name}}}")
        }
        _ => match Vec::from_iter(c.nfd())[..] {
            [base @ ('a'..='z' | 'A'..='Z'), mark] => {
                let (accent, dotless) = (
                    ACCENTS.iter().find(|it| it.0 == mark)?.1,
                    matches!(base, 'i' | 'j'),
                );
                format!("\\{accent}{{{}{base}}}", if dotless { "\\" } else { "" })
            }
            _ => return None,
        },
    })
}

/// A name or a word of code, in pieces of about `length` characters between which a line may break.
pub fn pieces(word: &str, length: usize) -> Vec<String> {
    let (mut all, mut used, mut last) = (Vec::<String>::new(), length, ' ');
    for c in word.chars().map(unveiled) {
        let (text, width) = escaped(c).map_or_else(
            || (format!("[U+{:04X}]", u32::from(c)), CODE_WIDTH),
            |it| (it, 1),
        );
        match all.last_mut().filter(|_| used + width <= length) {
            Some(piece) => {
                // A font may join two such signs into one.
                piece.extend([
                    if c == '`' || "-,<>".contains(c) && last == c {
                        "{}"
                    } else {
                        ""
                    },
                    &text,
                ]);
                used += width;
            }
            None => (used, _) = (width, all.push(text)),
        }
        last = c;
    }
    all
}
