//! Knows the files and blocks of the old index by their digests, and copies what a new one still needs.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Read};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use twox_hash::XxHash3_64;

use super::key::Key;
use super::numbers::damaged;
use super::reader::IndexReader;
use super::record::{BlockRecord, FileRecord};
use super::writer::IndexWriter;
use crate::sys::file_reader::FileReader;

/// Files and blocks are known by their length and their digest.
#[derive(Default)]
pub struct KnownTexts<'a> {
    old: Option<&'a IndexReader>,
    file_sizes: FxHashSet<u64>,
    files: FxHashMap<(u64, u64), Key>,
    blocks: FxHashMap<(u64, u64), BlockRecord>,
}

impl<'a> KnownTexts<'a> {
    pub fn of(old: &'a IndexReader) -> io::Result<Self> {
        let mut known = Self { old: Some(old), ..Self::default() };
        old.for_each_file(|key, record| {
            if let Some(digest) = record.digest {
                known.file_sizes.insert(record.stamp.size);
                known.files.insert((record.stamp.size, digest), key);
            }
            known.blocks.extend(record.blocks().map(|block| ((block.len, block.digest), *block)));
        })?;
        Ok(known)
    }

    pub fn has_file_of(&self, size: u64) -> bool {
        self.file_sizes.contains(&size)
    }

    pub fn file(&self, size: u64, digest: u64) -> Option<FileRecord> {
        self.old?.file(*self.files.get(&(size, digest))?).ok()?
    }

    pub fn block(&self, len: u64, digest: u64) -> Option<BlockRecord> {
        self.blocks.get(&(len, digest)).copied()
    }
}

pub fn digest_of(bytes: &[u8]) -> u64 {
    XxHash3_64::oneshot(bytes)
}

/// Of its first `size` bytes. `buffer` is scratch space.
pub fn digest_of_file(file: &Arc<File>, size: u64, buffer: &mut Vec<u8>) -> io::Result<u64> {
    const PIECE_LEN: u64 = 128 << 10;
    buffer.resize(PIECE_LEN as usize, 0);
    let mut reader = FileReader::new(file, 0);
    let mut hasher = XxHash3_64::new();
    for start in (0..size).step_by(PIECE_LEN as usize) {
        let piece = &mut buffer[..PIECE_LEN.min(size - start) as usize];
        reader.read_exact(piece)?;
        hasher.write(piece);
    }
    Ok(hasher.finish())
}

/// Copies the bitmaps and windows of `old` that `records` refer to, and makes them refer to the copies.
pub fn carry_over<'r>(
    old: &IndexReader,
    records: impl Iterator<Item = &'r mut FileRecord>,
    writer: &mut IndexWriter,
) -> io::Result<()> {
    let mut by_table: Vec<Vec<&mut BlockRecord>> =
        old.root.tables.iter().map(|_| Vec::new()).collect();
    let mut windows = FxHashMap::default();
    for FileRecord { texts, entries, .. } in records {
        for block in texts.iter_mut().flat_map(|text| &mut text.blocks).filter(|it| it.is_stored) {
            by_table[block.slot.table].push(block);
        }
        for entry in entries.iter_mut().filter(|entry| entry.is_stored && entry.window.len > 0) {
            entry.window = match windows.get(&entry.window.offset) {
                Some(&copy) => copy,
                None => {
                    let copy = writer.add_chunk(&old.chunk(entry.window)?);
                    *windows.entry(entry.window.offset).or_insert(copy)
                }
            };
        }
    }
    for (table, mut blocks) in old.root.tables.iter().zip(by_table) {
        blocks.sort_unstable_by_key(|block| block.slot.column);
        let columns: Vec<_> = blocks.chunk_by_mut(|a, b| a.slot == b.slot).collect();
        if columns.len() == table.columns && table.is_full() {
            let number = writer.add_table(*table, |page| old.chunk(table.page(page)))?;
            columns.into_iter().flatten().for_each(|block| block.slot.table = number);
        } else if !columns.is_empty() && !writer.has_failed() {
            let mut bitmaps = old.bitmaps(table)?;
            for blocks in columns {
                let bitmap = bitmaps.get_mut(blocks[0].slot.column).ok_or_else(damaged)?;
                let slot = writer.add_bitmap(std::mem::take(bitmap));
                blocks.iter_mut().for_each(|block| block.slot = slot);
            }
        }
    }
    Ok(())
}
