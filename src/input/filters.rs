//! Chooses files and members by name: ripgrep's globs and types, and GNU grep's `--include`,
//! `--exclude` and `--exclude-dir`.
//!
//! A filter that includes takes a compressed file by its name with or without the suffix, and takes
//! the members of an archive that it names. A filter that excludes judges each by its full name.

use std::path::Path;

use ignore::types::{Types, TypesBuilder};

use super::file_names::{decompressed_names, original_name, strip_suffix};
use super::glob::{Dialect, Glob, Syntax};
use super::ignore_rules::Ruling;
use super::path_rule::{PathRule, RulePath, slashed};
use crate::sys::paths::path_of;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameRule {
    Include,
    Exclude,
    ExcludeDir,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypeRule {
    Select,
    Skip,
    Add,
    Clear,
}

/// ripgrep's types, with the rules applied in their order.
pub fn file_types(rules: &[(TypeRule, String)]) -> Result<Types, ignore::Error> {
    let mut builder = TypesBuilder::new();
    builder.add_defaults();
    for (rule, text) in rules {
        match rule {
            TypeRule::Select => _ = builder.select(text),
            TypeRule::Skip => _ = builder.negate(text),
            TypeRule::Add => builder.add_def(text)?,
            TypeRule::Clear => _ = builder.clear(text),
        }
    }
    builder.build()
}

/// From worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Excluded,
    /// Left out only because others were asked for. An archive may still hold those.
    Unlisted,
    /// Asked for by its name without a compression suffix.
    ListedIfCompressed,
    Listed,
}

#[derive(Clone, Copy)]
pub enum FilterKind {
    Names,
    Globs,
    Types,
    Suffixes,
}

/// One value for each kind of filter.
#[derive(Clone, Copy, Default)]
struct ByKind<T> {
    names: T,
    globs: T,
    types: T,
}

/// What the filters make of a file or a member.
#[derive(Clone, Copy)]
pub struct Selection {
    pub verdict: Verdict,
    /// The kind of filter that gave the verdict.
    pub strictest: FilterKind,
    /// Whether it must be compressed, and what is inside is one text, whatever that holds.
    pub is_one_layer: bool,
    /// The kinds of filter that name it or an archive that it is in, and so take its members.
    is_named: ByKind<bool>,
}

impl Selection {
    /// For an input that no filter judges.
    pub const LISTED: Self = Self {
        verdict: Verdict::Listed,
        strictest: FilterKind::Names,
        is_one_layer: false,
        is_named: ByKind { names: false, globs: false, types: false },
    };

    /// Whether it is searched if it is not an archive.
    pub fn takes_text(self, is_compressed: bool) -> bool {
        self.verdict >= if is_compressed { Verdict::ListedIfCompressed } else { Verdict::Listed }
    }

    fn at_most(self, (verdict, strictest): (Verdict, FilterKind)) -> Self {
        if verdict < self.verdict { Self { verdict, strictest, ..self } } else { self }
    }
}

/// Why a walk leaves out an entry that the filters may take.
pub enum LeftOut<'r> {
    Hidden,
    Ignored(Ruling<'r>),
}

#[derive(Default)]
pub struct FilterOptions<'a> {
    /// In the order of the command line.
    pub name_rules: Vec<(NameRule, &'a str)>,
    pub globs: &'a [String],
    pub globs_ignore_case: bool,
    /// These come after `globs`.
    pub caseless_globs: &'a [String],
    pub type_rules: &'a [(TypeRule, String)],
    /// Unless files are asked for by name or type, one that is found must end in one of these.
    pub default_suffixes: &'a [&'a str],
    /// Whether a rotation number and a compression suffix may follow a default suffix.
    pub unpacks: bool,
}

