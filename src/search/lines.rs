//! The search for lines, and for units that are made of lines.

use std::io;
use std::ops::ControlFlow;

use super::blocks::{BlockOutput, BlockSearch, Turn, search_blocks};
use super::channel::Channel;
use super::condition::{Condition, Evaluator};
use super::context::NumberedBlock;
use super::output::{NoticeKind, TextInfo};
use super::output_buffer::OutputBuffer;
use super::per_file::{Judge, Verdict};
use super::phrases::{PhraseSettings, StrategyChoice};
use super::presentation::Presentation;
use super::selection::Selection;
use super::settings::Settings;
use super::text_search::{Findings, TextSearch, TextTask, Worker};
use super::units::{Selected, UnitKind, UnitRules, Units};
use super::{indexed, stored};
use crate::engines::matcher::Matcher;
use crate::engines::subseq::index::Index;
use crate::index::RecentDirectory;
use crate::input::{Block, Blocks, Input, Opened, Opener, Texts};
use crate::sys::simd;

/// Takes the selected units, a block at a time. Many threads call it at once and in any order,
/// unless [`Settings::calls_sink_in_order`] is set. What it writes to `out` is put in order.
pub trait LineSink: Sync {
    /// Returns the number of matches if it counts them, or a break to stop the whole search.
    fn take(
        &self,
        text: &TextInfo,
        selection: Selection,
        out: OutputBuffer,
    ) -> ControlFlow<(), u64>;
}

pub struct LineSearch<'a> {
    pub unit: UnitKind,
    pub rules: UnitRules<'a>,
    pub condition: &'a Condition<'a>,
    /// A text is searched only if it meets this as a whole. No input may then be a stream.
    pub per_file: Option<&'a Condition<'a>>,
    pub presentation: Presentation<'a>,
    pub sink: &'a dyn LineSink,
    pub phrases: PhraseSettings,
    /// Present if the one text is that of a subsequence index.
    pub stored: Option<&'a Index>,
}

pub struct LineScratch<'a> {
    evaluator: Evaluator<'a>,
    units: Units<'a>,
    judge: Option<Judge<'a>>,
    hits: Vec<usize>,
    /// How much the sink wrote for the last block, which tells how much room the next will need.
    last_output_size: usize,
    recent_directory: RecentDirectory,
}

impl<'a> LineSearch<'a> {
    /// A search for plain lines, with no index.
    pub fn new(condition: &'a Condition<'a>, sink: &'a dyn LineSink) -> Self {
        let phrases = PhraseSettings::default();
        Self {
            unit: UnitKind::Line,
            rules: UnitRules::default(),
            condition,
            per_file: None,
            presentation: Presentation::default(),
            sink,
            phrases,
            stored: None,
        }
    }

    /// The matcher by which lines may be left unread, if nothing needs those that it does not match.
    fn skipping_matcher(&self, settings: &Settings) -> Option<&'a dyn Matcher> {
        let needs_all = settings.context.is_some() || self.unit != UnitKind::Line;
        self.condition.necessary_matcher().filter(|_| !needs_all)
    }

    /// Looks for signs that the text is not what the patterns expect.
    fn check_text(&self, block: &Block, turn: &Turn) -> Findings {
        let bytes = block.bytes();
        let text = &turn.task.text;
        let lacks = |byte| memchr::memchr(byte, bytes).is_none();
        Findings {
            is_not_utf8: turn.task.expects_utf8()
                && self.condition.patterns().any(|pattern| pattern.has_non_ascii)
                && simdutf8::basic::from_utf8(bytes).is_err(),
            has_only_cr: text.is_named
                && !text.is_binary
                && self.condition.line_end().crlf
                && turn.is_first()
                && block.covered() == bytes.len() as u64
                && lacks(b'\n')
                && !lacks(b'\r'),
            ..Findings::default()
        }
    }

    /// Shows the sink what was selected in `block`, and adds what it wrote to `output`.
    fn feed_sink(
        &self,
        block: &Block,
        turn: &Turn,
        scratch: &mut LineScratch<'a>,
        output: &mut BlockOutput,
    ) {
        let run = turn.task.run;
        if run.settings.calls_sink_in_order {
            turn.wait_for_all_before();
        }
        if run.is_stopped() || block.check().is_err() {
            return;
        }
        output.bytes.reserve(scratch.last_output_size * 9 / 8);
        let first_line = run.settings.numbers_lines.then_some(turn.first_line);
        turn.show(|cursor, write| {
            let selection = Selection {
                block,
                numbered: NumberedBlock::new(block, self.condition.line_end(), first_line),
                units: &scratch.units,
                presentation: self.presentation,
                hits: &scratch.hits,
                invert: self.condition.invert,
                cursor,
                evaluator: &mut scratch.evaluator,
            };
            if !turn.task.feeds_sink {
                // Only the cursor needs to see them.
                let _ = selection.try_for_each(|_, _| ControlFlow::Continue(()));
                return;
            }
            let mut spill = |bytes: &[u8]| block.check().into_iter().for_each(|()| write(bytes));
            let out = OutputBuffer::new(&mut output.bytes, &mut spill);
            match self.sink.take(&turn.task.text, selection, out) {
                ControlFlow::Continue(matches) => output.findings.totals.matches = matches,
                ControlFlow::Break(()) => run.stop(),
            }
        });
        scratch.last_output_size = output.bytes.len();
    }
}

