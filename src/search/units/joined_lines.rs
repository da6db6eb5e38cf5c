//! A block as a pattern that may cross lines must see it. To such a pattern LF is a character, and NUL
//! ends a line. The copy has LF for CR LF, and a NUL after each record.

use super::range_at;

#[derive(Default)]
pub struct JoinedLines {
    drops_crs: bool,
    /// Empty if it would equal the block.
    copy: Vec<u8>,
    /// The offsets in the copy of the LFs that had a CR before them, ascending.
    dropped_crs: Vec<usize>,
    /// The offsets in the copy just past the NULs that were added, ascending.
    pub record_ends: Vec<usize>,
}

impl JoinedLines {
    pub fn new(drops_crs: bool) -> Self {
        Self { drops_crs, ..Self::default() }
    }

    /// Takes in a block whose records, if it has any, have these `ends`.
    pub fn take_in(&mut self, block: &[u8], ends: Option<&[usize]>) {
        self.copy.clear();
        self.dropped_crs.clear();
        self.record_ends.clear();
        let drops_crs = self.drops_crs && memchr::memchr(b'\r', block).is_some();
        if let Some(ends) = ends {
            for index in 0..ends.len() {
                self.append(&block[range_at(ends, index)], drops_crs);
                self.copy.push(0);
                self.record_ends.push(self.copy.len());
            }
        } else if drops_crs {
            self.append(block, true);
        }
    }

    fn append(&mut self, lines: &[u8], drops_crs: bool) {
        let mut copied = 0;
        for at in drops_crs.then(|| memchr::memmem::find_iter(lines, b"\r\n")).into_iter().flatten()
        {
            self.copy.extend_from_slice(&lines[copied..at]);
            self.dropped_crs.push(self.copy.len());
            copied = at + 1;
        }
        self.copy.extend_from_slice(&lines[copied..]);
    }

    /// The text to search, given the block that was taken in.
    pub fn text<'s>(&'s self, block: &'s [u8]) -> &'s [u8] {
        if self.copy.is_empty() { block } else { &self.copy }
    }

    /// The offset in the block for one in the text. A line's ending starts at its CR.
    #[inline]
    pub fn original(&self, at: usize) -> usize {
        at + self.dropped_crs.partition_point(|&ending| ending < at)
            - self.record_ends.partition_point(|&end| end <= at)
    }
}
