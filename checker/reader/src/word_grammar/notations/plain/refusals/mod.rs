//! Refuses a word grammar that its writer may have meant in another way than it would be read.
//!
//! `S -> aSb` would have the one letter `aSb`, and `S -> a*` the one letter `a*`. A theorem about
//! that reading would be true and useless. So the file is refused, with advice on how to write
//! either meaning. Quotes always make a letter, so nearly all refusals are of bare ones.
//!
//! These are guesses at intent. None of them changes how an accepted file is read.

mod ebnf;
mod habits;
mod letter;

pub use ebnf::check_ebnf;
pub use habits::check_habits;
pub use letter::check_letter;
