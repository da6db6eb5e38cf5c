//! Presents the chosen blocks of a file as texts, with gaps for the others.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use super::choice::ChosenText;
use super::fetch::Fetcher;
use super::record::{BlockRecord, FileRecord};
use super::request::Shape;
use crate::engines::{Excerpt, Gap};
use crate::input::entry_points::Coding;
use crate::input::{Block, BlockFilter, Blocks, ExcerptSource, Reading, Text, Texts};

pub struct ChosenFile {
    pub record: FileRecord,
    pub texts: Vec<ChosenText>,
    /// Absent if no block is read, so that the file was not even opened.
    pub fetcher: Option<Box<Fetcher>>,
}

impl ChosenFile {
    pub fn into_texts<'a>(self, reading: Reading) -> Texts<'a> {
        let file = Arc::new(self);
        Texts::Listed(Box::new((0..file.texts.len()).map(move |chosen| {
            let text = ChosenBlocks { file: Arc::clone(&file), chosen };
            let record = &file.record.texts[file.texts[chosen].number];
            // From entry points, any thread can decode any block.
            let is_deferred = record.place.is_some()
                && file.fetcher.is_some()
                && !file.texts[chosen].is_sequential;
            let source = Source { text: text.clone(), next_block: 0, is_deferred };
            let mut blocks = Blocks::of_excerpts(source, record.start, reading);
            if is_deferred {
                blocks.filter = Some(Arc::new(text));
            }
            let text = Text { is_front: record.is_front, ..Text::new(blocks, record.is_binary) };
            (record.member.clone(), text)
        })))
    }
}

#[derive(Clone)]
struct ChosenBlocks {
    file: Arc<ChosenFile>,
    chosen: usize,
}

impl ChosenBlocks {
    fn blocks(&self) -> &[BlockRecord] {
        &self.file.record.texts[self.file.texts[self.chosen].number].blocks
    }

    fn is_read(&self) -> &[bool] {
        &self.file.texts[self.chosen].is_read
    }

    /// The blocks from `first` on that make one excerpt.
    fn step_from(&self, first: usize) -> Range<usize> {
        let unread = self.is_read()[first..].iter().take_while(|&&is_read| !is_read).count();
        if unread > 0 {
            return first..first + unread;
        }
        let ChosenText { shape, is_sequential, .. } = self.file.texts[self.chosen];
        let run_end =
            || first + self.is_read()[first..].iter().take_while(|&&is_read| is_read).count();
        if matches!(shape, Shape::Records | Shape::Whole) {
            return first..run_end();
        }
        // The blocks of one segment go together, or each thread would decode all of it.
        let record = &self.file.record;
        let blocks = self.blocks();
        let segment_end =
            record.texts[self.file.texts[self.chosen].number].place.and_then(|place| {
                let (entry, end) = record.entry_for(place + blocks[first].offset)?;
                matches!(entry.point.coding, Coding::Segment { .. }).then(|| end - place)
            });
        let end = blocks.partition_point(|block| block.offset < segment_end.unwrap_or(0));
        first..if is_sequential && end > first + 1 {
            end.min(run_end())
        } else {
            end.max(first + 1)
        }
    }

    /// Without a `fetcher` the excerpt is all gaps.
    fn fill(
        &self,
        step: Range<usize>,
        fetcher: Option<&Fetcher>,
        excerpt: &mut Excerpt,
    ) -> io::Result<()> {
        let number = self.file.texts[self.chosen].number;
        for (block, &is_read) in self.blocks()[step.clone()].iter().zip(&self.is_read()[step]) {
            if let Some(fetcher) = fetcher.filter(|_| is_read) {
                fetcher.fetch(&self.file.record, number, block, excerpt)?;
            } else {
                let at = excerpt.text.len();
                excerpt.gaps.push(Gap { at, lines: block.line_ends, bytes: block.len });
                excerpt.bytes_skipped += if is_read { 0 } else { block.len };
            }
        }
        Ok(())
    }
}

/// Fills in the blocks that a deferring [`Source`] left as gaps.
impl BlockFilter for ChosenBlocks {
    fn apply(&self, block: &mut Block) -> io::Result<()> {
        let first = self.blocks().partition_point(|record| record.offset < block.offset);
        if self.is_read().get(first) == Some(&true) {
            let mut excerpt = Excerpt::default();
            self.fill(self.step_from(first), self.file.fetcher.as_deref(), &mut excerpt)?;
            block.replace_by(excerpt);
        }
        Ok(())
    }
}

struct Source {
    text: ChosenBlocks,
    next_block: usize,
    /// Whether it leaves the reading to the filter, since only one thread at a time runs a source.
    is_deferred: bool,
}

impl ExcerptSource for Source {
    fn next(&mut self, excerpt: &mut Excerpt) -> io::Result<bool> {
        let count = self.text.blocks().len();
        if self.next_block < count {
            let step = self.text.step_from(self.next_block);
            self.next_block = step.end;
            let fetcher = self.text.file.fetcher.as_deref().filter(|_| !self.is_deferred);
            self.text.fill(step, fetcher, excerpt)?;
        }
        Ok(self.next_block < count)
    }
}
