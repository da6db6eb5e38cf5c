//! A YAML document as a graph, in which an alias is one more reference to a node.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use saphyr_parser::{Event, ScalarStyle};

use super::offsets::Offsets;
use super::parsers::{Invalid, parse_leniently, parse_strictly};
use super::scalars::{self, TagMeaning};
use super::surrogates;
use crate::engines::tree::owned_text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    String,
    /// A number, a truth value or null, spelled as in JSON.
    Literal,
    /// A plain `<<`.
    MergeKey,
    Sequence,
    Mapping,
}

struct GraphNode {
    kind: NodeKind,
    /// A scalar's part of the labels, or a collection's part of the references.
    content: Range<u32>,
    /// About how many bytes it would take with all its aliases written out.
    size: u64,
}

/// One use of a node, with its place in the document.
#[derive(Clone)]
pub struct Reference {
    node: u32,
    pub span: Range<u32>,
    pub is_alias: bool,
}

/// A collection whose end has not come yet.
struct Unfinished {
    kind: NodeKind,
    anchor: usize,
    meaning: Option<TagMeaning>,
    start: u32,
    /// Where its children start among the pending references.
    first_child: usize,
}

#[derive(Default)]
pub struct DocumentGraph {
    nodes: Vec<GraphNode>,
    references: Vec<Reference>,
    labels: Vec<u8>,
    /// The tags that are part of a node's value.
    tags: FxHashMap<u32, String>,
    /// The index of each document's reference.
    pub roots: Vec<usize>,
    /// How many bytes the aliases and tags expand to.
    pub expanded: u64,
    anchors: FxHashMap<usize, u32>,
    unfinished: Vec<Unfinished>,
    /// The children of the unfinished collections.
    pending: Vec<Reference>,
}

impl DocumentGraph {
    pub fn reference(&self, index: usize) -> &Reference {
        &self.references[index]
    }

    fn node(&self, reference: &Reference) -> &GraphNode {
        &self.nodes[reference.node as usize]
    }

    pub fn kind(&self, reference: &Reference) -> NodeKind {
        self.node(reference).kind
    }

    /// The indices of a collection's references.
    pub fn children(&self, reference: &Reference) -> Range<usize> {
        let content = &self.node(reference).content;
        content.start as usize..content.end as usize
    }

    /// The text of a scalar.
    pub fn label(&self, reference: &Reference) -> &[u8] {
        &self.labels[self.children(reference)]
    }

    pub fn tag(&self, reference: &Reference) -> Option<&str> {
        self.tags.get(&reference.node).map(String::as_str)
    }

    fn clear(&mut self) {
        self.tags.clear();
        self.nodes.clear();
        self.references.clear();
        self.labels.clear();
        self.roots.clear();
        self.expanded = 0;
        self.anchors.clear();
        self.unfinished.clear();
        self.pending.clear();
    }

    /// Replaces the graph by that of `source`, whose aliases may expand to `allowance` bytes.
    pub fn build(&mut self, source: &[u8], allowance: u64) -> Result<(), Invalid> {
        self.clear();
        if let Some(at) = memchr::memchr(0, source) {
            return Err(Invalid::Syntax(at, "YAML may not hold a NUL".into()));
        }
        let text = owned_text(source);
        let hidden = surrogates::hide(&text);
        let text = hidden.as_ref().unwrap_or(&text);
        let offsets = Offsets::new(source);
        let add = |graph: &mut Self, mut event: Event, marks: Range<usize>| {
            if let (Event::Scalar(scalar, style, ..), Some(_)) = (&mut event, &hidden) {
                surrogates::restore(scalar, *style == ScalarStyle::DoubleQuoted);
            }
            graph.add(event, marks.clone(), source)?;
            let is_too_large = graph.labels.len().max(graph.references.len()) > i32::MAX as usize;
            match is_too_large || graph.expanded > allowance {
                true => Err(Invalid::Expansion(marks.start)),
                false => Ok(()),
            }
        };
        let strict = parse_strictly(text, &offsets, |event, marks| add(self, event, marks));
        let Err(Invalid::Syntax(strict_at, _)) = strict else { return strict };
        self.clear();
        match parse_leniently(text, &offsets, |event, marks| add(self, event, marks)) {
            // The parser that got further has found the fault that matters.
            Err(Invalid::Syntax(at, _)) if at <= strict_at => strict,
            lenient => lenient,
        }
    }

