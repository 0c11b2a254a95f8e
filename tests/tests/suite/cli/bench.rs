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
