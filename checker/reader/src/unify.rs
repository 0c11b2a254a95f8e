//! Solves equations between sorts, all at once, by union-find.

/// A position in a table of [`Cell`]s.
pub type Unknown = u32;

pub const GROUND: Unknown = 0;

#[derive(Clone, Copy)]
pub enum Cell {
    Open,
    Ground,
    Arrow(Unknown, Unknown),
    Number,
    Pair(Unknown, Unknown),
    Same(Unknown),
}

#[derive(Debug)]
pub enum Failure {
    Clash,
    Cycle,
}

#[derive(Clone, Copy, Default)]
pub struct Measure {
    pub order: u32,
    pub arity: u32,
    /// Whether it mentions numbers or pairs.
    pub data: bool,
}

/// A solution. Sorts stay shared, since written out they can be exponentially large.
pub struct Solution {
    /// Every `Same` points straight at a cell that is no `Same`.
    pub cells: Vec<Cell>,
    measures: Vec<Option<Measure>>,
}

pub fn add(cells: &mut Vec<Cell>, cell: Cell) -> Unknown {
    cells.push(cell);
    (cells.len() - 1) as Unknown
}

/// `o → … → o` with this many arrows. `known` holds such sorts from `o` up.
pub fn first_order(cells: &mut Vec<Cell>, known: &mut Vec<Unknown>, arity: usize) -> Unknown {
    while known.len() <= arity {
        known.push(add(cells, Cell::Arrow(GROUND, known[known.len() - 1])));
    }
    known[arity]
}

/// Solves the last of the `equations` first. Cycles are looked for once, at the end.
pub fn unify(mut cells: Vec<Cell>, mut equations: Vec<[Unknown; 2]>) -> Result<Solution, Failure> {
    while let Some(equation) = equations.pop() {
        let [left, right] = equation.map(|side| find(&mut cells, side));
        match (cells[left as usize], cells[right as usize]) {
            _ if left == right => {}
            (Cell::Open, _) | (Cell::Number, Cell::Number) => {
                cells[left as usize] = Cell::Same(right)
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
    Solution::measured(cells).ok_or(Failure::Cycle)
}

/// The cell that stands for all those equal to `start`. The path to it is compressed.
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
    fn measured(cells: Vec<Cell>) -> Option<Self> {
        let mut this = Solution {
            measures: vec![None; cells.len()],
            cells,
        };
        let mut entered = vec![false; this.cells.len()];
        let mut path = Vec::new();
        for unknown in 0..this.cells.len() {
            path.extend(Some(this.root(unknown as Unknown)).filter(|&root| !entered[root]));
            while let Some(&top) = path.last() {
                entered[top] = true;
                let data = matches!(this.cells[top], Cell::Number | Cell::Pair(..));
                let mut measure = Measure {
                    data,
                    ..Measure::default()
                };
                if let Cell::Arrow(from, to) | Cell::Pair(from, to) = this.cells[top] {
                    let mut parts = [this.root(from), this.root(to)].into_iter();
                    if let Some(part) = parts.find(|&part| this.measures[part].is_none()) {
                        // A part that has been entered and not measured is on the path.
                        path.push(Some(part).filter(|&part| !entered[part])?);
                        continue;
                    }
                    let (from, to) = (this.measure(from), this.measure(to));
                    let (order, data) =
                        (to.order.max(from.order + 1), data || from.data || to.data);
                    measure = Measure {
                        order,
                        arity: to.arity + 1,
                        data,
                    };
                }
                this.measures[top] = Some(measure);
                path.pop();
            }
        }
        Some(this)
    }

    /// Makes functions of the data. A number picks one of `width` trees, and a pair hands on its parts.
    pub fn without_data(self, width: impl Fn(usize) -> usize) -> Self {
        let (mut cells, mut of_arity) = (self.cells, vec![GROUND]);
        for at in 0..cells.len() {
            cells[at] = match cells[at] {
                Cell::Number => Cell::Arrow(
                    GROUND,
                    first_order(&mut cells, &mut of_arity, width(at) - 1),
                ),
                Cell::Pair(first, second) => {
                    let rest = add(&mut cells, Cell::Arrow(second, GROUND));
                    Cell::Arrow(add(&mut cells, Cell::Arrow(first, rest)), GROUND)
                }
                other => other,
            };
        }
        Solution::measured(cells).expect("the new sorts have the parts of the old ones")
    }

    /// A number that unified sorts share.
    pub fn root(&self, sort: Unknown) -> usize {
        if let Cell::Same(root) = self.cells[sort as usize] {
            root as usize
        } else {
            sort as usize
        }
    }

    pub fn measure(&self, sort: Unknown) -> Measure {
        self.measures[self.root(sort)].unwrap_or_default()
    }

    /// The two sides of a function sort. A sort that was left open is ground.
    pub fn arrow(&self, sort: Unknown) -> Option<(Unknown, Unknown)> {
        if let Cell::Arrow(from, to) = self.cells[self.root(sort)] {
            Some((from, to))
        } else {
            None
        }
    }

    /// The sort as text, cut short if it is long.
    pub fn show(&self, sort: Unknown) -> String {
        let mut text = String::new();
        let mut pending = vec![("", Some(sort))];
        while let Some((prefix, sort)) = pending.pop() {
            text += prefix;
            if text.len() > 200 {
                return text + "...";
            }
            match sort.map(|sort| self.cells[self.root(sort)]) {
                None => {}
                Some(Cell::Number) => text += "number",
                Some(Cell::Pair(s, t)) => {
                    pending.extend([(")", None), (", ", Some(t)), ("(", Some(s))])
                }
                Some(Cell::Arrow(from, to)) => match self.arrow(from) {
                    Some(_) => pending.extend([(" -> ", Some(to)), (")", None), ("(", Some(from))]),
                    None => pending.extend([(" -> ", Some(to)), ("", Some(from))]),
                },
                Some(_) => text += "o",
            }
        }
        text
    }
}
