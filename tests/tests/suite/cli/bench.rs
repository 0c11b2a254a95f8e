use super::Desk;

fn corpus(rows: &str) -> Desk {
    let desk = Desk::new();
    desk.write(
        "expected.tsv",
        format!("file\tverdict\tother_seconds\n{rows}"),
    );
    desk
}

#[test]
fn the_benchmark_takes_every_kind_of_row_and_leaves_the_folder_alone() {
    let desk = corpus(
        "pump.hog\tinfinite\t900\nfew.hog\tfinite\t-\nfew.hog\topen\ttimeout\npump.hog\topen\tundecided\n",
    );
    let before = desk.names();
    for (mode, figure) in [
        ("verdicts .", "Certified: 4 of 4"),
        ("speed . --runs 2", "0.1 s or more: 1, of which 1 certified"),
        ("chains .", "--chain require: 2 of 2 infinite files"),
        ("growth --rules 5,50", "| wide choice | 50 | infinite |"),
        (
            "hard --only doublers --sizes 1",
            "| doublers | 1 | finite | 3 | - |",
        ),
        (
            "hard --only rotating --sizes 1,2",
            "certificate of 5 MB: 1 of 1",
        ),
        (
            "words . --rules 50 --letters 12 --limit 30",
            "| few.hog | 2 | false |",
        ),
        ("letters . --over 20", "| pump.hog | 3 | 1 | 2 | 0 |"),
        (
            "random --orders 1,2 --first 7 --count 3",
            "Certified: 6 of 6",
        ),
    ] {
        let run = desk.run(0, &format!("bench {mode} --profile dev"));
        assert!(run.stdout.contains(figure), "{}", run.text());
    }
    assert_eq!(desk.names(), before);
}

#[test]
fn the_benchmark_fails_on_a_wrong_verdict_or_a_bad_row() {
    for (row, complaint) in [
        (
            "few.hog\tinfinite\t-\n",
            "few.hog: expected infinite, found finite",
        ),
        (
            "gone.hog\topen\t-\n",
            "gone.hog: expected open, found error",
        ),
        ("few.hog\tfew\t-\n", "expected.tsv:2: the verdict `few`"),
    ] {
        for mode in ["verdicts", "speed", "chains"] {
            let run = corpus(row).run(1, &format!("bench {mode} . --profile dev"));
            assert!(run.stderr.contains(complaint), "{}", run.text());
        }
    }
}

#[test]
fn giving_up_is_a_miss_and_no_failure() {
    let desk = corpus("pump.hog\tinfinite\t-\n");
    for (mode, figure) in [
        (
            "hard --only counter --sizes 8",
            "- Missed: counter at 8: unknown",
        ),
        ("letters . --over 0", "- Missed: pump.hog with a: unknown"),
        (
            "random --orders 3 --first 5 --count 1 --keep kept",
            "- Unknown: order-3-seed-5",
        ),
    ] {
        let run = desk.run(0, &format!("bench {mode} --timeout 0 --profile dev"));
        assert!(run.stdout.contains(figure), "{}", run.text());
    }
    assert_eq!(
        desk.read("kept/order-3-seed-5.hog"),
        hopump_tests::random::grammar(5, 3).to_string().as_bytes()
    );
}

#[test]
fn a_letter_of_a_finite_language_must_be_finite() {
    let run = corpus("pump.hog\tfinite\t-\n").run(1, "bench letters . --over 0 --profile dev");
    assert!(
        run.stderr
            .contains("pump.hog with a: expected finite, found infinite"),
        "{}",
        run.text()
    );
}

#[test]
fn a_language_column_gives_the_verdicts_and_no_baseline() {
    let desk = Desk::new();
    desk.write(
        "expected.tsv",
        "file\tproperty\tlanguage\tother_seconds\nfew.hog\tholds\tfinite\tcrash\n",
    );
    let run = desk.run(0, "bench speed . --profile dev");
    assert!(
        run.stdout.contains("Certified: 1 of 1") && run.stdout.contains("| - | - |"),
        "{}",
        run.text()
    );
}

/// A folder of standards, with this in `expected.jsonl` beside the file and the rule.
fn standards(answers: &str) -> Desk {
    let desk = Desk::new();
    desk.write("pin.abnf", "pins = 1*pin\npin = 2*3DIGIT / %x00\n");
    let pins = r#""rule": "pins", "longest": "infinite", "in": ["1234"], "out": []"#;
    let pin = format!(r#""rule": "pin", {answers}"#);
    let lines = [pins, &pin].map(|fields| format!("{{\"file\": \"pin.abnf\", {fields}}}\n"));
    desk.write("expected.jsonl", lines.concat());

    desk.write("odata/odata.abnf", "query = \"$top=\" top\ntop = 1*DIGIT\n");
    let cases = [
        r#"{"rule": "query", "text": "$TOP=5", "in": true}"#,
        r#"{"rule": "top", "text": "-5", "in": false}"#,
    ];
    desk.write("odata/cases.jsonl", cases.join("\n"));

    let iso = "(* no = rule; *) two bits = 2 * bit; bit = '0' | ';x=';\n\
               line = {any}; any = ? a = b. ?;\n";
    desk.write("iso/bits.isoebnf", iso);
    desk
}

const RIGHT_ANSWERS: &str = r#""longest": 3, "in": ["12", "\u0000"], "out": ["1234", ""]"#;

#[test]
fn the_benchmark_asks_every_question_of_the_standards_or_a_fraction() {
    let desk = standards(RIGHT_ANSWERS);
    let before = desk.names();
    let whole = [
        "| Lengths | 2 | 2 | 0 | 0 | 0 |",
        "| Words | 5 | 5 | 0 | 0 | 0 |",
        "| OData | 2 | 2 | 0 | 0 | 0 |",
        "| ISO | 4 | 2 | 2 | 0 | 0 |",
        "| 2 | ./iso/bits.isoebnf:2:21: ",
    ];
    for (flags, figures) in [
        ("", &whole[..]),
        ("--parts words --every 2", &["| Words | 3 | 3 |"]),
        ("--only odata", &["--- |\n| OData | 2 | 2 |"]),
        (
            "--parts lengths --timeout 0",
            &["- Missed: pin.abnf, pins: expected infinite, found unknown"],
        ),
    ] {
        let run = desk.run(0, &format!("bench standards . {flags} --profile dev"));
        for figure in figures {
            assert!(run.stdout.contains(figure), "{figure}\n{}", run.text());
        }
    }
    assert_eq!(desk.names(), before);
}

#[test]
fn the_benchmark_fails_on_a_wrong_answer_about_a_standard() {
    for (right, wrong, complaint) in [
        (": 3", ": 2", "pin: expected the greatest length 2, found"),
        (": 3", ": 4", "pin: expected the greatest length 4, found"),
        (": 3", r#": "infinite""#, "expected infinite, found finite"),
        (r#""12""#, r#""1""#, r#"pin, "1": expected a member"#),
        ("1234", "123", r#"pin, "123": expected no member"#),
        (": 3", ": null", "expected.jsonl:2: a field is missing"),
    ] {
        let desk = standards(&RIGHT_ANSWERS.replace(right, wrong));
        desk.fails(1, "bench standards . --only pin --profile dev", complaint);
    }
}
