//! Writes a directory's index anew. The files that have not changed are copied from the old one.

use std::fs::File;
use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::clock::FileClock;
use super::describe::{Describer, Scratch};
use super::numbers::damaged;
use super::reader::IndexReader;
use super::record::Key;
use super::writer::IndexWriter;
use crate::input::{
    FilterOptions, Filters, INDEX_NAME, Input, Inputs, Opener, Problem, Reading, Unpack,
    WalkOptions, describe,
};
use crate::sys::stamp::{Stamp, is_own_file};
use crate::sys::threads::{self, BusyThreads, lock, with_helpers};

#[derive(Clone, Copy)]
pub struct UpdateSettings {
    /// About so much text shares a bitmap, and is read as one.
    pub block_len: u64,
    /// A file with a longer line is left out, since each thread holds a whole line.
    pub max_line: usize,
    pub threads: Option<NonZeroUsize>,
}

impl Default for UpdateSettings {
    fn default() -> Self {
        Self { block_len: 1 << 20, max_line: 32 << 20, threads: None }
    }
}

/// An update that knows which files it must read.
pub struct Update {
    writer: IndexWriter,
    clock: FileClock,
    old: Option<IndexReader>,
    unchanged: Vec<Key>,
    changed: Vec<ChangedFile>,
    problems: Vec<Problem>,
}

struct ChangedFile {
    key: Key,
    input: Input,
    stamp: Stamp,
}

impl Update {
    /// Walks the directory. Like [`Update::run`], it fails only if the index cannot be written.
    pub fn plan(directory: &Path) -> io::Result<Self> {
        let writer = IndexWriter::create(directory)?;
        let mut problems = Vec::new();
        let path = directory.join(INDEX_NAME);
        let old = open_whole(&path).unwrap_or_else(|error| {
            let cause = format!("{}, so every file is read", describe(&error));
            problems.push(Problem::warning(&path, cause));
            None
        });
        let clock = FileClock::new(writer.stamp()?);
        let mut update =
            Self { writer, clock, old, unchanged: Vec::new(), changed: Vec::new(), problems };
        for next in walk(directory)? {
            if let Err(problem) = next.and_then(|input| update.note(input, directory)) {
                update.problems.push(problem);
            }
        }
        Ok(update)
    }

    fn note(&mut self, input: Input, root: &Path) -> Result<(), Problem> {
        let stamp = match input.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            found => Stamp::of(&found.map_err(|error| Problem::error(&input.path, &error))?),
        };
        // The files of /proc have no size, and their stamps do not follow their text.
        let stamp = stamp.filter(|stamp| stamp.size > 0);
        let Some((key, stamp)) = key_of(&input.path, root).zip(stamp) else { return Ok(()) };
        let known = self.old.as_ref().and_then(|old| old.record(key).ok()?);
        match known.is_some_and(|record| record.stamp == stamp && !record.is_outdated(&input)) {
            true => self.unchanged.push(key),
            false => self.changed.push(ChangedFile { key, input, stamp }),
        }
        Ok(())
    }

    pub fn bytes_to_read(&self) -> u64 {
        self.changed.iter().map(|file| file.stamp.size).sum()
    }

    /// Returns what was wrong with the files that it left out. `bytes_read` follows its progress.
    pub fn run(
        self,
        settings: UpdateSettings,
        bytes_read: &Arc<AtomicU64>,
    ) -> io::Result<Vec<Problem>> {
        let Self { mut writer, clock, old, unchanged, changed, mut problems } = self;
        if let Some(old) = old {
            copy_records(&old, &unchanged, &mut writer)?;
        }
        let reading = Reading {
            max_line: settings.max_line,
            least_mapped_text: u64::MAX,
            unpack: Unpack::All,
            threads: settings.threads,
            ..Reading::default()
        };
        let mut opener = Opener::new(reading);
        opener.bytes_read = Arc::clone(bytes_read);
        let writer = Mutex::new(writer);
        let describer = Describer {
            opener: &opener,
            writer: &writer,
            block_len: settings.block_len,
            threads: threads::count(settings.threads),
            busy: BusyThreads::default(),
        };
        let mut faults = add_files(&describer, changed, &clock);
        faults.sort_by(|a, b| a.0.cmp(&b.0));
        problems.extend(faults.iter().map(|(path, fault)| left_out(path, fault)));
        let writer = writer.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
        writer.finish().map(|()| problems)
    }
}

