//! A question that cannot be asked ends with exit status 2, a place and a cause.

use super::{Desk, PUMP, snapshot};
use itertools::Itertools;

const TREES: &str = "S -> pair S S | leaf.\n";

/// What the prover says once the file `name` holds `text`. The checker must say the same.
fn refusal(desk: &Desk, name: &str, text: &str, arguments: &str) -> String {
    desk.write(name, text);
    let before = desk.names();
    let message = desk.run(2, &format!("hopump prove {arguments}")).stderr;
    assert_eq!(
        desk.run(2, &format!("hopump-check none.hopc --grammar {arguments}"))
            .stderr,
        message
    );
    assert_eq!(desk.names(), before);
    message
}

#[test]
fn bad_patterns_and_trees() {
    let desk = Desk::new();
    desk.write("words.hog", "S -> open (close S) | a (b e).\n");
    let patterns = [
        "", "a (b", "a b)", "a |", "| a", "(a |)", "* a", "(+)", "a, b", "A", "a [b]", "ab",
        "clse", "a e",
    ];
    let trees = [
        "",
        "pair leaf",
        "pair leaf leaf leaf",
        "pair (leaf leaf",
        "leaf)",
        "()",
        "pair (lief leaf) lief",
        "S",
        "leaf.",
    ];
    let lines = (patterns
        .iter()
        .map(|it| format!("words.hog --within '{it}'")))
    .chain(trees.map(|it| format!("trees.hog --member '{it}'")))
    .chain(["trees.hog --outside .*".into()]);
    let mut messages =
        lines.map(|line| format!("{line}\n    {}", refusal(&desk, "trees.hog", TREES, &line)));
    snapshot("questions_bad_options", &messages.join(""));
}

#[test]
fn bad_automata() {
    let desk = Desk::new();
    desk.write("trees.hog", TREES);
    let automata = [
        "",
        "q pair -> q.",
        "q leaf -> q.",
        "q leaf -> .\nq piar -> q q.",
        "q pair -> q q\nq leaf -> .",
        "q leaf ->",
        "q leaf.",
        "q -> q.",
        "q pair -> q, q.",
        "q pair -> top top.\ntop leaf -> .",
        "q pair -> (1,q).",
        "q leaf -> \0",
    ];
    let mut messages = automata.iter().map(|it| {
        format!(
            "{it:?}\n    {}",
            refusal(&desk, "a.txt", it, "trees.hog --automaton a.txt")
        )
    });
    snapshot("questions_bad_automata", &messages.join(""));
    assert!(
        desk.run(2, "hopump prove trees.hog --automaton missing.txt")
            .stderr
            .contains("missing.txt")
    );
    desk.write("a.hog", "q leaf -> .");
    for line in [
        "prove trees.hog --automaton a.hog -o a.hog",
        "convert trees.hog --automaton a.hog -o a.hog",
    ] {
        desk.fails(
            2,
            &format!("hopump {line}"),
            "a.hog: writing it would overwrite",
        );
        assert_eq!(desk.read("a.hog"), b"q leaf -> .");
    }
}

#[test]
fn bad_properties() {
    let desk = Desk::new();
    let sections = [
        "",
        "%BEGINA %ENDA",
        "%BEGINA q br -> q q. q br -> q r. %ENDA",
        "%BEGINA q br -> q. %ENDA",
        "%BEGINA top e -> . %ENDA",
        "%BEGINA q e -> . %ENDA %BEGINATA q e -> true. %ENDATA",
        "%BEGINR br -> 3. %ENDR %BEGINATA q e -> true. %ENDATA",
        "%BEGINR br -> 3. %ENDR %BEGINR e -> 0. %ENDR %BEGINATA q e -> true. %ENDATA",
        "%BEGINA q é -> . %ENDA",
        "%BEGINATA q br -> (0,q). %ENDATA",
        "%BEGINATA q br -> (3,q). %ENDATA",
        "%BEGINATA q br -> (1 q). %ENDATA",
        "%BEGINATA q br -> ((1,q). %ENDATA",
        r"%BEGINATA q br -> (1,q) /\. %ENDATA",
        "%BEGINATA q br -> q q. %ENDATA",
        "%BEGINATA q e -> true. q e -> false. %ENDATA",
        "%APT q e -> true.",
    ];
    let scheme = |section: &str| format!("%BEGING S -> br S e. %ENDG\n{section}\n");
    let mut messages = sections
        .iter()
        .map(|it| {
            format!(
                "{it:?}\n    {}",
                refusal(&desk, "g.hrs", &scheme(it), "g.hrs --property")
            )
        })
        .join("");
    messages += &refusal(
        &desk,
        "g.hrs",
        &scheme("%BEGINA q e -> . %ENDA"),
        "g.hrs --property --choice br",
    );
    snapshot("questions_bad_properties", &messages);
    // Without the flag the automaton is not read.
    desk.write("g.hrs", scheme(sections[2]));
    desk.run(0, "hopump prove g.hrs");
}

