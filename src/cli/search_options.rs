//! The options that all search commands share, and the run of a search with them.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, anyhow};
use clap::builder::PossibleValue;
use clap::{ArgAction, ArgMatches, Args, ValueEnum, ValueHint};
use encoding_rs::Encoding;

use super::parse_size;
use super::patterns::PatternOptions;
use super::search::Search;
use crate::input::{Filters, Inputs, NameRule, Reading, Strategy, Unpack, WalkOptions};
use crate::output::{Format, Layout};
use crate::pattern::{Case, Options, Strands};
use crate::search::{Binary, Config, Report, When};
use crate::simd::{self, Level};

#[derive(Args)]
#[group(skip)]
#[command(disable_help_flag = true, args_override_self = true)]
pub struct SearchOptions {
    /// What to search for, unless -e or -f is given
    #[arg(value_name = "PATTERN", help_heading = None)]
    first_operand: Option<OsString>,
    /// Files and directories to search; - is standard input
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath, help_heading = None)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    patterns: PatternOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    files: FileOptions,
    #[command(flatten)]
    compressed: CompressedOptions,
    #[command(flatten)]
    sequences: SequenceOptions,
    #[command(flatten)]
    running: RunningOptions,
}

#[derive(Args)]
#[group(skip)]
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
#[group(skip)]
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
#[group(skip)]
#[command(next_help_heading = "Compressed files")]
struct CompressedOptions {
    /// Open the compressed files and archives in a walk too, as named ones always are
    #[arg(short = 'z', long)]
    search_zip: bool,
    /// Search compressed files and archives as the bytes that they are
    #[arg(long, conflicts_with = "search_zip")]
    raw: bool,
    /// Whether LZW and LZ78 are searched phrase by phrase or decoded
    #[arg(long, value_name = "HOW", default_value = "auto")]
    strategy: Strategy,
    /// In phrase search, keep descriptions only this many references apart: less memory, more time
    #[arg(long, value_name = "N", default_value = "1")]
    tau: NonZeroUsize,
}

impl ValueEnum for Strategy {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Auto, Self::Phrases, Self::Decode]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(["auto", "phrases", "decode"][*self as usize]))
    }
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Sequence files")]
struct SequenceOptions {
    /// Search the sequences of FASTA or FASTQ records, across line wraps and in any case; -o prints BED
    #[arg(long, conflicts_with_all = ["line_number", "column", "byte_offset", "heading", "json", "ends", "null_data"])]
    #[arg(conflicts_with_all = ["context", "after_context", "before_context"])]
    fastx: bool,
    /// Read patterns as IUPAC nucleotide codes
    #[arg(long, requires = "fastx")]
    iupac: bool,
    /// Search for the reverse complement too
    #[arg(long, requires = "fastx")]
    both_strands: bool,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Running")]
struct RunningOptions {
    /// The number of threads; 0 means one for each core
    #[arg(short = 'j', long, value_name = "N", default_value = "0")]
    threads: usize,
    /// Say on standard error which engine was chosen, and why
    #[arg(long)]
    explain: bool,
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
    /// `implies_zip` stands for `-z`.
    pub fn prepare(&self, matches: &ArgMatches, implies_zip: bool) -> anyhow::Result<Search> {
        let unpack = match self.compressed {
            CompressedOptions { raw: true, .. } => Unpack::None,
            CompressedOptions { search_zip, .. } if search_zip || implies_zip => Unpack::All,
            _ => Unpack::Named,
        };
        let Self { patterns, files, sequences, running, .. } = self;
        let written = patterns.options();
        let options = Options {
            case: if sequences.fastx { Case::Insensitive } else { written.case },
            null_data: files.null_data,
            verbatim: files.verbatim,
            iupac: sequences.iupac,
            strands: if sequences.both_strands { Strands::Both } else { Strands::Forward },
            ..written
        };
        let patterns = patterns.read(self.first_operand.clone(), matches, files.verbatim)?;
        let inputs = self.inputs(matches, unpack)?;
        let config = self.config(inputs.are_many, unpack)?;
        Ok(Search {
            patterns,
            options,
            inputs,
            config,
            explain: running.explain,
            stats: running.stats,
        })
    }

    fn inputs(&self, matches: &ArgMatches, unpack: Unpack) -> anyhow::Result<Inputs> {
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
        let rules: Vec<_> = rules.into_iter().map(|(_, rule, glob)| (rule, glob)).collect();
        let filters = Filters::new(&rules, &files.glob, &files.types, &files.type_not)
            .map_err(anyhow::Error::from_boxed)?;
        let options = WalkOptions {
            follow_links: files.dereference_recursive,
            hidden: files.hidden,
            no_ignore: files.no_ignore,
            unpacks: unpack == Unpack::All,
            filters: filters.into(),
        };
        Ok(Inputs::new(paths, options))
    }

    fn config(&self, many_inputs: bool, unpack: Unpack) -> anyhow::Result<Config> {
        let Self { output, files, running, .. } = self;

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
                invert: self.patterns.invert_match,
                path: output.with_filename || (many_inputs && !output.no_filename),
                member_paths: !output.no_filename,
                heading: output.heading,
                null: output.null,
                line_number: output.line_number || output.column,
                column: output.column,
                offset: output.byte_offset,
                cost: false,
                align: false,
                color: output.color == When::Always
                    || (output.color == When::Auto && terminal_takes_color()),
                context: before.or(after).map(|_| (before.unwrap_or(0), after.unwrap_or(0))),
            },
            reading: Reading {
                terminator: if files.null_data { 0 } else { b'\n' },
                encoding: encoding.transpose()?,
                max_line: files.max_line_size,
                records: self.sequences.fastx,
                unpack,
                strategy: self.compressed.strategy,
                tau: self.compressed.tau,
                threads: NonZeroUsize::new(running.threads),
            },
            binary: match files {
                FileOptions { text: true, .. } => Binary::AsText,
                FileOptions { skip_binary: true, .. } => Binary::Skipped,
                _ => Binary::Guarded,
            },
            max_count: output.max_count,
            stdin_name: files.label.clone().unwrap_or(stdin_name.into()).into_encoded_bytes(),
            line_buffered: output.line_buffered,
            hide_file_errors: output.no_messages,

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
