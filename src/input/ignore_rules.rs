//! The ignore files that apply in a directory, with the precedence that ripgrep gives them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The names in a directory that bear on its rules.
pub const RULE_NAMES: [&str; 3] = [".ignore", ".gitignore", ".git"];

/// Each list has the outermost file first. Paths are absolute.
#[derive(Clone, Default)]
pub struct IgnoreRules {
    /// From `.ignore` files, which count everywhere and outrank git's.
    plain: Vec<Arc<Gitignore>>,
    /// Present inside a repository: the user's global file, `info/exclude`, then each `.gitignore`.
    git: Option<Vec<Arc<Gitignore>>>,
}

impl IgnoreRules {
    /// The rules that the directories above `directory` give.
    pub fn above(directory: &Path, warn: &mut dyn FnMut(&Path, String)) -> Self {
        let mut rules = Self::default();
        for parent in directory.ancestors().skip(1).collect::<Vec<_>>().into_iter().rev() {
            rules.enter(parent, RULE_NAMES.map(|name| parent.join(name).exists()), warn);
        }
        rules
    }

    /// Adds the rules of `directory`. `present` tells which of [`RULE_NAMES`] it has.
    pub fn enter(
        &mut self,
        directory: &Path,
        present: [bool; 3],
        warn: &mut dyn FnMut(&Path, String),
    ) {
        let mut read = |file: PathBuf| {
            let mut builder = GitignoreBuilder::new(directory);
            let fault = file.is_file().then(|| builder.add(&file)).flatten();
            let built = builder.build();
            for mut error in fault.iter().chain(built.as_ref().err()) {
                while let ignore::Error::WithPath { err, .. } = error {
                    error = err;
                }
                warn(&file, error.to_string());
            }
            built.ok().filter(|rules| !rules.is_empty()).map(Arc::new)
        };
        let [has_plain, has_gitignore, is_repository] = present;
        if has_plain {
            self.plain.extend(read(directory.join(".ignore")));
        }
        if is_repository {
            let exclude = common_git_directory(directory).join("info/exclude");
            let files = ignore::gitignore::gitconfig_excludes_path().into_iter().chain([exclude]);
            self.git = Some(files.filter_map(&mut read).collect());
        }
        if let Some(git) = self.git.as_mut().filter(|_| has_gitignore) {
            git.extend(read(directory.join(".gitignore")));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.plain.is_empty() && self.git.as_ref().is_none_or(Vec::is_empty)
    }

    pub fn judge(&self, path: &Path, is_dir: bool) -> Match<()> {
        let by_rank = self.git.iter().flatten().chain(&self.plain).rev();
        let mut verdicts = by_rank.map(|rules| rules.matched(path, is_dir).map(drop));
        verdicts.find(|verdict| !verdict.is_none()).unwrap_or(Match::None)
    }
}

/// In a linked work tree or a submodule, `.git` is a file that points to the real directory.
fn common_git_directory(work_tree: &Path) -> PathBuf {
    let follow = |from: &Path, file: &str, prefix: &str| {
        let file = Some(from.join(file)).filter(|file| file.is_file())?;
        Some(from.join(std::fs::read_to_string(file).ok()?.strip_prefix(prefix)?.trim_end()))
    };
    let own = follow(work_tree, ".git", "gitdir: ").unwrap_or_else(|| work_tree.join(".git"));
    follow(&own, "commondir", "").unwrap_or(own)
}
