//! The set procedures on lists of nodes: the `lists` and `first-label` engines.
//!
//! Every procedure but one takes constant time for each node of its lists. The one is going up to a
//! label. Climbing makes the whole search O(l_P n_T), for n nodes and l leaves, and a table of first
//! labels makes it O(n_P l_T log log n_T + n_T). So climbing suits a pattern with few leaves, and the
//! table a text with few.

use super::ancestors::CommonAncestors;
use super::embed::{NodeRuns, SetProcedures};
use super::first_label::{self, FirstLabels};
use super::kept_tree::KeptTree;

pub struct NodeLists<'a> {
    text: &'a KeptTree,
    leaves: Vec<u32>,
    /// This is built when first needed, since a pattern with no siblings needs none.
    ancestors: Option<CommonAncestors>,
    /// Without this table, nodes climb.
    first_labels: Option<FirstLabels>,
}

impl<'a> NodeLists<'a> {
    pub fn new(text: &'a KeptTree, first_labels: Option<FirstLabels>) -> Self {
        Self { text, leaves: text.leaves().collect(), ancestors: None, first_labels }
    }
}

impl SetProcedures for NodeLists<'_> {
    type Set = Vec<u32>;

    fn leaves(&mut self) -> Vec<u32> {
        self.leaves.clone()
    }

    fn parents(&mut self, nodes: &Vec<u32>) -> Vec<u32> {
        self.text.deep(nodes.iter().filter_map(|&node| self.text.parent(node)))
    }

    fn common_ancestors(&mut self, runs: &NodeRuns<Vec<u32>>) -> Vec<u32> {
        let text = self.text;
        if runs.firsts.is_empty() {
            return Vec::new();
        }
        let ancestors = self.ancestors.get_or_insert_with(|| {
            CommonAncestors::new((0..text.len()).map(|it| text.parent(it).unwrap_or(0)).collect())
        });
        let ends = runs.firsts.iter().zip(&runs.lasts);
        text.deep(ends.map(|(&first, &last)| ancestors.of(first, last)))
    }

    fn extended(&mut self, runs: &NodeRuns<Vec<u32>>, next: &Vec<u32>) -> NodeRuns<Vec<u32>> {
        let mut longer = NodeRuns { firsts: Vec::new(), lasts: Vec::new() };
        let mut next = next.iter().peekable();
        for (&first, &last) in runs.firsts.iter().zip(&runs.lasts) {
            while next.next_if(|&&node| node < self.text.end(last)).is_some() {}
            let Some(&&node) = next.peek() else { break };
            if longer.lasts.last() == Some(&node) {
                longer.firsts.pop();
            } else {
                longer.lasts.push(node);
            }
            longer.firsts.push(first);
        }
        longer
    }

    fn first_labels(&mut self, nodes: Vec<u32>, test: u32) -> Vec<u32> {
        match &mut self.first_labels {
            Some(table) => self.text.deep(table.firsts(nodes, test)),
            None => first_label::climb(self.text, nodes, test),
        }
    }

    fn keep_whole(&self, nodes: &mut Vec<u32>) {
        nodes.retain(|&node| self.text.is_whole(node));
    }

    fn is_empty(&self, nodes: &Vec<u32>) -> bool {
        nodes.is_empty()
    }

    fn list(&self, nodes: Vec<u32>) -> Vec<u32> {
        nodes
    }
}
