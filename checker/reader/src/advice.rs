//! Signs that a file is read as another grammar than its writer meant. None of this changes the reading.

use super::lexer::Kind;
use super::source::Format;
use super::syntax::{Role, Shape, Syntax};
use super::terminals::Alphabet;
use hopump_kernel::grammar::{Expr, Grammar, Terminal};

/// The most warnings of one kind that are given one by one.
const SHOWN: usize = 5;

/// A longer terminal is not searched for nonterminals, which takes time quadratic in its length.
const SEARCHED_BYTES: usize = 64;

/// Words that people use in the name of a choice.
const CHOICE_WORDS: [&str; 7] = ["br", "branch", "or", "amb", "alt", "either", "nd"];

/// These need not be a whole word.
const CHOICE_STEMS: [&str; 3] = ["choice", "choos", "nondet"];

/// A place in the text, and what is odd there.
type Warning = (usize, String);

pub fn warnings(syntax: &Syntax, alphabet: &Alphabet, grammar: &Grammar) -> Vec<Warning> {
    let further = syntax
        .further_rules
        .iter()
        .filter(|_| syntax.format != Format::Hog)
        .map(|name| {
            let peers = if syntax.format == Format::Hrs {
                "HorSat2 and TRecS refuse"
            } else {
                "InfSat refuses"
            };
            (
                name.at,
                format!(
                    "this further rule for `{}` is read as a choice; {peers} it",
                    name.text
                ),
            )
        });
    let heads = syntax
        .automaton_heads
        .iter()
        .filter(|name| syntax.nonterminals.find(name.text).is_some());
    let misplaced = heads.map(|name| {
        (
            name.at,
            format!(
                "this looks like a rule for `{}`, but is skipped with the automaton",
                name.text
            ),
        )
    });
    let slips = [
        run_together(syntax, grammar),
        idle(syntax, alphabet),
        unreached(syntax, grammar),
    ];
    let mut all = Vec::new();
    for mut kind in slips
        .into_iter()
        .chain([further.collect(), misplaced.collect()])
    {
        kind.sort();
        if let more @ 1.. = kind.len().saturating_sub(SHOWN) {
            kind[SHOWN - 1].1 += &format!(" (and {more} more like this)");
        }
        all.extend(kind.into_iter().take(SHOWN));
    }
    all.sort();
    all
}

/// Undeclared terminals such as `aSb`. A word after the nonterminal, as in `newSet`, clears the name, unless
/// it is made of terminals, or no terminal has a child: then the file has no spaces where it should.
fn run_together(syntax: &Syntax, grammar: &Grammar) -> Vec<Warning> {
    let no_spaces = grammar.terminals.iter().all(|terminal| terminal.arity == 0);
    let undeclared = syntax
        .terminals
        .entries
        .iter()
        .filter(|it| it.1.is_none() && it.0.kind == Kind::Lower);
    let searched =
        |name: &str| !syntax.automaton_names.contains(name) && name.len() <= SEARCHED_BYTES;
    let is_capital = |c: char| c.is_ascii_uppercase();
    let suspect = |name: &str, start: usize, end: usize| {
        let after = name[end..].split(is_capital).next().unwrap_or_default();
        let is_letter = after.bytes().all(|byte| after.as_bytes()[0] == byte);
        let is_terminal = |name: &str| syntax.terminals.find(name).is_some();
        (no_spaces
            || is_letter
            || is_terminal(after)
            || after.split_inclusive(|_| true).all(is_terminal))
            && syntax.nonterminals.find(&name[start..end]).is_some()
    };
    let warn = |name: &str| {
        let mut parts = name.match_indices(is_capital).flat_map(|(start, _)| {
            let word = name[start + 1..]
                .find(is_capital)
                .map_or(name.len(), |length| start + 1 + length);
            [name.len()]
                .into_iter()
                .chain((start + 1..=word).rev())
                .map(move |end| (start, end))
        });
        let (start, end) = parts.find(|&(start, end)| suspect(name, start, end))?;
        let held = &name[start..end];
        let cause =
            format!("`{name}` is read as one terminal, but seems to hold the nonterminal `{held}`");
        Some(cause + "; put spaces between names")
    };
    undeclared
        .filter(|it| searched(it.0.text))
        .filter_map(|(it, _)| Some((it.at, warn(it.text)?)))
        .collect()
}

