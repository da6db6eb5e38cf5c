//! Holds the changes to the documents that they are said to lie between.

use fastrand::Rng;

use serde_json::{Value, json};

use super::*;
use crate::documents::{FormatHint, read_outline, read_trees};
use crate::engines::tree::testing::random_text;
use crate::engines::tree::{Labels, Normalization, PathName};

fn outline<'a>(text: &'a str, rules: &'a Rules) -> Outline<'a> {
    read_outline(text.as_bytes(), FormatHint::None, rules).unwrap()
}

/// A change as its sign, its location and its last value.
type Line = (char, String, String);

fn lines(texts: [&str; 2], rules: &Rules, choices: u8) -> Vec<Line> {
    let [a, b] = &texts.map(|text| outline(text, rules));
    let mut changes = Changes::with_choices([a, b], Context::UNLIMITED, choices).unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let line = |change| match change {
        Change::Went(old) => ('-', text(old.location()), text(old.value())),
        Change::Came(new) => ('+', text(new.location()), text(new.value())),
        Change::Changed(old, new) => ('~', text(old.location()), text(new.value())),
    };
    std::iter::from_fn(|| changes.next_change().unwrap()).map(line).collect()
}

fn random_value(random: &mut Rng, depth: usize) -> Value {
    let len = random.usize(..6);
    match random.u8(..if depth == 0 { 1 } else { 3 }) {
        0 => json!(random.u8(..30)),
        1 => (0..len).map(|_| random_value(random, depth - 1)).collect(),
        _ => (0..len).map(|it| (format!("k{it}"), random_value(random, depth - 1))).collect(),
    }
}

fn edit(value: &mut Value, random: &mut Rng) {
    match value {
        Value::Array(items) => {
            items.retain(|_| random.u8(..6) > 0);
            items.iter_mut().for_each(|item| edit(item, random));
            if random.bool() {
                items.insert(random.usize(..=items.len()), random_value(random, 2));
            }
            if random.u8(..6) == 0 {
                random.shuffle(items);
            }
        }
        Value::Object(members) => {
            members.retain(|_, _| random.u8(..12) > 0);
            members.values_mut().for_each(|member| edit(member, random));
        }
        _ if random.u8(..5) == 0 => *value = random_value(random, 1),
        _ => {}
    }
}

fn edited_pair(random: &mut Rng) -> [Value; 2] {
    let old: Value = (0..random.usize(..8)).map(|_| random_value(random, 3)).collect();
    let mut new = old.clone();
    edit(&mut new, random);
    [old, new]
}

/// Takes out what went, from the back, and puts in what came, from the front.
fn apply(mut value: Value, lines: &[Line]) -> Value {
    let of = |sign| lines.iter().filter(move |line| line.0 == sign);
    for (_, location, new) in of('~') {
        *value.pointer_mut(location).unwrap() = serde_json::from_str(new).unwrap();
    }
    for (sign, location, text) in of('-').rev().chain(of('+')) {
        let (parent, step) = location.rsplit_once('/').unwrap();
        let subtree: Value = serde_json::from_str(text).unwrap();
        match (value.pointer_mut(parent).unwrap(), sign) {
            (Value::Array(items), '-') => assert_eq!(items.remove(step.parse().unwrap()), subtree),
            (Value::Array(items), _) => items.insert(step.parse().unwrap(), subtree),
            (Value::Object(members), '-') => assert_eq!(members.remove(step), Some(subtree)),
            (parent, _) => parent[step] = subtree,
        }
    }
    value
}

#[test]
fn the_changes_turn_a_into_b_in_no_more_lines_than_pairing_in_order() {
    let mut random = Rng::with_seed(5);
    let mut fewer = [0, 0];
    for round in 0..1200 {
        let [old, new] = edited_pair(&mut random);
        let texts = [&old.to_string()[..], &new.to_string()];
        let mut rules = Rules::default();
        rules.is_unordered = round % 2 == 1;
        let found = lines(texts, &rules, MAX_CHOICES);
        let in_order = lines(texts, &rules, 0);
        assert!(found.len() <= in_order.len(), "{texts:?}");
        fewer[round % 2] += usize::from(found.len() < in_order.len());
        if !rules.is_unordered {
            assert_eq!(apply(old.clone(), &found), new, "{texts:?}");
        }
    }
    assert!(fewer.iter().all(|&count| count > 50), "{fewer:?}");
}

#[test]
fn neither_folding_nor_the_seed_changes_an_answer() {
    let mut random = Rng::with_seed(6);
    for round in 0..400 {
        let texts = edited_pair(&mut random).map(|value| value.to_string());
        let found = [0, random.u64(..80), 1 << 16].map(|max_folded| {
            let mut rules = Rules::default();
            rules.max_folded = max_folded;
            rules.is_unordered = round % 3 == 0;
            if round % 2 == 0 {
                rules.keys = vec![vec![PathName::new("k0.k1")], vec![PathName::new("k1")]];
                rules.omitted = vec![PathName::new("k2.k0")];
            }
            lines([&texts[0], &texts[1]], &rules, MAX_CHOICES)
        });
        assert!(found[0] == found[1] && found[0] == found[2], "{texts:?}");
    }
}

