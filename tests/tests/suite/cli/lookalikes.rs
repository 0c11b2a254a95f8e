//! A terminal that could pass for others is printed in quotes, with escapes.

use super::Desk;

/// Letters, and how each is printed.
const LETTERS: [(&str, &str); 9] = [
    ("a\u{a0}b", r#""a\u{A0}b""#),
    ("\u{3000}", r#""\u{3000}""#),
    ("a\u{200b}", r#""a\u{200B}""#),
    ("a\u{200f}", r#""a\u{200F}""#),
    ("\u{61c}a", r#""\u{61C}a""#),
    ("e\u{301}", r#""e\u{301}""#),
    ("_", r#""_""#),
    ("größer", "größer"),
    ("है", "है"),
];

/// The grammar in this file has one word, and every command prints it like this.
#[track_caller]
fn assert_only_word(desk: &Desk, file: &str, word: &str) {
    let listed = desk.run(0, &format!("hopump list {file}")).stdout;
    assert_eq!(listed, format!("{word}\n"));

    let asked = format!("hopump prove {file} -o c.hopc --member '{word}'");
    let theorem = desk.run(0, &asked).stdout;
    let answer = format!("The word `{word}` is in the language.");
    assert!(theorem.contains(&answer), "{theorem}");
    let sampled = desk.run(0, "hopump sample c.hopc --index 0").stdout;
    assert_eq!(sampled, listed);
}

#[test]
fn a_word_is_printed_as_an_option_takes_it() {
    let desk = Desk::new();
    for (letter, shown) in LETTERS {
        let text = format!("%count a \"{letter}\". S -> a (\"{letter}\" _end).");
        desk.write("g.hog", text);
        assert_only_word(&desk, "g.hog", &format!("a {shown}"));
    }
    desk.write("w.cfg", "S -> 'a\u{a0}b' '_' 'e\u{301}'");
    assert_only_word(&desk, "w.cfg", r#""a\u{A0}b" "_" "e\u{301}""#);
}

#[test]
fn a_letter_with_a_no_break_space_is_not_two_letters() {
    let desk = Desk::new();
    let text = "%terminals a/1 b/1 X/1 _end/0. %count a b X. S -> a (b _end). %member X.";
    desk.write("g.hog", text.replace('X', "\"a\u{a0}b\""));
    let theorem = desk.run(0, "hopump prove g.hog").stdout;
    assert!(
        theorem.contains(r#"The word `"a\u{A0}b"` is not in the language."#),
        "{theorem}"
    );
    assert!(!theorem.contains('\u{a0}'));
}

#[test]
fn a_letter_that_spells_an_escape_keeps_its_meaning() {
    let desk = Desk::new();
    desk.write(
        "g.hog",
        r#"%count "\\u{A0}" "a\"\\u{A0}". S -> "\\u{A0}" ("a\"\\u{A0}" _end)."#,
    );
    for word in [r#"\u{A0} a"\u{A0}"#, r#""\\u{A0}" "a\"\\u{A0}""#] {
        let answer = desk.run(0, &format!("hopump prove g.hog --member '{word}'"));
        assert!(answer.stdout.contains("` is in the language."));
    }
}

#[test]
fn a_tree_is_printed_as_an_option_takes_it() {
    let desk = Desk::new();
    desk.write("g.hog", "%count _. S -> \"a\u{200b}\" _ _.");
    let tree = r#""a\u{200B}" "_" "_""#;
    assert_eq!(desk.run(0, "hopump list g.hog").stdout, format!("{tree}\n"));

    let theorem = desk.run(0, "hopump prove g.hog").stdout;
    for part in [r#""a\u{200B}"/2 "_"/0"#, r#"terminals: "_""#, tree] {
        assert!(theorem.contains(part), "{theorem}");
    }
    assert_eq!(
        desk.run(0, "hopump sample g.hopc --index 0").stdout,
        format!("{tree}\n")
    );
    let answer = desk.run(0, &format!("hopump prove g.hog --member '{tree}'"));
    assert!(answer.stdout.contains("` is in the language."));
}

#[test]
fn a_rejected_prefix_tells_a_terminal_from_any_tree() {
    let desk = Desk::new();
    desk.write(
        "g.hog",
        "%alternating q \"a\u{a0}\" -> (2,q). %end. S -> \"a\u{a0}\" _ _.",
    );
    let prefix = r#""a\u{A0}" _ "_""#;
    let theorem = desk.run(0, "hopump prove g.hog").stdout;
    assert!(
        theorem.contains(&format!("This prefix is rejected: {prefix}")),
        "{theorem}"
    );
    assert!(!theorem.contains('\u{a0}'));
    assert_eq!(
        desk.run(0, "hopump sample g.hopc --index 0").stdout,
        format!("{prefix}\n")
    );
}

#[test]
fn a_rejected_path_is_printed_alike_everywhere() {
    let desk = Desk::new();
    desk.write(
        "g.hog",
        "%property q \"a\u{a0}\" -> q. %end. S -> \"a\u{a0}\" _.",
    );
    let path = r#"("a\u{A0}",1)("_",0)"#;
    let theorem = desk.run(0, "hopump prove g.hog").stdout;
    assert!(theorem.contains(path), "{theorem}");
    let sampled = desk.run(0, "hopump sample g.hopc --index 0").stdout;
    assert_eq!(sampled.trim_end(), path);
}
