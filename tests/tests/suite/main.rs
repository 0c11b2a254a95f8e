//! The integration tests, as one binary.

mod chains;
mod cli;
mod embedding;
mod properties;
mod reader;
mod search;
