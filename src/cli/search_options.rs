//! The options of the commands that search lines.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::PossibleValue;
use clap::{ArgMatches, Args, ValueEnum, ValueHint};

use super::dialect::Dialect;
use super::drive::Config;
use super::patterns::{ListForm, PatternOptions};
use super::query_options::QueryOptions;
use super::search::Search;
use super::shared_options::SharedOptions;
use super::strategy_notes::strategy_name;
use super::{Status, listing};
use crate::QueryBuilder;
use crate::api::driver::{Binary, ContextLines, ContextRules, Strategy};
use crate::output::{Format, Layout, Report, SEARCHED_CONTEXT};
use crate::pattern::Options;

/// What has no meaning where nothing is searched.
const OF_RESULTS: [&str; 5] =
    ["count", "count_matches", "files_with_matches", "files_without_match", "json"];
const OF_CONTEXT: [&str; 3] = ["context", "after_context", "before_context"];
/// What has no meaning where no lines are printed.
const OF_LINE_TEXT: [&str; 4] = ["passthru", "stop_on_nonmatch", "trim", "max_columns"];

#[derive(Args)]
#[group(skip)]
pub struct SearchOptions {
    /// What to search for, unless -e or -f is given
    #[arg(index = 1, value_name = "PATTERN", help_heading = None)]
    first_operand: Option<OsString>,
    /// Files and directories to search; - is standard input
    #[arg(index = 2, value_name = "PATH", value_hint = ValueHint::AnyPath, help_heading = None)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    patterns: PatternOptions,
    #[command(flatten)]
    query: QueryOptions,
    #[command(flatten)]
    lines: LineOptions,
    /// Print the files that would be searched, and take no pattern
    #[arg(help_heading = "Files", display_order = 900, overrides_with = "type_list")]
    #[arg(id = "list_files", long = "files", conflicts_with_all = OF_RESULTS)]
    list_files: bool,
    /// Print the types of files, with their globs
    #[arg(long, help_heading = "Files", display_order = 901, conflicts_with_all = OF_RESULTS)]
    type_list: bool,
    #[command(flatten)]
    sequences: SequenceOptions,
    #[command(flatten)]
    shared: SharedOptions,
    /// Lines end in NUL, not in LF
    #[arg(long, help_heading = "Reading")]
    null_data: bool,
    /// CR LF ends a line as LF does (the default, but not in rg)
    #[arg(long, help_heading = "Reading", overrides_with = "no_crlf")]
    crlf: bool,
    /// CR is an ordinary character
    #[arg(long, help_heading = "Reading")]
    no_crlf: bool,
    #[command(flatten)]
    compressed: CompressedOptions,
    /// Print the version of PCRE2, which -P uses
    #[arg(long, help_heading = "Running")]
    pcre2_version: bool,
    /// Whether every operand is a path.
    #[arg(skip)]
    pub needs_no_pattern: bool,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Output")]
struct LineOptions {
    /// Show line numbers
    #[arg(short = 'n', long, overrides_with = "no_line_number")]
    line_number: bool,
    /// Hide line numbers
    #[arg(short = 'N', long)]
    no_line_number: bool,
    /// Show the line number and the byte column of the first match
    #[arg(long, overrides_with = "no_column")]
    column: bool,
    /// Hide columns
    #[arg(long, hide = true)]
    no_column: bool,
    /// Show the byte offset of each line, or with -o of each match
    #[arg(short = 'b', long)]
    byte_offset: bool,
    /// Print only the matches, one on each line
    #[arg(short = 'o', long)]
    only_matching: bool,
    /// Show this many lines after each selected one
    #[arg(short = 'A', long, value_name = "N")]
    after_context: Option<usize>,
    /// Show this many lines before each selected one
    #[arg(short = 'B', long, value_name = "N")]
    before_context: Option<usize>,
    /// Show this many lines before and after each selected one; grep's -3 is -C3
    #[arg(short = 'C', long, value_name = "N")]
    context: Option<usize>,
    /// Show all the other lines too, as context
    #[arg(long, alias = "passthrough", overrides_with_all = OF_CONTEXT)]
    passthru: bool,
    /// Stop each input at the first unselected line after a selected one
    #[arg(long)]
    stop_on_nonmatch: bool,
    /// Leave out the text of a line that has more bytes than this; 0 means no limit
    #[arg(short = 'M', long, value_name = "N")]
    max_columns: Option<usize>,
    /// Show the start of such a line
    #[arg(long)]
    max_columns_preview: bool,
    /// Leave out the white space at the start of each line
    #[arg(long)]
    trim: bool,
    /// Put a tab between the numbers of a line and its text
    #[arg(long)]
    initial_tab: bool,
    /// The same as --color=always --heading -n
    #[arg(short = 'p', long = "pretty", id = "pretty")]
    _pretty: bool,
    /// Show each file's name once, above its lines
    #[arg(long, overrides_with = "no_heading")]
    heading: bool,
    /// Show the file's name on each line (the default)
    #[arg(long)]
    no_heading: bool,
    /// Print a line once for each match, with its path, line number and column, as Vim's grepprg expects
    #[arg(long, conflicts_with_all = ["json", "ends", "heading", "fastx"])]
    vimgrep: bool,
    /// Print every offset at which some match ends
    #[arg(long, conflicts_with_all = ["json", "only_matching", "invert_match", "column", "byte_offset"])]
    #[arg(conflicts_with_all = OF_CONTEXT, conflicts_with_all = OF_LINE_TEXT)]
    ends: bool,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Running")]
struct CompressedOptions {
    /// Whether LZW and LZ78 are searched phrase by phrase (by a DFA, or by the thesis's sets) or decoded
    #[arg(long, value_name = "HOW", default_value = "auto")]
    strategy: Strategy,
    /// In phrase search, keep a description of only one phrase in N: less memory, more time
    #[arg(long, value_name = "N")]
    tau: Option<NonZeroUsize>,
}

impl ValueEnum for Strategy {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Auto, Self::Phrases, Self::Sets, Self::Decode]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(strategy_name(*self)))
    }
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Sequence files")]
struct SequenceOptions {
    /// Search the sequences of FASTA or FASTQ records, across line wraps and in any case; -o prints BED
    #[arg(long, conflicts_with_all = ["line_number", "column", "byte_offset", "heading", "ends", "null_data"])]
    #[arg(conflicts_with_all = OF_CONTEXT, conflicts_with_all = OF_LINE_TEXT)]
    fastx: bool,
    /// Read patterns as IUPAC nucleotide codes
    #[arg(long, requires = "fastx")]
    iupac: bool,
    /// Search for the reverse complement too
    #[arg(long, requires = "fastx")]
    both_strands: bool,
}

