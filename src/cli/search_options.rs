//! The options that all search commands share, and the run of a search with them.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, anyhow};
use clap::builder::PossibleValue;
use clap::{ArgAction, ArgMatches, Args, ValueEnum, ValueHint};
use encoding_rs::Encoding;

use super::patterns::PatternOptions;
use super::{Status, parse_size};
use crate::input::{self, Inputs, NameRule, Reading, WalkOptions};
use crate::matcher::Matcher;
use crate::output::{Format, Layout};
use crate::pattern::{self, Pattern};
use crate::search::{self, Binary, Config, Report, Summary, When};
use crate::simd::{self, Level};
use crate::stdio;

#[derive(Args)]
#[command(disable_help_flag = true, args_override_self = true)]
pub struct SearchOptions {
    /// What to search for, unless -e or -f is given
    #[arg(value_name = "PATTERN")]
    first_operand: Option<OsString>,
    /// Files and directories to search; - is standard input
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    patterns: PatternOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    files: FileOptions,
    #[command(flatten)]
    pub running: RunningOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
struct OutputOptions {
    /// Show line numbers
    #[arg(short = 'n', long)]
    line_number: bool,
    /// Show the line number and the byte column of the first match
    #[arg(long)]
    column: bool,
    /// Show the byte offset of each line, or with -o of each match
    #[arg(short = 'b', long)]
    byte_offset: bool,
    /// Print only the number of selected lines
    #[arg(short = 'c', long)]
    count: bool,
    /// Print only the names of the files with a selected line
    #[arg(short = 'l', long, overrides_with = "files_without_match")]
    files_with_matches: bool,
    /// Print only the names of the files with no selected line
    #[arg(short = 'L', long)]
    files_without_match: bool,
    /// Print only the matches, one on each line
    #[arg(short = 'o', long)]
    only_matching: bool,
    /// Print nothing, and stop at the first selected line
    #[arg(short = 'q', long, alias = "silent")]
    quiet: bool,
    /// Hide errors and warnings about files
    #[arg(short = 's', long)]
    no_messages: bool,
    /// Show file names, even for one input
    #[arg(short = 'H', long, overrides_with = "no_filename")]
    with_filename: bool,
    /// Hide file names
    #[arg(short = 'h', long)]
    no_filename: bool,
    /// Stop each input after this many selected lines
    #[arg(short = 'm', long, value_name = "N")]
    max_count: Option<u64>,
    /// Show this many lines after each selected one
    #[arg(short = 'A', long, value_name = "N")]
    after_context: Option<usize>,
    /// Show this many lines before each selected one
    #[arg(short = 'B', long, value_name = "N")]
    before_context: Option<usize>,
    /// Show this many lines before and after each selected one
    #[arg(short = 'C', long, value_name = "N")]
    context: Option<usize>,
    /// Follow each file name with a NUL
    #[arg(short = '0', long, visible_short_alias = 'Z')]
    null: bool,
    /// When to colour matches; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    color: When,
    /// Show each file's name once, above its lines
    #[arg(long, overrides_with = "no_heading")]
    heading: bool,
    /// Show the file's name on each line (the default)
    #[arg(long)]
    no_heading: bool,
    /// Write results as soon as they are found
    #[arg(long)]
    line_buffered: bool,
    /// Write JSON Lines, in ripgrep's format
    #[arg(long, conflicts_with_all = ["count", "files_with_matches", "files_without_match"])]
    json: bool,
    /// Print every offset at which some match ends
    #[arg(long, conflicts_with_all = ["json", "only_matching", "invert_match", "column", "byte_offset"])]
    #[arg(conflicts_with_all = ["context", "after_context", "before_context"])]
    ends: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Files")]
struct FileOptions {
    /// With no PATH, search the current directory and not standard input
    #[arg(short = 'r', long)]
    recursive: bool,
    /// Like -r, and follow symbolic links in directories
    #[arg(short = 'R', long, alias = "follow")]
    dereference_recursive: bool,
    /// Walk only the files that match this glob, or with a leading ! skip them; may be repeated
    #[arg(short = 'g', long, value_name = "GLOB")]
    glob: Vec<String>,
    /// Walk only the files of this type, such as rust, c or py; may be repeated
    #[arg(short = 't', long = "type", value_name = "TYPE")]
    types: Vec<String>,
    /// Skip the files of this type in a walk; may be repeated
    #[arg(long, value_name = "TYPE")]
    type_not: Vec<String>,
    /// Search only the files whose name matches
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Skip the files whose name matches
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    /// Skip the directories whose name matches
    #[arg(long, value_name = "GLOB")]
    exclude_dir: Vec<String>,
    /// Walk hidden files and directories too
    #[arg(long)]
    hidden: bool,
    /// Walk the files that .gitignore and .ignore exclude too
    #[arg(long)]
    no_ignore: bool,
    /// Search binary files as text
    #[arg(short = 'a', long, overrides_with = "skip_binary")]
    text: bool,
    /// Skip binary files, even named ones
    #[arg(short = 'I')]
    skip_binary: bool,
    /// Read CR as an ordinary character, and decomposed letters as they are spelled
    #[arg(short = 'U', long = "binary")]
    verbatim: bool,
    /// The encoding of inputs that have no byte-order mark, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Lines end in NUL, not in LF
    #[arg(long)]
    null_data: bool,
    /// The name to show for standard input
    #[arg(long, value_name = "NAME")]
    label: Option<OsString>,
    /// Refuse a line that is longer than this
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
    max_line_size: usize,
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub struct RunningOptions {
    /// The number of threads; 0 means one for each core
    #[arg(short = 'j', long, value_name = "N", default_value = "0")]
    threads: usize,
    /// Say on standard error which engine was chosen, and why
    #[arg(long)]
    pub explain: bool,
    /// Print counts of files, bytes and lines on standard error
    #[arg(long)]
    stats: bool,
    /// When to show a progress bar; auto means on a terminal, after a second
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    progress: When,
    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: Option<bool>,
}

impl ValueEnum for When {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Auto, Self::Always, Self::Never]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(["auto", "always", "never"][*self as usize]))
    }
}

