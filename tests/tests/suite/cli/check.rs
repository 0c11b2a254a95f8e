use super::{Desk, FEW, PUMP, STREAM, snapshot};
use hopump_check::{ReadOptions, read_grammar};
use hopump_kernel::limits::{CERTIFICATE_BYTES, GRAMMAR_BYTES};

#[test]
fn the_theorem_shows_its_grammar_unless_the_user_gave_it() {
    let desk = Desk::new();
    desk.write("stream.hrs", STREAM);
    desk.write(
        "spaced.txt",
        format!("# The same grammar.\r\n{}", PUMP.replace(' ', "\t ")),
    );
    desk.run(0, "hopump prove pump.hog stream.hrs --chain skip --count a");
    let lines = [
        "hopump-check pump.hopc",
        "hopump-check pump.hopc --grammar spaced.txt --count a --expect infinite",
        "hopump-check stream.hopc --grammar stream.hrs --count a --expect finite",
    ];
    snapshot("check_accepted", &desk.transcript(0, &lines));
}

#[test]
fn rejections() {
    let desk = Desk::new();
    desk.write("stream.hrs", STREAM);
    desk.write("edited.hog", PUMP.replace("b x", "b e"));
    desk.write("demanding.hog", format!("%expect finite.\n{PUMP}"));
    desk.run(0, "hopump prove pump.hog few.hog --chain skip");
    desk.run(0, "hopump prove pump.hog --count a -o counted.hopc");
    desk.run(0, "hopump prove stream.hrs --choice or");
    desk.run(0, "hopump convert few.hopc -o few.json");
    let good = desk.read("pump.hopc");
    desk.write("short.hopc", &good[..good.len() - 1]);
    desk.write("future.hopc", [&good[..8], &[9], &good[9..]].concat());
    desk.write("nothing.hopc", "");
    let lines = [
        "hopump-check pump.hopc --grammar edited.hog",
        "hopump-check counted.hopc --grammar pump.hog",
        "hopump-check pump.hopc --grammar pump.hog --count a,b",
        "hopump-check stream.hopc --grammar stream.hrs",
        "hopump-check pump.hopc --grammar demanding.hog",
        "hopump-check pump.hopc --grammar demanding.hog --expect infinite",
        "hopump-check pump.hopc --expect finite",
        "hopump-check pump.hopc --expect chain",
        "hopump-check few.hopc --expect infinite",
        "hopump-check few.hopc --expect chain",
        "hopump-check pump.hog",
        "hopump-check few.json",
        "hopump-check short.hopc",
        "hopump-check future.hopc",
        "hopump-check nothing.hopc",
    ];
    snapshot("check_rejections", &desk.transcript(1, &lines));
    for line in lines {
        assert_eq!(
            desk.run(1, &format!("{line} --json")).column("verdict"),
            ["rejected"]
        );
    }
}

#[test]
fn errors() {
    let desk = Desk::new();
    desk.write("bad.hog", "S -> a e");
    desk.run(0, "hopump prove few.hog");
    let lines = [
        "hopump-check missing.hopc",
        "hopump-check few.hopc --grammar missing.hog",
        "hopump-check few.hopc --grammar bad.hog",
        "hopump-check few.hog --grammar few.hopc",
        "hopump-check few.hopc --count a",
        "hopump-check few.hopc --choice none",
        "hopump-check . few.hopc",
        "hopump-check . --grammar few.hog",
        "hopump-check few.hopc --expect many",
    ];
    snapshot("check_errors", &desk.transcript(2, &lines));
    for line in lines {
        assert_eq!(
            desk.run(2, &format!("{line} --json")).column("verdict"),
            ["error"]
        );
    }
}

#[test]
fn files_of_a_terabyte_are_refused_unread() {
    let desk = Desk::new();
    desk.run(0, "hopump prove few.hog");
    std::fs::File::create(desk.path("sparse"))
        .unwrap()
        .set_len(1 << 40)
        .unwrap();
    for (code, line, limit) in [
        (1, "hopump-check sparse", CERTIFICATE_BYTES),
        (2, "hopump-check few.hopc --grammar sparse", GRAMMAR_BYTES),
        (2, "hopump prove sparse", GRAMMAR_BYTES),
        (1, "hopump convert sparse -o sparse.json", CERTIFICATE_BYTES),
    ] {
        assert!(
            desk.run(code, line).stderr.contains(&limit.to_string()),
            "{line}"
        );
    }
}

#[test]
fn a_small_certificate_cannot_flood_the_output() {
    let desk = Desk::new();
    let name = "x".repeat(1000);
    let text = format!("{FEW}Unused x -> {}.\n", vec!["x"; 20_000].join(" | "));
    let grammar = read_grammar(text.as_bytes(), &ReadOptions::default())
        .unwrap()
        .grammar;
    let mut certificate = hopump::prove(&grammar, &Default::default())
        .unwrap()
        .theorem
        .certificate()
        .clone();
    certificate.grammar.names.fill(name);
    desk.write("long.hopc", certificate.to_bytes());
    let run = desk.run(0, "hopump-check long.hopc");
    assert!(
        run.stdout.len() < 1000 && run.stdout.contains(&GRAMMAR_BYTES.to_string()),
        "{}",
        run.text()
    );
    desk.fails(
        3,
        "hopump convert long.hopc -o long.hog",
        &GRAMMAR_BYTES.to_string(),
    );
}

#[test]
fn a_pump_passes_for_an_expected_chain_alone_but_not_in_a_folder() {
    let desk = Desk::new();
    desk.write("proofs/g.hog", format!("%expect chain.\n{PUMP}"));
    desk.run(0, "hopump prove proofs/g.hog --chain skip");
    let alone = desk
        .run(0, "hopump-check proofs/g.hopc --grammar proofs/g.hog")
        .text();
    assert!(alone.contains("`%expect chain` is not met"), "{alone}");
    desk.fails(1, "hopump-check proofs", "`%expect chain` is not met");
}
