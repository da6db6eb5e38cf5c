//! A list of patterns that are each a fixed number of sets, kept compact because it may hold millions.

use std::borrow::Cow;
use std::ops::Range;

use super::SetId;

/// Strings of sets, stored end to end.
#[derive(Default)]
pub struct Strings {
    /// A byte for each set, until one has a number that does not fit. From then on all are in `wide`.
    narrow: Vec<u8>,
    wide: Vec<SetId>,
    ends: Vec<u32>,
    /// Whether two sets may share a character, as a dot or a nucleotide code does with a letter.
    /// Otherwise each set is one symbol.
    pub has_classes: bool,
}

impl Strings {
    pub(super) fn with_capacity(strings: usize, positions: usize) -> Self {
        Self {
            narrow: Vec::with_capacity(positions),
            ends: Vec::with_capacity(strings),
            ..Self::default()
        }
    }

    /// Appends a set to the string that is being written.
    #[inline]
    pub(super) fn push(&mut self, set: SetId) {
        match u8::try_from(set) {
            Ok(set) if self.wide.is_empty() => self.narrow.push(set),
            _ => self.push_wide(set),
        }
    }

    #[inline(never)]
    fn push_wide(&mut self, set: SetId) {
        self.wide.extend(std::mem::take(&mut self.narrow).into_iter().map(SetId::from));
        self.wide.push(set);
    }

    pub(super) fn end_string(&mut self) {
        self.ends.push(self.positions() as u32);
    }

    pub(super) fn add(&mut self, sets: impl IntoIterator<Item = SetId>) {
        sets.into_iter().for_each(|set| self.push(set));
        self.end_string();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The sets of all the strings together.
    pub fn positions(&self) -> usize {
        self.narrow.len() + self.wide.len()
    }

    /// Where a string is among [`Strings::all_sets`].
    #[inline]
    pub fn range(&self, index: usize) -> Range<usize> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        start as usize..self.ends[index] as usize
    }

    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Clone {
        (0..self.len()).map(|index| self.range(index))
    }

    #[inline]
    pub fn get(&self, index: usize) -> impl DoubleEndedIterator<Item = SetId> + Clone {
        let range = self.range(index);
        let narrow = self.narrow.get(range.clone()).unwrap_or_default();
        let wide = self.wide.get(range).unwrap_or_default();
        narrow.iter().copied().map(SetId::from).chain(wide.iter().copied())
    }

    /// The sets of all the strings, at four bytes each.
    pub fn all_sets(&self) -> Cow<'_, [SetId]> {
        match self.wide.is_empty() {
            true => self.narrow.iter().copied().map(SetId::from).collect(),
            false => Cow::Borrowed(&self.wide),
        }
    }
}
