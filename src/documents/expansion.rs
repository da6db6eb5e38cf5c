//! The limit on what XML's entities and YAML's aliases may expand to.

use std::cell::Cell;

use super::tokens::Halt;
use crate::engines::tree::Window;

/// A text may expand by this many bytes, or by this many times its length, whichever is more.
const MIN_LIMIT: u64 = 10 << 20;
const GROWTH: u64 = 100;

/// The limit grows with the text, so a reader looks this far ahead before it refuses.
pub const MAX_READ_AHEAD: u64 = 1 << 30;

pub fn limit_for(text_len: u64) -> u64 {
    MIN_LIMIT.max(text_len.saturating_mul(GROWTH))
}

pub fn past_limit(what: &str) -> String {
    format!("{what} expansion passes the limit of 10 MB, or 100 times the file if that is more")
}

/// How many bytes the aliases of one YAML text have expanded to.
#[derive(Default)]
pub struct Expansion {
    used: Cell<u64>,
    /// A limit in place of the usual one.
    limit: Option<u64>,
}

impl Expansion {
    /// For the rest of a text whose earlier aliases came to `used`.
    pub fn after(used: u64) -> Self {
        Self { used: Cell::new(used), limit: None }
    }

    /// For a part of a text. If every part keeps within its share, the text keeps within its limit.
    pub fn for_part_of(len: usize) -> Self {
        Self { used: Cell::new(0), limit: Some(len as u64 * GROWTH) }
    }

    pub fn used(&self) -> u64 {
        self.used.get()
    }

    /// How much more is allowed, by what has been seen of the text.
    pub(super) fn allowance(&self, window: &Window) -> u64 {
        let limit = self.limit.unwrap_or(limit_for(window.offset_of(window.bytes.len())));
        limit.saturating_sub(self.used())
    }

    pub(super) fn add(&self, bytes: u64) {
        self.used.set(self.used() + bytes);
    }
}

/// An alias at `offset` passes the allowance. This asks for more text if that may raise the limit.
pub fn refusal(offset: u64, window: &Window) -> Halt {
    let ahead = window.offset_of(window.bytes.len()) - offset;
    match !window.is_last && ahead < MAX_READ_AHEAD {
        true => Halt::More,
        false => Halt::fault(offset, past_limit("alias")),
    }
}
