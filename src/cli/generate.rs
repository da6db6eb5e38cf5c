//! `pmgrep generate`

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::{Args, Command, ValueEnum};
use clap_complete::Shell;

use super::faults::is_open;
use super::{Status, completions};

#[derive(Args)]
#[group(skip)]
#[command(after_help = "\
Exit status: 0, or 2 after an error.

Examples:
  pmgrep generate man | man -l -
  pmgrep generate man --output ~/.local/share/man/man1
  pmgrep generate fish >~/.config/fish/completions/pmgrep.fish")]
pub struct Arguments {
    /// What to write
    kind: Kind,
    /// Write files into this directory, with a man page for each command, not to standard output
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Describe `pmgrep rg` as a program of its own, called rg
    #[arg(long)]
    rg: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Man,
    Bash,
    Zsh,
    Fish,
    Powershell,
}

impl Arguments {
    pub(super) fn run(self, mut command: Command) -> anyhow::Result<Status> {
        if self.rg
            && let Some(rg) = command.find_subcommand("rg")
        {
            command = rg.clone();
        }
        let files = match self.kind {
            Kind::Bash => vec![completions::script(Shell::Bash, command)?],
            Kind::Zsh => vec![completions::script(Shell::Zsh, command)?],
            Kind::Fish => vec![completions::script(Shell::Fish, command)?],
            Kind::Powershell => vec![completions::script(Shell::PowerShell, command)?],
            Kind::Man => super::man::pages(command, self.output.is_none())?,
        };
        match &self.output {
            Some(directory) => {
                write_files(directory, &files).with_context(|| directory.display().to_string())?
            }
            None => {
                _ = is_open(
                    files
                        .iter()
                        .try_for_each(|(_, bytes)| crate::sys::stdio::stdout()?.write_all(bytes)),
                )?
            }
        }
        Ok(Status::Success)
    }
}

fn write_files(directory: &Path, files: &[(String, Vec<u8>)]) -> std::io::Result<()> {
    std::fs::create_dir_all(directory)?;
    files.iter().try_for_each(|(name, bytes)| std::fs::write(directory.join(name), bytes))
}
