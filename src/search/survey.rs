//! A pass over the inputs that selects nothing, for what must be known before the real search.

use std::io;
use std::ops::ControlFlow;

use super::blocks::{BlockOutput, BlockSearch, Turn, search_blocks};
use super::channel::Channel;
use super::driver::search;
use super::output::{Notice, Output};
use super::settings::{Demand, Settings};
use super::text_search::{Findings, TextSearch, TextTask, Worker};
use super::units::{UnitKind, UnitRules, Units};
use crate::input::{Block, Blocks, Inputs};
use crate::pattern::LineEnd;

pub struct Survey<'a> {
    pub unit: UnitKind,
    pub rules: UnitRules<'a>,
    pub line_end: LineEnd,
    /// Is shown every block as matchers see it, on many threads and in any order.
    pub observe: &'a (dyn Fn(&[u8]) + Sync),
}

impl Survey<'_> {
    /// Bad inputs are passed over, since the real search will report them.
    pub fn run(&self, inputs: Inputs, settings: &Settings) {
        let settings = Settings { demand: Demand::Count, max_count: None, ..settings.clone() };
        search(self, inputs, &settings, None, &mut Discarded);
    }
}

impl<'a> TextSearch for Survey<'a> {
    type Scratch = Units<'a>;

    fn scratch(&self) -> Units<'a> {
        Units::new(self.unit, self.rules, self.line_end)
    }

    fn search(
        &self,
        blocks: Blocks,
        task: &TextTask,
        worker: &mut Worker<Units<'a>>,
        channel: &mut Channel,
    ) -> Findings {
        search_blocks(self, blocks, task, worker, channel)
    }
}

impl BlockSearch for Survey<'_> {
    fn next_block(
        &self,
        blocks: &mut Blocks,
        worker: &mut Worker<Self::Scratch>,
    ) -> io::Result<bool> {
        worker.scratch.next_block(blocks, &mut worker.block, None, None)
    }

    fn search_block(&self, block: &Block, _: &Turn, units: &mut Self::Scratch) -> BlockOutput {
        (self.observe)(units.lines_to_search(block));
        BlockOutput::default()
    }
}

struct Discarded;

impl Output for Discarded {
    fn write(&mut self, _: &[u8]) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn flush(&mut self) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn notice(&mut self, _: Notice) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
