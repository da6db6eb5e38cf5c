//! A document as `--changes` compares it: a flat list of nodes, each with the hash of its subtree.

use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::engines::tree::labels::canonical_number;
use crate::engines::tree::location::{Ordinals, push_step};
use crate::engines::tree::model::composed;
use crate::engines::tree::{Fault, Kind, Node, Visitor, Window};

/// How labels are hashed. The two sides of a comparison must share one.
///
/// Subtrees count as equal if their hashes are. The key is random, so for any two that differ, the
/// chance of that is 1 in 2^64.
pub struct Hashing {
    key: RandomState,
    /// Whether a decomposed letter counts as that one letter.
    composes: bool,
}

impl Hashing {
    pub fn new(composes: bool) -> Self {
        Self { key: RandomState::new(), composes }
    }

    /// A hasher that has been given a node's own label. `1` and `1.0` agree, and `"1"` differs.
    fn start(&self, outline: &Outline, node: usize) -> impl Hasher + use<> {
        let (kind, label) = (outline.kind(node), outline.label(node));
        let (class, spelling) = match kind {
            Kind::Literal => (0, canonical_number(label).map_or(label.into(), Into::into)),
            Kind::Object | Kind::Array => (0, label.into()),
            _ if self.composes => (1 + u64::from(kind == Kind::Text), composed(label)),
            _ => (1 + u64::from(kind == Kind::Text), label.into()),
        };
        let mut hasher = self.key.build_hasher();
        let tag = outline.tag(node);
        hasher.write_u64(8 * spelling.len() as u64 + 4 * u64::from(tag.is_some()) + class);
        hasher.write(&spelling);
        tag.inspect(|tag| tag.hash(&mut hasher));
        hasher
    }
}

struct OutlineNode {
    hash: u64,
    label_end: usize,
    size: u32,
    parent: u32,
    ordinal: u32,
    kind: Kind,
}

/// All the trees of a text, in preorder.
#[derive(Default)]
pub struct Outline {
    nodes: Vec<OutlineNode>,
    labels: Vec<u8>,
    /// The YAML tag of each node that has one.
    tags: FxHashMap<usize, Box<[u8]>>,
}

const NO_PARENT: u32 = u32::MAX;

impl Outline {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + self.labels.len()
    }

    pub(super) fn kind(&self, node: usize) -> Kind {
        self.nodes[node].kind
    }

    pub(super) fn label(&self, node: usize) -> &[u8] {
        let start = node.checked_sub(1).map_or(0, |before| self.nodes[before].label_end);
        &self.labels[start..self.nodes[node].label_end]
    }

    pub(super) fn tag(&self, node: usize) -> Option<&[u8]> {
        self.tags.get(&node).map(|tag| &**tag)
    }

    pub(super) fn hash(&self, node: usize) -> u64 {
        self.nodes[node].hash
    }

    /// The hash of the node's label alone.
    pub(super) fn label_hash(&self, node: usize, hashing: &Hashing) -> u64 {
        hashing.start(self, node).finish()
    }

    /// Whether the node is a member or an attribute, which has a key and one value.
    pub(super) fn is_keyed(&self, node: usize) -> bool {
        matches!(self.kind(node), Kind::Member | Kind::Attribute)
    }

    pub(super) fn all(&self) -> Range<usize> {
        0..self.nodes.len()
    }

    pub(super) fn descendants(&self, node: usize) -> Range<usize> {
        node + 1..node + self.nodes[node].size as usize
    }

    /// The roots of a run of whole subtrees.
    pub(super) fn roots(&self, nodes: Range<usize>) -> impl Iterator<Item = usize> {
        let within = move |node: usize| (node < nodes.end).then_some(node);
        std::iter::successors(within(nodes.start), move |&node| within(self.descendants(node).end))
    }

    /// An XPath, or in JSON and YAML a JSON Pointer.
    pub fn location(&self, node: usize) -> Vec<u8> {
        let parent = |&node: &usize| Some(self.nodes[node].parent).filter(|&it| it != NO_PARENT);
        let way: Vec<_> =
            std::iter::successors(Some(node), |it| Some(parent(it)? as usize)).collect();
        let mut location = Vec::new();
        for &step in way.iter().rev() {
            push_step(
                &mut location,
                self.kind(step),
                self.label(step),
                self.nodes[step].ordinal.into(),
            );
        }
        location
    }
}

pub struct OutlineBuilder<'a> {
    hashing: &'a Hashing,
    outline: Outline,
    ordinals: Ordinals,
    open: Vec<u32>,
    /// The members of the object that closes, each with the hash of its key.
    members: Vec<(u64, usize)>,
    fault: Option<Fault>,
}

impl<'a> OutlineBuilder<'a> {
    pub fn new(hashing: &'a Hashing) -> Self {
        let (outline, ordinals, open, members) = Default::default();
        Self { hashing, outline, ordinals, open, members, fault: None }
    }

    pub fn finish(self) -> Result<Outline, Fault> {
        self.fault.map_or(Ok(self.outline), Err)
    }
}

impl Visitor for OutlineBuilder<'_> {
    fn open(&mut self, node: Node, window: &Window) {
        let Outline { nodes, labels, .. } = &mut self.outline;
        if nodes.len() >= i32::MAX as usize {
            let cause = format!("the text passes the limit of {} nodes", i32::MAX);
            self.fault = Some(Fault { position: window.position(node.start), cause });
        }
        labels.extend_from_slice(node.label);
        nodes.push(OutlineNode {
            hash: 0,
            label_end: labels.len(),
            size: 1,
            parent: self.open.last().copied().unwrap_or(NO_PARENT),
            ordinal: self.ordinals.next(&node, self.open.len()) as u32,
            kind: node.kind,
        });
        self.open.push(nodes.len() as u32 - 1);
    }

    fn tag(&mut self, tag: &[u8]) {
        self.outline.tags.insert(self.outline.nodes.len() - 1, tag.into());
    }

    fn close(&mut self, _: u64, _: &Window) {
        let Some(node) = self.open.pop().map(|node| node as usize) else { return };
        self.outline.nodes[node].size = (self.outline.nodes.len() - node) as u32;
        let outline = &self.outline;
        let mut hasher = self.hashing.start(outline, node);
        let children = outline.roots(outline.descendants(node));
        if outline.kind(node) == Kind::Object {
            // The order of members does not count, but for those with one key.
            self.members.clear();
            self.members.extend(children.map(|it| (outline.label_hash(it, self.hashing), it)));
            self.members.sort_unstable();
            self.members.iter().for_each(|&(_, member)| hasher.write_u64(outline.hash(member)));
        } else {
            children.for_each(|child| hasher.write_u64(outline.hash(child)));
        }
        self.outline.nodes[node].hash = hasher.finish();
    }

    fn fault(&mut self, fault: Option<Fault>, _: &Window) {
        self.fault = self.fault.take().or(fault);
    }

    fn is_done(&self) -> bool {
        self.fault.is_some()
    }
}
