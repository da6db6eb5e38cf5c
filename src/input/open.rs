//! Opens an input: maps or reads it, decodes it, and tells whether it is binary.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Input;
use super::blocks::{Block, Blocks, Buffer, FIRST_BLOCK, Source, Stream};
use super::encoding::{self, SAMPLE};
use super::mapped::Mapped;

/// Below this size, setting up and tearing down a map costs more than the copy that it saves.
const LEAST_MAPPED: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Reading {
    pub terminator: u8,
    pub encoding: Option<&'static Encoding>,
    pub max_line: usize,
    /// Whether blocks are cut between FASTA or FASTQ records.
    pub records: bool,
}

pub struct Text<'a> {
    pub blocks: Blocks<'a>,
    pub is_binary: bool,
}

struct Counted<'a> {
    file: File,
    bytes_read: &'a AtomicU64,
}

impl Read for Counted<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.file
            .read(into)
            .inspect(|&read| _ = self.bytes_read.fetch_add(read as u64, Ordering::Relaxed))
    }
}

/// Reads, but not maps, are added to `bytes_read`. [`Blocks::release`] returns what `block` lends.
pub fn open<'a>(
    input: &Input,
    reading: Reading,
    block: &mut Block,
    bytes_read: &'a AtomicU64,
) -> io::Result<Text<'a>> {
    let file = input.open()?;
    let live = input.is_stream;
    if live {
        crate::stdio::widen_pipe(&file);
    }
    let mut reader = Counted { file, bytes_read };
    let mut held = std::mem::take(&mut block.spare);
    let mut head = read_head(&mut reader, &mut held, live, reading.terminator)?;
    let (encoding, mark_len) =
        encoding::detect(held.bytes(), reading.encoding, reading.terminator == 0);
    let is_binary = |sample: &[u8]| reading.terminator != 0 && memchr::memchr(0, sample).is_some();
    let text = |source, offset: usize, is_binary| {
        Ok(Text { blocks: Blocks::new(source, offset as u64, reading), is_binary })
    };

    if encoding != UTF_8 {
        let bytes = io::Cursor::new(held.bytes()[mark_len..].to_vec())
            .chain(reader.take(if head.at_end { 0 } else { u64::MAX }));
        let mut reader = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .bom_sniffing(false)
            .build(bytes);
        head = read_head(&mut reader, &mut held, live, reading.terminator)?;
        let is_binary = is_binary(&held.bytes()[..head.sample_len]);
        return text(
            Source::Stream(Stream { reader: Box::new(reader), held, at_end: head.at_end, live }),
            0,
            is_binary,
        );
    }
    let is_binary = is_binary(&held.bytes()[..head.sample_len]);
    let head_len = held.bytes().len();
    if !live
        && head_len == FIRST_BLOCK
        && let Some((map, at)) = map_rest(&mut reader.file, head_len)
    {
        bytes_read.fetch_sub((head_len - mark_len) as u64, Ordering::Relaxed);
        block.spare = held;
        return text(Source::Mapped { map: Arc::new(map), at: at + mark_len }, mark_len, is_binary);
    }
    if mark_len > 0 {
        held.drop_front(mark_len);
    }
    text(
        Source::Stream(Stream { reader: Box::new(reader), held, at_end: head.at_end, live }),
        mark_len,
        is_binary,
    )
}

struct Head {
    at_end: bool,
    /// How many of the bytes decide whether the input is binary.
    sample_len: usize,
}

fn read_head(
    reader: &mut dyn Read,
    held: &mut Buffer,
    live: bool,
    terminator: u8,
) -> io::Result<Head> {
    held.clear();
    let mut more = held.read_from(reader, FIRST_BLOCK)?;
    let first_read = held.bytes().len();
    while more
        && if live {
            encoding::is_too_short(held.bytes(), terminator)
        } else {
            held.bytes().len() < SAMPLE
        }
    {
        more = held.read_from(reader, FIRST_BLOCK)?;
    }
    Ok(Head {
        at_end: !more,
        sample_len: SAMPLE.min(if live { first_read } else { held.bytes().len() }),
    })
}

/// A map of a large file, and where in it the `already_read` bytes start.
fn map_rest(file: &mut File, already_read: usize) -> Option<(Mapped, usize)> {
    file.metadata().ok().filter(|metadata| metadata.len() >= LEAST_MAPPED)?;
    let position = usize::try_from(file.stream_position().ok()?).ok()?;
    let map = Mapped::new(file).filter(|map| map.bytes().len() >= position)?;
    let start = position.checked_sub(already_read)?;
    // Whoever shares standard input should find it used up, as after reads.
    file.seek(io::SeekFrom::End(0)).ok()?;
    Some((map, start))
}

/// All of a text input, decoded like one that is searched.
pub fn read_text(input: &Input) -> io::Result<Vec<u8>> {
    let (mut block, bytes_read) = (Block::default(), AtomicU64::new(0));
    let reading = Reading { terminator: b'\n', encoding: None, max_line: 1 << 30, records: false };
    let mut blocks = open(input, reading, &mut block, &bytes_read)?.blocks;
    let mut text = Vec::new();
    while blocks.next(&mut block)? {
        text.extend_from_slice(block.bytes());
        block.check()?;
    }
    Ok(text)
}
