//! Holds every engine, the filters, the occurrences and the alignments to shortest paths.

use std::ops::ControlFlow;

use regex_syntax::hir::Hir;

use super::*;
use crate::engines::exact::{self, Exact};
use crate::engines::matcher::{Edit, Matcher, Span};
use crate::pattern::{Bounds, Options};
use crate::sys::simd;
use crate::testing::edits::{self, Automaton};
use crate::testing::naive;
use crate::testing::random::{Generator, Scenario};
use crate::testing::rounds;

fn random_costs(generator: &mut Generator, most: u32) -> Costs {
    let random = &mut generator.random;
    let unit = Costs::unit(random.u32(..=most));
    match random.u8(..8) {
        0 => Costs { swaps: true, ..unit },
        1 => Costs { insert: NEVER, delete: NEVER, ..unit },
        2 | 3 => Costs {
            insert: random.u32(1..4),
            delete: random.u32(1..4),
            substitute: random.u32(1..4),
            swaps: random.bool(),
            ..unit
        },
        _ => unit,
    }
}

fn settings(costs: Costs, engine: Engine, level: Level) -> Settings {
    Settings {
        percent: None,
        picking: Default::default(),
        costs,
        min_cost: 0,
        engine,
        level,
        threads: NonZeroUsize::new(2),
        keeps_ends: costs.most.is_multiple_of(2),
    }
}

fn automata(scenario: &Scenario) -> Vec<Automaton> {
    let is_whole_word = scenario.options.bounds == Bounds::Word;
    scenario.hirs().iter().map(|hir| Automaton::new(hir).whole_word(is_whole_word)).collect()
}

/// Checks the lines and the ends with their costs, for each of `engines` that takes the search.
fn check_engines(scenario: &Scenario, costs: Costs, engines: &[Engine]) {
    let automata = automata(scenario);
    let lines = scenario.rules().lines(&scenario.text);
    let ends_of = |line: &naive::Line| -> Vec<(usize, u32)> {
        let by_pattern: Vec<_> = automata
            .iter()
            .map(|it| it.costs(&line.chars, 0..line.chars.len() + 1, costs))
            .collect();
        let least = |at: usize| by_pattern.iter().filter_map(|costs| costs[at]).min();
        (0..=line.chars.len()).filter_map(|at| Some((line.offsets[at], least(at)?))).collect()
    };
    let ends: Vec<_> = lines.iter().map(ends_of).collect();
    let selected: Vec<usize> = lines
        .iter()
        .zip(&ends)
        .filter(|(_, ends)| !ends.is_empty())
        .map(|(line, _)| line.range.end)
        .collect();
    let pattern = Arc::new(scenario.pattern());
    for &engine in engines {
        let uses_vectors = !matches!(engine, Engine::Dp | Engine::FourRussians);
        let must_take = matches!(engine, Engine::Auto | Engine::Dp | Engine::WordList)
            || (costs.are_unit() && matches!(engine, Engine::FourRussians | Engine::WordParallel));
        let levels = simd::levels().into_iter().take(if uses_vectors { usize::MAX } else { 1 });
        let has_thresholds = matches!(engine, Engine::Auto | Engine::WordList);
        let shipped =
            has_thresholds.then_some((("shipped thresholds", Level::new()), Thresholds::SHIPPED));
        for ((name, level), thresholds) in levels.map(|it| (it, Thresholds::SMALL)).chain(shipped) {
            let settings = settings(costs, engine, level);
            let approx = match Approx::with_thresholds(Arc::clone(&pattern), settings, thresholds) {
                Err(Error::Declined { .. }) if !must_take => continue,
                approx => approx.unwrap(),
            };
            let mut scanner = approx.scanner();
            let mut hits = Vec::new();
            scanner.select(&scenario.text, &mut hits);
            assert_eq!(hits, selected, "lines by {engine:?} at {name}, {costs:?}: {scenario:?}");
            // Without the cutting of long lines, so that the engine meets them whole.
            hits.clear();
            approx.relays.lines.runner().select(&scenario.text, 0, &mut hits);
            assert_eq!(
                hits, selected,
                "uncut lines by {engine:?} at {name}, {costs:?}: {scenario:?}"
            );
            for (line, expected) in lines.iter().zip(&ends).take(6) {
                let mut found = Vec::new();
                scanner.ends(scenario.content(line), &mut |end, cost| found.push((end, cost)));
                assert_eq!(
                    &found, expected,
                    "ends by {engine:?} at {name}, {costs:?}, in {:?}: {scenario:?}",
                    line.range
                );
            }
        }
    }
}

