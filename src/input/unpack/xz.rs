//! One xz stream. The library's readers either lose the text before a cut, or take only one filter.

use std::io::{self, Read};

use sha2::{Digest, Sha256};

use super::lookahead::Lookahead;
use super::lzma2::Lzma2;
use super::prefilters::{Unfiltered, prefilter};
use crate::sys::faults::{damaged, read_bytes, read_vec};

pub const MAGIC: &[u8] = b"\xFD7zXZ\0";

/// What the index of a stream says of a block.
#[derive(Clone, Copy)]
pub struct Record {
    /// With its header and its checksum, but not the padding before that.
    pub unpadded_len: u64,
    pub text_len: u64,
}

/// The length of the checksum after each block.
pub fn check_len(stream_header: [u8; 12]) -> usize {
    let kind = stream_header[7] & 15;
    if kind == 0 { 0 } else { 4 << ((kind - 1) / 3) }
}

/// The index and the footer of a stream with these blocks. The format allows no other spelling.
pub fn trailer(records: &[Record], stream_header: [u8; 12]) -> Vec<u8> {
    let mut bytes = vec![0];
    let sizes = records.iter().flat_map(|record| [record.unpadded_len, record.text_len]);
    for mut number in std::iter::once(records.len() as u64).chain(sizes) {
        while number >= 0x80 {
            bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    let footer = [&(bytes.len() as u32 / 4).to_le_bytes(), &stream_header[6..8]].concat();
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes.extend(crc32fast::hash(&footer).to_le_bytes());
    bytes.extend(footer);
    bytes.extend(b"YZ");
    bytes
}

fn demand(holds: bool, what: &str) -> io::Result<()> {
    if holds { Ok(()) } else { Err(damaged(&format!("the xz data is damaged: {what} is wrong"))) }
}

fn take_number(bytes: &mut &[u8]) -> Option<u64> {
    let last = bytes.iter().take(9).position(|&byte| byte < 0x80)?;
    let digits = bytes.split_off(..=last)?;
    Some(digits.iter().rfold(0, |number, &byte| number << 7 | u64::from(byte & 0x7F)))
}

enum Check {
    /// The stream has none, or one that the format leaves undefined.
    None,
    Crc32(crc32fast::Hasher),
    Crc64(crc64fast::Digest),
    Sha256(Sha256),
}

impl Check {
    fn new(stream_header: [u8; 12]) -> Self {
        match stream_header[7] {
            1 => Self::Crc32(crc32fast::Hasher::new()),
            4 => Self::Crc64(crc64fast::Digest::new()),
            10 => Self::Sha256(Sha256::new()),
            _ => Self::None,
        }
    }

    fn add(&mut self, text: &[u8]) {
        match self {
            Self::None => {}
            Self::Crc32(sum) => sum.update(text),
            Self::Crc64(sum) => sum.write(text),
            Self::Sha256(sum) => sum.update(text),
        }
    }

    fn agrees(self, stated: &[u8]) -> bool {
        match self {
            Self::None => true,
            Self::Crc32(sum) => sum.finalize().to_le_bytes() == stated,
            Self::Crc64(sum) => sum.sum64().to_le_bytes() == stated,
            Self::Sha256(sum) => sum.finalize()[..] == *stated,
        }
    }
}

struct BlockHeader<'h> {
    /// The lengths of the data and of the text, where they are stated.
    lens: [Option<u64>; 2],
    /// The number and the settings of each, in the order in which the writer applied them.
    filters: Vec<(u64, &'h [u8])>,
}

impl<'h> BlockHeader<'h> {
    fn parse(header: &'h [u8]) -> Option<Self> {
        let (fields, sum) = header.split_last_chunk()?;
        let (&[_, flags], mut rest) = fields.split_first_chunk()?;
        (crc32fast::hash(fields).to_le_bytes() == *sum && flags & 0x3C == 0).then_some(())?;
        let lens = [0x40, 0x80].map(|bit| (flags & bit != 0).then(|| take_number(&mut rest))?);
        let filter = |_| {
            let id = take_number(&mut rest)?;
            let len = take_number(&mut rest)?;
            Some((id, rest.split_off(..len as usize)?))
        };
        Some(Self { lens, filters: (0..=flags & 3).map(filter).collect::<Option<_>>()? })
    }
}

struct Block<'a> {
    text: Unfiltered<Lzma2<Lookahead<'a>>>,
    header_len: usize,
    stated_lens: [Option<u64>; 2],
    check: Check,
}

pub struct Xz<'a> {
    header: [u8; 12],
    records: Vec<Record>,
    /// Absent after the last one.
    block: Option<Block<'a>>,
    /// What follows the stream, once that has been read to its end.
    pub rest: Option<Lookahead<'a>>,
}

impl<'a> Xz<'a> {
    pub fn new(mut input: Lookahead<'a>) -> io::Result<Self> {
        let header: [u8; 12] = read_bytes(&mut input)?;
        let is_summed = crc32fast::hash(&header[6..8]).to_le_bytes() == header[8..];
        demand(header.starts_with(MAGIC) && is_summed && header[6] == 0, "its header")?;
        let mut stream = Self { header, records: Vec::new(), block: None, rest: None };
        stream.start_block(input).map(|()| stream)
    }

    fn start_block(&mut self, mut input: Lookahead<'a>) -> io::Result<()> {
        let Some(&words @ 1..) = input.peek(1)?.first() else {
            let trailer = trailer(&self.records, self.header);
            demand(read_vec(&mut input, trailer.len())? == trailer, "its index")?;
            self.rest = Some(input);
            return Ok(());
        };
        let header = read_vec(&mut input, 4 * (usize::from(words) + 1))?;
        let Some(BlockHeader { lens, filters }) = BlockHeader::parse(&header) else {
            return demand(false, "the header of a block");
        };
        let Some((&(0x21, &[dictionary]), prefilters)) = filters.split_last() else {
            return Err(damaged("it has a filter that is not supported"));
        };
        let prefilters = prefilters.iter().rev().map(|&(id, settings)| prefilter(id, settings));
        let prefilters = prefilters.collect::<io::Result<Vec<_>>>()?;
        self.block = Some(Block {
            text: Unfiltered::new(Lzma2::new(input, dictionary)?, prefilters),
            header_len: header.len(),
            stated_lens: lens,
            check: Check::new(self.header),
        });
        Ok(())
    }

    fn finish_block(&mut self, block: Block<'a>) -> io::Result<()> {
        let decoder = block.text.input;
        let lens @ [data_len, text_len] = [decoder.data_len(), decoder.text_len()];
        let mut input = decoder.input;
        let padding = read_vec(&mut input, (data_len.wrapping_neg() % 4) as usize)?;
        let sum = read_vec(&mut input, check_len(self.header))?;
        let mut stated = block.stated_lens.iter().zip(lens);
        demand(stated.all(|(stated, len)| stated.is_none_or(|it| it == len)), "a length")?;
        demand(padding.iter().all(|&byte| byte == 0) && block.check.agrees(&sum), "a checksum")?;
        let unpadded_len = (block.header_len + sum.len()) as u64 + data_len;
        self.records.push(Record { unpadded_len, text_len });
        self.start_block(input)
    }
}

impl Read for Xz<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(block) = self.block.as_mut().filter(|_| !into.is_empty()) {
            if let read @ 1.. = block.text.read(into)? {
                block.check.add(&into[..read]);
                return Ok(read);
            }
            self.block.take().map_or(Ok(()), |block| self.finish_block(block))?;
        }
        Ok(0)
    }
}
