//! Finds where rows end, which is at each line end that no quotes enclose.

use fearless_simd::{dispatch, prelude::*};

use crate::sys::simd::{self, Level};

/// Reads some whole lines, and gives `end_row` the end of each row. Returns whether they end within
/// quotes, and whether text follows some closing quote.
pub(super) fn walk(
    lines: &[u8],
    delimiter: u8,
    mut is_quoted: bool,
    mut end_row: impl FnMut(usize),
) -> (bool, bool) {
    let mut has_tails = false;
    let mut marks = memchr::memchr2_iter(b'"', b'\n', lines);
    while let Some(at) = marks.next() {
        match (lines[at], is_quoted) {
            (b'\n', true) => {}
            (b'\n', false) => end_row(at + 1),
            (_, false) => {
                is_quoted = at == 0 || lines[at - 1] == delimiter || lines[at - 1] == b'\n'
            }
            (_, true) => match lines.get(at + 1) {
                Some(b'"') => _ = marks.next(),
                next => {
                    is_quoted = false;
                    has_tails |= next.is_some_and(|next| ![delimiter, b'\r', b'\n'].contains(next));
                }
            },
        }
    }
    (is_quoted, has_tails)
}

/// Finds the last end of a row in lines that start with one, and that may grow from call to call.
pub struct RowCutter {
    delimiter: u8,
    /// How far the lines have been seen, and whether that is within quotes.
    seen: usize,
    is_quoted: bool,
}

impl RowCutter {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, seen: 0, is_quoted: false }
    }

    /// One thread at a time does this, so it reads little. A line starts within quotes or outside them.
    /// If both readings of the last lines agree on the last end, what came before does not matter.
    pub fn last_end(&mut self, lines: &[u8]) -> Option<usize> {
        let from = std::mem::replace(&mut self.seen, lines.len());
        if memchr::memchr(b'"', &lines[from..]).is_none() {
            return (!self.is_quoted).then_some(lines.len());
        }
        let read = |start: usize, is_quoted: bool| {
            let mut last = None;
            let (is_quoted, _) =
                walk(&lines[start..], self.delimiter, is_quoted, |end| last = Some(start + end));
            (last, is_quoted)
        };
        let tails = std::iter::successors(Some(1024), |len| Some(len * 8))
            .take_while(|&len| len < lines.len() - from);
        let agreed = tails.into_iter().find_map(|len| {
            let start = memchr::memrchr(b'\n', &lines[..lines.len() - len])? + 1;
            Some(read(start, false))
                .filter(|outside| outside.0.is_some() && *outside == read(start, true))
        });
        let (last, is_quoted) = agreed.unwrap_or_else(|| read(from, self.is_quoted));
        self.is_quoted = is_quoted;
        last
    }
}

/// The rows of a block.
#[derive(Default)]
pub struct RowSplitter {
    /// Whether the last row has a quote that never closes.
    pub is_unclosed: bool,
    /// Whether some value goes on after its closing quote, so that its text is nowhere in the block.
    pub has_tails: bool,
}

impl RowSplitter {
    /// Appends the end of each row of `rows` but a last one that lacks its ending.
    pub fn split(level: Level, rows: &[u8], delimiter: u8, ends: &mut Vec<usize>) -> Self {
        let known = ends.len();
        if let Some(is_unclosed) =
            dispatch!(level, simd => split_by_parity(simd, rows, delimiter, ends))
        {
            return Self { is_unclosed, has_tails: false };
        }
        ends.truncate(known);
        let (is_unclosed, has_tails) = walk(rows, delimiter, false, |end| ends.push(end));
        Self { is_unclosed, has_tails }
    }
}

/// Whether lines that start a row also end one, and each of their quotes opens or closes a value.
pub fn are_whole_rows(level: Level, lines: &[u8], delimiter: u8) -> bool {
    dispatch!(level, simd => split_by_parity(simd, lines, delimiter, &mut Vec::new()))
        == Some(false)
}

/// Takes every quote to open or close. `None` if one stands where it cannot do that.
#[inline(always)]
fn split_by_parity<S: Simd>(
    simd: S,
    rows: &[u8],
    delimiter: u8,
    ends: &mut Vec<usize>,
) -> Option<bool> {
    let (chunks, rest) = rows.as_chunks::<64>();
    let mut last = [delimiter; 64];
    last[..rest.len()].copy_from_slice(rest);
    let (mut quoted_before, mut may_open, mut closed_before, mut misplaced) = (0u64, 1, 0, 0);
    for (index, chunk) in chunks.iter().chain([&last]).enumerate() {
        simd::prefetch(chunk, 2048);
        let bytes = simd::load(simd, chunk, 0);
        let (quotes, line_ends) =
            (bytes.simd_eq(b'"').to_bitmask(), bytes.simd_eq(b'\n').to_bitmask());
        let borders = quotes | line_ends | bytes.simd_eq(delimiter).to_bitmask();
        let mut quoted = quotes;
        for shift in [1, 2, 4, 8, 16, 32] {
            quoted ^= quoted << shift;
        }
        quoted ^= quoted_before;
        let closing = quotes & !quoted;
        misplaced |= quotes & quoted & !(borders << 1 | may_open);
        misplaced |=
            (closing << 1 | closed_before) & !(borders | bytes.simd_eq(b'\r').to_bitmask());
        (quoted_before, may_open, closed_before) =
            ((quoted as i64 >> 63) as u64, borders >> 63, closing >> 63);
        for bit in simd::set_bits(line_ends & !quoted) {
            ends.push(64 * index + bit + 1);
        }
    }
    (misplaced == 0).then_some(quoted_before != 0)
}
