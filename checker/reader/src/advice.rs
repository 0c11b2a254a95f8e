//! Signs that a file is read as another grammar than its writer meant. None of this changes the
//! reading.

use crate::lexer::{Token, TokenKind};
use crate::source::Format;
use crate::syntax::{Node, NodeId, Shape, StartOrigin, Syntax};
use crate::terminals::{Alphabet, Meaning};
use crate::warning::{Warning, first_few};
use hopump_kernel::grammar::{Expr, Grammar, Terminal};

/// A longer terminal is not searched for nonterminals, which takes time quadratic in its length.
const SEARCHED_BYTES: usize = 64;

/// Words that people use in the name of a choice.
const CHOICE_WORDS: [&str; 7] = ["br", "branch", "or", "amb", "alt", "either", "nd"];

/// These need not be a whole word.
const CHOICE_STEMS: [&str; 3] = ["choice", "choos", "nondet"];

pub fn warnings(syntax: &Syntax, alphabet: &Alphabet, grammar: &Grammar) -> Vec<Warning> {
    let kinds = [
        names_run_together(syntax, alphabet),
        idle_alternatives(syntax, alphabet),
        unreached_rules(syntax, grammar),
        further_rules(syntax),
        rules_in_automaton(syntax),
        hiding_variables(syntax),
    ];
    kinds.into_iter().flat_map(first_few).collect()
}

/// Undeclared terminals such as `aSb`, where `a S b` was probably meant.
fn names_run_together(syntax: &Syntax, alphabet: &Alphabet) -> Vec<Warning> {
    // If no terminal has a child, the file seems to lack spaces everywhere.
    let has_only_leaves = alphabet.terminals.iter().all(|it| it.arity == 0);
    let may_follow = |rest: &str| has_only_leaves || begins_with_terminals(syntax, rest);
    let as_one = match syntax.format {
        Format::Hog => "put it in quotes",
        Format::Hrs | Format::Inf => "rename it",
    };
    let mut warnings = Vec::new();
    for terminal in &syntax.terminals.entries {
        let Token { kind, text, at } = terminal.name;
        let is_deliberate = terminal.declaration.is_some()
            || kind != TokenKind::Lower
            || syntax.automaton_names.contains(text);
        if is_deliberate || text.len() > SEARCHED_BYTES {
            continue;
        }
        if let Some(held) = nonterminal_within(syntax, text, may_follow) {
            let cause = format!(
                "`{text}` is read as one terminal, but seems to hold the nonterminal `{held}`; \
                 put spaces between names, or {as_one}"
            );
            warnings.push(Warning::doubt(at, cause));
        }
    }
    warnings
}

/// The first nonterminal inside a name, such that the rest of the name `may_follow` it.
fn nonterminal_within<'a>(
    syntax: &Syntax,
    name: &'a str,
    may_follow: impl Fn(&str) -> bool,
) -> Option<&'a str> {
    for (start, _) in name.match_indices(is_capital) {
        let tail = &name[start..];
        // The candidates are all of the tail, and then each prefix that has just one capital.
        let word_length = 1 + before_capital(&tail[1..]).len();
        let prefix_lengths = (1..=word_length).rev();
        for length in std::iter::once(tail.len()).chain(prefix_lengths) {
            let (candidate, rest) = tail.split_at(length);
            if may_follow(rest) && syntax.nonterminals.contains(candidate) {
                return Some(candidate);
            }
        }
    }
    None
}

/// Whether the text up to the next capital could be terminals, as `bb` in `aSbb` could. If it is
/// rather the rest of a word, as `et` is in `newSet`, then the `S` is no nonterminal.
fn begins_with_terminals(syntax: &Syntax, text: &str) -> bool {
    let word = before_capital(text);
    let is_one_letter_repeated = word.bytes().all(|byte| byte == word.as_bytes()[0]);
    let is_terminal = |name: &str| syntax.terminals.contains(name);
    let mut characters = word.split_inclusive(|_| true);
    is_one_letter_repeated || is_terminal(word) || characters.all(is_terminal)
}

