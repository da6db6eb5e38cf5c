//! `pmgrep generate`

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::{Args, Command, ValueEnum};
use clap_complete::Shell;

use super::Status;

#[derive(Args)]
#[group(skip)]
#[command(after_help = "\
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
        let mut completions = |shell: Shell| {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut command, "pmgrep", &mut script);
            vec![(clap_complete::Generator::file_name(&shell, "pmgrep"), script)]
        };
        let files = match self.kind {
            Kind::Bash => completions(Shell::Bash),
            Kind::Zsh => completions(Shell::Zsh),
            Kind::Fish => completions(Shell::Fish),
            Kind::Powershell => completions(Shell::PowerShell),
            Kind::Man => man_pages(command, self.output.is_none())?,
        };
        match &self.output {
            Some(directory) => {
                write_files(directory, &files).with_context(|| directory.display().to_string())?
            }
            None => match files
                .iter()
                .try_for_each(|(_, bytes)| crate::stdio::stdout()?.write_all(bytes))
            {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
                written => written.context("write error")?,
            },
        }
        Ok(Status::Success)
    }
}

/// A page for the program and one for each command, or parts that make `one_page` together.
fn man_pages(mut command: Command, one_page: bool) -> std::io::Result<Vec<(String, Vec<u8>)>> {
    command.build();
    let mut pages = Vec::new();
    for command in std::iter::once(&command).chain(command.get_subcommands()) {
        let man = clap_mangen::Man::new(command.clone())
            .source(concat!("pmgrep ", env!("CARGO_PKG_VERSION")));
        let mut page = Vec::new();
        if one_page && !pages.is_empty() {
            writeln!(page, ".SH \"PMGREP {}\"", command.get_name().to_uppercase())?;
            let mut sections = Vec::new();
            man.render_synopsis_section(&mut sections)?;
            man.render_options_section(&mut sections)?;
            man.render_extra_section(&mut sections)?;
            page.extend(String::from_utf8_lossy(&sections).replace(".SH ", ".SS ").into_bytes());
        } else {
            man.render(&mut page)?;
        }
        pages.push((man.get_filename(), page));
    }
    Ok(pages)
}

fn write_files(directory: &Path, files: &[(String, Vec<u8>)]) -> std::io::Result<()> {
    std::fs::create_dir_all(directory)?;
    files.iter().try_for_each(|(name, bytes)| std::fs::write(directory.join(name), bytes))
}
