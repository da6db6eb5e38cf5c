//! The sink that prints each occurrence in a sequence as a line of BED, with its text as a seventh
//! column.

use std::io::Write;

use super::alignment::push_alignment;
use crate::api::driver::{OutputBuffer, Selection, Sink, TextInfo};
use crate::input::fastx;
use crate::sys::stdio;

pub struct BedPrinter {
    /// What each pattern is called.
    names: Vec<String>,
    /// How many strands each pattern has. They are numbered one after the other.
    strands: usize,
    /// Whether an alignment follows each line.
    align: bool,
}

impl BedPrinter {
    pub fn new(names: &[&str], strands: usize, align: bool) -> Self {
        // A tab in a name would start another column.
        let shown = |name: &&str| {
            if name.is_empty() { ".".into() } else { stdio::printable(name.as_bytes(), "") }
        };
        Self { names: names.iter().map(shown).collect(), strands, align }
    }
}

impl Sink for BedPrinter {
    fn take(&self, _: &TextInfo, selection: Selection, mut out: OutputBuffer) -> u64 {
        selection.for_each(|record, matches| {
            let Some(mut matches) = matches else { return };
            let mut spans = matches.occurrences();
            spans.retain(|span| !span.bytes.is_empty());
            spans.sort_by_key(|span| (span.bytes.start, span.pattern % self.strands));
            for span in spans {
                let name = &self.names[span.pattern / self.strands];
                let start = span.bytes.start;
                let end = span.bytes.end;
                let cost = span.cost.unwrap_or(0);
                let strand = ['+', '-'][span.pattern % self.strands];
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
