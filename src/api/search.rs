//! One run of a query over files or a reader, with the ways to take its results.

use std::any::Any;
use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;
use std::{fmt, thread};

use super::hit::{Hit, HitEncoder};
use super::{Query, setters};
use crate::index::IndexUse;
use crate::input::{
    FilterOptions, Filters, IgnoreSources, Inputs, Reading, SharedReader, TypeRule, Unpack,
    WalkOptions, encoding_by_name,
};
use crate::search::{Binary, ContextLines, Demand, Notice, NoticeKind, Output, Settings};
use crate::sys::threads::STACK_SIZE;

/// How often progress is reported, and a waiting iterator looks for a cancel.
const TICK: Duration = Duration::from_millis(20);

type Callback<T> = Option<Arc<dyn Fn(T) + Send + Sync>>;

/// A search of files, directories or a reader. [`Query::search`] starts one.
///
/// It reads as the command does. Compressed files and archives are unpacked, UTF-16 is decoded, an
/// index is used, and a walk skips hidden, git-ignored and binary files. Results come in the order of
/// the inputs. Nothing is written to the standard streams.
#[derive(Clone)]
#[must_use]
pub struct Search {
    pub(super) query: Query,
    pub(super) paths: Vec<PathBuf>,
    pub(super) reader: Option<SharedReader>,
    pub(super) settings: Settings,
    pub(super) globs: Vec<String>,
    pub(super) finds_matches: bool,
    types: Vec<(TypeRule, String)>,
    encoding: Option<String>,
    walk: WalkOptions,
    on_error: Callback<SearchError>,
    on_warning: Callback<Warning>,
    on_progress: Callback<u64>,
}

/// Ends a search from another thread, in about 50 ms unless it is within one very long line.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Ends every search that has been given this, and every later one.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}

/// Something to know about an input, though it was searched.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Warning {
    /// The file, or the member of an archive.
    pub path: PathBuf,
    /// What the command would say of it.
    pub message: String,
}

/// What a search came to.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SearchSummary {
    /// The number of selected lines, records or nodes.
    pub selected: u64,
    /// The number of files and members that were searched.
    pub files: u64,
    /// The bytes that an index ruled out, counted as decoded.
    pub bytes_skipped: u64,
}

/// Why a search of files failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SearchError {
    /// An input could not be read to its end. The hits before the fault have been given.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Input {
        /// The file, or the member of an archive.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
    /// A glob or a type is not well formed.
    #[error("{0}")]
    Glob(String),
    /// The search could not be started.
    #[error(transparent)]
    Setup(io::Error),
    /// It was ended by a [`Cancel`], so hits may be missing.
    #[error("the search was cancelled")]
    Cancelled,
}

