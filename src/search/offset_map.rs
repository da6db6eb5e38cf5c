//! The way back from a copy of a block to the block, where the copy differs only at the ends of lines.

#[derive(Default)]
pub struct OffsetMap {
    /// The offsets in the copy of the LFs that had a CR before them, ascending.
    pub dropped_crs: Vec<usize>,
    /// The offsets in the copy just past the NULs that were added, ascending.
    pub added_nuls: Vec<usize>,
}

impl OffsetMap {
    /// The offset in the block for one in the copy. A line's ending starts at its CR.
    #[inline]
    pub fn original(&self, at: usize) -> usize {
        at + self.dropped_crs.partition_point(|&ending| ending < at)
            - self.added_nuls.partition_point(|&end| end <= at)
    }
}
