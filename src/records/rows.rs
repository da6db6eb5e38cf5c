//! Writes chosen fields of a record as a row of a table, as a JSON object, or as things to count.

use std::ops::Range;

use super::FieldId;
use super::values::{Kind, Value, Values};
use crate::engines::tree::show::push_json_string;

/// How a sink gets the fields that were chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FieldForm {
    /// Cells that each end in a tab, beside the record.
    #[default]
    Cells,
    /// Cells with tabs between them, in place of the record.
    Row,
    /// Like `Row`, with every control character escaped.
    PrintableRow,
    /// A JSON object, beside the record.
    Object,
    /// Each value as a cell and an LF, beside the record.
    EachValue,
}

impl FieldForm {
    pub fn replaces_record(self) -> bool {
        matches!(self, Self::Row | Self::PrintableRow)
    }
}

pub struct RowWriter<'a> {
    /// The chosen fields, and the names of all.
    chosen: &'a [FieldId],
    names: &'a [String],
    form: FieldForm,
    room: Vec<u8>,
    pub bytes: Vec<u8>,
    /// For each cell that is the text of one value, where that is in the record, and where the cell starts.
    cells: Vec<(Range<usize>, usize)>,
}

impl<'a> RowWriter<'a> {
    pub fn new(chosen: &'a [FieldId], names: &'a [String], form: FieldForm) -> Self {
        Self { chosen, names, form, room: Vec::new(), bytes: Vec::new(), cells: Vec::new() }
    }

    #[inline]
    pub fn write(&mut self, record: &[u8], values: &Values) {
        self.bytes.clear();
        self.cells.clear();
        for (index, &field) in self.chosen.iter().enumerate() {
            match self.form {
                FieldForm::EachValue => values.of(field).for_each(|value| {
                    push_cell(value.text(record, &mut self.room), false, &mut self.bytes);
                    self.bytes.push(b'\n');
                }),
                FieldForm::Object => {
                    self.bytes.push(if index == 0 { b'{' } else { b',' });
                    push_json_string(&mut self.bytes, self.names[field as usize].as_bytes());
                    self.bytes.push(b':');
                    push_json(values.wholes_of(field), record, &mut self.bytes);
                    self.bytes.extend((index + 1 == self.chosen.len()).then_some(b'}'));
                }
                _ => {
                    self.push_field(values.wholes_of(field), record);
                    self.bytes.extend(
                        (index + 1 < self.chosen.len() || self.form == FieldForm::Cells)
                            .then_some(b'\t'),
                    );
                }
            }
        }
    }

    #[inline]
    fn push_field<'v>(&mut self, all: impl Iterator<Item = &'v Value> + Clone, record: &[u8]) {
        let is_printable = self.form == FieldForm::PrintableRow;
        let mut rest = all.clone();
        match (rest.next(), rest.next()) {
            (None, _) => {}
            (Some(only), None) => {
                let start = self.bytes.len();
                push_cell(only.text(record, &mut self.room), is_printable, &mut self.bytes);
                self.cells.push((only.bytes.clone(), start));
            }
            _ => {
                self.room.clear();
                push_json(all, record, &mut self.room);
                push_cell(&self.room, is_printable, &mut self.bytes);
            }
        }
    }

    /// Turns ascending offsets in the text of `value` into offsets in the row, or into 0 if that lacks it.
    pub fn locate<'o>(
        &mut self,
        value: Option<&Value>,
        record: &[u8],
        offsets: impl Iterator<Item = &'o mut usize>,
    ) {
        let cell = value.and_then(|value| {
            self.cells.iter().find(|it| it.0 == value.bytes).map(|it| (value, it.1))
        });
        let Some((value, start)) = cell else { return offsets.for_each(|at| *at = 0) };
        let text = value.text(record, &mut self.room);
        let (mut written, mut passed) = (Vec::new(), 0);
        for at in offsets {
            push_cell(&text[passed..*at], self.form == FieldForm::PrintableRow, &mut written);
            passed = std::mem::replace(at, start + written.len());
        }
    }
}

const ESCAPED: [(u8, u8); 4] = [(b'\t', b't'), (b'\n', b'n'), (b'\r', b'r'), (b'\\', b'\\')];

#[inline]
fn push_cell(text: &[u8], is_printable: bool, out: &mut Vec<u8>) {
    let start = out.len();
    if text.iter().fold(false, |any, &byte| any | (byte < b' ') | (byte == b'\\')) {
        for &byte in text {
            match ESCAPED.iter().find(|it| it.0 == byte) {
                Some(&(_, letter)) => out.extend([b'\\', letter]),
                None => out.push(byte),
            }
        }
    } else {
        out.extend_from_slice(text);
    }
    if is_printable {
        let cell = out.split_off(start);
        out.extend(crate::sys::stdio::printable(&cell, "").bytes());
    }
}

/// The text that a cell stands for.
pub fn unescape_cell(cell: &[u8]) -> Vec<u8> {
    let mut bytes = cell.iter().copied();
    let unescaped = |letter| ESCAPED.iter().find(|it| it.1 == letter).map(|it| it.0);
    std::iter::from_fn(|| {
        bytes
            .next()
            .and_then(|byte| if byte == b'\\' { unescaped(bytes.next()?) } else { Some(byte) })
    })
    .collect()
}

/// No value is `null`, and several are an array.
fn push_json<'v>(all: impl Iterator<Item = &'v Value> + Clone, record: &[u8], out: &mut Vec<u8>) {
    let count = all.clone().count();
    out.extend_from_slice([&b"null"[..], b"", b"["][count.min(2)]);
    let mut room = Vec::new();
    for (index, value) in all.enumerate() {
        out.extend((index > 0).then_some(b','));
        let text = value.text(record, &mut room);
        // The reader takes some things that other programs would not.
        let is_json = || serde_json::from_slice::<serde_json::Value>(text).is_ok();
        match value.kind {
            Kind::Scalar | Kind::Object | Kind::Array if is_json() => out.extend_from_slice(text),
            _ => push_json_string(out, text),
        }
    }
    out.extend((count > 1).then_some(b']'));
}
