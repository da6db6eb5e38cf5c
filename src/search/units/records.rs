//! Records of a log as units. One begins at each line that a pattern matches, and at the top of a text.

use std::ops::Range;

use crate::engines::matcher::{Matcher, Scanner};
use crate::input::Block;
use crate::pattern::LineEnd;
use crate::search::condition::given_up;

/// What a message calls one.
pub const NAME: &str = "record";

/// The last start in a block is looked for in this many bytes at first, and then in ever more.
const FIRST_TAIL: usize = 2 << 10;

pub struct Records<'a> {
    start: Box<dyn Scanner + 'a>,
    line_end: LineEnd,
    /// Where each record of the last block ends.
    pub ends: Vec<usize>,
    /// Where the first line that starts a record is in the last block.
    pub first_start: Option<usize>,
}

impl<'a> Records<'a> {
    pub fn new(start: &'a dyn Matcher, line_end: LineEnd) -> Self {
        Self { start: start.scanner(), line_end, ends: Vec::new(), first_start: None }
    }

    /// The start of the last record in `lines`, looking only from offset `seen` on.
    pub fn last_start(&mut self, lines: &[u8], seen: usize) -> Option<usize> {
        let mut hits = Vec::new();
        let mut end = lines.len();
        let mut len = FIRST_TAIL;
        while end > seen {
            let start = seen
                + self.line_end.start_of_line(&lines[seen..], (end - seen).saturating_sub(len));
            self.start.select(&lines[start..end], &mut hits);
            if let Some(&hit) = hits.last() {
                given_up(&mut *self.start);
                return Some(self.line_end.line_before(lines, start + hit).start);
            }
            end = start;
            len *= 4;
        }
        given_up(&mut *self.start);
        None
    }

    /// Finds the records of a block.
    pub fn cut(&mut self, block: &[u8]) {
        self.ends.clear();
        self.start.select(block, &mut self.ends);
        self.ends.iter_mut().for_each(|end| *end = self.line_end.line_before(block, *end).start);
        self.first_start = self.ends.first().copied();
        self.ends.push(block.len());
        self.ends.retain(|&end| end > 0);
    }

    /// The starts of the lines of the last block that the pattern gave up on.
    pub fn take_given_up(&mut self) -> Vec<usize> {
        given_up(&mut *self.start)
    }

    /// Whether the first record of `block`, which was cut last, began in an earlier block.
    pub fn continues(&self, block: &Block) -> bool {
        block.open_unit_len > 0 && self.first_start != Some(0) && !self.ends.is_empty()
    }

    /// Drops the records from the first that has more than `max_len` bytes on, and gives its offset
    /// in the text.
    pub fn drop_from_too_long(&mut self, block: &Block, max_len: usize) -> Option<u64> {
        let earlier = if self.continues(block) { block.open_unit_len } else { 0 };
        let earlier = |record: &Range<usize>| if record.start == 0 { earlier } else { 0 };
        let is_too_long =
            |(_, record): &(_, Range<usize>)| earlier(record) + record.len() > max_len;
        let (index, long) = self.ranges().enumerate().find(is_too_long)?;
        self.ends.truncate(index);
        Some(block.offset + long.start as u64 - earlier(&long) as u64)
    }

    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| start..end)
    }

    /// The records whose ends are among `hits`, or with `invert` the others.
    pub fn selected(&self, hits: &[usize], invert: bool) -> impl Iterator<Item = Range<usize>> {
        let mut hits = hits.iter().peekable();
        self.ranges().filter(move |record| hits.next_if_eq(&&record.end).is_some() != invert)
    }
}
