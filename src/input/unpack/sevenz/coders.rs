//! Joins the decoders of a solid block.

use std::io::{self, BufReader, Read};

use lzma_rust2::filter::bcj2::Bcj2Reader;
use ppmd_rust::Ppmd7Decoder;

use super::header::{Block, Coder, Source};
use crate::input::unpack::codecs::{Joined, bare_lzma, inflater, inflater64};
use crate::input::unpack::faults::explained;
use crate::input::unpack::format::Compression;
use crate::input::unpack::lzma2::Lzma2;
use crate::input::unpack::prefilters::{Unfiltered, prefilter};
use crate::sys::faults::{cut_off, damaged};

const AES: &[u8] = &[6, 0xF1, 7, 1];
const BCJ2: &[u8] = &[3, 3, 1, 0x1B];

/// The model takes all its memory at once. The largest that 7-Zip chooses by itself is 256 MiB.
const LARGEST_PPMD_MODEL: u32 = 1 << 30;

pub type Text<'a> = Box<dyn Read + 'a>;

/// `packed` gives so many bytes of the archive from an offset on.
pub fn decoder<'a>(block: &Block, packed: &dyn Fn(u64, u64) -> Text<'a>) -> io::Result<Text<'a>> {
    if block.coders.iter().any(|coder| coder.method == AES) {
        return Err(damaged("it is encrypted, so it was skipped"));
    }
    // Each may hold a dictionary or a model. 7-Zip joins no more than four, with two of those.
    if block.coders.len() > 8 {
        return Err(unsupported());
    }
    output_of(block, block.last, packed)
}

fn unsupported() -> io::Error {
    damaged("its compression method is not supported, so it was skipped")
}

fn output_of<'a>(
    block: &Block,
    number: usize,
    packed: &dyn Fn(u64, u64) -> Text<'a>,
) -> io::Result<Text<'a>> {
    let coder = &block.coders[number];
    let open = |source: &Source| match *source {
        Source::Coder(number) => output_of(block, number, packed),
        Source::Packed { offset, len } => Ok(packed(offset, len)),
    };
    let mut inputs = coder.sources.iter().map(open).collect::<io::Result<Vec<_>>>()?;
    let text = match inputs.len() {
        4 if coder.method == BCJ2 => Box::new(Bcj2Reader::new(inputs, coder.text_len)),
        1 => decode(coder, inputs.remove(0))?,
        _ => return Err(unsupported()),
    };
    Ok(Box::new(Exactly(text.take(coder.text_len))))
}

fn decode<'a>(coder: &Coder, input: Text<'a>) -> io::Result<Text<'a>> {
    let input = BufReader::with_capacity(64 << 10, input);
    let xz_filter = match (coder.method, coder.settings) {
        ([] | [0], _) => return Ok(Box::new(input)),
        ([0x21], &[dictionary]) => return Ok(Box::new(Lzma2::new(input, dictionary)?)),
        ([3, 1, 1], &[settings, a, b, c, d, ..]) => {
            return Ok(Box::new(bare_lzma(input, [settings, a, b, c, d], Some(coder.text_len))?));
        }
        ([3, 4, 1], &[order, a, b, c, d, ..]) => {
            let size = u32::from_le_bytes([a, b, c, d]);
            // A model that cannot fill up behaves the same at any size.
            let enough = coder.text_len.saturating_mul(128 * u64::from(order)).max(1 << 20);
            let size = size.min(enough.try_into().unwrap_or(u32::MAX));
            if size > LARGEST_PPMD_MODEL {
                return Err(damaged("its PPMd model is larger than 1 GiB, which is the limit"));
            }
            let decoder = Ppmd7Decoder::new(input, order.into(), size);
            return Ok(Box::new(Ppmd(decoder.map_err(|_| damaged("the PPMd data is damaged"))?)));
        }
        ([4, 1, 8], _) => return Ok(Box::new(inflater(input))),
        ([4, 1, 9], _) => return Ok(Box::new(inflater64(input))),
        ([4, 2, 2], _) => return Ok(Box::new(Joined::new(Compression::Bzip2, input))),
        ([4, 0xF7, 0x11, 1], _) => return Ok(Box::new(Joined::new(Compression::Zstd, input))),
        ([4, 0xF7, 0x11, 4], _) => return Ok(Box::new(Joined::new(Compression::Lz4, input))),
        (&[same @ 3..=0xB], _) => same,
        ([3, 3, 1, 3], _) => 4,
        ([3, 3, 2, 5], _) => 5,
        ([3, 3, 4, 1], _) => 6,
        ([3, 3, 5, 1], _) => 7,
        ([3, 3, 7, 1], _) => 8,
        ([3, 3, 8, 5], _) => 9,
        _ => return Err(unsupported()),
    };
    Ok(Box::new(Unfiltered::new(input, [prefilter(xz_filter.into(), coder.settings)?])))
}

/// A reader that must give all the bytes that it was limited to.
pub struct Exactly<R>(pub io::Take<R>);

impl<R: Read> Read for Exactly<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        match self.0.read(into)? {
            0 if self.0.limit() > 0 && !into.is_empty() => Err(cut_off()),
            read => Ok(read),
        }
    }
}

/// A read that meets damage loses what it has decoded, so reads are kept short.
struct Ppmd<R: Read>(Ppmd7Decoder<R>);

impl<R: Read> Read for Ppmd<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let len = into.len().min(64);
        self.0.read(&mut into[..len]).map_err(|error| explained("PPMd", error))
    }
}
