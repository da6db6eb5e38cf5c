//! Myers' bit vectors, for a string of characters or classes at unit costs.
//!
//! Neighbouring costs in a column differ by at most one, so a column of 64 is two words of
//! differences, and the next takes a few operations and one addition. Longer strings take blocks,
//! of which only those within the bound are kept up (Ukkonen). Eight overlapping stretches of text
//! run in vector lanes. Time is O(k/w) a character on average, so it wins from about k = 20; below
//! that bit streams do less.

use std::sync::Arc;

use fearless_simd::{dispatch, mask64x8, prelude::*, u64x8};

use super::stretches::{self, Stretch};
use crate::engines::budget::Budget;
use crate::engines::{Compiled, End, Runner};
use crate::pattern::narrow::{Narrower, Narrowing, Segment};
use crate::pattern::{Alphabet, Node};
use crate::sys::simd::stream::SEGMENT;
use crate::sys::simd::{self, Level};

const LANES: usize = 8;
const BATCH: usize = 64;

pub struct Myers {
    narrowing: Narrowing,
    /// For each block and code, the positions that match.
    masks: Vec<[u64; 256]>,
    len: usize,
    most: u64,
    margin: usize,
    level: Level,
}

impl Myers {
    pub fn takes(node: &Node) -> bool {
        let is_run = |part: &Node| match part {
            Node::Repeat(repeat) => repeat.max == Some(repeat.min) && Self::takes(&repeat.node),
            other => matches!(other, Node::Set(_)),
        };
        *node != Node::Empty && node.parts().iter().all(is_run)
    }

    pub fn new(alphabet: &Arc<Alphabet>, node: &Node, most: u32, level: Level) -> Option<Self> {
        fn flatten(node: &Node, sets: &mut Vec<u32>) {
            match node {
                Node::Set(set) => sets.push(*set),
                Node::Repeat(repeat) => (0..repeat.min).for_each(|_| flatten(&repeat.node, sets)),
                other => other.children().iter().for_each(|child| flatten(child, sets)),
            }
        }
        let narrowing = Self::takes(node).then(|| Narrowing::for_edits(alphabet)).flatten()?;
        let mut sets = Vec::new();
        flatten(node, &mut sets);
        let masks = sets.chunks(64).map(|block| narrowing.masks(block)).collect();
        let margin = stretches::margin(alphabet, sets.len() + most as usize);
        Some(Self { narrowing, masks, len: sets.len(), most: most.into(), margin, level })
    }

    pub fn describe(&self) -> String {
        format!(
            "Myers' bit vectors in {} blocks and {LANES} lanes, with {}",
            self.masks.len(),
            simd::level_name(self.level)
        )
    }

    /// How many positions a block has.
    #[inline(always)]
    fn height(&self, block: usize) -> u64 {
        (self.len - 64 * block).min(64) as u64
    }
}

/// One block of a column in each lane.
#[derive(Clone, Copy)]
struct Block<S: Simd> {
    /// The positions that cost one more, and one less, than the one before.
    up: u64x8<S>,
    down: u64x8<S>,
    /// The cost of the last position.
    cost: u64x8<S>,
}

impl<S: Simd> Block<S> {
    #[inline(always)]
    fn rising_to(cost: u64x8<S>) -> Self {
        Self { up: u64x8::splat(cost.simd, u64::MAX), down: u64x8::splat(cost.simd, 0), cost }
    }

    /// Takes how the cost just above the block rose and fell, and returns the same for its last row.
    #[inline(always)]
    fn advance(
        &mut self,
        fits: u64x8<S>,
        [rose, fell]: [u64x8<S>; 2],
        height: u64,
    ) -> [u64x8<S>; 2] {
        let vertical = fits | self.down;
        let fits = fits | fell;
        let horizontal = ((fits & self.up) + self.up) ^ self.up | fits;
        let rises = self.down | !(horizontal | self.up);
        let falls = self.up & horizontal;
        let last_row = height as u32 - 1;
        let out = [rises >> last_row & 1, falls >> last_row & 1];
        self.cost += out[0] - out[1];
        let rises = rises << 1 | rose;
        let falls = falls << 1 | fell;
        self.up = falls | !(vertical | rises);
        self.down = rises & vertical;
        out
    }

    #[inline(always)]
    fn restart(&mut self, lanes: mask64x8<S>, cost: u64) {
        let fresh = Self::rising_to(u64x8::splat(self.cost.simd, cost));
        self.up = lanes.select(fresh.up, self.up);
        self.down = lanes.select(fresh.down, self.down);
        self.cost = lanes.select(fresh.cost, self.cost);
    }
}

