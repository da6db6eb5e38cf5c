//! Gets the text of single blocks of one file, and checks each against its record.

use std::collections::VecDeque;
use std::fs::File;
use std::io;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use super::lookup::OpenIndex;
use super::record::{BlockRecord, FileRecord};
use crate::engines::Excerpt;
use crate::input::entry_points::{Coding, Cursor};
use crate::input::{Block, Blocks, Input, Opener, Texts};
use crate::sys::threads::lock;

pub struct Fetcher {
    index: Arc<OpenIndex>,
    file: Arc<File>,
    /// Both read `file` whole, with no filter.
    input: Input,
    opener: Opener,
    /// Those that no thread is using. One that stands before the next block spares decoding anew.
    cursors: Mutex<Vec<Cursor>>,
    in_order: Mutex<Option<InOrder>>,
    /// The last blocks that were looked at before the search, each by its text and its offset.
    peeked: Mutex<VecDeque<PeekedBlock>>,
}

impl Fetcher {
    pub fn new(index: Arc<OpenIndex>, file: File, input: &Input, opener: &Opener) -> Self {
        let file = Arc::new(file);
        let mut opener = opener.clone();
        opener.filters = None;
        opener.reading.least_mapped_text = u64::MAX;
        let input = input.with_open_file(&file);
        Self {
            index,
            file,
            input,
            opener,
            cursors: Mutex::default(),
            in_order: Mutex::default(),
            peeked: Mutex::default(),
        }
    }

    fn peeked(&self, number: usize, block: &BlockRecord) -> Option<Arc<Vec<u8>>> {
        lock(&self.peeked)
            .iter()
            .find(|it| it.0 == (number, block.offset))
            .map(|it| Arc::clone(&it.1))
    }

    /// The text of a block, which is kept for a while so that it need not be decoded again.
    pub fn peek(
        &self,
        record: &FileRecord,
        number: usize,
        block: &BlockRecord,
    ) -> io::Result<Arc<Vec<u8>>> {
        const MOST_KEPT: usize = 8;
        if let Some(text) = self.peeked(number, block) {
            return Ok(text);
        }
        let mut excerpt = Excerpt::default();
        self.fetch(record, number, block, &mut excerpt)?;
        let (text, mut peeked) = (Arc::new(excerpt.text), lock(&self.peeked));
        peeked.truncate(MOST_KEPT - 1);
        peeked.push_front(((number, block.offset), Arc::clone(&text)));
        Ok(text)
    }

    /// Appends a block of the text with this `number` to `excerpt`.
    pub fn fetch(
        &self,
        record: &FileRecord,
        number: usize,
        block: &BlockRecord,
        excerpt: &mut Excerpt,
    ) -> io::Result<()> {
        if let Some(text) = self.peeked(number, block) {
            excerpt.text.extend_from_slice(&text);
            return Ok(());
        }
        let start = excerpt.text.len();
        let is_right = |excerpt: &Excerpt| {
            let text = &excerpt.text[start..];
            text.len() as u64 == block.len && crc32fast::hash(text) == block.checksum
        };
        if let Some(place) = record.texts[number].place
            && self.read_at(record, place + block.offset, block.len, excerpt).is_some()
            && is_right(excerpt)
        {
            return Ok(());
        }
        excerpt.text.truncate(start);
        let read = self.read_in_order(number, block, excerpt);
        if read.is_ok() && is_right(excerpt) {
            return Ok(());
        }
        excerpt.text.truncate(start);
        read.and(Err(io::Error::other("the file changed while it was being read")))
    }

    /// Reads from the entry points of the stream.
    fn read_at(
        &self,
        record: &FileRecord,
        mut offset: u64,
        len: u64,
        excerpt: &mut Excerpt,
    ) -> Option<()> {
        /// The length is only what the index says, so room is made as the text comes.
        const MOST_ROOM: u64 = 4 << 20;
        let end = offset + len;
        let mut filled = excerpt.text.len();
        while offset < end {
            let mut cursor = self.cursor_for(record, offset)?;
            loop {
                excerpt.text.resize(filled + (end - offset).min(MOST_ROOM) as usize, 0);
                let given = cursor.read_from(offset, &mut excerpt.text[filled..]).ok()?;
                filled += given;
                offset += given as u64;
                if offset == end || cursor.is_finished() {
                    break;
                }
            }
            excerpt.bytes_decoded += std::mem::take(&mut cursor.bytes_decoded);
            self.opener.bytes_read.fetch_add(std::mem::take(&mut cursor.bytes_read), Relaxed);
            lock(&self.cursors).extend((!cursor.is_finished()).then_some(cursor));
        }
        Some(())
    }

