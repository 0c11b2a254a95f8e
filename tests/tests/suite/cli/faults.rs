//! Full disks, closed pipes, interrupts and links.

use super::{Desk, FEW};
use hopump_tests::families::doubling_loop;
use std::os::unix::fs::FileTypeExt;

#[test]
fn a_failed_write_keeps_the_old_file_and_leaves_no_draft() {
    let desk = Desk::new();
    desk.write("long.hog", doubling_loop(500));
    desk.write("long.hopc", "old");
    desk.run(0, "hopump prove long.hog -o good.hopc");
    let before = desk.names();
    // A limit on file size fails a write part of the way through, as a full disk does.
    for command in [
        "prove long.hog",
        "prove long.hog -o new.hopc",
        "convert long.hog -o copy.hog",
        "archive good.hopc -o deposit",
    ] {
        let run = desk.shell(2, &format!("ulimit -f 1; hopump {command}"));
        assert!(
            run.stderr.contains("cannot write") && run.stdout.is_empty(),
            "{}",
            run.text()
        );
    }
    assert_eq!(desk.names(), before);
    assert_eq!(desk.read("long.hopc"), b"old");
}

#[test]
fn output_that_is_lost_is_an_error() {
    let desk = Desk::new();
    desk.run(0, "hopump prove few.hog");
    for command in [
        "hopump-check few.hopc",
        "hopump-check few.hopc --json",
        "hopump completions bash",
    ] {
        let run = desk.shell(2, &format!("trap '' XFSZ; ulimit -f 0; {command} >log"));
        assert!(
            run.stderr.contains("cannot write to standard output"),
            "{}",
            run.text()
        );
    }
}

#[test]
fn a_closed_pipe_does_not_change_the_exit_status() {
    let desk = Desk::new();
    for (code, line) in [
        (0, "hopump prove few.hog"),
        (1, "hopump-check ."),
        (0, "hopump prove few.hog pump.hog"),
        (0, "hopump-check . --json"),
        (0, "hopump-check few.hopc"),
        (1, "hopump-check few.hopc --expect infinite"),
        (2, "hopump prove missing.hog"),
        (0, "hopump completions zsh"),
        (0, "hopump --help"),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = desk
            .command(line)
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status()
            .unwrap();
        assert_eq!(status.code(), Some(code), "{line}");
    }
}

#[test]
fn no_link_lets_an_input_be_overwritten() {
    let desk = Desk::new();
    desk.shell(
        0,
        "ln -s few.hog soft.hopc && ln few.hog hard.hopc && ln -s few.hog pump.hopc",
    );
    for line in [
        "hopump prove few.hog -o soft.hopc",
        "hopump prove few.hog -o hard.hopc",
        "hopump prove soft.hopc",
        "hopump prove pump.hog few.hog",
        "hopump convert soft.hopc -o few.hog",
        "hopump-check few.hopc --grammar few.hog --junit soft.hopc",
    ] {
        assert!(
            desk.run(2, line)
                .stderr
                .contains("would overwrite the input"),
            "{line}"
        );
        assert_eq!(
            [desk.read("few.hog"), desk.read("hard.hopc")],
            [FEW.as_bytes(); 2]
        );
    }
    // Nor may one grammar's certificate land on another grammar that the command does not name.
    desk.fails(2, "hopump prove pump.hog", "would overwrite a grammar");
    assert_eq!(desk.read("few.hog"), FEW.as_bytes());
}

#[test]
fn links_and_pipes_are_written_through_and_not_replaced() {
    let desk = Desk::new();
    desk.write("real.hopc", "old");
    desk.shell(
        0,
        "ln -s real.hopc link.hopc && hopump prove few.hog -o link.hopc",
    );
    assert!(desk.path("link.hopc").is_symlink());
    desk.shell(
        0,
        "mkfifo pipe; cat pipe >piped.hopc & hopump prove few.hog -o pipe && wait",
    );
    assert!(desk.path("pipe").metadata().unwrap().file_type().is_fifo());
    assert_eq!(desk.read("piped.hopc"), desk.read("real.hopc"));
    desk.run(0, "hopump-check real.hopc --grammar few.hog");
}

#[test]
fn an_interrupt_during_a_write_leaves_a_whole_file_and_no_draft() {
    let desk = Desk::new();
    desk.write("long.hog", doubling_loop(5000));
    desk.run(0, "hopump convert long.hog -o copy.hog");
    let names = desk.names();
    let whole = desk.read("copy.hog");
    // The signal goes as soon as the draft is seen. Whether it comes in time, the same must hold.
    let script = "hopump convert long.hog -o copy.hog &
        while kill -0 $! && ! compgen -G '.hopump-*'; do :; done; kill -TERM $!; wait; true";
    for _ in 0..5 {
        desk.shell(0, script);
        assert_eq!(desk.names(), names);
        assert_eq!(desk.read("copy.hog"), whole);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_batch_outlives_a_search_that_is_killed() {
    let desk = Desk::new();
    // Opening the pipe returns once the first search is reading it, and that search is the only
    // child.
    let script = "mkfifo slow.hog; hopump prove slow.hog few.hog --jobs 1 --json & batch=$!
        exec 3>slow.hog
        kill -KILL $(grep -ls \"^PPid:.$batch$\" /proc/[0-9]*/status | cut -d/ -f3); wait $batch";
    assert_eq!(
        desk.shell(3, script).column("verdict"),
        ["unknown", "finite"]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_batch_that_is_killed_leaves_no_search_running() {
    let desk = Desk::new();
    // A search that lived on would read the grammar from the pipe, and `cat` waits until none is
    // left.
    let script = "mkfifo slow.hog alive; hopump prove slow.hog pump.hog --jobs 1 4>alive & batch=$!
        exec 4<alive 3>slow.hog
        kill -KILL $batch; wait $batch; (cat few.hog >&3); exec 3>&-; cat <&4";
    desk.shell(0, script);
    assert!(!desk.path("slow.hopc").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_batch_outlives_its_program_file() {
    let desk = Desk::new();
    let script = "cp $(command -v hopump) own; mkfifo slow.hog
        ./own prove slow.hog few.hog pump.hog --jobs 1 --json & batch=$!
        exec 3>slow.hog; echo 'exit 9' >new; chmod +x new; mv new own
        cat few.hog >&3; exec 3>&-; wait $batch";
    assert_eq!(
        desk.shell(0, script).column("verdict"),
        ["finite", "finite", "infinite"]
    );
}

#[test]
fn a_signal_while_the_checker_writes_its_report_leaves_no_draft() {
    let desk = Desk::new();
    desk.write("report.xml", "old");
    (0..50).for_each(|i| desk.write(&format!("proofs/{i}.hog"), FEW));
    let names = desk.names();
    // Unless it is held back, this limit's signal ends the program in the middle of the write.
    desk.shell(2, "ulimit -f 1; hopump-check proofs --junit report.xml");
    assert_eq!(
        (desk.names(), desk.read("report.xml")),
        (names.clone(), b"old".to_vec())
    );
    let script = "hopump-check proofs --junit report.xml &
        while kill -0 $! && ! compgen -G '.hopump-*'; do :; done; kill -TERM $!; wait; true";
    for _ in 0..5 {
        desk.shell(0, script);
        assert_eq!(desk.names(), names);
        assert!(desk.read("report.xml").ends_with(b"</testsuites>\n"));
    }
}
