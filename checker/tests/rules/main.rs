//! Certificates written out step by step, without the prover. For each side condition one breaks
//! it, beside a twin that is accepted.

mod keep;
mod kit;
mod notation;

mod bound;
mod chain;
mod derivation;
mod embed;
mod format;
mod limits;
mod lines;
mod lt;
mod paper;
mod ptr;
mod questions;
mod quotes;
mod sharing;
mod source;
mod statement;
mod systems;
mod tame;
mod transitions;
mod variants;
mod witness;
mod words;
