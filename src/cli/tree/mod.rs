//! `pmgrep tree`

mod diff;
mod show;
mod text;

use clap::{ArgMatches, Args, Subcommand};

use super::Status;

#[derive(Args)]
#[group(skip)]
#[command(disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print the edit distance of two trees
    Diff(Box<diff::Arguments>),
    /// Print a document as the tree that the other commands see
    Show(show::Arguments),
}

impl Arguments {
    pub(super) fn run(self, _matches: &ArgMatches) -> anyhow::Result<Status> {
        match self.command {
            Command::Diff(arguments) => arguments.run(),
            Command::Show(arguments) => arguments.run(),
        }
    }
}
