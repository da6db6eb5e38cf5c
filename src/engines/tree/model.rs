//! A tree in memory: flat arrays in preorder.

use std::borrow::Cow;
use std::ops::Range;

use super::location::{Ordinals, push_step};
use super::{Fault, Kind, Labels, Node, PathName, Position, Visitor, Window};
use crate::pattern::accents;

/// Which differences of spelling a tree leaves out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Normalization {
    /// Sorts JSON members by key, and labels JSON values so that `1` equals `1.0` but not `"1"`.
    pub canonical_json: bool,
    /// Gives a decomposed letter the label of that one letter.
    pub composes: bool,
}

/// An ordered tree of at least one node. A node is its index in preorder, so the root is 0 and the
/// subtree of `v` is `v..v + sizes[v]`.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// Numbers from the [`Labels`] that the tree was read with.
    pub labels: Vec<u32>,
    /// The nodes in each subtree, its root included.
    pub sizes: Vec<u32>,
    pub kinds: Vec<Kind>,
    origins: Vec<NodeOrigin>,
}

/// Where a node is in its source.
#[derive(Clone, Debug)]
struct NodeOrigin {
    parent: u32,
    ordinal: u64,
    span: Range<usize>,
    position: Position,
}

impl Tree {
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn parent(&self, node: usize) -> Option<usize> {
        (node > 0).then(|| self.origins[node].parent as usize)
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let end = node + self.sizes[node] as usize;
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(node + 1), move |&it| within(it + self.sizes[it] as usize))
    }

    /// The node's bytes in the text that was read.
    pub fn span(&self, node: usize) -> Range<usize> {
        self.origins[node].span.clone()
    }

    /// The line and column at which the node starts.
    pub fn position(&self, node: usize) -> Position {
        self.origins[node].position
    }

    /// An XPath, or in JSON a JSON Pointer.
    pub fn location(&self, node: usize, labels: &Labels) -> Vec<u8> {
        let way: Vec<usize> = std::iter::successors(Some(node), |&it| self.parent(it)).collect();
        let mut location = Vec::new();
        for &step in way.iter().rev() {
            let label = labels.text(self.labels[step]);
            push_step(&mut location, self.kinds[step], label, self.origins[step].ordinal);
        }
        location
    }

    fn push(&mut self, label: u32, size: u32, kind: Kind, origin: NodeOrigin) {
        self.labels.push(label);
        self.sizes.push(size);
        self.kinds.push(kind);
        self.origins.push(origin);
    }

    fn truncate(&mut self, len: usize) {
        self.labels.truncate(len);
        self.sizes.truncate(len);
        self.kinds.truncate(len);
        self.origins.truncate(len);
    }

    /// Members with one key keep their order.
    fn with_sorted_members(&self, labels: &Labels) -> Self {
        let mut sorted = Self::default();
        let mut waiting = vec![(0, 0)];
        while let Some((node, parent)) = waiting.pop() {
            let first = waiting.len();
            let index = sorted.len() as u32;
            let origin = NodeOrigin { parent, ..self.origins[node].clone() };
            sorted.push(self.labels[node], self.sizes[node], self.kinds[node], origin);
            waiting.extend(self.children(node).map(|child| (child, index)));
            if self.kinds[node] == Kind::Object {
                waiting[first..].sort_by_key(|&(member, _)| labels.text(self.labels[member]));
            }
            waiting[first..].reverse();
        }
        sorted
    }
}

/// The label with each decomposed letter as that one letter.
pub fn composed(label: &[u8]) -> Cow<'_, [u8]> {
    match (!label.is_ascii()).then(|| String::from_utf8(label.to_vec())) {
        Some(Ok(text)) if text.chars().any(accents::may_compose) => {
            accents::composed(&text).collect::<String>().into_bytes().into()
        }
        _ => label.into(),
    }
}

pub struct TreeBuilder<'a> {
    normalization: Normalization,
    labels: &'a mut Labels,
    ordinals: Ordinals,
    open: Vec<u32>,
    tree: Tree,
    /// The names of the subtrees to leave out, each with whether the text had one.
    pub omitted: Vec<(&'a PathName, bool)>,
    /// The finished trees, or the first fault.
    pub trees: Result<Vec<Tree>, Fault>,
}

impl<'a> TreeBuilder<'a> {
    pub fn new(normalization: Normalization, labels: &'a mut Labels) -> Self {
        let (ordinals, open, tree) = Default::default();
        Self {
            normalization,
            labels,
            ordinals,
            open,
            tree,
            omitted: Vec::new(),
            trees: Ok(Vec::new()),
        }
    }
}

impl Visitor for TreeBuilder<'_> {
    fn open(&mut self, node: Node, window: &Window) {
        let is_typed = matches!(node.kind, Kind::Object | Kind::Array | Kind::Literal);
        let label = match is_typed && self.normalization.canonical_json {
            true => self.labels.intern_typed(node.label),
            false if self.normalization.composes => self.labels.intern(&composed(node.label)),
            false => self.labels.intern(node.label),
        };
        let origin = NodeOrigin {
            parent: self.open.last().copied().unwrap_or(0),
            ordinal: self.ordinals.next(&node, self.open.len()),
            span: node.start as usize..node.start as usize,
            position: window.position(node.start),
        };
        if self.tree.len() >= i32::MAX as usize {
            let cause = format!("the tree passes the limit of {} nodes", i32::MAX);
            self.trees = Err(Fault { position: origin.position, cause });
        }
        self.open.push(self.tree.len() as u32);
        self.tree.push(label, 1, node.kind, origin);
    }

    fn tag(&mut self, tag: &[u8]) {
        if let Some(label) = self.tree.labels.last_mut() {
            *label = self.labels.with_tag(*label, tag);
        }
    }

    fn close(&mut self, end: u64, _: &Window) {
        let Some(node) = self.open.pop() else { return };
        let mut is_omitted = false;
        for (name, is_found) in &mut self.omitted {
            let (tree, labels) = (&self.tree, &self.labels);
            let upwards = std::iter::successors(Some(node as usize), |&it| tree.parent(it))
                .map(|it| (it, tree.kinds[it], labels.text(tree.labels[it])));
            if tree.kinds[node as usize].is_named() && name.start_in(upwards).is_some() {
                (is_omitted, *is_found) = (true, true);
            }
        }
        if is_omitted {
            return self.tree.truncate(node as usize);
        }
        self.tree.sizes[node as usize] = self.tree.len() as u32 - node;
        self.tree.origins[node as usize].span.end = end as usize;
        if let (0, Ok(trees)) = (node, &mut self.trees) {
            let tree = std::mem::take(&mut self.tree);
            let sorts = self.normalization.canonical_json && tree.kinds.contains(&Kind::Object);
            trees.push(if sorts { tree.with_sorted_members(self.labels) } else { tree });
        }
    }

    fn fault(&mut self, fault: Option<Fault>, _: &Window) {
        if let Some(fault) = fault {
            self.trees = Err(fault);
        }
    }

    fn is_done(&self) -> bool {
        self.trees.is_err()
    }
}
