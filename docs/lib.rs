//! The pages of the manual that `hopump archive` deposits beside the proofs.
//!
//! A package can only include files from its own folder, so this folder is a package. It serves
//! the `hopump` of the same version, and nothing in it is stable.

/// The specification of the format and the pages that it links to, each with its file name.
pub const ARCHIVED_PAGES: &[(&str, &str)] = &[
    ("format.md", include_str!("reference/format.md")),
    ("grammars.md", include_str!("reference/grammars.md")),
    ("plain.md", include_str!("reference/plain.md")),
    ("notations.md", include_str!("reference/notations.md")),
    ("questions.md", include_str!("reference/questions.md")),
    ("trust.md", include_str!("reference/trust.md")),
    ("verified.md", include_str!("reference/verified.md")),
    ("infinite.md", include_str!("proofs/infinite.md")),
    ("finite.md", include_str!("proofs/finite.md")),
    ("chain.md", include_str!("proofs/chain.md")),
    ("states.md", include_str!("proofs/states.md")),
];
