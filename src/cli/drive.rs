//! Runs a search of any kind with the standard streams as its output, to its exit status.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::sync::Arc;

use super::Status;
use super::dialect::Dialect;
use super::faults::write_fault;
use super::options::simd_level;
use super::strategy_notes::StrategyNotes;
use crate::api::driver::{Demand, Output, Settings, Sink, Summary};
use crate::input::{FileId, Inputs, Unpack};
use crate::output::{
    Columns, Format, Layout, PatchWriter, Progress, Report, StandardStreams, When, json,
    print_tally,
};
use crate::sys::file_kind::FileKind;
use crate::sys::stdio;
use crate::{Query, QueryBuilder, QueryKind};

/// The checked options that every search has.
pub struct Config {
    pub settings: Settings,
    pub layout: Layout,
    /// Unless it is given, results are written at once only to a terminal.
    pub line_buffered: Option<bool>,
    pub hide_file_errors: bool,
    /// Whether the search succeeds if some text has no selected unit, and not if some has one.
    pub seeks_unselected: bool,
    pub progress: When,
    pub explain: bool,
    pub stats: bool,
    pub dialect: Dialect,
}

impl Config {
    /// Compiles a query, and makes it and the inputs ready for each other.
    pub fn prepare(&mut self, query: QueryBuilder, inputs: &mut Inputs) -> anyhow::Result<Query> {
        simd_level()?;
        let query =
            query.threads_per_line(self.settings.reading.threads.map_or(0, usize::from)).build()?;
        query.warnings().iter().for_each(|it| stdio::say(&format!("pmgrep: warning: {it}\n")));
        let mut settings = self.settings.clone();
        let reads_all = query.settings().best;
        let _progress = if reads_all {
            self.start_progress(inputs, &stdio::stdout()?, &mut settings)
        } else {
            None
        };
        let query = query.prepare(inputs, &mut settings)?;
        self.settings = Settings { progress: None, ..settings };
        Ok(query)
    }

    pub(super) fn drive(
        &self,
        query: &Query,
        inputs: Inputs,
        sink: &dyn Sink,
    ) -> anyhow::Result<Status> {
        let mut settings = self.settings.clone();
        let mut plans = self.explain.then(|| query.explain_for(settings.stored.is_some()));
        if !matches!(query.settings().kind, QueryKind::Regex | QueryKind::Subsequence) {
            plans.take().inspect(|plans| stdio::say(plans));
        }
        let notes = StrategyNotes::observe(
            &mut settings.phrases,
            plans,
            settings.reading.unpack == Unpack::All,
        );
        let expects_files = self.dialect.status_follows_files && inputs.start_here;
        let mut summary = self
            .print_results(query, inputs, sink, settings)
            .map_err(|error| write_fault(&error))?;
        let totals = summary.totals;
        if expects_files && totals.inputs == 0 && !summary.had_error {
            summary.had_error = true;
            if !self.hide_file_errors {
                stdio::say(
                    "pmgrep: no files were searched; a filter or an ignore file may hide them\n",
                );
            }
        }
        if summary.passed_over > 0 && !self.hide_file_errors && io::stderr().is_terminal() {
            let count = summary.passed_over;
            let files = if count == 1 { "file was" } else { "files were" };
            stdio::say(&format!(
                "pmgrep: {count} compressed {files} not opened; -z searches such files\n"
            ));
        }
        if self.stats && !self.dialect.prints_totals {
            stdio::say(&stats(&summary));
        }
        notes.finish();
        stdio::say(&summary.index_notes);
        for (name, bytes) in if self.stats { query.bytes_by_engine() } else { Default::default() } {
            stdio::say(&format!("bytes by {name}: {bytes}\n"));
        }
        let has_found = match self.seeks_unselected {
            true => totals.inputs > totals.inputs_with_selection,
            false => totals.selected_units > 0,
        };
        Ok(Status::of(has_found, summary.had_error, self.layout.report == Report::Nothing))
    }

