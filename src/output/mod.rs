//! Turns selected lines into bytes, and gets those to standard output.

pub mod alignment;
mod bed;
mod color;
mod context;
mod destination;
pub mod json;
mod out;
mod printer;
mod progress;
mod ranking;
mod sink;

pub use bed::Feature;
pub use color::Color;
pub use context::Cursor;
pub use destination::Destination;
pub use out::Out;
pub use printer::{Format, Layout, Lines, Printer};
pub use progress::Progress;
pub use ranking::Ranking;
pub use sink::{Parcel, Sink};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    Auto,
    Always,
    Never,
}

/// What a search came to, for one input or for all.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub inputs: u64,
    pub inputs_with_selection: u64,
    pub bytes_searched: u64,
    pub bytes_decoded: u64,
    pub bytes_printed: u64,
    pub selected_lines: u64,
    /// Counted only for JSON.
    pub matches: u64,
    pub elapsed: std::time::Duration,
}

impl std::ops::AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.inputs += other.inputs;
        self.inputs_with_selection += other.inputs_with_selection;
        self.bytes_searched += other.bytes_searched;
        self.bytes_decoded += other.bytes_decoded;
        self.bytes_printed += other.bytes_printed;
        self.selected_lines += other.selected_lines;
        self.matches += other.matches;
        self.elapsed += other.elapsed;
    }
}

#[inline]
pub fn push_number(out: &mut Vec<u8>, number: u64) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}
