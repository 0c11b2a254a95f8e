//! The names of the rules of a file in ISO's EBNF. They are found without the reader, so that a
//! rule which it overlooks is still asked about.

use itertools::Itertools;

/// Each name that stands between the end of a rule and an `=`, once.
pub fn rule_names(text: &str) -> Vec<String> {
    let code = without_comments_and_quotes(text);
    let mut names = Vec::new();
    for rule in code.split([';', '.']) {
        if let Some((name, _body)) = rule.split_once('=') {
            names.push(name.split_whitespace().join(" "));
        }
    }
    names.into_iter().unique().collect()
}

fn without_comments_and_quotes(mut text: &str) -> String {
    let mut code = String::new();
    let mut open_comments = 0;
    while let Some(c) = text.chars().next() {
        let rest = &text[c.len_utf8()..];
        if let Some(inside) = text.strip_prefix("(*") {
            open_comments += 1;
            text = inside;
        } else if open_comments > 0
            && let Some(after) = text.strip_prefix("*)")
        {
            open_comments -= 1;
            text = after;
        } else if open_comments > 0 {
            text = rest;
        } else if let '"' | '\'' | '?' = c {
            text = rest.split_once(c).map_or("", |(_quoted, after)| after);
        } else {
            code.push(c);
            text = rest;
        }
    }
    code
}
