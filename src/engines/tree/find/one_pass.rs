//! What the two engines share that keep no node once it has closed.
//!
//! A text node that passes the test of a pattern node makes an *attempt* at it: it may turn out to
//! hold that node's whole subtree. The attempt is made only if some open ancestor still needs it, so
//! most labels meet few tests or none. A [`Rule`] says which attempts are needed and which succeed.

use super::pattern::{Pattern, Tester};
use super::settings::Settings;
use crate::engines::tree::hits::Hits;
use crate::engines::tree::syntax::Label;
use crate::engines::tree::{Fault, Node, Visitor, Window};

#[derive(Clone, Copy)]
pub struct Attempt {
    /// The node of the pattern.
    pub node: u32,
    /// The depth of the text node.
    pub depth: u32,
    /// A number that the rule keeps with the attempt.
    pub note: u32,
}

pub trait Rule {
    /// The note for an attempt at `node` by a text node that opens now, or `None` if it is of no use.
    fn need(&self, node: u32) -> Option<u32>;

    /// A node opens with these attempts, of which there is at least one.
    fn open(&mut self, attempts: &[Attempt]);

    /// A node closes. Returns how many attempts at the root, from the outermost on and with this
    /// node among them, are known to be hits. It may say 0 if that has not grown.
    fn close(&mut self, depth: u32, attempts: &mut [Attempt]) -> usize;

    /// Whether the rule must be told that a node with no attempts closes.
    fn watches(&self, depth: u32) -> bool;

    /// Forgets the open nodes.
    fn reset(&mut self);
}

pub struct OnePass<'a, 't, 'h, R> {
    pattern: &'a Pattern,
    rule: R,
    settings: Settings,
    tester: &'a mut Tester<'t>,
    hits: &'a mut Hits<'h>,
    /// The tests other than plain labels that the pattern has.
    general_tests: Vec<usize>,
    /// The nodes that an attribute or its value could match, unless those are too many to ask about.
    attribute_nodes: Option<Vec<u32>>,
    depth: u32,
    /// The attempts of all the open nodes, outermost first.
    attempts: Vec<Attempt>,
    /// The depths of the attempts at the root, and how many of those are known to be hits.
    candidates: Vec<u32>,
    settled: usize,
}

impl<'a, 't, 'h, R: Rule> OnePass<'a, 't, 'h, R> {
    pub fn new(
        pattern: &'a Pattern,
        rule: R,
        settings: Settings,
        tester: &'a mut Tester<'t>,
        hits: &'a mut Hits<'h>,
    ) -> Self {
        let is_used = |test: &usize| !pattern.users[*test].is_empty();
        let suits_attribute = |node: &u32| match pattern.children(*node) {
            [] => true,
            [value] if pattern.children(*value).is_empty() => {
                !matches!(&pattern.nodes[*node as usize].label, Label::Plain(it) if !it.starts_with('@'))
            }
            _ => false,
        };
        let attempts: Vec<u32> = (0..pattern.nodes.len() as u32).filter(suits_attribute).collect();
        Self {
            pattern,
            rule,
            settings,
            tester,
            hits,
            general_tests: (pattern.any()..pattern.users.len()).filter(is_used).collect(),
            attribute_nodes: (attempts.len() <= 32).then_some(attempts),
            depth: 0,
            attempts: Vec::new(),
            candidates: Vec::new(),
            settled: 0,
        }
    }

    /// Starts the attempts of a node with this label. Returns whether there are any.
    #[inline(always)]
    fn start_attempts(&mut self, label: &[u8], is_leaf: bool) -> bool {
        let first = self.attempts.len();
        if let Some(test) = self.tester.plain_test(label) {
            self.start_plain(test, is_leaf);
        }
        if !self.general_tests.is_empty() {
            self.start_general(label, is_leaf);
        }
        if self.attempts.len() > first {
            self.rule.open(&self.attempts[first..]);
        }
        self.attempts.len() > first
    }

