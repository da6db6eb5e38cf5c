//! Holds every engine to the definition of inclusion.

use fastrand::Rng;

use super::*;
use crate::documents::{Document, Format, escaped_chars};
use crate::engines::tree::hits::Detail;
use crate::engines::tree::testing::{SearchLog, Shape, random_limits, random_text};
use crate::engines::tree::{Kind, Labels, Spelling, Tree};

const LABELS: [&str; 10] = ["a", "a", "a", "b", "b", "c", "[]", "*", "/[ab]/", "@b"];

fn passes(test: &str, label: &[u8]) -> bool {
    match test {
        "*" => true,
        "/[ab]/" => label.iter().any(|byte| b"ab".contains(byte)),
        _ => test.as_bytes() == label,
    }
}

/// Tries every mapping.
struct Naive<'a> {
    tree: &'a Tree,
    labels: &'a Labels,
    ordered: bool,
    direct: bool,
}

impl Naive<'_> {
    fn end(&self, node: usize) -> usize {
        node + self.tree.sizes[node] as usize
    }

    fn is_hit(&self, pattern: &Shape, node: usize) -> bool {
        if !passes(pattern.label, self.labels.text(self.tree.labels[node])) {
            return false;
        }
        let is_near = |&lower: &usize| {
            let above = std::iter::successors(self.tree.parent(lower), |&it| self.tree.parent(it));
            let is_container =
                |it: usize| matches!(self.tree.kinds[it], Kind::Object | Kind::Array);
            !self.direct || above.take_while(|&it| it != node).all(is_container)
        };
        let near: Vec<usize> = (node + 1..self.end(node)).filter(is_near).collect();
        let below = |child| near.iter().copied().filter(|&it| self.is_hit(child, it)).collect();
        self.can_place(&pattern.children.iter().map(below).collect::<Vec<_>>(), &mut Vec::new())
    }

    fn can_place(&self, choices: &[Vec<usize>], placed: &mut Vec<usize>) -> bool {
        let Some((first, rest)) = choices.split_first() else { return true };
        first.iter().any(|&node| {
            let is_apart =
                |&it: &usize| self.end(it) <= node || (!self.ordered && self.end(node) <= it);
            placed.iter().all(is_apart) && {
                placed.push(node);
                (self.can_place(rest, placed), placed.pop()).0
            }
        })
    }

    fn hits(&self, pattern: &Shape, deepest: bool) -> Vec<(usize, usize)> {
        let all: Vec<usize> = (0..self.tree.len()).filter(|&it| self.is_hit(pattern, it)).collect();
        let is_deep = |node: usize| !all.iter().any(|&it| node < it && it < self.end(node));
        all.iter().filter(|&&node| !deepest || is_deep(node)).map(|&node| (node, 0)).collect()
    }
}

fn search(
    pattern: &Shape,
    settings: Settings,
    text: &[u8],
    limits: (Detail, u64),
    random: &mut Rng,
) -> SearchLog {
    let finder = Finder::new(&pattern.text(Format::Bracket, random), settings).unwrap();
    SearchLog::of(text, limits, random, |document, hits| {
        finder.search(document, &mut finder.tester(), hits)
    })
}

fn check(pattern: &Shape, text: &str, ordered: bool, direct: bool, random: &mut Rng) -> u64 {
    let deepest = random.u8(..3) == 0;
    let root = random.u8(..5) == 0;
    let limits = random_limits(random);
    let naive = |tree: &Tree, labels: &Labels| {
        let mut hits = Naive { tree, labels, ordered, direct }.hits(pattern, deepest);
        hits.retain(|&(node, _)| !root || node == 0);
        hits
    };
    let expected = SearchLog::expected(text, limits, naive);
    for &engine in &Engine::ALL[1..if ordered && !direct { 5 } else { 2 }] {
        let settings = Settings {
            ordered: Some(ordered),
            deepest,
            root,
            direct,
            engine,
            ..Settings::default()
        };
        let found = search(pattern, settings, text.as_bytes(), limits, random);
        assert_eq!(found, expected, "{pattern:?} in {text} with {settings:?}");
    }
    expected.count
}

fn random_pattern(random: &mut Rng) -> Shape {
    let len = random.usize(1..7);
    Shape::random(random, len, &LABELS)
}

#[test]
fn every_engine_finds_what_the_definition_does() {
    let mut random = Rng::with_seed(1);
    let mut with_hits = 0;
    for _ in 0..6000 {
        let pattern = random_pattern(&mut random);
        let text = random_text(&mut random, 18);
        with_hits += usize::from(check(&pattern, &text, random.bool(), false, &mut random) > 0);
    }
    assert!(with_hits > 1000, "{with_hits}");
}

#[test]
fn direct_search_finds_what_the_definition_does() {
    let mut random = Rng::with_seed(5);
    let mut with_hits = 0;
    for _ in 0..8000 {
        let len = random.usize(2..6);
        let pattern = Shape::random(&mut random, len, &LABELS);
        let text = random_text(&mut random, 25);
        with_hits += usize::from(check(&pattern, &text, random.bool(), true, &mut random) > 0);
    }
    assert!(with_hits > 600, "{with_hits}");
}

