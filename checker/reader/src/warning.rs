//! Warnings on a grammar of trees or on its question, before they get a line and a column.

use crate::error::{Fault, Site};
use crate::origin::Origin;
use crate::source::{Remark, Severity};

/// The most warnings of one kind that are given one by one. More would bury the other kinds.
pub const SHOWN: usize = 5;

/// A place in a text, and what is odd there.
pub struct Warning {
    pub at: usize,
    pub cause: String,
    pub severity: Severity,
}

impl Warning {
    pub fn slip(at: usize, cause: String) -> Self {
        Warning {
            at,
            cause,
            severity: Severity::Slip,
        }
    }

    /// The cause must say how to write either meaning.
    pub fn doubt(at: usize, cause: String) -> Self {
        Warning {
            at,
            cause,
            severity: Severity::Doubt,
        }
    }
}

/// The first few warnings of one kind. Doubts go first, so that slips cannot hide them all.
pub fn first_few(mut warnings: Vec<Warning>) -> Vec<Warning> {
    warnings.sort_by_key(|warning| (warning.severity != Severity::Doubt, warning.at));
    if warnings.len() > SHOWN {
        let more = warnings.len() - SHOWN;
        warnings.truncate(SHOWN);
        warnings[SHOWN - 1].cause += &format!(" (and {more} more like this)");
    }
    warnings
}

/// The warnings on a text, in order of place.
pub fn placed(mut warnings: Vec<Warning>, text: &str, site: Site) -> Vec<Remark> {
    warnings.sort_by_key(|warning| warning.at);
    let mut remarks = Vec::new();
    for warning in warnings {
        let message = Fault::new(warning.at, warning.cause).in_text(text, site);
        remarks.push(Remark::new(&message, warning.severity));
    }
    remarks
}

/// The warnings on a restated question, and the doubts of its origin, in the text that was typed.
pub fn placed_in_origin(mut warnings: Vec<Warning>, origin: &Origin) -> Vec<Remark> {
    for warning in &mut warnings {
        warning.at = origin.typed_offset(warning.at);
    }
    let doubts = origin.doubts.iter().cloned();
    warnings.extend(doubts.map(|(at, cause)| Warning::doubt(at, cause)));
    placed(warnings, &origin.typed, Site::Question)
}
