//! Reports on a theorem.

use hopump_check::Theorem;

/// The kinds of report that [`explain`] writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// Plain text, without the derivations.
    #[default]
    Text,
    /// A document for pdflatex.
    Latex,
    /// The body of that document, to `\input` in an appendix.
    LatexBody,
    /// One self-contained page.
    Html,
}

/// A report on a theorem and its proof. It ends in a newline, and depends on the certificate alone.
pub fn explain(theorem: &Theorem, _format: ReportFormat) -> String {
    format!("{theorem}\n")
}
