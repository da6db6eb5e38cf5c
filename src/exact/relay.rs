//! Runs the engines of a plan, each taking over where the one before ran out of budget.

use std::sync::{Arc, OnceLock};

use super::bit_streams::BitStreams;
use super::engine::Runner;
use super::plan::{self, Built, Engine, Plan};
use super::thompson::Thompson;
use crate::budget::{Budget, MICROSECOND, Picoseconds};
use crate::pattern::{Error, Node, Pattern, simplify};
use crate::simd::Level;

pub struct Relay {
    pattern: Arc<Pattern>,
    node: Node,
    level: Level,
    plan: Plan,
    /// For each kind of engine. All but the first of the plan are built only if they get a turn.
    built: [OnceLock<Built>; Engine::ALL.len()],
}

impl Relay {
    /// `tree` gives a tree that is good enough for the job that the relay will do.
    pub fn new(
        pattern: &Arc<Pattern>,
        engine: Engine,
        level: Level,
        tree: impl FnOnce() -> Node,
    ) -> Result<Self, Error> {
        let built: [OnceLock<Built>; Engine::ALL.len()] = Default::default();
        let (node, plan) = match engine {
            Engine::Auto if plan::is_long_list(pattern) => (Node::Empty, plan::for_long_list()),
            Engine::Auto => {
                let node = simplify::share_prefixes(&tree());
                let streams = (node.positions() <= BitStreams::MOST_POSITIONS)
                    .then(|| BitStreams::new(&pattern.alphabet, &node, level).ok())
                    .flatten();
                let plan = plan::choose(
                    pattern,
                    &node,
                    streams.as_ref().map(BitStreams::cost_per_byte),
                    level,
                );
                if let Some(streams) = streams {
                    let description = streams.describe();
                    built[Engine::BitStreams as usize]
                        .get_or_init(|| (Box::new(streams), description));
                }
                (node, plan)
            }
            forced => {
                let node = pattern.tree();
                let engine = plan::build(forced, pattern, &node, level)?;
                built[forced as usize].get_or_init(|| engine);
                (node, plan::forced(forced))
            }
        };
        Ok(Self { pattern: Arc::clone(pattern), node, level, plan, built })
    }

    fn engine(&self, step: usize) -> &Built {
        let engine = self.plan.steps[step].engine;
        self.built[engine as usize].get_or_init(|| {
            // A plan names only engines that take the pattern, and Thompson's takes any.
            plan::build(engine, &self.pattern, &self.node, self.level).unwrap_or_else(|_| {
                (Box::new(Thompson::new(&self.pattern.alphabet, &self.node)), String::new())
            })
        })
    }

    /// What the first engine is expected to cost for each byte.
    pub fn cost_per_byte(&self) -> Picoseconds {
        self.plan.steps[0].cost
    }

    pub fn explain(&self) -> String {
        let names: Vec<&str> = self.plan.steps.iter().map(|step| step.engine.name()).collect();
        let mut text = format!(
            "engine: {}\nwhy: {}\nlayout: {}\n",
            names[0],
            self.plan.reason,
            self.engine(0).1
        );
        if names.len() > 1 {
            text += &format!("on text that slows it: {}\n", names[1..].join(", then "));
        }
        text
    }

    pub fn runner(&self) -> RelayRunner<'_> {
        let steps = &self.plan.steps;
        let leg = |step: usize| {
            let Some(next) = steps.get(step + 1) else { return (None, Budget::unlimited()) };
            // A DFA must be let build its common states before it is judged.
            let slack = if steps[step].engine == Engine::Dfa { 20_000 } else { 500 };
            (None, Budget::new(next.cost, if cfg!(test) { 2 } else { slack } * MICROSECOND))
        };
        RelayRunner { relay: self, legs: (0..steps.len()).map(leg).collect() }
    }
}

pub struct RelayRunner<'a> {
    relay: &'a Relay,
    legs: Vec<(Option<Box<dyn Runner + 'a>>, Budget)>,
}

impl RelayRunner<'_> {
    /// Selects among the lines of `block` from offset `start` on.
    pub fn select(&mut self, block: &[u8], mut start: usize, hits: &mut Vec<usize>) {
        for (step, (runner, budget)) in self.legs.iter_mut().enumerate() {
            if start < block.len() && !budget.rests_for(block.len() - start) {
                let runner = runner.get_or_insert_with(|| self.relay.engine(step).0.runner());
                let first_hit = hits.len();
                let judged = runner.select(&block[start..], hits, budget);
                if start > 0 {
                    hits[first_hit..].iter_mut().for_each(|hit| *hit += start);
                }
                start += judged;
            }
        }
    }

    pub fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize)) {
        // Streams cost as much for one short line as for a whole segment.
        const SHORT_LINE: usize = 256;
        let dfa = self.relay.plan.steps.iter().position(|step| step.engine == Engine::Dfa);
        let step = dfa.filter(|_| line.len() < SHORT_LINE).unwrap_or(0);
        self.legs[step]
            .0
            .get_or_insert_with(|| self.relay.engine(step).0.runner())
            .ends(line, sink);
    }
}