/// The files that `zgrep` would search.
pub fn walk(directory: &Path) -> io::Result<Inputs> {
    let filters = Filters::new(&FilterOptions { unpacks: true, ..FilterOptions::default() });
    let options =
        WalkOptions { unpacks: true, ..WalkOptions::new(filters.map_err(io::Error::other)?) };
    Ok(Inputs::new(Some(vec![directory.to_owned()]), options))
}

fn key_of(path: &Path, root: &Path) -> Option<Key> {
    let relative = path.strip_prefix(root).ok()?;
    Some(Key::of_directory(relative.parent()?).with_name(relative.file_name()?))
}

/// `None` if this user has no index there.
fn open_whole(path: &Path) -> io::Result<Option<IndexReader>> {
    if !path.symlink_metadata().is_ok_and(|found| is_own_file(&found)) {
        return Ok(None);
    }
    let index = IndexReader::open(File::open(path)?)?;
    index.check_whole().map(|()| Some(index))
}

fn copy_records(old: &IndexReader, keys: &[Key], writer: &mut IndexWriter) -> io::Result<()> {
    let record_of = |key| old.record(key)?.ok_or_else(damaged);
    // For each old slot, the new one if it is in use.
    let mut slots: Vec<_> = old.tables.iter().map(|table| vec![None; table.columns]).collect();
    for &key in keys {
        for block in record_of(key)?.blocks() {
            slots[block.slot.table][block.slot.column] = Some(block.slot);
        }
    }
    for (table, slots) in old.tables.iter().zip(&mut slots) {
        if slots.iter().any(Option::is_some) && !writer.has_failed() {
            for (bitmap, slot) in old.bitmaps(table)?.into_iter().zip(slots) {
                *slot = slot.map(|_| writer.add_bitmap(bitmap));
            }
        }
    }
    for &key in keys {
        let mut record = record_of(key)?;
        for block in record.texts.iter_mut().flat_map(|text| &mut text.blocks) {
            block.slot = slots[block.slot.table][block.slot.column].ok_or_else(damaged)?;
        }
        for entry in record.entries.iter_mut().filter(|entry| entry.window.len > 0) {
            entry.window = writer.add_chunk(&old.chunk(entry.window)?);
        }
        writer.add_record(key, &record);
    }
    Ok(())
}

/// Returns the faults of those that it could not read.
fn add_files(
    describer: &Describer,
    files: Vec<ChangedFile>,
    clock: &FileClock,
) -> Vec<(PathBuf, io::Error)> {
    let helpers = describer.threads.min(files.len()).saturating_sub(1);
    let queue = Mutex::new(files.into_iter());
    let faults = Mutex::new(Vec::new());
    let take = || lock(&queue).next().filter(|_| !lock(describer.writer).has_failed());
    let work = || {
        let _busy = describer.busy.enter();
        let mut scratch = Scratch::default();
        while let Some(ChangedFile { key, input, stamp }) = take() {
            let described = input.open().map(Arc::new).and_then(|file| {
                if !clock.settle(&file, stamp) {
                    describer.opener.bytes_read.fetch_add(stamp.size, Relaxed);
                    return Ok(None);
                }
                describer.describe(&input.with_open_file(&file), stamp, &mut scratch)
            });
            match described {
                Ok(Some(record)) => lock(describer.writer).add_record(key, &record),
                Ok(None) => {}
                Err(fault) if fault.kind() == io::ErrorKind::NotFound => {}
                Err(fault) => lock(&faults).push((input.path, fault)),
            }
        }
    };
    with_helpers(helpers, work, work);
    std::mem::take(&mut lock(&faults))
}

fn left_out(path: &Path, fault: &io::Error) -> Problem {
    let cause = format!("{}, so it was left out of the index", describe(fault));
    // A search has a higher limit on lines, and may find nothing wrong with the file.
    let is_error = fault.kind() != io::ErrorKind::QuotaExceeded;
    Problem { path: path.to_owned(), cause, is_error }
}
