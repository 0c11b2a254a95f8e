//! Why there is no sample.

use std::fmt;

/// Why there is no sample.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleError {
    /// The theorem is about a bound or a property.
    NoPump,
    /// The theorem has a pump and no chain.
    NoChain,
    /// The tree branches at the terminal with this name.
    NotAWord(String),
    /// A limit was reached, which the text names.
    TooLarge(String),
    /// The theorem has neither a witness nor a counterexample, for the reason that the text gives.
    NoWitness(String),
}

impl fmt::Display for SampleError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            SampleError::NoPump => write!(f, "the certificate has no pump to sample"),
            SampleError::NoChain => write!(f, "the certificate has a pump but no chain"),
            SampleError::NotAWord(name) => {
                write!(f, "the tree is not a word: it branches at `{name}`")
            }
            SampleError::TooLarge(cause) => write!(f, "the tree is too large: {cause}"),
            SampleError::NoWitness(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for SampleError {}

pub type Result<T> = std::result::Result<T, SampleError>;

pub fn too_large<T>(cause: impl Into<String>) -> Result<T> {
    Err(SampleError::TooLarge(cause.into()))
}
