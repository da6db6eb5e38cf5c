//! Reports which queries are subsequences of a whole text, and where they complete.

use std::io;

use super::channel::Channel;
use super::context::Unit;
use super::output::Totals;
use super::selection::ListedUnits;
use super::settings::Settings;
use super::sink::Sink;
use super::text_search::{Findings, TextSearch, TextTask, Worker};
use crate::engines::Plan;
use crate::engines::subseq::Queries;
use crate::engines::subseq::index::Index;
use crate::engines::subseq::levels::{LeveledIndex, NumberedText};
use crate::engines::subseq::whole::Completions;
use crate::input::{Block, Blocks};
use crate::sys::simd;

/// Its units are the queries. Each has as its offset where it completes, unless it does not.
pub struct WholeQuery {
    pub queries: Queries,
    /// The queries as they were given.
    pub names: Vec<String>,
    /// Whether the queries that the text lacks are the selected ones.
    pub invert: bool,
    /// The structure that answers the queries, if one is to be built. Windows must be unbounded.
    pub structure: Option<Structure>,
}

pub struct WholeSearch<'a> {
    pub query: &'a WholeQuery,
    pub settings: &'a Settings,
    pub sink: &'a dyn Sink,
}

/// The size of the thesis's subsequence index in memory.
#[derive(Clone, Copy, Debug)]
pub struct Structure {
    pub levels: u32,
    pub max_memory: usize,
}

impl TextSearch for WholeSearch<'_> {
    type Scratch = ();

    fn scratch(&self) {}

    fn search(
        &self,
        blocks: &mut Blocks,
        task: &TextTask,
        worker: &mut Worker<()>,
        channel: &mut Channel,
    ) -> Findings {
        let mut answers =
            Answers { search: self, task, channel, given: 0, totals: Totals::default() };
        let is_not_utf8 =
            self.expects_utf8(task) && self.index().is_some_and(Index::has_invalid_bytes);
        let mut findings = Findings { is_not_utf8, ..Findings::default() };
        findings.fault = match self.index().filter(|_| self.query.asks_index()) {
            _ if task.enough == 0 => None,
            Some(index) => {
                index.completions(&self.query.queries).map(|ends| answers.give(&ends, true)).err()
            }
            None => {
                let mut input =
                    WholeInput { blocks, block: &mut worker.block, findings: &mut findings };
                match self.query.structure {
                    Some(structure) => self.build(structure, &mut input, &mut answers).err(),
                    None => self.scan(&mut input, &mut answers).err(),
                }
            }
        };
        Findings { totals: answers.totals, ..findings }
    }
}

impl WholeQuery {
    fn asks_index(&self) -> bool {
        self.queries.are_unbounded() && self.structure.is_none()
    }

    pub fn plan(&self, has_index: bool) -> Plan {
        match self.structure {
            Some(Structure { levels, .. }) => {
                Plan::new("levels", "it was asked for").with("levels", levels.to_string())
            }
            None if !self.asks_index() => Plan::new("windows", "it matters where a window starts"),
            None if has_index => Plan::new("index", "each letter is one successor search"),
            None => Plan::new("greedy", "each letter is sought once, with vectors"),
        }
    }
}

impl WholeSearch<'_> {
    fn expects_utf8(&self, task: &TextTask) -> bool {
        task.expects_utf8() && self.query.queries.pattern.has_non_ascii
    }

    fn index(&self) -> Option<&Index> {
        self.settings.stored.as_deref()
    }

    /// Reads the next block and shows it to `take`. Returns false if there is none.
    fn read_block(
        &self,
        input: &mut WholeInput,
        answers: &mut Answers,
        take: impl FnOnce(&Block) -> io::Result<()>,
    ) -> io::Result<bool> {
        let WholeInput { blocks, block, findings } = input;
        let task = answers.task;
        if task.run.is_stopped() || !blocks.next(block)? {
            return Ok(false);
        }
        let bytes = block.bytes();
        self.index().map_or(Ok(()), |index| index.check_text(block.offset, bytes.len()))?;
        take(block)?;
        block.check()?;
        findings.is_not_utf8 |=
            self.expects_utf8(task) && simdutf8::basic::from_utf8(bytes).is_err();
        answers.totals.bytes_searched += bytes.len() as u64;
        answers.totals.bytes_decoded += bytes.len() as u64;
        if blocks.is_mapped() {
            task.run.count_mapped(bytes.len());
        }
        Ok(true)
    }

    fn build(
        &self,
        structure: Structure,
        input: &mut WholeInput,
        answers: &mut Answers,
    ) -> io::Result<()> {
        let mut text =
            NumberedText::new(&self.query.queries, input.blocks.offset(), structure.max_memory);
        let mut feed =
            |block: &Block| text.feed(block.bytes(), block.offset).map_err(io::Error::other);
        while self.read_block(input, answers, &mut feed)? {}
        let index = LeveledIndex::new(text, structure.levels).map_err(io::Error::other)?;
        answers.give(&index.completions(&self.query.queries), true);
        Ok(())
    }

    fn scan(&self, input: &mut WholeInput, answers: &mut Answers) -> io::Result<()> {
        let task = answers.task;
        let mut completions =
            Completions::new(&self.query.queries, input.blocks.offset(), simd::level());
        let count = completions.ends.len();
        // A count does not care in which order queries complete.
        let is_counted = |pending: usize| {
            !task.feeds_sink && !self.query.invert && (count - pending) as u64 >= task.enough
        };
        while completions.pending() > 0
            && !is_counted(completions.pending())
            && !answers.are_enough()
        {
            let feed = |block: &Block| {
                completions.feed(block.bytes(), block.offset);
                Ok(())
            };
            if !self.read_block(input, answers, feed)? {
                break;
            }
            answers.give(&completions.ends, false);
        }
        answers.give(&completions.ends, true);
        Ok(())
    }
}

/// A text that is being read, and what has been noticed of it.
struct WholeInput<'a, 'b> {
    blocks: &'a mut Blocks<'b>,
    block: &'a mut Block,
    findings: &'a mut Findings,
}

/// Gives the answers in the order of the queries.
struct Answers<'a, 'c> {
    search: &'a WholeSearch<'a>,
    task: &'a TextTask<'a>,
    channel: &'a mut Channel<'c>,
    given: usize,
    totals: Totals,
}

impl Answers<'_, '_> {
    fn are_enough(&self) -> bool {
        self.totals.selected_units >= self.task.enough
    }

    /// Until `is_final`, a query with no end may yet get one.
    fn give(&mut self, ends: &[Option<u64>], is_final: bool) {
        let mut units = ListedUnits::default();
        while let Some(end) =
            ends.get(self.given).filter(|end| (is_final || end.is_some()) && !self.are_enough())
        {
            let is_selected = end.is_some() != self.search.query.invert;
            self.totals.selected_units += u64::from(is_selected);
            if is_selected && self.task.feeds_sink {
                let bytes = self.search.query.names[self.given].as_bytes();
                let (offset, pattern) = (end.unwrap_or(0), Some(self.given));
                units.push(Unit { bytes, offset, pattern, is_selected, ..Unit::default() });
            }
            self.given += 1;
        }
        let must_flush = self.task.text.is_stream && units.size() > 0;
        let write = &mut |bytes: &[u8]| self.task.write(bytes, &mut self.totals, self.channel);
        self.task.show_listed(self.search.sink, &mut units, write);
        if must_flush {
            self.channel.flush();
        }
    }
}
