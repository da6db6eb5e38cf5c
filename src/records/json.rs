//! Finds the named fields of a line of JSON. It checks the syntax as it goes, and ends at a fault.

use memchr::memmem::Finder;

use super::json_names::{ROOT, State, StateId, UNWANTED};
use super::marks::Marks;
use super::values::{Kind, Value, Values};
use super::{FieldId, escapes};

/// The most objects and arrays that may lie within each other.
pub const MAX_DEPTH: usize = 1000;

pub struct JsonLine<'a> {
    pub line: &'a [u8],
    /// Of its quotes and backslashes.
    pub marks: &'a Marks,
    pub states: &'a [State],
    pub values: &'a mut Values,
    /// The first value of this field ends the reading.
    pub last_wanted: Option<FieldId>,
    pub is_too_deep: bool,
}

impl JsonLine<'_> {
    pub fn read(&mut self) {
        let (start, first) = self.token(0);
        self.value(start, first, ROOT, 0);
    }

    /// The first byte from `at` on that is no white space, and its offset. It is NUL past the end.
    #[inline(always)]
    fn token(&self, mut at: usize) -> (usize, u8) {
        loop {
            match self.line.get(at) {
                Some(&byte) if byte > b' ' => return (at, byte),
                Some(b' ' | b'\t' | b'\r' | b'\n') => at += 1,
                _ => return (at, 0),
            }
        }
    }

    /// Reads the value that starts at `at` with the byte `first`, and gives its end.
    #[inline(always)]
    fn value(&mut self, at: usize, first: u8, state: StateId, depth: usize) -> Option<usize> {
        let (kind, end) = match first {
            b'"' => {
                let (close, is_escaped) = self.marks.closing_quote(self.line, at + 1)?;
                (if is_escaped { Kind::Escaped } else { Kind::Quoted }, close + 1)
            }
            b'{' | b'[' if depth == MAX_DEPTH => {
                self.is_too_deep = true;
                return None;
            }
            b'{' => (Kind::Object, self.object(at + 1, state, depth + 1)?),
            b'[' => (Kind::Array, self.array(at + 1, state, depth + 1)?),
            _ => (Kind::Scalar, at + scalar_len(&self.line[at..])?),
        };
        if state != UNWANTED {
            let quote = usize::from(first == b'"');
            for &(field, is_element) in &self.states[state as usize].fields {
                self.values.all.push(Value {
                    field,
                    kind,
                    is_element,
                    bytes: at + quote..end - quote,
                });
                if self.last_wanted == Some(field) {
                    return None;
                }
            }
        }
        Some(end)
    }

    fn object(&mut self, at: usize, state: StateId, depth: usize) -> Option<usize> {
        let state = &self.states[state as usize];
        let (mut at, mut byte) = self.token(at);
        if byte == b'}' {
            return Some(at + 1);
        }
        while byte == b'"' {
            let (close, is_escaped) = self.marks.closing_quote(self.line, at + 1)?;
            let next = match is_escaped {
                false if state.key_lengths >> ((close - at - 1) % 64) & 1 == 0 => UNWANTED,
                false => state_after(state, &self.line[at + 1..close]),
                true => state_after_escaped(state, &self.line[at + 1..close]),
            };
            let (colon, b':') = self.token(close + 1) else { break };
            let (start, first) = self.token(colon + 1);
            let end = self.value(start, first, next, depth)?;
            match self.token(end) {
                (comma, b',') => (at, byte) = self.token(comma + 1),
                (close, b'}') => return Some(close + 1),
                _ => break,
            }
        }
        None
    }

    fn array(&mut self, at: usize, state: StateId, depth: usize) -> Option<usize> {
        let State { indices, other_elements, .. } = &self.states[state as usize];
        let (mut at, mut first) = self.token(at);
        if first == b']' {
            return Some(at + 1);
        }
        for index in 0.. {
            let next = indices.iter().find(|it| it.0 == index).map_or(*other_elements, |it| it.1);
            let end = self.value(at, first, next, depth)?;
            match self.token(end) {
                (comma, b',') => (at, first) = self.token(comma + 1),
                (close, b']') => return Some(close + 1),
                _ => break,
            }
        }
        None
    }
}

/// Adds the value after each key of `line` that ends as `key_end` does, with its quote. That is a superset
/// of the values of a field with such a last key, if no key has an escape. False if one needs more reading.
#[inline]
pub fn add_likely_values(
    line: &[u8],
    key_end: &Finder,
    field: FieldId,
    values: &mut Values,
) -> bool {
    let mut at = 0;
    while let Some(found) = key_end.find(&line[at..]) {
        at += found + key_end.needle().len();
        let Some(value) =
            line[at..].trim_ascii_start().strip_prefix(b":").map(<[u8]>::trim_ascii_start)
        else {
            continue;
        };
        let start = line.len() - value.len();
        if let Some(len) = scalar_len(value) {
            values.push(field, Kind::Scalar, start..start + len);
            continue;
        }
        let (mut end, mut kind) = (start + 1, Kind::Quoted);
        loop {
            let rest = line.get(end..).filter(|_| value.first() == Some(&b'"'));
            let Some(len) = rest.and_then(|rest| memchr::memchr2(b'"', b'\\', rest)) else {
                return false;
            };
            if line[end + len] == b'"' {
                break values.push(field, kind, start + 1..end + len);
            }
            (end, kind) = (end + len + 2, Kind::Escaped);
        }
    }
    true
}

#[inline(always)]
pub(super) fn state_after(state: &State, key: &[u8]) -> StateId {
    // Keys are short, and a loop is quicker than a call.
    let is_key =
        |known: &[u8]| known.len() == key.len() && known.iter().zip(key).all(|(a, b)| a == b);
    state.keys.iter().find(|it| is_key(&it.0)).map_or(UNWANTED, |it| it.1)
}

#[cold]
fn state_after_escaped(state: &State, raw: &[u8]) -> StateId {
    let mut key = Vec::new();
    escapes::backslashed(raw, |step| key.extend_from_slice(step.text));
    state_after(state, &key)
}

/// Python writes the last three of the words, though JSON has none of them.
#[inline(always)]
fn scalar_len(text: &[u8]) -> Option<usize> {
    let words = ["true", "false", "null", "NaN", "Infinity", "-Infinity"];
    if let [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] = text {
        let is_numeric =
            |byte: &&u8| matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-');
        return Some(text.iter().take_while(is_numeric).count());
    }
    words.iter().find(|word| text.starts_with(word.as_bytes())).map(|word| word.len())
}

/// The names of the values of a line that are no objects, for a message.
pub fn names_in(line: &[u8]) -> Vec<String> {
    fn add(value: &serde_json::Value, name: &str, all: &mut Vec<String>) {
        match value {
            serde_json::Value::Object(members) => {
                let dot = if name.is_empty() { "" } else { "." };
                members
                    .iter()
                    .for_each(|(key, value)| add(value, &format!("{name}{dot}{key}"), all));
            }
            serde_json::Value::Array(all_of) if !all_of.is_empty() => {
                all_of.iter().for_each(|it| add(it, name, all))
            }
            _ => all.push(name.into()),
        }
    }
    let mut all = Vec::new();
    serde_json::from_slice(line).iter().for_each(|value| add(value, "", &mut all));
    all
}
