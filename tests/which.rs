//! What a list says of each of its patterns is what that pattern says when it is sought alone.

use std::cmp::Reverse;

use fastrand::Rng;
use pmgrep::{Bounds, CountBy, EditCosts, Query, QueryBuilder, Syntax};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input};

/// The line, the cost, the pattern and the spans of a hit.
type Pair = (u64, u32, usize, Vec<(usize, usize)>);

fn pairs(settings: QueryBuilder, text: &str) -> Vec<Pair> {
    let hits = settings
        .build()
        .unwrap()
        .search_reader("text", std::io::Cursor::new(text.to_owned()))
        .hits();
    let spans = |hit: &pmgrep::Hit| {
        hit.matches().iter().map(|it| (it.range().start, it.range().end)).collect()
    };
    hits.map(Result::unwrap)
        .map(|hit| (hit.number(), hit.cost().unwrap(), hit.pattern().unwrap(), spans(&hit)))
        .collect()
}

fn word(random: &mut Rng, len: std::ops::Range<usize>) -> String {
    (0..random.usize(len)).map(|_| random.choice(['a', 'b', 'c', 'd', 'é']).unwrap()).collect()
}

fn lines(random: &mut Rng, most: usize) -> String {
    (0..60).map(|_| word(random, 1..most) + "\n").collect()
}

#[test]
fn each_pattern_has_the_hits_that_it_has_alone() {
    let mut total = 0;
    for seed in 0..48 {
        let mut random = Rng::with_seed(seed);
        let count = [3, 40, 300][seed as usize % 3];
        let is_regex = seed % 8 < 2;
        let pattern = |_| match is_regex {
            true => {
                word(&mut random, 2..5) + ["", "a*", "[bc]+d", ".?é", "|ddd"][random.usize(..5)]
            }
            false => word(&mut random, 4..if seed % 2 == 0 { 5 } else { 9 }),
        };
        let list: Vec<String> = (0..count).map(pattern).collect();
        let mut settings = Query::builder()
            .syntax(if is_regex { Syntax::Rust } else { Syntax::Fixed })
            .overlapping(random.bool());
        let is_whole = random.u8(..3) == 0;
        settings = settings.bounds(if is_whole { Bounds::Line } else { Bounds::Anywhere });
        settings = match random.u8(..5) {
            0 => settings.errors(EditCosts::within(1).swaps(random.bool())),
            1 => settings.errors(EditCosts::within(1).only_substitutions(true)).exact_suffix("a"),
            2 => settings.error_percent(30).min_cost(random.u32(..2)),
            _ => settings,
        };
        let text = lines(&mut random, if is_whole { 8 } else { 60 });
        let alone = |(index, pattern): (usize, &String)| {
            pairs(settings.clone().pattern(pattern), &text)
                .into_iter()
                .map(move |it| (it.0, it.1, index, it.3))
        };
        let mut expected: Vec<Pair> = list.iter().enumerate().flat_map(alone).collect();
        expected.sort();
        total += expected.len();
        let settings = settings.list(list.join("\n"));
        assert_eq!(pairs(settings.clone().each_pattern(true), &text), expected, "seed {seed}");

        let tally = settings.each_pattern(true).count_by(CountBy::Pattern).build().unwrap();
        let counts = tally.search_reader("text", std::io::Cursor::new(text)).tally().unwrap();
        let own = (0..count).map(|index| expected.iter().filter(|it| it.2 == index).count() as u64);
        assert!(counts.iter().map(|it| it.0).eq(own), "seed {seed}");
    }
    assert!(total > 5000);
}

#[test]
fn overlapping_matches_are_those_of_a_try_at_each_start() {
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let tails = if seed % 2 == 0 { [""; 4] } else { ["", "a*", "[bc]+?d", "(a|ab)"] };
        let list: Vec<String> = (0..[1, 5, 200][seed as usize % 3])
            .map(|_| word(&mut random, 1..5) + tails[random.usize(..4)])
            .collect();
        let text = lines(&mut random, 30);
        let oracle = PikeVM::new_many(&list).unwrap();
        let mut cache = oracle.create_cache();
        let of_line = |line: &str| {
            let from = |(at, _)| {
                oracle.find(&mut cache, Input::new(line).range(at..).anchored(Anchored::Yes))
            };
            let mut spans: Vec<_> =
                line.char_indices().filter_map(from).map(|it| (it.start(), it.end())).collect();
            spans.sort_by_key(|&(start, end)| (Reverse(end), start));
            spans.dedup_by_key(|span| span.1);
            spans.sort();
            spans
        };
        let expected: Vec<_> = text.lines().map(of_line).filter(|it| !it.is_empty()).collect();
        let found = pairs(Query::builder().list(list.join("\n")).overlapping(true), &text);
        assert_eq!(found.into_iter().map(|it| it.3).collect::<Vec<_>>(), expected, "seed {seed}");
    }
}
