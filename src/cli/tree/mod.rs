//! `pmgrep tree`

mod diff;
mod document_options;
mod find;
mod paths;
mod search;
mod show;

use clap::{ArgMatches, Args, Subcommand};

use super::Status;

#[derive(Args)]
#[group(skip)]
#[command(disable_help_subcommand = true)]
#[command(
    after_help = "Input is XML, JSON, JSON Lines, YAML, HTML or bracket notation, known by its name and content.

Exit status: 0 on success, 1 if nothing was found or a distance is past -k, 2 after an error.

Examples:
  pmgrep tree find 'book(author(John), chapter(XML))' catalog.xml
  pmgrep tree paths containers/image pods.json
  pmgrep tree diff --changes old.json new.json
  pmgrep tree show pom.xml"
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Find the subtrees that hold a pattern, however many levels lie between its nodes
    Find(Box<find::Arguments>),
    /// Find the leaves whose path from the root holds a query's labels in order
    Paths(Box<paths::Arguments>),
    /// Print the edit distance of two trees
    Diff(Box<diff::Arguments>),
    /// Print a document as the tree that the other commands see
    Show(show::Arguments),
}

impl Arguments {
    pub(super) fn run(self, matches: &ArgMatches) -> anyhow::Result<Status> {
        let own_matches = matches.subcommand().map_or(matches, |(_, own)| own);
        match self.command {
            Command::Find(arguments) => arguments.run(own_matches),
            Command::Paths(arguments) => arguments.run(own_matches),
            Command::Diff(arguments) => arguments.run(),
            Command::Show(arguments) => arguments.run(),
        }
    }
}
