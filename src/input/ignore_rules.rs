//! The ignore files that apply in a directory. Git's are read as git reads them, and `.ignore`
//! files, which outrank them, as ripgrep does.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::describe;
use super::git_config::Repository;
use super::glob::{Dialect, Syntax};
use super::path_rule::{PathRule, RulePath, slashed};

/// The names in a directory that bear on its rules. The last two do so only for ripgrep.
pub const RULE_NAMES: [&str; 5] = [".ignore", ".gitignore", ".git", ".rgignore", ".jj"];

/// Which ignore files count, and how they are read.
#[derive(Clone)]
pub struct IgnoreSources {
    /// `.ignore` files.
    pub plain: bool,
    /// All of git's files. The next two can leave out some of them.
    pub git: bool,
    pub git_exclude: bool,
    pub git_global: bool,
    /// Those in the directories above the start of a walk.
    pub parents: bool,
    /// More files, the weakest first. Their rules are relative to the current directory.
    pub named: Vec<PathBuf>,
    /// Whether git's files count only inside a repository.
    pub requires_repository: bool,
    pub ignores_case: bool,
    /// Whether a file with a fault gets a warning.
    pub warns: bool,
    pub rules: WalkRules,
}

/// The points on which grep programs differ in how they walk.
#[derive(Clone, Copy, Default)]
pub struct WalkRules {
    /// `.rgignore` files count, and a `.jj` directory marks a repository.
    pub knows_rgignore_and_jj: bool,
    /// Git's files are read as `.ignore` files are, without git's settings and its care for links.
    pub reads_git_files_plainly: bool,
    /// The rules of named ignore files never ignore case.
    pub named_files_keep_case: bool,
    /// A directory loop or a broken link is an error, even if no filter takes its name.
    pub bad_links_are_errors: bool,
    /// A filter does not take `a.log.gz` by the name `a.log`.
    pub needs_full_names: bool,
}

impl IgnoreSources {
    /// Those that count unless the user says otherwise, or with `false` none.
    pub fn usual(count: bool) -> Self {
        Self {
            plain: count,
            git: count,
            git_exclude: true,
            git_global: true,
            parents: true,
            named: Vec::new(),
            requires_repository: true,
            ignores_case: false,
            warns: true,
            rules: WalkRules::default(),
        }
    }

    /// Whether any file that a walk finds may count.
    pub(super) fn are_in_directories(&self) -> bool {
        self.plain || self.git
    }

    fn plain_syntax(&self) -> Syntax {
        Syntax { dialect: Dialect::IgnoreFile, ignores_case: self.ignores_case }
    }
}

/// Takes an ignore file, and what is wrong with it.
pub type Warn<'a> = &'a mut dyn FnMut(&Path, String);

/// The line of an ignore file that decides about a path.
#[derive(Clone, Copy)]
pub struct Ruling<'r> {
    file: &'r IgnoreFile,
    rule: usize,
}

impl Ruling<'_> {
    /// If not, the line starts with `!`, which also uncovers a hidden file.
    pub fn ignores(self) -> bool {
        !self.file.rules[self.rule].is_negated
    }

    /// As `path:line:text`, which is how `git check-ignore` shows it.
    pub fn describe(self, current_directory: &Path) -> String {
        let IgnoreFile { path, text, line_numbers, .. } = self.file;
        let number = line_numbers[self.rule];
        let line = String::from_utf8_lossy(lines_of(text).nth(number - 1).unwrap_or_default());
        format!(
            "{}:{number}:{line}",
            path.strip_prefix(current_directory).unwrap_or(path).display()
        )
    }
}

struct IgnoreFile {
    path: PathBuf,
    text: Vec<u8>,
    /// The length of the absolute path of the directory that it applies to.
    directory_len: usize,
    rules: Vec<PathRule>,
    /// By rule.
    line_numbers: Vec<usize>,
}

fn lines_of(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text).split(|&it| it == b'\n');
    lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line))
}

