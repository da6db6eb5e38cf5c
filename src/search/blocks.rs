//! Searches the blocks of one text, on several threads once that pays, and puts them in order.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::channel::Channel;
use super::context::TextCursor;
use super::output::NoticeKind;
use super::text_search::{Findings, TextTask, Worker};
use crate::input::{Block, BlockFilter, Blocks};
use crate::sys::ordered::{Consumer, Ordered};
use crate::sys::threads::{lock, with_helpers};

/// Searching this long alone shows that starting threads is worth their cost.
const SOLO_TIME: Duration = Duration::from_micros(300);

/// No search reads so many bytes in that time. Its first block may be long, if it is one genome.
const SURELY_SHARED: usize = 16 << 20;

/// A search can stop only between blocks, so they are kept to about this much work.
const BLOCK_TIME: Duration = Duration::from_millis(20);
const SMALLEST_BLOCK: usize = 4 << 10;

/// Each of the texts that are merged holds a few blocks of output.
const MERGED_BLOCK: usize = 256 << 10;

/// A search in which each block can be judged by itself. A thread keeps its `Scratch` between blocks.
pub trait BlockSearch<Scratch>: Sync {
    /// Whether it needs [`Turn::first_line`] whatever the settings say.
    const NUMBERS_LINES: bool = false;

    fn new_worker(&self) -> Worker<Scratch>;

    /// Takes the next block, so that it ends between two units. One thread at a time does this.
    fn next_block(&self, blocks: &mut Blocks, worker: &mut Worker<Scratch>) -> io::Result<bool>;

    fn search_block(&self, block: &Block, turn: &Turn, scratch: &mut Scratch) -> BlockOutput;
}

/// The blocks that were taken from the first that a search left on, and the fault after them.
pub struct Leftover {
    pub bytes: Vec<u8>,
    pub first_line: u64,
    pub fault: Option<io::Error>,
}

#[derive(Default)]
pub struct BlockOutput {
    pub findings: Findings,
    /// What the sink wrote last. It is passed on when the blocks before are done.
    pub bytes: Vec<u8>,
    /// Faults that the search outlives.
    pub errors: Vec<io::Error>,
}

/// A block's place in the order of its text, and what it needs of the blocks before it.
pub struct Turn<'t, 'a, 'c> {
    pub task: &'a TextTask<'a>,
    /// The number of the block's first line, if lines are numbered.
    pub first_line: u64,
    /// Whether what the sink is shown depends on the blocks before, so that it must wait for them.
    pub is_sequential: bool,
    ticket: u64,
    results: &'t Ordered<Collector<'a, 'c>>,
}

impl Turn<'_, '_, '_> {
    /// Waits for the blocks before. If this one `has_failed` or one of those did, it is kept as a
    /// [`Leftover`], no more are taken, and the answer is true.
    pub fn leaves(&self, block: &Block, has_failed: bool) -> bool {
        self.results.in_turn(self.ticket, |collector| {
            if has_failed && !collector.is_over.swap(true, Relaxed) {
                let first_line = self.first_line;
                collector.leftover = Some(Leftover { bytes: Vec::new(), first_line, fault: None });
            }
            collector
                .leftover
                .as_mut()
                .map(|it| it.bytes.extend_from_slice(block.bytes()))
                .is_some()
        })
    }

    /// Has `bytes` written before the first of the text's other output, if it gets any.
    pub fn set_preface(&self, bytes: Vec<u8>) {
        self.results.in_turn(self.ticket, |collector| collector.preface = bytes);
    }

    /// Lends `show` the cursor of the text, and a function that passes bytes on in their order. If
    /// the text is not sequential, the cursor is a fresh one and only that function waits.
    pub fn show(&self, show: impl FnOnce(&mut TextCursor, &mut dyn FnMut(&[u8]))) {
        if !self.is_sequential {
            let mut write = |bytes: &[u8]| {
                self.results.in_turn(self.ticket, |collector| collector.write(bytes));
            };
            return show(&mut TextCursor::new(None, None), &mut write);
        }
        self.results.in_turn(self.ticket, |collector| {
            if collector.is_over.load(Relaxed) {
                return;
            }
            if let Some(mut cursor) = collector.cursor.take() {
                show(&mut cursor, &mut |bytes| collector.write(bytes));
                collector.cursor = Some(cursor);
            }
        });
    }
}

/// Adds up the blocks in order, and passes their output on.
struct Collector<'a, 'c> {
    task: &'a TextTask<'a>,
    channel: &'a mut Channel<'c>,
    /// Present if the text is sequential.
    cursor: Option<TextCursor>,
    findings: Findings,
    leftover: Option<Leftover>,
    preface: Vec<u8>,
    is_over: &'a AtomicBool,
}

