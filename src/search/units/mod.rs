//! The units that a condition selects. Each kind turns a block into lines that matchers can search,
//! and turns their hits back into ranges of the block.

mod cuts;
mod multiline;
mod records;
mod sequences;

use std::io;
use std::ops::Range;

pub use cuts::Cuts;
pub use multiline::Multiline;
pub use records::Records;
pub use sequences::Sequences;

use super::condition::Evaluator;
use crate::engines::matcher::Matcher;
use crate::input::{Block, Blocks, Boundaries};
use crate::pattern::LineEnd;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum UnitKind {
    #[default]
    Line,
    /// A FASTA or FASTQ record. The reader must cut blocks between those.
    Sequence,
    /// The lines from one that [`UnitRules::record_start`] matches up to the next. A pattern matches
    /// within one of them.
    Record,
    /// The lines that a match covers, with those of the matches that share a line with it. If there
    /// is a [`UnitRules::record_start`], it is a record, within which a pattern may cross lines.
    Multiline,
}

/// What the kinds of unit that are made of lines need to know.
#[derive(Clone, Copy, Default)]
pub struct UnitRules<'a> {
    pub record_start: Option<&'a dyn Matcher>,
    /// Without it, a text that is searched across lines is one block.
    pub cuts: Option<&'a Cuts<'a>>,
    pub joining: Joining,
    /// Whether a match that crosses CR LF sees both characters.
    pub keeps_crs: bool,
    /// Whether the matchers can find matches that cross NULs, if they are shown a whole block.
    pub crosses_nuls: bool,
    /// Whether the sink takes the lines of a record from a pipe before the record has ended.
    pub shows_open_records: bool,
    pub observe_first_sequences: Option<ObserveSequences<'a>>,
}

/// Takes the sequences of a text's first block, one on each line.
type ObserveSequences<'a> = &'a (dyn Fn(&[u8]) + Sync);

/// When a match is in one unit with a match in the next line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Joining {
    #[default]
    Never,
    /// If it holds the end of its line, so that replacing it may join the lines.
    AfterEnding,
    /// As in ripgrep. A text cannot then be cut.
    Always,
}

/// Where the units of a text end.
#[derive(Clone, Copy)]
pub enum UnitBounds<'a> {
    Lines(LineEnd),
    Ends(&'a [usize]),
}

impl UnitBounds<'_> {
    /// The unit that has the byte at offset `at`.
    #[inline]
    pub fn around(self, text: &[u8], at: usize) -> Range<usize> {
        match self {
            Self::Lines(line_end) => {
                line_end.start_of_line(text, at)..line_end.end_of_line(text, at)
            }
            Self::Ends(ends) => {
                let index = ends.partition_point(|&end| end <= at);
                index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
            }
        }
    }
}