#[test]
fn keys_that_are_missing_or_repeated_lose_no_record() {
    let mut random = Rng::with_seed(7);
    let mut rules = Rules::default();
    rules.keys = vec![vec![PathName::new("id")]];
    for _ in 0..500 {
        let records = [(); 2].map(|()| -> Vec<Value> {
            let record = |_| json!({["id", "id", "di"][random.usize(..3)]: random.u8(..4), "n": random.u8(..9)});
            (0..8).map(record).collect()
        });
        let texts = records.each_ref().map(|own| json!(own).to_string());
        let count = |side: usize, name: &str| {
            records[side].iter().filter(|record| record.get(name).is_some()).count() as isize
        };
        let found = lines([&texts[0], &texts[1]], &rules, MAX_CHOICES);
        for name in ["id", "di"] {
            let whole = found.iter().filter(|line| line.2.contains(name));
            let gain: isize = whole.map(|line| if line.0 == '+' { 1 } else { -1 }).sum();
            assert_eq!(gain, count(1, name) - count(0, name), "{texts:?}");
        }
    }
}

#[test]
fn an_edited_item_is_found_among_many() {
    let item = |id: usize, day: u8| json!({"id": id, "group": id % 7, "day": day});
    let old: Value = (1..300).map(|id| item(id, 1)).collect();
    let new: Value = (0..299).map(|id| item(id + usize::from(id == 0) * 999, 2)).collect();
    let found = lines([&old.to_string(), &new.to_string()], &Rules::default(), MAX_CHOICES);
    assert_eq!(found.iter().filter(|line| line.1.ends_with("/day")).count(), 298);
    assert_eq!(found.len(), 300);
}

#[test]
fn numbers_are_equal_by_value() {
    let values = [
        &["1", "1.0", "10e-1", "1.00000000000000000000"][..],
        &["0", "-0.0", "0e9"],
        &["-120", "-1.2e2"],
        &["120"],
        &["0.05", "5e-2"],
        &["123456789012345678901", "123456789012345678901.0"],
        &["123456789012345678902"],
    ];
    let all = || {
        values.iter().enumerate().flat_map(|(index, own)| own.iter().map(move |it| (index, *it)))
    };
    for ((x, a), (y, b)) in all().flat_map(|a| all().map(move |b| (a, b))) {
        assert_eq!(lines([a, b], &Rules::default(), 0).is_empty(), x == y, "{a} {b}");
    }
}

#[test]
fn what_is_left_of_an_array_is_a_longest_common_subsequence() {
    let mut random = Rng::with_seed(1);
    let rules = Rules::default();
    for _ in 0..300 {
        let letters = random.u32(1..30);
        let [a, b] = [(); 2].map(|()| -> Vec<u32> {
            (0..random.usize(1..90)).map(|_| random.u32(..letters)).collect()
        });
        let mut lengths = vec![vec![0; b.len() + 1]; a.len() + 1];
        for (x, y) in (0..a.len()).flat_map(|x| (0..b.len()).map(move |y| (x, y))) {
            let paired = lengths[x][y] + usize::from(a[x] == b[y]);
            lengths[x + 1][y + 1] = paired.max(lengths[x][y + 1]).max(lengths[x + 1][y]);
        }
        let texts = [&a, &b].map(|numbers| format!("{numbers:?}"));
        let outlines = texts.each_ref().map(|text| outline(text, &rules));
        let mut left = [a, b].map(|numbers| numbers.into_iter().map(Some).collect::<Vec<_>>());
        let mut changes = Changes::new(outlines.each_ref(), Context::UNLIMITED).unwrap();
        while let Some(change) = changes.next_change().unwrap() {
            if let Change::Went(x) | Change::Changed(x, _) = &change {
                left[0][x.node - 1] = None;
            }
            if let Change::Came(y) | Change::Changed(_, y) = &change {
                left[1][y.node - 1] = None;
            }
        }
        let [a, b] = left.map(|numbers| numbers.into_iter().flatten().collect::<Vec<_>>());
        assert_eq!(a, b);
        assert_eq!(Some(&a.len()), lengths.last().and_then(|row| row.last()));
    }
}

#[test]
fn a_value_reads_back_as_the_same_tree() {
    let mut random = Rng::with_seed(2);
    let rules = Rules::default();
    for _ in 0..500 {
        let text = random_text(&mut random, 20);
        let value = Subtree::first(&outline(&text, &rules)).value();
        let mut labels = Labels::default();
        let [whole, written] = [text.as_bytes(), &value].map(|text| {
            read_trees(text, FormatHint::None, Normalization::default(), &mut labels)
                .unwrap()
                .remove(0)
        });
        assert_eq!((whole.labels, whole.sizes), (written.labels, written.sizes), "{text}");
    }
}

#[test]
fn there_are_changes_just_when_the_trees_differ() {
    let mut random = Rng::with_seed(3);
    let rules = Rules::default();
    let mut equal_pairs = 0;
    for _ in 0..3000 {
        let texts = [(); 2].map(|()| random_text(&mut random, 3));
        let mut labels = Labels::default();
        let options = Normalization { canonical_json: true, ..Normalization::default() };
        let [a, b] = texts.each_ref().map(|text| {
            let trees =
                read_trees(text.as_bytes(), FormatHint::None, options, &mut labels).unwrap();
            trees.into_iter().map(|tree| (tree.kinds, tree.labels, tree.sizes)).collect::<Vec<_>>()
        });
        if a[0].0[0] == b[0].0[0] {
            assert_eq!(
                lines([&texts[0], &texts[1]], &rules, MAX_CHOICES).is_empty(),
                a == b,
                "{texts:?}"
            );
            equal_pairs += usize::from(a == b);
        }
    }
    assert!(equal_pairs > 10, "{equal_pairs}");
}
