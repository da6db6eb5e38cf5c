//! Reads an index file. It reads and checks only the chunks that are asked for.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::entry::decompress_window;
use super::grams::BITMAP_ORDERS;
use super::numbers::{
    CHECKSUM_LEN, Extent, Fields, HEADER_LEN, MAGIC, TRAILER_LEN, VERSION, chunk_checksum, damaged,
};
use super::query::GramQuery;
use super::record::{FileRecord, Key};
use super::table::{Columns, MOST_COLUMNS, Table};
use crate::sys::file_reader::FileReader;

pub struct IndexReader {
    file: Arc<File>,
    pub len: u64,
    pub tables: Vec<Table>,
    /// By key.
    sections: Vec<Section>,
}

/// A chunk that holds the records from one key on.
struct Section {
    first_key: Key,
    extent: Extent,
    records: OnceLock<Records>,
}

struct Records {
    bytes: Vec<u8>,
    by_key: Vec<(Key, Range<usize>)>,
}

impl IndexReader {
    pub fn open(file: File) -> io::Result<Self> {
        let len = file.metadata()?.len();
        let mut index =
            Self { file: Arc::new(file), len, tables: Vec::new(), sections: Vec::new() };
        let header = index.read(0, HEADER_LEN)?;
        let version = header.strip_prefix(MAGIC).and_then(|rest| Fields(rest).array());
        match version.map(u32::from_le_bytes) {
            Some(VERSION) => {}
            Some(later) if later > VERSION => {
                return Err(io::Error::other(format!(
                    "the index has version {later}, and this pmgrep reads only version {VERSION}"
                )));
            }
            _ => return Err(damaged()),
        }
        let trailer = index.read(len.checked_sub(TRAILER_LEN).ok_or_else(damaged)?, TRAILER_LEN)?;
        let numbers = trailer.as_chunks().0;
        let root =
            Extent { offset: u64::from_le_bytes(numbers[0]), len: u64::from_le_bytes(numbers[1]) };
        index.decode_root(&index.chunk(root)?).ok_or_else(damaged)?;
        Ok(index)
    }

    fn decode_root(&mut self, root: &[u8]) -> Option<()> {
        let mut fields = Fields(root);
        self.tables = fields.list(|fields| {
            let offset = fields.size()?;
            let order = fields.count()?.try_into().ok().filter(|it| BITMAP_ORDERS.contains(it))?;
            let columns = fields.count().filter(|count| (1..=MOST_COLUMNS).contains(count))?;
            Some(Table { offset, order, columns })
        })?;
        self.sections = fields.list(|fields| {
            let first_key = Key(u64::from_le_bytes(fields.array()?));
            Some(Section { first_key, extent: fields.extent()?, records: OnceLock::new() })
        })?;
        fields.0.is_empty().then_some(())
    }

    fn read(&self, offset: u64, len: u64) -> io::Result<Vec<u8>> {
        offset.checked_add(len).filter(|&end| end <= self.len).ok_or_else(damaged)?;
        let mut bytes = vec![0; len.try_into().map_err(|_| damaged())?];
        match FileReader::new(&self.file, offset).read_exact(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Err(damaged()),
            read => read.map(|()| bytes),
        }
    }

    pub fn chunk(&self, Extent { offset, len }: Extent) -> io::Result<Vec<u8>> {
        let mut bytes = self.read(offset, len.saturating_add(CHECKSUM_LEN))?;
        let (chunk, stated) = bytes.split_at(len as usize);
        if stated != chunk_checksum(offset, chunk) {
            return Err(damaged());
        }
        bytes.truncate(len as usize);
        Ok(bytes)
    }

    /// Reads all of it, to find damage anywhere.
    pub fn check_whole(&self) -> io::Result<()> {
        const STEP: u64 = 256 << 10;
        let end = self.len - CHECKSUM_LEN;
        let mut sum = crc32fast::Hasher::new();
        for offset in (0..end).step_by(STEP as usize) {
            sum.update(&self.read(offset, STEP.min(end - offset))?);
        }
        let is_whole = self.read(end, CHECKSUM_LEN)? == sum.finalize().to_le_bytes();
        if is_whole { Ok(()) } else { Err(damaged()) }
    }

    pub fn record(&self, key: Key) -> io::Result<Option<FileRecord>> {
        let after = self.sections.partition_point(|section| section.first_key <= key);
        let Some(section) = self.sections[..after].last() else { return Ok(None) };
        let Records { bytes, by_key } = match section.records.get() {
            Some(records) => records,
            None => {
                let records = Records::decode(self.chunk(section.extent)?).ok_or_else(damaged)?;
                section.records.get_or_init(|| records)
            }
        };
        let Ok(found) = by_key.binary_search_by_key(&key, |(key, _)| *key) else { return Ok(None) };
        let record = FileRecord::decode(&bytes[by_key[found].1.clone()], &self.tables);
        record.map(Some).ok_or_else(damaged)
    }

    pub fn window(&self, extent: Extent) -> io::Result<Vec<u8>> {
        if extent.len == 0 {
            return Ok(Vec::new());
        }
        decompress_window(&self.chunk(extent)?).ok_or_else(damaged)
    }

    /// The columns of a table whose bitmaps satisfy `query`.
    pub fn passing(&self, table: &Table, query: &GramQuery) -> io::Result<Columns> {
        let mut pages = vec![Vec::new(); table.pages()];
        query.narrow(Columns::first(table.columns), &mut |hash| {
            let (page, row) = table.locate(hash);
            if pages[page].is_empty() {
                pages[page] = self.chunk(table.page(page))?;
            }
            Ok(table.row(&pages[page], row))
        })
    }

    /// By column.
    pub fn bitmaps(&self, table: &Table) -> io::Result<Vec<Vec<u64>>> {
        let empty = |_| Vec::with_capacity((1 << table.order) / 64);
        let mut bitmaps: Vec<Vec<u64>> = (0..table.columns).map(empty).collect();
        for page in 0..table.pages() {
            table.decode_page(&self.chunk(table.page(page))?, &mut bitmaps);
        }
        Ok(bitmaps)
    }
}

impl Records {
    fn decode(bytes: Vec<u8>) -> Option<Self> {
        let mut fields = Fields(&bytes);
        let mut by_key = Vec::new();
        while !fields.0.is_empty() {
            let key = Key(u64::from_le_bytes(fields.array()?));
            let len = fields.bytes()?.len();
            let end = bytes.len() - fields.0.len();
            by_key.push((key, end - len..end));
        }
        Some(Self { bytes, by_key })
    }
}
