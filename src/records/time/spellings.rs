//! The spellings of times that need no format.
//!
//! Each has `hh:mm:ss`, so that is sought, and the date is then read from what stands before it.

use super::REACH;
use crate::records::decimal::Decimal;

/// What a time says of where and when it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zone {
    Known,
    Local,
    /// It is local, and has no year. It is counted as if in [`Written::ANY_YEAR`].
    Yearless,
}

/// A time as a record has it. If its zone is not known, it is counted as if that were UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Written {
    pub seconds: i64,
    pub nanos: u32,
    pub zone: Zone,
}

impl Written {
    /// It has a 29th of February.
    pub const ANY_YEAR: i16 = 2000;
}

const MONTHS: [&[u8; 3]; 12] = [
    b"jan", b"feb", b"mar", b"apr", b"may", b"jun", b"jul", b"aug", b"sep", b"oct", b"nov", b"dec",
];
const WEEKDAYS: [&[u8; 3]; 7] = [b"mon", b"tue", b"wed", b"thu", b"fri", b"sat", b"sun"];

#[inline(always)]
fn number<const N: usize>(digits: [u8; N]) -> Option<i64> {
    let values = digits.map(|digit| digit.wrapping_sub(b'0'));
    values
        .iter()
        .fold(true, |all, &value| all & (value < 10))
        .then(|| values.iter().fold(0, |all, &value| 10 * all + i64::from(value)))
}

fn index_among(names: &[&[u8; 3]], name: [u8; 3]) -> Option<i64> {
    names.iter().position(|known| known.eq_ignore_ascii_case(&name)).map(|at| at as i64)
}