/// The best vector instructions that the CPU has and the environment allows.
pub fn simd_level() -> anyhow::Result<Level> {
    let names = || simd::LEVEL_NAMES.join(", ");
    simd::allowed_level().map_err(|cap| {
        anyhow!("{} is {cap}, which is not one of {}", simd::LEVEL_VARIABLE, names())
    })
}

impl SearchOptions {
    /// The patterns, each followed by an LF, and how to read them.
    pub fn patterns(&self, matches: &ArgMatches) -> anyhow::Result<(String, pattern::Options)> {
        let list = self.patterns.read(self.first_operand.clone(), matches, self.files.verbatim)?;
        Ok((list, self.patterns.options(self.files.null_data, self.files.verbatim)))
    }

    pub(super) fn search(
        self,
        matcher: &dyn Matcher,
        pattern: &Pattern,
        matches: &ArgMatches,
    ) -> anyhow::Result<Status> {
        let inputs = self.inputs(matches)?;
        let config = self.config(pattern, inputs.are_many)?;
        let summary = search::search(matcher, inputs, &config)
            .map_err(|error| anyhow!("write error: {}", input::describe(&error)))?;
        if self.running.stats {
            stdio::say(&stats(&summary));
        }
        let selected = summary.totals.selected_lines > 0;
        Ok(match selected {
            true if self.output.quiet || !summary.had_error => Status::Success,
            _ if summary.had_error => Status::Error,
            _ => Status::NothingSelected,
        })
    }

