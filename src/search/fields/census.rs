//! Which fields the first records of the inputs have, for the warning about one that none has.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::records::{FieldId, FieldReader};
use crate::sys::threads::lock;

/// Listing all the fields of a line is slow, so it is done for only so many in a search.
const LISTED_LINES: usize = 100;
const MOST_LISTED_NAMES: usize = 40;

#[derive(Default)]
pub struct Census {
    /// Set once no warning can be due.
    is_closed: AtomicBool,
    counts: Mutex<Counts>,
    /// Whether an index has kept the top of some text from it.
    has_gaps: AtomicBool,
    /// Whether the search runs only to fill it in.
    pub is_all_that_matters: bool,
}

#[derive(Default)]
struct Counts {
    seen: Vec<FieldId>,
    lines: usize,
    names: std::collections::BTreeSet<String>,
    has_spread_json: bool,
}

impl Census {
    pub fn close(&self) {
        if self.is_open() {
            self.is_closed.store(true, Relaxed);
        }
    }

    pub(super) fn note_gap(&self) {
        if !self.has_gaps.load(Relaxed) {
            self.has_gaps.store(true, Relaxed);
        }
    }

    /// Whether a warning may be due, and only the tops of the texts that an index spoke for can tell.
    pub fn is_incomplete(&self) -> bool {
        self.is_open() && self.has_gaps.load(Relaxed)
    }

    pub fn is_open(&self) -> bool {
        !self.is_closed.load(Relaxed)
    }

    /// Takes note of some `lines`, of which the first may be the top of its text.
    pub(super) fn take<'l>(
        &self,
        lines: impl Iterator<Item = &'l [u8]>,
        is_top: bool,
        reader: &mut FieldReader,
    ) {
        let mut seen = lock(&self.counts).seen.clone();
        let mut lines = lines.peekable();
        let first = lines.peek().map_or(&[][..], |line| line.trim_ascii());
        let is_spread = match first {
            [b'[', rest @ ..] => matches!(rest.trim_ascii_start(), [] | [b'{', ..]),
            _ => first.starts_with(b"{") && !first.ends_with(b"}"),
        };
        let mut listed = Vec::new();
        for line in lines {
            reader.read(line);
            for value in &reader.values.all {
                seen.extend((!seen.contains(&value.field)).then_some(value.field));
            }
            if seen.len() == reader.set.names.len() {
                return self.close();
            }
            listed.extend((listed.len() < LISTED_LINES).then_some(line));
        }
        let mut counts = lock(&self.counts);
        counts.has_spread_json |= is_top && is_spread;
        seen.retain(|field| !counts.seen.contains(field));
        counts.seen.extend(seen);
        for line in listed.into_iter().take(LISTED_LINES.saturating_sub(counts.lines)) {
            counts.lines += 1;
            counts.names.extend(reader.names_in(line));
        }
    }

    /// What to say if nothing was selected. `names` are those of the fields.
    pub fn warning(&self, names: &[String]) -> Option<String> {
        let counts = lock(&self.counts);
        let missing: Vec<&str> = (0..)
            .zip(names)
            .filter(|it| !counts.seen.contains(&it.0))
            .map(|it| it.1.as_str())
            .collect();
        if !self.is_open() || counts.lines == 0 || missing.is_empty() {
            return None;
        }
        let mut there: Vec<&str> =
            counts.names.iter().map(String::as_str).take(MOST_LISTED_NAMES).collect();
        there.extend((counts.names.len() > MOST_LISTED_NAMES).then_some("and more"));
        let advice = match there.is_empty() {
            _ if counts.has_spread_json => "this JSON is not one record a line, so use `pmgrep tree find`".into(),
            true => "they have no fields; --format names their format, and --parse makes fields of any line".into(),
            false => format!("the fields are {}", there.join(", ")),
        };
        Some(format!(
            "the first records have no field {}; {advice}",
            missing.join(" and no field ")
        ))
    }
}