fn is_capital(c: char) -> bool {
    c.is_ascii_uppercase()
}

fn before_capital(text: &str) -> &str {
    let end = text.find(is_capital).unwrap_or(text.len());
    &text[..end]
}

/// Alternatives such as `( S )` in a rule for `S`.
fn idle_alternatives(syntax: &Syntax, alphabet: &Alphabet) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for (own, nonterminal) in syntax.nonterminals.entries.iter().enumerate() {
        for alternative in alternatives(syntax, alphabet, &nonterminal.rules) {
            let Node { shape, name, at } = &syntax.nodes[alternative];
            if !matches!(*shape, Shape::Nonterminal(used) if used == own) {
                continue;
            }
            let is_in_parentheses = syntax.text[..*at].trim_end().ends_with('(');
            // As an only rule, `Stuck -> Stuck` is the usual way to make no tree.
            let is_only_rule = nonterminal.rules == [alternative];
            if is_only_rule && own != syntax.start && !is_in_parentheses {
                continue;
            }
            let cause = format!(
                "this alternative is only the rule's own name `{name}`, so it adds no tree"
            );
            // Only a .hog file can be mistaken for a word grammar, or have such letters.
            if is_in_parentheses && syntax.format == Format::Hog {
                let advice = "put them in quotes if they are, and else drop them";
                let cause =
                    format!("{cause}; parentheses only group, and are not letters; {advice}");
                warnings.push(Warning::doubt(*at, cause));
            } else {
                warnings.push(Warning::slip(*at, cause));
            }
        }
    }
    warnings
}

/// These right sides, with each choice at the top replaced by its sides.
fn alternatives(syntax: &Syntax, alphabet: &Alphabet, rules: &[NodeId]) -> Vec<NodeId> {
    let is_choice = |head: NodeId| match syntax.nodes[head].shape {
        Shape::Terminal(terminal) => alphabet.meanings[terminal] == Meaning::Choice,
        _ => false,
    };
    let mut alternatives = Vec::new();
    let mut pending = rules.to_vec();
    while let Some(node) = pending.pop() {
        match &syntax.nodes[node].shape {
            Shape::Choice(sides) => pending.extend(sides),
            Shape::App { head, arguments } if is_choice(*head) => pending.extend(arguments),
            _ => alternatives.push(node),
        }
    }
    alternatives
}

fn unreached_rules(syntax: &Syntax, grammar: &Grammar) -> Vec<Warning> {
    if syntax.start_origin != StartOrigin::File {
        return Vec::new();
    }
    let nonterminals = &syntax.nonterminals.entries;
    let start = nonterminals[syntax.start].name.text;
    let mut warnings = Vec::new();
    for (nonterminal, is_reached) in nonterminals.iter().zip(reached_rules(grammar)) {
        if !is_reached {
            let Token { text, at, .. } = nonterminal.name;
            let cause = format!("`{text}` is never reached from the start symbol `{start}`");
            warnings.push(Warning::slip(at, cause));
        }
    }
    warnings
}

/// For each nonterminal, whether the start symbol leads to it.
fn reached_rules(grammar: &Grammar) -> Vec<bool> {
    let mut reached = vec![false; grammar.rules.len()];
    let mut visited_terms = vec![false; grammar.terms.len()];
    reached[grammar.start.at()] = true;
    let mut pending = vec![grammar.rules[grammar.start.at()].body];
    while let Some(term) = pending.pop() {
        if visited_terms[term.at()] {
            continue;
        }
        visited_terms[term.at()] = true;
        match &grammar.terms[term.at()] {
            Expr::Nonterminal(rule) => {
                reached[rule.at()] = true;
                pending.push(grammar.rules[rule.at()].body);
            }
            other => pending.extend(other.children()),
        }
    }
    reached
}

