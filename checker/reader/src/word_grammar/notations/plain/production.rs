//! From the tokens of one rule to its definition: says of each symbol whether it is a letter, a
//! parameter, a nonterminal or the empty word.

use super::advice::USE_NOTATION;
use super::nonterminals::Nonterminals;
use super::outline::{Name, Rule};
use super::refusals;
use super::scan::{Kind, Token};
use super::spelling::{Terminals, is_empty_word, is_unseen};
use super::strings::unseen;
use super::style::Style;
use crate::characters::CharSet;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::tree::{self, Definition, Expr, NodeId, Role, Tree};
use hopump_kernel::grammar::names::{END_MARK, is_terminal_name, name_of};
use hopump_kernel::hashing::HashSet;
use hopump_kernel::limits::NAME_BYTES;
use std::mem::take;
use std::ops::Range;

/// Adds a rule to the tree. `tokens` are those of its right side.
pub fn add(tree: &mut Tree, rule: &Rule, tokens: &[Token], style: &Style) -> Result<()> {
    let mut resolver = Resolver {
        tree,
        nonterminals: style.nonterminals,
        style,
        rule,
        parameters: parameters(rule, style.nonterminals)?,
        open_calls: Vec::new(),
        group: Group::default(),
    };
    for position in 0..tokens.len() {
        resolver.token(tokens, position)?;
    }
    refusals::check_ebnf(tokens, &rule.name.text, style, |token| {
        resolver.is_bare_letter(token)
    })?;
    let body = resolver.end_group(rule.name.at)?;

    tree.definitions.push(Definition {
        name: tree::Name {
            text: rule.name.text.clone(),
            at: rule.name.at,
        },
        role: Role::Part,
        parameters: rule.parameters().iter().map(|it| it.text.clone()).collect(),
        pops: rule.pops.clone(),
        body,
        span: rule.name.at..rule.end(),
    });
    Ok(())
}

fn parameters<'a>(rule: &'a Rule, nonterminals: &Nonterminals) -> Result<HashSet<&'a str>> {
    let mut names = HashSet::default();
    for Name { text, at, .. } in rule.parameters() {
        if nonterminals.contains(text) || !names.insert(text.as_str()) {
            refuse!(
                *at,
                "the parameter `{text}` has the name of another, or of a nonterminal; rename it"
            );
        }
    }
    Ok(names)
}

/// A token may be spelt in more ways than its text shows, so a node has only its place.
fn place(at: usize) -> Range<usize> {
    at..at
}

struct Resolver<'a> {
    tree: &'a mut Tree,
    nonterminals: &'a Nonterminals,
    style: &'a Style<'a>,
    rule: &'a Rule<'a>,
    parameters: HashSet<&'a str>,
    open_calls: Vec<OpenCall<'a>>,
    /// The innermost argument, or else the right side.
    group: Group,
}

/// Alternatives that are being read.
#[derive(Default)]
struct Group {
    finished: Vec<NodeId>,
    /// The symbols so far of the last one.
    symbols: Vec<NodeId>,
}

/// A call of a macro whose `)` is still to come.
struct OpenCall<'a> {
    name: &'a Token,
    arity: usize,
    /// The arguments that have ended.
    arguments: Vec<NodeId>,
    around: Group,
}

impl<'a> Resolver<'a> {
    fn add_symbol(&mut self, expr: Expr, at: usize) -> Result<()> {
        let node = self.tree.add(expr, place(at))?;
        self.group.symbols.push(node);
        Ok(())
    }

    fn end_alternative(&mut self, at: usize) -> Result<()> {
        let symbols = take(&mut self.group.symbols);
        let alternative = self.tree.sequence(symbols, place(at))?;
        self.group.finished.push(alternative);
        Ok(())
    }

    fn end_group(&mut self, at: usize) -> Result<NodeId> {
        self.end_alternative(at)?;
        self.tree.choice(take(&mut self.group.finished), place(at))
    }

    fn is_bare_letter(&self, token: &Token) -> bool {
        let text = token.text.as_str();
        token.kind == Kind::Bare
            && !self.nonterminals.contains(text)
            && !self.parameters.contains(text)
            && !is_empty_word(text)
    }

