//! The rules of a word grammar as `.hog` text.
//!
//! A nonterminal becomes a function that puts its words before the rest of the word, its
//! continuation `k`. So `S -> a S b | ε` becomes `S k -> a (S (b k)) | k.`
//! `docs/reference/grammars.md` shows the result for macros and indices too.

use super::naming::{Case, Namer};
use super::stacks::{Head, Stacks};
use super::syntax::{Item, Production, Symbol, Use, WordGrammar};
use hopump_kernel::grammar::names::{END_MARK, is_harmful, name_of};
use hopump_kernel::limits::GRAMMAR_BYTES;

/// Gives nothing if the text would be past the limit on a grammar's size.
pub fn rules(grammar: &WordGrammar) -> Option<String> {
    let stacks = &Stacks::of(grammar)?;
    let names = &HogNames::of(grammar, stacks);
    let mut emitter = Emitter {
        stacks,
        names,
        uses_stuck: false,
        text: String::new(),
    };

    emitter.comments_on_names(grammar);
    emitter.start_rule(grammar.start);

    let mut has_pop_rule = vec![false; grammar.nonterminals.len()];
    for rule in &grammar.rules {
        if rule.pops.is_some() && !has_pop_rule[rule.nonterminal] {
            has_pop_rule[rule.nonterminal] = true;
            emitter.pop_rule(rule.nonterminal);
        }
        emitter.rule(rule)?;
    }

    if emitter.uses_stuck {
        emitter.stuck_rule();
    }
    Some(emitter.text)
}

/// What everything is called in the translation.
struct HogNames {
    letters: Vec<String>,
    parameters: Vec<String>,
    /// The nonterminal for each head of [`Stacks`].
    heads: Vec<String>,
    /// For each nonterminal that pops, the variable that stands for what it makes of the stack.
    /// It is empty for the others.
    poppers: Vec<String>,
    start: String,
    /// A nonterminal without words.
    stuck: String,
    /// The variable for the rest of the word.
    continuation: String,
    /// What begins a function: `fun`, unless that is a letter.
    lambda: &'static str,
}

impl HogNames {
    fn of(grammar: &WordGrammar, stacks: &Stacks) -> Self {
        let mut upper = Namer::new(Case::Upper);
        let mut lower = Namer::new(Case::Lower);

        // Letters are part of the theorem, so they keep their names and all else gives way.
        let letters: Vec<String> = grammar
            .letters
            .iter()
            .map(|letter| name_of(letter))
            .collect();
        for letter in &letters {
            lower.reserve(letter);
        }
        lower.reserve(END_MARK);
        lower.reserve("_");
        let lambda = if lower.reserve("fun") { "fun " } else { "\\" };
        let parameters = lower.all(&grammar.parameters);

        let mut heads = upper.all(&grammar.nonterminals);
        let mut poppers = vec![String::new(); grammar.nonterminals.len()];
        for &Head { nonterminal, pops } in &stacks.heads {
            let Some(index) = pops else { continue };
            let index = &grammar.indices[index];
            heads.push(upper.fresh(&format!("{}_{index}", heads[nonterminal])));
            if poppers[nonterminal].is_empty() {
                poppers[nonterminal] = lower.fresh(&format!("pop{}", heads[nonterminal]));
            }
        }

        HogNames {
            letters,
            parameters,
            heads,
            poppers,
            start: upper.fresh("Start"),
            stuck: upper.fresh("Stuck"),
            continuation: lower.fresh("k"),
            lambda,
        }
    }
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
    /// Gives the original of each nonterminal's name that had to change.
    fn comments_on_names(&mut self, grammar: &WordGrammar) {
        for (original, name) in grammar.nonterminals.iter().zip(&self.names.heads) {
            if original != name {
                let original = original.replace(is_harmful, "?");
                self.text += &format!("# {name} is <{original}>.\n");
            }
        }
    }

    /// `Start -> S Stuck _end.` The stack is empty, so no popper makes a word of it.
    fn start_rule(&mut self, start: usize) {
        let names = self.names;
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
