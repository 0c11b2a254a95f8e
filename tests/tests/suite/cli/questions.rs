//! Questions, from the flag or the directive to the verdict.

use super::{Desk, snapshot};
use itertools::iproduct;
use serde_json::json;

const FILES: &str = "%BEGING\nS -> br (close end) (read S).\n%ENDG\n";
const SAFE: &str = "%BEGINA\nopen br -> open open.\nopen read -> open.\nopen close -> shut.\nshut end -> .\n\
                    open end -> .\nopen write -> top.\n%ENDA\n";
const ALTERNATING: &str = "%BEGINR\nbr -> 2.\nend -> 0.\n%ENDR\n%BEGINATA\nq br -> (1,q) \\/ (2,q) /\\ (1,r).\n\
                           q read -> (1,q).\nr close -> false.\n%ENDATA\n";

/// A grammar file, a question about it, and each `--expect` that the answer meets.
const ASKED: [(&str, &str, &str); 10] = [
    ("pump.hog", "--within 'a a? b*'", "finite nonempty"),
    ("pump.hog", "--within '(. .)*'", "infinite nonempty chain"),
    ("pump.hog", "--outside 'a* b*'", "finite empty"),
    ("pump.hog", "--outside '(. .)*'", "finite empty"),
    ("pump.hog", "--automaton odd.txt", "infinite nonempty chain"),
    ("pump.hog", "--member 'a (b e)'", "finite nonempty"),
    ("pump.hog", "--member 'b (a e)'", "finite empty"),
    ("safe.hrs", "--property", "holds"),
    ("unsafe.hrs", "--property", "violated"),
    ("alternating.hrs", "--property", "violated"),
];

/// `pump.hog` has the words aⁿbⁿ.
fn desk() -> Desk {
    let desk = Desk::new();
    desk.write(
        "odd.txt",
        "# The number of a's is odd.\neven a -> odd.\nodd a -> even.\nodd b -> top.\n",
    );
    desk.write("safe.hrs", [FILES, SAFE].concat());
    desk.write(
        "unsafe.hrs",
        [&FILES.replace("(read S)", "(close (read S))"), SAFE].concat(),
    );
    desk.write("alternating.hrs", [FILES, ALTERNATING].concat());
    desk
}

#[test]
fn theorems() {
    let lines = ASKED.map(|(file, flag, _)| format!("hopump prove {file} {flag} --chain skip"));
    snapshot(
        "questions_theorems",
        &desk().transcript(0, &lines.each_ref().map(String::as_str)),
    );
}

#[test]
fn a_certificate_answers_its_own_question_and_no_other() {
    let desk = desk();
    for (index, (file, flag, met)) in ASKED.iter().enumerate() {
        let proved = desk
            .run(
                0,
                &format!("hopump prove {file} {flag} -o {index}.hopc --json"),
            )
            .json();
        let verdict = met.split(' ').next().unwrap();
        assert_eq!(proved[0]["verdict"], verdict, "{file} {flag}");
        let check = format!("hopump-check {index}.hopc --grammar {file}");
        assert_eq!(
            desk.run(0, &format!("{check} {flag} --json")).json(),
            proved
        );
        for claim in [
            "finite", "infinite", "chain", "empty", "nonempty", "holds", "violated",
        ] {
            let code = i32::from(!met.split(' ').any(|word| word == claim));
            desk.run(code, &format!("{check} {flag} --expect {claim}"));
        }
        let others = ASKED
            .iter()
            .filter(|other| other.0 == *file && other.1 != *flag)
            .map(|other| other.1);
        for other in others.chain([""]) {
            let run = desk.run(1, &format!("{check} {other}"));
            assert!(
                run.stderr.contains("another question, or none"),
                "{}",
                run.text()
            );
        }
    }
    desk.run(0, "hopump prove pump.hog safe.hrs");
    let stale = [
        "hopump-check pump.hopc --grammar pump.hog --within 'a* b*'",
        "hopump-check pump.hopc --grammar pump.hog --automaton odd.txt --count a",
        "hopump-check safe.hopc --grammar safe.hrs --property",
    ];
    snapshot("questions_stale", &desk.transcript(1, &stale));
    desk.run(
        0,
        "hopump-check 0.hopc --grammar pump.hog --within ' a  a ?b * # spacing is free'",
    );
}

