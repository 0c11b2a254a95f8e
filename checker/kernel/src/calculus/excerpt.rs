//! Cuts off the text of a message. A shared thing can be huge when written out, and the cut bounds the
//! recursion too.

/// How many nodes of one thing a message shows.
pub const NODES: usize = 40;

/// Takes one node from `fuel`, and says whether there was one.
pub fn burn(fuel: &mut usize) -> bool {
    fuel.checked_sub(1).map(|left| *fuel = left).is_some()
}

/// Shows items until the fuel has gone.
pub fn list<T: Copy>(
    items: &[T],
    fuel: &mut usize,
    show: impl Fn(T, &mut usize) -> String,
) -> Vec<String> {
    items
        .iter()
        .take(*fuel + 1)
        .map(|&item| show(item, fuel))
        .take(NODES)
        .collect()
}
