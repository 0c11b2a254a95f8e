//! Lists a language breadth first. Each term is rewritten once, and its trees flow to the terms
//! that use it.

use std::collections::{HashMap, VecDeque};

use indexmap::IndexSet;
use itertools::Itertools;

use super::terms::{Id, Step, Terms};
use crate::syntax::Grammar;
use crate::tree::{Forest, Tree};

#[derive(Clone, Debug)]
pub struct Enumeration {
    /// Distinct trees of the language, in the order found.
    pub trees: Vec<Tree>,
    /// Whether these are all its trees.
    pub exhaustive: bool,
}

enum Task {
    Rewrite(Id),
    Record { term: Id, tree: usize },
}

/// A term `whole` that makes its trees from those of another.
#[derive(Clone)]
enum Use<'a> {
    Alternative {
        whole: Id,
    },
    Child {
        whole: Id,
        label: &'a str,
        children: Vec<Id>,
    },
}

#[derive(Default)]
struct Entry<'a> {
    trees: IndexSet<usize>,
    uses: Vec<Use<'a>>,
}

#[derive(Default)]
struct Search<'a> {
    entries: HashMap<Id, Entry<'a>>,
    tasks: VecDeque<Task>,
    forest: Forest,
    fuel: usize,
}

impl<'a> Search<'a> {
    fn entry(&mut self, term: Id) -> &mut Entry<'a> {
        self.entries.entry(term).or_insert_with(|| {
            self.tasks.push_back(Task::Rewrite(term));
            Entry::default()
        })
    }

    /// Gives `whole` each tree with the root `label` and one child from each list.
    fn combine(&mut self, whole: Id, label: &str, choices: Vec<Vec<usize>>) {
        for children in choices
            .into_iter()
            .multi_cartesian_product()
            .take(self.fuel)
        {
            self.fuel -= 1;
            self.tasks.push_back(Task::Record {
                term: whole,
                tree: self.forest.add(label, children),
            });
        }
    }

    fn forward(&mut self, whole: Id, tree: usize) {
        self.fuel = self.fuel.saturating_sub(1);
        self.tasks.push_back(Task::Record { term: whole, tree });
    }

    fn trees(&self, term: Id) -> Vec<usize> {
        self.entries[&term].trees.iter().copied().collect()
    }

    /// Makes `whole` a user of the terms that it rewrites to, and gives it the trees that they
    /// have.
    fn connect(&mut self, whole: Id, step: Step<'a>) {
        match step {
            Step::Alternatives(alternatives) => {
                for term in alternatives {
                    self.entry(term).uses.push(Use::Alternative { whole });
                    for tree in self.trees(term) {
                        self.forward(whole, tree);
                    }
                }
            }
            Step::Node(label, children) => {
                for &child in children.iter().unique() {
                    self.entry(child).uses.push(Use::Child {
                        whole,
                        label,
                        children: children.clone(),
                    });
                }
                let choices = children.iter().map(|&child| self.trees(child)).collect();
                self.combine(whole, label, choices);
            }
        }
    }

    /// The trees that each child has so far, but only `tree` for the child at `place`.
    fn choices_with(&self, children: &[Id], place: usize, tree: usize) -> Vec<Vec<usize>> {
        let mut choices = Vec::new();
        for (index, &child) in children.iter().enumerate() {
            if index == place {
                choices.push(vec![tree]);
            } else {
                choices.push(self.trees(child));
            }
        }
        choices
    }

    /// Passes a new tree of `term` to each term that uses it.
    fn spread(&mut self, term: Id, tree: usize) {
        for user in self.entries[&term].uses.clone() {
            match user {
                Use::Alternative { whole } => self.forward(whole, tree),
                Use::Child {
                    whole,
                    label,
                    children,
                } => {
                    for place in children.iter().positions(|&child| child == term) {
                        let choices = self.choices_with(&children, place, tree);
                        self.combine(whole, label, choices);
                    }
                }
            }
        }
    }
}

/// The trees that `fuel` suffices to find. A rewriting step or a node built costs one unit.
pub fn enumerate(grammar: &Grammar, fuel: usize) -> Enumeration {
    let (mut terms, start) = Terms::new(grammar);
    let mut search = Search {
        fuel,
        ..Search::default()
    };
    let mut trees = Vec::new();
    search.entry(start);
    while search.fuel > 0 {
        match search.tasks.pop_front() {
            None => {
                return Enumeration {
                    trees,
                    exhaustive: true,
                };
            }
            Some(Task::Rewrite(term)) => {
                search.fuel -= 1;
                search.connect(term, terms.step(term));
            }
            Some(Task::Record { term, tree }) => {
                if !search.entry(term).trees.insert(tree) {
                    continue;
                }
                search.spread(term, tree);
                if term == start {
                    let tree = search.forest.tree(tree);
                    search.fuel = search.fuel.saturating_sub(tree.nodes.len());
                    trees.push(tree);
                }
            }
        }
    }
    Enumeration {
        trees,
        exhaustive: false,
    }
}
