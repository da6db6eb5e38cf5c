//! Opens an input as texts: it is mapped or read, unpacked, decoded, and told from binary data.

use std::io::{self, Read, Seek};
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::Receiver;

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::blocks::{Block, Blocks, Buffer, FIRST_BLOCK, Source, Stream};
use super::encoding::{self, SAMPLE};
use super::mapped::Mapped;
use super::readers::{Counted, MapReader};
use super::strategy::{PhraseJob, Preview, Strategy};
use super::unpack::{self, Compression, Format, Packed, Part, split_lzw};
use super::{Filters, Input, Origin, StoredText};
use crate::lz::{PhraseSearch, Phrases, Scheme};
use crate::threads;

/// Below this size, setting up and tearing down a map costs more than the copy that it saves.
const LEAST_MAPPED: u64 = 1 << 20;

/// Which inputs are unpacked if they are compressed or archives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unpack {
    None,
    Named,
    All,
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub terminator: u8,
    pub encoding: Option<&'static Encoding>,
    /// Whether an XML declaration may name the encoding.
    pub declares_encoding: bool,
    pub max_line: usize,
    /// Whether blocks are cut between FASTA or FASTQ records.
    pub records: bool,
    pub unpack: Unpack,
    pub strategy: Strategy,
    pub tau: NonZeroUsize,
    pub threads: Option<NonZeroUsize>,
}

impl Default for Reading {
    fn default() -> Self {
        let (unpack, strategy, tau) = (Unpack::Named, Strategy::Auto, NonZeroUsize::MIN);
        Self {
            terminator: b'\n',
            encoding: None,
            declares_encoding: false,
            max_line: 1 << 30,
            records: false,
            unpack,
            strategy,
            tau,
            threads: None,
        }
    }
}

pub struct Text<'a> {
    pub blocks: Blocks<'a>,
    pub is_binary: bool,
}

/// What an input holds: one text, or the members of an archive.
pub enum Texts<'a> {
    One(Option<Box<Text<'a>>>),
    Unpacked { parts: Receiver<Part>, reading: Reading, live: bool },
}

impl<'a> Texts<'a> {
    /// The next text, with `!member` for each archive that it is in. `block` lends it a buffer,
    /// which [`Blocks::release`] returns.
    pub fn next(&mut self, block: &mut Block) -> Option<(Vec<u8>, io::Result<Text<'a>>)> {
        match self {
            Self::One(text) => text.take().map(|text| (Vec::new(), Ok(*text))),
            Self::Unpacked { parts, reading, live } => {
                let Part { member, text } = parts.recv().ok()?;
                Some((
                    member,
                    text.and_then(|chunks| Head::read(chunks, block, *reading, *live)?.into_text()),
                ))
            }
        }
    }
}

/// What is the same for all the inputs of a search.
pub struct Opener<'a> {
    pub reading: Reading,
    pub filters: Option<Arc<Filters>>,
    pub phrase_job: Option<PhraseJob<'a>>,
    /// Mapped text is not counted here, but as it is searched.
    pub bytes_read: Arc<AtomicU64>,
}

