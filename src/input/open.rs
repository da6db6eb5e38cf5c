//! Opens an input as texts: it is mapped or read, unpacked, decoded, and told from binary data.

use std::io::{self, BufReader, Read};
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::Receiver;

use super::arguments::Content;
use super::blocks::{Block, Blocks, Source};
use super::encoding::{Detection, Encoding, Hints, SAMPLE};
use super::head::{Head, LEAST_MAPPED, is_binary};
use super::phrase_input::PhraseInput;
use super::readers::Counted;
use super::unpack::{
    self, Compression, DecoderThreads, Format, Joined, Limits, Packed, Parallel, Part, PartContent,
    Rules,
};
use super::{Filters, Input, Origin, Remark, Skip};
use crate::sys::mapped::StoredText;
use crate::sys::threads;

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
    pub encoding: Option<Encoding>,
    pub detection: Detection,
    /// Whether an XML declaration may name the encoding.
    pub declares_encoding: bool,
    pub max_line: usize,
    /// A plain file that is smaller is read.
    pub least_mapped_text: u64,
    /// False if no file may be mapped. A map needs a handler for SIGBUS.
    pub maps: bool,
    /// Whether blocks are cut between FASTA or FASTQ records.
    pub records: bool,
    pub unpack: Unpack,
    pub threads: Option<NonZeroUsize>,
}

impl Default for Reading {
    fn default() -> Self {
        Self {
            terminator: b'\n',
            encoding: None,
            detection: Detection::Full,
            declares_encoding: false,
            max_line: 1 << 30,
            least_mapped_text: LEAST_MAPPED,
            maps: true,
            records: false,
            unpack: Unpack::Named,
            threads: None,
        }
    }
}

impl Reading {
    /// The offset that the first byte after a byte-order mark is given.
    pub(super) fn offset_after(&self, mark_len: usize) -> u64 {
        if self.detection == Detection::MarkOnly { 0 } else { mark_len as u64 }
    }

    /// Whether a text in `encoding` is searched as it is. ripgrep mends UTF-8 if that was named.
    pub(super) fn keeps_bytes_of(&self, encoding: Encoding) -> bool {
        let mends = self.detection == Detection::MarkOnly && self.encoding == Some(encoding);
        encoding == Encoding::UTF_8 && !mends
    }

    pub(super) fn hints(&self) -> Hints {
        Hints {
            named: self.encoding,
            detection: self.detection,
            is_markup: self.declares_encoding,
            terminator: self.terminator,
        }
    }
}

pub struct Text<'a> {
    pub blocks: Blocks<'a>,
    pub is_binary: bool,
    /// Whether it stands in front of an archive, so that its path shows as the members' do.
    pub is_front: bool,
    /// Whether its offsets are those of the input, which was neither unpacked nor decoded.
    pub is_verbatim: bool,
    /// Whether it is a compressed file or an archive that a walk did not open.
    pub is_packed: bool,
}

impl<'a> Text<'a> {
    pub fn new(blocks: Blocks<'a>, is_binary: bool) -> Self {
        Self { blocks, is_binary, is_front: false, is_verbatim: false, is_packed: false }
    }
}