/// Alternatives such as `( S )` in a rule for `S`. Alone, `Stuck -> Stuck` is the usual way to make no tree.
fn idle(syntax: &Syntax, alphabet: &Alphabet) -> Vec<Warning> {
    let is_choice = |head: &Shape| matches!(*head, Shape::Terminal(a) if alphabet.meanings[a].0 == Role::Choice);
    let mut warnings = Vec::new();
    for (own, (_, rules)) in syntax.nonterminals.entries.iter().enumerate() {
        let (mut pending, mut alone) = (rules.clone(), rules.len() == 1 && own != syntax.start);
        while let Some(node) = pending.pop().map(|node| &syntax.nodes[node]) {
            match &node.shape {
                Shape::Choice(sides) => pending.extend(sides),
                Shape::App(head, sides) if is_choice(&syntax.nodes[*head].shape) => {
                    pending.extend(sides)
                }
                &Shape::Nonterminal(other) if other == own => {
                    let bracketed = syntax.text[..node.at].trim_end().ends_with('(');
                    let why = if bracketed {
                        "; parentheses only group, and are not letters"
                    } else {
                        ""
                    };
                    let text = format!(
                        "this alternative is only the rule's own name `{}`",
                        node.name
                    );
                    let text = format!("{text}, so it adds no tree{why}");
                    warnings.extend((bracketed || !alone).then_some((node.at, text)));
                }
                _ => {}
            }
            alone = false;
        }
    }
    warnings
}

fn unreached(syntax: &Syntax, grammar: &Grammar) -> Vec<Warning> {
    let (mut rules, mut terms) = (
        vec![false; grammar.rules.len()],
        vec![false; grammar.terms.len()],
    );
    rules[syntax.start] = true;
    let mut pending = vec![grammar.rules[syntax.start].body];
    while let Some(term) = pending.pop() {
        match &grammar.terms[term.at()] {
            _ if std::mem::replace(&mut terms[term.at()], true) => {}
            Expr::Nonterminal(rule) => {
                rules[rule.at()] = true;
                pending.push(grammar.rules[rule.at()].body);
            }
            other => pending.extend(other.children()),
        }
    }
    let names = syntax
        .nonterminals
        .entries
        .iter()
        .map(|(name, _)| name)
        .zip(rules);
    let start = syntax.nonterminals.entries[syntax.start].0.text;
    let text = |name| format!("`{name}` is never reached from the start symbol `{start}`");
    names
        .filter(|(_, reached)| !reached)
        .map(|(name, _)| (name.at, text(name.text)))
        .collect()
}

/// Whether a tree node has a name such as `or`, `br3`, `br_exists` or `brIf`.
fn looks_like_choice(terminal: &Terminal) -> bool {
    let spaced = terminal
        .name
        .chars()
        .flat_map(|c| [c.is_ascii_uppercase().then_some(' '), Some(c)]);
    let words = String::from_iter(spaced.flatten()).to_ascii_lowercase();
    let tells =
        |word| CHOICE_WORDS.contains(&word) || CHOICE_STEMS.iter().any(|stem| word.contains(stem));
    terminal.arity >= 2 && words.split(|c: char| !c.is_ascii_lowercase()).any(tells)
}

fn suspects(terminals: &[Terminal]) -> Vec<&str> {
    let named = terminals.iter().filter(|it| !it.name.starts_with('"'));
    named
        .filter(|it| looks_like_choice(it))
        .map(|it| it.name.as_str())
        .collect()
}

/// The note on terminals that look like choice.
pub fn choice_note(terminals: &[Terminal]) -> Option<String> {
    let names = suspects(terminals).join(", ");
    (!names.is_empty())
        .then(|| format!("read as a tree node, but might be meant as choice: {names}"))
}

/// That note with advice. The flag replaces the file's default, so it also names the present choices.
pub fn choice_hint(syntax: &Syntax, alphabet: &Alphabet) -> Option<String> {
    let entries = syntax.terminals.entries.iter().zip(&alphabet.meanings);
    let chosen = entries
        .filter(|(_, meaning)| meaning.0 == Role::Choice)
        .map(|((name, _), _)| name.text);
    let all = Vec::from_iter(chosen.chain(suspects(&alphabet.terminals))).join(",");
    let all = if all.contains('\'') {
        format!("\"{all}\"")
    } else {
        all
    };
    let advice = "or in a folder replace the file by what `hopump convert` writes with that flag";
    Some(format!(
        "{}. If so, pass --choice {all}, {advice}",
        choice_note(&alphabet.terminals)?
    ))
}