impl SearchOptions {
    pub fn paths(&self) -> Vec<PathBuf> {
        let first = self
            .first_operand
            .iter()
            .filter(|_| self.patterns.are_given() || self.needs_no_pattern);
        first.map(PathBuf::from).chain(self.paths.iter().cloned()).collect()
    }

    /// Makes the defaults ripgrep's.
    pub fn follow_ripgrep(&mut self) {
        self.shared.files.dialect = Dialect::RIPGREP;
    }

    pub fn ask_for_listing(matches: &ArgMatches) -> bool {
        ["list_files", "type_list", "pcre2_version"]
            .iter()
            .any(|id| matches!(matches.try_get_one(id), Ok(Some(true))))
    }

    /// Does what `--files`, `--type-list` or `--pcre2-version` asks for.
    pub(super) fn list(
        mut self,
        matches: &ArgMatches,
        implies_zip: bool,
    ) -> anyhow::Result<Status> {
        if self.pcre2_version {
            return listing::print_pcre2_version();
        }
        if !self.list_files {
            return listing::list_types(&self.shared.files.type_rules(matches));
        }
        self.shared.files.are_only_listed = true;
        let paths = self.first_operand.into_iter().map(PathBuf::from).chain(self.paths).collect();
        let (inputs, config) = self.shared.prepare(paths, matches, implies_zip, &[])?;
        listing::list_files(inputs, &config)
    }

    /// `implies_zip` stands for `-z`.
    pub fn prepare(&self, matches: &ArgMatches, implies_zip: bool) -> anyhow::Result<Search> {
        let Self { patterns, shared, sequences, .. } = self;
        let dialect = shared.files.dialect;
        let verbatim = shared.files.verbatim;
        let lists = match sequences.fastx {
            true => ListForm::Sequences,
            false if dialect.reads_verbatim => ListForm::StrictUtf8,
            false => ListForm::Text { keeps_cr: verbatim },
        };
        let mut query = QueryBuilder::default();
        query.records.needs_no_pattern = self.needs_no_pattern;
        if patterns.are_given() || !self.needs_no_pattern {
            query.patterns = patterns.read(self.first_operand.clone(), matches, lists)?;
        }
        query.options = Options {
            crlf: (self.crlf || self.no_crlf || dialect.reads_verbatim).then_some(self.crlf),
            rules: dialect.matching,
            reads_binary: shared.files.binary(false) == Binary::AsText,
            ..patterns.options()
        };
        let mut query = self
            .query
            .apply_to(query)
            .null_data(self.null_data)
            .verbatim(verbatim || (dialect.reads_verbatim && !self.query.ignore_accents))
            .invert(patterns.invert_match)
            .sequences(sequences.fastx)
            .iupac(sequences.iupac)
            .both_strands(sequences.both_strands);
        // A line that ends in NUL already holds the LFs that ripgrep's -U would cross.
        query.options.multiline &= !(dialect.matching.heeds_line_feeds && self.null_data);
        let (inputs, mut config) = shared.prepare(self.paths(), matches, implies_zip, &[])?;
        config.settings.phrases.strategy = self.compressed.strategy;
        config.settings.phrases.tau = self.compressed.tau;
        config.layout = Layout {
            bare_units: sequences.fastx,
            replaces: self.query.replace.is_some() && config.layout.report == Report::Lines,
            forward_patterns: sequences.both_strands.then(|| query.patterns.lines().len()),
            ..self.lines.layout(config.layout)
        };
        self.apply_dialect(&mut config, inputs.are_only_stdin());
        self.lines.set_context(&mut config);
        self.set_counting(&mut config, query.each_pattern);
        if self.query.diff {
            let lines = ContextLines { before: SEARCHED_CONTEXT, after: SEARCHED_CONTEXT };
            (config.settings.context, config.settings.context_rules) =
                (Some(lines), ContextRules::default());
            (config.layout.is_patch, config.layout.heading, config.layout.separates_groups) =
                (true, false, false);
        }
        if self.patterns.invert_match {
            config.layout.style.palette.invert();
        }
        Ok(Search { query, inputs, config })
    }

