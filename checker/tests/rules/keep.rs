//! With `HOPUMP_KEEP=FOLDER`, tests leave their certificates there, for `bench agree` to compare
//! checkers on.

use sha2::{Digest, Sha256};
use std::path::Path;

pub fn keep(bytes: impl FnOnce() -> Vec<u8>) {
    let Some(folder) = std::env::var_os("HOPUMP_KEEP") else {
        return;
    };
    let bytes = bytes();
    let test = std::thread::current()
        .name()
        .unwrap_or_default()
        .replace("::", "-");
    let name = format!(
        "{test}-{:.12}.hopc",
        format!("{:x}", Sha256::digest(&bytes))
    );
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(Path::new(&folder).join(name), bytes).unwrap();
}
