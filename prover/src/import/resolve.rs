//! From the text of a word grammar to its rules: says what each symbol is.

use super::doubts::{Doubts, is_sign_of_ebnf};
use super::fault::{Fault, Result, refuse};
use super::habits::Habits;
use super::outline::{Name, Outline, Rule};
use super::scan::{Kind, Scanner, Token};
use super::syntax::{Item, Names, Production, WordGrammar};
use hopump_check::grammar::names::{EMPTY_WORDS, END_MARK, is_harmful, is_terminal_name, name_of};
use hopump_check::limits::{ARITY, NAME_BYTES};
use rustc_hash::FxHashSet;

/// Other shapes of ε.
const EPSILONS: [&str; 5] = ["ϵ", "ɛ", "𝜀", "𝜖", "𝜆"];

/// The most warnings of one kind.
const SHOWN: usize = 5;

pub struct Resolved {
    pub grammar: WordGrammar,
    pub warnings: Vec<Fault>,
    /// The place of the first quotes.
    pub quotes: Option<usize>,
}

struct Resolver<'a> {
    /// The first rule of each nonterminal.
    firsts: Vec<&'a Rule<'a>>,
    doubts: Doubts<'a>,
    has_pops: bool,
    grammar: WordGrammar,
}

fn arity(rule: &Rule) -> usize {
    rule.parameters.as_ref().map_or(0, Vec::len)
}

fn is_empty_word(text: &str) -> bool {
    EMPTY_WORDS.contains(&text) || EPSILONS.contains(&text)
}

/// With `letters`, each character is a symbol.
pub fn resolve(text: &str, letters: bool) -> Result<Resolved> {
    let outline = Outline::of(text)?;
    let (nonterminals, firsts) = left_sides(&outline.rules, letters)?;
    let has_pops = outline.rules.iter().any(|rule| rule.pops.is_some());
    let macros = firsts
        .iter()
        .map(|rule| (rule.name.text.as_str(), rule.parameters.is_some()));
    let scanner = Scanner {
        nonterminals: macros.collect(),
        has_pops,
        letters,
    };
    let mut sides = outline
        .rules
        .iter()
        .map(|rule| scanner.scan(rule))
        .collect::<Result<Vec<_>>>()?;
    let mut warnings = endings(&mut sides, letters)?;

    let all = || sides.iter().flatten();
    let quotes = all()
        .find(|token| token.kind == Kind::Quoted)
        .map(|token| token.at);
    let is_plain =
        |text: &str| nonterminals.contains(text) || is_sign_of_ebnf(text) || is_empty_word(text);
    let quotes_all =
        quotes.is_some() && all().all(|token| token.kind != Kind::Bare || is_plain(&token.text));
    let mut pairs = sides.iter().flat_map(|side| side.windows(2));
    let has_spaces =
        pairs.any(|pair| pair.iter().all(|it| it.kind != Kind::Bar) && !pair[1].is_glued);
    let doubts = Doubts {
        nonterminals: &nonterminals,
        letters,
        has_spaces,
        quotes_all,
    };
    let mut resolver = Resolver {
        firsts,
        doubts,
        has_pops,
        grammar: WordGrammar::default(),
    };
    for (rule, tokens) in outline.rules.iter().zip(&sides) {
        let production = resolver.production(rule, tokens)?;
        resolver.grammar.rules.push(production);
    }
    let Resolver {
        firsts, grammar, ..
    } = resolver;

    let Name { text: name, at, .. } = outline.start.as_ref().unwrap_or(&outline.rules[0].name);
    let Some(start) = nonterminals.get_index_of(name) else {
        refuse!(*at, "the start symbol `{name}` has no rule")
    };
    if arity(firsts[start]) > 0 {
        refuse!(
            *at,
            "the start symbol `{name}` has parameters; begin with a rule that calls it, or name another with `%start`"
        );
    }
    if grammar
        .rules
        .iter()
        .all(|rule| rule.nonterminal != start || rule.pops.is_some())
    {
        let advice = "begin with a rule that pushes, and leave out the rest of the stack, which is inherited";
        refuse!(
            *at,
            "the start symbol `{name}` has an empty stack, but all its rules pop; {advice}"
        );
    }
    let grammar = WordGrammar {
        nonterminals: nonterminals.clone(),
        start,
        expect: outline.expect,
        ..grammar
    };
    let habits = Habits::new(&outline.rules, &sides, &nonterminals, has_spaces);
    habits.check(letters)?;
    warnings.extend(habits.indices()?.into_iter().take(SHOWN));
    warnings.extend(unreached(&grammar, &firsts));
    Ok(Resolved {
        grammar,
        warnings,
        quotes,
    })
}

