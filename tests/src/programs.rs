//! Builds the two programs. Cargo does not do so for the tests of another package.

use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

const MANIFEST: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");

pub struct Programs {
    pub prover: PathBuf,
    pub checker: PathBuf,
}

impl Programs {
    /// The programs of the `dev` profile, built once for all tests.
    pub fn dev() -> &'static Programs {
        static PROGRAMS: OnceLock<Programs> = OnceLock::new();
        PROGRAMS.get_or_init(|| Programs::build("dev"))
    }

    /// Brings the programs up to date, and asks Cargo where they are.
    pub fn build(profile: &str) -> Programs {
        // Tests reuse the libraries that they were built with. Other profiles build what a user
        // would.
        let packages: &[&str] = if profile == "dev" {
            &["--workspace"]
        } else {
            &["--package=hopump", "--package=hopump-check"]
        };
        let cargo = std::env::var_os("CARGO").unwrap_or(env!("CARGO").into());
        let output = Command::new(cargo)
            .args(["build", "--bins", "--profile", profile])
            .args(packages)
            .arg("--message-format=json-render-diagnostics")
            .args(["--manifest-path", MANIFEST])
            .output()
            .expect("cargo starts");
        assert!(
            output.status.success(),
            "the build failed:\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let messages: Vec<Value> = serde_json::Deserializer::from_slice(&output.stdout)
            .into_iter()
            .flatten()
            .collect();
        let find = |name: &str| {
            let mut named = messages
                .iter()
                .filter(|message| message["target"]["name"] == name);
            named
                .find_map(|message| message["executable"].as_str())
                .expect("cargo names the program")
                .into()
        };
        Programs {
            prover: find("hopump"),
            checker: find("hopump-check"),
        }
    }
}
