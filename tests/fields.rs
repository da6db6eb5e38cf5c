//! Large random files of records, searched through blocks, threads, pipes and the raw filter. Each answer
//! is compared with one worked out from the values that the files were written from.

use std::time::{Duration, UNIX_EPOCH};

use fastrand::Rng;
use pmgrep::{EditCosts, Query, QueryBuilder, RecordFormat};

const START: u64 = 1_772_719_200;
const WORDS: [&str; 15] = [
    "rare",
    "a/b",
    "say \"hi\"",
    "café",
    "x\\y",
    "one\ntwo",
    "\n",
    "\r",
    "<a@b>",
    "lorem",
    "ipsum dolor",
    "sit, amet",
    " ",
    "lorem",
    "🚀",
];

struct Record {
    text: String,
    number: u32,
    /// Its own, or that of the record before it.
    second: Option<u64>,
}

fn json_string(text: &str, random: &mut Rng) -> String {
    let spelled = text.chars().map(|char| match char {
        _ if random.u16(..300) == 0 => {
            char.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04X}")).collect()
        }
        '/' if random.bool() => "\\/".into(),
        '"' | '\\' | '\n' | '\r' => char.escape_default().to_string(),
        _ => char.to_string(),
    });
    format!("\"{}\"", spelled.collect::<String>())
}

fn write_records(format: RecordFormat, random: &mut Rng) -> (String, Vec<Record>) {
    let mut file = String::from(if format == RecordFormat::Csv {
        "Title\n\ntime,id,text,number\n"
    } else {
        ""
    });
    let mut records: Vec<Record> = Vec::new();
    for id in 0..25_000 {
        let word = |_| {
            if random.u8(..10) == 0 { WORDS[random.usize(..9)] } else { WORDS[random.usize(9..15)] }
        };
        let text: String = (0..id % 7).map(word).collect();
        let number = random.u32(1..300);
        let spelled =
            [format!("{number}"), format!("{number}.0"), format!("{:e}", f64::from(number))]
                [random.usize(..3)]
            .clone();
        // Some stretches with no time are longer than a block.
        let second =
            (id > 5 && !(9000..14_000).contains(&id) && random.bool()).then(|| random.u64(..3600));
        let time = second
            .map_or(String::new(), |it| format!("2026-03-05T14:{:02}:{:02}Z", it / 60, it % 60));
        file += &match format {
            RecordFormat::Csv => {
                format!("{time},{id},\"{}\",{spelled}\r\n", text.replace('"', "\"\""))
            }
            RecordFormat::Json => {
                let [key, value] = ["text", &text].map(|it| json_string(it, random));
                format!(
                    "{{\"id\":{id},\"not\":{{\"text\":\"rare\"}},{key}: {value},\"time\":\"{time}\",\"number\":{spelled}}}\n"
                )
            }
            _ => format!("{time}: id={id} text={} number={spelled}\n", json_string(&text, random)),
        };
        records.push(Record {
            text,
            number,
            second: second.or(records.last().and_then(|it| it.second)),
        });
    }
    (file, records)
}

type Question = (QueryBuilder, fn(&Record) -> bool);

fn questions() -> Vec<Question> {
    let any = Query::builder;
    let in_text = |pattern: &str| any().field("text").pattern(pattern);
    let at = |second| UNIX_EPOCH + Duration::from_secs(START + second);
    vec![
        (in_text("rare"), |it| it.text.contains("rare")),
        (in_text("^a/b"), |it| it.text.starts_with("a/b")),
        (in_text("y \"hi\"$|x\\\\y"), |it| {
            it.text.ends_with("y \"hi\"") || it.text.contains("x\\y")
        }),
        (in_text("one two").not("café"), |it| {
            it.text.contains("one\ntwo") && !it.text.contains("café")
        }),
        (in_text("dolor lorem"), |it| it.text.replace(['\n', '\r'], " ").contains("dolor lorem")),
        (any().test("text~m<a@b>"), |it| it.text.contains("m<a@b>")),
        (in_text("rare").invert(true).test("number<9"), |it| {
            !it.text.contains("rare") && it.number < 9
        }),
        (in_text("cafè").errors(EditCosts::within(1)), |it| it.text.contains("caf")),
        (any().test("number=120"), |it| it.number == 120),
        (any().test("number!=120").test("!text"), |it| it.number != 120 && it.text.is_empty()),
        (any().test("text=café"), |it| it.text == "café"),
        (any().test("text~é🚀").test("text!~lorem"), |it| {
            it.text.contains("é🚀") && !it.text.contains("lorem")
        }),
        (any().since(at(600)).until(at(2400)), |it| {
            it.second.is_some_and(|it| (600..2400).contains(&it))
        }),
        (in_text("rare").until(at(3000)), |it| {
            it.text.contains("rare") && it.second.is_some_and(|it| it < 3000)
        }),
    ]
}

#[test]
fn no_record_is_lost_however_it_is_spelled_and_cut() {
    let folder = tempfile::tempdir().unwrap();
    for (format, name) in [
        (RecordFormat::Csv, "a.csv"),
        (RecordFormat::Json, "a.jsonl"),
        (RecordFormat::Logfmt, "a.log"),
    ] {
        let (text, records) = write_records(format, &mut Rng::with_seed(1));
        let path = folder.path().join(name);
        std::fs::write(&path, &text).unwrap();
        for (index, (settings, holds)) in questions().into_iter().enumerate() {
            let chosen = records.iter().enumerate().filter(|it| holds(it.1));
            let expected: Vec<_> = chosen
                .map(|(id, it)| vec![id.to_string().into_bytes(), it.text.clone().into_bytes()])
                .collect();
            assert!(!expected.is_empty());
            let query = settings.select("id").select("text").build().unwrap();
            let piped = query.search_reader(name, std::io::Cursor::new(text.clone()));
            for search in
                [query.search([&path]).threads(3), query.search([&path]).memory_maps(false), piped]
            {
                let found: Vec<_> = search.hits().map(|hit| hit.unwrap().fields()).collect();
                assert!(
                    found == expected,
                    "question {index} in {name}: {} for {}",
                    found.len(),
                    expected.len()
                );
            }
        }
    }
}

#[test]
fn a_merge_takes_the_earliest_next_line_of_few_inputs_and_of_many() {
    for (count, most_lines) in [(3, 20_000), (50, 300)] {
        let folder = tempfile::tempdir().unwrap();
        let mut random = Rng::with_seed(2);
        let mut logs: Vec<std::collections::VecDeque<(u32, String)>> = Vec::new();
        for input in 0..count {
            let mut second = 0;
            let lines = (0..random.usize(..most_lines)).map(|_| {
                second = (second + random.u32(..4)).saturating_sub(1);
                (
                    second,
                    format!(
                        "2026-03-05T{:02}:{:02}:{:02}Z from {input}\n",
                        second / 3600,
                        second / 60 % 60,
                        second % 60
                    ),
                )
            });
            logs.push(lines.collect());
            std::fs::write(
                folder.path().join(format!("{input:02}")),
                logs[input].iter().map(|it| &*it.1).collect::<String>(),
            )
            .unwrap();
        }
        let expected = std::iter::from_fn(|| {
            logs.iter_mut().filter(|it| !it.is_empty()).min_by_key(|it| it[0].0)?.pop_front()
        });
        let hits = Query::builder().merge(true).build().unwrap().search([folder.path()]).hits();
        assert!(
            hits.map(|hit| hit.unwrap().bytes().to_vec()).eq(expected.map(|it| it.1.into_bytes()))
        );
    }
}
