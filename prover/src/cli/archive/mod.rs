//! `hopump archive`: checks certificates, and writes their archive as a folder or a zip file.

mod folder;

use super::{input, output};
use clap::{ValueEnum, ValueHint};
use folder::Entry;
use hopump::{Original, Theorem};
use hopump_check::cli::console::{say, shown};
use hopump_check::cli::failure::Failure;
use hopump_check::cli::files::{self, uninterrupted};
use hopump_check::cli::judge::read_theorem;
use std::io;
use std::path::{Path, PathBuf};

/// The folder in which arXiv looks for ancillary files.
const ANCILLARY: &str = "anc";

const EXAMPLES: &str = "\
Examples:
  hopump archive proofs/*.hopc -o deposit        Make a folder
  hopump archive proofs/*.hopc -o paper/anc      Make arXiv's ancillary folder, beside the paper's source
  hopump archive proofs/*.hopc -o proofs.zip     Make one file for Zenodo
  hopump-check deposit                           Check a folder as a referee would";

/// Check certificates, and make a folder or zip of grammars, proofs and reports to deposit with a
/// paper
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Archive {
    /// The certificates to include
    #[arg(required = true, value_name = "CERT", value_hint = ValueHint::FilePath)]
    certificates: Vec<PathBuf>,
    /// A new or empty folder, an earlier archive to bring up to date, or a zip file
    #[arg(short, long, value_name = "DIR|FILE", value_hint = ValueHint::AnyPath)]
    output: PathBuf,
    /// The kind of archive [default: arxiv for a folder named anc, zip for NAME.zip, and else
    /// folder]
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Folder,
    Arxiv,
    Zip,
}

/// A certificate that has been checked.
struct Proof {
    /// The stem of its file, which names its files in the archive.
    name: String,
    theorem: Theorem,
    original: Option<Original>,
}

impl Proof {
    fn read(path: &Path) -> Result<Proof, Failure> {
        let theorem = read_theorem(path)?;
        let original = input::original(path, &theorem)?;
        let stem = path.file_stem().unwrap_or_default();
        Ok(Proof {
            name: stem.to_string_lossy().into_owned(),
            theorem,
            original,
        })
    }
}

impl Archive {
    pub fn run(&self) -> Result<(), Failure> {
        let mut proofs = Vec::new();
        for path in &self.certificates {
            proofs.push(Proof::read(path)?);
        }
        let (format, target) = self.destination();
        let entries = entries_of(&proofs, format)?;

        match format {
            Format::Folder => self.write_folder(&target, &entries, &[])?,
            Format::Arxiv => self.write_folder(&target, &entries, &latex_reports(&entries))?,
            Format::Zip => self.write_zip(&target, &entries)?,
        }
        let count = entries.len();
        say(format_args!("Wrote {count} files to {}\n", shown(&target)));
        Ok(())
    }

    /// The kind of archive, and its path.
    fn destination(&self) -> (Format, PathBuf) {
        let output = self.output.clone();
        match self.format {
            Some(Format::Arxiv) if !is_ancillary(&output) => {
                (Format::Arxiv, output.join(ANCILLARY))
            }
            Some(format) => (format, output),
            None if is_ancillary(&output) => (Format::Arxiv, output),
            None if is_zip(&output) => (Format::Zip, output),
            None => (Format::Folder, output),
        }
    }

    fn write_zip(&self, target: &Path, entries: &[Entry]) -> Result<(), Failure> {
        output::spare(target, &self.certificates)?;
        let bytes = hopump::zipped(entries).map_err(cannot_write(target))?;
        files::write(target, &bytes)
    }

    /// `outdated` names the files of an earlier archive that are to be removed.
    fn write_folder(
        &self,
        target: &Path,
        entries: &[Entry],
        outdated: &[String],
    ) -> Result<(), Failure> {
        let mut own_names = Vec::new();
        for (name, _) in entries {
            files::spare(&target.join(name), &self.certificates)?;
            own_names.push(name);
        }
        own_names.extend(outdated);

        let stray = folder::stray_file(target, &own_names).map_err(cannot_write(target))?;
        if let Some(stray) = stray {
            let cause = "it is no part of this archive, or has been edited; \
                         name a new or empty folder with -o";
            return Err(Failure::error(cause).at(&stray));
        }

        let written = uninterrupted(|| {
            folder::write(target, entries)?;
            folder::remove(target, outdated)
        });
        written.map_err(cannot_write(target))
    }
}

fn entries_of(proofs: &[Proof], format: Format) -> Result<Vec<Entry>, Failure> {
    let mut named = Vec::new();
    for proof in proofs {
        named.push((proof.name.as_str(), &proof.theorem, proof.original.as_ref()));
    }
    let latex = if format == Format::Arxiv {
        hopump::LatexReports::Omitted
    } else {
        hopump::LatexReports::Included
    };
    hopump::deposit(&named, latex).map_err(Failure::unknown)
}

/// The names of the LaTeX reports. An archive for arXiv has none, but an earlier archive of the
/// same proofs may have had one beside each HTML report.
fn latex_reports(entries: &[Entry]) -> Vec<String> {
    let mut names = Vec::new();
    for (name, _) in entries {
        if let Some(stem) = name.strip_suffix(".html") {
            names.push(format!("{stem}.tex"));
        }
    }
    names
}

/// Whether the folder has arXiv's name, as it is written or as it resolves. `.` may resolve to it.
fn is_ancillary(path: &Path) -> bool {
    path.ends_with(ANCILLARY)
        || path
            .canonicalize()
            .is_ok_and(|real| real.ends_with(ANCILLARY))
}

fn is_zip(path: &Path) -> bool {
    let name = path.to_string_lossy().to_ascii_lowercase();
    name.ends_with(".zip") && !path.is_dir()
}

fn cannot_write(target: &Path) -> impl Fn(io::Error) -> Failure + '_ {
    move |error| Failure::error(format!("cannot write: {error}")).at(target)
}
