//! `hopump convert`: the input's content says what it is, and the output's name says what to write.

use super::input;
use clap::ValueHint;
use hopump::{Input, JSON_BYTES, read_input};
use hopump_check::certificate::MAGIC;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use hopump_check::cli::reading::Reading;
use hopump_check::{Certificate, Expectation, Grammar, limits};
use std::io::Cursor;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  hopump convert g.hopc -o g.json               Show a certificate's tables
  hopump convert g.json -o g.hopc               Seal them again, without judging the proof
  hopump convert g.hrs --choice or -o g.hog     Write a grammar that needs no flags
  hopump convert g.hrs --property -o g.hog      Keep the question in the file
  hopump convert g.cfg -o g.hog                 Translate a word grammar
  hopump convert g.hopc -o g.hog                Take the grammar out of a certificate";

/// Convert a certificate between .hopc and .json, or any grammar to .hog
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// A certificate, its JSON, or a grammar
    #[arg(value_name = "IN", value_hint = ValueHint::FilePath)]
    input: PathBuf,
    /// The file to write, whose name ends in .hopc, .json or .hog
    #[arg(short, long, value_name = "OUT", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Convert {
    pub fn run(&self) -> Result<(), Failure> {
        files::spare(&self.output, std::slice::from_ref(&self.input))?;
        files::spare(&self.output, self.reading.automaton.as_slice())?;
        let extension = self
            .output
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        let convert = match extension.to_str() {
            Some("hopc") => Self::hopc,
            Some("json") => Self::json,
            Some("hog") => Self::hog,
            _ => {
                return Err(
                    Failure::error("the output's name must end in .hopc, .json or .hog")
                        .at(&self.output),
                );
            }
        };
        let bytes = files::read(&self.input, JSON_BYTES.max(limits::CERTIFICATE_BYTES))?;
        files::write(&self.output, &convert(self, &bytes)?)
    }

    fn hopc(&self, bytes: &[u8]) -> Result<Vec<u8>, Failure> {
        let sealed = self.certificate(bytes)?.to_bytes();
        // What is past the limits of the format could not be converted back.
        Certificate::from_bytes(&sealed)
            .map_err(|limit| Failure::rejected(limit).at(&self.input))?;
        Ok(sealed)
    }

    fn json(&self, bytes: &[u8]) -> Result<Vec<u8>, Failure> {
        let certificate = self.certificate(bytes)?;
        let mut json = Cursor::new(vec![0; JSON_BYTES - 1].into_boxed_slice());
        // Indentation gives way where only it would pass the limit.
        if serde_json::to_writer_pretty(&mut json, &certificate).is_err() {
            json.set_position(0);
            serde_json::to_writer(&mut json, &certificate).map_err(|_| self.too_long())?;
        }
        Ok([&json.get_ref()[..json.position() as usize], b"\n"].concat())
    }

    fn hog(&self, bytes: &[u8]) -> Result<Vec<u8>, Failure> {
        if bytes.starts_with(MAGIC) || as_json(bytes).is_some() {
            return self.grammar_text(&self.certificate(bytes)?.grammar, None);
        }
        let input @ Input {
            source,
            translation,
        } = &input::from_bytes(&self.input, bytes, &self.reading)?;
        input::print_notes(&self.input, input);
        match translation {
            Some(translation) => {
                Ok(input::translation_file(translation, &self.input, &self.output).into_bytes())
            }
            None => self.grammar_text(&source.grammar, source.expectation),
        }
    }

    fn certificate(&self, bytes: &[u8]) -> Result<Certificate, Failure> {
        let certificate = match as_json(bytes) {
            Some(_) if bytes.len() > JSON_BYTES => return Err(self.too_long()),
            Some(json) => serde_json::from_slice(json)
                .map_err(|error| format!("not a certificate's JSON: {error}")),
            None if read_input(&self.input, bytes, &self.reading).is_ok() => {
                let advice =
                    "a grammar converts only to .hog; `hopump prove` writes its certificate";
                return Err(Failure::error(advice).at(&self.input));
            }
            None => Certificate::from_bytes(bytes).map_err(|rejection| rejection.to_string()),
        };
        if let Some((flag, _)) = self.reading.flags().first() {
            return Err(Failure::error(format!("{flag} applies only to a grammar")).at(&self.input));
        }
        certificate.map_err(|cause| Failure::rejected(cause).at(&self.input))
    }

    fn grammar_text(
        &self,
        grammar: &Grammar,
        expect: Option<Expectation>,
    ) -> Result<Vec<u8>, Failure> {
        let digest = grammar
            .digest()
            .map_err(|rejection| Failure::rejected(rejection).at(&self.input))?;
        hopump::hog_file(grammar, &digest, expect)
            .map(String::into_bytes)
            .map_err(|cause| {
                Failure::unknown(format!(
                    "the grammar cannot be written as .hog text: {cause}"
                ))
                .at(&self.input)
            })
    }

    fn too_long(&self) -> Failure {
        Failure::unknown(format!(
            "as JSON, it is past the limit of {JSON_BYTES} bytes"
        ))
        .at(&self.input)
    }
}

fn as_json(bytes: &[u8]) -> Option<&[u8]> {
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    text.trim_ascii_start().starts_with(b"{").then_some(text)
}
