//! One lz4 frame, usual or legacy. `lz4_flex` decodes the blocks; its reader of frames takes an
//! empty block for the end.

use std::hash::Hasher;
use std::io::{self, BufRead, Read};
use std::ops::Range;

use lz4_flex::block::{decompress_into, decompress_into_with_dict, get_maximum_output_size};
use twox_hash::XxHash32;

use super::faults::explained;
use super::lookahead::Lookahead;
use crate::sys::faults::{cut_off, read_bytes};

pub const MAGIC: [u8; 4] = *b"\x04\x22\x4D\x18";
const LEGACY_MAGIC: [u8; 4] = *b"\x02\x21\x4C\x18";
const LEGACY_BLOCK: usize = 8 << 20;
/// How far back a linked block may refer.
const WINDOW: usize = 64 << 10;
/// The bit of a block's length that says that it is not compressed.
pub const STORED: u32 = 1 << 31;

/// What the header of a frame says.
#[derive(Default)]
pub struct Frame {
    is_legacy: bool,
    pub max_block: usize,
    pub is_linked: bool,
    pub has_block_sums: bool,
    pub text_len: Option<u64>,
    /// Present if a checksum of the text follows the blocks.
    pub text_sum: Option<XxHash32>,
}

impl Frame {
    pub fn read(input: &mut impl Read) -> io::Result<Self> {
        if read_bytes(input)? == LEGACY_MAGIC {
            return Ok(Self { is_legacy: true, max_block: LEGACY_BLOCK, ..Self::default() });
        }
        let [flags, sizes] = read_bytes(input)?;
        let has = |bit: u8| flags >> bit & 1 != 0;
        let text_len = has(3).then(|| read_bytes::<8>(input)).transpose()?;
        // A frame may name a dictionary and not refer to it. One that does fails as damaged.
        let dictionary = has(0).then(|| read_bytes::<4>(input)).transpose()?;
        let mut header = vec![flags, sizes];
        header.extend(text_len.iter().flatten().chain(dictionary.iter().flatten()));
        let sum = (XxHash32::oneshot(0, &header) >> 8) as u8;
        if read_bytes(input)? != [sum] || flags >> 6 != 1 || !(4..8).contains(&(sizes >> 4)) {
            return Err(io::Error::other("a frame has a bad header"));
        }
        Ok(Self {
            is_legacy: false,
            max_block: 1 << (8 + 2 * (sizes >> 4)),
            is_linked: !has(5),
            has_block_sums: has(4),
            text_len: text_len.map(u64::from_le_bytes),
            text_sum: has(2).then(|| XxHash32::with_seed(0)),
        })
    }
}

pub struct Lz4<'a> {
    input: Lookahead<'a>,
    frame: Frame,
    block: Vec<u8>,
    /// Room for the text of a block, and the part of it that is yet to be read.
    text: Vec<u8>,
    unread: Range<usize>,
    /// The end of the text so far, if blocks are linked.
    window: Vec<u8>,
    decoded: u64,
    has_ended: bool,
    /// What is wrong with the last block. It is given after the text that could be had.
    fault: Option<io::Error>,
}

impl<'a> Lz4<'a> {
    pub fn new(mut input: Lookahead<'a>) -> io::Result<Self> {
        let frame = Frame::read(&mut input).map_err(|error| explained("lz4", error))?;
        Ok(Self {
            input,
            text: vec![0; frame.max_block],
            frame,
            block: Vec::new(),
            unread: 0..0,
            window: Vec::new(),
            decoded: 0,
            has_ended: false,
            fault: None,
        })
    }

