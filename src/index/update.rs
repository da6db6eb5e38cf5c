//! Writes a directory's index anew. Text that the old one knows is not indexed again.

use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::catalogue::{Catalogue, ListedFile};
use super::clock::FileClock;
use super::describe::{Describer, Scratch};
use super::inventory::{FoundFile, Inventory, open_old};
use super::numbers::VERSION;
use super::reader::IndexReader;
use super::record::FileRecord;
use super::reuse::{KnownTexts, carry_over};
use super::root::Remembered;
use super::writer::IndexWriter;
use crate::input::{INDEX_NAME, Opener, Problem, Reading, Unpack, describe};
use crate::sys::access::Readers;
use crate::sys::stamp::Stamp;
use crate::sys::threads::{self, BusyThreads, lock, with_helpers};

/// What is `None` stays as it was in the last update.
#[derive(Clone, Copy, Debug)]
pub struct UpdateSettings {
    /// About so much text shares a bitmap, and is read as one.
    pub block_len: Option<u64>,
    pub is_shared: Option<bool>,
    /// A file with a longer line is left out, since each thread holds a whole line.
    pub max_line: usize,
    pub threads: Option<NonZeroUsize>,
    /// False if no file may be mapped.
    pub maps: bool,
}

impl Default for UpdateSettings {
    fn default() -> Self {
        Self { block_len: None, is_shared: None, max_line: 32 << 20, threads: None, maps: true }
    }
}

/// What an update did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexUpdate {
    /// Files that were not opened, since their size, times and identity were as in the old index.
    pub files_unchanged: u64,
    /// Files that were read, to be indexed or to be known by their checksums.
    pub files_read: u64,
    /// Files that could not be indexed. A search reads them in full.
    pub files_left_out: u64,
    /// The text, as decoded, that the old index did not know.
    pub bytes_indexed: u64,
    /// The size of the new index.
    pub index_bytes: u64,
}

/// An update that knows which files it must read.
pub struct Update {
    path: PathBuf,
    settings: UpdateSettings,
    remembered: Remembered,
    writer: IndexWriter,
    clock: FileClock,
    /// Absent too if it is of an earlier version, whose bitmaps were made otherwise.
    old: Option<IndexReader>,
    inventory: Inventory,
    problems: Vec<Problem>,
}

impl Update {
    /// Walks the directory. Like [`Update::run`], it fails only if the index cannot be written.
    pub fn plan(directory: &Path, settings: UpdateSettings) -> io::Result<Self> {
        let writer = IndexWriter::create(directory)?;
        let mut problems = Vec::new();
        let old = open_old(directory, &mut problems);
        let last = old.as_ref().map_or_else(Remembered::default, IndexReader::remembered);
        let remembered = Remembered {
            block_len: settings.block_len.unwrap_or(last.block_len),
            is_shared: settings.is_shared.unwrap_or(last.is_shared),
        };
        let old = old.filter(|old| old.version == VERSION);
        let clock = FileClock::new(writer.stamp()?);
        let is_shared = remembered.is_shared;
        let inventory =
            Inventory::take(directory, old.as_ref(), Some(clock), is_shared, &mut problems)?;
        let path = directory.join(INDEX_NAME);
        Ok(Self { path, settings, remembered, writer, clock, old, inventory, problems })
    }

    pub fn bytes_to_read(&self) -> u64 {
        self.inventory.files.iter().filter(|file| must_read(file)).map(|it| it.stamp.size).sum()
    }

    /// Also returns what was wrong with the files that it left out. `bytes_read` follows its progress.
    pub fn run(self, bytes_read: &Arc<AtomicU64>) -> io::Result<(IndexUpdate, Vec<Problem>)> {
        let Self { path, settings, remembered, writer, clock, old, inventory, mut problems } = self;
        let Inventory { mut files, directories } = inventory;
        let reading = Reading {
            max_line: settings.max_line,
            least_mapped_text: u64::MAX,
            unpack: Unpack::All,
            threads: settings.threads,
            maps: settings.maps,
            ..Reading::default()
        };
        let opener = Opener { bytes_read: Arc::clone(bytes_read), ..Opener::new(reading) };
        let file_count = files.len() as u64;
        let changed: Vec<_> = files.iter_mut().filter(|file| must_read(file)).collect();
        let files_read = changed.len() as u64;
        let known = old.as_ref().filter(|_| files_read > 0).map(KnownTexts::of).transpose()?;
        let writer = Mutex::new(writer);
        let describer = Describer {
            opener: &opener,
            writer: &writer,
            known: known.unwrap_or_default(),
            block_len: remembered.block_len,
            threads: threads::count(settings.threads),
            busy: BusyThreads::default(),
            bytes_indexed: AtomicU64::new(0),
        };
        problems.extend(read_files(&describer, changed, clock));
        let bytes_indexed = describer.bytes_indexed.into_inner();
        let mut writer = writer.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);

