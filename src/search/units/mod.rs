//! The units that a condition selects. Each kind turns a block into lines that matchers can search,
//! and turns their hits back into ranges of the block.

mod cuts;
mod joined_lines;
mod lines;
mod records;
mod runs;
mod sequences;
mod whole_texts;

use std::io;
use std::ops::Range;

pub use cuts::Cuts;
pub use joined_lines::JoinedLines;
pub use lines::{selected_lines, show_lines};
pub use records::{RecordRules, RecordStart, Records, for_each_line};
pub use runs::{Joining, RunRules, Runs};
pub use whole_texts::WholeTexts;

use super::context::{NumberedBlock, TextCursor};
use super::evaluator::Evaluator;
use super::fields::TextState;
use super::presentation::Visit;
use super::text_search::Findings;
use crate::index::{Lookup, Shapes};
use crate::input::{Block, Blocks, Input, Opener};
use crate::pattern::LineEnd;
use crate::records::time::Time;

#[derive(Clone)]
pub enum UnitKind {
    Line,
    /// A FASTA or FASTQ record. The reader must cut blocks between those.
    Sequence {
        /// What is said once, if a text is of nucleotides.
        advice: Option<String>,
    },
    /// The lines from one that starts a record up to the next.
    Record(RecordRules),
    /// The lines that a match covers, with those of the matches that share a line with it.
    Run(RunRules),
}

impl UnitKind {
    pub fn record_start(&self) -> Option<&RecordStart> {
        if let Self::Record(rules) = self { rules.start.as_ref() } else { None }
    }

    /// A unit may have up to `max_len` bytes.
    pub fn units(&self, line_end: LineEnd, max_len: usize) -> Box<dyn Units + '_> {
        match self {
            Self::Line => Box::new(lines::Lines(line_end)),
            Self::Sequence { advice } => Box::new(sequences::Sequences::new(advice.as_deref())),
            Self::Record(rules) => {
                Box::new(Records::new(rules.clone(), self.record_start(), line_end, max_len))
            }
            Self::Run(rules) => Box::new(Runs::new(rules, line_end, max_len)),
        }
    }
}

/// One thread's way of selecting a kind of unit. It holds what it made of the last block.
pub trait Units: Shapes {
    /// Reads an input once before its search, if a unit is more than a block can hold.
    fn read_ahead(
        &mut self,
        _: &Input,
        _: &Opener,
        _: Option<&Lookup>,
        _: &mut Block,
    ) -> io::Result<()> {
        Ok(())
    }

    /// Whether the input's next text may have selected units, and what stopped the reading ahead.
    fn admit_text(&mut self) -> (bool, Option<io::Error>) {
        (true, None)
    }

    /// Puts the next whole units into `block`, as [`Blocks::next`] does with lines.
    fn next_block(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        _: &mut Evaluator,
        _: &mut TextState,
    ) -> io::Result<bool> {
        blocks.next(block)
    }

    /// The block as matchers must see it.
    fn take_in<'s>(&'s mut self, block: &'s Block) -> &'s [u8] {
        block.bytes()
    }

    /// Counts the selected units. If one is past the limit, nothing from there on is selected.
    fn select(
        &mut self,
        block: &Block,
        evaluator: &mut Evaluator,
        found: &mut Selected,
    ) -> Findings;

    /// The lines of the last block that are shown before the first of its text's units that is.
    fn header(&self) -> Range<usize> {
        0..0
    }

    /// Shows what was last selected, with its context.
    fn show<'a>(&mut self, showing: Showing<'_, 'a>, visit: Visit<'_, 'a>);

    /// Whether [`show_lines`] can show them.
    fn are_lines(&self) -> bool {
        false
    }

    /// The offset in `block` of the unit or line that has this offset in the searched lines.
    fn offset_in_block(&mut self, _: &Block, at: usize) -> usize {
        at
    }
}

/// What was selected in a block.
#[derive(Default)]
pub struct Selected {
    /// The ends of the searched lines or units that meet the condition, before it is inverted.
    pub hits: Vec<usize>,
    /// The selected units, unless they are lines or sequences, for which the hits are enough.
    pub units: Vec<SelectedUnit>,
}

pub struct SelectedUnit {
    /// Its lines in the block.
    pub bytes: Range<usize>,
    /// The same in the searched lines.
    pub text: Range<usize>,
    /// The indices of its matches among those of the block, if they are known.
    pub spans: Option<Range<usize>>,
    /// Known only if something needs it.
    pub time: Option<Time>,
}

impl SelectedUnit {
    /// One whose bytes are searched as they are.
    #[inline]
    pub fn of(bytes: Range<usize>) -> Self {
        Self { text: bytes.clone(), bytes, spans: None, time: None }
    }

    /// It counts once for each match, if those are known.
    pub fn count(&self) -> u64 {
        self.spans.as_ref().map_or(1, Range::len) as u64
    }
}

/// All that showing the units of a block takes.
pub struct Showing<'s, 'a> {
    pub block: &'s Block,
    pub numbered: NumberedBlock<'s>,
    pub found: &'s Selected,
    pub cursor: &'s mut TextCursor,
    pub evaluator: &'s mut Evaluator<'a>,
}

/// Where the units of a text end.
#[derive(Clone, Copy)]
pub enum UnitBounds<'a> {
    Lines(LineEnd),
    Ends(&'a [usize]),
}

impl UnitBounds<'_> {
    #[inline]
    pub fn starting_at(self, text: &[u8], start: usize) -> Range<usize> {
        match self {
            Self::Lines(line_end) => start..line_end.end_of_line(text, start),
            Self::Ends(_) => self.around(text, start),
        }
    }

    /// The unit that has the byte at offset `at`.
    #[inline]
    pub fn around(self, text: &[u8], at: usize) -> Range<usize> {
        match self {
            Self::Lines(line_end) => {
                line_end.start_of_line(text, at)..line_end.end_of_line(text, at)
            }
            Self::Ends(ends) => range_at(ends, ends.partition_point(|&end| end <= at)),
        }
    }
}

/// One of the ranges that follow each other from 0, and have these `ends`.
#[inline]
pub fn range_at(ends: &[usize], index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}

/// The indices of the `ends` that are among `hits`, or with `invert` of the others.
fn selected_among(ends: &[usize], hits: &[usize], invert: bool) -> impl Iterator<Item = usize> {
    let mut hits = hits.iter().peekable();
    (0..ends.len()).filter(move |&index| hits.next_if_eq(&&ends[index]).is_some() != invert)
}
