//! Chooses files and members by name: ripgrep's globs and types, and GNU grep's `--include`,
//! `--exclude` and `--exclude-dir`.

use std::path::Path;

use globset::{Glob, GlobMatcher};
use ignore::Match;
use ignore::overrides::{Override, OverrideBuilder};
use ignore::types::{Types, TypesBuilder};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameRule {
    Include,
    Exclude,
    ExcludeDir,
}

/// From worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Excluded,
    /// Left out only because others were asked for. An archive may still hold those.
    Unlisted,
    Listed,
}

pub struct Filters {
    /// In the order of the command line.
    rules: Vec<(NameRule, GlobMatcher)>,
    /// Each as it was given, and with only what it excludes.
    globs: Option<[Override; 2]>,
    types: Option<[Types; 2]>,
    /// If there are any, a file that is found must end in one.
    suffixes: Vec<String>,
}

impl Filters {
    pub fn new(
        rules: &[(NameRule, &String)],
        globs: &[String],
        types: &[String],
        types_not: &[String],
        default_suffixes: Vec<String>,
    ) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
        let compile_rule = |&(rule, glob): &(NameRule, &String)| {
            let glob = if rule == NameRule::ExcludeDir { glob.trim_end_matches('/') } else { glob };
            Glob::new(glob).map(|glob| (rule, glob.compile_matcher()))
        };
        let compile_globs = |only_excluding: bool| {
            let mut builder = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
            globs
                .iter()
                .filter(|glob| !only_excluding || glob.starts_with('!'))
                .try_for_each(|glob| builder.add(glob).map(drop))?;
            builder.build()
        };
        let compile_types = |selected: &[String]| {
            let mut builder = TypesBuilder::new();
            builder.add_defaults();
            selected.iter().for_each(|name| _ = builder.select(name));
            types_not.iter().for_each(|name| _ = builder.negate(name));
            builder.build()
        };
        let asks_for_files = !types.is_empty()
            || globs.iter().any(|glob| !glob.starts_with('!'))
            || rules.iter().any(|(rule, _)| *rule == NameRule::Include);
        Ok(Self {
            suffixes: if asks_for_files { Vec::new() } else { default_suffixes },
            rules: rules.iter().map(compile_rule).collect::<Result<_, _>>()?,
            globs: if globs.is_empty() {
                None
            } else {
                Some([compile_globs(false)?, compile_globs(true)?])
            },
            types: if types.len() + types_not.len() == 0 {
                None
            } else {
                Some([compile_types(types)?, compile_types(&[])?])
            },
        })
    }

    /// Judges a path from the command line, by each of its tails that starts after a slash.
    pub fn judge_argument(&self, path: &Path, is_dir: bool) -> Verdict {
        self.by_rules(is_dir, |glob| {
            let mut tail = path.components();
            std::iter::from_fn(|| Some(tail.as_path()).filter(|_| tail.next().is_some()))
                .any(|tail| glob.is_match(tail))
        })
    }

    /// A glob that matches decides alone. Otherwise `by_ignore_files` or a type may leave the entry
    /// out, and one that lets it in also uncovers it if it is hidden.
    pub fn judge_entry(
        &self,
        name: &Path,
        path: &Path,
        is_dir: bool,
        is_hidden: bool,
        by_ignore_files: impl FnOnce() -> Match<()>,
    ) -> Verdict {
        let verdict = |[as_given, excluding]: [Match<()>; 2]| match as_given {
            Match::None => None,
            Match::Whitelist(()) => Some(Verdict::Listed),
            Match::Ignore(()) => {
                Some(if excluding.is_ignore() { Verdict::Excluded } else { Verdict::Unlisted })
            }
        };
        let by_rules =
            self.by_rules(is_dir, |glob| glob.is_match(name)).min(self.by_suffix(name, is_dir));
        let by_glob = self.globs.as_ref().and_then(|globs| {
            verdict(globs.each_ref().map(|it| it.matched(path, is_dir).map(drop)))
        });
        if let Some(decided @ (Verdict::Listed | Verdict::Excluded)) = by_glob {
            return decided.min(by_rules);
        }
        let by_type = self.types.as_ref().and_then(|types| {
            verdict(types.each_ref().map(|it| it.matched(name, is_dir).map(drop)))
        });
        match by_ignore_files() {
            Match::Ignore(()) => Verdict::Excluded,
            Match::None if is_hidden && by_type != Some(Verdict::Listed) => Verdict::Excluded,
            _ => by_glob.into_iter().chain(by_type).fold(by_rules, Verdict::min),
        }
    }

    /// Judges a member of an archive, and the directories in its name.
    pub fn judge_member(&self, member: &str) -> Verdict {
        let named = Path::new(member)
            .ancestors()
            .filter_map(|path| Some((Path::new(path.file_name()?), path)));
        let verdicts = named.enumerate().map(|(level, (name, path))| {
            self.judge_entry(name, path, level > 0, false, || Match::None)
        });
        verdicts.min().unwrap_or(Verdict::Listed)
    }

    fn by_suffix(&self, name: &Path, is_dir: bool) -> Verdict {
        let name = name.as_os_str().as_encoded_bytes();
        let ends_it = |suffix: &String| {
            name[name.len().saturating_sub(suffix.len())..].eq_ignore_ascii_case(suffix.as_bytes())
        };
        let passes = is_dir || self.suffixes.is_empty() || self.suffixes.iter().any(ends_it);
        if passes { Verdict::Listed } else { Verdict::Unlisted }
    }

    /// The last rule that matches wins. If none does, a first rule that includes leaves the rest out.
    fn by_rules(&self, is_dir: bool, matches: impl Fn(&GlobMatcher) -> bool) -> Verdict {
        let mut rules =
            self.rules.iter().filter(|(rule, _)| is_dir == (*rule == NameRule::ExcludeDir));
        let starts_by_including =
            rules.clone().next().is_some_and(|(rule, _)| *rule == NameRule::Include);
        match rules.rfind(|(_, glob)| matches(glob)) {
            None if starts_by_including => Verdict::Unlisted,
            None | Some((NameRule::Include, _)) => Verdict::Listed,
            Some(_) => Verdict::Excluded,
        }
    }
}
