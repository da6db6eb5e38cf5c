//! The first bytes of a stream, which tell its encoding, whether it is binary, and how to go on.

use std::io::{self, Read, Seek};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::blocks::{Block, Blocks, Buffer, FIRST_BLOCK, Source, Stream};
use super::encoding::{self, Encoding, SAMPLE};
use super::readers::MapReader;
use super::unpack::{Format, ends_in_zip, may_precede_zip};
use super::{Counted, Reading, Text};
use crate::sys::mapped::Mapped;

/// Below this size, setting up and tearing down a map costs more than the copy that it saves.
pub const LEAST_MAPPED: u64 = 1 << 20;

/// The NULs at the very start of a text. Log rotation leaves such a run when it empties a file that
/// is still being written.
pub fn leading_nuls(text: &[u8]) -> usize {
    let whole_chunks = text.as_chunks::<64>().0.iter().take_while(|&&it| it == [0; 64]).count();
    let rest = &text[64 * whole_chunks..];
    64 * whole_chunks + rest.iter().take_while(|&&byte| byte == 0).count()
}

/// How many of the first bytes of `text` may decide whether it is binary.
pub fn sample_len(text: &[u8]) -> usize {
    leading_nuls(text) + SAMPLE
}

/// Whether there is a NUL in the first `sample_len` bytes after the leading ones, or nothing else.
pub fn is_binary(text: &[u8], sample_len: usize, reading: Reading) -> bool {
    if reading.terminator == 0 {
        return false;
    }
    let rest = &text[leading_nuls(text)..];
    let is_all_nuls = rest.is_empty() && !text.is_empty();
    is_all_nuls || memchr::memchr(0, &rest[..rest.len().min(sample_len)]).is_some()
}

/// Whether its lines end in CR alone, as on the first Macs. A last CR may yet get its LF.
pub fn has_only_cr(text: &[u8]) -> bool {
    !text.contains(&b'\n') && text.split_last().is_some_and(|(_, before)| before.contains(&b'\r'))
}

/// A reader, and the first bytes that it gave.
pub struct Head<R> {
    pub reader: R,
    pub held: Buffer,
    at_end: bool,
    /// How many of the bytes decide whether the input is binary.
    sample_len: usize,
    reading: Reading,
    live: bool,
}

impl<R: Read + Send> Head<R> {
    pub fn read(reader: R, block: &mut Block, reading: Reading, live: bool) -> io::Result<Self> {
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
            if live { encoding::is_too_short(bytes, reading.hints()) } else { bytes.len() < SAMPLE }
        };
        while is_too_short(head.bytes()) && head.read_more() {}
        if !live {
            head.sample_len = head.bytes().len().min(SAMPLE);
        }
        Ok(head)
    }

    pub fn bytes(&self) -> &[u8] {
        self.held.bytes()
    }

    /// Returns whether it got anything. A fault is met again when the rest is read.
    pub fn read_more(&mut self) -> bool {
        let read = if self.at_end {
            Ok(false)
        } else {
            self.held.read_from(&mut self.reader, FIRST_BLOCK)
        };
        self.at_end = matches!(read, Ok(false));
        read.unwrap_or(false)
    }

    fn encoding(&self) -> io::Result<(Encoding, usize)> {
        encoding::detect(self.bytes(), self.reading.hints())
    }

    /// All the bytes from offset `start` on.
    pub fn into_reader<'a>(self, start: usize) -> Box<dyn Read + Send + 'a>
    where
        R: 'a,
    {
        let head = io::Cursor::new(self.bytes()[start..].to_vec());
        if self.at_end { Box::new(head) } else { Box::new(head.chain(self.reader)) }
    }

    pub fn into_text<'a>(self) -> io::Result<Text<'a>>
    where
        R: 'static,
    {
        let (encoding, mark_len) = self.encoding()?;
        if self.reading.keeps_bytes_of(encoding) {
            return self.into_utf8_text(mark_len);
        }
        let reading = self.reading;
        let live = self.live;
        let decoded = encoding.decoder(self.into_reader(mark_len));
        Head::read_into(decoded, Buffer::default(), reading, live)?.into_utf8_text(0)
    }

    /// Whether it may be an archive, or be compressed.
    pub fn is_packed(&self) -> bool {
        Format::of(self.bytes()).is_some() || may_precede_zip(self.bytes())
    }

    /// `None` unless the text is these very bytes, with no unpacking or decoding.
    pub fn into_verbatim_text<'a>(self) -> Option<Text<'a>>
    where
        R: 'a,
    {
        let (encoding, mark_len) = self.encoding().ok()?;
        let is_verbatim = !self.is_packed() && self.reading.keeps_bytes_of(encoding);
        is_verbatim.then(|| self.into_utf8_text(mark_len).ok())?
    }

    fn check_line_ends(&self) -> io::Result<()> {
        if self.reading.records && has_only_cr(self.bytes()) {
            return Err(io::Error::other("it has CRs and no LF, so its records cannot be read"));
        }
        Ok(())
    }

    /// Drops the leading NULs, of which there may be gigabytes, and reads a sample of what follows.
    /// Returns their number. On a pipe it gives up once they are longer than a line may be.
    fn drop_leading_nuls(&mut self) -> u64 {
        let mut count = 0;
        loop {
            let nuls = leading_nuls(self.bytes());
            self.held.drop_front(nuls);
            count += nuls as u64;
            let is_endless = self.live && count > self.reading.max_line as u64;
            if !self.bytes().is_empty() || is_endless || !self.read_more() {
                break;
            }
        }
        while !self.live && self.bytes().len() < SAMPLE && self.read_more() {}
        count
    }

    fn into_utf8_text<'a>(mut self, mark_len: usize) -> io::Result<Text<'a>>
    where
        R: 'a,
    {
        self.check_line_ends()?;
        let reading = self.reading;
        let live = self.live;
        if reading.terminator != 0 && self.bytes().starts_with(&[0]) {
            let nuls = io::repeat(0).take(self.drop_leading_nuls());
            let is_binary = self.bytes().is_empty() || is_binary(self.bytes(), SAMPLE, reading);
            let reader = Box::new(nuls.chain(self.into_reader(0)));
            let stream = Stream { reader, held: Buffer::default(), at_end: false, live };
            return Ok(Text::new(Blocks::new(Source::Stream(stream), 0, reading), is_binary));
        }
        let Self { reader, mut held, at_end, sample_len, .. } = self;
        let is_binary = is_binary(held.bytes(), sample_len, reading);
        if mark_len > 0 {
            held.drop_front(mark_len);
        }
        let stream = Stream { reader: Box::new(reader), held, at_end, live };
        let offset = reading.offset_after(mark_len);
        Ok(Text::new(Blocks::new(Source::Stream(stream), offset, reading), is_binary))
    }
}

