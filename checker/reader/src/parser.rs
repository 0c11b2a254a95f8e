//! Rules and terms, which the three formats share.

use super::error::{Fault, bail, ensure, place};
use super::lexer::{Kind, Lexer, Token, detect};
use super::source::Format;
use super::syntax::{Node, Shape, Syntax};
use hopump_kernel::hashing::HashMap;
use hopump_kernel::limits::{ARITY, GRAMMAR_NODES};

pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub syntax: Syntax<'a>,
    /// For each name, the variables in scope that have it, innermost last.
    scope: HashMap<&'a str, Vec<usize>>,
    /// Whether a parameter has been named twice.
    repeats: bool,
}

/// A term that has begun and not yet ended.
#[derive(Default)]
struct Frame<'a> {
    /// The place of its opening parenthesis. Without one, it ends where the term around it ends.
    parenthesis: Option<usize>,
    parameters: Vec<(Token<'a>, usize)>,
    /// The sides of a choice before the current one.
    sides: Vec<usize>,
    current: Option<usize>,
    /// The part of a pair before its comma.
    first: Option<usize>,
    /// A `_case` with its number of branches, or a `_dcons`, that the term begins with, and what follows it.
    keyword: Option<(Token<'a>, usize, Vec<usize>)>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Self, Fault> {
        let lexer = Lexer::new(text, 0, detect(text), None)?;
        let syntax = Syntax {
            text,
            format: lexer.format,
            ..Syntax::default()
        };
        Ok(Parser {
            lexer,
            syntax,
            scope: HashMap::default(),
            repeats: false,
        })
    }

    pub fn rule(&mut self) -> Result<(), Fault> {
        if let Token {
            kind: Kind::Lower,
            text,
            at,
        } = self.lexer.next
        {
            bail!(
                at,
                "a rule's name must begin with a capital letter, but `{text}` is lower-case"
            );
        }
        let name = self.lexer.expect(Kind::Upper, "a rule")?;
        let parameters = self.parameters()?;
        self.lexer
            .expect(Kind::Arrow, "a lower-case parameter or `->`")?;
        let body = self.right_side(
            name,
            Frame {
                parameters,
                ..Frame::default()
            },
        )?;
        let nonterminal = self.syntax.nonterminals.enter(name);
        let rules = &mut self.syntax.nonterminals.entries[nonterminal].1;
        self.syntax
            .further_rules
            .extend((!rules.is_empty()).then_some(name));
        rules.push(body);
        Ok(())
    }

    /// Reads a list of variables, and brings them into scope.
    fn parameters(&mut self) -> Result<Vec<(Token<'a>, usize)>, Fault> {
        let first = self.syntax.variables;
        let mut parameters = Vec::new();
        while let Some(name) = self.lexer.accept(Kind::Lower)? {
            let bound = self.scope.entry(name.text).or_default();
            let earlier = bound
                .last()
                .copied()
                .filter(|&other| other >= first && name.text != "_");
            if earlier.is_some() {
                let twice = format!("the parameter `{}` is named twice", name.text);
                ensure!(self.syntax.format == Format::Hrs, name.at, "{twice}");
                let first = !std::mem::replace(&mut self.repeats, true);
                let line = first.then(|| place(self.syntax.text, name.at).0);
                let meaning = "as in HorSat2, a repeated name means the first";
                self.syntax
                    .notes
                    .extend(line.map(|line| format!("{twice} on line {line}; {meaning}")));
            }
            bound.push(earlier.unwrap_or(self.syntax.variables));
            parameters.push((name, self.syntax.variables));
            self.syntax.variables += 1;
        }
        Ok(parameters)
    }

    /// Reads a term and its full stop.
    fn right_side(&mut self, rule: Token<'a>, mut frame: Frame<'a>) -> Result<usize, Fault> {
        let (mut outer, format) = (Vec::new(), self.syntax.format);
        loop {
            let Token { kind, text, at } = self.lexer.next;
            // A nonterminal may be called `End`, but `End.` at the start of a line closes the section.
            let closes =
                format == Format::Inf && self.lexer.at_new_line() && self.lexer.at_sentence("End");
            let (depth, has_begun) = (
                outer.len(),
                frame.current.is_some() || frame.keyword.is_some(),
            );
            ensure!(
                depth <= GRAMMAR_NODES,
                at,
                "this term is over the nesting limit of {GRAMMAR_NODES}"
            );
            let is_name = matches!(kind, Kind::Upper | Kind::Lower | Kind::Letter);
            match kind {
                _ if self.at_lambda() => outer.push(std::mem::replace(&mut frame, self.lambda()?)),
                Kind::Lower if format == Format::Hrs && matches!(text, "_case" | "_dcons") => {
                    ensure!(
                        !has_begun,
                        at,
                        "as an argument, a `{text}` needs parentheses around it"
                    );
                    let (keyword, is_case) = (self.lexer.advance()?, text == "_case");
                    let count = if is_case {
                        self.lexer.number("a count of branches", ARITY)?
                    } else {
                        1
                    };
                    frame.keyword = Some((keyword, count as usize, Vec::new()));
                }
                Kind::Number if format == Format::Hrs => {
                    let number = Shape::Number(self.lexer.number("a number", u32::MAX)?);
                    let number = self.node(number, text, at);
                    self.apply(&mut frame, number);
                }
                _ if is_name && !closes => self.name().map(|it| self.apply(&mut frame, it))?,
                Kind::Sign('(') => {
                    self.lexer.advance()?;
                    outer.push(std::mem::take(&mut frame));
                    frame.parenthesis = Some(at);
                }
                Kind::Sign('|' | '+') if format == Format::Hog && frame.current.is_some() => {
                    self.lexer.advance()?;
                    frame.sides.extend(frame.current.take());
                }
                Kind::Sign(',') if format == Format::Hrs && frame.parenthesis.is_some() => {
                    let Frame {
                        parenthesis, first, ..
                    } = frame;
                    ensure!(
                        first.is_none(),
                        at,
                        "a pair has two parts; for three, write `(s, (t, u))`"
                    );
                    frame = Frame {
                        parenthesis,
                        first: Some(self.close(frame)?),
                        ..Frame::default()
                    };
                    self.lexer.advance()?;
                }
                Kind::Sign(')' | '.' | ',')
                    if text != "," || format == Format::Hrs && !outer.is_empty() =>
                {
                    let parenthesis = frame.parenthesis;
                    let term = self.close(frame)?;
                    match (parenthesis, outer.pop()) {
                        (Some(open), _) if text == "." => bail!(open, "this `(` is never closed"),
                        (_, None) if text == ")" => bail!(at, "this `)` has no `(` to match"),
                        (_, None) => return self.lexer.advance().map(|_| term),
                        (_, Some(around)) => frame = around,
                    }
                    if parenthesis.is_some() {
                        self.lexer.advance()?;
                    }
                    self.apply(&mut frame, term);
                }
                _ if !has_begun => return self.lexer.unexpected("a term"),
                Kind::Sign(_) | Kind::Number => {
                    return self.lexer.unexpected("a term or a full stop");
                }
                _ if text == "%" => return self.lexer.unexpected("a term or a full stop"),
                Kind::Arrow
                    if self.lexer.last_line_end <= rule.at || frame.parenthesis.is_some() =>
                {
                    let cause = format!(
                        "a full stop, a `)` or `{}` is missing before it",
                        self.fun()
                    );
                    bail!(at, "unexpected `{text}` inside a term: {cause}");
                }
                _ => {
                    // By the time of its arrow, the next rule's head has been taken for arguments.
                    let at = if kind == Kind::Arrow {
                        self.lexer.last_line_end
                    } else {
                        self.lexer.last_end
                    };
                    bail!(
                        at,
                        "missing full stop `.` at the end of the rule for `{}`",
                        rule.text
                    );
                }
            }
        }
    }

    fn fun(&self) -> &'static str {
        if self.syntax.format == Format::Hrs {
            "_fun"
        } else {
            "fun"
        }
    }

    fn at_lambda(&self) -> bool {
        // A .hrs file may have a terminal `fun`. Its .hog form declares it, and writes λ as `\`.
        self.lexer.next.kind == Kind::Sign('λ')
            || self.lexer.next.text == self.fun()
                && self.syntax.terminals.find(self.fun()).is_none()
    }

    fn lambda(&mut self) -> Result<Frame<'a>, Fault> {
        let keyword = self.lexer.advance()?;
        let parameters = self.parameters()?;
        if parameters.is_empty() {
            return self
                .lexer
                .unexpected(&format!("a variable after `{}`", keyword.text));
        }
        if keyword.kind == Kind::Lower || !self.lexer.sign('.')? {
            self.lexer.expect(Kind::Arrow, "a variable or `->`")?;
        }
        Ok(Frame {
            parameters,
            ..Frame::default()
        })
    }

    fn name(&mut self) -> Result<usize, Fault> {
        let name = self
            .lexer
            .terminal()?
            .map_or_else(|| self.lexer.advance(), Ok)?;
        let shape = match (
            name.kind,
            self.scope.get(name.text).and_then(|bound| bound.last()),
        ) {
            // Its rules may come later, so `resolve` fills in the number.
            (Kind::Upper, _) => Shape::Nonterminal(0),
            (Kind::Lower, Some(&variable)) => Shape::Variable(variable),
            _ => Shape::Terminal(self.syntax.terminals.enter(name)),
        };
        Ok(self.node(shape, name.text, name.at))
    }

    fn node(&mut self, shape: Shape, name: &'a str, at: usize) -> usize {
        self.syntax.nodes.push(Node { shape, name, at });
        self.syntax.nodes.len() - 1
    }

    fn apply(&mut self, frame: &mut Frame<'a>, argument: usize) {
        if let Some((.., operands)) = &mut frame.keyword {
            return operands.push(argument);
        }
        let Some(function) = frame.current else {
            return frame.current = Some(argument);
        };
        let Node {
            ref mut shape, at, ..
        } = self.syntax.nodes[function];
        match shape {
            Shape::App(_, arguments) => arguments.push(argument),
            _ => frame.current = Some(self.node(Shape::App(function, vec![argument]), "", at)),
        }
    }

    fn close(&mut self, mut frame: Frame<'a>) -> Result<usize, Fault> {
        let mut term = match (frame.keyword, frame.current) {
            (Some((keyword, count, operands)), _) => self.inspection(keyword, count, &operands)?,
            (None, Some(term)) => term,
            (None, None) => return self.lexer.unexpected("a term"),
        };
        if let Some((first, at)) = frame.first.zip(frame.parenthesis) {
            term = self.node(Shape::Pair(first, term), "(…, …)", at);
        }
        if let Some(&first) = frame.sides.first() {
            frame.sides.push(term);
            term = self.node(Shape::Choice(frame.sides), "", self.syntax.nodes[first].at);
        }
        for (name, variable) in frame.parameters.into_iter().rev() {
            self.scope.entry(name.text).or_default().pop();
            term = self.node(Shape::Abs(variable, term), name.text, name.at);
        }
        Ok(term)
    }

    /// `_case n s t1 … tn`, or `_dcons s f` with any further arguments for `f`.
    fn inspection(
        &mut self,
        keyword: Token<'a>,
        count: usize,
        operands: &[usize],
    ) -> Result<usize, Fault> {
        let Token { text, at, .. } = keyword;
        let shape = match (text, operands) {
            ("_dcons", &[pair, function]) => Shape::Unpair(pair, function),
            ("_dcons", &[pair, function, ref more @ ..]) => Shape::App(
                self.node(Shape::Unpair(pair, function), text, at),
                more.into(),
            ),
            ("_dcons", _) => bail!(at, "`_dcons` needs a pair and a function"),
            _ if count == 0 => bail!(at, "a `_case` needs at least one branch"),
            (_, [number, branches @ ..]) if branches.len() == count => {
                Shape::Case(*number, branches.into())
            }
            _ => {
                let (found, es) = (
                    operands.len().saturating_sub(1),
                    if count == 1 { "" } else { "es" },
                );
                bail!(
                    at,
                    "`_case {count}` needs a number and then {count} branch{es}, but has {found}"
                );
            }
        };
        Ok(self.node(shape, text, at))
    }
}