impl<'a> Opener<'a> {
    pub fn open(&self, input: &Input, block: &mut Block) -> io::Result<Texts<'a>> {
        if let Some(StoredText { map, bytes, offset }) = input.stored.clone() {
            let sample = bytes.start..bytes.end.min(bytes.start + SAMPLE - offset as usize);
            map.check_range(sample.clone())?;
            let is_binary = is_binary(&map.bytes()[sample], self.reading);
            let blocks = Blocks::new(Source::Mapped { map, rest: bytes }, offset, self.reading);
            return Ok(Texts::One(Some(Box::new(Text { blocks, is_binary }))));
        }
        let (file, live, reading) = (input.open()?, input.is_stream, self.reading);
        if live {
            crate::stdio::widen_pipe(&file);
        }
        let mut head = Head::read(
            Counted { file, bytes_read: Arc::clone(&self.bytes_read) },
            block,
            reading,
            live,
        )?;
        let may_unpack = reading.unpack == Unpack::All
            || (reading.unpack == Unpack::Named && input.origin != Origin::Walked);
        while live && may_unpack && Format::may_follow(head.bytes()) && head.read_more() {}
        let one = |text| Texts::One(Some(Box::new(text)));
        let packed = match Format::of(head.bytes()).filter(|_| may_unpack) {
            None if !input.is_listed => {
                block.spare = head.held;
                return Ok(Texts::One(None));
            }
            None => return head.into_mapped_text(block).map(one),
            Some(Format::Zip)
                if !live && head.reader.stream_position()? == head.bytes().len() as u64 =>
            {
                self.bytes_read.fetch_sub(head.bytes().len() as u64, Relaxed);
                Packed::SeekableZip(head.reader)
            }
            Some(Format::Compressed(Compression::Phrases(scheme))) => {
                while head.bytes().len() < FIRST_BLOCK && head.read_more() {}
                let preview = Preview::new(scheme, head.bytes());
                let (is_nested, threads) = (
                    preview.is_nested(),
                    if scheme == Scheme::Lzw && !live {
                        threads::count(reading.threads)
                    } else {
                        1
                    },
                );
                if let Some((job, mark_len)) = self.phrase_job.zip(preview.plain_text_mark(reading))
                    && input.is_listed
                    && (reading.strategy == Strategy::Phrases
                        || (reading.strategy == Strategy::Auto
                            && preview.favours_phrases(job, threads)))
                    && let Some(dfa) = job.matcher.determinised()
                {
                    let (is_binary, previewed) =
                        (is_binary(&preview.text, reading), preview.text.len() as u64);
                    let dfa = (dfa, &*job.matcher.pattern().alphabet);
                    let search = PhraseSearch::new(
                        Phrases::new(scheme, head.into_reader(0)),
                        dfa,
                        job.wanted,
                        reading.tau.get(),
                        mark_len > 0,
                    );
                    let source = Source::Phrases { search: Box::new(search), mark_len, previewed };
                    return Ok(one(Text {
                        blocks: Blocks::new(source, mark_len as u64, reading),
                        is_binary,
                    }));
                }
                match (scheme == Scheme::Lzw).then(|| head.map_rest(0)).flatten() {
                    Some((map, start)) => {
                        let decoded = split_lzw::decode(map, start, threads, &self.bytes_read)?;
                        if !is_nested && input.is_listed {
                            return Head::read(decoded, block, reading, false)?
                                .into_text()
                                .map(one);
                        }
                        Packed::Stream(Box::new(decoded))
                    }
                    None => Packed::Stream(head.into_reader(0)),
                }
            }
            Some(Format::Compressed(compression)) => match head.map_rest(0) {
                Some((map, at)) => Packed::Mapped(
                    compression,
                    MapReader { map, at, bytes_read: Arc::clone(&self.bytes_read) },
                ),
                None => Packed::Stream(head.into_reader(0)),
            },
            Some(_) => Packed::Stream(head.into_reader(0)),
        };
        Ok(Texts::Unpacked {
            parts: unpack::spawn(packed, self.filters.clone(), input.is_listed, live)?,
            reading,
            live,
        })
    }
}

fn is_binary(sample: &[u8], reading: Reading) -> bool {
    reading.terminator != 0 && memchr::memchr(0, sample).is_some()
}

/// A reader, and the first bytes that it gave.
struct Head<R> {
    reader: R,
    held: Buffer,
    at_end: bool,
    /// How many of the bytes decide whether the input is binary.
    sample_len: usize,
    reading: Reading,
    live: bool,
}

