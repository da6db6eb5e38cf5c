//! The header of a 7z archive, which lists its solid blocks and its files.
//!
//! Every list grows only as its items are read, so a forged count claims no memory.

use crate::input::unpack::archive::Kind;

/// The most files, blocks or streams in one archive.
pub const MOST_ITEMS: usize = 2_000_000;
/// 7-Zip has the same limit on the coders of a block, and on their inputs.
const MOST_CODERS: usize = 64;

pub const PLAIN_HEADER: u8 = 1;
pub const PACKED_HEADER: u8 = 0x17;

const END: u8 = 0;
const ARCHIVE_PROPERTIES: u8 = 2;
const MORE_STREAMS: u8 = 3;
const MAIN_STREAMS: u8 = 4;
const FILES: u8 = 5;
const PACKED_STREAMS: u8 = 6;
const BLOCKS: u8 = 7;
const PARTS: u8 = 8;
const SIZES: u8 = 9;
const CHECKSUMS: u8 = 0xA;
const CODERS: u8 = 0xB;
const CODER_SIZES: u8 = 0xC;
const PART_COUNTS: u8 = 0xD;
const HAS_NO_DATA: u8 = 0xE;
const IS_EMPTY_FILE: u8 = 0xF;
const NAMES: u8 = 0x11;
const ATTRIBUTES: u8 = 0x15;

/// Where an input of a coder comes from.
#[derive(Clone, Copy)]
pub enum Source {
    Coder(usize),
    /// Bytes of the archive, counted from the end of its first header.
    Packed {
        offset: u64,
        len: u64,
    },
}

pub struct Coder<'h> {
    pub method: &'h [u8],
    pub settings: &'h [u8],
    pub sources: Vec<Source>,
    pub text_len: u64,
}

/// Files that were compressed as one text.
pub struct Block<'h> {
    /// Each but `last` is the source of just one other.
    pub coders: Vec<Coder<'h>>,
    pub last: usize,
    checksum: Option<u32>,
}

/// The data of one file.
#[derive(Clone, Copy)]
pub struct Part {
    pub block: usize,
    pub offset: u64,
    pub len: u64,
    pub checksum: Option<u32>,
}

#[derive(Default)]
pub struct Streams<'h> {
    pub blocks: Vec<Block<'h>>,
    pub parts: Vec<Part>,
}

pub struct File {
    pub name: Vec<u8>,
    pub kind: Kind,
    /// Absent if it is empty.
    pub part: Option<Part>,
}

/// The bytes of a header that are yet to be read. Each method gives `None` for damage.
pub struct Fields<'h> {
    rest: &'h [u8],
    /// Whether what failed was a count past [`MOST_ITEMS`].
    pub has_too_many: bool,
}

impl<'h> Fields<'h> {
    pub fn new(rest: &'h [u8]) -> Self {
        Self { rest, has_too_many: false }
    }