#[derive(Default)]
pub struct Filters {
    /// `--include` and `--exclude`, each with whether it includes.
    file_rules: Vec<(bool, Glob)>,
    excluded_directories: Vec<Glob>,
    globs: Vec<PathRule>,
    /// Globs see a path from here.
    current_directory: Vec<u8>,
    types: Option<Types>,
    /// The kinds of filter that leave out a file which they do not name.
    is_closed: ByKind<bool>,
    takes_rotated_logs: bool,
    suffixes: Vec<String>,
    unpacks: bool,
}

impl Filters {
    pub fn new(options: &FilterOptions) -> Result<Self, Box<dyn std::error::Error + Send + Sync>> {
        let syntax = |dialect| Syntax { dialect, ignores_case: false };
        let mut file_rules = Vec::new();
        let mut excluded_directories = Vec::new();
        for &(rule, text) in &options.name_rules {
            let compile = |text: &str| Glob::new(text.as_bytes(), syntax(Dialect::NameOption));
            match rule {
                NameRule::ExcludeDir => {
                    excluded_directories.push(compile(text.trim_end_matches('/'))?)
                }
                _ => file_rules.push((rule == NameRule::Include, compile(text)?)),
            }
        }
        let mut globs = Vec::new();
        let lists = [(options.globs, options.globs_ignore_case), (options.caseless_globs, true)];
        for (texts, ignores_case) in lists {
            let syntax = Syntax { dialect: Dialect::GlobOption, ignores_case };
            for text in texts {
                globs.extend(PathRule::parse(text.as_bytes(), syntax)?);
            }
        }
        let selects_logs = |(rule, name): &(TypeRule, String)| {
            *rule == TypeRule::Select && matches!(name.as_str(), "log" | "all")
        };
        let has_types = !options.type_rules.is_empty();
        let is_closed = ByKind {
            names: file_rules.first().is_some_and(|&(includes, _)| includes),
            globs: globs.iter().any(|glob| !glob.is_negated),
            types: options.type_rules.iter().any(|&(rule, _)| rule == TypeRule::Select),
        };
        let asks_for_files =
            is_closed.globs || is_closed.types || file_rules.iter().any(|&(includes, _)| includes);
        let suffixes = options.default_suffixes.iter().filter(|_| !asks_for_files);
        let current_directory =
            (!globs.is_empty()).then(std::env::current_dir).and_then(Result::ok);
        Ok(Self {
            file_rules,
            excluded_directories,
            globs,
            current_directory: slashed(&current_directory.unwrap_or_default().join("")).into(),
            types: has_types.then(|| file_types(options.type_rules)).transpose()?,
            is_closed,
            takes_rotated_logs: options.unpacks && options.type_rules.iter().any(selects_logs),
            suffixes: suffixes.map(|&suffix| suffix.into()).collect(),
            unpacks: options.unpacks,
        })
    }

    /// Selects a path from the command line. GNU grep's rules judge it by each of its tails that
    /// starts after a slash. Globs and types cannot leave it out, but they can name it.
    pub fn select_argument(&self, path: &Path, is_dir: bool) -> Selection {
        let path = slashed(path.components().as_path());
        let matches_tail = |glob: &Glob, path: &[u8]| {
            let starts = memchr::memchr_iter(b'/', path).map(|slash| slash + 1);
            starts.chain([0]).any(|start| glob.matches(&path[start..]))
        };
        let names = self.by_names(&path, is_dir, matches_tail);
        let said = ByKind { names, ..self.ask(self.rule_path(&path, is_dir)) };
        Selection {
            verdict: settle(names, self.is_closed.names && !is_dir),
            is_named: named(said, Selection::LISTED),
            ..Selection::LISTED
        }
    }

