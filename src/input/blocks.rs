//! Cuts a map or a stream into blocks of whole lines.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

use super::mapped::Mapped;

/// A read of this size stays in the second-level cache until it is searched.
const READ_SIZE: usize = 256 << 10;

/// The first block is small, so that a search that ends at its first match ends early.
pub const FIRST_BLOCK: usize = 64 << 10;
const MAPPED_BLOCK: usize = 1 << 20;

/// Bytes read so far, and initialised room for more.
#[derive(Default)]
pub struct Buffer {
    room: Vec<u8>,
    len: usize,
}

impl Buffer {
    pub fn bytes(&self) -> &[u8] {
        &self.room[..self.len]
    }

    fn reserve(&mut self, size: usize) {
        if self.room.is_empty() {
            // Fresh zeroed pages cost nothing until they are touched.
            self.room = vec![0; size.max(READ_SIZE)];
        } else if self.room.len() < size {
            self.room.resize(size, 0);
        }
    }

    /// Reads once, up to a length of `size`. Returns false at the end of the input.
    pub fn read_from(&mut self, reader: &mut dyn Read, size: usize) -> io::Result<bool> {
        self.reserve(size);
        loop {
            match reader.read(&mut self.room[self.len..size]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => return read.inspect(|read| self.len += read).map(|read| read > 0),
            }
        }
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
    /// Where it starts in the input.
    pub offset: u64,
    /// Whether it is known that no block follows.
    pub is_last: bool,
}

impl Block {
    pub fn bytes(&self) -> &[u8] {
        self.mapped.as_ref().map_or(self.buffer.bytes(), |(map, range)| &map.bytes()[range.clone()])
    }

    /// Fails if the bytes may not have been the file's.
    pub fn check(&self) -> io::Result<()> {
        self.mapped.as_ref().map_or(Ok(()), |(map, _)| check_map(map))
    }
}

fn check_map(map: &Mapped) -> io::Result<()> {
    if map.shrank() {
        Err(io::Error::other("the file shrank while it was being read"))
    } else {
        Ok(())
    }
}

pub enum Source<'a> {
    Mapped { map: Arc<Mapped>, at: usize },
    Stream(Stream<'a>),
}

pub struct Stream<'a> {
    pub reader: Box<dyn Read + Send + 'a>,
    /// What has been read and not handed out.
    pub held: Buffer,
    pub at_end: bool,
    /// Whether a read may wait, so that lines are handed out as soon as they are whole.
    pub live: bool,
}

pub struct Blocks<'a> {
    source: Source<'a>,
    terminator: u8,
    max_line: usize,
    offset: u64,
    /// What ended the input, once the lines before it have been handed out.
    fault: Option<io::Error>,
    finished: bool,
}

impl<'a> Blocks<'a> {
    pub(super) fn new(source: Source<'a>, offset: u64, terminator: u8, max_line: usize) -> Self {
        Self { source, terminator, max_line, offset, fault: None, finished: false }
    }

    pub fn is_mapped(&self) -> bool {
        matches!(self.source, Source::Mapped { .. })
    }

    /// Puts the next lines into `block`. Returns false if there are none.
    pub fn next(&mut self, block: &mut Block) -> io::Result<bool> {
        if !self.finished {
            block.mapped = None;
            match &mut self.source {
                Source::Mapped { map, at } => {
                    let range = *at..cut_map(map.bytes(), *at, self.terminator, self.max_line);
                    (*at, self.finished) = (range.end, range.end == map.bytes().len());
                    block.mapped = Some((Arc::clone(map), range));
                }
                Source::Stream(stream) => {
                    self.fault =
                        stream.cut(&mut block.buffer, self.terminator, self.max_line).err();
                    self.finished = stream.at_end || self.fault.is_some();
                }
            }
            if let Some(start) = first_long_line(block.bytes(), self.terminator, self.max_line) {
                self.refuse_line(block, start);
            }
            (block.offset, block.is_last) = (self.offset, self.finished && self.fault.is_none());
            self.offset += block.bytes().len() as u64;
            if !block.bytes().is_empty() {
                return Ok(true);
            }
        }
        self.fault.take().map_or(Ok(false), Err)
    }

    fn refuse_line(&mut self, block: &mut Block, start: usize) {
        let (offset, limit) = (self.offset + start as u64, self.max_line);
        let message = format!(
            "the line at offset {offset} is longer than {limit} bytes; --max-line-size sets the limit"
        );
        (self.finished, self.fault) =
            (true, block.check().err().or(Some(io::Error::other(message))));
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

/// Where the block that starts at `at` ends. A line past the limit is cut just after passing it.
fn cut_map(bytes: &[u8], at: usize, terminator: u8, max_line: usize) -> usize {
    let least = bytes.len().min(at + at.clamp(FIRST_BLOCK, MAPPED_BLOCK));
    let most = bytes.len().min(least.saturating_add(max_line).saturating_add(1));
    memchr::memchr(terminator, &bytes[least..most]).map_or(most, |found| least + found + 1)
}

/// The start of the first line with more than `limit` bytes before its terminator.
fn first_long_line(bytes: &[u8], terminator: u8, limit: usize) -> Option<usize> {
    let mut start = 0;
    while bytes.len() - start > limit {
        match memchr::memrchr(terminator, &bytes[start..=start + limit]) {
            Some(found) => start += found + 1,
            None => return Some(start),
        }
    }
    None
}

impl Stream<'_> {
    /// Moves whole lines into `buffer`, also when it fails; or all of a last or overlong line.
    fn cut(&mut self, buffer: &mut Buffer, terminator: u8, max_line: usize) -> io::Result<()> {
        std::mem::swap(buffer, &mut self.held);
        self.held.clear();
        let (mut searched, mut whole) = (0, 0);
        while !self.at_end {
            whole = memchr::memrchr(terminator, &buffer.bytes()[searched..])
                .map_or(whole, |at| searched + at + 1);
            searched = buffer.len;
            if buffer.len - whole > max_line {
                break;
            }
            if whole > 0 && (self.live || buffer.len >= READ_SIZE / 2) {
                let rest = &buffer.bytes()[whole..];
                self.held.reserve(rest.len());
                self.held.room[..rest.len()].copy_from_slice(rest);
                (self.held.len, buffer.len) = (rest.len(), whole);
                break;
            }
            let size = if buffer.len < READ_SIZE / 2 { READ_SIZE } else { buffer.len + READ_SIZE };
            self.at_end =
                !buffer.read_from(&mut self.reader, size).inspect_err(|_| buffer.len = whole)?;
        }
        Ok(())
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
            let (limit, fails) = (random.usize(..25), random.bool());
            let reader = Box::new(Dribble(text.clone(), random.fork(), fails));
            let stream =
                Stream { reader, held: Buffer::default(), at_end: false, live: random.bool() };
            let mut blocks = Blocks::new(Source::Stream(stream), 0, b'\n', limit);
            let (mut block, mut seen) = (Block::default(), Vec::new());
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
