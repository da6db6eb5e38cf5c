//! The comparison for fields, times, entries and trees.

use std::fs;

use fastrand::Rng;

use crate::{compare, gzip, index, pick, rounds};

/// As JSON spells them.
const JSON_VALUES: &[&str] = &[
    "payment declined",
    r"payment d\u0065clined",
    r"payment\ndeclined",
    r"\/orders\/failed",
    "/orders/failed",
    r"mail to \u003cann@shop\u003e",
    r#"said \"never again\""#,
    r"caf\u00e9 closed",
    "café closed",
];

const CSV_VALUES: &[&str] = &[
    "payment declined",
    "\"payment\ndeclined\"",
    "\"payment declined, twice\"",
    "/orders/failed",
    "\"said \"\"never again\"\"\"",
    "café closed",
];

const XML_VALUES: &[&str] =
    &["payment declined", "payment d&#101;clined", "pay<![CDATA[ment]]> declined", "café closed"];

const QUERIES: &[&[&str]] = &[
    &["filter", "--where", "msg=payment declined"],
    &["filter", "--where", "msg=/orders/failed"],
    &["filter", "--where", "msg~<ann@shop>"],
    &["filter", "--where", "msg~never again\"$"],
    &["filter", "--where", "msg!=payment declined", "-c"],
    &["filter", "--where", "id=4242424"],
    &["filter", "--where", "id=\"4242424\""],
    &["filter", "--where", "id>4242423", "--where", "msg=café closed"],
    &["filter", "--where", "msg=café closed", "--select", "id,msg"],
    &["filter", "--where", "msg~declined", "--count-by", ".msg"],
    &["zgrep", "--field", "msg", "payment declined"],
    &["zgrep", "--field", "msg", "-io", "CAFÉ CLOSED"],
    &["zgrep", "--field", "msg", "--ignore-accents", "cafe closed"],
    &["zgrep", "--field", "msg", "-k1", "paymant declined"],
    &["zgrep", "--multiline", r"declined\n\s+at handler"],
    &["zgrep", "--entries", "at handler", "--and", "declined"],
    &["zgrep", "--entries", "at handler", "--since", "2025-03-04T09:02:00Z"],
    &["zgrep", "at handler", "--until", "2025-03-04T09:04:00Z"],
    &["zgrep", "declined", "--merge"],
    &["zgrep", "declined", "--count-by", "minute"],
    &["filter", "--since", "2025-03-04T09:02:00Z", "--until", "2025-03-04T09:02:20Z"],
    &["filter", "--since", "2025-03-04 09:01", "--until", "2025-03-04 09:01:10", "--entries"],
    &["filter", "--since", "2025-03-04T09:03:00Z", "--time-field", "id"],
    &["filter", "--since", "2030-01-01"],
];

const TREE_QUERIES: &[&[&str]] = &[
    &["tree", "find", r#"msg("payment declined")"#],
    &["tree", "find", r#"{}(msg("/orders/failed"))"#, "--select", "id"],
    &["tree", "find", r#"entry(msg("payment declined"))"#],
    &["tree", "find", r#"{}(msg("no such thing"))"#, "--not", "{}(id(4242424))"],
];

const FLAGS: &[&[&str]] = &[&[], &["-n"], &["-nb"], &["-n", "-C2"], &["-c"], &["-L"], &["-m2"]];

const NAMES: &[&str] = &["a.jsonl", "b.csv", "c.log", "d.log", "e.xml", "f.json"];

/// Mostly in order, and in any of several spellings.
fn time(random: &mut Rng, line: usize, spelling: u8) -> String {
    let second = if random.u8(..200) == 0 { random.usize(..600) } else { line };
    let clock = |hour| format!("{hour:02}:{:02}:{:02}", second / 60, second % 60);
    match spelling {
        0 => format!("2025-03-04T{}Z", clock(9)),
        1 => format!("2025-03-04T{}.5+01:00", clock(10)),
        2 => format!("2025-03-04 {}", clock(9)),
        _ => format!("Mar  4 {}", clock(9)),
    }
}

fn content(random: &mut Rng, name: &str) -> Vec<u8> {
    let spelling = random.u8(..4);
    let is_faulty = random.u8(..8) == 0;
    let (top, end) = match name {
        "b.csv" => ("time,id,msg\n", ""),
        "e.xml" => ("<log>\n", "</log>\n"),
        "f.json" => ("[\n", "{}]\n"),
        _ => ("", ""),
    };
    let mut text = String::from(top);
    for line in 0..pick(random, &[2, 150, 400, 400]) {
        let time = time(random, line, spelling);
        let id = match random.u8(..150) {
            0 => pick(random, &["4242424", "4242424.0", "04242424", "4.242424e6"]).into(),
            _ => line.to_string(),
        };
        let is_rare = random.u8(..70) == 0;
        let mut value = |values| if is_rare { pick(random, values) } else { "all is well" };
        text += &match name {
            "a.jsonl" | "f.json" => {
                let (value, comma) = (value(JSON_VALUES), if name == "f.json" { "," } else { "" });
                let id = id.trim_start_matches('0').to_owned() + if id == "0" { "0" } else { "" };
                format!(r#"{{"time":"{time}","id":{id},"msg":"{value}"}}{comma}"#)
            }
            "b.csv" => format!("{time},{id},{}", value(CSV_VALUES)),
            "e.xml" => format!("<entry><id>{id}</id><msg>{}</msg></entry>", value(XML_VALUES)),
            _ => format!(r#"{time} id={id} msg="{}""#, value(JSON_VALUES)),
        };
        text += "\n";
        if name.ends_with(".log") && (is_rare || random.u8(..30) == 0) {
            text += &"    at frame\n".repeat(pick(random, &[0, 0, 3, 90]));
            text += pick(random, &["    at handler\n", "    at main\n"]);
        }
        if is_faulty && random.u8(..100) == 0 {
            text += pick(random, &["{\"msg\": \"cut\n", "a \"quote\n", "\n", "<open>\n"]);
        }
    }
    text += end;
    if random.u8(..3) == 0 { gzip(random, text.as_bytes()) } else { text.into() }
}

#[test]
fn an_index_changes_no_answer_about_fields_times_or_trees() {
    let queries = [QUERIES, TREE_QUERIES].concat();
    let mut helped = vec![0; queries.len()];
    for seed in rounds(10) {
        println!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let folder = tempfile::tempdir().unwrap();
        for name in NAMES {
            fs::write(folder.path().join(name), content(&mut random, name)).unwrap();
        }
        index(folder.path(), pick(&mut random, &["1", "200", "700"]));
        for (query, helped) in queries.iter().zip(&mut helped) {
            for paths in [&["."][..], &[pick(&mut random, NAMES), pick(&mut random, NAMES)]] {
                let flags = pick(&mut random, FLAGS);
                let threads = [pick(&mut random, &["-j1", "-j3"])];
                let arguments = [query, flags, &threads, paths].concat();
                *helped += u32::from(compare(folder.path(), &arguments) > 0);
            }
        }
    }
    // A number has endless spellings, and the index knows only the usual times.
    let without_help = ["msg!=payment declined", "id=4242424", "--time-field"];
    for (query, helped) in queries.iter().zip(helped) {
        assert!(helped > 0 || query.iter().any(|it| without_help.contains(it)), "{query:?}");
    }
}
