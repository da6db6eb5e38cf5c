//! FASTA and FASTQ records as units. Each sequence is searched as one line, without its wraps.

use super::{Selected, Showing, Units, range_at, selected_among};
use crate::index::{Shape, Shapes};
use crate::input::{Block, fastx};
use crate::pattern::nucleotides;
use crate::search::evaluator::Evaluator;
use crate::search::matches::{Matches, Projection, Searched};
use crate::search::presentation::Visit;
use crate::search::text_search::Findings;
use crate::sys::large_buffer::LargeBuffer;

#[derive(Default)]
pub struct Sequences<'a> {
    advice: Option<&'a str>,
    /// The sequences, one on each line, and room after them.
    buffer: LargeBuffer,
    /// For each record of the block, where its line ends.
    ends: Vec<usize>,
}

impl<'a> Sequences<'a> {
    pub fn new(advice: Option<&'a str>) -> Self {
        Self { advice, ..Self::default() }
    }

    fn lines(&self) -> &[u8] {
        &self.buffer[..self.ends.last().copied().unwrap_or(0)]
    }
}

impl Shapes for Sequences<'_> {
    fn shape(&self, _: &[u8]) -> Shape {
        Shape::Whole
    }
}

impl Units for Sequences<'_> {
    fn take_in<'s>(&'s mut self, block: &'s Block) -> &'s [u8] {
        let bytes = block.bytes();
        let needed = bytes.len() + fastx::UNWRAP_SLACK + 1;
        if self.buffer.len() < needed {
            // Pages that are never touched cost nothing, and a new buffer would touch all anew.
            self.buffer = LargeBuffer::new(2 * needed);
        }
        self.ends.clear();
        let mut len = 0;
        for record in &block.records {
            len += record.unwrap(bytes, &mut self.buffer[len..]);
            self.buffer[len] = b'\n';
            len += 1;
            self.ends.push(len);
        }
        self.lines()
    }

    fn select(
        &mut self,
        block: &Block,
        evaluator: &mut Evaluator,
        found: &mut Selected,
    ) -> Findings {
        evaluator.select(self.take_in(block), None, &mut found.hits);
        let hits = found.hits.len();
        let count = if evaluator.invert { self.ends.len() - hits } else { hits };
        let advice =
            self.advice.filter(|_| block.is_first && !nucleotides::are_proteins(self.lines()));
        Findings { advice: advice.map(Into::into), ..Findings::of_count(count as u64) }
    }

    fn show<'a>(&mut self, showing: Showing<'_, 'a>, visit: Visit<'_, 'a>) {
        let Showing { block, mut numbered, found, cursor, evaluator } = showing;
        let searched = Searched { lines: self.lines(), hits: &found.hits };
        for index in selected_among(&self.ends, &found.hits, evaluator.invert) {
            if !cursor.take_selection(1) {
                break;
            }
            let record = &block.records[index];
            let line = range_at(&self.ends, index);
            let text = &searched.lines[line.start..line.end - 1];
            let projection = Projection::Unwrapped {
                sequence: &block.bytes()[record.sequence.clone()],
                start: record.sequence.start - record.whole.start,
            };
            let matches = (!evaluator.invert).then_some(Matches {
                evaluator,
                searched,
                text,
                place: Some(line),
                projection,
            });
            visit(&cursor.noted(numbered.unit(record.whole.clone(), true)), matches);
        }
    }

    fn offset_in_block(&mut self, block: &Block, at: usize) -> usize {
        block.records[self.ends.partition_point(|&end| end <= at)].whole.start
    }
}