impl Head<Counted> {
    /// The whole of a large file, from where the head starts.
    pub fn map_all(&mut self) -> Option<MapReader> {
        let (map, at) = self.map_from(LEAST_MAPPED, 0)?;
        Some(MapReader { map: Arc::new(map), at, bytes_read: Arc::clone(&self.reader.bytes_read) })
    }

    fn map_from(&mut self, least: u64, start: usize) -> Option<(Mapped, usize)> {
        let file = &mut self.reader.file;
        let head_len = self.held.bytes().len();
        let may_map = self.reading.maps && !self.live && head_len == FIRST_BLOCK;
        (may_map && file.metadata().ok()?.len() >= least).then_some(())?;
        let position = usize::try_from(file.stream_position().ok()?).ok()?;
        let map = Mapped::new(file).filter(|map| map.bytes().len() >= position)?;
        map.expect_one_pass();
        let at = position.checked_sub(head_len)? + start;
        // Whoever shares standard input should find it used up, as after reads.
        file.seek(io::SeekFrom::End(0)).ok()?;
        self.reader.bytes_read.fetch_sub((head_len - start) as u64, Relaxed);
        Some((map, at))
    }

    pub fn into_mapped_text<'a>(mut self, block: &mut Block) -> io::Result<Text<'a>> {
        let (encoding, mark_len) = self.encoding()?;
        let least = self.reading.least_mapped_text;
        let is_verbatim = self.reading.keeps_bytes_of(encoding);
        let Some((map, at)) = is_verbatim.then(|| self.map_from(least, mark_len)).flatten() else {
            return Ok(Text { is_verbatim, ..self.into_text()? });
        };
        self.check_line_ends()?;
        let start = if self.bytes().starts_with(&[0]) { &map.bytes()[at..] } else { self.bytes() };
        let is_binary = is_binary(start, SAMPLE, self.reading);
        block.spare = self.held;
        let source = Source::Mapped { rest: at..map.bytes().len(), map: Arc::new(map) };
        let blocks = Blocks::new(source, self.reading.offset_after(mark_len), self.reading);
        Ok(Text { is_verbatim: true, ..Text::new(blocks, is_binary) })
    }

    /// Whether a file of no known format has a zip archive at its end.
    pub fn ends_in_zip(&mut self) -> io::Result<bool> {
        let head = self.held.bytes();
        Ok(!self.live && ends_in_zip(&mut self.reader.file, head, head.len() < FIRST_BLOCK)?)
    }

    /// The file, moved back to where the head starts.
    pub fn into_file(mut self) -> io::Result<Counted> {
        let len = self.bytes().len();
        self.reader.seek_relative(-(len as i64))?;
        self.reader.bytes_read.fetch_sub(len as u64, Relaxed);
        Ok(self.reader)
    }
}
