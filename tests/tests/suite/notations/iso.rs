//! The EBNF of ISO/IEC 14977, and Wirth's.

use super::support::{assert_languages, doubted, refusals};

#[test]
fn strings_and_ranges() {
    assert_languages(
        "isoebnf",
        &[
            (r#"s = 'a"', "b'", "";"#, &["a\"b'"], &["A\"b'"]),
            (r"s = '\' | '(*' | '?;';", &["\\", "(*", "?;"], &[""]),
            (r#"s = """" `\n` ."#, &["\"\\n"], &["\\n"]),
            (r#"s = "a" … "c" | "0".."2" ."#, &["b", "1"], &["d", "."]),
            (r#"s = 2 * "a" ... "c";"#, &["ac"], &["a"]),
            ("s = '0' | ... | '9';", &["0", "5", "9"], &["", "."]),
            (
                "s = ('A' | 'B' | … | 'F' | 'a' | … | 'f') 'x'.",
                &["Ax", "Dx", "fx"],
                &["Gx", "D"],
            ),
        ],
    );
}

#[test]
fn operators() {
    assert_languages(
        "isoebnf",
        &[
            ("s = 'a', 'b' | 'c';", &["ab", "c"], &["ac"]),
            ("s = ['a'], {'b'}, ('c' | 'd');", &["c", "abbd"], &["aac"]),
            (
                "s = (/'a'/), (:'b':), ('c' / 'd' ! 'e').",
                &["e", "abbd"],
                &[""],
            ),
            ("s = 3 * 'a', 'b';", &["aaab"], &["ababab", "aab"]),
            ("s = 2*['a'], 0 * 'b';", &["", "aa"], &["aaa", "b"]),
            ("s = {'a'}-, 'b';", &["ab", "aab"], &["b"]),
            ("s = {['a']}-;", &["a"], &[""]),
            ("s = 'a', ('b' | 'c') - 'b', 'd';", &["acd"], &["abd"]),
            ("s = {'a'} - 2 * 'a';", &["", "a", "aaa"], &["aa"]),
            ("s = | 'a', , 'b', | ;", &["", "ab"], &["a"]),
            ("s = 'a', e, []; e = ;", &["a"], &[""]),
            ("s = 'a'; s = 'b';", &["a", "b"], &["ab"]),
            ("s ::= ['a'] {'b'} ;", &["", "abb"], &["aa"]),
        ],
    );
}

#[test]
fn names_follow_the_file() {
    let expected: (&[&str], &[&str]) = (&["ab"], &["a", "b", "c"]);
    for text in [
        "s = a b. a = 'a'. b = 'b'. ab = 'c'.",
        "s = a b; a b = 'ab'; a = 'c'; b = 'c';",
        "s = first\n  letter, 'b'; firstletter = 'a';",
        "s = letter 1, 1 * 'b'; letter 1 = 'a';",
        "s = a 'b'; a = 'a', ;",
        "s = a-b; a-b = 'ab'; a = 'a'; b = 'b';",
        "s = a-b; a = 'ab' | 'b'; b = 'b';",
        "s = any word-one b; any word = 'ab' | 'b'; one b = 'b';",
        "s = _a_1 größe. _a_1 = 'a'. größe = 'b'.",
        "s = 'ab'; t = digit 1-9, ? any\n letter ?; u = /* any letter */ .",
    ] {
        assert_languages("isoebnf", &[(text, expected.0, expected.1)]);
    }
}

#[test]
fn comments() {
    assert_languages(
        "isoebnf",
        &[
            (
                "(* it's (* nested *) ; *) s (**) = 'a' (* , 'b' *);",
                &["a"],
                &["ab"],
            ),
            ("s = 'a' // 'b'\n /* 'c' */ .", &["a"], &["", "b"]),
            ("s = (* empty *) ;", &[""], &["a"]),
            ("s = /* empty */ .", &[""], &["a"]),
        ],
    );
}

#[test]
fn what_is_doubted() {
    let messages = doubted(
        "isoebnf",
        &[
            (r"s = '\n';", &[r"s = '\', 'n';"]),
            (r#"s = "a""b"."#, &[r#"s = "a" "b"."#, r#"s = 'a"b'."#]),
            ("s = ['a'-'z'];", &["s = 'a' … 'z';", "s = ['a'];"]),
            ("s = !'a' 'b';", &["s = | 'a' 'b';", "s = 'b' - 'a';"]),
            ("s = (* any letter *);", &["s = (* empty *);"]),
            ("s =\n | 'a';", &["s = (* empty *)\n | 'a';", "s =\n 'a';"]),
            (
                "s = {'a'}- 'b'.",
                &["s = {'a'} - 'b'.", "s = ({'a'}-) 'b'."],
            ),
            ("s = 'a' // 'b'\n / 'c';", &["s = 'a' / / 'b'\n / 'c';"]),
            (
                "s = a b, a; a = 'a'; b = 'b'; ab = 'c';",
                &["s = ab, a; a = 'a'; b = 'b'; ab = 'c';"],
            ),
        ],
    );
    insta::assert_snapshot!(messages);
}

#[test]
fn what_is_refused() {
    let messages = refusals(
        "isoebnf",
        &[
            "(* only a comment *)",
            "s = 'a'",
            "s = t\nt = 'a';",
            "s = 'a', t\nother rule = 'a';",
            "s = t t = 'a'.",
            "s = 'a';;",
            "s := 'a';",
            "s -> 'a';",
            "s <- 'a'",
            "<s> = 'a';",
            "# comment\ns = 'a';",
            "My grammar\ns = 'a';",
            "s = 'a' one letter; one letter = 'b';",
            "s = a b; a = 'a', 'a'; b = 'b';",
            "s = a-b; a = 'a'; b = 'b'; c-d = 'c';",
            "s = digit 1-9, 'a';",
            "s = ? any letter ?;",
            "s = /* any letter */ .",
            "s = 'a'?, 'b'?;",
            "s = 'a' ? ;\nt = 'b' ? ;",
            "s = ? any;",
            "s = 'a'*;",
            "s = 'a'+;",
            "s = &'a';",
            "s = [0-9];",
            "s = 3 'a';",
            "s = 3 * ;",
            "s = 2 * 3 * 'a';",
            "s = 1000000001 * 'a';",
            "s = - 'a';",
            "s = 'z' … 'a';",
            "s = 'ab' … 'z';",
            "s = '0' | ... | 'z';",
            "s = '0' | '2' | ... | '8';",
            "s = '9' | ... | '0';",
            "s = 'x' '0' | ... | '9';",
            "s = '0' | ... | '9' 'x';",
            "s = 'a\nb';",
            r#"s = "\"";"#,
            "s = {'a';",
            "s = ('a'\nt = 'b');",
            "s = (/ 'a' ];",
            "s = 'a'};",
            "s = 'a'; (* one (* two *)",
            "s = {t}-; t = '(', s, ')' | 'a';",
        ],
    );
    insta::assert_snapshot!(messages);
}
