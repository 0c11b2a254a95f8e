//! From the tokens of one rule to its definition: says of each symbol whether it is a letter, a
//! parameter, a nonterminal or the empty word.

use super::doubts::{self, Style};
use super::nonterminals::Nonterminals;
use super::outline::{Name, Rule};
use super::scan::{Kind, Token};
use super::spelling::{Terminals, is_empty_word};
use crate::characters::CharSet;
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::tree::{self, Definition, Expr, NodeId, Role, Tree};
use hopump_kernel::grammar::names::{END_MARK, is_harmful, is_terminal_name, name_of};
use hopump_kernel::hashing::HashSet;
use hopump_kernel::limits::NAME_BYTES;
use std::mem::take;
use std::ops::Range;

/// The zero-width space, the word joiner, the byte-order mark and the soft hyphen.
const INVISIBLE: [char; 4] = ['\u{200b}', '\u{2060}', '\u{feff}', '\u{ad}'];

/// Adds rules to a tree.
pub struct Productions<'a> {
    tree: &'a mut Tree,
    style: &'a Style<'a>,
    terminals: Terminals,
    has_macros: bool,
    has_indices: bool,
}

impl<'a> Productions<'a> {
    pub fn new(tree: &'a mut Tree, style: &'a Style<'a>, terminals: Terminals) -> Self {
        Productions {
            tree,
            style,
            terminals,
            has_macros: false,
            has_indices: false,
        }
    }

    pub fn add(&mut self, rule: &Rule, tokens: &[Token]) -> Result<()> {
        let body = self.body(rule, tokens)?;

        self.has_macros |= rule.arity() > 0;
        self.has_indices |= rule.pops.is_some() || tokens.iter().any(|it| it.kind == Kind::Index);
        if self.has_macros && self.has_indices {
            refuse!(
                rule.name.at,
                "a grammar has macros or indices, and not both; a .hog file can say more"
            );
        }

        self.tree.definitions.push(Definition {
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

    fn body(&mut self, rule: &Rule, tokens: &[Token]) -> Result<NodeId> {
        let style = self.style;
        let mut resolver = Resolver {
            tree: self.tree,
            nonterminals: style.nonterminals,
            style,
            terminals: self.terminals,
            rule,
            parameters: parameters(rule, style.nonterminals)?,
            open_calls: Vec::new(),
            group: Group::default(),
        };
        for position in 0..tokens.len() {
            resolver.token(tokens, position)?;
        }
        doubts::check_ebnf(tokens, &rule.name.text, style, |token| {
            resolver.is_bare_letter(token)
        })?;
        resolver.end_group(rule.name.at)
    }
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
    nonterminals: &'a Nonterminals<'a>,
    style: &'a Style<'a>,
    terminals: Terminals,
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
            let has_angled_rule = self.nonterminals.first_rules[nonterminal].name.is_angled;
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
        if self.terminals == Terminals::Strings {
            let string = self.tree.string(text.chars().map(CharSet::of), place(at))?;
            self.group.symbols.push(string);
            return Ok(());
        }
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

        self.add_symbol(Expr::Letter(text.clone()), at)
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
                "`[{text}]` pushes an index, but no rule pops one; \
                 if the brackets are letters, put them in quotes. EBNF's options are not read"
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
