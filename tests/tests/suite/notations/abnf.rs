//! ABNF.

use super::support::{assert_languages, doubted, doubts, refusals};
use hopump::ReadOptions;
use hopump_reader::detect::read_file;

#[test]
fn strings_and_values() {
    assert_languages(
        "abnf",
        &[
            (r#"s = "aB1""#, &["ab1", "AB1", "aB1"], &["ab", "abQ"]),
            (r#"s = %i"a" %I"b""#, &["Ab", "aB"], &["a"]),
            (r#"s = %s"aB" %S"c""#, &["aBc"], &["abc", "aBC"]),
            (r#"s = "k" / "é""#, &["K", "é"], &["\u{212a}", "É"]),
            (r#"s = "\n" / "\" / ";""#, &["\\n", "\\", ";"], &["\n"]),
            (r#"s = """#, &[""], &["a"]),
            ("s = %x41 %d66 %b1000011 %X4a", &["ABCJ"], &["abcj"]),
            ("s = %x0D.0A / %d97.98.99", &["\r\n", "abc"], &["\n", "ab"]),
            ("s = %x80-FF", &["\u{80}", "ÿ"], &["\u{7f}", "\u{100}"]),
            ("s = %x0010FFFF", &["\u{10ffff}"], &["\u{10fffe}"]),
        ],
    );
}

#[test]
fn counts_and_groups() {
    assert_languages(
        "abnf",
        &[
            (r#"s = *"a""#, &["", "aaa"], &["b"]),
            (r#"s = 2*"a""#, &["aa", "aaa"], &["a"]),
            (r#"s = *2"a""#, &["", "aa"], &["aaa"]),
            (r#"s = 1*2"ab""#, &["ab", "abab"], &["", "abb", "ababab"]),
            (r#"s = 3"a" "b""#, &["aaab"], &["aab", "ababab"]),
            (r#"s = 2("a" / "b") ["c"]"#, &["ab", "bbc"], &["a", "abcc"]),
            (r#"s = 2["a"]"#, &["", "a", "aa"], &["aaa"]),
            (r#"s = "a" "b" / "c""#, &["ab", "c"], &["ac"]),
            (r#"s = "a"/*"b""#, &["a", "", "bb"], &["ab"]),
            (r#"s = "a"("b")["c"]"#, &["ab", "abc"], &["a"]),
            (r#"s = "a" 0<prose> 0pchar"#, &["a"], &[""]),
        ],
    );
}

#[test]
fn names_and_rules() {
    assert_languages(
        "abnf",
        &[
            ("s = My-Rule_2\nmy-rule_2 = \"a\"", &["a"], &[""]),
            (
                "s = \"a\"\nS =/ \"b\"\ns =/\"c\"",
                &["a", "b", "c"],
                &["ab"],
            ),
            ("s = DIGIT\ndigit = \"0\" / \"1\"", &["1"], &["2"]),
            ("s = \"a\"\nt = <prose> 1#u %x110000", &["a"], &[""]),
        ],
    );
}

#[test]
fn lines() {
    let expected: (&[&str], &[&str]) = (&["ab", "c"], &["a", "abd"]);
    for text in [
        "s = \"a\"\n    \"b\"\n  / \"c\"\nt = \"d\"\n",
        "   s = \"a\"\n       \"b\" / \"c\"\n\n   t = \"d\"",
        "s = \"a\" \"b\" / \"c\"\n      t = \"d\"",
        "s = \"a\" ; one = \"two\n; three\n\n\u{c}\n  \"b\" / \"c\" ;",
        "s\n  = \"a\" \"b\"\n/ \"c\"\nt\n  =/ \"d\"",
        "s =\n(\"a\"\n\"b\") /\n\"c\"",
        "    s = \"a\"\r\n\t\"b\"\u{a0}/ \"c\"\r\n",
    ] {
        assert_languages("abnf", &[(text, expected.0, expected.1)]);
    }
}

#[test]
fn core_rules() {
    assert_languages(
        "abnf",
        &[
            ("s = ALPHA", &["A", "Z", "a", "z"], &["@", "[", "`", "{"]),
            ("s = BIT", &["0", "1"], &["2"]),
            ("s = CHAR", &["\u{1}", "\u{7f}"], &["\0", "\u{80}"]),
            ("s = CR LF CRLF", &["\r\n\r\n"], &["\r\n\n"]),
            ("s = CTL", &["\0", "\u{1f}", "\u{7f}"], &[" ", "\u{80}"]),
            ("s = DIGIT", &["0", "9"], &["/", ":"]),
            ("s = DQUOTE HTAB SP", &["\"\t "], &["\" \t"]),
            ("s = HEXDIG", &["9", "a", "F"], &["g"]),
            ("s = LWSP", &["", " \t\r\n "], &["\r\n"]),
            ("s = OCTET", &["\0", "ÿ"], &["\u{100}"]),
            ("s = VCHAR", &["!", "~"], &[" ", "\u{7f}"]),
            ("s = WSP", &[" ", "\t"], &["\n"]),
        ],
    );
}

#[test]
fn a_copy_of_a_core_rule_replaces_nothing() {
    let count_doubts = |copies: &str| {
        let mut options = ReadOptions::default();
        options.with = vec![b"t = ALPHA BIT CTL HEXDIG LWSP".into()];
        let text = format!("s = t\n{copies}");
        doubts(&read_file("abnf", text.as_bytes(), &options).unwrap()).len()
    };
    let copies = r#"
        ALPHA  = %x41-5A / %x61-7A
        BIT    = "0" / "1"
        CTL    = %x00-1F / %x7F
        HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
        LWSP   = *(WSP / CRLF WSP)
        WSP    = SP / HTAB"#;
    assert_eq!(count_doubts(copies), 0);
    assert_eq!(count_doubts("ALPHA = %x41-5A"), 1);
}

#[test]
fn prose_may_be_wrapped() {
    let text = "s = \"a\" 0<one\n  two>\nt = <any letter\n     but \"q\">";
    assert_languages("abnf", &[(text, &["a"], &[""])]);
    for text in [
        "s = \"a\"\n t = <one\n u = \">\"",
        "s = \"a\" 0<one\n  \"b\" 0<two>",
        "s = \"a\" 0<one\n  ; two>",
        "s = \"a\" 0<one\ntwo>",
    ] {
        let message = refusals("abnf", &[text]);
        assert!(message.contains("has no `>`"), "{message}");
    }
}

#[test]
fn what_is_doubted() {
    let messages = doubted(
        "abnf",
        &[
            (r#"s = "a"*"b""#, &[r#"s = "a" *"b""#, r#"s = *"a" "b""#]),
            ("s = %x0D 0A", &["s = %x0D %x0A", "s = %x0D \"\""]),
            ("s = 0x41", &["s = %x41"]),
            (r#"s = """ ALPHA """"#, &["s = DQUOTE ALPHA DQUOTE"]),
            (r#"s = "a""b""#, &[r#"s = "a" "b""#]),
        ],
    );
    insta::assert_snapshot!(messages);
}

#[test]
fn what_is_refused() {
    let messages = refusals(
        "abnf",
        &[
            "",
            "; only a comment",
            r#"s = "a" | "b""#,
            r#"s ::= "a""#,
            "s = t\nt := \"a\"",
            r#"s <- "a""#,
            r#"<s> = "a""#,
            "Some title\ns = \"a\"",
            "# comment\ns = \"a\"",
            "s = \"a\"\n# comment",
            "s = \"a\" # comment",
            "s = \"a\" // comment",
            "s = \"a\" /* comment */",
            "s = \"a\"\n\"b\"",
            "  s = \"a\"\n  The next rule",
            r#"s = "a" t = "b""#,
            "s = 'a'",
            "s = “a”",
            "s = \"a\nb\"",
            r#"s = "\"" ALPHA"#,
            "s = ALPHA\u{200b}",
            "s =",
            r#"s = / "a""#,
            "s = \"a\" /\nt = \"b\"",
            "s = ()",
            "s = (\"a\"\nt = \"b\")",
            r#"s = ["a")"#,
            r#"s = "a"]"#,
            "s = ALPHA+",
            "s = ALPHA?",
            "s = ALPHA* DIGIT",
            "s = {ALPHA}",
            "s = ALPHA, DIGIT",
            "s = ALPHA.",
            "s = !ALPHA",
            r#"s = "a"-"z""#,
            "s = [0-9]",
            r#"s = 1*2 "a""#,
            "s = 3*2ALPHA",
            "s = 1000000001ALPHA",
            "s = *99999999999999999999ALPHA",
            "s = %x5A-41",
            "s = %x41-%x5A",
            "s = %x41-5A.30",
            "s = %b12",
            "s = %x",
            "s = %u41",
            "s = %s'a'",
            "s = %x80-FFFFFFFFF",
            "s = %x41.110000",
            "s = \"a\" (<any letter>)",
            "s = <any\nt = \">\"",
            "s = 1#ALPHA",
            "s = #(ALPHA)",
            "s = (undefined)",
            "s = \"a\"\nS = \"b\"",
        ],
    );
    insta::assert_snapshot!(messages);
}
