//! CSV as RFC 4180 has it, but that a quote within an unquoted value is an ordinary character.

mod header;
mod rows;

use std::ops::Range;
use std::sync::Arc;

pub use header::{DELIMITERS, Header, HeaderRules};
pub use rows::{RowCutter, RowSplitter, are_whole_rows};

use super::FieldId;
use super::marks::Marks;
use super::values::{Kind, Values};

/// Which columns of a text are which fields.
#[derive(Clone)]
pub struct Columns {
    pub delimiter: u8,
    /// Each index of a column with its field, ascending.
    wanted: Arc<[(usize, FieldId)]>,
}

impl Columns {
    #[inline]
    pub(super) fn read(&self, row: &[u8], marks: &mut Marks, values: &mut Values) {
        let mut cells = cells(row, self.delimiter, marks);
        let (mut passed, mut cell) = (0, (Kind::Bare, 0..0));
        for &(column, field) in &*self.wanted {
            while passed <= column {
                let Some(next) = cells.next() else { return };
                (passed, cell) = (passed + 1, next);
            }
            values.push(field, cell.0, cell.1.clone());
        }
    }
}

/// The values of a row, which is given without its ending.
#[inline(always)]
fn cells<'a>(
    row: &'a [u8],
    delimiter: u8,
    marks: &'a mut Marks,
) -> impl Iterator<Item = (Kind, Range<usize>)> {
    marks.set(row, [b'"', delimiter]);
    let marks = &*marks;
    let next = move |byte: u8, from: usize| {
        let mut at = marks.next(from);
        while row.get(at).is_some_and(|&found| found != byte) {
            at = marks.next(at + 1);
        }
        at
    };
    let mut next_start = 0;
    std::iter::from_fn(move || {
        let start = Some(next_start).filter(|&start| start <= row.len())?;
        if row.get(start) != Some(&b'"') {
            next_start = next(delimiter, start) + 1;
            return Some((Kind::Bare, start..next_start - 1));
        }
        let first_quote = next(b'"', start + 1);
        let mut close = first_quote;
        while row.get(close + 1) == Some(&b'"') {
            close = next(b'"', close + 2);
        }
        let end = next(delimiter, close);
        next_start = end + 1;
        Some(if end == first_quote + 1 {
            (Kind::Quoted, start + 1..close)
        } else {
            (Kind::Doubled, start + 1..end)
        })
    })
}

/// Whether a text of this name is CSV, and if so whether the name says that tabs part its values.
pub fn kind_of_name(name: &[u8]) -> Option<bool> {
    let name = crate::input::original_name(name);
    [(".csv", false), (".tsv", true)]
        .into_iter()
        .find_map(|(suffix, is_tsv)| crate::input::strip_suffix(&name, suffix).map(|_| is_tsv))
}

/// Whether a row has nothing but delimiters and blanks, as a spreadsheet saves an empty one.
#[inline]
pub fn is_empty_row(row: &[u8], delimiter: u8) -> bool {
    row.iter().all(|&byte| byte == delimiter || matches!(byte, b' ' | b'\r' | b'\n'))
}
