//! Looks at what comes next in a stream without taking it, which tells where one part of it ends.

use std::io::{self, BufRead, Read};

use crate::sys::faults::cut_off;

pub struct Lookahead<'a> {
    input: Box<dyn BufRead + 'a>,
    /// Bytes that were taken from `input`. Those from `at` on are yet to be read.
    held: Vec<u8>,
    at: usize,
}

impl<'a> Lookahead<'a> {
    pub fn new(input: impl BufRead + 'a) -> Self {
        Self { input: Box::new(input), held: Vec::new(), at: 0 }
    }

    /// The next `len` bytes, or all that are left.
    pub fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        if self.fill_buf()?.len() < len {
            self.held.drain(..std::mem::take(&mut self.at));
            let missing = len - self.held.len();
            self.input.by_ref().take(missing as u64).read_to_end(&mut self.held)?;
            return Ok(&self.held);
        }
        self.fill_buf().map(|bytes| &bytes[..len.min(bytes.len())])
    }

    /// Whether `magic` comes next, or the stream ends within it.
    pub fn begins(&mut self, magic: &[u8]) -> io::Result<bool> {
        self.peek(magic.len()).map(|ahead| !ahead.is_empty() && magic.starts_with(ahead))
    }

    /// Puts back bytes that a decoder read past its end.
    pub fn unread(&mut self, bytes: Vec<u8>) {
        self.held.splice(..std::mem::take(&mut self.at), bytes);
    }

    pub fn skip(&mut self, mut len: u64) -> io::Result<()> {
        while len > 0 {
            let step = len.min(self.fill_buf()?.len() as u64);
            if step == 0 {
                return Err(cut_off());
            }
            self.consume(step as usize);
            len -= step;
        }
        Ok(())
    }

    /// Skips the zeros with which tapes and some tools pad a stream.
    pub fn skip_padding(&mut self) -> io::Result<()> {
        while let zeros @ 1.. = self.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
            self.consume(zeros);
        }
        Ok(())
    }
}

impl BufRead for Lookahead<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.at < self.held.len() { Ok(&self.held[self.at..]) } else { self.input.fill_buf() }
    }

    fn consume(&mut self, count: usize) {
        if self.at < self.held.len() { self.at += count } else { self.input.consume(count) }
    }
}

impl Read for Lookahead<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.at == self.held.len() {
            return self.input.read(into);
        }
        (&self.held[self.at..]).read(into).inspect(|read| self.at += read)
    }
}

/// A record that ends a stretch of unknown length.
pub struct Boundary {
    pub magic: &'static [u8],
    /// How many bytes `is_real` needs.
    pub len: usize,
    /// Tells the record from data with the same magic, given the length of the stretch before it.
    pub is_real: fn(&[u8], u64) -> bool,
}

/// Reads up to a boundary, which it leaves unread, or to the end.
pub struct Until<'i, 'a> {
    input: &'i mut Lookahead<'a>,
    boundary: &'static Boundary,
    pub taken: u64,
    pub is_found: bool,
}

impl<'i, 'a> Until<'i, 'a> {
    pub fn new(input: &'i mut Lookahead<'a>, boundary: &'static Boundary) -> Self {
        Self { input, boundary, taken: 0, is_found: false }
    }

    /// The input, from where this has read to.
    pub fn rest(&mut self) -> &mut Lookahead<'a> {
        self.input
    }

    fn is_at_boundary(&mut self) -> io::Result<bool> {
        let Boundary { magic, len, is_real } = *self.boundary;
        // The magic is looked at first, so that a pipe is not asked for more than it takes to tell.
        if !self.input.begins(magic)? {
            return Ok(false);
        }
        let record = self.input.peek(len)?;
        Ok(record.len() == len && is_real(record, self.taken))
    }
}

impl Read for Until<'_, '_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let magic = self.boundary.magic;
        let ahead = self.input.fill_buf()?;
        let room = ahead.len().min(into.len());
        // The magic may also start in the last bytes, and go on after them.
        let mut last_bytes = room.saturating_sub(magic.len() - 1)..room;
        let may_be_magic = |&at: &usize| ahead[at..].iter().zip(magic).all(|(a, b)| a == b);
        let whole = memchr::memmem::find(&ahead[..room], magic);
        let len = match whole.or_else(|| last_bytes.find(may_be_magic)) {
            Some(0) => {
                self.is_found = self.is_at_boundary()?;
                usize::from(!self.is_found)
            }
            candidate => candidate.unwrap_or(room),
        };
        self.input.read_exact(&mut into[..len])?;
        self.taken += len as u64;
        Ok(len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_boundary_is_found_wherever_the_buffer_ends() {
        const END: Boundary =
            Boundary { magic: b"PK", len: 3, is_real: |record, _| record[2] == b'!' };
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let text: Vec<u8> =
                (0..random.usize(..30)).map(|_| b"PK!a"[random.usize(..4)]).collect();
            let mut input =
                Lookahead::new(io::BufReader::with_capacity(random.usize(1..9), &*text));
            let mut before = Vec::new();
            let mut after = Vec::new();
            let mut until = Until::new(&mut input, &END);
            until.read_to_end(&mut before).unwrap();
            let expected = memchr::memmem::find(&text, b"PK!");
            assert_eq!(until.is_found.then_some(until.taken as usize), expected);
            input.read_to_end(&mut after).unwrap();
            assert_eq!((&*before, &*after), text.split_at(expected.unwrap_or(text.len())));
        }
    }
}
