//! The file that keeps a translation. Its last line names the word grammar that it came from, which
//! the checker then translates again.

use hopump_check::cli::origin::{MARK, Origin, seal};
use hopump_check::cli::reading::Reading;
use hopump_check::{Notation, Source};
use hopump_reader::translation::expect_line;
use serde_json::Value;
use std::path::{Path, PathBuf};

/// The word grammar that a translation names, and still matches.
pub struct Original {
    pub origin: Origin,
    pub bytes: Vec<u8>,
    /// The bytes of each file of `--with`.
    pub with: Vec<Vec<u8>>,
    /// Those of `--member-file`, if that file is still there.
    pub member: Option<Vec<u8>>,
}

/// The text of the file, if this is a word grammar. It has been read from `path` with these
/// `options`, and `relative` gives the way to a file from the folder of the new one.
pub fn translation_file(
    source: &Source,
    path: &Path,
    options: &Reading,
    relative: impl Fn(&Path) -> PathBuf,
) -> Option<String> {
    let translation = source.translation.as_ref()?;
    let written = source.grammar.source.as_ref()?.files.first()?;

    let mut options = options.clone();
    if translation.notation != Notation::Plain {
        options.notation = Some(translation.notation.name().into());
    }
    options.automaton = options.automaton.as_deref().map(as_unicode);
    for file in options.with.iter_mut().chain(&mut options.member_file) {
        *file = as_unicode(&relative(file));
    }
    let origin = origin_line(&Origin {
        source: as_unicode(&relative(path)),
        options,
        sha256: seal(written, &source.grammar),
    });

    // The text has the expectation of the word grammar, if that is where it comes from.
    let mut expect = expect_line(source.expectation);
    if translation.text.starts_with(&expect) {
        expect.clear();
    }
    Some(format!(
        "# hopump has translated this from {}.\n\
         # Edit the file that the last line names, \
         or remove that line to make this one your own.\n\
         {expect}{}\n{origin}",
        translation.title(),
        translation.text
    ))
}

/// JSON cannot hold a path that is not Unicode.
fn as_unicode(path: &Path) -> PathBuf {
    path.to_string_lossy().into_owned().into()
}

/// The origin as a comment of JSON, without the options that are not given.
pub(super) fn origin_line(origin: &Origin) -> String {
    let mut json = serde_json::to_value(origin).unwrap_or_default();
    if let Some(options) = json["options"].as_object_mut() {
        let absent = [Value::Null, Value::Bool(false), Value::Array(Vec::new())];
        options.retain(|_, value| !absent.contains(value));
    }

    // JSON allows these two in a string, but they would end the line of a `.hog` file.
    let json = json
        .to_string()
        .replace('\u{2028}', r"\u2028")
        .replace('\u{2029}', r"\u2029");
    format!("{MARK}{json}\n")
}
