//! A document as `--changes` compares it: a flat list of nodes, each with the hash of its subtree.
//!
//! A small JSON object or array is *folded*: it keeps its hash and its place in the text, but not the
//! nodes below it. Those are read again if it turns out to have changed, so an export takes memory for
//! each record and not for each node.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{OutlineBuilder, Rules};
use crate::engines::tree::Kind;
use crate::engines::tree::location::push_step;

/// A JSON text whose values can be read again.
#[derive(Clone, Copy)]
pub struct JsonSource<'a> {
    pub text: &'a [u8],
    pub read: fn(&[u8], &mut OutlineBuilder),
}

#[derive(Clone, Copy)]
pub(super) struct OutlineNode {
    pub hash: u64,
    pub label_end: usize,
    pub size: u32,
    pub parent: u32,
    pub ordinal: u32,
    pub line: u32,
    /// An index into the keys, or `NONE`.
    pub key: u32,
    pub kind: Kind,
    pub is_folded: bool,
}

pub(super) const NONE: u32 = u32::MAX;

/// The values by which a sibling pairs.
pub(super) struct Key {
    pub hash: u64,
    pub text_end: usize,
}

/// All the trees of a text, in preorder.
pub struct Outline<'a> {
    pub(super) rules: &'a Rules,
    pub(super) nodes: Vec<OutlineNode>,
    pub(super) labels: Vec<u8>,
    /// The YAML tag of each node that has one.
    pub(super) tags: FxHashMap<usize, Box<[u8]>>,
    pub(super) keys: Vec<Key>,
    /// The keys as locations show them, end to end.
    pub(super) key_texts: Vec<u8>,
    pub(super) source: Option<JsonSource<'a>>,
    /// The folded nodes in order, each with its length and its offset in the source.
    pub(super) folds: Vec<(u32, u32, usize)>,
    /// For each of [`Rules::names`], whether the text has it.
    pub found_names: Vec<bool>,
}

impl<'a> Outline<'a> {
    pub fn bytes(&self) -> usize {
        let lists = size_of_val(&self.nodes[..]) + size_of_val(&self.keys[..]);
        lists + size_of_val(&self.folds[..]) + self.labels.len() + self.key_texts.len()
    }

    pub(super) fn kind(&self, node: usize) -> Kind {
        self.nodes[node].kind
    }

    pub(super) fn label_start(&self, node: usize) -> usize {
        node.checked_sub(1).map_or(0, |before| self.nodes[before].label_end)
    }

    pub(super) fn label(&self, node: usize) -> &[u8] {
        &self.labels[self.label_start(node)..self.nodes[node].label_end]
    }

    pub(super) fn tag(&self, node: usize) -> Option<&[u8]> {
        self.tags.get(&node).map(|tag| &**tag)
    }

    pub(super) fn hash(&self, node: usize) -> u64 {
        self.nodes[node].hash
    }

    /// The hash of the node's label alone.
    pub(super) fn label_hash(&self, node: usize) -> u64 {
        let hash = self.rules.label_hash(self.kind(node), self.label(node));
        self.tag(node).map_or(hash, |tag| self.rules.with_tag(hash, tag))
    }

    pub(super) fn key_hash(&self, node: usize) -> Option<u64> {
        self.keys.get(self.nodes[node].key as usize).map(|key| key.hash)
    }

    pub(super) fn key_text_start(&self, key: usize) -> usize {
        key.checked_sub(1).map_or(0, |before| self.keys[before].text_end)
    }

    /// Whether the node is a member or an attribute, which has a name and one value.
    pub(super) fn is_member(&self, node: usize) -> bool {
        matches!(self.kind(node), Kind::Member | Kind::Attribute)
    }

    pub(super) fn descendants(&self, node: usize) -> Range<usize> {
        node + 1..node + self.nodes[node].size as usize
    }

    /// The roots of a run of whole subtrees.
    pub(super) fn roots(&self, nodes: Range<usize>) -> impl Iterator<Item = usize> {
        let within = move |node: usize| (node < nodes.end).then_some(node);
        std::iter::successors(within(nodes.start), move |&node| within(self.descendants(node).end))
    }

