//! pmgrep's container for LZ78, which `docs/internals/formats.md` specifies.

use std::io::{self, Read};
use std::ops::RangeInclusive;

use crc32fast::Hasher;

use super::visitor::{EMPTY, Visitor};
use crate::sys::faults::{cut_off, damaged, read_bytes};

pub const MAGIC: &[u8] = b"\x89LZ78\r\n\x1A";
pub const BITS: RangeInclusive<u32> = 9..=28;
pub const HEADER_LEN: usize = MAGIC.len() + 2;

pub(super) const VERSION: u8 = 1;

/// The bits of a reference to one of `defined` phrases or the empty one.
pub(super) fn reference_bits(defined: u32) -> u32 {
    u32::BITS - defined.leading_zeros()
}

/// What a reader needs to start at a frame before which the dictionary is empty.
#[derive(Clone, Copy)]
pub struct Resumption {
    pub bits: u32,
    /// The checksum of the container up to that frame.
    pub checksum: u32,
}

impl Resumption {
    /// For the first frame of the container that `bytes` start with.
    pub fn after_header(bytes: &[u8]) -> Option<Self> {
        let header = bytes.get(..HEADER_LEN)?;
        let &[VERSION, bits] = header.strip_prefix(MAGIC)? else { return None };
        let checksum = crc32fast::hash(header);
        Some(Self { bits: bits.into(), checksum }).filter(|it| BITS.contains(&it.bits))
    }

    /// The length of `frames` up to the first that ends at or past `least` with an empty dictionary,
    /// and how to resume after it. Or the length up to the end of the container.
    pub fn cut_at_reset(self, frames: &[u8], least: usize) -> Option<(usize, Option<Self>)> {
        let mut at = 0;
        let mut defined = 0;
        loop {
            let sizes = u32::from_le_bytes(*frames.get(at..)?.first_chunk()?);
            let elements = sizes & 0xFFFF;
            at += 4 + (sizes >> 16) as usize + 4;
            let checksum = u32::from_le_bytes(*frames.get(at - 4..)?.first_chunk()?);
            defined = (defined + elements) % (1 << self.bits);
            if elements == 0 || (defined == 0 && at >= least) {
                return Some((at, (elements > 0).then_some(Self { checksum, ..self })));
            }
        }
    }
}

pub struct Reader<R> {
    input: R,
    /// Absent before a header.
    bits: Option<u32>,
    /// Whether a header has been read, so that bytes which begin no other are no fault.
    has_container: bool,
    /// Whether the input is only some frames of a container, and so may end after any.
    is_resumed: bool,
    defined: u32,
    checksum: Hasher,
    payload: Vec<u8>,
    /// The elements that are left in the frame, and where the next one starts.
    elements: u32,
    bit: usize,
}

impl<R: Read> Reader<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            bits: None,
            has_container: false,
            is_resumed: false,
            defined: 0,
            checksum: Hasher::new(),
            payload: Vec::new(),
            elements: 0,
            bit: 0,
        }
    }

    /// `input` is whole frames.
    pub fn resume(input: R, resumption: Resumption) -> Self {
        Self {
            bits: Some(resumption.bits),
            has_container: true,
            is_resumed: true,
            checksum: Hasher::new_with_initial(resumption.checksum),
            ..Self::new(input)
        }
    }

    /// Returns false if no container follows.
    fn read_header(&mut self) -> io::Result<bool> {
        let mut header = Vec::new();
        // Zeros may pad the container before.
        while let missing @ 1.. = HEADER_LEN - header.len()
            && self.input.by_ref().take(missing as u64).read_to_end(&mut header)? > 0
        {
            header.drain(
                ..header.iter().take_while(|&&byte| byte == 0 && self.has_container).count(),
            );
        }
        match header.strip_prefix(MAGIC) {
            _ if header.is_empty() => return Ok(false),
            Some(&[VERSION, bits]) if BITS.contains(&bits.into()) => self.bits = Some(bits.into()),
            Some([VERSION, _]) => return Err(damaged("the LZ78 header is damaged")),
            Some([version, _]) => {
                return Err(damaged(&format!(
                    "LZ78 format version {version} needs a newer pmgrep"
                )));
            }
            _ if header.iter().zip(MAGIC).all(|(a, b)| a == b) => return Err(cut_off()),
            _ if self.has_container => return Ok(false),
            _ => return Err(damaged("the LZ78 header is damaged")),
        }
        self.has_container = true;
        self.checksum.reset();
        self.checksum.update(&header);
        Ok(true)
    }

    fn read_frame(&mut self) -> io::Result<()> {
        let sizes: [u8; 4] = match read_bytes(&mut self.input) {
            Err(_) if self.is_resumed => return Ok(()),
            sizes => sizes?,
        };
        let [elements, len] = [0, 2].map(|at| u16::from_le_bytes([sizes[at], sizes[at + 1]]));
        self.payload.clear();
        self.input.by_ref().take(len.into()).read_to_end(&mut self.payload)?;
        self.checksum.update(&sizes);
        self.checksum.update(&self.payload);
        if read_bytes(&mut self.input)? != self.checksum.clone().finalize().to_le_bytes() {
            return Err(damaged("the LZ78 data is damaged: a checksum is wrong"));
        }
        self.elements = elements.into();
        self.bit = 0;
        // So that an element can be loaded as one word wherever it lies.
        self.payload.extend([0; 8]);
        Ok(())
    }

    pub fn feed(&mut self, visitor: &mut impl Visitor) -> io::Result<bool> {
        const LOOK_AHEAD: usize = 16;
        while !visitor.is_full() {
            let Some(bits) = self.bits else {
                if !self.read_header()? {
                    return Ok(false);
                }
                self.defined = 0;
                visitor.reset();
                continue;
            };
            if self.elements == 0 {
                self.read_frame()?;
                self.bits = self.bits.filter(|_| self.elements > 0);
                continue;
            }
            let start = self.bit;
            let width = reference_bits(self.defined);
            self.bit = start + width as usize + 8;
            self.elements -= 1;
            let bytes = self.payload[start / 8..]
                .first_chunk()
                .filter(|_| self.bit <= 8 * (self.payload.len() - 8));
            let element = bytes.map(|&bytes| u64::from_le_bytes(bytes) >> (start % 8));
            let reference = |element: u64| element as u32 & ((1 << width) - 1);
            let Some(element) = element.filter(|&element| reference(element) <= self.defined)
            else {
                return Err(damaged("the LZ78 data is damaged: an element refers to no phrase"));
            };
            // A dictionary outgrows the caches. Where references are about to widen, the hint is wrong.
            let ahead = start + LOOK_AHEAD * (width as usize + 8);
            if let Some(&bytes) = self.payload.get(ahead / 8..).and_then(<[u8]>::first_chunk) {
                visitor.expect(EMPTY + reference(u64::from_le_bytes(bytes) >> (ahead % 8)));
            }
            self.defined += 1;
            visitor.extend(
                EMPTY + reference(element),
                (element >> width) as u8,
                EMPTY + self.defined,
            );
            if self.defined == 1 << bits {
                self.defined = 0;
                visitor.reset();
            }
        }
        Ok(true)
    }
}
