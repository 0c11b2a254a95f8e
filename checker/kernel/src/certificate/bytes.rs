//! The `.hopc` file: a magic string, a version, the payload, and the SHA-256 of all that.

use super::proof::{Bound, Proof, Rule};
use crate::grammar::Grammar;
use crate::limits::{self, VERSION};
use crate::rejection::{Rejection, Result, at_most};
use bincode::config::{Config, standard};
use bincode::serde::{decode_from_slice, encode_into_std_write};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub const MAGIC: &[u8; 8] = b"HOPUMP\0\x1a";

/// A grammar and a proof about it. Only `check` says whether the proof is right.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    #[doc(hidden)]
    pub grammar: Grammar,
    #[doc(hidden)]
    pub proof: Proof,
    /// Beside a bound: lower bound types, which show that some tree exists.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Bound>,
}

fn configuration() -> impl Config {
    standard()
        .with_little_endian()
        .with_variable_int_encoding()
        .with_limit::<{ limits::DECODED_BYTES }>()
}

fn malformed(cause: &str) -> Rejection {
    Rejection::Malformed(cause.to_string())
}

impl Certificate {
    /// The bytes of the `.hopc` file, in the first format version that can hold the proof.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = [MAGIC.as_slice(), &self.version().to_le_bytes()].concat();
        let Grammar {
            terminals,
            names,
            sorts,
            terms,
            rules,
            start,
            question,
        } = &self.grammar;
        let tables = (terminals, names, sorts, terms, rules, start);
        let (proof, witness) = (&self.proof, &self.witness);
        let written = match self.version() {
            1 => encode_into_std_write((tables, proof), &mut bytes, configuration()),
            _ => encode_into_std_write(
                (tables, question, proof, witness),
                &mut bytes,
                configuration(),
            ),
        };
        written.expect("every table has a known length, and a vector takes any bytes");
        [&bytes[..], &Sha256::digest(&bytes)].concat()
    }

    /// The first format version that can hold this.
    #[doc(hidden)]
    pub fn version(&self) -> u32 {
        let older = match &self.proof {
            Proof::Finite(Bound { derivation, .. }) => {
                !derivation
                    .steps
                    .iter()
                    .any(|step| matches!(step.rule, Rule::Tame | Rule::Line))
                    && !derivation.types.iter().any(|ty| ty.label.has_alpha())
            }
            proof => matches!(proof, Proof::Infinite { .. }),
        };
        let is_plain = !self
            .grammar
            .terminals
            .iter()
            .any(|terminal| terminal.name.starts_with('"'));
        if older && is_plain && self.grammar.question.is_none() && self.witness.is_none() {
            1
        } else {
            2
        }
    }

    /// For each part of the proof and of the witness, the number of its steps and of its other entries.
    #[doc(hidden)]
    pub fn tables(&self) -> Vec<(usize, usize)> {
        self.proof
            .tables()
            .into_iter()
            .chain(self.witness.iter().flat_map(Bound::tables))
            .collect()
    }

    #[doc(hidden)]
    pub fn steps(&self) -> usize {
        self.tables().iter().map(|table| table.0).sum()
    }

    /// The entries of all tables. Each takes memory that the budget of work does not count.
    pub(crate) fn entries(&self) -> usize {
        let Grammar {
            terminals,
            names,
            sorts,
            terms,
            rules,
            ..
        } = &self.grammar;
        let proof: usize = self
            .tables()
            .iter()
            .map(|&(steps, others)| steps + others)
            .sum();
        terminals.len() + names.len() + sorts.len() + terms.len() + rules.len() + proof
    }

    /// Decodes a `.hopc` file. This does not judge the proof.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        at_most(
            "the bytes of a certificate",
            bytes.len() as u64,
            limits::CERTIFICATE_BYTES as u64,
        )?;
        let foreign =
            || malformed("not a certificate: the file does not start with the .hopc magic string");
        let short = || malformed("the certificate is cut short");
        let rest = bytes.strip_prefix(MAGIC).ok_or_else(foreign)?;
        let (version, rest) = rest.split_first_chunk().ok_or_else(short)?;
        let version = u32::from_le_bytes(*version);
        if !(1..=VERSION).contains(&version) {
            return Err(Rejection::UnknownVersion(version));
        }
        let (payload, seal) = rest.split_last_chunk::<32>().ok_or_else(short)?;
        if Sha256::digest(&bytes[..bytes.len() - seal.len()])[..] != seal[..] {
            let cause =
                "the certificate is damaged or cut short: its SHA-256 does not match its bytes";
            return Err(malformed(cause));
        }
        let first = |((terminals, names, sorts, terms, rules, start, proof), length)| {
            let grammar = Grammar {
                terminals,
                names,
                sorts,
                terms,
                rules,
                start,
                question: None,
            };
            (
                Certificate {
                    grammar,
                    proof,
                    witness: None,
                },
                length,
            )
        };
        let decoded = match version {
            1 => decode_from_slice(payload, configuration()).map(first),
            _ => decode_from_slice(payload, configuration()),
        };
        Err(match decoded {
            Ok((certificate, _)) if certificate.version() > version => malformed(&format!(
                "the proof has a rule, a type or a name that version {version} of the format lacks"
            )),
            Ok((certificate, length)) if length == payload.len() => return Ok(certificate),
            Ok(_) => malformed("the payload has bytes after its end"),
            Err(bincode::error::DecodeError::LimitExceeded) => {
                let (name, limit) = (
                    "the decoded bytes of all tables",
                    limits::DECODED_BYTES as u64,
                );
                Rejection::Limit {
                    place: String::new(),
                    name,
                    limit,
                }
            }
            Err(error) => malformed(&format!("the payload cannot be decoded: {error}")),
        })
    }
}
