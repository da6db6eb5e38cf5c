//! Decodes phrases, up to 15 bytes at a time.
//!
//! The dictionary keeps the last bytes of each phrase in one 16-byte entry, so most phrases are one
//! load and one store. A longer one goes on in the entry of an ancestor. Nothing refers to earlier
//! output, so memory does not depend on how well the text compresses.

use std::io::{self, Read};

use super::{EMPTY, FIRST, PhraseId, Phrases, Visitor};

const TAIL: usize = 15;

/// In an entry's last byte, above the number of its bytes: the phrase has more before those.
const IS_LONG: u8 = 0x80;

pub struct Dictionary {
    tails: Vec<[u8; 16]>,
    /// Each phrase's length, and its ancestor that ends just before its tail.
    links: Vec<(u32, PhraseId)>,
}

impl Dictionary {
    fn new() -> Self {
        let single = |byte: u128| (1 << 120 | byte).to_le_bytes();
        let tails = (0..256).map(single).chain([[0; 16]]).collect();
        Self { tails, links: (0..FIRST).map(|id| (u32::from(id != EMPTY), EMPTY)).collect() }
    }

    #[inline(always)]
    fn define(&mut self, parent: PhraseId, label: u8) {
        let (tail, (len, before)) = (self.tails[parent as usize], self.links[parent as usize]);
        let (tail, before) = match usize::from(tail[TAIL] & !IS_LONG) {
            TAIL => (u128::from(IS_LONG + 1) << 120 | u128::from(label), parent),
            used => (
                u128::from_le_bytes(tail) + (1 << 120 | u128::from(label) << (8 * used % 128)),
                before,
            ),
        };
        self.tails.push(tail.to_le_bytes());
        self.links.push((len + 1, before));
    }

    /// Writes a phrase at offset `at` of `out`, which grows if it must. Returns where it ends.
    fn write(&self, id: PhraseId, out: &mut Vec<u8>, at: usize) -> usize {
        let (len, mut before) = self.links[id as usize];
        let (tail, end) = (&self.tails[id as usize], at + len as usize);
        if out.len() < end + 16 {
            out.resize(end + 16, 0);
        }
        let mut start = end - usize::from(tail[TAIL] & !IS_LONG);
        out[start..start + 16].copy_from_slice(tail);
        while start > at {
            start -= TAIL;
            out[start..start + TAIL].copy_from_slice(&self.tails[before as usize][..TAIL]);
            before = self.links[before as usize].1;
        }
        end
    }
}

struct Text {
    dictionary: Dictionary,
    /// Initialised room, of which `len` bytes are text.
    out: Vec<u8>,
    len: usize,
    enough: usize,
}

impl Visitor for Text {
    fn reset(&mut self) {
        self.dictionary.tails.truncate(FIRST as usize);
        self.dictionary.links.truncate(FIRST as usize);
    }

    #[inline(always)]
    fn define(&mut self, parent: PhraseId, label: u8) {
        self.dictionary.define(parent, label);
    }

    #[inline(always)]
    fn phrase(&mut self, id: PhraseId) {
        self.phrases(std::iter::once(id));
    }

    #[inline(always)]
    fn phrases(&mut self, ids: impl Iterator<Item = PhraseId>) {
        let (tails, mut out, mut len) =
            (self.dictionary.tails.as_slice(), self.out.as_mut_slice(), self.len);
        for id in ids {
            let tail = &tails[id as usize];
            if tail[TAIL] < IS_LONG
                && let Some(room) = out.get_mut(len..len + 16)
            {
                room.copy_from_slice(tail);
                len += usize::from(tail[TAIL]);
            } else {
                len = self.dictionary.write(id, &mut self.out, len);
                out = &mut self.out;
            }
        }
        self.len = len;
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.len >= self.enough
    }
}

pub struct Decoder<R> {
    phrases: Phrases<R>,
    text: Text,
    /// How much of the text has been read.
    taken: usize,
    /// What is to be reported once the text has been read.
    end: Option<io::Result<()>>,
}

impl<R: Read> Decoder<R> {
    pub fn new(phrases: Phrases<R>) -> Self {
        let text = Text { dictionary: Dictionary::new(), out: Vec::new(), len: 0, enough: 0 };
        Self { phrases, text, taken: 0, end: None }
    }

    /// Goes on with another stream, in the same memory.
    pub fn restart(&mut self, phrases: Phrases<R>) {
        self.text.reset();
        (self.phrases, self.end) = (phrases, None);
    }

    /// Decodes about `enough` bytes into the start of `room`, and returns how many. 0 is the end.
    pub fn decode_into(&mut self, room: &mut Vec<u8>, enough: usize) -> io::Result<usize> {
        let text = &mut self.text;
        std::mem::swap(&mut text.out, room);
        (text.len, text.enough) = (0, enough);
        if self.end.is_none() {
            self.end = self.phrases.feed(text).map(|more| (!more).then_some(())).transpose();
        }
        std::mem::swap(&mut text.out, room);
        match text.len {
            0 => self.end.replace(Ok(())).unwrap_or(Ok(())).map(|()| 0),
            len => Ok(len),
        }
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.taken == self.text.len && !into.is_empty() {
            let mut room = std::mem::take(&mut self.text.out);
            room.resize(room.len().max(into.len().min(64 << 10) + 4096), 0);
            let decoded = self.decode_into(&mut room, into.len().min(64 << 10));
            (self.text.out, self.taken) = (room, 0);
            decoded?;
        }
        let count = (&self.text.out[self.taken..self.text.len]).read(into)?;
        self.taken += count;
        Ok(count)
    }
}
