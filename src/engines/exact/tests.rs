//! Holds every engine, the filters and the span finder to the naive matcher and to a PikeVM.

use std::ops::ControlFlow;

use regex_automata::nfa::thompson::{self, WhichCaptures, pikevm::PikeVM};
use regex_syntax::hir::Hir;

use super::aho_corasick::Walker;
use super::skipper::Skipper;
use super::*;
use crate::engines::budget::Budget;
use crate::engines::matcher::{Matcher, Span, SpanSink};
use crate::pattern::Options;
use crate::sys::simd;
use crate::testing::naive::{self, Line};
use crate::testing::random::{Generator, Scenario};
use crate::testing::rounds;

fn collect_spans(find: impl FnOnce(SpanSink)) -> Vec<Span> {
    let mut spans = Vec::new();
    find(&mut |span| {
        spans.push(span);
        ControlFlow::Continue(())
    });
    spans
}

/// The end of each matching line, and the ends of the matches in every line.
fn naive_hits_and_ends(scenario: &Scenario) -> (Vec<usize>, Vec<Vec<usize>>) {
    let hir = Hir::alternation(scenario.hirs());
    let lines = scenario.rules().lines(&scenario.text);
    let ends_of = |line: &Line| -> Vec<usize> {
        let ends = naive::ends(&hir, &line.chars, (0..=line.chars.len()).collect());
        ends.into_iter().map(|end| line.offsets[end]).collect()
    };
    let ends: Vec<Vec<usize>> = lines.iter().map(ends_of).collect();
    let selected: Vec<usize> = lines
        .iter()
        .zip(&ends)
        .filter(|(_, ends)| !ends.is_empty())
        .map(|(line, _)| line.range.end)
        .collect();
    (selected, ends)
}

/// Checks the selected lines and the ends, for each of `engines` at each level that matters to it.
fn check_engines(scenario: &Scenario, engines: &[Engine]) {
    let lines = scenario.rules().lines(&scenario.text);
    let (selected, ends) = naive_hits_and_ends(scenario);
    for &engine in engines {
        let uses_vectors = matches!(
            engine,
            Engine::Auto | Engine::BitStreams | Engine::ShiftAnd | Engine::WordParallel
        );
        let levels = simd::levels().into_iter().take(if uses_vectors { usize::MAX } else { 1 });
        let has_thresholds = matches!(engine, Engine::Auto | Engine::AhoCorasick);
        let shipped =
            has_thresholds.then_some((("shipped thresholds", Level::new()), Thresholds::SHIPPED));
        for ((name, level), thresholds) in levels.map(|it| (it, Thresholds::SMALL)).chain(shipped) {
            let exact = match Exact::with_thresholds(scenario.pattern(), engine, level, thresholds)
            {
                Err(Error::Declined { .. })
                    if matches!(engine, Engine::ShiftAnd | Engine::AhoCorasick) =>
                {
                    continue;
                }
                exact => exact.unwrap(),
            };
            let mut scanner = exact.scanner();
            // Twice, since a scanner keeps its caches and budgets.
            for _ in 0..2 {
                let mut hits = Vec::new();
                scanner.select(&scenario.text, &mut hits);
                assert_eq!(hits, selected, "lines by {engine:?} at {name}: {scenario:?}");
            }
            for (line, expected) in lines.iter().zip(&ends).take(12) {
                let mut found = Vec::new();
                scanner.ends(scenario.content(line), &mut |end, _| found.push(end));
                assert_eq!(
                    &found, expected,
                    "ends by {engine:?} at {name} in {:?}: {scenario:?}",
                    line.range
                );
            }
        }
    }
}

