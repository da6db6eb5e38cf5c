//! Tells the encoding of text from its first bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How many bytes are looked at to tell the encoding, and to tell text from binary data.
pub const SAMPLE: usize = 8 << 10;

/// The encoding, and the length of its byte-order mark. A mark overrules what was `declared`.
pub fn detect(
    head: &[u8],
    declared: Option<&'static Encoding>,
    null_data: bool,
) -> (&'static Encoding, usize) {
    // Short NUL-terminated records look just like UTF-16.
    let guess = || (!null_data).then(|| unmarked_utf16(&head[..head.len().min(SAMPLE)])).flatten();
    Encoding::for_bom(head).unwrap_or_else(|| (declared.or_else(guess).unwrap_or(UTF_8), 0))
}

/// Whether more bytes could change the verdict of [`detect`] before a line is complete.
pub fn is_too_short(head: &[u8], terminator: u8) -> bool {
    head.len() < 4 && !head.contains(&terminator)
}

fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    memchr::memchr(0, sample)?;
    let units = sample.as_chunks::<2>().0;
    let mostly_zero =
        |byte: usize| 2 * units.iter().filter(|unit| unit[byte] == 0).count() > units.len();
    let candidates =
        [(1, UTF_16LE), (0, UTF_16BE)].into_iter().filter(|_| !units.contains(&[0, 0]));
    candidates.into_iter().find(|&(high, _)| mostly_zero(high)).map(|(_, encoding)| encoding)
}
