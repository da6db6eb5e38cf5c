//! What a search tells the index of itself.

use crate::documents::Format;
use crate::pattern::Requirement;
use crate::records::time::Window;

/// What a search needs of every text.
#[derive(Default)]
pub struct Request {
    /// What a selected unit holds. Each match that it speaks of lies within one line.
    pub of_units: Requirement,
    /// The same for the rows of CSV, if a text may be read as that.
    pub of_rows: Option<Requirement>,
    /// What a text with a selected unit holds somewhere, besides that.
    pub of_texts: Requirement,
    /// Present if the time of a unit matters.
    pub times: Option<TimeNeeds>,
    /// Whether a named input that is not UTF-8 gets a warning.
    pub expects_utf8: bool,
    /// Whether binary texts are searched even if they were not named.
    pub searches_binary: bool,
    /// Whether a file may matter even if its grams rule it out.
    pub lists_all_files: bool,
    /// The units of context around a selected one.
    pub before: u64,
    pub after: u64,
}

#[derive(Clone, Copy)]
pub struct TimeNeeds {
    pub window: Option<Window>,
    /// Whether times are read by the usual rules, as the index has read them.
    pub are_usual: bool,
}

/// How the units of a text lie in its blocks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Lines,
    /// Each runs from a line that [starts](Shapes::record_starts) one to the next.
    Records,
    /// Rows of CSV, below a header.
    Rows,
    /// Nodes of trees, in this notation if that is not left to the content.
    Trees(Option<Format>),
    /// Any part of the text may matter to any other.
    Whole,
}

/// One thread's knowledge of the units of a search.
pub trait Shapes {
    fn shape(&self, name: &[u8]) -> Shape;

    /// Where each of the `lines` is that starts a record.
    fn record_starts(&mut self, _lines: &[u8]) -> Vec<usize> {
        Vec::new()
    }

    /// That of a CSV text that starts with these lines, if they have its header.
    fn delimiter(&self, _name: &[u8], _top: &[u8]) -> Option<u8> {
        None
    }
}

/// For a search whose texts all have one shape.
impl Shapes for Shape {
    fn shape(&self, _: &[u8]) -> Shape {
        *self
    }
}