/// Checks both kinds of spans by every way of finding them, and the lines against the PikeVM.
fn check_spans(scenario: &Scenario) {
    let hirs = scenario.hirs();
    let config = thompson::Config::new().which_captures(WhichCaptures::Implicit);
    let pike = PikeVM::new_from_nfa(
        thompson::Compiler::new().configure(config).build_many_from_hir(&hirs).unwrap(),
    )
    .unwrap();
    let mut cache = pike.create_cache();
    let lines = scenario.rules().lines(&scenario.text);
    let thresholds =
        [Thresholds::SMALL, Thresholds::SMALL, Thresholds::SHIPPED][scenario.text.len() % 3];
    for longest in [false, true] {
        let mut pattern = scenario.pattern();
        pattern.longest = longest;
        let pattern = Arc::new(pattern);
        let levels = simd::levels();
        let finders = [None, Some(0), Some(300), None].map(|steps| {
            let mut spans =
                Spans::new(&pattern, levels[scenario.text.len() % levels.len()].1, thresholds);
            steps.into_iter().for_each(|steps| spans.allow_steps(steps));
            spans
        });
        let mut finders = finders.each_ref().map(Spans::finder);
        let matching =
            lines.iter().filter(|line| !naive::longest_spans(&hirs, &line.chars).is_empty());
        let hits: Vec<usize> = matching.map(|line| line.range.end).collect();
        finders[2..].iter_mut().for_each(|finder| finder.prepare(&scenario.text, &hits));
        let list =
            pattern.plain_strings().map(|strings| AhoCorasick::new(&pattern, strings, thresholds));
        let mut own_pattern = scenario.pattern();
        own_pattern.longest = longest;
        // With little credit a list of rules mostly leaves its spans to the general finder.
        let max_credit = [Thresholds::SMALL.max_credit, u64::MAX][scenario.text.len() / 3 % 2];
        let small = Thresholds { max_credit, ..Thresholds::SMALL };
        let exact = Exact::with_thresholds(own_pattern, Engine::Auto, Level::new(), small).unwrap();
        let mut scanner = exact.scanner();
        scanner.prepare_spans(&scenario.text, &hits);
        let skipper = Skipper::new(&pattern, exact.relays.selector(), &thresholds);
        let mut walker = list.as_ref().map(|list| Walker::new(list).with_skipper(skipper));
        for line in &lines {
            let by_naive = naive::longest_spans(&hirs, &line.chars);
            let text: String = line.chars.iter().collect();
            let starts: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
            let index = |offset| starts.partition_point(|&start| start < offset);
            let by_pike = pike
                .find_iter(&mut cache, &text)
                .map(|it| (index(it.start())..index(it.end()), it.pattern().as_usize()));
            let by_pike: Vec<_> = by_pike.collect();
            assert_eq!(by_pike.is_empty(), by_naive.is_empty(), "the oracles differ: {scenario:?}");
            let expected: Vec<Span> = (if longest { by_naive } else { by_pike }.into_iter())
                .map(|(chars, pattern)| Span {
                    bytes: line.offsets[chars.start]..line.offsets[chars.end],
                    pattern,
                    cost: None,
                })
                .collect();
            let bytes = scenario.content(line);
            for (way, finder) in finders.iter_mut().enumerate() {
                let found = collect_spans(|sink| finder.spans(bytes, Some(line.range.start), sink));
                assert_eq!(
                    found, expected,
                    "way {way}, longest {longest}, in {text:?}: {scenario:?}"
                );
            }
            let offset = (scenario.text.len() / 6 % 3 < 2).then_some(line.range.start);
            let mut named = Vec::new();
            scanner.patterns(bytes, offset, &mut named);
            let matches_alone = |&index: &usize| {
                !naive::longest_spans(&hirs[index..=index], &line.chars).is_empty()
            };
            assert_eq!(
                Vec::from_iter(named.iter().map(|hit| hit.pattern)),
                Vec::from_iter((0..hirs.len()).filter(matches_alone)),
                "the patterns in {text:?}: {scenario:?}"
            );
            let found = collect_spans(|sink| scanner.spans(bytes, offset, sink));
            assert_eq!(
                found, expected,
                "by the scanner, longest {longest}, in {text:?}: {scenario:?}"
            );
            if let Some(walker) = &mut walker {
                assert_eq!(
                    collect_spans(|sink| walker.spans(bytes, sink)),
                    expected,
                    "longest {longest}: {scenario:?}"
                );
            }
        }
    }
}