impl<R: Read + Send + 'static> Head<R> {
    fn read(reader: R, block: &mut Block, reading: Reading, live: bool) -> io::Result<Self> {
        Self::read_into(reader, std::mem::take(&mut block.spare), reading, live)
    }

    fn read_into(
        mut reader: R,
        mut held: Buffer,
        reading: Reading,
        live: bool,
    ) -> io::Result<Self> {
        held.clear();
        let at_end = !held.read_from(&mut reader, FIRST_BLOCK)?;
        let mut head = Self {
            reader,
            sample_len: held.bytes().len().min(SAMPLE),
            held,
            at_end,
            reading,
            live,
        };
        let is_too_short = |bytes: &[u8]| {
            if live { encoding::is_too_short(bytes, reading) } else { bytes.len() < SAMPLE }
        };
        while is_too_short(head.bytes()) && head.read_more() {}
        if !live {
            head.sample_len = head.bytes().len().min(SAMPLE);
        }
        Ok(head)
    }

    fn bytes(&self) -> &[u8] {
        self.held.bytes()
    }

    /// Returns whether it got anything. A fault is met again when the rest is read.
    fn read_more(&mut self) -> bool {
        let read = if self.at_end {
            Ok(false)
        } else {
            self.held.read_from(&mut self.reader, FIRST_BLOCK)
        };
        self.at_end = matches!(read, Ok(false));
        read.unwrap_or(false)
    }

    fn encoding(&self) -> io::Result<(&'static Encoding, usize)> {
        encoding::detect(self.bytes(), self.reading)
    }

    /// All the bytes from offset `start` on.
    fn into_reader(self, start: usize) -> Box<dyn Read + Send> {
        let head = io::Cursor::new(self.bytes()[start..].to_vec());
        if self.at_end { Box::new(head) } else { Box::new(head.chain(self.reader)) }
    }

    fn into_text<'a>(self) -> io::Result<Text<'a>> {
        let (encoding, mark_len) = self.encoding()?;
        if encoding == UTF_8 {
            return Ok(self.into_utf8_text(mark_len));
        }
        let (reading, live) = (self.reading, self.live);
        let mut decoder = DecodeReaderBytesBuilder::new();
        let decoded =
            decoder.encoding(Some(encoding)).bom_sniffing(false).build(self.into_reader(mark_len));
        Ok(Head::read_into(decoded, Buffer::default(), reading, live)?.into_utf8_text(0))
    }

    fn into_utf8_text<'a>(self, mark_len: usize) -> Text<'a> {
        let Self { reader, mut held, at_end, sample_len, reading, live } = self;
        let is_binary = is_binary(&held.bytes()[..sample_len], reading);
        if mark_len > 0 {
            held.drop_front(mark_len);
        }
        let stream = Stream { reader: Box::new(reader), held, at_end, live };
        Text { blocks: Blocks::new(Source::Stream(stream), mark_len as u64, reading), is_binary }
    }
}

impl Head<Counted> {
    /// A map of a large file, and where in it offset `start` of the head is.
    fn map_rest(&mut self, start: usize) -> Option<(Mapped, usize)> {
        let (file, head_len) = (&mut self.reader.file, self.held.bytes().len());
        (!self.live && head_len == FIRST_BLOCK && file.metadata().ok()?.len() >= LEAST_MAPPED)
            .then_some(())?;
        let position = usize::try_from(file.stream_position().ok()?).ok()?;
        let map = Mapped::new(file).filter(|map| map.bytes().len() >= position)?;
        let at = position.checked_sub(head_len)? + start;
        // Whoever shares standard input should find it used up, as after reads.
        file.seek(io::SeekFrom::End(0)).ok()?;
        self.reader.bytes_read.fetch_sub((head_len - start) as u64, Relaxed);
        Some((map, at))
    }

    fn into_mapped_text<'a>(mut self, block: &mut Block) -> io::Result<Text<'a>> {
        let (encoding, mark_len) = self.encoding()?;
        let Some((map, at)) = (encoding == UTF_8).then(|| self.map_rest(mark_len)).flatten() else {
            return self.into_text();
        };
        let is_binary = is_binary(&self.bytes()[..self.sample_len], self.reading);
        block.spare = self.held;
        Ok(Text {
            blocks: Blocks::new(
                Source::Mapped { rest: at..map.bytes().len(), map: Arc::new(map) },
                mark_len as u64,
                self.reading,
            ),
            is_binary,
        })
    }
}
