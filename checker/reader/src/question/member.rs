//! One tree, as the automaton that has a state for each of its nodes.

use super::builder::Builder;
use crate::error::{Fault, bail};
use crate::lexer::{Kind, Token};
use hopump_kernel::grammar::names::END_MARK;

pub fn read(builder: &mut Builder) -> Result<(), Fault> {
    // Each node with its children. For the whole text and each open parenthesis, its place and its head.
    let (mut nodes, mut open, of_words) =
        (Vec::new(), vec![(0, None)], builder.grammar.is_of_words());
    loop {
        let (token, (start, head)) = (builder.lexer.next, open[open.len() - 1]);
        let node = match (token.kind, head) {
            // A word is its letters, and the end mark goes without saying.
            (Kind::End, _) if of_words => {
                nodes.push((
                    Token {
                        text: END_MARK,
                        ..token
                    },
                    Vec::new(),
                ));
                break builder.state(None, token.at).map(drop)?;
            }
            _ if of_words => {
                let letter = builder.lexer.expect(Kind::Lower, "a letter")?;
                nodes.push((letter, vec![builder.state(None, token.at)? + 1]));
                continue;
            }
            (Kind::Lower | Kind::Letter, _) => {
                nodes.push((token, Vec::new()));
                Some(builder.state(None, token.at)?)
            }
            (Kind::Sign('('), _) => None,
            (Kind::Sign(')'), Some(_)) if open.len() > 1 => open.pop().and(head),
            (Kind::End, Some(_)) if open.len() > 1 => bail!(start, "this `(` is never closed"),
            (Kind::End, Some(_)) => break,
            _ => {
                return builder
                    .lexer
                    .unexpected("a tree of terminals, such as `a (b e) e`");
            }
        };
        // A node, or a parenthesis that has closed, is a child of the head around it, or else is that head.
        match (node, open.last_mut()) {
            (Some(node), Some((_, Some(parent)))) => nodes[*parent as usize].1.push(node),
            (Some(_), Some((_, head))) => *head = node,
            _ => open.push((token.at, None)),
        }
        builder.lexer.advance()?;
    }
    for (state, (name, children)) in (0..).zip(nodes) {
        if let Some(terminal) = builder.terminal(name, Some(children.len()))? {
            builder.add(state, terminal, &children, name.at)?;
        }
    }
    Ok(())
}
