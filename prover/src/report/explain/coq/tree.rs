//! A witness as a Coq definition.

use super::source::{Source, quoted};
use hopump_kernel::grammar::names::unquoted;

/// Defines `example`. The checker's `a (b e) e` becomes
/// `Node "a" [Node "b" [Node "e" []]; Node "e" []]`.
pub fn define_example(source: &mut Source, text: &str) {
    source.lines("Definition example : tree :=");
    let mut is_unquoted = unquoted();
    let words = text.split(|c| is_unquoted(c) && c == ' ');
    let mut words: Vec<String> = words.map(String::from).collect();
    // With parentheses around the whole, every node that has children begins with one.
    if let [first, .., last] = &mut words[..] {
        first.insert(0, '(');
        last.push(')');
    }

    let mut follows_sibling = false;
    for word in words {
        if follows_sibling {
            source.lines(";");
        }
        let name = word.trim_matches(['(', ')']);
        source.word(&format!("Node {} [", quoted(name)));

        let is_leaf = !word.starts_with('(');
        if is_leaf {
            source.lines("]");
        }
        let closed = word.len() - word.trim_end_matches(')').len();
        source.lines(&"]".repeat(closed));
        follows_sibling = is_leaf;
    }
    source.lines(".\n");
}
