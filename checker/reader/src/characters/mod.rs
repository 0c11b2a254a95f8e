//! Sets of characters, the regular expressions that speak of them, and how both are shown.

pub mod letters;
pub(crate) mod pattern;
mod set;
pub mod shown;

pub use set::{CharSet, LAST_CODE_POINT};