/// The seconds from 1970 to the start of a day, if there is such a day.
#[inline(always)]
pub(super) fn start_of_day(year: i64, month: i64, day: i64) -> Option<i64> {
    const DAYS_BEFORE: [u32; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
    const DAYS_FROM_YEAR_ONE: i64 = 719_162;
    if !(1..=12).contains(&month) || !(1..=9999).contains(&year) {
        return None;
    }
    let (year, month) = (year as u32, month as usize);
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let [first, next] = [month - 1, month].map(|at| DAYS_BEFORE[at] + u32::from(is_leap && at > 1));
    let years = year - 1;
    let days = i64::from(365 * years + years / 4 - years / 100 + years / 400 + first) + day - 1;
    (1..=i64::from(next - first)).contains(&day).then_some(86_400 * (days - DAYS_FROM_YEAR_ONE))
}

/// The first time that starts near the start of `line`.
#[inline]
pub fn first_time(line: &[u8]) -> Option<Written> {
    const LONGEST_DATE: usize = "Thu Mar  5 14:".len();
    let near = &line[..line.len().min(REACH + LONGEST_DATE)];
    let mut clocks = memchr::memchr_iter(b':', near).filter_map(|colon| colon.checked_sub(2));
    clocks
        .find_map(|clock| around(line, clock))
        .filter(|found| found.0 < REACH)
        .map(|found| found.1)
}

/// The time at the start of `text`, if it has the commonest spelling.
#[inline]
pub fn at_start(text: &[u8]) -> Option<Written> {
    const CLOCK: usize = "2026-03-05T".len();
    around(text, CLOCK)
        .filter(|found| found.0 == 0 && text[0].is_ascii_digit())
        .map(|found| found.1)
}

/// The time whose `hh:mm:ss` is at offset `clock`, and where it starts.
#[inline(always)]
fn around(line: &[u8], clock: usize) -> Option<(usize, Written)> {
    let (before, &[h1, h2, b':', m1, m2, b':', s1, s2, ref after @ ..]) =
        line.split_at_checked(clock)?
    else {
        return None;
    };
    let (hour @ ..24, minute @ ..60, second @ ..=60) =
        (number([h1, h2])?, number([m1, m2])?, number([s1, s2])?)
    else {
        return None;
    };
    let of_day = 3600 * hour + 60 * minute + second.min(59);
    let (nanos, after) = fraction(after);
    let (len, day, offset) = match *before {
        [.., y1, y2, y3, y4, a @ (b'-' | b'/'), m1, m2, b, d1, d2, b'T' | b't' | b' ']
            if a == b =>
        {
            (
                11,
                start_of_day(number([y1, y2, y3, y4])?, number([m1, m2])?, number([d1, d2])?)?,
                zone_offset(after),
            )
        }
        [.., d1, d2, b'/', m1, m2, m3, b'/', y1, y2, y3, y4, b':' | b' '] => {
            let month = index_among(&MONTHS, [m1, m2, m3])? + 1;
            (
                12,
                start_of_day(number([y1, y2, y3, y4])?, month, number([d1, d2])?)?,
                zone_offset(after),
            )
        }
        _ => return after_month_and_day(before, of_day, nanos, after),
    };
    let zone = if offset.is_some() { Zone::Known } else { Zone::Local };
    Some((clock - len, Written { seconds: day + of_day - offset.unwrap_or(0), nanos, zone }))
}

/// `Mar  5 14:02:07`, which has a year after it if it has a weekday before it.
fn after_month_and_day(
    before: &[u8],
    of_day: i64,
    nanos: u32,
    after: &[u8],
) -> Option<(usize, Written)> {
    let (earlier, month, day) = match *before {
        [ref earlier @ .., m1, m2, m3, b' ', b' ', d, b' ']
        | [ref earlier @ .., m1, m2, m3, b' ', d, b' '] => (earlier, [m1, m2, m3], number([d])?),
        [ref earlier @ .., m1, m2, m3, b' ', d1, d2, b' '] => {
            (earlier, [m1, m2, m3], number([d1, d2])?)
        }
        _ => return None,
    };
    let month = index_among(&MONTHS, month)? + 1;
    let utc = after.strip_prefix(b" UTC").or(after.strip_prefix(b" GMT"));
    let (start, year, zone) = match (earlier, utc.unwrap_or(after)) {
        (&[.., w1, w2, w3, b' '], &[b' ', y1, y2, y3, y4, ref rest @ ..])
            if index_among(&WEEKDAYS, [w1, w2, w3]).is_some()
                && number([y1, y2, y3, y4]).is_some()
                && !rest.first().is_some_and(u8::is_ascii_digit) =>
        {
            (
                earlier.len() - 4,
                number([y1, y2, y3, y4])?,
                if utc.is_some() { Zone::Known } else { Zone::Local },
            )
        }
        _ => (earlier.len(), Written::ANY_YEAR.into(), Zone::Yearless),
    };
    Some((start, Written { seconds: start_of_day(year, month, day)? + of_day, nanos, zone }))
}

/// The nanoseconds at the start of `text`, and what follows them.
#[inline(always)]
pub(super) fn fraction(text: &[u8]) -> (u32, &[u8]) {
    const WEIGHTS: [u32; 9] =
        [100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1];
    let [b'.' | b',', digits @ ..] = text else { return (0, text) };
    let (mut nanos, mut len) = (0, 0);
    while let Some(digit @ b'0'..=b'9') = digits.get(len) {
        nanos += u32::from(digit - b'0') * WEIGHTS.get(len).unwrap_or(&0);
        len += 1;
    }
    (nanos, if len == 0 { text } else { &digits[len..] })
}

/// The seconds by which the zone at the start of `text` is ahead of UTC.
#[inline(always)]
pub(super) fn zone_offset(text: &[u8]) -> Option<i64> {
    let (sign, hours, minutes, rest) = match *text {
        [b'Z' | b'z', ..] | [b' ', b'U', b'T', b'C', ..] => return Some(0),
        [sign @ (b'+' | b'-'), h1, h2, b':', m1, m2, ref rest @ ..]
        | [b' ', sign @ (b'+' | b'-'), h1, h2, b':', m1, m2, ref rest @ ..]
        | [b' ', sign @ (b'+' | b'-'), h1, h2, m1, m2, ref rest @ ..]
        | [sign @ (b'+' | b'-'), h1, h2, m1 @ b'0'..=b'9', m2, ref rest @ ..] => {
            (sign, number([h1, h2])?, number([m1, m2])?, rest)
        }
        [sign @ (b'+' | b'-'), h1, h2, ref rest @ ..] => (sign, number([h1, h2])?, 0, rest),
        _ => return None,
    };
    // After a blank, any other number is more likely a part of the message.
    let is_usual = text[0] != b' ' || (hours <= 14 && minutes % 15 == 0);
    let is_zone =
        is_usual && hours < 26 && minutes < 60 && !rest.first().is_some_and(u8::is_ascii_digit);
    is_zone.then(|| (3600 * hours + 60 * minutes) * if sign == b'-' { -1 } else { 1 })
}

/// A count since 1970. Its size tells whether it is of seconds or of a thousandth, millionth or billionth.
pub fn epoch(text: &[u8]) -> Option<Written> {
    let number = Decimal::parse(text, true)
        .filter(|it| it.sign() > 0 && (9..=20).contains(&it.magnitude()))?;
    let mut digits =
        number.digits().map(|digit| i64::from(digit - b'0')).chain(std::iter::repeat(0));
    let mut take =
        |count: i64| digits.by_ref().take(count as usize).fold(0, |all, digit| 10 * all + digit);
    Some(Written {
        seconds: take(9 + number.magnitude() % 3),
        nanos: take(9) as u32,
        zone: Zone::Known,
    })
}