/// An alignment must spell the span, cost what the span does, and lead to a match of the pattern.
fn check_alignment(
    edits: &[Edit],
    text: &[char],
    hir: &Hir,
    cost: u32,
    costs: Costs,
    ignores_accents: bool,
) {
    let mut spelled = Vec::new();
    let mut repaired = Vec::new();
    let mut total = 0;
    for &edit in edits {
        let (in_text, in_pattern, price) = match edit {
            Edit::Keep(c) => (vec![c], vec![c], 0),
            Edit::Substitute { pattern, text } => (vec![text], vec![pattern], costs.substitute),
            Edit::Insert(c) => (vec![c], vec![], costs.insert),
            Edit::Delete(c) => (vec![], vec![c], costs.delete),
            Edit::Swap(first, second) => (vec![first, second], vec![second, first], 1),
        };
        let read = |c| if ignores_accents { crate::pattern::accents::base_letter(c) } else { c };
        spelled.extend(in_text.into_iter().map(read));
        repaired.extend(in_pattern.into_iter().map(read));
        total += price;
    }
    assert_eq!((spelled.as_slice(), total), (text, cost), "{edits:?}");
    if hir.properties().look_set().is_empty() {
        assert!(
            naive::ends(hir, &repaired, [0].into()).contains(&repaired.len()),
            "{edits:?} for {hir}"
        );
    }
}

fn check_occurrences(scenario: &Scenario, costs: Costs, engine: Engine) {
    let hirs = scenario.hirs();
    let automata = automata(scenario);
    let pattern = Arc::new(scenario.pattern());
    let lines = scenario.rules().lines(&scenario.text);
    let by_line: Vec<_> =
        lines.iter().map(|line| edits::occurrences(&automata, &line.chars, costs)).collect();
    for min_cost in [0, 1] {
        let settings = Settings { min_cost, ..settings(costs, engine, Level::new()) };
        let approx =
            Approx::with_thresholds(Arc::clone(&pattern), settings, Thresholds::SMALL).unwrap();
        let mut scanner = approx.scanner();
        let mut hits = Vec::new();
        let mut least = None;
        scanner.select(&scenario.text, &mut hits);
        for (line, occurrences) in lines.iter().zip(&by_line) {
            let counted: Vec<_> =
                occurrences.iter().filter(|(.., cost)| *cost >= min_cost).collect();
            let content = scenario.content(line);
            let mut found = Vec::new();
            scanner.spans(content, Some(line.range.start), &mut |span| {
                found.push(span);
                ControlFlow::Continue(())
            });
            let expected = counted.iter().map(|(chars, pattern, cost)| Span {
                bytes: line.offsets[chars.start]..line.offsets[chars.end],
                pattern: *pattern,
                cost: Some(*cost),
            });
            assert_eq!(
                found,
                expected.collect::<Vec<_>>(),
                "{costs:?} in {:?}: {scenario:?}",
                line.range
            );
            for (span, (chars, pattern, cost)) in found.iter().zip(&counted) {
                check_alignment(
                    &scanner.align(content, span),
                    &line.chars[chars.clone()],
                    &hirs[*pattern],
                    *cost,
                    costs,
                    scenario.options.ignore_accents,
                );
            }
            let whole_line = automata
                .iter()
                .flat_map(|it| it.costs(&line.chars, 0..line.chars.len() + 1, costs))
                .flatten();
            let cost = if min_cost == 0 {
                whole_line.min()
            } else {
                counted.iter().map(|(.., cost)| *cost).min()
            };
            assert_eq!(
                scanner.least_cost(content, Some(line.range.start)),
                cost,
                "{costs:?}: {scenario:?}"
            );
            assert_eq!(hits.contains(&line.range.end), cost.is_some(), "{costs:?}: {scenario:?}");
            least = least.into_iter().chain(cost).min();
        }
        if min_cost <= costs.most {
            let best = LeastCost::new(scenario.pattern(), settings, &Arc::default()).unwrap();
            lines.chunks(3).for_each(|some| {
                best.observe(&scenario.text[some[0].range.start..some[some.len() - 1].range.end])
            });
            assert_eq!(best.least(), least, "{costs:?}: {scenario:?}");
        }
    }
}

/// Spoils some characters of the text, where it holds the patterns as they are.
fn with_typos(generator: &mut Generator, mut scenario: Scenario, one_in: usize) -> Scenario {
    for at in (1..scenario.text.len()).rev() {
        match generator.random.usize(..4 * one_in) {
            _ if !scenario.text[at - 1..=at].iter().all(u8::is_ascii_alphabetic) => {}
            0 => scenario.text[at] = b'b',
            1 => scenario.text.insert(at, b'c'),
            2 => _ = scenario.text.remove(at),
            3 => scenario.text.swap(at - 1, at),
            _ => {}
        }
    }
    scenario
}

