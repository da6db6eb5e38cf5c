//! Tree patterns, and the readers of XML, JSON and brackets.

use pmgrep::{Tree, TreePattern};

use crate::pattern_and_text;

pub fn fuzz(_: u8, input: &[u8]) {
    let Some((pattern, text)) = pattern_and_text(input) else { return };
    let pattern = TreePattern::new(pattern);
    let Ok(tree) = Tree::parse(text) else { return };
    let nodes = TreePattern::new("*").unwrap().find(&tree).unwrap();
    assert!(!nodes.is_empty() && nodes.iter().all(|node| node.range().end <= text.len()));
    if let Some(hits) = pattern.ok().and_then(|pattern| pattern.find(&tree).ok()) {
        let mut nodes = nodes.iter();
        assert!(hits.iter().all(|hit| nodes.any(|node| node == hit)), "hits are nodes, in order");
    }
}