    /// Fails only if the output does.
    fn print_results(
        &self,
        query: &Query,
        inputs: Inputs,
        sink: &dyn Sink,
        settings: Settings,
    ) -> io::Result<Summary> {
        let layout = &self.layout;
        let stdout = stdio::stdout()?;
        let prints_lines = layout.report == Report::Lines;
        let mut settings = Settings {
            demand: match layout.report {
                _ if self.settings.sink_only_counts => Demand::Units,
                Report::Nothing if self.seeks_unselected => Demand::Any,
                report => report.demand(),
            },
            numbers_lines: layout.needs_numbers(),
            output_id: prints_lines.then(|| FileId::of_open(&stdout)).flatten(),
            is_eager: self.line_buffered.unwrap_or_else(|| stdout.is_terminal()),
            ..settings
        };
        let progress = self.start_progress(&inputs, &stdout, &mut settings);
        let mut streams = StandardStreams::new(stdout);
        streams.to_skip = layout.input_separator();
        streams.line_buffered = settings.is_eager;
        streams.hides_file_errors = self.hide_file_errors;
        streams.progress = progress.as_ref();

        let is_table =
            layout.format != Format::Json && !query.settings().records.selected.is_empty();
        streams.columns = (layout.draws_tables && is_table).then(Columns::default);

        let tally = query.tally();
        let sink = tally.as_deref().map_or(sink, |tally| tally as _);
        let summary = if layout.is_patch {
            let mut patch = PatchWriter::new(&mut streams, layout.color);
            let summary = query.run(inputs, &settings, sink, None, &mut patch);
            _ = patch.end_hunk();
            Summary { had_error: summary.had_error || patch.has_failed, ..summary }
        } else {
            query.run(inputs, &settings, sink, Some(layout), &mut streams)
        };
        if let Some(tally) = tally.filter(|_| prints_lines) {
            streams.to_skip.clear();
            print_tally(
                &*tally,
                query.settings().top.unwrap_or(usize::MAX),
                layout,
                settings.reading.terminator,
                &mut streams,
            );
        }
        let prints_totals = self.dialect.prints_totals;
        if layout.format == Format::Json && (prints_lines || prints_totals) {
            let message = if prints_totals { json::sorted_summary } else { json::summary };
            let _ = streams.write(&message(&summary.totals, summary.elapsed));
        } else if self.stats && prints_totals {
            let skipped = layout.input_separator().len() as u64;
            streams.to_skip.clear();
            let _ = streams.write(ripgrep_stats(&summary, skipped).as_bytes());
        }
        streams.finish().map(|()| summary)
    }

    /// Starts a bar if one is wanted, and lets `settings` feed it.
    fn start_progress(
        &self,
        inputs: &Inputs,
        stdout: &File,
        settings: &mut Settings,
    ) -> Option<Progress> {
        // Behind a pipe there may be a pager, which the bar would write over.
        let owns_terminal = || {
            let is_file = || FileKind::of_open(stdout).is_ok_and(|kind| kind != FileKind::Stream);
            io::stderr().is_terminal() && (stdout.is_terminal() || is_file())
        };
        let when = self.progress;
        if when == When::Never || (when == When::Auto && !owns_terminal()) {
            return None;
        }
        let (any_stream, size) = inputs.survey();
        let when = if when == When::Auto && any_stream { When::Never } else { when };
        let bytes_read = Arc::default();
        let progress = Progress::of_bytes(when, &bytes_read, size)?;
        settings.progress = Some(bytes_read);
        Some(progress)
    }
}

/// `skipped` bytes were counted and not printed.
fn ripgrep_stats(summary: &Summary, skipped: u64) -> String {
    let totals = &summary.totals;
    let counts = [
        (totals.matches, "matches"),
        (totals.selected_lines, "matched lines"),
        (totals.inputs_with_selection, "files contained matches"),
        (totals.inputs, "files searched"),
        (totals.bytes_printed.saturating_sub(skipped), "bytes printed"),
        (totals.bytes_searched, "bytes searched"),
    ];
    let counts = counts.map(|(number, name)| format!("{number} {name}\n")).concat();
    let searching = totals.elapsed.as_secs_f64();
    let total = summary.elapsed.as_secs_f64();
    format!("\n{counts}{searching:.6} seconds spent searching\n{total:.6} seconds total\n")
}

fn stats(summary: &Summary) -> String {
    let totals = &summary.totals;
    let rows = [
        ("files searched", totals.inputs),
        ("files selected", totals.inputs_with_selection),
        ("compressed files passed over", summary.passed_over),
        ("lines selected", totals.selected_units),
        ("bytes read", summary.bytes_read),
        ("bytes decoded", totals.bytes_decoded),
        ("bytes searched", totals.bytes_searched - totals.bytes_skipped),
        ("bytes skipped", totals.bytes_skipped),
        ("milliseconds", summary.elapsed.as_millis() as u64),
    ];
    rows.map(|(name, number)| format!("{name}: {number}\n")).concat()
}
