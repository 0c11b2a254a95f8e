//! What each nonterminal of an indexed grammar needs to know of its stack.
//!
//! A stack shows only when a nonterminal pops it. So the translation passes it as one function for
//! each *popper*, a nonterminal that has rules which pop: the words which that nonterminal makes by
//! popping this stack. To keep the translation small, each rule takes only the functions that it
//! can come to use. They are found here, as a least fixed point.

use super::productions::Productions;
use hopump_kernel::hashing::HashMap;
use hopump_kernel::limits::GRAMMAR_NODES;
use std::collections::BTreeSet;

/// A left side, `A` or `A[g]`. Each becomes one nonterminal of the translation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Head {
    pub nonterminal: usize,
    pub pops: Option<usize>,
}

pub struct Stacks {
    /// First each nonterminal by itself, under its own number. Then the heads that pop.
    pub heads: Vec<Head>,
    numbers: HashMap<Head, usize>,
    /// For each head, the poppers that its stack may reach.
    pub needs: Vec<BTreeSet<usize>>,
}

/// The stack of this head may reach this popper.
struct Need {
    head: usize,
    popper: usize,
}

/// A rule for this head uses a nonterminal with this index pushed.
#[derive(Clone, Copy)]
struct Push {
    head: usize,
    index: usize,
}

impl Stacks {
    /// Gives nothing if the translation would be past the limit on nodes.
    pub fn of(grammar: &Productions) -> Option<Stacks> {
        let (heads, numbers) = heads_of(grammar);
        let mut stacks = Stacks {
            needs: vec![BTreeSet::new(); heads.len()],
            heads,
            numbers,
        };

        // For each head, the heads that hand it their own stack, and those that push first.
        let mut callers = vec![BTreeSet::new(); stacks.heads.len()];
        let mut pushes = vec![Vec::new(); stacks.heads.len()];
        let mut pending = Vec::new();
        for rule in &grammar.rules {
            let head = stacks.head(rule.nonterminal, rule.pops)?;
            if rule.pops.is_some() {
                pending.push(Need {
                    head: rule.nonterminal,
                    popper: rule.nonterminal,
                });
            }
            for used in rule.uses() {
                if let Some(index) = used.pushes {
                    pushes[used.nonterminal].push(Push { head, index });
                } else {
                    callers[used.nonterminal].insert(head);
                }
            }
        }

        let mut nodes = 0;
        while let Some(Need { head, popper }) = pending.pop() {
            if !stacks.needs[head].insert(popper) {
                continue;
            }
            let pending_before = pending.len();
            for &caller in &callers[head] {
                pending.push(Need {
                    head: caller,
                    popper,
                });
            }
            // A push and a pop cancel, so the rules that pop get the pusher's own stack.
            for push in &pushes[head] {
                let Some(popping) = stacks.head(popper, Some(push.index)) else {
                    continue;
                };
                if callers[popping].insert(push.head) {
                    let inherited = stacks.needs[popping].iter();
                    pending.extend(inherited.map(|&popper| Need {
                        head: push.head,
                        popper,
                    }));
                }
            }

            // Each need that is passed on is a node of the translation.
            nodes += pushes[head].len() + (pending.len() - pending_before);
            if nodes > GRAMMAR_NODES {
                return None;
            }
        }
        Some(stacks)
    }

    /// The number of a head, if the grammar has it.
    pub fn head(&self, nonterminal: usize, pops: Option<usize>) -> Option<usize> {
        self.numbers.get(&Head { nonterminal, pops }).copied()
    }
}

/// The heads, and the number of each.
fn heads_of(grammar: &Productions) -> (Vec<Head>, HashMap<Head, usize>) {
    let alone = (0..grammar.nonterminals.len()).map(|nonterminal| (nonterminal, None));
    let of_rules = grammar.rules.iter().map(|it| (it.nonterminal, it.pops));
    let mut heads = Vec::new();
    let mut numbers = HashMap::default();
    for (nonterminal, pops) in alone.chain(of_rules) {
        let head = Head { nonterminal, pops };
        if *numbers.entry(head).or_insert(heads.len()) == heads.len() {
            heads.push(head);
        }
    }
    (heads, numbers)
}
