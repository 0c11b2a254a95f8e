//! Writes a slice as the derivations of a certificate.

pub mod derivations;
pub mod linearity;
