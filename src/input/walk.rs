//! Walks a directory: its files in the byte order of their names, depth first.
//!
//! The walker of the `ignore` crate probes each directory for five files that the listing already
//! shows, which made a search of a large source tree a tenth slower.

use std::ffi::OsString;
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file_id::device_of;
use super::filters::{Filters, LeftOut, Selection, Verdict};
use super::ignore_rules::{IgnoreRules, IgnoreSources, RULE_NAMES};
use super::indexed_directory::{INDEX_NAME, IndexLocator, IndexedDirectory, UNFINISHED_INDEX_NAME};
use super::{FileId, Problem, Skip};

/// Which pipes, sockets and devices are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Devices {
    None,
    Named,
    All,
}

#[derive(Clone)]
pub struct WalkOptions {
    pub follow_links: bool,
    pub hidden: bool,
    pub ignore: IgnoreSources,
    /// Whether archives are opened, so that a file that was not asked for may hold one that was.
    pub unpacks: bool,
    pub filters: Arc<Filters>,
    /// How many levels below its start a walk may go.
    pub max_depth: Option<usize>,
    pub max_size: Option<u64>,
    pub one_file_system: bool,
    pub devices: Devices,
    /// Whether what is passed over is given too, with the reason.
    pub shows_skipped: bool,
}

impl WalkOptions {
    /// For the walk that is made unless the user says otherwise.
    pub fn new(filters: Filters) -> Self {
        Self {
            follow_links: false,
            hidden: false,
            ignore: IgnoreSources::usual(true),
            unpacks: false,
            filters: filters.into(),
            max_depth: None,
            max_size: None,
            one_file_system: false,
            devices: Devices::Named,
            shows_skipped: false,
        }
    }
}

#[derive(Clone)]
pub struct Walker {
    pub options: WalkOptions,
    pub indexes: IndexLocator,
    /// The file that results are written to, which is left out.
    output: Option<FileId>,
    /// The file system that the walk must stay on.
    device: Option<u64>,
    /// Those of the named ignore files, once they have been read.
    first_rules: Option<IgnoreRules>,
    open: Vec<Directory>,
    problems: Vec<Problem>,
    /// A directory that was not entered, and has yet to be given.
    not_entered: Option<(PathBuf, Skip)>,
}

#[derive(Clone)]
struct Directory {
    /// As it is shown. Empty for a current directory that was not named.
    path: PathBuf,
    absolute: PathBuf,
    /// With all links resolved, if links are followed.
    real: Option<PathBuf>,
    rules: Arc<IgnoreRules>,
    indexed: Option<Arc<IndexedDirectory>>,
    /// The next one is last. The output has no type.
    entries: Vec<(OsString, Option<FileType>)>,
}

impl Walker {
    pub fn new(options: WalkOptions) -> Self {
        Self {
            options,
            indexes: IndexLocator::default(),
            output: None,
            device: None,
            first_rules: None,
            open: Vec::new(),
            problems: Vec::new(),
            not_entered: None,
        }
    }

    /// An empty `root` is the current directory.
    pub fn start(&mut self, root: PathBuf) {
        self.output = FileId::of_stdout();
        let absolute = or_current(&root).canonicalize().unwrap_or_else(|_| root.clone());
        self.device = self.options.one_file_system.then(|| device_of(&absolute)).flatten();
        let sources = &self.options.ignore;
        let mut warn = |file: &Path, cause| {
            self.problems.extend(sources.warns.then(|| Problem::warning(file, cause)));
        };
        let mut rules =
            self.first_rules.get_or_insert_with(|| IgnoreRules::new(sources, &mut warn)).clone();
        rules.enter_parents(&absolute, sources, &mut warn);
        self.enter(root, absolute, Arc::new(rules));
    }

    /// That of the file which was given last.
    pub fn indexed_directory(&self) -> Option<Arc<IndexedDirectory>> {
        self.open.last()?.indexed.clone()
    }

    fn enter(&mut self, path: PathBuf, absolute: PathBuf, mut rules: Arc<IgnoreRules>) {
        let is_too_deep = self.options.max_depth.is_some_and(|most| self.open.len() >= most);
        if is_too_deep || (self.device.is_some() && device_of(&absolute) != self.device) {
            let skip = if is_too_deep { Skip::TooDeep } else { Skip::OtherFileSystem };
            self.not_entered = self.options.shows_skipped.then(|| (or_current(&path).into(), skip));
            return;
        }
        let real = self.options.follow_links.then(|| absolute.canonicalize().ok()).flatten();
        if real.is_some() && self.open.iter().any(|above| above.real == real) {
            let problem = Problem::warning(&path, "recursive directory loop".into());
            let is_error = self.options.ignore.rules.bad_links_are_errors;
            return self.problems.push(Problem { is_error, ..problem });
        }
        let mut entries = Vec::new();
        if let Err(error) = self.list(or_current(&path), &mut entries) {
            self.problems.push(Problem::error(or_current(&path), &error));
        }
        entries.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        let present = RULE_NAMES.map(|name| {
            entries.binary_search_by(|entry| std::ffi::OsStr::new(name).cmp(&entry.0)).is_ok()
        });
        let sources = &self.options.ignore;
        if present.contains(&true) && sources.are_in_directories() {
            let mut warn = |file: &Path, cause| {
                self.problems.extend(sources.warns.then(|| Problem::warning(file, cause)));
            };
            Arc::make_mut(&mut rules).enter(&absolute, present, sources, &mut warn);
        }
        let has_index = entries.iter().any(|(name, _)| name == INDEX_NAME);
        entries.retain(|(name, _)| name != INDEX_NAME && name != UNFINISHED_INDEX_NAME);
        let indexed = match self.open.last() {
            _ if has_index => Some(IndexedDirectory::root(&absolute)),
            Some(parent) => {
                parent.indexed.as_ref().zip(path.file_name()).map(|(it, name)| it.child(name))
            }
            None => self.indexes.of_directory(&absolute),
        };
        self.open.push(Directory { path, absolute, real, rules, indexed, entries });
    }

