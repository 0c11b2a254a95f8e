//! Repetitions, which patterns over letters and over characters write alike.

use std::fmt;

/// `{least,most}`
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub least: u32,
    pub most: Option<u32>,
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let least = self.least;
        match self.most {
            None => write!(f, "{{{least},}}"),
            Some(most) if most == least => write!(f, "{{{least}}}"),
            Some(most) => write!(f, "{{{least},{most}}}"),
        }
    }
}

/// The `{m}`, `{m,}` or `{m,n}` that a text begins with, and its length.
pub fn leading_count(text: &str) -> Option<(Count, usize)> {
    let (least, rest) = leading_number(text.strip_prefix('{')?)?;
    let (most, rest) = match rest.strip_prefix(',') {
        None => (Some(least), rest),
        Some(rest) => match leading_number(rest) {
            Some((most, rest)) => (Some(most), rest),
            None => (None, rest),
        },
    };
    let rest = rest.strip_prefix('}')?;
    Some((Count { least, most }, text.len() - rest.len()))
}

/// A number that does not fit becomes the greatest one, which is past every limit.
fn leading_number(text: &str) -> Option<(u32, &str)> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &text[..text.len() - rest.len()];
    if digits.is_empty() {
        return None;
    }
    Some((digits.parse().unwrap_or(u32::MAX), rest))
}

/// The doubt on a `sign` after a `repetition` that needs `least` copies. In Python `a+?` is lazy,
/// and `a++` is possessive.
pub fn doubt_on_stacking(repetition: &str, least: u32, sign: &str) -> Option<String> {
    match sign {
        // Lazy or not, `a*?` and `a??` match the same words.
        "?" if least > 0 => Some(format!(
            "`{repetition}?` is read as optional, and not as lazy; write `(…{repetition})?` for \
             the first, or leave out the `?` for the second"
        )),
        "+" => Some(format!(
            "`{repetition}+` is read as repeated, and not as possessive; write \
             `(…{repetition})+` for the first, or leave out the last `+` for the second"
        )),
        _ => None,
    }
}
