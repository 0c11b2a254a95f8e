//! The rules of a word grammar as `.hog` text.
//!
//! A nonterminal becomes a function that puts its words before the rest of the word, its
//! continuation `k`. So `S -> a S b | ε` becomes `S k -> a (S (b k)) | k.`
//! `docs/reference/grammars.md` shows the result for macros and indices too.

use super::hog_names::HogNames;
use super::productions::{Item, Nonterminal, Production, Productions, Symbol, Use};
use super::stacks::Stacks;
use crate::characters::shown::on_one_line;
use crate::translation::Counterpart;
use crate::word_grammar::fault::{Fault, Result};
use crate::word_grammar::tree::EMPTY_STACK;
use hopump_kernel::grammar::names::{END_MARK, is_harmful};
use hopump_kernel::hashing::HashMap;
use hopump_kernel::limits::{GRAMMAR_BYTES, GRAMMAR_NODES};

pub struct Emitted {
    pub text: String,
    /// What each nonterminal is, by its name in the text.
    pub nonterminals: HashMap<String, Counterpart>,
    /// The user's name for each parameter, by its name in the text.
    pub parameters: HashMap<String, String>,
    /// For each production: where it begins in the text, and its place in the user's files.
    places: Vec<(usize, usize)>,
}

impl Emitted {
    /// The place in the user's files that a line of the text comes from. Lines count from 1.
    pub fn place_of_line(&self, line: usize) -> usize {
        let lines = self.text.split_inclusive('\n');
        let offset: usize = lines.take(line.saturating_sub(1)).map(str::len).sum();
        let begun = self.places.partition_point(|&(start, _)| start <= offset);
        let (_, at) = self.places[begun.saturating_sub(1)];
        at
    }
}

pub fn emit(grammar: &Productions) -> Result<Emitted> {
    let stacks = &Stacks::of(grammar).ok_or_else(|| too_large(&grammar.rules[0]))?;
    let names = &HogNames::of(grammar, stacks);
    let mut emitter = Emitter {
        stacks,
        names,
        uses_stuck: false,
        text: String::new(),
    };

    emitter.comments_on_names(grammar);
    emitter.start_rule(grammar.start, grammar.indices.number(EMPTY_STACK));

    let mut places = Vec::new();
    let mut has_pop_rule = vec![false; grammar.nonterminals.len()];
    for rule in &grammar.rules {
        places.push((emitter.text.len(), rule.at));
        if rule.pops.is_some() && !has_pop_rule[rule.nonterminal] {
            has_pop_rule[rule.nonterminal] = true;
            emitter.pop_rule(rule.nonterminal);
        }
        emitter.rule(rule).ok_or_else(|| too_large(rule))?;
        if emitter.text.len() > GRAMMAR_BYTES {
            return Err(too_large(rule));
        }
    }

    if emitter.uses_stuck {
        emitter.stuck_rule();
    }
    let written = grammar.parameters.list().iter().map(|it| on_one_line(it));
    Ok(Emitted {
        text: emitter.text,
        nonterminals: names.counterparts(grammar, stacks),
        parameters: names.parameters.iter().cloned().zip(written).collect(),
        places,
    })
}

fn too_large(rule: &Production) -> Fault {
    let cause = format!(
        "from here on, its translation is too large: \
         a grammar has at most {GRAMMAR_BYTES} bytes and {GRAMMAR_NODES} nodes"
    );
    Fault::new(rule.at, cause)
}

struct Emitter<'a> {
    stacks: &'a Stacks,
    names: &'a HogNames,
    uses_stuck: bool,
    text: String,
}

/// Where the text stands after some arguments of a macro have been written.
enum After {
    /// An argument has begun as a function, and its body comes next.
    Lambda,
    /// The call is complete.
    Call,
}

