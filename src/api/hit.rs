//! A selected unit that owns its bytes, and its way from the thread that found it to the caller.
//!
//! A hit travels as bytes, as printed lines do. So it is put in order, ranked and held back by the
//! same code, within the same bounds on memory.

use std::path::{Path, PathBuf};

use super::searcher::Match;
use crate::engines::matcher::Span;
use crate::index::{Fields, push_bytes, push_number};
use crate::search::{OutputBuffer, Selection, Sink, TextInfo};
use crate::sys::paths::path_of;

/// A selected line, record or node, or a line of context. A record comes line by line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hit {
    path: PathBuf,
    number: u64,
    offset: u64,
    bytes: Vec<u8>,
    is_context: bool,
    continues: bool,
    pattern: Option<usize>,
    location: String,
    cells: Vec<u8>,
    matches: Vec<Match>,
    /// Whether it has matches, which may not have been worked out.
    pub(super) has_matches: bool,
}

impl Hit {
    /// The path of its file. In an archive, that is followed by `!` and the name of the member.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The number of its first line, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Where it starts in the text of its file, as that was unpacked and decoded.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Its bytes, with its ending if it has one.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Whether it was given only because it is near a selected unit.
    pub fn is_context(&self) -> bool {
        self.is_context
    }

    /// Whether it is a later line of the same record as the hit before it.
    pub fn continues(&self) -> bool {
        self.continues
    }

    /// Its matches from left to right, as offsets in [`Hit::bytes`].
    pub fn matches(&self) -> &[Match] {
        &self.matches
    }

    /// The index of the pattern that selected it, or else of its first match.
    pub fn pattern(&self) -> Option<usize> {
        self.pattern.or(self.matches.first().map(Match::pattern))
    }

    /// The least cost of its matches.
    pub fn cost(&self) -> Option<u32> {
        self.matches.iter().map(Match::cost).min()
    }

    /// For a node of a tree, an XPath or a JSON Pointer.
    pub fn location(&self) -> &str {
        &self.location
    }

    /// The values of the fields that [`QueryBuilder::select`](crate::QueryBuilder::select) named, in
    /// order. A missing one is empty, and an object, an array or several values are JSON.
    pub fn fields(&self) -> Vec<Vec<u8>> {
        let cells = self.cells.split_inclusive(|&byte| byte == b'\t');
        cells.map(|cell| crate::records::unescape_cell(&cell[..cell.len() - 1])).collect()
    }

    /// Takes the first hit off `bytes`, if all of it is there.
    pub(super) fn decode(bytes: &mut &[u8]) -> Option<Self> {
        let mut fields = Fields(bytes);
        let (path, own, location) = (fields.bytes()?, fields.bytes()?, fields.bytes()?);
        let cells = fields.bytes()?;
        let [is_context, continues, has_matches] = fields.array()?.map(|flag| flag != 0);
        let (number, offset, pattern) = (fields.number()?, fields.number()?, fields.count()?);
        let matches = fields.list(|fields| {
            let (bytes, pattern) = (fields.count()?..fields.count()?, fields.count()?);
            Some(Match::new(Span { bytes, pattern, cost: Some(fields.number()? as u32) }, 0))
        })?;
        *bytes = fields.0;
        Some(Self {
            path: path_of(path),
            bytes: own.to_vec(),
            cells: cells.to_vec(),
            location: String::from_utf8_lossy(location).into(),
            pattern: pattern.checked_sub(1),
            number,
            offset,
            is_context,
            continues,
            matches,
            has_matches,
        })
    }
}

/// The sink that writes what [`Hit::decode`] reads.
pub(super) struct HitEncoder {
    pub finds_matches: bool,
}

impl Sink for HitEncoder {
    fn take(&self, text: &TextInfo, selection: Selection, mut out: OutputBuffer) -> u64 {
        selection.for_each(|unit, mut matches| {
            if !out.open_item(unit, matches.as_mut()) {
                return;
            }
            [text.name, unit.bytes, unit.location, unit.fields]
                .iter()
                .for_each(|it| push_bytes(out.bytes, it));
            out.bytes.extend([!unit.is_selected, unit.continues, matches.is_some()].map(u8::from));
            let spans =
                matches.filter(|_| self.finds_matches).map_or(Vec::new(), |mut it| it.all_spans());
            let pattern = unit.pattern.map_or(0, |index| index + 1);
            let of_span = |it: &Span| {
                [
                    it.bytes.start as u64,
                    it.bytes.end as u64,
                    it.pattern as u64,
                    it.cost.unwrap_or(0).into(),
                ]
            };
            let numbers = [unit.number, unit.offset, pattern as u64, spans.len() as u64];
            numbers
                .into_iter()
                .chain(spans.iter().flat_map(of_span))
                .for_each(|it| push_number(out.bytes, it));
            out.close_item();
            out.spill_if_full();
        });
        0
    }
}
