//! What stands for a term in the analysis, and what is known of each application.
//!
//! An application of abstract values is a *cell*, as in a memo table. Its *key* is one of these:
//!
//! - `[CALL, function, arguments…]`, for a *call* of a function of the code;
//! - `[site, value, arguments…]`, where a parameter with that value is applied.
//!
//! The second word is the cell's *head*. Under a question, a full application ends in a state.

use super::levels::{ALPHA, Level, Scale};
use crate::search::interner::{Lists, Table};
use crate::search::ir::code::{Op, Site};
use hopump_kernel::certificate::proof::Weight;

pub type ValueId = u32;
pub type CellId = u32;

pub const CALL: Site = u32::MAX;

/// Where a key has its head, and where its arguments start.
pub const HEAD: usize = 1;
pub const FIRST_ARGUMENT: usize = 2;

/// The floor of the scale, and also the function table without rows.
pub const BOTTOM: ValueId = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    /// A tree, or an opaque function.
    Level(Level),
    /// A function, known by what it has been seen to do. This is the number of its set of rows.
    Table(u32),
    /// A function, known by the partial application that has made it.
    Closure {
        cell: CellId,
        /// How deeply closures nest in it.
        depth: u32,
        has_alpha: bool,
    },
    /// All closures of a site that nest too deeply to be told apart.
    Merged(Site),
    State(u32),
    /// As the last argument of a row, it says that the row holds for every α.
    Any,
}

/// What keeps closures from nesting for ever, as `Wrap (Wrap (… a))` does in `L f -> L (Wrap f)`.
/// Closures that get the same value get the same type, which has to serve for all of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    /// A closure that nests others to this depth is merged with all such closures of its site.
    Merge(u32),
    /// Only closures that a loop carries count. After this many rounds, `Wrap f` has the value of
    /// `f`.
    Fold(u32),
}

impl Nesting {
    /// All closures of a site share a value.
    pub const MERGED: Nesting = Nesting::Merge(0);
    /// No two closures share a value.
    pub const APART: Nesting = Nesting::Merge(u32::MAX);
}

/// What one operation has given in one call. The slots of a call are its *frame*.
#[derive(Clone, Copy)]
pub struct Slot {
    pub value: ValueId,
    pub cell: CellId,
    /// What the cell was known to give. The value may be an instance of that, if it is a line, or
    /// what an earlier cell gave.
    pub answer: ValueId,
    /// The last epoch of the solver in which its level was needed.
    pub needed_in: u32,
}

pub struct Values {
    pub scale: Scale,
    table: Table<Value>,
    /// The key of each cell.
    pub cells: Lists,
    /// What each cell is known to give at least.
    pub results: Vec<ValueId>,
}

/// The values in a key: its arguments, and its head unless that is a function of the code.
fn parts(key: &[u32]) -> &[ValueId] {
    if key[0] == CALL {
        &key[FIRST_ARGUMENT..]
    } else {
        &key[HEAD..]
    }
}

impl Slot {
    pub fn new(cell: CellId, value: ValueId) -> Self {
        Slot {
            value,
            cell,
            answer: value,
            needed_in: 0,
        }
    }
}

impl Values {
    pub fn new(scale: Scale) -> Self {
        // The first value is `BOTTOM`.
        let mut table = Table::default();
        table.intern(Value::Level(scale.floor));
        Values {
            scale,
            table,
            cells: Lists::default(),
            results: Vec::new(),
        }
    }

    pub fn get(&self, value: ValueId) -> &Value {
        &self.table[value]
    }

    pub fn intern(&mut self, value: Value) -> ValueId {
        self.table.intern(value)
    }

    pub fn of_level(&mut self, level: Level) -> ValueId {
        self.intern(Value::Level(level))
    }

    /// The level of a value that has one. No level describes a function that is not opaque.
    pub fn level(&self, value: ValueId) -> Level {
        match *self.get(value) {
            Value::Level(level) => level,
            _ => Level::Top,
        }
    }

    /// The greater of two values that have levels.
    pub fn join(&mut self, one: ValueId, other: ValueId) -> ValueId {
        if one == other || other == BOTTOM {
            one
        } else {
            self.of_level(self.level(one).join(self.level(other)))
        }
    }

