//! Why a certificate is not accepted.

use crate::limits::VERSION;
use std::fmt::{self, Display};

/// The reason for which the checker refuses a certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// The bytes are not a certificate.
    Malformed(String),
    /// The file has a format version that this checker does not know.
    UnknownVersion(u32),
    /// The certificate passes one of the stated limits.
    #[non_exhaustive]
    Limit {
        place: String,
        name: &'static str,
        limit: u64,
    },
    /// A condition of a rule does not hold.
    #[non_exhaustive]
    Broken {
        place: String,
        condition: &'static str,
        expected: String,
        found: String,
    },
}

pub type Result<T> = std::result::Result<T, Rejection>;

/// A side condition in words, by which a rejection is known.
pub type Condition = &'static str;

/// Puts `outer` before the place that a rejection already names.
pub fn within(outer: impl Display) -> impl FnOnce(Rejection) -> Rejection {
    move |mut rejection| {
        if let Rejection::Limit { place, .. } | Rejection::Broken { place, .. } = &mut rejection {
            *place = format!("{outer}: {place}");
        }
        rejection
    }
}

pub fn broken<T>(condition: Condition, expected: impl Display, found: impl Display) -> Result<T> {
    Err(Rejection::Broken {
        place: String::new(),
        condition,
        expected: expected.to_string(),
        found: found.to_string(),
    })
}

/// Rejects unless the condition `holds`. Nothing is formatted while it does.
pub fn require(
    holds: bool,
    condition: Condition,
    expected: impl Display,
    found: impl Display,
) -> Result<()> {
    if holds {
        Ok(())
    } else {
        broken(condition, expected, found)
    }
}

/// Rejects unless the two are equal.
pub fn same<T: PartialEq + Display>(condition: Condition, expected: T, found: T) -> Result<()> {
    require(expected == found, condition, expected, found)
}

/// The same for things that `show` puts into words.
pub fn same_by<T: Eq>(
    condition: Condition,
    expected: T,
    found: T,
    show: impl Fn(T) -> String,
) -> Result<()> {
    if expected == found {
        Ok(())
    } else {
        broken(condition, show(expected), show(found))
    }
}

/// Rejects unless `position` lies in a table of `length` entries.
pub fn refers(condition: Condition, position: usize, length: usize) -> Result<()> {
    require(
        position < length,
        condition,
        format_args!("an index below {length}"),
        position,
    )
}

pub fn at_most(name: &'static str, value: u64, limit: u64) -> Result<()> {
    if value <= limit {
        Ok(())
    } else {
        Err(Rejection::Limit {
            place: String::new(),
            name,
            limit,
        })
    }
}

impl Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Rejection::Malformed(cause) => write!(f, "{cause}"),
            Rejection::UnknownVersion(version) => {
                write!(f, "the certificate has format version {version}, ")?;
                write!(f, "and this checker reads versions 1 to {VERSION}")
            }
            Rejection::Limit { place, name, limit } => {
                write!(f, "{place}past the limit on {name} ({limit})")
            }
            Rejection::Broken {
                place,
                condition,
                expected,
                found,
            } => {
                write!(
                    f,
                    "{place}{condition}\n  expected: {expected}\n  found:    {found}"
                )
            }
        }
    }
}

impl std::error::Error for Rejection {}
