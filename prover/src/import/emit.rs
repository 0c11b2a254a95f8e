//! The rules of a word grammar as `.hog` text. A nonterminal becomes a function that puts its words before the rest
//! of the word, and `docs/reference/grammars.md` shows the result for each notation.

use super::naming::Namer;
use super::stacks::Stacks;
use super::syntax::{Item, Production, WordGrammar};
use hopump_check::grammar::names::{END_MARK, is_harmful, name_of};
use hopump_check::limits::GRAMMAR_BYTES;

struct Emitter<'a> {
    stacks: &'a Stacks,
    letters: Vec<String>,
    parameters: Vec<String>,
    /// The name of each part of `stacks`.
    parts: Vec<String>,
    /// For each nonterminal that pops, the variable that stands for what it makes of the stack.
    poppers: Vec<String>,
    /// The variable for the rest of the word.
    rest: String,
    lambda: &'static str,
    /// A nonterminal without words, and whether it is used.
    stuck: (String, bool),
    text: String,
}

/// Gives nothing if the text would be past the limit on a grammar's size.
pub fn rules(grammar: &WordGrammar) -> Option<String> {
    let stacks = &Stacks::of(grammar)?;
    let (mut upper, mut lower) = (Namer::default(), Namer::default());
    let letters = Vec::from_iter(grammar.letters.iter().map(|letter| name_of(letter)));
    letters
        .iter()
        .map(String::as_str)
        .chain([END_MARK, "_"])
        .for_each(|name| _ = lower.reserve(name));
    let lambda = if lower.reserve("fun") { "fun " } else { "\\" };
    let parameters = lower.all(grammar.parameters.iter(), false);
    let mut parts = upper.all(grammar.nonterminals.iter(), true);
    let mut poppers = vec![String::new(); parts.len()];
    for (nonterminal, index) in stacks
        .parts
        .iter()
        .filter_map(|part| Some((part.0, part.1?)))
    {
        parts.push(upper.fresh(
            &format!("{}_{}", parts[nonterminal], grammar.indices[index]),
            true,
        ));
        if poppers[nonterminal].is_empty() {
            poppers[nonterminal] = lower.fresh(&format!("pop{}", parts[nonterminal]), false);
        }
    }
    let (start, stuck, rest) = (
        upper.fresh("Start", true),
        upper.fresh("Stuck", true),
        lower.fresh("k", false),
    );

    let mut text = String::new();
    for (own, name) in grammar
        .nonterminals
        .iter()
        .zip(&parts)
        .filter(|(own, name)| own != name)
    {
        text += &format!("# {name} is <{}>.\n", own.replace(is_harmful, "?"));
    }
    let empty = String::from_iter(
        stacks.needs[grammar.start]
            .iter()
            .map(|_| format!(" {stuck}")),
    );
    text += &format!("{start} -> {}{empty} {END_MARK}.\n", parts[grammar.start]);
    let stuck = (stuck, !empty.is_empty());
    let mut this = Emitter {
        stacks,
        letters,
        parameters,
        parts,
        poppers,
        rest,
        lambda,
        stuck,
        text,
    };
    let mut has_popped = vec![false; grammar.nonterminals.len()];
    for rule in &grammar.rules {
        if rule.pops.is_some() && !std::mem::replace(&mut has_popped[rule.nonterminal], true) {
            let head = this.with_stack(rule.nonterminal);
            this.text += &format!(
                "{head} {0} -> {1} {0}.\n",
                this.rest, this.poppers[rule.nonterminal]
            );
        }
        this.rule(rule)?;
    }
    let Emitter {
        stuck: (stuck, is_used),
        rest,
        text,
        ..
    } = this;
    Some(if is_used {
        format!("{text}{stuck} {rest} -> {stuck} {rest}.\n")
    } else {
        text
    })
}

impl Emitter<'_> {
    /// A part, applied to the stack that is in scope.
    fn with_stack(&self, part: usize) -> String {
        let stack = self.stacks.needs[part]
            .iter()
            .flat_map(|&popper| [" ", &self.poppers[popper]]);
        [self.parts[part].as_str()]
            .into_iter()
            .chain(stack)
            .collect()
    }

    /// A nonterminal, applied to the stack with one more index.
    fn pushed(&mut self, nonterminal: usize, index: usize) -> String {
        let mut text = self.parts[nonterminal].clone();
        for &popper in &self.stacks.needs[nonterminal] {
            let part = self.stacks.parts.get_index_of(&(popper, Some(index)));
            self.stuck.1 |= part.is_none();
            let popped = part.map_or_else(|| self.stuck.0.clone(), |part| self.with_stack(part));
            text += &if popped.contains(' ') {
                format!(" ({popped})")
            } else {
                format!(" {popped}")
            };
            if text.len() > GRAMMAR_BYTES {
                break;
            }
        }
        text
    }

    fn symbol(&mut self, item: Item) -> String {
        match item {
            Item::Letter(letter) => self.letters[letter].clone(),
            Item::Parameter(parameter) => self.parameters[parameter].clone(),
            Item::Nonterminal(it, Some(index)) => self.pushed(it, index),
            Item::Nonterminal(it, None) | Item::Call(it) => self.with_stack(it),
            Item::Comma | Item::Close | Item::Bar => String::new(),
        }
    }

    fn rule(&mut self, rule: &Production) -> Option<()> {
        self.text += &self.with_stack(
            self.stacks
                .parts
                .get_index_of(&(rule.nonterminal, rule.pops))?,
        );
        self.text.extend(
            rule.parameters
                .iter()
                .flat_map(|&it| [" ", &self.parameters[it]]),
        );
        self.text += &format!(" {} ->", self.rest);
        // The symbols so far in the innermost alternative, and in those around it.
        let (mut symbols, mut outer, mut items) = (0, Vec::new(), rule.right.as_slice());
        while let [item, ref later @ ..] = *items {
            items = later;
            match item {
                Item::Bar | Item::Comma | Item::Close => {
                    self.end(std::mem::take(&mut symbols));
                    self.text += if item == Item::Bar { " |" } else { ")" };
                }
                _ => {
                    let symbol = self.symbol(item);
                    self.text
                        .extend([if symbols > 0 { " (" } else { " " }, &symbol]);
                    symbols += 1;
                }
            }
            if let Item::Call(_) = item {
                outer.push(std::mem::take(&mut symbols));
            }
            let mut last = item;
            // An argument of one symbol is a function already.
            while let (
                Item::Call(_) | Item::Comma,
                [only, end @ (Item::Comma | Item::Close), later @ ..],
            ) = (last, items)
                && matches!(
                    only,
                    Item::Letter(_) | Item::Parameter(_) | Item::Nonterminal(..)
                )
            {
                let symbol = self.symbol(*only);
                self.text.extend([" ", &symbol]);
                (last, items) = (*end, later);
            }
            match last {
                Item::Call(_) | Item::Comma => {
                    self.text += &format!(" ({}{} ->", self.lambda, self.rest)
                }
                Item::Close => symbols = outer.pop()?,
                _ => {}
            }
            if self.text.len() > GRAMMAR_BYTES {
                return None;
            }
        }
        self.end(symbols);
        self.text += ".\n";
        Some(())
    }

    /// Ends an alternative of so many symbols.
    fn end(&mut self, symbols: usize) {
        self.text += &format!(" {}{}", self.rest, ")".repeat(symbols.saturating_sub(1)));
    }
}
