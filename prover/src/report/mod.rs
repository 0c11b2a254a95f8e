//! What is made from a theorem that the checker has accepted: trees, explanations and archives.

pub mod archive;
pub mod explain;
pub mod hog;
pub mod limits;
pub mod origin;
pub mod sample;
