//! The format of Unix `compress`, as `gzip -d` reads it.
//!
//! Codes come in groups of eight, so a group of n-bit codes is n bytes. When the width grows, or a
//! clear code empties the dictionary, the rest of the group is padding.
//!
//! There is no end mark, so the zeros with which a tape pads a file read as codes for NUL. They are
//! told by this: while the dictionary has room, no writer puts three such codes in a row.

use std::io::{self, Read};
use std::ops::RangeInclusive;

use fearless_simd::dispatch;

use super::visitor::{PhraseId, Visitor};
use crate::sys::faults::{cut_off, damaged, read_bytes};

pub const MAGIC: &[u8] = b"\x1F\x9D";
pub const HEADER_LEN: usize = 3;
pub const BITS: RangeInclusive<u32> = 9..=16;

const BLOCK_MODE: u8 = 0x80;
pub(super) const CLEAR: u32 = 256;

#[derive(Clone, Copy)]
pub struct Header {
    pub bits: u32,
    /// Whether code 256 clears the dictionary. If not, it is the first free one.
    pub block_mode: bool,
}

impl Header {
    pub(super) fn bytes(self) -> [u8; HEADER_LEN] {
        [MAGIC[0], MAGIC[1], self.bits as u8 | if self.block_mode { BLOCK_MODE } else { 0 }]
    }

    pub fn read(input: &mut impl Read) -> io::Result<Self> {
        let [.., flags] = read_bytes::<HEADER_LEN>(input)?;
        let header = Self { bits: u32::from(flags & 0x1F), block_mode: flags & BLOCK_MODE != 0 };
        if BITS.contains(&header.bits) {
            Ok(header)
        } else {
            Err(damaged("the LZW code width is not from 9 to 16"))
        }
    }
}

/// How wide codes are, which follows from how many have been read since the dictionary was empty.
#[derive(Clone, Copy)]
pub(super) struct Widths {
    header: Header,
    pub width: u32,
    pub next_free: u32,
    is_first: bool,
}

impl Widths {
    pub fn new(header: Header) -> Self {
        Self { header, width: 9, next_free: 256 + u32::from(header.block_mode), is_first: true }
    }

    /// Whether the next code defines a phrase.
    #[inline(always)]
    fn grows(&self) -> bool {
        !self.is_first && self.next_free < 1 << self.header.bits
    }

    /// Takes many codes from the start of `bytes` at once, if they are all phrases and of one width.
    /// Returns them, with the number of bytes that they took.
    #[inline(always)]
    fn take_run<'a>(
        &mut self,
        bytes: &[u8],
        run: &'a mut [u16; RUN],
    ) -> Option<(&'a [u16], usize)> {
        let window = bytes.first_chunk().filter(|_| self.header.block_mode && !self.is_first)?;
        let count = if self.grows() {
            RUN.min(((1 << self.width) - self.next_free) as usize / 8 * 8)
        } else {
            RUN
        };
        match self.width {
            9 => unpack::<9>(window, run),
            10 => unpack::<10>(window, run),
            11 => unpack::<11>(window, run),
            12 => unpack::<12>(window, run),
            13 => unpack::<13>(window, run),
            14 => unpack::<14>(window, run),
            15 => unpack::<15>(window, run),
            _ => unpack::<16>(window, run),
        }
        let step = u16::from(self.grows());
        let len = count * self.width as usize / 8;
        let highest = (self.next_free - 1) as u16;
        let mut is_odd = count == 0;
        // Written so that it becomes vector code. A code may be one higher than the one before could.
        let rises: &[u16; RUN] = if self.grows() { &const { rising() } } else { &[0; RUN] };
        for (&code, &rise) in run[..count].iter().zip(rises) {
            is_odd |= (code == CLEAR as u16) | (code.saturating_sub(rise) > highest);
        }
        if is_odd {
            return None;
        }
        self.next_free += u32::from(step) * (count as u32 - 1);
        self.count();
        Some((&run[..count], len))
    }

    /// Counts a code. Returns whether the next one is wider.
    #[inline(always)]
    pub fn count(&mut self) -> bool {
        self.next_free += u32::from(self.grows());
        self.is_first = false;
        // A full dictionary of 9 bits is read with 10-bit codes: a slip that became the format.
        let widens = self.next_free >> self.width != 0 && self.width < self.header.bits.max(10);
        self.width += u32::from(widens);
        widens
    }
}

/// The codes in the group at the start of `bytes`, which may be the last and short.
#[inline(always)]
fn group(bytes: &[u8], width: u32) -> impl Iterator<Item = u32> + use<> {
    let whole = |bytes: &[u8]| std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0));
    let mut bits =
        u128::from_le_bytes(bytes.first_chunk().copied().unwrap_or_else(|| whole(bytes)));
    let count = if bytes.len() >= width as usize { 8 } else { bytes.len() as u32 * 8 / width };
    (0..count).map(move |_| {
        let code = bits as u32 & ((1 << width) - 1);
        bits >>= width % 32;
        code
    })
}

/// Codes that are taken at once.
const RUN: usize = 128;

/// 1, 2, 3 and so on.
const fn rising() -> [u16; RUN] {
    let mut numbers = [0; RUN];
    let mut index = 0;
    while index < RUN {
        numbers[index] = index as u16 + 1;
        index += 1;
    }
    numbers
}

#[inline(always)]
fn unpack<const WIDTH: usize>(bytes: &[u8; 2 * RUN + 4], run: &mut [u16; RUN]) {
    for (group, codes) in run.as_chunks_mut::<8>().0.iter_mut().enumerate() {
        for (index, code) in codes.iter_mut().enumerate() {
            let at = group * WIDTH + index * WIDTH / 8;
            *code = match WIDTH {
                16 => u16::from_le_bytes([bytes[at], bytes[at + 1]]),
                _ => {
                    (u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]])
                        >> (index * WIDTH % 8)) as u16
                        & ((1u32 << WIDTH) - 1) as u16
                }
            };
        }
    }
}

