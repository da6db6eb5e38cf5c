//! What is printed of a text as a whole: its heading, its count or its name.

use super::layout::{Format, Layout, Report, ZeroCounts};
use super::{json, push_number};
use crate::api::driver::{Framing, TextInfo, Totals};

impl Framing for Layout {
    fn header(&self, text: &TextInfo) -> Vec<u8> {
        let mut out = self.input_separator();
        match self.format {
            _ if self.is_reordered => {}
            Format::Json => json::begin(&mut out, &self.path_prefix(text, true)),
            _ if self.heading && self.shows_path(text) => self.push_path_line(text.name, &mut out),
            _ => {}
        }
        out
    }

    fn footer(&self, text: &TextInfo, totals: &Totals, is_whole: bool) -> Vec<u8> {
        let mut out = Vec::new();
        let has_selection = totals.selected_units > 0;
        let has_begun = totals.bytes_printed > 0 && !self.is_reordered;
        let reach = if is_whole { totals.bytes_searched } else { u64::MAX };
        let first_nul = text.nuls.and_then(|nuls| nuls.first_nul(reach));
        let prints_zero = match self.zero_counts {
            ZeroCounts::Named => text.is_named,
            which => which == ZeroCounts::All,
        };
        match self.report {
            Report::Lines if self.format == Format::Json && has_begun => {
                json::end(&mut out, &self.path_prefix(text, true), first_nul, totals);
            }
            Report::Lines if has_selection => {
                first_nul.into_iter().for_each(|at| self.push_binary_note(text, at, &mut out));
            }
            Report::Count if prints_zero || has_selection => {
                if self.shows_path(text) {
                    self.push_linked_path(text.name, &mut out);
                    match self.null {
                        true => out.push(0),
                        false => self.style.palette.separator.push(b":", &mut out),
                    }
                }
                let of_matches = self.prints_match_counts;
                push_number(
                    &mut out,
                    if of_matches { totals.matches } else { totals.selected_units },
                );
                out.extend_from_slice(self.ending());
            }
            Report::NameIfSelected if has_selection => self.push_path_line(text.name, &mut out),
            Report::NameIfNotSelected if !has_selection && is_whole => {
                self.push_path_line(text.name, &mut out);
            }
            _ => {}
        }
        out
    }
}

impl Layout {
    /// The line that ripgrep prints among its results, which scripts look for.
    fn push_binary_note(&self, text: &TextInfo, first_nul: u64, out: &mut Vec<u8>) {
        if self.shows_path(text) {
            self.push_linked_path(text.name, out);
            out.extend_from_slice(b": ");
        }
        let what = match text.nuls.is_some_and(|nuls| nuls.rule.ends_text()) {
            true => "WARNING: stopped searching binary file after match",
            false => "binary file matches",
        };
        out.extend(format!("{what} (found \"\\0\" byte around offset {first_nul})\n").bytes());
    }
}
