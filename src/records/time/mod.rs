//! The times of records: how they are spelled, which instants they mean, and windows of them.

mod clock;
mod format;
mod spans;
mod spellings;
#[cfg(test)]
mod tests;
mod window;

use std::time::SystemTime;

pub use clock::{Clock, Period};
pub use format::TimeFormat;
pub use spans::TimeSpans;
pub use spellings::{Written, first_time};
pub use window::{Window, parse_bound};

use super::{FieldReader, FieldSet};

/// A time counts only if it starts within so many bytes of its line.
const REACH: usize = 200;

/// The fields in which a record of JSON or CSV has its time, unless another is named.
pub const USUAL_FIELDS: [&str; 4] = ["time", "timestamp", "@timestamp", "ts"];

/// An instant, counted from the start of 1970 in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time {
    pub seconds: i64,
    pub nanos: u32,
}

impl Time {
    pub const MIN: Self = Self { seconds: i64::MIN, nanos: 0 };
    pub const MAX: Self = Self { seconds: i64::MAX, nanos: 0 };

    pub fn of(time: SystemTime) -> Self {
        let nanos = match time.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        Self {
            seconds: nanos.div_euclid(1_000_000_000) as i64,
            nanos: nanos.rem_euclid(1_000_000_000) as u32,
        }
    }
}

/// Where records have their times.
pub struct TimeRules {
    /// In the order in which they are asked.
    pub fields: FieldSet,
    /// Whether the field was named, so that every format is read for it.
    pub has_named_field: bool,
    pub format: Option<TimeFormat>,
}

impl TimeRules {
    pub fn are_usual(&self) -> bool {
        !self.has_named_field && self.format.is_none() && self.fields.format.is_none()
    }
}

/// One thread's reader of times.
pub struct TimeReader<'a> {
    rules: &'a TimeRules,
    pub fields: FieldReader<'a>,
    room: Vec<u8>,
}

impl<'a> TimeReader<'a> {
    pub fn new(rules: &'a TimeRules) -> Self {
        let mut fields = FieldReader::new(&rules.fields, crate::sys::simd::level());
        fields.last_wanted = Some(0);
        Self { rules, fields, room: Vec::new() }
    }

    /// The time that a line or row has of its own. It is given without its ending.
    #[inline]
    pub fn own_time(&mut self, record: &[u8]) -> Option<Written> {
        let TimeRules { fields, has_named_field, format } = self.rules;
        let has_fields =
            *has_named_field || self.fields.columns.is_some() || fields.is_json(record);
        if has_fields && let Some(time) = self.time_in_field(record) {
            return Some(time);
        }
        match format {
            _ if matches!(record, [b' ' | b'\t', ..]) => None,
            Some(format) => format.first_time(record),
            None => first_time(record),
        }
    }

    #[inline]
    fn time_in_field(&mut self, record: &[u8]) -> Option<Written> {
        let is_usual = !self.rules.has_named_field
            && self.rules.format.is_none()
            && self.fields.columns.is_none();
        // Most JSON logs start so, and need then no more reading.
        if is_usual
            && let Some(time) = record.strip_prefix(br#"{"time":""#).and_then(spellings::at_start)
        {
            return Some(time);
        }
        self.fields.read(record);
        let value = (0..self.rules.fields.names.len() as u32)
            .find_map(|field| self.fields.values.of(field).next())?;
        let text = value.text(record, &mut self.room);
        match &self.rules.format {
            Some(format) => format.first_time(text),
            None => spellings::at_start(text)
                .or_else(|| spellings::epoch(text))
                .or_else(|| first_time(text)),
        }
    }
}
