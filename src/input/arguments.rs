//! Lists the inputs: the arguments as given, with each directory walked in its place.

use std::collections::VecDeque;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::filters::{Filters, Selection, Verdict};
use super::indexed_directory::IndexedDirectory;
use super::walk::{Devices, WalkOptions, Walker};
use super::{FileId, Listings, Order, Preprocessor, Problem, Skip};
use crate::sys::file_kind::FileKind;
use crate::sys::mapped::StoredText;
use crate::sys::stdio;
use crate::sys::threads::lock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Stdin,
    Named,
    Walked,
}

/// The suffixes by which ripgrep knows a compressed file, but for Brotli's.
const RIPGREP_SUFFIXES: [&str; 11] =
    ["gz", "tgz", "bz2", "tbz2", "xz", "txz", "lz4", "lzma", "zst", "zstd", "Z"];

/// What becomes of an argument that is a directory.
#[derive(Clone, Copy, Default)]
pub enum Directories {
    #[default]
    Walked,
    Skipped,
    Refused,
}

/// What holds for all the inputs, named or walked.
#[derive(Clone, Default)]
pub struct ArgumentOptions {
    pub directories: Directories,
    pub order: Option<Order>,
    pub preprocessor: Option<Arc<Preprocessor>>,
    /// Whether a file is decompressed if its name says so, as ripgrep does it.
    pub decompresses_by_name: bool,
}

/// What stands in for the file of an input.
#[derive(Clone)]
pub(super) enum Content {
    Stored(StoredText),
    Preprocessed(Arc<Preprocessor>),
    Reader(SharedReader),
}

/// Whoever opens the input takes the reader.
pub type SharedReader = Arc<Mutex<Option<Box<dyn Read + Send>>>>;

#[derive(Clone)]
pub struct Input {
    pub path: PathBuf,
    pub origin: Origin,
    /// Whether it is a pipe or a device, where a read may wait and cannot be repeated.
    pub is_stream: bool,
    /// Known for all but walked files.
    pub id: Option<FileId>,
    /// Its directory, if an index covers that.
    pub indexed: Option<Arc<IndexedDirectory>>,
    /// Present if it is not to be read, and is given only so that it can be named.
    pub skipped: Option<Skip>,
    pub(super) selection: Selection,
    /// What a stream gave, if it had to be read twice. Or the file, if it is open already.
    copy: Option<Arc<File>>,
    pub(super) content: Option<Content>,
}

impl Input {
    pub fn is_preprocessed(&self) -> bool {
        matches!(self.content, Some(Content::Preprocessed(_)))
    }

    pub fn is_decompressed_by_name(&self) -> bool {
        self.selection.is_one_layer
    }

    pub fn open(&self) -> io::Result<File> {
        match (&self.copy, self.origin) {
            (Some(copy), _) => copy.try_clone().and_then(|mut file| file.rewind().map(|()| file)),
            (None, Origin::Stdin) => stdio::stdin(),
            (None, _) => File::open(&self.path),
        }
    }

    /// The input that an argument names. `-` is standard input.
    pub fn named(path: &Path) -> io::Result<Self> {
        examine(path).map(|(kind, id)| Self::described(path.to_owned(), kind, id))
    }

    /// The same input, with no filter. It reads `file` whatever becomes of its path.
    pub fn with_open_file(&self, file: &Arc<File>) -> Self {
        Self { selection: Selection::LISTED, copy: Some(Arc::clone(file)), ..self.clone() }
    }

    /// Fails if it is the regular file that is being written, since it would then never end.
    pub fn check_is_not(&self, output: Option<FileId>) -> io::Result<()> {
        if self.id.is_some() && self.id == output {
            return Err(io::Error::other("input file is also the output"));
        }
        Ok(())
    }

    pub fn metadata(&self) -> io::Result<Metadata> {
        match self.origin {
            Origin::Stdin => stdio::stdin()?.metadata(),
            _ => self.path.metadata(),
        }
    }

    /// When it was last written, unless it is a stream.
    pub fn modified(&self) -> Option<std::time::SystemTime> {
        self.metadata().ok().filter(|it| it.is_file() && !self.is_stream)?.modified().ok()
    }

    /// Why a list of files leaves it out, as it does one that is taken only for members it may have.
    pub fn reason_not_to_list(&self, unpacks: bool) -> Option<Skip> {
        let by_filter = Skip::Filter(self.selection.strictest);
        self.skipped.clone().or((!self.selection.takes_text(unpacks)).then_some(by_filter))
    }

    /// Known for a regular file.
    pub fn size(&self) -> Option<u64> {
        kind_of(&self.path).ok()?.regular_len()
    }