impl<'a> TextSearch for LineSearch<'a> {
    type Scratch = LineScratch<'a>;

    /// A map lets threads share one file. In a walk each has its own, and reading takes less work.
    const LEAST_MAPPED_IN_WALK: u64 = 32 << 20;

    fn scratch(&self) -> LineScratch<'a> {
        let units = || Units::new(self.unit, self.rules, self.condition.line_end());
        let evaluator_of = |condition: &Condition<'a>| {
            let mut evaluator = condition.evaluator();
            if self.unit == UnitKind::Multiline && self.rules.record_start.is_some() {
                evaluator.expect_whole_records();
            }
            evaluator
        };
        LineScratch {
            evaluator: evaluator_of(self.condition),
            units: units(),
            judge: self.per_file.map(|condition| Judge {
                evaluator: evaluator_of(condition),
                units: units(),
                invert: condition.invert,
                verdicts: Default::default(),
            }),
            hits: Vec::new(),
            last_output_size: 0,
            recent_directory: RecentDirectory::default(),
        }
    }

    fn open<'s>(
        &'s self,
        input: &Input,
        opener: &Opener,
        settings: &Settings,
        worker: &mut Worker<LineScratch<'a>>,
    ) -> io::Result<Texts<'s>> {
        let request = || indexed::request(self.unit, self.condition, settings);
        if let Some(judge) = &mut worker.scratch.judge {
            judge.judge(input, opener, &mut worker.block)?;
        } else if let Some(lookup) = &settings.lookup
            && let Some(texts) =
                lookup.open(input, opener, &mut worker.scratch.recent_directory, request)
        {
            return Ok(texts);
        }
        match opener.open_undecoded(input, &mut worker.block)? {
            Opened::Texts(mut texts) => {
                self.phrases.report(StrategyChoice::NOT_PHRASES);
                if let (Some(index), Texts::One(Some(text))) = (self.stored, &mut texts) {
                    let pattern = self.skipping_matcher(settings).map(Matcher::pattern);
                    stored::filter_by(index, pattern, settings, &mut text.blocks)?;
                }
                Ok(texts)
            }
            Opened::Phrases(phrases) => {
                let are_lines = self.unit == UnitKind::Line;
                match self.phrases.plan(&phrases, self.condition, are_lines, settings) {
                    Some(plan) => Ok(Texts::one(plan.start(*phrases, opener.reading))),
                    None => opener.decode(*phrases, input, &mut worker.block),
                }
            }
        }
    }

    fn search(
        &self,
        blocks: Blocks,
        task: &TextTask,
        worker: &mut Worker<LineScratch<'a>>,
        channel: &mut Channel,
    ) -> Findings {
        let verdict = worker.scratch.judge.as_mut().and_then(|judge| judge.verdicts.pop_front());
        let Verdict { is_met, fault } = verdict.unwrap_or(Verdict { is_met: true, fault: None });
        let own = TextTask { enough: if is_met { task.enough } else { 0 }, ..*task };
        let findings = search_blocks(self, blocks, &own, worker, channel);
        let count = findings.totals.selected_units;
        // A stream may have been left in the middle of its first record.
        let saw_first_record = count < task.enough || !task.text.is_stream;
        if self.rules.record_start.is_some()
            && count > 0
            && !findings.has_record_start
            && saw_first_record
        {
            let cause = "no line matches --record-start, so all of it was read as one record";
            task.run.notice(channel, task.text.name, NoticeKind::Warning(cause.into()));
        }
        Findings { fault: findings.fault.or(fault.filter(|_| task.enough > 0)), ..findings }
    }
}

impl BlockSearch for LineSearch<'_> {
    fn next_block(
        &self,
        blocks: &mut Blocks,
        worker: &mut Worker<Self::Scratch>,
    ) -> io::Result<bool> {
        let LineScratch { units, evaluator, .. } = &mut worker.scratch;
        let open_records = self.rules.shows_open_records.then_some(self.condition.invert);
        units.next_block(blocks, &mut worker.block, Some(evaluator), open_records)
    }

    fn search_block(&self, block: &Block, turn: &Turn, scratch: &mut Self::Scratch) -> BlockOutput {
        let LineScratch { evaluator, units, hits, .. } = scratch;
        let max_len = turn.task.run.settings.reading.max_line;
        let Selected { count, fault } =
            units.select(block, evaluator, self.condition.invert, max_len, hits);
        if let Units::Sequences(sequences) = units
            && let Some(observe) = self.rules.observe_first_sequences.filter(|_| turn.is_first())
        {
            observe(sequences.lines());
        }
        let has_record_start = units.has_record_start(block);
        let findings = Findings { fault, has_record_start, ..self.check_text(block, turn) };
        let mut output = BlockOutput { findings, ..BlockOutput::default() };
        output.findings.totals.selected_units = count + block.excerpt.selected;
        output.findings.totals.selected_lines = units.lines_of_matches(block).unwrap_or(0);
        if turn.is_sequential || (turn.task.feeds_sink && (count > 0 || block.open_unit_len > 0)) {
            self.feed_sink(block, turn, scratch, &mut output);
        }
        if !scratch.evaluator.given_up.is_empty() {
            output.errors = lines_given_up(block, turn, scratch);
        }
        output
    }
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
            "line {line}: PCRE2 gave up, since the pattern backtracks too much"
        ))
    });
    errors.collect()
}
