//! What a report calls things. The user's names stay, and those of the report give way to them.

use crate::report::explain::markup::{Role, name, numbered};
use crate::report::sample::{terminal_named, variable_name};
use hopump_check::wording::pump::PumpNames;
use hopump_check::{Grammar, Theorem};
use hopump_kernel::grammar::names::{END_MARK, text_of};
use hopump_kernel::grammar::question::{Kind, Question};
use hopump_kernel::index::{NameId, NonterminalId, TerminalId};
use hopump_reader::characters::letters::Letter;
use hopump_reader::characters::shown::{self, on_one_line};
use hopump_reader::translation::{Counterpart, Family, Translation};
use hopump_reader::words;
use rustc_hash::FxHashSet;

/// The end mark of a word, as a formula.
pub const END_OF_WORD: &str = "ε";

/// How the translation of an indexed grammar begins the name of a variable for the stack.
const POPPER: &str = "pop";

/// The signs of the report's own formulas that a user may well choose as a name.
const OWN_SIGNS: &str = "Γαβεθλνξπρστχω";

pub struct Names<'a> {
    pub grammar: &'a Grammar,
    /// As plain text, by their positions in the grammar.
    nonterminals: Vec<String>,
    variables: Vec<String>,
    states: Vec<String>,
    /// As formulas.
    terminals: Vec<String>,
    /// The text of each nonterminal and each letter.
    symbols: FxHashSet<String>,
    /// The start rule of a word grammar, as a formula.
    pub start_rule: String,
    pub pump: PumpNames,
    /// The two terminals that the links of a chain add, `e` and `br`, as formulas.
    pub empty_leaf: String,
    pub branch: String,
}

impl<'a> Names<'a> {
    pub fn of(theorem: &'a Theorem) -> Self {
        let grammar = theorem.grammar();
        let mut symbols = FxHashSet::default();
        // A character is always shown in quotes.
        if !grammar.is_of_characters() {
            symbols.extend(grammar.terminals.iter().map(|it| text_of(&it.name)));
        }

        let mut nonterminals: Vec<String> = Vec::new();
        let mut variables = grammar.names.clone();
        let mut start_rule = String::new();
        if let Some(translation) = theorem.translation() {
            let users = UsersNames::of(translation);
            start_rule = name(
                Role::Nonterminal,
                &users.rule(&on_one_line(&translation.start)),
            );
            nonterminals = users.nonterminals(grammar, &symbols);
            variables = variables.iter().map(|it| users.variable(it)).collect();
        } else {
            nonterminals.extend(grammar.rules.iter().map(|rule| rule.name.clone()));
        }
        symbols.extend(nonterminals.iter().cloned());

        let terminals = grammar.terminals.iter();
        let states = grammar.question.iter().flat_map(|it| states(it, &symbols));
        let is_taken = |text: &str| symbols.contains(text);
        // As in the paper, `e` may also be a leaf of the grammar.
        let is_leaf = |text: &str| {
            terminal_named(grammar, text).is_some_and(|it| grammar.terminals[it.at()].arity == 0)
        };
        let empty_leaf = first_free(&["e", "nil"], |text| is_taken(text) && !is_leaf(text));
        let empty_leaf = name(Role::Word, &empty_leaf);
        let branch = name(Role::Word, &first_free(&["br", "fork"], is_taken));
        Names {
            grammar,
            nonterminals,
            variables,
            states: states.collect(),
            terminals: terminals.map(|it| terminal(grammar, &it.name)).collect(),
            symbols,
            start_rule,
            pump: theorem.pump_names(),
            empty_leaf,
            branch,
        }
    }

    pub fn nonterminal(&self, nonterminal: NonterminalId) -> String {
        name(Role::Nonterminal, &self.nonterminals[nonterminal.at()])
    }

    /// A copy of a nonterminal, in which every choice has been made.
    pub fn copy(&self, nonterminal: NonterminalId, number: u32) -> String {
        let text = &self.nonterminals[nonterminal.at()];
        numbered(Role::Nonterminal, text, number)
    }

    pub fn terminal(&self, terminal: TerminalId) -> String {
        self.terminals[terminal.at()].clone()
    }

    /// As plain text, since a variable may need a subscript.
    pub fn variable(&self, variable: NameId) -> &str {
        match self.variables.get(variable.at()) {
            Some(text) => text,
            None => variable_name(self.grammar, variable),
        }
    }

    /// A type may have a state that the automaton lacks, from which nothing is accepted.
    pub fn state(&self, state: u32) -> String {
        match self.states.get(state as usize) {
            Some(text) => name(Role::Variable, text),
            None => format!("∅_{{{state}}}"),
        }
    }

    /// Whether a nonterminal or a terminal is written so.
    pub fn is_symbol(&self, text: &str) -> bool {
        self.symbols.contains(text)
    }

    /// The first of these names that means nothing else in the report.
    pub fn free(&self, candidates: &[&str]) -> String {
        let PumpNames { c, d, t } = &self.pump;
        first_free(candidates, |text| {
            let mut others = [c, d, t].into_iter().chain(&self.variables);
            let is_symbol = self.is_symbol(text) || self.is_symbol(&format!("<{text}>"));
            is_symbol || others.any(|other| other == text)
        })
    }
}