    fn add(&mut self, event: Event, marks: Range<usize>, source: &[u8]) -> Result<(), Invalid> {
        let start = marks.start;
        let written = source[start..marks.end.max(start)].trim_ascii_end();
        let span = start as u32..(start + written.len()) as u32;
        match event {
            Event::Scalar(text, style, anchor, tag) => {
                let node = self.add_scalar(&text, style, tag.as_deref().map(scalars::meaning));
                let span = match style {
                    ScalarStyle::SingleQuoted => until_closing_quote(span, written, b'\''),
                    ScalarStyle::DoubleQuoted => until_closing_quote(span, written, b'"'),
                    ScalarStyle::Plain if text.is_empty() && anchor == 0 && tag.is_none() => {
                        self.left_out_at(start, source)
                    }
                    _ => span,
                };
                self.finish(Reference { node, span, is_alias: false }, anchor, source);
            }
            Event::SequenceStart(anchor, ref tag) | Event::MappingStart(anchor, ref tag) => {
                let (kind, start) = match event {
                    Event::MappingStart(..) => (NodeKind::Mapping, span.start),
                    _ => (NodeKind::Sequence, self.sequence_start(start, source)),
                };
                let meaning = tag.as_deref().map(scalars::meaning);
                let first_child = self.pending.len();
                self.unfinished.push(Unfinished { kind, anchor, meaning, start, first_child });
            }
            Event::SequenceEnd | Event::MappingEnd => self.end(span, source),
            Event::Alias(anchor) => {
                let cause = || "the alias names a node that holds it, or none".to_owned();
                let node =
                    *self.anchors.get(&anchor).ok_or_else(|| Invalid::Syntax(start, cause()))?;
                self.expanded += self.nodes[node as usize].size;
                self.finish(Reference { node, span, is_alias: true }, 0, source);
            }
            Event::DocumentStart(_) => self.anchors.clear(),
            _ => {}
        }
        Ok(())
    }

    /// Gives the newest node its tag, if that is part of its value. Like an alias, a short handle
    /// may stand for much text, so the tag counts as expansion.
    fn keep_tag(&mut self, meaning: Option<TagMeaning>) -> u32 {
        let node = self.nodes.len() - 1;
        if let Some(TagMeaning::Own(tag)) = meaning {
            self.nodes[node].size += tag.len() as u64;
            self.expanded += tag.len() as u64;
            self.tags.insert(node as u32, tag);
        }
        node as u32
    }

    /// A scalar that is left out has the mark of some token near it. Its span is empty, and comes just
    /// after the `:` or `-` that wants it.
    fn left_out_at(&self, mark: usize, source: &[u8]) -> Range<u32> {
        let at = match self.waiting_key_end() {
            Some(end) => match source[end..].trim_ascii_start() {
                [b':', rest @ ..] => source.len() - rest.len(),
                _ => end,
            },
            None if source[..mark].trim_ascii_end().ends_with(b"-") => {
                source[..mark].trim_ascii_end().len()
            }
            None => mark,
        };
        at as u32..at as u32
    }

    /// The end of the key whose value comes next, if one does.
    fn waiting_key_end(&self) -> Option<usize> {
        self.pending.last().filter(|_| self.wants_value()).map(|key| key.span.end as usize)
    }

    /// Whether the next node is the value of a key.
    fn wants_value(&self) -> bool {
        self.unfinished.last().is_some_and(|open| {
            open.kind == NodeKind::Mapping && (self.pending.len() - open.first_child) % 2 == 1
        })
    }

    fn add_scalar(&mut self, text: &str, style: ScalarStyle, meaning: Option<TagMeaning>) -> u32 {
        let is_resolved = match &meaning {
            Some(meaning) => matches!(meaning, TagMeaning::Typed),
            None => style == ScalarStyle::Plain,
        };
        match is_resolved.then(|| scalars::as_json(text)).flatten() {
            Some(literal) => self.add_label(NodeKind::Literal, literal.as_bytes()),
            None if is_resolved && text == "<<" => self.add_label(NodeKind::MergeKey, b"<<"),
            None => self.add_label(NodeKind::String, text.as_bytes()),
        };
        self.keep_tag(meaning)
    }

    fn add_label(&mut self, kind: NodeKind, label: &[u8]) -> u32 {
        let start = self.labels.len() as u32;
        self.labels.extend_from_slice(label);
        let content = start..self.labels.len() as u32;
        self.nodes.push(GraphNode { kind, content, size: label.len() as u64 + 1 });
        self.nodes.len() as u32 - 1
    }

    /// A sequence that is indented no more than its key has its mark after the first `-`.
    fn sequence_start(&self, mark: usize, source: &[u8]) -> u32 {
        let after_key = self.waiting_key_end().and_then(|end| source.get(end..mark));
        let distance = after_key.and_then(|between| {
            let starts_line = |&at: &usize| {
                matches!(between[..at].iter().rfind(|&&byte| byte != b' '), Some(b'\n' | b'\r'))
            };
            memchr::memchr_iter(b'-', between).find(starts_line).map(|at| between.len() - at)
        });
        (mark - distance.unwrap_or(0)) as u32
    }

