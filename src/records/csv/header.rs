//! Finds the delimiter and the header of a CSV text.

use std::cmp::Reverse;
use std::ops::Range;

use super::rows::walk;
use super::{Columns, cells, is_empty_row};
use crate::records::marks::Marks;
use crate::records::values::Value;
use crate::sys::simd;

/// The header is among so many rows.
const TOP_ROWS: usize = 20;
pub const DELIMITERS: [u8; 4] = *b",;\t|";

#[derive(Clone, Copy, Debug, Default)]
pub struct HeaderRules {
    pub delimiter: Option<u8>,
    /// Whether there is none, so that columns go by their numbers.
    pub is_absent: bool,
}

pub struct Header {
    pub delimiter: u8,
    /// Its row in the text, which is empty if there is none. The records follow it.
    pub row: Range<usize>,
    /// `None` if the columns go by their numbers.
    names: Option<Vec<String>>,
}

impl Header {
    /// The first of the top rows that has all the `needed` columns. `None` if `lines` have none, and
    /// those that follow may. The error says what is missing.
    pub fn find(
        lines: &[u8],
        is_whole: bool,
        needed: &[&str],
        rules: HeaderRules,
        is_tsv: bool,
    ) -> Option<Result<Self, String>> {
        let (declared, start) = match lines {
            [b's', b'e', b'p', b'=', delimiter, b'\n', ..] => (Some(*delimiter), 6),
            [b's', b'e', b'p', b'=', delimiter, b'\r', b'\n', ..] => (Some(*delimiter), 7),
            _ => (None, 0),
        };
        let first_line =
            lines[start..].split(|&it| it == b'\n').find(|line| !line.trim_ascii().is_empty());
        let Some(first_line) = first_line else {
            let none =
                Self { delimiter: b',', row: lines.len()..lines.len(), names: Some(Vec::new()) };
            return is_whole.then_some(Ok(none));
        };
        let mut delimiters =
            rules.delimiter.or(declared).map_or(DELIMITERS.to_vec(), |given| vec![given]);
        delimiters
            .sort_by_key(|&it| Reverse((is_tsv && it == b'\t', count_unquoted(first_line, it))));
        if rules.is_absent {
            let header = Self { delimiter: delimiters[0], row: start..start, names: None };
            return Some(match needed.iter().find(|name| header.columns_named(name).is_empty()) {
                Some(name) => Err(format!(
                    "under --no-header the columns are numbers from 1, and {name} is none"
                )),
                None => Ok(header),
            });
        }
        let mut has_seen_all = true;
        let mut rows = Vec::new();
        for delimiter in delimiters {
            let own = top_rows(lines, start, delimiter, is_whole);
            has_seen_all &= is_whole || own.len() == TOP_ROWS;
            let own = own.into_iter().filter(|row| !is_empty_row(&lines[row.clone()], delimiter));
            rows.extend(own.map(|row| Self::of_row(lines, row, delimiter)));
        }
        let found =
            |row: &Self| needed.iter().filter(|name| !row.columns_named(name).is_empty()).count();
        let width = |row: &Self| row.names.as_ref().map_or(0, Vec::len);
        let best = rows.into_iter().min_by_key(|row| match found(row) {
            all if all == needed.len() => (Reverse(all), Reverse(0), row.row.start),
            some => (Reverse(some), Reverse(width(row)), row.row.start),
        });
        let Some(best) = best else {
            return has_seen_all.then(|| Err(format!("its first {TOP_ROWS} rows are empty")));
        };
        let Some(missing) = needed.iter().find(|name| best.columns_named(name).is_empty()) else {
            return Some(Ok(best));
        };
        let mut names: String =
            best.names.unwrap_or_default().join(", ").chars().take(1000).collect();
        if first_line.trim_ascii().contains(&b'\r') {
            names = "unknown, since its rows end in CR with no LF".into();
        }
        has_seen_all.then(|| Err(format!("no column is called {missing}; the columns are {names}")))
    }

    fn of_row(lines: &[u8], row: Range<usize>, delimiter: u8) -> Self {
        let bytes = &lines[row.clone()];
        let bytes =
            bytes.strip_suffix(b"\n").map_or(bytes, |it| it.strip_suffix(b"\r").unwrap_or(it));
        let name = |(kind, own)| {
            let value = Value { field: 0, kind, is_element: false, bytes: own };
            String::from_utf8_lossy(value.text(bytes, &mut Vec::new())).into_owned()
        };
        let names = cells(bytes, delimiter, &mut Marks::new(simd::level())).map(name).collect();
        Self { delimiter, row, names: Some(names) }
    }

    /// A name matches exactly, or else without case and outer blanks.
    fn columns_named(&self, name: &str) -> Vec<usize> {
        let Some(names) = &self.names else {
            return name
                .parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1))
                .into_iter()
                .collect();
        };
        let those = |is_same: &dyn Fn(&str) -> bool| {
            (0..names.len()).filter(|&at| is_same(&names[at])).collect::<Vec<_>>()
        };
        let loose = |name: &str| name.trim().to_lowercase();
        Some(those(&|own| own == name))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| those(&|own| loose(own) == loose(name)))
    }

    /// Those of the fields with these `names` that it has.
    pub fn columns(&self, names: &[String]) -> Columns {
        let of_field = |(field, name): (_, &String)| {
            self.columns_named(name).into_iter().map(move |at| (at, field))
        };
        let mut wanted: Vec<_> = (0..).zip(names).flat_map(of_field).collect();
        wanted.sort_unstable();
        Columns { delimiter: self.delimiter, wanted: wanted.into() }
    }
}

fn count_unquoted(line: &[u8], delimiter: u8) -> usize {
    line.split(|&byte| byte == b'"').step_by(2).flatten().filter(|&&byte| byte == delimiter).count()
}

fn top_rows(lines: &[u8], mut start: usize, delimiter: u8, is_whole: bool) -> Vec<Range<usize>> {
    let (mut rows, mut end, mut is_quoted) = (Vec::new(), start, false);
    while end < lines.len() && rows.len() < TOP_ROWS {
        let line = end..memchr::memchr(b'\n', &lines[end..]).map_or(lines.len(), |at| end + at + 1);
        end = line.end;
        is_quoted = walk(&lines[line], delimiter, is_quoted, |_| {}).0;
        if !is_quoted || (is_whole && end == lines.len()) {
            rows.push(std::mem::replace(&mut start, end)..end);
        }
    }
    rows
}
