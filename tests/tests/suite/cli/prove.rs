use super::{Desk, FEW, PUMP, STREAM, snapshot};
use hopump_tests::families::doubling_loop;
use serde_json::json;

#[test]
fn theorems() {
    let desk = Desk::new();
    desk.write("stream.hrs", STREAM);
    desk.write("wrong.hog", format!("%expect finite.\n{PUMP}"));
    let lines = [
        "hopump prove pump.hog --chain skip",
        "hopump prove pump.hog --chain skip --count a",
        "hopump prove few.hog --tight",
        "hopump prove few.hog --tight --count a",
        "hopump prove stream.hrs",
        "hopump prove stream.hrs --choice or --chain skip",
        "hopump prove wrong.hog --chain skip",
    ];
    snapshot("prove_theorems", &desk.transcript(0, &lines));
}

#[test]
fn both_programs_print_the_same_json() {
    let desk = Desk::new();
    desk.write("stream.hrs", STREAM);
    let same = |grammar: &str, flags: &str| {
        let [line] = desk
            .run(0, &format!("hopump prove {grammar} {flags} --json"))
            .json()
            .try_into()
            .unwrap();
        let check = format!(
            "hopump-check {} --grammar {grammar} --json",
            line["file"].as_str().unwrap()
        );
        assert_eq!(desk.run(0, &check).json(), std::slice::from_ref(&line));
        assert!(line["steps"].is_u64() && line["message"].is_null());
        assert_eq!(line["grammar_sha256"].as_str().unwrap().len(), 64);
        line
    };

    let pump = same("pump.hog", "--chain skip");
    assert_eq!(
        json!([pump["file"], pump["verdict"], pump["order"]]),
        json!(["pump.hopc", "infinite", 1])
    );
    assert!(
        ["c1", "c2", "c3"]
            .iter()
            .all(|key| pump["pump"][key].is_u64())
    );
    assert_eq!(
        json!([pump["chain"], pump["bound"], pump["empty"]]),
        json!([null, null, false])
    );
    assert!(
        pump["pump"]["c2"].as_u64() >= Some(1),
        "a round adds nothing"
    );
    let few = same("few.hog", "--tight");
    assert_eq!(
        json!([few["verdict"], few["pump"], few["bound"], few["empty"]]),
        json!(["finite", null, "2", false])
    );
    let empty = same("stream.hrs", "");
    assert_eq!(
        json!([empty["verdict"], empty["bound"], empty["empty"]]),
        json!(["finite", null, true])
    );
}

#[test]
fn a_chain_is_stated_and_meets_both_expectations() {
    let desk = Desk::new();
    let chain = &desk
        .run(0, "hopump prove pump.hog --chain require --json")
        .json()[0]["chain"];
    assert!(
        ["j", "k", "height"].iter().all(|key| chain[key].is_u64()),
        "{chain}"
    );
    assert!(
        ["c", "d"]
            .iter()
            .all(|key| chain[key].as_str().unwrap().parse::<u64>().is_ok()),
        "{chain}"
    );
    desk.run(0, "hopump-check pump.hopc --expect infinite");
    snapshot(
        "prove_chain",
        &desk.run(0, "hopump-check pump.hopc --expect chain").text(),
    );
}

#[test]
fn certificates_go_where_they_are_sent() {
    let desk = Desk::new();
    desk.write("old/note.txt", "");
    desk.write("two.dots.txt", FEW);
    for (arguments, certificate) in [
        ("few.hog", "few.hopc"),
        ("two.dots.txt", "two.dots.hopc"),
        ("few.hog -o other", "other"),
        ("few.hog -o old", "old/few.hopc"),
        ("few.hog -o new/", "new/few.hopc"),
        ("few.hog pump.hog -o many/deep", "many/deep/few.hopc"),
    ] {
        desk.run(0, &format!("hopump prove {arguments}"));
        assert_eq!(desk.read(certificate), desk.read("few.hopc"), "{arguments}");
    }
}

