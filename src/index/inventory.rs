//! Walks a directory, and compares what it holds with what its index knows.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::clock::FileClock;
use super::key::Key;
use super::ownership::open_trusted;
use super::reader::IndexReader;
use super::record::FileRecord;
use crate::input::{
    Entry, FilterOptions, Filters, INDEX_NAME, IndexedDirectory, Input, Inputs, Listings, Problem,
    WalkOptions, describe, list_directory,
};
use crate::sys::access::Readers;
use crate::sys::stamp::{Stamp, shows_changes_of_entries};
use crate::sys::threads::lock;

/// The files that `zgrep` would search.
pub fn walk(directory: &Path) -> io::Result<Inputs> {
    let filters = Filters::new(&FilterOptions { unpacks: true, ..FilterOptions::default() });
    let options =
        WalkOptions { unpacks: true, ..WalkOptions::new(filters.map_err(io::Error::other)?) };
    Ok(Inputs::new(Some(vec![directory.to_owned()]), options))
}

/// The index that an update can build on. A fault in it gets a warning.
pub fn open_old(directory: &Path, problems: &mut Vec<Problem>) -> Option<IndexReader> {
    let path = directory.join(INDEX_NAME);
    let opened = IndexReader::open(open_trusted(&path).ok()?);
    let checked = opened.and_then(|index| index.check_whole().map(|()| index));
    let warn = |error: &io::Error| {
        let cause = format!("{}, so every file is read", describe(error));
        problems.push(Problem::warning(&path, cause));
    };
    checked.inspect_err(warn).ok()
}

pub struct Inventory {
    pub files: Vec<FoundFile>,
    pub directories: Vec<FoundDirectory>,
}

pub struct FoundFile {
    pub key: Key,
    pub parent: Key,
    pub input: Input,
    pub stamp: Stamp,
    /// Looked for only if the index is shared.
    pub readers: Readers,
    /// What the old index has under its path, until the file is read.
    pub record: Option<FileRecord>,
}

pub struct FoundDirectory {
    pub relative: PathBuf,
    /// Absent if a later change of the entries might not change it.
    pub stamp: Option<Stamp>,
    pub readers: Readers,
    /// Absent if it could not be read.
    pub entries: Option<Vec<Entry>>,
}

impl Inventory {
    /// Without a `clock` no directory gets a stamp.
    pub fn take(
        root: &Path,
        old: Option<&IndexReader>,
        clock: Option<FileClock>,
        is_shared: bool,
        problems: &mut Vec<Problem>,
    ) -> io::Result<Self> {
        let recorder =
            Arc::new(Recorder { root: root.to_owned(), clock, found: Mutex::default(), is_shared });
        let mut inputs = walk(root)?;
        inputs.take_listings_from(Arc::clone(&recorder) as _);
        let mut files = Vec::new();
        for next in inputs {
            match next.and_then(|input| FoundFile::of(input, root, old, is_shared)) {
                Ok(file) => files.extend(file),
                Err(problem) => problems.push(problem),
            }
        }
        Ok(Self { files, directories: std::mem::take(&mut lock(&recorder.found)) })
    }
}

impl FoundFile {
    fn of(
        input: Input,
        root: &Path,
        old: Option<&IndexReader>,
        is_shared: bool,
    ) -> Result<Option<Self>, Problem> {
        let metadata = match input.metadata() {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            found => found.map_err(|error| Problem::error(&input.path, &error))?,
        };
        let relative = input.path.strip_prefix(root).ok();
        let parts = relative.and_then(|path| path.parent().zip(path.file_name()));
        let Some(((directory, name), stamp)) = parts.zip(Stamp::of(&metadata)) else {
            return Ok(None);
        };
        let name = name.as_encoded_bytes();
        let parent = Key::of_directory(directory);
        let record = old.and_then(|old| old.file(old.key_of(directory, parent, name)).ok()?);
        let readers =
            if is_shared { Readers::of(&input.path, &metadata) } else { Readers::OnlyOwner };
        Ok(Some(Self { key: parent.of_file(name), parent, stamp, readers, record, input }))
    }

    pub fn is_unchanged(&self) -> bool {
        self.record.as_ref().is_some_and(|record| record.stamp == self.stamp)
    }
}

/// Keeps each listing that a walk is given.
struct Recorder {
    root: PathBuf,
    clock: Option<FileClock>,
    is_shared: bool,
    found: Mutex<Vec<FoundDirectory>>,
}

impl Listings for Recorder {
    fn entries(&self, path: &Path, _: Option<&IndexedDirectory>) -> Option<Vec<Entry>> {
        let relative = path.strip_prefix(&self.root).ok()?.to_owned();
        let metadata = path.metadata().ok();
        let is_settled = |stamp: &Stamp| self.clock.is_some_and(|clock| clock.has_settled(*stamp));
        let stamp = metadata.as_ref().and_then(Stamp::of_directory).filter(is_settled);
        let stamp = stamp.filter(|_| shows_changes_of_entries(path));
        let readers = match metadata.filter(|_| self.is_shared) {
            Some(metadata) if path == self.root => Readers::of_names_in(path, &metadata),
            Some(metadata) => Readers::of(path, &metadata),
            None => Readers::OnlyOwner,
        };
        let (entries, listed) = list_directory(path);
        let entries = listed.is_ok().then_some(entries);
        lock(&self.found).push(FoundDirectory {
            relative,
            stamp,
            readers,
            entries: entries.clone(),
        });
        entries
    }
}