/// A second rule for a nonterminal, in a format whose own tools allow only one.
fn further_rules(syntax: &Syntax) -> Vec<Warning> {
    let others_refuse = match syntax.format {
        Format::Hog => return Vec::new(),
        Format::Hrs => "HorSat2 and TRecS refuse it",
        Format::Inf => "InfSat refuses it",
    };
    let mut warnings = Vec::new();
    for &Token { text, at, .. } in &syntax.further_rules {
        let cause = format!("this further rule for `{text}` is read as a choice; {others_refuse}");
        warnings.push(Warning::slip(at, cause));
    }
    warnings
}

/// Transitions of a `.hrs` file's automaton that have a nonterminal on their left.
fn rules_in_automaton(syntax: &Syntax) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for &Token { text, at, .. } in &syntax.automaton_heads {
        if !syntax.nonterminals.contains(text) {
            continue;
        }
        let reading = if syntax.questions.is_empty() {
            "is skipped with the automaton"
        } else {
            "is read as a transition"
        };
        let advice = "move it to the rules, or rename the state";
        let cause = format!("this looks like a rule for `{text}`, but {reading}; {advice}");
        warnings.push(Warning::doubt(at, cause));
    }
    warnings
}

/// Variables such as the second `x` in `F x -> G (_fun x -> x)`. HorSat2 makes a rule of each
/// function, with the outer variables as its first parameters, and of two namesakes takes the first.
fn hiding_variables(syntax: &Syntax) -> Vec<Warning> {
    if syntax.format != Format::Hrs {
        return Vec::new();
    }
    let mut warnings = Vec::new();
    for &Token { text, at, .. } in &syntax.hiding_variables {
        let cause = format!(
            "this `{text}` hides an outer `{text}`; in its function the name is read as this one, \
             but HorSat2 takes the outer one; rename one of them"
        );
        warnings.push(Warning::doubt(at, cause));
    }
    warnings
}

/// The note on terminals that look like choice.
pub fn choice_note(terminals: &[Terminal]) -> Option<String> {
    let suspects = suspected_choices(terminals);
    if suspects.is_empty() {
        return None;
    }
    let names = suspects.join(", ");
    Some(format!(
        "read as a tree node, but might be meant as choice: {names}"
    ))
}

/// That note with advice. `--choice` replaces the file's default, so the advice also names the
/// present choices.
pub fn choice_hint(syntax: &Syntax, alphabet: &Alphabet) -> Option<String> {
    let note = choice_note(&alphabet.terminals)?;
    let mut names = Vec::new();
    for (terminal, &meaning) in syntax.terminals.entries.iter().zip(&alphabet.meanings) {
        if meaning == Meaning::Choice {
            names.push(terminal.name.text);
        }
    }
    names.extend(suspected_choices(&alphabet.terminals));
    let mut list = names.join(",");
    if list.contains('\'') {
        // A shell would take the prime for a quote.
        list = format!("\"{list}\"");
    }
    let advice = "or in a folder replace the file by what `hopump convert` writes with that flag";
    Some(format!("{note}. If so, pass --choice {list}, {advice}"))
}

fn suspected_choices(terminals: &[Terminal]) -> Vec<&str> {
    let suspects = terminals.iter().filter(|it| looks_like_choice(it));
    suspects.map(|terminal| terminal.name.as_str()).collect()
}

/// Whether a branching node has a name such as `or`, `br3`, `br_exists` or `brIf`.
fn looks_like_choice(terminal: &Terminal) -> bool {
    if terminal.arity < 2 || terminal.name.starts_with('"') {
        return false;
    }
    let mut spaced = String::new();
    for c in terminal.name.chars() {
        if is_capital(c) {
            spaced.push(' ');
        }
        spaced.push(c.to_ascii_lowercase());
    }
    let mut words = spaced.split(|c: char| !c.is_ascii_lowercase());
    words.any(suggests_choice)
}

fn suggests_choice(word: &str) -> bool {
    CHOICE_WORDS.contains(&word) || CHOICE_STEMS.iter().any(|stem| word.contains(stem))
}
