//! Inclusion in which a pattern's child must be a child, in one pass: the `direct` engine.
//!
//! Only the objects and arrays of JSON and YAML may lie between the two. A text node that passes the
//! test of an inner pattern node keeps a *summary* of what its closed children hold of that node's
//! children. An object or array also keeps one for each that its parent does, and hands it up when it
//! closes. In order, a summary says how many children are found after its forest, for each number
//! found before. Without order, it is the family of the subsets that the forest holds.
//!
//! Invariant: an open text node has at most one summary for each pattern node, so time is O(1) joins
//! for each such pair. Unlike in other searches, a hit says nothing of the nodes above it, so it is
//! held until they are decided. That costs memory when a large node stays undecided for long.

use super::family;
use super::held_hits::HeldHits;
use super::pattern::{Pattern, Tester};
use super::settings::Settings;
use crate::engines::tree::hits::Hits;
use crate::engines::tree::syntax::Label;
use crate::engines::tree::{Fault, Kind, Node, Visitor, Window};

/// The state of one pattern node at one open text node.
#[derive(Clone, Copy)]
struct NodeState {
    node: u32,
    depth: usize,
    /// Whether the text node passes the pattern node's test, and so may be an occurrence.
    is_own: bool,
    /// Whether the summary counts for the text node's parent too.
    is_inherited: bool,
    /// Where the summary starts among all the words. A leaf of the pattern has an empty one.
    summary: usize,
}

/// An open text node that passes the test of the pattern's root.
struct RootCandidate {
    depth: usize,
    is_hit: bool,
    has_hit_below: bool,
}

pub struct Direct<'a, 't, 'h> {
    pattern: &'a Pattern,
    settings: Settings,
    summaries: Summaries,
    tester: &'a mut Tester<'t>,
    hits: &'a mut Hits<'h>,
    may_be_attribute: bool,
    depth: usize,
    entries: Vec<NodeState>,
    words: Vec<u64>,
    candidates: Vec<RootCandidate>,
    held: HeldHits,
    /// What the node that closes adds to a summary of its parent.
    addition: Vec<u64>,
}

impl<'a, 't, 'h> Direct<'a, 't, 'h> {
    /// The pattern's root must have a child.
    pub fn new(
        pattern: &'a Pattern,
        settings: Settings,
        is_ordered: bool,
        tester: &'a mut Tester<'t>,
        hits: &'a mut Hits<'h>,
    ) -> Self {
        let root = &pattern.nodes[0].label;
        Self {
            pattern,
            settings,
            summaries: Summaries { is_ordered, scratch: Vec::new() },
            tester,
            hits,
            may_be_attribute: !matches!(root, Label::Plain(label) if !label.starts_with('@')),
            depth: 0,
            entries: Vec::new(),
            words: Vec::new(),
            candidates: Vec::new(),
            held: HeldHits::default(),
            addition: Vec::new(),
        }
    }

    /// Where the entries of the text node at `depth` start, if they end at `end`.
    #[inline(always)]
    fn first_entry(&self, depth: usize, end: usize) -> usize {
        end - self.entries[..end].iter().rev().take_while(|entry| entry.depth == depth).count()
    }

    fn is_complete(&self, entry: NodeState) -> bool {
        let children = self.pattern.children(entry.node).len();
        children == 0 || self.summaries.is_complete(&self.words[entry.summary..], children)
    }

    fn add_entry(&mut self, node: u32, is_own: bool) {
        let summary = self.words.len();
        self.entries.push(NodeState {
            node,
            depth: self.depth,
            is_own,
            is_inherited: !is_own,
            summary,
        });
        self.summaries.push_empty(&mut self.words, self.pattern.children(node).len());
    }

    /// Adds an entry for `node`, unless one from `first` on is inherited for it.
    fn add_own_entry(&mut self, node: u32, first: usize) {
        match self.entries[first..].iter_mut().find(|entry| entry.node == node) {
            Some(entry) => entry.is_own = true,
            None => self.add_entry(node, true),
        }
    }

    /// Makes the entries of a node that opens.
    #[inline(always)]
    fn start(&mut self, node: &Node, is_leaf: bool) {
        let pattern = self.pattern;
        let first = self.entries.len();
        let parents = self.first_entry(self.depth.wrapping_sub(1), first)..first;
        let may_be_hit = !is_leaf && self.settings.considers(self.depth);
        if parents.is_empty() && !may_be_hit {
            return;
        }
        if matches!(node.kind, Kind::Object | Kind::Array) {
            for index in parents.clone() {
                if !self.is_complete(self.entries[index]) {
                    self.add_entry(self.entries[index].node, false);
                }
            }
        }
        let plain = self.tester.plain_test(node.label);
        if plain.is_none() && !pattern.has_general_tests {
            return;
        }
        for index in parents {
            let parent = self.entries[index];
            if !self.is_complete(parent) {
                for &child in pattern.children(parent.node) {
                    if self.passes(child, plain, node.label) {
                        self.add_own_entry(child, first);
                    }
                }
            }
        }
        if may_be_hit && self.passes(0, plain, node.label) {
            self.add_own_entry(0, first);
            let depth = self.depth;
            self.candidates.push(RootCandidate { depth, is_hit: false, has_hit_below: false });
            if !self.settings.deepest {
                self.held.open(depth, self.hits);
            }
        }
    }

    #[inline(always)]
    fn passes(&mut self, node: u32, plain: Option<usize>, label: &[u8]) -> bool {
        let test = self.pattern.tests[node as usize] as usize;
        plain == Some(test) || (test >= self.pattern.any() && self.tester.passes(test, label))
    }

