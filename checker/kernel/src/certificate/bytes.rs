//! The `.hopc` file: a magic string, a version, the payload, and a seal, which is the SHA-256 of
//! all that.

use super::tables::Certificate;
use super::version::Version;
use crate::grammar::Grammar;
use crate::limits;
use crate::rejection::{Rejection, Result, at_most};
use bincode::config::{Config, standard};
use bincode::error::DecodeError;
use bincode::serde::{decode_from_slice, encode_into_std_write};
use sha2::{Digest, Sha256};

pub const MAGIC: &[u8; 8] = b"HOPUMP\0\x1a";

const SEAL_BYTES: usize = 32;

fn configuration() -> impl Config {
    standard()
        .with_little_endian()
        .with_variable_int_encoding()
        .with_limit::<{ limits::DECODED_BYTES }>()
}

impl Certificate {
    /// The bytes of the `.hopc` file, in the first format version that can hold the proof.
    pub fn to_bytes(&self) -> Vec<u8> {
        let version = Version::needed_by(self);
        let mut bytes = MAGIC.to_vec();
        bytes.extend((version as u32).to_le_bytes());
        encode(self, version, &mut bytes);
        let seal = Sha256::digest(&bytes);
        bytes.extend(seal);
        bytes
    }

    /// Decodes a `.hopc` file. This does not judge the proof.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (version, payload) = unseal(bytes)?;
        let (certificate, length) = decode(version, payload).map_err(undecodable)?;
        if Version::needed_by(&certificate) > version {
            return Err(malformed(format!(
                "the proof has a rule, a type or a name that version {} of the format lacks",
                version as u32
            )));
        }
        if length != payload.len() {
            return Err(malformed("the payload has bytes after its end"));
        }
        Ok(certificate)
    }
}

/// Tests all that surrounds the payload.
fn unseal(bytes: &[u8]) -> Result<(Version, &[u8])> {
    let limit = limits::CERTIFICATE_BYTES as u64;
    at_most("the bytes of a certificate", bytes.len() as u64, limit)?;
    let Some(rest) = bytes.strip_prefix(MAGIC) else {
        let cause = "not a certificate: the file does not start with the .hopc magic string";
        return Err(malformed(cause));
    };
    let cut_short = || malformed("the certificate is cut short");
    let (number, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
    let number = u32::from_le_bytes(*number);
    let version = Version::from_number(number).ok_or(Rejection::UnknownVersion(number))?;

    let (payload, seal) = rest
        .split_last_chunk::<SEAL_BYTES>()
        .ok_or_else(cut_short)?;
    let sealed = &bytes[..bytes.len() - SEAL_BYTES];
    if Sha256::digest(sealed)[..] != seal[..] {
        let cause = "the certificate is damaged or cut short: its SHA-256 does not match its bytes";
        return Err(malformed(cause));
    }
    Ok((version, payload))
}

/// The fields are listed here, since JSON leaves out an absent question or witness and the payload
/// must not.
fn encode(certificate: &Certificate, version: Version, bytes: &mut Vec<u8>) {
    let Certificate {
        grammar,
        proof,
        witness,
    } = certificate;
    let Grammar {
        terminals,
        names,
        sorts,
        terms,
        rules,
        start,
        question,
        source,
    } = grammar;
    let tables = (terminals, names, sorts, terms, rules, start);
    let written = match version {
        Version::One => encode_into_std_write((tables, proof), bytes, configuration()),
        Version::Two => {
            encode_into_std_write((tables, question, proof, witness), bytes, configuration())
        }
        Version::Three => {
            let fields = (tables, question, proof, witness, source);
            encode_into_std_write(fields, bytes, configuration())
        }
    };
    written.expect("every table has a known length, and a vector takes any bytes");
}

/// The certificate, and the number of bytes that it takes.
fn decode(
    version: Version,
    payload: &[u8],
) -> std::result::Result<(Certificate, usize), DecodeError> {
    let (fields, length) = match version {
        Version::One => {
            let ((tables, proof), length) = decode_from_slice(payload, configuration())?;
            ((tables, None, proof, None, None), length)
        }
        Version::Two => {
            let (fields, length) = decode_from_slice(payload, configuration())?;
            let (tables, question, proof, witness) = fields;
            ((tables, question, proof, witness, None), length)
        }
        Version::Three => decode_from_slice(payload, configuration())?,
    };
    let (tables, question, proof, witness, source) = fields;
    let (terminals, names, sorts, terms, rules, start) = tables;
    let grammar = Grammar {
        terminals,
        names,
        sorts,
        terms,
        rules,
        start,
        question,
        source,
    };
    let certificate = Certificate {
        grammar,
        proof,
        witness,
    };
    Ok((certificate, length))
}

fn undecodable(error: DecodeError) -> Rejection {
    match error {
        DecodeError::LimitExceeded => Rejection::Limit {
            place: String::new(),
            name: "the decoded bytes of all tables",
            limit: limits::DECODED_BYTES as u64,
        },
        error => malformed(format!("the payload cannot be decoded: {error}")),
    }
}

fn malformed(cause: impl Into<String>) -> Rejection {
    Rejection::Malformed(cause.into())
}
