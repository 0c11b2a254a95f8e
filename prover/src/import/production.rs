//! From the tokens of one rule to its production: says of each symbol whether it is a letter, a
//! parameter, a nonterminal or the empty word.

use super::doubts::{self, Style};
use super::fault::{Result, refuse};
use super::nonterminals::Nonterminals;
use super::outline::{Name, Rule};
use super::scan::{Kind, Token};
use super::spelling::is_empty_word;
use super::syntax::{Item, Production, Symbol, Use, WordGrammar, enter};
use hopump_kernel::grammar::names::{END_MARK, is_harmful, is_terminal_name, name_of};
use hopump_kernel::limits::NAME_BYTES;
use rustc_hash::FxHashMap;

/// The zero-width space, the word joiner, the byte-order mark and the soft hyphen.
const INVISIBLE: [char; 4] = ['\u{200b}', '\u{2060}', '\u{feff}', '\u{ad}'];

/// Adds a rule to the grammar, with the letters, parameters and indices that are new in it.
pub fn add(grammar: &mut WordGrammar, rule: &Rule, tokens: &[Token], style: &Style) -> Result<()> {
    let mut resolver = Resolver {
        grammar,
        nonterminals: style.nonterminals,
        style,
        rule,
        parameters: FxHashMap::default(),
        open_calls: Vec::new(),
        right: Vec::new(),
    };
    let parameters = resolver.enter_parameters()?;
    let pops = rule
        .pops
        .as_ref()
        .map(|index| enter(&mut resolver.grammar.indices, index));

    for position in 0..tokens.len() {
        resolver.token(tokens, position)?;
    }
    doubts::check_ebnf(tokens, &rule.name.text, style, |token| {
        resolver.is_bare_letter(token)
    })?;
    let right = resolver.right;

    if !grammar.parameters.is_empty() && !grammar.indices.is_empty() {
        refuse!(
            rule.name.at,
            "a grammar has macros or indices, and not both; a .hog file can say more"
        );
    }
    let nonterminal = style.nonterminals.number(&rule.name.text);
    let nonterminal = nonterminal.expect("each left side is a nonterminal");
    grammar.rules.push(Production {
        nonterminal,
        parameters,
        pops,
        right,
    });
    Ok(())
}

struct Resolver<'a> {
    grammar: &'a mut WordGrammar,
    nonterminals: &'a Nonterminals<'a>,
    style: &'a Style<'a>,
    rule: &'a Rule<'a>,
    /// The parameters of this rule, each with its number in the grammar.
    parameters: FxHashMap<&'a str, usize>,
    open_calls: Vec<OpenCall<'a>>,
    /// The items so far.
    right: Vec<Item>,
}

/// A call of a macro whose `)` is still to come.
struct OpenCall<'a> {
    name: &'a Token,
    arity: usize,
    /// The arguments that have begun.
    arguments: usize,
}

impl<'a> Resolver<'a> {
    /// Gives their numbers, in order.
    fn enter_parameters(&mut self) -> Result<Vec<usize>> {
        let mut numbers = Vec::new();
        for Name { text, at, .. } in self.rule.parameters() {
            if self.nonterminals.contains(text) || self.parameters.contains_key(text.as_str()) {
                refuse!(
                    *at,
                    "the parameter `{text}` has the name of another, or of a nonterminal; rename it"
                );
            }
            let number = enter(&mut self.grammar.parameters, text);
            self.parameters.insert(text, number);
            numbers.push(number);
        }
        Ok(numbers)
    }

    fn is_bare_letter(&self, token: &Token) -> bool {
        let text = token.text.as_str();
        token.kind == Kind::Bare
            && !self.nonterminals.contains(text)
            && !self.parameters.contains_key(text)
            && !is_empty_word(text)
    }

    /// Adds the item for the token at this position, if it makes one.
    fn token(&mut self, tokens: &'a [Token], position: usize) -> Result<()> {
        let token = &tokens[position];
        match token.kind {
            Kind::Bare | Kind::Angled => self.name(token, tokens.get(position + 1))?,
            // `''` is the empty word.
            Kind::Quoted if token.text.is_empty() => {}
            Kind::Quoted => self.letter(token)?,
            Kind::Bar => self.right.push(Item::Bar),
            // The nonterminal before these has taken them into account.
            Kind::Open | Kind::Index => {}
            Kind::Comma => {
                if let Some(call) = self.open_calls.last_mut() {
                    call.arguments += 1;
                    self.right.push(Item::Comma);
                }
            }
            Kind::Close => self.close_call(&tokens[position - 1])?,
        }
        Ok(())
    }

