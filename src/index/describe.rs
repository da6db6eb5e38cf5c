//! Reads one file as a search would, and makes its record.

use std::fs::File;
use std::io::{self, Read};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::entry::{EntryRecord, compress_window};
use super::facts::Facts;
use super::grams::Grams;
use super::numbers::Extent;
use super::record::{BlockRecord, FileRecord, Packing, TextRecord, Traits};
use super::reuse::{KnownTexts, digest_of, digest_of_file};
use super::writer::IndexWriter;
use crate::documents::{self, FormatHint};
use crate::input::entry_points::{self, EntryPoint, GzipSurvey, Place};
use crate::input::{
    Block, Blocks, Compression, Format, Input, Opener, Remark, SNIFF_LEN, Text, Texts,
    lacks_bgzf_end,
};
use crate::records::csv;
use crate::sys::file_reader::FileReader;
use crate::sys::simd;
use crate::sys::stamp::Stamp;
use crate::sys::threads::{BusyThreads, lock, with_helpers};

/// What the threads of one update share.
pub struct Describer<'a> {
    pub opener: &'a Opener,
    pub writer: &'a Mutex<IndexWriter>,
    pub known: KnownTexts<'a>,
    pub block_len: u64,
    pub threads: usize,
    pub busy: BusyThreads,
    pub bytes_indexed: AtomicU64,
}

/// What one thread keeps from file to file.
#[derive(Default)]
pub struct Scratch {
    read: Block,
    text: Vec<u8>,
    file_bytes: Vec<u8>,
}

