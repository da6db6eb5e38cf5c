//! Reads what git's configuration says of ignoring: `core.excludesFile` and `core.ignoreCase`.
//!
//! Files are read in git's order, with their includes, and the last value wins. Git itself is not
//! run, since it may be absent and takes longer to start than a search takes.

use std::iter::Peekable;
use std::path::{Path, PathBuf};

use super::glob::{Dialect, Glob, Syntax};
use super::path_rule::slashed;
use crate::sys::paths::path_of;

/// Git's own limit, which also ends a file that includes itself.
const MAX_INCLUDE_DEPTH: usize = 10;

const REMOTE_CONDITION: &[u8] = b"hasconfig:remote.*.url:";

pub struct IgnoreSettings {
    /// The user's ignore file, which `exclude` outranks.
    pub global: Option<PathBuf>,
    pub exclude: PathBuf,
    pub ignores_case: bool,
}

pub struct Repository<'a> {
    work_tree: &'a Path,
    git_directory: PathBuf,
    /// What linked work trees share with the main one.
    common_directory: PathBuf,
    /// Whether its own configuration counts, and not only the user's and the system's.
    reads_own_config: bool,
}

/// The key is `section.name` or `section.subsection.name`, in lower case but for the subsection.
struct Setting {
    key: Vec<u8>,
    /// Absent if there is no `=`.
    value: Option<Vec<u8>>,
}

impl Setting {
    fn subsection(&self, before: &[u8], after: &[u8]) -> Option<&[u8]> {
        self.key.strip_prefix(before)?.strip_suffix(after)
    }

    fn is_true(&self) -> bool {
        self.value.as_deref().is_none_or(is_true)
    }
}

fn is_true(value: &[u8]) -> bool {
    !matches!(&value.to_ascii_lowercase()[..], b"" | b"0" | b"false" | b"no" | b"off")
}

fn last<'s>(settings: &'s [Setting], key: &str) -> Option<&'s Setting> {
    settings.iter().rfind(|setting| setting.key == key.as_bytes())
}

fn variable(name: &str) -> Option<Vec<u8>> {
    std::env::var_os(name).map(|value| value.into_encoded_bytes())
}

fn read_file(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| std::fs::read(path).ok())?
}

/// A file in `~/.config/git`, or where `XDG_CONFIG_HOME` says.
fn user_file(name: &str) -> Option<PathBuf> {
    let named = std::env::var_os("XDG_CONFIG_HOME").filter(|path| !path.is_empty());
    let directory = named.map(PathBuf::from).or_else(|| expand_home(b"~/.config"))?;
    Some(directory.join("git").join(name))
}

fn expand_home(path: &[u8]) -> Option<PathBuf> {
    match path.strip_prefix(b"~/") {
        Some(rest) => Some(std::env::home_dir()?.join(path_of(rest))),
        None => Some(path_of(path)),
    }
}

impl<'a> Repository<'a> {
    /// In a linked work tree or a submodule, `.git` is a file that points to the real directory.
    pub fn at(work_tree: &'a Path, is_read_plainly: bool) -> Self {
        let follow = |from: &Path, file: &str, prefix: &[u8]| {
            let text = read_file(&from.join(file))?;
            let target = path_of(text.strip_prefix(prefix)?.trim_ascii_end());
            // ripgrep follows a relative path from the current directory.
            Some(from.join(&target)).filter(|it| !is_read_plainly || it.exists()).or(Some(target))
        };
        let git_directory =
            follow(work_tree, ".git", b"gitdir: ").unwrap_or_else(|| work_tree.join(".git"));
        let common_directory =
            follow(&git_directory, "commondir", b"").unwrap_or_else(|| git_directory.clone());
        Self { work_tree, git_directory, common_directory, reads_own_config: !is_read_plainly }
    }

