//! Bit streams along the text, as in Parabix: the word runs over positions in the text, not states.
//!
//! A marker is a bit at a position that some prefix of the pattern can reach. One vector compare
//! gives a class's stream for 64 characters; a step is then an AND and a shift for 512, and a class
//! under a star is one long addition. What leaves a segment is carried into the next. Operations
//! on empty streams are skipped. Time is O(mn/w), with no dependence on how many states are alive.
//! It loses on very large patterns, and on a loop of a group that runs long, which takes a pass over
//! the segment for each turn. A loop passes only unseen markers on, so the time stays linear.

mod inputs;
mod program;

use std::sync::Arc;

use fearless_simd::{dispatch, prelude::*, u64x8};

use super::engine::{Compiled, Runner};
use crate::budget::{Budget, NANOSECOND, Picoseconds};
use crate::pattern::narrow::{Narrower, Narrowing};
use crate::pattern::{Alphabet, Node};
use crate::simd::stream::{Adder, SEGMENT, Shifter, Stream, VECTORS, any_set};
use crate::simd::{self, Level};
use inputs::{Inputs, Values};
use program::{Action, EVERYWHERE, Op, Program, RESULT};

/// Each loop takes a stream in each thread.
const MOST_LOOPS: usize = 1 << 14;

pub struct BitStreams {
    program: Program,
    level: Level,
    /// What one operation costs on one segment.
    op_cost: Picoseconds,
}

impl BitStreams {
    /// The error says what the engine does not take.
    pub fn new(alphabet: &Arc<Alphabet>, node: &Node, level: Level) -> Result<Self, &'static str> {
        let narrowing = Narrowing::for_exact(alphabet, node).ok_or(Narrowing::TOO_MANY_SYMBOLS)?;
        let program = Program::new(Inputs::new(narrowing), node);
        if program.loops > MOST_LOOPS {
            return Err("so many loops");
        }
        Ok(Self { program, level, op_cost: 16 * NANOSECOND * simd::slowdown(level) })
    }

    /// The cost for each byte if every operation runs once.
    pub fn cost_per_byte(&self) -> Picoseconds {
        const OPS_PER_CLASS: usize = 4;
        let (classes, derived) = self.program.inputs.counts();
        let ops = self.program.ops.len() + derived + OPS_PER_CLASS * classes;
        ops as u64 * self.op_cost / SEGMENT as u64
    }

    pub fn describe(&self) -> String {
        let (ops, classes) = (self.program.ops.len(), self.program.inputs.counts().0);
        format!("{ops} operations on {classes} classes, with {}", simd::level_name(self.level))
    }
}

impl Compiled for BitStreams {
    fn runner(&self) -> Box<dyn Runner + '_> {
        let program = &self.program;
        let mut registers = vec![Stream::EMPTY; program.registers];
        registers[EVERYWHERE] = Stream::FULL;
        let machine = Machine {
            values: Values::new(&program.inputs),
            alive: (0..program.registers).map(|register| register == EVERYWHERE).collect(),
            registers,
            seen: vec![Stream::EMPTY; program.loops],
            seen_in: vec![0; program.loops],
            segment: 0,
            carries_in: Carries::new(program.ops.len()),
            carries_out: Carries::new(program.ops.len()),
        };
        Box::new(StreamRunner {
            engine: self,
            narrower: Narrower::new(&program.inputs.narrowing),
            machine,
        })
    }
}

struct StreamRunner<'a> {
    engine: &'a BitStreams,
    narrower: Narrower<'a>,
    machine: Machine<'a>,
}

