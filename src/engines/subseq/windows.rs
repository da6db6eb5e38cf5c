//! The windows of a text: stretches that start with a query's first letter, end with its last, and
//! hold the others in order.
//!
//! Each letter keeps the latest start from which the query has been seen up to that letter, and takes
//! over its predecessor's when the text matches it. So at each end the narrowest window is known.
//! Time is linear in the text plus the pairs of equal letters, and space is linear in the queries.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};

use super::queries::Queries;
use crate::engines::matcher::Span;

pub struct Window {
    pub query: usize,
    /// The number of characters in it.
    pub width: usize,
    /// The start is of no use if it lies in an earlier text.
    pub bytes: Range<usize>,
}

#[derive(Clone, Copy, Default)]
struct Start {
    index: u64,
    offset: usize,
}

pub struct Windows<'a> {
    queries: &'a Queries,
    starts: Vec<Start>,
    /// The index of the next character. It only grows, so no start has to be cleared.
    next_index: u64,
    /// Starts before this index are from other lines.
    first_index: u64,
    first_empty_query: Option<usize>,
}

impl<'a> Windows<'a> {
    pub fn new(queries: &'a Queries) -> Self {
        let starts = vec![Start::default(); queries.slot_count()];
        let first_empty_query = queries.letters.iter().position(Vec::is_empty);
        Self { queries, starts, next_index: 1, first_index: 1, first_empty_query }
    }

    /// Shows `visit` the narrowest window at each end, for each query that is not empty. Windows may
    /// start in the texts that came before.
    #[inline(always)]
    pub fn feed(
        &mut self,
        text: &[u8],
        mut visit: impl FnMut(Window) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Self { queries, starts, first_index, .. } = self;
        let base = self.next_index;
        let widest = queries.window.unwrap_or(usize::MAX);
        self.next_index += text.len() as u64;
        let characters = queries.sweep(text, |seen| {
            let index = base + seen.index as u64;
            for slot in seen.slots {
                let start = match slot.is_first {
                    false => starts[slot.number - 1],
                    true if queries.may_start(text, seen.bytes.start) => {
                        Start { index, offset: seen.bytes.start }
                    }
                    true => continue,
                };
                starts[slot.number] = start;
                let width = (index - start.index + 1) as usize;
                if slot.is_last
                    && start.index >= *first_index
                    && width <= widest
                    && queries.may_end(text, seen.bytes.end)
                {
                    let bytes = start.offset..seen.bytes.end;
                    visit(Window { query: slot.query as usize, width, bytes })?;
                }
            }
            ControlFlow::Continue(())
        })?;
        self.next_index = base + characters as u64;
        ControlFlow::Continue(())
    }

    /// Like [`Windows::feed`] on a line alone, after the windows of an empty query.
    #[inline(always)]
    pub fn in_line(
        &mut self,
        line: &[u8],
        mut visit: impl FnMut(Window) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if let Some(query) = self.first_empty_query {
            let mut empty = self.queries.empty_windows(line);
            empty.try_for_each(|at| visit(Window { query, width: 0, bytes: at..at }))?;
        }
        self.first_index = self.next_index;
        self.feed(line, visit)
    }

    /// The narrowest window of any query: the leftmost of those, and then the first query's.
    pub fn shortest(&mut self, line: &[u8]) -> Option<Span> {
        let unbeatable = if let [only] = self.queries.letters.as_slice() { only.len() } else { 0 };
        let rank = |window: &Window| (window.width, window.bytes.start, window.query);
        let mut best: Option<Window> = None;
        let _ = self.in_line(line, |window| {
            let width = window.width;
            if best.as_ref().is_none_or(|best| rank(&window) < rank(best)) {
                best = Some(window);
            }
            if width == unbeatable { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        best.map(|best| Span { bytes: best.bytes, pattern: best.query, cost: None })
    }

    /// The narrowest window of each query that has one, the leftmost of those, in the order of the queries.
    pub fn shortest_of_each(&mut self, line: &[u8]) -> impl Iterator<Item = Span> + use<> {
        let mut best: BTreeMap<usize, (usize, Range<usize>)> = BTreeMap::new();
        let _ = self.in_line(line, |Window { query, width, bytes }| {
            if best.get(&query).is_none_or(|known| width < known.0) {
                best.insert(query, (width, bytes));
            }
            ControlFlow::Continue(())
        });
        if let Some(empty) = self.first_empty_query.and_then(|query| best.get(&query).cloned()) {
            let all = self.queries.letters.iter().enumerate();
            best.extend(all.filter(|it| it.1.is_empty()).map(|it| (it.0, empty.clone())));
        }
        best.into_iter().map(|(pattern, (_, bytes))| Span { bytes, pattern, cost: None })
    }

    /// The offsets at which some window ends, ascending.
    pub fn ends(&mut self, line: &[u8]) -> Vec<usize> {
        let mut ends = Vec::new();
        let _ = self.in_line(line, |window| {
            ends.push(window.bytes.end);
            ControlFlow::Continue(())
        });
        ends.sort();
        ends.dedup();
        ends
    }
}
