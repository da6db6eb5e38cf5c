//! The search in trees, whose unit is a node.

mod in_blocks;
mod query;

use std::io;

use in_blocks::{MAX_CUT_DISTANCE, TreeBlocks};
use query::DocumentSearch;
pub use query::{HitRules, TreeEngine, TreeQuery};

use super::blocks::search_blocks;
use super::channel::Channel;
use super::context::Unit;
use super::output::{NoticeKind, Totals};
use super::selection::ListedUnits;
use super::sink::Sink;
use super::text_search::{Findings, TextSearch, TextTask, Worker};
use crate::documents::{self, Document, Expansion, FormatHint, InputSource, PartStart};
use crate::engines::prefilter::RequirementScanner;
use crate::engines::tree::Fault;
use crate::engines::tree::hits::{self, Detail, Hit, Hits};
use crate::index::{Lookup, RecentDirectory, Shape, Shapes};
use crate::input::{Blocks, Input, Opener, Reading, Texts, original_name};
use crate::sys::aligned_buffer::AlignedBuffer;

/// Hits are passed on once they have taken this many bytes.
const WRITE_SIZE: usize = 64 << 10;

/// A text that is at hand with fewer bytes has only one block, so nothing is gained by cutting it.
const LEAST_CUT: usize = 32 << 10;

pub struct TreeSearch<'a> {
    pub query: &'a TreeQuery,
    pub sink: &'a dyn Sink,
    pub lookup: Option<&'a Lookup>,
}

impl Shapes for &TreeQuery {
    fn shape(&self, name: &[u8]) -> Shape {
        match FormatHint::new(self.format, &original_name(name)) {
            FormatHint::Given(format) | FormatHint::Named(format) => Shape::Trees(Some(format)),
            FormatHint::None => Shape::Trees(None),
        }
    }
}

pub struct TreeScratch<'a> {
    search: DocumentSearch<'a>,
    filter: RequirementScanner<'a>,
    buffer: AlignedBuffer,
    /// Whether the last block that this thread took seems to end between two trees.
    ends_at_cut: bool,
    recent_directory: RecentDirectory,
}

impl<'a> TextSearch for TreeSearch<'a> {
    type Scratch = TreeScratch<'a>;

    fn scratch(&self) -> TreeScratch<'a> {
        let (search, filter) = (self.query.document_search(), self.query.filter.scanner());
        TreeScratch {
            search,
            filter,
            buffer: AlignedBuffer::default(),
            ends_at_cut: true,
            recent_directory: Default::default(),
        }
    }

    fn open<'s>(
        &'s self,
        input: &Input,
        opener: &Opener,
        worker: &mut Worker<TreeScratch<'a>>,
    ) -> io::Result<Texts<'s>> {
        let indexed = self.lookup.and_then(|it| {
            it.open(input, opener, &mut worker.scratch.recent_directory, &mut { self.query })
        });
        indexed.map_or_else(|| opener.open(input, &mut worker.block), Ok)
    }

    fn search(
        &self,
        blocks: &mut Blocks,
        task: &TextTask,
        worker: &mut Worker<TreeScratch<'a>>,
        channel: &mut Channel,
    ) -> Findings {
        if blocks.are_excerpts() {
            // The index gives only whole lines of JSON.
            let in_blocks = TreeBlocks {
                search: self,
                format: documents::Format::Json,
                expanded: 0.into(),
                has_gaps: true,
            };
            let (mut findings, _) = search_blocks(
                &in_blocks,
                blocks,
                &TextTask { wants_stop: false, ..*task },
                worker,
                channel,
            );
            findings.totals.matches = findings.totals.selected_units;
            return findings;
        }
        let hint = FormatHint::new(self.query.format, &original_name(task.text.name));
        let head = &blocks.peek()[..blocks.peek().len().min(MAX_CUT_DISTANCE / 8)];
        // A file in a walk is first checked as a whole, and one that lacks a word gets no message.
        let is_checked = !task.text.is_named && worker.scratch.filter.is_useful();
        let may_cut = head.len() >= LEAST_CUT && !task.text.is_stream && task.enough > 0;
        let format = hint.evident_format(head).filter(|&format| {
            may_cut && format.is_data() && documents::last_cut(head, format).is_some()
        });
        let Some(format) = format.filter(|_| !is_checked || blocks.is_mapped()) else {
            return self.read_on(blocks, hint, None, task, &mut worker.scratch, channel);
        };
        let TreeScratch { filter, buffer, .. } = &mut worker.scratch;
        if is_checked && !InputSource::new(blocks, buffer, false).may_hit(filter, hint) {
            let bytes_searched = blocks.mapped_len() as u64;
            task.run.count_mapped(blocks.mapped_len());
            return Findings {
                totals: Totals { bytes_searched, ..Totals::default() },
                ..Default::default()
            };
        }

        // The limit that the user sets is on a token, and not on a line.
        let least = if blocks.is_mapped() { usize::MAX } else { Reading::default().max_line };
        *blocks.max_line() = least.max(*blocks.max_line());
        let in_blocks = TreeBlocks { search: self, format, expanded: 0.into(), has_gaps: false };
        let own = TextTask { wants_stop: false, ..*task };
        let (mut findings, leftover) = search_blocks(&in_blocks, blocks, &own, worker, channel);
        findings.totals.matches = findings.totals.selected_units;
        let Some(leftover) = leftover else { return findings };
        if blocks.is_mapped() {
            task.run.uncount_mapped(leftover.bytes.len());
        }
        blocks.put_back(leftover.bytes, leftover.fault);
        let follows_trees = findings.totals.bytes_searched > 0;
        let expansion = Expansion::after(in_blocks.expanded.into_inner());
        let start = PartStart {
            first_line: leftover.first_line,
            follows_trees,
            is_shared: false,
            expansion,
        };
        let hint = if follows_trees { FormatHint::Given(format) } else { hint };
        self.read_on(blocks, hint, Some((&start, findings)), task, &mut worker.scratch, channel)
    }
}