    fn described(path: PathBuf, kind: FileKind, id: Option<FileId>) -> Self {
        let origin = if is_stdin(&path) { Origin::Stdin } else { Origin::Named };
        Self {
            path,
            origin,
            is_stream: kind.regular_len().is_none(),
            id,
            indexed: None,
            skipped: None,
            selection: Selection::LISTED,
            copy: None,
            content: None,
        }
    }
}

fn temporary_copy(path: &Path, mut stream: impl Read) -> io::Result<Arc<File>> {
    let copied =
        tempfile::tempfile().and_then(|mut file| io::copy(&mut stream, &mut file).map(|_| file));
    copied.map(Arc::new).map_err(|error| {
        let cause = super::describe(&error);
        io::Error::other(format!("{}: cannot keep a temporary copy: {cause}", path.display()))
    })
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn examine(path: &Path) -> io::Result<(FileKind, Option<FileId>)> {
    if is_stdin(path) {
        let stdin = stdio::stdin()?;
        return Ok((FileKind::of_open(&stdin)?, FileId::of_open(&stdin)));
    }
    path.metadata().map(|metadata| (FileKind::of(&metadata), FileId::of(&metadata)))
}

fn kind_of(path: &Path) -> io::Result<FileKind> {
    examine(path).map(|(kind, _)| kind)
}

#[derive(Clone)]
pub struct Inputs {
    /// Each with its [`Input::copy`].
    arguments: VecDeque<(PathBuf, Option<Arc<File>>)>,
    walker: Walker,
    /// The one input, if the arguments have been replaced.
    replacement: Option<Input>,
    /// All that are left, once they have been put in another order.
    sorted: Option<std::vec::IntoIter<Result<Input, Problem>>>,
    pub options: ArgumentOptions,
    /// Whether there may be more than one input.
    pub are_many: bool,
    /// Whether the current directory is walked because no path was given.
    pub start_here: bool,
}

impl Inputs {
    /// With `None`, the current directory.
    pub fn new(paths: Option<Vec<PathBuf>>, options: WalkOptions) -> Self {
        let mut walker = Walker::new(options);
        let start_here = paths.is_none();
        let paths = paths.unwrap_or_else(|| {
            walker.start(PathBuf::new());
            Vec::new()
        });
        let are_many = !matches!(paths.as_slice(), [only] if is_stdin(only) || !only.is_dir());
        Self {
            arguments: paths.into_iter().map(|path| (path, None)).collect(),
            walker,
            replacement: None,
            sorted: None,
            options: ArgumentOptions::default(),
            start_here,
            are_many,
        }
    }

    /// Replaces them all by one text, which goes by the name of `path`.
    pub fn replace_by(&mut self, path: PathBuf, text: StoredText) {
        let origin = if is_stdin(&path) { Origin::Stdin } else { Origin::Named };
        self.replace(path, origin, Content::Stored(text));
    }

    /// Replaces them all by what `reader` gives, which goes by the name of `path`.
    pub fn replace_by_reader(&mut self, path: PathBuf, reader: SharedReader) {
        self.replace(path, Origin::Named, Content::Reader(reader));
        self.are_many = false;
    }

    fn replace(&mut self, path: PathBuf, origin: Origin, content: Content) {
        self.replacement = Some(Input {
            path,
            origin,
            is_stream: matches!(content, Content::Reader(_)),
            id: None,
            indexed: None,
            skipped: None,
            selection: Selection::LISTED,
            copy: None,
            content: Some(content),
        });
        self.arguments.clear();
    }

    /// Some of the inputs that it has given. It must have no more.
    pub fn again(&self, inputs: Vec<Result<Input, Problem>>) -> Self {
        Self { are_many: inputs.len() > 1, sorted: Some(inputs.into_iter()), ..self.clone() }
    }

    pub fn are_only_stdin(&self) -> bool {
        self.arguments.len() == 1 && is_stdin(&self.arguments[0].0)
    }

    pub fn filters(&self) -> &Arc<Filters> {
        &self.walker.options.filters
    }

    pub fn take_listings_from(&mut self, listings: Arc<dyn Listings>) {
        self.walker.listings = Some(listings);
    }

    pub fn shows_skipped(&self) -> bool {
        self.walker.options.shows_skipped
    }

    /// The same inputs once more. Those that cannot be read twice are copied to temporary files.
    pub fn replay(&mut self) -> io::Result<Self> {
        for (path, copy) in self.arguments.iter_mut().filter(|(_, copy)| copy.is_none()) {
            let is_fleeting =
                kind_of(path).is_ok_and(|kind| is_stdin(path) || kind == FileKind::Stream);
            if is_fleeting && let Ok(stream) = Input::named(path).and_then(|input| input.open()) {
                *copy = Some(temporary_copy(path, stream)?);
            }
        }
        if let Some(input) = &mut self.replacement
            && let Some(Content::Reader(reader)) = input.content.take_if(|_| input.is_stream)
            && let Some(reader) = lock(&reader).take()
        {
            (input.copy, input.is_stream) = (Some(temporary_copy(&input.path, reader)?), false);
        }
        Ok(self.clone())
    }

    /// Whether any argument is a stream, and the total size if all are regular files.
    pub fn survey(&self) -> (bool, Option<u64>) {
        let kinds = self.arguments.iter().filter_map(|(path, copy)| {
            copy.as_deref().map_or_else(|| kind_of(path), FileKind::of_open).ok()
        });
        kinds.fold((false, self.arguments.front().map(|_| 0)), |(any_stream, total), kind| {
            let total = total.zip(kind.regular_len()).map(|(total, len)| total + len);
            (any_stream || kind == FileKind::Stream, total)
        })
    }
}

impl Iterator for Inputs {
    type Item = Result<Input, Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(order) = self.options.order.take() {
            let all = std::iter::from_fn(|| self.next_found()).collect();
            let sorted = order.sorted(all, |next| match next {
                Ok(Input { path, .. }) | Err(Problem { path, .. }) => path,
            });
            self.sorted = Some(sorted.into_iter());
        }
        let next = match &mut self.sorted {
            Some(sorted) => sorted.next(),
            None => self.next_found(),
        };
        Some(next?.map(|input| self.options.convert(input)))
    }
}

