//! Where a reader's bytes come from.

use std::io::{self, Read};

use crate::sys::aligned_buffer::AlignedBuffer;

/// A read of this size stays in the second-level cache until it is parsed.
const READ_SIZE: usize = 256 << 10;

pub trait WindowSource {
    fn bytes(&self) -> &[u8];

    /// Whether nothing follows the bytes.
    fn is_last(&self) -> bool;

    /// Lets go of the first `dropped` bytes, and adds at least one or finds the end. The bytes from
    /// `taken` on are a token that will be parsed again, so if they are many, more should be added.
    fn slide(&mut self, dropped: usize, taken: usize) -> io::Result<()>;
}

impl WindowSource for &[u8] {
    fn bytes(&self) -> &[u8] {
        self
    }

    fn is_last(&self) -> bool {
        true
    }

    fn slide(&mut self, dropped: usize, _: usize) -> io::Result<()> {
        *self = &self[dropped..];
        Ok(())
    }
}

pub struct BufferedSource<'a> {
    reader: &'a mut dyn Read,
    buffer: &'a mut AlignedBuffer,
    len: usize,
    at_end: bool,
    /// A failure that is held back until the bytes before it have been seen.
    failure: Option<io::Error>,
    /// Whether a read may wait, so that a line must be handed out as soon as it is whole.
    is_live: bool,
}

impl<'a> BufferedSource<'a> {
    pub fn new(reader: &'a mut dyn Read, buffer: &'a mut AlignedBuffer, is_live: bool) -> Self {
        if buffer.is_empty() {
            *buffer = AlignedBuffer::zeroed(8 * READ_SIZE);
        }
        Self { reader, buffer, len: 0, at_end: false, failure: None, is_live }
    }

    /// Reads until it holds `len` bytes, or the text ends.
    pub fn fill(&mut self, len: usize) {
        while self.len < len && self.read_once() {}
    }

    /// Returns whether it got anything.
    fn read_once(&mut self) -> bool {
        while !self.at_end && self.failure.is_none() {
            match self.try_read() {
                Ok(0) => self.at_end = true,
                Ok(count) => {
                    self.len += count;
                    return true;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.failure = Some(error),
            }
        }
        false
    }

    fn try_read(&mut self) -> io::Result<usize> {
        let end = self.len + READ_SIZE;
        self.buffer.try_grow(end)?;
        self.reader.read(&mut self.buffer[self.len..end])
    }
}

impl WindowSource for BufferedSource<'_> {
    fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    fn is_last(&self) -> bool {
        self.at_end
    }

    fn slide(&mut self, dropped: usize, taken: usize) -> io::Result<()> {
        let unfinished = self.len - taken;
        if dropped > 0 {
            self.buffer.copy_within(dropped..self.len, 0);
            self.len -= dropped;
        }
        let before = self.len;
        // A JSON token ends with its line, so a new line end may complete it. An XML token that
        // already spans lines gives no such sign.
        let may_span_lines = self.bytes()[before - unfinished..].contains(&b'\n');
        let mut seen = before;
        while self.read_once() && unfinished > READ_SIZE && self.len - before < unfinished {
            let fresh = &self.buffer[std::mem::replace(&mut seen, self.len)..self.len];
            if self.is_live && !may_span_lines && fresh.contains(&b'\n') {
                break;
            }
        }
        self.failure.take_if(|_| self.len == before).map_or(Ok(()), Err)
    }
}
