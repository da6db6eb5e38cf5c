//! Cuts a map or a stream into blocks of whole lines.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

use super::Reading;
use super::fastx::{self, Malformed, Record};
use super::nul_watch::{EndedAtNul, NulRule, NulWatch};
use crate::engines::Excerpt;
use crate::pattern::LineEnd;
use crate::sys::aligned_buffer::AlignedBuffer;
use crate::sys::mapped::Mapped;

/// A read of this size stays in the second-level cache until it is searched.
const READ_SIZE: usize = 256 << 10;

/// The first block is small, so that a search that ends at its first match ends early.
pub const FIRST_BLOCK: usize = 64 << 10;
const MAPPED_BLOCK: usize = 1 << 20;

/// Bytes read so far, and initialised room for more.
#[derive(Default)]
pub struct Buffer {
    room: AlignedBuffer,
    len: usize,
}

impl From<Vec<u8>> for Buffer {
    fn from(room: Vec<u8>) -> Self {
        Self { len: room.len(), room: room.into() }
    }
}

impl Buffer {
    pub fn bytes(&self) -> &[u8] {
        &self.room[..self.len]
    }

    fn reserve(&mut self, size: usize) -> io::Result<()> {
        if self.room.is_empty() && size <= READ_SIZE {
            self.room = AlignedBuffer::zeroed(READ_SIZE);
        }
        self.room
            .try_grow(size)
            .map_err(|_| io::Error::new(io::ErrorKind::QuotaExceeded, "out of memory for one line"))
    }

    /// Reads once, up to a length of `size`. Returns false at the end of the input.
    pub fn read_from(&mut self, reader: &mut dyn Read, size: usize) -> io::Result<bool> {
        self.reserve(size)?;
        loop {
            match reader.read(&mut self.room[self.len..size]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => return read.inspect(|read| self.len += read).map(|read| read > 0),
            }
        }
    }

    fn extend(&mut self, bytes: &[u8]) -> io::Result<()> {
        if !bytes.is_empty() {
            self.reserve(self.len + bytes.len())?;
            self.room[self.len..][..bytes.len()].copy_from_slice(bytes);
            self.len += bytes.len();
        }
        Ok(())
    }

    pub fn drop_front(&mut self, count: usize) {
        self.room.copy_within(count..self.len, 0);
        self.len -= count;
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }
}

/// Whole lines, of which only an input's last may lack its ending. A thread reuses one throughout.
#[derive(Default)]
pub struct Block {
    buffer: Buffer,
    /// Lent to [`Blocks`] for the unfinished line.
    pub(super) spare: Buffer,
    mapped: Option<(Arc<Mapped>, Range<usize>)>,
    /// What was left out of it. The text of the excerpt is moved to the buffer.
    pub excerpt: Excerpt,
    /// Its records, if it was cut between those.
    pub records: Vec<Record>,
    /// Where it starts in the input.
    pub offset: u64,
    pub is_first: bool,
    /// Whether it is known that no block follows.
    pub is_last: bool,
    /// If the block before ended within a unit, how many bytes that unit has had so far.
    pub open_unit_len: usize,
    /// Whether the next block may go on with its last unit.
    pub ends_within_unit: bool,
}

impl Block {
    pub fn bytes(&self) -> &[u8] {
        self.mapped.as_ref().map_or(self.buffer.bytes(), |(map, range)| &map.bytes()[range.clone()])
    }

    /// The bytes of the input that it stands for.
    pub fn covered(&self) -> u64 {
        self.bytes().len() as u64 + self.excerpt.gaps.iter().map(|gap| gap.bytes).sum::<u64>()
    }

    /// Fails if the bytes may not have been the file's.
    pub fn check(&self) -> io::Result<()> {
        self.mapped.as_ref().map_or(Ok(()), |(map, _)| map.check())
    }

    /// Says that it will not be read again, by one of so many `threads`.
    pub fn leave(&self, threads: usize) {
        if let Some((map, range)) = &self.mapped {
            map.release_behind(range.clone(), threads);
        }
    }

    /// Makes it hold the lines of `excerpt`.
    pub fn replace_by(&mut self, mut excerpt: Excerpt) {
        self.mapped = None;
        match excerpt.text.is_empty() {
            // The room is kept, since the next text may well need it.
            true => self.buffer.clear(),
            false => self.buffer = std::mem::take(&mut excerpt.text).into(),
        }
        self.excerpt = excerpt;
    }
}

