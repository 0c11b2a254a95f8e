//! One tree, as the automaton that has a state for each of its nodes.

use super::builder::{Builder, State};
use crate::error::{Fault, bail};
use crate::lexer::{Token, TokenKind};
use hopump_kernel::grammar::names::END_MARK;

/// A node of the tree. Nodes are listed in the order of the text, and the `i`th has the state `i`.
pub struct Node<'a> {
    pub name: Token<'a>,
    pub children: Vec<State>,
}

/// The whole text, or a parenthesis that is open.
struct Group {
    at: usize,
    /// The first node in it, which is the parent of the rest.
    head: Option<State>,
}

pub fn read(builder: &mut Builder) -> Result<(), Fault> {
    let nodes = nodes(builder)?;
    for (state, Node { name, children }) in (0..).zip(nodes) {
        if let Some(terminal) = builder.terminal(name, Some(children.len()))? {
            builder.add_transition(state, terminal, &children, name.at)?;
        }
    }
    Ok(())
}

/// Reads the nodes and gives each its state, but does not look up their terminals.
pub fn nodes<'a>(builder: &mut Builder<'a>) -> Result<Vec<Node<'a>>, Fault> {
    if builder.grammar.is_of_words() {
        read_word(builder)
    } else {
        read_tree(builder)
    }
}

/// Reads `a b` as the tree `a (b _end)`.
fn read_word<'a>(builder: &mut Builder<'a>) -> Result<Vec<Node<'a>>, Fault> {
    let mut nodes = Vec::new();
    while !builder.lexer.at_end() {
        let name = builder.lexer.expect_terminal("a letter")?;
        let state = builder.fresh_state(name.at)?;
        let children = vec![state + 1];
        nodes.push(Node { name, children });
    }
    let end_mark = Token {
        text: END_MARK,
        ..builder.lexer.next
    };
    builder.fresh_state(end_mark.at)?;
    nodes.push(Node {
        name: end_mark,
        children: Vec::new(),
    });
    Ok(nodes)
}

fn read_tree<'a>(builder: &mut Builder<'a>) -> Result<Vec<Node<'a>>, Fault> {
    let mut nodes = Vec::new();
    let mut group = Group { at: 0, head: None };
    let mut outer = Vec::new();
    loop {
        let token = builder.lexer.next;
        match (token.kind, group.head) {
            (TokenKind::Lower | TokenKind::Letter, _) => {
                let state = builder.fresh_state(token.at)?;
                nodes.push(Node {
                    name: token,
                    children: Vec::new(),
                });
                group.attach(state, &mut nodes);
            }
            (TokenKind::Sign('('), _) => {
                outer.push(group);
                group = Group {
                    at: token.at,
                    head: None,
                };
            }
            (TokenKind::Sign(')'), Some(head)) => {
                let Some(around) = outer.pop() else {
                    return Err(not_a_tree(builder));
                };
                group = around;
                group.attach(head, &mut nodes);
            }
            (TokenKind::End, Some(_)) if outer.is_empty() => return Ok(nodes),
            (TokenKind::End, Some(_)) => bail!(group.at, "this `(` is never closed"),
            _ => return Err(not_a_tree(builder)),
        }
        builder.lexer.advance()?;
    }
}

fn not_a_tree(builder: &Builder) -> Fault {
    let wanted = "a tree of terminals, such as `a (b e) e`";
    builder.lexer.unexpected(wanted)
}

impl Group {
    /// Makes a node the head of the group, or else the head's next child.
    fn attach(&mut self, node: State, nodes: &mut [Node]) {
        match self.head {
            Some(head) => nodes[head as usize].children.push(node),
            None => self.head = Some(node),
        }
    }
}
