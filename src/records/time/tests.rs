use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::*;
use crate::testing::rounds;

const ZONES: [&str; 4] = [
    "UTC0",
    "CET-1CEST,M3.5.0,M10.5.0/3",
    "EST5EDT,M3.2.0,M11.1.0",
    "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0",
];

/// Each with whether it has a zone and a fraction.
const SPELLINGS: [(&str, bool, bool); 9] = [
    ("%Y-%m-%dT%H:%M:%S%.9f%:z", true, true),
    ("%Y-%m-%d %H:%M:%S%z", true, false),
    ("%Y-%m-%d %H:%M:%S%.9f %z", true, true),
    ("%Y/%m/%d %H:%M:%S,%9f", false, true),
    ("%Y-%m-%dT%H:%M:%S", false, false),
    ("%d/%b/%Y:%H:%M:%S %z", true, false),
    ("%a %b %e %H:%M:%S %Y", false, false),
    ("%a %b %d %H:%M:%S%.9f %Y", false, true),
    ("%b %e %H:%M:%S", false, false),
];

fn time_of(instant: Timestamp) -> Time {
    let nanos = instant.as_nanosecond();
    Time {
        seconds: nanos.div_euclid(1_000_000_000) as i64,
        nanos: nanos.rem_euclid(1_000_000_000) as u32,
    }
}

#[test]
fn every_spelling_means_what_jiff_reads_also_when_the_clocks_change() {
    for seed in rounds(400) {
        let mut random = fastrand::Rng::with_seed(seed);
        let zone = TimeZone::posix(ZONES[random.usize(..ZONES.len())]).unwrap();
        let mut clock = Clock::in_zone(zone.clone());
        let start = Timestamp::from_second(random.i64(-1_000_000_000..4_000_000_000)).unwrap();
        let change = zone.following(start).next().filter(|_| random.bool());
        let mut second = change.map_or(start, |it| it.timestamp()).as_second() - 4000;
        clock.set_reference(Time { seconds: second + random.i64(0..300 * 86_400), nanos: 0 });
        for _ in 0..100 {
            second += random.i64(0..160);
            let (format, has_zone, has_fraction) = SPELLINGS[random.usize(..SPELLINGS.len())];
            let nanos = if has_fraction { random.i32(0..1_000_000_000) } else { 0 };
            let zoned = (Timestamp::from_second(second).unwrap()
                + jiff::SignedDuration::from_nanos(nanos.into()))
            .to_zoned_datetime(zone.clone());
            let instant = if has_zone {
                zoned.timestamp()
            } else {
                zone.to_timestamp(zoned.datetime()).unwrap()
            };
            let expected = time_of(instant);
            let line = format!(
                "{}{} x",
                ["", "a:b 12:34:56 [", "<13>"][random.usize(..3)],
                zoned.strftime(format)
            );
            assert_eq!(
                first_time(line.as_bytes()).and_then(|it| clock.instant(it)),
                Some(expected),
                "{line}"
            );
            let by_format = TimeFormat::new(format).unwrap().first_time(line.as_bytes());
            assert_eq!(
                by_format.and_then(|it| clock.instant(it)),
                Some(expected),
                "{line} as {format}"
            );
            let period = clock.period(time_of(zoned.timestamp()), Period::Minute);
            assert_eq!(period, zoned.strftime("%FT%R").to_string());
        }
    }
}

#[test]
fn what_is_no_time_is_not_taken_for_one() {
    let far = format!("{}2026-03-05T14:02:07", " ".repeat(200));
    for line in [
        "2026-02-29 14:02:07",
        "2026-03-05 24:02:07",
        "2026-03/05 14:02:07",
        "14:02:07",
        "Mar 32 14:02:07",
        &far,
    ] {
        assert_eq!(first_time(line.as_bytes()), None, "{line}");
    }
    assert!(first_time(&far.as_bytes()[1..]).is_some());
}

#[test]
fn the_size_of_a_count_tells_its_unit() {
    let read = |text: &str| spellings::epoch(text.as_bytes()).map(|it| (it.seconds, it.nanos));
    for text in [
        "1772719327.123",
        "1772719327123",
        "1772719327123000",
        "1772719327123000000",
        "1.772719327123e9",
    ] {
        assert_eq!(read(text), Some((1_772_719_327, 123_000_000)), "{text}");
    }
    assert_eq!(
        ["100000000", "100000000000", "99999999999"].map(read),
        [100_000_000, 100_000_000, 99_999_999_999].map(|it| Some((it, 0)))
    );
    assert_eq!(["99999999", "-1772719327", "0.5", "100000000000000000000"].map(read), [None; 4]);
}

#[test]
fn a_bound_must_be_all_of_its_text() {
    let now = Time { seconds: 1_772_719_327, nanos: 0 };
    let read = |text| parse_bound(text, now).map(|it| it.seconds);
    assert_eq!(
        ["2026-03-05T14:02Z", "2026-03-05 15:02:00+01:00", "7s"].map(read),
        [Some(1_772_719_320); 3]
    );
    assert_eq!(
        [
            "2026-03-05T14:02Zulu",
            "2026-03-05T14",
            "2026-13-01",
            "25:00",
            "h",
            "-1h",
            "é",
            "2026-03-05T14:0é"
        ]
        .map(read),
        [None; 8]
    );
}
