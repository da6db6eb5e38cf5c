//! Makes an outline from a reader's events. It hashes subtrees, finds keys and drops what is omitted.

use super::outline::{JsonSource, Key, NONE, Outline, OutlineNode};
use super::rules::{Rules, combine};
use super::value::push_key_value;
use crate::engines::tree::location::Ordinals;
use crate::engines::tree::{Fault, Kind, Node, Visitor, Window};

/// A larger field is no key. Without a limit, keys within keys would take quadratic time.
const MAX_KEY_NODES: usize = 256;

struct OpenNode {
    node: u32,
    start: u64,
    label_hash: u64,
    /// A hash of the label, and of the children so far whose order counts.
    in_order: u64,
    /// The sum of the other children's hashes.
    in_any_order: u64,
    /// A bit for each member's name. Names can repeat only if two share one.
    member_bits: [u64; 4],
    may_repeat_names: bool,
    /// How many keys and key fields there were when it opened.
    first_key: u32,
    first_field: u32,
}

/// A field of a key, in a sibling that is still open.
struct KeyField {
    owner: u32,
    /// An index into [`Rules::names`].
    name: usize,
    hash: u64,
    text: Vec<u8>,
}

pub struct OutlineBuilder<'a, 'b> {
    outline: Outline<'a>,
    /// The folded node that is being read again.
    above: Option<(&'b Outline<'a>, usize)>,
    /// The last byte of each name, to pass over most labels quickly.
    may_end_name: [bool; 256],
    ordinals: Ordinals,
    open: Vec<OpenNode>,
    fields: Vec<KeyField>,
    /// The members of the object that closes, as the hashes of their names and their subtrees.
    members: Vec<(u64, u64)>,
    fault: Option<Fault>,
}

impl<'a, 'b> OutlineBuilder<'a, 'b> {
    /// Nodes are folded only if there is a `source`.
    pub fn new(rules: &'a Rules, source: Option<JsonSource<'a>>) -> Self {
        let (nodes, labels, tags, keys, key_texts, folds) = Default::default();
        let found_names = vec![false; rules.names().count()];
        let outline =
            Outline { rules, nodes, labels, tags, keys, key_texts, source, folds, found_names };
        let mut may_end_name = [false; 256];
        rules.names().for_each(|name| may_end_name[usize::from(name.last_byte())] = true);
        let (ordinals, open, fields, members) = Default::default();
        Self { outline, above: None, may_end_name, ordinals, open, fields, members, fault: None }
    }

    /// For the `len` bytes of a folded node.
    pub(super) fn below(outline: &'b Outline<'a>, node: usize, len: usize) -> Self {
        let mut builder = Self { above: Some((outline, node)), ..Self::new(outline.rules, None) };
        builder.outline.labels.reserve(len);
        builder.outline.nodes.reserve(len / 6);
        builder.open.reserve(8);
        builder
    }

