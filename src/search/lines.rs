//! The search for lines, and for units that are made of lines.

use std::io;
use std::sync::{Arc, Mutex};

use super::blocks::{BlockOutput, BlockSearch, Turn, search_blocks};
use super::channel::Channel;
use super::condition::Condition;
use super::context::{NumberedBlock, Unit};
use super::driver::{self, Summary};
use super::evaluator::Evaluator;
use super::fields::{Census, FieldUnits, RecordQuery, TextState};
use super::merge;
use super::output::{Discarded, Framing, Notice, NoticeKind, Output};
use super::phrases::StrategyChoice;
use super::presentation::Presentation;
use super::selection::{ListedUnits, Selection};
use super::settings::{Demand, Settings};
use super::sink::{OutputBuffer, Sink};
use super::stored;
use super::text_search::{Findings, TextSearch, TextTask, Worker};
use super::units::{RecordStart, Selected, Showing, UnitKind, Units, WholeTexts, for_each_line};
use crate::engines::matcher::Matcher;
use crate::index::{IndexUse, RecentDirectory};
use crate::input::{Block, Blocks, Input, Inputs, Opened, Opener, Texts};
use crate::sys::simd;
use crate::sys::threads::lock;

/// A compiled search for units that are made of lines.
#[derive(Clone)]
pub struct LineQuery {
    pub unit: UnitKind,
    pub condition: Condition,
    /// A text is searched only if it meets this as a whole. No input may then be a stream.
    pub per_file: Option<Condition>,
    pub presentation: Presentation,
    /// Present if fields or times matter.
    pub records: Option<Arc<RecordQuery>>,
}

#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    Select(&'a dyn Sink),
    /// Nothing is selected. The function sees every block as matchers would, on any thread.
    Survey(&'a (dyn Fn(&[u8]) + Sync)),
}

pub struct LineSearch<'a> {
    pub query: &'a LineQuery,
    pub settings: &'a Settings,
    pub purpose: Purpose<'a>,
    pub census: Census,
}

/// The search of one text.
struct TextLines<'s, 'a> {
    search: &'s LineSearch<'a>,
    state: Mutex<TextState<'s>>,
}

pub struct LineScratch<'a> {
    evaluator: Evaluator<'a>,
    units: Box<dyn Units + 'a>,
    found: Selected,
    /// How much the sink wrote for the last block, which tells how much room the next will need.
    last_output_size: usize,
    recent_directory: RecentDirectory,
}

impl<'a> LineSearch<'a> {
    /// Whether the units are single lines, of which only the selected ones and their context matter.
    fn may_skip_lines(&self) -> bool {
        matches!((&self.query.unit, self.purpose), (UnitKind::Line, Purpose::Select(_)))
            && self.query.records.is_none()
    }

    /// Looks for signs that the text is not what the patterns expect.
    fn check_text(&self, block: &Block, task: &TextTask, findings: &mut Findings) {
        let bytes = block.bytes();
        let condition = &self.query.condition;
        let lacks = |byte| memchr::memchr(byte, bytes).is_none();
        findings.is_not_utf8 = task.expects_utf8()
            && condition.patterns().any(|pattern| pattern.has_non_ascii)
            && simdutf8::basic::from_utf8(bytes).is_err();
        findings.has_only_cr = task.text.is_named
            && !task.text.is_binary
            && condition.line_end().crlf
            && block.is_first
            && block.covered() == bytes.len() as u64
            && lacks(b'\n')
            && !lacks(b'\r');
    }

    /// Has the `header` of a text shown as context before the first of its units.
    fn hold_header(
        &self,
        sink: &dyn Sink,
        block: &Block,
        header: std::ops::Range<usize>,
        turn: &Turn,
    ) {
        let line_end = self.query.condition.line_end();
        let first_line = self.settings.numbers_lines.then_some(turn.first_line);
        let header: Unit = NumberedBlock::new(block, line_end, first_line).unit(header, false);
        let (mut lines, mut shown) = (ListedUnits::default(), Vec::new());
        for_each_line(&header, line_end, |line, _| lines.push(line));
        turn.task.show_listed(sink, &mut lines, &mut |bytes| shown.extend_from_slice(bytes));
        turn.set_preface(shown);
    }