impl IgnoreFile {
    fn read_if_present(
        file: &Path,
        directory: &Path,
        syntax: Syntax,
        warn: Warn,
    ) -> Option<Arc<Self>> {
        file.is_file().then(|| Self::read(file, directory, syntax, warn))?
    }

    fn read(file: &Path, directory: &Path, syntax: Syntax, warn: Warn) -> Option<Arc<Self>> {
        let text = std::fs::read(file).inspect_err(|error| warn(file, describe(error))).ok()?;
        let mut rules = Vec::new();
        let mut line_numbers = Vec::new();
        for (line, number) in lines_of(&text).zip(1..) {
            match PathRule::parse(line, syntax) {
                Ok(rule) => {
                    rules.extend(rule);
                    line_numbers.resize(rules.len(), number);
                }
                // To git, a malformed line is one that matches nothing.
                Err(_) if syntax.dialect == Dialect::Git => {}
                Err(error) => warn(file, format!("line {number}: {error}")),
            }
        }
        let directory_len = directory.as_os_str().len();
        (!rules.is_empty()).then(|| {
            Arc::new(Self { path: file.to_owned(), text, directory_len, rules, line_numbers })
        })
    }
}

/// The last line that matches decides, in the last file that has one.
fn last_ruling<'r>(files: &'r [Arc<IgnoreFile>], path: RulePath) -> Option<Ruling<'r>> {
    files.iter().rev().find_map(|file| {
        let path = path.below(file.directory_len);
        Some(Ruling { file, rule: file.rules.iter().rposition(|rule| rule.matches(&path))? })
    })
}

/// Each list has the outermost file first, and outranks the lists after it.
#[derive(Clone, Default)]
pub struct IgnoreRules {
    /// From `.rgignore` files.
    ripgrep: Vec<Arc<IgnoreFile>>,
    /// From `.ignore` files, which count everywhere.
    plain: Vec<Arc<IgnoreFile>>,
    /// The user's global file, `info/exclude`, then each `.gitignore`.
    git: Vec<Arc<IgnoreFile>>,
    /// Those that see a path as it is shown: the named files, and for ripgrep git's global one.
    relative: Vec<Arc<IgnoreFile>>,
    /// What is taken off the front of an absolute path for those.
    pub current_directory: PathBuf,
    /// Present where git's files count.
    git_syntax: Option<Syntax>,
    reads_git_files_plainly: bool,
}

impl IgnoreRules {
    /// The rules of the files that were named.
    pub fn new(sources: &IgnoreSources, warn: Warn) -> Self {
        let ignores_case = sources.ignores_case && !sources.rules.named_files_keep_case;
        let syntax = Syntax { ignores_case, ..sources.plain_syntax() };
        let read = |file: &PathBuf| IgnoreFile::read(file, Path::new(""), syntax, &mut *warn);
        Self {
            relative: sources.named.iter().filter_map(read).collect(),
            current_directory: std::env::current_dir().unwrap_or_default(),
            reads_git_files_plainly: sources.rules.reads_git_files_plainly,
            ..Self::default()
        }
    }

    /// Adds the rules that the directories above `directory` give.
    pub fn enter_parents(&mut self, directory: &Path, sources: &IgnoreSources, warn: Warn) {
        if !sources.are_in_directories() {
            return;
        }
        if sources.git && !sources.requires_repository {
            let root = directory.ancestors().last().unwrap_or(directory);
            self.enter_repository(root, sources, warn);
        }
        // A repository above still makes git's files count below.
        let without_files = IgnoreSources { git_exclude: false, ..sources.clone() };
        let names = &RULE_NAMES[..if sources.rules.knows_rgignore_and_jj { 5 } else { 3 }];
        for parent in directory.ancestors().skip(1).collect::<Vec<_>>().into_iter().rev() {
            let present = RULE_NAMES.map(|name| {
                names.contains(&name)
                    && (sources.parents || !name.ends_with("ignore"))
                    && parent.join(name).exists()
            });
            self.enter(
                parent,
                present,
                if sources.parents { sources } else { &without_files },
                warn,
            );
        }
    }

