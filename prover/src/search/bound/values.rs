//! Abstract values, and what is known of each application of one.

use super::levels::{ALPHA, Level, Scale};
use crate::search::interner::{Lists, Table};
use crate::search::ir::code::{FunctionId, Op, Site};
use hopump_check::certificate::proof::Weight;

pub type ValueId = u32;

/// An application: a site and a value, or `CALL` and a function of the code, and then the arguments.
pub type CellId = u32;

pub const CALL: Site = u32::MAX;

/// The floor of the scale, and the graph without points.
pub const BOTTOM: ValueId = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Level(Level),
    /// A function, known by what it has been seen to do: a set of points.
    Graph(u32),
    /// A function, known by how it was made, with how deeply such values nest in it and whether it holds α.
    Closure(CellId, u32, bool),
    /// All functions of a site that nest too deeply to be told apart.
    Merged(Site),
    State(u32),
    /// In a point, for its last argument: the point holds for every α.
    Any,
}

/// What becomes of a closure that nests others to this depth. Closures that share a value share a type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    /// It is merged with all such closures of its site.
    Merge(u32),
    /// Only closures that a loop carries count, and one too many has the value of the closure within it.
    Fold(u32),
}

/// No two closures share a value.
pub const APART: Nesting = Nesting::Merge(u32::MAX);

/// One operation in one call.
#[derive(Clone, Copy)]
pub struct Slot {
    pub value: ValueId,
    pub cell: CellId,
    /// What the cell was known to give. The value may be an instance of that, or what an earlier cell gave.
    pub answer: ValueId,
    /// The last survey in which its value was needed as a whole.
    pub needed: u32,
}

pub struct Values {
    pub scale: Scale,
    pub table: Table<Value>,
    pub cells: Lists,
    /// What each cell is known to give at least.
    pub results: Vec<ValueId>,
}

/// The values in a cell.
fn parts(key: &[u32]) -> &[ValueId] {
    &key[1 + usize::from(key[0] == CALL)..]
}

impl Slot {
    pub fn new(cell: CellId, value: ValueId) -> Self {
        Slot {
            value,
            cell,
            answer: value,
            needed: 0,
        }
    }
}

impl Values {
    pub fn new(scale: Scale) -> Self {
        let mut table = Table::default();
        table.intern(Value::Level(scale.floor));
        Values {
            scale,
            table,
            cells: Lists::default(),
            results: Vec::new(),
        }
    }

    pub fn of(&mut self, level: Level) -> ValueId {
        self.table.intern(Value::Level(level))
    }

    /// The level of a value that has one. No level describes a function that is not opaque.
    pub fn level(&self, value: ValueId) -> Level {
        if let Value::Level(level) = self.table[value] {
            level
        } else {
            Level::Top
        }
    }

    /// The greater of two values that have levels.
    pub fn join(&mut self, one: ValueId, other: ValueId) -> ValueId {
        if one == other || other == BOTTOM {
            one
        } else {
            self.of(self.level(one).join(self.level(other)))
        }
    }

    /// The function of the code that a cell calls, if it does not apply a value.
    pub fn callee(&self, cell: CellId) -> Option<FunctionId> {
        (self.cells[cell][0] == CALL).then_some(self.cells[cell][1])
    }

    pub fn arguments(&self, cell: CellId) -> &[ValueId] {
        &self.cells[cell][2..]
    }

    /// The state that some arguments end in.
    pub fn state(&self, arguments: &[ValueId]) -> Option<u32> {
        if let Value::State(state) = self.table[*arguments.last()?] {
            Some(state)
        } else {
            None
        }
    }

    /// Whether a cell applies this value, or a greater opaque one.
    pub fn is_about(&self, cell: CellId, value: ValueId) -> bool {
        let head = self.cells[cell][1];
        head == value || (self.is_opaque(cell) && self.level(head) > self.level(value))
    }

    /// Whether a cell applies an opaque function.
    pub fn is_opaque(&self, cell: CellId) -> bool {
        let head = self.cells[cell][1];
        self.callee(cell).is_none() && head != BOTTOM && matches!(self.table[head], Value::Level(_))
    }

    fn varies(&self, value: ValueId) -> bool {
        matches!(
            self.table[value],
            Value::Closure(_, _, true) | Value::Level(Level::Typed(Weight::Affine(..)))
        )
    }

    /// Whether a full application has α as its last argument and nowhere else, so that it serves for every α.
    pub fn is_line(&self, key: &[u32]) -> bool {
        let ends = parts(key).split_last();
        ends.is_some_and(|(&last, rest)| {
            self.level(last) == ALPHA && !rest.iter().any(|&part| self.varies(part))
        })
    }

    /// What a new cell gives where functions are closures. A partial application comes with its operation.
    pub fn as_closure(&mut self, cell: CellId, op: Option<&Op>, nesting: Nesting) -> ValueId {
        let (site, carries) = op.map_or((None, false), |op| (op.site, op.carries));
        let parts = parts(&self.cells[cell]);
        if self.is_opaque(cell) {
            let greatest = parts
                .iter()
                .map(|&part| self.level(part))
                .fold(self.scale.floor, Level::max);
            return self.of(self.scale.after(greatest));
        }
        let varies = parts.iter().any(|&part| self.varies(part));
        // This would put α into the type of a variable that has to serve for every α.
        if varies
            && self.callee(cell).is_none()
            && !self.varies(parts[0])
            && !(site.is_none() && self.is_line(&self.cells[cell]))
        {
            return self.of(Level::Top);
        }
        let Some(site) = site else { return BOTTOM };
        let depth_of = |&part: &ValueId| match self.table[part] {
            Value::Closure(_, depth, _) => depth,
            Value::Merged(_) => u32::MAX,
            _ => 0,
        };
        let deepest = parts.iter().copied().max_by_key(depth_of).unwrap_or(BOTTOM);
        let depth = depth_of(&deepest);
        let value = match nesting {
            Nesting::Merge(most) if depth >= most => Value::Merged(site),
            Nesting::Fold(_) if !carries => Value::Closure(cell, 0, varies),
            Nesting::Fold(most) if depth >= most && self.varies(deepest) == varies => {
                return deepest;
            }
            _ => Value::Closure(cell, depth + 1, varies),
        };
        self.table.intern(value)
    }
}
