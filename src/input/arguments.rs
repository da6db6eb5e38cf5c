//! Lists the inputs: the arguments as given, with each directory walked in its place.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};

use super::walk::{WalkOptions, Walker};
use super::{FileId, Problem};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Stdin,
    Named,
    Walked,
}

pub struct Input {
    pub path: PathBuf,
    pub origin: Origin,
    /// Whether it is a pipe or a device, where a read may wait and cannot be repeated.
    pub is_stream: bool,
    /// Known for all but walked files.
    pub id: Option<FileId>,
}

impl Input {
    /// The input that an argument names. `-` is standard input.
    pub fn named(path: &Path) -> io::Result<Self> {
        metadata(path).map(|metadata| Self::described(path.to_owned(), &metadata))
    }

    fn described(path: PathBuf, metadata: &Metadata) -> Self {
        let origin = if is_stdin(&path) { Origin::Stdin } else { Origin::Named };
        Self { path, origin, is_stream: !metadata.is_file(), id: FileId::of(metadata) }
    }
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn metadata(path: &Path) -> io::Result<Metadata> {
    if is_stdin(path) { crate::stdio::stdin()?.metadata() } else { path.metadata() }
}

pub struct Inputs {
    arguments: std::vec::IntoIter<PathBuf>,
    walker: Walker,
    /// Whether there may be more than one input.
    pub are_many: bool,
}

impl Inputs {
    /// With no `paths`, the current directory.
    pub fn new(
        paths: Vec<PathBuf>,
        options: WalkOptions,
    ) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
        let mut walker = Walker::new(options)?;
        if paths.is_empty() {
            walker.start(PathBuf::new());
        }
        let are_many = !matches!(paths.as_slice(), [only] if is_stdin(only) || !only.is_dir());
        Ok(Self { arguments: paths.into_iter(), walker, are_many })
    }

    /// Whether any argument is a stream, and the total size if all are regular files.
    pub fn survey(&self) -> (bool, Option<u64>) {
        let paths = self.arguments.as_slice();
        let found = paths.iter().filter_map(|path| metadata(path).ok());
        found.fold((false, paths.first().map(|_| 0)), |(any_stream, size), metadata| {
            let size = size.filter(|_| metadata.is_file()).map(|size| size + metadata.len());
            (any_stream || !(metadata.is_file() || metadata.is_dir()), size)
        })
    }
}

impl Iterator for Inputs {
    type Item = Result<Input, Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(walked) = self.walker.next() {
                return Some(walked.map(|path| Input {
                    path,
                    origin: Origin::Walked,
                    is_stream: false,
                    id: None,
                }));
            }
            let path = self.arguments.next()?;
            match metadata(&path) {
                Err(error) => return Some(Err(Problem::error(&path, &error))),
                Ok(found) if is_stdin(&path) => return Some(Ok(Input::described(path, &found))),
                Ok(found) if !self.walker.names.admits_argument(&path, found.is_dir()) => {}
                Ok(found) if found.is_dir() => self.walker.start(path),
                Ok(found) => return Some(Ok(Input::described(path, &found))),
            }
        }
    }
}
