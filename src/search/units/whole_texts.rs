//! Whole texts as units. A condition is judged on each in a pass before the search, and the smaller
//! units of a text that meets it are then selected as usual.

use std::collections::VecDeque;
use std::io;

use super::{Selected, Showing, Units};
use crate::index::{Lookup, Shape, Shapes};
use crate::input::{Block, Blocks, Input, Opener};
use crate::search::evaluator::Evaluator;
use crate::search::fields::{Census, TextState};
use crate::search::presentation::Visit;
use crate::search::text_search::Findings;

pub struct WholeTexts<'a> {
    parts: Box<dyn Units + 'a>,
    /// Of the condition that a whole text must meet.
    evaluator: Evaluator<'a>,
    /// One for each text of the last input that can be opened.
    verdicts: VecDeque<(bool, Option<io::Error>)>,
}

impl<'a> WholeTexts<'a> {
    pub fn new(parts: Box<dyn Units + 'a>, evaluator: Evaluator<'a>) -> Self {
        Self { parts, evaluator, verdicts: VecDeque::new() }
    }

    /// Notes which terms match somewhere, and stops once the rest cannot matter.
    fn find_terms(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        is_found: &mut [bool],
        text: &mut TextState,
    ) -> io::Result<()> {
        while self.evaluator.final_verdict(is_found).is_none()
            && self.parts.next_block(blocks, block, &mut self.evaluator, text)?
        {
            blocks.filter.iter().try_for_each(|filter| filter.apply(block))?;
            if !self.evaluator.note_matches(self.parts.take_in(block), is_found) {
                let cause = format!("PCRE2 gave up on a line from offset {} on", block.offset);
                return Err(io::Error::other(cause));
            }
            block.check()?;
        }
        Ok(())
    }
}

impl Shapes for WholeTexts<'_> {
    fn shape(&self, name: &[u8]) -> Shape {
        self.parts.shape(name)
    }

    fn record_starts(&mut self, lines: &[u8]) -> Vec<usize> {
        self.parts.record_starts(lines)
    }

    fn delimiter(&self, name: &[u8], top: &[u8]) -> Option<u8> {
        self.parts.delimiter(name, top)
    }
}

impl Units for WholeTexts<'_> {
    /// The input is read again afterwards, so it must be no stream.
    fn read_ahead(
        &mut self,
        input: &Input,
        opener: &Opener,
        lookup: Option<&Lookup>,
        block: &mut Block,
    ) -> io::Result<()> {
        self.verdicts.clear();
        // The search counts what it passes over and reads, so this pass must not.
        let opener = Opener { filters: opener.filters.clone(), ..Opener::new(opener.reading) };
        let indexed = lookup
            .and_then(|it| it.open(input, &opener, &mut Default::default(), &mut *self.parts));
        let mut texts = indexed.map_or_else(|| opener.open(input, block), Ok)?;
        while let Some((member, text)) = texts.next(block) {
            let Ok(mut text) = text else { continue };
            let mut is_found = vec![false; self.evaluator.terms.len()];
            let name = [input.path.as_os_str().as_encoded_bytes(), &member].concat();
            let census = Census::default();
            census.close();
            let mut state = TextState::new(&name, input.modified(), &census);
            let fault = self.find_terms(&mut text.blocks, block, &mut is_found, &mut state).err();
            text.blocks.release(block);
            let is_met = self.evaluator.verdict(&is_found) != self.evaluator.invert;
            self.verdicts.push_back((is_met, fault));
        }
        Ok(())
    }

    fn admit_text(&mut self) -> (bool, Option<io::Error>) {
        self.verdicts.pop_front().unwrap_or((true, None))
    }

    fn next_block(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        evaluator: &mut Evaluator,
        text: &mut TextState,
    ) -> io::Result<bool> {
        self.parts.next_block(blocks, block, evaluator, text)
    }

    fn header(&self) -> std::ops::Range<usize> {
        self.parts.header()
    }

    fn select(
        &mut self,
        block: &Block,
        evaluator: &mut Evaluator,
        found: &mut Selected,
    ) -> Findings {
        self.parts.select(block, evaluator, found)
    }

    fn show<'a>(&mut self, showing: Showing<'_, 'a>, visit: Visit<'_, 'a>) {
        self.parts.show(showing, visit)
    }

    fn offset_in_block(&mut self, block: &Block, at: usize) -> usize {
        self.parts.offset_in_block(block, at)
    }
}
