//! Decodes phrases, up to 31 bytes at a time.
//!
//! The dictionary keeps the last bytes of each phrase in one 32-byte entry, so most phrases are one
//! load and one store. A longer one goes on in the entry of an ancestor. Nothing refers to earlier
//! output, so memory does not depend on how well the text compresses.

use std::io::{self, Read};

use fearless_simd::dispatch;

use super::{FIRST, PhraseId, Phrases, Visitor};
use crate::large_buffer::LargeBuffer;
use crate::simd::{self, prefetch};

/// With 16 bytes prose decodes 2% faster, and markup 20% slower.
const ENTRY: usize = 32;
const TAIL: usize = ENTRY - 1;

/// In an entry's last byte, above the number of its bytes: the phrase has more before those.
const IS_LONG: u8 = 0x80;

/// The last bytes of a phrase, and in the last byte their number.
type Tail = [u8; ENTRY];

/// For a long phrase: its length, and its ancestor that ends just before its tail.
type Link = (u32, PhraseId);

/// Every LZW code has an entry from the start, so that none needs a bounds check.
const LEAST_ENTRIES: usize = (1 << 16) + 1;

struct Text {
    /// Aligned, so that no entry lies across two cache lines.
    tails: LargeBuffer,
    links: Vec<Link>,
    defined: usize,
    /// Initialised room, of which `len` bytes are text.
    out: Vec<u8>,
    len: usize,
    enough: usize,
}

/// Makes entry `id` from its parent's.
#[inline(always)]
fn extend(tails: &mut [Tail], links: &mut [Link], id: usize, parent: PhraseId, label: u8) {
    let tail = tails[parent as usize];
    let (count, used) = (tail[TAIL], usize::from(tail[TAIL]) % ENTRY);
    if count >= TAIL as u8 {
        let (len, before) =
            if count < IS_LONG { (TAIL as u32, parent) } else { links[parent as usize] };
        links[id] = (len + 1, if used == TAIL { parent } else { before });
    }
    let entry = &mut tails[id];
    *entry = tail;
    (entry[used % TAIL], entry[TAIL]) = (label, if used == TAIL { IS_LONG + 1 } else { count + 1 });
}

/// Writes a phrase at offset `at` of `out`, which grows if it must. Returns where it ends.
#[inline(always)]
fn write(tails: &[Tail], links: &[Link], id: PhraseId, out: &mut Vec<u8>, at: usize) -> usize {
    // The room was last read by another core, so a store would wait for it.
    prefetch(out, at + 1024);
    let tail = &tails[id as usize];
    if tail[TAIL] < IS_LONG
        && let Some(room) = out.get_mut(at..at + ENTRY)
    {
        room.copy_from_slice(tail);
        return at + usize::from(tail[TAIL]);
    }
    let (len, mut before) =
        if tail[TAIL] < IS_LONG { (tail[TAIL].into(), id) } else { links[id as usize] };
    let end = at + len as usize;
    if out.len() < end + ENTRY {
        out.resize(end + ENTRY, 0);
    }
    let mut start = end - usize::from(tail[TAIL]) % ENTRY;
    out[start..start + ENTRY].copy_from_slice(tail);
    while start > at {
        start -= TAIL;
        out[start..start + TAIL].copy_from_slice(&tails[before as usize][..TAIL]);
        if start > at {
            before = links[before as usize].1;
        }
    }
    end
}

/// Whether a phrase is long is hard to predict, and a wrong guess should not also wait for memory.
#[inline(always)]
fn look_ahead(tails: &[Tail], links: &[Link], ids: &[impl Copy + Into<PhraseId>], index: usize) {
    if let Some(&id) = ids.get(index + 10) {
        prefetch(tails, id.into() as usize);
        prefetch(links, id.into() as usize);
    }
}

impl Text {
    fn new() -> Self {
        let (mut tails, links) =
            (LargeBuffer::new(ENTRY * LEAST_ENTRIES), vec![(0, 0); LEAST_ENTRIES]);
        for (byte, tail) in (0..=u8::MAX).zip(tails.as_chunks_mut::<ENTRY>().0) {
            (tail[0], tail[TAIL]) = (byte, 1);
        }
        Self { tails, links, defined: FIRST as usize, out: Vec::new(), len: 0, enough: 0 }
    }
}

impl Visitor for Text {
    fn reset(&mut self) {
        self.defined = FIRST as usize;
    }

    #[inline(always)]
    fn define(&mut self, parent: PhraseId, label: u8) {
        if self.defined == self.links.len() {
            let mut larger = LargeBuffer::new(2 * ENTRY * self.defined);
            larger[..ENTRY * self.defined].copy_from_slice(&self.tails[..ENTRY * self.defined]);
            self.tails = larger;
            self.links.resize(2 * self.defined, (0, 0));
        }
        extend(self.tails.as_chunks_mut().0, &mut self.links, self.defined, parent, label);
        self.defined += 1;
    }

    #[inline(always)]
    fn phrase(&mut self, id: PhraseId) {
        self.len = write(self.tails.as_chunks().0, &self.links, id, &mut self.out, self.len);
    }

    fn first_byte(&mut self, mut id: PhraseId) -> u8 {
        let tails: &[Tail] = self.tails.as_chunks().0;
        while tails[id as usize][TAIL] >= IS_LONG {
            id = self.links[id as usize].1;
        }
        tails[id as usize][0]
    }

    #[inline(always)]
    fn phrases(&mut self, ids: &[impl Copy + Into<PhraseId>]) {
        // In locals, which the stores of text cannot be suspected of changing.
        let (tails, links) =
            (&self.tails.as_chunks().0[..LEAST_ENTRIES], &self.links[..LEAST_ENTRIES]);
        let (mut out, mut len) = (std::mem::take(&mut self.out), self.len);
        for (index, &id) in ids.iter().enumerate() {
            look_ahead(tails, links, ids, index);
            len = write(tails, links, id.into(), &mut out, len);
        }
        (self.out, self.len) = (out, len);
    }

    /// Reads each label from the text that it has just written.
    #[inline(always)]
    fn chain(
        &mut self,
        mut previous: PhraseId,
        next: PhraseId,
        ids: &[impl Copy + Into<PhraseId>],
    ) {
        let mut label = self.first_byte(previous);
        let (tails, links) =
            (&mut self.tails.as_chunks_mut().0[..LEAST_ENTRIES], &mut self.links[..LEAST_ENTRIES]);
        let (mut out, mut len, mut next) = (std::mem::take(&mut self.out), self.len, next as usize);
        for (index, id) in ids.iter().map(|&id| id.into()).enumerate() {
            look_ahead(tails, links, ids, index);
            if id as usize == next {
                extend(tails, links, next, previous, label);
            }
            let end = write(tails, links, id, &mut out, len);
            label = out[len];
            extend(tails, links, next, previous, label);
            (previous, len, next) = (id, end, next + 1);
        }
        (self.out, self.len, self.defined) = (out, len, next);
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
        Self { phrases, text: Text::new(), taken: 0, end: None }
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
            // Wider vectors move an entry at once, and check a run of codes sooner.
            let fed = dispatch!(simd::level(), _ => self.phrases.feed(text));
            self.end = fed.map(|more| (!more).then_some(())).transpose();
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
