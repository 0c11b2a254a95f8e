//! Files that are empty, cut short, or deeply nested.

use super::support::{has, read, try_read};
use crate::reader::on_small_stack;
use hopump::ReadOptions;
use hopump_reader::detect::read_file;

const DEPTH: usize = 100_000;

/// An extension, and the text before and after the right side of a start rule.
const RULES: [(&str, &str, &str); 4] = [
    ("abnf", "s = ", ""),
    ("ebnf", "s ::= ", ""),
    ("isoebnf", "s = ", ";"),
    ("gbnf", "root ::= ", ""),
];

fn nested(opening: &str, closing: &str, depth: usize) -> String {
    format!("{}\"1\"{}", opening.repeat(depth), closing.repeat(depth))
}

#[test]
fn an_empty_file_adds_no_rules() {
    for (extension, before, after) in RULES {
        let text = format!("{before}\"1\"{after}");
        let mut options = ReadOptions::default();
        options.with = vec![Vec::new(), b" \n\n".into()];
        let source = read_file(extension, text.as_bytes(), &options).unwrap();
        let alone = read(extension, &text);
        assert_eq!(source.grammar.digest(), alone.grammar.digest());
    }
}

#[test]
fn nesting_costs_no_stack() {
    on_small_stack(|| {
        for (extension, before, after) in RULES {
            let text = format!("{before}{}{after}", nested("(", ")", DEPTH));
            assert!(has(extension, &text, "1"), "{extension}");

            let text = format!("{before}{}{after}", nested("(\"2\" ", ")", DEPTH));
            assert_eq!(read(extension, &text).translation.unwrap().rules, [text]);

            let text = format!("{before}{}{after}", nested("(", "", DEPTH));
            let error = try_read(extension, &text).unwrap_err();
            assert_eq!(error.place(), Some((1, before.len() + DEPTH)));
        }

        let comment = nested("(* ", " *)", DEPTH);
        assert!(has("isoebnf", &format!("s = {comment} '2';"), "2"));
    });
}

#[test]
fn nesting_has_a_limit() {
    let text = format!("s = {}", nested("(", ")", 1_000_001));
    assert_eq!(
        try_read("abnf", &text).unwrap_err().to_string(),
        "1:1000005: brackets are nested over the limit of 1000000"
    );
}

/// The fuzzer's seeds have every construct.
#[test]
fn a_file_that_is_cut_short_is_read_or_refused_at_a_place() {
    for (extension, text) in [
        (
            "abnf",
            include_str!("../../../fuzz/samples/constructs.abnf"),
        ),
        (
            "ebnf",
            include_str!("../../../fuzz/samples/constructs.ebnf"),
        ),
        (
            "isoebnf",
            include_str!("../../../fuzz/samples/constructs.isoebnf"),
        ),
        (
            "isoebnf",
            include_str!("../../../fuzz/samples/wirth.isoebnf"),
        ),
        (
            "gbnf",
            include_str!("../../../fuzz/samples/constructs.gbnf"),
        ),
    ] {
        assert_eq!(read(extension, text).warnings, [""; 0]);
        for (end, _) in text.char_indices() {
            if let Err(error) = try_read(extension, &text[..end]) {
                assert!(error.place().is_some(), "{error}\n{}", &text[..end]);
            }
        }
    }
}
