//! The options that give the patterns and say how they are read.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail, ensure};
use clap::{ArgMatches, Args};

use super::faults::fault_of;
use crate::api::driver::{Given, PatternList};
use crate::input::{self, Input, Reading, fastx};
use crate::pattern::{Bounds, Case, Options, Syntax};
use crate::sys::stdio;

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Patterns")]
pub struct PatternOptions {
    /// Search for this pattern; may be repeated
    #[arg(short = 'e', long, value_name = "PATTERN", allow_hyphen_values = true)]
    regexp: Vec<OsString>,
    /// Take patterns from a file, one on each line; may be repeated
    #[arg(short = 'f', long, value_name = "FILE")]
    file: Vec<PathBuf>,
    /// Patterns are plain strings
    #[arg(short = 'F', long, conflicts_with_all = ["extended_regexp", "basic_regexp"])]
    fixed_strings: bool,
    /// Patterns are in GNU grep's extended syntax
    #[arg(short = 'E', long, conflicts_with = "basic_regexp")]
    extended_regexp: bool,
    /// Patterns are in GNU grep's basic syntax
    #[arg(short = 'G', long)]
    basic_regexp: bool,
    /// Match letters in any case
    #[arg(short = 'i', short_alias = 'y', long, overrides_with_all = ["smart_case", "no_ignore_case"])]
    ignore_case: bool,
    /// Match letters in any case, unless a pattern has an upper-case one
    #[arg(short = 'S', long, overrides_with = "no_ignore_case")]
    smart_case: bool,
    /// Match letters only as written (the default)
    #[arg(long, visible_alias = "case-sensitive")]
    no_ignore_case: bool,
    /// Match only with no word character directly before or after
    #[arg(short = 'w', long)]
    word_regexp: bool,
    /// Match only whole lines
    #[arg(short = 'x', long)]
    line_regexp: bool,
    /// Select the lines that do not match
    #[arg(short = 'v', long)]
    pub invert_match: bool,
    /// Let classes, cases and word boundaries know only ASCII
    #[arg(long, alias = "no-pcre2-unicode")]
    no_unicode: bool,
}

impl PatternOptions {
    pub fn options(&self) -> Options {
        Options {
            syntax: match self {
                Self { fixed_strings: true, .. } => Syntax::Fixed,
                Self { extended_regexp: true, .. } => Syntax::Extended,
                Self { basic_regexp: true, .. } => Syntax::Basic,
                _ => Syntax::Rust,
            },
            case: match self {
                Self { ignore_case: true, .. } => Case::Insensitive,
                Self { smart_case: true, .. } => Case::Smart,
                _ => Case::Sensitive,
            },
            bounds: match self {
                Self { line_regexp: true, .. } => Bounds::Line,
                Self { word_regexp: true, .. } => Bounds::Word,
                _ => Bounds::Anywhere,
            },
            ascii: self.no_unicode,
            ..Options::default()
        }
    }

    /// Whether the patterns come from options, so that the first operand is a path.
    pub fn are_given(&self) -> bool {
        !(self.regexp.is_empty() && self.file.is_empty())
    }

    pub fn read(
        &self,
        operand: Option<OsString>,
        matches: &ArgMatches,
        lists: ListForm,
    ) -> anyhow::Result<PatternList> {
        let argument = |pattern: &OsString| Given::Pattern(to_text(pattern.as_encoded_bytes()));
        if !self.are_given() {
            let Some(pattern) = operand else { bail!("no pattern was given; see --help") };
            return Ok(PatternList { given: vec![argument(&pattern)], keeps_line_ends: false });
        }
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let mut all: Vec<(usize, Given)> =
            places("regexp").zip(self.regexp.iter().map(argument)).collect();
        for (place, path) in places("file").zip(&self.file) {
            let list = match lists {
                ListForm::Text { keeps_cr } => read_list(path, keeps_cr)?,
                ListForm::StrictUtf8 => read_utf8_list(path)?,
                ListForm::Sequences => {
                    let given = sequence_list(path, &read_list(path, false)?)?;
                    all.extend(given.into_iter().map(|given| (place, given)));
                    continue;
                }
            };
            if let Some(blank) = list.lines().position(str::is_empty).filter(|_| !self.line_regexp)
            {
                warn(
                    path,
                    &format!("line {} is blank, and an empty pattern matches anywhere", blank + 1),
                );
            }
            all.push((place, Given::List(list)));
        }
        all.sort_by_key(|(place, _)| *place);
        Ok(PatternList {
            given: all.into_iter().map(|(_, given)| given).collect(),
            keeps_line_ends: false,
        })
    }
}