/// Calls `found` with a lane, an offset in its text at which a match ends, and the cost.
#[inline(always)]
fn run_lanes<S: Simd>(
    simd: S,
    engine: &Myers,
    narrowers: &mut [Narrower; LANES],
    texts: [&[u8]; LANES],
    found: &mut dyn FnMut(usize, usize, u32),
) {
    let zero = u64x8::splat(simd, 0);
    let most = engine.most;
    let terminator = engine.narrowing.alphabet().line_end().byte;
    let mut first = Block::rising_to(zero + engine.height(0));
    // The blocks after the first that may hold a cost within the bound.
    let mut later: Vec<Block<S>> = Vec::new();
    loop {
        let segments: [Option<Segment>; LANES] = Narrower::next_of_each(simd, narrowers, texts);
        let Some(longest) = segments.iter().flatten().map(|segment| segment.len).max() else {
            return;
        };
        let codes = segments
            .each_ref()
            .map(|segment| segment.as_ref().map_or(&[0; SEGMENT], |it| it.codes));
        for start in (0..longest).step_by(BATCH) {
            // Masks are looked up well ahead, since a vector cannot be loaded from fresh small stores.
            let mut masks = [[0; LANES]; BATCH];
            let mut endings = [0u8; BATCH];
            for (lane, codes) in
                codes.iter().enumerate().filter(|&(lane, _)| segments[lane].is_some())
            {
                for (masks, &code) in masks.iter_mut().zip(&codes[start..start + BATCH]) {
                    masks[lane] = engine.masks[0][usize::from(code)];
                }
                for index in
                    simd::set_bits(simd::load(simd, *codes, start).simd_eq(terminator).to_bitmask())
                {
                    endings[index] |= 1 << lane;
                }
            }
            for ((index, masks), ending) in (start..longest).zip(&masks).zip(endings) {
                let mut last_cost = later.last().unwrap_or(&first).cost;
                while later.len() + 1 < engine.masks.len() && last_cost.simd_le(most).any_true() {
                    last_cost += engine.height(later.len() + 1);
                    later.push(Block::rising_to(last_cost));
                }
                for lane in simd::set_bits(last_cost.simd_le(most).to_bitmask()) {
                    if let Some(segment) =
                        segments[lane].as_ref().filter(|segment| index < segment.len)
                    {
                        found(lane, segment.offset(index), last_cost[lane] as u32);
                    }
                }
                let ending = mask64x8::from_bitmask(simd, ending.into());
                let mut changes =
                    first.advance(u64x8::from_slice(simd, masks), [zero; 2], engine.height(0));
                first.restart(ending, engine.height(0));
                for (number, block) in (1..).zip(&mut later) {
                    let fits = u64x8::from_fn(simd, |lane| {
                        engine.masks[number][usize::from(codes[lane][index])]
                    });
                    changes = block.advance(fits, changes, engine.height(number));
                    block.restart(ending, 64 * number as u64 + engine.height(number));
                }
                while let Some(last) = later.last()
                    && last.cost.simd_gt(most + engine.height(later.len())).all_true()
                {
                    later.pop();
                }
            }
        }
    }
}

impl Compiled for Myers {
    fn runner(&self) -> Box<dyn Runner + '_> {
        let narrowers = std::array::from_fn(|_| Narrower::new(&self.narrowing));
        Box::new(Lanes { engine: self, narrowers, found: Default::default() })
    }
}

struct Lanes<'a> {
    engine: &'a Myers,
    narrowers: [Narrower<'a>; LANES],
    found: [Vec<End>; LANES],
}

impl Lanes<'_> {
    /// Passes each end to `keep`, with the list of its lane.
    fn scan(&mut self, text: &[u8], is_line: bool, mut keep: impl FnMut(End, &mut Vec<End>)) {
        let Self { engine, narrowers, found } = self;
        let count = (text.len() / engine.margin).clamp(1, LANES);
        let stretches: [Stretch; LANES] = std::array::from_fn(|lane| match lane < count {
            true => stretches::stretch(text, engine.margin, lane, count).allowing_for_accents(
                engine.narrowing.alphabet(),
                text,
                engine.margin,
            ),
            false => Stretch { read: 0..0, owned: 0..0 },
        });
        let texts = stretches.each_ref().map(|stretch| &text[stretch.read.clone()]);
        for (lane, narrower) in narrowers.iter_mut().enumerate() {
            if is_line && lane < count {
                narrower.start_line()
            } else {
                narrower.start_block(texts[lane])
            }
        }
        let mut report = |lane: usize, offset: usize, cost| {
            let at = stretches[lane].read.start + offset;
            if stretches[lane].owned.contains(&at) {
                keep(End::new(at, cost), &mut found[lane]);
            }
        };
        dispatch!(engine.level, simd => run_lanes(simd, engine, narrowers, texts, &mut report));
    }
}

impl Runner for Lanes<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, _: &mut Budget) -> usize {
        let line_end = self.engine.narrowing.alphabet().line_end();
        self.scan(block, false, |end, lines| {
            if lines.last().is_none_or(|line| line.at <= end.at) {
                lines.push(End::new(line_end.end_of_line(block, end.at), end.cost));
            }
        });
        let mut last = None;
        let lines = self.found.iter_mut().flat_map(|lines| lines.drain(..)).map(|line| line.at);
        hits.extend(lines.filter(|&end| last.replace(end) != Some(end)));
        block.len()
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(End), _: &mut Budget) -> bool {
        self.scan(line, true, |end, ends| ends.push(end));
        self.found.iter_mut().flat_map(|ends| ends.drain(..)).for_each(sink);
        true
    }
}