    pub fn finish(self) -> Result<Outline<'a>, Fault> {
        self.fault.map_or(Ok(self.outline), Err)
    }

    #[cold]
    fn refuse(&mut self, offset: u64, window: &Window) {
        let cause = format!("the text passes the limit of {} nodes", i32::MAX);
        self.fault = Some(Fault { position: window.position(offset), cause });
    }

    /// Adds a node with no children, and returns the hash of its label.
    #[inline(always)]
    fn push(&mut self, node: &Node, window: &Window) -> u64 {
        if self.outline.nodes.len() >= i32::MAX as usize {
            self.refuse(node.start, window);
        }
        let Outline { rules, nodes, labels, .. } = &mut self.outline;
        let hash = rules.label_hash(node.kind, node.label);
        let line = if rules.wants_lines { window.position(node.start).line } else { 0 };
        labels.extend_from_slice(node.label);
        nodes.push(OutlineNode {
            hash,
            label_end: labels.len(),
            size: 1,
            parent: self.open.last().map_or(NONE, |parent| parent.node),
            ordinal: self.ordinals.next(node, self.open.len()) as u32,
            line: line.try_into().unwrap_or(u32::MAX),
            key: NONE,
            kind: node.kind,
            is_folded: false,
        });
        hash
    }

    /// Makes a finished node a part of its parent's hash.
    #[inline(always)]
    fn add_to_parent(&mut self, hash: u64, may_move: bool) {
        let Some(parent) = self.open.last_mut() else { return };
        match may_move || self.outline.rules.is_unordered {
            true => parent.in_any_order = parent.in_any_order.wrapping_add(combine(0, hash)),
            false => parent.in_order = combine(parent.in_order, hash),
        }
    }

    /// The order of members does not count, but for those with one name. This is a hash of that order.
    fn order_of_repeats(&mut self, object: usize) -> u64 {
        let outline = &self.outline;
        let members = outline.roots(outline.descendants(object));
        self.members.clear();
        self.members.extend(members.map(|it| (outline.label_hash(it), outline.hash(it))));
        self.members.sort_by_key(|member| member.0);
        let repeats = self.members.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1);
        repeats.flatten().fold(0, |order, member| combine(order, member.1))
    }

    /// Notes each key that the named node is a field of, and returns whether it is omitted.
    #[inline(never)]
    fn match_names(&mut self, node: usize) -> bool {
        let rules = self.outline.rules;
        let field_count = self.outline.found_names.len() - rules.omitted.len();
        let mut is_omitted = false;
        for (index, name) in rules.names().enumerate() {
            let upwards = self.outline.upwards(node);
            let is_found = if index < field_count {
                let start = name.start_in(upwards.take_while(|step| step.1 != Kind::Array));
                start.is_some_and(|start| self.add_field(index, start, node))
            } else {
                let above = self.above.iter().flat_map(|(outline, node)| outline.upwards(*node));
                let is_match = name.start_in(upwards.chain(above)).is_some();
                is_omitted |= is_match;
                is_match
            };
            self.outline.found_names[index] |= is_found;
        }
        is_omitted
    }

    /// The field's name leads from `start` to `node`. Returns false if it is not that of a sibling.
    fn add_field(&mut self, name: usize, start: usize, node: usize) -> bool {
        let outline = &self.outline;
        let mut above = outline.upwards(start).skip(1);
        let Some((owner, ..)) = above.next() else { return false };
        if above.next().is_some_and(|parent| parent.1 == Kind::Member)
            || outline.descendants(node).len() > MAX_KEY_NODES
        {
            return false;
        }
        let owner = owner as u32;
        let first = self.open.iter().rfind(|it| it.node == owner).map_or(0, |it| it.first_field);
        if !self.fields[first as usize..].iter().any(|it| (it.owner, it.name) == (owner, name)) {
            let mut text = Vec::new();
            push_key_value(&mut text, outline, node);
            let hash = match outline.is_member(node) {
                true => outline.hash(node),
                false => outline.rules.label_hash(Kind::Text, &text),
            };
            self.fields.push(KeyField { owner, name, hash, text });
        }
        true
    }

    /// Gives a node that closes the first key of which it has all the fields.
    #[inline(never)]
    fn take_key(&mut self, open: &OpenNode) {
        let outline = &mut self.outline;
        let first = open.first_field as usize;
        let field =
            |name| self.fields[first..].iter().find(|it| (it.owner, it.name) == (open.node, name));
        let mut names = 0..0;
        for key in &outline.rules.keys {
            names = names.end..names.end + key.len();
            if key.is_empty() || names.clone().any(|name| field(name).is_none()) {
                continue;
            }
            let mut hash = combine(open.label_hash, names.start as u64);
            for (name, field) in key.iter().zip(names.filter_map(field)) {
                hash = combine(hash, field.hash);
                for part in [name.written.as_bytes(), b"=", &field.text, b","] {
                    outline.key_texts.extend_from_slice(part);
                }
            }
            outline.key_texts.pop();
            outline.nodes[open.node as usize].key = outline.keys.len() as u32;
            outline.keys.push(Key { hash, text_end: outline.key_texts.len() });
            break;
        }
        self.fields.extract_if(first.., |it| it.owner == open.node).for_each(drop);
    }

    /// Forgets the nodes from `len` on, which are all in the subtree that closes.
    #[inline(always)]
    fn truncate(&mut self, len: usize, open: &OpenNode) {
        let outline = &mut self.outline;
        outline.labels.truncate(outline.label_start(len));
        if !outline.tags.is_empty() {
            (len..outline.nodes.len()).for_each(|node| _ = outline.tags.remove(&node));
        }
        outline.nodes.truncate(len);
        outline.key_texts.truncate(outline.key_text_start(open.first_key as usize));
        outline.keys.truncate(open.first_key as usize);
        while outline.folds.pop_if(|fold| fold.0 as usize >= len).is_some() {}
    }
}

