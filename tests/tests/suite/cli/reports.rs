//! `sample`, `explain` and `archive`, as commands. What they print is tested with the library.

use super::{Desk, snapshot};
use hopump::{Certificate, ReportFormat, Sample, SampleFormat, Theorem};

fn theorem(desk: &Desk, name: &str) -> Theorem {
    hopump::check(Certificate::from_bytes(&desk.read(name)).unwrap()).unwrap()
}

#[test]
fn sample_prints_the_tree_alone() {
    let desk = Desk::new();
    desk.run(0, "hopump prove pump.hog --chain require");
    let theorem = theorem(&desk, "pump.hopc");
    for (flags, which, format) in [
        ("--index 2", Sample::Pump(2), SampleFormat::Term),
        ("--index 3 --chain", Sample::Chain(3), SampleFormat::Term),
        (
            "--index 0 --format word",
            Sample::Pump(0),
            SampleFormat::Word,
        ),
        (
            "--index 9 --format size",
            Sample::Pump(9),
            SampleFormat::Size,
        ),
        ("--index 1 --format dot", Sample::Pump(1), SampleFormat::Dot),
        ("--index 1 --format svg", Sample::Pump(1), SampleFormat::Svg),
    ] {
        let run = desk.run(0, &format!("hopump sample pump.hopc {flags}"));
        assert_eq!(
            run.stdout,
            hopump::sample(&theorem, which, format).unwrap() + "\n"
        );
    }
}

#[test]
fn the_tree_at_index_0_is_the_witness_or_the_counterexample() {
    let desk = Desk::new();
    desk.write("two.hog", "S -> a e | b (a e).\n");
    desk.write(
        "unsafe.hog",
        "%property q br -> q q. q e -> . %end.\nS -> br e (a S).\n",
    );
    desk.run(0, "hopump prove two.hog unsafe.hog");
    assert_eq!(
        desk.run(0, "hopump sample two.hopc --index 0").stdout,
        "b (a e)\n"
    );
    assert_eq!(
        desk.run(0, "hopump sample unsafe.hopc --index 0").stdout,
        "(br,2)(a,0)\n"
    );
}

#[test]
fn explain_prints_or_writes_each_format() {
    let desk = Desk::new();
    desk.run(0, "hopump prove pump.hog");
    let theorem = theorem(&desk, "pump.hopc");
    for (flags, format) in [
        ("", ReportFormat::Text),
        ("--format latex", ReportFormat::Latex),
        ("--format latex --body", ReportFormat::LatexBody),
        ("--format html", ReportFormat::Html),
        ("--format coq", ReportFormat::Coq),
    ] {
        let report = hopump::explain(&theorem, format);
        assert_eq!(
            desk.run(0, &format!("hopump explain pump.hopc {flags}"))
                .stdout,
            report
        );
        assert_eq!(
            desk.run(0, &format!("hopump explain pump.hopc {flags} -o report"))
                .stdout,
            ""
        );
        assert_eq!(desk.read("report"), report.as_bytes());
    }
}

#[test]
fn a_file_name_that_coq_refuses_gets_a_note() {
    let desk = Desk::new();
    desk.run(0, "hopump prove pump.hog");
    for (name, suits) in [
        ("g.v", true),
        ("_g2.v", true),
        ("my-g.v", false),
        ("2g.v", false),
        ("g.txt", false),
    ] {
        let run = desk.run(
            0,
            &format!("hopump explain pump.hopc --format coq -o {name}"),
        );
        assert_eq!(
            run.stderr.contains("coqc needs a file name"),
            !suits,
            "{name}"
        );
    }
}

#[test]
fn refusals_write_nothing() {
    let desk = Desk::new();
    desk.write("double.hog", "S -> F e.\nF x -> x | F (t x x).\n");
    desk.write("none.hog", "S -> a S.\n");
    desk.write("safe.hog", "%property q a -> q. %end.\nS -> a S.\n");
    desk.run(
        0,
        "hopump prove pump.hog few.hog double.hog none.hog safe.hog --chain skip",
    );
    desk.write("short.hopc", &desk.read("pump.hopc")[..50]);
    let before = desk.names();
    let invalid = [
        "hopump sample short.hopc --index 0",
        "hopump explain pump.hog -o report",
        "hopump archive few.hopc short.hopc -o deposit",
    ];
    let errors = [
        "hopump sample few.hopc --index 1",
        "hopump sample few.hopc --index 0 --chain",
        "hopump sample none.hopc --index 0",
        "hopump sample safe.hopc --index 0",
        "hopump sample pump.hopc --index 0 --chain",
        "hopump sample double.hopc --index 2 --format word",
        "hopump explain pump.hopc --body",
        "hopump explain pump.hopc -o pump.hopc",
        "hopump explain pump.hopc -o pump.hog",
        "hopump archive few.hopc -o pump.hog",
    ];
    snapshot(
        "reports_refusals",
        &[desk.transcript(1, &invalid), desk.transcript(2, &errors)].join("\n"),
    );
    let run = desk.run(3, "hopump sample double.hopc --index 100");
    assert!(
        run.stdout.is_empty() && run.stderr.contains("too large"),
        "{}",
        run.text()
    );
    assert_eq!(desk.names(), before);
}