    /// Hands what the node at the current depth holds to its parent, and drops its entries.
    fn finish(&mut self, end: u64, window: &Window) {
        let first = self.first_entry(self.depth, self.entries.len());
        if let Some(candidate) = self.candidates.pop_if(|it| it.depth == self.depth) {
            self.close_candidate(candidate, end, window);
        }
        for index in self.first_entry(self.depth.wrapping_sub(1), first)..first {
            let parent = self.entries[index];
            if self.gather(parent.node, first) {
                let children = self.pattern.children(parent.node).len();
                self.summaries.join(
                    &mut self.words[parent.summary..],
                    &mut self.addition,
                    children,
                );
                if parent.node == 0 && parent.is_own && self.is_complete(parent) {
                    self.settle_parent(window);
                }
            }
        }
        self.words.truncate(self.entries[first].summary);
        self.entries.truncate(first);
    }

    /// Sets `addition` to the summary for `node` of the subtree whose entries start at `first`.
    /// Returns false if the summary is sure to be empty.
    fn gather(&mut self, node: u32, first: usize) -> bool {
        let children = self.pattern.children(node);
        self.addition.clear();
        if let Some(entry) =
            self.entries[first..].iter().find(|it| it.node == node && it.is_inherited)
        {
            let len = self.summaries.len(children.len());
            self.addition.extend_from_slice(&self.words[entry.summary..][..len]);
        }
        for &entry in self.entries[first..].iter().filter(|entry| entry.is_own) {
            if let Ok(rank) = children.binary_search(&entry.node)
                && self.is_complete(entry)
            {
                if self.addition.is_empty() {
                    self.summaries.push_empty(&mut self.addition, children.len());
                }
                self.summaries.add_alone(&mut self.addition, rank);
            }
        }
        !self.addition.is_empty()
    }

    /// The innermost candidate has proved a hit.
    fn settle_parent(&mut self, window: &Window) {
        let Some(candidate) = self.candidates.last_mut().filter(|it| !it.is_hit) else { return };
        candidate.is_hit = true;
        if !self.settings.deepest {
            self.held.accept(self.hits, window);
        }
    }

    fn close_candidate(&mut self, candidate: RootCandidate, end: u64, window: &Window) {
        let RootCandidate { depth, is_hit, has_hit_below } = candidate;
        if !self.settings.deepest {
            return self.held.close(depth, end, self.hits);
        }
        if is_hit && !has_hit_below && self.settings.reports(depth) {
            self.hits.report_open(depth, 0, window);
        }
        if let Some(outer) = self.candidates.last_mut() {
            outer.has_hit_below |= is_hit || has_hit_below;
        }
    }

    #[inline(always)]
    fn has_entries(&self, depth: usize) -> bool {
        self.entries.last().is_some_and(|entry| entry.depth == depth)
    }
}

impl Visitor for Direct<'_, '_, '_> {
    #[inline(always)]
    fn open(&mut self, node: Node, _: &Window) {
        self.hits.open(&node);
        self.start(&node, false);
        self.depth += 1;
    }

    #[inline(always)]
    fn close(&mut self, end: u64, window: &Window) {
        self.depth -= 1;
        if self.has_entries(self.depth) {
            self.finish(end, window);
        }
        self.held.leave(self.depth);
        self.hits.close(end, window);
    }

    #[inline(always)]
    fn leaf(&mut self, node: Node, end: u64, window: &Window) {
        self.start(&node, true);
        if self.has_entries(self.depth) {
            self.finish(end, window);
        }
    }

    fn wants_attributes(&self) -> bool {
        self.may_be_attribute || self.has_entries(self.depth - 1)
    }

    fn fault(&mut self, fault: Option<Fault>, window: &Window) {
        self.held.abandon(self.hits);
        self.depth = 0;
        self.entries.clear();
        self.words.clear();
        self.candidates.clear();
        self.hits.fault(fault, window);
    }

    fn pause(&mut self, window: &Window) -> u64 {
        let undecided = match self.settings.deepest {
            true => self.candidates.iter().rev().take_while(|it| !it.has_hit_below).last(),
            false => self.candidates.iter().find(|candidate| !candidate.is_hit),
        };
        self.hits.pause(undecided.map(|candidate| candidate.depth), window)
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.hits.is_done()
    }
}

/// The operations on summaries. Each takes the words from the start of one on.
struct Summaries {
    is_ordered: bool,
    scratch: Vec<u64>,
}

impl Summaries {
    fn len(&self, children: usize) -> usize {
        if self.is_ordered || children == 0 { children } else { family::words(children) }
    }

    /// Appends the summary of a forest that holds nothing.
    fn push_empty(&self, words: &mut Vec<u64>, children: usize) {
        let len = self.len(children) as u64;
        words.extend((0..len).map(|at| if self.is_ordered { at } else { u64::from(at == 0) }));
    }

    fn is_complete(&self, summary: &[u64], children: usize) -> bool {
        match self.is_ordered {
            true => summary[0] == children as u64,
            false => family::has(summary, (1 << children) - 1),
        }
    }

    /// Notes that a tree's root is an occurrence of the child with this rank.
    fn add_alone(&self, summary: &mut [u64], rank: usize) {
        match self.is_ordered {
            true => summary[rank] = summary[rank].max(rank as u64 + 1),
            false => family::insert(summary, 1 << rank),
        }
    }

    /// Makes `summary` that of its forest followed by the one of `next`, which it may overwrite.
    fn join(&mut self, summary: &mut [u64], next: &mut [u64], children: usize) {
        let summary = &mut summary[..self.len(children)];
        if self.is_ordered {
            summary
                .iter_mut()
                .for_each(|found| *found = *next.get(*found as usize).unwrap_or(found));
        } else {
            family::join(summary, next, &mut self.scratch);
        }
    }
}