#[test]
fn random_regexes_agree_with_both_oracles() {
    for seed in rounds(1200) {
        let mut generator = Generator::new(seed);
        let patterns =
            (0..=seed % 5 / 3).map(|_| generator.regex(1 + seed as usize % 9, 3)).collect();
        let scenario = generator.scenario(patterns, 200, 12);
        check_engines(&scenario, &Engine::ALL);
        check_spans(&scenario);
    }
}

#[test]
fn large_regexes_agree_across_words_and_clusters() {
    for seed in rounds(120) {
        let mut generator = Generator::new(seed);
        // Most parts are optional, or nothing this long would ever match.
        let part = |index| {
            format!("(?:{}){}", generator.regex(5, 3), ["?", "*", "?", "{0,3}", ""][index % 5])
        };
        let pattern: String = (0..4 + seed as usize % 25).map(part).collect();
        let pattern = if seed % 2 == 0 { format!("a(?:{pattern})+b") } else { pattern };
        let scenario = generator.scenario(vec![pattern], 300, 30);
        check_engines(&scenario, &Engine::ALL);
        check_spans(&scenario);
    }
}

#[test]
fn vector_engines_agree_across_segments() {
    for seed in rounds(150) {
        let mut generator = Generator::new(seed);
        let pattern = generator.regex(2 + seed as usize % 7, if seed % 3 == 0 { 80 } else { 4 });
        let scenario =
            generator.scenario(vec![pattern], 13_000, [3, 60, 5000][seed as usize / 3 % 3]);
        check_engines(
            &scenario,
            &[Engine::Auto, Engine::BitStreams, Engine::ShiftAnd, Engine::Dfa],
        );
        if seed % 3 == 1 {
            check_spans(&scenario);
        }
    }
}

#[test]
fn a_match_is_found_wherever_a_segment_ends_in_it() {
    let cases = [
        (r"x[ab]{70}y$", format!("x{}y\r\n", "ab".repeat(35))),
        (r"x(?:ab|д)+y\b", "xabддababдy ".into()),
        (r"\bé中.{2,9}😀", " e\u{301}中ддд😀".into()),
        (r"^x[^y]*y", "\nxaaay".into()),
    ];
    for (pattern, found) in cases {
        for (filler, padding) in [("-", 4010..4100), ("д", 4085..4100)] {
            for len in padding {
                let text = (filler.repeat(len) + &found).into_bytes();
                let scenario =
                    Scenario { patterns: vec![pattern.into()], options: Options::default(), text };
                check_engines(&scenario, &[Engine::BitStreams]);
                if len >= 4085 {
                    check_spans(&scenario);
                }
            }
        }
    }
}

#[test]
fn lists_of_strings_agree_with_both_oracles() {
    for seed in rounds(300) {
        let mut generator = Generator::new(seed);
        let count = [0, 1, 3, 9, 40, 150][seed as usize % 6];
        let shortest = seed as usize / 6 % 12;
        let mut patterns: Vec<String> =
            (0..count).map(|_| generator.string(shortest..shortest + 5)).collect();
        patterns.extend((seed % 7 == 0).then(|| generator.string(2..4)));
        let scenario = generator.scenario(patterns, 600, 8);
        check_engines(&scenario, &[Engine::Auto, Engine::AhoCorasick, Engine::Dfa]);
        check_spans(&scenario);
    }
}