impl Describer<'_> {
    /// `None` if the file turns out not to have `stamp`.
    pub fn describe(
        &self,
        input: &Input,
        file: &Arc<File>,
        stamp: Stamp,
        scratch: &mut Scratch,
    ) -> io::Result<Option<FileRecord>> {
        let record = self.recognise_or_read(input, file, stamp, scratch);
        // A file that is being written may well look damaged.
        if Stamp::of(&file.metadata()?) == Some(stamp) { record.map(Some) } else { Ok(None) }
    }

    fn recognise_or_read(
        &self,
        input: &Input,
        file: &Arc<File>,
        stamp: Stamp,
        scratch: &mut Scratch,
    ) -> io::Result<FileRecord> {
        let take_digest =
            |scratch: &mut Scratch| digest_of_file(file, stamp.size, &mut scratch.file_bytes);
        let may_be_known = self.known.has_file_of(stamp.size);
        let mut digest = may_be_known.then(|| take_digest(scratch)).transpose()?;
        if let Some(record) = digest.and_then(|digest| self.known.file(stamp.size, digest)) {
            self.opener.bytes_read.fetch_add(stamp.size, Relaxed);
            return Ok(FileRecord { stamp, ..record });
        }
        let record = self.read(input, file, stamp, scratch)?;
        if digest.is_none() && record.blocks().next().is_some() {
            digest = Some(take_digest(scratch)?);
        }
        Ok(FileRecord { digest, ..record })
    }

    fn read(
        &self,
        input: &Input,
        file: &Arc<File>,
        stamp: Stamp,
        scratch: &mut Scratch,
    ) -> io::Result<FileRecord> {
        let mut head = Vec::with_capacity(SNIFF_LEN);
        FileReader::new(file, 0).take(SNIFF_LEN as u64).read_to_end(&mut head)?;
        let format = Format::of(&head);
        let name = input.path.as_os_str().as_encoded_bytes();
        if format == Some(Format::Compressed(Compression::Gzip))
            && let Some(record) = self.read_gzip_once(name, file, stamp, scratch)
        {
            return Ok(record);
        }
        let mut texts = self.opener.open(input, &mut scratch.read)?;
        let packing = match (format, &texts) {
            (None, Texts::One(_) | Texts::Remarked(..)) => Packing::Plain,
            (Some(Format::Compressed(_)), _) => Packing::Compressed,
            _ => Packing::Archive,
        };
        let mut traits = Traits { are_known: true, ..Traits::default() };
        let mut note = |_: &[u8], remark| match remark {
            Remark::Package => traits.has_package = true,
            Remark::NotUnpacked(_) | Remark::UnfinishedBgzf => traits.has_warning = true,
            Remark::Skipped(_) => {}
        };
        let mut records = Vec::new();
        while let Some((member, text)) = texts.next_with_remarks(&mut scratch.read, &mut note) {
            records.push(self.read_text(name, member, text?, scratch)?);
        }
        let mut record =
            FileRecord { packing, traits, texts: records, ..FileRecord::without_texts(stamp) };

        if packing == Packing::Plain {
            // Any other length shows that the text was decoded from another encoding.
            let is_verbatim = |text: &&mut TextRecord| text.end() == stamp.size;
            record.texts.iter_mut().filter(is_verbatim).for_each(|text| text.place = Some(0));
        } else if record.blocks().map(|block| block.len).sum::<u64>() > self.block_len {
            // One that starts with no known format may end in a zip archive.
            self.survey(file, format.unwrap_or(Format::Zip), &mut record);
        }
        Ok(record)
    }

    /// Decodes the usual gzip file once, and not a second time for its entry points. `None` if it
    /// holds more than UTF-8 text or has a fault, which the general way then deals with.
    fn read_gzip_once(
        &self,
        name: &[u8],
        file: &Arc<File>,
        stamp: Stamp,
        scratch: &mut Scratch,
    ) -> Option<FileRecord> {
        let mut entries = Vec::new();
        let mut keep = |point, window: &[u8]| entries.push(self.entry(point, window));
        let bytes_read = &self.opener.bytes_read;
        let mut stream = GzipSurvey::new(file, self.block_len, &mut keep, bytes_read).ok()?;
        let text = self.opener.open_verbatim(&mut stream, &mut scratch.read);
        let text = text.and_then(|text| self.read_text(name, Vec::new(), text, scratch).ok());
        let Some(text) = text.filter(|text| !text.is_binary && stream.taken() == stamp.size) else {
            bytes_read.fetch_sub(stream.taken(), Relaxed);
            return None;
        };
        let texts = vec![TextRecord { place: Some(0), ..text }];
        let mut tail = Vec::new();
        FileReader::new(file, stamp.size.saturating_sub(64 << 10))
            .take(64 << 10)
            .read_to_end(&mut tail)
            .ok()?;
        let traits =
            Traits { are_known: true, has_warning: lacks_bgzf_end(&tail), ..Traits::default() };
        Some(FileRecord {
            stamp,
            digest: None,
            packing: Packing::Compressed,
            traits,
            texts,
            entries,
        })
    }

    fn read_text(
        &self,
        name: &[u8],
        member: Vec<u8>,
        Text { blocks, is_binary, is_front, .. }: Text,
        Scratch { read, text: buffer, .. }: &mut Scratch,
    ) -> io::Result<TextRecord> {
        let start = blocks.offset();
        let is_csv = csv::kind_of_name(&[name, &member].concat()).is_some();
        let format = FormatHint::None
            .evident_format(blocks.peek())
            .filter(|it| matches!(it, documents::Format::Json | documents::Format::Xml));
        // What starts with anything else is taken for XML or JSON only to get a message.
        let document = format
            .filter(|_| matches!(blocks.peek().trim_ascii_start(), [b'<' | b'{' | b'[', ..]))
            .map(|it| (it, Default::default()));
        let text =
            TextRecord { member, is_front, is_binary, start, document, ..TextRecord::default() };
        if is_binary {
            blocks.release(read);
            return Ok(text);
        }
        let block_len = self.block_len;
        let cutter =
            Cutter { blocks, read, unread: 0, offset: start, block_len, is_csv, fault: None };
        let cutter = Mutex::new(cutter);
        let text = Mutex::new(text);
        let finish = |buffer: &mut Vec<u8>| while self.add_block(&cutter, &text, buffer) {};
        while self.add_block(&cutter, &text, buffer) {
            if buffer.len() as u64 > block_len / 4
                && let idle @ 1.. = self.busy.idle_among(self.threads)
            {
                let help = || {
                    let _busy = self.busy.enter();
                    finish(&mut Vec::new());
                };
                with_helpers(idle, help, || finish(buffer));
            }
        }
        let Cutter { blocks, read, fault, .. } = cutter.into_inner().map_err(poisoned)?;
        blocks.release(read);
        let mut text = text.into_inner().map_err(poisoned)?;
        text.blocks.sort_unstable_by_key(|block| block.offset);
        fault.map_or(Ok(text), Err)
    }

    /// Returns false if there was no block to add.
    fn add_block(
        &self,
        cutter: &Mutex<Cutter>,
        record: &Mutex<TextRecord>,
        text: &mut Vec<u8>,
    ) -> bool {
        let is_csv = lock(cutter).is_csv;
        let Some(offset) = lock(cutter).next(text) else { return false };
        let format =
            lock(record).document.map(|it| it.0).filter(|&it| it != documents::Format::Json);
        let escaped = format.map(|format| documents::escaped_chars(text, format));
        let digest = digest_of(text);
        let known = self.known.block(text.len() as u64, digest);
        let block = known.unwrap_or_else(|| self.index_block(text, digest, is_csv));
        let mut record = lock(record);
        record.has_invalid_utf8 |= block.facts.has_invalid_utf8;
        record
            .document
            .iter_mut()
            .for_each(|it| it.1 = it.1.union(escaped.unwrap_or(block.facts.escaped)));
        record.has_nul |= block.facts.has_nul;
        record.blocks.push(BlockRecord { offset, ..block });
        !lock(self.writer).has_failed()
    }

    /// Writes its bitmap, and leaves `text` overwritten.
    fn index_block(&self, text: &mut Vec<u8>, digest: u64, is_csv: bool) -> BlockRecord {
        let len = text.len() as u64;
        self.bytes_indexed.fetch_add(len, Relaxed);
        let line_ends = simd::count(b'\n', text);
        let checksum = crc32fast::hash(text);
        let facts = Facts::of(text, is_csv);
        let Grams { bitmap, has_marks } = Grams::of(text, simd::level());
        let facts = Facts { has_marks, ..facts };
        let slot = lock(self.writer).add_bitmap(bitmap);
        BlockRecord { offset: 0, len, line_ends, checksum, digest, facts, slot, is_stored: false }
    }

    /// Writes the window of an entry point.
    fn entry(&self, point: EntryPoint, window: &[u8]) -> EntryRecord {
        let compressed = (!window.is_empty()).then(|| compress_window(window));
        let add = |bytes: Vec<u8>| lock(self.writer).add_chunk(&bytes);
        EntryRecord { point, window: compressed.map_or(Extent::default(), add), is_stored: false }
    }

    /// Adds the file's entry points, and gives a place to each text whose bytes the stream has.
    fn survey(&self, file: &Arc<File>, format: Format, record: &mut FileRecord) {
        let mut keep = |point, window: &[u8]| record.entries.push(self.entry(point, window));
        let places = entry_points::survey(file, format, self.block_len, &mut keep);
        let by_content =
            |Place { member, offset, len, checksum }| ((member, len, checksum), offset);
        let offsets: FxHashMap<_, u64> = places.into_iter().map(by_content).collect();
        for text in &mut record.texts {
            text.place =
                offsets.get(&(text.member.clone(), text.end(), checksum_of(text))).copied();
        }
    }
}

