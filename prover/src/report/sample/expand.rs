//! Runs a program, and so writes its tree out.

use super::error::{Result, too_large};
use super::program::{Id, Node, Program};
use super::tree::{Label, Tree, symbol_name};
use hopump_check::Grammar;
use hopump_kernel::calculus::terms::Terms;
use hopump_kernel::index::SymbolId;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A tree that is to be written out is measured first, up to this many binary digits.
pub const WRITTEN_SIZE_BITS: u64 = 64;

/// Limits on the steps of a run, and on the numbers that it stores.
const MOST_STEPS: usize = 400_000_000;
const MOST_CELLS: usize = 50_000_000;

/// The position of a frame.
type FrameId = u32;

/// The frame that stands for no call.
const OUTERMOST: FrameId = 0;

/// Tasks take their operands from the stack of values, and leave their result there.
enum Task {
    Run(Id, FrameId),
    /// Puts a terminal over this many children.
    Build(SymbolId, u32),
    Enter {
        function: Id,
        arity: u32,
        caller: FrameId,
    },
    Leave,
}

/// A call in progress. Its arguments stay on the stack of values.
#[derive(Default)]
struct Frame {
    first_parameter: u32,
    /// The position of its first argument among the values.
    first_value: u32,
    /// The call that binds the parameters before `first_parameter`.
    outer: FrameId,
}

struct Runner<'a> {
    program: &'a Program,
    /// Terminals with their arities.
    labels: IndexSet<(SymbolId, u32), FxBuildHasher>,
    /// The nodes that have been built. Each is its label and then the positions of its children.
    cells: Vec<u32>,
    /// Positions in `cells`.
    values: Vec<u32>,
    frames: Vec<Frame>,
    tasks: Vec<Task>,
    steps: usize,
}

impl Program {
    /// The tree, if it has at most `most` nodes.
    pub fn tree(&self, grammar: &Grammar, terms: &Terms, most: u64) -> Result<Tree> {
        self.tree_with(|symbol| symbol_name(grammar, terms, symbol), most)
    }

    /// As `tree`, with other names for the symbols.
    pub fn tree_with(&self, name: impl Fn(SymbolId) -> String, most: u64) -> Result<Tree> {
        let Some(size) = self.size(WRITTEN_SIZE_BITS)? else {
            return too_large(format!(
                "it has 2^{WRITTEN_SIZE_BITS} nodes or more, and this format takes {most}"
            ));
        };
        if size > most.into() {
            return too_large(format!("it has {size} nodes, and this format takes {most}"));
        }

        let mut runner = Runner::new(self);
        let root = runner.run()?;
        let label = |&(symbol, arity): &(SymbolId, u32)| Label {
            name: name(symbol),
            arity: arity as usize,
        };
        let preorder = runner.preorder(root);
        let tree = Tree::new(runner.labels.iter().map(label).collect(), preorder);
        tree.check_length()?;
        Ok(tree)
    }
}

impl<'a> Runner<'a> {
    fn new(program: &'a Program) -> Self {
        Runner {
            program,
            labels: IndexSet::default(),
            cells: Vec::new(),
            values: Vec::new(),
            frames: vec![Frame::default()],
            tasks: Vec::new(),
            steps: 0,
        }
    }

    /// Builds the program's tree, and gives the position of its root in `cells`.
    fn run(&mut self) -> Result<u32> {
        self.tasks.push(Task::Run(self.program.root, OUTERMOST));
        while let Some(task) = self.tasks.pop() {
            self.steps += 1;
            if self.steps > MOST_STEPS || self.cells.len() > MOST_CELLS {
                return too_large("writing it out passes the limit on work");
            }
            match task {
                Task::Run(id, frame) => self.run_node(id, frame),
                Task::Build(symbol, arity) => self.build(symbol, arity),
                Task::Enter {
                    function,
                    arity,
                    caller,
                } => self.enter(function, arity, caller),
                Task::Leave => self.leave(),
            }
        }
        Ok(self.values[0])
    }

    fn run_node(&mut self, id: Id, frame: FrameId) {
        let program = self.program;
        let length = |list| program.backwards(list).count() as u32;
        let operands = match program.get(id) {
            Node::Parameter(number) => return self.push_argument(number, frame),
            Node::Symbol(symbol, children) => {
                self.tasks.push(Task::Build(symbol, length(children)));
                children
            }
            Node::Call(function, arguments) => {
                self.tasks.push(Task::Enter {
                    function,
                    arity: length(arguments),
                    caller: frame,
                });
                arguments
            }
            _ => unreachable!("the parts of a tree are trees"),
        };
        for operand in program.backwards(operands) {
            self.tasks.push(Task::Run(operand, frame));
        }
    }

    fn push_argument(&mut self, parameter: u32, frame: FrameId) {
        let binder = self.binder_below(parameter + 1, frame);
        let binder = &self.frames[binder as usize];
        let position = binder.first_value + parameter - binder.first_parameter;
        self.values.push(self.values[position as usize]);
    }

    /// The innermost call, from `frame` outwards, that binds a parameter below `limit`.
    fn binder_below(&mut self, limit: u32, mut frame: FrameId) -> FrameId {
        while frame != OUTERMOST && self.frames[frame as usize].first_parameter >= limit {
            frame = self.frames[frame as usize].outer;
            self.steps += 1;
        }
        frame
    }

    fn build(&mut self, symbol: SymbolId, arity: u32) {
        let node = self.cells.len() as u32;
        let (label, _) = self.labels.insert_full((symbol, arity));
        let first_child = self.values.len() - arity as usize;
        self.cells.push(label as u32);
        self.cells.extend(self.values.drain(first_child..));
        self.values.push(node);
    }

    fn enter(&mut self, function: Id, arity: u32, caller: FrameId) {
        let (first_parameter, body) = self.program.function(function);
        let outer = self.binder_below(self.program.fresh(function), caller);
        let frame = self.frames.len() as FrameId;
        self.frames.push(Frame {
            first_parameter,
            first_value: self.values.len() as u32 - arity,
            outer,
        });
        self.tasks.push(Task::Leave);
        self.tasks.push(Task::Run(body, frame));
    }

    /// Drops the arguments from under the result.
    fn leave(&mut self) {
        let frame = self.frames.pop().expect("a call has been entered");
        let result = self.values.len() - 1;
        self.values.drain(frame.first_value as usize..result);
    }

    /// The labels of a tree in `cells`, with each shared subtree written as often as it occurs.
    fn preorder(&self, root: u32) -> Vec<u32> {
        let mut preorder = Vec::new();
        let mut stack = vec![root];
        while let Some(node) = stack.pop() {
            let label = self.cells[node as usize];
            let (_, arity) = self.labels[label as usize];
            let children = &self.cells[node as usize + 1..][..arity as usize];
            preorder.push(label);
            stack.extend(children.iter().rev());
        }
        preorder
    }
}
