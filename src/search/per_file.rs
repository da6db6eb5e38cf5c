//! Judges a condition on each text as a whole, in a pass before the search.

use std::collections::VecDeque;
use std::io;

use super::condition::Evaluator;
use super::units::Units;
use crate::input::{Block, Blocks, Input, Opener};

/// Whether a text meets the condition, as far as it could be read, and what stopped the reading.
pub struct Verdict {
    pub is_met: bool,
    pub fault: Option<io::Error>,
}

/// One thread's state for the first pass.
pub struct Judge<'a> {
    pub evaluator: Evaluator<'a>,
    pub units: Units<'a>,
    pub invert: bool,
    /// One for each text of the last input that can be opened.
    pub verdicts: VecDeque<Verdict>,
}

impl Judge<'_> {
    /// The input is read again afterwards, so it must be no stream.
    pub fn judge(&mut self, input: &Input, opener: &Opener, block: &mut Block) -> io::Result<()> {
        self.verdicts.clear();
        // The search counts what it passes over and reads, so this pass must not.
        let opener = Opener { filters: opener.filters.clone(), ..Opener::new(opener.reading) };
        let mut texts = opener.open(input, block)?;
        while let Some((_, text)) = texts.next(block) {
            let Ok(mut text) = text else { continue };
            let mut is_found = vec![false; self.evaluator.terms.len()];
            let fault = self.find_terms(&mut text.blocks, block, &mut is_found).err();
            text.blocks.release(block);
            let is_met = self.evaluator.verdict(&is_found) != self.invert;
            self.verdicts.push_back(Verdict { is_met, fault });
        }
        Ok(())
    }

    /// Notes which terms match somewhere, and stops once the rest cannot matter.
    fn find_terms(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        is_found: &mut [bool],
    ) -> io::Result<()> {
        while self.evaluator.final_verdict(is_found).is_none()
            && self.units.next_block(blocks, block, Some(&mut self.evaluator), None)?
        {
            if !self.evaluator.note_matches(self.units.lines_to_search(block), is_found) {
                let offset = block.offset;
                let cause = format!("PCRE2 gave up on a line from offset {offset} on");
                return Err(io::Error::other(cause));
            }
            block.check()?;
        }
        Ok(())
    }
}