    /// A symbol that is bare, or written as `<name>`.
    fn name(&mut self, token: &'a Token, next: Option<&Token>) -> Result<()> {
        let &Token {
            kind, ref text, at, ..
        } = token;
        if let Some(&parameter) = self.parameters.get(text.as_str()) {
            self.right.push(Item::Symbol(Symbol::Parameter(parameter)));
            return Ok(());
        }
        if let Some(nonterminal) = self.nonterminals.number(text) {
            let has_angled_rule = self.nonterminals.first_rules[nonterminal].name.is_angled;
            if kind == Kind::Bare && has_angled_rule {
                return self.keyword(token);
            }
            return self.nonterminal(nonterminal, token, next);
        }
        if kind == Kind::Angled {
            refuse!(at, "the nonterminal `<{text}>` has no rule");
        }

        // In a grammar of λ-terms, `λ x . T` begins with a letter.
        let precedes_symbol =
            next.is_some_and(|next| next.kind.is_name() || next.kind == Kind::Quoted);
        if text == "λ" && precedes_symbol {
            refuse!(
                at,
                "before a symbol, `λ` may be a letter or the empty word; \
                 write `'λ'`, or leave it out"
            );
        }
        if is_empty_word(text) {
            return Ok(());
        }
        doubts::check_letter(token, self.style)?;
        self.letter(token)
    }

    /// A bare name whose rules have `<…>`. In its own rule it is a letter, as in `<if> ::= if …`.
    fn keyword(&mut self, token: &Token) -> Result<()> {
        let text = &token.text;
        if *text != self.rule.name.text || self.style.splitting.is_by_character() {
            refuse!(
                token.at,
                "`{text}` may be a letter or a nonterminal; write `'{text}'` or `<{text}>`"
            );
        }
        self.letter(token)
    }

    fn letter(&mut self, token: &Token) -> Result<()> {
        let &Token { ref text, at, .. } = token;
        if let Some(c) = text
            .chars()
            .find(|&c| is_harmful(c) || INVISIBLE.contains(&c))
        {
            let code = u32::from(c);
            refuse!(
                at,
                "a letter cannot have the control character U+{code:04X}"
            );
        }
        if !is_terminal_name(&name_of(text)) {
            refuse!(
                at,
                "with its quotes, this letter is over the length limit of {NAME_BYTES} bytes"
            );
        }
        if text == END_MARK {
            refuse!(
                at,
                "`{END_MARK}` marks the end of a word in the translation, and cannot be a letter"
            );
        }

        let letter = enter(&mut self.grammar.letters, text);
        self.right.push(Item::Symbol(Symbol::Letter(letter)));
        Ok(())
    }

    /// A nonterminal, with the `(` or the index that comes `next`.
    fn nonterminal(
        &mut self,
        nonterminal: usize,
        name: &'a Token,
        next: Option<&Token>,
    ) -> Result<()> {
        let arity = self.nonterminals.arity(nonterminal);
        let is_called = next.is_some_and(|next| next.kind == Kind::Open);
        if is_called {
            self.open_calls.push(OpenCall {
                name,
                arity,
                arguments: 1,
            });
        }

        if arity > 0 {
            if !is_called {
                let text = &name.text;
                refuse!(
                    name.at,
                    "the macro `{text}` needs its arguments, as in `{text}(…)`"
                );
            }
            self.right.push(Item::Call(nonterminal));
            return Ok(());
        }

        let pushes = match next {
            Some(index) if index.kind == Kind::Index => Some(self.pushed_index(index)?),
            _ => None,
        };
        self.right.push(Item::Symbol(Symbol::Nonterminal(Use {
            nonterminal,
            pushes,
        })));
        Ok(())
    }

    /// Where no rule pops, `A[item]` is more likely an option of EBNF than a push. Only a name such
    /// as `g` or `g1` is then taken for an index.
    fn pushed_index(&mut self, token: &Token) -> Result<usize> {
        let text = &token.text;
        let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
        let looks_like_index = stem.chars().count() == 1 && !self.nonterminals.contains(text);
        if !self.nonterminals.any_pops && !looks_like_index {
            refuse!(
                token.at,
                "`[{text}]` pushes an index, but no rule pops one; \
                 if the brackets are letters, put them in quotes. EBNF's options are not read"
            );
        }
        Ok(enter(&mut self.grammar.indices, text))
    }

    /// A `)`. `F()` has one empty argument, unless F has no parameters: then it is just `F`.
    fn close_call(&mut self, previous: &Token) -> Result<()> {
        let Some(call) = self.open_calls.pop() else {
            refuse!(previous.at, "these arguments follow no macro");
        };
        let OpenCall {
            name,
            arity,
            arguments,
        } = call;
        if arity == 0 && previous.kind == Kind::Open {
            return Ok(());
        }
        if arguments != arity {
            let text = &name.text;
            refuse!(
                name.at,
                "the macro `{text}` has arity {arity}, but is given {arguments} here"
            );
        }
        self.right.push(Item::Close);
        Ok(())
    }
}