impl Emitter<'_> {
    /// Gives the original of each name that had to change, and what each helper stands for.
    fn comments_on_names(&mut self, grammar: &Productions) {
        for (nonterminal, spelt) in grammar.nonterminals.iter().zip(&self.names.heads) {
            let Nonterminal { name, stands_for } = nonterminal;
            if let Some(words) = stands_for {
                self.text += &format!("# {spelt} is {}.\n", on_one_line(words));
            } else if name != spelt {
                let name = name.replace(is_harmful, "?");
                self.text += &format!("# {spelt} is <{name}>.\n");
            }
        }
    }

    /// `Start -> S Stuck _end.` The stack is empty, so no popper makes a word of it, unless
    /// it has a rule for the index at the `bottom`.
    fn start_rule(&mut self, start: usize, bottom: Option<usize>) {
        let names = self.names;
        if let Some(index) = bottom {
            let call = self.with_pushed_stack(start, index);
            self.text += &format!("{} -> {call} {END_MARK}.\n", names.start);
            return;
        }
        self.text += &format!("{} -> {}", names.start, names.heads[start]);
        for _popper in &self.stacks.needs[start] {
            self.word(&names.stuck);
            self.uses_stuck = true;
        }
        self.text += &format!(" {END_MARK}.\n");
    }

    /// `A popA k -> popA k.` This lets a nonterminal go on with any of its rules that pop.
    fn pop_rule(&mut self, nonterminal: usize) {
        let head = self.with_stack(nonterminal);
        let popper = &self.names.poppers[nonterminal];
        let k = &self.names.continuation;
        self.text += &format!("{head} {k} -> {popper} {k}.\n");
    }

    fn stuck_rule(&mut self) {
        let stuck = &self.names.stuck;
        let k = &self.names.continuation;
        self.text += &format!("{stuck} {k} -> {stuck} {k}.\n");
    }

    fn rule(&mut self, rule: &Production) -> Option<()> {
        let names = self.names;
        let head = self.stacks.head(rule.nonterminal, rule.pops)?;
        self.text += &self.with_stack(head);
        for &parameter in &rule.parameters {
            self.word(&names.parameters[parameter]);
        }
        self.word(&names.continuation);
        self.word("->");

        self.right_side(&rule.right)?;
        self.text += ".\n";
        Some(())
    }

    fn right_side(&mut self, mut items: &[Item]) -> Option<()> {
        // The symbols so far in the innermost alternative, and in the one around each open call.
        let mut length = 0;
        let mut outer_lengths = Vec::new();

        while let Some((&item, later)) = items.split_first() {
            items = later;
            match item {
                Item::Symbol(symbol) => {
                    let function = self.symbol(symbol);
                    self.continue_alternative(length, &function);
                    length += 1;
                }
                Item::Bar => {
                    self.end_alternative(length);
                    self.word("|");
                    length = 0;
                }
                Item::Call(nonterminal) => {
                    self.continue_alternative(length, &self.with_stack(nonterminal));
                    outer_lengths.push(length + 1);
                    length = match self.next_arguments(&mut items) {
                        After::Lambda => 0,
                        After::Call => outer_lengths.pop()?,
                    };
                }
                Item::Comma => {
                    self.end_lambda(length);
                    length = match self.next_arguments(&mut items) {
                        After::Lambda => 0,
                        After::Call => outer_lengths.pop()?,
                    };
                }
                Item::Close => {
                    self.end_lambda(length);
                    length = outer_lengths.pop()?;
                }
            }
            if self.text.len() > GRAMMAR_BYTES {
                return None;
            }
        }
        self.end_alternative(length);
        Some(())
    }

    /// Writes the arguments that `items` begins with, as long as each is one symbol: that is a
    /// function already. Any other argument is begun as `(fun k ->`.
    fn next_arguments(&mut self, items: &mut &[Item]) -> After {
        while let [
            Item::Symbol(symbol),
            end @ (Item::Comma | Item::Close),
            later @ ..,
        ] = *items
        {
            let function = self.symbol(*symbol);
            self.word(&function);
            *items = later;
            if let Item::Close = end {
                return After::Call;
            }
        }
        self.text += &format!(" ({}{} ->", self.names.lambda, self.names.continuation);
        After::Lambda
    }

    /// Adds a function to an alternative that has `length` of them. It begins the last argument of
    /// the one before.
    fn continue_alternative(&mut self, length: usize, function: &str) {
        self.text += if length > 0 { " (" } else { " " };
        self.text += function;
    }

    /// Gives the last of `length` functions the rest of the word, and closes their parentheses.
    fn end_alternative(&mut self, length: usize) {
        self.word(&self.names.continuation);
        self.text += &")".repeat(length.saturating_sub(1));
    }

    fn end_lambda(&mut self, length: usize) {
        self.end_alternative(length);
        self.text += ")";
    }

    fn word(&mut self, word: &str) {
        self.text += " ";
        self.text += word;
    }

    /// The function that puts a word of this symbol before the rest.
    fn symbol(&mut self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Letter(letter) => self.names.letters[letter].clone(),
            Symbol::Parameter(parameter) => self.names.parameters[parameter].clone(),
            Symbol::Nonterminal(Use {
                nonterminal,
                pushes,
            }) => match pushes {
                Some(index) => self.with_pushed_stack(nonterminal, index),
                None => self.with_stack(nonterminal),
            },
        }
    }

    /// A head, applied to the stack that is in scope.
    fn with_stack(&self, head: usize) -> String {
        let mut text = self.names.heads[head].clone();
        for &popper in &self.stacks.needs[head] {
            text += " ";
            text += &self.names.poppers[popper];
        }
        text
    }

    /// A nonterminal, applied to the stack with one more index. What a popper makes of that stack
    /// is what its rules for this index make of the stack that is in scope.
    fn with_pushed_stack(&mut self, nonterminal: usize, index: usize) -> String {
        let mut text = self.names.heads[nonterminal].clone();
        for &popper in &self.stacks.needs[nonterminal] {
            let argument = match self.stacks.head(popper, Some(index)) {
                Some(head) if self.stacks.needs[head].is_empty() => self.with_stack(head),
                Some(head) => format!("({})", self.with_stack(head)),
                None => {
                    self.uses_stuck = true;
                    self.names.stuck.clone()
                }
            };
            text += " ";
            text += &argument;
            // The whole translation will be refused, so there is no need to finish this.
            if text.len() > GRAMMAR_BYTES {
                break;
            }
        }
        text
    }
}
