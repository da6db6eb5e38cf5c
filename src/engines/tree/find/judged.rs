//! Lets a caller judge each hit by what is below it.
//!
//! Each outermost node that could be a hit is kept with its subtree until it closes. The engines then
//! search that copy, the caller chooses among the hits, and the chosen ones are reported in their places.

use std::io;
use std::ops::Range;

use super::{Finder, Tester};
use crate::engines::tree::hits::{Detail, Hit, Hits, Sink};
use crate::engines::tree::{Events, Fault, Node, Subtree, Visitor, Window};

/// The nodes of a subtree that are to be reported, ascending, each with its part of `fields`.
#[derive(Default)]
pub struct Chosen {
    pub nodes: Vec<(usize, Range<usize>)>,
    pub fields: Vec<u8>,
}

/// Takes a subtree and its hits, and drops some of those.
pub type Choose<'a> = &'a mut dyn FnMut(&Subtree, &mut Chosen) -> io::Result<()>;

impl Finder {
    /// Appends the hits in `subtree`, in order.
    pub fn hits_in(
        &self,
        subtree: &Subtree,
        tester: &mut Tester,
        found: &mut Vec<usize>,
    ) -> io::Result<()> {
        self.search(
            subtree,
            tester,
            &mut Hits::new(&mut Indices(found), Detail::Location, u64::MAX),
        )
    }

    /// Like [`Finder::search`], for the hits that `choose` keeps.
    pub fn search_choosing(
        &self,
        document: impl Events,
        tester: &mut Tester,
        choose: Choose,
        hits: &mut Hits,
    ) -> io::Result<()> {
        self.check(document.is_data())?;
        let mut subtree = Subtree::default();
        subtree.is_data = document.is_data();
        let (found, chosen) = Default::default();
        let mut keeper = Keeper {
            finder: self,
            tester,
            choose,
            hits,
            subtree,
            depth: 0,
            found,
            chosen,
            result: Ok(()),
        };
        document.visit(&mut keeper).and(keeper.result)
    }
}

struct Indices<'a>(&'a mut Vec<usize>);

impl Sink for Indices<'_> {
    fn hit(&mut self, hit: Hit, _: &[u8]) {
        self.0.push(hit.start as usize);
    }

    fn fault(&mut self, _: Fault) {}

    fn pause(&mut self) -> bool {
        true
    }
}

struct Keeper<'a, 't, 'c, 'h> {
    finder: &'a Finder,
    tester: &'a mut Tester<'t>,
    choose: Choose<'c>,
    hits: &'a mut Hits<'h>,
    subtree: Subtree,
    /// How many nodes are open above the subtree.
    depth: usize,
    found: Vec<usize>,
    chosen: Chosen,
    result: io::Result<()>,
}

impl Keeper<'_, '_, '_, '_> {
    fn report_subtree(&mut self, window: &Window) -> io::Result<()> {
        let Self { subtree, hits, chosen, .. } = self;
        self.found.clear();
        self.finder.hits_in(subtree, self.tester, &mut self.found)?;
        chosen.fields.clear();
        chosen.nodes.clear();
        chosen.nodes.extend(self.found.iter().map(|&node| (node, 0..0)));
        if !chosen.nodes.is_empty() {
            (self.choose)(subtree, chosen)?;
        }
        let (mut rest, mut depth) = (chosen.nodes.iter().peekable(), self.depth);
        subtree.walk(0, |index, opens| {
            if !opens {
                depth -= 1;
                hits.close(subtree.end(index), window);
                return false;
            }
            hits.open(&subtree.node(index));
            if let Some((_, fields)) = rest.next_if(|it| it.0 == index) {
                hits.report_with_fields(depth, &chosen.fields[fields.clone()], window);
            }
            depth += 1;
            rest.peek().is_some_and(|next| subtree.span(index).contains(&next.0))
        });
        Ok(())
    }
}

impl Visitor for Keeper<'_, '_, '_, '_> {
    fn open(&mut self, node: Node, _: &Window) {
        let may_hit = self.depth == 0 || !self.finder.settings.root;
        if !self.subtree.open.is_empty()
            || (may_hit && self.finder.pattern.root_passes(self.tester, node.label))
        {
            return self.subtree.push(node);
        }
        self.hits.open(&node);
        self.depth += 1;
    }

    fn close(&mut self, end: u64, window: &Window) {
        if self.subtree.open.is_empty() {
            self.depth -= 1;
            return self.hits.close(end, window);
        }
        self.subtree.close(end);
        if self.subtree.open.is_empty() {
            let result = self.report_subtree(window);
            self.result = std::mem::replace(&mut self.result, Ok(())).and(result);
            self.subtree.clear();
        }
    }

    fn fault(&mut self, fault: Option<Fault>, window: &Window) {
        self.subtree.clear();
        self.depth = 0;
        self.hits.fault(fault, window);
    }

    fn pause(&mut self, window: &Window) -> u64 {
        let is_needed = !self.subtree.open.is_empty() && self.hits.has_locations();
        self.hits.pause(None, window).min(if is_needed {
            self.subtree.node(0).start
        } else {
            u64::MAX
        })
    }

    fn is_done(&self) -> bool {
        self.hits.is_done() || self.result.is_err()
    }
}