#[test]
fn random_regexes_agree_with_shortest_paths() {
    for seed in rounds(700) {
        let mut generator = Generator::new(seed);
        let patterns =
            (0..=seed % 5 / 4).map(|_| generator.regex(1 + seed as usize % 9, 3)).collect();
        let scenario = generator.scenario(patterns, 90, 12);
        let costs = random_costs(&mut generator, if seed % 20 == 0 { 60 } else { 3 });
        check_engines(&scenario, costs, &Engine::ALL);
        check_occurrences(&scenario, costs, Engine::Auto);
    }
}

#[test]
fn large_regexes_agree_across_words_and_clusters() {
    for seed in rounds(40) {
        let mut generator = Generator::new(seed);
        let part = |index| {
            format!("(?:{}){}", generator.regex(4, 3), ["?", "*", "", "{0,3}", ""][index % 5])
        };
        let pattern: String = (0..3 + seed as usize % 16).map(part).collect();
        let scenario = generator.scenario(vec![format!("ab(?:{pattern})+q")], 150, 30);
        check_engines(&scenario, random_costs(&mut generator, 12), &Engine::ALL);
    }
}

#[test]
fn nested_automata_agree_at_every_depth() {
    for seed in rounds(60) {
        let mut generator = Generator::new(seed);
        let (pattern, sample) = generator.large_regex([70, 200, 600][seed as usize % 3]);
        let mut scenario = generator.scenario(vec![pattern], 30, 30);
        scenario.options.null_data = false;
        scenario.text.extend(format!("\n{sample}\n").bytes());
        let scenario = with_typos(&mut generator, scenario, sample.len().div_ceil(2));
        check_engines(&scenario, random_costs(&mut generator, 4), &[Engine::WordParallel]);
    }
}

#[test]
fn strings_agree_across_blocks_lanes_and_stretches() {
    for seed in rounds(60) {
        let mut generator = Generator::new(seed);
        let len = [5, 20, 63, 64, 65, 130, 200][seed as usize % 7];
        let pattern = generator.string(len..len + 1);
        let mut scenario = generator.scenario(vec![pattern], 3000, [40, 2000][seed as usize % 2]);
        scenario.options.bounds = Bounds::Anywhere;
        let scenario = with_typos(&mut generator, scenario, 12);
        let costs = Costs::unit(
            generator.random.u32(..=if seed % 5 == 0 { len + 2 } else { len / 3 } as u32),
        );
        check_engines(
            &scenario,
            costs,
            &[Engine::Auto, Engine::WordParallel, Engine::BitStreams, Engine::WordList],
        );
    }
}

#[test]
fn bit_streams_agree_across_segments() {
    for seed in rounds(100) {
        let mut generator = Generator::new(seed);
        let pattern = generator.string(1..4)
            + &generator.regex(2 + seed as usize % 6, 4)
            + &generator.string(1..4);
        let scenario = generator.scenario(vec![pattern], 9000, [6, 5000][seed as usize % 2]);
        let costs = random_costs(&mut generator, 3);
        check_engines(&scenario, costs, &[Engine::BitStreams]);
    }
}

#[test]
fn an_edit_is_found_wherever_a_segment_ends_in_it() {
    for found in [
        "xabcdy",
        "xbacdy",
        "xacbdy",
        "xab-cdy",
        "xabdy",
        "xab-dy",
        "xabccdccddy",
        "xabcdcddcy",
        "-xabcdy-",
    ] {
        for len in 4084..4097 {
            let text = ("-".repeat(len) + found).into_bytes();
            let scenario = Scenario {
                patterns: vec![r"xab(?:c+\Bd)+y$".into()],
                options: Options::default(),
                text,
            };
            check_engines(
                &scenario,
                Costs { swaps: true, ..Costs::unit(1) },
                &[Engine::BitStreams],
            );
        }
    }
}

#[test]
fn lists_and_filters_lose_nothing() {
    let mut filtered = 0;
    for seed in rounds(240) {
        let mut generator = Generator::new(seed);
        let count = [0, 1, 2, 12][seed as usize % 4];
        let shortest = seed as usize / 4 % 20;
        let mut patterns: Vec<String> =
            (0..count).map(|_| generator.string(shortest..shortest + 9)).collect();
        if seed % 3 == 0 {
            patterns
                .iter_mut()
                .for_each(|pattern| *pattern += &(generator.regex(3, 3) + &generator.string(0..9)));
        }
        let scenario = generator.scenario(patterns, 400, 10);
        let scenario = with_typos(&mut generator, scenario, 10);
        let costs = random_costs(&mut generator, 3);
        let auto = Approx::with_thresholds(
            Arc::new(scenario.pattern()),
            settings(costs, Engine::Auto, Level::new()),
            Thresholds::SMALL,
        )
        .unwrap();
        filtered += u64::from(auto.relays.filter.is_some());
        check_engines(&scenario, costs, &[Engine::Auto, Engine::WordList]);
        if seed % 3 == 1 {
            check_occurrences(&scenario, costs, Engine::WordList);
        }
    }
    assert!(filtered > rounds(240).end / 3, "only {filtered} searches had a filter");
}