/// Rules of literals and regexes in turn, and a text that has their literals in order here and there.
fn random_rules(seed: u64) -> Scenario {
    let mut generator = Generator::new(seed);
    let mut samples = Vec::new();
    let mut rule = |_| {
        let literals = [4..8, 0..5].map(|len| generator.string(len));
        let [first, second] = if generator.random.bool() {
            literals
        } else {
            [literals[1].clone(), literals[0].clone()]
        };
        samples.push(format!("{first}{}{second}", generator.string(0..3)));
        let gaps = [".", ".*", ".{0,3}", r"\w*", "(?:.|..)", ""];
        match generator.random.u8(..8) {
            0 => generator.regex(4, 3) + &first,
            1 => format!("{}{first}{}", generator.regex(2, 2), generator.regex(2, 2)),
            2 => format!("{first}{}{second}", generator.regex(3, 3)),
            3 => format!(".(?:{first}.?{second}|{})", generator.string(4..6)),
            _ => format!("{first}{}{second}", gaps[generator.random.usize(..gaps.len())]),
        }
    };
    let patterns = (0..[2, 5, 40][seed as usize % 3]).map(&mut rule).collect();
    let mut scenario = generator.scenario(patterns, 0, 1);
    let terminator = scenario.rules().terminator;
    scenario.text = generator.text(900, [6, 30, 400][seed as usize / 3 % 3], &samples, terminator);
    if seed.is_multiple_of(4) {
        let respell = |it: &String| it.replace('é', "e\u{301}").replace('k', "\u{212A}");
        scenario.text.extend(samples.iter().map(respell).collect::<Vec<_>>().join(" ").bytes());
    }
    scenario
}

#[test]
fn lists_of_regexes_agree_with_both_oracles() {
    let mut by_rules = 0;
    for seed in rounds(180) {
        let scenario = random_rules(seed);
        check_engines(&scenario, &[Engine::Auto]);
        if seed % 5 < 2 {
            check_spans(&scenario);
        }
        // The rule list alone, with no budget that would let another engine cover for it.
        let (selected, ends) = naive_hits_and_ends(&scenario);
        for (name, level) in simd::levels() {
            let exact =
                Exact::with_thresholds(scenario.pattern(), Engine::Auto, level, Thresholds::SMALL);
            let mut relay = exact.unwrap().relays.lines;
            by_rules += u64::from(relay.first_name() == RuleList::NAME);
            relay.stages.truncate(1);
            let mut runner = relay.runner();
            let mut hits = Vec::new();
            runner.select(&scenario.text, 0, &mut hits);
            assert_eq!(hits, selected, "lines at {name}: {scenario:?}");
            for (line, expected) in scenario.rules().lines(&scenario.text).iter().zip(&ends) {
                let mut found = Vec::new();
                runner.ends(scenario.content(line), &mut |end| found.push(end.at));
                assert_eq!(&found, expected, "ends at {name} in {:?}: {scenario:?}", line.range);
            }
        }
    }
    let searches = rounds(180).end * simd::levels().len() as u64;
    assert!(by_rules > searches * 3 / 4, "only {by_rules} of {searches} used the rule list");
}

#[test]
fn a_long_list_of_regexes_gets_a_filter_for_what_its_rules_share() {
    let host = |number: u32| format!("www.site{number}x.{}", ["com", "org"][number as usize % 2]);
    let names = |number: u32| {
        format!("{:x}.{}", number.wrapping_mul(0x9E37_79B9) | 1 << 31, &host(number)[4..])
    };
    let patterns: Vec<String> = (0..6000).map(|it| format!("^{}", names(it))).collect();
    let text =
        format!("{}\n{}\n{}x\n", host(3), names(4).replace('.', "é"), &names(5)[1..]).repeat(50);
    let exact = Exact::new(
        Pattern::new(&patterns, Options::default()).unwrap(),
        Engine::Auto,
        Level::new(),
    );
    let exact = exact.unwrap();
    let explanation = exact.plan().to_string();
    assert!(explanation.starts_with("engine: rule-list\n"), "{explanation}");
    assert!(explanation.contains("filter: 2 literals"), "{explanation}");
    let mut hits = Vec::new();
    exact.scanner().select(text.as_bytes(), &mut hits);
    assert_eq!(hits.len(), 50);
}

