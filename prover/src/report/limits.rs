//! The limits that reports and the command line have to agree on.

/// `hopump convert` writes a certificate as JSON of fewer bytes than this.
pub const JSON_BYTES: usize = 128 << 20;
