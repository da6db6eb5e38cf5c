//! Writes labels, locations and whole trees as text.

use std::io::Write;

/// Appends a label with its control codes escaped, so that it stays on its line and cannot command
/// a terminal. The escapes are JSON's, and `\x9b` for such a byte that is not UTF-8.
pub fn push_label(out: &mut Vec<u8>, text: &[u8]) {
    if text.iter().fold(true, |is_plain, &byte| is_plain & matches!(byte, b' '..=b'~')) {
        return out.extend_from_slice(text);
    }
    // The text may be mapped, and so may change after it is checked.
    let copy = text.to_vec();
    for chunk in copy.utf8_chunks() {
        for char in chunk.valid().chars() {
            match char {
                '\n' => out.extend_from_slice(b"\\n"),
                '\r' => out.extend_from_slice(b"\\r"),
                '\t' => out.extend_from_slice(b"\\t"),
                _ if char.is_control() => _ = write!(out, "\\u{:04x}", u32::from(char)),
                _ => out.extend_from_slice(char.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        for &byte in chunk.invalid() {
            match byte {
                0x80..0xA0 => _ = write!(out, "\\x{byte:02x}"),
                _ => out.push(byte),
            }
        }
    }
}

/// Appends a location as [`push_label`] would. A backslash that could be read as the start of an
/// escape is doubled, so that different locations stay different.
#[inline]
pub fn push_visible(out: &mut Vec<u8>, location: &[u8]) {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'\\');
    if location.iter().fold(true, |all, &byte| all & is_plain(byte)) {
        return out.extend_from_slice(location);
    }
    let mut parts = location.split(|&byte| byte == b'\\').peekable();
    push_label(out, parts.next().unwrap_or_default());
    while let Some(part) = parts.next() {
        out.push(b'\\');
        let start = out.len();
        push_label(out, part);
        let reads_as_escape = match out[start..] {
            [] => parts.peek().is_some(),
            [b'\\' | b'n' | b'r' | b't', ..] | [b'u', b'0', b'0', ..] => true,
            [b'x', b'8' | b'9', ..] => true,
            _ => false,
        };
        if reads_as_escape {
            out.insert(start, b'\\');
        }
    }
}

/// Appends a JSON string in which every control code is escaped.
pub fn push_json_string(out: &mut Vec<u8>, text: &[u8]) {
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\');
    if text.iter().fold(true, |all, &byte| all & is_plain(byte)) {
        out.push(b'"');
        out.extend_from_slice(text);
        return out.push(b'"');
    }
    let copy = text.to_vec();
    let quoted = serde_json::Value::from(String::from_utf8_lossy(&copy)).to_string();
    push_label(out, quoted.as_bytes());
}

/// How a tree is laid out.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Notation {
    /// Each node has a line, indented by its depth.
    #[default]
    Indented,
    /// Each tree has a line, which reads back as the same tree.
    Brackets,
    /// The same, but all control codes are escaped, and those do not read back.
    BracketsOnTerminal,
}

/// Writes trees node by node.
#[derive(Default)]
pub struct Writer {
    notation: Notation,
    depth: usize,
    /// The blank label of a root, held back until it is known whether the root has a child.
    blank_root: Option<Vec<u8>>,
}

impl Writer {
    pub fn new(notation: Notation) -> Self {
        Self { notation, ..Self::default() }
    }

    pub fn open(&mut self, label: &[u8], out: &mut Vec<u8>) {
        if self.notation == Notation::Indented {
            out.resize(out.len() + 2 * self.depth, b' ');
            push_label(out, if label.is_empty() { b"\"\"" } else { label });
            out.push(b'\n');
        } else if self.depth > 0 {
            self.push_blank_root(b"", out);
            self.push_opening(label, out);
        } else {
            // A line that would pass for JSON starts with a backslash.
            let blanks = label.iter().take_while(|byte| b" \t\r".contains(byte)).count();
            match label[blanks..] {
                [] => self.blank_root = Some(label.to_vec()),
                [b'"', ..] | [b'/', b'*', ..] => {
                    out.push(b'\\');
                    self.push_opening(label, out);
                }
                _ => self.push_opening(label, out),
            }
        }
        self.depth += 1;
    }

    pub fn close(&mut self, out: &mut Vec<u8>) {
        self.depth -= 1;
        if self.notation != Notation::Indented {
            self.push_blank_root(b"\\", out);
            out.extend_from_slice(if self.depth == 0 { b"}\n" } else { b"}" });
        }
    }

    /// Leaves a tree unfinished.
    pub fn abandon(&mut self, out: &mut Vec<u8>) {
        self.push_blank_root(b"", out);
        if std::mem::take(&mut self.depth) > 0 && self.notation != Notation::Indented {
            out.push(b'\n');
        }
    }

    fn push_blank_root(&mut self, prefix: &[u8], out: &mut Vec<u8>) {
        if let Some(label) = self.blank_root.take() {
            out.extend_from_slice(prefix);
            self.push_opening(&label, out);
        }
    }

    fn push_opening(&self, label: &[u8], out: &mut Vec<u8>) {
        out.push(b'{');
        let start = out.len();
        push_bracket_label(out, label);
        if self.notation == Notation::BracketsOnTerminal {
            let written = out.split_off(start);
            push_label(out, &written);
        }
    }
}

/// Appends a label with the escapes of bracket notation.
pub fn push_bracket_label(out: &mut Vec<u8>, label: &[u8]) {
    for part in label.split_inclusive(|byte| b"{}\\\n".contains(byte)) {
        match part {
            [plain @ .., last @ (b'{' | b'}' | b'\\' | b'\n')] => {
                out.extend_from_slice(plain);
                out.extend_from_slice(&[b'\\', if *last == b'\n' { b'n' } else { *last }]);
            }
            _ => out.extend_from_slice(part),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::documents::{FormatHint, read_trees};
    use crate::engines::tree::{Labels, Normalization};

    fn odd_label(random: &mut fastrand::Rng) -> Vec<u8> {
        let parts =
            ["\\", "\n", "n", "{", "}", "\"", " ", "\r", "/", "*", "\x1b", "u001b", "\u{9b}"];
        (0..random.usize(..4)).flat_map(|_| random.choice(parts).unwrap().bytes()).collect()
    }

    #[test]
    fn brackets_read_back_as_they_were_written() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let chain: Vec<_> = (0..random.usize(1..3)).map(|_| odd_label(&mut random)).collect();
            let mut writer = Writer::new(Notation::Brackets);
            let mut text = Vec::new();
            chain.iter().for_each(|label| writer.open(label, &mut text));
            chain.iter().for_each(|_| writer.close(&mut text));
            let mut labels = Labels::default();
            let trees =
                read_trees(&text, FormatHint::None, Normalization::default(), &mut labels).unwrap();
            let read: Vec<_> = trees[0].labels.iter().map(|&it| labels.text(it)).collect();
            assert_eq!(read, chain, "{}", text.escape_ascii());
            assert_eq!(text.iter().filter(|&&byte| byte == b'\n').count(), 1);
        }
    }

    #[test]
    fn locations_stay_different_and_lose_their_control_codes() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut sources = HashMap::new();
        for _ in 0..20_000 {
            let location = odd_label(&mut random);
            let mut shown = Vec::new();
            push_visible(&mut shown, &location);
            assert!(!str::from_utf8(&shown).unwrap().contains(char::is_control));
            assert_eq!(sources.entry(shown).or_insert(location.clone()), &location);
        }
    }
}