/// How a file of patterns is read.
#[derive(Clone, Copy)]
pub enum ListForm {
    /// It is unpacked and decoded as any input is.
    Text { keeps_cr: bool },
    /// As in ripgrep.
    StrictUtf8,
    /// It may be FASTA or FASTQ.
    Sequences,
}

/// A list as it is read for sequences: as records if it starts like one, and else as trimmed lines
/// without the blank ones and the comments.
fn sequence_list(path: &Path, list: &str) -> anyhow::Result<Vec<Given>> {
    let is_blank = |c: char| c.is_whitespace() || c == '\u{FEFF}';
    let lines = list.lines().map(|line| line.trim_matches(is_blank));
    let lines: Vec<&str> =
        lines.filter(|line| !line.is_empty() && !line.starts_with(';')).collect();
    let name = path.display();
    if !lines.first().is_some_and(|first| first.starts_with(['>', '@'])) {
        let header = lines.iter().find(|line| line.starts_with('>'));
        if let Some(header) = header {
            bail!("{name}: the FASTA header {header} follows lines that have none");
        }
        return Ok(vec![Given::List(lines.iter().flat_map(|line| [line, "\n"]).collect())]);
    }
    let text = list.trim_start_matches([' ', '\t']).as_bytes();
    let records = fastx::sequences(text).map_err(|fault| {
        let line = 1 + memchr::memchr_iter(b'\n', &text[..fault.at]).count();
        anyhow!("{name}: line {line}: {}", fault.cause)
    })?;
    let named = records.into_iter().map(|record| {
        let id = to_text(if record.id.is_empty() { &record.sequence } else { record.id });
        ensure!(!record.sequence.is_empty(), "{name}: the record {id} has no sequence");
        Ok(Given::Named { name: id, pattern: to_text(&record.sequence) })
    });
    named.collect()
}

fn warn(list: &Path, cause: &str) {
    stdio::say(&format!("pmgrep: {}: warning: {cause}\n", list.display()));
}

/// The lines of a file, each followed by an LF.
pub fn read_list(path: &Path, keep_cr: bool) -> anyhow::Result<String> {
    let bytes = Input::named(path).and_then(|list| input::read_whole(&list, Reading::default()));
    let bytes = bytes.map_err(|error| fault_of(path, &error))?;
    let mut list = String::from_utf8(bytes).unwrap_or_else(|error| {
        warn(
            path,
            "not valid UTF-8, so each bad byte in it matches any bad byte; save it as UTF-8",
        );
        to_text(error.as_bytes())
    });
    if !keep_cr && list.contains('\r') {
        list = list.replace("\r\n", "\n");
        if list.contains('\r') && list.lines().count() == 1 {
            warn(path, "it has CRs and no LF, so it was read as one pattern");
        }
    }
    list.extend((!list.is_empty() && !list.ends_with('\n')).then_some('\n'));
    Ok(list)
}

/// Like [`read_list`], for the bytes as they are stored.
fn read_utf8_list(path: &Path) -> anyhow::Result<String> {
    let text = Input::named(path).and_then(|list| std::io::read_to_string(list.open()?));
    let text = text.map_err(|error| fault_of(path, &error))?;
    Ok(text.lines().flat_map(|line| [line, "\n"]).collect())
}

/// Each byte that is not valid UTF-8 reads as one U+FFFD, as it does in the text.
pub fn to_text(bytes: &[u8]) -> String {
    let replaced = |invalid: &[u8]| std::iter::repeat_n(char::REPLACEMENT_CHARACTER, invalid.len());
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(replaced(chunk.invalid())))
        .collect()
}