/// The nonterminals, and the first rule of each.
fn left_sides<'a>(rules: &'a [Rule<'a>], letters: bool) -> Result<(Names, Vec<&'a Rule<'a>>)> {
    let (mut names, mut firsts) = (Names::default(), Vec::new());
    for rule in rules {
        let Name {
            text,
            at,
            is_angled,
        } = &rule.name;
        let (number, is_new) = names.insert_full(text.clone());
        firsts.extend(is_new.then_some(rule));
        if firsts[number].name.is_angled != *is_angled {
            refuse!(
                *at,
                "both `{text}` and `<{text}>` have rules; write one name in one way, or rename one"
            );
        }
        if arity(firsts[number]) != arity(rule) {
            refuse!(
                *at,
                "`{text}` has arity {} here, but {} in its first rule",
                arity(rule),
                arity(firsts[number])
            );
        }
        if arity(rule) >= ARITY as usize {
            refuse!(*at, "`{text}` is over the limit on arity ({ARITY})");
        }
        let is_long = |name: &&Name| {
            !name.is_angled && name.text.trim_end_matches('\'').chars().nth(1).is_some()
        };
        let mut own = [&rule.name]
            .into_iter()
            .chain(rule.parameters.iter().flatten());
        if let Some(Name { text, at, .. }) = own.find(is_long).filter(|_| letters) {
            refuse!(
                *at,
                "with --letters each character is a symbol, so write `{text}` as `<{text}>` throughout if it is one name. \
                 A rule has one nonterminal on its left, and pops an index as in `A[g]`"
            );
        }
    }
    Ok((names, firsts))
}

/// Drops the full stop of each rule if all have one. Gives warnings if only some do.
fn endings(sides: &mut [Vec<Token>], letters: bool) -> Result<Vec<Fault>> {
    let ends_in = |side: &[Token], sign| {
        side.last()
            .is_some_and(|it| it.kind == Kind::Bare && it.text.ends_with(sign))
    };
    if sides.iter().all(|side| ends_in(side, ';')) {
        let advice = "if it ends the rule, remove it, and if it is a letter, write `';'`";
        refuse!(
            sides[0][sides[0].len() - 1].at,
            "every rule ends in a semicolon; {advice}"
        );
    }
    if sides.iter().all(|side| ends_in(side, '.')) {
        for side in sides {
            side.pop_if(|last| last.text.pop().is_some() && last.text.is_empty());
            side.last_mut()
                .into_iter()
                .for_each(|last| last.ends_line = false);
        }
        return Ok(Vec::new());
    }
    let stopped = sides
        .iter()
        .filter(|side| ends_in(side, '.'))
        .filter_map(|side| side.last());
    if let Some(stop) = stopped.clone().find(|stop| letters && stop.is_glued) {
        refuse!(
            stop.at,
            "this full stop may end the rule, but not every rule has one; if it is a letter, write `'.'`"
        );
    }
    let cause = "this full stop is read as a letter, since not every rule ends in one";
    Ok(stopped
        .take(SHOWN)
        .map(|stop| Fault::new(stop.at, cause))
        .collect())
}

fn unreached(grammar: &WordGrammar, firsts: &[&Rule]) -> Vec<Fault> {
    let mut used = vec![Vec::new(); firsts.len()];
    grammar
        .rules
        .iter()
        .for_each(|rule| used[rule.nonterminal].extend(rule.uses().map(|it| it.0)));
    let (mut reached, mut pending) = (vec![false; firsts.len()], vec![grammar.start]);
    while let Some(next) = pending.pop() {
        reached[next] = true;
        pending.append(&mut used[next]);
    }
    let start = &grammar.nonterminals[grammar.start];
    let warn = |name: &Name| {
        Fault::new(
            name.at,
            format!(
                "`{}` is never reached from the start symbol `{start}`",
                name.text
            ),
        )
    };
    firsts
        .iter()
        .zip(reached)
        .filter(|it| !it.1)
        .take(SHOWN)
        .map(|(rule, _)| warn(&rule.name))
        .collect()
}

