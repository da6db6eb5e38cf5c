//! Tree edit distance.

use std::ops::Range;

use super::tree::Tree;
use crate::engines::tree::distance::{
    self, Comparison, DEFAULT_MAX_MEMORY, Edit, Engine, Error, Forest, Metric, Prices, Settings,
};
use crate::engines::tree::{Kind, Labels, owned_text};
use crate::engines::work::Work;
use crate::sys::simd;

/// Why two trees could not be compared.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TreeDistanceError {
    /// The trees are too large for how unlike they are. A small bound needs less.
    #[error("the comparison needs {needed} bytes or more, past the limit of 4 GiB")]
    #[non_exhaustive]
    OutOfMemory {
        /// About how many bytes it would take.
        needed: u64,
    },
}

/// One step in turning a tree into another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeEdit {
    /// A node of the first tree goes, and its children take its place.
    Delete(TreeNode),
    /// A node of the second tree comes.
    Insert(TreeNode),
    /// A node gets another label.
    Rename {
        /// The node in the first tree.
        from: TreeNode,
        /// The node in the second.
        to: TreeNode,
    },
}

/// A node that an edit is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeNode {
    label: String,
    tag: Option<String>,
    location: String,
    range: Range<usize>,
}

impl TreeNode {
    /// A name, a key or a text; or in JSON `{}` or `[]`.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// A YAML tag such as `!Ref`, which is part of the node's value.
    ///
    /// ```
    /// use pmgrep::{Tree, TreeEdit, TreeFormat};
    ///
    /// let yaml = |text| Tree::parse_as(text, TreeFormat::Yaml);
    /// let edits = yaml("[!Sub a, b]")?.edits(&yaml("[!Sub a, !Ref b]")?)?;
    /// let [TreeEdit::Rename { from, to }] = edits.as_slice() else { panic!() };
    /// assert_eq!((from.tag(), to.tag()), (None, Some("!Ref")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tag(&self) -> Option<&str> {
        self.tag.as_deref()
    }

    /// An XPath, or in JSON a JSON Pointer.
    pub fn location(&self) -> &str {
        &self.location
    }

    /// Its bytes in the text that was parsed.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}

impl Tree {
    /// The fewest nodes that must be deleted, inserted or renamed to turn this tree into `other`,
    /// as `pmgrep tree diff` counts them. It runs on the calling thread.
    ///
    /// ```
    /// use pmgrep::Tree;
    ///
    /// let old = Tree::parse(r#"{"size": 1, "tags": ["a", "b"]}"#)?;
    /// let new = Tree::parse(r#"{"tags": ["a", "c", "b", 1], "size": 1.0}"#)?;
    /// assert_eq!(old.distance(&new)?, 2);
    /// assert_eq!(old.distance_within(&new, 1)?, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn distance(&self, other: &Self) -> Result<u64, TreeDistanceError> {
        self.distance_within(other, u64::MAX).map(|found| found.unwrap_or(u64::MAX))
    }

    /// The [distance](Self::distance) if it is at most `bound`, which is quicker to tell.
    pub fn distance_within(
        &self,
        other: &Self,
        bound: u64,
    ) -> Result<Option<u64>, TreeDistanceError> {
        self.compare(other, Some(bound), false).map(|comparison| comparison.distance)
    }

    /// The edits that the [distance](Self::distance) counts, in the order of the documents. The members
    /// of a JSON object are taken in the order of their keys.
    ///
    /// ```
    /// use pmgrep::{Tree, TreeEdit};
    ///
    /// let edits = Tree::parse(r#"{"port": 80}"#)?.edits(&Tree::parse(r#"{"port": 443}"#)?)?;
    /// let [TreeEdit::Rename { from, to }] = edits.as_slice() else { panic!() };
    /// assert_eq!((from.location(), from.label(), to.label(), to.range()), ("/port", "80", "443", 9..12));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn edits(&self, other: &Self) -> Result<Vec<TreeEdit>, TreeDistanceError> {
        let described = |edit| match edit {
            Edit::Delete { a, .. } => TreeEdit::Delete(self.node(a)),
            Edit::Insert { b, .. } => TreeEdit::Insert(other.node(b)),
            Edit::Rename { a, b } => TreeEdit::Rename { from: self.node(a), to: other.node(b) },
        };
        Ok(self.compare(other, None, true)?.script.into_iter().map(described).collect())
    }

    fn node(&self, node: usize) -> TreeNode {
        TreeNode {
            label: String::from_utf8_lossy(self.labels.text(self.tree.labels[node])).into(),
            tag: self.labels.tag(self.tree.labels[node]).map(owned_text),
            location: String::from_utf8_lossy(&self.tree.location(node, &self.labels)).into(),
            range: self.tree.span(node),
        }
    }

    fn compare(
        &self,
        other: &Self,
        max_cost: Option<u64>,
        wants_script: bool,
    ) -> Result<Comparison, TreeDistanceError> {
        let settings = Settings {
            metric: Metric::Edit,
            prices: Prices { insert: 1, delete: 1, rename: 1 },
            max_cost,
            wants_script,
            engine: Engine::Auto,
            max_memory: DEFAULT_MAX_MEMORY,
            threads: 1,
            level: simd::level(),
            thresholds: distance::Thresholds::default(),
            work: &Work::default(),
        };
        let a = Forest { labels: &self.tree.labels, sizes: &self.tree.sizes };
        let b = Forest { labels: &other.labels_in(self.labels.clone()), sizes: &other.tree.sizes };
        match distance::compare(a, b, &settings) {
            Ok(comparison) => Ok(comparison),
            Err(Error::Memory { needed } | Error::Siblings { needed }) => {
                Err(TreeDistanceError::OutOfMemory { needed })
            }
            Err(Error::Degree { .. }) => unreachable!("the edit distance takes any degree"),
        }
    }

    /// Each node's label, by the numbers of another tree.
    fn labels_in(&self, mut shared: Labels) -> Vec<u32> {
        let mut numbers = vec![None; self.labels.len()];
        let renumber = |(&label, kind): (&u32, &Kind)| {
            *numbers[label as usize].get_or_insert_with(|| {
                let text = self.labels.text(label);
                let untagged = match kind {
                    Kind::Object | Kind::Array | Kind::Literal => shared.intern_typed(text),
                    _ => shared.intern(text),
                };
                self.labels.tag(label).map_or(untagged, |tag| shared.with_tag(untagged, tag))
            })
        };
        self.tree.labels.iter().zip(&self.tree.kinds).map(renumber).collect()
    }
}
