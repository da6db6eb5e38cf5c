//! Fills in the holes of a sparse member, from any of the four maps that GNU tar writes.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

use super::fields::{BLOCK, MAX_HEADER_BYTES, decimal, field_number, too_long};
use crate::sys::faults::{cut_off, read_bytes};

/// A member's bytes: its data, which the archive must hold all of, and zeros in its holes.
pub struct Filled<R> {
    data: R,
    at: u64,
    /// The offset and length of each stretch of data that is yet to come.
    stretches: VecDeque<(u64, u64)>,
}

impl<R: Read> Read for Filled<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(&(start, len)) = self.stretches.front().filter(|_| !into.is_empty()) {
            let until = if self.at < start { start } else { start.saturating_add(len) };
            let room = until.saturating_sub(self.at).min(into.len() as u64) as usize;
            let read = match room {
                0 => {
                    self.stretches.pop_front();
                    continue;
                }
                _ if self.at < start => io::repeat(0).read(&mut into[..room])?,
                _ => self.data.read(&mut into[..room])?,
            };
            self.at += read as u64;
            return if read == 0 { Err(cut_off()) } else { Ok(read) };
        }
        Ok(0)
    }
}

/// Where the data of a member belongs. By default it has no holes.
#[derive(Default)]
pub struct Sparse {
    size: Option<u64>,
    /// Offsets and lengths in turn.
    map: Vec<u64>,
    has_map_in_data: bool,
}

impl Sparse {
    /// Takes a pax record, by what its key has after `GNU.sparse.`.
    pub fn take_record(&mut self, key: &[u8], value: &[u8]) -> io::Result<()> {
        match key {
            b"size" | b"realsize" => self.size = Some(decimal(value)?),
            b"major" => self.has_map_in_data = value != b"0",
            b"map" | b"offset" | b"numbytes" => {
                for digits in value.split(|&byte| byte == b',') {
                    self.map.push(decimal(digits)?);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The oldest map starts in the header, and goes on in blocks after it.
    pub fn read_old(header: &[u8; BLOCK], input: &mut impl Read) -> io::Result<Self> {
        let mut map = Vec::new();
        let mut take = |fields: &[u8]| {
            for field in fields.chunks(12).take_while(|field| field[0] != 0) {
                map.push(field_number(field)?);
            }
            if 12 * map.len() as u64 > MAX_HEADER_BYTES { Err(too_long()) } else { Ok(()) }
        };
        take(&header[386..482])?;
        let mut goes_on = header[482] != 0;
        while goes_on {
            let block = read_bytes::<BLOCK>(input)?;
            take(&block[..504])?;
            goes_on = block[504] != 0 && block[0] != 0;
        }
        Ok(Self { size: Some(field_number(&header[483..495])?), map, has_map_in_data: false })
    }

    /// The map is a count and then the numbers, one on each line, padded to whole blocks.
    fn read_map(&mut self, data: &mut impl BufRead) -> io::Result<()> {
        let mut data = data.take(MAX_HEADER_BYTES);
        let mut line = Vec::new();
        let mut next = || {
            line.clear();
            data.read_until(b'\n', &mut line).and_then(|_| decimal(&line))
        };
        self.map = (0..next()?.saturating_mul(2)).map(|_| next()).collect::<io::Result<_>>()?;
        let padding = data.limit() % BLOCK as u64;
        io::copy(&mut data.take(padding), &mut io::sink()).map(drop)
    }

    pub fn fill<R: BufRead>(mut self, mut data: R, stored_len: u64) -> io::Result<Filled<R>> {
        if self.has_map_in_data {
            self.read_map(&mut data)?;
        }
        let listed = self.map.as_chunks().0.iter().map(|&[start, len]| (start, len));
        let last = self.size.map_or((0, stored_len), |size| (size, 0));
        Ok(Filled { data, at: 0, stretches: listed.chain([last]).collect() })
    }
}
