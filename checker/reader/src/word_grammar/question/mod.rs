//! What is asked and counted, restated for the letters of the translation.

mod automaton;
pub mod characters;
pub mod letters;
