//! The settings of a query.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::SystemTime;

use super::patterns::{Given, PatternList};
use super::records::RecordSettings;
use crate::api::{EditCosts, TreeFormat, setters};
use crate::engines::tree::find;
use crate::pattern::{Affixes, Bounds, Case, Options, Strands, Syntax};
use crate::records::{FieldForm, RecordFormat};
use crate::search::{Parts, Structure};
use crate::sys::threads::BusyThreads;

/// What the patterns of a [`Query`](super::Query) are, and what it selects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryKind {
    /// Lines or records that match a regex, exactly or with errors.
    #[default]
    Regex,
    /// Lines that hold a pattern's characters in order.
    Subsequence,
    /// The patterns that a whole input holds as subsequences. A hit's offset is where one completes.
    WholeSubsequence,
    /// The nodes of trees that one pattern such as `book(author(John))` finds.
    TreeNodes,
    /// The leaves of trees whose paths hold a pattern such as `book/author`.
    TreePaths,
}

/// What [`Search::tally`](crate::Search::tally) counts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CountBy {
    /// Each distinct match, after replacing. The commonest comes first.
    Match,
    /// For each pattern in order, the selected units that it matches.
    Pattern,
    /// Each value of this field in the selected records. The commonest comes first.
    Field(String),
    /// The selected units of each local minute that has any, in order.
    Minute,
    /// The same by hours.
    Hour,
    /// The same by days.
    Day,
}

/// The settings of a [`Query`](super::Query). At first they are those of `pmgrep regex`.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct QueryBuilder {
    pub(crate) kind: QueryKind,
    pub(crate) patterns: PatternList,
    pub(crate) options: Options,
    /// `None` leaves the choice to the planner.
    pub(crate) engine: Option<String>,
    pub(crate) perl: bool,
    pub(crate) perl_if_needed: bool,
    pub(crate) and: Vec<String>,
    pub(crate) not: Vec<String>,
    pub(crate) invert: bool,
    pub(crate) per_file: bool,
    pub(crate) record_start: Option<String>,
    pub(crate) sequences: bool,
    pub(crate) errors: Option<EditCosts>,
    pub(crate) error_percent: Option<u32>,
    pub(crate) exact_prefix: String,
    pub(crate) exact_suffix: String,
    pub(crate) names_pattern: bool,
    pub(crate) each_pattern: bool,
    pub(crate) overlapping: bool,
    pub(crate) min_cost: u32,
    pub(crate) best: bool,
    pub(crate) window: Option<usize>,
    pub(crate) structure: Option<Structure>,
    pub(crate) top: Option<usize>,
    pub(crate) tree: find::Settings,
    pub(crate) tree_format: Option<TreeFormat>,
    pub(crate) replace: Option<Vec<u8>>,
    pub(crate) excerpt: Option<usize>,
    pub(crate) count_by: Option<CountBy>,
    pub(crate) records: RecordSettings,
    pub(crate) needs: SinkNeeds,
    /// How many threads may share one long line, and how many of them its searches keep busy.
    pub(crate) threads: Option<NonZeroUsize>,
    pub(super) busy: Arc<BusyThreads>,
}

/// What a query must know of the sink that it will feed. The defaults serve [`Hit`](crate::Hit)s.
#[derive(Clone, Copy, Debug, Default)]
pub struct SinkNeeds {
    /// It takes no units, or takes them only to count their matches.
    pub only_counts: bool,
    /// It asks for no spans or costs.
    pub only_units: bool,
    /// Each pattern and strand has its own occurrences.
    pub separates_patterns: bool,
    /// What it takes in place of a unit that is one line, and of one in which a match may cross lines.
    pub parts: [Parts; 2],
    /// Matches in lines that follow each other are one unit.
    pub joins_neighbours: bool,
    /// An empty match at the very end of a text is passed over.
    pub skips_final_empty: bool,
    pub field_form: FieldForm,
    /// It prints no whole rows, so the header of CSV is of no use to it.
    pub hides_header: bool,
    /// It marks matches in their lines, so they cannot overlap.
    pub marks_lines: bool,
}