    #[inline(always)]
    fn attempt(&self, node: u32, is_leaf: bool) -> Option<Attempt> {
        let note = self.rule.need(node)?;
        let fits = !is_leaf || self.pattern.children(node).is_empty();
        let is_wanted = node > 0 || self.settings.considers(self.depth as usize);
        (fits && is_wanted).then_some(Attempt { node, depth: self.depth, note })
    }

    #[inline(always)]
    fn take(&mut self, attempt: Attempt) {
        if attempt.node == 0 {
            self.candidates.push(attempt.depth);
        }
        self.attempts.push(attempt);
    }

    fn start_plain(&mut self, test: usize, is_leaf: bool) {
        for &node in &self.pattern.users[test] {
            if let Some(attempt) = self.attempt(node, is_leaf) {
                self.take(attempt);
            }
        }
    }

    fn start_general(&mut self, label: &[u8], is_leaf: bool) {
        for index in 0..self.general_tests.len() {
            let test = self.general_tests[index];
            let mut has_passed = false;
            for &node in &self.pattern.users[test] {
                let Some(attempt) = self.attempt(node, is_leaf) else { continue };
                has_passed = has_passed || self.tester.passes(test, label);
                if !has_passed {
                    break;
                }
                self.take(attempt);
            }
        }
    }

    /// Ends the attempts of the node that closes, and reports what that settles.
    fn end_attempts(&mut self, window: &Window) {
        let own =
            self.attempts.iter().rev().take_while(|attempt| attempt.depth == self.depth).count();
        let first = self.attempts.len() - own;
        let known = self.rule.close(self.depth, &mut self.attempts[first..]);
        self.attempts.truncate(first);
        let is_candidate = self.candidates.last() == Some(&self.depth);
        if !self.settings.deepest {
            for &depth in self.candidates.get(self.settled..known).unwrap_or_default() {
                self.hits.report_open(depth as usize, 0, window);
            }
            self.settled = self.settled.max(known);
        } else if is_candidate && known == self.candidates.len() && self.settled < known {
            if self.settings.reports(self.depth as usize) {
                self.hits.report_open(self.depth as usize, 0, window);
            }
            self.settled = known;
        }
        if is_candidate {
            self.candidates.pop();
            self.settled = self.settled.min(self.candidates.len());
        }
    }
}

impl<R: Rule> Visitor for OnePass<'_, '_, '_, R> {
    #[inline(always)]
    fn open(&mut self, node: Node, _: &Window) {
        self.hits.open(&node);
        self.start_attempts(node.label, false);
        self.depth += 1;
    }

    #[inline(always)]
    fn close(&mut self, end: u64, window: &Window) {
        self.depth -= 1;
        let has_attempts = self.attempts.last().is_some_and(|attempt| attempt.depth == self.depth);
        if has_attempts || self.rule.watches(self.depth) {
            self.end_attempts(window);
        }
        self.hits.close(end, window);
    }

    #[inline(always)]
    fn leaf(&mut self, node: Node, end: u64, window: &Window) {
        if self.start_attempts(node.label, true) {
            self.hits.open(&node);
            self.end_attempts(window);
            self.hits.close(end, window);
        }
    }

    #[inline(always)]
    fn wants_attributes(&self) -> bool {
        let is_needed = |&node: &u32| self.rule.need(node).is_some();
        self.attribute_nodes.as_ref().is_none_or(|nodes| nodes.iter().any(is_needed))
    }

    fn fault(&mut self, fault: Option<Fault>, window: &Window) {
        self.rule.reset();
        self.depth = 0;
        self.attempts.clear();
        self.candidates.clear();
        self.settled = 0;
        self.hits.fault(fault, window);
    }

    fn pause(&mut self, window: &Window) -> u64 {
        self.hits.pause(self.candidates.get(self.settled).map(|&depth| depth as usize), window)
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.hits.is_done()
    }
}
