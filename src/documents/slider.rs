//! Moves a window along a source.

use std::cell::Cell;
use std::io;

use super::source::WindowSource;
use crate::engines::tree::window::{LineMark, Window};

pub struct Slider<'a> {
    source: &'a mut dyn WindowSource,
    first: LineMark,
    mark: Cell<LineMark>,
    cr_ends_line: bool,
}

impl<'a> Slider<'a> {
    pub fn new(source: &'a mut dyn WindowSource, offset: u64, line: u64) -> Self {
        let first = LineMark { offset, line, line_start: offset, follows_cr: false };
        Self { source, first, mark: Cell::new(first), cr_ends_line: false }
    }

    pub fn set_cr_ends_line(&mut self, cr_ends_line: bool) {
        self.cr_ends_line = cr_ends_line;
    }

    /// Forgets the lines that were counted in the window, so that another reader can count them.
    pub fn rewind(&mut self) {
        self.mark.set(self.first);
    }

    pub fn window(&self) -> Window<'_> {
        Window {
            bytes: self.source.bytes(),
            offset: self.first.offset,
            is_last: self.source.is_last(),
            max_token: usize::MAX,
            cr_ends_line: self.cr_ends_line,
            first: self.first,
            mark: &self.mark,
        }
    }

    /// See [`WindowSource::slide`].
    pub fn slide(&mut self, dropped: usize, taken: usize) -> io::Result<()> {
        let mark = self.mark.get();
        // While a long node is held, counting back to its start each time would be quadratic.
        if dropped > 0 {
            self.window().position(self.first.offset + dropped as u64);
            self.first = self.mark.get();
        }
        if mark.offset > self.first.offset {
            self.mark.set(mark);
        }
        self.source.slide(dropped, taken)
    }
}
