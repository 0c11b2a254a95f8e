//! The values of an evaluation, interned so that calls can be memoised by them.
//!
//! A value may have *free* holes, which belong to the call that has made it. Whatever is evaluated
//! on the value must number its own holes after those.

use crate::search::interner::Table;
use crate::search::ir::code::FunctionId;
use crate::search::ir::program::{Few, NodeId};
use crate::search::list::languages::Language;
use std::ops::Index;
use std::rc::Rc;

pub type ValueId = u32;

/// What an application starts with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Code(FunctionId),
    Table(ValueId),
}

/// A head that has been given too few arguments.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Closure {
    /// The term that has made it.
    pub term: NodeId,
    pub head: Head,
    pub given: Few,
}

/// A function, as its results.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FunctionTable {
    /// The term that has made it, whose demands number the rows. A function that takes nothing but
    /// holes has one row, and no term.
    pub term: Option<NodeId>,
    /// The holes below this are free. In a row, the holes for the function's own arguments come
    /// after these and after those of the row's demand.
    pub fresh_hole: u32,
    /// A row that is missing at the end has no trees.
    pub rows: Rc<[Language]>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Trees(Language),
    Closure(Closure),
    Table(FunctionTable),
}

/// The value of an operation. Trees are not capped and interned until they have to be.
#[derive(Clone)]
pub enum Argument {
    Trees(Language),
    Function(ValueId),
}

/// What a value holds, at any depth.
struct Contents {
    /// The least number above all its free holes.
    fresh_hole: u32,
    /// The terms that have made its closures, in ascending order.
    closure_terms: Few,
}

#[derive(Default)]
pub struct Values {
    values: Table<Value>,
    contents: Vec<Contents>,
}

impl Index<ValueId> for Values {
    type Output = Value;

    fn index(&self, value: ValueId) -> &Value {
        &self.values[value]
    }
}

impl Values {
    pub fn intern_trees(&mut self, trees: Language, fresh_hole: u32) -> ValueId {
        self.intern(Value::Trees(trees), fresh_hole, Few::new())
    }

    pub fn intern_table(&mut self, table: FunctionTable) -> ValueId {
        let fresh_hole = table.fresh_hole;
        self.intern(Value::Table(table), fresh_hole, Few::new())
    }

    pub fn intern_closure(&mut self, closure: Closure) -> ValueId {
        let mut closure_terms = Few::from_slice(&[closure.term]);
        for &value in &closure.given {
            closure_terms.extend_from_slice(&self.contents[value as usize].closure_terms);
        }
        closure_terms.sort_unstable();
        closure_terms.dedup();

        let fresh_hole = self.fresh_hole_of_closure(&closure);
        self.intern(Value::Closure(closure), fresh_hole, closure_terms)
    }

    fn intern(&mut self, value: Value, fresh_hole: u32, closure_terms: Few) -> ValueId {
        let (id, is_new) = self.values.insert(value);
        if is_new {
            self.contents.push(Contents {
                fresh_hole,
                closure_terms,
            });
        }
        id
    }

    pub fn as_argument(&self, value: ValueId) -> Argument {
        match &self.values[value] {
            Value::Trees(trees) => Argument::Trees(trees.clone()),
            Value::Closure(_) | Value::Table(_) => Argument::Function(value),
        }
    }

    /// The least number above all the value's free holes.
    pub fn fresh_hole(&self, value: ValueId) -> u32 {
        self.contents[value as usize].fresh_hole
    }

    pub fn fresh_hole_of_all(&self, values: &[ValueId]) -> u32 {
        let holes = values.iter().map(|&value| self.fresh_hole(value));
        holes.max().unwrap_or(0)
    }

    pub fn fresh_hole_of_closure(&self, closure: &Closure) -> u32 {
        let of_head = match closure.head {
            Head::Code(_) => 0,
            Head::Table(table) => self.fresh_hole(table),
        };
        of_head.max(self.fresh_hole_of_all(&closure.given))
    }

    /// Whether the closure holds another that the same term has made.
    pub fn is_nested(&self, closure: &Closure) -> bool {
        closure.given.iter().any(|&value| {
            let terms = &self.contents[value as usize].closure_terms;
            terms.contains(&closure.term)
        })
    }
}

/// The arguments that are not functions.
pub fn trees_of(arguments: &[Argument]) -> Vec<Language> {
    let mut all = Vec::new();
    for argument in arguments {
        if let Argument::Trees(trees) = argument {
            all.push(trees.clone());
        }
    }
    all
}
