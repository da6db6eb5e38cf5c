//! Times in a format of the user's, in the notation of strftime.

use jiff::fmt::strtime::{self, BrokenDownTime};

use super::REACH;
use super::spellings::{Written, Zone, start_of_day};

#[derive(Clone, Debug)]
pub struct TimeFormat {
    format: String,
    /// A time that it wrote. It tells what others look like.
    sample: Vec<u8>,
}

impl TimeFormat {
    /// The error says what is wrong with it.
    pub fn new(format: &str) -> Result<Self, String> {
        let instant = jiff::Timestamp::constant(1_798_031_655, 123_456_789)
            .to_zoned_datetime(jiff::tz::TimeZone::UTC);
        let sample = strtime::format(format, &instant).map_err(|error| error.to_string())?;
        let parsed = BrokenDownTime::parse(format, &sample).map_err(|error| error.to_string())?;
        written(parsed).ok_or("it must give at least a month and a day, or seconds as %s does")?;
        Ok(Self { format: format.into(), sample: sample.into() })
    }

    /// The first time that starts near the start of `line`, and not within a number or a word.
    pub fn first_time(&self, line: &[u8]) -> Option<Written> {
        let class = |byte: u8| match byte {
            b'0'..=b'9' => b'0',
            _ if byte.is_ascii_alphabetic() => b'a',
            _ => byte,
        };
        let first = class(*self.sample.trim_ascii().first()?);
        // A failed parse is slow, so the first punctuation of the format must be in sight.
        let mark = self
            .format
            .bytes()
            .zip(0..)
            .find(|&(byte, at)| b"/-:.,".contains(&byte) && !self.format[..at].ends_with('%'));
        let mark = mark.and_then(|(mark, _)| {
            Some((mark, self.sample.iter().position(|&it| it == mark)? + 12))
        });
        let may_start = |&at: &usize| {
            let is_within = at > 0 && first.is_ascii_alphanumeric() && class(line[at - 1]) == first;
            class(line[at]) == first
                && !is_within
                && mark
                    .is_none_or(|(mark, reach)| line[at..].iter().take(reach).any(|&it| it == mark))
        };
        let mut starts = (0..line.len().min(REACH)).filter(may_start);
        starts
            .find_map(|at| written(BrokenDownTime::parse_prefix(&self.format, &line[at..]).ok()?.0))
    }
}

fn written(mut parsed: BrokenDownTime) -> Option<Written> {
    if let Ok(instant) = parsed.to_timestamp() {
        let nanos = instant.as_nanosecond();
        let (seconds, nanos) =
            (nanos.div_euclid(1_000_000_000) as i64, nanos.rem_euclid(1_000_000_000) as u32);
        return Some(Written { seconds, nanos, zone: Zone::Known });
    }
    let is_yearless = parsed.to_date().is_err() && parsed.year().is_none();
    if is_yearless {
        parsed.set_year(Some(Written::ANY_YEAR)).ok()?;
        parsed.set_weekday(None);
    }
    let time = parsed.to_datetime().ok()?;
    let day = start_of_day(time.year().into(), time.month().into(), time.day().into())?;
    let of_day =
        3600 * i64::from(time.hour()) + 60 * i64::from(time.minute()) + i64::from(time.second());
    let zone = if is_yearless { Zone::Yearless } else { Zone::Local };
    Some(Written { seconds: day + of_day, nanos: time.subsec_nanosecond() as u32, zone })
}
