//! Prose, formulas and data as HTML.

use crate::report::explain::markup::{Role, Span, Token, spans, tokens, unveiled};
use crate::report::sample::escaped;
use serde_json::Value;

pub fn prose(text: &str) -> String {
    let span = |span| match span {
        Span::Words(words) => words.into(),
        Span::Code(code) | Span::Quoted(code) => typed(code),
        Span::Formula(inside) => format!("<span class=\"formula\">{}</span>", formula(inside)),
        Span::Link(place, text) => format!("<a href=\"#{place}\">{}</a>", prose(text)),
        Span::Anchor(place) => format!("<span id=\"{place}\"></span>"),
    };
    spans(text).map(span).collect()
}

fn typed(text: &str) -> String {
    format!("<code>{}</code>", users_text(text))
}

fn users_text(text: &str) -> String {
    let text: String = text.chars().map(unveiled).collect();
    escaped(&text)
}

/// Only a name can have `<` or `&`.
pub fn formula(inside: &str) -> String {
    let token = |token| match token {
        Token::Char(c) if c.is_ascii_alphabetic() => format!("<i>{c}</i>"),
        Token::Char(c) => c.to_string(),
        Token::Above(script) => format!("<sup>{}</sup>", formula(script)),
        Token::Below(script) => format!("<sub>{}</sub>", formula(script)),
        Token::Name(role, name, subscript) => {
            let subscript = if subscript.is_empty() {
                String::new()
            } else {
                format!("<sub>{subscript}</sub>")
            };
            let name = users_text(name);
            match role {
                Role::Terminal => format!("<code>{name}</code>"),
                Role::Nonterminal => format!("<b>{name}{subscript}</b>"),
                Role::Variable => format!("<var>{name}</var>{subscript}"),
                Role::Defined => format!("<abbr>{name}{subscript}</abbr>"),
                Role::Word => name,
            }
        }
    };
    tokens(inside).map(token).collect()
}

/// JSON for `page.js` to read. No `</` in it may end the element.
pub fn data(value: &Value) -> String {
    let json = value.to_string().replace("</", "<\\/");
    format!("<script type=\"application/json\">{json}</script>")
}