impl Collector<'_, '_> {
    fn write(&mut self, bytes: &[u8]) {
        if !self.is_over.load(Relaxed) && !bytes.is_empty() {
            self.task.write(
                &std::mem::take(&mut self.preface),
                &mut self.findings.totals,
                self.channel,
            );
            self.task.write(bytes, &mut self.findings.totals, self.channel);
        }
    }
}

impl Consumer for Collector<'_, '_> {
    type Item = BlockOutput;

    fn take(&mut self, BlockOutput { findings: block, bytes, errors }: BlockOutput) {
        if let Some(leftover) = &mut self.leftover {
            return leftover.fault = leftover.fault.take().or(block.fault);
        }
        if self.is_over.load(Relaxed) {
            return;
        }
        if let Some(advice) = block.advice {
            self.task.run.notice(self.channel, self.task.text.name, NoticeKind::Advice(advice));
        }
        self.write(&bytes);
        for error in errors {
            self.task.run.notice(self.channel, self.task.text.name, NoticeKind::Error(error));
        }
        if self.task.text.is_stream && (block.totals.selected_units > 0 || !bytes.is_empty()) {
            self.channel.flush();
        }
        let all = &mut self.findings;
        all.totals += block.totals;
        all.totals.selected_units = all.totals.selected_units.min(self.task.enough);
        if let Some(cursor) = &self.cursor
            && self.task.run.settings.context_rules.stops_after_run
        {
            all.totals.selected_units = cursor.selected_count;
        }
        all.is_not_utf8 |= block.is_not_utf8;
        all.has_only_cr |= block.has_only_cr;
        all.has_record_start |= block.has_record_start;
        all.fault = block.fault;
        let has_enough = match &self.cursor {
            Some(cursor) => cursor.is_finished(),
            None => all.totals.selected_units == self.task.enough,
        };
        let searched = all.totals.bytes_searched;
        let is_binary = self.task.text.nuls.is_some_and(|nuls| nuls.has_withheld_before(searched));
        self.is_over.store(has_enough || is_binary || all.fault.is_some(), Relaxed);
    }
}

/// The number of the next line.
struct LineCounter(u64);

impl Consumer for LineCounter {
    type Item = u64;

    fn take(&mut self, lines: u64) {
        self.0 += lines;
    }
}

struct BlockQueue<'a, 'b> {
    blocks: &'a mut Blocks<'b>,
    next_ticket: u64,
}

/// What the threads that search one text share.
struct Pipeline<'a, 'b, 'c, S> {
    search: &'a S,
    task: &'a TextTask<'a>,
    queue: Mutex<BlockQueue<'a, 'b>>,
    /// The size of a block that takes about [`BLOCK_TIME`].
    max_block: AtomicUsize,
    filter: Option<Arc<dyn BlockFilter + 'b>>,
    is_mapped: bool,
    is_sequential: bool,
    numbering: Option<Ordered<LineCounter>>,
    results: Ordered<Collector<'a, 'c>>,
    is_over: &'a AtomicBool,
}

/// Searches the blocks of a text. Only the text whose turn it is to write uses more threads.
pub fn search_blocks<Scratch, S: BlockSearch<Scratch>>(
    search: &S,
    blocks: &mut Blocks,
    task: &TextTask,
    worker: &mut Worker<Scratch>,
    channel: &mut Channel,
) -> (Findings, Option<Leftover>) {
    let settings = task.run.settings;
    let reads_all = task.enough == u64::MAX;
    let is_over = AtomicBool::new(task.enough == 0);
    let is_sequential =
        task.wants_stop || (task.feeds_sink && (settings.context.is_some() || !reads_all));
    let cursor = is_sequential.then(|| {
        TextCursor::new(settings.context.filter(|_| task.feeds_sink), Some(task.enough))
            .following(settings.context_rules)
    });
    let has_turn = channel.turn_watch();
    let is_long = blocks.mapped_len() >= SURELY_SHARED && blocks.stride == 0 && reads_all;
    let findings = Findings::default();
    let collector = Collector {
        task,
        channel,
        cursor,
        findings,
        leftover: None,
        preface: Vec::new(),
        is_over: &is_over,
    };
    let names_lines = S::NUMBERS_LINES || settings.names_lines;
    let pipeline = Pipeline {
        search,
        task,
        filter: blocks.filter.clone(),
        is_mapped: blocks.is_mapped(),
        queue: Mutex::new(BlockQueue { blocks, next_ticket: 0 }),
        max_block: AtomicUsize::new(usize::MAX),
        is_sequential,
        numbering: (names_lines || (task.feeds_sink && settings.numbers_lines))
            .then(|| Ordered::new(LineCounter(1))),
        results: Ordered::new(collector),
        is_over: &is_over,
    };
    if is_long && has_turn() {
        pipeline.finish_on_all_threads(worker);
    }
    // A thread that waits on a pipe cannot be told that another has found enough.
    let may_share = !task.text.is_stream || (reads_all && !settings.may_be_stopped);
    let mut searching = Duration::ZERO;
    let mut first_start = None;
    while let Some(started) = pipeline.step(worker) {
        let now = Instant::now();
        searching += now - started;
        // Only one thread reads at a time, so more help only if the search is what takes long.
        let keeps_up = searching < (now - *first_start.get_or_insert(started)) / 2;
        if may_share && searching > SOLO_TIME && (pipeline.is_mapped || !keeps_up) && has_turn() {
            pipeline.finish_on_all_threads(worker);
        }
    }
    let Collector { findings, cursor, leftover, .. } = pipeline.results.into_consumer();
    (Findings { stopped_at: cursor.and_then(|cursor| cursor.stopped_at), ..findings }, leftover)
}

