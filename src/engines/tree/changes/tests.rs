//! Holds the changes to the documents that they are said to lie between.

use fastrand::Rng;

use super::*;
use crate::documents::{FormatHint, read_outline, read_trees};
use crate::engines::tree::testing::random_text;
use crate::engines::tree::{Labels, Normalization};

fn outline(text: &str, hashing: &Hashing) -> Outline {
    read_outline(text.as_bytes(), FormatHint::None, hashing).unwrap()
}

fn changes(outlines: [&Outline; 2], hashing: &Hashing) -> Vec<Change> {
    let mut changes = Changes::new(outlines, hashing, false, Context::UNLIMITED).unwrap();
    std::iter::from_fn(|| changes.next_change().unwrap()).collect()
}

#[test]
fn what_is_left_of_an_array_is_a_longest_common_subsequence() {
    let mut random = Rng::with_seed(1);
    let hashing = Hashing::new(true);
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
        let outlines = [&a, &b].map(|numbers| outline(&format!("{numbers:?}"), &hashing));
        let mut left = [a, b].map(|numbers| numbers.into_iter().map(Some).collect::<Vec<_>>());
        for change in changes(outlines.each_ref(), &hashing) {
            if let Change::Went(x) | Change::Changed(x, _) = change {
                left[0][x - 1] = None;
            }
            if let Change::Came(y) | Change::Changed(_, y) = change {
                left[1][y - 1] = None;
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
    let hashing = Hashing::new(true);
    for _ in 0..500 {
        let text = random_text(&mut random, 20);
        let mut value = Vec::new();
        push_value(&mut value, &outline(&text, &hashing), 0);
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
    let hashing = Hashing::new(true);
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
            let outlines = texts.each_ref().map(|text| outline(text, &hashing));
            assert_eq!(changes(outlines.each_ref(), &hashing).is_empty(), a == b, "{texts:?}");
            equal_pairs += usize::from(a == b);
        }
    }
    assert!(equal_pairs > 10, "{equal_pairs}");
}