impl QueryBuilder {
    setters! { it:
        /// Sets what the patterns are, and what is selected.
        kind(kind: QueryKind) => it.kind = kind;
        /// Adds a pattern, or one for each of its lines. A unit must match one of those that are added.
        pattern(pattern: impl Into<String>) => it.patterns.given.push(Given::Pattern(pattern.into()));
        /// Adds a pattern for each line of `list`, which may have millions.
        list(list: impl Into<String>) => it.patterns.given.push(Given::List(list.into()));
        /// Adds a pattern that tallies call by `name`.
        named_pattern(name: impl Into<String>, pattern: impl Into<String>) =>
            it.patterns.given.push(Given::Named { name: name.into(), pattern: pattern.into() });
        /// Sets the language in which the patterns are written.
        syntax(syntax: Syntax) => it.options.syntax = syntax;
        /// Sets whether PCRE2 reads and matches the patterns. It needs the feature `pcre2`.
        perl(perl: bool) => it.perl = perl;
        /// Sets whether letters match in their other cases.
        case(case: Case) => it.options.case = case;
        /// Sets where a match may start and end.
        bounds(bounds: Bounds) => it.options.bounds = bounds;
        /// Sets whether a letter with accents or a stroke reads as its base letter.
        ignore_accents(ignore: bool) => it.options.ignore_accents = ignore;
        /// Sets whether classes, cases and word boundaries know more than ASCII, as they do at first.
        unicode(unicode: bool) => it.options.ascii = !unicode;
        /// Sets whether CR is an ordinary character, and decomposed letters read as they are spelled.
        verbatim(verbatim: bool) => it.options.verbatim = verbatim;
        /// Sets whether lines end in NUL.
        null_data(null_data: bool) => it.options.null_data = null_data;
        /// Names the algorithm, as the command's `--engine` does.
        engine(name: impl Into<String>) => it.engine = Some(name.into()).filter(|it| it != "auto");
        /// Selects a unit only if it matches this pattern too.
        and(pattern: impl Into<String>) => it.and.push(pattern.into());
        /// Selects a unit only if it does not match this pattern.
        not(pattern: impl Into<String>) => it.not.push(pattern.into());
        /// Sets whether the units that fail the patterns are the selected ones.
        invert(invert: bool) => it.invert = invert;
        /// Sets whether [`and`](Self::and) and [`not`](Self::not) are judged on each file as a whole.
        per_file(per_file: bool) => it.per_file = per_file;
        /// Selects whole records, each of which begins at a line that matches `regex`.
        record_start(regex: impl Into<String>) => it.record_start = Some(regex.into());
        /// Sets whether a match may cross the ends of lines.
        multiline(multiline: bool) => (it.options.multiline, it.patterns.keeps_line_ends) = (multiline, multiline);
        /// Sets whether a dot then matches the end of a line.
        dot_matches_line_end(matches: bool) => it.options.dot_matches_line_end = matches;
        /// Sets whether the units are FASTA or FASTQ records, whose sequences are searched in any case.
        sequences(sequences: bool) => it.sequences = sequences;
        /// Sets whether patterns are IUPAC nucleotide codes.
        iupac(iupac: bool) => it.options.iupac = iupac;
        /// Sets whether the reverse complements are sought too. They are numbered after the patterns.
        both_strands(both: bool) => it.options.strands = if both { Strands::Both } else { Strands::Forward };
        /// Allows errors.
        errors(costs: EditCosts) => it.errors = Some(costs);
        /// Gives each pattern this share of its shortest string as its bound, in place of that of the costs.
        error_percent(percent: u32) => it.error_percent = Some(percent);
        /// Joins this to the front of every main pattern. No error may fall in it.
        exact_prefix(pattern: impl Into<String>) => it.exact_prefix = pattern.into();
        /// Joins this to the back of every main pattern. No error may fall in it.
        exact_suffix(pattern: impl Into<String>) => it.exact_suffix = pattern.into();
        /// Sets whether [`Hit::pattern`](crate::Hit::pattern) is the unit's cheapest, and of those the first.
        cheapest_pattern(names: bool) => it.names_pattern = names;
        /// Sets whether each pattern is sought by itself, so that a unit is a hit once for each that it matches.
        each_pattern(each: bool) => it.each_pattern = each;
        /// Sets whether every start has its match, unless a better one shares the end of that.
        overlapping(overlapping: bool) => it.overlapping = overlapping;
        /// Counts only the occurrences that cost this much or more.
        min_cost(cost: u32) => it.min_cost = cost;
        /// Sets whether only the units of least cost over all inputs are selected.
        best(best: bool) => it.best = best;
        /// Demands that a subsequence lie within so many characters.
        window(len: usize) => it.window = Some(len);
        /// Answers whole subsequences from the thesis's structure, built in at most `max_memory` bytes.
        levels(levels: u32, max_memory: usize) => it.structure = Some(Structure { levels, max_memory });
        /// Gives the first `count` subsequence hits by rank, or the first rows of a tally.
        top(count: usize) => it.top = Some(count);
        /// Sets whether the siblings of a tree pattern keep their order. At first the format decides.
        ordered(ordered: bool) => it.tree.ordered = Some(ordered);
        /// Sets whether only the nodes count that have no hit below them.
        deepest(deepest: bool) => it.tree.deepest = deepest;
        /// Sets whether only a document's root counts.
        root(root: bool) => it.tree.root = root;
        /// Sets whether a pattern's child must be a child in the tree, and no deeper.
        direct(direct: bool) => it.tree.direct = direct;
        /// Sets the notation of trees. At first each input's name and content tell it.
        tree_format(format: TreeFormat) => it.tree_format = Some(format);
        /// Puts `template` in place of each match, with `$0` for the match and `$1` for a group.
        replace(template: impl Into<Vec<u8>>) => it.replace = Some(template.into());
        /// Shortens each line to its matches and so many characters on each side.
        excerpt(reach: usize) => it.excerpt = Some(reach);
        /// Sets how many threads may share one very long line. With 0, as at first, all idle cores may.
        threads_per_line(count: usize) => it.threads = NonZeroUsize::new(count);
        /// Makes the patterns match this field's value in place of the line. It may be repeated.
        field(name: impl Into<String>) => it.records.searched.push(name.into());
        /// Selects only the records that pass a test such as `status>=500`, as the command's `--where` does.
        /// A query with no pattern selects all that pass.
        test(test: impl Into<String>) => it.records.tests.push(test.into());
        /// Adds a field to those that [`Hit::fields`](crate::Hit::fields) gives. Records then come in one piece.
        select(name: impl Into<String>) => it.records.selected.push(name.into());
        /// Makes the named groups of a line's first match of `regex` its fields.
        parse(regex: impl Into<String>) => it.records.parse = Some(regex.into());
        /// Sets how records are written. At first a name tells CSV, and any other line is judged by itself.
        record_format(format: RecordFormat) => it.records.format = Some(format);
        /// Sets what parts the values of CSV. At first the header tells it.
        delimiter(byte: u8) => it.records.header.delimiter = Some(byte);
        /// Sets whether CSV has a header, as it has at first. Without one, columns are numbers from 1.
        has_header(has: bool) => it.records.header.is_absent = !has;
        /// Selects only the units from this time on.
        since(time: SystemTime) => it.records.since = Some(crate::records::time::Time::of(time));
        /// Selects only the units before this time.
        until(time: SystemTime) => it.records.until = Some(crate::records::time::Time::of(time));
        /// Names the field that has a record's time.
        time_field(name: impl Into<String>) => it.records.time_field = Some(name.into());
        /// Sets how times are spelled, in the notation of strftime.
        time_format(format: impl Into<String>) => it.records.time_format = Some(format.into());
        /// Sets whether the units are records that each begin at a line with a time of its own.
        entries(entries: bool) => it.records.entries = entries;
        /// Sets whether the hits of all inputs come as one log, by their times.
        merge(merges: bool) => it.records.merges = merges;
        /// Sets what a tally counts.
        count_by(what: CountBy) => it.count_by = Some(what);
    }

