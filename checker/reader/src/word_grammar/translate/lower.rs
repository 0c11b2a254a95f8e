//! From a syntax tree to productions: `a = "x" ("y" / "z")` becomes `a -> x a_1` and
//! `a_1 -> y | z`.
//!
//! A helper such as `a_1` takes no parameters and no stack. It needs none, since only a plain
//! grammar has those, and a plain grammar needs no helper.

use super::alphabet::Alphabet;
use super::exceptions::Exceptions;
use super::helpers::{Draft, description};
use super::productions::{Item, Nonterminal, Production, Productions, Symbol, Use};
use crate::characters::{CharSet, shown};
use crate::word_grammar::fault::{Result, refuse};
use crate::word_grammar::rules::{RuleId, Rules};
use crate::word_grammar::tree::{Definition, Expr, NodeId};
use hopump_kernel::hashing::HashMap;
use hopump_kernel::limits::GRAMMAR_NODES;
use std::collections::VecDeque;

/// The name of a helper begins with at most so much of the name of its rule.
const OWNER_CHARACTERS: usize = 60;

/// Translates each rule that is `kept`. Those must have a meaning, and use no others.
pub fn lower(
    rules: &Rules,
    kept: &[bool],
    start: RuleId,
    alphabet: &Alphabet,
    exceptions: &Exceptions,
) -> Result<Productions> {
    let mut draft = Draft::default();
    for letter in &alphabet.letters {
        draft.productions.letters.enter(letter);
    }

    let mut nonterminals = Vec::new();
    let mut definitions = Vec::new();
    for (rule, &is_kept) in rules.all.iter().zip(kept) {
        let nonterminal = draft.productions.nonterminals.len();
        nonterminals.push(nonterminal);
        if is_kept {
            draft.productions.nonterminals.push(Nonterminal {
                name: rule.name().text.clone(),
                stands_for: None,
            });
            definitions.extend(rule.definitions.iter().map(|&it| (nonterminal, it)));
        }
    }
    definitions.sort_by_key(|(_, definition)| definition.name.at);
    draft.productions.start = nonterminals[start];

    let mut lowering = Lowering {
        rules,
        alphabet,
        exceptions,
        nonterminals,
        draft,
        classes: HashMap::default(),
        groups: VecDeque::new(),
    };
    for (nonterminal, definition) in definitions {
        lowering.definition(nonterminal, definition)?;
    }
    Ok(lowering.draft.productions)
}

struct Lowering<'a> {
    rules: &'a Rules<'a>,
    alphabet: &'a Alphabet,
    exceptions: &'a Exceptions,
    /// The nonterminal of each rule that is kept.
    nonterminals: Vec<usize>,
    draft: Draft,
    /// The symbol of each class so far. A class may have far more letters than its text has bytes.
    classes: HashMap<&'a CharSet, Symbol>,
    /// The helpers that have no production yet, each with the node that it stands for.
    groups: VecDeque<(usize, NodeId)>,
}

/// What is still to be added to a right side. The task that is pushed last comes first.
#[derive(Clone, Copy)]
enum Task {
    /// A node, at a place where a `|` may stand.
    Alternatives(NodeId),
    /// A node that has others beside it.
    Factor(NodeId),
    Item(Item),
}

impl<'a> Lowering<'a> {
    fn definition(&mut self, nonterminal: usize, definition: &Definition) -> Result<()> {
        let productions = &mut self.draft.productions;
        let names = definition.parameters.iter();
        let parameters = names.map(|it| productions.parameters.enter(it)).collect();
        let index = definition.pops.as_ref();
        let pops = index.map(|it| productions.indices.enter(it));
        let name = productions.nonterminals[nonterminal].name.chars();
        self.draft.owner = name.take(OWNER_CHARACTERS).collect();

        // The user's rule stands before the helpers that it needs.
        let position = productions.rules.len();
        let right = self.right_side(definition.body)?;
        self.draft.add(Production {
            nonterminal,
            parameters,
            pops,
            right,
            at: definition.name.at,
        });
        self.draft.productions.rules[position..].rotate_right(1);

        while let Some((nonterminal, node)) = self.groups.pop_front() {
            let right = self.right_side(node)?;
            self.draft.add(Production {
                nonterminal,
                parameters: Vec::new(),
                pops: None,
                right,
                at: self.rules.tree.nodes[node].span.start,
            });
        }
        Ok(())
    }

