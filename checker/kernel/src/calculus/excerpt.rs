//! Cuts off the text of a message. A shared thing can be huge when written out, and the cut bounds
//! the recursion too.

/// How many nodes of one thing a message shows.
pub const NODES: usize = 40;

/// The number of nodes that a message may still show.
pub struct Fuel(usize);

impl Fuel {
    pub fn full() -> Self {
        Fuel(NODES)
    }

    /// Takes one node, and says whether there was one.
    pub fn burn(&mut self) -> bool {
        if self.0 == 0 {
            return false;
        }
        self.0 -= 1;
        true
    }

    /// Shows as many items as there is fuel for, and one more, which will show as an ellipsis.
    pub fn list<T>(&mut self, items: &[T], show: impl Fn(&T, &mut Fuel) -> String) -> Vec<String> {
        let shown = NODES.min(self.0 + 1);
        items
            .iter()
            .take(shown)
            .map(|item| show(item, self))
            .collect()
    }
}
