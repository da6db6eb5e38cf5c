//! The file of default arguments: one on each line, with `#` before a comment.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::anyhow;
use clap::Command;
use ignore::types::TypesBuilder;

use super::precedence::is_known;
use super::words::{Word, split_first};
use super::{RG, tips};
use crate::cli::options::encoding_named;
use crate::input::{FilterOptions, Filters, describe};
use crate::sys::paths::path_of;
use crate::sys::stdio;

/// The command that has every option of a line search. Letters in the file are read as its letters,
/// so that `-o` cannot name the output of `compress`.
const FULLEST_SEARCH: &str = "zgrep";

#[derive(Default)]
pub struct ConfigFile {
    path: PathBuf,
    /// Those that the command has.
    words: Vec<Word>,
    /// The line that each word is on.
    line_numbers: Vec<usize>,
}

impl ConfigFile {
    /// A file that cannot be read gets a warning, and counts as empty.
    pub fn read(command: &Command, program: &Command) -> anyhow::Result<Self> {
        let is_rg = command.get_name() == RG;
        let variable = if is_rg { "RIPGREP_CONFIG_PATH" } else { "PMGREP_CONFIG_PATH" };
        let Some(path) = std::env::var_os(variable).filter(|path| !path.is_empty()) else {
            return Ok(Self::default());
        };
        let mut config = Self { path: path.into(), ..Self::default() };
        let text = std::fs::read(&config.path).unwrap_or_else(|error| {
            let path = config.path.display();
            stdio::say(&format!("pmgrep: {path}: warning: {variable}: {}\n", describe(&error)));
            Vec::new()
        });
        let lines = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&text).split(|&it| it == b'\n');
        let (numbers, arguments): (Vec<usize>, Vec<OsString>) = (1..)
            .zip(lines.map(<[u8]>::trim_ascii))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with(b"#"))
            .map(|(number, line)| (number, path_of(line).into_os_string()))
            .unzip();

        let mut others = OtherCommands::new(program);
        let mut rest = arguments.as_slice();
        while !rest.is_empty() {
            let number = numbers[arguments.len() - rest.len()];
            let mut words = Vec::new();
            if is_rg {
                rest = split_first(rest, command, &mut words);
            } else {
                let Some(owner) = others.find_owner(rest, command) else {
                    return Err(config.fault_at(number, &tips::bad_config_line(&rest[0], command)));
                };
                rest = split_first(rest, owner, &mut words);
                words.retain(|word| is_known(word, command) && reaches(word, command.get_name()));
            }
            words.retain(|word| !word.is("no-config"));
            if let Err(fault) = words.iter().try_for_each(check_value) {
                return Err(config.fault_at(number, &fault.to_string()));
            }
            config.line_numbers.extend(words.iter().map(|_| number));
            config.words.extend(words);
        }
        Ok(config)
    }

    pub fn words(&self) -> &[Word] {
        &self.words
    }

    /// Blames the word that has this index.
    pub fn fault_in(&self, word: usize, cause: &str) -> anyhow::Error {
        self.fault_at(self.line_numbers[word], cause)
    }

    fn fault_at(&self, line_number: usize, cause: &str) -> anyhow::Error {
        anyhow!("{}: line {line_number}: {cause}", self.path.display())
    }
}

/// Some names mean one thing to one command and another to the next. A default keeps the meaning that it
/// has had the longest.
fn reaches(word: &Word, command: &str) -> bool {
    let is_tree = ["find", "paths", "diff", "show"].contains(&command);
    match word.name() {
        Some("format") => is_tree || command == "compress",
        Some("top") => command == "subseq",
        Some("not" | "line-number" | "count-by") => !is_tree,
        _ => true,
    }
}

/// Finds the faults that the parser leaves for the search, which no longer knows their lines.
fn check_value(word: &Word) -> anyhow::Result<()> {
    let (Some(name), Some(value)) = (word.name(), word.value()) else { return Ok(()) };
    let value = value.to_string_lossy().into_owned();
    match name {
        "encoding" if value != "none" => _ = encoding_named(Some(&value))?,
        // What a type includes may be defined on another line.
        "type-add" if !value.contains(":include:") => {
            TypesBuilder::new().add_def(&value)?;
        }
        "glob" | "iglob" | "pre-glob" => {
            let options = FilterOptions { globs: &[value], ..FilterOptions::default() };
            Filters::new(&options).map_err(anyhow::Error::from_boxed)?;
        }
        _ => {}
    }
    Ok(())
}

/// The commands whose options may stand in the file. Each is built only when it must be asked.
struct OtherCommands<'p> {
    /// The next one is last.
    unbuilt: Vec<&'p Command>,
    built: Vec<Command>,
}

impl<'p> OtherCommands<'p> {
    fn new(program: &'p Command) -> Self {
        let mut unbuilt: Vec<_> = program.get_subcommands().collect();
        unbuilt.retain(|command| command.get_name() != RG);
        unbuilt.sort_by_key(|command| command.get_name() == FULLEST_SEARCH);
        Self { unbuilt, built: Vec::new() }
    }

    /// A command that knows the first of `arguments`, which is `running` if it can be.
    fn find_owner<'s>(
        &'s mut self,
        arguments: &[OsString],
        running: &'s Command,
    ) -> Option<&'s Command> {
        let knows = |command: &Command| {
            let mut words = Vec::new();
            split_first(arguments, command, &mut words);
            words.iter().all(|word| word.is("no-config") || is_known(word, command))
        };
        let is_long = arguments[0].as_encoded_bytes().starts_with(b"--");
        if is_long && knows(running) {
            return Some(running);
        }
        let is_owner =
            |command: &Command| (is_long || command.get_name() == FULLEST_SEARCH) && knows(command);
        while !self.built.iter().any(is_owner) {
            let mut command = self.unbuilt.pop()?.clone();
            command.build();
            self.built.extend(command.get_subcommands().cloned());
            self.built.push(command);
        }
        self.built.iter().find(|command| is_owner(command))
    }
}
