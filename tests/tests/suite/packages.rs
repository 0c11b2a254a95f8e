//! Each package is whole on its own, on any system. Cargo says which files it would ship.

use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// What comes just before the path of a file that the compiler reads, once spaces are taken out.
const INCLUDERS: [&str; 4] = ["include!(", "include_str!(", "include_bytes!(", "#[path="];

struct Package {
    name: String,
    folder: PathBuf,
    is_publishable: bool,
    /// What `cargo package` would ship, relative to `folder`.
    files: BTreeSet<PathBuf>,
}

static PACKAGES: LazyLock<Vec<Package>> = LazyLock::new(|| {
    let metadata = cargo(&["metadata", "--no-deps", "--format-version=1"]);
    let metadata: Value = serde_json::from_str(&metadata).unwrap();
    let members = metadata["packages"].as_array().unwrap();
    members.iter().map(Package::from_metadata).collect()
});

impl Package {
    fn from_metadata(member: &Value) -> Package {
        let name = member["name"].as_str().unwrap();
        let manifest = Path::new(member["manifest_path"].as_str().unwrap());
        let files = cargo(&["package", "--list", "--allow-dirty", "--package", name]);
        // `publish = false` shows as an empty list of registries.
        let is_private = member["publish"].as_array().is_some_and(Vec::is_empty);
        Package {
            name: name.into(),
            folder: manifest.parent().unwrap().into(),
            is_publishable: !is_private,
            files: files.lines().map(PathBuf::from).collect(),
        }
    }

    fn rust_files(&self) -> impl Iterator<Item = &PathBuf> {
        let is_rust = |file: &&PathBuf| file.extension().is_some_and(|extension| extension == "rs");
        self.files.iter().filter(is_rust)
    }
}

pub fn cargo(arguments: &[&str]) -> String {
    let program = std::env::var_os("CARGO").unwrap_or(env!("CARGO").into());
    let output = Command::new(program)
        .args(arguments)
        .current_dir(ROOT)
        .output()
        .expect("cargo starts");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "cargo {arguments:?}: {errors}");
    String::from_utf8(output.stdout).unwrap()
}

fn publishable() -> Vec<&'static Package> {
    let found: Vec<&Package> = PACKAGES
        .iter()
        .filter(|package| package.is_publishable)
        .collect();
    for name in [
        "hopump",
        "hopump-check",
        "hopump-kernel",
        "hopump-manual",
        "hopump-reader",
    ] {
        assert!(found.iter().any(|package| package.name == name), "{name}");
    }
    found
}

/// The paths that some Rust code includes, as it writes them.
fn included_paths(code: &str) -> Vec<String> {
    let dense: String = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .flat_map(str::split_whitespace)
        .collect();

    let mut paths = Vec::new();
    for includer in INCLUDERS {
        for after in dense.split(includer).skip(1) {
            let Some(literal) = after.strip_prefix('"') else {
                panic!("only a plain string can be followed, not {includer}{after:.60}");
            };
            let (path, _) = literal.split_once('"').unwrap();
            paths.push(path.to_string());
        }
    }
    paths
}

/// Where a path leads from a file of a package, or `None` if it passes outside the package.
fn resolve(file: &Path, path: &str) -> Option<PathBuf> {
    let mut place = file.parent()?.to_path_buf();
    for component in Path::new(path).components() {
        match component {
            Component::CurDir => {}
            Component::Normal(name) => place.push(name),
            Component::ParentDir => place = place.parent()?.to_path_buf(),
            Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    Some(place)
}

/// Where git has no symbolic links, as on Windows, it checks out a stub, which would be shipped.
#[test]
fn no_package_holds_a_symbolic_link() {
    for package in PACKAGES.iter() {
        assert!(package.files.contains(Path::new("Cargo.toml")));
        // A file may also be reached through a link to its folder.
        let places = package.files.iter().flat_map(|file| file.ancestors());
        for place in places.filter(|place| place != &Path::new("")) {
            let path = package.folder.join(place);
            assert!(!path.is_symlink(), "{} is a link", path.display());
        }
    }
}

#[test]
fn each_package_ships_a_copy_of_both_licences() {
    for licence in ["LICENSE-APACHE", "LICENSE-MIT"] {
        let original = fs::read(Path::new(ROOT).join(licence)).unwrap();
        for package in publishable() {
            let name = &package.name;
            assert!(
                package.files.contains(Path::new(licence)),
                "{name} lacks {licence}"
            );
            let copy = fs::read(package.folder.join(licence)).unwrap();
            assert!(copy == original, "{name} has another {licence}");
        }
    }
}

#[test]
fn no_code_includes_a_file_that_its_package_does_not_ship() {
    let mut shipped = 0;
    let mut faults = Vec::new();
    for package in publishable() {
        for file in package.rust_files() {
            let code = fs::read_to_string(package.folder.join(file)).unwrap();
            for path in included_paths(&code) {
                if resolve(file, &path).is_some_and(|target| package.files.contains(&target)) {
                    shipped += 1;
                } else {
                    faults.push(format!(
                        "{}: {} includes {path}",
                        package.name,
                        file.display()
                    ));
                }
            }
        }
    }
    assert_eq!(faults, [""; 0]);
    assert!(shipped > 0, "no include was found");
}

#[test]
fn an_include_is_seen_in_each_spelling_and_followed() {
    let code = r#"
        #![doc = include_str!("../a.md")]
        // include_str!("comment")
        #[path = "b.rs"]
        mod b;
        const C: &[u8] = include_bytes!(
            "../../c.hopc"
        );
        include!("/d.rs");
    "#;
    let paths = included_paths(code);
    assert_eq!(paths, ["/d.rs", "../a.md", "../../c.hopc", "b.rs"]);

    let file = Path::new("src/lib.rs");
    let targets: Vec<_> = paths.iter().map(|path| resolve(file, path)).collect();
    assert_eq!(
        targets,
        [None, Some("a.md".into()), None, Some("src/b.rs".into())]
    );
}
