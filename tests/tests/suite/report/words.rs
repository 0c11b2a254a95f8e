//! Reports on grammars of words: the user's own rules and names, and no end mark.

use super::{FORMATS, assert_well_formed, between, derivations, gallery, without_tags};
use crate::sample::theorem;
use hopump::{Ask, ChainMode, Notation, Options, ReadOptions, ReportFormat, Theorem, explain};

const SUMS: &str =
    "<a sum> ::= <größe> | <größe> \"+\" <a sum>\n<größe> ::= n | \"(\" <a sum> \")\"\n";
const MACROS: &str = "S -> F(a, b)\nF(größe, y) -> größe y | F(a größe, y y)\n";
const INDEXED: &str = "S -> <a top>[end]\n<a top> -> <a top>[g] | <a run>\n\
                       <a run>[g] -> a <a run>\n<a run>[end] -> b\n";

/// Its names and its strings have the signs of LaTeX, of HTML, of Coq and of the reports' markup.
const SIGNS: &str = r##"<a & b_{1}$> -> '\\{}%#&<>"_^~' <x%> | '`$¦⟧.⟫»  é日'
<x%> -> '(* *)' | '</script>' <x%>
"##;

#[derive(Clone, Copy)]
enum Over {
    Letters,
    Characters,
}

fn proved(text: &str, over: Over, ask: Option<Ask>) -> Theorem {
    let mut reading = ReadOptions::default();
    reading.notation = Some(Notation::Plain);
    reading.characters = matches!(over, Over::Characters);
    reading.ask = ask;
    read_and_proved(text, &reading)
}

fn read_and_proved(text: &str, reading: &ReadOptions) -> Theorem {
    let source = hopump::read_grammar(text.as_bytes(), reading).unwrap();
    let proof = hopump::prove(&source.grammar, &Options::default());
    proof.unwrap().theorem
}

fn text(theorem: &Theorem) -> String {
    explain(theorem, ReportFormat::Text)
}

/// The text with one space for each run of spaces and line breaks.
fn flowing(theorem: &Theorem) -> String {
    Vec::from_iter(text(theorem).split_whitespace()).join(" ")
}

#[test]
fn the_rules_come_as_written_and_then_their_translation() {
    insta::assert_snapshot!("sums", text(&proved(SUMS, Over::Letters, None)));

    let ask = Ask::Within("[0-9]{1,2}( .*)?".into());
    let numbers = "<a list> -> <digit> | <digit> \" \" <a list>\n<digit> -> \"0\" | \"1\"\n";
    let theorem = proved(numbers, Over::Characters, Some(ask));
    insta::assert_snapshot!("characters", text(&theorem));
}

#[test]
fn every_format_has_the_users_names_and_none_of_the_translation() {
    for (grammar, hers, translated) in [
        (SUMS, ["<a sum> k →", "<größe> k →"], ["_sum", "Grosse"]),
        (MACROS, ["F größe y k →", "S k →"], ["grosse", "Grosse"]),
        (
            INDEXED,
            ["<a run>[g] pop<a run> k →", "<a run>[end] k →"],
            ["_run", "_top"],
        ),
    ] {
        let theorem = proved(grammar, Over::Letters, None);
        let text = text(&theorem);
        for line in grammar.lines().chain(hers) {
            assert!(text.contains(line), "{line} in {text}");
        }
        for format in FORMATS {
            let report = explain(&theorem, format);
            for name in translated {
                assert!(!report.contains(name), "{name} in {report}");
            }
        }
    }
}

#[test]
fn no_report_on_words_has_the_end_mark() {
    let automaton = || Some(Ask::Automaton(b"q a -> q. q b -> r. r _end -> .".into()));
    let stairs = "S -> a S | b\n";
    let of_words = "%count a b. S -> F _end. F k -> a (F (b k)) | k.";
    let mut theorems = vec![
        proved(SUMS, Over::Letters, None),
        proved(MACROS, Over::Letters, None),
        proved(INDEXED, Over::Letters, None),
        proved(SIGNS, Over::Characters, None),
        proved("S -> ε\n", Over::Letters, None),
        proved("S -> a b | b\n", Over::Letters, None),
        proved("<line-end> -> a | a a\n", Over::Letters, None),
        theorem(of_words, ChainMode::Require),
        theorem(&format!("%member a b. {of_words}"), ChainMode::Skip),
    ];
    for over in [Over::Letters, Over::Characters] {
        theorems.push(proved(stairs, over, automaton()));
        theorems.push(proved(stairs, over, Some(Ask::Member("b".into()))));
        theorems.push(proved(stairs, over, Some(Ask::Outside("a*".into()))));
    }
    let stored = gallery().map(|(_, theorem)| theorem);
    theorems.extend(stored.filter(|theorem| theorem.grammar().is_of_words()));

    for theorem in &theorems {
        assert_well_formed(theorem);
        for format in FORMATS {
            let report = explain(theorem, format);
            assert!(!report.contains("_end"), "{report}");
        }
        assert_eq!(flowing(theorem).matches("the end of the word").count(), 1);
        let files = hopump::archive(&[("g", theorem)]).unwrap();
        let (_, readme) = files.iter().find(|(path, _)| path == "README.md").unwrap();
        assert!(!str::from_utf8(readme).unwrap().contains("_end"));
    }
}

