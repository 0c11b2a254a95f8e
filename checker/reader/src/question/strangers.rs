//! A *stranger* is a terminal that `--member` or `%member` has and the grammar lacks.
//!
//! A tree with a stranger is not in the language. To have that proved like any other answer, the
//! stranger is declared, and no rule uses it. The result depends on the grammar and the tree alone.

use super::builder::Builder;
use super::member;
use crate::error::{Fault, bail};
use crate::lexer::{Lexer, Token};
use crate::source::Severity;
use crate::warning::{self, Warning};
use crate::words::EMPTY_WORDS;
use crate::{unused, words};
use hopump_kernel::grammar::Grammar;
use hopump_kernel::grammar::names::{END_MARK, is_terminal_name, quote, text_of};
use hopump_kernel::grammar::question::Kind;
use hopump_kernel::hashing::HashMap;

/// Declares the strangers of the tree or word in the lexer, and warns of them. `choices` are the
/// terminals of the file that are read as choice.
pub fn declare(
    lexer: Lexer,
    grammar: &mut Grammar,
    choices: &[String],
) -> Result<Vec<Warning>, Fault> {
    let is_word = grammar.is_of_words();
    let mut builder = Builder::new(Kind::Member, lexer, grammar);
    let mut arities = HashMap::default();
    let mut strangers = Vec::new();
    for node in member::nodes(&mut builder)? {
        let name = node.name.name();
        let arity = node.children.len() as u32;
        if is_word && arity > 0 {
            check_not_end_mark(&builder, node.name)?;
        }
        if builder.find_terminal(&name).is_some() {
            continue;
        }
        check_name(node.name)?;
        match arities.insert(name, arity) {
            None => strangers.push(node.name),
            Some(earlier) => check_same_arity(node.name, earlier, arity)?,
        }
    }

    let warnings = warnings(&builder, &strangers, choices);
    unused::declare(grammar, arities.into_iter().collect());
    Ok(warnings)
}

/// Whoever writes `a _end` or `a (b _end)` for a word means a word without that letter.
fn check_not_end_mark(builder: &Builder, token: Token) -> Result<(), Fault> {
    let ends_tree = token.text.trim_end_matches(')') == END_MARK;
    let name = token.name();
    if name == END_MARK || (ends_tree && builder.find_terminal(&name).is_none()) {
        let advice = "write a word as its letters alone, as in `a b`";
        bail!(token.at, "`{END_MARK}` is no letter; {advice}");
    }
    Ok(())
}

fn check_name(token: Token) -> Result<(), Fault> {
    if !is_terminal_name(&token.name()) {
        let Token { text, at, .. } = token;
        let quoted = quote(text);
        bail!(
            at,
            "a terminal that is not in ASCII needs quotes, as in `{quoted}`"
        );
    }
    Ok(())
}

fn check_same_arity(token: Token, earlier: u32, here: u32) -> Result<(), Fault> {
    if earlier != here {
        let name = words::terminal(&token.name());
        bail!(
            token.at,
            "`{name}` has arity {earlier} earlier in this tree, but arity {here} here"
        );
    }
    Ok(())
}

fn warnings(builder: &Builder, strangers: &[Token], choices: &[String]) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (position, &token) in strangers.iter().enumerate() {
        let name = token.name();
        if choices.binary_search(&name).is_ok() {
            let name = words::terminal(&name);
            let cause = format!("`{name}` is read as a choice, so no tree has it");
            warnings.push(Warning::slip(token.at, cause));
            continue;
        }
        let mut warning = warning_for(builder, token);
        // To find a near name takes a pass over all terminals.
        if warning.severity == Severity::Slip && position < warning::SHOWN {
            warning.cause += &builder.hint_for_unknown(&name);
        }
        warnings.push(warning);
    }
    warning::first_few(warnings)
}

fn warning_for(builder: &Builder, token: Token) -> Warning {
    let name = token.name();
    let text = text_of(&name);
    let lacks = if builder.grammar.is_of_words() {
        let letter = words::letter(&name);
        format!("`{letter}` is not a letter of this grammar, so no word has it")
    } else {
        let terminal = words::terminal(&name);
        format!("`{terminal}` is not a terminal of this grammar, so no tree has it")
    };

    let is_bare = !token.text.starts_with('"');
    if is_bare && let Some(advice) = other_meaning(builder, &text) {
        let cause = format!("{lacks}; {advice}. If it is meant as one, put it in quotes");
        return Warning::doubt(token.at, cause);
    }
    Warning::slip(token.at, lacks)
}

/// How to write what else a stranger with this text may be meant as.
fn other_meaning(builder: &Builder, text: &str) -> Option<&'static str> {
    if builder.is_run_together(text) {
        Some("spaces separate letters")
    } else if builder.grammar.is_of_words() && EMPTY_WORDS.contains(&text) {
        Some("for the empty word, leave it out")
    } else {
        None
    }
}
