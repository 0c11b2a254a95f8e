//! Reports on a theorem.
//!
//! `content` says what there is to say, as a `document`. Each of `text`, `latex` and `html` then
//! sets that document. `coq` writes the theorem alone, for a proof assistant.
//!
//! What depends on the kind of claim or of question is in `content/claim.rs` and `coq/claim.rs`.

mod content;
mod coq;
mod document;
mod html;
mod latex;
mod markup;
mod phrases;
mod text;
mod widths;

pub(super) use content::without_end_mark;

use document::{Capacity, PAGE_STEPS, Pictures};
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
    /// A Coq file that states the theorem, and proves it by running the verified checker.
    Coq,
}

/// A report on a theorem and its proof. It ends in a newline, and depends on the certificate alone.
pub fn explain(theorem: &Theorem, format: ReportFormat) -> String {
    let document = |steps, pictures| content::document(theorem, Capacity { steps, pictures });
    match format {
        ReportFormat::Text => text::render(&document(0, Pictures::Omitted)),
        ReportFormat::Latex => latex::whole(&document(latex::STEPS, Pictures::Omitted)),
        ReportFormat::LatexBody => latex::body(&document(latex::STEPS, Pictures::Omitted)),
        ReportFormat::Html => html::render(&document(PAGE_STEPS, Pictures::Drawn)),
        ReportFormat::Coq => coq::render(theorem),
    }
}
