//! Keeping a directory's index up to date.

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

pub use crate::index::{IndexStatus, IndexUpdate};
use crate::index::{LONGEST_BLOCK_LEN, Update, UpdateSettings, status_of};
use crate::input::Problem;

/// The index of a directory, by which searches of it skip what cannot match. It is the one that
/// `pmgrep index DIR` writes, and needs a Unix system.
///
/// ```
/// # #[cfg(unix)] {
/// let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("app.log"), "disk full\n")?;
///
/// let index = pmgrep::DirectoryIndex::new(folder.path());
/// assert_eq!(index.status()?.0.files_new, 1);
/// let (update, problems) = index.update()?;
/// assert_eq!((update.bytes_indexed, problems.len()), (10, 0));
/// assert!(index.status()?.0.is_current());
/// # }
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DirectoryIndex {
    directory: PathBuf,
    pub(crate) settings: UpdateSettings,
}

/// Something that was wrong with one file, or with the old index.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexProblem {
    /// The file.
    pub path: PathBuf,
    /// What was wrong, and what followed from that.
    pub cause: String,
    /// False for a warning.
    pub is_error: bool,
}

impl DirectoryIndex {
    /// Reads and writes nothing yet.
    pub fn new(directory: impl Into<PathBuf>) -> Self {
        let settings = UpdateSettings { maps: false, ..UpdateSettings::default() };
        Self { directory: directory.into(), settings }
    }

    /// Whether the users who can read every file in the index may read it too. Later updates keep this.
    pub fn shared(mut self, is_shared: bool) -> Self {
        self.settings.is_shared = Some(is_shared);
        self
    }

    /// How much text is read as one block, from 1 byte to the default of 1 MiB. Later updates keep this.
    pub fn block_size(mut self, bytes: u64) -> Self {
        self.settings.block_len = Some(bytes.clamp(1, LONGEST_BLOCK_LEN));
        self
    }

    /// A file with a longer line is left out. The default is 32 MiB.
    pub fn max_line_size(mut self, bytes: usize) -> Self {
        self.settings.max_line = bytes;
        self
    }

    /// The number of threads. The default of 0 means one for each core.
    pub fn threads(mut self, count: usize) -> Self {
        self.settings.threads = NonZeroUsize::new(count);
        self
    }

    /// Writes the index, or brings it up to date. It waits for any other update of the directory.
    ///
    /// # Errors
    ///
    /// Only if the index cannot be written. A file that cannot be read is left out, and is named
    /// among the problems.
    pub fn update(&self) -> io::Result<(IndexUpdate, Vec<IndexProblem>)> {
        self.update_watched(|_, _| ())
    }

    /// `watch` gets the count of the bytes read and its final value. Its result is kept until the end.
    pub(crate) fn update_watched<W>(
        &self,
        watch: impl FnOnce(&Arc<AtomicU64>, u64) -> W,
    ) -> io::Result<(IndexUpdate, Vec<IndexProblem>)> {
        let update = Update::plan(&self.directory, self.settings)?;
        let bytes_read = Arc::default();
        let _watcher = watch(&bytes_read, update.bytes_to_read());
        update.run(&bytes_read).map(|(done, problems)| (done, public(problems)))
    }

    /// Compares the directory with its index, and changes nothing. With no index, every file is new.
    ///
    /// # Errors
    ///
    /// If the index passes its checksum, and yet cannot be read.
    pub fn status(&self) -> io::Result<(IndexStatus, Vec<IndexProblem>)> {
        let mut problems = Vec::new();
        status_of(&self.directory, &mut problems).map(|status| (status, public(problems)))
    }
}

fn public(problems: Vec<Problem>) -> Vec<IndexProblem> {
    let convert = |Problem { path, cause, is_error }| IndexProblem { path, cause, is_error };
    problems.into_iter().map(convert).collect()
}
