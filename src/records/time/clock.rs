//! Turns written times into instants, and instants into local periods, as `TZ` says.

use std::sync::LazyLock;

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};

use super::Time;
use super::spellings::{Written, Zone};

/// It is looked up only if some time needs it, since that reads files.
static LOCAL: LazyLock<TimeZone> = LazyLock::new(TimeZone::system);

/// What times are counted by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Period {
    Minute,
    Hour,
    Day,
}

/// It keeps its last answers, since a time is as a rule in the minute of the one before.
#[derive(Default)]
pub struct Clock {
    /// With `None`, the local one.
    zone: Option<TimeZone>,
    /// A time with no year is the latest that is under a day past these seconds.
    reference: i64,
    /// A written minute and its kind, and what must be added to its seconds.
    last_shift: Option<(i64, Zone, Option<i64>)>,
    /// A second, and its local time as text.
    last_text: Option<(i64, String)>,
}

fn civil(seconds: i64) -> Option<DateTime> {
    Timestamp::from_second(seconds).ok().map(|instant| Offset::UTC.to_datetime(instant))
}

impl Clock {
    #[cfg(test)]
    pub fn in_zone(zone: TimeZone) -> Self {
        Self { zone: Some(zone), ..Self::default() }
    }

    pub fn zone(&self) -> &TimeZone {
        self.zone.as_ref().unwrap_or_else(|| &LOCAL)
    }

    pub fn set_reference(&mut self, time: Time) {
        (self.reference, self.last_shift) = (time.seconds, None);
    }

    #[inline]
    pub fn instant(&mut self, Written { seconds, nanos, zone }: Written) -> Option<Time> {
        if zone == Zone::Known {
            return Some(Time { seconds, nanos });
        }
        let minute = seconds.div_euclid(60);
        let shift = match self.last_shift {
            Some((known, kind, shift)) if known == minute && kind == zone => shift,
            _ => self.shift(seconds, zone),
        };
        // A day past the reference, the year changes within a minute.
        let is_near_turn = zone == Zone::Yearless
            && (self.reference + 86_400 - seconds - shift.unwrap_or(0))
                .rem_euclid(86_400)
                .abs_diff(43_200)
                > 43_140;
        self.last_shift = (!is_near_turn).then_some((minute, zone, shift));
        Some(Time { seconds: seconds + shift?, nanos })
    }

    /// A time that the clocks showed twice is the earlier, and one that they skipped has the offset before.
    fn shift(&self, seconds: i64, zone: Zone) -> Option<i64> {
        let instant =
            |time: DateTime| self.zone().to_timestamp(time).ok().map(Timestamp::as_second);
        // Dates at the very end of the calendar stand for "never", and need no zone.
        let Some(time) = civil(seconds) else { return Some(0) };
        if zone == Zone::Local {
            return Some(instant(time).map_or(0, |it| it - seconds));
        }
        let last_year = civil(self.reference)?.year() + 1;
        let mut all = (last_year - 9..=last_year)
            .rev()
            .filter_map(|year| instant(time.with().year(year).build().ok()?));
        all.find(|&it| it < self.reference + 86_400).map(|it| it - seconds)
    }

    /// The local period of `time`, such as `2026-03-05T14` for an hour. These sort as text.
    #[inline]
    pub fn period(&mut self, time: Time, period: Period) -> &str {
        let minute = time.seconds.div_euclid(60);
        if self.last_text.as_ref().is_none_or(|it| it.0 != minute) {
            let local = Timestamp::from_second(time.seconds)
                .map_or(DateTime::MAX, |it| self.zone().to_datetime(it));
            self.last_text = Some((minute, local.to_string()));
        }
        let text = self.last_text.as_ref().map_or("", |it| &it.1);
        &text[..[16, 13, 10][period as usize]]
    }
}
