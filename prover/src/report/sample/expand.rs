//! Runs a program, and so writes its tree out.

use super::error::{Result, too_large};
use super::program::{Id, Node, Program};
use super::tree::{Tree, label};
use hopump_check::Grammar;
use hopump_check::index::SymbolId;
use hopump_check::kernel::terms::Terms;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// Limits on the steps of a run, and on the numbers that it stores.
const STEPS: usize = 400_000_000;
const CELLS: usize = 50_000_000;

/// Tasks refer to calls in progress by their position. Position 0 stands for none.
enum Task {
    Run(Id, u32),
    Build(SymbolId, u32),
    Enter {
        function: Id,
        arity: u32,
        caller: u32,
    },
    Leave,
}

/// A call in progress. Its arguments stay on the stack of values.
struct Frame {
    first_parameter: u32,
    first_value: u32,
    /// The call that binds the parameters before `first_parameter`.
    outer: u32,
}

/// Terminals with their arities.
type Labels = IndexSet<(SymbolId, u32), FxBuildHasher>;

impl Program {
    /// The tree, if it has at most `most` nodes.
    pub fn tree(&self, grammar: &Grammar, terms: &Terms, most: u64) -> Result<Tree> {
        self.tree_with(|symbol| label(grammar, terms, symbol), most)
    }

    /// As `tree`, with other names for the symbols.
    pub fn tree_with(&self, name: impl Fn(SymbolId) -> String, most: u64) -> Result<Tree> {
        match self.weigh(|_| true, 64)? {
            Some(size) if size <= most.into() => {}
            Some(size) => {
                return too_large(format!("it has {size} nodes, and this format takes {most}"));
            }
            None => {
                return too_large(format!(
                    "it has 2^64 nodes or more, and this format takes {most}"
                ));
            }
        }
        let mut labels = Labels::default();
        let (cells, root) = self.run(&mut labels)?;
        let (mut preorder, mut stack) = (Vec::new(), vec![root]);
        while let Some(node) = stack.pop() {
            let (label, children) = (cells[node as usize], &cells[node as usize + 1..]);
            preorder.push(label);
            stack.extend(children[..labels[label as usize].1 as usize].iter().rev());
        }
        let labels = labels
            .into_iter()
            .map(|(symbol, arity)| (name(symbol), arity as usize))
            .collect();
        let tree = Tree { labels, preorder };
        tree.check_length().map(|()| tree)
    }

    /// Gives cells and the root's place in them. A node is its label and then the places of its children.
    fn run(&self, labels: &mut Labels) -> Result<(Vec<u32>, u32)> {
        let (mut cells, mut values, mut steps) = (Vec::new(), Vec::<u32>::new(), 0);
        let mut frames = vec![Frame {
            first_parameter: 0,
            first_value: 0,
            outer: 0,
        }];
        let mut tasks = vec![Task::Run(self.root, 0)];
        while let Some(task) = tasks.pop() {
            steps += 1;
            if steps > STEPS || cells.len() > CELLS {
                return too_large("writing it out passes the limit on work");
            }
            // The innermost call that binds a parameter below `limit`.
            let mut binder = |mut frame: u32, limit: u32| {
                while frame > 0 && frames[frame as usize].first_parameter >= limit {
                    (frame, steps) = (frames[frame as usize].outer, steps + 1);
                }
                frame
            };
            match task {
                Task::Run(id, frame) => {
                    let arity = |list| self.backwards(list).count() as u32;
                    let (then, list) = match self.get(id) {
                        Node::Symbol(symbol, list) => (Task::Build(symbol, arity(list)), list),
                        Node::Call(function, list) => (
                            Task::Enter {
                                function,
                                arity: arity(list),
                                caller: frame,
                            },
                            list,
                        ),
                        Node::Parameter(number) => {
                            let frame = &frames[binder(frame, number + 1) as usize];
                            values.push(
                                values
                                    [(frame.first_value + number - frame.first_parameter) as usize],
                            );
                            continue;
                        }
                        _ => unreachable!("the parts of a tree are trees"),
                    };
                    tasks.push(then);
                    tasks.extend(self.backwards(list).map(|item| Task::Run(item, frame)));
                }
                Task::Build(symbol, arity) => {
                    let place = cells.len() as u32;
                    cells.push(labels.insert_full((symbol, arity)).0 as u32);
                    cells.extend(values.drain(values.len() - arity as usize..));
                    values.push(place);
                }
                Task::Enter {
                    function,
                    arity,
                    caller,
                } => {
                    let (first_parameter, body) = self.function(function);
                    let outer = binder(caller, self.fresh(function));
                    tasks.extend([Task::Leave, Task::Run(body, frames.len() as u32)]);
                    frames.push(Frame {
                        first_parameter,
                        first_value: values.len() as u32 - arity,
                        outer,
                    });
                }
                Task::Leave => {
                    let frame = frames.pop().expect("a call is entered before it is left");
                    values.drain(frame.first_value as usize..values.len() - 1);
                }
            }
        }
        Ok((cells, values[0]))
    }
}
