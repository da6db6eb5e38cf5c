//! Gives a walk the entries of a directory from its index.

use std::io;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::choice::Scope;
use super::directory::EntryInIndex;
use super::key::Key;
use super::lookup::{Lookup, OpenIndex};
use super::numbers::VERSION;
use super::table::Columns;
use crate::input::{Entry, EntryKind, IndexedDirectory, Listings, RULE_NAMES};
use crate::sys::paths::path_of;
use crate::sys::stamp::Stamp;

impl Listings for Lookup {
    fn entries(&self, path: &Path, indexed: Option<&IndexedDirectory>) -> Option<Vec<Entry>> {
        let indexed = indexed?;
        let index = self.index_of(indexed).ok().filter(|it| it.reader.version == VERSION)?;
        let key = Key::of_directory(&indexed.relative);
        let record = index.attempt(|reader| reader.directory(key))??;
        if !self.is_trusted {
            let is_unchanged = record.stamp.is_some()
                && record.stamp == Stamp::of_directory(&path.metadata().ok()?);
            return is_unchanged
                .then(|| record.entries.iter().map(EntryInIndex::to_entry).collect());
        }
        let needed = index.needed.get_or_init(|| self.needed_in(&index)).as_ref();
        let is_needed = |entry: &&EntryInIndex| {
            let own = || match entry.kind {
                EntryKind::Directory => {
                    Key::of_directory(&indexed.relative.join(path_of(entry.name)))
                }
                _ => key.of_file(entry.name),
            };
            let is_there = || path.join(path_of(entry.name)).symlink_metadata().is_ok();
            let has_rules = RULE_NAMES.iter().any(|name| name.as_bytes() == entry.name);
            has_rules
                || (entry.has_record && needed.is_none_or(|all| all.contains(&own())) && is_there())
        };
        Some(record.entries.iter().filter(is_needed).map(EntryInIndex::to_entry).collect())
    }

    fn refusal(&self, indexed: Option<&IndexedDirectory>) -> Option<String> {
        let why = match indexed.filter(|_| self.is_trusted).map(|it| self.index_of(it)) {
            _ if !self.is_trusted => return None,
            Some(Ok(index)) if index.reader.version == VERSION => return None,
            Some(Ok(_)) => "the index is of an earlier version, which has no list of files",
            Some(Err(why)) => why,
            None => "no index covers it",
        };
        Some(format!("--trust-index: {why}; `pmgrep index` writes one"))
    }
}

impl Lookup {
    /// The files that may have a selected unit, and the directories above them. `None` if any may.
    fn needed_in(&self, index: &OpenIndex) -> Option<FxHashSet<Key>> {
        let (request, demands) = self.demands_on(index).ok().filter(|it| !it.0.lists_all_files)?;
        let of_scope = |scope| demands.all.iter().filter(move |it| it.scope == scope);
        // A text with a selected unit has each clause, but not always in one block.
        let scopes =
            if request.of_rows.is_some() { &[Scope::Unit, Scope::Row][..] } else { &[Scope::Unit] };
        let mut files = index.attempt(|reader| reader.keys(reader.root.unusual))?;
        for &scope in scopes {
            let owners = |demand| -> Option<FxHashSet<Key>> {
                let of_table = |table| {
                    let columns: Columns = *index.passing(demands, demand, table)?;
                    if columns.is_empty() {
                        Some(Vec::new())
                    } else {
                        index.attempt(|reader| reader.owners(table, columns))
                    }
                };
                let all: Option<Vec<_>> =
                    (0..index.reader.root.tables.len()).map(of_table).collect();
                Some(all?.into_iter().flatten().collect())
            };
            files.extend(of_scope(scope).map(owners).reduce(|a, b| Some(&a? & &b?))??);
        }
        let mut needed = FxHashSet::default();
        let add = |reader: &super::reader::IndexReader| -> io::Result<()> {
            while let Some(key) = files.pop() {
                if needed.insert(key) {
                    files.extend(reader.record(key)?.map(|record| record.parent));
                }
            }
            Ok(())
        };
        index.attempt(add).map(|()| needed)
    }
}
