//! Walks a directory: its files in the byte order of their names, depth first.
//!
//! The walker of the `ignore` crate probes each directory for five files that the listing already
//! shows, which made a search of a large source tree a tenth slower.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file_id::device_of;
use super::filters::{Filters, LeftOut, Selection, Verdict};
use super::ignore_rules::{IgnoreRules, IgnoreSources, RULE_NAMES};
use super::indexed_directory::{INDEX_NAME, IndexLocator, IndexedDirectory, UNFINISHED_INDEX_NAME};
use super::listing::{Entry, EntryKind, Listings, list_directory};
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
    pub listings: Option<Arc<dyn Listings>>,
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
    entries: std::vec::IntoIter<Entry>,
}

impl Walker {
    pub fn new(options: WalkOptions) -> Self {
        Self {
            options,
            indexes: IndexLocator::default(),
            listings: None,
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
        let from_above = match self.open.last() {
            Some(parent) => {
                parent.indexed.as_ref().zip(path.file_name()).map(|(it, name)| it.child(name))
            }
            None => self.indexes.of_directory(&absolute),
        };
        if self.open.is_empty()
            && let Some(problem) = self.refusal(or_current(&path), from_above.as_deref())
        {
            return self.problems.push(problem);
        }
        let mut entries = self.list(or_current(&path), from_above.as_deref());
        let has =
            |name: &str| entries.binary_search_by(|it| (*it.name).cmp(OsStr::new(name))).is_ok();
        let present = RULE_NAMES.map(has);
        let indexed =
            if has(INDEX_NAME) { Some(IndexedDirectory::root(&absolute)) } else { from_above };
        let sources = &self.options.ignore;
        if present.contains(&true) && sources.are_in_directories() {
            let mut warn = |file: &Path, cause| {
                self.problems.extend(sources.warns.then(|| Problem::warning(file, cause)));
            };
            Arc::make_mut(&mut rules).enter(&absolute, present, sources, &mut warn);
        }
        entries.retain(|entry| entry.name != INDEX_NAME && entry.name != UNFINISHED_INDEX_NAME);
        let entries = entries.into_iter();
        self.open.push(Directory { path, absolute, real, rules, indexed, entries });
    }

    /// Why an argument is not searched, if the listings demand an index that it lacks.
    pub fn refusal(&self, path: &Path, indexed: Option<&IndexedDirectory>) -> Option<Problem> {
        let cause = self.listings.as_ref()?.refusal(indexed)?;
        Some(Problem { path: path.to_owned(), cause, is_error: true })
    }

    fn list(&mut self, path: &Path, indexed: Option<&IndexedDirectory>) -> Vec<Entry> {
        self.listings.as_ref().and_then(|it| it.entries(path, indexed)).unwrap_or_else(|| {
            let (entries, listed) = list_directory(path);
            self.problems.extend(listed.err().map(|error| Problem::error(path, &error)));
            entries
        })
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
    fn reason_to_skip(&self, path: &Path, kind: EntryKind, selection: Selection) -> Option<Skip> {
        let is_wanted = match selection.verdict {
            Verdict::Excluded => false,
            Verdict::Unlisted => self.options.unpacks,
            Verdict::ListedIfCompressed => !self.options.ignore.rules.needs_full_names,
            Verdict::Listed => true,
        };
        let is_larger = |most| path.metadata().is_ok_and(|found| found.len() > most);
        match kind {
            _ if !is_wanted => Some(Skip::Filter(selection.strictest)),
            EntryKind::Directory => None,
            EntryKind::Link => Some(Skip::Link),
            EntryKind::Other if self.options.devices != Devices::All => Some(Skip::Device),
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
            let Some(Entry { name, kind, inode }) = self.open.last_mut()?.entries.next() else {
                self.open.pop();
                continue;
            };
            let directory = self.open.last()?;
            let name = Path::new(&name);
            let path = joined(&directory.path, name);
            let is_link = kind == EntryKind::Link;
            let select = |is_dir| self.select(directory, name, &path, is_dir, is_link);
            let kind = match (is_link && self.options.follow_links).then(|| path.metadata()) {
                None if self.output.is_some_and(|it| it.is_entry(inode, &path)) => {
                    Err(Skip::Output)
                }
                None => Ok(kind),
                Some(Ok(target)) if self.output.is_some() && FileId::of(&target) == self.output => {
                    Err(Skip::Output)
                }
                Some(Ok(target)) => Ok(target.file_type().into()),
                Some(Err(error))
                    if self.options.ignore.rules.bad_links_are_errors
                        || select(false).is_ok_and(|it| it.takes_text(false)) =>
                {
                    return Some(Err(Problem::error(&path, &error)));
                }
                Some(Err(_)) => Err(Skip::BrokenLink),
            };
            let skip = match kind.map(|kind| (kind, select(kind == EntryKind::Directory))) {
                Ok((kind, Ok(selection))) => match self.reason_to_skip(&path, kind, selection) {
                    Some(skip) => skip,
                    None if kind == EntryKind::Directory => {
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