pub enum Source<'a> {
    Mapped { map: Arc<Mapped>, rest: Range<usize> },
    Stream(Stream<'a>),
    Excerpts(Box<dyn ExcerptSource + 'a>),
}

/// A text of which only some lines are read, because the others are known not to matter.
pub trait ExcerptSource: Send {
    /// Gives the next stretch, also when it fails. Returns false if that is the last.
    fn next(&mut self, excerpt: &mut Excerpt) -> io::Result<bool>;
}

/// Work on a block before it is searched. Blocks are cut by one thread at a time, but filtered by
/// many at once.
pub trait BlockFilter: Send + Sync {
    /// It may [replace](Block::replace_by) the block by an excerpt that covers the same bytes.
    fn apply(&self, block: &mut Block) -> io::Result<()>;
}

pub struct Stream<'a> {
    pub reader: Box<dyn Read + Send + 'a>,
    /// What has been read and not handed out.
    pub held: Buffer,
    pub at_end: bool,
    /// Whether a read may wait, so that lines are handed out as soon as they are whole.
    pub live: bool,
}

impl Read for Stream<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        match self.held.bytes().read(into)? {
            0 if !self.at_end => self.reader.read(into),
            count => {
                self.held.drop_front(count);
                Ok(count)
            }
        }
    }
}

struct Failing(Option<io::Error>);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

/// A text with no regard to its lines.
pub enum Bytes<'b> {
    /// To be trusted only if [`Mapped::check`] passes afterwards.
    Mapped {
        text: &'b [u8],
        map: &'b Mapped,
    },
    Stream(&'b mut (dyn Read + Send)),
}

type UnitTest<'b> = dyn FnMut(&[u8], usize) -> bool + 'b;

/// Where blocks may end, for units of several lines.
pub struct Boundaries<'b> {
    /// What a message calls a unit.
    pub name: &'static str,
    /// Gives the last offset in some whole lines at which a unit starts. The number says how many of
    /// their bytes it has been shown before.
    pub last_in: &'b mut dyn FnMut(&[u8], usize) -> Option<usize>,
    /// Takes the same, when the lines are all of one unit, and says whether that is selected however
    /// it goes on. A stream that may wait then hands out the unit's lines as they come.
    pub is_selected: Option<&'b mut UnitTest<'b>>,
}

/// What ends a text within a block.
enum Flaw {
    Malformed(Malformed),
    /// A unit that starts at this offset has passed the limit without ending.
    Unfinished(usize),
}

pub struct Blocks<'a> {
    source: Source<'a>,
    reading: Reading,
    offset: u64,
    /// The lines before `offset`. Counted only where a message may need it.
    lines: u64,
    /// What ended the input, once the lines before it have been handed out.
    fault: Option<io::Error>,
    finished: bool,
    /// The bytes that have been handed out of a unit that may go on.
    open_unit_len: usize,
    /// The least size of a mapped block, where most of each will be skipped.
    pub stride: usize,
    /// A block ends with the unit that reaches this size. A slow search lowers it, to stop sooner.
    pub max_block: usize,
    has_started: bool,
    /// Whoever takes a block must apply this to it.
    pub filter: Option<Arc<dyn BlockFilter + 'a>>,
}

impl<'a> Blocks<'a> {
    pub(super) fn new(source: Source<'a>, offset: u64, reading: Reading) -> Self {
        Self {
            source,
            reading,
            offset,
            lines: 0,
            fault: None,
            finished: false,
            open_unit_len: 0,
            stride: 0,
            max_block: usize::MAX,
            has_started: false,
            filter: None,
        }
    }

    /// `offset` is where the first excerpt starts in the input.
    pub fn of_excerpts(source: impl ExcerptSource + 'a, offset: u64, reading: Reading) -> Self {
        Self::new(Source::Excerpts(Box::new(source)), offset, reading)
    }

    /// Follows `rule` from now on. It must be called before the first block is taken.
    pub fn watch_nuls(&mut self, rule: NulRule) -> Arc<NulWatch> {
        let watch = match &mut self.source {
            Source::Stream(stream) => return NulWatch::of_stream(stream, rule),
            Source::Mapped { map, rest } => NulWatch::of_mapped(&map.bytes()[rest.clone()], rule),
            Source::Excerpts(_) => NulWatch::of_mapped(&[], rule),
        };
        if rule.ends_text() && watch.first_nul(u64::MAX).is_some() {
            self.finished = true;
            self.fault = Some(io::Error::other(EndedAtNul));
        }
        watch
    }

    pub fn are_excerpts(&self) -> bool {
        matches!(self.source, Source::Excerpts(_))
    }

    pub fn is_mapped(&self) -> bool {
        matches!(self.source, Source::Mapped { .. })
    }

