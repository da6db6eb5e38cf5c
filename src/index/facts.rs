//! What the index knows of a block's text besides its grams. It depends on those bytes alone, so it
//! holds wherever the same block turns up again.

use super::numbers::{Fields, SIZE_LIMIT, push_bytes, push_number};
use crate::documents;
use crate::pattern::EscapedChars;
use crate::records::csv::{self, DELIMITERS};
use crate::records::time::TimeSpans;
use crate::sys::simd;

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// Whether some character may be a later part of a decomposed letter.
    pub has_marks: bool,
    pub has_invalid_utf8: bool,
    pub has_nul: bool,
    /// Whether each line is blank, or one object of JSON without a fault.
    pub is_json_lines: bool,
    /// A bit for each of the [`DELIMITERS`] with which it is known to be whole, well-quoted rows of CSV.
    pub whole_rows: u8,
    /// The characters that it spells with JSON's `\u`.
    pub escaped: EscapedChars,
    /// `None` if they are not known.
    pub times: Option<TimeSpans>,
}

impl Facts {
    /// Leaves it to the caller to set `has_marks`.
    pub fn of(text: &[u8], may_be_csv: bool) -> Self {
        let is_whole = |&index: &usize| {
            may_be_csv && csv::are_whole_rows(simd::level(), text, DELIMITERS[index])
        };
        Self {
            has_marks: false,
            has_invalid_utf8: simdutf8::basic::from_utf8(text).is_err(),
            has_nul: memchr::memchr(0, text).is_some(),
            is_json_lines: documents::is_json_lines(text),
            whole_rows: (0..DELIMITERS.len()).filter(is_whole).map(|index| 1 << index).sum(),
            escaped: documents::escaped_chars(text, documents::Format::Json),
            times: Some(TimeSpans::of(text)),
        }
    }

    /// Version 1 kept no more than this, so the worst is assumed of the rest.
    pub fn in_version_1(has_marks: bool) -> Self {
        Self { has_marks, escaped: EscapedChars::ALL, ..Self::default() }
    }

    pub fn encode(&self, out: &mut Vec<u8>) {
        let escaped = self.escaped.members();
        let TimeSpans { starts_with_time, spans } = self.times.unwrap_or_default();
        let flags = [
            self.has_marks,
            self.has_invalid_utf8,
            self.has_nul,
            !escaped.is_empty(),
            self.is_json_lines,
            starts_with_time,
        ];
        let flags = flags.into_iter().chain(spans.map(|it| it.is_some()));
        push_number(
            out,
            flags.rfold(self.whole_rows.into(), |bits: u64, flag| bits << 1 | u64::from(flag)),
        );
        if !escaped.is_empty() {
            push_bytes(out, &escaped);
        }
        for (least, most) in spans.into_iter().flatten() {
            push_number(out, (least + EPOCH) as u64);
            push_number(out, (most - least) as u64);
        }
    }

    pub fn decode(fields: &mut Fields) -> Option<Self> {
        let flags = fields.number()?;
        let [
            has_marks,
            has_invalid_utf8,
            has_nul,
            has_escapes,
            is_json_lines,
            starts_with_time,
            has_spans @ ..,
        ] = std::array::from_fn::<_, 9, _>(|bit| flags >> bit & 1 != 0);
        let escaped = if has_escapes { decode_escaped(fields)? } else { EscapedChars::default() };
        let mut spans = [None; 3];
        for (span, _) in spans.iter_mut().zip(has_spans).filter(|it| it.1) {
            let least = fields.size()? as i64 - EPOCH;
            *span = Some((least, least + fields.number().filter(|&it| it < SIZE_LIMIT)? as i64));
        }
        let (times, whole_rows) = (Some(TimeSpans { starts_with_time, spans }), (flags >> 9) as u8);
        Some(Self {
            has_marks,
            has_invalid_utf8,
            has_nul,
            is_json_lines,
            whole_rows,
            escaped,
            times,
        })
    }
}

/// It is added to seconds, so that those before 1970 are not negative.
const EPOCH: i64 = 1 << 36;

pub fn decode_escaped(fields: &mut Fields) -> Option<EscapedChars> {
    Some(fields.bytes()?.iter().fold(EscapedChars::default(), |set, &it| set.with(it.into())))
}