    /// Shows the sink what was selected in `block`, and adds what it wrote to `output`.
    fn feed_sink(
        &self,
        sink: &dyn Sink,
        block: &Block,
        turn: &Turn,
        scratch: &mut LineScratch<'a>,
        output: &mut BlockOutput,
    ) {
        let LineScratch { evaluator, units, found, last_output_size, .. } = scratch;
        if turn.task.run.is_stopped() || block.check().is_err() {
            return;
        }
        output.bytes.reserve(*last_output_size * 9 / 8);
        let first_line = self.settings.numbers_lines.then_some(turn.first_line);
        turn.show(|cursor, write| {
            let numbered = NumberedBlock::new(block, self.query.condition.line_end(), first_line);
            let showing = Showing { block, numbered, found, cursor, evaluator };
            if !turn.task.feeds_sink {
                // Only the cursor needs to see them.
                return units.show(showing, &mut |_, _| {});
            }
            let presentation = &self.query.presentation;
            let selection = Selection::Block { units: &mut **units, showing, presentation };
            let mut spill = |bytes: &[u8]| block.check().into_iter().for_each(|()| write(bytes));
            let out = OutputBuffer::new(&mut output.bytes, &mut spill, turn.task.run.item_order());
            output.findings.totals.matches = sink.take(&turn.task.text, selection, out);
        });
        *last_output_size = output.bytes.len();
    }
}

impl<'a> TextSearch for LineSearch<'a> {
    type Scratch = LineScratch<'a>;

    /// A map lets threads share one file. In a walk each has its own, and reading takes less work.
    const LEAST_MAPPED_IN_WALK: u64 = 32 << 20;

    fn scratch(&self) -> LineScratch<'a> {
        let LineQuery { unit, condition, per_file, records, .. } = self.query;
        let evaluator_of = |condition| {
            let mut evaluator = Evaluator::new(condition);
            if matches!(unit, UnitKind::Record(rules) if rules.joins_lines) {
                evaluator.expect_whole_records();
            }
            evaluator
        };
        let (line_end, max_len) = (condition.line_end(), self.settings.reading.max_line);
        let mut units = match records {
            Some(records) => Box::new(FieldUnits::new(records, unit, line_end, max_len)),
            None => unit.units(line_end, max_len),
        };
        if let Some(per_file) = per_file {
            units = Box::new(WholeTexts::new(units, evaluator_of(per_file)));
        }
        LineScratch {
            evaluator: evaluator_of(condition),
            units,
            found: Selected::default(),
            last_output_size: 0,
            recent_directory: RecentDirectory::default(),
        }
    }

    fn open<'s>(
        &'s self,
        input: &Input,
        opener: &Opener,
        Worker { block, scratch }: &mut Worker<LineScratch<'a>>,
    ) -> io::Result<Texts<'s>> {
        let Self { query, settings, .. } = self;
        scratch.units.read_ahead(input, opener, settings.lookup.as_deref(), block)?;
        if let Some(lookup) = &settings.lookup
            && let Some(texts) =
                lookup.open(input, opener, &mut scratch.recent_directory, &mut *scratch.units)
        {
            return Ok(texts);
        }
        match opener.open_undecoded(input, block)? {
            Opened::Texts(mut texts) => {
                settings.phrases.report(StrategyChoice::NOT_PHRASES);
                if let (Some(index), Texts::One(Some(text))) = (&settings.stored, &mut texts) {
                    let may_skip = self.may_skip_lines() && settings.context.is_none();
                    let matcher = query.condition.necessary_matcher().filter(|_| may_skip);
                    stored::filter_by(
                        index,
                        matcher.map(Matcher::pattern),
                        settings,
                        &mut text.blocks,
                    )?;
                }
                Ok(texts)
            }
            Opened::Phrases(phrases) => {
                match settings.phrases.plan(
                    &phrases,
                    &query.condition,
                    self.may_skip_lines(),
                    settings,
                ) {
                    Some(plan) => Ok(Texts::one(plan.start(*phrases, opener.reading))),
                    None => opener.decode(*phrases, input, block),
                }
            }
        }
    }

    fn search(
        &self,
        blocks: &mut Blocks,
        task: &TextTask,
        worker: &mut Worker<LineScratch<'a>>,
        channel: &mut Channel,
    ) -> Findings {
        let (is_admitted, fault) = worker.scratch.units.admit_text();
        let own = TextTask { enough: if is_admitted { task.enough } else { 0 }, ..*task };
        let state = Mutex::new(TextState::new(task.text.name, task.text.modified, &self.census));
        let lines = TextLines { search: self, state };
        let (findings, _) = search_blocks(&lines, blocks, &own, worker, channel);
        let count = findings.totals.selected_units;
        // A stream may have been left in the middle of its first record.
        let saw_first_record = count < task.enough || !task.text.is_stream;
        let lacks_starts = count > 0 && !findings.has_record_start && saw_first_record;
        let warning = match self.query.unit.record_start() {
            _ if task.text.is_named && lock(&lines.state).lacks_times() => Some(
                "its first lines have no time in a known spelling; --time-format gives another, and --time-field names a field",
            ),
            Some(RecordStart::Pattern(_)) if lacks_starts => {
                Some("no line matches --record-start, so all of it was read as one record")
            }
            _ => None,
        };
        warning.inspect(|&cause| {
            task.run.notice(channel, task.text.name, NoticeKind::Warning(cause.into()))
        });
        if count > 0 && !self.census.is_all_that_matters {
            self.census.close();
        }
        if self.census.is_all_that_matters && !self.census.is_open() {
            task.run.stop();
        }
        Findings { fault: findings.fault.or(fault.filter(|_| task.enough > 0)), ..findings }
    }
}

