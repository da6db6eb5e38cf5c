//! Writes an index file from front to back, under a name of its own until it is whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::catalogue::Catalogue;
use super::grams::BITMAP_ORDERS;
use super::key::Key;
use super::numbers::{Extent, MAGIC, VERSION, chunk_checksum, push_bytes};
use super::ownership::check_may_replace;
use super::root::{Remembered, Root};
use super::table::{Slot, Table};
use crate::input::{FileId, INDEX_NAME, UNFINISHED_INDEX_NAME};
use crate::sys::access::{self, Readers};
use crate::sys::interrupt::RemoveOnSignal;
use crate::sys::stamp::Stamp;

/// A search of one file reads one section and the list of all, so both should be short.
const SECTION_LEN: usize = 16 << 10;

/// A failed write is kept for [`IndexWriter::finish`], so that no caller takes it for a fault of
/// the file that it is reading.
pub struct IndexWriter {
    out: BufWriter<File>,
    path: PathBuf,
    /// Present while the file has its temporary name.
    removal: Option<RemoveOnSignal>,
    len: u64,
    sum: crc32fast::Hasher,
    fault: Option<io::Error>,
    tables: Vec<Table>,
    /// By order: the table that is being filled.
    open_tables: Vec<OpenTable>,
}

#[derive(Default)]
struct OpenTable {
    number: usize,
    bitmaps: Vec<Vec<u64>>,
}

impl IndexWriter {
    /// Waits for any other writer in `directory`. What a killed one left is removed.
    pub fn create(directory: &Path) -> io::Result<Self> {
        let path = directory.join(UNFINISHED_INDEX_NAME);
        let check_owner = || {
            let old = path.with_file_name(INDEX_NAME).symlink_metadata();
            old.map_or(Ok(()), |old| check_may_replace(&old))
        };
        check_owner()?;
        let mut has_removed = false;
        let file = loop {
            let file = access::open_or_create_private(&path)?;
            file.lock()?;
            // The writer that held the lock has renamed or removed its file, unless it was killed.
            let metadata = file.metadata()?;
            let named = path.symlink_metadata().ok().and_then(|found| FileId::of(&found));
            if named != FileId::of(&metadata) {
                continue;
            }
            if metadata.is_file() && access::is_private(&metadata) {
                break file;
            }
            if std::mem::replace(&mut has_removed, true) {
                return Err(io::Error::other("it cannot be kept from other users there"));
            }
            check_may_replace(&metadata).and_then(|()| fs::remove_file(&path))?;
        };
        file.set_len(0)?;
        let mut writer = Self {
            out: BufWriter::with_capacity(256 << 10, file),
            removal: Some(RemoveOnSignal::new(&path)),
            path: path.clone(),
            len: 0,
            sum: crc32fast::Hasher::new(),
            fault: None,
            tables: Vec::new(),
            open_tables: (0..=*BITMAP_ORDERS.end()).map(|_| OpenTable::default()).collect(),
        };
        // The writer that it waited for may have been another user's.
        check_owner()?;
        writer.write(MAGIC);
        writer.write(&VERSION.to_le_bytes());
        writer.out.flush().map(|()| writer)
    }

    pub fn stamp(&self) -> io::Result<Stamp> {
        Stamp::of(&self.out.get_ref().metadata()?).ok_or(io::ErrorKind::Unsupported.into())
    }

    pub fn has_failed(&self) -> bool {
        self.fault.is_some()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.len += bytes.len() as u64;
        self.sum.update(bytes);
        if self.fault.is_none() {
            self.fault = self.out.write_all(bytes).err();
        }
    }

    pub fn add_chunk(&mut self, bytes: &[u8]) -> Extent {
        let offset = self.len;
        self.write(bytes);
        self.write(&chunk_checksum(offset, bytes));
        Extent { offset, len: bytes.len() as u64 }
    }