impl Resolver<'_> {
    fn production(&mut self, rule: &Rule, tokens: &[Token]) -> Result<Production> {
        let nonterminals = self.doubts.nonterminals;
        let (mut own, mut parameters) = (FxHashSet::default(), Vec::new());
        for Name { text, at, .. } in rule.parameters.iter().flatten() {
            if nonterminals.contains(text) || !own.insert(text.as_str()) {
                refuse!(
                    *at,
                    "the parameter `{text}` has the name of another, or of a nonterminal; rename it"
                );
            }
            parameters.push(self.grammar.parameters.insert_full(text.clone()).0);
        }
        let pops = rule
            .pops
            .clone()
            .map(|index| self.grammar.indices.insert_full(index).0);
        let is_letter = |Token { kind, text, .. }: &Token| {
            *kind == Kind::Bare
                && !nonterminals.contains(text)
                && !own.contains(text.as_str())
                && !is_empty_word(text)
        };
        // Each call that is open: its name, its macro, and the arguments that have begun.
        let (mut right, mut calls) = (Vec::new(), Vec::<(&Token, usize, usize)>::new());
        for (position, token @ Token { kind, text, at, .. }) in tokens.iter().enumerate() {
            let next = tokens.get(position + 1);
            let item = match (kind, nonterminals.get_index_of(text)) {
                (Kind::Bar, _) => Some(Item::Bar),
                (Kind::Open | Kind::Index, _) => None,
                (Kind::Comma, _) => calls
                    .last_mut()
                    .map(|call| call.2 += 1)
                    .map(|()| Item::Comma),
                (Kind::Close, _) => self.close(calls.pop(), &tokens[position - 1])?,
                (Kind::Quoted, _) if text.is_empty() => None,
                (Kind::Quoted, _) => Some(self.letter(token)?),
                _ if own.contains(text.as_str()) => self
                    .grammar
                    .parameters
                    .get_index_of(text)
                    .map(Item::Parameter),
                // In `<if> ::= if …` the bare name is a keyword.
                (Kind::Bare, Some(it)) if self.firsts[it].name.is_angled => {
                    match *text == rule.name.text {
                        true if !self.doubts.letters => Some(self.letter(token)?),
                        _ => refuse!(
                            *at,
                            "`{text}` may be a letter or a nonterminal; write `'{text}'` or `<{text}>`"
                        ),
                    }
                }
                (_, Some(it)) => {
                    calls.extend(
                        next.filter(|next| next.kind == Kind::Open)
                            .map(|_| (token, it, 1)),
                    );
                    Some(self.nonterminal(it, token, next)?)
                }
                (Kind::Angled, None) => refuse!(*at, "the nonterminal `<{text}>` has no rule"),
                _ if text == "λ"
                    && next.is_some_and(|it| {
                        matches!(it.kind, Kind::Bare | Kind::Angled | Kind::Quoted)
                    }) =>
                {
                    refuse!(
                        *at,
                        "before a symbol, `λ` may be a letter or the empty word; write `'λ'`, or leave it out"
                    )
                }
                _ if is_empty_word(text) => None,
                _ => self
                    .doubts
                    .symbol(token)
                    .and_then(|()| self.letter(token))
                    .map(Some)?,
            };
            right.extend(item);
        }
        self.doubts.right_side(tokens, &rule.name.text, is_letter)?;
        if !self.grammar.parameters.is_empty() && !self.grammar.indices.is_empty() {
            refuse!(
                rule.name.at,
                "a grammar has macros or indices, and not both; a .hog file can say more"
            );
        }
        Ok(Production {
            nonterminal: nonterminals.get_index_of(&rule.name.text).unwrap_or(0),
            parameters,
            pops,
            right,
        })
    }

    fn letter(&mut self, Token { text, at, .. }: &Token) -> Result<Item> {
        let is_invisible = |c: char| matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{ad}');
        if let Some(c) = text.chars().find(|&c| is_harmful(c) || is_invisible(c)) {
            refuse!(
                *at,
                "a letter cannot have the control character U+{:04X}",
                u32::from(c)
            );
        }
        if !is_terminal_name(&name_of(text)) {
            refuse!(
                *at,
                "with its quotes, this letter is over the length limit of {NAME_BYTES} bytes"
            );
        }
        if text == END_MARK {
            refuse!(
                *at,
                "`{END_MARK}` marks the end of a word in the translation, and cannot be a letter"
            );
        }
        Ok(Item::Letter(
            self.grammar.letters.insert_full(text.clone()).0,
        ))
    }

    fn nonterminal(&mut self, number: usize, name: &Token, next: Option<&Token>) -> Result<Item> {
        match (arity(self.firsts[number]), next) {
            (
                1..,
                Some(Token {
                    kind: Kind::Open, ..
                }),
            ) => Ok(Item::Call(number)),
            (1.., _) => refuse!(
                name.at,
                "the macro `{0}` needs its arguments, as in `{0}(…)`",
                name.text
            ),
            (
                0,
                Some(Token {
                    kind: Kind::Index,
                    text,
                    at,
                    ..
                }),
            ) => {
                let is_short = text
                    .trim_end_matches(|c: char| c.is_ascii_digit())
                    .chars()
                    .count()
                    == 1;
                if !self.has_pops && (!is_short || self.doubts.nonterminals.contains(text)) {
                    let advice = "if the brackets are letters, put them in quotes. EBNF's options are not read";
                    refuse!(
                        *at,
                        "`[{text}]` pushes an index, but no rule pops one; {advice}"
                    );
                }
                Ok(Item::Nonterminal(
                    number,
                    Some(self.grammar.indices.insert_full(text.clone()).0),
                ))
            }
            (0, _) => Ok(Item::Nonterminal(number, None)),
        }
    }

    /// `F()` has one empty argument, unless F has no parameters.
    fn close(&self, call: Option<(&Token, usize, usize)>, before: &Token) -> Result<Option<Item>> {
        let Some((Token { text, at, .. }, number, given)) = call else {
            refuse!(before.at, "these arguments follow no macro");
        };
        match arity(self.firsts[number]) {
            0 if before.kind == Kind::Open => Ok(None),
            needed if needed == given => Ok(Some(Item::Close)),
            needed => refuse!(
                *at,
                "the macro `{text}` has arity {needed}, but is given {given} here"
            ),
        }
    }
}
