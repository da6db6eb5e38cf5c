//! Search in trees.

use std::ops::Range;
use std::sync::Arc;

pub use crate::documents::Format as TreeFormat;
use crate::documents::{self, FormatHint};
use crate::engines::tree::find::{Finder, Settings};
use crate::engines::tree::hits::{Detail, Hit, Hits, Sink};
use crate::engines::tree::{self, Events, Fault, Labels, Normalization, Position};
use crate::pattern::Error;

/// One document in XML, JSON, YAML, HTML or bracket notation.
///
/// ```
/// use pmgrep::{Tree, TreePattern};
///
/// let text = "<shelf><book><author><name>John</name></author></book></shelf>";
/// let hits = TreePattern::new("book(author(John))")?.find(&Tree::parse(text)?)?;
/// assert_eq!(hits[0].location(), "/shelf[1]/book[1]");
/// assert!(text[hits[0].range()].starts_with("<book>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tree {
    /// As `tree diff` compares it, with labels of its own.
    pub(crate) tree: tree::Tree,
    pub(crate) labels: Labels,
    /// A search needs members in their order, and numbers as they are spelled.
    pub(crate) text: Box<[u8]>,
    format: FormatHint,
}

/// Why a tree could not be read or searched.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TreeError {
    /// The text is not well formed, or passes the limit on depth or on entity expansion.
    #[error("line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Malformed {
        /// The line of the fault, from 1.
        line: u64,
        /// Its column, in bytes from 1.
        column: u64,
        /// What is wrong there.
        cause: String,
    },
    /// The text is blank, or has several trees, as JSON Lines does.
    #[error("expected one tree, but found {0}")]
    NotOne(usize),
    /// A pattern node has more than 12 children, and the tree is JSON, where order does not count.
    #[error("a pattern node has more children than unordered search takes")]
    TooWide,
    /// There was not enough memory to align two lists of siblings.
    #[error("the comparison needs more memory than there is")]
    OutOfMemory,
}

pub(super) fn malformed(Fault { position: Position { line, column }, cause }: Fault) -> TreeError {
    TreeError::Malformed { line, column, cause }
}

impl Tree {
    /// Reads a UTF-8 text, whose notation is told by its content.
    pub fn parse(text: impl AsRef<[u8]>) -> Result<Self, TreeError> {
        Self::read(text.as_ref(), FormatHint::None)
    }

    /// Reads a UTF-8 text in the given notation. YAML and HTML can only be read so.
    ///
    /// ```
    /// use pmgrep::{Tree, TreeFormat};
    ///
    /// let yaml = Tree::parse_as("ports: [80, 443]", TreeFormat::Yaml)?;
    /// assert_eq!(yaml.distance(&Tree::parse(r#"{"ports": [80, 443]}"#)?)?, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_as(text: impl AsRef<[u8]>, format: TreeFormat) -> Result<Self, TreeError> {
        Self::read(text.as_ref(), FormatHint::Given(format))
    }

    fn read(text: &[u8], format: FormatHint) -> Result<Self, TreeError> {
        let mut labels = Labels::default();
        let normalization = Normalization { canonical_json: true, composes: true };
        let trees =
            documents::read_trees(text, format, normalization, &mut labels).map_err(malformed)?;
        let [tree] = trees.try_into().map_err(|all: Vec<_>| TreeError::NotOne(all.len()))?;
        Ok(Self { tree, labels, text: text.into(), format })
    }
}

/// A pattern of `pmgrep tree find`, which threads may share.
#[derive(Clone)]
pub struct TreePattern {
    finder: Arc<Finder>,
    source: Arc<str>,
}

impl TreePattern {
    /// Compiles a pattern such as `book(author(John), chapter(/XML/))`.
    pub fn new(pattern: &str) -> Result<Self, Error> {
        Self::compile(pattern, Settings::default())
    }

    /// Like [`TreePattern::new`], but a pattern's child must be a child in the tree, and no deeper.
    /// The objects and arrays of JSON and YAML may be left out of the pattern.
    ///
    /// ```
    /// let pattern = pmgrep::TreePattern::direct("user(name(Ann))")?;
    /// assert_eq!(pattern.find_in(r#"{"user": {"name": "Ann"}}"#)?.len(), 1);
    /// assert_eq!(pattern.find_in(r#"{"user": {"pet": {"name": "Ann"}}}"#)?.len(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn direct(pattern: &str) -> Result<Self, Error> {
        Self::compile(pattern, Settings { direct: true, ..Settings::default() })
    }

    fn compile(pattern: &str, settings: Settings) -> Result<Self, Error> {
        Ok(Self { finder: Finder::new(pattern, settings)?.into(), source: pattern.into() })
    }

    /// The nodes below which the pattern is left after deleting nodes, in document order. Siblings
    /// must keep their order, except in JSON and YAML.
    pub fn find(&self, tree: &Tree) -> Result<Vec<TreeMatch>, TreeError> {
        self.search(&tree.text, tree.format)
    }

    /// Like [`TreePattern::find`] for a text that has not been parsed. It is read once and no tree is
    /// built, so this is the faster way. The text may hold several documents, as JSON Lines does.
    pub fn find_in(&self, text: impl AsRef<[u8]>) -> Result<Vec<TreeMatch>, TreeError> {
        self.search(text.as_ref(), FormatHint::None)
    }

    fn search(&self, text: &[u8], format: FormatHint) -> Result<Vec<TreeMatch>, TreeError> {
        let mut found = MatchCollector::default();
        let mut fits = true;
        documents::in_memory(text, format, |document| {
            fits = self.finder.check(document.is_data()).is_ok();
            let mut hits = Hits::new(&mut found, Detail::Text, u64::MAX);
            self.finder.search(document, &mut self.finder.tester(), &mut hits)
        });
        match found.fault {
            _ if !fits => Err(TreeError::TooWide),
            Some(fault) => Err(malformed(fault)),
            None => Ok(found.matches),
        }
    }
}

impl std::str::FromStr for TreePattern {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Self, Error> {
        Self::new(pattern)
    }
}

impl std::fmt::Debug for TreePattern {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_tuple("TreePattern").field(&self.source).finish()
    }
}

/// One node that a [`TreePattern`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeMatch {
    range: Range<usize>,
    location: String,
}

impl TreeMatch {
    /// Its bytes in the text that was parsed.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// An XPath, or in JSON a JSON Pointer.
    pub fn location(&self) -> &str {
        &self.location
    }
}

#[derive(Default)]
struct MatchCollector {
    matches: Vec<TreeMatch>,
    /// The first one.
    fault: Option<Fault>,
}

impl Sink for MatchCollector {
    fn hit(&mut self, hit: Hit, text: &[u8]) {
        let start = hit.start as usize;
        let location = String::from_utf8_lossy(hit.location).into();
        self.matches.push(TreeMatch { range: start..start + text.len(), location });
    }

    fn fault(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    fn pause(&mut self) -> bool {
        true
    }
}
