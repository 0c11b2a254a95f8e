//! The rules behind each claim, with a file for each type system.
//!
//! | Module | Proves |
//! | --- | --- |
//! | [`pump`] | Weights are unbounded. |
//! | [`chain`] | Some trees of a pump each embed strictly in the next. |
//! | [`bound`] | Weights are bounded, some tree exists, or a property holds or is violated. |

pub mod bound;
pub mod chain;
pub mod pump;
