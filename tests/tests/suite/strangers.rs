//! A tree or word with a terminal that the grammar lacks is not in the language.

use crate::reader::{assert_round_trip, read};
use hopump::Claim;
use hopump_check::{Ask, ReadOptions, Source, read_grammar};
use hopump_reader::{Notation, Severity, Site, reread_question};

const TREES: &str = "S -> F leaf. F x -> pair x (F x) | (fun y -> y) x.";
const WORDS: &str = "%count a b. S -> a (b _end) | a S.";

fn asking(tree: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.ask = Some(Ask::Member(tree.into()));
    options
}

fn ask(text: &str, tree: &str) -> Source {
    read_grammar(text.as_bytes(), &asking(tree)).unwrap()
}

fn refusal(text: &str, tree: &str) -> String {
    let result = read_grammar(text.as_bytes(), &asking(tree));
    result.map(drop).unwrap_err().to_string()
}

/// Has the checker accept that the tree is no member, and the printed grammar keep its digest.
#[track_caller]
fn assert_no_member(source: &Source) {
    let grammar = &source.grammar;
    let proved = hopump::prove(grammar, &Default::default()).unwrap();
    assert_eq!(proved.theorem.claim(), Claim::Empty);
    assert_round_trip(grammar);
    assert_eq!(read(grammar.to_string()).digest(), grammar.digest());
}

#[test]
fn a_stranger_is_declared_with_the_arity_that_the_tree_shows() {
    for (text, tree, alphabet) in [
        (TREES, "pair a z", "a/0 leaf/0 pair/2 z/0"),
        (TREES, "m leaf (m leaf leaf)", "leaf/0 m/2 pair/2"),
        (TREES, "fun (x y)", "fun/1 leaf/0 pair/2 x/1 y/0"),
        (TREES, "_ _end", "_/1 _end/0 leaf/0 pair/2"),
        (TREES, r#""É" "a""#, r#""É"/1 a/0 leaf/0 pair/2"#),
        (WORDS, "a A é fun", r#""A"/1 "é"/1 _end/0 a/1 b/1 fun/1"#),
        ("%BEGING S -> br a b. %ENDG", "br a b", "a/0 b/0 br/2"),
        ("Grammar. S -> b e e. End.", "b e e", "b/2 e/0"),
    ] {
        let source = ask(text, tree);
        assert_eq!(source.grammar.alphabet().join(" "), alphabet);
        assert_eq!(source.grammar.is_of_words(), text == WORDS);
        assert_no_member(&source);
    }
}

#[test]
fn a_stranger_is_counted_just_if_all_terminals_were() {
    for (text, tree, counted) in [
        ("S -> a e.", "z e", "a e z"),
        ("%count a. S -> a e.", "z e", "a"),
        (WORDS, "z", "a b z"),
        ("%count a. S -> a (b _end).", "z", "a"),
    ] {
        assert_eq!(ask(text, tree).grammar.counted().join(" "), counted);
    }
}

#[test]
fn an_end_mark_makes_no_words_of_trees() {
    let source = ask("%count a. S -> a (b S).", "a _end");
    assert!(!source.grammar.is_of_words());
    assert_no_member(&source);
}

#[test]
fn a_directive_and_an_option_give_one_digest() {
    let text = format!("%member pair z leaf. {TREES}");
    let digest = ask(TREES, "pair z leaf").grammar.digest();
    assert_eq!(read(&text).digest(), digest);

    let repeated = ask(&text, "pair z leaf");
    assert_eq!(repeated.grammar.digest(), digest);
    let sites: Vec<Site> = repeated.remarks.iter().map(|it| it.site).collect();
    assert_eq!(sites, [Site::Grammar]);
    assert!(refusal(&text, "pair y leaf").contains("ask one at a time"));
}

#[test]
fn a_word_grammar_and_its_translation_give_one_digest() {
    for count in [None, Some(vec!["a".to_owned()])] {
        for word in ["a z b", "A é", "fun _ x k", "'epsilon'", "'a b' ("] {
            let mut options = asking(word);
            options.notation = Some(Notation::Plain);
            options.count.clone_from(&count);
            let source = read_grammar(b"S -> a S b | c", &options).unwrap();
            assert_no_member(&source);
            assert_eq!(source.remarks[0].site, Site::Question);

            let translation = &source.translation.as_ref().unwrap().text;
            assert_eq!(read(translation).digest(), source.grammar.digest());
        }
    }
}

#[test]
fn a_stored_question_gets_no_strangers() {
    let question = ask(TREES, "z").grammar.question.unwrap();
    let error = reread_question(&question, &read(TREES)).unwrap_err();
    assert_eq!(error, "1:1: `z` is not a terminal of this grammar");
}

#[test]
fn the_warning_has_a_hint_and_a_severity() {
    use Severity::{Doubt, Slip};
    for (text, tree, ending, severity) in [
        (TREES, "pair z z", "so no tree has it", Slip),
        (TREES, "lief", "did you mean `leaf`?", Slip),
        (WORDS, "z", "so no word has it", Slip),
        (WORDS, "A", "did you mean `a`?", Slip),
        (WORDS, "end", "so no word has it", Slip),
        (WORDS, "\"aab\"", "so no word has it", Slip),
        (
            WORDS,
            "aab",
            "spaces separate letters. If it is meant as one, put it in quotes",
            Doubt,
        ),
        (
            WORDS,
            "a ε",
            "leave it out. If it is meant as one, put it in quotes",
            Doubt,
        ),
        (
            "%BEGING S -> br a b. %ENDG",
            "br a b",
            "read as a choice, so no tree has it",
            Slip,
        ),
    ] {
        let remarks = ask(text, tree).remarks;
        assert_eq!(remarks.len(), 1, "{tree}");
        assert!(remarks[0].text.ends_with(ending), "{}", remarks[0].text);
        assert_eq!(remarks[0].severity, severity, "{tree}");
    }
}

#[test]
fn many_strangers_get_few_warnings() {
    let word: String = (0..5_000).map(|i| format!("z{i} ")).collect();
    let warnings = ask(WORDS, &word).warnings;
    assert_eq!(warnings.len(), 5);
    assert!(warnings[4].ends_with("(and 4995 more like this)"));
}

#[test]
fn what_is_no_tree_over_any_alphabet_is_refused() {
    let no_letter = "`_end` is no letter; write a word as its letters alone, as in `a b`";
    for (text, tree, message) in [
        (
            TREES,
            "pair (z leaf) z",
            "1:15: `z` has arity 1 earlier in this tree, but arity 0 here",
        ),
        (
            TREES,
            "pair z",
            "1:1: `pair` has arity 2 in the grammar, but arity 1 here",
        ),
        (
            TREES,
            "φ",
            "1:1: a terminal that is not in ASCII needs quotes, as in `\"φ\"`",
        ),
        (WORDS, "a b _end", &format!("1:5: {no_letter}")),
        (WORDS, "a (b _end)", &format!("1:6: {no_letter}")),
    ] {
        assert_eq!(refusal(text, tree), message);
    }
}
