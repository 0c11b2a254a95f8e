//! The strategies, which decide what typings are derived. Each gives a slice when it finds a lasso.
//!
//! - `runs` rewrites the start symbol at random, and types what it has used. It meets only calls
//!   that really happen, so it is quick where most typings are of no use.
//! - `saturation` derives all typings from the leaves up. It finds what runs miss: letters that are
//!   rare, and trees that are too large to build.
//! - `pruning` takes one side of one choice away before saturating, because choices within
//!   arguments multiply types.
//!
//! Those three find a loop. Then `placement` saturates its slice again and again, with more markers
//! each time. On a whole grammar the types with markers would be far too many.
//!
//! The other files serve these. `schedule` says how long a run is and how it chooses. Saturation
//! would drown in facts without `agenda`, which puts most of them off to later rounds, and
//! `compatibility`, which holds back those that no call can supply. `weakening` is for the last
//! plan of `placement`. `size` says when a program is tiny or large, which changes what pays.

mod agenda;
mod compatibility;
pub mod placement;
pub mod pruning;
pub mod runs;
pub mod saturation;
mod schedule;
pub mod size;
mod weakening;