#[test]
fn a_long_list_hands_over_where_its_literals_are_everywhere() {
    let patterns: Vec<String> =
        (0..400).map(|it| format!("quiz[ab]{{{}}}c{{{}}}$", it % 20, it / 20)).collect();
    let text = format!("{}x\nquizabc\n", "quiz".repeat(50)).repeat(4000);
    let pattern = Pattern::new(&patterns, Options::default()).unwrap();
    let exact = Exact::new(pattern, Engine::Auto, Level::new()).unwrap();
    let mut hits = Vec::new();
    exact.scanner().select(text.as_bytes(), &mut hits);
    assert_eq!(hits.len(), 4000);
    let bytes: Vec<_> = exact.relays.lines.bytes_by_engine().collect();
    assert_eq!(bytes[0].0, RuleList::NAME);
    assert!(bytes[0].1 < text.len() as u64 / 2, "{bytes:?}");
}

#[test]
fn filters_lose_no_line() {
    let mut filtered = 0;
    for seed in rounds(1000) {
        let mut generator = Generator::new(seed);
        let part = |index: u64| {
            if index % 2 == seed % 2 { generator.string(1..5) } else { generator.regex(3, 2) }
        };
        let pattern = (0..3).map(part).collect();
        let scenario = generator.scenario(vec![pattern], 500, 15);
        filtered += u64::from(
            Exact::with_thresholds(
                scenario.pattern(),
                Engine::Auto,
                Level::new(),
                Thresholds::SMALL,
            )
            .unwrap()
            .relays
            .filter
            .is_some(),
        );
        check_engines(&scenario, &[Engine::Auto]);
    }
    assert!(filtered > rounds(1000).end * 3 / 4, "only {filtered} patterns had a filter");
}

#[test]
fn an_alphabet_too_large_for_bytes_is_still_searched() {
    let letters: Vec<char> = ('一'..).take(300).collect();
    let pattern = letters
        .chunks(3)
        .map(|three| format!("{}{}+{}", three[0], three[1], three[2]))
        .collect::<Vec<_>>()
        .join("|");
    let mut random = fastrand::Rng::with_seed(3);
    let line = |_| letters[random.usize(..297)..][..3].iter().chain(&['\n']).collect::<String>();
    let text = (0..200).map(line).collect::<String>().into_bytes();
    let scenario = Scenario { patterns: vec![pattern], options: Options::default(), text };
    assert!(Exact::new(scenario.pattern(), Engine::BitStreams, Level::new()).is_err());
    check_engines(&scenario, &Engine::ALL[..5]);
    check_spans(&scenario);
}

/// Every regex with exactly `size` leaves and operators.
fn all_regexes(size: usize) -> Vec<String> {
    if size == 1 {
        return ["a", "b", ".", "", "^", "$", r"\b"].map(String::from).into();
    }
    let mut all = Vec::new();
    for inner in all_regexes(size - 1) {
        all.extend(["*", "+", "?"].map(|operator| format!("(?:{inner}){operator}")));
    }
    for left_size in 1..size - 1 {
        for left in all_regexes(left_size) {
            for right in all_regexes(size - 1 - left_size) {
                all.extend([format!("{left}{right}"), format!("(?:{left}|{right})")]);
            }
        }
    }
    all
}

#[test]
fn every_small_regex_agrees_on_every_small_string() {
    let mut strings = vec![String::new()];
    for shorter in 0..40 {
        strings.extend(['a', 'b', ' '].map(|c| format!("{}{c}", strings[shorter])));
    }
    strings.reverse();
    let text = (strings.join("\n") + "\n").into_bytes();
    let regexes: std::collections::BTreeSet<String> = (1..=5).flat_map(all_regexes).collect();
    for (index, regex) in regexes.into_iter().enumerate() {
        let scenario =
            Scenario { patterns: vec![regex], options: Options::default(), text: text.clone() };
        check_engines(&scenario, &Engine::ALL);
        if index % 8 == 0 {
            check_spans(&scenario);
        }
    }
}

