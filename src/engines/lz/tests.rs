//! Holds the codecs to the text, and phrase search to plain search, in small dictionaries that
//! fill and reset often. `tests/compressed.rs` does the same through the command line.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::sync::Arc;

use super::*;
use crate::engines::Excerpt;
use crate::engines::approx::{self, Approx, Costs, Settings};
use crate::engines::exact::{self, Exact};
use crate::engines::matcher::Matcher;
use crate::sys::simd::Level;
use crate::testing::random::Generator;
use crate::testing::rounds;

fn quick_to_clear(bits: u32, block_mode: bool) -> LzwSettings {
    LzwSettings { header: lzw::Header { bits, block_mode }, check_interval: 200 }
}

fn compress(text: &[u8], seed: u64) -> (Scheme, Vec<u8>) {
    let mut packed = Vec::new();
    let bits = 9 + seed as u32 / 3 % 8;
    if seed.is_multiple_of(3) {
        let settings = Lz78Settings { bits, piece_len: 20_000, threads: 1 + seed as usize % 2 };
        compress_lz78(&mut &*text, &mut packed, settings).unwrap();
        return (Scheme::Lz78, packed);
    }
    compress_lzw(&mut &*text, &mut packed, quick_to_clear(bits, seed % 3 == 1)).unwrap();
    (Scheme::Lzw, packed)
}

fn decode(phrases: Phrases<&[u8]>) -> (Vec<u8>, io::Result<usize>) {
    let mut text = Vec::new();
    let outcome = Decoder::new(phrases).read_to_end(&mut text);
    (text, outcome)
}

/// Stretches of noise and of repeats, so that dictionaries go stale and phrases grow long.
fn changing_text(generator: &mut Generator, len: usize) -> Vec<u8> {
    let mut text = Vec::new();
    while text.len() < len {
        let stretch = 1 + len / 5;
        let random = &mut generator.random;
        match random.u8(..3) {
            0 => text.extend((0..stretch).map(|_| random.u8(..))),
            1 => text.extend(generator.string(1..4).bytes().cycle().take(stretch)),
            _ => text.extend(generator.text(stretch, 20, &[], b'\n')),
        }
    }
    text.truncate(len);
    text
}

#[test]
fn every_format_and_width_gives_the_text_back() {
    let mut cuts = 0;
    for seed in rounds(120) {
        let mut generator = Generator::new(seed);
        let len = [0, 1, generator.random.usize(..2000), 30_000, 700_000][seed as usize % 5];
        let text = changing_text(&mut generator, len);
        let (scheme, packed) = compress(&text, seed);
        let (decoded, outcome) = decode(Phrases::new(scheme, &packed));
        assert!(outcome.is_ok() && decoded == text, "seed {seed}: {outcome:?}");
        assert_eq!(Lengths::of(Phrases::new(scheme, &*packed)).bytes, len as u64, "seed {seed}");
        if scheme == Scheme::Lzw {
            let mut codes = packed.as_slice();
            let mut joined = Vec::new();
            let header = lzw::Header::read(&mut codes).unwrap();
            while !codes.is_empty() {
                let stretch = codes.split_off(..lzw::cut_at_clear(codes, header, 300)).unwrap();
                joined.extend(decode(Phrases::Lzw(lzw::Reader::new(stretch, Some(header)))).0);
                cuts += usize::from(!codes.is_empty());
            }
            assert!(joined == text, "seed {seed}");
        }
    }
    assert!(cuts > 50, "only {cuts} clear codes");
}

