//! Lists the inputs: arguments as given, and a directory's files by name, depth first.

use std::fs::Metadata;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::overrides::{Override, OverrideBuilder};
use ignore::types::{Types, TypesBuilder};
use ignore::{Walk, WalkBuilder};

use super::name_filter::{NameFilter, NameRule};
use super::{FileId, describe};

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
        metadata(path).map(|metadata| Self::described(path, &metadata))
    }

    fn described(path: &Path, metadata: &Metadata) -> Self {
        let origin = if is_stdin(path) { Origin::Stdin } else { Origin::Named };
        Self {
            path: path.to_owned(),
            origin,
            is_stream: !metadata.is_file(),
            id: FileId::of(metadata),
        }
    }
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn metadata(path: &Path) -> io::Result<Metadata> {
    if is_stdin(path) { crate::stdio::stdin()?.metadata() } else { path.metadata() }
}

/// Something that went wrong on the way to the inputs.
pub struct Problem {
    pub path: PathBuf,
    pub cause: String,
    /// Whether anything may have been missed because of it.
    pub is_error: bool,
}

#[derive(Default)]
pub struct WalkOptions {
    pub follow_links: bool,
    pub hidden: bool,
    pub no_ignore: bool,
    pub globs: Vec<String>,
    pub types: Vec<String>,
    pub types_not: Vec<String>,
    pub name_rules: Vec<(NameRule, String)>,
}

pub struct Inputs {
    arguments: std::vec::IntoIter<PathBuf>,
    /// Whether the current directory is walked without having been named.
    implied: bool,
    walk: Option<Walk>,
    options: WalkOptions,
    globs: Option<Override>,
    types: Option<Types>,
    names: Arc<NameFilter>,
}

impl Inputs {
    /// With no `paths`, the current directory.
    pub fn new(
        mut paths: Vec<PathBuf>,
        options: WalkOptions,
    ) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
        let implied = paths.is_empty();
        paths.extend(implied.then(|| ".".into()));
        let globs = (!options.globs.is_empty()).then(|| {
            let mut builder = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
            options.globs.iter().try_for_each(|glob| builder.add(glob).map(drop))?;
            builder.build()
        });
        let types = (options.types.len() + options.types_not.len() > 0).then(|| {
            let mut builder = TypesBuilder::new();
            builder.add_defaults();
            options.types.iter().for_each(|name| _ = builder.select(name));
            options.types_not.iter().for_each(|name| _ = builder.negate(name));
            builder.build()
        });
        Ok(Self {
            arguments: paths.into_iter(),
            implied,
            walk: None,
            globs: globs.transpose()?,
            types: types.transpose()?,
            names: Arc::new(NameFilter::new(&options.name_rules)?),
            options,
        })
    }

    /// Whether there may be more than one input.
    pub fn are_many(&self) -> bool {
        match self.arguments.as_slice() {
            [only] => !is_stdin(only) && only.is_dir(),
            _ => true,
        }
    }

    /// Whether any argument is a stream, and the total size if all are regular files.
    pub fn survey(&self) -> (bool, Option<u64>) {
        let found = self.arguments.as_slice().iter().filter_map(|path| metadata(path).ok());
        found.fold((false, Some(0)), |(any_stream, size), metadata| {
            let size = size.filter(|_| metadata.is_file()).map(|size| size + metadata.len());
            (any_stream || !(metadata.is_file() || metadata.is_dir()), size)
        })
    }

    fn walk(&self, root: &Path) -> Walk {
        let mut builder = WalkBuilder::new(root);
        builder
            .standard_filters(!self.options.no_ignore)
            .hidden(!self.options.hidden)
            .follow_links(self.options.follow_links)
            .skip_stdout(true)
            .sort_by_file_path(|a, b| a.as_os_str().cmp(b.as_os_str()));
        self.globs.iter().for_each(|globs| _ = builder.overrides(globs.clone()));
        self.types.iter().for_each(|types| _ = builder.types(types.clone()));
        if !self.names.is_empty() {
            let names = Arc::clone(&self.names);
            builder.filter_entry(move |entry| {
                names.admits_entry(
                    entry.file_name().as_ref(),
                    entry.file_type().is_some_and(|kind| kind.is_dir()),
                )
            });
        }
        builder.build()
    }

    fn shown(&self, path: PathBuf) -> PathBuf {
        match self.implied.then(|| path.strip_prefix(".").ok()).flatten() {
            Some(relative) if !relative.as_os_str().is_empty() => relative.to_owned(),
            _ => path,
        }
    }

    fn problem(&self, mut error: &ignore::Error, mut is_error: bool) -> Problem {
        let mut path = PathBuf::from(".");
        let cause = loop {
            match error {
                ignore::Error::WithPath { path: at, err } => (path, error) = (at.clone(), err),
                ignore::Error::WithDepth { err, .. } => error = err,
                ignore::Error::Loop { child, .. } => {
                    (path, is_error) = (child.clone(), false);
                    break "recursive directory loop".into();
                }
                ignore::Error::Io(error) => {
                    let wrapped = error.get_ref().and_then(|inner| inner.source()?.downcast_ref());
                    break describe(wrapped.unwrap_or(error));
                }
                other => break other.to_string(),
            }
        };
        Problem { path: self.shown(path), cause, is_error }
    }
}

impl Iterator for Inputs {
    type Item = Result<Input, Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.walk.as_mut().and_then(Walk::next) {
                Some(Ok(entry)) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                    let path = self.shown(entry.into_path());
                    return Some(Ok(Input {
                        path,
                        origin: Origin::Walked,
                        is_stream: false,
                        id: None,
                    }));
                }
                // A bad line in a directory's ignore file.
                Some(Ok(entry)) => match entry.error() {
                    Some(error) => return Some(Err(self.problem(error, false))),
                    None => continue,
                },
                Some(Err(error)) => {
                    return Some(Err(self.problem(&error, error.io_error().is_some())));
                }
                None => self.walk = None,
            }
            let path = self.arguments.next()?;
            match metadata(&path) {
                Err(error) => {
                    return Some(Err(Problem { path, cause: describe(&error), is_error: true }));
                }
                Ok(found) if is_stdin(&path) => return Some(Ok(Input::described(&path, &found))),
                Ok(found)
                    if !self.implied && !self.names.admits_argument(&path, found.is_dir()) => {}
                Ok(found) if found.is_dir() => self.walk = Some(self.walk(&path)),
                Ok(found) => return Some(Ok(Input::described(&path, &found))),
            }
        }
    }
}