    fn inputs(&self, matches: &ArgMatches) -> anyhow::Result<Inputs> {
        let files = &self.files;
        let first_path =
            self.first_operand.iter().filter(|_| self.patterns.are_given()).map(PathBuf::from);
        let mut paths: Vec<PathBuf> = first_path.chain(self.paths.iter().cloned()).collect();
        if paths.is_empty()
            && !(files.recursive || files.dereference_recursive || std::io::stdin().is_terminal())
        {
            paths.push("-".into());
        }
        let mut rules = Vec::new();
        for (id, rule, globs) in [
            ("include", NameRule::Include, &files.include),
            ("exclude", NameRule::Exclude, &files.exclude),
            ("exclude_dir", NameRule::ExcludeDir, &files.exclude_dir),
        ] {
            rules.extend(
                matches
                    .indices_of(id)
                    .into_iter()
                    .flatten()
                    .zip(globs)
                    .map(|(place, glob)| (place, rule, glob)),
            );
        }
        rules.sort_by_key(|&(place, ..)| place);
        let options = WalkOptions {
            follow_links: files.dereference_recursive,
            hidden: files.hidden,
            no_ignore: files.no_ignore,
            globs: files.glob.clone(),
            types: files.types.clone(),
            types_not: files.type_not.clone(),
            name_rules: rules.into_iter().map(|(_, rule, glob)| (rule, glob.clone())).collect(),
        };
        Inputs::new(paths, options).map_err(anyhow::Error::from_boxed)
    }

    fn config(&self, pattern: &Pattern, many_inputs: bool) -> anyhow::Result<Config> {
        let Self { output, files, running, .. } = self;
        let line_end = pattern.alphabet.line_end();
        let encoding = files.encoding.as_ref().filter(|name| *name != "auto").map(|name| {
            Encoding::for_label_no_replacement(name.as_bytes())
                .with_context(|| format!("--encoding {name}: no such encoding"))
        });
        let stdin_name = if output.json { "<stdin>" } else { "(standard input)" };
        let (before, after) =
            (output.before_context.or(output.context), output.after_context.or(output.context));
        Ok(Config {
            report: output.report(),
            layout: Layout {
                format: output.format(),
                line_end,
                invert: self.patterns.invert_match,
                path: output.with_filename || (many_inputs && !output.no_filename),
                heading: output.heading,
                null: output.null,
                line_number: output.line_number || output.column,
                column: output.column,
                offset: output.byte_offset,
                color: output.color == When::Always
                    || (output.color == When::Auto && terminal_takes_color()),
                context: before.or(after).map(|_| (before.unwrap_or(0), after.unwrap_or(0))),
            },
            reading: Reading {
                terminator: line_end.byte,
                encoding: encoding.transpose()?,
                max_line: files.max_line_size,
            },
            binary: match files {
                FileOptions { text: true, .. } => Binary::AsText,
                FileOptions { skip_binary: true, .. } => Binary::Skipped,
                _ => Binary::Guarded,
            },
            max_count: output.max_count,
            stdin_name: files.label.clone().unwrap_or(stdin_name.into()).into_encoded_bytes(),
            threads: NonZeroUsize::new(running.threads),
            line_buffered: output.line_buffered,
            hide_file_errors: output.no_messages,
            expects_utf8: pattern.has_non_ascii && files.encoding.is_none(),
            progress: running.progress,
        })
    }
}

impl OutputOptions {
    fn report(&self) -> Report {
        match self {
            Self { quiet: true, .. } => Report::Nothing,
            Self { files_with_matches: true, .. } => Report::NameIfSelected,
            Self { files_without_match: true, .. } => Report::NameIfNotSelected,
            Self { count: true, .. } => Report::Count,
            _ => Report::Lines,
        }
    }

    fn format(&self) -> Format {
        match self {
            Self { json: true, .. } => Format::Json,
            Self { ends: true, .. } => Format::Ends,
            Self { only_matching: true, .. } => Format::OnlyMatching,
            _ => Format::Lines,
        }
    }
}

fn terminal_takes_color() -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    std::io::stdout().is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

fn stats(summary: &Summary) -> String {
    let totals = &summary.totals;
    let rows = [
        ("files searched", totals.inputs),
        ("files selected", totals.inputs_with_selection),
        ("lines selected", totals.selected_lines),
        ("bytes read", summary.bytes_read),
        ("bytes decoded", totals.bytes_searched),
        ("milliseconds", summary.elapsed.as_millis() as u64),
    ];
    rows.map(|(name, number)| format!("{name}: {number}\n")).concat()
}