    /// A walk takes only the files with these suffixes unless it is told otherwise, or all if there are none.
    pub(crate) fn walked_suffixes(&self) -> &'static [&'static str] {
        let is_tree = matches!(self.kind, QueryKind::TreeNodes | QueryKind::TreePaths);
        if is_tree && self.tree_format.is_none() { &TreeFormat::WALKED_SUFFIXES } else { &[] }
    }

    pub(crate) fn has_conditions(&self) -> bool {
        !(self.and.is_empty() && self.not.is_empty())
    }

    /// Whether the patterns go to PCRE2. Plain strings need not.
    pub(crate) fn uses_pcre(&self) -> bool {
        self.perl && self.options.syntax != Syntax::Fixed
    }

    pub(super) fn affixes(&self) -> Affixes<'_> {
        Affixes { prefix: &self.exact_prefix, suffix: &self.exact_suffix }
    }

    /// What each pattern is called, by its index in a span, and whether that is for the reverse strand.
    pub(crate) fn pattern_labels(&self) -> Vec<(&str, bool)> {
        let others = self.and.iter().map(|it| self.patterns.split(it));
        let strands = self.options.strands.each();
        let labels = |names: Vec<_>| {
            strands.iter().flat_map(move |it| {
                names.clone().into_iter().map(|name| (name, *it == Strands::Reverse))
            })
        };
        [self.patterns.names()].into_iter().chain(others).flat_map(labels).collect()
    }

    /// The main patterns, and those that must or must not match too.
    pub(super) fn all_patterns(&self) -> Vec<&str> {
        let others = self.and.iter().chain(&self.not).map(String::as_str);
        let affixes =
            [&*self.exact_prefix, &*self.exact_suffix].into_iter().filter(|it| !it.is_empty());
        self.patterns.lines().into_iter().chain(others).chain(affixes).collect()
    }
}
