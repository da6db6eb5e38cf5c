//! The values that were found in one record.

use std::ops::Range;

use super::FieldId;
use super::escapes::{self, Step};

/// How a value is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Text with no quotes around it.
    Bare,
    /// Text from between quotes, with no escape.
    Quoted,
    /// Text from between quotes, with JSON's escapes.
    Escaped,
    /// What follows the opening quote of a CSV value, in which quotes are doubled.
    Doubled,
    /// A number, `true`, `false` or `null` of JSON.
    Scalar,
    Object,
    /// An array as a whole. Its elements are values of their own.
    Array,
}

#[derive(Clone, Debug)]
pub struct Value {
    pub field: FieldId,
    pub kind: Kind,
    /// Whether it lies in a [`Kind::Array`] of the same field.
    pub is_element: bool,
    pub bytes: Range<usize>,
}

impl Value {
    pub fn is_as_written(&self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Quoted | Kind::Scalar)
    }

    /// Its text, for which it may use `room`.
    #[inline]
    pub fn text<'a>(&self, record: &'a [u8], room: &'a mut Vec<u8>) -> &'a [u8] {
        if self.is_as_written() {
            return &record[self.bytes.clone()];
        }
        room.clear();
        self.decode(record, room);
        room
    }

    /// Appends its text.
    #[inline]
    pub fn decode(&self, record: &[u8], out: &mut Vec<u8>) {
        match self.is_as_written() {
            true => out.extend_from_slice(&record[self.bytes.clone()]),
            false => self.steps(record, |step| out.extend_from_slice(step.text)),
        }
    }

    /// Turns ascending offsets in its text into offsets in the record.
    pub fn locate<'o>(&self, record: &[u8], offsets: impl Iterator<Item = &'o mut usize>) {
        let mut offsets = offsets.peekable();
        let (mut decoded, mut end) = (0, self.bytes.start);
        self.steps(record, |Step { raw, text }| {
            while let Some(offset) = offsets.next_if(|at| **at < decoded + text.len()) {
                *offset = self.bytes.start + raw.start + (*offset - decoded);
            }
            decoded += text.len();
            end = self.bytes.start + raw.end;
        });
        offsets.for_each(|offset| *offset = end);
    }

    fn steps(&self, record: &[u8], mut take: impl FnMut(Step)) {
        let text = &record[self.bytes.clone()];
        match self.kind {
            Kind::Escaped => escapes::backslashed(text, take),
            Kind::Doubled => escapes::doubled(text, take),
            Kind::Object | Kind::Array => escapes::compact(text, take),
            _ => take(Step { raw: 0..text.len(), text }),
        }
    }
}

#[derive(Default)]
pub struct Values {
    pub all: Vec<Value>,
    /// Whether a comma in a number is a decimal point.
    pub has_decimal_comma: bool,
}

impl Values {
    #[inline]
    pub fn push(&mut self, field: FieldId, kind: Kind, bytes: Range<usize>) {
        self.all.push(Value { field, kind, is_element: false, bytes });
    }

    /// The values that are tested, searched and counted: of an array, the elements.
    #[inline]
    pub fn of(&self, field: FieldId) -> impl Iterator<Item = &Value> {
        self.all.iter().filter(move |it| it.field == field && it.kind != Kind::Array)
    }

    /// The values that are printed: of an array, the whole.
    #[inline]
    pub fn wholes_of(&self, field: FieldId) -> impl Iterator<Item = &Value> + Clone {
        self.all.iter().filter(move |it| it.field == field && !it.is_element)
    }
}

/// The values of many records, one on each line, so that a matcher searches them all at once.
#[derive(Default)]
pub struct ValueLines {
    pub bytes: Vec<u8>,
    /// Where the lines of each record end. A record may have none.
    pub ends: Vec<usize>,
}

impl ValueLines {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    /// Whatever could end a line within the value becomes a space.
    #[inline]
    pub fn push_value(&mut self, value: &Value, record: &[u8], terminator: u8) {
        let start = self.bytes.len();
        value.decode(record, &mut self.bytes);
        for byte in &mut self.bytes[start..] {
            let ends_line = (*byte == b'\n') | (*byte == b'\r') | (*byte == terminator);
            *byte = if ends_line { b' ' } else { *byte };
        }
        self.bytes.push(terminator);
    }

    #[inline]
    pub fn end_record(&mut self) {
        self.ends.push(self.bytes.len());
    }

    /// For each record, whether one of the ascending `hits` is the end of one of its lines.
    pub fn have_hits(&self, hits: &[usize]) -> impl Iterator<Item = bool> {
        let mut hits = hits.iter().peekable();
        self.ends
            .iter()
            .map(move |end| std::iter::from_fn(|| hits.next_if(|&it| it <= end)).count() > 0)
    }
}
