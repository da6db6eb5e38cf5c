//! The sink that prints the nodes that a search in trees has found.

use super::json;
use super::layout::{Format, Layout, Style};
use crate::api::driver::{OutputBuffer, Selection, Sink, TextInfo, Unit};
use crate::engines::matcher::Span;
use crate::engines::tree::show::{push_json_string, push_visible};

pub struct HitPrinter<'a> {
    pub layout: &'a Layout,
    /// The queries, if a hit is to be followed by its own.
    pub queries: Option<&'a [&'a str]>,
    /// Whether a hit's source text is printed, and not its location.
    pub prints_text: bool,
    /// Whether its chosen fields are printed in place of either.
    pub prints_fields: bool,
}

impl Sink for HitPrinter<'_> {
    fn needs_source_text(&self) -> bool {
        self.prints_text || self.layout.format == Format::Json
    }

    fn take(&self, text: &TextInfo, selection: Selection, mut out: OutputBuffer) -> u64 {
        let path = self.layout.path_prefix(text, true);
        selection.for_each(|hit, _| {
            match self.layout.format {
                Format::Json => self.push_json(&path, hit, out.bytes),
                _ => self.push_line(&path, hit, out.bytes),
            }
            out.spill_if_full();
        });
        0
    }
}

fn column_of(hit: &Unit) -> u64 {
    hit.column.unwrap_or(0) as u64 + 1
}

impl HitPrinter<'_> {
    fn push_line(&self, path: &[u8], hit: &Unit, out: &mut Vec<u8>) {
        let Style { palette, field_separators, .. } = &self.layout.style;
        out.extend_from_slice(path);
        if self.prints_fields {
            out.extend_from_slice(hit.fields);
        } else if self.prints_text {
            out.extend_from_slice(hit.bytes);
        } else {
            for number in [hit.number, column_of(hit)] {
                palette.line_number.push(itoa::Buffer::new().format(number).as_bytes(), out);
                palette.separator.push(&field_separators[1], out);
            }
            push_visible(out, hit.location);
        }
        if let Some(queries) = self.queries {
            out.push(b'\t');
            palette.matches[1].push(queries[hit.pattern.unwrap_or(0)].as_bytes(), out);
        }
        out.push(b'\n');
    }

    /// A `match` message whose `lines` are the hit's text.
    fn push_json(&self, path: &[u8], hit: &Unit, out: &mut Vec<u8>) {
        json::open(out, "match", path);
        out.extend_from_slice(br#","lines":"#);
        json::push_data(out, hit.bytes);
        json::push_field(out, "line_number", hit.number);
        json::push_field(out, "column", column_of(hit));
        json::push_field(out, "absolute_offset", hit.offset);
        out.extend_from_slice(br#","location":"#);
        push_json_string(out, hit.location);
        json::push_fields(out, hit);
        if let Some(queries) = self.queries {
            json::push_string(out, "query", queries[hit.pattern.unwrap_or(0)]);
        }
        out.extend_from_slice(br#","submatches":["#);
        let whole =
            Span { bytes: 0..hit.bytes.len(), pattern: hit.pattern.unwrap_or(0), cost: None };
        json::submatch(out, true, hit.bytes, &whole, None, self.layout);
        json::close_unit(out);
    }
}
