//! Reads an index file. It reads and checks only the chunks that are asked for.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::catalogue::{RecordKind, StoredRecord};
use super::directory::DirectoryRecord;
use super::entry::decompress_window;
use super::grams;
use super::key::Key;
use super::numbers::{
    CHECKSUM_LEN, Extent, Fields, HEADER_LEN, MAGIC, TRAILER_LEN, VERSION, chunk_checksum, damaged,
};
use super::query::GramQuery;
use super::record::FileRecord;
use super::root::{LONGEST_BLOCK_LEN, Remembered, Root};
use super::table::{Columns, Table};
use crate::sys::file_reader::FileReader;

pub struct IndexReader {
    file: Arc<File>,
    pub len: u64,
    pub version: u32,
    pub root: Root,
    /// By section.
    records: Vec<OnceLock<Records>>,
}

struct Records {
    bytes: Vec<u8>,
    by_key: Vec<(Key, Range<usize>)>,
}

impl IndexReader {
    pub fn open(file: File) -> io::Result<Self> {
        let len = file.metadata()?.len();
        let file = Arc::new(file);
        let mut index = Self { file, len, version: 0, root: Root::default(), records: Vec::new() };
        let header = index.read(0, HEADER_LEN)?;
        let version = header.strip_prefix(MAGIC).and_then(|rest| Fields(rest).array());
        match version.map(u32::from_le_bytes) {
            Some(known @ 1..=VERSION) => index.version = known,
            Some(later) if later > VERSION => {
                return Err(io::Error::other(format!(
                    "the index has version {later}, and this pmgrep reads none after {VERSION}"
                )));
            }
            _ => return Err(damaged()),
        }
        let trailer = index.read(len.checked_sub(TRAILER_LEN).ok_or_else(damaged)?, TRAILER_LEN)?;
        let numbers = trailer.as_chunks().0;
        let root =
            Extent { offset: u64::from_le_bytes(numbers[0]), len: u64::from_le_bytes(numbers[1]) };
        index.root = Root::decode(&index.chunk(root)?, index.version).ok_or_else(damaged)?;
        index.records.resize_with(index.root.sections.len(), OnceLock::new);
        Ok(index)
    }

    /// Version 1 does not have the length of a block, but the first of a text is a little longer.
    pub fn remembered(&self) -> Remembered {
        let mut remembered = self.root.remembered;
        if self.version == 1 {
            let _ = self.for_each_file(|_, record| {
                for text in record.texts.iter().filter(|text| text.blocks.len() > 1) {
                    let len = 1 << text.blocks[0].end().min(LONGEST_BLOCK_LEN).ilog2();
                    remembered.block_len = remembered.block_len.min(len);
                }
            });
        }
        remembered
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

    /// That of a file. `parent` is the key of `directory`.
    pub fn key_of(&self, directory: &Path, parent: Key, name: &[u8]) -> Key {
        if self.version == 1 { Key::in_version_1(directory, name) } else { parent.of_file(name) }
    }

    fn section(&self, number: usize) -> io::Result<&Records> {
        if let Some(records) = self.records[number].get() {
            return Ok(records);
        }
        let records = Records::decode(self.chunk(self.root.sections[number].1)?);
        records.map(|records| self.records[number].get_or_init(|| records)).ok_or_else(damaged)
    }

    fn unwrap<'a>(&self, body: &'a [u8]) -> io::Result<StoredRecord<'a>> {
        match self.version {
            1 => Ok(StoredRecord { kind: RecordKind::File, parent: Key::default(), body }),
            _ => StoredRecord::decode(body).ok_or_else(damaged),
        }
    }

    pub fn record(&self, key: Key) -> io::Result<Option<StoredRecord<'_>>> {
        let after = self.root.sections.partition_point(|(first_key, _)| *first_key <= key);
        let Some(number) = after.checked_sub(1) else { return Ok(None) };
        let Records { bytes, by_key } = self.section(number)?;
        let found = by_key.binary_search_by_key(&key, |(key, _)| *key).ok();
        found.map(|found| self.unwrap(&bytes[by_key[found].1.clone()])).transpose()
    }

    fn as_file(&self, record: Option<StoredRecord>) -> io::Result<Option<FileRecord>> {
        let decode =
            |it: StoredRecord| FileRecord::decode(it.body, &self.root.tables, self.version);
        let record = record.filter(|record| record.kind == RecordKind::File);
        record.map(|record| decode(record).ok_or_else(damaged)).transpose()
    }

    pub fn file(&self, key: Key) -> io::Result<Option<FileRecord>> {
        self.as_file(self.record(key)?)
    }

    pub fn for_each_file(&self, mut take: impl FnMut(Key, FileRecord)) -> io::Result<()> {
        for number in 0..self.records.len() {
            let Records { bytes, by_key } = self.section(number)?;
            for (key, range) in by_key {
                let record = self.as_file(Some(self.unwrap(&bytes[range.clone()])?))?;
                record.into_iter().for_each(|record| take(*key, record));
            }
        }
        Ok(())
    }

    pub fn directory(&self, key: Key) -> io::Result<Option<DirectoryRecord<'_>>> {
        let record = self.record(key)?.filter(|record| record.kind == RecordKind::Directory);
        record.map(|record| DirectoryRecord::decode(record.body).ok_or_else(damaged)).transpose()
    }

    pub fn keys(&self, extent: Extent) -> io::Result<Vec<Key>> {
        let bytes = self.chunk(extent)?;
        Ok(bytes.as_chunks().0.iter().map(|&key| Key(u64::from_le_bytes(key))).collect())
    }

    /// The files that have a block in one of the `columns` of the table with this `number`.
    pub fn owners(&self, number: usize, columns: Columns) -> io::Result<Vec<Key>> {
        let bytes = self.chunk(self.root.owners[number])?;
        let mut fields = Fields(&bytes);
        let mut keys = Vec::new();
        while !fields.0.is_empty() {
            let column = fields.count().filter(|&column| column < self.root.tables[number].columns);
            let (column, key) = column.zip(fields.key()).ok_or_else(damaged)?;
            keys.extend(columns.contains(column).then_some(key));
        }
        Ok(keys)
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
        let hashes = if self.version == 1 { grams::hashes_in_version_1 } else { grams::hashes };
        query.narrow(Columns::first(table.columns), &mut |gram| {
            hashes(gram).into_iter().try_fold(Columns::first(table.columns), |columns, hash| {
                let (page, row) = table.locate(hash);
                if pages[page].is_empty() {
                    pages[page] = self.chunk(table.page(page))?;
                }
                Ok(columns.and(table.row(&pages[page], row)))
            })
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
            let key = fields.key()?;
            let len = fields.bytes()?.len();
            let end = bytes.len() - fields.0.len();
            by_key.push((key, end - len..end));
        }
        Some(Self { bytes, by_key })
    }
}
