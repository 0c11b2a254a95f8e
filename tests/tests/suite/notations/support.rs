//! Reads a text as a file with some extension, and asks about it.

use hopump::{Ask, Claim, Options, ReadError, ReadOptions, Source};
use hopump_reader::Severity;
use hopump_reader::detect::read_file;

/// A grammar, words that it has, and words that it lacks.
pub type Language<'a> = (&'a str, &'a [&'a str], &'a [&'a str]);

/// A grammar that draws a doubt, and the same as the advice would have it for each meaning.
pub type Doubted<'a> = (&'a str, &'a [&'a str]);

pub fn try_read(extension: &str, text: &str) -> Result<Source, ReadError> {
    read_file(extension, text.as_bytes(), &ReadOptions::default())
}

#[track_caller]
pub fn read(extension: &str, text: &str) -> Source {
    try_read(extension, text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn doubts(source: &Source) -> Vec<&str> {
    let mut remarks: Vec<_> = source.remarks.iter().collect();
    remarks.retain(|remark| remark.severity == Severity::Doubt);
    remarks.iter().map(|it| it.text.as_str()).collect()
}

pub fn has(extension: &str, text: &str, word: &str) -> bool {
    let mut options = ReadOptions::default();
    options.ask = Some(Ask::Member(word.into()));
    let source = read_file(extension, text.as_bytes(), &options).expect(text);
    let proved = hopump::prove(&source.grammar, &Options::default()).expect(text);
    proved.theorem.claim() != Claim::Empty
}

/// None of these grammars may draw a doubt.
pub fn assert_languages(extension: &str, languages: &[Language]) {
    for &(text, members, others) in languages {
        assert_eq!(doubts(&read(extension, text)), [""; 0], "{text}");
        for word in members {
            assert!(has(extension, text, word), "{word:?} is not in\n{text}");
        }
        for word in others {
            assert!(!has(extension, text, word), "{word:?} is in\n{text}");
        }
    }
}

/// Each text with its error.
pub fn refusals(extension: &str, texts: &[&str]) -> String {
    let mut report = String::new();
    for text in texts {
        let Err(error) = try_read(extension, text) else {
            panic!("this is read:\n{text}");
        };
        report += &format!("{}\n    {error}\n", text.replace('\n', "⏎"));
    }
    report
}

/// Each text with its doubts. Following the advice must leave none.
pub fn doubted(extension: &str, cases: &[Doubted]) -> String {
    let mut report = String::new();
    for &(text, mended) in cases {
        let source = read(extension, text);
        assert!(!doubts(&source).is_empty(), "{text}");
        let lines = doubts(&source).join("\n    ");
        report += &format!("{}\n    {lines}\n", text.replace('\n', "⏎"));
        for text in mended {
            assert_eq!(doubts(&read(extension, text)), [""; 0], "{text}");
        }
    }
    report
}
