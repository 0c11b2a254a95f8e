//! Prose and formulas as LaTeX.

use super::letters::{Font, pieces};
use crate::report::explain::markup::{Role, Span, Token, spans, tokens};

/// Code or a number may break after this many characters, and a name, whose letters may be wider,
/// after fewer. Each piece fits in a narrow column.
const UNBROKEN: usize = 16;
const UNBROKEN_NAME: usize = 11;

/// TeX reads a line at a time, into a buffer of fixed size. So a line ends after this many tokens.
const LINE_TOKENS: usize = 200;

/// The signs around which TeX puts its own space.
const SPACED: &str = "→⇒:⊢▷=+≼≺≤≥∧∨,·";

pub fn prose(text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) => words.replace('“', "``").replace('”', "''"),
        Span::Code(code) | Span::Quoted(code) => {
            format!("{{\\hpcode\\texttt{{{}}}}}", typed(code, " "))
        }
        Span::Formula(inside) => format!("${}$", formula(inside)),
        Span::Link(place, text) => format!("\\hplink{{{place}}}{{{}}}", prose(text)),
        Span::Anchor(place) => format!("\\hpanchor{{{place}}}"),
    };
    spans(text).map(span).collect()
}

/// A text for a typewriter font, with this for each `space`.
pub fn typed(text: &str, space: &str) -> String {
    let word = |word| pieces(word, UNBROKEN, Font::Typewriter).join("\\hpb ");
    let words: Vec<String> = text.split(' ').map(word).collect();
    words.join(space)
}

pub fn formula(inside: &str) -> String {
    let all: Vec<Token> = tokens(inside).collect();
    let mut text = String::new();
    let mut unbroken = 0;
    for (position, &token) in all.iter().enumerate() {
        // Long numbers and long runs of parentheses have no other place to break.
        if token == Token::Char(' ') {
            unbroken = 0;
        } else {
            unbroken += 1;
        }
        if unbroken > UNBROKEN && matches!(token, Token::Char(_)) {
            text += "\\hpb\n";
            unbroken = 0;
        }

        match token {
            Token::Char(' ') if is_beside_spaced_sign(&all, position) => text.push(' '),
            Token::Char(' ') => text += "\\hps ",
            Token::Char(c) => text += &symbol(c),
            Token::Above(script) => text += &format!("^{{{}}}", formula(script)),
            Token::Below(script) => text += &format!("_{{{}}}", formula(script)),
            Token::Name(role, name, "") => text += &in_font(role, name),
            Token::Name(role, name, subscript) => {
                text += &format!("{}_{{{subscript}}}", in_font(role, name));
            }
        }
        if (position + 1) % LINE_TOKENS == 0 && !text.ends_with('\n') {
            text.push('\n');
        }
    }
    text
}

fn is_beside_spaced_sign(all: &[Token], position: usize) -> bool {
    let is_spaced = |token: &Token| matches!(token, Token::Char(c) if SPACED.contains(*c));
    let before = all[..position].last();
    let after = all.get(position + 1);
    before.is_some_and(is_spaced) || after.is_some_and(is_spaced)
}

fn in_font(role: Role, name: &str) -> String {
    let (command, font) = match role {
        Role::Terminal => ("\\hpt", Font::Typewriter),
        Role::Nonterminal => ("\\hpn", Font::Other),
        Role::Variable => ("\\hpv", Font::Other),
        Role::Word => ("\\mathrm", Font::Other),
        Role::Defined => return formula(name),
    };
    let pieces = pieces(name, UNBROKEN_NAME, font).into_iter();
    let set: Vec<String> = pieces
        .map(|piece| format!("{command}{{{piece}}}"))
        .collect();
    set.join("\\hpb\n")
}

fn symbol(c: char) -> String {
    let command = match c {
        '{' | '}' => return format!("\\{c}"),
        ',' => return ",\\penalty200 ".into(),
        '▷' => "mathrel\\triangleright",
        '→' => "to",
        '⇒' => "Rightarrow",
        '⊢' => "vdash",
        '∅' => "emptyset",
        '∧' => "wedge",
        '∨' => "vee",
        '¬' => "neg",
        '⊤' => "top",
        '□' => "square",
        '≼' => "preceq",
        '≺' => "prec",
        '≤' => "le",
        '≥' => "ge",
        '·' => "cdot",
        '…' => "ldots",
        '⋯' => "cdots",
        '⋮' => "vdots",
        '⟨' => "langle",
        '⟩' => "rangle",
        'Γ' => "Gamma",
        '∀' => "forall",
        'α' => "alpha",
        'β' => "beta",
        'ε' => "epsilon",
        'θ' => "theta",
        'λ' => "lambda",
        'ν' => "nu",
        'ξ' => "xi",
        'π' => "pi",
        'ρ' => "rho",
        'σ' => "sigma",
        'τ' => "tau",
        'χ' => "chi",
        'ω' => "omega",
        _ => return c.into(),
    };
    format!("\\{command} ")
}
