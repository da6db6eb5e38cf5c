//! The sink that prints each occurrence in a sequence as a line of BED, with its text as a seventh
//! column.

use std::io::Write;

use super::alignment::push_alignment;
use crate::api::driver::{OutputBuffer, Selection, Sink, TextInfo};
use crate::input::fastx;
use crate::sys::stdio;

pub struct BedPrinter<'a> {
    /// What each pattern is called, and whether it is for the reverse strand.
    pub labels: &'a [(&'a str, bool)],
    /// Whether an alignment follows each line.
    pub align: bool,
}

impl Sink for BedPrinter<'_> {
    fn take(&self, _: &TextInfo, selection: Selection, mut out: OutputBuffer) -> u64 {
        selection.for_each(|record, matches| {
            let Some(mut matches) = matches else { return };
            let mut spans = matches.occurrences();
            spans.retain(|span| !span.bytes.is_empty());
            spans.sort_by_key(|span| (span.bytes.start, self.labels[span.pattern].1));
            for span in spans {
                let (name, is_reverse) = self.labels[span.pattern];
                // A tab in a name would start another column.
                let name = if name.is_empty() {
                    ".".into()
                } else {
                    stdio::printable(name.as_bytes(), "")
                };
                let start = span.bytes.start;
                let end = span.bytes.end;
                let cost = span.cost.unwrap_or(0);
                let strand = ['+', '-'][usize::from(is_reverse)];
                out.bytes.extend_from_slice(fastx::id(record.bytes));
                let _ = write!(out.bytes, "\t{start}\t{end}\t{name}\t{cost}\t{strand}\t");
                out.push_line(&matches.text[start..end], b'\n');
                if self.align {
                    push_alignment(&mut out, &matches.align(&span));
                }
            }
        });
        0
    }
}
