//! Word grammars. Each notation gives one syntax tree, which is translated to `.hog` text.
//!
//! | Stage | Modules |
//! | --- | --- |
//! | text → syntax `tree` | `notations` |
//! | names → `rules`, and what the start leads to | `rules`, `reach` |
//! | rules → functions | `translate` |
//! | the user's question → one about letters | `question` |
//! | `.hog` text → grammar | `hog` |
//!
//! `read` runs the stages on a user's files, and `reread` on the source that a certificate keeps.

mod fault;
mod files;
mod hog;
mod names;
mod notations;
mod question;
mod reach;
mod read;
mod reread;
mod rules;
mod stages;
mod translate;
mod tree;
mod warnings;

pub use notations::is_w3c;
pub use read::{Reading, likely_notation};
pub use reread::reread_source;