    /// The bytes that are mapped and not yet handed out.
    pub fn mapped_len(&self) -> usize {
        if let Source::Mapped { rest, .. } = &self.source { rest.len() } else { 0 }
    }

    /// Where the next byte is in the input. At first, the length of a byte-order mark.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// The text, for a search that wants no blocks.
    pub fn bytes(&mut self) -> Bytes<'_> {
        match &mut self.source {
            Source::Mapped { map, rest } => Bytes::Mapped { text: &map.bytes()[rest.clone()], map },
            Source::Stream(stream) => Bytes::Stream(stream),
            Source::Excerpts(_) => unreachable!("excerpts come only to the search that makes them"),
        }
    }

    /// The start of what is left, as far as it is at hand.
    pub fn peek(&self) -> &[u8] {
        match &self.source {
            Source::Mapped { map, rest } => &map.bytes()[rest.clone()],
            Source::Stream(stream) => stream.held.bytes(),
            Source::Excerpts(_) => &[],
        }
    }

    /// Takes back the last `bytes` that were handed out, and the `fault` that followed them, for
    /// [`Blocks::bytes`].
    pub fn put_back(&mut self, mut bytes: Vec<u8>, fault: Option<io::Error>) {
        self.offset -= bytes.len() as u64;
        match &mut self.source {
            Source::Mapped { rest, .. } => rest.start -= bytes.len(),
            Source::Stream(stream) => {
                bytes.extend_from_slice(stream.held.bytes());
                stream.held = bytes.into();
                if let Some(fault) = fault.or(self.fault.take()) {
                    (stream.reader, stream.at_end) = (Box::new(Failing(Some(fault))), false);
                }
            }
            Source::Excerpts(_) => {}
        }
    }

    /// Puts the next lines into `block`. Returns false if there are none. A line past the limit
    /// is an error of the kind `QuotaExceeded`.
    pub fn next(&mut self, block: &mut Block) -> io::Result<bool> {
        self.next_units(block, None)
    }

    /// The most bytes that a line or another unit may have from now on.
    pub fn max_line(&mut self) -> &mut usize {
        &mut self.reading.max_line
    }

    /// The error for a unit of this `name` that is past the limit.
    pub fn too_long(name: &str, offset: u64, limit: usize) -> io::Error {
        let cause = format!("the {name} at offset {offset} is longer than {limit} bytes");
        io::Error::new(io::ErrorKind::QuotaExceeded, cause)
    }

    /// Like [`Blocks::next`], but the block ends only at one of the `boundaries`, unless the text
    /// comes in excerpts.
    pub fn next_units(
        &mut self,
        block: &mut Block,
        boundaries: Option<Boundaries>,
    ) -> io::Result<bool> {
        if !self.finished {
            let name = boundaries.as_ref().map_or("record", |it| it.name);
            block.open_unit_len = std::mem::take(&mut self.open_unit_len);
            let flaw = self.cut(block, boundaries);
            block.ends_within_unit = self.open_unit_len > 0;
            let Reading { terminator, max_line, records, .. } = self.reading;
            let bytes = block.bytes();
            if records && bytes.first() != Some(&b'>') {
                self.lines += crate::sys::simd::count(b'\n', bytes);
            }
            let too_long = match records {
                true => fastx::first_long_record(&block.records, bytes.len(), max_line),
                false => LineEnd { byte: terminator, crlf: false }.first_long_line(bytes, max_line),
            };
            let too_long = match flaw {
                Some(Flaw::Unfinished(start)) => Some((start, name)),
                _ => too_long.map(|start| (start, if records { name } else { "line" })),
            };
            if let Some((start, name)) = too_long {
                let skipped: u64 = block
                    .excerpt
                    .gaps
                    .iter()
                    .filter(|gap| gap.at <= start)
                    .map(|gap| gap.bytes)
                    .sum();
                let offset = self.offset + skipped + start as u64;
                self.fail_at(block, start, Self::too_long(name, offset, max_line));
            } else if let Some(Flaw::Malformed(Malformed { at, cause })) = flaw {
                self.fail_at(
                    block,
                    at,
                    io::Error::other(format!("line {}: {cause}", self.lines + 1)),
                );
            }
            block.offset = self.offset;
            block.is_first = !std::mem::replace(&mut self.has_started, true);
            block.is_last = self.finished && self.fault.is_none();
            self.offset += block.covered();
            let Excerpt { selected, bytes_decoded, .. } = block.excerpt;
            if !self.finished || block.covered() + selected + bytes_decoded > 0 {
                return Ok(true);
            }
        }
        self.fault.take().map_or(Ok(false), Err)
    }

    /// Fills `block`. If a record is malformed, the block ends where that starts.
    fn cut(&mut self, block: &mut Block, mut boundaries: Option<Boundaries>) -> Option<Flaw> {
        let Reading { terminator, max_line, records, .. } = self.reading;
        block.mapped = None;
        block.excerpt = Excerpt::default();
        match &mut self.source {
            Source::Excerpts(source) => {
                let mut excerpt = Excerpt::default();
                let more = source.next(&mut excerpt);
                self.finished = !matches!(more, Ok(true));
                self.fault = more.err();
                block.replace_by(excerpt);
                None
            }
            Source::Mapped { map, rest: Range { start: at, end } } => {
                let rest = &map.bytes()[*at..*end];
                let least =
                    (*at).clamp(FIRST_BLOCK, MAPPED_BLOCK).min(self.max_block).max(self.stride);
                let (len, flaw) = match boundaries {
                    _ if records => {
                        let (len, malformed) = fastx::cut(rest, least, true, &mut block.records);
                        (len, malformed.map(Flaw::Malformed))
                    }
                    Some(boundaries) => cut_units(rest, least, self.reading, boundaries),
                    None => (cut_lines(rest, least, terminator, max_line), None),
                };
                block.mapped = Some((Arc::clone(map), *at..*at + len));
                *at += len;
                self.finished = len == rest.len();
                flaw
            }
            Source::Stream(stream) => {
                let mut searched = 0;
                let mut whole = 0;
                let mut whole_lines = 0;
                let mut shown = 0;
                let mut malformed = None;
                let is_live = stream.live;
                let read_size = READ_SIZE.min(self.max_block);
                let whole_units = |bytes: &[u8], at_end: bool| {
                    if !records {
                        let seen = shown;
                        whole_lines = memchr::memrchr(terminator, &bytes[searched..])
                            .map_or(whole_lines, |at| searched + at + 1);
                        searched = bytes.len();
                        let lines = &bytes[..whole_lines];
                        match &mut boundaries {
                            None => whole = whole_lines,
                            Some(_) if at_end || whole_lines == seen => {}
                            // Looking for a cut may be slow, and a short text needs none.
                            Some(_) if !is_live && bytes.len() < read_size.min(max_line / 2) => {}
                            Some(Boundaries { last_in, is_selected, .. }) => {
                                shown = whole_lines;
                                let start = last_in(lines, seen);
                                let is_open = block.open_unit_len > 0;
                                whole = start.unwrap_or(whole);
                                if is_open && start.is_some() {
                                    // Even an empty block tells that the open unit has ended.
                                    return (whole, true);
                                }
                                let mut ask =
                                    is_selected.as_mut().filter(|_| is_live && whole == 0);
                                if is_open || ask.as_mut().is_some_and(|ask| ask(lines, seen)) {
                                    whole = whole_lines;
                                    self.open_unit_len = block.open_unit_len + whole;
                                }
                            }
                        }
                    } else if at_end
                        || bytes.len() < READ_SIZE
                        || bytes.len() >= 2 * searched
                        || bytes.len() > max_line
                    {
                        // An unfinished record is parsed from its start, so not after every read.
                        (whole, malformed) =
                            fastx::cut(bytes, bytes.len(), at_end, &mut block.records);
                        searched = bytes.len();
                    }
                    (if at_end && !records { bytes.len() } else { whole }, malformed.is_some())
                };
                self.fault = stream.cut(&mut block.buffer, read_size, max_line, whole_units).err();
                self.finished = stream.at_end || self.fault.is_some();
                if boundaries.is_some() && self.fault.is_some() {
                    // The lines before the fault are searched, though their unit is cut short.
                    block.buffer.len = whole_lines;
                } else if boundaries.is_some() && !stream.at_end && block.buffer.len > whole {
                    return Some(Flaw::Unfinished(whole));
                }
                malformed.map(Flaw::Malformed)
            }
        }
    }

    /// Ends the input at offset `start` of `block`.
    fn fail_at(&mut self, block: &mut Block, start: usize, fault: io::Error) {
        self.finished = true;
        self.fault = block.check().err().or(Some(fault));
        block.records.retain(|record| record.whole.end <= start);
        match &mut block.mapped {
            Some((_, range)) => range.end = range.start + start,
            None => block.buffer.len = start,
        }
    }

    /// Gives back what was borrowed from `block`, and lets go of what one long line took.
    pub fn release(self, block: &mut Block) {
        block.mapped = None;
        if let Source::Stream(stream) = self.source {
            block.spare = stream.held;
        }
        for buffer in [&mut block.buffer, &mut block.spare] {
            if buffer.room.len() > 16 * READ_SIZE {
                *buffer = Buffer::default();
            }
        }
    }
}

