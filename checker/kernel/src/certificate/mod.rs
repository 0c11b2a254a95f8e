//! A certificate: the tables of its `proof`, and its `bytes`.

mod bytes;
pub mod proof;

pub use bytes::{Certificate, MAGIC};
