//! Chooses the engines for a pattern. The measurements behind it are in `docs/engines.md`.

use super::aho_corasick::AhoCorasick;
use super::bit_streams::BitStreams;
use super::dfa::Dfa;
use super::engine::Compiled;
use super::shift_and::ShiftAnd;
use super::thompson::Thompson;
use super::{four_russians, word_parallel};
use crate::budget::{NANOSECOND, Picoseconds};
use crate::pattern::{Error, Node, Pattern};
use crate::simd::Level;

/// An algorithm for exact search. All give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Whatever is fastest for the pattern and the text, behind a literal filter.
    #[default]
    Auto,
    /// Thompson's state-set simulation.
    Thompson,
    /// Small subautomata with shared tables.
    FourRussians,
    /// Closures by word arithmetic.
    WordParallel,
    /// A lazy DFA with a bounded cache.
    Dfa,
    /// Bit streams along the text.
    BitStreams,
    /// One word of state. Takes up to 64 positions, and no assertions.
    ShiftAnd,
    /// A trie with failure links. Takes only plain strings.
    AhoCorasick,
}

impl Engine {
    pub(crate) const ALL: [Self; 8] = [
        Self::Auto,
        Self::Thompson,
        Self::FourRussians,
        Self::WordParallel,
        Self::Dfa,
        Self::BitStreams,
        Self::ShiftAnd,
        Self::AhoCorasick,
    ];

    /// The name that `--engine` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Thompson => "thompson",
            Self::FourRussians => "four-russians",
            Self::WordParallel => "word-parallel",
            Self::Dfa => "dfa",
            Self::BitStreams => "bit-streams",
            Self::ShiftAnd => "shift-and",
            Self::AhoCorasick => "aho-corasick",
        }
    }
}

pub const DFA_COST: Picoseconds = 2 * NANOSECOND;
pub const AHO_CORASICK_COST: Picoseconds = 10 * NANOSECOND;

/// An engine, and what it is expected to cost for each byte.
#[derive(Clone, Copy)]
pub struct Step {
    pub engine: Engine,
    pub cost: Picoseconds,
}

/// Engines in the order in which they are tried. Each hands over when it gets slower than the next.
pub struct Plan {
    pub steps: Vec<Step>,
    pub reason: String,
}

/// Whether the patterns are a list for Aho-Corasick, which needs no tree.
pub fn is_long_list(pattern: &Pattern) -> bool {
    // Past this size bit streams are no faster, and the DFA's states outgrow the caches.
    const MOST_FOR_STREAMS: u64 = 4000;
    pattern.strings().is_some() && pattern.positions() > MOST_FOR_STREAMS
}

pub fn forced(engine: Engine) -> Plan {
    Plan { steps: vec![Step { engine, cost: 0 }], reason: "it was asked for with --engine".into() }
}

pub fn for_long_list() -> Plan {
    let steps = vec![Step { engine: Engine::AhoCorasick, cost: AHO_CORASICK_COST }];
    Plan { steps, reason: "the patterns are a long list of plain strings".into() }
}

/// `streams` is the cost of bit streams with all their operations at work, if they take the pattern.
pub fn choose(pattern: &Pattern, node: &Node, streams: Option<Picoseconds>, level: Level) -> Plan {
    let step = |engine, cost| Step { engine, cost };
    let simulation = simulation(pattern, node, level);
    let dfa = step(Engine::Dfa, DFA_COST);
    let streams = streams.map(|cost| step(Engine::BitStreams, cost));
    let (mut steps, reason) = match streams {
        // Most operations of a large pattern are idle, so streams get a try well past the tie.
        Some(streams) if streams.cost < 8 * DFA_COST => (
            vec![streams, dfa],
            "the pattern takes few enough operations for bit streams to outrun a DFA",
        ),
        Some(_) => (vec![dfa], "the pattern takes too many operations for bit streams"),
        None => (vec![dfa], "bit streams do not take the pattern"),
    };
    // Streams that lost to the DFA cost more than it does, and much more if they have a loop.
    let loops = node.any(
        &|node| matches!(node, Node::Repeat(it) if it.max.is_none() && it.node.positions() > 1),
    );
    let again =
        streams.map(|it| step(it.engine, (it.cost * if loops { 30 } else { 1 }).max(2 * DFA_COST)));
    steps.extend(again.filter(|again| again.cost < simulation.cost));
    steps.push(simulation);
    Plan { steps, reason: reason.into() }
}

/// The simulation whose worst case is best, for when the text defeats both streams and the DFA.
fn simulation(pattern: &Pattern, node: &Node, level: Level) -> Step {
    if let Ok(engine) = ShiftAnd::new(&pattern.alphabet, node, level) {
        return Step { engine: Engine::ShiftAnd, cost: engine.cost_per_byte() };
    }
    let positions = node.positions();
    let (engine, nanoseconds) = match positions {
        // One closure by multiplication takes 8 ns, as a table does, and there is none to build.
        _ if word_parallel::is_tiny(node) => (Engine::WordParallel, 8),
        // With many states alive, tables lead by 2 to 5 times up to 16 positions, tie near 100,
        // and then lose to a list of the live states.
        ..=100 => (Engine::FourRussians, 8 + 2 * positions),
        _ => (Engine::Thompson, positions),
    };
    Step { engine, cost: nanoseconds * NANOSECOND }
}

/// An engine that is ready to run, and a description of its layout.
pub type Built = (Box<dyn Compiled>, String);

pub fn build(engine: Engine, pattern: &Pattern, node: &Node, level: Level) -> Result<Built, Error> {
    let alphabet = &pattern.alphabet;
    let declined = |what| Error::Declined { engine: engine.name(), what };
    let built = |description: String, engine: Box<dyn Compiled>| (engine, description);
    Ok(match engine {
        Engine::Auto | Engine::Thompson => {
            built("a list of live states".into(), Box::new(Thompson::new(alphabet, node)))
        }
        Engine::Dfa => built(
            "states are made as the text needs them".into(),
            Box::new(Dfa::new(alphabet, node)),
        ),
        Engine::FourRussians => {
            let nested = four_russians::compile(alphabet, node).ok_or(declined("this pattern"))?;
            built(format!("{} subautomata", nested.automata()), Box::new(nested))
        }
        Engine::WordParallel => {
            word_parallel::compile(alphabet, node).ok_or(declined("this pattern"))?
        }
        Engine::BitStreams => {
            let streams = BitStreams::new(alphabet, node, level).map_err(declined)?;
            built(streams.describe(), Box::new(streams))
        }
        Engine::ShiftAnd => {
            let shift_and = ShiftAnd::new(alphabet, node, level).map_err(declined)?;
            built(shift_and.describe(), Box::new(shift_and))
        }
        Engine::AhoCorasick => {
            let strings = pattern.strings().ok_or(declined("anything but plain strings"))?;
            built("a trie with failure links".into(), Box::new(AhoCorasick::new(pattern, strings)))
        }
    })
}
