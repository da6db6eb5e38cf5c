//! Finds the parts of a long line that may have a match, for an engine that is slower than the filter.
//!
//! The line is searched in windows, each as if it were a line. They overlap by more than the longest
//! match, so every match lies within one together with the characters that its assertions see.

use std::ops::Range;

use crate::engines::Thresholds;
use crate::engines::prefilter::Selector;
use crate::pattern::{Pattern, char_start};

/// The most bytes of the character that an assertion sees.
const CONTEXT_LEN: usize = 4;

pub struct Skipper<'a> {
    selector: Selector<'a>,
    window_len: usize,
    overlap: usize,
    hits: Vec<usize>,
}

impl<'a> Skipper<'a> {
    /// `None` if a match may be too long, or a character may have any length.
    pub fn new(pattern: &Pattern, selector: Selector<'a>, thresholds: &Thresholds) -> Option<Self> {
        let alphabet = &pattern.alphabet;
        let longest = pattern.max_len()?.checked_mul(alphabet.max_symbol_len())?;
        let overlap = longest + 2 * CONTEXT_LEN;
        let window_len = thresholds.max_gathered_len / 8;
        (!alphabet.passes_over_accents() && longest <= thresholds.max_gathered_len)
            .then_some(Self { selector, window_len, overlap, hits: Vec::new() })
    }

    /// Whether a line is long enough to be worth the windows.
    pub fn suits(&self, line: &[u8]) -> bool {
        line.len() > 2 * self.window_len
    }

    /// The first window from offset `at` on in which a match may start. It is empty at the line's end.
    pub fn next_window(&mut self, line: &[u8], mut at: usize) -> Range<usize> {
        while at < line.len() {
            let end = line.len().min(at + self.window_len);
            let end = if end < line.len() { char_start(line, end) } else { end };
            self.hits.clear();
            let read = at.saturating_sub(CONTEXT_LEN)..line.len().min(end + self.overlap);
            self.selector.select(&line[read], &mut self.hits);
            if !self.hits.is_empty() {
                return at..end;
            }
            at = end;
        }
        at..at
    }
}