fn poisoned<T>(_: T) -> io::Error {
    io::Error::other("a thread has failed")
}

/// The CRC-32 of a whole text, with its byte-order mark.
fn checksum_of(text: &TextRecord) -> u32 {
    let mut sum = crc32fast::Hasher::new();
    sum.update(if text.start > 0 { "\u{FEFF}".as_bytes() } else { &[] });
    for block in &text.blocks {
        sum.combine(&crc32fast::Hasher::new_with_initial_len(block.checksum, block.len));
    }
    sum.finalize()
}

/// Ends each block with the line that reaches the next multiple of the block length. A survey puts
/// its entry points just before the same multiples, so little is decoded in vain.
struct Cutter<'a, 'b> {
    blocks: Blocks<'b>,
    read: &'a mut Block,
    /// How many of the last bytes of `read` are in no block yet.
    unread: usize,
    offset: u64,
    block_len: u64,
    /// If so, a block goes on to the end of a quoted value, unless that is far.
    is_csv: bool,
    fault: Option<io::Error>,
}

impl Cutter<'_, '_> {
    /// Sets `text` to the next block, and returns its offset.
    fn next(&mut self, text: &mut Vec<u8>) -> Option<u64> {
        let start = self.offset;
        let least = (self.block_len - start % self.block_len) as usize;
        text.clear();
        let (mut quotes, mut counted) = (0, 0);
        loop {
            if text.len() >= least {
                quotes += if self.is_csv {
                    simd::count(b'"', &text[std::mem::replace(&mut counted, text.len())..])
                } else {
                    0
                };
                if quotes % 2 == 0 || text.len() > least + (64 << 10) {
                    break;
                }
            }
            if !self.fill() {
                break;
            }
            let bytes = self.read.bytes();
            let rest = &bytes[bytes.len() - self.unread..];
            let last = least.saturating_sub(text.len()).clamp(1, rest.len()) - 1;
            let len = memchr::memchr(b'\n', &rest[last..]).map_or(rest.len(), |at| last + at + 1);
            text.extend_from_slice(&rest[..len]);
            self.unread -= len;
        }
        self.offset += text.len() as u64;
        (!text.is_empty()).then_some(start)
    }

    /// Returns whether any bytes are left.
    fn fill(&mut self) -> bool {
        while self.unread == 0 && self.fault.is_none() {
            match self.blocks.next(self.read) {
                Ok(true) => self.unread = self.read.bytes().len(),
                Ok(false) => break,
                Err(fault) => self.fault = Some(fault),
            }
        }
        self.unread > 0
    }
}