impl Runner for StreamRunner<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, budget: &mut Budget) -> usize {
        self.narrower.start_block(block);
        let (first_hit, ops) = (hits.len(), &self.engine.program.ops);
        let stop = self.scan(block, ops, budget, &mut Report::Lines(hits));
        if let Some(last) = hits[first_hit..].last_mut() {
            // The made-up ending of an unfinished line lies past the block.
            *last = block.len().min(*last);
        }
        let line_end = self.engine.program.inputs.narrowing.alphabet().line_end();
        stop.map_or(block.len(), |stop| line_end.start_of_line(block, stop))
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize)) {
        self.narrower.start_line();
        let program = &self.engine.program;
        self.scan(
            line,
            &program.ops[..program.ends_at],
            &mut Budget::unlimited(),
            &mut Report::Ends(sink),
        );
    }
}

/// Where the markers that a program leaves are sent.
enum Report<'a> {
    Lines(&'a mut Vec<usize>),
    Ends(&'a mut dyn FnMut(usize)),
}

impl StreamRunner<'_> {
    /// Returns the offset at which the budget ran out, if it did.
    fn scan(
        &mut self,
        text: &[u8],
        ops: &[Op],
        budget: &mut Budget,
        report: &mut Report,
    ) -> Option<usize> {
        dispatch!(self.engine.level, simd => self.scan_with(simd, text, ops, budget, report))
    }

    #[inline(always)]
    fn scan_with<S: Simd>(
        &mut self,
        simd: S,
        text: &[u8],
        ops: &[Op],
        budget: &mut Budget,
        report: &mut Report,
    ) -> Option<usize> {
        let machine = &mut self.machine;
        machine.values.start_text();
        machine.carries_out.clear();
        let mut last_cost = 0;
        while let Some(segment) = self.narrower.next(simd, text) {
            if !budget.spend(last_cost) {
                return Some(segment.start());
            }
            last_cost = machine.run(simd, ops, segment.codes) * self.engine.op_cost;
            budget.earn(segment.len);
            if !machine.alive[RESULT] {
                continue;
            }
            let result = &machine.registers[RESULT];
            for word in simd::set_bits(result.busy_words(simd)) {
                let indices = simd::set_bits(result.0[word]).map(|bit| word * 64 + bit);
                for index in indices.take_while(|&index| index < segment.len) {
                    match report {
                        Report::Lines(hits) => hits.push(segment.offset(index) + 1),
                        Report::Ends(sink) => sink(segment.offset(index)),
                    }
                }
            }
        }
        None
    }
}

/// For each operation, the markers that it moves from one segment into the next.
struct Carries {
    words: Vec<u64>,
    /// The operations that have any.
    ops: Vec<usize>,
}

impl Carries {
    fn new(ops: usize) -> Self {
        Self { words: vec![0; ops], ops: Vec::new() }
    }

    #[inline(always)]
    fn add(&mut self, op: usize, word: u64) {
        if word != 0 {
            if self.words[op] == 0 {
                self.ops.push(op);
            }
            self.words[op] |= word;
        }
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.ops.drain(..).for_each(|op| self.words[op] = 0);
    }

    /// `ops` must be sorted.
    #[inline(always)]
    fn any_between(&self, first: usize, end: usize) -> bool {
        self.ops.get(self.ops.partition_point(|&op| op < first)).is_some_and(|&op| op < end)
    }
}

struct Machine<'a> {
    values: Values<'a>,
    registers: Vec<Stream>,
    /// A register that is not alive counts as empty, whatever it holds.
    alive: Vec<bool>,
    /// For each loop, the markers that have come out of it, and the segment in which they did.
    seen: Vec<Stream>,
    seen_in: Vec<u64>,
    segment: u64,
    carries_in: Carries,
    carries_out: Carries,
}

