//! The search in trees, whose unit is a node.

mod parts;
mod query;
mod source;

use std::io;

use parts::{PartSearch, Searched};
pub use query::{HitWriter, TreeQuery, TreeSink};
pub use source::TreeSource;

use super::channel::Channel;
use super::output::{NoticeKind, Totals};
use super::text_search::{Findings, TextSearch, TextTask, Worker};
use crate::documents::{self, Document, Expansion, Format, FormatHint, PartStart};
use crate::engines::tree::Fault;
use crate::engines::tree::hits::{self, Detail, Hit, Hits};
use crate::engines::tree::required_words::{RequiredWords, WordChecker};
use crate::input::{Blocks, original_name};
use crate::sys::aligned_buffer::AlignedBuffer;

/// Hits are passed on once they have taken this many bytes.
const WRITE_SIZE: usize = 64 << 10;

pub struct TreeSearch<'a, Q> {
    pub query: &'a Q,
    /// The query's own words, whose absence tells that a text need not be parsed.
    pub required_words: &'a RequiredWords,
    pub sink: &'a dyn TreeSink,
    /// This is `None` if each text's name and content tell it.
    pub format: Option<Format>,
    /// Whether the query has characters that a text in another encoding would spell differently.
    pub has_non_ascii: bool,
}

pub struct TreeScratch<'a, Q: TreeQuery + 'a> {
    query: Q::Scratch<'a>,
    checker: WordChecker<'a>,
    buffer: AlignedBuffer,
}

impl<'a, Q: TreeQuery> TextSearch for TreeSearch<'a, Q> {
    type Scratch = TreeScratch<'a, Q>;

    fn scratch(&self) -> Self::Scratch {
        let buffer = AlignedBuffer::default();
        TreeScratch { query: self.query.scratch(), checker: self.required_words.checker(), buffer }
    }

    fn search(
        &self,
        mut blocks: Blocks,
        task: &TextTask,
        worker: &mut Worker<Self::Scratch>,
        channel: &mut Channel,
    ) -> Findings {
        let TreeScratch { query: scratch, checker, buffer } = &mut worker.scratch;
        let text = &task.text;
        let format = FormatHint::new(self.format, &original_name(text.name));
        let mut settings = documents::ReadSettings {
            format,
            offset: blocks.offset(),
            max_token: task.run.settings.reading.max_line,
        };
        let mut source = TreeSource::new(&mut blocks, buffer, text.is_stream);
        let checks_encoding = self.has_non_ascii && text.is_named;
        source.watch(&task.run.opener.bytes_read, checks_encoding);
        let is_skipped = task.enough == 0
            || (!text.is_named && checker.is_useful() && !source.may_hit(checker, format));

        // Only the text whose turn it is to write uses more threads.
        let may_share = !is_skipped && task.enough == u64::MAX && channel.turn_watch()();
        let mut totals = Totals::default();
        let mut shared = Searched::default();
        if let Some((text, map)) = source.mapped().filter(|_| may_share)
            && let Some(format) = format.evident_format(text).filter(|format| format.is_data())
        {
            let Self { query, sink, .. } = *self;
            let search =
                PartSearch { query, sink, task, text, map, format, settings, checks_encoding };
            shared = search.run(channel, &mut totals);
            if shared.len > 0 {
                source.skip(shared.len);
                settings.format = FormatHint::Given(format);
                settings.offset += shared.len as u64;
            }
        }
        let rest = PartStart {
            first_line: shared.lines + 1,
            follows_trees: shared.len > 0,
            is_shared: false,
            expansion: Expansion::after(shared.expanded),
        };

        let mut output = HitOutput {
            task,
            channel,
            writer: (task.feeds_sink && !is_skipped).then(|| self.sink.writer(text)),
            bytes: Vec::new(),
            totals,
            fault: None,
        };
        let detail = if task.feeds_sink { self.sink.detail() } else { Detail::Count };
        let mut hits = Hits::new(&mut output, detail, task.enough);
        let searched = match is_skipped {
            true => Ok(()),
            false => Document::open_part(&mut source, settings, Some(&rest))
                .and_then(|document| self.query.search(document, scratch, &mut hits)),
        };
        let count = shared.hits + hits.count;
        let mut findings = output.finish(source.check().and(searched).err());
        findings.totals.selected_units = count;
        findings.totals.matches = count;
        findings.totals.bytes_searched = source.bytes_seen();
        findings.is_not_utf8 = shared.is_not_utf8 || source.is_not_utf8();
        blocks.release(&mut worker.block);
        findings
    }
}

/// Passes on the hits and faults of one text.
struct HitOutput<'a, 'c> {
    task: &'a TextTask<'a>,
    channel: &'a mut Channel<'c>,
    /// There is none if hits are only counted.
    writer: Option<HitWriter<'a>>,
    bytes: Vec<u8>,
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
        self.task.write(&self.bytes, &mut self.totals, self.channel);
        self.bytes.clear();
    }
}

impl hits::Sink for HitOutput<'_, '_> {
    fn hit(&mut self, hit: Hit, text: &[u8]) {
        if self.task.run.is_stopped() {
            return;
        }
        self.report_fault();
        if let Some(write) = &mut self.writer {
            write(hit, text, &mut self.bytes);
        }
        if self.bytes.len() >= WRITE_SIZE {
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
