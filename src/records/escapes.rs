//! The ways in which a value's text differs from its bytes.

use std::ops::Range;

/// Some text of a value, and the bytes that spell it.
pub struct Step<'a> {
    pub raw: Range<usize>,
    pub text: &'a [u8],
}

/// Most values are so short that a call would take longer than a loop.
#[inline]
fn find(byte: u8, text: &[u8]) -> Option<usize> {
    if text.len() < 16 {
        text.iter().position(|&it| it == byte)
    } else {
        memchr::memchr(byte, text)
    }
}

/// Reads JSON's escapes. A backslash that starts none stands for itself, and half a surrogate pair is U+FFFD.
pub fn backslashed(raw: &[u8], mut take: impl FnMut(Step)) {
    let (mut copied, mut from) = (0, 0);
    while let Some(at) = find(b'\\', &raw[from..]).map(|at| from + at) {
        from = at + 1;
        if let Some((char, len)) = escape(&raw[at..]) {
            take(Step { raw: copied..at, text: &raw[copied..at] });
            (copied, from) = (at + len, at + len);
            take(Step { raw: at..copied, text: char.encode_utf8(&mut [0; 4]).as_bytes() });
        }
    }
    take(Step { raw: copied..raw.len(), text: &raw[copied..] });
}

/// The character of the escape at the start of `raw`, and its length.
fn escape(raw: &[u8]) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits = raw.get(at..at + 6)?.strip_prefix(b"\\u")?;
        digits
            .iter()
            .try_fold(0, |all, &digit| Some(16 * all + char::from(digit).to_digit(16)? as u16))
    };
    if let Some(short) = b"\"\\/bfnrt".iter().position(|it| Some(it) == raw.get(1)) {
        return Some((b"\"\\/\x08\x0C\n\r\t"[short].into(), 2));
    }
    let char = char::decode_utf16([unit(0)?].into_iter().chain(unit(6))).next()?;
    let char = char.unwrap_or(char::REPLACEMENT_CHARACTER);
    Some((char, 6 * char.len_utf16()))
}

/// Reads what follows the opening quote of a CSV value. What follows the closing one belongs to it too.
pub fn doubled(raw: &[u8], mut take: impl FnMut(Step)) {
    let mut copied = 0;
    while let Some(at) = find(b'"', &raw[copied..]).map(|at| copied + at) {
        take(Step { raw: copied..at, text: &raw[copied..at] });
        copied = at + 1;
        if raw.get(copied) != Some(&b'"') {
            break;
        }
        copied += 1;
        take(Step { raw: at..copied, text: b"\"" });
    }
    if copied < raw.len() {
        take(Step { raw: copied..raw.len(), text: &raw[copied..] });
    }
}

/// Leaves out the white space between the tokens of JSON.
pub fn compact(raw: &[u8], mut take: impl FnMut(Step)) {
    let (mut copied, mut at, mut is_in_string) = (0, 0, false);
    while let Some(&byte) = raw.get(at) {
        match byte {
            b'\\' => at += 1,
            b'"' => is_in_string = !is_in_string,
            ..=b' ' if !is_in_string => {
                take(Step { raw: copied..at, text: &raw[copied..at] });
                copied = at + 1;
            }
            _ => {}
        }
        at += 1;
    }
    take(Step { raw: copied..raw.len(), text: &raw[copied..] });
}
