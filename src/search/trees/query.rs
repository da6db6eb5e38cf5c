//! What the search in trees asks of a query, and of a sink.

use std::io;

use crate::documents::Document;
use crate::engines::tree::find::{Finder, Tester};
use crate::engines::tree::hits::{Detail, Hit, Hits};
use crate::engines::tree::paths::{PathWalker, Paths};
use crate::engines::tree::required_words::RequiredWords;
use crate::search::output::TextInfo;

/// Takes a hit and its source text, and appends what it has to say of them.
pub type HitWriter<'a> = Box<dyn FnMut(Hit, &[u8], &mut Vec<u8>) + 'a>;

/// Takes the selected nodes. Many threads call it at once, and what it writes is put in order.
pub trait TreeSink: Sync {
    /// What it needs to know of each hit.
    fn detail(&self) -> Detail;

    /// The function that takes the hits of one text.
    fn writer(&self, text: &TextInfo) -> HitWriter<'_>;
}

/// A compiled search in trees.
pub trait TreeQuery: Sync {
    /// What a thread keeps from text to text.
    type Scratch<'a>
    where
        Self: 'a;

    fn scratch(&self) -> Self::Scratch<'_>;

    fn required_words(&self) -> RequiredWords;

    fn search(
        &self,
        document: Document,
        scratch: &mut Self::Scratch<'_>,
        hits: &mut Hits,
    ) -> io::Result<()>;
}

impl TreeQuery for Finder {
    type Scratch<'a> = Tester<'a>;

    fn scratch(&self) -> Tester<'_> {
        self.tester()
    }

    fn required_words(&self) -> RequiredWords {
        self.required_words()
    }

    fn search(&self, document: Document, tester: &mut Tester, hits: &mut Hits) -> io::Result<()> {
        self.search(document, tester, hits)
    }
}

impl TreeQuery for Paths {
    type Scratch<'a> = PathWalker<'a>;

    fn scratch(&self) -> PathWalker<'_> {
        self.walker()
    }

    fn required_words(&self) -> RequiredWords {
        self.required_words()
    }

    fn search(
        &self,
        document: Document,
        walker: &mut PathWalker,
        hits: &mut Hits,
    ) -> io::Result<()> {
        walker.search(document, hits)
    }
}
