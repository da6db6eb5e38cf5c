//! What takes the selected units of every kind of search, and the buffer that it writes to.

use super::matches::Matches;
use super::output::TextInfo;
use super::selection::Selection;
use super::{Unit, merge, ranking};

/// Output is handed on once there is this much, which bounds the memory of one block.
const SPILL_SIZE: usize = 2 << 20;

/// Takes the selected units, a block at a time. Many threads call it at once and in any order. What
/// it writes to `out` is put in order.
pub trait Sink: Sync {
    /// Returns the number of matches, if it counts them.
    fn take(&self, text: &TextInfo, selection: Selection, out: OutputBuffer) -> u64;

    /// Whether it reads the bytes of a node of a tree, for which a hit must wait until it closes.
    fn needs_source_text(&self) -> bool {
        true
    }
}

/// In any order but the first, a unit's output travels behind its key and its length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemOrder {
    AsRead,
    /// A unit must score above this to be among the top.
    ByScore {
        above: i32,
    },
    ByTime,
}

/// A buffer for output, and where its bytes go when it fills.
pub struct OutputBuffer<'a> {
    pub bytes: &'a mut Vec<u8>,
    spill: &'a mut dyn FnMut(&[u8]),
    spill_size: usize,
    order: ItemOrder,
    item_start: usize,
}

impl<'a> OutputBuffer<'a> {
    pub(super) fn new(
        bytes: &'a mut Vec<u8>,
        spill: &'a mut dyn FnMut(&[u8]),
        order: ItemOrder,
    ) -> Self {
        Self { bytes, spill, spill_size: SPILL_SIZE, order, item_start: 0 }
    }

    /// Starts the output for one unit, which may go out in another order than that of the text.
    /// Returns false if the unit is not wanted, and else [`OutputBuffer::close_item`] must follow.
    #[inline]
    pub fn open_item(&mut self, unit: &Unit, matches: Option<&mut Matches>) -> bool {
        match self.order {
            ItemOrder::AsRead => return true,
            ItemOrder::ByTime => merge::push_key(self.bytes, unit.time),
            ItemOrder::ByScore { above } => match matches.map_or(0, Matches::score) {
                score if score > above => self.bytes.extend_from_slice(&score.to_le_bytes()),
                _ => return false,
            },
        }
        // The length is filled in last, so nothing may be handed on before.
        self.spill_size = usize::MAX;
        self.item_start = ranking::open_item(self.bytes);
        true
    }

    #[inline]
    pub fn close_item(&mut self) {
        if self.order != ItemOrder::AsRead {
            ranking::close_item(self.bytes, self.item_start);
            self.spill_size = SPILL_SIZE;
            self.spill_if_full();
        }
    }

    /// Appends text of any length.
    #[inline]
    pub fn push_text(&mut self, text: &[u8]) {
        if self.bytes.len() + text.len() < self.spill_size {
            return self.bytes.extend_from_slice(text);
        }
        (self.spill)(self.bytes);
        self.bytes.clear();
        (self.spill)(text);
    }

    #[inline]
    pub fn spill_if_full(&mut self) {
        self.push_text(&[]);
    }

    /// Appends text, and `terminator` unless it ends in that.
    #[inline]
    pub fn push_line(&mut self, text: &[u8], terminator: u8) {
        self.push_text(text);
        if text.last() != Some(&terminator) {
            self.bytes.push(terminator);
        }
    }
}
