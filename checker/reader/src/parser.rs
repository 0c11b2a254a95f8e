//! Rules and terms, which the three formats share.

use crate::error::{Fault, bail, place};
use crate::lexer::{Letters, Lexer, Token, TokenKind};
use crate::source::Format;
use crate::syntax::{Declaration, Node, NodeId, Shape, Syntax};
use hopump_kernel::hashing::HashMap;
use hopump_kernel::limits::{ARITY, GRAMMAR_NODES};

pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub syntax: Syntax<'a>,
    /// For each name, the variables in scope that have it, innermost last.
    scope: HashMap<&'a str, Vec<usize>>,
    /// Where each variable is bound that hides another, until it is first used.
    hiding: HashMap<usize, Token<'a>>,
    /// Only the first parameter of a file that is named twice gets a note.
    has_noted_repeat: bool,
}

/// A term that has begun and not yet ended. In `(fun x -> a x | b x`, the inner frame has the
/// parameter `x`, the side `a x` and the current term `b x`. The one around it has the parenthesis.
#[derive(Default)]
struct Frame<'a> {
    /// The place of its opening parenthesis. Without one, it ends where the term around it ends.
    parenthesis: Option<usize>,
    parameters: Vec<Parameter<'a>>,
    /// The sides of a choice before the current one.
    sides: Vec<NodeId>,
    /// The head and the arguments so far, as one term.
    current: Option<NodeId>,
    /// The part of a pair before its comma.
    before_comma: Option<NodeId>,
    /// If the term begins with a keyword, this takes the place of `current`.
    inspection: Option<Inspection<'a>>,
}

impl<'a> Frame<'a> {
    fn binding(parameters: Vec<Parameter<'a>>) -> Self {
        Frame {
            parameters,
            ..Frame::default()
        }
    }

    fn has_begun(&self) -> bool {
        self.current.is_some() || self.inspection.is_some()
    }
}

struct Parameter<'a> {
    name: Token<'a>,
    variable: usize,
}

/// A term of the `.hrs` format that takes data apart.
struct Inspection<'a> {
    keyword: Token<'a>,
    form: Form,
    operands: Vec<NodeId>,
}

