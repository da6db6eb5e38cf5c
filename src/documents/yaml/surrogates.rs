//! Escapes such as `\ud83d\ude80`, which JSON writers put in YAML and both parsers refuse.
//!
//! Only a parser can tell whether one is in double quotes. So its backslash is replaced by a
//! noncharacter before parsing, and each scalar is put right afterwards.

use std::borrow::Cow;

use crate::documents::json::scalars::escaped_unit;

const STAND_IN: &str = "\u{FDD0}";

/// The text with a stand-in for the backslash of each surrogate's escape, if it has any.
pub fn hide(text: &str) -> Option<String> {
    let mut hidden = String::new();
    let mut copied = 0;
    let mut escaped = usize::MAX;
    for at in memchr::memchr_iter(b'\\', text.as_bytes()) {
        if at != escaped {
            escaped = at + 1;
            if let Some(0xD800..0xE000) = escaped_unit(&text.as_bytes()[at..]) {
                hidden.extend([&text[copied..at], STAND_IN]);
                copied = at + 1;
            }
        }
    }
    (copied > 0).then(|| hidden + &text[copied..])
}

/// Joins the pairs of a scalar in double quotes, where a lone half is U+FFFD as in JSON. Any other
/// scalar gets its backslashes back.
pub fn restore(scalar: &mut Cow<str>, is_double_quoted: bool) {
    let mut parts = scalar.split(STAND_IN);
    let mut units: Vec<u16> = parts.next().unwrap_or_default().encode_utf16().collect();
    for part in parts {
        let digits = part.strip_prefix('u').and_then(|rest| rest.get(..4));
        match digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
            Some(unit) if is_double_quoted => {
                units.extend([unit].into_iter().chain(part[5..].encode_utf16()));
            }
            Some(_) => units.extend("\\".encode_utf16().chain(part.encode_utf16())),
            None => units.extend(STAND_IN.encode_utf16().chain(part.encode_utf16())),
        }
    }
    *scalar = String::from_utf16_lossy(&units).into();
}
