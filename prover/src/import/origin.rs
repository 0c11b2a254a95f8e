//! The last line of a translation, which names the word grammar that it came from. The checker
//! reads that line to tell whether either file has changed.

use hopump_check::cli::files::has_extension;
use hopump_check::cli::origin::{MARK, Origin};

/// The word grammar that a translation names, and still matches.
pub struct Original {
    pub origin: Origin,
    pub bytes: Vec<u8>,
}

impl Original {
    /// For a copy with this stem: its name, and the last line of the translation beside it.
    pub(crate) fn renamed(&self, stem: &str) -> (String, String) {
        let is_bnf = has_extension(&self.origin.source, &["bnf"]);
        let extension = if is_bnf { "bnf" } else { "cfg" };
        let name = format!("{stem}.{extension}");

        let line = origin_line(&Origin {
            source: name.clone().into(),
            options: self.origin.options.clone(),
            sha256: self.origin.sha256.clone(),
        });
        (name, line)
    }
}

/// The origin as a comment of JSON, without the options that are not given.
pub fn origin_line(origin: &Origin) -> String {
    let mut json = serde_json::to_value(origin).unwrap_or_default();
    if let Some(options) = json["options"].as_object_mut() {
        options.retain(|_, value| !value.is_null() && *value != false);
    }

    // JSON allows these two in a string, but they would end the line of a `.hog` file.
    let json = json
        .to_string()
        .replace('\u{2028}', r"\u2028")
        .replace('\u{2029}', r"\u2029");
    format!("{MARK}{json}\n")
}
