//! Holds lines back, to print them best first.
//!
//! A ranked line travels to the output like any other, behind its score and its length. So lines
//! arrive here in the order of the input, which decides ties.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use super::output::{Notice, Output};

const LABEL_LEN: usize = 12;

/// Adds room for an item's length after its key, and returns what [`close_item`] needs.
#[inline]
pub fn open_item(out: &mut Vec<u8>) -> usize {
    out.extend_from_slice(&[0; 8]);
    out.len()
}

#[inline]
pub fn close_item(out: &mut [u8], start: usize) {
    let len = (out.len() - start) as u64;
    out[start - 8..start].copy_from_slice(&len.to_le_bytes());
}

/// An output that holds the results back until the search is over. Notices pass at once.
pub struct Ranked<'a> {
    ranking: Ranking<'a>,
    inner: &'a mut dyn Output,
}

impl<'a> Ranked<'a> {
    /// It raises `min_score` as it learns which lines cannot be among the `top`.
    pub fn new(top: usize, min_score: &'a AtomicI32, inner: &'a mut dyn Output) -> Self {
        Self { ranking: Ranking::new(top, min_score), inner }
    }

    /// Writes the lines, and returns how many bytes they have.
    pub fn finish(self) -> u64 {
        self.ranking.print(|bytes| _ = self.inner.write(bytes))
    }
}

impl Output for Ranked<'_> {
    fn write(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        self.ranking.take(bytes);
        ControlFlow::Continue(())
    }

    fn flush(&mut self) -> ControlFlow<()> {
        self.inner.flush()
    }

    fn notice(&mut self, notice: Notice) -> ControlFlow<()> {
        self.inner.notice(notice)
    }
}

struct Ranking<'a> {
    top: usize,
    /// A later line must score more than this to be among the top.
    min_score: &'a AtomicI32,
    /// Lines with their labels, the last perhaps in part.
    bytes: Vec<u8>,
    /// The score and offset of each line that has come whole.
    lines: Vec<(Reverse<i32>, usize)>,
    whole_len: usize,
}

impl<'a> Ranking<'a> {
    fn new(top: usize, min_score: &'a AtomicI32) -> Self {
        Self { top, min_score, bytes: Vec::new(), lines: Vec::new(), whole_len: 0 }
    }

    /// The score of the line at `offset`, and the line with its label, if all of it has come.
    #[inline]
    fn line_at(&self, offset: usize) -> Option<(i32, &[u8])> {
        let (score, rest) = self.bytes[offset..].split_first_chunk()?;
        let len = u64::from_le_bytes(*rest.first_chunk()?) as usize;
        Some((i32::from_le_bytes(*score), self.bytes[offset..].get(..LABEL_LEN + len)?))
    }

    fn take(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        while let Some((score, line)) = self.line_at(self.whole_len) {
            let end = self.whole_len + line.len();
            self.lines.push((Reverse(score), std::mem::replace(&mut self.whole_len, end)));
        }
        if self.lines.len() / 2 >= self.top.max(1) {
            self.keep_top();
        }
    }

    fn keep_top(&mut self) {
        let (_, &mut (Reverse(least), _), _) = self.lines.select_nth_unstable(self.top.max(1) - 1);
        self.min_score.store(least, Relaxed);
        self.lines.truncate(self.top);
        self.lines.sort_unstable_by_key(|&(_, offset)| offset);
        let mut kept_len = 0;
        for index in 0..self.lines.len() {
            let offset = std::mem::replace(&mut self.lines[index].1, kept_len);
            let len = self.line_at(offset).map_or(0, |(_, line)| line.len());
            self.bytes.copy_within(offset..offset + len, kept_len);
            kept_len += len;
        }
        self.bytes.drain(kept_len..self.whole_len);
        self.whole_len = kept_len;
    }

    /// Returns how many bytes it wrote.
    fn print(mut self, mut write: impl FnMut(&[u8])) -> u64 {
        const WRITE_SIZE: usize = 128 << 10;
        // The sort must be stable, and this one is quick where scores repeat.
        self.lines.sort_by_key(|&(score, _)| score);
        let mut chunk = Vec::new();
        let mut written = 0;
        for (index, &(_, offset)) in self.lines.iter().enumerate().take(self.top) {
            crate::sys::simd::prefetch(
                &self.bytes,
                self.lines.get(index + 16).map_or(0, |ahead| ahead.1),
            );
            let line = self.line_at(offset).map_or(&[][..], |(_, line)| &line[LABEL_LEN..]);
            chunk.extend_from_slice(line);
            written += line.len() as u64;
            if chunk.len() >= WRITE_SIZE {
                write(&chunk);
                chunk.clear();
            }
        }
        write(&chunk);
        written
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_lines_are_those_of_a_stable_sort_however_the_bytes_are_cut() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut lines: Vec<(i32, String)> = (0..random.usize(..60))
                .map(|number| (random.i32(-3..4), format!("{number}\n")))
                .collect();
            let top = [1, 2, 7, usize::MAX][random.usize(..4)];
            let min_score = AtomicI32::new(i32::MIN);
            let mut ranking = Ranking::new(top, &min_score);
            let mut waiting = Vec::new();
            for (score, line) in lines.iter().filter(|(score, _)| *score > min_score.load(Relaxed))
            {
                waiting.extend(score.to_le_bytes());
                let start = open_item(&mut waiting);
                waiting.extend(line.bytes());
                close_item(&mut waiting, start);
                ranking.take(waiting.drain(..random.usize(..=waiting.len())).as_slice());
            }
            ranking.take(&waiting);
            assert!(ranking.lines.len() / 2 < top);
            let mut printed = Vec::new();
            ranking.print(|bytes| printed.extend_from_slice(bytes));
            lines.sort_by_key(|(score, _)| -score);
            let expected: String = lines.into_iter().take(top).map(|(_, line)| line).collect();
            assert_eq!(String::from_utf8(printed).unwrap(), expected);
        }
    }
}
