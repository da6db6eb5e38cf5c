//! The command's sinks, which turn results into bytes, and the way of those to standard output.

pub mod alignment;
mod bed;
mod color;
mod destination;
mod framing;
pub mod json;
mod layout;
mod line_text;
mod links;
mod palette;
mod patch;
mod printer;
mod progress;
mod queries;
mod seekable_zstd;
mod streams;
mod table;
mod tree_hits;

pub use bed::BedPrinter;
pub use color::Color;
pub use destination::Destination;
pub use layout::{Format, Layout, PrintRules, Report, Style, ZeroCounts};
pub use links::LinkFormat;
pub use palette::{ColorRule, Palette};
pub use patch::{PatchSink, PatchWriter, SEARCHED_CONTEXT};
pub use printer::Printer;
pub use progress::{Progress, When};
pub use queries::QueryPrinter;
pub use seekable_zstd::compress_zstd;
pub use streams::{StandardStreams, describe};
pub use table::{Columns, print_tally};
pub use tree_hits::HitPrinter;

#[inline]
pub fn push_number(out: &mut Vec<u8>, number: u64) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}
