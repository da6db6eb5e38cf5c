//! What the index lists: every character, and the two other things that a letter may match.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::pattern::alphabet::{LONGEST_LETTER, char_start, decode};
use crate::pattern::{Alphabet, SetId, accents};
use crate::subseq::queries::characters;

/// A code point, [`INVALID`], or [`DECOMPOSED`] plus a letter.
pub type Key = u32;

/// A byte that is not valid UTF-8.
pub const INVALID: Key = 0x11_0000;

/// A letter that is spelled in parts. It is listed at its last part, beside that part's own key.
pub const DECOMPOSED: Key = 0x20_0000;

pub const KEY_LIMIT: usize = DECOMPOSED as usize + char::MAX as usize + 1;

/// The keys under which a letter's matches are listed, perhaps among other things.
pub fn of_letter(alphabet: &Alphabet, set: SetId) -> Vec<Key> {
    let mut keys = Vec::new();
    for c in characters(alphabet, set) {
        keys.push(c as Key);
        keys.extend((c == char::REPLACEMENT_CHARACTER).then_some(INVALID));
        for spelling in accents::spellings(c).iter().filter(|_| !alphabet.marks().is_empty()) {
            keys.extend(
                accents::composed(spelling).last().map(|letter| DECOMPOSED + letter as Key),
            );
        }
    }
    keys.sort_unstable();
    keys.dedup();
    keys
}

/// Reads text as keys. It remembers what it has asked of Unicode's tables, which are slow.
pub struct KeyReader {
    /// For each character: 0 if not yet asked, else 1 more than whether it may compose.
    is_mark: Vec<u8>,
    compositions: FxHashMap<(char, char), Option<char>>,
}

impl KeyReader {
    pub fn new() -> Self {
        Self { is_mark: vec![0; char::MAX as usize + 1], compositions: FxHashMap::default() }
    }

    /// Shows `visit` the offset and key of all that is listed in `range`.
    #[inline(always)]
    pub fn read(&mut self, text: &[u8], range: Range<usize>, mut visit: impl FnMut(usize, Key)) {
        // A character or a letter may have begun before the range.
        let (mut at, mut letter) =
            (char_start(text, range.start.saturating_sub(LONGEST_LETTER)), ' ');
        while at < range.start {
            self.read_one(text, &mut at, &mut letter, &mut |_, _| {});
        }
        while at < range.end {
            match text[at..range.end].first_chunk::<16>().filter(|bytes| bytes.is_ascii()) {
                Some(bytes) => {
                    for (step, &byte) in bytes.iter().enumerate() {
                        visit(at + step, byte.into());
                    }
                    (at, letter) = (at + bytes.len(), bytes[15].into());
                }
                None => {
                    let end = range.end.min(at + 32);
                    while at < end {
                        self.read_one(text, &mut at, &mut letter, &mut visit);
                    }
                }
            }
        }
    }

    /// `letter` is the one that a mark would join.
    #[inline(always)]
    fn read_one(
        &mut self,
        text: &[u8],
        at: &mut usize,
        letter: &mut char,
        visit: &mut impl FnMut(usize, Key),
    ) {
        let (c, len) = decode(text, *at);
        visit(*at, if len == 1 && !c.is_ascii() { INVALID } else { c as Key });
        let composed = if self.is_mark[c as usize] == 1 { None } else { self.compose(*letter, c) };
        if let Some(composed) = composed {
            visit(*at, DECOMPOSED + composed as Key);
        }
        (*at, *letter) = (*at + len, composed.unwrap_or(c));
    }

    fn compose(&mut self, base: char, c: char) -> Option<char> {
        let is_mark = &mut self.is_mark[c as usize];
        if *is_mark == 0 {
            *is_mark = 1 + u8::from(accents::may_compose(c));
        }
        (*is_mark == 2).then_some(())?;
        *self.compositions.entry((base, c)).or_insert_with(|| accents::compose(base, c))
    }
}