impl<S> Pipeline<'_, '_, '_, S> {
    fn finish_on_all_threads<Scratch>(&self, worker: &mut Worker<Scratch>)
    where
        S: BlockSearch<Scratch>,
    {
        let finish = |worker: &mut Worker<Scratch>| while self.step(worker).is_some() {};
        let help = || finish(&mut self.search.new_worker());
        with_helpers(self.task.run.threads() - 1, help, || finish(worker));
    }

    /// Takes the next block and searches it. If more may follow, returns when the search began.
    fn step<Scratch>(&self, worker: &mut Worker<Scratch>) -> Option<Instant>
    where
        S: BlockSearch<Scratch>,
    {
        let run = self.task.run;
        // A thread that cuts a map is at work, but one that reads may only be waiting.
        let cutting = self.is_mapped.then(|| run.settings.busy.enter());
        let (ticket, found) = self.take_block(worker)?;
        let _busy = cutting.unwrap_or_else(|| run.settings.busy.enter());
        let Worker { block, scratch } = worker;
        let started = (!block.is_last).then(Instant::now);
        let found = found.and_then(|found| match &self.filter {
            Some(filter) if found => filter.apply(block).map(|()| true),
            _ => Ok(found),
        });
        let first_line = self.number(ticket, matches!(found, Ok(true)).then_some(block));
        if !matches!(found, Ok(true)) {
            let findings = Findings { fault: found.err(), ..Findings::default() };
            self.results.finish(ticket, BlockOutput { findings, ..BlockOutput::default() }, 0);
            return None;
        }

        let Self { task, is_sequential, .. } = *self;
        let turn = Turn { task, first_line, is_sequential, ticket, results: &self.results };
        let mut output = self.search.search_block(block, &turn, scratch);
        let len = block.bytes().len();
        if let Some(started) = started.filter(|_| run.settings.may_be_stopped) {
            let fitting = len as f64 * BLOCK_TIME.div_duration_f64(started.elapsed());
            self.max_block.store(SMALLEST_BLOCK.max(fitting as usize), Relaxed);
        }
        output.findings.totals.bytes_searched = block.covered();
        output.findings.totals.bytes_decoded = block.excerpt.bytes_decoded.max(len as u64);
        output.findings.totals.bytes_skipped = block.excerpt.bytes_skipped;
        if self.is_mapped {
            run.count_mapped(len);
        }
        if let Err(fault) = block.check() {
            output = BlockOutput { findings: Findings::of_fault(fault), ..BlockOutput::default() };
        }
        let size = output.bytes.capacity();
        self.results.finish(ticket, output, size);
        if self.is_mapped {
            block.leave(run.threads());
        }
        started
    }

    /// The next ticket, and whether a block goes with it. `None` if the search is over.
    fn take_block<Scratch>(&self, worker: &mut Worker<Scratch>) -> Option<(u64, io::Result<bool>)>
    where
        S: BlockSearch<Scratch>,
    {
        let mut queue = lock(&self.queue);
        if self.is_over.load(Relaxed) || self.task.run.is_stopped() {
            return None;
        }
        let ticket = queue.next_ticket;
        queue.next_ticket += 1;
        let most = if self.task.run.settings.merges { MERGED_BLOCK } else { usize::MAX };
        queue.blocks.max_block = self.max_block.load(Relaxed).min(most);
        Some((ticket, self.search.next_block(queue.blocks, worker)))
    }

    /// The number of the block's first line. Lines are counted before they are searched, so that the
    /// next block's thread seldom has to wait.
    fn number(&self, ticket: u64, block: Option<&Block>) -> u64 {
        let Some(numbering) = &self.numbering else { return 0 };
        let terminator = self.task.run.settings.reading.terminator;
        let lines = block.filter(|block| !block.is_last).map_or(0, |block| {
            let left_out: u64 = block.excerpt.gaps.iter().map(|gap| gap.lines).sum();
            crate::sys::simd::count(terminator, block.bytes()) + left_out
        });
        let first = numbering.in_turn(ticket, |counter| counter.0);
        numbering.finish(ticket, lines, 0);
        first
    }
}