impl ArgumentOptions {
    /// Says what must be done to a file before it is searched.
    fn convert(&self, mut input: Input) -> Input {
        if input.origin == Origin::Stdin || input.content.is_some() {
            return input;
        }
        let mut program = self.preprocessor.clone().filter(|program| program.takes(&input.path));
        if self.decompresses_by_name
            && program.is_none()
            && let Some(suffix) = input.path.extension()
        {
            input.selection.is_one_layer = RIPGREP_SUFFIXES.iter().any(|known| suffix == *known);
            program = (suffix == "br").then(|| Preprocessor::brotli().into());
        }
        if input.selection.takes_text(false) {
            input.content = program.map(Content::Preprocessed);
        }
        input
    }
}

impl Inputs {
    fn next_found(&mut self) -> Option<Result<Input, Problem>> {
        let devices = self.walker.options.devices;
        loop {
            if let Some(walked) = self.walker.next() {
                return Some(walked.map(|(path, selection)| Input {
                    is_stream: devices == Devices::All && !path.is_file(),
                    path,
                    origin: Origin::Walked,
                    id: None,
                    indexed: self.walker.indexed_directory(),
                    selection: *selection.as_ref().unwrap_or(&Selection::LISTED),
                    skipped: selection.err(),
                    copy: None,
                    content: None,
                }));
            }
            let Some((path, copy)) = self.arguments.pop_front() else {
                return self.replacement.take().map(Ok);
            };
            let (kind, id) = match examine(&path) {
                Ok(found) => found,
                Err(error) => return Some(Err(Problem::error(&path, &error))),
            };
            let is_dir = kind == FileKind::Directory && !is_stdin(&path);
            let selection = match is_stdin(&path) {
                true => Selection::LISTED,
                false => self.filters().select_argument(&path, is_dir),
            };
            let skip = match selection.verdict {
                Verdict::Excluded => Skip::Filter(selection.strictest),
                _ if is_dir => match self.options.directories {
                    Directories::Walked => {
                        self.walker.start(path);
                        continue;
                    }
                    Directories::Skipped => Skip::Directory,
                    Directories::Refused => {
                        let error = io::ErrorKind::IsADirectory.into();
                        return Some(Err(Problem::error(&path, &error)));
                    }
                },
                _ if devices == Devices::None && kind == FileKind::Stream && !is_stdin(&path) => {
                    Skip::Device
                }
                _ => {
                    let input = Input::described(path, kind, id);
                    let is_stream = input.is_stream && copy.is_none();
                    let is_file = input.origin == Origin::Named && !input.is_stream;
                    let indexed =
                        is_file.then(|| self.walker.indexes.of_file(&input.path)).flatten();
                    if let Some(problem) = self.walker.refusal(&input.path, indexed.as_deref()) {
                        return Some(Err(problem));
                    }
                    return Some(Ok(Input { is_stream, indexed, selection, copy, ..input }));
                }
            };
            if self.shows_skipped() {
                return Some(Ok(Input { skipped: Some(skip), ..Input::described(path, kind, id) }));
            }
        }
    }
}
