//! Reads a text that is all in memory.

use std::io;

use super::document::{Document, FormatTrial, ReadSettings};
use super::format::{Format, FormatHint};
use crate::engines::tree::changes::{JsonSource, Outline, OutlineBuilder, Rules};
use crate::engines::tree::{Events, Fault, Labels, Normalization, Tree, TreeBuilder};

/// Shows `read` a text that is in memory, and may start with a byte-order mark.
pub fn in_memory(
    text: &[u8],
    format: impl Into<FormatHint>,
    read: impl FnOnce(Document) -> io::Result<()>,
) {
    let mut rest = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
    let offset = (text.len() - rest.len()) as u64;
    let settings = ReadSettings { format: format.into(), offset, max_token: usize::MAX };
    // A slice has no reads that could fail.
    let _ = Document::open(&mut rest, settings).and_then(read);
}

/// The format that a text in memory is read in.
pub fn format_of(text: &[u8], hint: FormatHint) -> Format {
    let mut format = Format::default();
    in_memory(text, hint, |document| {
        format = document.format;
        Ok(())
    });
    format
}

/// Whether a text in memory is JSON without a fault.
pub fn is_json(text: &[u8]) -> bool {
    let mut trial = FormatTrial::default();
    in_memory(text, Some(Format::Json), |document| document.visit(&mut trial));
    !trial.has_failed
}

/// All the trees of a text, or its first fault. A blank text has none.
pub fn read_trees(
    text: &[u8],
    format: FormatHint,
    normalization: Normalization,
    labels: &mut Labels,
) -> Result<Vec<Tree>, Fault> {
    let mut builder = TreeBuilder::new(normalization, labels);
    in_memory(text, format, |document| document.visit(&mut builder));
    builder.trees
}

pub fn read_outline<'a>(
    text: &'a [u8],
    format: FormatHint,
    rules: &'a Rules,
) -> Result<Outline<'a>, Fault> {
    fn read_json(text: &[u8], builder: &mut OutlineBuilder) {
        in_memory(text, Some(Format::Json), |document| document.visit_inlined(builder));
    }
    let mut builder = OutlineBuilder::new(rules, None);
    in_memory(text, format, |document| {
        let source = JsonSource { text, read: read_json };
        builder = OutlineBuilder::new(rules, (document.format == Format::Json).then_some(source));
        document.visit_inlined(&mut builder)
    });
    builder.finish()
}
