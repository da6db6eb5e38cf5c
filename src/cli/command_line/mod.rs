//! Puts a command line into the one form that the parser reads.
//!
//! The config file and the arguments become one list of options under their long names. Synonyms are
//! expanded, opposites cancel each other, and the command line wins over the config file. So the
//! definitions of the commands need to know of none of these.

mod config_file;
mod precedence;
mod synonyms;
mod tips;
mod words;

use std::ffi::OsString;
use std::path::Path;

use clap::error::ErrorKind;
use clap::{ArgMatches, Command, Error};

use config_file::ConfigFile;
pub use tips::tip_after_failure;
use words::{Word, long_option};

/// The command that takes ripgrep's command line, and the name of the program that stands for it.
const RG: &str = "rg";

pub struct CommandLine {
    /// The program's name, and those of its command and subcommand.
    names: Vec<OsString>,
    /// What followed the names.
    given: Vec<OsString>,
    config: ConfigFile,
    words: Vec<Word>,
}

impl CommandLine {
    /// Fails if the config file has a bad line.
    pub fn read(
        arguments: impl IntoIterator<Item = OsString>,
        program: &mut Command,
    ) -> anyhow::Result<Self> {
        let mut names = with_command_first(arguments.into_iter().collect());
        let depth = build_named_commands(program, names.get(1..).unwrap_or_default());
        let given = names.split_off(names.len().min(1 + depth));
        let command = named_command(program, &names);
        if depth == 0 || command.has_subcommands() || given == ["-h"] {
            let words = given.iter().cloned().map(Word::Other).collect();
            return Ok(Self { names, given, config: ConfigFile::default(), words });
        }
        let mut words = words::split(&given, command);
        let skips_config = words.iter().any(|word| word.is("no-config") || word.is("help"));
        words.retain(|word| !word.is("no-config"));
        let config = match skips_config {
            true => ConfigFile::default(),
            false => ConfigFile::read(command, program)?,
        };
        Ok(Self { names, given, config, words })
    }

    pub fn parse(&self, program: &mut Command) -> anyhow::Result<Result<ArgMatches, Error>> {
        let is_fault = |error: &Error| error.use_stderr();
        let mut error = match self.parse_with(self.config.words(), program) {
            Err(error) if is_fault(&error) => error,
            outcome => return Ok(outcome),
        };
        let config = self.config.words();
        if !config.is_empty() {
            match self.parse_with(&[], program) {
                Err(own) if is_fault(&own) => error = own,
                _ => {
                    let is_bad = |&len: &usize| self.parse_with(&config[..len], program).is_err();
                    let len = (1..config.len()).find(is_bad).unwrap_or(config.len());
                    return Err(self.config.fault_in(len - 1, &first_paragraph(&error)));
                }
            }
        }
        let typed: Vec<_> = self.names.iter().chain(&self.given).skip(1).collect();
        tips::improve(&mut error, &typed, named_command(program, &self.names), program);
        Ok(Err(error))
    }

    /// `-h` hides file names, but with nothing to search for it can only ask for help.
    pub fn asks_for_short_help(&self, program: &Command) -> Option<Command> {
        let names = self.names.iter().skip(1).map(|name| name.to_string_lossy());
        let full_name = || names.fold(String::from("pmgrep"), |all, name| all + " " + &name);
        (self.given == ["-h"])
            .then(|| named_command(program, &self.names).clone().bin_name(full_name()))
    }

    /// The arguments that follow the name of the command.
    pub fn given(&self) -> &[OsString] {
        &self.given
    }

    fn parse_with(&self, config: &[Word], program: &mut Command) -> Result<ArgMatches, Error> {
        let command = named_command(program, &self.names);
        let words = precedence::settle(config, &self.words, command)
            .map_err(|cause| Error::raw(ErrorKind::TooManyValues, format!("{cause}\n")))?;
        let mut arguments = self.names.clone();
        match words.iter().rfind(|word| word.is("generate")).and_then(Word::value) {
            Some(kind) if long_option(command, "generate").is_some() => {
                let kind = kind.to_string_lossy().replace("complete-", "");
                arguments.splice(1.., ["generate".into(), kind.into()]);
                arguments.extend((command.get_name() == RG).then(|| "--rg".into()));
            }
            _ => arguments.extend(words.into_iter().map(Word::into_argument)),
        }
        program.try_get_matches_from_mut(arguments)
    }
}

/// Reads `rg ...` as `pmgrep rg ...`, and `pmgrep help COMMAND` as `pmgrep COMMAND --help`.
fn with_command_first(mut arguments: Vec<OsString>) -> Vec<OsString> {
    if arguments.first().is_some_and(|name| Path::new(name).file_stem() == Some(RG.as_ref())) {
        arguments.splice(..1, ["pmgrep".into(), RG.into()]);
    } else if arguments.get(1).is_some_and(|first| first == "help") {
        arguments.remove(1);
        arguments.push("--help".into());
    }
    arguments
}

/// Commands define their options only when they are needed. Returns how many `arguments` name one.
fn build_named_commands(command: &mut Command, arguments: &[OsString]) -> usize {
    let Some(named) = arguments.first().and_then(|name| command.find_subcommand_mut(name)) else {
        return 0;
    };
    named.build();
    1 + build_named_commands(named, &arguments[1..])
}

fn named_command<'c>(program: &'c Command, names: &[OsString]) -> &'c Command {
    names
        .iter()
        .skip(1)
        .fold(program, |command, name| command.find_subcommand(name).unwrap_or(command))
}

/// What clap says is wrong, without its usage and tips.
fn first_paragraph(error: &Error) -> String {
    let text = error.render().to_string();
    let paragraph = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    paragraph.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}