#[test]
fn lz78_is_the_same_on_any_number_of_threads_and_keeps_a_dictionary_that_pays() {
    let packed = |text: &[u8], piece_len, threads| {
        let mut packed = Vec::new();
        compress_lz78(&mut &*text, &mut packed, Lz78Settings { bits: 11, piece_len, threads })
            .unwrap();
        packed
    };
    let containers = |packed: &[u8]| memchr::memmem::find_iter(packed, lz78::MAGIC).count();
    for seed in rounds(10) {
        let text = changing_text(&mut Generator::new(seed), 60_000);
        let alone = packed(&text, 3000, 1);
        assert!(alone == packed(&text, 3000, 4), "seed {seed}");
        assert!(decode(Phrases::new(Scheme::Lz78, &alone)).0 == text, "seed {seed}");
    }
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = std::iter::repeat_with(|| random.u8(..)).take(30_000).collect();
    assert_eq!(containers(&packed(&noise, 3000, 2)), 10);
    assert_eq!(containers(&packed(&[b'a'; 30_000], 3000, 2)), 1);
}

#[test]
fn lzw_decodes_past_the_limits_of_copying_and_again_after_a_clear_code() {
    let mut random = fastrand::Rng::with_seed(1);
    // A short period makes one phrase too long, and a long one the text that defines them all.
    for (period, len) in [(1, 600_000), (2, 1_200_000), (100, 4_500_000)] {
        for block_mode in [true, false] {
            let mut noise = |len| (0..len).map(|_| random.u8(..)).collect::<Vec<u8>>();
            let repeats: Vec<u8> = noise(period).into_iter().cycle().take(len).collect();
            let text = [&noise(500)[..], &repeats, &noise(150_000), &repeats[..len / 4]].concat();
            let mut packed = Vec::new();
            compress_lzw(&mut &*text, &mut packed, quick_to_clear(16, block_mode)).unwrap();
            let (decoded, outcome) = decode(Phrases::new(Scheme::Lzw, &packed));
            assert!(outcome.is_ok() && decoded == text, "period {period}: {outcome:?}");
        }
    }
}

#[test]
fn damage_gives_a_prefix_of_the_text_and_never_a_panic() {
    for seed in rounds(600) {
        let mut generator = Generator::new(seed);
        let text = changing_text(&mut generator, 20_000);
        let (scheme, mut packed) = compress(&text, seed);
        let at = generator.random.usize(1..packed.len());
        let is_cut = seed.is_multiple_of(2);
        if is_cut {
            packed.truncate(at)
        } else {
            packed[at] ^= generator.random.u8(1..)
        }
        let (decoded, outcome) = decode(Phrases::new(scheme, &packed));
        assert_eq!(Lengths::of(Phrases::new(scheme, &*packed)).bytes, decoded.len() as u64);
        // LZW has no checksum and no end mark.
        assert!(outcome.is_err() || scheme == Scheme::Lzw, "seed {seed}");
        assert!(text.starts_with(&decoded) || (scheme == Scheme::Lzw && !is_cut), "seed {seed}");
    }
}

fn check_search(
    matcher: &dyn Matcher,
    engine: PhraseEngine,
    text: &[u8],
    seed: u64,
    wanted: Wanted,
    limits: PhraseLimits,
) -> Result<(), String> {
    let alphabet = &*matcher.pattern().alphabet;
    let line_end = alphabet.line_end();
    let mut scanner = matcher.scanner();
    let mut selected_in = |text: &[u8]| -> Vec<bool> {
        let mut hits = Vec::new();
        scanner.select(text, &mut hits);
        line_end
            .lines(text)
            .map(|line| hits.binary_search(&line.end).is_ok() != wanted.invert)
            .collect()
    };
    let lines: Vec<_> = line_end.lines(text).collect();
    let selected = selected_in(text);
    let (scheme, packed) = compress(text, seed);
    let mut search =
        engine.start(Phrases::new(scheme, Box::new(packed.as_slice())), wanted, limits, false);
    let mut is_decoded = vec![false; lines.len()];
    let mut count = 0;
    let mut number = 0;
    let mut offset = 0;
    let mut more = true;
    while more {
        let mut excerpt = Excerpt::default();
        more = search.next(&mut excerpt).unwrap();
        count +=
            excerpt.selected as usize + selected_in(&excerpt.text).iter().filter(|&&is| is).count();
        for line in line_end.lines(&excerpt.text).map(Some).chain([None]) {
            let at = line.as_ref().map_or(excerpt.text.len(), |line| line.start);
            for gap in excerpt.gaps.iter().filter(|gap| gap.at == at) {
                number += gap.lines as usize;
                offset += gap.bytes as usize;
            }
            let Some(line) = line else { break };
            if lines[number].start != offset
                || text[lines[number].clone()] != excerpt.text[line.clone()]
            {
                return Err(format!("line {number} is wrong"));
            }
            is_decoded[number] = true;
            number += 1;
            offset += line.len();
        }
    }
    let near = |line: usize| {
        line.saturating_sub(wanted.before as usize)
            ..lines.len().min(line + wanted.after as usize + 1)
    };
    let missing = (0..lines.len())
        .filter(|&line| wanted.lines && selected[line])
        .flat_map(near)
        .find(|&line| !is_decoded[line]);
    let expected = (None, selected.iter().filter(|&&is| is).count(), text.len());
    if (missing, count, offset) == expected {
        Ok(())
    } else {
        Err(format!("{:?} for {expected:?}", (missing, count, offset)))
    }
}

