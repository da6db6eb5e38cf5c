use fastrand::Rng;
use serde_json::{Value as Json, json};

use super::csv::{Header, HeaderRules, RowCutter, RowSplitter};
use super::decimal::Decimal;
use super::*;
use crate::sys::simd;
use crate::testing::rounds;

const KEYS: [&str; 5] = ["a", "b", "a.b", "é\"", "0"];

fn pick<'a>(random: &mut Rng, from: &[&'a str]) -> &'a str {
    from[random.usize(..from.len())]
}

fn random_json(random: &mut Rng, depth: usize) -> Json {
    match random.u8(..if depth == 0 { 4 } else { 8 }) {
        0 => json!(random.i32(-99..99)),
        1 => [json!(null), json!(true), json!(2.5)][random.usize(..3)].clone(),
        2 | 3 => (0..random.usize(..40))
            .map(|_| pick(random, &["x", "\\", "\"", "\n", "é", "🚀", "/", "{", "yyyyyyy"]))
            .collect::<String>()
            .into(),
        4 => (0..random.usize(..4)).map(|_| random_json(random, depth - 1)).collect(),
        _ => Json::Object(
            (0..random.usize(..5))
                .map(|_| (pick(random, &KEYS).into(), random_json(random, depth - 1)))
                .collect(),
        ),
    }
}

/// What a dotted name means, as the manual says it.
fn values_named<'j>(value: &'j Json, name: Option<&str>, found: &mut Vec<&'j Json>) {
    match (value, name) {
        (Json::Array(elements), _) => elements.iter().for_each(|it| values_named(it, name, found)),
        (_, None) => found.push(value),
        (Json::Object(members), Some(name)) => {
            for (key, member) in members {
                match name.strip_prefix(key.as_str()) {
                    Some("") => values_named(member, None, found),
                    Some(rest) if rest.starts_with('.') => {
                        values_named(member, Some(&rest[1..]), found)
                    }
                    _ => {}
                }
            }
        }
        _ => {}
    }
}

fn texts(reader: &mut FieldReader, record: &[u8], field: FieldId) -> Vec<String> {
    reader.read(record);
    reader
        .values
        .of(field)
        .map(|it| String::from_utf8_lossy(it.text(record, &mut Vec::new())).into())
        .collect()
}

#[test]
fn json_fields_are_those_that_serde_finds() {
    let names = ["a", "a.b", "b.a.b", "é\".0", "/a/0", "/a.b/b"].map(String::from);
    let set = FieldSet::new(names.to_vec(), Some(RecordFormat::Json), None);
    for (_, level) in simd::levels() {
        let mut reader = FieldReader::new(&set, level);
        for seed in rounds(1500) {
            let mut random = Rng::with_seed(seed);
            let value = random_json(&mut random, 4);
            let line = if random.bool() {
                value.to_string()
            } else {
                format!("{value:#}").replace('\n', " ")
            };
            for (name, field) in names.iter().zip(0..) {
                let mut found = Vec::new();
                match value.pointer(name) {
                    Some(pointed) => values_named(pointed, None, &mut found),
                    None if name.starts_with('/') => continue,
                    None => values_named(&value, Some(name), &mut found),
                }
                let expected: Vec<String> = found
                    .iter()
                    .map(|it| it.as_str().map_or_else(|| it.to_string(), String::from))
                    .collect();
                assert_eq!(
                    texts(&mut reader, line.as_bytes(), field),
                    expected,
                    "{name} in {line}"
                );
                let cut = &line.as_bytes()[..random.usize(..=line.len())];
                let mut before_fault = texts(&mut reader, cut, field);
                // A number may have been cut short.
                before_fault.pop();
                assert!(expected.starts_with(&before_fault), "{name} in {}", cut.escape_ascii());
            }
        }
    }
}

#[test]
fn csv_rows_and_values_are_those_that_the_csv_crate_finds() {
    let set = FieldSet::new(["1", "2", "4"].map(String::from).into(), None, None);
    let rules = HeaderRules { delimiter: Some(b','), is_absent: true };
    let columns =
        Header::find(b"x\n", true, &[], rules, false).unwrap().unwrap().columns(&set.names);
    for (seed, (_, level)) in rounds(600).zip(simd::levels().into_iter().cycle()) {
        let mut random = Rng::with_seed(seed);
        let clean = [
            "a,",
            "\"b,\n\"\"c\",",
            ",",
            "\"\",",
            "dddddddddddddddddddddddddddddddddddddddd,",
            "e\n",
            "\"f\"\r\n",
        ];
        let pieces =
            [&clean[..], if seed % 3 == 0 { &["\"", "5\" ", "\"g\"h"] } else { &[] }].concat();
        let text: String =
            (0..random.usize(..1500)).map(|_| pick(&mut random, &pieces)).chain(["z\n"]).collect();
        let text = text.as_bytes();
        let mut ends = Vec::new();
        let is_unclosed = RowSplitter::split(level, text, b',', &mut ends).is_unclosed;

        let mut oracle =
            ::csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text);
        let rows: Vec<::csv::StringRecord> = oracle.records().map(Result::unwrap).collect();
        assert_eq!(ends.len() + usize::from(is_unclosed), rows.len());
        let mut reader = FieldReader::new(&set, level);
        reader.columns = Some(columns.clone());
        for ((start, end), row) in [0].iter().chain(&ends).zip(&ends).zip(&rows) {
            for (field, column) in (0..).zip([0, 1, 3]) {
                assert_eq!(
                    texts(&mut reader, text[*start..*end].trim_ascii_end(), field),
                    Vec::from_iter(row.get(column))
                );
            }
        }

        let (mut cutter, mut last) = (RowCutter::new(b','), None);
        for len in (1..=text.len()).filter(|&len| text[len - 1] == b'\n' && random.u8(..100) == 0) {
            last = cutter.last_end(&text[..len]).or(last);
            assert_eq!(last, ends.iter().copied().rfind(|&end| end <= len));
        }
    }
}

#[test]
fn decimals_compare_as_integers_of_the_same_scale_do() {
    let mut random = Rng::with_seed(1);
    let mut spelled = || {
        let (digits, shift) = (random.i64(-1200..1200), random.u32(..4));
        let zeros = "0".repeat(random.usize(..3));
        let sign = if digits < 0 { "-" } else { ["", "+"][random.usize(..2)] };
        let (whole, fraction) = (digits.abs() / 100, digits.abs() % 100);
        (
            format!("{sign}{zeros}{whole}.{fraction:02}{zeros}e{}", shift as i32 - 2),
            digits * 10i64.pow(shift),
        )
    };
    for _ in 0..20_000 {
        let [(a, a_value), (b, b_value)] = [spelled(), spelled()];
        let [a_read, b_read] = [&a, &b].map(|it| Decimal::parse(it.as_bytes(), false).unwrap());
        assert_eq!(a_read.compare(&b_read), a_value.cmp(&b_value), "{a} and {b}");
    }
    assert!(
        ["", "-", ".", "1e", "1,5", "0x1", "1 2"].iter().all(|it| Decimal::parse(
            it.as_bytes(),
            false
        )
        .is_none())
    );
}
