//! What the fuzz targets assert. A panic anywhere, in the checker or here, is a finding.

use hopump_check::cli::{origin::seal, reading::Reading};
use hopump_check::{Ask, Certificate, Grammar, ReadOptions, check, read_grammar};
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

/// Reads a word grammar with `--letters` and without. The file of its translation must hold the same grammar.
pub fn translate(bytes: &[u8]) {
    for letters in [false, true] {
        match hopump::read_input(
            "g.cfg".as_ref(),
            bytes,
            &Reading {
                letters,
                ..Reading::default()
            },
        ) {
            Ok(hopump::Input {
                source,
                translation: Some(translation),
            }) => {
                let file = translation.file("g.cfg".into());
                let grammar = read_grammar(file.as_bytes(), &ReadOptions::default())
                    .expect(&file)
                    .grammar;
                assert!(
                    grammar.is_of_words() && grammar.digest() == source.grammar.digest(),
                    "{file}"
                );
                let text = hopump_check::reader::text::decode(bytes).unwrap_or_default();
                assert!(file.contains(&seal(&text, &grammar)), "{file}");
                assert_round_trip(&grammar);
            }
            Ok(_) => {}
            // The fuzzer's files are small, so this would be a translation that the reader refuses.
            Err(failure) => {
                assert!(
                    !failure.message.contains("its translation is too large"),
                    "{}",
                    failure.message
                )
            }
        }
    }
}

/// Reads a text as each kind of question: in an option, in a directive, and in a section of a `.hrs` file.
pub fn ask(bytes: &[u8]) {
    let (words, trees) = ("S -> a (b (open e)).", "S -> br (a (b e)) (open S).");
    let text = String::from_utf8_lossy(bytes).into_owned();
    reads(words.as_bytes(), &asking(Ask::Within(text.clone())));
    for ask in [Ask::Member, Ask::Outside] {
        reads(
            br#"%count a "+". S -> a ("+" _end)."#,
            &asking(ask(text.clone())),
        );
    }
    reads(trees.as_bytes(), &asking(Ask::Member(text.clone())));
    reads(trees.as_bytes(), &asking(Ask::Automaton(bytes.into())));
    reads(
        format!("%outside {text}\n. {words}").as_bytes(),
        &ReadOptions::default(),
    );
    for section in ["A", "ATA"] {
        let file = format!("%BEGING {trees} %ENDG %BEGIN{section} {text}\n%END{section}");
        reads(file.as_bytes(), &asking(Ask::Property));
    }
}

fn asking(ask: Ask) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.ask = Some(ask);
    options
}

fn reads(bytes: &[u8], options: &ReadOptions) -> bool {
    let result = read_grammar(bytes, options);
    match &result {
        Ok(source) => assert_round_trip(&source.grammar),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
    result.is_ok()
}

/// The content decides a file's format, so a target stays with its own by requiring the opening word.
pub fn read_if_it_has(word: &[u8], bytes: &[u8]) -> Corpus {
    if !bytes.windows(word.len()).any(|window| window == word) {
        return Corpus::Reject;
    }
    read(bytes);
    Corpus::Keep
}

/// Decodes and checks a certificate, after replacing its last 32 bytes by the right SHA-256.
pub fn judge(bytes: &[u8]) {
    let unsealed = &bytes[..bytes.len().saturating_sub(32)];
    let sealed = [unsealed, &Sha256::digest(unsealed)].concat();

    let outcome = Certificate::from_bytes(&sealed).and_then(|certificate| {
        assert_eq!(
            Certificate::from_bytes(&certificate.to_bytes())
                .ok()
                .as_ref(),
            Some(&certificate)
        );
        check(certificate)
    });
    match outcome {
        Ok(theorem) => {
            assert!(theorem.to_string().contains(theorem.digest()));
            // A forged grammar may have sorts that inference would not pick, and so another digest.
            assert_round_trip(&printed_and_read(theorem.grammar()));
        }
        Err(rejection) => assert!(!rejection.to_string().is_empty()),
    }
}

/// The printed grammar is what a user reads, so it must be the grammar that the digest names.
fn assert_round_trip(grammar: &Grammar) {
    let digest = |grammar: &Grammar| {
        grammar
            .digest()
            .expect("what the reader gives is well formed")
    };
    assert_eq!(
        digest(&printed_and_read(grammar)),
        digest(grammar),
        "{grammar}"
    );
}

fn printed_and_read(grammar: &Grammar) -> Grammar {
    let text = grammar.to_string();
    read_grammar(text.as_bytes(), &ReadOptions::default())
        .expect(&text)
        .grammar
}