fn with_errors(costs: Costs, min_cost: u32) -> Settings {
    Settings {
        percent: None,
        picking: Default::default(),
        costs,
        min_cost,
        engine: approx::Engine::Auto,
        level: Level::new(),
        threads: None,
        keeps_ends: false,
    }
}

type EngineOf = for<'a> fn(&'a dyn Matcher) -> Result<PhraseEngine<'a>, &'static str>;

/// Returns how many of the searches each engine took.
fn check_random_searches(count: u64, engine_of: EngineOf) -> BTreeMap<&'static str, u64> {
    let mut taken = BTreeMap::new();
    for seed in rounds(count) {
        let mut generator = Generator::new(seed);
        let pattern = generator.regex(1 + seed as usize % 5, 2) + &generator.string(0..4);
        let mut scenario = generator.scenario(
            vec![pattern],
            [30, 300, 3000][seed as usize / 7 % 3],
            [3, 25][seed as usize / 5 % 2],
        );
        scenario.text = scenario.text.repeat((6000 / scenario.text.len()).clamp(1, 60));
        let random = &mut generator.random;
        let lines = random.bool();
        let [before, after] =
            [(); 2].map(|()| if lines { random.u64(..6).saturating_sub(2) } else { 0 });
        let wanted = Wanted {
            lines,
            invert: random.u8(..4) == 0,
            before,
            after,
            max_line: u64::MAX,
            invalid_lines: random.bool(),
        };
        let matcher: Box<dyn Matcher> = match random.u8(..3) {
            0 => {
                let costs = Costs { swaps: random.bool(), ..Costs::unit(random.u32(1..3)) };
                let settings = with_errors(costs, random.u32(..6) / 5);
                Box::new(Approx::new(Arc::new(scenario.pattern()), settings).unwrap())
            }
            _ => {
                Box::new(Exact::new(scenario.pattern(), exact::Engine::Auto, Level::new()).unwrap())
            }
        };
        let tau = [1, 1, 2, 3, 8, 1000][random.usize(..6)];
        let usual = PhraseLimits::new(tau);
        let limits = if seed % 8 == 0 {
            usual
        } else {
            PhraseLimits { tau, max_states: 60, excerpt_phrases: 50 }
        };
        let Ok(engine) = engine_of(&*matcher) else { continue };
        *taken.entry(engine.name()).or_default() += 1;
        if let Err(fault) = check_search(&*matcher, engine, &scenario.text, seed, wanted, limits) {
            panic!("seed {seed}: {fault}, with {wanted:?} and τ = {tau}: {scenario:?}");
        }
    }
    taken
}

#[test]
fn a_dfa_over_phrases_equals_plain_search() {
    let taken = check_random_searches(1500, |matcher| PhraseEngine::dfa(matcher));
    assert!(taken["phrase-dfa"] >= rounds(1500).end, "{taken:?}");
}