    fn apply_dialect(&self, config: &mut Config, reads_only_stdin: bool) {
        let Self { lines, .. } = self;
        let layout = &mut config.layout;
        let is_terminal = config.dialect.adapts_to_terminal && std::io::stdout().is_terminal();
        layout.heading = !lines.vimgrep && (lines.heading || (is_terminal && !lines.no_heading));
        let is_numbered = (layout.format == Format::Json && layout.rules.adds_no_json_fields)
            || (is_terminal && !reads_only_stdin);
        layout.line_number |= is_numbered && !lines.no_line_number;
        if self.null_data && config.dialect.ends_lines_as_read {
            layout.style.ending = Some(b"\0");
            config.settings.binary = Binary::AsText;
        } else if self.crlf && config.dialect.ends_lines_as_read {
            layout.style.ending = Some(b"\r\n");
        }
    }

    /// Matches are counted by the printer, which must then be shown the lines.
    fn set_counting(&self, config: &mut Config, each_pattern: bool) {
        let Config { layout, settings, stats, dialect, .. } = config;
        let asks = self.shared.counts_matches()
            || (dialect.counts_only_matches && self.lines.only_matching);
        layout.counts_pairs = each_pattern && !asks && layout.report == Report::Count;
        layout.prints_match_counts = (asks || each_pattern) && layout.report == Report::Count;
        let has_totals = dialect.prints_totals && (*stats || layout.format == Format::Json);
        layout.counts_matches = layout.prints_match_counts || has_totals;
        let counts_a_run = self.lines.stop_on_nonmatch && layout.report == Report::Count;
        settings.sink_only_counts =
            layout.report != Report::Lines && (layout.counts_matches || counts_a_run);
    }
}

impl LineOptions {
    fn set_context(&self, config: &mut Config) {
        let Config { layout, settings, dialect, .. } = config;
        let before = self.before_context.or(self.context);
        let after = self.after_context.or(self.context);
        let lines = ContextLines { before: before.unwrap_or(0), after: after.unwrap_or(0) };
        // In grep, context of no lines still has separators.
        let has_lines = lines.before > 0 || lines.after > 0;
        layout.separates_groups =
            has_lines || (before.or(after).is_some() && !dialect.has_loose_context);
        let prints_lines = layout.report == Report::Lines;
        let stops_after_run =
            self.stop_on_nonmatch && (prints_lines || layout.report == Report::Count);
        settings.context = match self.passthru && prints_lines {
            true => Some(ContextLines { before: 0, after: usize::MAX }),
            false => (layout.separates_groups || stops_after_run).then_some(lines),
        };
        settings.context_rules = ContextRules {
            starts_at_top: self.passthru && prints_lines,
            stops_after_run,
            selects_in_last_context: dialect.has_loose_context && prints_lines && lines.after > 0,
        };
    }

    fn layout(&self, shared: Layout) -> Layout {
        let column = self.column || (self.vimgrep && !self.no_column);
        Layout {
            format: match self {
                _ if shared.format == Format::Json => Format::Json,
                Self { ends: true, .. } => Format::Ends,
                Self { only_matching: true, .. } => Format::OnlyMatching,
                _ => Format::Lines,
            },
            heading: self.heading,
            line_number: self.line_number || ((column || self.vimgrep) && !self.no_line_number),
            column,
            line_for_each_match: self.vimgrep,
            path: shared.path || (self.vimgrep && shared.member_paths),
            offset: self.byte_offset,
            trims: self.trim,
            max_columns: self.max_columns.filter(|&limit| limit > 0),
            previews: self.max_columns_preview,
            initial_tab: self.initial_tab,
            ..shared
        }
    }
}
