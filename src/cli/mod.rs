//! The command line: its definition, and how it becomes a checked configuration.

mod approx;
mod command_line;
mod completions;
mod compress;
mod dialect;
mod dist;
mod drive;
mod faults;
mod file_options;
mod generate;
mod ignore_options;
mod index;
mod listing;
mod man;
mod options;
mod patterns;
mod query_options;
mod record_options;
mod regex;
mod rg;
mod search;
mod search_options;
mod shared_options;
mod short_help;
mod strategy_notes;
mod style_options;
mod subseq;
mod tree;
mod zgrep;

use std::ffi::OsString;
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use command_line::CommandLine;
use search_options::SearchOptions;

use crate::sys::{interrupt, stdio};

/// The exit statuses, as grep has them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Success = 0,
    NothingSelected = 1,
    Error = 2,
}

impl Status {
    /// Under `-q`, what was found outranks an error.
    fn of(has_found: bool, had_error: bool, is_quiet: bool) -> Self {
        match has_found {
            true if is_quiet || !had_error => Self::Success,
            _ if had_error => Self::Error,
            _ => Self::NothingSelected,
        }
    }
}

/// Finds what grep cannot, or not in time
#[derive(Parser)]
#[command(name = "pmgrep", version, disable_help_subcommand = true)]
#[command(after_help = r"`pmgrep COMMAND --help` lists a command's options.

Exit status: 0 if something was selected, 1 if nothing was, 2 after an error.

Examples:
  pmgrep regex -n 'fn \w+' src
  pmgrep approx -k2 necessary essay.txt
  git ls-files | pmgrep subseq --top 5 srcmain
  pmgrep zgrep -c ' 5\d\d ' access.log.gz
  pmgrep filter --where 'status>=500' --since 1h --count-by .path access.log
  pmgrep tree find 'book(author(John), chapter(XML))' catalog.xml
  pmgrep dist --strings kitten sitting")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Search for a regular expression
    Regex(Box<regex::Arguments>),
    /// Search within k errors
    Approx(Box<approx::Arguments>),
    /// Search for characters in order, as a fuzzy finder does
    Subseq(Box<subseq::Arguments>),
    /// Search compressed files and archives
    Zgrep(Box<zgrep::Arguments>),
    /// Search JSON Lines, CSV and logs by their fields and times
    Filter(Box<zgrep::FilterArguments>),
    /// Search with ripgrep's letters and defaults
    Rg(Box<rg::Arguments>),
    /// Search and compare XML, JSON, YAML, HTML and bracket trees
    Tree(tree::Arguments),
    /// Print the edit distance of two files or strings
    Dist(Box<dist::Arguments>),
    /// Index a directory, so that searches skip what cannot match; or a file, for subseq
    Index(index::Arguments),
    /// Write or read LZ78, LZW and seekable zstd files
    Compress(compress::Arguments),
    /// Write the man pages or a shell's completions
    Generate(generate::Arguments),
}

/// Runs the `pmgrep` command with these arguments, of which the first is the program's name.
///
/// It is meant to be a program's last act: it uses the standard streams, leaves some memory
/// allocated, and on Unix installs signal handlers.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    interrupt::survive_size_limit();
    interrupt::report_out_of_memory();
    #[cfg(windows)]
    let _console = crate::sys::windows::Utf8Console::new();
    // Freeing their thousand small parts would be a good share of a short run.
    let mut command = ManuallyDrop::new(Cli::command());
    let outcome = CommandLine::read(arguments, &mut command)
        .and_then(|command_line| parse_and_run(command_line, &mut command));
    let status = outcome.unwrap_or_else(|error| {
        let tip = faults::tip_for(&error).map_or(String::new(), |tip| format!("  tip: {tip}\n"));
        stdio::say(&format!("pmgrep: {error:#}\n{tip}"));
        Status::Error
    });
    ExitCode::from(status as u8)
}

fn parse_and_run(line: CommandLine, program: &mut clap::Command) -> anyhow::Result<Status> {
    if let Some(command) = line.asks_for_short_help(program) {
        return faults::is_open(short_help::of(&command).print_help()).map(|_| Status::Success);
    }
    let matches = match line.parse(program)? {
        Ok(matches) => ManuallyDrop::new(matches),
        Err(error) => {
            let status = if error.use_stderr() { Status::Error } else { Status::Success };
            return faults::is_open(error.print()).map(|_| status);
        }
    };
    let status = dispatch(&matches)?;
    if status == Status::Error
        && matches.subcommand_name() != Some("rg")
        && let Some(tip) = command_line::tip_after_failure(line.given())
    {
        stdio::say(&format!("  tip: {tip}\n"));
    }
    Ok(status)
}

fn dispatch(matches: &ArgMatches) -> anyhow::Result<Status> {
    let own_matches = matches.subcommand().map_or(matches, |(_, own)| own);
    if let Some(name) = matches.subcommand_name()
        && SearchOptions::ask_for_listing(own_matches)
    {
        let mut options = SearchOptions::from_arg_matches(own_matches)?;
        if name == "rg" {
            options.follow_ripgrep();
        }
        return options.list(own_matches, matches!(name, "zgrep" | "filter"));
    }
    match Cli::from_arg_matches(matches)?.command {
        Command::Rg(arguments) => arguments.run(own_matches),
        Command::Regex(arguments) => arguments.run(own_matches),
        Command::Approx(arguments) => arguments.run(own_matches),
        Command::Zgrep(arguments) => arguments.run(own_matches),
        Command::Filter(arguments) => arguments.run(own_matches),
        Command::Tree(arguments) => arguments.run(own_matches),
        Command::Dist(arguments) => arguments.run(),
        Command::Subseq(arguments) => arguments.run(own_matches),
        Command::Index(arguments) => arguments.run(),
        Command::Compress(arguments) => arguments.run(),
        Command::Generate(arguments) => arguments.run(Cli::command()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definition_is_consistent() {
        Cli::command().debug_assert();
    }

    /// The doc comment of a group of options would take the place of a command's own.
    #[test]
    fn each_command_says_what_it_does() {
        let mut program = Cli::command();
        let summaries = |program: &clap::Command| -> Vec<_> {
            program.get_subcommands().map(|it| it.get_about().cloned()).collect()
        };
        let own = summaries(&program);
        program.build();
        assert_eq!(summaries(&program), own);
    }
}
