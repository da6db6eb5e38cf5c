//! Searches JSON Lines and YAML streams block by block, as lines are.
//!
//! A cut between two blocks is a guess, which is right if all before it was read without a fault. From
//! the first block that has one, the text is left to a single reader.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{TreeScratch, TreeSearch, unit_of};
use crate::documents::{self, Document, Expansion, Format, FormatHint, PartStart, ReadSettings};
use crate::engines::tree::Fault;
use crate::engines::tree::hits::{self, Hit, Hits};
use crate::input::{Block, Blocks, Boundaries};
use crate::pattern::LineEnd;
use crate::search::blocks::{BlockOutput, BlockSearch, Turn};
use crate::search::selection::ListedUnits;
use crate::search::text_search::{Findings, Worker};
use crate::sys::simd;

/// A cut is sought this far. A text without one is not made of records.
pub const MAX_CUT_DISTANCE: usize = 8 << 20;

/// A block's hits are held until its turn. One whose hits take more is left to the single reader.
const MAX_HELD: usize = 32 << 20;

pub struct TreeBlocks<'s, 'a> {
    pub search: &'s TreeSearch<'a>,
    pub format: Format,
    /// What the aliases of the blocks that were kept came to, in bytes.
    pub expanded: AtomicU64,
    /// Whether the text comes in excerpts, which no single reader could take over.
    pub has_gaps: bool,
}

impl<'a> BlockSearch<TreeScratch<'a>> for TreeBlocks<'_, 'a> {
    const NUMBERS_LINES: bool = true;

    fn new_worker(&self) -> Worker<TreeScratch<'a>> {
        Worker::new(self.search)
    }

    fn next_block(
        &self,
        blocks: &mut Blocks,
        worker: &mut Worker<TreeScratch>,
    ) -> io::Result<bool> {
        let is_sure = &mut worker.scratch.ends_at_cut;
        *is_sure = true;
        let last_in = &mut |lines: &[u8], _| {
            documents::last_cut(lines, self.format).or_else(|| {
                *is_sure = lines.len() < MAX_CUT_DISTANCE;
                (!*is_sure).then_some(lines.len())
            })
        };
        let boundaries = Boundaries { name: "record", last_in, is_selected: None };
        blocks.next_units(&mut worker.block, Some(boundaries))
    }

    fn search_block(
        &self,
        block: &Block,
        turn: &Turn,
        scratch: &mut TreeScratch<'a>,
    ) -> BlockOutput {
        let (task, bytes) = (turn.task, block.bytes());
        let mut part = PartStart {
            first_line: turn.first_line,
            follows_trees: !block.is_first,
            is_shared: true,
            expansion: Expansion::for_part_of(bytes.len()),
        };
        let format = FormatHint::Given(self.format);
        let max_token = task.run.settings.reading.max_line;
        let mut held = HeldHits { is_unbounded: self.has_gaps, ..HeldHits::default() };
        let mut hits = Hits::new(&mut held, self.search.detail(task), u64::MAX);
        // Lines are numbered by their LFs here.
        let is_lone_cr = |at: usize| bytes.get(at + 1) != Some(&b'\n');
        let mut ends = Vec::new();
        let mut fault = None;
        // Lines that are sure to have no fault need be read only if they have the words of the query.
        let is_sifted = self.format == Format::Json
            && bytes.len() <= max_token
            && scratch.filter.candidate_lines(bytes, true, &mut ends)
            && documents::is_json_lines(bytes);
        let lines = LineEnd { byte: b'\n', crlf: false };
        let stretches = ends.iter().filter(|_| is_sifted).map(|&end| lines.line_before(bytes, end));
        let gaps = &block.excerpt.gaps;
        let borders = || gaps.iter().map(|gap| gap.at);
        let unsifted = [0].into_iter().chain(borders()).zip(borders().chain([bytes.len()]));
        let unsifted =
            unsifted.map(|(start, end)| start..end).filter(|it| !is_sifted && !it.is_empty());
        let (mut counted, mut offset, mut gaps) = (0, block.offset, gaps.iter().peekable());
        let is_read = scratch.ends_at_cut
            && !(self.format.cr_ends_line() && memchr::memchr_iter(b'\r', bytes).any(is_lone_cr))
            && stretches.chain(unsifted).all(|stretch| {
                part.first_line += simd::count(
                    b'\n',
                    &bytes[std::mem::replace(&mut counted, stretch.start)..stretch.start],
                );
                while let Some(gap) = gaps.next_if(|gap| gap.at <= stretch.start) {
                    (part.first_line, offset) = (part.first_line + gap.lines, offset + gap.bytes);
                }
                let settings =
                    ReadSettings { format, offset: offset + stretch.start as u64, max_token };
                Document::open_part(&mut &bytes[stretch], settings, Some(&part))
                    .and_then(|document| (scratch.search)(document, &mut hits))
                    .map_err(|error| fault = Some(error))
                    .is_ok()
            });
        let mut output =
            BlockOutput { findings: Findings::of_count(hits.count), ..Default::default() };
        if self.has_gaps {
            output.findings.fault = fault;
        } else if turn.leaves(block, !is_read || held.has_failed) {
            return BlockOutput::default();
        }
        self.expanded.fetch_add(part.expansion.used(), Relaxed);
        output.findings.is_not_utf8 =
            self.search.checks_encoding(task) && simdutf8::basic::from_utf8(block.bytes()).is_err();
        let count = output.findings.totals.selected_units;
        turn.show(|cursor, _| {
            held.units.truncate((0..count).take_while(|_| cursor.take_selection(1)).count());
        });
        let write = &mut |bytes: &[u8]| output.bytes.extend_from_slice(bytes);
        task.show_listed(self.search.sink, &mut held.units, write);
        output
    }
}

#[derive(Default)]
struct HeldHits {
    units: ListedUnits,
    has_failed: bool,
    is_unbounded: bool,
}

impl hits::Sink for HeldHits {
    fn hit(&mut self, hit: Hit, text: &[u8]) {
        self.has_failed |= !self.is_unbounded && self.units.size() + text.len() > MAX_HELD;
        if !self.has_failed {
            self.units.push(unit_of(hit, text));
        }
    }

    fn fault(&mut self, _: Fault) {
        self.has_failed = true;
    }

    fn pause(&mut self) -> bool {
        true
    }
}