/// If all candidates are taken, the first gets a number.
fn first_free(candidates: &[&str], is_taken: impl Fn(&str) -> bool) -> String {
    let plain = candidates.iter().map(|it| it.to_string());
    let numbered = (0..).map(|number| format!("{}{number}", candidates[0]));
    let free = plain.chain(numbered).find(|text| !is_taken(text));
    free.expect("only finitely many names are taken")
}

/// The terminal with this name, as a formula. A character has quotes, and a class has brackets.
pub fn terminal(grammar: &Grammar, text: &str) -> String {
    if text == END_MARK && grammar.is_of_words() {
        return END_OF_WORD.into();
    }
    if grammar.is_of_characters()
        && let Some(letter) = Letter::named(text)
    {
        let shown = if letter.is_class() {
            letter.shown()
        } else {
            shown::string([letter.example()])
        };
        return name(Role::Terminal, &shown);
    }
    name(Role::Terminal, &words::terminal(text))
}

/// States that the user has not named get primes, until none has the name of one of her symbols.
fn states(question: &Question, symbols: &FxHashSet<String>) -> Vec<String> {
    let mut states = question.states.clone();
    match question.kind {
        Kind::Within | Kind::Outside | Kind::Member => {}
        Kind::Automaton | Kind::Property | Kind::Alternating => return states,
    }
    while states.iter().any(|state| symbols.contains(state)) {
        for state in &mut states {
            state.push('\'');
        }
    }
    states
}

/// The way back from the names of a translation to those of the user.
struct UsersNames<'a> {
    translation: &'a Translation,
    /// The rules that she defines as `<name>`.
    bracketed: FxHashSet<&'a str>,
}

impl<'a> UsersNames<'a> {
    fn of(translation: &'a Translation) -> Self {
        let mut bracketed = FxHashSet::default();
        for rule in &translation.rules {
            if let Some(rest) = rule.strip_prefix('<')
                && let Some((text, _)) = rest.split_once('>')
            {
                bracketed.insert(text.trim());
            }
        }
        UsersNames {
            translation,
            bracketed,
        }
    }

    /// A rule's name has brackets if she gives it some, or if it could not be read in a formula
    /// without them.
    fn rule(&self, text: &str) -> String {
        let is_in_word = |c: char| c.is_alphanumeric() || "_-'.".contains(c);
        let is_own_sign = OWN_SIGNS.chars().any(|sign| text.chars().eq([sign]));
        if self.bracketed.contains(text) || !text.chars().all(is_in_word) || is_own_sign {
            format!("<{text}>")
        } else {
            text.into()
        }
    }

    /// Her name for a nonterminal of the translation, unless the translation has added it.
    fn written(&self, translated: &str) -> Option<String> {
        match self.translation.nonterminals.get(translated)? {
            Counterpart::Rule(text) => Some(self.rule(text)),
            Counterpart::Popping(text) => {
                let (rule, index) = text.rsplit_once('[')?;
                Some(format!("{}[{index}", self.rule(rule)))
            }
            Counterpart::Helper(_) | Counterpart::Start | Counterpart::Stuck => None,
        }
    }

    /// A name for each of the grammar's nonterminals. None that is made up is among the `letters`.
    fn nonterminals(&self, grammar: &Grammar, letters: &FxHashSet<String>) -> Vec<String> {
        let rules = grammar.rules.iter();
        let written: Vec<Option<String>> = rules.map(|rule| self.written(&rule.name)).collect();

        // Names in ABNF ignore case.
        let hers = written.iter().flatten().chain(letters);
        let bare = hers.map(|text| text.trim_matches(['<', '>']).to_lowercase());
        let taken: FxHashSet<String> = bare.collect();
        let is_taken = |text: &str| taken.contains(&text.to_lowercase());
        let helpers = (1..).map(|number| format!("Aux{number}"));
        let mut helpers = helpers.filter(|text| !is_taken(text));

        let mut names = Vec::new();
        for (rule, written) in grammar.rules.iter().zip(written) {
            let made_up = || match self.translation.nonterminals.get(&rule.name) {
                Some(Counterpart::Start) => Some(first_free(&["Start", "Begin"], is_taken)),
                Some(Counterpart::Stuck) => Some(first_free(&["Stuck", "Void"], is_taken)),
                Some(Counterpart::Helper(_)) => helpers.next(),
                Some(Counterpart::Rule(_) | Counterpart::Popping(_)) | None => None,
            };
            names.push(written.or_else(made_up).unwrap_or(rule.name.clone()));
        }
        names
    }

    fn variable(&self, translated: &str) -> String {
        if let Some(parameter) = self.translation.parameters.get(translated) {
            return self.rule(parameter);
        }
        if self.translation.family == Family::Indexed
            && let Some(nonterminal) = translated.strip_prefix(POPPER)
            && let Some(written) = self.written(nonterminal)
        {
            return format!("{POPPER}{written}");
        }
        translated.into()
    }
}
