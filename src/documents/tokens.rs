//! What the readers that take one token at a time have in common.

use crate::engines::tree::{TOO_LONG, Visitor, Window};

pub const MAX_DEPTH: usize = 1_000_000;

/// The most bytes in a YAML document or an HTML page, which are held whole.
pub const MAX_HELD_DOCUMENT: usize = 1 << 30;

/// Why a reader stops before the end of its window.
#[derive(Debug, PartialEq)]
pub enum Halt {
    /// The next token is not whole.
    More,
    /// The text is malformed at this offset, for this cause.
    Fault(u64, String),
}

impl Halt {
    #[cold]
    pub fn fault(offset: u64, cause: impl Into<String>) -> Self {
        Self::Fault(offset, cause.into())
    }

    #[cold]
    pub fn too_large(offset: u64) -> Self {
        Self::fault(offset, "the document passes the limit of 1 GiB for YAML and HTML")
    }

    #[cold]
    pub fn too_deep(offset: u64) -> Self {
        Self::fault(offset, format!("the tree passes the depth limit of {MAX_DEPTH} levels"))
    }
}

impl Window<'_> {
    /// Refuses a token of `len` bytes, whole or not, that starts at `offset` and is too long.
    #[inline(always)]
    pub(super) fn check_len(&self, offset: u64, len: usize) -> Result<(), Halt> {
        #[cold]
        fn too_long(offset: u64, limit: usize) -> Halt {
            Halt::fault(offset, format!("{TOO_LONG} {limit} bytes"))
        }
        if len > self.max_token { Err(too_long(offset, self.max_token)) } else { Ok(()) }
    }

    /// Asks for the rest of the token that starts at index `start`.
    #[cold]
    pub(super) fn more(&self, start: usize) -> Halt {
        let checked = self.check_len(self.offset_of(start), self.bytes.len() - start);
        checked.err().unwrap_or(Halt::More)
    }
}

pub trait TokenReader {
    /// Takes the next token, which starts at `at` in the window, and moves `at` past it. Returns
    /// false at the end of the text. It changes nothing if it needs more.
    fn step(
        &mut self,
        window: &Window,
        at: &mut usize,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Halt>;

    /// Prepares to go on after a fault at `offset`, if the notation allows that.
    fn recover(&mut self, _offset: u64, _: &Window, _at: &mut usize) -> Recovery {
        Recovery { goes_on: false, whole_trees: 0 }
    }

    /// The first offset that a node yet to open may have, if that is before the next token.
    fn pending(&self) -> Option<u64> {
        None
    }
}

pub struct Recovery {
    pub goes_on: bool,
    /// How many trees were read whole since the fault before. A lone JSON scalar does not count.
    pub whole_trees: u64,
}

/// Moves `at` past the end of its line. Returns false if that is not in the window.
pub fn skip_line(window: &Window, at: &mut usize) -> bool {
    let found = memchr::memchr(b'\n', &window.bytes[*at..]);
    *at = found.map_or(window.bytes.len(), |end| *at + end + 1);
    found.is_some() || window.is_last
}
