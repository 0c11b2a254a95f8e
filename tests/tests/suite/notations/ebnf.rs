//! The EBNF of the W3C.

use super::support::{assert_languages, doubted, doubts, read, refusals};
use hopump::Notation;

#[test]
fn the_first_rule_tells_the_two_ebnfs_apart() {
    for (text, notation) in [
        ("s ::= '='", Notation::Ebnf),
        ("s = '::=';", Notation::Iso),
        (
            "/* a = b */ // c = d\n# e = f\n[1] s ::= 'a'",
            Notation::Ebnf,
        ),
        ("(* a = b *) s (* c = d *) ::= 'a'", Notation::Ebnf),
        ("(* (* *) a ::= b *) /* c ::= d */ s = 'a'.", Notation::Iso),
        ("@pass [=]\ns ::= 'a'", Notation::Ebnf),
    ] {
        assert_eq!(read("ebnf", text).notation, Some(notation), "{text}");
    }
}

#[test]
fn strings_and_classes() {
    assert_languages(
        "ebnf",
        &[
            (r#"s ::= 'a"' "b'" ''"#, &["a\"b'"], &["A\"b'"]),
            (r"s ::= '\' | '\u'", &["\\", "\\u"], &["u"]),
            (r"s ::= '\p{' 'L}' | '\u{'", &[r"\p{L}", r"\u{"], &["L"]),
            ("s ::= #x20 #x9 #x0001F600", &[" \t😀"], &["#x20"]),
            ("s ::= [a-c#x30-#x32_]", &["b", "1", "_"], &["-", "#", "x"]),
            ("s ::= [^<&#xA]", &["a", "😀", "^"], &["<", "\n", ""]),
            ("s ::= [-a] [a-] [a-c-e]", &["---", "aae"], &["aad"]),
            ("s ::= [+-.]", &[","], &["a"]),
            ("s ::= [#x2D#x5D#@]", &["-", "]", "#", "@"], &["x"]),
            (r#"s ::= [^"\] [b\"']"#, &["a\\", "]'"], &["\\b"]),
            (r"s ::= [\\]", &["\\"], &["\\\\"]),
            ("s ::= [vc:_] [a-z 0-9]", &["v ", ":1"], &[""]),
        ],
    );
}

#[test]
fn operators() {
    assert_languages(
        "ebnf",
        &[
            ("s ::= 'ab'* 'c'? 'd' +", &["d", "ababcdd"], &["abbd", "c"]),
            ("s ::= 'a' 'b' | 'c'", &["ab", "c"], &["ac"]),
            ("s ::= 'a' ('b' | 'c') ()", &["ab", "ac"], &["c"]),
            ("s ::= w - 'no'\nw ::= 'no' | 'go'", &["go"], &["no"]),
            ("s ::= [a-c]+ - 'a'*", &["ab"], &["", "aa"]),
            ("s ::= [a-c] - 'a' - 'b'", &["c"], &["a", "b"]),
            ("s ::= [ab] - 'a' | 'a'", &["a", "b"], &[""]),
            ("s ::= w-'a'\nw ::= [ab]", &["b"], &["a"]),
            ("s ::= 'a' | /* empty */", &["a", ""], &["aa"]),
        ],
    );
}

#[test]
fn names_and_rules() {
    assert_languages(
        "ebnf",
        &[
            (
                "s ::= a-b\na ::= 'a'\nb ::= 'b'\na-b ::= 'c'",
                &["c"],
                &["a"],
            ),
            (
                "s ::= 'a'\nt ::= [http://example.org/#NT-Name]Names /* x */",
                &["a"],
                &[""],
            ),
            ("s ::= t T t ::= 'a' T ::= 'b'", &["ab"], &["aa"]),
            ("s ::= _1.größe\n_1.größe\n  ::= 'a'", &["a"], &[""]),
            ("s ::=\n'a'\n\nt\nt ::= 'b'", &["ab"], &["a"]),
            (
                "s ::= 'a' # 'b'\n#note\n // 'd'\n /* e */ (* f *)",
                &["a"],
                &["ab"],
            ),
            (
                "s ::= 'a' [ wfc: One ] | 'b' [VC: Two\n Three]",
                &["b"],
                &["aw"],
            ),
            (
                "s ::= 'a'\nt ::= /* any letter */ u ::= #x110000",
                &["a"],
                &[""],
            ),
        ],
    );
}

#[test]
fn a_label_or_a_class() {
    assert_languages(
        "ebnf",
        &[
            ("[1] s ::= t\n[12a] t ::= 'a'", &["a"], &["1a"]),
            ("s ::= t\n  [A2] t ::= 'a'", &["a"], &["2a"]),
            ("[1]\ns\n::= t\n[2]\nt\n::= 'a'", &["a"], &["a2"]),
            ("[1] s ::= t [12]\nt ::= 'a'", &["a1"], &["a"]),
            ("[1] s ::= t\n  [12]\n[2] t ::= 'a'", &["a1"], &["a"]),
            ("s ::=\n  [01]\nt ::= 'a'", &["0"], &[""]),
        ],
    );
}

#[test]
fn directives_are_skipped_with_a_note() {
    let text = "s ::= t t\n@terminals\nt ::= 'a'\n@terminals\n@pass ::= (#x20 | u)+\nu ::= #x9";
    assert_languages("ebnf", &[(text, &["aa"], &["a a"])]);
    assert_eq!(
        read("ebnf", text).notes,
        [
            "`@terminals` is skipped: no white space is implied between symbols",
            "`@pass` is skipped: no white space is implied between symbols",
        ]
    );
}

#[test]
fn five_doubts_of_a_kind_are_shown() {
    let text = format!("s ::= {} 'a'+?", r"'\n' ".repeat(9));
    assert_eq!(doubts(&read("ebnf", &text)).len(), 5 + 1);
}

#[test]
fn what_is_doubted() {
    let messages = doubted(
        "ebnf",
        &[
            (r"s ::= 'a\n'", &["s ::= 'a' #xA", r"s ::= 'a' '\' 'n'"]),
            (r"s ::= '\\' '\u00e9'", &[r"s ::= '\' #xE9"]),
            (r"s ::= [ \t]", &["s ::= [ #x9]", "s ::= [ #x5Ct]"]),
            (r"s ::= [a\-z]", &["s ::= [a#x2Dz]", "s ::= [a#x5C-z]"]),
            (r"s ::= '\p{L}'", &[r"s ::= '\' 'p{L}'"]),
            (r#"root ::= "\n""#, &["root ::= #xA"]),
            ("s ::= '#x20'", &["s ::= #x20", "s ::= '#' 'x20'"]),
            ("s ::= ''' [a] '''", &[r#"s ::= "'" [a] "'""#]),
            ("s ::= [#x9 #xA]", &["s ::= [#x9#xA]", "s ::= [#x9#x20#xA]"]),
            ("s ::= [e|E]", &["s ::= [eE]", "s ::= [e#x7CE]"]),
            ("s ::= [#x20 - #x7E]", &["s ::= [#x20-#x7E]"]),
            ("s ::= ['-'] 'a'", &["s ::= ('-')? 'a'", "s ::= ['] 'a'"]),
            ("s ::= [ t ]\nt ::= 'a'", &["s ::= ( t )?\nt ::= 'a'"]),
            (
                "s ::= [sign]\nsign ::= '+'",
                &[
                    "s ::= (sign)?\nsign ::= '+'",
                    "s ::= [#x73ign]\nsign ::= '+'",
                ],
            ),
            ("s ::= 'a' - 'z'", &["s ::= 'a'", "s ::= [a-z]"]),
            ("s ::= #x20-#x7E", &["s ::= [#x20-#x7E]"]),
            ("s ::= 'a' [bc] - 'b'", &["s ::= 'a' ([bc] - 'b')"]),
            ("s ::= [bc] - 'b' 'a'", &["s ::= [bc] - ('b' 'a')"]),
            ("s ::= 'a'+?", &["s ::= 'a'*", "s ::= 'a'+"]),
            ("s ::=\n | 'a'\n | 'b'", &["s ::= ''\n | 'a'", "s ::= 'a'"]),
            ("s ::= ('a' | )", &["s ::= ('a' | '')"]),
            (
                "s ::= 'a'\n[2]\nt ::= 'b'",
                &["s ::= 'a'\n([2])\nt ::= 'b'"],
            ),
            ("s ::= 'a'\n[B] t ::= 'b'", &["s ::= 'a'\n[2] t ::= 'b'"]),
            ("s ::= 'a' [2] t ::= 'b'", &["s ::= 'a' ([2]) t ::= 'b'"]),
            (
                "[1] s ::= 'a'\n[2]\nt ::= 'b'",
                &["[1] s ::= 'a'\n[2] t ::= 'b'"],
            ),
        ],
    );
    insta::assert_snapshot!(messages);
}

#[test]
fn what_is_refused() {
    let messages = refusals(
        "ebnf",
        &[
            "<s> ::= 'a'",
            "s ::= <t>",
            "1. s ::= 'a'",
            "My grammar\ns ::= 'a'",
            "s ::= t\nt = 'a'",
            "s ::= t\nt <- 'a'",
            "s ::= 'a' ::= 'b'",
            "s ::= 'a';",
            "s ::= 'a', 'b'",
            "s ::= { 'a' }",
            "s ::= 'a'{2}",
            "s ::= 'a' / 'b'",
            "s ::= !'a' 'b'",
            "s ::= &'a' 'b'",
            "s ::= 'a'..'z'",
            "s ::= 0 | 1",
            "s ::= 'a\nb'",
            r"s ::= '\'' 'a'",
            r"s ::= \n",
            "s ::= #20",
            "s ::= #X20",
            "s ::= #xample",
            "s ::= #x110000",
            "s ::= [#x0-#xFFFFFFFFF]",
            "s ::= [z-a]",
            "s ::= [ t\n]",
            "s ::= []",
            "s ::= [^]]",
            r"s ::= [\]]",
            "s ::= ('a'\nt ::= 'b')",
            "s ::= 'a')",
            "s ::= *'a'",
            "s ::= - 'a'",
            "s ::= 'a' -",
            "s ::= 'a' /* comment",
            "s ::= 'a' [ VC: One\nt ::= [a]",
            "s ::= 'a'\n@tokens",
            "s ::= /* any letter */\nt ::= 'a'",
            "s ::= t-u\nt ::= 'a'\nu ::= 'b'",
            "s ::= t - 'a'\nt ::= 'a' t?",
            "s ::= 'a'\ns ::= 'b'",
            "s ::= [https://example.org/#name]",
        ],
    );
    insta::assert_snapshot!(messages);
}
