//! The texts that a report quotes from the user's file.

use super::support::read;
use hopump_reader::translation::Counterpart;

#[test]
fn a_rule_is_quoted_without_what_surrounds_it() {
    for (extension, text, rules) in [
        (
            "abnf",
            "; one\n  s = t ; two\n    / \"a\" ; three\n\n  t = \"b\"\n\n",
            ["s = t ; two\n    / \"a\"", "t = \"b\""],
        ),
        (
            "ebnf",
            "/* one */ [1] s ::= t\n  | 'a' /* two */\n\n[2] t ::= 'b'\n\n",
            ["[1] s ::= t\n  | 'a'", "[2] t ::= 'b'"],
        ),
        (
            "isoebnf",
            "(* one *) s = t\n  | 'a' ; (* two *)\n\nt = 'b'.\n\n",
            ["s = t\n  | 'a' ;", "t = 'b'."],
        ),
        (
            "gbnf",
            "# one\nroot ::= t |\n  \"a\" # two\n\nt ::= \"b\"\n\n",
            ["root ::= t |\n  \"a\"", "t ::= \"b\""],
        ),
    ] {
        assert_eq!(read(extension, text).translation.unwrap().rules, rules);
    }
}

#[test]
fn a_group_is_quoted_with_its_brackets() {
    for (extension, text, group) in [
        ("abnf", r#"s = *( "0" / "1" "2" )"#, r#"( "0" / "1" "2" )"#),
        ("ebnf", "s ::= ( '0' '1' )* '2'", "( '0' '1' )"),
        ("isoebnf", "s = 9 * ('0', '1');", "('0', '1')"),
        ("gbnf", r#"root ::= ("0" | "12")+"#, r#"("0" | "12")"#),
    ] {
        let translation = read(extension, text).translation.unwrap();
        let helper = Counterpart::Helper(group.into());
        let all = &translation.nonterminals;
        assert!(all.values().any(|it| *it == helper), "{all:?}");
    }
}
