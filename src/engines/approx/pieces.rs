//! Cuts a pattern into pieces, of which one must be in a matching line as it is.

use super::costs::Costs;
use crate::pattern::Node;

/// A tree that matches exactly in every line in which `node` matches within `costs`.
pub fn pieces(node: &Node, costs: Costs) -> Node {
    let edits = costs.most_edits();
    if !costs.swaps {
        return cut(node, edits + 1, 0);
    }
    // A swap across a cut spoils the pieces on both sides, unless a character lies between them.
    let ways = [cut(node, edits.saturating_mul(2) + 1, 0), cut(node, edits + 1, 1)];
    ways.into_iter().max_by_key(Node::min_len).unwrap_or(Node::Empty)
}

/// At least `gap` characters lie between any two of the `count` pieces.
fn cut(node: &Node, count: usize, gap: usize) -> Node {
    let gaps = gap * (count - 1);
    match node {
        _ if node.min_len().saturating_sub(gaps) < count => Node::Empty,
        _ if count == 1 => node.clone(),
        Node::Alt(branches) => Node::alt(branches.iter().map(|branch| cut(branch, count, gap))),
        Node::Repeat(repeat) if repeat.min as usize >= count + gaps => {
            let copies = (repeat.min - gaps as u32) / count as u32;
            Node::repeat(repeat.node.clone(), copies, Some(copies), true)
        }
        // The copies touch, so some of their pieces must serve as the gaps.
        Node::Repeat(repeat) => cut(&repeat.node, (count + gaps).div_ceil(repeat.min as usize), 0),
        _ => cut_sequence(node.parts(), count, gap),
    }
}

/// Makes the shortest piece as long as it can be. A part that is long enough is cut itself.
fn cut_sequence(parts: &[Node], count: usize, gap: usize) -> Node {
    let lens: Vec<usize> = parts.iter().map(Node::min_len).collect();
    let runs = |least: usize| {
        let mut runs = Vec::new();
        let mut start = 0;
        let mut len = 0;
        let mut gap_left = 0;
        for (index, &own) in lens.iter().enumerate() {
            if gap_left > 0 {
                gap_left -= own.min(gap_left);
                start = index + 1;
                continue;
            }
            len += own;
            if own >= 2 * least + gap {
                runs.push((index..index + 1, (own + gap) / (least + gap)));
            } else if len >= least {
                runs.push((start..index + 1, 1));
            } else {
                continue;
            }
            start = index + 1;
            len = 0;
            gap_left = gap;
        }
        runs
    };
    // Pieces of this length are rare enough, and trying every length would be quadratic.
    const LONG_ENOUGH: usize = 16;
    let longest = LONG_ENOUGH.min(lens.iter().sum::<usize>() / count);
    let Some(runs) = (1..=longest)
        .rev()
        .map(runs)
        .find(|runs| runs.iter().map(|run| run.1).sum::<usize>() >= count)
    else {
        return Node::Empty;
    };
    let mut left = count;
    Node::alt(runs.into_iter().map_while(|(range, most)| {
        let own = Some(most.min(left)).filter(|&own| own > 0)?;
        left -= own;
        Some(cut(&Node::concat(parts[range].iter().cloned()), own, gap))
    }))
}
