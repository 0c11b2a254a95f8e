//! What all strategies share: typings of subterms, and the loops among them.
//!
//! A strategy decides which typings to derive. The rest happens here, in this order:
//!
//! 1. `rules` applies one typing rule, with the types and environments of `types`.
//! 2. `facts` records the typing, as a *fact*, with every way in which it has been derived. A fact
//!    that is derived from itself lies on a cycle, and its derivation can be repeated at will.
//! 3. `cycles` tells which cycles *gain*, so that each repetition makes the tree heavier.
//! 4. `lasso` picks a cheap path from the root into such a cycle, and one around it.
//! 5. `slice` turns the lasso into a program of its own, in which every node has one type.
//!
//! `orders` has the sets of flags and markers, and `node_table` the table that most of this uses.

mod cycles;
pub mod facts;
pub mod lasso;
pub mod node_table;
pub mod orders;
pub mod rules;
pub mod slice;
pub mod types;
