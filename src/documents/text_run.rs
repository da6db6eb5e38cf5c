//! Gathers the text between two tags into one leaf.

use std::ops::Range;

use crate::engines::tree::scan::is_blank;
use crate::engines::tree::{Kind, Node, Visitor, Window};

#[derive(Default)]
pub struct TextRun {
    /// The text so far, with its white space collapsed and trimmed.
    label: Vec<u8>,
    /// Whether white space came after it.
    has_gap: bool,
    span: Range<u64>,
    ordinal: u64,
}

impl TextRun {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.label.is_empty()
    }

    pub fn len(&self) -> usize {
        self.label.len()
    }

    pub fn start(&self) -> Option<u64> {
        (!self.is_empty()).then_some(self.span.start)
    }

    /// Adds a piece of the text node with this ordinal. `span` is its source, less outer blanks.
    pub fn push(&mut self, text: &[u8], span: Range<u64>, ordinal: u64) {
        let (Some(first), Some(last)) = (text.first(), text.last()) else { return };
        self.has_gap |= is_blank(*first);
        for word in text.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty()) {
            if self.is_empty() {
                self.span.start = span.start;
                self.ordinal = ordinal;
            } else if self.has_gap {
                self.label.push(b' ');
            }
            self.label.extend_from_slice(word);
            self.has_gap = true;
            self.span.end = span.end.max(self.span.start);
        }
        self.has_gap = is_blank(*last);
    }

    #[inline(always)]
    pub fn finish(&mut self, window: &Window, visitor: &mut impl Visitor) {
        if !self.is_empty() {
            let Self { label, span, ordinal, .. } = &*self;
            let node = Node { kind: Kind::Text, label, start: span.start, ordinal: *ordinal };
            visitor.leaf(node, span.end, window);
            self.label.clear();
        }
    }
}

/// Whether text with no tab or line end is its own label.
#[inline(always)]
pub fn is_collapsed(text: &[u8]) -> bool {
    let pairs = text.iter().zip(text.get(1..).unwrap_or_default());
    let has_double = pairs.fold(false, |found, (&a, &b)| found | ((a == b' ') & (b == b' ')));
    !has_double && matches!(text, [first, ..] if *first != b' ') && !text.ends_with(b" ")
}