/// What an input holds: one text, or the members of an archive.
pub enum Texts<'a> {
    One(Option<Box<Text<'a>>>),
    Unpacked {
        parts: Receiver<Part>,
        reading: Reading,
        live: bool,
    },
    /// Texts that are known without unpacking, each with its member name.
    Listed(Box<dyn Iterator<Item = (Vec<u8>, Text<'a>)> + Send + 'a>),
    /// The remark is about the whole input, and follows the texts.
    Remarked(Box<Self>, Remark),
}

impl<'a> Texts<'a> {
    pub fn one(text: Text<'a>) -> Self {
        Self::One(Some(Box::new(text)))
    }

    fn with_remark(self, remark: Option<Remark>) -> Self {
        remark.into_iter().fold(self, |texts, remark| Self::Remarked(Box::new(texts), remark))
    }

    /// The next text, with `!member` for each archive that it is in. `block` lends it a buffer,
    /// which [`Blocks::release`] returns.
    pub fn next(&mut self, block: &mut Block) -> Option<(Vec<u8>, io::Result<Text<'a>>)> {
        self.next_with_remarks(block, &mut |_, _| {})
    }

    /// Also gives `note` the remarks that come before that text, each with its member name.
    pub fn next_with_remarks(
        &mut self,
        block: &mut Block,
        note: &mut dyn FnMut(&[u8], Remark),
    ) -> Option<(Vec<u8>, io::Result<Text<'a>>)> {
        match self {
            Self::Remarked(texts, remark) => {
                let next = texts.next_with_remarks(block, note);
                if next.is_none() {
                    note(&[], remark.clone());
                    *self = Self::One(None);
                }
                next
            }
            Self::One(text) => text.take().map(|text| (Vec::new(), Ok(*text))),
            Self::Listed(texts) => texts.next().map(|(member, text)| (member, Ok(text))),
            Self::Unpacked { parts, reading, live } => {
                let (member, is_front, text) = loop {
                    let Part { member, is_front, content } = parts.recv().ok()?;
                    match content {
                        PartContent::Text(text) => break (member, is_front, text),
                        PartContent::Remark(remark) => note(&member, remark),
                    }
                };
                let head = text.and_then(|chunks| Head::read(chunks, block, *reading, *live));
                Some((member, head.and_then(Head::into_text).map(|text| Text { is_front, ..text })))
            }
        }
    }
}

/// An input whose format is known.
pub enum Opened<'a> {
    Texts(Texts<'a>),
    Phrases(Box<PhraseInput>),
}

/// What is the same for all the inputs of a search.
#[derive(Clone)]
pub struct Opener {
    pub reading: Reading,
    pub filters: Option<Arc<Filters>>,
    /// Mapped text is not counted here, but as it is searched.
    pub bytes_read: Arc<AtomicU64>,
    /// The compressed files and archives that a walk found and did not open.
    pub passed_over: Arc<AtomicU64>,
    pub decoder_threads: DecoderThreads,
    /// Whether what the filters leave out gets a remark.
    pub shows_skipped: bool,
}

impl Opener {
    /// For an input that is read by itself, and not as part of a search.
    pub fn new(reading: Reading) -> Self {
        Self {
            reading,
            filters: None,
            bytes_read: Arc::default(),
            passed_over: Arc::default(),
            decoder_threads: DecoderThreads::default(),
            shows_skipped: false,
        }
    }

    pub fn may_unpack(&self, input: &Input) -> bool {
        let unpack = self.reading.unpack;
        unpack == Unpack::All || (unpack == Unpack::Named && input.origin != Origin::Walked)
    }

    /// Whether the filters take the text of `input` that has this `member` name, as [`Texts::next`]
    /// gives it. `None` if only unpacking can tell.
    pub fn takes_text(&self, input: &Input, member: &[u8], is_compressed: bool) -> Option<bool> {
        match (member.strip_prefix(b"!"), &self.filters) {
            (Some(names), Some(filters)) => filters.takes_member(input.selection, names),
            _ => Some(input.selection.takes_text(is_compressed)),
        }
    }

    /// `block` lends a buffer, as in [`Texts::next`].
    pub fn open<'a>(&self, input: &Input, block: &mut Block) -> io::Result<Texts<'a>> {
        match self.open_undecoded(input, block)? {
            Opened::Texts(texts) => Ok(texts),
            Opened::Phrases(phrases) => self.decode(*phrases, input, block),
        }
    }

    /// Like [`Opener::open`], but leaves LZW and LZ78 as phrases.
    pub fn open_undecoded<'a>(&self, input: &Input, block: &mut Block) -> io::Result<Opened<'a>> {
        if let Some(content) = &input.content {
            return self.open_content(content, input, block).map(Opened::Texts);
        }
        let file = input.open()?;
        let live = input.is_stream;
        let reading = self.reading;
        if live {
            crate::sys::stdio::widen_pipe(&file);
        }
        let counted = Counted { file, bytes_read: Arc::clone(&self.bytes_read) };
        let mut head = Head::read(counted, block, reading, live)?;
        if input.selection.is_one_layer {
            return match Format::of(head.bytes()) {
                Some(Format::Compressed(compression)) => {
                    self.decompress(compression, head, input, block).map(Opened::Texts)
                }
                _ => Err(io::Error::other("it is not compressed, as its name says it is")),
            };
        }
        let may_unpack = self.may_unpack(input);
        while live && may_unpack && Format::may_follow(head.bytes()) && head.read_more() {}
        let format = Format::of(head.bytes());
        let can_be_unpacked = format.is_some_and(|it| !matches!(it, Format::Unsupported(_)));
        let is_packed = can_be_unpacked && !may_unpack && reading.unpack != Unpack::None;
        if is_packed {
            self.passed_over.fetch_add(1, Relaxed);
        }
        let opaque = unpack::opaque_format(head.bytes()).filter(|_| may_unpack);
        let format = format.filter(|format| match format {
            Format::Package(_) => reading.unpack == Unpack::All,
            // A walk gives no warning of such a format, so there it stays an error.
            Format::Unsupported(_) if opaque.is_some() => input.origin == Origin::Walked,
            _ => may_unpack,
        });
        let may_hold_zip = if live { unpack::may_precede_zip } else { unpack::script_holds_zip };
        let share = || self.decoder_threads.share(reading.threads);
        let packed = match format {
            None if may_unpack && head.ends_in_zip()? => {
                Packed::SeekableZip(head.into_file()?, share())
            }
            None if may_unpack && may_hold_zip(head.bytes()) => Packed::Stream(head.into_reader(0)),
            None if !input.selection.takes_text(false) => {
                block.spare = head.held;
                let skip = Remark::Skipped(Skip::Filter(input.selection.strictest));
                let remark = self.shows_skipped.then_some(skip);
                return Ok(Opened::Texts(Texts::One(None).with_remark(remark)));
            }
            None => {
                let texts = Texts::one(Text { is_packed, ..head.into_mapped_text(block)? });
                return Ok(Opened::Texts(texts.with_remark(opaque.map(Remark::NotUnpacked))));
            }
            Some(Format::SevenZip) if !live => Packed::SevenZip(head.into_file()?),
            Some(Format::Zip) if !live => Packed::SeekableZip(head.into_file()?, share()),
            Some(Format::Compressed(Compression::Phrases(scheme))) => {
                let threads = if live { 1 } else { threads::count(reading.threads) };
                let phrases = PhraseInput::new(scheme, head, reading, threads);
                return match input.selection.takes_text(true) {
                    true => Ok(Opened::Phrases(Box::new(phrases))),
                    false => self.decode(phrases, input, block).map(Opened::Texts),
                };
            }
            Some(Format::Compressed(compression)) => {
                return self.decompress(compression, head, input, block).map(Opened::Texts);
            }
            Some(_) => Packed::Stream(head.into_reader(0)),
        };
        self.unpack(packed, input).map(Opened::Texts)
    }

    fn unpack<'a>(&self, packed: Packed<Counted>, input: &Input) -> io::Result<Texts<'a>> {
        let rules = Rules {
            filters: self.filters.clone(),
            live: input.is_stream,
            opens_packages: self.reading.unpack == Unpack::All,
            shows_skipped: self.shows_skipped,
        };
        let parts = unpack::spawn(packed, input.selection, rules)?;
        Ok(Texts::Unpacked { parts, reading: self.reading, live: input.is_stream })
    }

    fn open_content<'a>(
        &self,
        content: &Content,
        input: &Input,
        block: &mut Block,
    ) -> io::Result<Texts<'a>> {
        let reader = match content {
            Content::Stored(stored) => return Ok(Texts::one(self.open_stored(stored.clone()))),
            Content::Preprocessed(program) => {
                let head = Head::read(program.run(&input.path)?, block, self.reading, false)?;
                return head.into_text().map(Texts::one);
            }
            Content::Reader(reader) => threads::lock(reader).take(),
        };
        let reader = reader.ok_or_else(|| io::Error::other("it cannot be read twice"))?;
        let reader = Box::new(Counted { file: reader, bytes_read: Arc::clone(&self.bytes_read) });
        let mut head = Head::read(reader, block, self.reading, true)?;
        while Format::may_follow(head.bytes()) && head.read_more() {}
        match head.is_packed() {
            true => self.unpack(Packed::Stream(head.into_reader(0)), input),
            false => head.into_text().map(Texts::one),
        }
    }

    /// The text of a stream that the caller has decompressed. `None` if it needs more than that.
    pub fn open_verbatim<'a>(
        &self,
        stream: impl Read + Send + 'a,
        block: &mut Block,
    ) -> Option<Text<'a>> {
        Head::read(stream, block, self.reading, false).ok()?.into_verbatim_text()
    }

    fn open_stored<'a>(&self, StoredText { map, bytes, offset }: StoredText) -> Text<'a> {
        let is_binary =
            is_binary(&map.bytes()[bytes.clone()], SAMPLE - offset as usize, self.reading);
        let blocks = Blocks::new(Source::Mapped { map, rest: bytes }, offset, self.reading);
        Text::new(blocks, is_binary)
    }

    /// Decodes LZW or LZ78, on several threads if it can.
    pub fn decode<'a>(
        &self,
        phrases: PhraseInput,
        input: &Input,
        block: &mut Block,
    ) -> io::Result<Texts<'a>> {
        self.decompress(Compression::Phrases(phrases.scheme), phrases.head, input, block)
    }

    /// A large file is decoded on several threads if it has segments.
    fn decompress<'a>(
        &self,
        compression: Compression,
        mut head: Head<Counted>,
        input: &Input,
        block: &mut Block,
    ) -> io::Result<Texts<'a>> {
        let Some(file) = head.map_all() else {
            return self.unpack(Packed::Stream(head.into_reader(0)), input);
        };
        let threads = self.decoder_threads.share(self.reading.threads);
        let decoded = Parallel::new(compression, file.clone(), Limits::default(), threads);
        if !decoded.has_segments() {
            return self.unpack(Packed::Mapped(compression, file), input);
        }
        block.spare = head.held;
        let head = Head::read(decoded, block, self.reading, false)?;
        let texts = match head.is_packed() || !input.selection.takes_text(true) {
            true => self.unpack(Packed::Decoded(head.into_reader(0)), input)?,
            false => Texts::one(head.into_text()?),
        };
        let is_unfinished = compression == Compression::Gzip
            && input.selection.takes_text(true)
            && unpack::lacks_bgzf_end(file.map.bytes());
        Ok(texts.with_remark(is_unfinished.then_some(Remark::UnfinishedBgzf)))
    }

    /// The bytes inside one layer of compression, whatever they are. `None` unless it is `allowed`.
    pub fn open_decompressed(
        &self,
        input: &Input,
        allowed: &[Compression],
    ) -> io::Result<Option<Box<dyn Read>>> {
        let counted = Counted { file: input.open()?, bytes_read: Arc::clone(&self.bytes_read) };
        let mut head = Head::read(counted, &mut Block::default(), self.reading, input.is_stream)?;
        while Format::may_follow(head.bytes()) && head.read_more() {}
        let format = Format::of(head.bytes());
        let compression = allowed.iter().find(|&&it| format == Some(Format::Compressed(it)));
        let threads = self.decoder_threads.share(self.reading.threads);
        Ok(compression.map(|&compression| -> Box<dyn Read> {
            match head.map_all() {
                Some(file) => {
                    Box::new(Parallel::new(compression, file, Limits::default(), threads))
                }
                None => Box::new(Joined::new(compression, BufReader::new(head.into_reader(0)))),
            }
        }))
    }
}