/// The length of the codes up to the first clear code that ends at or past `least`, or of all.
/// They must start with an empty dictionary, as those after them then do.
pub fn cut_at_clear(codes: &[u8], header: Header, least: usize) -> usize {
    dispatch!(crate::sys::simd::level(), _ => find_clear(codes, header, least))
}

#[inline(always)]
fn find_clear(codes: &[u8], header: Header, least: usize) -> usize {
    let mut widths = Widths::new(header);
    let mut at = 0;
    let mut run = [0; RUN];
    while at < codes.len() && header.block_mode {
        if let Some((_, len)) = widths.take_run(&codes[at..], &mut run) {
            at += len;
            continue;
        }
        let codes_here = group(&codes[at..], widths.width);
        at = codes.len().min(at + widths.width as usize);
        for code in codes_here {
            if code == CLEAR && at >= least {
                return at;
            } else if code == CLEAR {
                widths = Widths::new(header);
                break;
            } else if widths.count() {
                break;
            }
        }
    }
    codes.len()
}

pub struct Reader<R> {
    input: R,
    buffer: Vec<u8>,
    at: usize,
    /// Where the zeros start that the buffer ends in.
    zeros_start: usize,
    /// What is to be reported once the buffer is used up.
    end: Option<io::Result<()>>,
    /// Absent until the header has been read.
    widths: Option<Widths>,
    previous: PhraseId,
}

impl<R: Read> Reader<R> {
    /// With a `header`, `input` starts after the header or after a clear code's group.
    pub fn new(input: R, header: Option<Header>) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            at: 0,
            zeros_start: 0,
            end: None,
            widths: header.map(Widths::new),
            previous: 0,
        }
    }

    fn refill(&mut self) {
        self.buffer.drain(..self.at);
        self.at = 0;
        self.end = match self.input.by_ref().take(32 << 10).read_to_end(&mut self.buffer) {
            Ok(0) => Some(Ok(())),
            read => read.err().map(Err),
        };
        self.zeros_start = self.buffer.iter().rposition(|&byte| byte != 0).map_or(0, |at| at + 1);
    }

    /// Whether the next codes could be taken without knowing if they are the last or padding.
    #[inline(always)]
    fn needs_more(&self) -> bool {
        const MAX_PADDING: usize = 1 << 20;
        self.end.is_none()
            && self.zeros_start < self.at + 512
            && self.buffer.len() < self.at + MAX_PADDING
    }

    /// Whether nothing but padding is left from the code at `index` of the group at `start`.
    #[cold]
    fn is_padding(&self, widths: Widths, start: usize, index: usize) -> bool {
        let Widths { header, width, next_free, .. } = widths;
        let has_room = header.block_mode && next_free + 2 < 1 << header.bits;
        let bits_left = 8 * (self.buffer.len() - start) - index * width as usize;
        has_room
            && self.end.is_some()
            && self.zeros_start <= start + width as usize
            && bits_left >= 3 * width as usize
            && group(&self.buffer[start..], width).skip(index).all(|code| code == 0)
    }

    #[inline(always)]
    pub fn feed(&mut self, visitor: &mut impl Visitor) -> io::Result<bool> {
        let mut widths = match self.widths {
            Some(widths) => widths,
            None => Widths::new(Header::read(&mut self.input)?),
        };
        let mut run = [0; RUN];
        while !visitor.is_full() {
            while self.needs_more() {
                self.refill();
            }
            let rest = &self.buffer[self.at..];
            let grows = widths.grows();
            let before_zeros = &rest[..self.zeros_start.saturating_sub(self.at)];
            if let Some((ids, len)) = widths.take_run(before_zeros, &mut run) {
                match grows {
                    true => visitor.chain(self.previous, ids),
                    false => visitor.phrases(ids),
                }
                self.at += len;
                self.previous = ids[ids.len() - 1].into();
                continue;
            }
            let width = widths.width;
            let len = rest.len().min(widths.width as usize);
            self.at += len;
            let mut is_padded = false;
            for (index, code) in group(rest, width).enumerate() {
                if code == 0 && self.is_padding(widths, self.at - len, index) {
                    return self.end.take().unwrap_or(Ok(())).map(|()| false);
                }
                if code == CLEAR && widths.header.block_mode {
                    widths = Widths::new(widths.header);
                    is_padded = true;
                    visitor.reset();
                    break;
                }
                if code >= widths.next_free + u32::from(widths.grows()) {
                    return Err(damaged("the LZW data is damaged: a code has no phrase yet"));
                }
                let id_of = |code: u32| code + u32::from(code >= 256 && !widths.header.block_mode);
                match widths.grows() {
                    true => visitor.chain(self.previous, &[id_of(code)]),
                    false => visitor.phrases(&[id_of(code)]),
                }
                self.previous = id_of(code);
                if widths.count() {
                    is_padded = true;
                    break;
                }
            }
            if len < width as usize {
                // The format has no end mark, but no writer leaves a whole byte unused, unless it pads.
                let is_cut =
                    !is_padded && len as u32 * 8 % width >= 8 && !self.buffer.ends_with(&[0; 2]);
                return self.end.take().unwrap_or(Ok(())).and(if is_cut {
                    Err(cut_off())
                } else {
                    Ok(false)
                });
            }
        }
        self.widths = Some(widths);
        Ok(true)
    }
}
