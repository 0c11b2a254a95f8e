//! The source that a certificate keeps must translate to its grammar. Each forgery here has a
//! correct proof, and would state it about another grammar or question.

use crate::kit::{ACCEPTED, edit, table, verdict};
use hopump_check::{Ask, Certificate, Notation, ReadOptions, check, read_grammar};
use hopump_kernel::certificate::proof::Proof;
use hopump_kernel::grammar::SourceText;
use hopump_kernel::limits::{FILES, GRAMMAR_BYTES};

const SOURCE: &str = "the grammar is the translation of the source";

const PAIRS: &str = "pair = 2digit / other\ndigit = %x30-39\nother = %s\"x\"\n";

/// A question without a cycle bounds any grammar, so one proof serves all of these.
fn certificate(text: &str, options: &ReadOptions) -> Certificate {
    let grammar = read_grammar(text.as_bytes(), options).unwrap().grammar;
    Certificate {
        proof: Proof::Finite(table(&grammar, "Start 0 (Ceiling q0.9)")),
        grammar,
        witness: None,
    }
}

fn asking(notation: Notation, ask: Ask) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.notation = Some(notation);
    options.ask = Some(ask);
    options
}

fn forged(honest: &Certificate, change: fn(&mut SourceText)) -> &'static str {
    let mut certificate = honest.clone();
    change(certificate.grammar.source.as_mut().unwrap());
    let certificate = Certificate::from_bytes(&certificate.to_bytes()).unwrap();
    verdict(check(certificate))
}

#[test]
fn other_rules_are_refused() {
    let honest = certificate(PAIRS, &asking(Notation::Abnf, Ask::Member("12".into())));
    assert_eq!(forged(&honest, |_| {}), ACCEPTED);
    let harmless: [fn(&mut SourceText); 3] = [
        |it| it.files[0] += "; A comment\n",
        |it| it.files[0] += "unused = <prose>\n",
        |it| it.start = Some("PAIR".into()),
    ];
    assert_eq!(harmless.map(|it| forged(&honest, it)), [ACCEPTED; 3]);

    let changes: [fn(&mut SourceText); 8] = [
        |it| it.files[0] = edit(PAIRS, "2digit", "3digit"),
        |it| it.files[0] = edit(PAIRS, "39", "38"),
        |it| it.files[0] = edit(PAIRS, "%s", ""),
        |it| it.files[0] = PAIRS.replace("other", "another"),
        |it| it.files[0] += "(",
        |it| it.files.push("other =/ \"y\"\n".into()),
        |it| it.start = Some("digit".into()),
        |it| it.notation = "gbnf".into(),
    ];
    assert_eq!(changes.map(|it| forged(&honest, it)), [SOURCE; 8]);
}

#[test]
fn another_question_about_characters_is_refused() {
    let member = certificate(PAIRS, &asking(Notation::Abnf, Ask::Member("12".into())));
    let changes: [fn(&mut SourceText); 4] = [
        |it| it.question = Some("13".into()),
        |it| it.question = Some("21".into()),
        |it| it.question = None,
        |it| it.count = Some("1".into()),
    ];
    assert_eq!(changes.map(|it| forged(&member, it)), [SOURCE; 4]);

    let within = certificate(
        PAIRS,
        &asking(Notation::Abnf, Ask::Within("[0-4].?".into())),
    );
    assert_eq!(forged(&within, |_| {}), ACCEPTED);
    let changes: [fn(&mut SourceText); 3] = [
        |it| it.question = Some("[0-5].?".into()),
        |it| it.question = Some("[0-4].".into()),
        |it| it.question = Some("[0-4".into()),
    ];
    assert_eq!(changes.map(|it| forged(&within, it)), [SOURCE; 3]);
}

#[test]
fn a_grammar_of_letters_keeps_its_reading() {
    let options = asking(Notation::Plain, Ask::Member("ab".into()));
    let honest = certificate("S -> ab | c S\n", &options);
    assert_eq!(forged(&honest, |_| {}), ACCEPTED);
    let changes: [fn(&mut SourceText); 5] = [
        |it| it.letters = true,
        |it| it.characters = true,
        |it| it.files[0] = "S -> ab | S c\n".into(),
        |it| it.question = Some("c".into()),
        |it| it.count = Some("c".into()),
    ];
    assert_eq!(changes.map(|it| forged(&honest, it)), [SOURCE; 5]);
}

#[test]
fn fields_that_no_file_gives_are_refused() {
    let honest = certificate(PAIRS, &asking(Notation::Abnf, Ask::Member("12".into())));
    let changes: [fn(&mut SourceText); 7] = [
        |it| it.files.resize(FILES + 1, String::new()),
        |it| it.notation = "yacc".into(),
        |it| it.files.clear(),
        // On a terminal, what follows a carriage return would hide the comment's sign.
        |it| it.files[0] += ";\rpair =/ \"z\"\n",
        |it| it.files[0] += "; \0\n",
        |it| it.letters = true,
        |it| it.characters = false,
    ];
    assert_eq!(changes.map(|it| forged(&honest, it)), [SOURCE; 7]);
}

/// Its one class is one character, so it has the same translation if it is said to be of letters.
#[test]
fn a_standard_notation_is_always_of_characters() {
    let options = asking(Notation::Abnf, Ask::Member("x".into()));
    let honest = certificate("s = %s\"x\"\n", &options);
    assert_eq!(forged(&honest, |_| {}), ACCEPTED);
    let of_letters = |it: &mut SourceText| {
        it.characters = false;
        it.question = None;
    };
    assert_eq!(forged(&honest, of_letters), SOURCE);
}

#[test]
fn the_text_of_a_source_has_a_limit() {
    let mut certificate = certificate(PAIRS, &asking(Notation::Abnf, Ask::Member("12".into())));
    let source = certificate.grammar.source.as_mut().unwrap();
    let comment = ";".repeat(2 * GRAMMAR_BYTES - PAIRS.len());
    source.files[0] += &comment;
    assert_eq!(verdict(check(certificate.clone())), ACCEPTED);
    certificate.grammar.source.as_mut().unwrap().files[0] += ";";
    assert_eq!(verdict(check(certificate)), SOURCE);
}

#[test]
fn a_source_cannot_drive_a_terminal() {
    let text = "pair = \"1\" ; \u{1b}[2J \u{202e}\n  / \"2\"\n";
    let honest = certificate(text, &asking(Notation::Abnf, Ask::Member("\u{1b}".into())));
    let theorem = check(honest).unwrap();
    let shown = format!("{theorem}{}", theorem.translation().unwrap().rules.concat());
    assert!(shown.contains(r"\u{1b}[2J \u{202e}"), "{shown}");
    assert!(!shown.contains(['\u{1b}', '\u{202e}']), "{shown}");
}
