//! `hopump list`.

use super::Desk;

#[test]
fn it_prints_twenty_or_all() {
    let desk = Desk::new();
    assert_eq!(
        desk.run(0, "hopump list pump.hog").stdout.lines().count(),
        20
    );
    assert_eq!(
        desk.run(0, "hopump list pump.hog --limit 2").stdout,
        "e\na (b e)\n"
    );
    assert_eq!(desk.run(0, "hopump list pump.hog --limit 0").stdout, "");
    assert_eq!(
        desk.run(0, "hopump list few.hog --format word").stdout,
        "\na\n"
    );
    assert_eq!(
        desk.run(0, "hopump list pump.hog --within 'a a b*'").stdout,
        "a (a (b (b e)))\n"
    );
}

#[test]
fn a_limit_keeps_what_was_printed() {
    let desk = Desk::new();
    let tower = "T f x -> f (f x). U g f x -> g (g f) x. V h g f x -> h (h g) f x. W i h g f x -> i (i h) g f x.";
    let huge = "X j i h g f x -> j (j i) h g f x.";
    desk.write(
        "tower.hog",
        format!("S -> e | X W V U T a e | p e e. {tower} {huge}"),
    );
    let run = desk.run(3, "hopump list tower.hog");
    assert_eq!(run.stdout, "e\np e e\n");
    assert!(
        run.stderr
            .contains("the list is cut: any further tree has more than"),
        "{}",
        run.text()
    );
    // How far a list gets depends on the machine. A busy one may print nothing in time.
    desk.write("wide.hog", "S -> a S | b S | e.");
    for (file, limit, cause, least) in [
        ("pump.hog", "--timeout 0.3", "time", 0),
        ("wide.hog", "--memory 30", "memory", 1),
    ] {
        let run = desk.run(3, &format!("hopump list {file} --limit 1000000 {limit}"));
        let note = format!("the list is cut: the {cause} limit");
        assert!(run.stderr.contains(&note), "{}", run.stderr);

        let printed = run.stdout.lines().count();
        assert!(printed >= least, "{limit}");
        let uncut = desk.run(0, &format!("hopump list {file} --limit {printed}"));
        assert!(run.stdout == uncut.stdout, "{limit}");
    }
}

#[test]
fn what_is_no_word_or_no_language_is_refused() {
    let desk = Desk::new();
    desk.write("tree.hog", "S -> p e e.\n");
    desk.write("scheme.hrs", super::STREAM);
    assert!(
        desk.run(2, "hopump list tree.hog --format word")
            .stderr
            .contains("branches at `p`")
    );
    assert!(
        desk.run(2, "hopump list scheme.hrs --property")
            .stderr
            .contains("no language to list")
    );
}

#[cfg(unix)]
#[test]
fn a_reader_that_leaves_ends_the_list() {
    let run = Desk::new().shell(
        0,
        "set -o pipefail; hopump list pump.hog --limit 1000000 | head -1",
    );
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("e\n", ""));
}
