use super::{Desk, FEW, PUMP, STREAM, snapshot};

/// A folder `proofs` whose three pairs are right.
fn proofs() -> Desk {
    let desk = Desk::new();
    desk.write(
        "proofs/pump.hog",
        format!("%expect infinite.\n%count a.\n{PUMP}"),
    );
    desk.write("proofs/deep/er/few.v2.hog", FEW);
    desk.write("proofs/stream.hrs", STREAM);
    desk.write("proofs/README.md", "Not a grammar.");
    desk.run(
        0,
        "hopump prove proofs/pump.hog proofs/deep/er/few.v2.hog proofs/stream.hrs --tight --chain skip",
    );
    desk
}

#[test]
fn a_folder_gets_a_line_for_each_proof() {
    let desk = proofs();
    snapshot(
        "folder_accepted",
        &desk.transcript(
            0,
            &[
                "hopump-check proofs",
                "hopump-check proofs/deep proofs/deep/er",
            ],
        ),
    );
    assert_eq!(
        desk.run(0, "hopump-check proofs --json").column("verdict"),
        ["finite", "infinite", "finite"]
    );
    desk.fails(
        1,
        "hopump-check proofs --expect finite",
        "pump.hopc: `--expect finite` is not met",
    );
}

#[test]
fn each_fault_of_a_folder_is_reported() {
    let desk = proofs();
    desk.write("proofs/new.hog", format!("%expect chain.\n{PUMP}"));
    desk.write("proofs/orphan.hopc", desk.read("proofs/pump.hopc"));
    desk.write(
        "proofs/pump.hog",
        format!("%expect finite.\n%count a.\n{PUMP}"),
    );
    desk.write("proofs/deep/er/few.v2.hog", "S -> a (a e) | e.");
    desk.write("empty/README.md", "");
    let rejected = desk.transcript(1, &["hopump-check proofs", "hopump-check empty"]);
    desk.write("proofs/<bad> & \"odd\".inf", "Grammar. S -> ");
    let verdicts = desk
        .run(2, "hopump-check proofs --json --junit report.xml")
        .column("verdict");
    assert_eq!(
        verdicts,
        [
            "error", "rejected", "rejected", "rejected", "rejected", "finite"
        ]
    );
    snapshot("folder_faults", &rejected);
    snapshot(
        "folder_junit",
        &String::from_utf8(desk.read("report.xml")).unwrap(),
    );
}

#[test]
fn a_report_does_not_replace_what_was_checked() {
    let desk = proofs();
    for input in ["proofs/pump.hog", "proofs/pump.hopc"] {
        let line = format!("hopump-check proofs --junit {input}");
        desk.fails(2, &line, "would overwrite the input");
    }
    desk.run(0, "hopump-check proofs");
}

#[cfg(unix)]
#[test]
fn the_command_offered_mends_a_stale_pair() {
    let desk = proofs();
    desk.write("proofs/it's $mine.hog", FEW);
    desk.write("proofs/deep/er/few.v2.hog", PUMP);
    let report = desk.run(1, "hopump-check proofs").stdout;
    let commands: Vec<&str> = report
        .lines()
        .filter_map(|line| Some(line.split_once("run: ")?.1))
        .collect();
    assert_eq!(commands.len(), 2);
    desk.shell(0, &commands.join(" && "));
    desk.run(0, "hopump-check proofs");

    let check = "hopump-check proofs/pump.hopc --grammar few.hog --count a";
    desk.shell(0, desk.run(1, check).stderr.split_once("run: ").unwrap().1);
    desk.run(0, check);
}

#[cfg(unix)]
#[test]
fn links_are_followed_once_and_odd_files_do_no_harm() {
    let desk = proofs();
    desk.shell(
        0,
        "mv proofs/deep away && ln -s ../away proofs/deep && ln -s .. away/er/up && ln -s . proofs/self",
    );
    assert_eq!(desk.run(0, "hopump-check proofs --json").json().len(), 3);

    desk.shell(
        0,
        "mkdir odd && mkfifo odd/pipe.hog && ln -s gone odd/link.hog && ln -s loop.hog odd/loop.hog",
    );
    desk.write("odd/x\naccepted  \x1b[2Jy.hopc", "");
    snapshot("folder_odd_files", &desk.run(2, "hopump-check odd").text());
}

