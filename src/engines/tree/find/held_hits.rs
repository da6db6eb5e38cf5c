//! Puts hits in document order, where one may be known before the nodes around it are decided.

use std::ops::Range;

use crate::engines::tree::hits::{Hit, Hits};
use crate::engines::tree::{Position, Window};

/// A candidate is a node that may prove a hit. Hits are held while a candidate above is undecided.
#[derive(Default)]
pub struct HeldHits {
    /// The open candidates that are undecided or held, outermost first.
    open: Vec<OpenCandidate>,
    /// A slot for each of those and for each held hit, in document order.
    slots: Vec<Option<HeldHit>>,
    /// The locations of the held hits as a tree, since whole ones could take quadratic space.
    steps: Vec<LocationStep>,
    step_bytes: Vec<u8>,
    /// The steps of as many of the outermost open nodes as have needed one.
    open_steps: Vec<usize>,
}

struct OpenCandidate {
    depth: usize,
    slot: usize,
}

struct HeldHit {
    start: u64,
    end: Option<u64>,
    position: Position,
    step: usize,
}

struct LocationStep {
    parent: Option<usize>,
    bytes: Range<usize>,
}

impl HeldHits {
    /// A candidate opens.
    pub fn open(&mut self, depth: usize, hits: &Hits) {
        if hits.has_locations() {
            self.open.push(OpenCandidate { depth, slot: self.slots.len() });
            self.slots.push(None);
        }
    }

    /// The innermost open candidate is a hit.
    pub fn accept(&mut self, hits: &mut Hits, window: &Window) {
        // Hits that are only counted need no order.
        let Some(&OpenCandidate { depth, slot }) = self.open.last() else { return hits.add(1) };
        if self.open.len() == 1 {
            hits.report_open(depth, 0, window);
            return self.release(hits);
        }
        for unknown in self.open_steps.len()..=depth {
            let start = self.step_bytes.len();
            hits.path.push_step(unknown, &mut self.step_bytes);
            let parent = self.open_steps.last().copied();
            self.open_steps.push(self.steps.len());
            self.steps.push(LocationStep { parent, bytes: start..self.step_bytes.len() });
        }
        let position = hits.path.position(depth, window);
        let step = self.open_steps[depth];
        self.slots[slot] =
            Some(HeldHit { start: hits.path.start(depth), end: None, position, step });
    }

    /// The candidate at `depth` closes.
    pub fn close(&mut self, depth: usize, end: u64, hits: &mut Hits) {
        let Some(OpenCandidate { slot, .. }) = self.open.pop_if(|open| open.depth == depth) else {
            return;
        };
        if let Some(held) = &mut self.slots[slot] {
            held.end = Some(end);
        } else if self.open.is_empty() {
            self.release(hits);
        } else if slot + 1 == self.slots.len() {
            self.slots.pop();
        }
    }

    /// Any node at `depth` closes.
    #[inline(always)]
    pub fn leave(&mut self, depth: usize) {
        self.open_steps.truncate(depth);
    }

    /// The open nodes will not close, so the undecided ones are no hits.
    pub fn abandon(&mut self, hits: &mut Hits) {
        self.release(hits);
    }

    fn release(&mut self, hits: &mut Hits) {
        let mut way = Vec::new();
        let mut location = Vec::new();
        for HeldHit { start, end, position, step } in self.slots.drain(..).flatten() {
            if hits.has_enough() {
                break;
            }
            way.extend(std::iter::successors(Some(step), |&step| self.steps[step].parent));
            location.clear();
            for step in way.drain(..).rev() {
                location.extend_from_slice(&self.step_bytes[self.steps[step].bytes.clone()]);
            }
            hits.report_past(
                Hit { start, position, location: &location, query: 0, fields: &[] },
                end,
            );
        }
        self.open.clear();
        self.steps.clear();
        self.step_bytes.clear();
        self.open_steps.clear();
    }
}
