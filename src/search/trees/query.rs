//! A compiled search in trees.

use std::io;

use crate::documents::{Document, Format};
use crate::engines::Plan;
use crate::engines::prefilter::RequirementFilter;
use crate::engines::tree::find::Finder;
use crate::engines::tree::hits::Hits;
use crate::engines::tree::paths::Paths;

pub enum TreeEngine {
    Find(Finder),
    Paths(Paths),
}

pub struct TreeQuery {
    pub engine: TreeEngine,
    pub(super) filter: RequirementFilter,
    /// This is `None` if each text's name and content tell it.
    pub(super) format: Option<Format>,
    /// Whether the query has characters that a text in another encoding would spell differently.
    pub(super) has_non_ascii: bool,
}

/// One thread's way of searching a document.
pub(super) type DocumentSearch<'a> = Box<dyn FnMut(Document, &mut Hits) -> io::Result<()> + 'a>;

impl TreeQuery {
    pub fn new(engine: TreeEngine, format: Option<Format>, has_non_ascii: bool) -> Self {
        let requirement = match &engine {
            TreeEngine::Find(finder) => finder.requirement(),
            TreeEngine::Paths(paths) => paths.requirement(),
        };
        let filter = RequirementFilter::new(&requirement);
        Self { engine, filter, format, has_non_ascii }
    }

    pub fn plan(&self) -> Plan {
        match &self.engine {
            TreeEngine::Find(finder) => finder.plan(self.format.map(Format::is_data)),
            TreeEngine::Paths(paths) => paths.plan().clone(),
        }
    }

    pub(super) fn document_search(&self) -> DocumentSearch<'_> {
        match &self.engine {
            TreeEngine::Find(finder) => {
                let mut tester = finder.tester();
                Box::new(move |document, hits| finder.search(document, &mut tester, hits))
            }
            TreeEngine::Paths(paths) => {
                let mut walker = paths.walker();
                Box::new(move |document, hits| walker.search(document, hits))
            }
        }
    }
}