    fn end(&mut self, marks: Range<u32>, source: &[u8]) {
        let Some(Unfinished { kind, anchor, meaning, start, first_child }) = self.unfinished.pop()
        else {
            return;
        };
        let children = &self.pending[first_child..];
        let start = children.first().map_or(start, |first| start.min(first.span.start));
        // A collection without brackets has the marks of whatever follows it.
        let closer = if kind == NodeKind::Mapping { b'}' } else { b']' };
        let has_closer = !marks.is_empty() && source[marks.start as usize] == closer;
        let end = children.last().map_or(start, |last| last.span.end);
        let end = if has_closer { marks.start + 1 } else { end }.max(start);

        let first = self.references.len();
        let is_merge_key = |key: &Reference| self.kind(key) == NodeKind::MergeKey;
        if kind == NodeKind::Mapping && children.iter().step_by(2).any(is_merge_key) {
            let members = self.merged(children);
            self.references.extend(members);
        } else {
            self.references.extend_from_slice(children);
        }
        self.pending.truncate(first_child);
        let size = self.references[first..].iter().map(|it| self.node(it).size).sum::<u64>() + 2;
        let content = first as u32..self.references.len() as u32;
        self.nodes.push(GraphNode { kind, content, size });
        let node = self.keep_tag(meaning);
        self.finish(Reference { node, span: start..end, is_alias: false }, anchor, source);
    }

    /// Hands a whole node to its parent. A collection that is a key gets its source as its label.
    fn finish(&mut self, mut reference: Reference, anchor: usize, source: &[u8]) {
        if anchor > 0 {
            self.anchors.insert(anchor, reference.node);
        }
        let Some(parent) = self.unfinished.last() else {
            self.roots.push(self.references.len());
            return self.references.push(reference);
        };
        let is_key = parent.kind == NodeKind::Mapping && !self.wants_value();
        if is_key && matches!(self.kind(&reference), NodeKind::Sequence | NodeKind::Mapping) {
            let Range { start, end } = reference.span;
            reference.node =
                self.add_label(NodeKind::String, &source[start as usize..end as usize]);
        }
        self.pending.push(reference);
    }

    /// The keys and values of a mapping, with each `<<` replaced by the members that it adds. A key of
    /// the mapping itself beats a merged one. A later `<<` beats an earlier one, but within the list
    /// of one `<<` an earlier mapping beats a later one.
    fn merged(&self, written: &[Reference]) -> Vec<Reference> {
        let members = written.as_chunks::<2>().0.iter();
        let members: Vec<_> = members.map(|member| (member, self.merge_sources(member))).collect();
        let own = members.iter().filter(|(_, sources)| sources.is_none());
        let mut keys: FxHashSet<&[u8]> = own.map(|([key, _], _)| self.label(key)).collect();
        let mut merged = Vec::new();
        for (member, sources) in members.into_iter().rev() {
            let first = merged.len();
            merged.extend(member.iter().filter(|_| sources.is_none()).cloned());
            for source in sources.unwrap_or_default() {
                for added in self.references[self.children(&source)].chunks(2) {
                    if keys.insert(self.label(&added[0])) {
                        merged.extend(added.iter().map(|it| it.reached_through(&source)));
                    }
                }
            }
            merged[first..].reverse();
        }
        merged.reverse();
        merged
    }

    /// The mappings that a member merges, or `None` if it is an ordinary member.
    fn merge_sources(&self, [key, value]: &[Reference; 2]) -> Option<Vec<Reference>> {
        let sources = match (self.kind(key), self.kind(value)) {
            (NodeKind::MergeKey, NodeKind::Sequence) => {
                let listed = &self.references[self.children(value)];
                listed.iter().map(|it| it.reached_through(value)).collect()
            }
            (NodeKind::MergeKey, _) => vec![value.clone()],
            _ => return None,
        };
        sources.iter().all(|it| self.kind(it) == NodeKind::Mapping).then_some(sources)
    }
}

/// The marks of a quoted scalar take in the comment after it. This span ends with its quote.
fn until_closing_quote(span: Range<u32>, written: &[u8], quote: u8) -> Range<u32> {
    let mut at = memchr::memchr(quote, written).map_or(written.len(), |opening| opening + 1);
    loop {
        at += match (quote, written.get(at..).unwrap_or_default()) {
            (_, []) => return span,
            (b'"', [b'\\', ..]) | (b'\'', [b'\'', b'\'', ..]) => 2,
            (_, [next, ..]) if *next == quote => return span.start..span.start + at as u32 + 1,
            _ => 1,
        };
    }
}

impl Reference {
    /// What is reached through an alias has that alias as its source.
    fn reached_through(&self, outer: &Self) -> Self {
        if outer.is_alias { Self { node: self.node, ..outer.clone() } } else { self.clone() }
    }
}
