//! GNU grep's `--include`, `--exclude` and `--exclude-dir`.

use std::path::Path;

use globset::{Glob, GlobMatcher};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameRule {
    Include,
    Exclude,
    ExcludeDir,
}

#[derive(Clone)]
pub struct NameFilter {
    rules: Vec<(NameRule, GlobMatcher)>,
}

impl NameFilter {
    /// The rules come in the order of the command line.
    pub fn new(rules: &[(NameRule, String)]) -> Result<Self, globset::Error> {
        let compile = |(rule, glob): &(NameRule, String)| {
            let glob =
                if *rule == NameRule::ExcludeDir { glob.trim_end_matches('/') } else { glob };
            Ok((*rule, Glob::new(glob)?.compile_matcher()))
        };
        Ok(Self { rules: rules.iter().map(compile).collect::<Result<_, _>>()? })
    }

    /// Judges an entry of a directory, by its own name.
    pub fn admits_entry(&self, name: &Path, is_dir: bool) -> bool {
        self.admits(is_dir, |glob| glob.is_match(name))
    }

    /// Judges a path from the command line, by each of its tails that starts after a slash.
    pub fn admits_argument(&self, path: &Path, is_dir: bool) -> bool {
        self.admits(is_dir, |glob| {
            let mut tail = path.components();
            std::iter::from_fn(|| Some(tail.as_path()).filter(|_| tail.next().is_some()))
                .any(|tail| glob.is_match(tail))
        })
    }

    /// The last rule that matches wins. If none does, a first rule that includes leaves the rest out.
    fn admits(&self, is_dir: bool, matches: impl Fn(&GlobMatcher) -> bool) -> bool {
        let mut rules =
            self.rules.iter().filter(|(rule, _)| is_dir == (*rule == NameRule::ExcludeDir));
        let by_default = rules.clone().next().is_none_or(|(rule, _)| *rule != NameRule::Include);
        rules
            .rfind(|(_, glob)| matches(glob))
            .map_or(by_default, |(rule, _)| *rule == NameRule::Include)
    }
}
