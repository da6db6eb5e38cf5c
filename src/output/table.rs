//! Tables at a terminal: cells that line up, and tallies with bars.

use std::ops::ControlFlow;

use unicode_width::UnicodeWidthStr;

use super::layout::{Format, Layout};
use super::push_number;
use crate::api::driver::{Output, Tally};
use crate::engines::tree::show::push_json_string;
use crate::sys::stdio;

/// A wider cell pushes aside only the rest of its own row.
const WIDEST_COLUMN: usize = 48;
const LONGEST_BAR: u64 = 32;
const WRITE_SIZE: usize = 64 << 10;

/// Pads the cells of rows that have tabs between them. Rows go out as they come, so a column widens
/// when a later one needs it.
#[derive(Default)]
pub struct Columns {
    widths: Vec<usize>,
    unfinished_row: Vec<u8>,
}

impl Columns {
    /// The rows that these bytes complete.
    pub fn align(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.unfinished_row.extend_from_slice(bytes);
        let len = memchr::memrchr2(b'\n', 0, &self.unfinished_row).map_or(0, |at| at + 1);
        let rows: Vec<u8> = self.unfinished_row.drain(..len).collect();
        let cells = || {
            let rows = rows.split_inclusive(|&it| it == b'\n' || it == 0);
            rows.flat_map(|row| row.split_inclusive(|&it| it == b'\t').enumerate())
        };
        for (column, cell) in
            cells().filter_map(|(column, cell)| Some((column, cell.strip_suffix(b"\t")?)))
        {
            self.widths.resize(self.widths.len().max(column + 1), 0);
            self.widths[column] = self.widths[column].max(width(cell).min(WIDEST_COLUMN));
        }
        let mut out = Vec::new();
        for (column, cell) in cells() {
            let padded = cell.strip_suffix(b"\t");
            out.extend_from_slice(padded.unwrap_or(cell));
            out.resize(
                out.len()
                    + padded.map_or(0, |cell| 2 + self.widths[column].saturating_sub(width(cell))),
                b' ',
            );
        }
        out
    }
}

/// The codes for colours and links take no room.
fn width(cell: &[u8]) -> usize {
    let cell = String::from_utf8_lossy(cell);
    let mut parts = cell.split('\x1B');
    let first = parts.next().unwrap_or_default().width();
    let shown = |part: &str| match part.as_bytes().first() {
        Some(b'[') => {
            part[1..].split_once(|it: char| it.is_ascii_alphabetic()).map_or(0, |it| it.1.width())
        }
        Some(b'\\') => part[1..].width(),
        _ => 0,
    };
    first + parts.map(shown).sum::<usize>()
}

/// Prints the first `top` rows.
pub fn print_tally(
    tally: &dyn Tally,
    top: usize,
    layout: &Layout,
    terminator: u8,
    output: &mut dyn Output,
) {
    let mut out = Vec::new();
    let mut flow = ControlFlow::Continue(());
    let mut held = Vec::new();
    tally.rows(top, &mut |count, value| {
        if layout.format == Format::Json {
            out.extend_from_slice(br#"{"type":"count","data":{"count":"#);
            push_number(&mut out, count);
            out.extend_from_slice(br#","value":"#);
            push_json_string(&mut out, value);
            out.extend_from_slice(b"}}\n");
        } else if layout.draws_tables {
            held.push((count, stdio::printable(value, "")));
        } else {
            push_number(&mut out, count);
            [b"\t", value, &[terminator]].iter().for_each(|part| out.extend_from_slice(part));
        }
        if out.len() >= WRITE_SIZE {
            flow = if flow.is_break() { flow } else { output.write(&out) };
            out.clear();
        }
    });
    let most = held.iter().map(|row| row.0).max().unwrap_or(0).max(1);
    let digits = most.to_string().len();
    for (count, value) in held {
        let eighths =
            (u128::from(count) * u128::from(8 * LONGEST_BAR)).div_ceil(most.into()) as usize;
        let bar = "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8];
        out.extend(format!("{count:>digits$} ").bytes());
        layout
            .style
            .palette
            .line_number
            .push(format!("{bar:<0$}", LONGEST_BAR as usize).as_bytes(), &mut out);
        out.extend(format!(" {value}\n").bytes());
    }
    _ = output.write(&out);
}
