//! What the fuzz targets assert. A panic anywhere, in the checker or here, is a finding.

use hopump_check::cli::origin::seal;
use hopump_check::cli::reading::Reading;
use hopump_check::{Ask, Certificate, Grammar, Notation, ReadOptions, Source, check, read_grammar};
use hopump_reader::reread_source;
use hopump_reader::text::decode;
use libfuzzer_sys::Corpus;
use sha2::{Digest, Sha256};

/// Reads a grammar file without options and with them. Whatever is read must survive printing.
pub fn read(bytes: &[u8]) {
    let mut chosen = ReadOptions::default();
    chosen.count = Some(vec!["a".into()]);
    chosen.choice = Some(vec!["br".into(), "or".into()]);

    if reads(bytes, &ReadOptions::default()) {
        reads(bytes, &chosen);
        reads(bytes, &asking(Ask::Property));
    }
}

/// The content decides a file's format, so a target stays with its own by requiring the opening
/// word.
pub fn read_if_it_has(word: &[u8], bytes: &[u8]) -> Corpus {
    if !bytes.windows(word.len()).any(|window| window == word) {
        return Corpus::Reject;
    }
    read(bytes);
    Corpus::Keep
}

/// Reads a plain word grammar by itself, with `--letters`, and with `--characters`.
pub fn translate(bytes: &[u8]) {
    for (letters, characters) in [(false, false), (true, false), (false, true)] {
        let reading = Reading {
            letters,
            characters,
            ..Reading::default()
        };
        read_words("g.cfg", bytes, &reading);
    }
}

/// Reads a word grammar in this notation, whatever it looks like.
pub fn read_as(notation: Notation, bytes: &[u8]) {
    let reading = Reading {
        notation: Some(notation.name().into()),
        ..Reading::default()
    };
    read_words("g.ebnf", bytes, &reading);
}

/// Reads a text as a regular expression and as a word, about a grammar of characters.
pub fn ask_of_characters(bytes: &[u8]) {
    const GRAMMAR: &str = r#"s = 1*4HEXDIG [ ":" s ] / DQUOTE *%x5B-2FFF"#;
    let text = String::from_utf8_lossy(bytes).into_owned();
    let within = Reading {
        within: Some(text.clone()),
        ..Reading::default()
    };
    let member = Reading {
        member: Some(text),
        ..Reading::default()
    };
    for reading in [within, member] {
        read_words("g.abnf", GRAMMAR.as_bytes(), &reading);
    }
}

/// A word grammar must give a translation that reads back and a source that the checker accepts,
/// or a message.
fn read_words(name: &str, bytes: &[u8], reading: &Reading) {
    match reading.source(name.as_ref(), bytes) {
        Ok(source) => {
            assert_translation_reads_back(name, bytes, &source, reading);
            if let Some(text) = &source.grammar.source {
                reread_source(text, &source.grammar).unwrap();
            }
        }
        Err(failure) => {
            // The fuzzer's files are small, so this would be a translation that the reader refuses.
            // Only the first line is looked at, since the later ones quote the file.
            let cause = failure.message.lines().next().unwrap_or_default();
            let is_too_large = cause.contains(": from here on, its translation is too large");
            assert!(!is_too_large, "{}", failure.message);
        }
    }
}

/// The file of a translation must hold the same grammar, and the seal of its source.
fn assert_translation_reads_back(name: &str, bytes: &[u8], source: &Source, reading: &Reading) {
    let path = name.as_ref();
    let Some(file) = hopump::translation_file(source, path, reading, |it| it.into()) else {
        return;
    };
    let grammar = read_printed(&file);
    assert!(grammar.is_of_words(), "{file}");
    assert_eq!(digest(&grammar), digest(&source.grammar), "{file}");

    let text = decode(bytes).unwrap_or_default();
    assert!(file.contains(&seal(&text, &grammar)), "{file}");
    assert_round_trip(&grammar);
}

/// Reads a text as each kind of question: in an option, in a directive, and in a section of a
/// `.hrs` file.
pub fn ask(bytes: &[u8]) {
    const WORDS: &str = "S -> a (b (open e)).";
    const QUOTED_WORDS: &str = r#"%count a "+". S -> a ("+" _end)."#;
    const TREES: &str = "S -> br (a (b e)) (open S).";
    let text = String::from_utf8_lossy(bytes).into_owned();

    for (grammar, ask) in [
        (WORDS, Ask::Within(text.clone())),
        (QUOTED_WORDS, Ask::Member(text.clone())),
        (QUOTED_WORDS, Ask::Outside(text.clone())),
        (TREES, Ask::Member(text.clone())),
        (TREES, Ask::Automaton(bytes.into())),
    ] {
        reads(grammar.as_bytes(), &asking(ask));
    }

    let with_directive = format!("%outside {text}\n. {WORDS}");
    reads(with_directive.as_bytes(), &ReadOptions::default());

    for section in ["A", "ATA"] {
        let file = format!("%BEGING {TREES} %ENDG %BEGIN{section} {text}\n%END{section}");
        reads(file.as_bytes(), &asking(Ask::Property));
    }
}

fn asking(ask: Ask) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.ask = Some(ask);
    options
}

/// Whether the file is read. It must give a grammar that survives printing, or a message.
fn reads(bytes: &[u8], options: &ReadOptions) -> bool {
    let result = read_grammar(bytes, options);
    match &result {
        Ok(source) => assert_round_trip(&source.grammar),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    result.is_ok()
}

/// Decodes and checks a certificate, after replacing its last bytes by the right SHA-256.
pub fn judge(bytes: &[u8]) {
    let unsealed = &bytes[..bytes.len().saturating_sub(Sha256::output_size())];
    let sealed = [unsealed, &Sha256::digest(unsealed)].concat();

    let outcome = Certificate::from_bytes(&sealed).and_then(|certificate| {
        let decoded_again = Certificate::from_bytes(&certificate.to_bytes()).unwrap();
        assert_eq!(decoded_again, certificate);
        check(certificate)
    });
    match outcome {
        Ok(theorem) => {
            assert!(theorem.to_string().contains(theorem.digest()));
            // A forged grammar may have sorts that inference would not pick, and so another digest.
            assert_round_trip(&read_printed(&theorem.grammar().to_string()));
        }
        Err(rejection) => assert!(!rejection.to_string().is_empty()),
    }
}

/// The printed grammar is what a user reads, so it must be the grammar that the digest names.
fn assert_round_trip(grammar: &Grammar) {
    let text = grammar.to_string();
    assert_eq!(digest(&read_printed(&text)), digest(grammar), "{text}");
}

fn digest(grammar: &Grammar) -> String {
    grammar
        .digest()
        .expect("what the reader gives is well formed")
}

/// Reads a grammar that hopump itself has printed.
fn read_printed(text: &str) -> Grammar {
    let source = read_grammar(text.as_bytes(), &ReadOptions::default());
    source.expect(text).grammar
}
