//! `hopump archive`: puts the files of an archive on disk, all of them or none.

use super::output::uninterrupted;
use clap::ValueHint;
use hopump_check::cli::console::{say, shown};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files;
use hopump_check::cli::judge::read_theorem;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::{fs, io};

const EXAMPLES: &str = "\
Examples:
  hopump archive proofs/*.hopc -o ancillary    Make the folder
  hopump-check ancillary                       Check it as a referee would";

/// Check certificates, and make a folder of grammars, proofs and reports to deposit with a paper
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Archive {
    /// The certificates to include
    #[arg(required = true, value_name = "CERT", value_hint = ValueHint::FilePath)]
    certificates: Vec<PathBuf>,
    /// A new or empty folder, or an earlier archive to bring up to date
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    output: PathBuf,
}

/// A path inside the archive, and its content.
type Entry = (String, Vec<u8>);

impl Archive {
    pub fn run(&self) -> Result<(), Failure> {
        let mut proofs = Vec::new();
        for path in &self.certificates {
            proofs.push((path.file_stem().unwrap_or_default().to_string_lossy(), read_theorem(path)?));
        }
        let named: Vec<_> = proofs.iter().map(|(name, theorem)| (name.as_ref(), theorem)).collect();
        let entries = hopump::archive(&named).map_err(Failure::unknown)?;

        let cannot_write =
            |error: io::Error| Failure::error(format!("cannot write: {error}")).at(&self.output);
        for (name, _) in &entries {
            files::spare(&self.output.join(name), &self.certificates)?;
        }
        if let Some(stray) = stray_file(&self.output, &entries).map_err(cannot_write)? {
            let cause =
                "it is no part of this archive, or has been edited; name a new or empty folder with -o";
            return Err(Failure::error(cause).at(&stray));
        }
        uninterrupted(|| write(&self.output, &entries)).map_err(cannot_write)?;
        say(format_args!("Wrote {} files to {}\n", entries.len(), shown(&self.output)));
        Ok(())
    }
}

/// A file that the archive would leave unlisted, or would replace although no earlier archive wrote it.
fn stray_file(folder: &Path, entries: &[Entry]) -> io::Result<Option<PathBuf>> {
    let sums = folder.join("SHA256SUMS");
    let listed = if sums.is_file() { fs::read_to_string(&sums).unwrap_or_default() } else { String::new() };
    let mut pending = Vec::from_iter(folder.exists().then(|| folder.to_path_buf()));
    while let Some(current) = pending.pop() {
        for item in fs::read_dir(current)? {
            let path = item?.path();
            let kind = path.symlink_metadata()?.file_type();
            let Some((name, _)) = entries.iter().find(|(name, _)| folder.join(name).starts_with(&path))
            else {
                return Ok(Some(path));
            };
            let is_entry = folder.join(name) == path;
            let untouched = || -> io::Result<bool> {
                let mut hash = Sha256::new();
                io::copy(&mut fs::File::open(&path)?, &mut hash)?;
                Ok(path == sums || listed.contains(&format!("{:x}  {name}\n", hash.finalize())))
            };
            if kind.is_dir() && !is_entry {
                pending.push(path);
            } else if !(kind.is_file() && is_entry && untouched()?) {
                return Ok(Some(path));
            }
        }
    }
    Ok(None)
}

/// Nothing moves into place until everything is on disk.
fn write(folder: &Path, entries: &[Entry]) -> io::Result<()> {
    let is_new = !folder.exists();
    let draft = folder.join(format!(".hopump-{}.tmp", std::process::id()));
    let make_room = |path: PathBuf| path.parent().map_or(Ok(()), fs::create_dir_all).map(|()| path);
    let written = entries
        .iter()
        .try_for_each(|(name, bytes)| fs::write(make_room(draft.join(name))?, bytes))
        .and_then(|()| {
            entries
                .iter()
                .try_for_each(|(name, _)| fs::rename(draft.join(name), make_room(folder.join(name))?))
        });
    _ = fs::remove_dir_all(&draft);
    if written.is_err() && is_new {
        _ = fs::remove_dir(folder);
    }
    written
}