impl Query {
    /// A search of files, and of directories with all that is below them.
    pub fn search(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Search {
        let binary = Binary::SkippedInWalks;
        let settings = Settings {
            numbers_lines: true,
            may_be_stopped: true,
            is_eager: true,
            index_use: IndexUse::Checked,
            binary,
            ..Settings::default()
        };
        let search = Search {
            query: self.clone(),
            paths: Vec::new(),
            reader: None,
            settings,
            globs: Vec::new(),
            finds_matches: true,
            types: Vec::new(),
            encoding: None,
            walk: WalkOptions::new(Filters::default()),
            on_error: None,
            on_warning: None,
            on_progress: None,
        };
        search.of_paths(paths)
    }

    /// A search of what `reader` gives, under the path `name`. Each hit is given as soon as it is whole.
    pub fn search_reader(
        &self,
        name: impl Into<PathBuf>,
        reader: impl Read + Send + 'static,
    ) -> Search {
        self.search([""; 0]).of_reader(name.into(), Box::new(reader))
    }
}

impl Search {
    setters! { it:
        /// Gives this many units before and after each selected one too.
        context(before: usize, after: usize) => it.settings.context = Some(ContextLines { before, after });
        /// Ends the search of each file after this many selected units.
        max_count(count: u64) => it.settings.max_count = Some(count);
        /// Sets the length in bytes past which a line or record is an error. It is 1 GiB at first.
        max_line_len(len: usize) => it.settings.reading.max_line = len;
        /// Sets the number of threads. With 0, as at first, there is one for each core.
        threads(count: usize) => it.settings.reading.threads = NonZeroUsize::new(count);
        /// Sets whether a walk opens the compressed files and archives that it finds, as named ones are.
        unpack_in_walks(unpack: bool) => it.settings.reading.unpack = if unpack { Unpack::All } else { Unpack::Named };
        /// Names the encoding of the inputs that have no byte-order mark, such as `latin1`.
        encoding(name: impl Into<String>) => it.encoding = Some(name.into());
        /// Sets whether a walk searches binary files too.
        binary_files(search: bool) => it.settings.binary = if search { Binary::AsText } else { Binary::SkippedInWalks };
        /// Walks only the files that match this glob, or with a leading `!` skips them. It may be repeated.
        glob(glob: impl Into<String>) => it.globs.push(glob.into());
        /// Walks only the files of this type, such as `rust` or `log`. It may be repeated.
        file_type(name: impl Into<String>) => it.types.push((TypeRule::Select, name.into()));
        /// Sets whether a walk takes hidden files and directories.
        hidden(hidden: bool) => it.walk.hidden = hidden;
        /// Sets whether a walk obeys `.gitignore` and `.ignore` files, as it does at first.
        ignore_files(obey: bool) => it.walk.ignore = IgnoreSources::usual(obey);
        /// Sets whether a walk follows symbolic links.
        follow_links(follow: bool) => it.walk.follow_links = follow;
        /// Walks only so many levels below each path.
        max_depth(depth: usize) => it.walk.max_depth = Some(depth);
        /// Sets whether a directory's index is used, as it is at first.
        use_index(uses: bool) => it.settings.index_use = if uses { IndexUse::Checked } else { IndexUse::None };
        /// Takes the list of files from the index, and looks at none that it rules out. That misses what has
        /// changed since its last update.
        trust_index() => it.settings.index_use = IndexUse::Trusted;
        /// Sets whether large files are mapped into memory, as they are at first. To survive a mapped file
        /// that shrinks, a handler for `SIGBUS` is installed on Unix. Without maps no handler is.
        memory_maps(maps: bool) => it.settings.reading.maps = maps;
        /// Lets `cancel` end the search.
        cancelled_by(cancel: &Cancel) => it.settings.cancel = Arc::clone(&cancel.0);
        /// Tells `handler` of each bad input and goes on. Otherwise the first one ends the search.
        on_error(handler: impl Fn(SearchError) + Send + Sync + 'static) => it.on_error = Some(Arc::new(handler));
        /// Tells `handler` of each warning.
        on_warning(handler: impl Fn(Warning) + Send + Sync + 'static) => it.on_warning = Some(Arc::new(handler));
        /// Tells `handler` how many bytes have been read: many times a second, and at the end.
        on_progress(handler: impl Fn(u64) + Send + Sync + 'static) => it.on_progress = Some(Arc::new(handler));
    }

    pub(super) fn of_paths(self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        // To the driver, a lone dash is standard input.
        let as_file = |path: &Path| if path == Path::new("-") { "./-".into() } else { path.into() };
        Self { paths: paths.into_iter().map(|path| as_file(path.as_ref())).collect(), ..self }
    }

    pub(super) fn of_reader(self, name: PathBuf, reader: Box<dyn Read + Send>) -> Self {
        Self { paths: vec![name], reader: Some(Arc::new(Mutex::new(Some(reader)))), ..self }
    }

    /// Gives `sink` each hit, from one thread at a time, until it returns a break. If it panics, the
    /// other threads end and the panic goes on from here.
    pub fn for_each(
        &self,
        mut sink: impl FnMut(Hit) -> ControlFlow<()> + Send,
    ) -> Result<SearchSummary, SearchError> {
        self.run(
            Demand::Units,
            self.on_error.as_deref().map(|it| it as _),
            &mut sink,
            &mut |_, _| {},
        )
    }

    /// Searches on other threads, which stay a little ahead of the iterator and end when it is dropped.
    pub fn hits(&self) -> Hits {
        const MAX_AHEAD: usize = 1024;
        let (sender, receiver) = mpsc::sync_channel(MAX_AHEAD);
        let stop = Cancel::default();
        let search = self.clone().cancelled_by(&stop);
        let run = move || {
            let send = |hit| sender.send(hit).map_or(ControlFlow::Break(()), ControlFlow::Continue);
            search.for_each(send).map(drop)
        };
        let thread = thread::Builder::new().stack_size(STACK_SIZE).spawn(run);
        Hits {
            receiver,
            thread: Some(thread),
            stop,
            cancel: Cancel(Arc::clone(&self.settings.cancel)),
        }
    }

    /// Only counts what is selected, which is faster than taking it.
    pub fn count(&self) -> Result<SearchSummary, SearchError> {
        let on_error = self.on_error.as_deref().map(|it| it as _);
        self.run(Demand::Count, on_error, &mut |_| ControlFlow::Continue(()), &mut |_, _| {})
    }

    /// The counts that [`QueryBuilder::count_by`](super::QueryBuilder::count_by) asked for, if any.
    pub fn tally(&self) -> Result<Vec<(u64, Vec<u8>)>, SearchError> {
        let mut rows = Vec::new();
        let on_error = self.on_error.as_deref().map(|it| it as _);
        let add = &mut |count, value: &[u8]| rows.push((count, value.to_vec()));
        self.run(Demand::Units, on_error, &mut |_| ControlFlow::Continue(()), add).map(|_| rows)
    }

    fn inputs(&self, reading: &mut Reading) -> Result<Inputs, SearchError> {
        if let Some(name) = &self.encoding {
            let unknown =
                || SearchError::Setup(io::Error::other(format!("no encoding is called {name}")));
            reading.encoding = Some(encoding_by_name(name).ok_or_else(unknown)?);
        }
        let unpacks = reading.unpack == Unpack::All;
        let default_suffixes = self.query.settings().walked_suffixes();
        let filters = FilterOptions {
            globs: &self.globs,
            type_rules: &self.types,
            default_suffixes,
            unpacks,
            ..FilterOptions::default()
        };
        let filters =
            Filters::new(&filters).map_err(|error| SearchError::Glob(error.to_string()))?;
        let walk = WalkOptions { filters: filters.into(), unpacks, ..self.walk.clone() };
        let mut inputs = Inputs::new(Some(self.paths.clone()), walk);
        if let Some(reader) = &self.reader {
            inputs.replace_by_reader(self.paths[0].clone(), Arc::clone(reader));
        }
        Ok(inputs)
    }

    pub(super) fn run(
        &self,
        demand: Demand,
        on_error: Option<&(dyn Fn(SearchError) + Sync)>,
        sink: &mut (dyn FnMut(Hit) -> ControlFlow<()> + Send),
        add_row: &mut dyn FnMut(u64, &[u8]),
    ) -> Result<SearchSummary, SearchError> {
        let progress = self.on_progress.as_ref().map(|_| Arc::new(AtomicU64::new(0)));
        let mut settings = Settings { demand, progress: progress.clone(), ..self.settings.clone() };
        let mut inputs = self.inputs(&mut settings.reading)?;
        let mut calls = Calls { search: self, on_error, sink, bytes: Vec::new(), end: None };
        let summary = thread::scope(|scope| {
            let (_running, ended) = mpsc::channel::<()>();
            if let Some((report, bytes_read)) = self.on_progress.as_ref().zip(progress) {
                scope.spawn(move || {
                    loop {
                        let is_last =
                            ended.recv_timeout(TICK) != Err(mpsc::RecvTimeoutError::Timeout);
                        report(bytes_read.load(Relaxed));
                        if is_last {
                            break;
                        }
                    }
                });
            }
            let query =
                self.query.prepare(&mut inputs, &mut settings).map_err(SearchError::Setup)?;
            let (tally, encoder) =
                (query.tally(), HitEncoder { finds_matches: self.finds_matches });
            let sink = tally.as_deref().map_or(&encoder as _, |tally| tally as _);
            let summary = query.run(inputs, &settings, sink, None, &mut calls);
            tally
                .iter()
                .for_each(|tally| tally.rows(query.settings().top.unwrap_or(usize::MAX), add_row));
            Ok(summary.totals)
        })?;
        match calls.end {
            Some(End::Panic(panic)) => resume_unwind(panic),
            Some(End::Error(error)) => Err(error),
            None if settings.cancel.load(Relaxed) => Err(SearchError::Cancelled),
            _ => Ok(SearchSummary {
                selected: summary.selected_units,
                files: summary.inputs,
                bytes_skipped: summary.bytes_skipped,
            }),
        }
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Search")
            .field("query", &self.query)
            .field("paths", &self.paths)
            .finish_non_exhaustive()
    }
}

/// The hits of a search, which own their bytes. If the search fails, the last item says why.
#[derive(Debug)]
pub struct Hits {
    receiver: mpsc::Receiver<Hit>,
    thread: Option<io::Result<thread::JoinHandle<Result<(), SearchError>>>>,
    /// Its own way to end the search, and the caller's.
    stop: Cancel,
    cancel: Cancel,
}

impl Iterator for Hits {
    type Item = Result<Hit, SearchError>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.thread.is_some() && !self.cancel.0.load(Relaxed) {
            match self.receiver.recv_timeout(TICK) {
                Ok(hit) => return Some(Ok(hit)),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                Err(mpsc::RecvTimeoutError::Disconnected) => {
                    let thread = self.thread.take()?.map_err(SearchError::Setup);
                    let ended = thread
                        .and_then(|it| it.join().unwrap_or_else(|panic| resume_unwind(panic)));
                    return ended.err().map(Err);
                }
            }
        }
        // The thread is not joined, since it may be waiting for a reader.
        self.stop.cancel();
        self.thread.take().map(|_| Err(SearchError::Cancelled))
    }
}

impl Drop for Hits {
    fn drop(&mut self) {
        self.stop.cancel();
    }
}

/// Hands the results and notices of a search to the caller's functions.
struct Calls<'a> {
    search: &'a Search,
    on_error: Option<&'a (dyn Fn(SearchError) + Sync)>,
    sink: &'a mut (dyn FnMut(Hit) -> ControlFlow<()> + Send),
    /// The start of a hit that has not come whole.
    bytes: Vec<u8>,
    end: Option<End>,
}

/// Why no more calls are made.
enum End {
    Break,
    Error(SearchError),
    /// Other threads wait for this one's turn, so a panic is held until they have stopped.
    Panic(Box<dyn Any + Send>),
}

impl Calls<'_> {
    fn call(&mut self, call: impl FnOnce(&mut Self) -> Option<End>) -> ControlFlow<()> {
        if self.end.is_none() {
            self.end = catch_unwind(AssertUnwindSafe(|| call(self)))
                .unwrap_or_else(|it| Some(End::Panic(it)));
        }
        if self.end.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl Output for Calls<'_> {
    fn write(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        self.call(|Self { search, sink, bytes: held, .. }| {
            held.extend_from_slice(bytes);
            let mut rest = held.as_slice();
            while !search.settings.cancel.load(Relaxed)
                && let Some(hit) = Hit::decode(&mut rest)
            {
                if sink(hit).is_break() {
                    return Some(End::Break);
                }
            }
            held.drain(..held.len() - rest.len());
            None
        })
    }

    fn notice(&mut self, Notice { name, kind }: Notice) -> ControlFlow<()> {
        let path = PathBuf::from(name);
        self.call(|calls| match (kind, calls.on_error) {
            (NoticeKind::Error(cause), None) => {
                Some(End::Error(SearchError::Input { path, cause }))
            }
            (NoticeKind::Error(cause), Some(handler)) => {
                handler(SearchError::Input { path, cause });
                None
            }
            (kind, _) => {
                calls.search.on_warning.as_ref()?(Warning { path, message: kind.to_string() });
                None
            }
        })
    }
}
