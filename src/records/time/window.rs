//! The bounds of `--since` and `--until`.

use super::spellings::{Written, Zone, at_start, fraction, zone_offset};
use super::{Clock, Period, Time};

/// The instants from `since` on, and before `until`.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub since: Time,
    pub until: Time,
}

impl Window {
    #[inline]
    pub fn holds(&self, time: Time) -> bool {
        self.since <= time && time < self.until
    }
}

/// Reads a date, a date and a time, a time of today, or an age such as `90m`.
pub fn parse_bound(text: &str, now: Time) -> Option<Time> {
    let text = text.trim();
    let units = [('s', 1), ('m', 60), ('h', 3600), ('d', 86_400)];
    if let Some((count, unit)) =
        units.iter().find_map(|&(letter, unit)| Some((text.strip_suffix(letter)?, unit)))
    {
        return Some(Time {
            seconds: now.seconds - i64::from(count.parse::<u32>().ok()?) * unit,
            ..now
        });
    }
    let mut clock = Clock::default();
    let mut whole = match text.find(':') {
        Some(1) => format!("{}T0{text}", clock.period(now, Period::Day)),
        Some(2) => format!("{}T{text}", clock.period(now, Period::Day)),
        None if text.len() == 10 => format!("{text}T00:00"),
        _ => text.into(),
    };
    const MINUTES_END: usize = "2026-03-05T14:02".len();
    if !whole.get(MINUTES_END..)?.starts_with(':') {
        whole.insert_str(MINUTES_END, ":00");
    }
    let written: Written = at_start(whole.as_bytes())?;
    let (_, zone) = fraction(whole.as_bytes().get(MINUTES_END + 3..)?);
    let is_zone = matches!(zone, b"Z" | b"z" | b" UTC")
        || (zone_offset(zone).is_some()
            && zone[1..].iter().all(|it| b"+-:0123456789".contains(it)));
    (is_zone || (zone.is_empty() && written.zone == Zone::Local)).then(|| clock.instant(written))?
}
