//! Takes the nodes that a search selects, and hands them on with their locations and their text.

use std::ops::Range;

use super::location::OpenPath;
use super::{Fault, Node, Position, Window};

/// What is wanted of each hit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Hits are only counted.
    Count,
    Location,
    /// The location and the source text, for which a hit must wait until it closes.
    Text,
}

#[derive(Clone, Copy)]
pub struct Hit<'a> {
    pub start: u64,
    pub position: Position,
    pub location: &'a [u8],
    /// The index of the query that selected it.
    pub query: usize,
    /// What its chooser wrote of it.
    pub fields: &'a [u8],
}

pub trait Sink {
    /// `text` is empty unless it was asked for.
    fn hit(&mut self, hit: Hit, text: &[u8]);

    fn fault(&mut self, fault: Fault);

    /// The search is about to wait for more input. Returns whether it should go on.
    fn pause(&mut self) -> bool;
}

/// A hit that waits for its end, or for that of an earlier one.
struct Waiting {
    start: u64,
    end: Option<u64>,
    position: Position,
    location: Range<usize>,
    fields: Range<usize>,
    query: usize,
}

/// Follows the open nodes of one text, and reports those that it is told to.
pub struct Hits<'a> {
    sink: &'a mut dyn Sink,
    detail: Detail,
    /// How many there have been, and how many end the search.
    pub count: u64,
    enough: u64,
    is_done: bool,
    /// This stays empty if hits are only counted.
    pub(super) path: OpenPath,
    waiting: Vec<Waiting>,
    locations: Vec<u8>,
    /// The depth and the index of each waiting hit that is open.
    unclosed: Vec<(usize, usize)>,
}

impl<'a> Hits<'a> {
    pub fn new(sink: &'a mut dyn Sink, detail: Detail, enough: u64) -> Self {
        let is_done = enough == 0;
        Self {
            sink,
            detail,
            count: 0,
            enough,
            is_done,
            path: OpenPath::default(),
            waiting: Vec::new(),
            locations: Vec::new(),
            unclosed: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn has_locations(&self) -> bool {
        self.detail != Detail::Count
    }

    #[inline(always)]
    pub(super) fn is_done(&self) -> bool {
        self.is_done
    }

    /// Whether further hits would be dropped.
    pub(super) fn has_enough(&self) -> bool {
        self.count == self.enough
    }

    #[inline(always)]
    pub(super) fn open(&mut self, node: &Node) {
        if self.has_locations() {
            self.path.open(node);
        }
    }

    #[inline(always)]
    pub(super) fn close(&mut self, end: u64, window: &Window) {
        if self.has_locations() {
            self.path.close();
            if !self.waiting.is_empty() {
                self.end_waiting(end, window);
            }
        }
    }

    fn end_waiting(&mut self, end: u64, window: &Window) {
        while let Some((_, index)) = self.unclosed.pop_if(|(depth, _)| *depth == self.path.len()) {
            self.waiting[index].end = Some(end);
        }
        if self.unclosed.is_empty() {
            self.deliver(window);
        }
    }

    /// Hands on the hits that have closed, and drops the others.
    fn deliver(&mut self, window: &Window) {
        for Waiting { start, end, position, location, fields, query } in self.waiting.drain(..) {
            let hit = Hit {
                start,
                position,
                location: &self.locations[location],
                fields: &self.locations[fields],
                query,
            };
            match end {
                Some(end) => self.sink.hit(hit, window.text(start..end)),
                None => self.count -= 1,
            }
        }
        self.locations.clear();
        self.is_done |= self.count == self.enough;
    }

    /// Adds hits when they are only counted.
    #[inline(always)]
    pub(super) fn add(&mut self, count: usize) {
        self.count = self.enough.min(self.count + count as u64);
        self.is_done |= self.count == self.enough;
    }

    /// Reports the open node that has `depth` ancestors.
    #[inline(always)]
    pub(super) fn report_open(&mut self, depth: usize, query: usize, window: &Window) {
        if self.has_locations() {
            self.report_location(depth, query, &[], window)
        } else {
            self.add(1)
        }
    }

    pub(super) fn report_with_fields(&mut self, depth: usize, fields: &[u8], window: &Window) {
        if self.has_locations() {
            self.report_location(depth, 0, fields, window)
        } else {
            self.add(1)
        }
    }

    fn report_location(&mut self, depth: usize, query: usize, fields: &[u8], window: &Window) {
        if self.count == self.enough {
            return;
        }
        let start = self.path.start(depth);
        let position = self.path.position(depth, window);
        let hit = Hit { start, position, location: self.path.location(depth), query, fields };
        if self.detail == Detail::Location {
            self.sink.hit(hit, &[]);
            return self.add(1);
        }
        self.unclosed.push((depth, self.waiting.len()));
        self.waiting.push(Waiting::new(hit, None, &mut self.locations));
        self.count += 1;
    }

    /// Reports a node that has closed, or that never will if it has no `end`.
    pub(super) fn report_past(&mut self, hit: Hit, end: Option<u64>) {
        if self.count == self.enough {
            return;
        }
        if self.detail == Detail::Location {
            self.sink.hit(hit, &[]);
            return self.add(1);
        }
        self.waiting.push(Waiting::new(hit, end, &mut self.locations));
        self.count += 1;
    }

    /// A fault that follows enough hits is dropped. An engine that knew of those hits sooner would
    /// have stopped before it, and all engines must give the same answer.
    pub(super) fn fault(&mut self, fault: Option<Fault>, window: &Window) {
        self.deliver(window);
        self.path = OpenPath::default();
        self.unclosed.clear();
        if let Some(fault) = fault.filter(|_| !self.is_done) {
            self.sink.fault(fault);
        }
    }

    /// As [`super::Visitor::pause`]. `undecided` is the depth of the outermost open node that
    /// may yet be reported.
    pub(super) fn pause(&mut self, undecided: Option<usize>, window: &Window) -> u64 {
        self.is_done |= !self.sink.pause();
        if let Some(innermost) = self.path.len().checked_sub(1) {
            self.path.position(innermost, window);
        }
        let undecided = undecided.filter(|_| self.detail == Detail::Text);
        let first_waiting = self.waiting.first().map(|hit| hit.start);
        first_waiting.or(undecided.map(|depth| self.path.start(depth))).unwrap_or(u64::MAX)
    }
}

impl Waiting {
    fn new(hit: Hit, end: Option<u64>, locations: &mut Vec<u8>) -> Self {
        let Hit { start, position, location, query, fields } = hit;
        let [location, fields] = [location, fields].map(|bytes| {
            locations.extend_from_slice(bytes);
            locations.len() - bytes.len()..locations.len()
        });
        Self { start, end, position, location, fields, query }
    }
}
