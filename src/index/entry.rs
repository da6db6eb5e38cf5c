//! How the index stores an entry point.

use flate2::{Compress, Compression, Decompress, FlushCompress, FlushDecompress, Status};

use super::numbers::{Extent, Fields, push_extent, push_number};
use crate::engines::lz::{lz78, lzw};
use crate::input::entry_points::{Coding, Entry, EntryPoint, Lz4Blocks, WINDOW_LEN};

const STORED: u8 = 0;
const DEFLATE: u8 = 1;
const GZIP_MEMBERS: u8 = 2;
const ZSTD: u8 = 3;
const XZ: u8 = 4;
const BZIP2: u8 = 5;
const LZ4: u8 = 6;
const LZ78: u8 = 7;
const LZW: u8 = 8;

/// The most text that one block may have in these formats.
const LONGEST_BZIP2_BLOCK: usize = 900_000;
const LONGEST_LZ4_BLOCK: usize = 4 << 20;

#[derive(Clone, Copy)]
pub struct EntryRecord {
    pub point: EntryPoint,
    /// The chunk of the point's window, in raw deflate. It has no length if there is no window.
    pub window: Extent,
    /// Whether the window is in an index that was read, and not in one that is being written.
    pub is_stored: bool,
}

impl EntryRecord {
    pub fn encode(&self, out: &mut Vec<u8>) {
        let EntryPoint { offset, bit, coding } = self.point;
        push_number(out, offset);
        push_number(out, bit);
        match coding {
            Coding::Stored => out.push(STORED),
            Coding::Deflate => {
                out.push(DEFLATE);
                push_extent(out, self.window);
            }
            Coding::Segment { end, entry } => {
                encode_segment(entry, out);
                push_number(out, end - bit);
            }
        }
    }

    pub fn decode(fields: &mut Fields) -> Option<Self> {
        let offset = fields.size()?;
        let bit = fields.size()?;
        let mut window = Extent::default();
        let coding = match fields.array()? {
            [STORED] => Coding::Stored,
            [DEFLATE] => {
                window = fields.extent()?;
                Coding::Deflate
            }
            [kind] => {
                let entry = decode_segment(kind, fields)?;
                Coding::Segment { end: bit + fields.size()?, entry }
            }
        };
        Some(Self { point: EntryPoint { offset, bit, coding }, window, is_stored: true })
    }
}

pub fn compress_window(window: &[u8]) -> Vec<u8> {
    // Deflate makes nothing more than a few bytes longer, so one call is enough.
    let mut compressed = Vec::with_capacity(2 * WINDOW_LEN);
    let mut encoder = Compress::new(Compression::new(4), false);
    let _ = encoder.compress_vec(window, &mut compressed, FlushCompress::Finish);
    compressed
}

pub fn decompress_window(compressed: &[u8]) -> Option<Vec<u8>> {
    let mut window = Vec::with_capacity(WINDOW_LEN);
    let status =
        Decompress::new(false).decompress_vec(compressed, &mut window, FlushDecompress::Finish);
    (status.ok()? == Status::StreamEnd).then_some(window)
}

/// It leaves out what a decoder needs only to check a whole member, or to guess a size.
fn encode_segment(entry: Entry, out: &mut Vec<u8>) {
    match entry {
        Entry::Gzip => out.push(GZIP_MEMBERS),
        Entry::Zstd { .. } => out.push(ZSTD),
        Entry::Xz { header } => {
            out.push(XZ);
            out.extend(header);
        }
        Entry::Bzip2 { .. } => out.push(BZIP2),
        Entry::Lz4(blocks) => out.extend([LZ4, blocks.has_block_sums.into()]),
        Entry::Lz78(resumption) => {
            out.extend([LZ78, resumption.bits as u8]);
            out.extend(resumption.checksum.to_le_bytes());
        }
        Entry::Lzw(header) => out.extend([LZW, header.bits as u8, header.block_mode.into()]),
    }
}

fn decode_segment(kind: u8, fields: &mut Fields) -> Option<Entry> {
    let bits = |fields: &mut Fields| fields.array().map(|[bits]| u32::from(bits));
    Some(match kind {
        GZIP_MEMBERS => Entry::Gzip,
        ZSTD => Entry::Zstd { text_len: None },
        XZ => Entry::Xz { header: fields.array()? },
        BZIP2 => Entry::Bzip2 { max_len: LONGEST_BZIP2_BLOCK },
        LZ4 => Entry::Lz4(Lz4Blocks {
            max_block: LONGEST_LZ4_BLOCK,
            has_block_sums: fields.array()? != [0],
            frame_text_len: None,
            has_text_sum: false,
            text_sum: None,
        }),
        LZ78 => Entry::Lz78(lz78::Resumption {
            bits: bits(fields).filter(|bits| lz78::BITS.contains(bits))?,
            checksum: u32::from_le_bytes(fields.array()?),
        }),
        LZW => Entry::Lzw(lzw::Header {
            bits: bits(fields).filter(|bits| lzw::BITS.contains(bits))?,
            block_mode: fields.array()? != [0],
        }),
        _ => return None,
    })
}
