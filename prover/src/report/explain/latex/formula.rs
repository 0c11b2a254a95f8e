//! Prose and formulas as LaTeX.

use super::letters::pieces;
use crate::report::explain::markup::{Role, Span, Token, spans, tokens};

/// Code or a number may break after this many characters, and a name, whose letters may be wider, after fewer.
/// Each piece fits in a narrow column.
const UNBROKEN: usize = 16;
const UNBROKEN_NAME: usize = 11;

pub fn prose(text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) => words.replace('“', "``").replace('”', "''"),
        Span::Code(code) | Span::Quoted(code) => {
            let word = |word| pieces(word, UNBROKEN).join("\\hpb ");
            format!(
                "{{\\hpcode\\texttt{{{}}}}}",
                code.split(' ').map(word).collect::<Vec<_>>().join(" ")
            )
        }
        Span::Formula(inside) => format!("${}$", formula(inside)),
        Span::Link(place, text) => format!("\\hplink{{{place}}}{{{}}}", prose(text)),
        Span::Anchor(place) => format!("\\hpanchor{{{place}}}"),
    };
    spans(text).map(span).collect()
}

pub fn formula(inside: &str) -> String {
    let all: Vec<Token> = tokens(inside).collect();
    // TeX puts its own space around these.
    let spaced =
        |at: usize| matches!(all.get(at), Some(Token::Char(c)) if "→⇒:⊢▷=+≼≺≤≥∧∨,·".contains(*c));
    let (mut text, mut unbroken) = (String::new(), 0);
    for (position, &token) in all.iter().enumerate() {
        // Long numbers and long runs of parentheses have no other place to break.
        unbroken = if token == Token::Char(' ') {
            0
        } else {
            unbroken + 1
        };
        if unbroken > UNBROKEN && matches!(token, Token::Char(_)) {
            text += "\\hpb\n";
            unbroken = 0;
        }
        match token {
            Token::Char(' ') if spaced(position.wrapping_sub(1)) || spaced(position + 1) => {
                text.push(' ')
            }
            Token::Char(' ') => text += "\\hps ",
            Token::Char(c) => text += &symbol(c),
            Token::Above(script) => text += &format!("^{{{}}}", formula(script)),
            Token::Below(script) => text += &format!("_{{{}}}", formula(script)),
            Token::Name(role, name, subscript) => {
                let font = match role {
                    Role::Terminal => "\\hpt",
                    Role::Nonterminal => "\\hpn",
                    Role::Variable => "\\hpv",
                    Role::Word => "\\mathrm",
                    Role::Defined => "",
                };
                let set: Vec<String> = match role {
                    Role::Defined => vec![formula(name)],
                    _ => pieces(name, UNBROKEN_NAME)
                        .iter()
                        .map(|piece| format!("{font}{{{piece}}}"))
                        .collect(),
                };
                text += &set.join("\\hpb\n");
                text.extend((!subscript.is_empty()).then(|| format!("_{{{subscript}}}")));
            }
        }
        // TeX reads a line at a time, into a buffer of fixed size.
        if position % 200 == 199 && !text.ends_with('\n') {
            text.push('\n');
        }
    }
    text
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