#[test]
fn errors_write_nothing() {
    let desk = Desk::new();
    desk.write("clash.hog", "S -> F F.\nF x -> a x.\n");
    desk.run(0, "hopump prove few.hog");
    let before = desk.names();
    let lines = [
        "hopump prove clash.hog",
        "hopump prove missing.hog",
        "hopump prove few.hopc",
        "hopump prove pump.hog --count c",
        "hopump prove pump.hog -o pump.hog",
        "hopump prove pump.hog -o few.hog",
        "hopump prove pump.hog -o nowhere/pump.hopc",
        "hopump prove pump.hog few.hog -o both.hopc",
        "hopump prove pump.hog --timeout=-1",
        "hopump prove pump.hog --timeout nan",
        "hopump prove pump.hog --jobs 0",
        "hopump prove pump.hog --memory 15",
        "hopump prove pump.hog --chain maybe",
    ];
    snapshot("prove_errors", &desk.transcript(2, &lines));
    for line in lines {
        assert_eq!(
            desk.run(2, &format!("{line} --json")).column("verdict"),
            ["error"]
        );
    }
    assert_eq!(desk.names(), before);
    assert_eq!(
        [desk.read("pump.hog"), desk.read("few.hog")],
        [PUMP.as_bytes(), FEW.as_bytes()]
    );
}

#[test]
fn a_limit_ends_in_unknown_and_keeps_the_old_certificate() {
    let desk = Desk::new();
    desk.write("long.hog", doubling_loop(5000));
    desk.write("long.hopc", "old");
    for (limit, reason) in [("--timeout 0", "time"), ("--memory 16", "memory")] {
        let run = desk.run(3, &format!("hopump prove long.hog {limit} --json"));
        assert_eq!(run.column("verdict"), ["unknown"]);
        assert!(run.column("message")[0].contains(reason), "{}", run.text());
        let run = desk.run(3, &format!("hopump prove long.hog {limit}"));
        assert!(
            run.stderr.starts_with("unknown: long.hog: ") && !run.stderr.contains('\r'),
            "{}",
            run.text()
        );
    }
    let both = desk.run(3, "hopump prove long.hog long.hog --timeout 0");
    assert_eq!(
        both.stdout,
        "2 grammars: 0 certified, 2 unknown, 0 failed\n"
    );
    assert_eq!(desk.read("long.hopc"), b"old");
    desk.run(
        0,
        "hopump prove few.hog --timeout 1e300 --memory 18446744073709551615",
    );
}

#[test]
fn a_tight_run_that_is_out_of_memory_keeps_its_first_bound() {
    let desk = Desk::new();
    desk.write(
        "huge.hog",
        include_str!("../../../../certs/finite-idle-loop.hog"),
    );
    let run = desk.run(0, "hopump prove huge.hog --tight --memory 40 --json");
    assert_eq!(
        run.column("message"),
        ["this may not be the least bound: the memory limit of 40 MB was reached"]
    );
    desk.run(0, "hopump-check huge.hopc --grammar huge.hog");
}

#[test]
fn a_batch_keeps_its_order_and_outlives_a_failure() {
    let desk = Desk::new();
    desk.write("long.hog", doubling_loop(2000));
    desk.write("bad.hog", "S -> a");
    desk.write("-dash.hog", FEW);
    let batch = |jobs: u32| {
        let flags = format!("--jobs {jobs} --chain skip --count a --choice none --tight --json");
        desk.run(
            2,
            &format!("hopump prove {flags} -- long.hog bad.hog -dash.hog pump.hog"),
        )
    };
    let run = batch(4);
    assert_eq!(
        run.column("file"),
        ["long.hopc", "bad.hog", "-dash.hopc", "pump.hopc"]
    );
    assert_eq!(
        run.column("verdict"),
        ["infinite", "error", "finite", "infinite"]
    );
    assert_eq!(
        json!([run.json()[2]["bound"], run.json()[3]["chain"]]),
        json!(["1", null])
    );
    assert!(
        run.stderr
            .ends_with("4 grammars: 3 certified, 0 unknown, 1 failed\n")
    );
    let bytes = desk.read("long.hopc");
    assert_eq!(batch(1).stdout, run.stdout);
    assert_eq!(desk.read("long.hopc"), bytes);
}

#[test]
fn two_grammars_may_not_share_a_certificate() {
    let desk = Desk::new();
    desk.write("pump.txt", FEW);
    desk.write("more/pump.hog", FEW);
    let lines = [
        "hopump prove pump.hog few.hog more/../pump.txt --tight",
        "hopump prove pump.hog more/pump.hog -o out",
    ];
    snapshot("prove_clashes", &desk.transcript(2, &lines));
    assert_eq!(
        desk.names(),
        ["few.hog", "few.hopc", "more", "pump.hog", "pump.txt"]
    );
}