#[test]
fn sets_over_phrases_equal_plain_search() {
    let taken = check_random_searches(600, |matcher| PhraseEngine::sets(matcher));
    assert!(taken["transition-sets"] > rounds(300).end, "{taken:?}");
    assert!(taken["match-sets"] > rounds(50).end, "{taken:?}");
}

/// Few distinct lines make phrases far longer than a relevant prefix, and than a line.
#[test]
fn sets_hold_in_long_phrases_and_across_words() {
    let wanted = Wanted {
        lines: false,
        invert: false,
        before: 0,
        after: 0,
        max_line: u64::MAX,
        invalid_lines: false,
    };
    let units = ["ab", "é", "e\u{301}", " ", "b", "\r\n", "\n", "aaa", "語"];
    let exact = [r"\bab.*é$", r"^(?s:.{30}|[ab]{40})b", r"[^b]{100}ab|b.{200}é", "éab"];
    for seed in rounds(48) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut stretch = |_| {
            let unit: String = (0..random.usize(1..7)).map(|_| units[random.usize(..9)]).collect();
            unit.repeat(random.usize(1..400))
        };
        let text = (0..4).map(&mut stretch).collect::<String>().repeat(3);
        let pattern = |text| crate::pattern::Pattern::new(&[text], Default::default()).unwrap();
        let matcher: Box<dyn Matcher> = match exact.get(seed as usize % 7) {
            Some(text) => {
                Box::new(Exact::new(pattern(*text), exact::Engine::Auto, Level::new()).unwrap())
            }
            None => {
                let text = ["abéb", r"^aaab\b", "é語ab$"][seed as usize % 7 - 4];
                Box::new(
                    Approx::new(Arc::new(pattern(text)), with_errors(Costs::unit(1), 0)).unwrap(),
                )
            }
        };
        let engine = PhraseEngine::sets(&*matcher).unwrap();
        let limits = PhraseLimits::new([1, 2, 7][random.usize(..3)]);
        assert_eq!(
            check_search(&*matcher, engine, text.as_bytes(), 12 + seed % 12, wanted, limits),
            Ok(()),
            "seed {seed}"
        );
    }
}

#[test]
fn descriptions_thin_out_as_tau_grows_and_counting_decodes_nothing() {
    let mut packed = Vec::new();
    compress_lz78(
        &mut "status ok\n".repeat(100_000).as_bytes(),
        &mut packed,
        Lz78Settings::new(20, 1),
    )
    .unwrap();
    let exact = Exact::new(
        crate::pattern::Pattern::new(&["ok$"], Default::default()).unwrap(),
        exact::Engine::Auto,
        Level::new(),
    )
    .unwrap();
    let wanted = Wanted {
        lines: false,
        invert: false,
        before: 0,
        after: 0,
        max_line: u64::MAX,
        invalid_lines: false,
    };
    let engines: [EngineOf; 2] = [|it| PhraseEngine::dfa(it), |it| PhraseEngine::sets(it)];
    for (tau, engine_of) in [1, 2, 8, 64].into_iter().flat_map(|tau| engines.map(|it| (tau, it))) {
        let phrases = Phrases::new(Scheme::Lz78, Box::new(packed.as_slice()) as _);
        let mut search =
            engine_of(&exact).unwrap().start(phrases, wanted, PhraseLimits::new(tau), false);
        let mut excerpt = Excerpt::default();
        let mut totals = [0; 3];
        let mut more = true;
        while more {
            more = search.next(&mut excerpt).unwrap();
            totals = [
                totals[0] + excerpt.selected,
                totals[1] + excerpt.bytes_decoded,
                totals[2] + excerpt.phrases,
            ];
        }
        assert_eq!(totals[..2], [100_000, 0]);
        let kept = search.descriptions_kept();
        let phrases = totals[2] as usize;
        assert!(
            kept <= phrases / tau && kept >= phrases / tau / 2,
            "{kept} of {phrases} at τ = {tau}"
        );
    }
}
