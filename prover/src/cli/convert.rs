//! `hopump convert`: the input's content says what it is, and the output's name says what to write.

use super::input;
use clap::ValueHint;
use hopump::JSON_BYTES;
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use hopump_check::cli::reading::Reading;
use hopump_kernel::calculus::statement::check_question;
use hopump_kernel::certificate::{Certificate, MAGIC};
use hopump_kernel::grammar::Grammar;
use hopump_kernel::limits::CERTIFICATE_BYTES;
use hopump_reader::{Expectation, reread_question};
use std::io::Cursor;
use std::path::PathBuf;

const BYTE_ORDER_MARK: &str = "\u{feff}";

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

/// What to write.
enum Format {
    Hopc,
    Json,
    Hog,
}

impl Convert {
    pub fn run(&self) -> Result<(), Failure> {
        files::spare(&self.output, std::slice::from_ref(&self.input))?;
        files::spare(&self.output, &self.reading.files())?;
        let format = self.format()?;

        let bytes = files::read(&self.input, JSON_BYTES.max(CERTIFICATE_BYTES))?;
        let converted = match format {
            Format::Hopc => self.hopc(&bytes)?,
            Format::Json => self.json(&bytes)?,
            Format::Hog => self.hog(&bytes)?.into_bytes(),
        };
        files::write(&self.output, &converted)
    }

    fn format(&self) -> Result<Format, Failure> {
        let extension = self.output.extension().unwrap_or_default();
        match extension.to_ascii_lowercase().to_str() {
            Some("hopc") => Ok(Format::Hopc),
            Some("json") => Ok(Format::Json),
            Some("hog") => Ok(Format::Hog),
            _ => {
                let cause = "the output's name must end in .hopc, .json or .hog";
                Err(Failure::error(cause).at(&self.output))
            }
        }
    }

    fn hopc(&self, bytes: &[u8]) -> Result<Vec<u8>, Failure> {
        let sealed = self.certificate(bytes)?.to_bytes();
        // What is past the limits of the format could not be converted back.
        if let Err(limit) = Certificate::from_bytes(&sealed) {
            return Err(Failure::rejected(limit).at(&self.input));
        }
        Ok(sealed)
    }

    fn json(&self, bytes: &[u8]) -> Result<Vec<u8>, Failure> {
        let certificate = self.certificate(bytes)?;
        // Writing fails at the end of this buffer, which leaves room for the last line break.
        let mut json = Cursor::new(vec![0; JSON_BYTES - 1].into_boxed_slice());
        // If the indented text is too long, the compact one may still fit.
        if serde_json::to_writer_pretty(&mut json, &certificate).is_err() {
            json.set_position(0);
            serde_json::to_writer(&mut json, &certificate).map_err(|_| self.too_long())?;
        }
        let written = &json.get_ref()[..json.position() as usize];
        Ok([written, b"\n"].concat())
    }

    fn hog(&self, bytes: &[u8]) -> Result<String, Failure> {
        if bytes.starts_with(MAGIC) || as_json(bytes).is_some() {
            let certificate = self.certificate(bytes)?;
            return self.grammar_text(&certificate.grammar, None);
        }

        let mut source = input::from_bytes(&self.input, bytes, &self.reading)?;
        input::keep_expectation(&mut source, &self.input, &self.reading, &self.output);
        input::print_notes(&self.input, &source);
        match input::translation_file(&source, &self.input, &self.reading, &self.output) {
            Some(text) => Ok(text),
            None => self.grammar_text(&source.grammar, source.expectation),
        }
    }

    /// Decodes the input as a certificate or its JSON, without checking the proof.
    fn certificate(&self, bytes: &[u8]) -> Result<Certificate, Failure> {
        let decoded = if let Some(json) = as_json(bytes) {
            if bytes.len() > JSON_BYTES {
                return Err(self.too_long());
            }
            serde_json::from_slice(json)
                .map_err(|error| format!("not a certificate's JSON: {error}"))
        } else {
            if self.reading.source(&self.input, bytes).is_ok() {
                let advice =
                    "a grammar converts only to .hog; `hopump prove` writes its certificate";
                return Err(Failure::error(advice).at(&self.input));
            }
            Certificate::from_bytes(bytes).map_err(|rejection| rejection.to_string())
        };

        if let Some((flag, _)) = self.reading.flags().first() {
            return Err(Failure::error(format!("{flag} applies only to a grammar")).at(&self.input));
        }
        decoded.map_err(|cause| Failure::rejected(cause).at(&self.input))
    }

    fn grammar_text(
        &self,
        grammar: &Grammar,
        expect: Option<Expectation>,
    ) -> Result<String, Failure> {
        let invalid = |rejection| Failure::rejected(rejection).at(&self.input);
        let digest = grammar.digest().map_err(invalid)?;
        check_question(grammar, reread_question).map_err(invalid)?;
        hopump::hog_file(grammar, &digest, expect).map_err(|cause| {
            let message = format!("the grammar cannot be written as .hog text: {cause}");
            Failure::unknown(message).at(&self.input)
        })
    }

    fn too_long(&self) -> Failure {
        let message = format!("as JSON, it is past the limit of {JSON_BYTES} bytes");
        Failure::unknown(message).at(&self.input)
    }
}

/// The bytes without a byte-order mark, if they begin as a JSON object does.
fn as_json(bytes: &[u8]) -> Option<&[u8]> {
    let text = bytes
        .strip_prefix(BYTE_ORDER_MARK.as_bytes())
        .unwrap_or(bytes);
    if text.trim_ascii_start().starts_with(b"{") {
        Some(text)
    } else {
        None
    }
}
