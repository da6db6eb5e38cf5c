//! A search for lines as the options gave it: the settings of a query, its inputs, and how to print.

use anyhow::ensure;

use super::Status;
use super::drive::Config;
use super::record_options::RecordOptions;
use crate::api::driver::{Parts, SinkNeeds, refuse_pairs};
use crate::input::Inputs;
use crate::output::{BedPrinter, Format, PatchSink, Printer, QueryPrinter, Report};
use crate::pattern::{Error, Strands};
use crate::{QueryBuilder, QueryKind};

pub struct Search {
    pub query: QueryBuilder,
    pub inputs: Inputs,
    pub config: Config,
}

impl Search {
    pub fn with_engine(self, name: String) -> Self {
        Self { query: self.query.engine(name), ..self }
    }

    pub fn with_records(mut self, options: RecordOptions) -> Self {
        options.apply_to(&mut self.query);
        let layout = &mut self.config.layout;
        layout.prints_values =
            !self.query.records.searched.is_empty() && self.query.replace.is_none();
        layout.is_reordered = self.query.records.merges;
        layout.heading &= !self.query.records.merges;
        self
    }

    pub fn show_costs(&mut self, cost: bool, align: bool) -> anyhow::Result<()> {
        let layout = &mut self.config.layout;
        let prints_records = self.query.sequences && layout.format == Format::Lines;
        ensure!(
            !(prints_records && (cost || align)),
            "with --fastx, --show-cost and --align need -o: records print unchanged"
        );
        (layout.cost, layout.align) = (cost, align);
        Ok(())
    }

    pub(super) fn run(mut self) -> anyhow::Result<Status> {
        self.check()?;
        self.query.needs = self.sink_needs();
        let prints_bed = self.prints_bed();
        let Self { query, mut inputs, mut config } = self;
        let query = config.prepare(query, &mut inputs)?;
        let (settings, layout) = (query.settings(), &config.layout);
        let terminator = config.settings.reading.terminator;
        if settings.kind == QueryKind::WholeSubsequence {
            config.drive(
                &query,
                inputs,
                &QueryPrinter { layout, shows_ends: !settings.invert, terminator },
            )
        } else if prints_bed {
            config.drive(
                &query,
                inputs,
                &BedPrinter { labels: &settings.pattern_labels(), align: layout.align },
            )
        } else if layout.is_patch {
            config.drive(&query, inputs, &PatchSink)
        } else {
            let shows_names =
                (settings.names_pattern || settings.each_pattern) && layout.report == Report::Lines;
            let labels = if shows_names { settings.pattern_labels() } else { Vec::new() };
            config.drive(&query, inputs, &Printer { layout, labels: &labels })
        }
    }

    /// Refuses the ways of printing that have no meaning with the query.
    #[rustfmt::skip]
    fn check(&self) -> Result<(), Error> {
        let Self { query, config: Config { layout, settings, .. }, .. } = self;
        let count_by = (query.count_by.is_some(), "--count-by");
        let ends = (layout.format == Format::Ends, "--ends");
        let merge = (query.records.merges, "--merge");
        let patch = (layout.is_patch, "--diff");
        let is_json = layout.format == Format::Json;
        let reports_files = !matches!(layout.report, Report::Lines | Report::Nothing);
        refuse_pairs(&[
            ((query.uses_pcre(), "-P"), ends, "PCRE2 knows only the matches that it chooses"),
            ((query.options.multiline, "--multiline"), ends, "ends are those within a line"),
            ((query.replace.is_some(), "--replace"), ends, "no text is printed"),
            ((query.excerpt.is_some(), "--excerpt"), (layout.format != Format::Lines, "-o, --ends or --json"), "it shortens printed lines"),
            (count_by, ends, "only counts are printed"),
            ((!query.records.searched.is_empty(), "--field"), ends, "a decoded value has no offsets in the file"),
            ((!query.records.selected.is_empty(), "--select"), (ends.0 || layout.format == Format::OnlyMatching || layout.line_for_each_match, "-o, --ends or --vimgrep"),
                "the fields print in place of the record"),
            (patch, (layout.format != Format::Lines || reports_files || layout.line_for_each_match, "-o, -c, -l, -L, --vimgrep or --json"), "it prints a patch"),
            (patch, (query.invert || query.each_pattern || query.excerpt.is_some() || count_by.0 || merge.0 || query.top.is_some(), "-v, --each-pattern, --excerpt, --count-by, --merge or --rank"), "it prints a patch"),
            (patch, (query.options.null_data, "--null-data"), "the lines of a patch end in LF"),
            ((query.each_pattern, "--each-pattern"), ends, "ends are those of all patterns together"),
            (merge, (settings.context.is_some(), "context"), "the lines of other inputs would come between"),
            (merge, (reports_files, "-c, -l or -L"), "it orders printed lines"),
            (count_by, (settings.context.is_some(), "context"), "only counts are printed"),
            (count_by, (reports_files, "-c, -l or -L"), "it counts over all inputs"),
            ((!query.and.is_empty() && is_json, "--and with --json"), (query.options.strands == Strands::Both, "--both-strands"),
                "only the main patterns have strands there"),
        ])
    }

    fn sink_needs(&self) -> SinkNeeds {
        let Self { query, config: Config { layout, settings, .. }, .. } = self;
        let prints = layout.report == Report::Lines;
        let has_own_columns = layout.line_for_each_match && layout.format == Format::Lines;
        let shows_places = layout.format == Format::Json
            || (layout.column && !has_own_columns)
            || (query.replace.is_some() && (layout.line_number || layout.offset));
        SinkNeeds {
            only_counts: !prints,
            only_units: !((layout.counts_matches && !layout.counts_pairs)
                || prints
                    && (layout.needs_spans()
                        || (layout.cost && !query.each_pattern && !query.names_pattern))),
            separates_patterns: self.prints_bed(),
            parts: match layout.format {
                _ if layout.is_patch => [Parts::Original; 2],
                Format::Json => [Parts::Original; 2],
                Format::OnlyMatching => [Parts::Whole, Parts::Matches],
                _ if has_own_columns && query.excerpt.is_some() => [Parts::LineOfEachMatch; 2],
                _ if has_own_columns => [Parts::Whole, Parts::LineOfEachMatch],
                _ => [Parts::Whole, Parts::Lines],
            },
            // Joining takes the memory of a whole text, so it is done only where it shows.
            joins_neighbours: query.options.rules.anchors_cross_lines
                && shows_places
                && settings.max_count.is_none(),
            field_form: layout.field_form(),
            marks_lines: prints && layout.format == Format::Lines && query.count_by.is_none(),
            hides_header: layout.is_patch
                || !matches!(layout.format, Format::Lines | Format::Json)
                || layout.line_for_each_match,
            skips_final_empty: layout.rules.takes_empty_matches,
        }
    }

    fn prints_bed(&self) -> bool {
        let Self { query, config: Config { layout, .. }, .. } = self;
        let prints_matches =
            layout.report == Report::Lines && layout.format == Format::OnlyMatching;
        query.sequences && prints_matches && !query.invert && query.count_by.is_none()
    }
}