#[test]
fn a_grammar_of_trees_keeps_a_leaf_that_is_named_as_the_end_mark() {
    let theorem = theorem("S -> p S S | _end.", ChainMode::Skip);
    assert!(text(&theorem).contains("+ _end"));
}

#[test]
fn the_reports_own_symbols_give_way() {
    let grammar = "S -> C e. C x -> D x | t x x. D x -> G (H x). G x -> C (u x). H x -> br x.";
    let theorem = theorem(grammar, ChainMode::Require);
    let text = flowing(&theorem);
    for phrase in [
        "contexts K, P and a term s such that, for all i ≥ 0, tree(K[P^i[s]])",
        "One round, P, leads",
        "that (K, P, s) is strict",
        "(J₁, L₁, v₁)",
        "(K₁, P₁, s₁)",
    ] {
        assert!(text.contains(phrase), "{phrase} in {text}");
    }

    // A page sets the report's symbols in <i>, and the user's in other elements.
    let page = explain(&theorem, ReportFormat::Html).replace("<\\/", "</");
    for name in ["C", "D", "t", "G", "H", "u"] {
        assert!(!page.contains(&format!("<i>{name}</i>")), "{name}");
    }
}

#[test]
fn what_the_translation_adds_gives_way() {
    let grammar = "<Start> ::= <k> <q0>\n<k> ::= a\n<q0> ::= q1 | e <q0>\n";
    let ask = Ask::Within("a .*".into());
    let text = flowing(&proved(grammar, Over::Letters, Some(ask)));
    for phrase in ["Begin → <Start> ε", "starts in q0'."] {
        assert!(text.contains(phrase), "{phrase} in {text}");
    }
}

#[test]
fn a_question_about_characters_is_quoted_as_it_was_asked() {
    let grammar = "S -> '`$ \"' | '{  }'\n";
    for (ask, phrase) in [
        (Ask::Member("`$ \"".into()), r#"Is the word "`$ \"" in"#),
        (Ask::Member("{  }".into()), r#"The word "{  }" is in"#),
        (Ask::Within(r#"`[$].""#.into()), r#"that match ``[$]."`."#),
        (Ask::Outside("`.*".into()), r#"that many: "{  }""#),
    ] {
        let theorem = proved(grammar, Over::Characters, Some(ask));
        let text = text(&theorem);
        assert!(text.contains(phrase), "{phrase} in {text}");
        assert!(!flowing(&theorem).contains("all letters"));
        let page = explain(&theorem, ReportFormat::Html);
        assert!(!between(&page, "<h2>Theorem", "</section>")[0].contains("formula"));
    }
}

#[test]
fn the_users_text_stays_text() {
    let theorem = proved(SIGNS, Over::Characters, None);
    assert_well_formed(&theorem);

    let page = explain(&theorem, ReportFormat::Html);
    let source = between(&page, "<pre>\n", "</pre>")[0];
    assert_eq!(without_tags(source), source);
    let source = source.replace("&lt;", "<").replace("&gt;", ">");
    assert_eq!(source.replace("&amp;", "&"), SIGNS.trim_end());
    assert!(page.contains("<b>&lt;a &amp; b_{1}$&gt;</b>"));
    assert!(!derivations(&page).is_empty());
    assert_eq!(
        page.matches("<script").count(),
        page.matches("</script>").count()
    );
    assert!(!page.contains(|c: char| c.is_control() && c != '\n'));

    let latex = explain(&theorem, ReportFormat::Latex);
    assert!(latex.contains(r"\hpn{\hpt{\symbol{60}}x\hpt{\symbol{37}}\hpt{\symbol{62}}}"));
    for line in latex.lines().filter(|line| line.starts_with(r"\hpsource")) {
        assert!(
            !line.contains(['%', '#', '&', '$', '~', '<', '>']),
            "{line}"
        );
    }
}

#[test]
fn a_report_on_abnf_has_its_rules_its_names_and_a_legend() {
    let grammar = "dec-list = dec-octet *( \", \" dec-octet ) ; any number\n\
                   dec-octet = 1*3DIGIT\n          / \"d\" t\nt = %x5C\nunused = \"u\"\n";
    let mut reading = ReadOptions::default();
    reading.notation = Some(Notation::Abnf);
    let theorem = read_and_proved(grammar, &reading);
    assert_well_formed(&theorem);

    let text = text(&theorem);
    assert!(
        text.contains("    dec-octet = 1*3DIGIT\n              / \"d\" t\n"),
        "{text}"
    );
    for phrase in [
        "ABNF, over characters",
        "dec-octet k →",
        "Aux1",
        "any number of",
        "[0-9]",
    ] {
        assert!(text.contains(phrase), "{phrase} in {text}");
    }
    assert!(text.contains("a term s such"), "{text}");
    for format in FORMATS {
        let report = explain(&theorem, format);
        assert!(!report.contains("_octet") && !report.contains("unused"));
    }
}

#[test]
fn the_coq_export_has_the_rules_in_a_comment() {
    let file = explain(&proved(SIGNS, Over::Characters, None), ReportFormat::Coq);
    let (comment, rest) = file
        .split_once("(* G is")
        .unwrap()
        .1
        .split_once("*)")
        .unwrap();
    assert!(rest.trim_start().starts_with("Definition G"));
    assert!(comment.contains("<x%> -> '( * * )' | '</script>' <x%>"));
    assert!(!comment.contains("(*"));
    assert!(
        comment
            .lines()
            .all(|line| line.matches('"').count() % 2 == 0)
    );
}