    fn right_side(&mut self, body: NodeId) -> Result<Vec<Item>> {
        let mut items = Vec::new();
        let mut tasks = vec![Task::Alternatives(body)];
        while let Some(task) = tasks.pop() {
            let steps = match task {
                Task::Alternatives(node) => self.alternatives(node),
                Task::Factor(node) => self.factor(node),
                Task::Item(item) => {
                    items.push(item);
                    Vec::new()
                }
            };
            tasks.extend(steps.into_iter().rev());
            if self.draft.size + items.len() > GRAMMAR_NODES {
                refuse!(
                    self.draft.at,
                    "from here on, the translation is over the size limit of {GRAMMAR_NODES} nodes"
                );
            }
        }
        Ok(items)
    }

    fn alternatives(&mut self, node: NodeId) -> Vec<Task> {
        match &self.rules.tree.nodes[node].expr {
            Expr::Choice(sides) => separated(sides, Item::Bar),
            _ => vec![Task::Factor(node)],
        }
    }

    fn factor(&mut self, id: NodeId) -> Vec<Task> {
        let node = &self.rules.tree.nodes[id];
        self.draft.at = node.span.start;
        let as_task = |symbol| Task::Item(Item::Symbol(symbol));
        match &node.expr {
            Expr::Sequence(parts) => parts.iter().copied().map(Task::Factor).collect(),
            Expr::Call { arguments, .. } => {
                let mut tasks = vec![Task::Item(Item::Call(self.nonterminal_of(id)))];
                tasks.extend(separated(arguments, Item::Comma));
                tasks.push(Task::Item(Item::Close));
                tasks
            }
            Expr::Repeat { most: Some(0), .. } => Vec::new(),
            &Expr::Repeat { item, least, most } => {
                let symbol = self.symbol(item);
                let base = self.description_of(item);
                let symbols = self.draft.repeat(symbol, &base, least, most);
                symbols.into_iter().map(as_task).collect()
            }
            Expr::Letter(_) | Expr::Class(_) | Expr::Parameter(_) | Expr::Meaningless(_) => {
                vec![as_task(self.symbol(id))]
            }
            Expr::Name(_) | Expr::Push { .. } | Expr::Choice(_) | Expr::Except(_) => {
                vec![as_task(self.symbol(id))]
            }
        }
    }

    /// One symbol that has the words of a node.
    fn symbol(&mut self, node: NodeId) -> Symbol {
        let productions = &mut self.draft.productions;
        match &self.rules.tree.nodes[node].expr {
            Expr::Letter(text) => Symbol::Letter(productions.letters.enter(text)),
            Expr::Parameter(name) => Symbol::Parameter(productions.parameters.enter(name)),
            Expr::Name(_) => Symbol::nonterminal(self.nonterminal_of(node)),
            Expr::Push { index, .. } => Symbol::Nonterminal(Use {
                pushes: Some(productions.indices.enter(index)),
                nonterminal: self.nonterminal_of(node),
            }),
            Expr::Class(set) => *self.classes.entry(set).or_insert_with(|| {
                let letters = self.alphabet.letters_in(set);
                self.draft.one_of(letters, description(&shown::class(set)))
            }),
            Expr::Except(_) => {
                let automaton = &self.exceptions[&node];
                self.draft.automaton(automaton, self.description_of(node))
            }
            Expr::Sequence(_) | Expr::Choice(_) | Expr::Repeat { .. } | Expr::Call { .. } => {
                let helper = self.draft.fresh(self.description_of(node));
                self.groups.push_back((helper, node));
                Symbol::nonterminal(helper)
            }
            Expr::Meaningless(_) => unreachable!("each rule that is kept has a meaning"),
        }
    }

    fn nonterminal_of(&self, node: NodeId) -> usize {
        let rule = self.rules.target(node);
        self.nonterminals[rule.expect("a name that is reached has a rule")]
    }

    fn description_of(&self, node: NodeId) -> String {
        let span = self.rules.tree.nodes[node].span.clone();
        description(&self.rules.files.text[span])
    }
}

fn separated(nodes: &[NodeId], separator: Item) -> Vec<Task> {
    let mut tasks = Vec::new();
    for &node in nodes {
        if !tasks.is_empty() {
            tasks.push(Task::Item(separator));
        }
        tasks.push(Task::Alternatives(node));
    }
    tasks
}
