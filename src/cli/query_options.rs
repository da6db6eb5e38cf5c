//! The options that ask more of a search than which lines match one of its patterns.

use std::ffi::OsString;

use clap::Args;

use super::patterns::to_text;
use super::record_options::parse_count_by;
use crate::{CountBy, QueryBuilder};

#[derive(Args, Clone)]
#[group(skip)]
#[command(next_help_heading = "Asking more")]
pub struct QueryOptions {
    /// Select a line only if it matches this pattern too; may be repeated
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub and: Vec<OsString>,
    /// Select a line only if it does not match this pattern; may be repeated
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    pub not: Vec<OsString>,
    /// Judge --and and --not on each file as a whole
    #[arg(long)]
    pub per_file: bool,
    /// Select whole records, each of which begins at a line that matches this regex
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pub record_start: Option<OsString>,
    /// Let a match cross the ends of lines
    #[arg(long)]
    pub multiline: bool,
    /// With --multiline, let a dot match the end of a line
    #[arg(long)]
    pub multiline_dotall: bool,
    /// Patterns are in PCRE2's syntax, with look-around and back-references
    #[arg(short = 'P', long, visible_alias = "pcre2")]
    pub perl_regexp: bool,
    /// Take PCRE2 only for patterns that need it
    #[arg(long)]
    pub auto_hybrid_regex: bool,
    /// Read a letter with accents or a stroke as its base letter
    #[arg(long)]
    pub ignore_accents: bool,
    /// Print this in place of each match, with $0 for the match and $1 or ${name} for a group
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    pub replace: Option<OsString>,
    /// Print the replacements as a patch, for git apply or patch -p1
    #[arg(long, requires = "replace")]
    pub diff: bool,
    /// Show each line's cheapest pattern, or with -o each match's
    #[arg(long)]
    show_pattern: bool,
    /// Print a line once for each pattern that it matches, with that pattern; -c counts those pairs
    #[arg(long)]
    each_pattern: bool,
    /// Let the matches of -o and --json overlap: one for each start, but one for each end
    #[arg(long)]
    overlapping: bool,
    /// Join this to the front of every pattern, and allow no error in it
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    exact_prefix: Option<String>,
    /// Join this to the back of every pattern, and allow no error in it
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    exact_suffix: Option<String>,
    /// Print only the matches of a line, and this many characters on each side
    #[arg(long, value_name = "N")]
    pub excerpt: Option<usize>,
    /// Print only counts over all inputs: by match, pattern, minute, hour, day, or a field such as .status
    #[arg(long, value_name = "WHAT", value_parser = parse_count_by)]
    pub count_by: Option<CountBy>,
}

impl QueryOptions {
    pub fn apply_to(&self, mut query: QueryBuilder) -> QueryBuilder {
        let text = |pattern: &OsString| to_text(pattern.as_encoded_bytes());
        query.and = self.and.iter().map(text).collect();
        query.not = self.not.iter().map(text).collect();
        query.record_start = self.record_start.as_ref().map(text);
        query.perl_if_needed = self.auto_hybrid_regex;
        query.replace = self.replace.clone().map(OsString::into_encoded_bytes);
        query.excerpt = self.excerpt;
        query.count_by = self.count_by.clone();
        query
            .per_file(self.per_file)
            .cheapest_pattern(self.show_pattern)
            .each_pattern(self.each_pattern)
            .overlapping(self.overlapping)
            .exact_prefix(self.exact_prefix.clone().unwrap_or_default())
            .exact_suffix(self.exact_suffix.clone().unwrap_or_default())
            .multiline(self.multiline)
            .dot_matches_line_end(self.multiline && self.multiline_dotall)
            .perl(self.perl_regexp)
            .ignore_accents(self.ignore_accents)
    }
}