    /// Whether a cell calls a function of the code. Otherwise it applies a value.
    pub fn is_call(&self, cell: CellId) -> bool {
        self.cells[cell][0] == CALL
    }

    /// The function that a cell calls, or the value that it applies.
    pub fn head(&self, cell: CellId) -> u32 {
        self.cells[cell][HEAD]
    }

    pub fn arguments(&self, cell: CellId) -> &[ValueId] {
        &self.cells[cell][FIRST_ARGUMENT..]
    }

    pub fn is_state(&self, value: ValueId) -> bool {
        matches!(self.get(value), Value::State(_))
    }

    /// The state that some arguments end in.
    pub fn final_state(&self, arguments: &[ValueId]) -> Option<u32> {
        match *self.get(*arguments.last()?) {
            Value::State(state) => Some(state),
            _ => None,
        }
    }

    /// The state at which a cell reads its tree.
    pub fn state(&self, cell: CellId) -> Option<u32> {
        self.final_state(self.arguments(cell))
    }

    /// Whether a cell applies this value, or a greater opaque one.
    pub fn applies(&self, cell: CellId, value: ValueId) -> bool {
        let head = self.head(cell);
        head == value || (self.is_opaque(cell) && self.level(head) > self.level(value))
    }

    /// Whether a cell applies an opaque function.
    pub fn is_opaque(&self, cell: CellId) -> bool {
        let head = self.head(cell);
        !self.is_call(cell) && head != BOTTOM && matches!(self.get(head), Value::Level(_))
    }

    fn has_alpha(&self, value: ValueId) -> bool {
        match *self.get(value) {
            Value::Closure { has_alpha, .. } => has_alpha,
            Value::Level(Level::Typed(Weight::Affine(..))) => true,
            _ => false,
        }
    }

    /// Whether a full application has α as its last argument and nowhere else, so that its result
    /// serves for every α.
    pub fn is_line(&self, key: &[u32]) -> bool {
        let Some((&last, rest)) = parts(key).split_last() else {
            return false;
        };
        self.level(last) == ALPHA && !rest.iter().any(|&part| self.has_alpha(part))
    }

    /// What a new cell gives at first, where functions are closures. A partial application must
    /// come with its operation, and gives a closure.
    pub fn first_result(&mut self, cell: CellId, op: Option<&Op>, nesting: Nesting) -> ValueId {
        let key = &self.cells[cell];
        if self.is_opaque(cell) {
            let levels = parts(key).iter().map(|&part| self.level(part));
            let greatest = levels.fold(self.scale.floor, Level::max);
            return self.of_level(self.scale.opaque_after(greatest));
        }

        // A variable whose value has no α must serve for every α. So α may come into its type only
        // as the argument of a line.
        let has_alpha = parts(key).iter().any(|&part| self.has_alpha(part));
        if has_alpha && !self.is_call(cell) && !self.has_alpha(key[HEAD]) {
            let is_partial = op.is_some_and(Op::is_function);
            if is_partial || !self.is_line(key) {
                return self.of_level(Level::Top);
            }
        }

        let Some(op) = op else { return BOTTOM };
        let Some(site) = op.site else { return BOTTOM };
        let deepest = self.deepest_part(key);
        let depth = self.depth(deepest);
        let closure = |depth| Value::Closure {
            cell,
            depth,
            has_alpha,
        };
        match nesting {
            Nesting::Merge(most) if depth >= most => self.intern(Value::Merged(site)),
            Nesting::Fold(_) if !op.carries => self.intern(closure(0)),
            Nesting::Fold(most) if depth >= most && self.has_alpha(deepest) == has_alpha => deepest,
            Nesting::Merge(_) | Nesting::Fold(_) => self.intern(closure(depth + 1)),
        }
    }

    fn deepest_part(&self, key: &[u32]) -> ValueId {
        let parts = parts(key).iter().copied();
        parts.max_by_key(|&part| self.depth(part)).unwrap_or(BOTTOM)
    }

    fn depth(&self, value: ValueId) -> u32 {
        match *self.get(value) {
            Value::Closure { depth, .. } => depth,
            Value::Merged(_) => u32::MAX,
            _ => 0,
        }
    }
}
