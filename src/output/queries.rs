//! The sink that prints which queries a whole text holds, and where they complete.

use super::layout::Layout;
use super::push_number;
use crate::api::driver::{OutputBuffer, Selection, Sink, TextInfo};

pub struct QueryPrinter<'a> {
    pub layout: &'a Layout,
    /// Whether the selected queries are those that complete, and not those that do not.
    pub shows_ends: bool,
    pub terminator: u8,
}

impl Sink for QueryPrinter<'_> {
    fn take(&self, text: &TextInfo, selection: Selection, out: OutputBuffer) -> u64 {
        let path = self.layout.path_prefix(text, true);
        selection.for_each(|query, _| {
            out.bytes.extend_from_slice(&path);
            out.bytes.extend_from_slice(query.bytes);
            if self.shows_ends {
                out.bytes.push(b'\t');
                push_number(out.bytes, query.offset);
            }
            out.bytes.push(self.terminator);
        });
        0
    }
}
