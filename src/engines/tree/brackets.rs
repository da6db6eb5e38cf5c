//! The labels of bracket notation, which documents and patterns share.

fn is_escape(bytes: &[u8]) -> bool {
    matches!(bytes, [b'\\', b'{' | b'}' | b'\\' | b'n' | b'\n', ..])
}

/// The length of the label that `bytes` start with, and whether it has an escape.
#[inline(always)]
pub fn label_len(bytes: &[u8]) -> (usize, bool) {
    let mut len = 0;
    let mut has_escape = false;
    while let Some(&byte) = bytes.get(len) {
        match byte {
            b'{' | b'}' | b'\n' => break,
            b'\\' if is_escape(&bytes[len..]) => {
                len += 2;
                has_escape = true;
            }
            _ => len += 1,
        }
    }
    (len, has_escape)
}

/// A label in which some backslash escapes nothing, such as `C:\data\new`, was written without
/// escapes in mind. Its `\n` therefore stays two characters.
pub fn unescape(label: &[u8]) -> Vec<u8> {
    unescape_with(label, true).or_else(|| unescape_with(label, false)).unwrap_or_default()
}

/// If `is_strict`, then `\n` is a line end, and a backslash that escapes nothing gives `None`.
fn unescape_with(mut label: &[u8], is_strict: bool) -> Option<Vec<u8>> {
    let mut plain = Vec::new();
    loop {
        let (byte, len) = match *label {
            [] => return Some(plain),
            [b'\\', b'n', ..] if is_strict => (b'\n', 2),
            [b'\\', escaped, ..] if escaped != b'n' && is_escape(label) => (escaped, 2),
            [b'\\', ..] if is_strict => return None,
            [byte, ..] => (byte, 1),
        };
        plain.push(byte);
        label = &label[len..];
    }
}