/// These texts are too large for the definition, and have many clusters.
#[test]
fn the_engines_agree_on_larger_trees() {
    let mut random = Rng::with_seed(6);
    let mut with_hits = 0;
    for _ in 0..400 {
        let len = random.usize(2..16);
        let pattern = Shape::random(&mut random, len, &["a", "b", "c", "*"]);
        let text = random_text(&mut random, 300);
        let found: Vec<_> = (Engine::ALL[1..].iter())
            .map(|&engine| {
                let settings = Settings { ordered: Some(true), engine, ..Settings::default() };
                search(
                    &pattern,
                    settings,
                    text.as_bytes(),
                    (Detail::Location, u64::MAX),
                    &mut random,
                )
            })
            .collect();
        assert!(found.iter().all(|own| *own == found[0]), "{pattern:?} in {text}");
        with_hits += usize::from(found[0].count > 0);
    }
    assert!(with_hits > 60, "{with_hits}");
}

#[test]
fn families_of_several_words_are_exact() {
    const NAMES: [&str; 9] = ["a", "b", "c", "d", "e", "f", "g", "h", "i"];
    let mut random = Rng::with_seed(2);
    let mut with_hits = 0;
    for _ in 0..400 {
        let leaf = |place: usize| Shape { label: NAMES[place % 9], children: Vec::new() };
        let pattern =
            Shape { label: "*", children: (0..random.usize(7..=MAX_CHILDREN)).map(leaf).collect() };
        let text = Shape::random(&mut random, 36, &NAMES).text(Format::Bracket, &mut random);
        with_hits += usize::from(check(&pattern, &text, false, false, &mut random) > 0);
    }
    assert!((80..320).contains(&with_hits), "{with_hits}");
}

#[test]
fn engines_agree_on_damaged_texts() {
    let mut random = Rng::with_seed(3);
    for _ in 0..4000 {
        let pattern = random_pattern(&mut random);
        let mut text = random_text(&mut random, 18).into_bytes();
        let at = random.usize(..text.len());
        text.drain(at..if random.bool() { at + 1 } else { text.len() });
        let deepest = random.bool();
        let limits = random_limits(&mut random);
        let [stream, lists, first_label, micro_macro] = [1, 2, 3, 4].map(|at| {
            let settings = Settings {
                ordered: Some(true),
                deepest,
                engine: Engine::ALL[at],
                ..Settings::default()
            };
            search(&pattern, settings, &text, limits, &mut random)
        });
        assert_eq!(
            [&stream; 3],
            [&lists, &first_label, &micro_macro],
            "{pattern:?} in {}",
            text.escape_ascii()
        );
    }
}

#[test]
fn the_required_words_pass_every_text_with_a_hit() {
    let xml = ["Ké", "ké", "K&#233;", "&#x4B;é", "Ke&#x301;", "Ke\u{301}", "K<!-- -->é", "K<?p?>é"];
    let more = ["<![CDATA[K]]>é", "&e;", "&#x212A;É", "\u{212A}é", "K é", "other", "&#65;"];
    let json = ["Ké", r"K\u00e9", r"\u004bé", r"Ke\u0301", r"\u212aé", r"K\né", r"\u0041", "other"];
    let wrap = |label: &str| {
        let doctype =
            if label == "&e;" { "<!DOCTYPE r [<!ENTITY a 'K'><!ENTITY e '&a;é'>]>" } else { "" };
        format!("{doctype}<r>~{label}</r>")
    };
    let texts = xml.into_iter().chain(more).map(wrap).chain(json.map(|it| format!("[~\"{it}\"]")));
    let mut random = Rng::with_seed(4);
    let mut skipped = 0;
    for text in texts {
        for (pattern, ignore_case) in
            [("Ké", false), ("ké", true), ("/^(Ké)+$/", false), ("K é", true)]
        {
            let spelling = Spelling { ignore_case, verbatim: false };
            let finder =
                Finder::new(pattern, Settings { spelling, ..Settings::default() }).unwrap();
            let mut prefilter =
                crate::engines::prefilter::RequirementFilter::new(&finder.requirement());
            if random.u8(..4) > 0 {
                prefilter.piece_len = 1024;
            }
            // The label falls on each side of a piece's start and end.
            for padding in (490..520).chain(1000..1030).step_by(3) {
                let text = text.replace('~', &" ".repeat(padding)).into_bytes();
                let search = |document: Document, hits: &mut Hits| {
                    finder.search(document, &mut finder.tester(), hits)
                };
                let has_hit =
                    SearchLog::of(&text, (Detail::Count, 1), &mut random, search).count > 0;
                let may_hit = prefilter.scanner().may_hit(
                    &text,
                    |piece| escaped_chars(piece, Format::of_content(&text, true).unwrap()),
                    |_| {},
                );
                assert!(may_hit || !has_hit, "{pattern} in {}", text.escape_ascii());
                skipped += usize::from(!may_hit);
            }
        }
    }
    assert!(skipped > 300, "{skipped}");
}
