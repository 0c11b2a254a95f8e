//! What each part of an indexed grammar needs to know of its stack.
//!
//! A stack shows only when a nonterminal pops it. So it is passed as one function for each nonterminal that pops:
//! the words which that nonterminal makes by popping this stack. A part takes only those that it can come to use.

use super::syntax::WordGrammar;
use hopump_check::limits::GRAMMAR_NODES;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::collections::BTreeSet;

pub struct Stacks {
    /// Each nonterminal under its own number, and then each with an index that it pops.
    pub parts: IndexSet<(usize, Option<usize>), FxBuildHasher>,
    /// For each part, the nonterminals that may pop its stack.
    pub needs: Vec<BTreeSet<usize>>,
}

impl Stacks {
    /// Gives nothing if the translation would be past the limit on nodes.
    pub fn of(grammar: &WordGrammar) -> Option<Stacks> {
        let plain = (0..grammar.nonterminals.len()).map(|it| (it, None));
        let parts = IndexSet::from_iter(
            plain.chain(grammar.rules.iter().map(|it| (it.nonterminal, it.pops))),
        );
        // For each part, those that hand it their stack, and those that push an index first.
        let (mut heirs, mut pushers) = (
            vec![FxHashSet::default(); parts.len()],
            vec![Vec::new(); parts.len()],
        );
        let mut pending = Vec::new();
        for rule in &grammar.rules {
            let own = parts.get_index_of(&(rule.nonterminal, rule.pops))?;
            pending.extend(rule.pops.map(|_| (rule.nonterminal, rule.nonterminal)));
            for (used, pushes) in rule.uses() {
                match pushes {
                    Some(index) => pushers[used].push((own, index)),
                    None => _ = heirs[used].insert(own),
                }
            }
        }
        // Each need that is passed on is a node of the translation.
        let (mut needs, mut nodes) = (vec![BTreeSet::new(); parts.len()], 0);
        while let Some((part, popper)) = pending.pop() {
            if !needs[part].insert(popper) {
                continue;
            }
            let before = pending.len();
            pending.extend(heirs[part].iter().map(|&heir| (heir, popper)));
            for &(pusher, index) in &pushers[part] {
                if let Some(popped) = parts.get_index_of(&(popper, Some(index)))
                    && heirs[popped].insert(pusher)
                {
                    pending.extend(needs[popped].iter().map(|&need| (pusher, need)));
                }
            }
            nodes = Some(nodes + pushers[part].len() + pending.len() - before)
                .filter(|&it| it <= GRAMMAR_NODES)?;
        }
        Some(Stacks { parts, needs })
    }
}