    fn byte(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn word(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.rest.split_off(..4)?.try_into().ok()?))
    }

    /// Takes `id` if that comes next.
    pub fn has(&mut self, id: u8) -> bool {
        self.rest.first() == Some(&id) && self.byte().is_some()
    }

    fn expect(&mut self, id: u8) -> Option<()> {
        self.has(id).then_some(())
    }

    /// The leading ones of the first byte count the bytes that follow. Its other bits are the highest.
    fn number(&mut self) -> Option<u64> {
        let first = self.byte()?;
        let more = first.leading_ones();
        let high = u64::from(first) & (0x7F >> more);
        let low = self.rest.split_off(..more as usize)?;
        Some(low.iter().rfold(high, |number, &byte| number << 8 | u64::from(byte)))
    }

    fn within_limit(&mut self, count: u64) -> Option<usize> {
        self.has_too_many = count > MOST_ITEMS as u64;
        (!self.has_too_many).then_some(count as usize)
    }

    fn count(&mut self) -> Option<usize> {
        let count = self.number()?;
        self.within_limit(count)
    }

    fn sized_bytes(&mut self) -> Option<&'h [u8]> {
        let len = usize::try_from(self.number()?).ok()?;
        self.rest.split_off(..len)
    }

    fn bits(&mut self, count: usize) -> Option<Vec<bool>> {
        let bytes = self.rest.split_off(..count.div_ceil(8))?;
        Some((0..count).map(|at| bytes[at / 8] << (at % 8) >= 0x80).collect())
    }

    /// Which of `count` items have a value.
    fn defined(&mut self, count: usize) -> Option<Vec<bool>> {
        if self.byte()? == 0 { self.bits(count) } else { Some(vec![true; count]) }
    }

    fn words(&mut self, defined: Vec<bool>) -> Option<Vec<Option<u32>>> {
        let word = |is_defined| if is_defined { self.word().map(Some) } else { Some(None) };
        defined.into_iter().map(word).collect()
    }

    fn checksums(&mut self, count: usize) -> Option<Vec<Option<u32>>> {
        let defined = if self.has(CHECKSUMS) { self.defined(count)? } else { vec![false; count] };
        self.words(defined)
    }

    fn packed_streams(&mut self) -> Option<Vec<Source>> {
        let mut end = self.number()?;
        let count = self.count()?;
        self.expect(SIZES)?;
        let stream = |_| {
            let (offset, len) = (end, self.number()?);
            end = end.checked_add(len)?;
            Some(Source::Packed { offset, len })
        };
        let streams = (0..count).map(stream).collect::<Option<_>>()?;
        self.checksums(count)?;
        self.expect(END).map(|()| streams)
    }

    fn block(&mut self, packed: &mut impl Iterator<Item = Source>) -> Option<Block<'h>> {
        let mut coders = Vec::new();
        let mut input_counts = Vec::new();
        for _ in 0..self.count().filter(|count| (1..=MOST_CODERS).contains(count))? {
            let flags = self.byte()?;
            let method = self.rest.split_off(..usize::from(flags & 15))?;
            let counts = if flags & 0x10 != 0 { [self.count()?, self.count()?] } else { [1, 1] };
            let [inputs @ 1..=4, 1] = counts else { return None };
            let settings = if flags & 0x20 != 0 { self.sized_bytes()? } else { &[] };
            coders.push(Coder { method, settings, sources: Vec::new(), text_len: 0 });
            input_counts.push(inputs);
        }
        // The inputs of all the coders are numbered in one series.
        let mut sources = vec![None; input_counts.iter().sum()];
        let mut is_used = vec![false; coders.len()];
        for _ in 1..coders.len() {
            let (input, coder) = (self.count()?, self.count()?);
            (!std::mem::replace(is_used.get_mut(coder)?, true)).then_some(())?;
            *sources.get_mut(input)? = Some(Source::Coder(coder));
        }
        let packed_count = sources.len() + 1 - coders.len();
        for _ in 0..packed_count {
            let input = match packed_count {
                1 => sources.iter().position(Option::is_none)?,
                _ => self.count()?,
            };
            *sources.get_mut(input)? = packed.next();
        }
        let mut sources = sources.into_iter();
        for (coder, count) in coders.iter_mut().zip(input_counts) {
            coder.sources = sources.by_ref().take(count).collect::<Option<_>>()?;
        }
        Some(Block { coders, last: is_used.iter().position(|&it| !it)?, checksum: None })
    }

    fn blocks(&mut self, packed: Vec<Source>) -> Option<Vec<Block<'h>>> {
        self.expect(CODERS)?;
        let count = self.count()?;
        self.expect(0)?;
        let mut packed = packed.into_iter();
        let mut blocks = Vec::new();
        let mut coder_count = 0;
        for _ in 0..count {
            let block = self.block(&mut packed)?;
            coder_count += block.coders.len() as u64;
            self.within_limit(coder_count / 2)?;
            blocks.push(block);
        }
        self.expect(CODER_SIZES)?;
        for coder in blocks.iter_mut().flat_map(|block| &mut block.coders) {
            coder.text_len = self.number()?;
        }
        for (block, checksum) in blocks.iter_mut().zip(self.checksums(count)?) {
            block.checksum = checksum;
        }
        self.expect(END).map(|()| blocks)
    }

    /// Without a list of them, each block is one part.
    fn parts(&mut self, blocks: &[Block]) -> Option<Vec<Part>> {
        let are_listed = self.has(PARTS);
        let counts = match are_listed && self.has(PART_COUNTS) {
            true => blocks.iter().map(|_| self.count()).collect::<Option<_>>()?,
            false => vec![1; blocks.len()],
        };
        self.within_limit(counts.iter().map(|&count| count as u64).sum())?;
        let has_sizes = are_listed && self.has(SIZES);
        let mut parts = Vec::new();
        for (number, (block, count)) in blocks.iter().zip(counts).enumerate() {
            let text_len = block.coders[block.last].text_len;
            let checksum = block.checksum.filter(|_| count == 1);
            let mut offset = 0;
            for left in (0..count).rev() {
                let rest = text_len - offset;
                let len = if left == 0 { rest } else { has_sizes.then(|| self.number())?? };
                parts.push(Part { block: number, offset, len, checksum });
                offset += (len <= rest).then_some(len)?;
            }
        }
        if are_listed {
            let unknown: Vec<_> = parts.iter_mut().filter(|it| it.checksum.is_none()).collect();
            let checksums = self.checksums(unknown.len())?;
            unknown.into_iter().zip(checksums).for_each(|(part, sum)| part.checksum = sum);
            self.expect(END)?;
        }
        Some(parts)
    }

    pub fn streams(&mut self) -> Option<Streams<'h>> {
        let packed = if self.has(PACKED_STREAMS) { self.packed_streams()? } else { Vec::new() };
        let blocks = if self.has(BLOCKS) { self.blocks(packed)? } else { Vec::new() };
        let parts = self.parts(&blocks)?;
        self.expect(END).map(|()| Streams { blocks, parts })
    }

    fn files(&mut self, parts: Vec<Part>) -> Option<Vec<File>> {
        const IS_DIRECTORY: u32 = 0x10;
        const HAS_UNIX_MODE: u32 = 0x8000;
        let count = self.count()?;
        let mut has_no_data = Vec::new();
        let mut is_empty_file = Vec::new();
        let mut attributes = Vec::new();
        let mut names: &[u8] = &[];
        while let id @ 1.. = self.byte()? {
            let mut value = Self::new(self.sized_bytes()?);
            match id {
                HAS_NO_DATA => has_no_data = value.bits(count)?,
                IS_EMPTY_FILE => is_empty_file = value.bits(count.min(8 * value.rest.len()))?,
                NAMES => names = value.expect(0).map(|()| value.rest)?,
                ATTRIBUTES => {
                    let defined = value.defined(count)?;
                    attributes = value.expect(0).and_then(|()| value.words(defined))?;
                }
                _ => {}
            }
        }
        let mut names = names.as_chunks::<2>().0.split(|&unit| unit == [0, 0]);
        let mut is_empty_file = is_empty_file.into_iter();
        let mut parts = parts.into_iter();
        let file = |at: usize| {
            let units = names.next().unwrap_or_default().iter().map(|&it| u16::from_le_bytes(it));
            let mut name = String::from_utf16_lossy(&units.collect::<Vec<_>>());
            let attributes = attributes.get(at).copied().flatten().unwrap_or(0);
            if attributes & HAS_UNIX_MODE == 0 {
                name = name.replace('\\', "/");
            }
            let part = if has_no_data.get(at) == Some(&true) { None } else { Some(parts.next()?) };
            let kind = match part {
                None if is_empty_file.next() != Some(true) => Kind::Directory,
                None if attributes & IS_DIRECTORY != 0 => Kind::Directory,
                _ if attributes & HAS_UNIX_MODE == 0 => Kind::File,
                _ if Kind::of_mode((attributes >> 16).into()) == Kind::Link => Kind::Link,
                _ => Kind::File,
            };
            Some(File { name: name.into_bytes(), kind, part })
        };
        let files = (0..count).map(file).collect::<Option<_>>()?;
        parts.next().is_none().then_some(files)
    }

    pub fn archive(&mut self) -> Option<(Vec<Block<'h>>, Vec<File>)> {
        self.expect(PLAIN_HEADER)?;
        if self.has(ARCHIVE_PROPERTIES) {
            while self.byte()? != END {
                self.sized_bytes()?;
            }
        }
        if self.has(MORE_STREAMS) {
            self.streams()?;
        }
        let Streams { blocks, parts } =
            if self.has(MAIN_STREAMS) { self.streams()? } else { Streams::default() };
        let files = if self.has(FILES) { self.files(parts)? } else { Vec::new() };
        self.expect(END).map(|()| (blocks, files))
    }
}
