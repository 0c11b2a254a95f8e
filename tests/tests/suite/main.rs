//! The integration tests, as one binary.

mod cli;
mod reader;
