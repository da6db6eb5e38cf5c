//! The settings that have no meaning together.

use super::{CountBy, QueryBuilder, QueryKind};
use crate::pattern::{Error, Strands, Syntax};
use crate::records::RecordFormat;

/// Whether a setting is in force, and what the command calls it.
pub type Setting<'a> = (bool, &'a str);

/// Refuses the first pair of settings that are both in force, for the reason that stands with it.
pub fn refuse_pairs(pairs: &[(Setting, Setting, &str)]) -> Result<(), Error> {
    match pairs.iter().find(|(first, second, _)| first.0 && second.0) {
        Some(((_, first), (_, second), why)) => {
            Err(Error::Refused(format!("{first} does not go with {second}: {why}")))
        }
        None => Ok(()),
    }
}

impl QueryBuilder {
    #[rustfmt::skip]
    pub(super) fn check(&self) -> Result<(), Error> {
        let options = self.options;
        let errors = (self.best || self.errors.is_some(), "errors");
        let perl = (self.uses_pcre(), "-P");
        let conditions = (self.has_conditions(), "--and or --not");
        let multiline = (options.multiline, "--multiline");
        let records = (self.record_start.is_some(), "--record-start");
        let replace = (self.replace.is_some(), "--replace");
        let excerpt = (self.excerpt.is_some(), "--excerpt");
        let count_by = (self.count_by.is_some(), "--count-by");
        let fastx = (self.sequences, "--fastx");
        let subseq = (options.subsequence, "subseq");
        let ranked = (self.top.is_some() && subseq.0, "--rank or --top");
        let codes = (options.iupac || options.strands != Strands::Forward, "--iupac or --both-strands");
        let other_units = match self.kind {
            QueryKind::WholeSubsequence => (true, "--whole"),
            kind => (matches!(kind, QueryKind::TreeNodes | QueryKind::TreePaths), "tree"),
        };
        let finds_nodes = self.kind == QueryKind::TreeNodes;
        let of_lines = [(!self.and.is_empty() || (conditions.0 && !finds_nodes), conditions.1), (self.per_file, "--per-file"), records, multiline, (self.perl, "-P"), replace, excerpt,
            (count_by.0 && !(finds_nodes && matches!(self.count_by, Some(CountBy::Field(_)))), count_by.1), fastx, errors, ranked];
        let fields = (!self.records.searched.is_empty(), "--field");
        let select = (!self.records.selected.is_empty(), "--select");
        let parse = (self.records.parse.is_some(), "--parse");
        let merge = (self.records.merges, "--merge");
        let csv = (self.records.format == Some(RecordFormat::Csv), "--format csv");
        let of_lists = (self.each_pattern || self.overlapping, "--each-pattern or --overlapping");
        let names = (self.each_pattern || self.names_pattern, "--show-pattern or --each-pattern");
        let affixes = (!(self.exact_prefix.is_empty() && self.exact_suffix.is_empty()), "--exact-prefix or --exact-suffix");
        let entries = (self.records.entries, "--entries");
        let reads_records = (self.reads_records(), "fields and times");
        let counts_matches = (matches!(self.count_by, Some(CountBy::Match | CountBy::Pattern)), "--count-by");
        refuse_pairs(&[
            ((reads_records.0 && (!finds_nodes || fields.0 || self.reads_times()), reads_records.1), other_units, "there are no such records to read"),
            (reads_records, fastx, "a sequence has neither"),
            (reads_records, ranked, "only lines are ranked"),
            (fields, multiline, "each line end in a value reads as a space"),
            ((fields.0 && self.patterns.given.is_empty() && !conditions.0, fields.1), (true, "no pattern"), "give one with -e, or test the field with --where"),
            ((counts_matches.0 && self.patterns.given.is_empty(), "--count-by match or pattern"), (true, "no pattern"), "give one with -e"),
            (select, replace, "the fields print in place of the record"),
            (select, excerpt, "the fields print in place of the record"),
            (select, count_by, "only counts are printed"),
            (parse, (self.records.format.is_some(), "--format"), "the groups are the fields"),
            (of_lists, multiline, "the matches of one search decide which lines belong together"),
            (of_lists, other_units, "there are no lines to select"),
            ((self.overlapping || affixes.0, "--overlapping, --exact-prefix or --exact-suffix"), subseq, "a query is plain text with one window"),
            (affixes, other_units, "there are no lines to select"),
            (names, (self.invert, "-v"), "what is selected then has no match"),
            (names, (self.patterns.given.is_empty(), "no pattern"), "give one with -e"),
            (entries, records, "each says where a record starts"),
            (csv, (records.0 || entries.0, "--record-start or --entries"), "a row is a record"),
            (csv, (options.null_data, "--null-data"), "rows end in LF"),
            (merge, count_by, "only counts are printed"),
            (replace, (count_by.0 && !counts_matches.0, "--count-by of a field or a time"), "no match is printed"),
            ((self.top.is_some() && !subseq.0, "--top"), (!count_by.0, "printed lines"), "it shortens a tally of --count-by, and -m limits lines"),
        ])?;
        refuse_pairs(&of_lines.map(|it| (it, other_units, "there are no lines to select")))?;
        refuse_pairs(&[
            (perl, errors, "PCRE2 matches only exactly"),
            (perl, subseq, "a query is plain text"),
            (perl, (options.syntax != Syntax::Rust, "-E or -G"), "a pattern has one syntax"),
            (perl, (options.ignore_accents, "--ignore-accents"), "PCRE2 reads letters as they are"),
            (perl, codes, "PCRE2 reads letters as they are"),
            (errors, subseq, "a query's letters must all be there"),
            ((self.best, "--best"), conditions, "they need a bound that is known beforehand"),
            (multiline, subseq, "--whole searches across lines"),
            (multiline, fastx, "a sequence is always searched across its lines"),
            (multiline, (options.null_data, "--null-data"), "that already searches across lines"),
            (records, fastx, "sequence files have their own records"),
            (records, ranked, "only lines are ranked"),
            (replace, (fastx.0 && !count_by.0, fastx.1), "records print unchanged"),
            (replace, (self.count_by == Some(CountBy::Pattern), "--count-by pattern"), "no match is printed"),
            (excerpt, fastx, "records print unchanged"),
            (count_by, excerpt, "only counts are printed"),
            (count_by, ranked, "only counts are printed"),
            (counts_matches, (self.invert, "-v"), "what is selected then has no match"),
        ])
    }
}