    /// The node and its ancestors, with their kinds and labels.
    pub(super) fn upwards(&self, node: usize) -> impl Iterator<Item = (usize, Kind, &[u8])> {
        let parent = |&node: &usize| Some(self.nodes[node].parent).filter(|&it| it != NONE);
        std::iter::successors(Some(node), move |it| Some(parent(it)? as usize))
            .map(|it| (it, self.kind(it), self.label(it)))
    }

    /// If the node is folded, an outline of its subtree in which nothing is.
    pub(super) fn unfold(&self, node: usize) -> Option<Self> {
        let source = self.source.filter(|_| self.nodes[node].is_folded)?;
        let (_, len, start) = self.folds[self.folds.partition_point(|it| (it.0 as usize) < node)];
        let mut builder = OutlineBuilder::below(self, node, len as usize);
        (source.read)(&source.text[start..][..len as usize], &mut builder);
        builder.finish().ok().filter(|outline| !outline.nodes.is_empty())
    }

    /// Appends the steps to a node, from the ancestor that has `skipped` others above it.
    fn push_steps(&self, node: usize, skipped: usize, out: &mut Vec<u8>) {
        let way: Vec<_> = self.upwards(node).collect();
        for &(step, kind, label) in way.iter().rev().skip(skipped) {
            let OutlineNode { key, ordinal, .. } = self.nodes[step];
            if key == NONE {
                push_step(out, kind, label, ordinal.into());
                continue;
            }
            let key = key as usize;
            let text = &self.key_texts[self.key_text_start(key)..self.keys[key].text_end];
            match kind {
                Kind::Object => push_step(out, Kind::Member, text, 0),
                _ => out.extend([b"/", label, b"[", text, b"]"].concat()),
            }
        }
    }
}

/// A node of a document, with what is below it.
#[derive(Clone)]
pub struct Subtree<'a> {
    document: &'a Outline<'a>,
    /// The folded node that this one is in, and its outline.
    unfolded: Option<Arc<(usize, Outline<'a>)>>,
    pub(super) node: usize,
}

impl<'a> Subtree<'a> {
    /// The document's first node. An empty document has none, and this then only leads to its outline.
    pub(super) fn first(document: &'a Outline<'a>) -> Self {
        Self { document, unfolded: None, node: 0 }
    }

    pub(super) fn outline(&self) -> &Outline<'a> {
        self.unfolded.as_ref().map_or(self.document, |unfolded| &unfolded.1)
    }

    /// Another node of the same outline.
    pub(super) fn at(&self, node: usize) -> Self {
        Self { node, ..self.clone() }
    }

    /// The same subtree, in an outline that has its children.
    pub(super) fn unfolded(self) -> Self {
        match self.outline().unfold(self.node) {
            Some(outline) => {
                Self { unfolded: Some(Arc::new((self.node, outline))), node: 0, ..self }
            }
            None => self,
        }
    }

    pub(super) fn children(&self) -> impl Iterator<Item = usize> {
        self.outline().roots(self.outline().descendants(self.node))
    }

    pub(super) fn is_leaf(&self) -> bool {
        let node = &self.outline().nodes[self.node];
        node.size == 1 && !node.is_folded
    }

    /// An XPath, or in JSON and YAML a JSON Pointer. A node that has a key is named by that.
    pub fn location(&self) -> Vec<u8> {
        let mut location = Vec::new();
        if let Some(unfolded) = &self.unfolded {
            self.document.push_steps(unfolded.0, 0, &mut location);
        }
        self.outline().push_steps(self.node, usize::from(self.unfolded.is_some()), &mut location);
        location
    }

    /// The line on which it starts, if the rules want lines.
    pub fn line(&self) -> u64 {
        let first = self.unfolded.as_ref().map_or(1, |it| self.document.nodes[it.0].line);
        (u64::from(first) + u64::from(self.outline().nodes[self.node].line)).saturating_sub(1)
    }
}
