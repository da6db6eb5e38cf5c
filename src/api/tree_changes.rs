//! What changed between two documents.

use super::tree::{TreeError, TreeFormat, malformed};
use crate::documents::{FormatHint, read_outline};
use crate::engines::distance::Context;
use crate::engines::tree::changes::{Change, Changes, Rules, Subtree};
use crate::engines::tree::{PathName, owned_text};

/// Lists what differs between two texts, as `pmgrep tree diff --changes` does. A text may hold several
/// documents, as JSON Lines does.
///
/// ```
/// use pmgrep::{TreeChange, TreeDiff};
///
/// let old = "{\"id\": 1, \"price\": 5, \"seen\": 1}\n{\"id\": 2, \"price\": 6}";
/// let new = "{\"id\": 2, \"price\": 8}\n{\"id\": 1, \"price\": 5, \"seen\": 2}";
/// let found = TreeDiff::new().key(["id"]).omit("seen").omit("uid").compare(old, new)?;
/// let [TreeChange::Changed { from, to }] = found.changes() else { panic!() };
/// assert_eq!((from.location(), from.line(), from.value(), to.value()), ("/id=2/price", 2, "6", "8"));
/// assert_eq!(found.unknown_names(), ["uid"]);
/// # Ok::<(), pmgrep::TreeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeDiff {
    rules: Rules,
    format: Option<TreeFormat>,
}

impl Default for TreeDiff {
    fn default() -> Self {
        Self::new()
    }
}

impl TreeDiff {
    /// Keeps siblings in their order, leaves nothing out, and tells the notation by the content.
    pub fn new() -> Self {
        let mut rules = Rules::default();
        rules.wants_lines = true;
        Self { rules, format: None }
    }

    /// Pairs the siblings or documents that have these fields by their values, in any order. After
    /// several calls, each sibling has the first key whose fields it has.
    pub fn key(&mut self, fields: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        self.rules.keys.push(fields.into_iter().map(|it| PathName::new(it.as_ref())).collect());
        self
    }

    /// Leaves out each member, element or attribute whose path ends with this name.
    pub fn omit(&mut self, name: &str) -> &mut Self {
        self.rules.omitted.push(PathName::new(name));
        self
    }

    /// Lets siblings come in any order.
    pub fn unordered(&mut self, is_unordered: bool) -> &mut Self {
        self.rules.is_unordered = is_unordered;
        self
    }

    /// Reads both texts in this notation. YAML and HTML can only be read so.
    pub fn format(&mut self, format: TreeFormat) -> &mut Self {
        self.format = Some(format);
        self
    }

    /// Compares two UTF-8 texts, on the calling thread.
    pub fn compare(
        &self,
        old: impl AsRef<[u8]>,
        new: impl AsRef<[u8]>,
    ) -> Result<TreeChanges, TreeError> {
        self.compare_bytes([old.as_ref(), new.as_ref()])
    }

    fn compare_bytes(&self, texts: [&[u8]; 2]) -> Result<TreeChanges, TreeError> {
        let read = |text| read_outline(text, FormatHint::from(self.format), &self.rules);
        let (a, b) = (read(texts[0]).map_err(malformed)?, read(texts[1]).map_err(malformed)?);
        let context = Context { threads: Some(std::num::NonZeroUsize::MIN), ..Context::UNLIMITED };
        let mut all = Changes::new([&a, &b], context).map_err(|_| TreeError::OutOfMemory)?;
        let mut changes = Vec::new();
        while let Some(change) = all.next_change().map_err(|_| TreeError::OutOfMemory)? {
            changes.push(match change {
                Change::Went(old) => TreeChange::Removed(TreeValue::of(&old)),
                Change::Came(new) => TreeChange::Added(TreeValue::of(&new)),
                Change::Changed(old, new) => {
                    TreeChange::Changed { from: TreeValue::of(&old), to: TreeValue::of(&new) }
                }
            });
        }
        let names = self.rules.names().enumerate();
        let unknown = names.filter(|&(index, _)| !a.found_names[index] && !b.found_names[index]);
        let unknown_names = unknown.map(|(_, name)| name.written.clone()).collect();
        Ok(TreeChanges { changes, unknown_names })
    }
}

/// What a [`TreeDiff`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeChanges {
    changes: Vec<TreeChange>,
    unknown_names: Vec<String>,
}

impl TreeChanges {
    /// The changes, in the order of the documents.
    pub fn changes(&self) -> &[TreeChange] {
        &self.changes
    }

    /// The fields of keys and the omitted names that neither text has. They may be misspelled.
    pub fn unknown_names(&self) -> &[String] {
        &self.unknown_names
    }
}

/// One difference between two texts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeChange {
    /// A largest subtree that only the old text has.
    Removed(TreeValue),
    /// A largest subtree that only the new text has.
    Added(TreeValue),
    /// A leaf that has another value.
    Changed {
        /// The leaf in the old text.
        from: TreeValue,
        /// The leaf in the new text.
        to: TreeValue,
    },
}

/// A subtree that a change is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeValue {
    location: String,
    line: u64,
    value: String,
}

impl TreeValue {
    fn of(subtree: &Subtree) -> Self {
        let [location, value] = [subtree.location(), subtree.value()].map(|it| owned_text(&it));
        Self { location, line: subtree.line(), value }
    }

    /// An XPath or a JSON Pointer, in which a sibling that has a key is named by it.
    pub fn location(&self) -> &str {
        &self.location
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// Compact JSON, or XML or brackets on one line.
    pub fn value(&self) -> &str {
        &self.value
    }
}
