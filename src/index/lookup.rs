//! Looks up the inputs of one search in the indexes that cover them.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::choice::{Request, choose};
use super::excerpts::ChosenFile;
use super::fetch::Fetcher;
use super::query::GramQuery;
use super::reader::IndexReader;
use super::record::Key;
use super::table::{Columns, Slot};
use crate::input::{IndexedDirectory, Input, Opener, Problem, Texts, describe};
use crate::sys::stamp::{Stamp, is_own_file};
use crate::sys::threads::lock;

/// An index up to this size is checked whole, which takes less time than starting a thread.
const LARGEST_CHECKED_WHOLE: u64 = 128 << 10;

/// A walk may pass through any number of indexes, and each holds a file open.
const MOST_OPEN: usize = 16;

/// It serves one search, since it remembers which blocks pass that search's query.
#[derive(Default)]
pub struct Lookup {
    /// Made when the first index is found. It holds `None` if no index can help.
    request: OnceLock<Option<(Request, GramQuery)>>,
    indexes: Mutex<FxHashMap<Arc<Path>, Option<Arc<OpenIndex>>>>,
    warnings: Arc<Warnings>,
}

/// What one thread knows of the directory of its last input.
#[derive(Default)]
pub struct RecentDirectory(Option<(Arc<IndexedDirectory>, Option<IndexAndKey>)>);

/// The index that covers a directory, and the directory's key in it.
type IndexAndKey = (Arc<OpenIndex>, Key);

pub(super) struct OpenIndex {
    path: Arc<Path>,
    reader: IndexReader,
    /// By table: the columns that pass the query.
    passing: Vec<OnceLock<Option<Columns>>>,
    is_damaged: AtomicBool,
    warnings: Arc<Warnings>,
}

#[derive(Default)]
struct Warnings {
    by_index: Mutex<BTreeMap<Arc<Path>, Problem>>,
}

impl Lookup {
    /// The texts of an input, without the blocks that cannot matter. `None` if it should be read in
    /// the usual way, which also reports whatever is wrong with it.
    pub fn open<'a>(
        &self,
        input: &Input,
        opener: &Opener,
        recent: &mut RecentDirectory,
        request: impl FnOnce() -> Option<Request>,
    ) -> Option<Texts<'a>> {
        let (index, directory) = self.index_of(input.indexed.as_ref()?, recent)?;
        let useful = || {
            let request = request()?;
            let query = GramQuery::of(&request.requirement);
            (!query.passes_everything()).then_some((request, query))
        };
        let (request, query) = self.request.get_or_init(useful).as_ref()?;
        let key = directory.with_name(input.path.file_name()?);
        let record = index.attempt(|reader| reader.record(key))??;
        let texts =
            choose(&record, request, input, opener, |block| index.passes(block.slot, query))?;

        // The stamp is asked for last, so that a file which must be read anyway costs no system call.
        let reads_any = texts.iter().any(|text| text.is_read.contains(&true));
        let file = reads_any.then(|| input.open()).transpose().ok()?;
        let metadata = file.as_ref().map_or_else(|| input.metadata(), File::metadata).ok()?;
        if Stamp::of(&metadata)? != record.stamp {
            return None;
        }
        let fetcher = file.map(|file| Fetcher::new(Arc::clone(index), file, input, opener).into());
        Some(ChosenFile { record, texts, fetcher }.into_texts(opener.reading))
    }

    /// One for each index that could not be used, in the order of their paths.
    pub fn take_warnings(&self) -> Vec<Problem> {
        std::mem::take(&mut *lock(&self.warnings.by_index)).into_values().collect()
    }

    fn index_of<'r>(
        &self,
        directory: &Arc<IndexedDirectory>,
        RecentDirectory(recent): &'r mut RecentDirectory,
    ) -> Option<&'r IndexAndKey> {
        if recent.as_ref().is_none_or(|(known, _)| !Arc::ptr_eq(known, directory)) {
            let mut indexes = lock(&self.indexes);
            if indexes.len() > MOST_OPEN {
                indexes.clear();
            }
            let path = &directory.index;
            let index = indexes.entry(Arc::clone(path)).or_insert_with(|| self.open_index(path));
            let found = index.clone().map(|index| (index, Key::of_directory(&directory.relative)));
            *recent = Some((Arc::clone(directory), found));
        }
        recent.as_ref()?.1.as_ref()
    }

    fn open_index(&self, path: &Arc<Path>) -> Option<Arc<OpenIndex>> {
        // Another user could hide matches with an index that claims a file has none.
        path.symlink_metadata().ok().filter(is_own_file)?;
        let file = File::open(path).ok()?;
        file.metadata().ok().filter(is_own_file)?;
        let checked = IndexReader::open(file).and_then(|reader| match reader.len {
            ..=LARGEST_CHECKED_WHOLE => reader.check_whole().map(|()| reader),
            _ => Ok(reader),
        });
        let reader = checked.inspect_err(|fault| self.warnings.add(path, fault)).ok()?;
        Some(Arc::new(OpenIndex {
            path: Arc::clone(path),
            passing: reader.tables.iter().map(|_| OnceLock::new()).collect(),
            reader,
            is_damaged: AtomicBool::new(false),
            warnings: Arc::clone(&self.warnings),
        }))
    }
}

impl OpenIndex {
    /// The first fault gets a warning, and ends the use of the index.
    pub fn attempt<T>(&self, read: impl FnOnce(&IndexReader) -> io::Result<T>) -> Option<T> {
        if self.is_damaged.load(Relaxed) {
            return None;
        }
        let give_up = |fault: &io::Error| {
            self.is_damaged.store(true, Relaxed);
            self.warnings.add(&self.path, fault);
        };
        read(&self.reader).inspect_err(give_up).ok()
    }

    fn passes(&self, Slot { table, column }: Slot, query: &GramQuery) -> Option<bool> {
        let find = || self.attempt(|reader| reader.passing(&reader.tables[table], query));
        Some(self.passing[table].get_or_init(find).as_ref()?.contains(column))
    }
}

impl Warnings {
    fn add(&self, index: &Arc<Path>, fault: &io::Error) {
        let cause = format!("{}, so it is not used; `pmgrep index` renews it", describe(fault));
        lock(&self.by_index).entry(Arc::clone(index)).or_insert(Problem::warning(index, cause));
    }
}
