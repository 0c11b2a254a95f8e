//! A grammar as the text of a `.hog` file.

use hopump_check::cli::files;
use hopump_check::{Expectation, Grammar, ReadOptions, read_grammar};
use hopump_kernel::limits;
use hopump_reader::translation::expect_line;

/// Text that reads back with the grammar's `digest`, or the reason why there is none.
pub fn hog_file(
    grammar: &Grammar,
    digest: &str,
    expect: Option<Expectation>,
) -> Result<String, String> {
    let too_long = || format!("it is past the limit of {} bytes", limits::GRAMMAR_BYTES);
    let rules = files::grammar_text(grammar).ok_or_else(too_long)?;
    let text = expect_line(expect) + &rules;

    // A certificate may hold sorts that no text expresses, since the reader infers them.
    match read_grammar(text.as_bytes(), &ReadOptions::default()) {
        Ok(source) if source.grammar.digest().is_ok_and(|found| found == digest) => Ok(text),
        Ok(_) => Err("it would get another digest".into()),
        Err(error) => Err(error.to_string()),
    }
}
