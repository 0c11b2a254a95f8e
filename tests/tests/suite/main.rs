//! The integration tests, as one binary.

mod advice;
mod archive;
mod bounds;
mod chains;
mod citation;
mod cli;
mod data;
mod embedding;
mod forgery;
mod frozen;
mod interpreter;
mod layout;
mod lists;
mod manual;
mod packages;
mod patterns;
mod properties;
mod pumps;
mod questions;
mod reader;
mod report;
mod sample;
mod search;
mod spellings;
mod words;
