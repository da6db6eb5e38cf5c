//! `pmgrep subseq`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::{ArgMatches, Args, ValueHint};

use super::Status;
use super::faults::fault_of;
use super::options::{engine_names, parse_size};
use super::search::Search;
use super::search_options::SearchOptions;
use crate::QueryKind;
use crate::engines::subseq::Engine;
use crate::engines::subseq::index::Index;
use crate::input::sample_len;
use crate::pattern::Syntax;
use crate::sys::stdio;

const DEFAULT_MAX_MEMORY: usize = (1_usize << 30).saturating_mul(4);

/// What has no meaning once lines print out of their order, and where there are no lines.
const OF_LINES_IN_ORDER: [&str; 8] = [
    "passthru",
    "stop_on_nonmatch",
    "context",
    "after_context",
    "before_context",
    "heading",
    "ends",
    "fastx",
];
const OF_LINES: [&str; 10] = [
    "trim",
    "max_columns",
    "count_matches",
    "line_number",
    "column",
    "byte_offset",
    "only_matching",
    "vimgrep",
    "json",
    "engine",
];
const NOT_RANKED: [&str; 6] = [
    "count_matches",
    "invert_match",
    "count",
    "files_with_matches",
    "files_without_match",
    "whole",
];

#[derive(Args)]
#[group(skip)]
#[command(mut_arg("first_operand", |query| query.value_name("QUERY")))]
#[command(mut_arg("fixed_strings", |it| it.hide(true)))]
#[command(mut_arg("extended_regexp", |it| it.hide(true)), mut_arg("basic_regexp", |it| it.hide(true)))]
#[command(
    after_help = r"A query is plain text. A match is the line's shortest window that holds it.

Exit status: 0 if a line or query was selected, 1 if none was, 2 after an error.

Examples:
  git ls-files | pmgrep subseq -S --top 10 srcmain
  pmgrep subseq -o --window 12 abc notes.txt
  pmgrep subseq --whole -f queries.txt events.log
  pmgrep subseq --index paths.idx QZ"
)]
pub struct Arguments {
    #[command(flatten)]
    own: SubsequenceOptions,
    #[command(flatten)]
    search: SearchOptions,
    /// The algorithm that selects lines
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Running")]
    #[arg(value_parser = engine_names(&Engine::ALL, Engine::name))]
    engine: String,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Subsequences")]
struct SubsequenceOptions {
    /// The query must lie within this many characters
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// Print the best lines first: tight matches and word starts win
    #[arg(long, conflicts_with_all = OF_LINES_IN_ORDER, conflicts_with_all = NOT_RANKED)]
    rank: bool,
    /// Like --rank, but print only the first N
    #[arg(long, value_name = "N", conflicts_with_all = OF_LINES_IN_ORDER, conflicts_with_all = NOT_RANKED)]
    top: Option<NonZeroUsize>,
    /// Read each input as one string, and print each query that it holds with the offset where it completes
    #[arg(long, conflicts_with_all = OF_LINES_IN_ORDER, conflicts_with_all = OF_LINES)]
    whole: bool,
    /// With --whole, answer from a structure in memory: 0 is the full automaton, and each level more trades time for space
    #[arg(long, value_name = "L", requires = "whole", conflicts_with = "window")]
    levels: Option<u32>,
    /// With --levels, refuse a structure that needs more memory than this [default: 4G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, requires = "levels")]
    max_memory: Option<usize>,
    /// Search the text of this index, which `pmgrep index` wrote
    #[arg(long, value_name = "INDEX", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["files_from", "encoding", "raw", "recursive", "dereference_recursive"])]
    index: Option<PathBuf>,
}

impl Arguments {
    pub(super) fn run(self, matches: &ArgMatches) -> anyhow::Result<Status> {
        let SubsequenceOptions { window, rank, top, whole, levels, max_memory, index } = self.own;
        ensure!(
            index.is_none() || self.search.paths().is_empty(),
            "--index takes no PATH: the index holds the text"
        );
        let mut search = self.search.prepare(matches, false)?;
        ensure!(
            matches!(search.query.options.syntax, Syntax::Rust | Syntax::Fixed),
            "-E and -G have no meaning here: a query is plain text"
        );
        search.query.kind =
            if whole { QueryKind::WholeSubsequence } else { QueryKind::Subsequence };
        search.query.window = window;
        search.query.top = top.map(usize::from).or(rank.then_some(usize::MAX));
        search.config.layout.is_reordered = search.query.top.is_some();
        if let Some(levels) = levels {
            search.query = search.query.levels(levels, max_memory.unwrap_or(DEFAULT_MAX_MEMORY));
        }
        if let Some(path) = index {
            open_index(&path, &mut search).map_err(|error| fault_of(&path, &error))?;
        }
        search.with_engine(self.engine).run()
    }
}

fn open_index(path: &Path, search: &mut Search) -> std::io::Result<()> {
    let index = Index::open(path)?;
    let origin = index.origin()?;
    if origin.has_changed() && !search.config.hide_file_errors {
        let path = path.display();
        let name = origin.name.display();
        stdio::say(&format!("pmgrep: {path}: warning: {name} has changed since it was indexed\n"));
    }
    let text = index.text();
    // The first bytes tell whether the text is binary, before any block is checked.
    index.check_text(text.offset, sample_len(&text.map.bytes()[text.bytes.clone()]))?;
    search.inputs.replace_by(origin.name, text);
    search.config.settings.stored = Some(index.into());
    Ok(())
}