    /// Selects what a walk finds. A glob that matches decides alone. Otherwise the ignore files or
    /// a type may leave it out, and one that lets it in also uncovers it if it is hidden.
    pub fn select_entry<'r>(
        &self,
        path: &Path,
        is_dir: bool,
        is_hidden: bool,
        by_ignore_files: impl FnOnce() -> Option<Ruling<'r>>,
    ) -> Result<Selection, LeftOut<'r>> {
        let (selection, said) = self.select(&slashed(path), is_dir, Selection::LISTED);
        if said.globs.is_some() {
            return Ok(selection);
        }
        match by_ignore_files() {
            Some(ruling) if ruling.ignores() => Err(LeftOut::Ignored(ruling)),
            None if is_hidden && said.types.is_none() => Err(LeftOut::Hidden),
            _ => Ok(selection),
        }
    }

    /// Selects a member of an archive. A directory in its name may exclude it too.
    pub fn select_member(&self, archive: Selection, name: &[u8]) -> Selection {
        let name = name.strip_prefix(b"/").unwrap_or(name);
        let directories = memchr::memchr_iter(b'/', name).map(|slash| &name[..slash]);
        directories
            .filter(|&directory| directory != b".")
            .map(|directory| self.select(directory, true, archive).0)
            .map(|directory| (directory.verdict, directory.strictest))
            .fold(self.select(name, false, archive).0, Selection::at_most)
    }

    /// Whether a member is searched, given its `names` in each archive joined by `!`. `None` if that
    /// depends on whether it is compressed, or on which `!` are parts of a name.
    pub fn takes_member(&self, archive: Selection, names: &[u8]) -> Option<bool> {
        /// Each one doubles the ways to read the names.
        const MOST_SEPARATORS: usize = 6;
        let separators = || memchr::memchr_iter(b'!', names);
        let own = self.select_member(archive, names);
        let is_taken = own.takes_text(false);
        let agrees = |at: usize| match self.select_member(archive, &names[..at]) {
            inner if inner.verdict == Verdict::Excluded => !is_taken,
            inner => self.takes_member(inner, &names[at + 1..]) == Some(is_taken),
        };
        let is_sure = own.takes_text(true) == is_taken
            && separators().count() <= MOST_SEPARATORS
            && separators().all(agrees);
        is_sure.then_some(is_taken)
    }

    fn select(
        &self,
        path: &[u8],
        is_dir: bool,
        archive: Selection,
    ) -> (Selection, ByKind<Option<Verdict>>) {
        let has_rules = !(self.file_rules.is_empty() && self.excluded_directories.is_empty());
        let said = match has_rules || !self.globs.is_empty() || self.types.is_some() {
            true => self.ask(self.rule_path(path, is_dir)),
            false => ByKind { names: None, globs: None, types: None },
        };
        let is_closed = |is_closed: bool, is_named: bool| is_closed && !is_named && !is_dir;
        let by_names = settle(said.names, is_closed(self.is_closed.names, archive.is_named.names));
        let by_globs = settle(said.globs, is_closed(self.is_closed.globs, archive.is_named.globs));
        let by_types = match said.globs {
            Some(_) => Verdict::Listed,
            None => settle(said.types, is_closed(self.is_closed.types, archive.is_named.types)),
        };
        let verdicts = [
            (by_names, FilterKind::Names),
            (by_globs, FilterKind::Globs),
            (by_types, FilterKind::Types),
            (self.by_suffix(path, is_dir), FilterKind::Suffixes),
        ];
        let listed = Selection { is_named: named(said, archive), ..Selection::LISTED };
        (verdicts.into_iter().fold(listed, Selection::at_most), said)
    }

    fn rule_path<'p>(&self, path: &'p [u8], is_dir: bool) -> RulePath<'p> {
        let path = path.strip_prefix(b"./").unwrap_or(path);
        RulePath::new(path.strip_prefix(&self.current_directory[..]).unwrap_or(path), is_dir)
    }

    /// What each kind of filter says, if one of its rules matches.
    fn ask(&self, path: RulePath) -> ByKind<Option<Verdict>> {
        let matches =
            |glob: &PathRule, text: &[u8]| glob.matches(&RulePath::new(text, path.is_dir));
        ByKind {
            names: self.by_names(path.name, path.is_dir, Glob::matches),
            globs: by_last_rule(&self.globs, path.path, path.is_dir, |it| !it.is_negated, matches),
            types: self.by_types(path.name).filter(|_| !path.is_dir),
        }
    }

    fn by_names(
        &self,
        name: &[u8],
        is_dir: bool,
        matches: impl Fn(&Glob, &[u8]) -> bool,
    ) -> Option<Verdict> {
        if is_dir {
            let is_excluded = self.excluded_directories.iter().any(|glob| matches(glob, name));
            return is_excluded.then_some(Verdict::Excluded);
        }
        let matches = |(_, glob): &(bool, Glob), name: &[u8]| matches(glob, name);
        by_last_rule(&self.file_rules, name, false, |&(includes, _)| includes, matches)
    }

    fn by_types(&self, name: &[u8]) -> Option<Verdict> {
        let types = self.types.as_ref()?;
        let matched = |name: &[u8]| types.matched(path_of(name), false);
        let by_full_name = matched(name);
        if by_full_name.inner().is_some_and(|glob| glob.file_type_def().is_some()) {
            return Some(if by_full_name.is_ignore() {
                Verdict::Excluded
            } else {
                Verdict::Listed
            });
        }
        let is_rotated = || decompressed_names(name).all(|name| !name.ends_with(b".log"));
        if self.takes_rotated_logs && original_name(name).ends_with(b".log") && is_rotated() {
            return matched(b"a.log").is_whitelist().then_some(Verdict::Listed);
        }
        let is_listed = decompressed_names(name).any(|name| matched(&name).is_whitelist());
        is_listed.then_some(Verdict::ListedIfCompressed)
    }

    fn by_suffix(&self, path: &[u8], is_dir: bool) -> Verdict {
        let has_suffix =
            |path: &[u8]| self.suffixes.iter().any(|suffix| strip_suffix(path, suffix).is_some());
        let passes = is_dir
            || self.suffixes.is_empty()
            || has_suffix(path)
            || (self.unpacks && has_suffix(&original_name(path)));
        if passes { Verdict::Listed } else { Verdict::Unlisted }
    }
}

