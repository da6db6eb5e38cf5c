//! Finds each `key=value` and `key="a value"` of a line.

use std::ops::Range;

use super::marks::Marks;
use super::values::Kind;

/// `marks` are those of the line's quotes and backslashes. A quote that never closes ends with the line.
#[inline]
pub fn for_each_pair(line: &[u8], marks: &Marks, mut take: impl FnMut(&[u8], Kind, Range<usize>)) {
    let is_blank = |byte: &u8| *byte <= b' ';
    let mut at = 0;
    while let Some(equals) = memchr::memchr(b'=', &line[at..]).map(|found| at + found) {
        let key = &line[at..equals];
        let key = &key[key.iter().rposition(is_blank).map_or(0, |blank| blank + 1)..];
        let start = equals + 1;
        if line.get(start) == Some(&b'"') {
            let (close, is_escaped) =
                marks.closing_quote(line, start + 1).unwrap_or((line.len(), true));
            take(key, if is_escaped { Kind::Escaped } else { Kind::Quoted }, start + 1..close);
            at = line.len().min(close + 1);
        } else {
            at = line[start..].iter().position(is_blank).map_or(line.len(), |len| start + len);
            take(key, Kind::Bare, start..at);
        }
    }
}
