//! Draws an alignment as three rows: the pattern, a mark for each column, and the text.

use unicode_width::UnicodeWidthChar;

use crate::matcher::Edit;

pub fn rows(edits: &[Edit]) -> [String; 3] {
    let mut rows: [String; 3] = Default::default();
    let mut push = |pattern: char, mark: char, text: char| {
        let column = [pattern, mark, text].map(|c| if c.is_control() { '\u{FFFD}' } else { c });
        let width = |c: char| c.width().unwrap_or(1);
        let widest = column.into_iter().map(width).max().unwrap_or(1);
        for (row, c) in rows.iter_mut().zip(column) {
            row.extend(std::iter::repeat_n(' ', widest - width(c)).chain([c]));
        }
    };
    for &edit in edits {
        match edit {
            Edit::Keep(c) => push(c, '|', c),
            Edit::Substitute { pattern, text } => push(pattern, 'x', text),
            Edit::Insert(text) => push('-', '+', text),
            Edit::Delete(pattern) => push(pattern, '-', '-'),
            Edit::Swap(first, second) => {
                push(second, '\\', first);
                push(first, '/', second);
            }
        }
    }
    rows
}
