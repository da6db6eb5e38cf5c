//! Names a node by the way to it: an XPath, or in JSON a JSON Pointer.

use super::Labels;
use super::read::{Kind, Node};

/// Appends what a node adds to its parent's location.
#[inline]
pub fn push_step(out: &mut Vec<u8>, kind: Kind, label: &[u8], ordinal: u64) {
    let mut digits = itoa::Buffer::new();
    match kind {
        Kind::Element | Kind::Bracket | Kind::Text => {
            out.push(b'/');
            out.extend_from_slice(if kind == Kind::Text { b"text()" } else { label });
            out.push(b'[');
            out.extend_from_slice(digits.format(ordinal).as_bytes());
            out.push(b']');
        }
        Kind::Attribute => {
            out.push(b'/');
            out.extend_from_slice(label);
        }
        Kind::Member => {
            out.push(b'/');
            for &byte in label {
                match byte {
                    b'~' => out.extend_from_slice(b"~0"),
                    b'/' => out.extend_from_slice(b"~1"),
                    _ => out.push(byte),
                }
            }
        }
        _ if ordinal > 0 => {
            out.push(b'/');
            out.extend_from_slice(digits.format(ordinal - 1).as_bytes());
        }
        _ => {}
    }
}

/// Counts the earlier siblings of one name, for all the open nodes at once.
#[derive(Default)]
pub struct Ordinals {
    names: Labels,
    /// For each name, the deepest level that has it, and how often.
    counts: Vec<Count>,
    /// The counts that deeper levels hide.
    hidden: Vec<(u32, Count)>,
}

#[derive(Clone, Copy, Default)]
struct Count {
    depth: usize,
    seen: u64,
}

impl Ordinals {
    /// The number in the last step to `node`, which has `depth` ancestors. Nodes come in preorder.
    #[inline]
    pub fn next(&mut self, node: &Node, depth: usize) -> u64 {
        // Names are kept from tree to tree only while they are few.
        const MOST_NAMES: usize = 1 << 12;
        if !matches!(node.kind, Kind::Element | Kind::Bracket) {
            return node.ordinal;
        }
        while let Some(&(name, count)) = self.hidden.last()
            && self.counts[name as usize].depth > depth
        {
            self.counts[name as usize] = count;
            self.hidden.pop();
        }
        if depth == 0 {
            if self.names.len() > MOST_NAMES {
                *self = Self::default();
            }
            return 1;
        }
        let name = self.names.intern(node.label);
        self.counts.resize(self.names.len(), Count::default());
        let count = &mut self.counts[name as usize];
        if count.depth < depth {
            self.hidden.push((name, std::mem::replace(count, Count { depth, seen: 0 })));
        }
        count.seen += 1;
        count.seen
    }
}
