//! A compiled search in trees.

use std::io;

use crate::documents::{Document, Format};
use crate::engines::Plan;
use crate::engines::prefilter::RequirementFilter;
use crate::engines::tree::Subtree;
use crate::engines::tree::find::{Chosen, Finder};
use crate::engines::tree::hits::Hits;
use crate::engines::tree::paths::Paths;
use crate::pattern::Requirement;
use crate::records::{FieldForm, FieldId, FieldSet, FieldTest, RowWriter, Tester, TreeFields};

pub enum TreeEngine {
    /// With what else its hits must pass, and what is taken of them.
    Find(Finder, Option<Box<HitRules>>),
    Paths(Paths),
}

pub struct HitRules {
    /// A hit of one of these is dropped.
    pub excluded: Vec<Finder>,
    pub fields: FieldSet,
    pub tests: Vec<FieldTest>,
    pub chosen: Vec<FieldId>,
    pub form: FieldForm,
}

impl HitRules {
    /// One thread's way of applying them.
    fn chooser(&self) -> impl FnMut(&Subtree, &mut Chosen) -> io::Result<()> {
        let mut testers: Vec<_> = self.excluded.iter().map(Finder::tester).collect();
        let (mut record, mut tester) = (TreeFields::default(), Tester::new(&self.tests));
        let mut row = RowWriter::new(&self.chosen, &self.fields.names, self.form);
        let (mut dropped, mut passes) = (Vec::new(), Vec::new());
        move |subtree, Chosen { nodes, fields }| {
            for (finder, tester) in self.excluded.iter().zip(&mut testers) {
                dropped.clear();
                finder.hits_in(subtree, tester, &mut dropped)?;
                nodes.retain(|(node, _)| dropped.binary_search(node).is_err());
            }
            nodes.retain_mut(|(node, own)| {
                record.read(&self.fields, subtree, *node);
                let is_admitted = tester.admit(&record.text, &record.values);
                if is_admitted {
                    row.write(&record.text, &record.values);
                    *own = fields.len()..fields.len() + row.bytes.len();
                    fields.extend_from_slice(&row.bytes);
                }
                is_admitted
            });
            passes.clear();
            passes.resize(nodes.len(), true);
            tester.finish(&mut passes);
            let mut passes = passes.iter();
            nodes.retain(|_| passes.next() == Some(&true));
            Ok(())
        }
    }
}

pub struct TreeQuery {
    pub engine: TreeEngine,
    /// What a text with a hit must hold.
    pub(in crate::search) requirement: Requirement,
    pub(super) filter: RequirementFilter,
    /// This is `None` if each text's name and content tell it.
    pub(super) format: Option<Format>,
    /// Whether the query has characters that a text in another encoding would spell differently.
    pub(in crate::search) has_non_ascii: bool,
}

/// One thread's way of searching a document.
pub(super) type DocumentSearch<'a> = Box<dyn FnMut(Document, &mut Hits) -> io::Result<()> + 'a>;

impl TreeQuery {
    pub fn new(engine: TreeEngine, format: Option<Format>, has_non_ascii: bool) -> Self {
        let requirement = match &engine {
            TreeEngine::Find(finder, _) => finder.requirement(),
            TreeEngine::Paths(paths) => paths.requirement(),
        };
        let filter = RequirementFilter::new(&requirement);
        Self { engine, requirement, filter, format, has_non_ascii }
    }

    pub fn plan(&self) -> Plan {
        match &self.engine {
            TreeEngine::Find(finder, _) => finder.plan(self.format.map(Format::is_data)),
            TreeEngine::Paths(paths) => paths.plan().clone(),
        }
    }

    pub(super) fn document_search(&self) -> DocumentSearch<'_> {
        match &self.engine {
            TreeEngine::Find(finder, Some(rules)) => {
                let (mut tester, mut choose) = (finder.tester(), rules.chooser());
                Box::new(move |document, hits| {
                    finder.search_choosing(document, &mut tester, &mut choose, hits)
                })
            }
            TreeEngine::Find(finder, None) => {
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
