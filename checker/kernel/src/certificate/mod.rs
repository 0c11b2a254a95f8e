//! A certificate: the `tables` that it holds, among them its `proof`, the `version` of the format
//! that they need, and the `bytes` of its file.

mod bytes;
pub mod proof;
mod tables;
mod version;

pub use bytes::MAGIC;
pub use tables::{Certificate, TableSize};
