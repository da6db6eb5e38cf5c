//! The search of files and readers for one compiled pattern, as a front to [`Search`].

use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::pool::ScannerPool;
use super::searcher::{Match, matches_in};
use super::{Hit, Query, Search, SearchError, setters};
use crate::search::Demand;

/// A search of files, directories or readers. A compiled pattern's `files` method starts one.
///
/// It reads as a [`Search`] does, which can ask more, but uses no index. The sink gets the lines in the
/// order of the inputs, from one thread at a time, and stops the search by returning a break.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let regex = pmgrep::Regex::new(r"^name = ")?;
/// let mut first = None;
/// regex.files().search_paths(["Cargo.toml"], |line| {
///     first = Some((line.number(), line.bytes().to_vec()));
///     ControlFlow::Break(())
/// })?;
/// assert_eq!(first, Some((2, b"name = \"pmgrep\"\n".to_vec())));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct FileSearch<'a> {
    pool: &'a ScannerPool,
    search: Search,
    on_error: Option<&'a (dyn Fn(SearchError) + Sync)>,
}

impl<'a> FileSearch<'a> {
    pub(super) fn new(pool: &'a ScannerPool) -> Self {
        let query = Query::of_matcher(Arc::clone(&pool.matcher), false);
        let mut search = query.search([""; 0]).use_index(false);
        search.finds_matches = false;
        Self { pool, search, on_error: None }
    }

    setters! { it:
        /// Sets whether the lines that do not match are the selected ones.
        invert(invert: bool) => it.search.query = Query::of_matcher(Arc::clone(&it.pool.matcher), invert);
        /// Gives the sink this many lines before and after each selected one too.
        context(before: usize, after: usize) => it.search = it.search.context(before, after);
        /// Ends the search of each file after this many selected lines.
        max_count(count: u64) => it.search = it.search.max_count(count);
        /// Sets the length in bytes past which a line is an error. It is 1 GiB at first.
        max_line_len(len: usize) => it.search = it.search.max_line_len(len);
        /// Sets the number of threads. With 0, as at first, there is one for each core.
        threads(count: usize) => it.search = it.search.threads(count);
        /// Sets whether a walk opens the compressed files and archives that it finds, as named ones are.
        unpack_in_walks(unpack: bool) => it.search = it.search.unpack_in_walks(unpack);
        /// Walks only the files that match this glob, or with a leading `!` skips them. It may be repeated.
        glob(glob: impl Into<String>) => it.search = it.search.glob(glob);
        /// Sets whether a walk takes hidden files and directories.
        hidden(hidden: bool) => it.search = it.search.hidden(hidden);
        /// Sets whether a walk obeys `.gitignore` and `.ignore` files, as it does at first.
        ignore_files(obey: bool) => it.search = it.search.ignore_files(obey);
        /// Sets whether a walk follows symbolic links.
        follow_links(follow_links: bool) => it.search = it.search.follow_links(follow_links);
        /// Tells `handler` of each bad input and goes on. Otherwise the first one ends the search.
        on_error(handler: &'a (dyn Fn(SearchError) + Sync)) => it.on_error = Some(handler);
    }

    /// Searches files, and directories with all that is below them.
    pub fn search_paths(
        &self,
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        sink: impl FnMut(&mut Line) -> ControlFlow<()> + Send,
    ) -> Result<(), SearchError> {
        self.run(&self.search.clone().of_paths(paths), sink)
    }

    /// Searches what `reader` gives, under the path `name`. Each line goes to the sink as soon as it
    /// is whole. The reader must be owned, since a compressed one is read on another thread.
    pub fn search_reader(
        &self,
        name: impl Into<PathBuf>,
        reader: impl Read + Send + 'static,
        sink: impl FnMut(&mut Line) -> ControlFlow<()> + Send,
    ) -> Result<(), SearchError> {
        self.run(&self.search.clone().of_reader(name.into(), Box::new(reader)), sink)
    }

    fn run(
        &self,
        search: &Search,
        mut sink: impl FnMut(&mut Line) -> ControlFlow<()> + Send,
    ) -> Result<(), SearchError> {
        let sink = &mut |hit| sink(&mut Line { hit, pool: self.pool });
        search.run(Demand::Units, self.on_error, sink, &mut |_, _| {}).map(drop)
    }
}

impl fmt::Debug for FileSearch<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("FileSearch").field("globs", &self.search.globs).finish_non_exhaustive()
    }
}

/// A selected line, or a line of context.
pub struct Line<'a> {
    hit: Hit,
    pool: &'a ScannerPool,
}

impl Line<'_> {
    /// The path of its file. In an archive, that is followed by `!` and the name of the member.
    pub fn path(&self) -> &Path {
        self.hit.path()
    }

    /// Its number, from 1.
    pub fn number(&self) -> u64 {
        self.hit.number()
    }

    /// Where it starts in the text of its file, as that was unpacked and decoded.
    pub fn offset(&self) -> u64 {
        self.hit.offset()
    }

    /// Its bytes, with its ending if it has one.
    pub fn bytes(&self) -> &[u8] {
        self.hit.bytes()
    }

    /// Whether it was given only because it is near a selected line.
    pub fn is_context(&self) -> bool {
        self.hit.is_context()
    }

    /// Its matches, as offsets in [`Line::bytes`]. They are not worked out unless they are asked for.
    pub fn matches(&mut self) -> Vec<Match> {
        let line_end = self.pool.matcher().pattern().alphabet.line_end();
        let find = || self.pool.with_scanner(|it| matches_in(it, line_end, self.bytes(), 0));
        self.hit.has_matches.then(find).unwrap_or_default()
    }
}

impl fmt::Debug for Line<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Line")
            .field("path", &self.path())
            .field("number", &self.number())
            .field("text", &String::from_utf8_lossy(self.bytes()))
            .finish_non_exhaustive()
    }
}