    pub fn ignore_settings(&self) -> IgnoreSettings {
        let mut settings = self.settings(&[]);
        // Such a condition may stand before the remote that it asks about.
        let asks_for_remote = |setting: &Setting| {
            let condition = setting.subsection(b"includeif.", b".path");
            condition.is_some_and(|condition| condition.starts_with(REMOTE_CONDITION))
        };
        if settings.iter().any(asks_for_remote) {
            settings = self.settings(&settings);
        }
        let global = match last(&settings, "core.excludesfile") {
            Some(setting) => setting.value.as_deref().and_then(expand_home),
            None => user_file("ignore"),
        };
        let global = global.map(|path| self.work_tree.join(path));
        IgnoreSettings {
            global,
            exclude: self.common_directory.join("info/exclude"),
            ignores_case: last(&settings, "core.ignorecase").is_some_and(Setting::is_true),
        }
    }

    /// Conditions on remotes are judged by `known`.
    fn settings(&self, known: &[Setting]) -> Vec<Setting> {
        let mut files = Vec::new();
        if !variable("GIT_CONFIG_NOSYSTEM").is_some_and(|value| is_true(&value)) {
            files.push(path_of(&variable("GIT_CONFIG_SYSTEM").unwrap_or("/etc/gitconfig".into())));
        }
        match variable("GIT_CONFIG_GLOBAL") {
            Some(path) => files.push(path_of(&path)),
            None => {
                files.extend(user_file("config").into_iter().chain(expand_home(b"~/.gitconfig")))
            }
        }
        files.extend(self.reads_own_config.then(|| self.common_directory.join("config")));
        let mut settings = Vec::new();
        for file in files {
            self.include(&file, 0, known, &mut settings);
        }
        if last(&settings, "extensions.worktreeconfig").is_some_and(Setting::is_true) {
            self.include(&self.git_directory.join("config.worktree"), 0, known, &mut settings);
        }
        let count = std::env::var("GIT_CONFIG_COUNT").ok().and_then(|count| count.parse().ok());
        settings.extend((0..count.unwrap_or(0usize)).map_while(|index| {
            let key = variable(&format!("GIT_CONFIG_KEY_{index}"))?.to_ascii_lowercase();
            Some(Setting { key, value: variable(&format!("GIT_CONFIG_VALUE_{index}")) })
        }));
        settings
    }

    fn include(&self, file: &Path, depth: usize, known: &[Setting], settings: &mut Vec<Setting>) {
        // Files that include each other many times over would otherwise take exponential time.
        const MAX_SETTINGS: usize = 100_000;
        if depth > MAX_INCLUDE_DEPTH || settings.len() > MAX_SETTINGS {
            return;
        }
        let directory = file.parent().unwrap_or(file);
        for setting in parse(&read_file(file).unwrap_or_default()) {
            let includes = match setting.subsection(b"includeif.", b".path") {
                Some(condition) => self.meets(condition, directory, known) == Some(true),
                None => setting.key == b"include.path",
            };
            let included = setting.value.as_deref().filter(|_| includes).and_then(expand_home);
            settings.push(setting);
            if let Some(path) = included {
                self.include(&directory.join(path), depth + 1, known, settings);
            }
        }
    }

