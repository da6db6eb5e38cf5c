//! The engines that search a subtree once it is whole: `lists`, `first-label` and `micro-macro`.
//!
//! This file keeps what they need of a text. That is each outermost subtree whose root passes the
//! test of the pattern's root, less the subtrees in it where no leaf of the pattern could go.

mod ancestors;
mod embed;
mod first_label;
mod kept_tree;
mod micro_macro;
mod node_lists;

use std::ops::Range;

use first_label::FirstLabels;
use kept_tree::KeptTree;
use micro_macro::{MicroMacro, MicroTables};
use node_lists::NodeLists;

use super::pattern::{Pattern, Tester};
use super::plan;
use super::settings::{Engine, Settings};
use crate::engines::tree::hits::{Hit, Hits};
use crate::engines::tree::{Fault, Node, Position, Visitor, Window};

pub struct SubtreeSearch<'a, 't, 'h> {
    pattern: &'a Pattern,
    settings: Settings,
    tester: &'a mut Tester<'t>,
    hits: &'a mut Hits<'h>,
    /// For each test, whether a leaf of the pattern has it.
    is_for_leaf: Vec<bool>,
    depth: usize,
    text: KeptTree,
    /// The kept nodes that are open.
    open: Vec<u32>,
    /// Where each kept node is. It is empty if hits are only counted.
    sources: Vec<KeptPlace>,
    steps: Vec<u8>,
    micro_tables: MicroTables,
}

#[derive(Clone, Default)]
struct KeptPlace {
    start: u64,
    end: Option<u64>,
    position: Position,
    /// Where in `steps` its part of a location is.
    step: Range<usize>,
}

impl<'a, 't, 'h> SubtreeSearch<'a, 't, 'h> {
    pub fn new(
        pattern: &'a Pattern,
        settings: Settings,
        tester: &'a mut Tester<'t>,
        hits: &'a mut Hits<'h>,
    ) -> Self {
        let has_leaf = |nodes: &Vec<u32>| nodes.iter().any(|&it| pattern.children(it).is_empty());
        let is_for_leaf = pattern.users.iter().map(has_leaf).collect();
        Self {
            pattern,
            settings,
            tester,
            hits,
            is_for_leaf,
            depth: 0,
            text: KeptTree::default(),
            open: Vec::new(),
            sources: Vec::new(),
            steps: Vec::new(),
            micro_tables: MicroTables::default(),
        }
    }

    /// Lists the tests that a label passes, and returns whether to keep its node for now.
    fn test(&mut self, label: &[u8]) -> bool {
        let pattern = self.pattern;
        let root_test = self.pattern.tests[0] as usize;
        let plain = self.tester.plain_test(label);
        let mut may_be_hit = || {
            self.settings.considers(self.depth - 1)
                && (plain == Some(root_test)
                    || (root_test >= pattern.any() && self.tester.passes(root_test, label)))
        };
        if self.open.is_empty() && !may_be_hit() {
            return false;
        }
        let others = (pattern.any()..pattern.users.len())
            .filter(|&test| !pattern.users[test].is_empty() && self.tester.passes(test, label));
        self.text.push(self.open.last().copied(), plain.into_iter().chain(others));
        true
    }

    /// Closes the innermost kept node. It has no `end` after a fault.
    fn finish(&mut self, end: Option<u64>, window: &Window) {
        self.depth -= 1;
        let Some(node) = self.open.pop() else { return };
        let is_useful = self.text.len() > node + 1
            || self.text.tests(node).iter().any(|&test| self.is_for_leaf[test as usize]);
        if !is_useful {
            self.sources.truncate(node as usize);
            return self.text.truncate(node);
        }
        self.text.close(node, end.is_some());
        if self.hits.has_locations() {
            let path = &mut self.hits.path;
            let from = self.steps.len();
            path.push_step(self.depth, &mut self.steps);
            let start = path.start(self.depth);
            let position = path.position(self.depth, window);
            self.sources[node as usize] =
                KeptPlace { start, end, position, step: from..self.steps.len() };
        }
        if node == 0 {
            self.report();
            self.text.truncate(0);
            self.sources.clear();
            self.steps.clear();
        }
    }

    fn deep_occurrences(&mut self) -> Vec<u32> {
        let Self { pattern, text, .. } = self;
        let tests = pattern.users.len();
        match self.settings.engine {
            Engine::MicroMacro => {
                embed::occurrences(pattern, MicroMacro::new(text, tests, &mut self.micro_tables))
            }
            engine => {
                let has_table = engine == Engine::FirstLabel
                    || (engine == Engine::Auto
                        && plan::prefers_first_label(
                            pattern,
                            text.len() as usize,
                            text.leaves().count(),
                        ));
                let table = has_table.then(|| FirstLabels::new(text, tests));
                embed::occurrences(pattern, NodeLists::new(text, table))
            }
        }
    }

    fn report(&mut self) {
        let mut deep = self.deep_occurrences();
        let text = &self.text;
        if self.settings.deepest {
            deep.retain(|&node| text.is_whole(node));
        }
        let mut location = Vec::new();
        let mut location_ends = Vec::<(u32, usize)>::new();
        let mut deep = deep.into_iter().peekable();
        let mut node = 0;
        // Walks down to each deep occurrence, past the subtrees that have none.
        while let Some(&target) = deep.peek() {
            if !text.contains(node, target) {
                node = text.end(node);
                continue;
            }
            let is_hit = deep.next_if_eq(&node).is_some()
                || (!self.settings.deepest && text.has_test(node, self.pattern.tests[0]));
            let is_hit = is_hit && (!self.settings.root || (node == 0 && self.depth == 0));
            if let Some(KeptPlace { start, end, position, step }) =
                self.sources.get(node as usize).cloned()
            {
                while location_ends.pop_if(|(above, _)| !text.contains(*above, node)).is_some() {}
                location.truncate(location_ends.last().map_or(0, |&(_, end)| end));
                location.extend_from_slice(match node {
                    0 => self.hits.path.location(self.depth),
                    _ => &self.steps[step],
                });
                location_ends.push((node, location.len()));
                if is_hit {
                    self.hits.report_past(
                        Hit { start, position, location: &location, query: 0, fields: &[] },
                        end,
                    );
                }
            } else {
                self.hits.add(usize::from(is_hit));
            }
            node += 1;
        }
    }
}

impl Visitor for SubtreeSearch<'_, '_, '_> {
    fn open(&mut self, node: Node, _: &Window) {
        self.hits.open(&node);
        self.depth += 1;
        if self.test(node.label) {
            self.open.push(self.text.len() - 1);
            self.sources.extend(self.hits.has_locations().then(KeptPlace::default));
        }
    }

    fn close(&mut self, end: u64, window: &Window) {
        self.finish(Some(end), window);
        self.hits.close(end, window);
    }

    fn fault(&mut self, fault: Option<Fault>, window: &Window) {
        while self.depth > 0 {
            self.finish(None, window);
        }
        self.hits.fault(fault, window);
    }

    fn pause(&mut self, window: &Window) -> u64 {
        self.hits.pause((!self.open.is_empty()).then(|| self.depth - self.open.len()), window)
    }

    fn is_done(&self) -> bool {
        self.hits.is_done()
    }
}
