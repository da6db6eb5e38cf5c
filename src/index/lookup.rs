//! Looks up the inputs of one search in the indexes that cover them.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::{Chooser, Demand, Demands, Unused};
use super::excerpts::ChosenFile;
use super::fetch::Fetcher;
use super::key::Key;
use super::ownership::open_trusted;
use super::reader::IndexReader;
use super::request::{Request, Shapes};
use super::table::Columns;
use crate::input::{IndexedDirectory, Input, Opener, Problem, Texts, describe};
use crate::sys::stamp::Stamp;
use crate::sys::threads::lock;

/// An index up to this size is checked whole, which takes less time than starting a thread.
const LARGEST_CHECKED_WHOLE: u64 = 128 << 10;

/// A walk may pass through any number of indexes, and each holds a file open.
const MOST_OPEN: usize = 16;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum IndexUse {
    #[default]
    None,
    /// It speaks only for the files whose stamps are unchanged.
    Checked,
    /// It gives the list of files, and none that it rules out is looked at.
    Trusted,
}

/// It serves one search, since it remembers which blocks pass that search's query.
pub struct Lookup {
    pub(super) is_trusted: bool,
    /// It is asked when the first index is found. The error says why no index can help.
    ask: Box<dyn Fn() -> Result<Request, Unused> + Send + Sync>,
    request: OnceLock<Result<Request, Unused>>,
    /// For an index of version 1, and of a later one.
    demands: [OnceLock<Demands>; 2],
    indexes: Mutex<FxHashMap<Arc<Path>, Opened>>,
    warnings: Arc<Warnings>,
    /// Present if they are wanted: how many files each outcome has had.
    outcomes: Option<Mutex<BTreeMap<Result<(), Unused>, u64>>>,
}

type Opened = Result<Arc<OpenIndex>, Unused>;

/// What one thread knows of the directory of its last input.
#[derive(Default)]
pub struct RecentDirectory(Option<(Arc<IndexedDirectory>, Opened, Key)>);

pub(super) struct OpenIndex {
    path: Arc<Path>,
    pub reader: IndexReader,
    /// By demand and then by table: the columns that pass.
    passing: OnceLock<Vec<OnceLock<Option<Columns>>>>,
    /// Under trust: the files that may be needed and the directories above them, unless all are.
    pub needed: OnceLock<Option<FxHashSet<Key>>>,
    is_damaged: AtomicBool,
    warnings: Arc<Warnings>,
}

#[derive(Default)]
struct Warnings {
    by_index: Mutex<BTreeMap<Arc<Path>, Problem>>,
}

pub(super) const DAMAGED: Unused = "the index is damaged, or of a later version";

impl Lookup {
    pub fn new(
        index_use: IndexUse,
        explains: bool,
        ask: impl Fn() -> Result<Request, Unused> + Send + Sync + 'static,
    ) -> Self {
        let (request, demands, indexes, warnings) = Default::default();
        let is_trusted = index_use == IndexUse::Trusted;
        Self {
            is_trusted,
            ask: Box::new(ask),
            request,
            demands,
            indexes,
            warnings,
            outcomes: explains.then(Mutex::default),
        }
    }