        let indexed =
            |file: &&FoundFile| file.record.as_ref().is_some_and(|it| !it.traits.is_left_out);
        let files_left_out = file_count - files.iter().filter(indexed).count() as u64;
        let listed = directories.iter().filter(|it| it.entries.is_some()).map(|it| it.readers);
        let all_readers = files.iter().filter(indexed).map(|file| file.readers).chain(listed);
        let readers = all_readers.fold(Readers::Everyone, Readers::and);
        let readers = if remembered.is_shared { readers } else { Readers::OnlyOwner };

        let mut files: Vec<_> = (files.into_iter())
            .filter_map(|FoundFile { key, parent, record, .. }| {
                Some(ListedFile { key, parent, record: record? })
            })
            .collect();
        if let Some(old) = &old {
            carry_over(old, files.iter_mut().map(|file| &mut file.record), &mut writer)?;
        }
        let (index_bytes, readers) =
            writer.finish(Catalogue::of(files, &directories), remembered, readers)?;
        if settings.is_shared == Some(true) && readers == Readers::OnlyOwner {
            let cause = "no group of this user's may read every file in it, so it stays private";
            problems.push(Problem::warning(&path, cause.into()));
        }
        let files_unchanged = file_count - files_read;
        let done =
            IndexUpdate { files_unchanged, files_read, files_left_out, bytes_indexed, index_bytes };
        Ok((done, problems))
    }
}

/// A file that was left out is tried again, since the cause may lie outside it.
fn must_read(file: &FoundFile) -> bool {
    !file.is_unchanged() || file.record.as_ref().is_some_and(|record| record.traits.is_left_out)
}

/// Gives each file a new record in the place of its old one. Returns the faults that it met.
fn read_files(describer: &Describer, files: Vec<&mut FoundFile>, clock: FileClock) -> Vec<Problem> {
    let helpers = describer.threads.min(files.len()).saturating_sub(1);
    let queue = Mutex::new(files.into_iter());
    let problems = Mutex::new(Vec::new());
    let take = || lock(&queue).next().filter(|_| !lock(describer.writer).has_failed());
    let work = || {
        let _busy = describer.busy.enter();
        let mut scratch = Scratch::default();
        while let Some(FoundFile { input, stamp, record, .. }) = take() {
            // The files of /proc have no size, and their stamps do not follow their text.
            if stamp.size == 0 {
                *record = Some(FileRecord::without_texts(*stamp));
                continue;
            }
            let described = input.open().map(Arc::new).and_then(|file| {
                if !clock.settle(&file, *stamp) {
                    describer.opener.bytes_read.fetch_add(stamp.size, Relaxed);
                    return Ok(None);
                }
                describer.describe(&input.with_open_file(&file), &file, *stamp, &mut scratch)
            });
            *record = Some(match described {
                Ok(Some(record)) => record,
                Err(fault) if fault.kind() != io::ErrorKind::NotFound => {
                    lock(&problems).push(left_out(&input.path, &fault));
                    FileRecord::left_out(*stamp)
                }
                // It is changing, so it gets a stamp that no file has.
                _ => FileRecord::left_out(Stamp::default()),
            });
        }
    };
    with_helpers(helpers, work, work);
    let mut problems = std::mem::take(&mut *lock(&problems));
    problems.sort_by(|a, b| a.path.cmp(&b.path));
    problems
}

fn left_out(path: &Path, fault: &io::Error) -> Problem {
    let cause = format!("{}, so it was left out of the index", describe(fault));
    // A search has a higher limit on lines, and may find nothing wrong with the file.
    let is_error = fault.kind() != io::ErrorKind::QuotaExceeded;
    Problem { path: path.to_owned(), cause, is_error }
}
