//! Solves equations between sorts, all at once, by union-find.

/// A position in a table of [`Cell`]s.
pub type Unknown = u32;

/// Every table begins with its one `Cell::Ground`.
pub const GROUND: Unknown = 0;

/// A sort in a message is cut short after this many bytes. In full it can be exponentially long.
const SHOWN_BYTES: usize = 200;

/// What is known of a sort.
#[derive(Clone, Copy)]
pub enum Cell {
    /// Nothing yet.
    Open,
    Ground,
    Arrow(Unknown, Unknown),
    Number,
    Pair(Unknown, Unknown),
    /// It has been unified with another. A cell that is no `Same` is a *root*.
    Same(Unknown),
}

#[derive(Debug)]
pub enum Failure {
    /// Two sorts of different forms would be equal.
    Clash,
    /// A sort would contain itself.
    Cycle,
}

#[derive(Clone, Copy, Default)]
pub struct Measure {
    pub order: u32,
    pub arity: u32,
    /// Whether it mentions numbers or pairs.
    pub has_data: bool,
    /// The root of what is left after all arguments.
    pub result: usize,
}

/// A solution. Sorts stay shared, since written out they can be exponentially large.
pub struct Solution {
    /// Every `Same` points straight at a root.
    pub cells: Vec<Cell>,
    /// The measure of each root.
    measures: Vec<Option<Measure>>,
}

pub fn add(cells: &mut Vec<Cell>, cell: Cell) -> Unknown {
    cells.push(cell);
    (cells.len() - 1) as Unknown
}

/// `o → … → o` with this many arrows. `by_arity` holds such sorts from `o` up, to share them.
pub fn first_order(cells: &mut Vec<Cell>, by_arity: &mut Vec<Unknown>, arity: usize) -> Unknown {
    while by_arity.len() <= arity {
        let longest = by_arity[by_arity.len() - 1];
        by_arity.push(add(cells, Cell::Arrow(GROUND, longest)));
    }
    by_arity[arity]
}

/// Solves the last of the `equations` first. Cycles are looked for once, at the end.
pub fn unify(mut cells: Vec<Cell>, mut equations: Vec<[Unknown; 2]>) -> Result<Solution, Failure> {
    while let Some([left, right]) = equations.pop() {
        let left = find(&mut cells, left);
        let right = find(&mut cells, right);
        if left == right {
            continue;
        }
        match (cells[left as usize], cells[right as usize]) {
            (Cell::Open, _) | (Cell::Number, Cell::Number) => {
                cells[left as usize] = Cell::Same(right);
            }
            (_, Cell::Open) => cells[right as usize] = Cell::Same(left),
            (Cell::Arrow(a, b), Cell::Arrow(c, d)) | (Cell::Pair(a, b), Cell::Pair(c, d)) => {
                cells[left as usize] = Cell::Same(right);
                equations.extend([[a, c], [b, d]]);
            }
            _ => return Err(Failure::Clash),
        }
    }
    for unknown in 0..cells.len() {
        find(&mut cells, unknown as Unknown);
    }
    Solution::measured(cells)
}

/// The root that stands for all cells equal to `start`. The path to it is compressed.
fn find(cells: &mut [Cell], mut start: Unknown) -> Unknown {
    let mut root = start;
    while let Cell::Same(next) = cells[root as usize] {
        root = next;
    }
    while let Cell::Same(next) = cells[start as usize] {
        cells[start as usize] = Cell::Same(root);
        start = next;
    }
    root
}

impl Solution {
    /// Measures every sort, depth first. Fails if one contains itself.
    fn measured(cells: Vec<Cell>) -> Result<Self, Failure> {
        let count = cells.len();
        let measures = vec![None; count];
        let mut solution = Solution { cells, measures };
        let mut entered = vec![false; count];
        let mut path = Vec::new();
        for unknown in 0..count {
            let root = solution.root(unknown as Unknown);
            if !entered[root] {
                path.push(root);
            }
            while let Some(&top) = path.last() {
                entered[top] = true;
                match solution.unmeasured_part(top) {
                    // A part that has been entered and not measured is on the path.
                    Some(part) if entered[part] => return Err(Failure::Cycle),
                    Some(part) => path.push(part),
                    None => {
                        solution.measures[top] = Some(solution.measure_from_parts(top));
                        path.pop();
                    }
                }
            }
        }
        Ok(solution)
    }

