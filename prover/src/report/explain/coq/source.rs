//! Coq text, with lines broken between words.

const WIDTH: usize = 100;

#[derive(Default)]
pub struct Source {
    text: String,
    /// Where the last line begins.
    line: usize,
}

/// A string literal.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Source {
    /// Adds text as it is.
    pub fn lines(&mut self, text: &str) {
        if let Some(last) = text.rfind('\n') {
            self.line = self.text.len() + last + 1;
        }
        self.text += text;
    }

    /// Adds a word after a space or a line break, or directly after a bracket.
    pub fn word(&mut self, word: &str) {
        if self.text.len() - self.line + word.len() >= WIDTH {
            // Opening parentheses move to the new line with their word.
            let opening = self.text.split_off(self.text.trim_end_matches('(').len());
            self.text.truncate(self.text.trim_end().len());
            self.lines(&format!("\n      {opening}"));
        } else if !self.text.ends_with(['(', '[', ' ']) {
            self.text.push(' ');
        }
        self.lines(word);
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = String>) {
        self.word("[");
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.lines(";");
            }
            self.word(&item);
        }
        self.lines("]");
    }

    pub fn finish(self) -> String {
        self.text
    }
}
