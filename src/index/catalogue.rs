//! The records of all files and directories, and the lists that lead from a query to its files
//! without a look at the others.

use rustc_hash::FxHashSet;

use super::directory::{DirectoryRecord, EntryInIndex};
use super::inventory::FoundDirectory;
use super::key::Key;
use super::numbers::{Fields, push_number};
use super::record::FileRecord;
use super::table::Slot;
use crate::input::{EntryKind, INDEX_NAME, UNFINISHED_INDEX_NAME};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RecordKind {
    File,
    Directory,
    /// A directory that could not be read, or two paths that have the same key.
    Unknown,
}

/// A record as a section holds it.
pub struct StoredRecord<'a> {
    pub kind: RecordKind,
    /// The directory that it is in. The top one is its own.
    pub parent: Key,
    pub body: &'a [u8],
}

impl<'a> StoredRecord<'a> {
    fn start(kind: RecordKind, parent: Key) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(96);
        bytes.push(kind as u8);
        bytes.extend(parent.0.to_le_bytes());
        bytes
    }

    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        let mut fields = Fields(bytes);
        let kinds = [RecordKind::File, RecordKind::Directory, RecordKind::Unknown];
        Some(Self { kind: *kinds.get(fields.count()?)?, parent: fields.key()?, body: fields.0 })
    }
}

pub struct ListedFile {
    pub key: Key,
    pub parent: Key,
    pub record: FileRecord,
}

#[derive(Default)]
pub struct Catalogue {
    /// By key.
    pub records: Vec<(Key, Vec<u8>)>,
    /// By table: each column with the key of a file that has that block.
    pub owners: Vec<Vec<u8>>,
    /// The files that a search may need even if none of their bitmaps passes.
    pub unusual: Vec<Key>,
}

impl Catalogue {
    pub fn of(files: Vec<ListedFile>, directories: &[FoundDirectory]) -> Self {
        let mut catalogue = Self::default();
        let keys_of_directories = directories.iter().map(|it| Key::of_directory(&it.relative));
        let keys = files.iter().map(|file| file.key).chain(keys_of_directories).collect();
        files.into_iter().for_each(|file| catalogue.add_file(file));
        directories.iter().for_each(|directory| catalogue.add_directory(directory, &keys));
        catalogue.records.sort_unstable_by_key(|(key, _)| *key);
        catalogue.records.dedup_by(|(key, _), (kept_key, kept)| {
            if key == kept_key {
                kept[0] = RecordKind::Unknown as u8;
                catalogue.unusual.push(*key);
            }
            key == kept_key
        });
        catalogue
    }

    fn add_file(&mut self, ListedFile { key, parent, record }: ListedFile) {
        for Slot { table, column } in record.blocks().map(|block| block.slot) {
            self.owners.resize_with(self.owners.len().max(table + 1), Vec::new);
            push_number(&mut self.owners[table], column as u64);
            self.owners[table].extend(key.0.to_le_bytes());
        }
        self.unusual.extend(record.is_unusual().then_some(key));
        let mut bytes = StoredRecord::start(RecordKind::File, parent);
        record.encode(&mut bytes);
        self.records.push((key, bytes));
    }

    fn add_directory(&mut self, directory: &FoundDirectory, keys: &FxHashSet<Key>) {
        let FoundDirectory { relative, stamp, entries, .. } = directory;
        let key = Key::of_directory(relative);
        let parent = relative.parent().map_or(key, Key::of_directory);
        let Some(entries) = entries else {
            self.unusual.push(key);
            return self.records.push((key, StoredRecord::start(RecordKind::Unknown, parent)));
        };
        // The index of a directory below takes over there, so a walk must be shown it.
        let is_own = |name| key == parent && (name == INDEX_NAME || name == UNFINISHED_INDEX_NAME);
        let entries: Vec<_> = (entries.iter().filter(|entry| !is_own(entry.name.as_os_str())))
            .map(|entry| {
                let name = entry.name.as_encoded_bytes();
                let own_key = match entry.kind {
                    EntryKind::Directory => Key::of_directory(&relative.join(&entry.name)),
                    _ => key.of_file(name),
                };
                let has_record = keys.contains(&own_key);
                EntryInIndex { name, kind: entry.kind, inode: entry.inode, has_record }
            })
            .collect();
        let mut bytes = StoredRecord::start(RecordKind::Directory, parent);
        DirectoryRecord { stamp: *stamp, entries }.encode(&mut bytes);
        self.records.push((key, bytes));
    }
}