    /// Adds the node for the token at this position, if it makes one.
    fn token(&mut self, tokens: &'a [Token], position: usize) -> Result<()> {
        let token = &tokens[position];
        match token.kind {
            Kind::Bare | Kind::Angled => self.name(token, tokens.get(position + 1))?,
            // `''` is the empty word.
            Kind::Quoted if token.text.is_empty() => {}
            Kind::Quoted => self.letter(token)?,
            Kind::Bar => self.end_alternative(token.at)?,
            // The nonterminal before these has taken them into account.
            Kind::Open | Kind::Index => {}
            Kind::Comma => {
                if let Some(mut call) = self.open_calls.pop() {
                    call.arguments.push(self.end_group(token.at)?);
                    self.open_calls.push(call);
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
        if self.parameters.contains(text.as_str()) {
            return self.add_symbol(Expr::Parameter(text.clone()), at);
        }
        if let Some(nonterminal) = self.nonterminals.number(text) {
            let has_angled_rule = self.nonterminals.is_angled(nonterminal);
            if kind == Kind::Bare && has_angled_rule {
                return self.keyword(token);
            }
            return self.nonterminal(nonterminal, token, next);
        }
        // It has no rule, which is an error only if the start reaches it.
        if kind == Kind::Angled {
            return self.add_symbol(Expr::Name(text.clone()), at);
        }

        // In a grammar of λ-terms, `λ x . T` begins with a letter.
        let precedes_symbol =
            next.is_some_and(|next| next.kind.is_name() || next.kind == Kind::Quoted);
        if text == "λ" && precedes_symbol {
            refuse!(
                at,
                "before a symbol, `λ` may be a {} or the empty word; \
                 write `'λ'`, or leave it out",
                self.style.terminals.noun()
            );
        }
        if is_empty_word(text) {
            return Ok(());
        }
        refusals::check_letter(token, next, self.style)?;
        self.letter(token)
    }

    /// A bare name whose rules have `<…>`. In its own rule it is a letter, as in `<if> ::= if …`.
    fn keyword(&mut self, token: &Token) -> Result<()> {
        let text = &token.text;
        if *text != self.rule.name.text || self.style.splitting.is_by_character() {
            refuse!(
                token.at,
                "`{text}` may be a {} or a nonterminal; write `'{text}'` or `<{text}>`",
                self.style.terminals.noun()
            );
        }
        self.letter(token)
    }

    fn letter(&mut self, token: &Token) -> Result<()> {
        let &Token { ref text, at, .. } = token;
        if self.style.terminals == Terminals::Strings {
            return self.string(token);
        }
        if let Some(c) = text.chars().find(|&c| is_unseen(c)) {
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

        self.add_symbol(Expr::Letter(text.clone()), at)
    }

    /// A terminal under `--characters`.
    fn string(&mut self, token: &Token) -> Result<()> {
        let &Token { ref text, at, .. } = token;
        // In quotes, such a character has been written as an escape.
        if token.kind == Kind::Bare
            && let Some(c) = text.chars().find(|&c| is_unseen(c))
        {
            refuse!(at, "{}", unseen(c));
        }
        let string = self.tree.string(text.chars().map(CharSet::of), place(at))?;
        self.group.symbols.push(string);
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
        let text = name.text.clone();
        match next {
            Some(open) if open.kind == Kind::Open => {
                self.open_calls.push(OpenCall {
                    name,
                    arity,
                    arguments: Vec::new(),
                    around: take(&mut self.group),
                });
                Ok(())
            }
            _ if arity > 0 => refuse!(
                name.at,
                "the macro `{text}` needs its arguments, as in `{text}(…)`"
            ),
            Some(index) if index.kind == Kind::Index => {
                self.check_push(index)?;
                let index = index.text.clone();
                self.add_symbol(Expr::Push { name: text, index }, name.at)
            }
            _ => self.add_symbol(Expr::Name(text), name.at),
        }
    }

    /// Where no rule pops, `A[item]` is more likely an option of EBNF than a push. Only a name such
    /// as `g` or `g1` is then taken for an index.
    fn check_push(&self, token: &Token) -> Result<()> {
        let text = &token.text;
        let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
        let looks_like_index = stem.chars().count() == 1 && !self.nonterminals.contains(text);
        if !self.nonterminals.any_pops && !looks_like_index {
            refuse!(
                token.at,
                "`[{text}]` pushes an index, but no rule pops one. If the brackets are {}s, put \
                 them in quotes. They may also be an option, {USE_NOTATION} write out the \
                 alternatives with and without it",
                self.style.terminals.noun()
            );
        }
        Ok(())
    }

    /// A `)`. `F()` has one empty argument, unless F has no parameters: then it is just `F`.
    fn close_call(&mut self, previous: &Token) -> Result<()> {
        let Some(mut call) = self.open_calls.pop() else {
            refuse!(previous.at, "these arguments follow no macro");
        };
        let &Token { ref text, at, .. } = call.name;
        let name = text.clone();
        let expr = if call.arity == 0 && previous.kind == Kind::Open {
            Expr::Name(name)
        } else {
            call.arguments.push(self.end_group(at)?);
            let (arity, given) = (call.arity, call.arguments.len());
            if given != arity {
                refuse!(
                    at,
                    "the macro `{text}` has arity {arity}, but is given {given} here"
                );
            }
            let arguments = call.arguments;
            Expr::Call { name, arguments }
        };
        self.group = call.around;
        self.add_symbol(expr, at)
    }
}