    /// Judges the condition of an `includeIf` in a file in `directory`. `None` if it cannot be met.
    fn meets(&self, condition: &[u8], directory: &Path, known: &[Setting]) -> Option<bool> {
        let glob = |text: &[u8], ignores_case| {
            let below: &[u8] = if text.ends_with(b"/") { b"**" } else { b"" };
            Glob::new(&[text, below].concat(), Syntax { dialect: Dialect::Git, ignores_case }).ok()
        };
        if let Some(text) = condition.strip_prefix(REMOTE_CONDITION) {
            let glob = glob(text, false)?;
            let urls = known.iter().filter(|it| it.subsection(b"remote.", b".url").is_some());
            return Some(urls.filter_map(|it| it.value.as_ref()).any(|url| glob.matches(url)));
        }
        if let Some(text) = condition.strip_prefix(b"onbranch:") {
            let head = read_file(&self.git_directory.join("HEAD"))?;
            let branch = head.strip_prefix(b"ref: refs/heads/")?.trim_ascii_end();
            return Some(glob(text, false)?.matches(branch));
        }
        let any_case = condition.strip_prefix(b"gitdir/i:");
        let text = any_case.or(condition.strip_prefix(b"gitdir:"))?;
        let under = |base: &Path, rest: &[u8]| {
            let base = base.canonicalize().ok()?;
            let escaped = |&byte: &u8| if byte == b'/' { vec![byte] } else { vec![b'\\', byte] };
            Some([&slashed(&base).iter().flat_map(escaped).collect::<Vec<u8>>(), rest].concat())
        };
        let text = match text {
            [b'~', rest @ ..] if rest.starts_with(b"/") => under(&std::env::home_dir()?, rest)?,
            [b'.', rest @ ..] if rest.starts_with(b"/") => under(directory, rest)?,
            _ if path_of(text).is_absolute() => text.to_vec(),
            _ => [b"**/", text].concat(),
        };
        let real = self.git_directory.canonicalize().ok()?;
        Some(glob(&text, any_case.is_some())?.matches(&slashed(&real)))
    }
}

type Bytes<'a> = Peekable<std::iter::Copied<std::slice::Iter<'a, u8>>>;

fn parse(text: &[u8]) -> Vec<Setting> {
    let mut bytes = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text).iter().copied().peekable();
    let mut section = Vec::new();
    let mut settings = Vec::new();
    while let Some(&byte) = bytes.peek() {
        if byte == b'[' {
            section = parse_section(&mut bytes);
        } else if byte.is_ascii_alphabetic() {
            let mut key = [&section[..], b"."].concat();
            while let Some(byte) = bytes.next_if(|&it| it.is_ascii_alphanumeric() || it == b'-') {
                key.push(byte.to_ascii_lowercase());
            }
            while bytes.next_if(|byte| b" \t".contains(byte)).is_some() {}
            let value = bytes.next_if_eq(&b'=').map(|_| parse_value(&mut bytes));
            settings.push(Setting { key, value });
        } else if byte.is_ascii_whitespace() {
            bytes.next();
        } else {
            bytes.find(|&byte| byte == b'\n');
        }
    }
    settings
}

/// Reads `[section]` or `[section "subsection"]`.
fn parse_section(bytes: &mut Bytes) -> Vec<u8> {
    let mut section = Vec::new();
    let mut is_quoted = false;
    bytes.next();
    while let Some(byte) = bytes.next() {
        match (byte, is_quoted) {
            (b'\n', _) | (b']', false) => break,
            (b'"', false) => {
                section.push(b'.');
                is_quoted = true;
            }
            (b'"', true) => is_quoted = false,
            (b'\\', true) => section.extend(bytes.next()),
            (_, true) => section.push(byte),
            (b' ' | b'\t', false) => {}
            (_, false) => section.push(byte.to_ascii_lowercase()),
        }
    }
    section
}

/// Reads to the end of the line, which a backslash continues. Blanks count within quotes and
/// between other characters.
fn parse_value(bytes: &mut Bytes) -> Vec<u8> {
    let mut value = Vec::new();
    let mut len_without_blanks = 0;
    let mut is_quoted = false;
    while let Some(byte) = bytes.next_if(|&it| it != b'\n' && (is_quoted || !b"#;".contains(&it))) {
        match byte {
            b' ' | b'\t' | b'\r' if !is_quoted => {
                value.extend((!value.is_empty()).then_some(byte));
                continue;
            }
            b'"' => is_quoted = !is_quoted,
            b'\\' => match bytes.find(|&byte| byte != b'\r') {
                None | Some(b'\n') => {}
                Some(b'n') => value.push(b'\n'),
                Some(b't') => value.push(b'\t'),
                Some(b'b') => value.push(8),
                Some(escaped) => value.push(escaped),
            },
            _ => value.push(byte),
        }
        len_without_blanks = value.len();
    }
    value.truncate(len_without_blanks);
    value
}