/// The verdict of one kind of filter, given what its rules said.
fn settle(said: Option<Verdict>, is_closed: bool) -> Verdict {
    match said {
        Some(Verdict::Excluded) => Verdict::Excluded,
        _ if is_closed => said.unwrap_or(Verdict::Unlisted),
        _ => Verdict::Listed,
    }
}

fn named(said: ByKind<Option<Verdict>>, archive: Selection) -> ByKind<bool> {
    let includes = |said| said >= Some(Verdict::ListedIfCompressed);
    ByKind {
        names: archive.is_named.names || includes(said.names),
        globs: archive.is_named.globs || includes(said.globs),
        types: archive.is_named.types || includes(said.types),
    }
}

/// The last rule that matches the full name decides. A later one may still include the file by its
/// name without a compression suffix, unless it was excluded for that very suffix.
fn by_last_rule<Rule>(
    rules: &[Rule],
    name: &[u8],
    is_dir: bool,
    includes: impl Fn(&Rule) -> bool,
    matches: impl Fn(&Rule, &[u8]) -> bool,
) -> Option<Verdict> {
    let last = rules.iter().rposition(|rule| matches(rule, name));
    if last.is_some_and(|last| includes(&rules[last])) {
        return Some(Verdict::Listed);
    }
    let later = &rules[last.map_or(0, |last| last + 1)..];
    let is_included = |shorter: Vec<u8>| {
        last.is_none_or(|last| matches(&rules[last], &shorter))
            && later.iter().any(|rule| includes(rule) && matches(rule, &shorter))
    };
    if !is_dir && !later.is_empty() && decompressed_names(name).any(is_included) {
        return Some(Verdict::ListedIfCompressed);
    }
    last.map(|_| Verdict::Excluded)
}