impl TreeSearch<'_> {
    fn detail(&self, task: &TextTask) -> Detail {
        match self.sink.needs_source_text() {
            _ if !task.feeds_sink => Detail::Count,
            true => Detail::Text,
            false => Detail::Location,
        }
    }

    fn checks_encoding(&self, task: &TextTask) -> bool {
        self.query.has_non_ascii && task.text.is_named
    }

    /// Searches a text with one reader, from its top or from where its `earlier` blocks end.
    fn read_on(
        &self,
        blocks: &mut Blocks,
        format: FormatHint,
        earlier: Option<(&PartStart, Findings)>,
        task: &TextTask,
        TreeScratch { search, filter, buffer, .. }: &mut TreeScratch,
        channel: &mut Channel,
    ) -> Findings {
        let (start, earlier) = earlier.unzip();
        let Findings { totals, is_not_utf8, .. } = earlier.unwrap_or_default();
        let max_token = task.run.settings.reading.max_line;
        let settings = documents::ReadSettings { format, offset: blocks.offset(), max_token };
        let mut source = InputSource::new(blocks, buffer, task.text.is_stream);
        source.watch(&task.run.opener.bytes_read, self.checks_encoding(task));
        let is_checked = start.is_none() && !task.text.is_named && filter.is_useful();
        let is_skipped = task.enough == 0 || (is_checked && !source.may_hit(filter, format));

        let units = ListedUnits::default();
        let mut output = HitOutput { task, channel, sink: self.sink, units, totals, fault: None };
        let mut hits =
            Hits::new(&mut output, self.detail(task), task.enough - totals.selected_units);
        let searched = match is_skipped {
            true => Ok(()),
            false => Document::open_part(&mut source, settings, start)
                .and_then(|document| search(document, &mut hits)),
        };
        let count = totals.selected_units + hits.count;
        let mut findings = output.finish(source.check().and(searched).err());
        findings.totals.selected_units = count;
        findings.totals.matches = count;
        findings.totals.bytes_searched += source.bytes_seen();
        Findings { is_not_utf8: is_not_utf8 || source.is_not_utf8(), ..findings }
    }
}

fn unit_of<'a>(hit: Hit<'a>, bytes: &'a [u8]) -> Unit<'a> {
    Unit {
        bytes,
        number: hit.position.line,
        column: Some(hit.position.column as usize - 1),
        offset: hit.start,
        location: hit.location,
        fields: hit.fields,
        pattern: Some(hit.query),
        is_selected: true,
        ..Unit::default()
    }
}

/// Passes on the hits and faults of one text.
struct HitOutput<'a, 'c> {
    task: &'a TextTask<'a>,
    channel: &'a mut Channel<'c>,
    sink: &'a dyn Sink,
    units: ListedUnits,
    totals: Totals,
    /// The last fault, which may be the one that ends the text.
    fault: Option<Fault>,
}

impl HitOutput<'_, '_> {
    /// The fault that ended the text is `failure`, or else the last of its own.
    fn finish(mut self, failure: Option<io::Error>) -> Findings {
        if failure.is_some() {
            self.report_fault();
        }
        self.pass_on();
        let fault = failure.or(self.fault.map(io::Error::from));
        Findings { totals: self.totals, fault, ..Findings::default() }
    }

    /// Returns whether there was one to report.
    #[inline]
    fn report_fault(&mut self) -> bool {
        let Some(fault) = self.fault.take() else { return false };
        self.pass_on();
        let error = NoticeKind::Error(fault.into());
        self.task.run.notice(self.channel, self.task.text.name, error);
        true
    }

    fn pass_on(&mut self) {
        let write = &mut |bytes: &[u8]| self.task.write(bytes, &mut self.totals, self.channel);
        self.task.show_listed(self.sink, &mut self.units, write);
    }
}

impl hits::Sink for HitOutput<'_, '_> {
    fn hit(&mut self, hit: Hit, text: &[u8]) {
        if self.task.run.is_stopped() {
            return;
        }
        self.report_fault();
        self.units.push(unit_of(hit, text));
        if self.units.size() >= WRITE_SIZE {
            self.pass_on();
        }
    }

    fn fault(&mut self, fault: Fault) {
        self.report_fault();
        self.fault = Some(fault);
    }

    fn pause(&mut self) -> bool {
        // Nothing limits the notices that are held back, and each line may cause one, so they are flushed.
        let must_flush = self.report_fault() || self.task.text.is_stream;
        self.pass_on();
        if must_flush {
            self.channel.flush();
        }
        !self.task.run.is_stopped()
    }
}