    fn unmeasured_part(&self, root: usize) -> Option<usize> {
        let (Cell::Arrow(left, right) | Cell::Pair(left, right)) = self.cells[root] else {
            return None;
        };
        let mut parts = [self.root(left), self.root(right)].into_iter();
        parts.find(|&part| self.measures[part].is_none())
    }

    fn measure_from_parts(&self, root: usize) -> Measure {
        let cell = self.cells[root];
        let is_data = matches!(cell, Cell::Number | Cell::Pair(..));
        let (Cell::Arrow(left, right) | Cell::Pair(left, right)) = cell else {
            return Measure {
                order: 0,
                arity: 0,
                has_data: is_data,
                result: root,
            };
        };
        let left = self.measure(left);
        let right = self.measure(right);
        Measure {
            order: right.order.max(left.order + 1),
            arity: right.arity + 1,
            has_data: is_data || left.has_data || right.has_data,
            result: right.result,
        }
    }

    /// Makes functions of the data, by Church's encoding. A number picks one of `width(root)`
    /// trees, so it gets the sort `o → … → o`. A pair of `α` and `β` gets `(α → β → o) → o`.
    pub fn without_data(self, width: impl Fn(usize) -> usize) -> Self {
        let mut cells = self.cells;
        let mut by_arity = vec![GROUND];
        for root in 0..cells.len() {
            match cells[root] {
                Cell::Number => {
                    let after_first = first_order(&mut cells, &mut by_arity, width(root) - 1);
                    cells[root] = Cell::Arrow(GROUND, after_first);
                }
                Cell::Pair(first, second) => {
                    let after_first = add(&mut cells, Cell::Arrow(second, GROUND));
                    let receiver = add(&mut cells, Cell::Arrow(first, after_first));
                    cells[root] = Cell::Arrow(receiver, GROUND);
                }
                Cell::Open | Cell::Ground | Cell::Arrow(..) | Cell::Same(_) => {}
            }
        }
        Solution::measured(cells).expect("the new sorts have the parts of the old ones")
    }

    /// Gives each of these open roots the sort `o → … → o`, with that many arrows, one at least.
    pub fn with_arities(self, arities: impl Iterator<Item = (usize, u32)>) -> Self {
        let mut cells = self.cells;
        let mut by_arity = vec![GROUND];
        for (root, arity) in arities {
            let after_first = first_order(&mut cells, &mut by_arity, arity as usize - 1);
            cells[root] = Cell::Arrow(GROUND, after_first);
        }
        Solution::measured(cells).expect("the new sorts have no parts but `o`")
    }

    pub fn is_open(&self, root: usize) -> bool {
        matches!(self.cells[root], Cell::Open)
    }

    /// The position of the root that unified sorts share.
    pub fn root(&self, sort: Unknown) -> usize {
        match self.cells[sort as usize] {
            Cell::Same(root) => root as usize,
            _ => sort as usize,
        }
    }

    pub fn measure(&self, sort: Unknown) -> Measure {
        self.measures[self.root(sort)].unwrap_or_default()
    }

    /// The two sides of a function sort. A sort that was left open is ground.
    pub fn arrow(&self, sort: Unknown) -> Option<(Unknown, Unknown)> {
        match self.cells[self.root(sort)] {
            Cell::Arrow(from, to) => Some((from, to)),
            _ => None,
        }
    }

    /// The sort as text, cut short if it is long.
    pub fn show(&self, sort: Unknown) -> String {
        enum Piece {
            Sort(Unknown),
            Sign(&'static str),
        }
        use Piece::{Sign, Sort};

        let mut text = String::new();
        // The last piece is written next, so each list below reads from right to left.
        let mut pending = vec![Sort(sort)];
        while let Some(piece) = pending.pop() {
            match piece {
                Sign(sign) => {
                    text += sign;
                    if text.len() > SHOWN_BYTES {
                        return text + "...";
                    }
                }
                Sort(sort) => match self.cells[self.root(sort)] {
                    Cell::Open | Cell::Ground | Cell::Same(_) => text += "o",
                    Cell::Number => text += "number",
                    Cell::Pair(s, t) => {
                        pending.extend([Sign(")"), Sort(t), Sign(", "), Sort(s), Sign("(")]);
                    }
                    Cell::Arrow(from, to) if self.arrow(from).is_some() => {
                        pending.extend([Sort(to), Sign(" -> "), Sign(")"), Sort(from), Sign("(")]);
                    }
                    Cell::Arrow(from, to) => pending.extend([Sort(to), Sign(" -> "), Sort(from)]),
                },
            }
        }
        text
    }
}
