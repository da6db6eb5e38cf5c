//! Names a node by the way to it: an XPath, or in JSON a JSON Pointer.

use std::ops::Range;

use super::{Kind, Labels, Node, Position, Window};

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
    #[inline(always)]
    pub fn next(&mut self, node: &Node, depth: usize) -> u64 {
        match node.kind {
            Kind::Element | Kind::Bracket => self.next_named(node.label, depth),
            _ => node.ordinal,
        }
    }

    fn next_named(&mut self, label: &[u8], depth: usize) -> u64 {
        // Names are kept from tree to tree only while they are few.
        const MAX_NAMES: usize = 1 << 12;
        while let Some(&(name, count)) = self.hidden.last()
            && self.counts[name as usize].depth > depth
        {
            self.counts[name as usize] = count;
            self.hidden.pop();
        }
        if depth == 0 {
            if self.names.len() > MAX_NAMES {
                *self = Self::default();
            }
            return 1;
        }
        let name = self.names.intern(label);
        self.counts.resize(self.names.len(), Count::default());
        let count = &mut self.counts[name as usize];
        if count.depth < depth {
            self.hidden.push((name, std::mem::replace(count, Count { depth, seen: 0 })));
        }
        count.seen += 1;
        count.seen
    }
}

/// The open nodes, from the root down. Their places are worked out only when they are asked for.
#[derive(Default)]
pub struct OpenPath {
    steps: Vec<PathNode>,
    /// The labels that locations need, end to end.
    labels: Vec<u8>,
    ordinals: Ordinals,
    /// The positions of as many of the outermost nodes as have been worked out.
    positions: Vec<Position>,
    /// The location of some node, and where in it those of the first nodes end.
    location: Vec<u8>,
    location_ends: Vec<usize>,
}

struct PathNode {
    kind: Kind,
    label: Range<usize>,
    ordinal: u64,
    start: u64,
}

impl OpenPath {
    #[inline]
    pub fn open(&mut self, node: &Node) {
        let ordinal = self.ordinals.next(node, self.steps.len());
        let from = self.labels.len();
        if node.kind.is_named() {
            self.labels.extend_from_slice(node.label);
        }
        let label = from..self.labels.len();
        self.steps.push(PathNode { kind: node.kind, label, ordinal, start: node.start });
    }

    #[inline]
    pub fn close(&mut self) {
        let Some(step) = self.steps.pop() else { return };
        self.labels.truncate(step.label.start);
        self.positions.truncate(self.steps.len());
        self.location_ends.truncate(self.steps.len());
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// The offset of the node with `depth` ancestors.
    pub fn start(&self, depth: usize) -> u64 {
        self.steps[depth].start
    }

    /// This must be called for the innermost node before the window moves.
    pub fn position(&mut self, depth: usize, window: &Window) -> Position {
        let unknown = self.steps.get(self.positions.len()..=depth).unwrap_or_default();
        self.positions.extend(unknown.iter().map(|step| window.position(step.start)));
        self.positions[depth]
    }

    /// Appends what a node adds to its parent's location.
    pub fn push_step(&self, depth: usize, out: &mut Vec<u8>) {
        let PathNode { kind, label, ordinal, .. } = &self.steps[depth];
        push_step(out, *kind, &self.labels[label.clone()], *ordinal);
    }

    pub fn location(&mut self, depth: usize) -> &[u8] {
        let mut location = std::mem::take(&mut self.location);
        location.truncate(self.location_ends.last().copied().unwrap_or(0));
        for unknown in self.location_ends.len()..=depth {
            self.push_step(unknown, &mut location);
            self.location_ends.push(location.len());
        }
        self.location = location;
        &self.location[..self.location_ends[depth]]
    }
}
