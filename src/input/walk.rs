//! Walks a directory: its files in the byte order of their names, depth first.
//!
//! The `ignore` crate does the matching. Its own walker probes each directory for five files that
//! the listing already shows, which made a search of a large source tree a tenth slower.

use std::ffi::OsString;
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::Match;
use ignore::overrides::{Override, OverrideBuilder};
use ignore::types::{Types, TypesBuilder};

use super::ignore_rules::{IgnoreRules, RULE_NAMES};
use super::name_filter::{NameFilter, NameRule};
use super::{FileId, Problem};

#[derive(Clone, Default)]
pub struct WalkOptions {
    pub follow_links: bool,
    pub hidden: bool,
    pub no_ignore: bool,
    pub globs: Vec<String>,
    pub types: Vec<String>,
    pub types_not: Vec<String>,
    pub name_rules: Vec<(NameRule, String)>,
}

#[derive(Clone)]
pub struct Walker {
    options: WalkOptions,
    globs: Option<Override>,
    types: Option<Types>,
    pub names: NameFilter,
    /// The file that results are written to, which is left out.
    output: Option<FileId>,
    open: Vec<Directory>,
    problems: Vec<Problem>,
}

#[derive(Clone)]
struct Directory {
    /// As it is shown. Empty for a current directory that was not named.
    path: PathBuf,
    absolute: PathBuf,
    /// With all links resolved, if links are followed.
    real: Option<PathBuf>,
    rules: Arc<IgnoreRules>,
    /// The next one is last.
    entries: Vec<(OsString, FileType)>,
}

impl Walker {
    pub fn new(options: WalkOptions) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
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
            globs: globs.transpose()?,
            types: types.transpose()?,
            names: NameFilter::new(&options.name_rules)?,
            options,
            output: None,
            open: Vec::new(),
            problems: Vec::new(),
        })
    }

    /// An empty `root` is the current directory.
    pub fn start(&mut self, root: PathBuf) {
        self.output = crate::stdio::stdout()
            .and_then(|file| file.metadata())
            .ok()
            .and_then(|found| FileId::of(&found));
        let absolute = or_current(&root).canonicalize().unwrap_or_else(|_| root.clone());
        let rules = match self.options.no_ignore {
            true => IgnoreRules::default(),
            false => IgnoreRules::above(&absolute, &mut |file, cause| {
                self.problems.push(Problem::warning(file, cause))
            }),
        };
        self.enter(root, absolute, Arc::new(rules));
    }

    fn enter(&mut self, path: PathBuf, absolute: PathBuf, mut rules: Arc<IgnoreRules>) {
        let real = self.options.follow_links.then(|| absolute.canonicalize().ok()).flatten();
        if real.is_some() && self.open.iter().any(|above| above.real == real) {
            return self.problems.push(Problem::warning(&path, "recursive directory loop".into()));
        }
        let mut entries = Vec::new();
        if let Err(error) = self.list(or_current(&path), &mut entries) {
            self.problems.push(Problem::error(or_current(&path), &error));
        }
        entries.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        let present = RULE_NAMES.map(|name| {
            entries.binary_search_by(|entry| std::ffi::OsStr::new(name).cmp(&entry.0)).is_ok()
        });
        if present.contains(&true) && !self.options.no_ignore {
            let mut warn = |file: &Path, cause| self.problems.push(Problem::warning(file, cause));
            Arc::make_mut(&mut rules).enter(&absolute, present, &mut warn);
        }
        self.open.push(Directory { path, absolute, real, rules, entries });
    }

    fn list(&self, directory: &Path, entries: &mut Vec<(OsString, FileType)>) -> io::Result<()> {
        for entry in directory.read_dir()? {
            let entry = entry?;
            match entry.file_type() {
                Ok(_) if self.output.is_some_and(|output| output.is_entry(&entry)) => {}
                Ok(kind) => entries.push((entry.file_name(), kind)),
                Err(error) if error.kind() == io::ErrorKind::NotFound => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// A glob decides alone. Otherwise any rule may leave an entry out, and one that lets it in
    /// also uncovers it if it is hidden.
    fn admits(&self, directory: &Directory, name: &Path, path: &Path, is_dir: bool) -> bool {
        if !self.names.admits_entry(name, is_dir) {
            return false;
        }
        let by_glob = self.globs.as_ref().map_or(Match::None, |globs| globs.matched(path, is_dir));
        if !by_glob.is_none() {
            return by_glob.is_whitelist();
        }
        let by_rules = match directory.rules.is_empty() {
            true => Match::None,
            false => directory.rules.judge(&joined(&directory.absolute, name), is_dir),
        };
        let by_type =
            self.types.as_ref().map_or(Match::None, |types| types.matched(name, is_dir).map(drop));
        let is_hidden =
            !self.options.hidden && name.as_os_str().as_encoded_bytes().starts_with(b".");
        !(by_rules.is_ignore()
            || by_type.is_ignore()
            || (is_hidden && by_rules.is_none() && by_type.is_none()))
    }
}

impl Iterator for Walker {
    type Item = Result<PathBuf, Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if !self.problems.is_empty() {
                return Some(Err(self.problems.remove(0)));
            }
            let Some((name, mut kind)) = self.open.last_mut()?.entries.pop() else {
                self.open.pop();
                continue;
            };
            let (directory, name) = (self.open.last()?, Path::new(&name));
            let path = joined(&directory.path, name);
            if kind.is_symlink() && self.options.follow_links {
                match path.metadata() {
                    Ok(target) if self.output.is_some() && FileId::of(&target) == self.output => {
                        continue;
                    }
                    Ok(target) => kind = target.file_type(),
                    Err(error) if self.admits(directory, name, &path, false) => {
                        return Some(Err(Problem::error(&path, &error)));
                    }
                    Err(_) => continue,
                }
            }
            if kind.is_file() && self.admits(directory, name, &path, false) {
                return Some(Ok(path));
            }
            if kind.is_dir() && self.admits(directory, name, &path, true) {
                self.enter(path, joined(&directory.absolute, name), Arc::clone(&directory.rules));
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
