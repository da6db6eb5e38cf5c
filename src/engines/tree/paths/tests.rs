//! Holds every engine to a test of each query on each leaf's path.

use fastrand::Rng;

use super::*;
use crate::documents::Document;
use crate::engines::tree::testing::{SearchLog, random_limits, random_text};
use crate::engines::tree::{Labels, Tree};

fn naive(queries: &[String], tree: &Tree, labels: &Labels) -> Vec<(usize, usize)> {
    let holds = |&(leaf, query): &(usize, usize)| {
        let mut upwards = std::iter::successors(Some(leaf), |&node| tree.parent(node));
        queries[query].rsplit('/').all(|label| {
            upwards.any(|node| label == "*" || label.as_bytes() == labels.text(tree.labels[node]))
        })
    };
    let leaves = (0..tree.len()).filter(|&node| tree.sizes[node] == 1);
    leaves
        .flat_map(|leaf| (0..queries.len()).map(move |query| (leaf, query)))
        .filter(holds)
        .collect()
}

#[test]
fn every_engine_finds_what_the_definition_does() {
    let mut random = Rng::with_seed(1);
    let mut with_hits = 0;
    for _ in 0..1500 {
        let count = if random.u8(..4) == 0 { random.usize(..150) } else { random.usize(..5) };
        let query = |_| {
            let len = random.usize(1..7);
            let label = |_| ["a", "a", "b", "c", "*", "@b", "{}"][random.usize(..7)];
            (0..len).map(label).collect::<Vec<_>>().join("/")
        };
        let queries: Vec<String> = (0..count).map(query).collect();
        let text = random_text(&mut random, 25);
        let limits = random_limits(&mut random);
        let expected =
            SearchLog::expected(&text, limits, |tree, labels| naive(&queries, tree, labels));
        with_hits += usize::from(expected.count > 0);
        for &engine in &Engine::ALL[1..] {
            let queries: Vec<&str> = queries.iter().map(String::as_str).collect();
            let mut paths = Paths::new(&queries, Spelling::default(), engine).unwrap();
            if random.bool() {
                paths.cache_capacity = 40;
            }
            let mut walker = paths.walker();
            // The second search starts where the first may have stopped short.
            for _ in 0..2 {
                let search = |document: Document, hits: &mut Hits| walker.search(document, hits);
                let found = SearchLog::of(text.as_bytes(), limits, &mut random, search);
                assert_eq!(found, expected, "{queries:?} in {text} with {engine:?}");
            }
        }
    }
    assert!(with_hits > 500, "{with_hits}");
}

#[test]
fn engines_agree_on_damaged_texts() {
    let mut random = Rng::with_seed(2);
    for _ in 0..1000 {
        let mut text = random_text(&mut random, 18).into_bytes();
        let at = random.usize(..text.len());
        text.drain(at..if random.bool() { at + 1 } else { text.len() });
        let limits = random_limits(&mut random);
        let [streamed, kept] = [Engine::Simple, Engine::MicroTrees].map(|engine| {
            let paths = Paths::new(&["a/b", "*/a", "c"], Spelling::default(), engine).unwrap();
            let search =
                |document: Document, hits: &mut Hits| paths.walker().search(document, hits);
            SearchLog::of(&text, limits, &mut random, search)
        });
        assert_eq!(streamed, kept, "{}", text.escape_ascii());
    }
}
