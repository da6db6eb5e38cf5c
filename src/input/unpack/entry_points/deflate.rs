//! Decodes deflate from the start of any block, and tells where the later blocks start.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;

use super::inflater::Inflater;
use crate::sys::faults::read_bytes;
use crate::sys::file_reader::FileReader;

const GZIP_TRAILER_LEN: usize = 8;

pub struct DeflateReader {
    input: BufReader<FileReader>,
    /// The offset of the first byte of the file that has not been taken.
    pub at: u64,
    pub inflater: Inflater,
    /// Whether the inflater has read this member's header, and so will read its trailer.
    has_header: bool,
    /// Whether the last block of a member has been decoded.
    pub has_ended: bool,
    /// The bit offset of a block, if the last step ended just before one.
    pub next_block: Option<u64>,
}

impl DeflateReader {
    fn new(file: &Arc<File>, at: u64) -> io::Result<Self> {
        Ok(Self {
            input: BufReader::with_capacity(64 << 10, FileReader::new(file, at)),
            at,
            inflater: Inflater::new()?,
            has_header: false,
            has_ended: false,
            next_block: None,
        })
    }

    pub fn at_gzip_header(file: &Arc<File>) -> io::Result<Self> {
        let mut reader = Self { has_header: true, ..Self::new(file, 0)? };
        reader.inflater.expect_gzip_member()?;
        Ok(reader)
    }

    pub fn at_block(file: &Arc<File>, bit: u64, window: &[u8]) -> io::Result<Self> {
        let mut reader = Self { next_block: Some(bit), ..Self::new(file, bit / 8)? };
        if !bit.is_multiple_of(8) {
            let [byte] = read_bytes(&mut reader.input)?;
            reader.at += 1;
            reader.inflater.prime(byte, 8 - (bit % 8) as u8)?;
        }
        if !window.is_empty() {
            reader.inflater.set_window(window)?;
        }
        Ok(reader)
    }

    /// Goes on from the end of one gzip member to the next. Returns false if none follows at once.
    pub fn start_next_member(&mut self) -> io::Result<bool> {
        if !std::mem::replace(&mut self.has_header, true) {
            read_bytes::<GZIP_TRAILER_LEN>(&mut self.input)?;
            self.at += GZIP_TRAILER_LEN as u64;
        }
        if !self.input.fill_buf()?.starts_with(b"\x1F") {
            return Ok(false);
        }
        self.has_ended = false;
        self.inflater.expect_gzip_member().map(|()| true)
    }

    /// Decodes no further than to the start of the next block, so it may give nothing.
    pub fn step(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let input = self.input.fill_buf()?;
        let is_at_end = input.is_empty();
        let step = self.inflater.step(input, into)?;
        self.input.consume(step.taken);
        self.at += step.taken as u64;
        self.has_ended = step.has_ended;
        self.next_block = step.bits_of_next_block.map(|bits| 8 * self.at - bits);
        // Every stream that is read here has a trailer or a directory after its last block.
        if is_at_end && step.given == 0 && !step.has_ended {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(step.given)
    }
}

impl Read for DeflateReader {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while !into.is_empty() && (!self.has_ended || self.start_next_member()?) {
            if let given @ 1.. = self.step(into)? {
                return Ok(given);
            }
        }
        Ok(0)
    }
}