impl<'a> BlockSearch<LineScratch<'a>> for TextLines<'_, 'a> {
    fn new_worker(&self) -> Worker<LineScratch<'a>> {
        Worker::new(self.search)
    }

    fn next_block(
        &self,
        blocks: &mut Blocks,
        worker: &mut Worker<LineScratch>,
    ) -> io::Result<bool> {
        let LineScratch { units, evaluator, .. } = &mut worker.scratch;
        units.next_block(blocks, &mut worker.block, evaluator, &mut lock(&self.state))
    }

    fn search_block(
        &self,
        block: &Block,
        turn: &Turn,
        scratch: &mut LineScratch<'a>,
    ) -> BlockOutput {
        let mut output = BlockOutput::default();
        let sink = match self.search.purpose {
            Purpose::Select(sink) => sink,
            Purpose::Survey(observe) => {
                observe(scratch.units.take_in(block));
                return output;
            }
        };
        output.findings = scratch.units.select(block, &mut scratch.evaluator, &mut scratch.found);
        self.search.check_text(block, turn.task, &mut output.findings);
        let header = scratch.units.header();
        if turn.task.feeds_sink && !header.is_empty() {
            self.search.hold_header(sink, block, header, turn);
        }
        let has_any = output.findings.totals.selected_units > 0 || block.open_unit_len > 0;
        output.findings.totals.selected_units += block.excerpt.selected;
        if turn.is_sequential || (turn.task.feeds_sink && has_any) {
            self.search.feed_sink(sink, block, turn, scratch, &mut output);
        }
        if !scratch.evaluator.given_up.is_empty() {
            output.errors = lines_given_up(block, turn, scratch);
        }
        output
    }
}

/// Searches all the inputs, and then warns of a field that none of them has.
pub fn search_lines(
    query: &LineQuery,
    inputs: Inputs,
    settings: &Settings,
    sink: &dyn Sink,
    framing: Option<&dyn Framing>,
    output: &mut dyn Output,
) -> Summary {
    let may_read_again = || {
        settings.lookup.is_some() && settings.index_use != IndexUse::Trusted && !inputs.survey().0
    };
    let again = (query.records.is_some() && may_read_again()).then(|| inputs.clone());
    let mut search =
        LineSearch { query, settings, purpose: Purpose::Select(sink), census: Census::default() };
    let summary = match settings.merges && settings.demand == Demand::Units {
        true => merge::search_merged(&search, inputs, settings, output),
        false => driver::search(&search, inputs, settings, framing, output),
    };
    let (mut census, query) =
        (std::mem::take(&mut search.census), &LineQuery { per_file: None, ..query.clone() });
    if census.is_incomplete() {
        let Some(inputs) = again else { return summary };
        census = Census::default();
        census.is_all_that_matters = true;
        let settings = &Settings {
            demand: Demand::Count,
            lookup: None,
            progress: None,
            max_count: None,
            ..settings.clone()
        };
        let survey = LineSearch { query, settings, purpose: Purpose::Survey(&|_| {}), census };
        driver::search(&survey, inputs, settings, None, &mut Discarded);
        census = survey.census;
    }
    if let Some(warning) = query.records.as_ref().and_then(|it| census.warning(&it.fields.names)) {
        _ = output.notice(Notice { name: String::new(), kind: NoticeKind::Advice(warning) });
    }
    summary
}

/// An error for each line of `block` that a matcher gave up on.
fn lines_given_up(block: &Block, turn: &Turn, scratch: &mut LineScratch) -> Vec<io::Error> {
    let terminator = turn.task.run.settings.reading.terminator;
    let given_up = &mut scratch.evaluator.given_up;
    given_up.sort();
    given_up.dedup();
    let errors = given_up.iter().map(|&at| {
        let at = scratch.units.offset_in_block(block, at);
        let left_out = block.excerpt.gaps.iter().filter(|gap| gap.at <= at).map(|gap| gap.lines);
        let line =
            turn.first_line + simd::count(terminator, &block.bytes()[..at]) + left_out.sum::<u64>();
        io::Error::other(format!(
            "line {line}: PCRE2 gave up, since the pattern backtracks too much or there is no memory for its stack"
        ))
    });
    errors.collect()
}
