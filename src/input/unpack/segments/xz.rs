//! Segments of one xz block each. A block is decoded as a stream of its own, by the ordinary decoder.

use std::io::Read;

use super::segment::{Entry, Limits, Segment, bytes_at};
use crate::input::unpack::chunks::{ChunkSink, send_all};
use crate::input::unpack::codecs::Joined;
use crate::input::unpack::format::Compression;
use crate::input::unpack::xz::{MAGIC, Record, check_len, trailer};

/// Blocks of xz are far larger than those of other formats: 24 MiB of text at the usual level.
const LIMIT_FACTOR: usize = 4;

impl Record {
    /// Goes from chunk to chunk of the LZMA2 data of the block that `bytes` start with.
    fn of_block(bytes: &[u8], stream_header: [u8; 12]) -> Option<Self> {
        let size_at =
            |at| bytes_at(bytes, at).map(|size| usize::from(u16::from_be_bytes(size)) + 1);
        let mut at = 4 * (usize::from(*bytes.first().filter(|&&size| size > 0)?) + 1);
        let mut text_len = 0;
        while let control @ 1.. = *bytes.get(at)? {
            text_len += size_at(at + 1)? as u64;
            at += match control {
                1 | 2 => 3 + size_at(at + 1)?,
                0x80..0xC0 => 5 + size_at(at + 3)?,
                0xC0.. => 6 + size_at(at + 3)?,
                _ => return None,
            };
            text_len += if control < 0x80 { 0 } else { u64::from(control & 0x1F) << 16 };
        }
        Some(Self { unpadded_len: (at + 1 + check_len(stream_header)) as u64, text_len })
    }
}

pub struct Stream {
    header: [u8; 12],
    at: usize,
    records: Vec<Record>,
}

impl Stream {
    pub fn at(file: &[u8], start: usize) -> Option<Self> {
        let header = bytes_at(file, start).filter(|header: &[u8; 12]| header.starts_with(MAGIC))?;
        Some(Self { header, at: start + header.len(), records: Vec::new() })
    }

    pub fn next(&mut self, file: &[u8], limits: Limits) -> Option<Segment> {
        let start = self.at;
        let rest = file.get(start..)?;
        let window = &rest[..rest.len().min(LIMIT_FACTOR * limits.max_len)];
        let record = Record::of_block(window, self.header)?;
        self.records.push(record);
        self.at += record.unpadded_len.next_multiple_of(4) as usize;
        let after = file.get(self.at..)?;
        let trailer = after.starts_with(&[0]).then(|| trailer(&self.records, self.header));
        let member_end = trailer.filter(|it| after.starts_with(it)).map(|it| self.at + it.len());
        Some(Segment::of_bytes(start..self.at, Entry::Xz { header: self.header }, member_end))
    }
}

pub fn decode(block: &[u8], header: [u8; 12], sink: &mut dyn ChunkSink) -> Option<()> {
    let trailer = trailer(&[Record::of_block(block, header)?], header);
    let stream = header.as_slice().chain(block).chain(trailer.as_slice());
    send_all(&mut Joined::new(Compression::Xz, stream), sink, false).ok()
}