/// The length of the whole lines that first reach `least`. One past the limit is cut just after it.
fn cut_lines(bytes: &[u8], least: usize, terminator: u8, max_line: usize) -> usize {
    let least = bytes.len().min(least);
    let most = bytes.len().min(least.saturating_add(max_line).saturating_add(1));
    memchr::memchr(terminator, &bytes[least..most]).map_or(most, |found| least + found + 1)
}

/// The length of the whole units in the lines that first reach `least`, or in as many more as one takes.
fn cut_units(
    bytes: &[u8],
    least: usize,
    reading: Reading,
    boundaries: Boundaries,
) -> (usize, Option<Flaw>) {
    let Reading { terminator, max_line, .. } = reading;
    let mut seen = 0;
    loop {
        let reach = least.max(seen + seen / 2).min(max_line.max(least));
        let len = cut_lines(bytes, reach.max(seen), terminator, max_line);
        if len == bytes.len() && len <= max_line.max(least) {
            return (len, None);
        }
        match (boundaries.last_in)(&bytes[..len], seen).filter(|&start| start > 0) {
            Some(end) => return (end, None),
            None if len > max_line => return (len, Some(Flaw::Unfinished(0))),
            None => seen = len,
        }
    }
}

impl Stream<'_> {
    /// Moves whole lines or records into `buffer`, also when it fails; or all of an overlong one.
    /// `whole_units` gives their length, and whether nothing can follow them.
    fn cut(
        &mut self,
        buffer: &mut Buffer,
        read_size: usize,
        max_line: usize,
        mut whole_units: impl FnMut(&[u8], bool) -> (usize, bool),
    ) -> io::Result<()> {
        std::mem::swap(buffer, &mut self.held);
        self.held.clear();
        loop {
            let (whole, is_final) = whole_units(buffer.bytes(), self.at_end);
            let is_enough = whole > 0 && (self.live || buffer.len >= read_size / 2);
            if !is_final && buffer.len - whole > max_line {
                return Ok(());
            }
            if is_final || self.at_end || is_enough {
                let held = self.held.extend(&buffer.bytes()[whole..]);
                buffer.len = whole;
                return held;
            }
            let size = if buffer.len < read_size / 2 { read_size } else { buffer.len + read_size };
            self.at_end =
                !buffer.read_from(&mut self.reader, size).inspect_err(|_| buffer.len = whole)?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives its bytes in pieces of random size, then fails if told to.
    struct Dribble(Vec<u8>, fastrand::Rng, bool);

    impl Read for Dribble {
        fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
            if self.0.is_empty() && self.2 {
                return Err(io::Error::other("broken"));
            }
            let count = self.1.usize(1..9).min(self.0.len()).min(into.len());
            into[..count].copy_from_slice(self.0.drain(..count).as_slice());
            Ok(count)
        }
    }

    #[test]
    fn blocks_are_the_whole_lines_before_any_fault() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..3000 {
            let text: Vec<u8> =
                (0..random.usize(..60)).map(|_| b"aaaa\n"[random.usize(..5)]).collect();
            let limit = random.usize(..25);
            let fails = random.bool();
            let reader = Box::new(Dribble(text.clone(), random.fork(), fails));
            let stream =
                Stream { reader, held: Buffer::default(), at_end: false, live: random.bool() };
            let mut blocks = Blocks::new(
                Source::Stream(stream),
                0,
                Reading { max_line: limit, ..Reading::default() },
            );
            let mut block = Block::default();
            let mut seen = Vec::new();
            let failed = loop {
                match blocks.next(&mut block) {
                    Ok(true) => {
                        assert_eq!(block.offset, seen.len() as u64);
                        assert!(block.is_last || block.bytes().ends_with(b"\n"));
                        seen.extend_from_slice(block.bytes());
                    }
                    end => break end.is_err(),
                }
            };
            let good = |line: &&[u8]| {
                line.strip_suffix(b"\n")
                    .map_or(!fails && line.len() <= limit, |line| line.len() <= limit)
            };
            let expected: Vec<u8> = text
                .split_inclusive(|&byte| byte == b'\n')
                .take_while(good)
                .flatten()
                .copied()
                .collect();
            assert_eq!((failed, seen), (fails || expected != text, expected));
        }
    }
}
