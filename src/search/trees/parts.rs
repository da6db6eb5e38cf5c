//! Searches one large JSON Lines file or YAML stream on all threads, a part each at a time.
//!
//! A part's results are kept only if it and all parts before it were read without a fault, since only
//! then are the cuts sure to lie between trees. From the first part that fails, one thread reads on.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::query::{HitWriter, TreeQuery, TreeSink};
use crate::documents::{self, Document, Expansion, Format, FormatHint, PartStart};
use crate::engines::tree::Fault;
use crate::engines::tree::hits::{Detail, Hit, Hits, Sink};
use crate::search::channel::Channel;
use crate::search::output::Totals;
use crate::search::text_search::TextTask;
use crate::sys::mapped::Mapped;
use crate::sys::ordered::{Consumer, Ordered};
use crate::sys::threads::{lock, with_helpers};

/// A part of this size takes a few milliseconds, against some microseconds for handing it out.
const PART_LEN: usize = 1 << 20;

/// A cut is sought this far. A text without one is not made of records.
const MAX_CUT_DISTANCE: usize = 8 * PART_LEN;

/// A part's results are held until its turn. One that has more than this is left to the one thread.
const MAX_PART_OUTPUT: usize = 32 * PART_LEN;

/// A mapped text, and how to search it.
pub struct PartSearch<'a, Q> {
    pub query: &'a Q,
    pub sink: &'a dyn TreeSink,
    pub task: &'a TextTask<'a>,
    /// The text is the end of the map.
    pub text: &'a [u8],
    pub map: &'a Mapped,
    pub format: Format,
    pub settings: documents::ReadSettings,
    pub checks_encoding: bool,
}

/// What the parts that were kept came to.
#[derive(Default)]
pub struct Searched {
    pub len: usize,
    pub lines: u64,
    pub hits: u64,
    /// What their aliases came to, in bytes.
    pub expanded: u64,
    pub is_not_utf8: bool,
}

/// Where the next part starts.
#[derive(Default)]
struct Cutter {
    ticket: u64,
    start: usize,
    lines_before: u64,
    is_finished: bool,
}

struct Cut {
    ticket: u64,
    range: Range<usize>,
    lines_before: u64,
    lines: u64,
}

/// Passes the results on in order, up to the first part that has none.
struct Collector<'a, 'c> {
    task: &'a TextTask<'a>,
    channel: &'a mut Channel<'c>,
    totals: &'a mut Totals,
    searched: Searched,
    has_failed: bool,
}

impl Consumer for Collector<'_, '_> {
    type Item = Option<(Searched, Vec<u8>)>;

    fn take(&mut self, part: Self::Item) {
        self.has_failed |= part.is_none();
        let Some((part, bytes)) = part.filter(|_| !self.has_failed) else { return };
        self.task.write(&bytes, self.totals, self.channel);
        self.searched.len += part.len;
        self.searched.lines += part.lines;
        self.searched.hits += part.hits;
        self.searched.expanded += part.expanded;
        self.searched.is_not_utf8 |= part.is_not_utf8;
    }
}

impl<Q: TreeQuery> PartSearch<'_, Q> {
    /// Searches as much of the text as can be shared, which may be none.
    pub fn run(&self, channel: &mut Channel, totals: &mut Totals) -> Searched {
        let task = self.task;
        let has_parts = self.text.len() > 2 * PART_LEN && self.end_of_part(0).is_some();
        if !has_parts || task.run.threads() == 1 {
            return Searched::default();
        }
        let searched = Searched::default();
        let results =
            Ordered::new(Collector { task, channel, totals, searched, has_failed: false });
        let cutter = Mutex::new(Cutter::default());
        let has_failed = AtomicBool::new(false);
        let work = || {
            let mut scratch = self.query.scratch();
            while !has_failed.load(Relaxed)
                && !task.run.is_stopped()
                && let Some(cut) = self.next_cut(&cutter)
            {
                let part = self.search_part(&cut, &mut scratch);
                has_failed.fetch_or(part.is_none(), Relaxed);
                let size = part.as_ref().map_or(0, |(_, bytes)| bytes.capacity());
                results.finish(cut.ticket, part, size);
                let skipped = self.map.bytes().len() - self.text.len();
                let in_map = skipped + cut.range.start..skipped + cut.range.end;
                self.map.release_behind(in_map, task.run.threads());
            }
        };
        with_helpers(task.run.threads() - 1, work, work);
        results.into_consumer().searched
    }

    fn end_of_part(&self, start: usize) -> Option<usize> {
        let from = start + PART_LEN;
        if from + PART_LEN >= self.text.len() {
            return Some(self.text.len());
        }
        let ahead = &self.text[from..self.text.len().min(from + MAX_CUT_DISTANCE)];
        documents::first_cut(ahead, self.format).map(|cut| from + cut)
    }

    fn next_cut(&self, cutter: &Mutex<Cutter>) -> Option<Cut> {
        let mut cutter = lock(cutter);
        let Cutter { ticket, start, lines_before, is_finished } = *cutter;
        let end = if is_finished { None } else { self.end_of_part(start) };
        cutter.is_finished = end.is_none_or(|end| end == self.text.len());
        let range = start..end?;
        let lines = documents::count_lines(&self.text[range.clone()], self.format);
        cutter.ticket += 1;
        cutter.start = range.end;
        cutter.lines_before += lines;
        Some(Cut { ticket, range, lines_before, lines })
    }

    fn search_part(&self, cut: &Cut, scratch: &mut Q::Scratch<'_>) -> Option<(Searched, Vec<u8>)> {
        let task = self.task;
        let text = &self.text[cut.range.clone()];
        let part = PartStart {
            first_line: cut.lines_before + 1,
            follows_trees: cut.ticket > 0,
            is_shared: true,
            expansion: Expansion::for_part_of(text.len()),
        };
        let settings = documents::ReadSettings {
            format: FormatHint::Given(self.format),
            offset: self.settings.offset + cut.range.start as u64,
            ..self.settings
        };
        let writer = task.feeds_sink.then(|| self.sink.writer(&task.text));
        let mut output = PartOutput { writer, bytes: Vec::new(), has_failed: false };
        let detail = if task.feeds_sink { self.sink.detail() } else { Detail::Count };
        let mut hits = Hits::new(&mut output, detail, u64::MAX);
        let mut source = text;
        let document = Document::open_part(&mut source, settings, Some(&part)).ok()?;
        self.query.search(document, scratch, &mut hits).ok()?;
        let searched = Searched {
            len: text.len(),
            lines: cut.lines,
            hits: hits.count,
            expanded: part.expansion.used(),
            is_not_utf8: self.checks_encoding && simdutf8::basic::from_utf8(text).is_err(),
        };
        (!output.has_failed && self.map.check().is_ok()).then_some((searched, output.bytes))
    }
}

struct PartOutput<'a> {
    writer: Option<HitWriter<'a>>,
    bytes: Vec<u8>,
    has_failed: bool,
}

impl Sink for PartOutput<'_> {
    fn hit(&mut self, hit: Hit, text: &[u8]) {
        self.has_failed |= self.bytes.len() > MAX_PART_OUTPUT;
        if let Some(write) = self.writer.as_mut().filter(|_| !self.has_failed) {
            write(hit, text, &mut self.bytes);
        }
    }

    fn fault(&mut self, _: Fault) {
        self.has_failed = true;
    }

    fn pause(&mut self) -> bool {
        true
    }
}
