//! The least and the greatest time of some lines, by which an index rules them out of a window.

use std::sync::LazyLock;

use super::spellings::{Written, Zone, start_of_day};
use super::{Clock, TimeReader, TimeRules, USUAL_FIELDS, Window};
use crate::pattern::LineEnd;
use crate::records::FieldSet;

const ZONES: [Zone; 3] = [Zone::Known, Zone::Local, Zone::Yearless];

/// Times are kept as they are written, so that they hold under any `TZ` and in any year.
#[derive(Clone, Copy, Default)]
pub struct TimeSpans {
    /// Whether the first line has a time of its own.
    pub starts_with_time: bool,
    /// For each kind of [`Zone`], the least and the greatest seconds.
    pub spans: [Option<(i64, i64)>; 3],
}

impl TimeSpans {
    /// Reads `lines` by the usual rules.
    pub fn of(lines: &[u8]) -> Self {
        static USUAL: LazyLock<TimeRules> = LazyLock::new(|| {
            let fields = FieldSet::new(USUAL_FIELDS.map(String::from).into(), None, None);
            TimeRules { fields, has_named_field: false, format: None }
        });
        let (mut reader, mut all) = (TimeReader::new(&USUAL), Self::default());
        let line_end = LineEnd { byte: b'\n', crlf: true };
        let mut from = 0;
        // Every spelling has a colon, and so has every field of JSON.
        while let Some(colon) = memchr::memchr(b':', &lines[from..]).map(|at| from + at) {
            let start = if colon - from < 64 {
                lines[from..colon]
                    .iter()
                    .rposition(|&it| it == b'\n')
                    .map_or(from, |at| from + at + 1)
            } else {
                line_end.start_of_line(lines, colon)
            };
            from = line_end.end_of_line(lines, colon);
            if let Some(Written { seconds, zone, .. }) =
                reader.own_time(line_end.content(&lines[start..from]))
            {
                all.starts_with_time |= start == 0;
                let (least, most) = all.spans[zone as usize].get_or_insert((seconds, seconds));
                (*least, *most) = (seconds.min(*least), seconds.max(*most));
            }
        }
        all
    }

    pub fn is_empty(&self) -> bool {
        self.spans == [None; 3]
    }

    /// False if no time of the lines is in `window`.
    pub fn may_meet(&self, window: Window, clock: &mut Clock) -> bool {
        const TWO_DAYS: i64 = 2 * 86_400;
        let leap_day = start_of_day(Written::ANY_YEAR.into(), 2, 29).unwrap_or(0);
        let mut may_meet = |zone, (least, most): (i64, i64)| {
            let mut shift = |seconds, zone| {
                clock.instant(Written { seconds, nanos: 0, zone }).map(|it| it.seconds - seconds)
            };
            let [early, late] = [shift(least, zone)?, shift(most, zone)?];
            // When the clocks change, a later time may be an earlier instant.
            let mut change_near = |at: i64| {
                Some(
                    shift(at - TWO_DAYS, Zone::Local)?.abs_diff(shift(at + TWO_DAYS, Zone::Local)?)
                        as i64,
                )
            };
            let slack = if zone == Zone::Known {
                0
            } else {
                change_near(least + early)?.max(change_near(most + late)?)
            };
            let may_differ_in_year =
                early.abs_diff(late) > 43_200 || (least < leap_day + 86_400 && most >= leap_day);
            Some(
                (zone == Zone::Yearless && may_differ_in_year)
                    || (least + early - slack <= window.until.seconds
                        && most + late + slack >= window.since.seconds),
            )
        };
        ZONES
            .into_iter()
            .zip(self.spans)
            .any(|(zone, span)| span.is_some_and(|span| may_meet(zone, span).unwrap_or(true)))
    }
}
