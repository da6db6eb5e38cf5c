//! LZMA2, as xz and 7z hold it. The library's own reader gives nothing of a chunk that is cut off.

use std::io::{self, Read};

use lzma_rust2::{Action, Lzma2Stream, Status};

use crate::sys::faults::{cut_off, damaged};

/// A step that meets damage loses what it has decoded, so steps take no more bytes than this.
const LONGEST_STEP: usize = 256;

/// The decoder starts a symbol only with 20 bytes in hand. So many zeros after a cut let it reach
/// the last symbols that lie before the cut.
const ZEROS_AFTER_CUT: usize = 17;

pub struct Lzma2<R> {
    /// No byte is taken from it past the end of the data.
    pub input: R,
    decoder: Lzma2Stream,
    /// The present chunk with its header, and how much of it the decoder has had.
    chunk: Vec<u8>,
    taken: usize,
    /// What ended the input within that chunk.
    fault: Option<io::Error>,
}

impl<R: Read> Lzma2<R> {
    /// The dictionary takes memory only as it is filled.
    pub fn new(input: R, dictionary_code: u8) -> io::Result<Self> {
        let dictionary = match dictionary_code {
            code @ ..40 => (2 | u32::from(code & 1)) << (code / 2 + 11),
            40 => u32::MAX,
            _ => return Err(damaged("the LZMA2 dictionary has no valid size")),
        };
        let decoder = Lzma2Stream::new(dictionary);
        Ok(Self { input, decoder, chunk: Vec::new(), taken: 0, fault: None })
    }

    pub fn data_len(&self) -> u64 {
        self.decoder.total_in()
    }

    pub fn text_len(&self) -> u64 {
        self.decoder.total_out()
    }

    fn extend_chunk(&mut self, len: usize) -> io::Result<()> {
        let read = (&mut self.input).take(len as u64).read_to_end(&mut self.chunk)?;
        if read < len { Err(cut_off()) } else { Ok(()) }
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        self.chunk.clear();
        self.taken = 0;
        self.extend_chunk(1)?;
        let (header_len, len_at) = match self.chunk[0] {
            1 | 2 => (3, 1),
            0x80..0xC0 => (5, 3),
            0xC0.. => (6, 3),
            _ => return Ok(()),
        };
        self.extend_chunk(header_len - 1)?;
        let len = u16::from_be_bytes([self.chunk[len_at], self.chunk[len_at + 1]]);
        self.extend_chunk(usize::from(len) + 1).inspect_err(|_| {
            if self.chunk[0] >= 0x80 {
                // With the greatest length, the decoder does not take the zeros for the chunk's end.
                self.chunk[len_at..][..2].fill(0xFF);
                let padded = (self.chunk.len() + ZEROS_AFTER_CUT).min(header_len + 0xFFFF);
                self.chunk.resize(padded, 0);
            }
        })
    }
}

impl<R: Read> Read for Lzma2<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while !into.is_empty() {
            // A short text has shorter steps still, since there they cost nothing.
            let most = LONGEST_STEP.min(1 + (self.data_len() / 64).min(0xFFFF) as usize);
            let before = self.text_len();
            // What is decoded goes out before the next step is taken.
            let end = if self.decoder.has_output() { self.taken } else { self.taken + most };
            let data = &self.chunk[self.taken..end.min(self.chunk.len())];
            let step = self.decoder.process(data, into, Action::Run);
            let given = (self.text_len() - before) as usize;
            self.taken += step.as_ref().map_or(0, |step| step.bytes_consumed);
            match step {
                _ if given > 0 => return Ok(given),
                Ok(step) if step.status == Status::StreamEnd => break,
                Ok(step) if step.bytes_consumed > 0 => {}
                Ok(_) if self.taken == self.chunk.len() && self.fault.is_none() => {
                    self.fault = self.read_chunk().err();
                }
                Err(error) if error.kind() == io::ErrorKind::OutOfMemory => return Err(error),
                _ => {
                    let cause = self.fault.as_ref().map(io::Error::to_string);
                    return Err(damaged(cause.as_deref().unwrap_or("the LZMA2 data is damaged")));
                }
            }
        }
        Ok(0)
    }
}
