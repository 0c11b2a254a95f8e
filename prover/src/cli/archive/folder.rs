//! Puts the files of an archive into a folder, all of them or none, and over no one else's work.

use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The file in which an archive lists the hashes of its other files.
const SUMS: &str = "SHA256SUMS";

/// A path inside the archive, and its content.
pub type Entry = (String, Vec<u8>);

/// A file that an archive with these names would leave unlisted, or would replace although no
/// earlier archive wrote it.
pub fn stray_file(folder: &Path, own_names: &[&String]) -> io::Result<Option<PathBuf>> {
    if !folder.exists() {
        return Ok(None);
    }
    let earlier = EarlierArchive::of(folder);

    let mut pending = vec![folder.to_path_buf()];
    while let Some(current) = pending.pop() {
        for item in fs::read_dir(current)? {
            let path = item?.path();
            let kind = path.symlink_metadata()?.file_type();
            let is_at_or_below = |name: &&&String| folder.join(name).starts_with(&path);
            let Some(name) = own_names.iter().find(is_at_or_below) else {
                return Ok(Some(path));
            };

            if folder.join(name) == path {
                if !kind.is_file() || !earlier.wrote(name, &path)? {
                    return Ok(Some(path));
                }
            } else if kind.is_dir() {
                pending.push(path);
            } else {
                // The archive needs a folder here.
                return Ok(Some(path));
            }
        }
    }
    Ok(None)
}

/// What a folder says of the archive that was last written to it.
struct EarlierArchive {
    sums_path: PathBuf,
    /// Empty if there is no such archive.
    sums: String,
}

impl EarlierArchive {
    fn of(folder: &Path) -> Self {
        let sums_path = folder.join(SUMS);
        let sums = if sums_path.is_file() {
            fs::read_to_string(&sums_path).unwrap_or_default()
        } else {
            String::new()
        };
        EarlierArchive { sums_path, sums }
    }

    /// Whether the file at `path` is still what that archive wrote under this name.
    fn wrote(&self, name: &str, path: &Path) -> io::Result<bool> {
        let mut hash = Sha256::new();
        io::copy(&mut fs::File::open(path)?, &mut hash)?;
        let line = format!("{:x}  {name}\n", hash.finalize());
        Ok(path == self.sums_path || self.sums.contains(&line))
    }
}

/// Nothing moves into place until everything is on disk.
pub fn write(folder: &Path, entries: &[Entry]) -> io::Result<()> {
    let is_new = !folder.exists();
    let draft = folder.join(format!(".hopump-{}.tmp", std::process::id()));
    let written = write_through_draft(folder, &draft, entries);

    _ = fs::remove_dir_all(&draft);
    if written.is_err() && is_new {
        _ = fs::remove_dir(folder);
    }
    written
}

fn write_through_draft(folder: &Path, draft: &Path, entries: &[Entry]) -> io::Result<()> {
    for (name, bytes) in entries {
        let path = draft.join(name);
        create_parent(&path)?;
        fs::write(path, bytes)?;
    }
    for (name, _) in entries {
        let path = folder.join(name);
        create_parent(&path)?;
        fs::rename(draft.join(name), path)?;
    }
    Ok(())
}

fn create_parent(path: &Path) -> io::Result<()> {
    match path.parent() {
        Some(parent) => fs::create_dir_all(parent),
        None => Ok(()),
    }
}

/// Removes those of the named files that exist.
pub fn remove(folder: &Path, names: &[String]) -> io::Result<()> {
    for name in names {
        let path = folder.join(name);
        if path.exists() {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}
