//! `hopump archive`: puts the files of an archive on disk, all of them or none.

use super::{input, output};
use clap::{ValueEnum, ValueHint};
use hopump_check::cli::console::{say, shown};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files::{self, uninterrupted};
use hopump_check::cli::judge::read_theorem;
use sha2::{Digest, Sha256};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The folder in which arXiv looks for ancillary files.
const ANCILLARY: &str = "anc";

const EXAMPLES: &str = "\
Examples:
  hopump archive proofs/*.hopc -o deposit        Make a folder
  hopump archive proofs/*.hopc -o paper/anc      Make arXiv's ancillary folder, beside the paper's source
  hopump archive proofs/*.hopc -o proofs.zip     Make one file for Zenodo
  hopump-check deposit                           Check a folder as a referee would";

/// Check certificates, and make a folder or zip of grammars, proofs and reports to deposit with a paper
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Archive {
    /// The certificates to include
    #[arg(required = true, value_name = "CERT", value_hint = ValueHint::FilePath)]
    certificates: Vec<PathBuf>,
    /// A new or empty folder, an earlier archive to bring up to date, or a zip file
    #[arg(short, long, value_name = "DIR|FILE", value_hint = ValueHint::AnyPath)]
    output: PathBuf,
    /// The kind of archive [default: arxiv for a folder named anc, zip for NAME.zip, and else folder]
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Folder,
    Arxiv,
    Zip,
}

/// A path inside the archive, and its content.
type Entry = (String, Vec<u8>);

impl Archive {
    pub fn run(&self) -> Result<(), Failure> {
        let mut proofs = Vec::new();
        for path in &self.certificates {
            let theorem = read_theorem(path)?;
            let original = input::original(path, &theorem)?;
            proofs.push((
                path.file_stem().unwrap_or_default().to_string_lossy(),
                theorem,
                original,
            ));
        }
        let named: Vec<_> = proofs
            .iter()
            .map(|(name, theorem, original)| (name.as_ref(), theorem, original.as_ref()))
            .collect();
        let (format, target) = self.destination();
        let entries = hopump::deposit(&named, format != Format::Arxiv).map_err(Failure::unknown)?;

        if format == Format::Zip {
            output::spare(&target, &self.certificates)?;
            files::write(
                &target,
                &hopump::zipped(&entries).map_err(cannot_write(&target))?,
            )?;
        } else {
            self.write_folder(&target, &entries, format)?;
        }
        say(format_args!(
            "Wrote {} files to {}\n",
            entries.len(),
            shown(&target)
        ));
        Ok(())
    }

    fn write_folder(
        &self,
        target: &Path,
        entries: &[Entry],
        format: Format,
    ) -> Result<(), Failure> {
        for (name, _) in entries {
            files::spare(&target.join(name), &self.certificates)?;
        }
        // An earlier archive of these proofs may have the LaTeX reports that this one lacks.
        let latex = entries.iter().filter(|_| format == Format::Arxiv);
        let outdated = Vec::from_iter(
            latex.filter_map(|(name, _)| Some(format!("{}.tex", name.strip_suffix(".html")?))),
        );
        let own = Vec::from_iter(entries.iter().map(|(name, _)| name).chain(&outdated));
        if let Some(stray) = stray_file(target, &own).map_err(cannot_write(target))? {
            let cause = "it is no part of this archive, or has been edited; name a new or empty folder with -o";
            return Err(Failure::error(cause).at(&stray));
        }
        uninterrupted(|| write(target, entries).and_then(|()| remove(target, &outdated)))
            .map_err(cannot_write(target))
    }

    fn destination(&self) -> (Format, PathBuf) {
        let output = self.output.clone();
        let is_ancillary = [output.clone(), output.canonicalize().unwrap_or_default()]
            .iter()
            .any(|path| path.ends_with(ANCILLARY));
        let is_zip = output
            .to_string_lossy()
            .to_ascii_lowercase()
            .ends_with(".zip")
            && !output.is_dir();
        match self.format {
            None | Some(Format::Arxiv) if is_ancillary => (Format::Arxiv, output),
            Some(Format::Arxiv) => (Format::Arxiv, output.join(ANCILLARY)),
            Some(format) => (format, output),
            None => (if is_zip { Format::Zip } else { Format::Folder }, output),
        }
    }
}

fn cannot_write(target: &Path) -> impl Fn(io::Error) -> Failure + '_ {
    move |error| Failure::error(format!("cannot write: {error}")).at(target)
}

/// A file that the archive would leave unlisted, or would replace although no earlier archive wrote it.
fn stray_file(folder: &Path, own: &[&String]) -> io::Result<Option<PathBuf>> {
    let sums = folder.join("SHA256SUMS");
    let listed = if sums.is_file() {
        fs::read_to_string(&sums).unwrap_or_default()
    } else {
        String::new()
    };
    let mut pending = Vec::from_iter(folder.exists().then(|| folder.to_path_buf()));
    while let Some(current) = pending.pop() {
        for item in fs::read_dir(current)? {
            let path = item?.path();
            let kind = path.symlink_metadata()?.file_type();
            let Some(name) = own.iter().find(|name| folder.join(name).starts_with(&path)) else {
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

fn remove(folder: &Path, names: &[String]) -> io::Result<()> {
    names
        .iter()
        .map(|name| folder.join(name))
        .filter(|path| path.exists())
        .try_for_each(fs::remove_file)
}

/// Nothing moves into place until everything is on disk.
fn write(folder: &Path, entries: &[Entry]) -> io::Result<()> {
    let is_new = !folder.exists();
    let draft = folder.join(format!(".hopump-{}.tmp", std::process::id()));
    let make_room = |path: PathBuf| {
        path.parent()
            .map_or(Ok(()), fs::create_dir_all)
            .map(|()| path)
    };
    let written = entries
        .iter()
        .try_for_each(|(name, bytes)| fs::write(make_room(draft.join(name))?, bytes))
        .and_then(|()| {
            entries.iter().try_for_each(|(name, _)| {
                fs::rename(draft.join(name), make_room(folder.join(name))?)
            })
        });
    _ = fs::remove_dir_all(&draft);
    if written.is_err() && is_new {
        _ = fs::remove_dir(folder);
    }
    written
}
