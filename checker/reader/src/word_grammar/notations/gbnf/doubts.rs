//! What other notations would read in another way. These are found once a file has been parsed.

use crate::cursor::{Cursor, quoted};
use crate::word_grammar::notations::common::doubts::{Doubt, Doubts};
use crate::word_grammar::tree::{Expr, Node, NodeId, Tree};
use hopump_kernel::hashing::HashSet;

/// Looks at the nodes from `first` on, which are those of the cursor's file.
pub fn find(tree: &Tree, first: NodeId, cursor: &Cursor, doubts: &mut Doubts) {
    let names = tree.definitions.iter().map(|it| it.name.text.as_str());
    let names: HashSet<&str> = names.collect();
    for node in &tree.nodes[first..] {
        let text = cursor.text(node.span.clone());
        if let Some(name) = name_in_brackets(node, text)
            && names.contains(name)
        {
            let cause = format!(
                "{} is a class of characters, although {} is a rule; write {} for an option, \
                 or list the characters in another order",
                quoted(text),
                quoted(name),
                quoted(&format!("{name}?"))
            );
            doubts.add(Doubt::ClassOrOption, node.span.start, cause);
        }
        if matches!(node.expr, Expr::Repeat { .. }) && text.ends_with("+?") {
            let cause = "`+?` is read as optional, and not as lazy; \
                         write `*` for the first, or `+` for the second";
            doubts.add(Doubt::LazyRepetition, node.span.end - "+?".len(), cause);
        }
    }
}

/// The `ws` of the class `[ws]`. A class of one character is too common to doubt.
fn name_in_brackets<'a>(node: &Node, text: &'a str) -> Option<&'a str> {
    let name = text.strip_prefix('[')?.strip_suffix(']')?.trim();
    let is_range = matches!(name.as_bytes(), [_, b'-', _]);
    if matches!(node.expr, Expr::Class(_)) && name.len() > 1 && !is_range {
        Some(name)
    } else {
        None
    }
}
