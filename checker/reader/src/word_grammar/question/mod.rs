//! What is asked and counted, restated for the letters of the translation.

pub mod characters;
pub mod letters;
