//! Rewrites that make a tree cheaper for a job that needs less than exact spans.

use rustc_hash::FxHashMap;

use super::{Alphabet, Node, Repeat, SetId};

#[derive(Clone, Copy, PartialEq)]
enum End {
    Front,
    Back,
}

/// A tree that matches in the same lines: `.*a+b+c?` becomes `ab`.
pub fn for_lines(node: &Node) -> Node {
    trim(&trim(node, End::Front), End::Back)
}

/// A tree whose matches end at the same offsets.
pub fn for_ends(node: &Node) -> Node {
    trim(node, End::Front)
}

/// Cuts what is optional at one end, since a search may start and stop anywhere.
fn trim(node: &Node, end: End) -> Node {
    let join = |outer: Node, inner: Vec<Node>| match end {
        End::Front => Node::concat(std::iter::once(outer).chain(inner)),
        End::Back => Node::concat(inner.into_iter().chain([outer])),
    };
    match node {
        Node::Empty | Node::Set(_) | Node::Look(_) => node.clone(),
        Node::Concat(parts) => {
            let mut rest = parts.as_slice();
            while let Some((outer, inner)) =
                if end == End::Front { rest.split_first() } else { rest.split_last() }
            {
                match trim(outer, end) {
                    Node::Empty => rest = inner,
                    outer => return join(outer, inner.to_vec()),
                }
            }
            Node::Empty
        }
        Node::Alt(branches) => {
            let trimmed: Vec<Node> = branches.iter().map(|branch| trim(branch, end)).collect();
            if trimmed.contains(&Node::Empty) { Node::Empty } else { Node::alt(trimmed) }
        }
        Node::Repeat(repeat) => match repeat.min {
            0 => Node::Empty,
            1 => trim(&repeat.node, end),
            min => Node::repeat(repeat.node.clone(), min, Some(min), true),
        },
    }
}

/// Merges the branches that start alike, as in a trie. The order of preference is lost.
pub fn share_prefixes(node: &Node) -> Node {
    match node {
        Node::Empty | Node::Set(_) | Node::Look(_) => node.clone(),
        Node::Concat(parts) => Node::concat(parts.iter().map(share_prefixes)),
        Node::Alt(branches) => trie(branches.iter().map(Node::parts).collect(), 0),
        Node::Repeat(repeat) => {
            Node::repeat(share_prefixes(&repeat.node), repeat.min, repeat.max, repeat.greedy)
        }
    }
}

fn trie(branches: Vec<&[Node]>, depth: usize) -> Node {
    // Few states are alive deeper than this, and every level makes the tree deeper.
    const MAX_DEPTH: usize = 6;
    let mut merged = Vec::new();
    let mut groups: Vec<(SetId, Vec<&[Node]>)> = Vec::new();
    let mut group_of: FxHashMap<SetId, usize> = FxHashMap::default();
    let may_merge = branches.len() > 1 && depth < MAX_DEPTH;
    for branch in branches {
        match branch {
            [Node::Set(set), rest @ ..] if may_merge => {
                let group = *group_of.entry(*set).or_insert_with(|| {
                    groups.push((*set, Vec::new()));
                    groups.len() - 1
                });
                groups[group].1.push(rest);
            }
            _ => merged.push(Node::concat(branch.iter().map(share_prefixes))),
        }
    }
    let grouped = (groups.into_iter())
        .map(|(set, rests)| Node::concat([Node::Set(set), trie(rests, depth + 1)]));
    Node::alt(merged.into_iter().chain(grouped))
}

/// A tree that matches the same strings, read from right to left.
pub fn reversed(node: &Node) -> Node {
    match node {
        Node::Empty | Node::Set(_) => node.clone(),
        Node::Look(look) => Node::Look(look.reversed()),
        Node::Concat(parts) => Node::concat(parts.iter().rev().map(reversed)),
        Node::Alt(branches) => Node::alt(branches.iter().map(reversed)),
        Node::Repeat(repeat) => {
            Node::repeat(reversed(&repeat.node), repeat.min, repeat.max, repeat.greedy)
        }
    }
}

/// A set with no members matches no string, so it must not be edited away.
pub fn without_empty_sets(node: Node, alphabet: &Alphabet) -> Node {
    map_sets(node, &mut |set| {
        if alphabet.set(set).is_empty() { Node::Alt(Vec::new()) } else { Node::Set(set) }
    })
}

pub fn map_sets(node: Node, map: &mut impl FnMut(SetId) -> Node) -> Node {
    match node {
        Node::Set(set) => map(set),
        Node::Concat(parts) => {
            Node::Concat(parts.into_iter().map(|part| map_sets(part, map)).collect())
        }
        Node::Alt(branches) => {
            Node::Alt(branches.into_iter().map(|branch| map_sets(branch, map)).collect())
        }
        Node::Repeat(repeat) => {
            Node::Repeat(Box::new(Repeat { node: map_sets(repeat.node, map), ..*repeat }))
        }
        other => other,
    }
}