#[test]
fn warnings_and_the_hint_reach_every_command_and_change_no_result() {
    let desk = Desk::new();
    desk.write(
        "proofs/g.hrs",
        "%BEGING\nS -> br e (br_exists e aS).\n%ENDG\n",
    );
    for (code, line) in [
        (1, "hopump-check proofs"),
        (3, "hopump prove proofs/g.hrs --timeout 0"),
        (0, "hopump prove proofs/g.hrs"),
        (0, "hopump prove proofs/g.hrs few.hog --json"),
        (0, "hopump convert proofs/g.hrs -o g.hog"),
        (0, "hopump-check proofs/g.hopc --grammar proofs/g.hrs"),
        (1, "hopump-check few.hopc --grammar proofs/g.hrs"),
        (0, "hopump-check proofs"),
        (0, "hopump-check proofs --json"),
    ] {
        let run = desk.run(code, line);
        assert_eq!(
            run.stderr
                .matches("warning: proofs/g.hrs:2:24: `aS`")
                .count(),
            1,
            "{}",
            run.text()
        );
        assert_eq!(
            run.text().matches("--choice br,br_exists").count(),
            1,
            "{}",
            run.text()
        );
    }
    assert_eq!(desk.run(0, "hopump-check proofs").stdout.lines().count(), 2);
    assert!(
        desk.run(0, "hopump-check proofs/g.hopc")
            .stdout
            .contains("meant as choice: br_exists")
    );
}

#[cfg(unix)]
#[test]
fn the_command_offered_works_for_any_name() {
    use std::os::unix::ffi::OsStrExt;

    let desk = Desk::new();
    let names: [&[u8]; 6] = [
        b"-a",
        b"tab\tbed",
        b"new\n  line",
        b"\x1b[2J %s \\n '",
        "é *".as_bytes(),
        b"caf\xe9",
    ];
    std::fs::create_dir(desk.path("-p")).unwrap();
    let path = |name: &[u8]| {
        desk.path("-p")
            .join(std::ffi::OsStr::from_bytes(name))
            .with_extension("hog")
    };
    // Some file systems take only UTF-8.
    let count = names
        .into_iter()
        .filter(|name| std::fs::write(path(name), FEW).is_ok())
        .count();
    let report = desk.run(1, "hopump-check -- -p").stdout;
    let commands: Vec<&str> = report
        .lines()
        .filter_map(|line| Some(line.split_once("run: ")?.1))
        .collect();
    assert!(commands.len() == count && count >= 5 && !commands.concat().contains(char::is_control));
    desk.write("mend", commands.join("\n"));
    desk.shell(0, "sh -e mend");
    desk.run(0, "hopump-check -- -p");

    let check = "hopump-check --grammar=$'-g\\n' -- -c";
    desk.shell(0, "cp pump.hog ./$'-g\\n' && cp -- -p/-a.hopc -c");
    desk.shell(
        0,
        desk.shell(1, check).stderr.split_once("run: ").unwrap().1,
    );
    desk.shell(0, check);
}

#[test]
fn different_grammars_cannot_share_a_certificate() {
    let desk = Desk::new();
    desk.write("proofs/g.hog", FEW);
    desk.write("proofs/g.hrs", STREAM);
    for prove in [
        "hopump prove proofs/g.hog",
        "hopump prove proofs/g.hrs",
        "hopump prove proofs/g.hog",
    ] {
        let report = desk.run(1, "hopump-check proofs").stdout;
        assert!(report.matches("of its own; rename one").count() == 2 && !report.contains("run:"));
        desk.run(0, prove);
    }
    let alone = desk
        .run(1, "hopump-check proofs/g.hopc --grammar proofs/g.hrs")
        .stderr;
    assert!(
        alone.contains("rename one") && !alone.contains("run:"),
        "{alone}"
    );
    desk.write("proofs/g.hrs", "%BEGING S -> br (a e) e. %ENDG");
    desk.run(0, "hopump-check proofs");
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_nowhere_fails_by_name() {
    for link in [
        "proofs/more",
        "proofs/deep/notes.txt",
        "proofs/pump.hopc",
        "proofs/pump.hog",
        "proofs/x.hopc",
    ] {
        let desk = proofs();
        desk.shell(0, &format!("ln -sf gone {link}"));
        let report = desk.run(2, "hopump-check proofs").stdout;
        assert!(
            report.contains(&format!("{link}: cannot read: the link leads nowhere")),
            "{report}"
        );
        assert!(report.ends_with(" accepted, 1 failed\n"), "{report}");
    }
}

#[cfg(unix)]
#[test]
fn different_grammars_cannot_share_a_certificate_through_a_link() {
    let desk = Desk::new();
    desk.shell(0, "hopump prove few.hog && ln -s few.hopc pump.hopc");
    let report = desk.run(1, "hopump-check .").stdout;
    assert!(
        report.contains("./few.hog and ./pump.hog are different") && !report.contains("run:"),
        "{report}"
    );
}