    /// Adds the rules of `directory`. `present` tells which of [`RULE_NAMES`] it has.
    pub fn enter(
        &mut self,
        directory: &Path,
        present: [bool; 5],
        sources: &IgnoreSources,
        warn: Warn,
    ) {
        let [has_plain, has_gitignore, has_git, has_rgignore, has_jujutsu] = present;
        if sources.git && (has_git || (has_jujutsu && sources.rules.knows_rgignore_and_jj)) {
            self.enter_repository(directory, sources, warn);
        }
        let mut read = |name: &str, syntax| {
            IgnoreFile::read_if_present(&directory.join(name), directory, syntax, warn)
        };
        if sources.plain && has_plain {
            self.plain.extend(read(".ignore", sources.plain_syntax()));
        }
        if sources.plain && has_rgignore && sources.rules.knows_rgignore_and_jj {
            self.ripgrep.extend(read(".rgignore", sources.plain_syntax()));
        }
        // Git does not follow a link in the work tree.
        if let Some(syntax) = self.git_syntax.filter(|_| has_gitignore)
            && (self.reads_git_files_plainly || !directory.join(".gitignore").is_symlink())
        {
            self.git.extend(read(".gitignore", syntax));
        }
    }

    fn enter_repository(&mut self, work_tree: &Path, sources: &IgnoreSources, warn: Warn) {
        let settings = Repository::at(work_tree, self.reads_git_files_plainly).ignore_settings();
        let ignores_case = settings.ignores_case || sources.ignores_case;
        let syntax = match self.reads_git_files_plainly {
            true => sources.plain_syntax(),
            false => Syntax { dialect: Dialect::Git, ignores_case },
        };
        let mut read =
            |file: PathBuf, directory| IgnoreFile::read_if_present(&file, directory, syntax, warn);
        let is_outermost = self.git_syntax.replace(syntax).is_none();
        if sources.requires_repository {
            self.git.clear();
        }
        match settings.global.filter(|_| sources.git_global) {
            Some(file) if !self.reads_git_files_plainly => {
                self.git.splice(..0, read(file, work_tree)).for_each(drop)
            }
            Some(file) if is_outermost => self.relative.extend(read(file, Path::new(""))),
            _ => {}
        }
        if sources.git_exclude {
            self.git.extend(read(settings.exclude, work_tree));
        }
    }

    pub fn is_empty(&self) -> bool {
        [&self.ripgrep, &self.plain, &self.git, &self.relative].iter().all(|it| it.is_empty())
    }

    /// To git, a link is a file wherever it points.
    pub fn judge(
        &self,
        absolute: &Path,
        shown: &Path,
        is_dir: bool,
        is_link: bool,
    ) -> Option<Ruling<'_>> {
        let path = slashed(absolute);
        let mut path = RulePath::new(&path, is_dir);
        let by_plain_files =
            last_ruling(&self.ripgrep, path).or_else(|| last_ruling(&self.plain, path));
        path.is_dir &= !is_link || self.reads_git_files_plainly;
        let ruling = by_plain_files
            .or_else(|| last_ruling(&self.git, path))
            .or_else(|| self.judge_as_shown(shown, is_dir));
        // A list of what to keep, such as `!*/`, is never meant to uncover the repository itself.
        ruling.filter(|&ruling| {
            ruling.ignores() || path.name != b".git" || self.reads_git_files_plainly
        })
    }

    fn judge_as_shown(&self, path: &Path, is_dir: bool) -> Option<Ruling<'_>> {
        if self.relative.is_empty() {
            return None;
        }
        let path = path
            .strip_prefix(".")
            .or_else(|_| path.strip_prefix(&self.current_directory))
            .unwrap_or(path);
        last_ruling(&self.relative, RulePath::new(&slashed(path), is_dir))
    }
}