#[test]
fn bad_directives_and_second_questions() {
    let desk = Desk::new();
    let mut messages = String::new();
    for (directive, flag) in [
        ("%within.", ""),
        ("%within a b", ""),
        ("%member a c c.", ""),
        ("%automaton q e -> .", ""),
        ("%automaton q e -> . %end", ""),
        ("%property q e -> . %end.", ""),
        ("%within a. %outside b.", ""),
        ("%within a.", "--within b"),
        ("%within a.", "--outside a"),
        ("%within a.", "--property"),
    ] {
        let message = refusal(
            &desk,
            "g.hog",
            &format!("{directive}\n{PUMP}"),
            &format!("g.hog {flag}"),
        );
        messages += &format!(
            "{}\n    {message}",
            format!("{directive} {flag}").trim_end()
        );
    }
    desk.run(0, "hopump prove few.hog");
    let misplaced = [
        "hopump-check few.hopc --member e",
        "hopump-check . --property",
        "hopump convert few.hopc --within a -o g.hog",
    ];
    snapshot(
        "questions_bad_directives",
        &(messages + &desk.transcript(2, &misplaced)),
    );
    for flags in [
        "--within a --outside a",
        "--member e --property",
        "--within a --within a",
    ] {
        for command in [
            "hopump prove few.hog",
            "hopump-check few.hopc --grammar few.hog",
        ] {
            assert!(
                desk.run(2, &format!("{command} {flags}"))
                    .stderr
                    .contains("cannot be used")
            );
        }
    }
}

#[test]
fn a_certificate_for_another_tree_or_start_is_stale_for_that_reason() {
    let desk = Desk::new();
    desk.write("g.hog", "S -> a T. T -> e.");
    for (proved, asked, cause) in [
        ("--member y", "--member z", "another question"),
        ("--start T", "", "another %start or --start"),
    ] {
        desk.run(0, &format!("hopump prove g.hog {proved}"));
        let line = format!("hopump-check g.hopc --grammar g.hog {asked}");
        desk.fails(1, &line, cause);
    }
}

fn word(length: usize) -> String {
    format!("{}e{}", "a (".repeat(length), ")".repeat(length))
}

#[test]
fn a_question_past_a_limit_is_refused() {
    let desk = Desk::new();
    let chain = |states: usize| {
        (1..states)
            .map(|i| format!("q{} a -> q{i}.", i - 1))
            .join("\n")
    };
    let leaves = (0..5_000).map(|i| format!("e{i}/0")).join(" ");
    let states = "limit of 10000 states";
    let moves = "limit of 1000000 moves";
    for (directive, limit) in [
        (format!("%automaton {} %end.", chain(10_001)), states),
        (format!("%member {}.", word(10_000)), states),
        (format!("%within {}.", "a ".repeat(10_000)), states),
        // Each set of the last forty places is a state.
        (format!("%outside .* a {}.", ". ".repeat(40)), states),
        (format!("%within {}.", "a? ".repeat(9_000)), "units of work"),
        // Each state looks at each leaf.
        (
            format!(
                "%terminals a/1 b/1 e/0 {leaves}. %within {}.",
                "a ".repeat(5_000)
            ),
            "units of work",
        ),
        (
            format!(
                r"%alternating q a -> {} true. %end.",
                r"((1,q) \/ (1,r)) /\ ".repeat(60)
            ),
            moves,
        ),
        (format!("%within {}.", "(".repeat(1_000_001)), moves),
    ] {
        let message = refusal(
            &desk,
            "g.hog",
            &format!("{directive}\nS -> a (b e)."),
            "g.hog",
        );
        assert!(
            message.contains(limit) && message.starts_with("error: g.hog:"),
            "{directive:.40}: {message}"
        );
    }
    desk.write(
        "g.hog",
        format!("%automaton {} %end. S -> a e.", chain(10_000)),
    );
    desk.run(0, "hopump convert g.hog -o out.hog");
}

#[test]
fn deep_and_long_questions_need_no_stack() {
    let desk = Desk::new();
    let nested = |inner: &str| format!("{}{inner}{}", "(".repeat(100_000), ")".repeat(100_000));
    let leaves = (0..20_000).map(|i| format!("e{i}/0")).join(" ");
    // A letter that the scheme lacks costs one lookup, however many it has.
    let foreign = "q z -> false.\n".repeat(50_000);
    for (text, claim) in [
        (format!("%within {}. S -> a e.", nested("a")), "nonempty"),
        (format!("%member {}. S -> a e.", nested("a e")), "nonempty"),
        (
            format!("%alternating q a -> {}. %end. S -> a e.", nested("(1,q)")),
            "violated",
        ),
        (
            format!(
                "%terminals a/1 {leaves}. %alternating q a -> (1,q). {foreign} %end. S -> a S."
            ),
            "holds",
        ),
        (
            format!("%member {}. S -> a S | e.", word(9_999)),
            "nonempty",
        ),
    ] {
        desk.write("g.hog", format!("%expect {claim}. {text}"));
        desk.run(0, "hopump prove g.hog");
        desk.run(0, "hopump-check g.hopc --grammar g.hog");
    }
}