enum Form {
    /// `_case n s t1 … tn`
    Case { branches: usize },
    /// `_dcons s f`, with any further arguments for `f`.
    Dcons,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, format: Format) -> Result<Self, Fault> {
        Ok(Parser {
            lexer: Lexer::new(text, 0, format, Letters::Quoted)?,
            syntax: Syntax {
                text,
                format,
                ..Syntax::default()
            },
            scope: HashMap::default(),
            hiding: HashMap::default(),
            has_noted_repeat: false,
        })
    }

    pub fn declare(&mut self, name: Token<'a>, declaration: Declaration) -> Result<(), Fault> {
        let position = self.syntax.enter_terminal(name);
        let terminal = &mut self.syntax.terminals.entries[position];
        if terminal.declaration.is_some() {
            bail!(name.at, "the terminal `{}` is declared twice", name.text);
        }
        terminal.declaration = Some(declaration);
        Ok(())
    }

    /// Reads `F x y -> t.`
    pub fn rule(&mut self) -> Result<(), Fault> {
        let Token { kind, text, at } = self.lexer.next;
        if kind == TokenKind::Lower {
            bail!(
                at,
                "a rule's name must begin with a capital letter, but `{text}` is lower-case"
            );
        }
        let name = self.lexer.expect(TokenKind::Upper, "a rule")?;
        let parameters = self.parameters()?;
        self.lexer
            .expect(TokenKind::Arrow, "a lower-case parameter or `->`")?;
        let body = self.right_side(name, Frame::binding(parameters))?;

        let nonterminal = self.syntax.enter_nonterminal(name);
        let rules = &mut self.syntax.nonterminals.entries[nonterminal].rules;
        if !rules.is_empty() {
            self.syntax.further_rules.push(name);
        }
        rules.push(body);
        Ok(())
    }

    /// Reads a list of variables, and brings them into scope.
    fn parameters(&mut self) -> Result<Vec<Parameter<'a>>, Fault> {
        let first_of_list = self.syntax.variables;
        let mut parameters = Vec::new();
        while let Some(name) = self.lexer.accept(TokenKind::Lower)? {
            let variable = self.syntax.variables;
            self.syntax.variables += 1;
            parameters.push(Parameter { name, variable });

            let namesakes = self.scope.entry(name.text).or_default();
            match namesakes.last() {
                Some(&earlier) if earlier >= first_of_list && name.text != "_" => {
                    namesakes.push(earlier);
                    self.repeated_parameter(name)?;
                }
                Some(_) => {
                    namesakes.push(variable);
                    self.hiding.insert(variable, name);
                }
                None => namesakes.push(variable),
            }
        }
        Ok(parameters)
    }

    /// Only the `.hrs` format allows `F x x`.
    fn repeated_parameter(&mut self, name: Token) -> Result<(), Fault> {
        let twice = format!("the parameter `{}` is named twice", name.text);
        if self.syntax.format != Format::Hrs {
            bail!(name.at, "{twice}");
        }
        if !self.has_noted_repeat {
            self.has_noted_repeat = true;
            let (line, _) = place(self.syntax.text, name.at);
            let meaning = "as in HorSat2, a repeated name means the first";
            let note = format!("{twice} on line {line}; {meaning}");
            self.syntax.notes.push(note);
        }
        Ok(())
    }

    /// Reads a term and its full stop. In place of recursion, `frame` is the innermost term that is
    /// open, and `outer` holds those around it.
    fn right_side(&mut self, rule: Token<'a>, mut frame: Frame<'a>) -> Result<NodeId, Fault> {
        let is_hog = self.syntax.format == Format::Hog;
        let is_hrs = self.syntax.format == Format::Hrs;
        let mut outer = Vec::new();
        loop {
            let Token { kind, text, at } = self.lexer.next;
            if outer.len() > GRAMMAR_NODES {
                bail!(at, "this term is over the nesting limit of {GRAMMAR_NODES}");
            }
            match kind {
                _ if self.at_lambda() => {
                    outer.push(frame);
                    frame = self.lambda()?;
                }
                TokenKind::Lower if is_hrs && matches!(text, "_case" | "_dcons") => {
                    self.begin_inspection(&mut frame)?;
                }
                TokenKind::Number if is_hrs => {
                    let number = self.number()?;
                    self.append(&mut frame, number);
                }
                TokenKind::Upper | TokenKind::Lower | TokenKind::Letter
                    if !self.at_end_of_inf_section() =>
                {
                    let name = self.name()?;
                    self.append(&mut frame, name);
                }
                TokenKind::Sign('(') => {
                    self.lexer.advance()?;
                    outer.push(frame);
                    frame = Frame::default();
                    frame.parenthesis = Some(at);
                }
                TokenKind::Sign('|' | '+') if is_hog && frame.current.is_some() => {
                    self.lexer.advance()?;
                    if let Some(side) = frame.current.take() {
                        frame.sides.push(side);
                    }
                }
                TokenKind::Sign(',') if is_hrs && frame.parenthesis.is_some() => {
                    frame = self.comma_of_pair(frame)?;
                }
                // In `(_fun x -> s, t)` the comma ends the function, and is then looked at again.
                TokenKind::Sign(',') if is_hrs => match outer.pop() {
                    Some(around) => frame = self.end_inner_term(frame, around)?,
                    None => return Err(self.stray_token(rule, &frame)),
                },
                TokenKind::Sign(')' | '.') => match outer.pop() {
                    Some(around) => frame = self.end_inner_term(frame, around)?,
                    None => return self.end_right_side(frame),
                },
                _ => return Err(self.stray_token(rule, &frame)),
            }
        }
    }

    /// A nonterminal may be called `End`, but `End.` at the start of a line closes the section.
    fn at_end_of_inf_section(&self) -> bool {
        self.syntax.format == Format::Inf
            && self.lexer.at_new_line()
            && self.lexer.at_sentence("End")
    }

    fn lambda_keyword(&self) -> &'static str {
        match self.syntax.format {
            Format::Hrs => "_fun",
            Format::Hog | Format::Inf => "fun",
        }
    }

    fn at_lambda(&self) -> bool {
        let next = self.lexer.next;
        // A .hrs file may have a terminal `fun`. Its .hog form declares it, and writes λ as `\`.
        next.kind == TokenKind::Lambda
            || (next.text == self.lambda_keyword() && !self.syntax.terminals.contains(next.text))
    }

    /// Reads `fun x y ->`, `λx y ->` or `λx y.`, and gives the frame for the body.
    fn lambda(&mut self) -> Result<Frame<'a>, Fault> {
        let keyword = self.lexer.advance()?;
        let parameters = self.parameters()?;
        if parameters.is_empty() {
            let wanted = format!("a variable after `{}`", keyword.text);
            return Err(self.lexer.unexpected(&wanted));
        }
        let has_dot = keyword.kind == TokenKind::Lambda && self.lexer.accept_sign('.')?;
        if !has_dot {
            self.lexer.expect(TokenKind::Arrow, "a variable or `->`")?;
        }
        Ok(Frame::binding(parameters))
    }

    /// Reads `_case n` or `_dcons`.
    fn begin_inspection(&mut self, frame: &mut Frame<'a>) -> Result<(), Fault> {
        let Token { text, at, .. } = self.lexer.next;
        if frame.has_begun() {
            bail!(at, "as an argument, a `{text}` needs parentheses around it");
        }
        let keyword = self.lexer.advance()?;
        let form = if text == "_case" {
            let branches = self.lexer.expect_number("a count of branches", ARITY)? as usize;
            Form::Case { branches }
        } else {
            Form::Dcons
        };
        frame.inspection = Some(Inspection {
            keyword,
            form,
            operands: Vec::new(),
        });
        Ok(())
    }

    fn number(&mut self) -> Result<NodeId, Fault> {
        let Token { text, at, .. } = self.lexer.next;
        let number = self.lexer.expect_number("a number", u32::MAX)?;
        Ok(self.node(Shape::Number(number), text, at))
    }

    /// Reads a variable, a terminal or a nonterminal.
    fn name(&mut self) -> Result<NodeId, Fault> {
        let Some(name) = self.lexer.accept_terminal()? else {
            let name = self.lexer.advance()?;
            // Its rules may come later, so `names::resolve` fills in the number.
            return Ok(self.node(Shape::Nonterminal(0), name.text, name.at));
        };
        let innermost = self.scope.get(name.text).and_then(|bound| bound.last());
        let shape = match innermost {
            // A name in quotes is a terminal, even where a variable has that name.
            Some(&variable) if name.kind == TokenKind::Lower => {
                if let Some(binder) = self.hiding.remove(&variable) {
                    self.syntax.hiding_variables.push(binder);
                }
                Shape::Variable(variable)
            }
            _ => Shape::Terminal(self.syntax.enter_terminal(name)),
        };
        Ok(self.node(shape, name.text, name.at))
    }

    /// Ends the first part of a pair, and gives the frame for the second.
    fn comma_of_pair(&mut self, frame: Frame<'a>) -> Result<Frame<'a>, Fault> {
        if frame.before_comma.is_some() {
            let at = self.lexer.next.at;
            bail!(at, "a pair has two parts; for three, write `(s, (t, u))`");
        }
        let parenthesis = frame.parenthesis;
        let first = self.close(frame)?;
        self.lexer.advance()?;
        Ok(Frame {
            parenthesis,
            before_comma: Some(first),
            ..Frame::default()
        })
    }

    /// Ends the inner term, and goes on with the one around it. The next token is passed only if it
    /// is the inner term's own `)`.
    fn end_inner_term(
        &mut self,
        inner: Frame<'a>,
        mut around: Frame<'a>,
    ) -> Result<Frame<'a>, Fault> {
        let parenthesis = inner.parenthesis;
        let term = self.close(inner)?;
        if let Some(at) = parenthesis
            && !self.lexer.accept_sign(')')?
        {
            bail!(at, "this `(` is never closed");
        }
        self.append(&mut around, term);
        Ok(around)
    }

    /// Ends the outermost term, at a `)` or a full stop.
    fn end_right_side(&mut self, frame: Frame<'a>) -> Result<NodeId, Fault> {
        let term = self.close(frame)?;
        if !self.lexer.accept_sign('.')? {
            bail!(self.lexer.next.at, "this `)` has no `(` to match");
        }
        Ok(term)
    }

    /// The likeliest reason why the next token neither continues the term nor ends it.
    fn stray_token(&self, rule: Token, frame: &Frame) -> Fault {
        if !frame.has_begun() {
            return self.lexer.unexpected("a term");
        }
        let Token { kind, text, at } = self.lexer.next;
        if matches!(kind, TokenKind::Sign(_) | TokenKind::Number) || text == "%" {
            return self.lexer.unexpected("a term or a full stop");
        }
        let missing_full_stop = |at: usize| {
            let name = rule.text;
            let cause = format!("missing full stop `.` at the end of the rule for `{name}`");
            Fault::new(at, cause)
        };
        if kind != TokenKind::Arrow {
            return missing_full_stop(self.lexer.last_end);
        }
        let is_on_later_line = self.lexer.last_line_end > rule.at;
        if is_on_later_line && frame.parenthesis.is_none() {
            // This is the next rule's arrow, and that rule's head has been taken for arguments.
            return missing_full_stop(self.lexer.last_line_end);
        }
        let keyword = self.lambda_keyword();
        let cause = format!("a full stop, a `)` or `{keyword}` is missing before it");
        Fault::new(at, format!("unexpected `{text}` inside a term: {cause}"))
    }

    fn node(&mut self, shape: Shape, name: &'a str, at: usize) -> NodeId {
        self.syntax.nodes.push(Node { shape, name, at });
        self.syntax.nodes.len() - 1
    }

    /// Adds a term to a frame, as its head or as its next argument.
    fn append(&mut self, frame: &mut Frame<'a>, term: NodeId) {
        if let Some(inspection) = &mut frame.inspection {
            inspection.operands.push(term);
            return;
        }
        let Some(current) = frame.current else {
            frame.current = Some(term);
            return;
        };
        let function = &mut self.syntax.nodes[current];
        if let Shape::App { arguments, .. } = &mut function.shape {
            arguments.push(term);
            return;
        }
        let at = function.at;
        let application = Shape::App {
            head: current,
            arguments: vec![term],
        };
        frame.current = Some(self.node(application, "", at));
    }

    /// Makes one term of all that a frame holds, and takes its parameters out of scope.
    fn close(&mut self, mut frame: Frame<'a>) -> Result<NodeId, Fault> {
        let mut term = match (frame.inspection, frame.current) {
            (Some(inspection), _) => self.close_inspection(inspection)?,
            (None, Some(term)) => term,
            (None, None) => return Err(self.lexer.unexpected("a term")),
        };
        if let Some(first) = frame.before_comma
            && let Some(at) = frame.parenthesis
        {
            term = self.node(Shape::Pair(first, term), "(…, …)", at);
        }
        if let Some(&first) = frame.sides.first() {
            let at = self.syntax.nodes[first].at;
            frame.sides.push(term);
            term = self.node(Shape::Choice(frame.sides), "", at);
        }
        for Parameter { name, variable } in frame.parameters.into_iter().rev() {
            self.scope.entry(name.text).or_default().pop();
            let body = term;
            term = self.node(Shape::Abs { variable, body }, name.text, name.at);
        }
        Ok(term)
    }

    fn close_inspection(&mut self, inspection: Inspection<'a>) -> Result<NodeId, Fault> {
        let Inspection {
            keyword,
            form,
            operands,
        } = inspection;
        match form {
            Form::Case { branches } => self.case(keyword, branches, &operands),
            Form::Dcons => self.dcons(keyword, &operands),
        }
    }

    fn case(
        &mut self,
        keyword: Token<'a>,
        count: usize,
        operands: &[NodeId],
    ) -> Result<NodeId, Fault> {
        let Token { text, at, .. } = keyword;
        if count == 0 {
            bail!(at, "a `_case` needs at least one branch");
        }
        let found = operands.len().saturating_sub(1);
        if found != count {
            let noun = if count == 1 { "branch" } else { "branches" };
            bail!(
                at,
                "`_case {count}` needs a number and then {count} {noun}, but has {found}"
            );
        }
        let number = operands[0];
        let branches = operands[1..].to_vec();
        Ok(self.node(Shape::Case { number, branches }, text, at))
    }

    fn dcons(&mut self, keyword: Token<'a>, operands: &[NodeId]) -> Result<NodeId, Fault> {
        let Token { text, at, .. } = keyword;
        let &[pair, function, ref further @ ..] = operands else {
            bail!(at, "`_dcons` needs a pair and a function");
        };
        let head = self.node(Shape::Unpair { pair, function }, text, at);
        if further.is_empty() {
            return Ok(head);
        }
        let arguments = further.to_vec();
        Ok(self.node(Shape::App { head, arguments }, text, at))
    }
}
