//! The options that every search has, for lines or in trees: which files, and what to say of them.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::{ArgAction, ArgMatches, Args};

use super::drive::Config;
use super::faults::STDIN_NAME;
use super::file_options::FileOptions;
use super::options::Running;
use super::style_options::StyleOptions;
use crate::api::driver::Settings;
use crate::index::IndexUse;
use crate::input::{Inputs, Reading};
use crate::output::{Format, Layout, Report, ZeroCounts};

/// The examples come before the many options.
const HELP_TEMPLATE: &str = "{about-with-newline}\n{usage-heading} {usage}{after-help}

--no-NAME cancels any option, such as one from the config file.

{all-args}";

#[derive(Args)]
#[group(skip)]
#[command(disable_help_flag = true, args_override_self = true, help_template = HELP_TEMPLATE)]
#[command(version, disable_version_flag = true)]
pub struct SharedOptions {
    #[command(flatten)]
    report: ReportOptions,
    #[command(flatten)]
    pub files: FileOptions,
    #[command(flatten)]
    style: StyleOptions,
    #[command(flatten)]
    pub running: Running,
    #[command(flatten)]
    tuning: TuningOptions,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Output")]
struct ReportOptions {
    /// Print only the number of results
    #[arg(short = 'c', long)]
    count: bool,
    /// Like -c, but count every match in a line
    #[arg(long, conflicts_with = "json")]
    count_matches: bool,
    /// Print a count for the files with no result too
    #[arg(long)]
    include_zero: bool,
    /// Print only the names of the files with a result
    #[arg(short = 'l', long, overrides_with = "files_without_match")]
    files_with_matches: bool,
    /// Print only the names of the files with no result
    #[arg(short = 'L', long)]
    files_without_match: bool,
    /// Print nothing, and stop at the first result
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
    /// Stop each input after this many results
    #[arg(short = 'm', long, value_name = "N")]
    max_count: Option<u64>,
    /// Follow each file name with a NUL
    #[arg(short = '0', long, visible_short_alias = 'Z')]
    null: bool,
    /// Write JSON Lines, in ripgrep's messages
    #[arg(long, conflicts_with_all = ["count", "files_with_matches", "files_without_match"])]
    json: bool,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Running")]
struct TuningOptions {
    /// Print counts of files, bytes and results on standard error
    #[arg(long)]
    stats: bool,
    /// Write results as soon as they are found
    #[arg(long, overrides_with = "block_buffered")]
    line_buffered: bool,
    /// Write results in large pieces, even to a terminal
    #[arg(long)]
    block_buffered: bool,
    /// Read every file, even where `pmgrep index` shows that it cannot match
    #[arg(long, help_heading = "Files", overrides_with = "trust_index")]
    no_index: bool,
    /// Take the list of files from the index, and miss what has changed since its last update
    #[arg(long, help_heading = "Files")]
    trust_index: bool,
    /// Map large files into memory (the default)
    #[arg(long, overrides_with = "no_mmap")]
    mmap: bool,
    /// Read large files, and do not map them
    #[arg(long)]
    no_mmap: bool,
    /// Do not read the config file, which PMGREP_CONFIG_PATH names
    #[arg(long = "no-config", id = "no_config")]
    _no_config: bool,
    /// Do as `pmgrep generate` does
    #[arg(long = "generate", id = "generate", value_name = "KIND", hide = true)]
    _generate: Option<String>,
    /// Print the version
    #[arg(short = 'V', long, action = ArgAction::Version)]
    version: Option<bool>,
}

impl SharedOptions {
    /// `implies_zip` stands for `-z`. Unless files are asked for by name or type, a walk takes those
    /// that end in one of `suffixes`, or all if there are none.
    pub fn prepare(
        &self,
        paths: Vec<PathBuf>,
        matches: &ArgMatches,
        implies_zip: bool,
        suffixes: &[&str],
    ) -> anyhow::Result<(Inputs, Config)> {
        let Self { report, files, running, tuning, .. } = self;
        let dialect = files.dialect;
        // ripgrep looks for NULs in one way in the files that it maps, and in another in the rest.
        let few_files = || paths.len() <= 10 && paths.iter().all(|path| path.is_file());
        let ripgrep_maps =
            dialect.watches_for_nuls && !tuning.no_mmap && (tuning.mmap || few_files());
        let ripgrep_maps = ripgrep_maps && (tuning.mmap || !paths.is_empty());
        let reading = Reading {
            threads: running.threads(),
            maps: !tuning.no_mmap,
            ..files.reading(implies_zip)?
        };
        let inputs = files.inputs(paths, matches, reading.unpack, suffixes)?;
        let stdin_name = if report.json || dialect.probes_stdin { "<stdin>" } else { STDIN_NAME };
        let layout = Layout {
            report: report.kind(),
            format: if report.json { Format::Json } else { Format::Lines },
            path: report.with_filename
                || ((inputs.are_many || files.has_list()) && !report.no_filename),
            member_paths: !report.no_filename,
            null: report.null,
            escapes_names: !dialect.adapts_to_terminal && std::io::stdout().is_terminal(),
            color: self.style.uses_color(&dialect),
            style: self.style.style(&dialect)?,
            zero_counts: if report.include_zero { ZeroCounts::All } else { dialect.zero_counts },
            rules: dialect.printing,
            draws_tables: std::io::stdout().is_terminal(),
            ..Layout::default()
        };
        let settings = Settings {
            reading,
            binary: files.binary(ripgrep_maps),
            max_count: report.max_count,
            index_use: match tuning {
                TuningOptions { no_index: true, .. } => IndexUse::None,
                TuningOptions { trust_index: true, .. } => IndexUse::Trusted,
                _ => IndexUse::Checked,
            },
            lists_all_files: report.files_without_match || report.include_zero,
            explains: running.explain,
            stdin_name: files.label.clone().unwrap_or(stdin_name.into()).into_encoded_bytes(),
            ..Settings::default()
        };
        let config = Config {
            settings,
            layout,
            line_buffered: (tuning.line_buffered || tuning.block_buffered)
                .then_some(tuning.line_buffered),
            hide_file_errors: report.no_messages,
            dialect,
            seeks_unselected: dialect.status_follows_files && report.files_without_match,
            progress: running.progress,
            explain: running.explain,
            stats: tuning.stats,
        };
        Ok((inputs, config))
    }

    /// Whether a count is one of matches, where a result may have several.
    pub fn counts_matches(&self) -> bool {
        self.report.count_matches
    }
}

impl ReportOptions {
    fn kind(&self) -> Report {
        match self {
            Self { quiet: true, .. } => Report::Nothing,
            Self { files_with_matches: true, .. } => Report::NameIfSelected,
            Self { files_without_match: true, .. } => Report::NameIfNotSelected,
            Self { count: true, .. } | Self { count_matches: true, .. } => Report::Count,
            _ => Report::Lines,
        }
    }
}