    pub fn add_bitmap(&mut self, bitmap: Vec<u64>) -> Slot {
        let order = (64 * bitmap.len()).ilog2();
        let open = &mut self.open_tables[order as usize];
        if open.bitmaps.is_empty() {
            open.number = self.tables.len();
            self.tables.push(Table::default());
        }
        let slot = Slot { table: open.number, column: open.bitmaps.len() };
        open.bitmaps.push(bitmap);
        if (Table { offset: 0, order, columns: open.bitmaps.len() }).is_full() {
            self.close_table(order);
        }
        slot
    }

    fn close_table(&mut self, order: u32) {
        let OpenTable { number, bitmaps } = std::mem::take(&mut self.open_tables[order as usize]);
        if !bitmaps.is_empty() {
            let table = Table { offset: self.len, order, columns: bitmaps.len() };
            self.tables[number] = table;
            for page in 0..table.pages() {
                self.add_chunk(&table.encode_page(page, &bitmaps));
            }
        }
    }

    /// Copies a whole table, and returns its new number.
    pub fn add_table(
        &mut self,
        table: Table,
        read_page: impl Fn(usize) -> io::Result<Vec<u8>>,
    ) -> io::Result<usize> {
        self.tables.push(Table { offset: self.len, ..table });
        for page in 0..table.pages() {
            self.add_chunk(&read_page(page)?);
        }
        Ok(self.tables.len() - 1)
    }

    fn add_keys(&mut self, keys: &[Key]) -> Extent {
        self.add_chunk(&keys.iter().flat_map(|key| key.0.to_le_bytes()).collect::<Vec<_>>())
    }

    /// Gives the first key and the extent of each section.
    fn add_sections(&mut self, records: Vec<(Key, Vec<u8>)>) -> Vec<(Key, Extent)> {
        let mut records = records.into_iter().peekable();
        let mut sections = Vec::new();
        while let Some(&(first_key, _)) = records.peek() {
            let mut bytes = Vec::new();
            while let Some((key, record)) = records
                .next_if(|(_, next)| bytes.is_empty() || bytes.len() + next.len() <= SECTION_LEN)
            {
                bytes.extend(key.0.to_le_bytes());
                push_bytes(&mut bytes, &record);
            }
            sections.push((first_key, self.add_chunk(&bytes)));
        }
        sections
    }

    /// Puts the index in the place of the old one. Returns its length, and who may read it.
    pub fn finish(
        mut self,
        mut catalogue: Catalogue,
        remembered: Remembered,
        readers: Readers,
    ) -> io::Result<(u64, Readers)> {
        BITMAP_ORDERS.for_each(|order| self.close_table(order));
        catalogue.owners.resize_with(self.tables.len(), Vec::new);
        let root = Root {
            owners: catalogue.owners.iter().map(|list| self.add_chunk(list)).collect(),
            unusual: self.add_keys(&catalogue.unusual),
            sections: self.add_sections(catalogue.records),
            tables: std::mem::take(&mut self.tables),
            remembered,
        };
        let root = self.add_chunk(&root.encode());
        self.write(&root.offset.to_le_bytes());
        self.write(&root.len.to_le_bytes());
        self.write(&self.sum.clone().finalize().to_le_bytes());
        self.fault.take().map_or(Ok(()), Err)?;
        self.out.flush()?;
        self.out.get_ref().sync_all()?;
        let readers = readers.admit_to(self.out.get_ref())?;
        // Once the name is free it may be the next writer's, which a signal must not remove.
        self.removal = None;
        let renamed = fs::rename(&self.path, self.path.with_file_name(INDEX_NAME));
        renamed.inspect_err(|_| _ = fs::remove_file(&self.path)).map(|()| (self.len, readers))
    }
}

impl Drop for IndexWriter {
    fn drop(&mut self) {
        if self.removal.take().is_some() {
            let _ = fs::remove_file(&self.path);
        }
    }
}