    fn list(
        &self,
        directory: &Path,
        entries: &mut Vec<(OsString, Option<FileType>)>,
    ) -> io::Result<()> {
        for entry in directory.read_dir()? {
            let entry = entry?;
            match entry.file_type() {
                Ok(_) if self.output.is_some_and(|output| output.is_entry(&entry)) => {
                    entries.push((entry.file_name(), None))
                }
                Ok(kind) => entries.push((entry.file_name(), Some(kind))),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn select<'d>(
        &self,
        directory: &'d Directory,
        name: &Path,
        path: &Path,
        is_dir: bool,
        is_link: bool,
    ) -> Result<Selection, LeftOut<'d>> {
        let by_ignore_files = || match directory.rules.is_empty() {
            true => None,
            false => {
                directory.rules.judge(&joined(&directory.absolute, name), path, is_dir, is_link)
            }
        };
        let is_hidden =
            !self.options.hidden && name.as_os_str().as_encoded_bytes().starts_with(b".");
        self.options.filters.select_entry(path, is_dir, is_hidden, by_ignore_files)
    }

    /// Why an entry that the filters have judged is neither read nor entered, if it is not.
    fn reason_to_skip(&self, path: &Path, kind: FileType, selection: Selection) -> Option<Skip> {
        let is_wanted = match selection.verdict {
            Verdict::Excluded => false,
            Verdict::Unlisted => self.options.unpacks,
            Verdict::ListedIfCompressed => !self.options.ignore.rules.needs_full_names,
            Verdict::Listed => true,
        };
        let is_larger = |most| path.metadata().is_ok_and(|found| found.len() > most);
        match kind {
            _ if !is_wanted => Some(Skip::Filter(selection.strictest)),
            _ if kind.is_dir() => None,
            _ if kind.is_symlink() => Some(Skip::Link),
            _ if !kind.is_file() && self.options.devices != Devices::All => Some(Skip::Device),
            _ => self.options.max_size.is_some_and(is_larger).then_some(Skip::TooLarge),
        }
    }
}

impl Iterator for Walker {
    type Item = Result<(PathBuf, Result<Selection, Skip>), Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if !self.problems.is_empty() {
                return Some(Err(self.problems.remove(0)));
            }
            if let Some((path, skip)) = self.not_entered.take() {
                return Some(Ok((path, Err(skip))));
            }
            let Some((name, kind)) = self.open.last_mut()?.entries.pop() else {
                self.open.pop();
                continue;
            };
            let directory = self.open.last()?;
            let name = Path::new(&name);
            let path = joined(&directory.path, name);
            let is_link = kind.is_some_and(|kind| kind.is_symlink());
            let select = |is_dir| self.select(directory, name, &path, is_dir, is_link);
            let kind = match (is_link && self.options.follow_links).then(|| path.metadata()) {
                None => kind.ok_or(Skip::Output),
                Some(Ok(target)) if self.output.is_some() && FileId::of(&target) == self.output => {
                    Err(Skip::Output)
                }
                Some(Ok(target)) => Ok(target.file_type()),
                Some(Err(error))
                    if self.options.ignore.rules.bad_links_are_errors
                        || select(false).is_ok_and(|it| it.takes_text(false)) =>
                {
                    return Some(Err(Problem::error(&path, &error)));
                }
                Some(Err(_)) => Err(Skip::BrokenLink),
            };
            let skip = match kind.map(|kind| (kind, select(kind.is_dir()))) {
                Ok((kind, Ok(selection))) => match self.reason_to_skip(&path, kind, selection) {
                    Some(skip) => skip,
                    None if kind.is_dir() => {
                        let absolute = joined(&directory.absolute, name);
                        self.enter(path, absolute, Arc::clone(&directory.rules));
                        continue;
                    }
                    None => return Some(Ok((path, Ok(selection)))),
                },
                _ if !self.options.shows_skipped => continue,
                Ok((_, Err(LeftOut::Hidden))) => Skip::Hidden,
                Ok((_, Err(LeftOut::Ignored(ruling)))) => {
                    Skip::Ignored(ruling.describe(&directory.rules.current_directory).into())
                }
                Err(skip) => skip,
            };
            if self.options.shows_skipped {
                return Some(Ok((path, Err(skip))));
            }
        }
    }
}

fn or_current(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}

/// Like [`Path::join`], with one allocation.
fn joined(directory: &Path, name: &Path) -> PathBuf {
    let mut path = PathBuf::with_capacity(directory.as_os_str().len() + 1 + name.as_os_str().len());
    path.as_mut_os_string().push(directory);
    path.push(name);
    path
}