    /// The texts of an input, without the blocks that cannot matter. `None` if it should be read in
    /// the usual way, which also reports whatever is wrong with it.
    pub fn open<'a>(
        &self,
        input: &Input,
        opener: &Opener,
        recent: &mut RecentDirectory,
        shapes: &mut dyn Shapes,
    ) -> Option<Texts<'a>> {
        let directory = input.indexed.as_ref()?;
        if recent.0.as_ref().is_none_or(|(known, ..)| !Arc::ptr_eq(known, directory)) {
            recent.0 = Some((
                Arc::clone(directory),
                self.index_of(directory),
                Key::of_directory(&directory.relative),
            ));
        }
        let (_, index, parent) = recent.0.as_ref()?;
        let name = input.path.file_name()?.as_encoded_bytes();
        let chosen = index.as_ref().map_err(|&why| why).and_then(|index| {
            self.choose(
                index,
                index.reader.key_of(&directory.relative, *parent, name),
                input,
                opener,
                shapes,
            )
        });
        if let Some(outcomes) = &self.outcomes {
            *lock(outcomes).entry(chosen.as_ref().map(drop).map_err(|&why| why)).or_default() += 1;
        }
        Some(chosen.ok()?.into_texts(opener.reading))
    }

    fn choose(
        &self,
        index: &Arc<OpenIndex>,
        key: Key,
        input: &Input,
        opener: &Opener,
        shapes: &mut dyn Shapes,
    ) -> Result<ChosenFile, Unused> {
        const CHANGED: Unused = "they are new, or have changed since the last update";
        let (request, demands) = self.demands_on(index)?;
        let record = index.attempt(|reader| reader.file(key)).ok_or(DAMAGED)?.ok_or(CHANGED)?;
        let chooser = Chooser { record: &record, request, demands, index, input, opener };
        let mut texts = chooser.choose(shapes)?;

        // The stamp is asked for last, so that a file which must be read anyway costs no system call.
        let reads_any = texts.iter().any(|text| text.is_read.contains(&true));
        let file = reads_any.then(|| input.open()).transpose().map_err(|_| CHANGED)?;
        if reads_any || !self.is_trusted {
            let metadata = file.as_ref().map_or_else(|| input.metadata(), File::metadata);
            metadata
                .ok()
                .and_then(|it| Stamp::of(&it))
                .filter(|&stamp| stamp == record.stamp)
                .ok_or(CHANGED)?;
        }
        let fetcher =
            file.map(|file| Box::new(Fetcher::new(Arc::clone(index), file, input, opener)));
        fetcher.iter().try_for_each(|fetcher| chooser.complete(&mut texts, fetcher, shapes))?;
        Ok(ChosenFile { record, texts, fetcher })
    }

    pub(super) fn demands_on(&self, index: &OpenIndex) -> Result<(&Request, &Demands), Unused> {
        let request = self.request.get_or_init(&self.ask).as_ref().map_err(|&why| why)?;
        let is_later = index.reader.version > 1;
        let demands =
            self.demands[usize::from(is_later)].get_or_init(|| Demands::of(request, is_later));
        match demands.all.is_empty() && request.times.is_none_or(|it| it.window.is_none()) {
            true => Err("the search has no five known characters in a row, and no window of time"),
            false => Ok((request, demands)),
        }
    }

    /// One for each index that could not be used, in the order of their paths.
    pub fn take_warnings(&self) -> Vec<Problem> {
        std::mem::take(&mut *lock(&self.warnings.by_index)).into_values().collect()
    }

    /// A line for each reason why an index did or did not help, if that was asked for.
    pub fn explanation(&self) -> String {
        let line = |(outcome, &count): (&Result<(), Unused>, &u64)| match outcome {
            Ok(()) => format!("index: used for {count} of the files\n"),
            Err(why) => format!("index: not used for {count} of the files, since {why}\n"),
        };
        self.outcomes.iter().map(|all| lock(all).iter().map(line).collect::<String>()).collect()
    }

    pub(super) fn index_of(&self, directory: &IndexedDirectory) -> Result<Arc<OpenIndex>, Unused> {
        let mut indexes = lock(&self.indexes);
        if indexes.len() > MOST_OPEN {
            indexes.clear();
        }
        indexes
            .entry(Arc::clone(&directory.index))
            .or_insert_with(|| self.open_index(&directory.index))
            .clone()
    }

    fn open_index(&self, path: &Arc<Path>) -> Result<Arc<OpenIndex>, Unused> {
        let file = open_trusted(path)
            .map_err(|_| "this user may not read the index, or a stranger may have written it")?;
        let checked = IndexReader::open(file).and_then(|reader| match reader.len {
            ..=LARGEST_CHECKED_WHOLE => reader.check_whole().map(|()| reader),
            _ => Ok(reader),
        });
        let reader =
            checked.inspect_err(|fault| self.warnings.add(path, fault)).map_err(|_| DAMAGED)?;
        let (passing, needed, is_damaged) = Default::default();
        Ok(Arc::new(OpenIndex {
            path: Arc::clone(path),
            reader,
            passing,
            needed,
            is_damaged,
            warnings: Arc::clone(&self.warnings),
        }))
    }
}

impl OpenIndex {
    /// The first fault gets a warning, and ends the use of the index.
    pub fn attempt<'s, T>(
        &'s self,
        read: impl FnOnce(&'s IndexReader) -> io::Result<T>,
    ) -> Option<T> {
        if self.is_damaged.load(Relaxed) {
            return None;
        }
        let give_up = |fault: &io::Error| {
            self.is_damaged.store(true, Relaxed);
            self.warnings.add(&self.path, fault);
        };
        read(&self.reader).inspect_err(give_up).ok()
    }

    /// The columns of a table that have the grams of one of the `demands`.
    pub fn passing(&self, demands: &Demands, demand: &Demand, table: usize) -> Option<&Columns> {
        let tables = &self.reader.root.tables;
        let all =
            self.passing.get_or_init(|| vec![OnceLock::new(); demands.all.len() * tables.len()]);
        let find = || self.attempt(|reader| reader.passing(&tables[table], &demand.query));
        all[demand.number * tables.len() + table].get_or_init(find).as_ref()
    }
}

impl Warnings {
    fn add(&self, index: &Arc<Path>, fault: &io::Error) {
        let cause = format!("{}, so it is not used; `pmgrep index` renews it", describe(fault));
        lock(&self.by_index).entry(Arc::clone(index)).or_insert(Problem::warning(index, cause));
    }
}
