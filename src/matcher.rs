//! The seam between the engines and the search driver. Engines see bytes and give positions.

use std::ops::{ControlFlow, Range};

/// One match within a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub bytes: Range<usize>,
    /// The index of the pattern that matched.
    pub pattern: usize,
}

/// Takes the spans of a line until it has seen enough.
pub type SpanSink<'a> = &'a mut dyn FnMut(Span) -> ControlFlow<()>;

/// A compiled search, shared by all threads.
pub trait Matcher: Sync {
    /// The scratch state that one thread needs to run it.
    fn scanner(&self) -> Box<dyn Scanner + '_>;
}

/// One thread's handle on a [`Matcher`].
pub trait Scanner {
    /// Appends, for each matching line of `block` in order, the offset just past its ending.
    /// A block is whole lines, of which only the last may lack an ending.
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>);

    /// Says that the spans of these selected lines will be asked for, in order.
    fn prepare_spans(&mut self, block: &[u8], hits: &[usize]);

    /// Reports the matches of `line` (given without its ending) from left to right. `offset` is
    /// where it starts in the prepared block, if it is from there.
    fn spans(&mut self, line: &[u8], offset: Option<usize>, sink: SpanSink);

    /// Reports each offset at which some match in `line` ends, ascending.
    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize));
}
