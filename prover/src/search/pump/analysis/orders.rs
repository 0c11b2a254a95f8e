//! Sets of orders, such as the flags or the markers of a type.

/// Bit ℓ stands for order ℓ, as in a certificate. The checker's limit on orders is below 64.
pub type Orders = u64;

pub const NONE: Orders = 0;
pub const ALL: Orders = Orders::MAX;

/// The set with this one order.
pub const fn only(order: u32) -> Orders {
    1 << order
}

/// The orders from 0 to `order` − 1.
pub fn below(order: u32) -> Orders {
    only(order) - 1
}

pub fn contains(set: Orders, order: u32) -> bool {
    set & only(order) != NONE
}

pub fn highest(set: Orders) -> Option<u32> {
    set.checked_ilog2()
}

/// The set with ℓ + 1 in place of each ℓ.
pub fn raised(set: Orders) -> Orders {
    set << 1
}

/// The flags that a terminal brings: flag 0 if it is counted.
pub fn of_terminal(counted: bool) -> Orders {
    if counted { only(0) } else { NONE }
}