/// One thread's scratch space for a kind of unit, which holds what it made of the last block.
pub enum Units<'a> {
    Lines(LineEnd),
    Sequences(Sequences),
    Records(Records<'a>),
    Multiline(Box<Multiline<'a>>),
}

/// What was selected in a block.
pub struct Selected {
    pub count: u64,
    /// Present if a unit is past the limit. Nothing from there on was selected.
    pub fault: Option<io::Error>,
}

impl<'a> Units<'a> {
    pub fn new(kind: UnitKind, rules: UnitRules<'a>, line_end: LineEnd) -> Self {
        let records = rules.record_start.map(|start| Records::new(start, line_end));
        match (kind, records) {
            (UnitKind::Sequence, _) => Self::Sequences(Sequences::default()),
            (UnitKind::Multiline, records) => {
                Self::Multiline(Box::new(Multiline::new(records, rules, line_end)))
            }
            (UnitKind::Record, Some(records)) => Self::Records(records),
            _ => Self::Lines(line_end),
        }
    }

    /// Puts the next whole units into `block`, as [`Blocks::next`] does with lines.
    pub fn next_block(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        evaluator: Option<&mut Evaluator>,
        open_records: Option<bool>,
    ) -> io::Result<bool> {
        let max_len = blocks.max_line();
        match self {
            Self::Lines(_) | Self::Sequences(_) => blocks.next(block),
            Self::Records(records) => {
                let last_in = &mut |lines: &[u8], seen| records.last_start(lines, seen);
                let mut is_selected = evaluator.zip(open_records).map(|(evaluator, invert)| {
                    let mut is_found = vec![false; evaluator.terms.len()];
                    move |lines: &[u8], seen: usize| {
                        evaluator.note_matches(&lines[seen..], &mut is_found)
                            && evaluator.final_verdict(&is_found) == Some(!invert)
                    }
                });
                let is_selected = is_selected.as_mut().map(|it| it as _);
                let name = records::NAME;
                blocks.next_units(block, Some(Boundaries { name, last_in, is_selected }))
            }
            Self::Multiline(multiline) => {
                let name = multiline.name();
                let mut evaluator = evaluator;
                let last_in = &mut |lines: &[u8], seen| {
                    multiline.last_cut(lines, seen, max_len, evaluator.as_deref_mut())
                };
                blocks.next_units(block, Some(Boundaries { name, last_in, is_selected: None }))
            }
        }
    }

    /// The block as matchers must see it.
    pub fn lines_to_search<'s>(&'s mut self, block: &'s Block) -> &'s [u8] {
        match self {
            Self::Lines(_) | Self::Records(_) => block.bytes(),
            Self::Sequences(sequences) => sequences.unwrap(block),
            Self::Multiline(multiline) => multiline.take_in(block.bytes()),
        }
    }

    /// Fills `hits` as [`Evaluator::select`] does. A unit may have up to `max_len` bytes.
    pub fn select(
        &mut self,
        block: &Block,
        evaluator: &mut Evaluator,
        invert: bool,
        max_len: usize,
        hits: &mut Vec<usize>,
    ) -> Selected {
        let bytes = block.bytes();
        let count_of = |hits: &[usize], all: &dyn Fn() -> u64| match invert {
            true => all().saturating_sub(hits.len() as u64),
            false => hits.len() as u64,
        };
        let (count, too_long) = match self {
            Self::Lines(line_end) => {
                evaluator.select(bytes, None, hits);
                (count_of(hits, &|| line_end.count_lines(bytes)), None)
            }
            Self::Sequences(sequences) => {
                evaluator.select(sequences.unwrap(block), None, hits);
                (count_of(hits, &|| block.records.len() as u64), None)
            }
            Self::Records(records) => {
                records.cut(bytes);
                let too_long = records.drop_from_too_long(block, max_len);
                let len = records.ends.last().copied().unwrap_or(0);
                evaluator.select(&bytes[..len], Some(&records.ends), hits);
                evaluator.given_up.extend(records.take_given_up());
                let continues = records.continues(block);
                if continues {
                    // It was selected and counted for its earlier lines.
                    hits.retain(|&end| end != records.ends[0]);
                    hits.splice(..0, (!invert).then_some(records.ends[0]));
                }
                let count = count_of(hits, &|| records.ends.len() as u64) - u64::from(continues);
                (count, too_long.map(|at| (records::NAME, at)))
            }
            Self::Multiline(multiline) => {
                let (count, too_long) = multiline.select(bytes, evaluator, invert, max_len, hits);
                (count, too_long.map(|at| (multiline.name(), block.offset + at as u64)))
            }
        };
        let fault = too_long.map(|(name, offset)| Blocks::too_long(name, offset, max_len));
        Selected { count, fault }
    }

    /// Whether a line that starts a record is in the last block, or directly after it.
    pub fn has_record_start(&self, block: &Block) -> bool {
        let records = match self {
            Self::Records(records) => Some(records),
            Self::Multiline(multiline) => multiline.records.as_ref(),
            _ => None,
        };
        records.is_some_and(|it| {
            it.first_start.is_some() || !(block.is_last || block.ends_within_unit)
        })
    }

    /// The lines of what was last selected in `block`, where the count of units is one of matches.
    pub fn lines_of_matches(&self, block: &Block) -> Option<u64> {
        let Self::Multiline(multiline) = self else { return None };
        Some(multiline.count_lines(block.bytes()))
    }

    /// The offset in `block` of the unit or line that has this offset in the searched lines.
    pub fn offset_in_block(&self, block: &Block, at: usize) -> usize {
        match self {
            Self::Lines(_) | Self::Records(_) => at,
            Self::Sequences(sequences) => block.records[sequences.record_at(at)].whole.start,
            Self::Multiline(multiline) => multiline.map.original(at),
        }
    }
}