    pub fn into_input(self) -> Lookahead<'a> {
        self.input
    }

    /// A legacy frame has no end mark. It ends where no length of a block stands, or at the length
    /// of its text, which the Linux build appends. Only its last block is short.
    fn next_legacy_len(&mut self) -> io::Result<Option<u32>> {
        let len = match *self.input.peek(4)? {
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]),
            [_, ..] if self.decoded.is_multiple_of(LEGACY_BLOCK as u64) => return Err(cut_off()),
            _ => return Ok(None),
        };
        let is_block = (1..=get_maximum_output_size(LEGACY_BLOCK)).contains(&(len as usize))
            && (u64::from(len) != self.decoded || self.input.peek(5)?.len() == 5);
        Ok(is_block.then(|| self.input.consume(4)).map(|()| len))
    }

    fn next_len(&mut self) -> io::Result<Option<u32>> {
        let len = u32::from_le_bytes(read_bytes(&mut self.input)?);
        if (len & !STORED) as usize > self.frame.max_block {
            return Err(io::Error::other("a block is too long"));
        } else if len != 0 {
            return Ok(Some(len));
        } else if self.frame.text_len.is_some_and(|stated| stated != self.decoded) {
            return Err(io::Error::other("the text has the wrong length"));
        }
        let sum = self.frame.text_sum.as_ref().map(XxHash32::finish_32);
        sum.map_or(Ok(()), |sum| self.check_sum(sum)).map(|()| None)
    }

    fn check_sum(&mut self, found: u32) -> io::Result<()> {
        match read_bytes(&mut self.input)? == found.to_le_bytes() {
            true => Ok(()),
            false => Err(io::Error::other("a checksum is wrong")),
        }
    }

    /// Returns false at the end of the frame.
    fn decode_block(&mut self) -> io::Result<bool> {
        self.fault.take().map_or(Ok(()), Err)?;
        let len = if self.frame.is_legacy { self.next_legacy_len()? } else { self.next_len()? };
        let Some(len) = len else { return Ok(false) };
        let block_len = (len & !STORED) as usize;
        self.block.clear();
        self.fault = match (&mut self.input).take(block_len as u64).read_to_end(&mut self.block) {
            Ok(read) if read < block_len => Some(cut_off()),
            Ok(_) if self.frame.has_block_sums => {
                self.check_sum(XxHash32::oneshot(0, &self.block)).err()
            }
            read => read.err(),
        };
        let Self { block, text, window, fault, .. } = self;
        let decoded = match len & STORED {
            0 if window.is_empty() => decompress_into(block, text),
            0 => decompress_into_with_dict(block, text, window),
            _ => Ok(block.as_slice().read(text)?),
        };
        let text_len = decoded.or_else(|error| {
            fault.get_or_insert(io::Error::other(error));
            decode_up_to_fault(block, window, text.len()).as_slice().read(text)
        })?;
        let text = &text[..text_len];
        self.frame.text_sum.iter_mut().for_each(|sum| sum.write(text));
        if self.frame.is_linked {
            let fresh = &text[text_len.saturating_sub(WINDOW)..];
            window.drain(..(window.len() + fresh.len()).saturating_sub(WINDOW));
            window.extend_from_slice(fresh);
        }
        self.decoded += text_len as u64;
        self.unread = 0..text_len;
        Ok(true)
    }
}

/// The text of a block that is cut off or damaged, of which the library gives nothing.
fn decode_up_to_fault(mut block: &[u8], window: &[u8], most: usize) -> Vec<u8> {
    let take_len = |block: &mut &[u8], first: u8| {
        let count = if first == 15 { block.iter().position(|&byte| byte < 255)? + 1 } else { 0 };
        Some(block.split_off(..count)?.iter().fold(first.into(), |len, &it| len + usize::from(it)))
    };
    let mut text = window.to_vec();
    let mut step = || {
        let token = *block.split_off_first()?;
        let len: usize = take_len(&mut block, token >> 4)?;
        text.extend_from_slice(block.split_off(..len.min(block.len()))?);
        let distance = u16::from_le_bytes(block.split_off(..2)?.try_into().ok()?);
        let len = take_len(&mut block, token & 15)? + 4;
        let start = text.len().checked_sub(distance.into())?;
        (distance > 0 && text.len() + len <= window.len() + most).then_some(())?;
        (start..start + len).for_each(|at| text.push(text[at]));
        Some(())
    };
    while step().is_some() {}
    text.split_off(window.len())
}

impl Read for Lz4<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while self.unread.is_empty() && !self.has_ended {
            self.has_ended = !self.decode_block().map_err(|error| explained("lz4", error))?;
        }
        (&self.text[self.unread.clone()]).read(into).inspect(|read| self.unread.start += read)
    }
}
