//! The bytes that the XML reader has yet to take, and the limit on what they may expand to.

use std::ops::Range;

use crate::documents::expansion::{MAX_READ_AHEAD, limit_for, past_limit};
use crate::documents::tokens::Halt;
use crate::engines::tree::Window;

/// What is left of the document's window, or of an entity.
pub struct Unread<'a> {
    pub bytes: &'a [u8],
    /// The offset in the document that stands for its first byte.
    pub start: u64,
    /// In an entity, the end of the reference to it.
    pub pinned_end: Option<u64>,
    pub is_last: bool,
}

impl Unread<'_> {
    #[inline(always)]
    pub fn span(&self, range: Range<usize>) -> Range<u64> {
        match self.pinned_end {
            None => self.start + range.start as u64..self.start + range.end as u64,
            Some(end) => self.start..end,
        }
    }

    #[cold]
    pub fn fault(&self, at: usize, cause: impl Into<String>) -> Halt {
        Halt::fault(self.span(at..at).start, cause)
    }

    #[cold]
    pub fn more(&self, window: &Window) -> Halt {
        window.more(window.bytes.len() - self.bytes.len())
    }
}

/// Adds an entity's `size` to what has been `expanded`, if the limit allows it.
pub fn charge(expanded: u64, size: u64, rest: &Unread, window: &Window) -> Result<u64, Halt> {
    // A nested entity was counted in the size of the outer one.
    let total = expanded.saturating_add(if rest.pinned_end.is_some() { 0 } else { size });
    let allows = |len: u64| total <= limit_for(len);
    match allows(window.offset_of(window.bytes.len())) {
        true => Ok(total),
        false if !window.is_last && allows(rest.start + MAX_READ_AHEAD) => Err(Halt::More),
        false => Err(rest.fault(0, past_limit("entity"))),
    }
}
