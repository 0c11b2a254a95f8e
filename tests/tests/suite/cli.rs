//! Both programs from end to end, each test in a folder of its own.

mod archive;
mod bad_questions;
mod bench;
mod characters;
mod check;
mod convert;
#[cfg(unix)]
mod faults;
mod folder;
mod list;
mod lookalikes;
mod prove;
mod questions;
mod released;
mod reports;
mod several_files;
mod stale_sources;
mod words;

use hopump_tests::programs::Programs;
use serde_json::Value;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

const PUMP: &str = "S -> F e.\nF x -> x | a (F (b x)).\n";
const FEW: &str = "S -> a e | e.\n";
const STREAM: &str = "%BEGING\nS -> or (a S) e.\n%ENDG\n%BEGINA\nq0 a -> q0.\n%ENDA\n";

struct Desk(TempDir);

struct Run {
    command: String,
    code: i32,
    stdout: String,
    stderr: String,
}

impl Desk {
    /// A folder with `pump.hog`, which is infinite, and `few.hog`, which is finite.
    fn new() -> Self {
        let desk = Desk(tempfile::tempdir().unwrap());
        desk.write("pump.hog", PUMP);
        desk.write("few.hog", FEW);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// A command line whose words are separated by spaces, or stand in single quotes.
    fn command(&self, line: &str) -> Command {
        let mut words = line
            .split('\'')
            .enumerate()
            .flat_map(|(index, part)| match index % 2 {
                0 => part.split_whitespace().collect(),
                _ => vec![part],
            });
        let mut command = Command::new(match words.next() {
            Some("hopump") => Programs::dev().prover.clone(),
            Some("hopump-check") => Programs::dev().checker.clone(),
            Some("bench") => env!("CARGO_BIN_EXE_bench").into(),
            other => panic!("{other:?} is not one of our programs"),
        });
        command.args(words).current_dir(self.0.path());
        command
    }

    /// Runs a command line, which must end with this exit status.
    #[track_caller]
    fn run(&self, code: i32, line: &str) -> Run {
        Run::new(code, line, self.command(line).output().unwrap())
    }

    /// Runs a command line that must fail with this exit status, and for this cause. The status
    /// alone shows little, since a misspelt flag also gives 2.
    #[track_caller]
    fn fails(&self, code: i32, line: &str, cause: &str) {
        let run = self.run(code, line);
        let is_named = run.stdout.contains(cause) || run.stderr.contains(cause);
        assert!(is_named, "expected `{cause}` in\n{}", run.text());
    }

    /// Runs a shell script, with the programs on its path.
    #[cfg(unix)]
    #[track_caller]
    fn shell(&self, code: i32, script: &str) -> Run {
        let programs = Programs::dev().prover.parent().unwrap();
        let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
        let output = Command::new("bash")
            .args(["-c", script])
            .env("PATH", path)
            .current_dir(self.0.path())
            .output();
        Run::new(code, script, output.unwrap())
    }

    /// What these command lines print. Each must end with this exit status.
    #[track_caller]
    fn transcript(&self, code: i32, lines: &[&str]) -> String {
        lines
            .iter()
            .map(|line| self.run(code, line).text())
            .collect::<Vec<_>>()
            .join("\n")
    }
}

impl Run {
    #[track_caller]
    fn new(code: i32, line: &str, output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let found = output.status.code().unwrap_or(-1);
        let run = Run {
            command: line.into(),
            code: found,
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        };
        assert_eq!(run.code, code, "{}", run.text());
        assert!(!run.stderr.contains("panicked"), "{}", run.text());
        run
    }

    /// The command, then standard output, then standard error with `!` before each line.
    fn text(&self) -> String {
        let errors: String = self
            .stderr
            .lines()
            .map(|line| format!("{}\n", format!("! {line}").trim_end()))
            .collect();
        format!("$ {}\n{}{errors}", self.command, self.stdout)
    }

    /// Standard output, of which every line must be an object with all the documented fields.
    fn json(&self) -> Vec<Value> {
        let fields = "bound chain counted counterexample empty file grammar_sha256 message order pump question \
                      steps verdict witness";
        let parse = |line| {
            let object: Value = serde_json::from_str(line).unwrap();
            let mut keys: Vec<&str> = object
                .as_object()
                .unwrap()
                .keys()
                .map(String::as_str)
                .collect();
            keys.sort();
            assert_eq!(keys.join(" "), fields);
            assert!(
                object["file"].is_string() && object["empty"].is_boolean(),
                "{line}"
            );
            object
        };
        self.stdout.lines().map(parse).collect()
    }

    fn column(&self, key: &str) -> Vec<String> {
        self.json()
            .iter()
            .map(|line| line[key].as_str().unwrap().into())
            .collect()
    }
}

/// Takes a snapshot, without the figures that depend on the proof that the search happens to find.
fn snapshot(name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.add_filter(r"at least (\d+·)?i \+ \d+", "at least [c2]·i + [c1 + c3]");
    settings.add_filter(r"\b([jkhcd]) = \d+", "$1 = [$1]");
    settings.add_filter(r"\(os error \d+\)", "(os error)");
    settings.add_filter(r#"time="\d+\.\d{3}""#, r#"time="[seconds]""#);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

#[test]
fn help_has_examples_and_no_colour() {
    let desk = Desk::new();
    let commands = [
        "",
        "prove",
        "list",
        "sample",
        "explain",
        "convert",
        "archive",
        "completions",
    ]
    .map(|command| format!("hopump {command}"));
    for command in commands.iter().map(String::as_str).chain(["hopump-check"]) {
        let help = desk.run(0, &format!("{command} --help")).stdout;
        assert!(
            help.contains("Examples:") && !help.contains('\x1b'),
            "{help}"
        );
    }
    let version = env!("CARGO_PKG_VERSION");
    assert_eq!(
        desk.run(0, "hopump --version").stdout,
        format!("hopump {version}\n")
    );
    assert_eq!(
        desk.run(0, "hopump-check --version").stdout,
        format!("hopump-check {version}\n")
    );
}

#[test]
fn completions_cover_both_programs() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let both = desk.run(0, &format!("hopump completions {shell}")).stdout;
        assert!(both.contains("tight") && both.contains("junit"), "{shell}");
        let one = desk
            .run(0, &format!("hopump completions {shell} hopump-check"))
            .stdout;
        assert!(!one.contains("tight") && one.contains("junit"), "{shell}");
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_flags() {
    let desk = Desk::new();
    for (words, completion) in [
        ("hopump-check --ju", "--junit\n"),
        ("hopump prove --tig", "--tight\n"),
    ] {
        let script = format!(
            r#"eval "$(hopump completions bash)"; COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            $(complete -p $COMP_WORDS | sed 's/.*-F \([^ ]*\).*/\1/') $COMP_WORDS ${{COMP_WORDS[COMP_CWORD]}} x
            echo "${{COMPREPLY[@]}}""#
        );
        assert_eq!(desk.shell(0, &script).stdout, completion);
    }
}