#[test]
fn no_two_swaps_spoil_all_the_pieces() {
    let word = b"abcdefghijklmnopqrstuvwx";
    let repeated = b"abcdefabcdefabcdefabcdef";
    for (regex, text) in [
        ("abcdefghijklmnopqrstuvwx", word),
        ("abcdefgz?hijklmn(?:op|zz)qrstuvwx", word),
        ("abcdef(?:ghijklmnopqrstu|zzzzzzzzzzzzzzzz)vwx", word),
        ("(?:abcdefghijklmnopq|zzzzzzzzzzzzzzzzz)rstuvwx", word),
        ("(?:abcdef){4}", repeated),
        ("(?:abcdefabcdef){2,}", repeated),
    ] {
        let mut lines = Vec::new();
        for first in 1..text.len() {
            for second in first + 2..text.len() {
                let mut line = *text;
                line.swap(first - 1, first);
                line.swap(second - 1, second);
                lines.extend(line.into_iter().chain([b'\n']));
            }
        }
        let pattern = Pattern::new(&[regex], Options::default()).unwrap();
        let tree = super::pieces::pieces(&pattern.tree(), Costs { swaps: true, ..Costs::unit(2) });
        assert!(tree.min_len() >= 3, "{regex}");
        let pieces = Exact::new(pattern.with_tree(tree), exact::Engine::Auto, Level::new());
        let mut hits = Vec::new();
        pieces.unwrap().scanner().select(&lines, &mut hits);
        assert_eq!(hits.len(), lines.len() / (text.len() + 1), "{regex}");
    }
}

/// Copies of `word` with up to one edit more than `max_edits`, which may all fall in one place.
fn misspelt(random: &mut fastrand::Rng, word: &[u8], max_edits: usize) -> Vec<u8> {
    let mut copy = word.to_vec();
    for _ in 0..random.usize(max_edits.saturating_sub(1)..=max_edits + 1) {
        let at = random.usize(1..copy.len());
        match random.u8(..4) {
            0 => copy[at] = b'T',
            1 => copy.insert(at, b'G'),
            2 => _ = copy.remove(at),
            _ => copy.swap(at - 1, at),
        }
    }
    copy
}

#[test]
fn barcodes_and_long_words_are_found_at_the_limit_of_their_edits() {
    for seed in rounds(120) {
        let mut generator = Generator::new(seed);
        let (count, len, max_cost) =
            [(9, 16, 2), (3, 30, 7), (2, 45, 9), (1, 140, 6)][seed as usize % 4];
        let costs = Costs { most: max_cost, ..random_costs(&mut generator, 0) };
        let random = &mut generator.random;
        let bases = |random: &mut fastrand::Rng, len| -> Vec<u8> {
            (0..len).map(|_| b"ACGT"[random.usize(..4)]).collect()
        };
        let words: Vec<Vec<u8>> = (0..count).map(|rank| bases(random, len - rank % 3)).collect();
        let mut text = Vec::new();
        for _ in 0..6 {
            let padding = random.usize(..20);
            text.extend(bases(random, padding));
            let word = &words[random.usize(..count)];
            text.extend(misspelt(random, word, max_cost as usize));
            text.extend(["\n", "\r\n", "é", ""][random.usize(..4)].bytes());
        }
        let mut as_regex = |word: &Vec<u8>| -> String {
            let position = |&base: &u8| match random.u8(..30) {
                0 | 1 if seed % 3 == 0 => format!("[A{}]", char::from(base)),
                2 if seed % 3 == 0 => ".".into(),
                _ => char::from(base).into(),
            };
            word.iter().map(position).collect()
        };
        let patterns = words.iter().map(&mut as_regex).collect();
        let scenario = Scenario { patterns, options: Options::default(), text };
        check_engines(&scenario, costs, &[Engine::WordList]);
    }
}

#[test]
fn a_word_list_tells_apart_the_symbols_that_share_a_code() {
    let letters: Vec<char> = ('一'..).take(600).collect();
    let patterns: Vec<String> = letters.chunks(6).map(|word| word.iter().collect()).collect();
    let line = |start: usize| {
        let moved = |at: usize| if at < start % 4 { 254 } else { 0 };
        (0..6).map(|at| letters[start * 6 + at + moved(at)]).chain(['\n']).collect::<String>()
    };
    let text = (0..8).map(line).collect::<String>().into_bytes();
    let scenario = Scenario { patterns, options: Options::default(), text };
    check_engines(&scenario, Costs::unit(1), &[Engine::WordList]);
}
