//! What one block of a text must know of those before it. One thread at a time reads and renews it.

use std::io;
use std::ops::Range;
use std::time::SystemTime;

use super::{Census, RecordQuery};
use crate::input::{Block, Blocks, Boundaries, Reading};
use crate::records::csv::{Columns, RowCutter};
use crate::records::time::Written;

/// So many lines at the top of a text show whether it has the fields and times that are asked for.
pub const SAMPLED_LINES: u64 = 1000;

/// A quote that never closes would take the rest of a text into memory, so a row has a lower limit
/// than a line, unless the user has set one.
const MAX_ROW: usize = 64 << 20;

pub struct TextState<'t> {
    pub(super) name: &'t [u8],
    /// `None` for a pipe.
    pub(super) modified: Option<SystemTime>,
    pub(super) census: &'t Census,
    /// Once the header of a CSV text is known: those of the fields, and those of the time.
    pub(super) columns: Option<[Columns; 2]>,
    pub(super) last_time: Option<Written>,
    /// The lines that have been sampled for the census.
    pub(super) sampled: u64,
    /// Whether the top lines have a time. `None` until one has, or until enough have been seen.
    pub(super) has_early_time: Option<bool>,
    pub(super) untimed_lines: u64,
}

impl<'t> TextState<'t> {
    pub fn new(name: &'t [u8], modified: Option<SystemTime>, census: &'t Census) -> Self {
        Self {
            name,
            modified,
            census,
            columns: None,
            last_time: None,
            sampled: 0,
            has_early_time: None,
            untimed_lines: 0,
        }
    }

    /// Whether its times were asked for, and its top lines have none.
    pub fn lacks_times(&self) -> bool {
        self.untimed_lines > 0 && self.has_early_time != Some(true)
    }

    /// The index leaves out lines only if the top of the text has a time, and reads back to a line with a
    /// time wherever one is needed.
    pub(super) fn note_excerpt(&mut self, block: &Block) {
        (self.sampled, self.has_early_time) = (SAMPLED_LINES, Some(true));
        self.census.note_gap();
        if !block.excerpt.gaps.is_empty() {
            self.last_time = None;
        }
    }

    /// Takes the next whole rows. The first block has the header, and `header` is then set to its row.
    pub(super) fn next_rows(
        &mut self,
        query: &RecordQuery,
        blocks: &mut Blocks,
        block: &mut Block,
        header: &mut Range<usize>,
    ) -> io::Result<bool> {
        if *blocks.max_line() == Reading::default().max_line {
            *blocks.max_line() = MAX_ROW;
        }
        let name = self.name;
        let find = |lines: &[u8], is_whole| query.find_header(name, lines, is_whole);
        let mut cutter = self.columns.as_ref().map(|it| RowCutter::new(it[0].delimiter));
        let mut found = None;
        let mut next_try = 0;
        let last_in = &mut |lines: &[u8], _| {
            if cutter.is_none() && lines.len() >= next_try {
                // Past this size, trying after every read would take quadratic time.
                next_try = if lines.len() < 1 << 20 { 0 } else { 2 * lines.len() };
                match found.insert(find(lines, false)?) {
                    Ok(header) => cutter = Some(RowCutter::new(header.delimiter)),
                    Err(_) => return Some(lines.len()),
                }
            }
            cutter.as_mut()?.last_end(lines)
        };
        if !blocks
            .next_units(block, Some(Boundaries { name: "row", last_in, is_selected: None }))?
        {
            return Ok(false);
        }
        if self.columns.is_none()
            && let Some(found) = found.or_else(|| find(block.bytes(), true))
        {
            let found = found.map_err(io::Error::other)?;
            let of_time = query.times.as_ref().map_or(&[][..], |it| &it.fields.names);
            self.columns = Some([found.columns(&query.fields.names), found.columns(of_time)]);
            let len = block.bytes().len();
            *header = found.row.start.min(len)..found.row.end.min(len);
        }
        Ok(true)
    }
}
