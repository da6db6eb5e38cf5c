//! What every engine does: it finds the lines that match, and the offsets where matches end.

use std::sync::Arc;

use super::budget::Budget;
use crate::pattern::Symbol;

/// An offset at which a match ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    pub at: usize,
    pub cost: u32,
    /// The pattern that it is about, if it is not about all.
    pub pattern: Option<u32>,
}

impl End {
    #[inline]
    pub fn new(at: usize, cost: u32) -> Self {
        Self { at, cost, pattern: None }
    }
}

/// A compiled pattern, shared by all threads.
pub trait Compiled: Send + Sync {
    fn runner(&self) -> Box<dyn Runner + '_>;
}

impl<T: Compiled + ?Sized> Compiled for Arc<T> {
    fn runner(&self) -> Box<dyn Runner + '_> {
        T::runner(self)
    }
}

/// One thread's scratch state for a [`Compiled`] pattern.
pub trait Runner: Send {
    /// Works like [`crate::engines::matcher::Select::select`], but may stop when `budget` runs out.
    /// Returns the start of the first line that it has not judged.
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, budget: &mut Budget) -> usize;

    /// Reports the ends in `line` (given without its ending) in order, each with its least cost.
    /// It may stop when `budget` runs out, once it has reported every end up to some offset.
    /// Returns whether it finished.
    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(End), budget: &mut Budget) -> bool;
}

/// A DFA over symbols that tells whether a line matches. Its states keep their numbers.
pub trait Determinised: Send {
    fn start(&mut self) -> u32;

    fn next(&mut self, state: u32, symbol: Symbol) -> Next;
}

#[derive(Clone, Copy)]
pub enum Next {
    State(u32),
    /// A match ended before the symbol.
    Matched,
    /// The DFA cannot tell, so the line must be searched.
    Unknown,
}
