//! `pmgrep rg`: the options of the other searches, under ripgrep's letters and with its defaults.

use anyhow::{bail, ensure};
use clap::builder::Resettable;
use clap::{Arg, ArgMatches, Args};
use regex_syntax::ast::ErrorKind;
use regex_syntax::ast::parse::Parser;

use super::Status;
use super::approx::ErrorOptions;
use super::options::parse_size;
use super::record_options::RecordOptions;
use super::search::Search;
use super::search_options::SearchOptions;
use crate::api::driver::{Binary, Given};
use crate::pattern::{MatchRules, Syntax, has_literal_byte};

/// Editors read the version to learn which options they may use.
const VERSION: &str = concat!("15.2.0 (as implemented by pmgrep ", env!("CARGO_PKG_VERSION"), ")");

/// Every letter of ripgrep's, with the name of its option here.
const LETTERS: [(char, &str); 41] = [
    ('.', "hidden"),
    ('0', "null"),
    ('A', "after-context"),
    ('B', "before-context"),
    ('C', "context"),
    ('E', "encoding"),
    ('F', "fixed-strings"),
    ('H', "with-filename"),
    ('I', "no-filename"),
    ('L', "dereference-recursive"),
    ('M', "max-columns"),
    ('N', "no-line-number"),
    ('P', "perl-regexp"),
    ('S', "smart-case"),
    ('T', "type-not"),
    ('U', "multiline"),
    ('V', "version"),
    ('a', "text"),
    ('b', "byte-offset"),
    ('c', "count"),
    ('d', "max-depth"),
    ('e', "regexp"),
    ('f', "file"),
    ('g', "glob"),
    ('h', "help"),
    ('i', "ignore-case"),
    ('j', "threads"),
    ('l', "files-with-matches"),
    ('m', "max-count"),
    ('n', "line-number"),
    ('o', "only-matching"),
    ('p', "pretty"),
    ('q', "quiet"),
    ('r', "replace"),
    ('s', "no-ignore-case"),
    ('t', "type"),
    ('u', "unrestricted"),
    ('v', "invert-match"),
    ('w', "word-regexp"),
    ('x', "line-regexp"),
    ('z', "search-zip"),
];

/// ripgrep refuses no combination of its options. Where these have no meaning, they give way.
const WITHOUT_CONFLICTS: [&str; 5] = ["json", "vimgrep", "files", "type-list", "count-matches"];

#[derive(Args)]
#[group(skip)]
#[command(mut_args(as_in_ripgrep), display_name = "ripgrep", version = VERSION)]
#[command(
    after_help = r"This takes ripgrep's command line, and follows its defaults, output and exit status. So does the
program when it is run by the name rg. The config file is the one that RIPGREP_CONFIG_PATH names.

Exit status: 0 if a line was selected, 1 if none was, 2 after an error.

Examples:
  pmgrep rg -trust 'fn \w+'
  pmgrep rg -U 'struct \w+ \{\s+name' src
  pmgrep rg -o 'user=(\w+)' -r '$1' app.log
  pmgrep rg --max-cost 1 recieve docs"
)]
pub struct Arguments {
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    records: RecordOptions,
    #[command(flatten)]
    errors: ErrorOptions,
    /// The regex engine; auto takes PCRE2 only for a pattern that needs it
    #[arg(long, value_name = "NAME", help_heading = "Running")]
    #[arg(value_parser = ["default", "pcre2", "auto"])]
    engine: Option<String>,
}

fn as_in_ripgrep(option: Arg) -> Arg {
    let Some(name) = option.get_long().map(str::to_owned) else { return option };
    let letter = LETTERS.iter().find(|(_, long)| *long == name).map(|&(letter, _)| letter);
    let mut option = option.short(Resettable::from(letter)).short_alias(None);
    if WITHOUT_CONFLICTS.contains(&name.as_str()) {
        option = option.conflicts_with(Resettable::Reset);
    }
    match name.as_str() {
        "binary" => option.long("verbatim").hide(true),
        "search-binary" => option.visible_alias("binary"),
        "dereference-recursive" => option.help("Follow symbolic links; also --follow"),
        "color" => option.num_args(1).require_equals(false),
        "no-config" => option.help("Do not read the config file, which RIPGREP_CONFIG_PATH names"),
        "multiline-dotall" => option.help("With -U, let a dot match the end of a line"),
        "context" => option.help("Show this many lines before and after each selected one"),
        "stats" => option.help("Print counts of matches, files and bytes after the results"),
        "no-heading" => option.help("Show the file's name on each line, also on a terminal"),
        "search-zip" => option.help("Search inside the files that are named as compressed ones"),
        "max-filesize" => option.value_parser(size_in_capitals),
        _ => option,
    }
}

fn size_in_capitals(text: &str) -> Result<usize, &'static str> {
    match text.ends_with(char::is_lowercase) {
        true => Err("expected a number, with an optional K, M or G"),
        false => parse_size(text),
    }
}

impl Arguments {
    pub(super) fn run(mut self, matches: &ArgMatches) -> anyhow::Result<Status> {
        self.search.follow_ripgrep();
        let mut lists = matches.get_raw("file").into_iter().flatten();
        ensure!(
            !(lists.any(|list| list == "-") && self.search.paths().iter().any(|it| it == "-")),
            "standard input cannot be both the list of patterns and a text to search"
        );
        let mut search = self.search.prepare(matches, false)?.with_records(self.records);
        for given in &mut search.query.patterns.given {
            if let (Given::Pattern(pattern), Syntax::Rust) = (given, search.query.options.syntax) {
                open_first_group(pattern);
            }
        }
        if let Some(engine) = self.engine.as_deref() {
            search.query.perl = engine == "pcre2";
            search.query.perl_if_needed = engine == "auto";
        }
        check_patterns(&search)?;
        let has_no_patterns = search.query.patterns.lines().is_empty() && !search.query.invert;
        if has_no_patterns || search.config.settings.max_count == Some(0) {
            return Ok(Status::NothingSelected);
        }
        if self.errors.asks_for_errors() {
            search.query.options.rules = MatchRules::default();
            return self.errors.run(search);
        }
        ErrorOptions::check_none_given(matches, "--max-cost")?;
        search.run()
    }
}

/// ripgrep puts each pattern in a group, so one such as `a)(b` is whole there.
fn open_first_group(pattern: &mut String) {
    let fault = |pattern: &str| Parser::new().parse(pattern).err().map(|it| it.kind().clone());
    if pattern.contains(')') && fault(pattern) == Some(ErrorKind::GroupUnopened) {
        let grouped = format!("(?:{pattern})");
        if fault(&grouped).is_none() {
            *pattern = grouped;
        }
    }
}

/// Refuses what ripgrep refuses, and the other commands take.
fn check_patterns(search: &Search) -> anyhow::Result<()> {
    let patterns = search.query.patterns.with_line_ends();
    ensure!(
        search.query.options.null_data
            || search.query.options.multiline
            || !patterns.iter().any(|pattern| pattern.contains('\n')),
        "a match cannot hold the end of a line; --multiline (-U) searches across lines"
    );
    let asks_for_nul = |pattern: &&str| {
        pattern.contains('\0')
            || (search.query.options.syntax == Syntax::Rust
                && pattern.contains("00")
                && regex_syntax::parse(pattern).is_ok_and(|hir| has_literal_byte(&hir, 0)))
    };
    let takes_nul = search.config.settings.binary == Binary::AsText || search.query.perl;
    if !takes_nul && patterns.iter().any(asks_for_nul) {
        bail!("a pattern holds a NUL, which marks a file as binary; --text (-a) searches for it");
    }
    Ok(())
}