impl Machine<'_> {
    /// Runs the program on one segment. Returns how many operations had work to do.
    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, ops: &[Op], codes: &[u8; SEGMENT]) -> u64 {
        self.segment += 1;
        self.carries_in.clear();
        std::mem::swap(&mut self.carries_in, &mut self.carries_out);
        self.carries_in.ops.sort_unstable();
        let (mut at, mut worked) = (0, 0);
        while let Some(op) = ops.get(at) {
            let carry = std::mem::take(&mut self.carries_in.words[at]);
            if let Action::Again { index, body } = op.action {
                worked += 1;
                if self.turn_loop(simd, index, op.target) {
                    at = body;
                    continue;
                }
            } else if self.alive[op.source] || carry != 0 {
                worked += 1;
                let carry = self.apply(simd, op, carry, codes);
                self.carries_out.add(at, carry);
            } else if !matches!(op.action, Action::Merge) {
                self.alive[op.target] = false;
            }
            at += 1;
            if !self.alive[op.target]
                && op.empty_until > at
                && !self.carries_in.any_between(at, op.empty_until)
            {
                at = op.empty_until;
            }
        }
        self.values.end_segment(codes);
        worked
    }

    /// Returns the carry for the next segment.
    #[inline(always)]
    fn apply<S: Simd>(&mut self, simd: S, op: &Op, carry: u64, codes: &[u8; SEGMENT]) -> u64 {
        let other = match op.action {
            Action::Step(input)
            | Action::Leap { behind: input, .. }
            | Action::Star(input)
            | Action::Keep(input) => self.values.get(simd, codes, input),
            _ => &Stream::FULL,
        };
        let merges = matches!(op.action, Action::Merge) && self.alive[op.target];
        if !self.alive[op.source] {
            self.registers[op.source] = Stream::EMPTY;
        }
        let registers = self.registers.as_mut_slice();
        let mut any = u64x8::splat(simd, 0);
        macro_rules! for_each_vector {
            (|$vector:ident, $markers:ident| $result:expr) => {
                for $vector in 0..VECTORS {
                    let $markers = registers[op.source].get(simd, $vector);
                    let result = $result;
                    registers[op.target].set($vector, result);
                    any |= result;
                }
            };
        }
        let mut shifter = Shifter::new(simd, carry);
        let carry = match op.action {
            Action::Step(_) => {
                for_each_vector!(|at, markers| shifter.shift(markers & other.get(simd, at), 1));
                shifter.last_word() & 1 << 63
            }
            Action::Leap { by, optional, .. } => {
                let stay = u64x8::splat(simd, if optional { u64::MAX } else { 0 });
                for_each_vector!(
                    |at, markers| shifter.shift(markers, by) & other.get(simd, at) | markers & stay
                );
                shifter.last_word() & u64::MAX << (64 - by)
            }
            Action::Star(_) => {
                // A marker added to a run of ones flips the rest of the run and the bit after it.
                let mut adder = Adder { carry };
                for_each_vector!(|at, markers| {
                    let class = other.get(simd, at);
                    adder.add(markers & class, class) ^ class | markers
                });
                adder.carry
            }
            Action::Merge if merges => {
                for_each_vector!(|at, markers| markers | registers[op.target].get(simd, at));
                0
            }
            Action::Keep(_) | Action::Copy | Action::Merge | Action::Again { .. } => {
                for_each_vector!(|at, markers| markers & other.get(simd, at));
                0
            }
        };
        self.alive[op.target] = any_set(any);
        carry
    }

    /// Leaves the unseen markers in `register` and returns true; if there are none, all it has seen.
    #[inline(always)]
    fn turn_loop<S: Simd>(&mut self, simd: S, index: usize, register: usize) -> bool {
        let (markers, seen) = (&mut self.registers[register], &mut self.seen[index]);
        let has_seen = self.seen_in[index] == self.segment;
        if self.alive[register] {
            if !has_seen {
                seen.clone_from(markers);
                self.seen_in[index] = self.segment;
                return true;
            }
            let mut any = u64x8::splat(simd, 0);
            for at in 0..VECTORS {
                let unseen = markers.get(simd, at) & !seen.get(simd, at);
                markers.set(at, unseen);
                seen.set(at, seen.get(simd, at) | unseen);
                any |= unseen;
            }
            if any_set(any) {
                return true;
            }
        }
        if has_seen {
            markers.clone_from(seen);
        }
        self.alive[register] = has_seen;
        false
    }
}
