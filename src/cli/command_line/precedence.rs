//! Decides which options stand: an opposite cancels, and the command line wins over the config file.

use clap::{Arg, ArgAction, Command};

use super::words::{Word, long_option};
use super::{RG, synonyms};

/// In ripgrep the last of each group wins. Elsewhere they may be given together, so one only
/// replaces another that comes from the config file.
const RIVALS: [&[&str]; 7] = [
    &[
        "count",
        "count-matches",
        "files-with-matches",
        "files-without-match",
        "json",
        "files",
        "type-list",
    ],
    &["word-regexp", "line-regexp"],
    BINARY_MODES,
    &["pre", "search-zip"],
    &["multiline", "stop-on-nonmatch"],
    &["crlf", "null-data"],
    ENGINES,
];

// In ripgrep the opposite of any of these restores the default.
const BINARY_MODES: &[&str] = &["text", "search-binary"];
const ENGINES: &[&str] = &["engine", "perl-regexp", "auto-hybrid-regex"];

/// An option or a command from a first list has no meaning with an option from the second, so that is
/// passed over if it comes from the config file. The parser knows the other such pairs.
const DISPLACING: [(&[&str], &[&str]); 9] = [
    (&["count-by"], &["context", "after-context", "before-context", "passthru", "json"]),
    (&["merge"], &["context", "after-context", "before-context", "passthru"]),
    (&["select"], &["only-matching", "vimgrep", "replace"]),
    (
        &["count", "count-matches", "files-with-matches", "files-without-match", "count-by"],
        &["merge", "select"],
    ),
    (&["count-by", "only-matching", "json", "ends", "fastx", "select"], &["excerpt"]),
    (&["subseq", "null-data", "ends", "fastx", "field"], &["multiline"]),
    (&["fixed-strings", "extended-regexp", "basic-regexp", "ignore-accents"], PCRE2),
    (&["approx", "subseq", "max-cost", "best", "ends", "iupac", "both-strands"], PCRE2),
    (&["perl-regexp"], &["fixed-strings", "extended-regexp", "basic-regexp", "ignore-accents"]),
];
const PCRE2: &[&str] = &["perl-regexp", "auto-hybrid-regex"];

/// The heading of the options that need errors to be allowed.
const ERRORS_HEADING: &str = "Errors";

struct Entry {
    word: Word,
    /// The name of the synonym that it came from.
    synonym: Option<String>,
    is_from_config: bool,
}

struct Standing<'c> {
    command: &'c Command,
    entries: Vec<Entry>,
    /// How often `-u` has been given.
    unrestricted: usize,
}

/// The words that stand, in their order.
pub fn settle(config: &[Word], given: &[Word], command: &Command) -> Result<Vec<Word>, String> {
    let mut standing = Standing { command, entries: Vec::new(), unrestricted: 0 };
    for word in config {
        standing.add(word, true)?;
    }
    for word in given {
        standing.add(word, false)?;
    }
    if !config.is_empty() {
        standing.drop_defaults_for_errors();
        standing.drop_displaced_defaults();
    }
    Ok(standing.entries.into_iter().map(|entry| entry.word).collect())
}

/// The name that `name` cancels: `hidden` for `no-hidden`, and `no-messages` for `messages`.
fn opposite(name: &str) -> String {
    name.strip_prefix("no-").map_or_else(|| format!("no-{name}"), str::to_owned)
}

/// Whether `word` is an option of `command`, or a synonym or the opposite of one.
pub fn is_known(word: &Word, command: &Command) -> bool {
    let Some(name) = word.name() else { return false };
    long_option(command, name).is_some()
        || (word.value().is_none() && cancelled_by(name, command).is_some())
        || !matches!(synonyms::expand(word, 0, command), Ok(None))
}

/// The option that is cancelled by `name`, which `command` does not define.
fn cancelled_by<'c>(name: &str, command: &'c Command) -> Option<&'c str> {
    long_option(command, &opposite(name)).and_then(Arg::get_long)
}

impl Standing<'_> {
    fn add(&mut self, word: &Word, is_from_config: bool) -> Result<(), String> {
        let expansion = synonyms::expand(word, self.unrestricted, self.command)?;
        self.unrestricted += usize::from(word.is("unrestricted"));
        let synonym = expansion.as_ref().and(word.name()).map(str::to_owned);
        for word in expansion.unwrap_or_else(|| vec![word.clone()]) {
            self.add_entry(Entry { word, synonym: synonym.clone(), is_from_config });
        }
        Ok(())
    }

    fn add_entry(&mut self, new: Entry) {
        let command = self.command;
        let Some(name) = new.word.name() else { return self.entries.push(new) };
        if let Some(option) = long_option(command, name) {
            let is_rg = command.get_name() == RG;
            self.entries.retain(|old| {
                let Some(old_name) = old.word.name() else { return true };
                let gives_way = old.is_from_config && !new.is_from_config;
                let is_replaced = ((is_rg || gives_way) && are_rivals(old_name, name))
                    || (gives_way && excludes(option, old_name, command));
                !is_replaced
            });
        } else if let Some(cancelled) = cancelled_by(name, command)
            && new.word.value().is_none()
        {
            let is_its_group =
                |group: &&[&str]| command.get_name() == RG && group.contains(&cancelled);
            let group = [BINARY_MODES, ENGINES].into_iter().find(is_its_group).unwrap_or_default();
            self.entries.retain(|old| {
                !(old.word.is(cancelled)
                    || old.synonym.as_deref() == Some(cancelled)
                    || group.iter().any(|rival| old.word.is(rival)))
            });
            if cancelled == "unrestricted" {
                self.unrestricted = 0;
            }
            return;
        }
        self.entries.push(new);
    }

    fn drop_displaced_defaults(&mut self) {
        let command = self.command.get_name();
        let is_given = |name: &&str| {
            *name == command || self.entries.iter().any(|it| !it.is_from_config && it.word.is(name))
        };
        let rules =
            DISPLACING.iter().filter(|(given, _)| command != RG && given.iter().any(is_given));
        let displaced: Vec<&str> = rules.flat_map(|(_, defaults)| *defaults).copied().collect();
        self.entries
            .retain(|entry| !entry.is_from_config || !displaced.iter().any(|it| entry.word.is(it)));
    }

    /// Where errors are allowed only on request, defaults for them wait for that.
    fn drop_defaults_for_errors(&mut self) {
        let asks = |entry: &Entry| entry.word.is("max-cost") || entry.word.is("best");
        if !["zgrep", "filter", RG].contains(&self.command.get_name())
            || self.entries.iter().any(asks)
        {
            return;
        }
        self.entries.retain(|entry| {
            let option = entry.word.name().and_then(|name| long_option(self.command, name));
            !entry.is_from_config || option.and_then(Arg::get_help_heading) != Some(ERRORS_HEADING)
        });
    }
}

fn are_rivals(one: &str, other: &str) -> bool {
    RIVALS.iter().any(|group| group.contains(&one) && group.contains(&other))
}

/// Whether the parser might refuse `option` after the one that has `other_name`.
fn excludes(option: &Arg, other_name: &str, command: &Command) -> bool {
    let Some(other) = long_option(command, other_name) else { return false };
    if option == other {
        return !matches!(option.get_action(), ArgAction::Append | ArgAction::Count);
    }
    command.get_arg_conflicts_with(option).contains(&other)
        || command.get_arg_conflicts_with(other).contains(&option)
}
