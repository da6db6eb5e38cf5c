//! A subtree that has been read, kept so that it can be gone through again.

use std::cell::Cell;
use std::io;
use std::ops::Range;

use super::window::LineMark;
use super::{Events, Kind, Node, Visitor, Window};

struct Kept {
    kind: Kind,
    label: Range<usize>,
    /// Its offsets in the input.
    start: u64,
    end: u64,
    ordinal: u64,
    /// The index just past its last descendant.
    after: usize,
}

/// Nodes go by their indices in document order.
#[derive(Default)]
pub struct Subtree {
    nodes: Vec<Kept>,
    labels: Vec<u8>,
    /// The nodes that have not closed, from the root down.
    pub(super) open: Vec<usize>,
    pub is_data: bool,
}

impl Subtree {
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.labels.clear();
        self.open.clear();
    }

    #[inline]
    pub(super) fn push(&mut self, Node { kind, label, start, ordinal }: Node) {
        let label_start = self.labels.len();
        self.labels.extend_from_slice(label);
        self.open.push(self.nodes.len());
        self.nodes.push(Kept {
            kind,
            label: label_start..self.labels.len(),
            start,
            end: start,
            ordinal,
            after: 0,
        });
    }

    #[inline]
    pub(super) fn close(&mut self, end: u64) {
        let after = self.nodes.len();
        if let Some(index) = self.open.pop() {
            (self.nodes[index].end, self.nodes[index].after) = (end, after);
        }
    }

    #[inline]
    pub fn node(&self, index: usize) -> Node<'_> {
        let Kept { kind, ref label, start, ordinal, .. } = self.nodes[index];
        Node { kind, label: &self.labels[label.clone()], start, ordinal }
    }

    pub(super) fn end(&self, index: usize) -> u64 {
        self.nodes[index].end
    }

    /// A node and all below it.
    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        index..self.nodes[index].after
    }

    #[inline]
    pub fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        let within =
            move |child: usize| Some(child).filter(|&child| child < self.nodes[index].after);
        std::iter::successors(within(index + 1), move |&child| within(self.nodes[child].after))
    }

    /// Tells `visit` of each node from `root` down, with true as it opens and false as it closes.
    /// It goes below a node only if `visit` returns true as that opens.
    #[inline]
    pub fn walk(&self, root: usize, mut visit: impl FnMut(usize, bool) -> bool) {
        let (mut open, mut index) = (Vec::new(), root);
        while index < self.nodes[root].after {
            open.push(index);
            index = if visit(index, true) { index + 1 } else { self.nodes[index].after };
            while let Some(closed) = open.pop_if(|last| self.nodes[*last].after <= index) {
                visit(closed, false);
            }
        }
    }
}

/// It has no text, and each node has its index in place of its offset.
impl Events for &Subtree {
    fn is_data(&self) -> bool {
        self.is_data
    }

    fn visit(self, mut visitor: &mut dyn Visitor) -> io::Result<()> {
        self.visit_inlined(&mut visitor)
    }

    fn visit_inlined(self, visitor: &mut impl Visitor) -> io::Result<()> {
        let first = LineMark { offset: 0, line: 1, line_start: 0, follows_cr: false };
        let window = Window {
            bytes: &[],
            offset: 0,
            is_last: true,
            max_token: usize::MAX,
            cr_ends_line: false,
            first,
            mark: &Cell::new(first),
        };
        self.walk(0, |index, opens| {
            match opens {
                true => visitor.open(Node { start: index as u64, ..self.node(index) }, &window),
                false => visitor.close(self.nodes[index].after as u64, &window),
            }
            true
        });
        Ok(())
    }
}