#[test]
fn json_has_the_question_and_what_was_found() {
    let desk = desk();
    for (arguments, expected) in [
        ("pump.hog", json!(["infinite", null, null, null, null])),
        (
            "few.hog",
            json!(["finite", null, null, {"weight": "2", "tree": "a e"}, null]),
        ),
        (
            "few.hog --count a",
            json!(["finite", ["a"], null, {"weight": "1", "tree": "a e"}, null]),
        ),
        (
            "few.hog --member e",
            json!(["finite", null, "the tree `e`", {"weight": "1", "tree": "e"}, null]),
        ),
        (
            "few.hog --outside a?",
            json!([
                "finite",
                null,
                "the words that do not match `a?`",
                null,
                null
            ]),
        ),
        (
            "pump.hog --within .* --count b",
            json!(["infinite", ["b"], "the words that match `.*`", null, null]),
        ),
    ] {
        let line = &desk
            .run(0, &format!("hopump prove {arguments} --json"))
            .json()[0];
        let found = [
            "verdict",
            "counted",
            "question",
            "witness",
            "counterexample",
        ]
        .map(|key| &line[key]);
        assert_eq!(json!(found), expected, "{arguments}");
    }
    let batch = desk.run(
        0,
        "hopump prove safe.hrs unsafe.hrs alternating.hrs --property --json",
    );
    assert_eq!(batch.column("verdict"), ["holds", "violated", "violated"]);
    let shown = Vec::from_iter(
        batch
            .json()
            .iter()
            .map(|line| line["counterexample"].clone()),
    );
    assert_eq!(
        json!(shown),
        json!([null, "(br,2)(close,1)(read,0)", "br (close _) _"])
    );
    assert!(batch.column("question")[0].contains("open close -> shut."));

    desk.write(
        "tower.hog",
        include_str!("../../../../certs/finite-tower.hog"),
    );
    let tower = &desk.run(0, "hopump prove tower.hog --tight --json").json()[0];
    assert_eq!(tower["witness"], json!({"weight": "65537", "tree": null}));
}

#[test]
fn a_batch_asks_each_grammar_the_same() {
    let desk = desk();
    desk.write("both.hog", "S -> a (b e) | b e.");
    for (flag, jobs) in iproduct!(
        [
            "--within 'a b'",
            "--outside '()|b'",
            "--automaton odd.txt",
            "--member 'a (b e)'"
        ],
        [1, 2]
    ) {
        let lines = desk
            .run(
                0,
                &format!("hopump prove pump.hog both.hog {flag} --jobs {jobs} --json"),
            )
            .json();
        assert_eq!(lines[1]["witness"]["tree"], "a (b e)");
        assert!(lines[0]["question"].is_string());
        assert_eq!(lines[0]["question"], lines[1]["question"]);
        desk.run(
            0,
            &format!("hopump-check pump.hopc --grammar pump.hog {flag}"),
        );
    }
    // `few.hog` has no letter b.
    let run = desk.run(2, "hopump prove few.hog both.hog --within b --json");
    assert_eq!(run.column("verdict"), ["error", "finite"]);
}

#[test]
fn a_converted_grammar_keeps_its_question_and_its_folder_needs_no_flags() {
    let desk = desk();
    std::fs::create_dir(desk.path("proofs")).unwrap();
    let mut texts = String::new();
    for (index, (file, flag, met)) in ASKED.iter().enumerate() {
        let grammar = format!("proofs/{index}.hog");
        let certificate = format!("proofs/{index}.hopc");
        desk.run(
            0,
            &format!("hopump prove {file} {flag} --chain skip -o {certificate}"),
        );
        desk.run(0, &format!("hopump convert {file} {flag} -o {grammar}"));
        // An option may repeat the directive.
        desk.run(
            0,
            &format!("hopump-check {certificate} --grammar {grammar} {flag}"),
        );
        let text = String::from_utf8(desk.read(&grammar)).unwrap();
        desk.write(
            &grammar,
            format!("%expect {}.\n{text}", met.split(' ').next().unwrap()),
        );
        texts += &format!("# {file} {flag}\n{text}\n");

        for (from, to) in [
            (&*certificate, "out.hog"),
            (&certificate, "out.json"),
            ("out.json", "out.hopc"),
        ] {
            desk.run(0, &format!("hopump convert {from} -o {to}"));
        }
        assert_eq!(
            [desk.read("out.hog"), desk.read("out.hopc")],
            [text.into(), desk.read(&certificate)]
        );
    }
    texts += &desk.run(0, "hopump-check proofs").text();
    snapshot("questions_converted", &texts);

    for (index, old, new) in [
        (0, "finite", "empty"),
        (2, "finite", "nonempty"),
        (7, "holds", "violated"),
        (8, "violated", "holds"),
    ] {
        let name = format!("proofs/{index}.hog");
        desk.write(
            &name,
            String::from_utf8(desk.read(&name))
                .unwrap()
                .replacen(old, new, 1),
        );
    }
    assert!(
        desk.run(1, "hopump-check proofs")
            .stdout
            .ends_with("6 accepted, 4 failed\n")
    );
}

#[test]
fn a_pattern_in_a_directive_ends_at_its_last_full_stop() {
    let desk = desk();
    for (text, pattern) in [
        ("%within a . b. S -> a (b e).", "a . b"),
        ("%within a .. %count a. S -> a (b e).", "a ."),
        ("S -> a (b e). %within . # any letter.\n b.", ". b"),
    ] {
        desk.write("own.hog", text);
        let run = desk.run(0, "hopump prove own.hog --json");
        assert_eq!(
            run.column("question"),
            [format!("the words that match `{pattern}`")]
        );
    }
}

#[test]
fn a_part_that_diverges_is_accepted_and_a_repeated_line_is_harmless() {
    let desk = desk();
    for (rules, verdict) in [
        ("S -> L. L -> L.", "holds"),
        ("S -> a L. L -> L.", "holds"),
        ("S -> a (a S).", "violated"),
    ] {
        desk.write(
            "own.hog",
            format!("%property q a -> r. q a -> r. %end. {rules}"),
        );
        assert_eq!(
            desk.run(0, "hopump prove own.hog --json").column("verdict"),
            [verdict]
        );
    }
}
