//! The integration tests, as one binary.

mod archive;
mod chains;
mod cli;
mod embedding;
mod forgery;
mod frozen;
mod layout;
mod properties;
mod reader;
mod report;
mod sample;
mod search;
