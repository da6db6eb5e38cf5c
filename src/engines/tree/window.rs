//! The part of a text that is in memory, and the lines and columns in it.

use std::cell::Cell;
use std::ops::Range;

use fearless_simd::{dispatch, prelude::*};

use super::scan;
use crate::sys::simd;

/// Both count from 1, and a column is a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    pub column: u64,
}

/// An offset whose line is known.
#[derive(Clone, Copy)]
pub struct LineMark {
    pub offset: u64,
    pub line: u64,
    pub line_start: u64,
    /// Whether a CR that ends a line comes just before it, so that an LF here ends no other.
    pub follows_cr: bool,
}

pub struct Window<'a> {
    pub bytes: &'a [u8],
    /// Where it starts in the input.
    pub offset: u64,
    /// Whether the text ends with it.
    pub is_last: bool,
    pub max_token: usize,
    /// Whether a CR alone ends a line, as it does in XML, YAML and HTML.
    pub cr_ends_line: bool,
    /// The mark of its first byte.
    pub first: LineMark,
    /// The offset that was last asked about, from which lines are counted to the next.
    pub mark: &'a Cell<LineMark>,
}

impl<'a> Window<'a> {
    #[inline(always)]
    pub fn offset_of(&self, index: usize) -> u64 {
        self.offset + index as u64
    }

    /// The bytes between two offsets, which must be in the window.
    #[inline]
    pub fn text(&self, span: Range<u64>) -> &'a [u8] {
        &self.bytes[(span.start - self.offset) as usize..(span.end - self.offset) as usize]
    }

    /// Whether a span has no control code. To be quick, it says false for any long span.
    #[inline(always)]
    fn has_no_control(&self, span: Range<u64>) -> bool {
        let start = (span.start - self.offset) as usize;
        let len = (span.end - span.start) as usize;
        let chunk = self.bytes[start..].first_chunk::<64>().filter(|_| len < 64);
        chunk.is_some_and(|chunk| scan::find_or_control(chunk, 0, []) >= len)
    }

    /// Takes time in proportion to the distance from the offset that was asked about before.
    pub fn position(&self, offset: u64) -> Position {
        let LineMark { offset: from, mut line, mut line_start, .. } = self.mark.get();
        if self.bytes.is_empty() {
            return Position { line, column: 1 + offset.saturating_sub(line_start) };
        }
        if from > offset || !self.has_no_control(from..offset) {
            let span = from.min(offset)..from.max(offset);
            let line_ends = self.count_line_ends(span.clone());
            line = if offset > from { line + line_ends } else { line - line_ends };
            if line_ends > 0 || self.follows_cr(span.start) {
                let other_end = if self.cr_ends_line { b'\r' } else { b'\n' };
                line_start = memchr::memrchr2(b'\n', other_end, self.text(self.offset..offset))
                    .map_or(self.first.line_start, |end| self.offset_of(end + 1));
            }
        }
        self.mark.set(LineMark { offset, line, line_start, follows_cr: self.follows_cr(offset) });
        Position { line, column: offset - line_start + 1 }
    }

    #[inline(always)]
    fn follows_cr(&self, offset: u64) -> bool {
        match ((offset - self.offset) as usize).checked_sub(1) {
            Some(before) => self.cr_ends_line && self.bytes[before] == b'\r',
            None => self.first.follows_cr,
        }
    }

    #[inline]
    fn count_line_ends(&self, span: Range<u64>) -> u64 {
        let bytes = self.text(span.clone());
        let follows_cr = self.follows_cr(span.start);
        match (self.cr_ends_line, bytes.len()) {
            (false, ..64) => bytes.iter().filter(|&&byte| byte == b'\n').count() as u64,
            (false, _) => simd::count(b'\n', bytes),
            (true, ..64) => count_ends_bytewise(bytes, follows_cr),
            (true, _) => dispatch!(simd::level(), simd => count_ends(simd, bytes, follows_cr)),
        }
    }
}

/// Counts each CR, and each LF that does not follow a CR.
#[inline(always)]
fn count_ends<S: Simd>(simd: S, bytes: &[u8], mut follows_cr: bool) -> u64 {
    let (chunks, rest) = bytes.as_chunks::<64>();
    let mut count = 0;
    for chunk in chunks {
        simd::prefetch(chunk, 2048);
        let vector = simd::load(simd, chunk, 0);
        let returns = vector.simd_eq(b'\r').to_bitmask();
        let feeds = vector.simd_eq(b'\n').to_bitmask() & !(returns << 1 | u64::from(follows_cr));
        count += u64::from((returns | feeds).count_ones());
        follows_cr = returns >> 63 == 1;
    }
    count + count_ends_bytewise(rest, follows_cr)
}

#[inline(always)]
fn count_ends_bytewise(bytes: &[u8], mut follows_cr: bool) -> u64 {
    let mut count = 0;
    for &byte in bytes {
        count += u64::from((byte == b'\r') | ((byte == b'\n') & !follows_cr));
        follows_cr = byte == b'\r';
    }
    count
}