fn explanation(pattern: &str, engine: Engine) -> String {
    let pattern = Pattern::new(&[pattern], Options::default()).unwrap();
    Exact::new(pattern, engine, Level::new()).unwrap().plan().to_string()
}

#[test]
fn word_parallel_picks_its_method_by_size_and_shape() {
    for (pattern, method) in [
        ("(?:a(?:b(?:c(?:d?e)*f)*)?g)*", "multiplication in one 64-bit word"),
        ("ab(?:cde)*f", "1 levels"),
        ("(?:ab|cd){16}", "4 levels"),
        ("a{40}|b{40}|c{24}", "2 clusters with no edges between them"),
        ("a{200}", "4 clusters with a shift between them"),
        ("a{5000}", "79 clusters with a shift between them"),
        ("(?:a{100})+", "2 clusters with a parent automaton between them"),
    ] {
        let explanation = explanation(pattern, Engine::WordParallel);
        assert!(explanation.contains(method), "{pattern}: {explanation}");
    }
}

#[test]
fn looping_motifs_go_to_the_word_parallel_engine() {
    let motif = |site| format!("{site}(?:[ACGT]{{3}})*[AG].{{12}}[CT]{{16}}");
    let motifs = ["GATTACA", "TTGACAT", "CCGTAGA", "AGGAGGT", "TATAATG"].map(motif);
    let explanation = explanation(&motifs.join("|"), Engine::Auto);
    assert!(explanation.starts_with("engine: word-parallel\n"), "{explanation}");
}

#[test]
fn nested_automata_agree_at_every_depth() {
    let mut matching = 0;
    for seed in rounds(90) {
        let mut generator = Generator::new(seed);
        let size = if seed % 9 == 0 { 6000 } else { [70, 200, 600][seed as usize % 3] };
        let (mut pattern, mut sample) = generator.large_regex(size);
        if size > 200 {
            // The oracle would take minutes if a match could start anywhere.
            pattern.insert(0, 'Z');
            sample.insert(0, 'Z');
        }
        let mut scenario = generator.scenario(vec![pattern], 60, 30);
        scenario.options = Options::default();
        scenario.text.extend(format!("\n{sample}\n{}\n", &sample[1..]).bytes());
        check_engines(&scenario, &[Engine::WordParallel, Engine::FourRussians]);
        let exact = Exact::new(scenario.pattern(), Engine::WordParallel, Level::new()).unwrap();
        let mut hits = Vec::new();
        exact.scanner().select(sample.as_bytes(), &mut hits);
        matching += hits.len() as u64;
    }
    assert!(matching > rounds(90).end / 2, "only {matching} samples matched");
}

#[test]
fn masks_are_made_again_when_their_room_runs_out() {
    let mut generator = Generator::new(1);
    let scenario = generator.scenario(vec![r"(?:ab|c\b|д)+[kq]".into()], 3000, 20);
    let pattern = scenario.pattern();
    let positions = crate::pattern::positions::Positions::new(&pattern.tree());
    let hits_with_room = |room| {
        let mut vectors = word_parallel::Vectors::new(&pattern.alphabet, &positions, Level::new());
        vectors.automaton.labels.room = room;
        let (engine, _) = word_parallel::WordParallel::Separators(vectors).into_engine();
        let mut hits = Vec::new();
        engine.runner().select(&scenario.text, &mut hits, &mut Budget::unlimited());
        hits
    };
    assert!(!hits_with_room(1 << 20).is_empty());
    assert_eq!(hits_with_room(16), hits_with_room(1 << 20));
}