    fn cursor_for(&self, record: &FileRecord, offset: u64) -> Option<Cursor> {
        let (entry, _) = record.entry_for(offset)?;
        let needs_map = matches!(entry.point.coding, Coding::Segment { .. });
        (self.opener.reading.maps || !needs_map).then_some(())?;
        let mut cursors = lock(&self.cursors);
        // Blocks are asked for nearly in order, so one that is behind the entry is of no more use.
        cursors.retain(|cursor| cursor.offset >= entry.point.offset);
        let behind = (0..cursors.len()).filter(|&at| cursors[at].offset <= offset);
        if let Some(nearest) = behind.max_by_key(|&at| cursors[at].offset) {
            return Some(cursors.swap_remove(nearest));
        }
        drop(cursors);
        let window = self.index.attempt(|reader| reader.window(entry.window))?;
        Cursor::new(&self.file, &entry.point, &window).ok()
    }

    fn read_in_order(
        &self,
        number: usize,
        block: &BlockRecord,
        excerpt: &mut Excerpt,
    ) -> io::Result<()> {
        let mut shared = lock(&self.in_order);
        let reader = match shared.take().filter(|reader| !reader.has_passed(number, block)) {
            Some(reader) => shared.insert(reader),
            None => shared.insert(InOrder::open(&self.input, &self.opener)?),
        };
        reader.read(number, block, excerpt)
    }
}

/// Reads a file in the usual way, but no further than to the last block that is asked for.
struct InOrder {
    texts: Texts<'static>,
    /// How many texts have been started. `blocks` are those of the last.
    started: usize,
    blocks: Option<Blocks<'static>>,
    /// The lines that were read last, unless the text has only just been started.
    lines: Block,
    has_lines: bool,
}

impl InOrder {
    fn open(input: &Input, opener: &Opener) -> io::Result<Self> {
        let mut lines = Block::default();
        let texts = opener.open(input, &mut lines)?;
        Ok(Self { texts, started: 0, blocks: None, lines, has_lines: false })
    }

    fn has_passed(&self, number: usize, block: &BlockRecord) -> bool {
        let is_past_offset = self.has_lines && self.lines.offset > block.offset;
        self.started > number + 1 || (self.started == number + 1 && is_past_offset)
    }

    /// Appends less than the block if the text ends too soon.
    fn read(
        &mut self,
        number: usize,
        block: &BlockRecord,
        excerpt: &mut Excerpt,
    ) -> io::Result<()> {
        while self.started <= number {
            if let Some(blocks) = self.blocks.take() {
                blocks.release(&mut self.lines);
            }
            let Some((_, text)) = self.texts.next(&mut self.lines) else { return Ok(()) };
            self.started += 1;
            self.has_lines = false;
            self.blocks = Some(text?.blocks);
        }
        let Some(blocks) = &mut self.blocks else { return Ok(()) };
        loop {
            if self.has_lines {
                let bytes = self.lines.bytes();
                let len = bytes.len() as u64;
                let within =
                    |offset: u64| offset.saturating_sub(self.lines.offset).min(len) as usize;
                excerpt.text.extend_from_slice(&bytes[within(block.offset)..within(block.end())]);
                if self.lines.offset + len >= block.end() {
                    return Ok(());
                }
            }
            self.has_lines = blocks.next(&mut self.lines)?;
            if !self.has_lines {
                return Ok(());
            }
            excerpt.bytes_decoded += self.lines.covered();
        }
    }
}

/// The number of its text and its offset there, and its bytes.
type PeekedBlock = ((usize, u64), Arc<Vec<u8>>);