impl Visitor for OutlineBuilder<'_, '_> {
    #[inline(always)]
    fn open(&mut self, node: Node, window: &Window) {
        let label_hash = self.push(&node, window);
        if let (Kind::Member, Some(object)) = (node.kind, self.open.last_mut()) {
            let (word, bit) =
                (&mut object.member_bits[label_hash as usize >> 6 & 3], 1 << (label_hash & 63));
            object.may_repeat_names |= *word & bit != 0;
            *word |= bit;
        }
        self.open.push(OpenNode {
            node: self.outline.nodes.len() as u32 - 1,
            start: node.start,
            label_hash,
            in_order: label_hash,
            in_any_order: 0,
            member_bits: [0; 4],
            may_repeat_names: false,
            first_key: self.outline.keys.len() as u32,
            first_field: self.fields.len() as u32,
        });
    }

    fn tag(&mut self, tag: &[u8]) {
        let Some(open) = self.open.last_mut() else { return };
        open.label_hash = self.outline.rules.with_tag(open.label_hash, tag);
        open.in_order = open.label_hash;
        self.outline.tags.insert(open.node as usize, tag.into());
    }

    #[inline(always)]
    fn leaf(&mut self, node: Node, end: u64, window: &Window) {
        if node.kind.is_named() {
            self.open(node, window);
            return self.close(end, window);
        }
        let hash = self.push(&node, window);
        self.add_to_parent(hash, false);
    }

    #[inline(always)]
    fn close(&mut self, end: u64, _: &Window) {
        let Some(mut open) = self.open.pop() else { return };
        let node = open.node as usize;
        let size = self.outline.nodes.len() - node;
        self.outline.nodes[node].size = size as u32;
        if open.may_repeat_names {
            open.in_order ^= self.order_of_repeats(node);
        }
        let hash = open.in_order.wrapping_add(open.in_any_order);
        self.outline.nodes[node].hash = hash;
        let kind = self.outline.kind(node);
        if kind.is_named() {
            let last_byte = self.outline.label(node).last();
            if last_byte.is_none_or(|&it| self.may_end_name[usize::from(it)])
                && self.match_names(node)
            {
                self.fields
                    .extract_if(open.first_field as usize.., |it| it.owner == open.node)
                    .for_each(drop);
                return self.truncate(node, &open);
            }
        } else if self.outline.source.is_some()
            && size > 1
            && end - open.start <= self.outline.rules.max_folded
        {
            self.truncate(node + 1, &open);
            self.outline.folds.push((open.node, (end - open.start) as u32, open.start as usize));
            self.outline.nodes[node].size = 1;
            self.outline.nodes[node].is_folded = true;
        }
        if kind != Kind::Member && self.fields.len() > open.first_field as usize {
            self.take_key(&open);
        }
        self.add_to_parent(hash, kind == Kind::Member || self.outline.nodes[node].key != NONE);
    }

    fn fault(&mut self, fault: Option<Fault>, _: &Window) {
        self.fault = self.fault.take().or(fault);
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.fault.is_some()
    }
}
