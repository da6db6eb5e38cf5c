//! Chooses the engines for a pattern, as measured in `docs/internals/engines.md`.

use std::sync::Arc;

use super::aho_corasick::AhoCorasick;
use super::bit_streams::BitStreams;
use super::dfa::{Dfa, KNOWN_STEP_COST};
use super::four_russians::FourRussians;
use super::rule_list::RuleList;
use super::shift_and::ShiftAnd;
use super::string_set::StringSet;
use super::thompson::Thompson;
use super::word_parallel::WordParallel;
use crate::engines::budget::{MICROSECOND, NANOSECOND, Picoseconds};
use crate::engines::{Built, Compiled, Relay, Stage, Thresholds};
use crate::pattern::positions::Positions;
use crate::pattern::{Error, Node, Pattern, simplify};
use crate::sys::simd::Level;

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

const AHO_CORASICK_COST: Picoseconds = 5 * NANOSECOND;

/// The DFA of so few positions has at most a few thousand states.
const MOST_TINY_POSITIONS: u64 = 12;

/// From this size on, the simulations are not built just to learn their costs. That would take
/// milliseconds, and vectors are several times as fast as tables here.
const MOST_PRICED_POSITIONS: u64 = 4096;

/// Whether the patterns are a list for Aho-Corasick, which needs no tree.
pub fn is_long_list(pattern: &Pattern) -> bool {
    // Past this size bit streams are no faster, and the DFA's states outgrow the caches.
    const MOST_FOR_STREAMS: u64 = 4000;
    pattern.plain_strings().is_some() && pattern.positions() > MOST_FOR_STREAMS
}

/// The hash set of the patterns, if they are a list that it suits.
pub fn string_set(
    pattern: &Arc<Pattern>,
    level: Level,
    thresholds: Thresholds,
) -> Option<StringSet> {
    // An automaton takes a step where the set may take a look-up for each shape.
    const MOST_SHAPES_OF_A_SMALL_LIST: usize = 4;
    let strings = pattern.strings().filter(|it| it.len() >= thresholds.min_hashed_strings)?;
    let needs_no_automaton = strings.has_classes || is_huge_list(pattern, thresholds);
    let max_shapes = if needs_no_automaton { usize::MAX } else { MOST_SHAPES_OF_A_SMALL_LIST };
    StringSet::new(pattern, max_shapes, level, thresholds.chunk_len)
}

/// Whether a filter or an automaton for the patterns takes longer to build than most searches take.
pub fn is_huge_list(pattern: &Pattern, thresholds: Thresholds) -> bool {
    pattern.positions() >= thresholds.min_huge_positions
}

/// The hash set by itself. Its time is bounded, so it needs no engine after it.
pub fn by_string_set(set: &Arc<StringSet>, thresholds: Thresholds) -> Relay {
    let cost = (2 + set.shape_count().ilog2() as u64) * NANOSECOND;
    let stage = Stage::ready(StringSet::NAME, cost, (Box::new(Arc::clone(set)), set.describe()));
    Relay { stages: vec![stage], reason: "the patterns are many strings of few shapes", thresholds }
}

/// The engines in the order in which they are tried. `tree` gives a tree that is good enough for
/// the job that they will do.
pub fn relay(
    pattern: &Arc<Pattern>,
    engine: Engine,
    level: Level,
    thresholds: Thresholds,
    tree: impl FnOnce() -> Node,
) -> Result<Relay, Error> {
    if engine != Engine::Auto {
        return Ok(Relay::forced(
            engine.name(),
            build(engine, pattern, &pattern.tree(), level, thresholds)?,
        ));
    }
    let stage = |engine: Engine, node: &Arc<Node>, cost| {
        let pattern = Arc::clone(pattern);
        let node = Arc::clone(node);
        // Only engines that take the pattern are named here, and Thompson's takes any.
        let build = move || {
            build(engine, &pattern, &node, level, thresholds)
                .unwrap_or_else(|_| thompson(&pattern, &node))
        };
        Stage::lazy(engine.name(), cost, build)
    };
    if is_long_list(pattern) {
        let stages = vec![stage(Engine::AhoCorasick, &Arc::new(Node::Empty), AHO_CORASICK_COST)];
        return Ok(Relay {
            stages,
            reason: "the patterns are a long list of plain strings",
            thresholds,
        });
    }
    let tree = Arc::new(tree());
    let trie = Arc::new(simplify::share_prefixes(&tree));
    let last = match tree.positions() {
        positions @ MOST_PRICED_POSITIONS.. => {
            stage(Engine::WordParallel, &tree, WordParallel::rough_cost_per_byte(positions, level))
        }
        _ => cheapest_state_sets(pattern, &tree, level),
    };

    // The others may be faster, depending on the text. They go first, each on a budget.
    let is_on_trial = tree.has_loop_of_classes(&pattern.alphabet);
    let mut stages = Vec::new();
    if trie.positions() <= BitStreams::MOST_POSITIONS
        && let Ok(streams) = BitStreams::new(&pattern.alphabet, &trie, level)
        // Most operations of a large pattern are idle, so streams get a try well past the tie.
        && streams.cost_per_byte() < 8 * last.cost
    {
        let cost = streams.cost_per_byte().min(last.cost);
        let description = streams.describe();
        let stage = Stage::ready(Engine::BitStreams.name(), cost, (Box::new(streams), description));
        stages.push(stage.on_trial(is_on_trial));
    }
    let has_streams = !stages.is_empty();
    if let Ok(shift_and) = ShiftAnd::new(&pattern.alphabet, &trie, level)
        && shift_and.cost_per_byte() < last.cost
    {
        let cost = shift_and.cost_per_byte();
        let description = shift_and.describe();
        let stage = Stage::ready(Engine::ShiftAnd.name(), cost, (Box::new(shift_and), description));
        stages.push(stage.on_trial(is_on_trial));
    }
    // A small gain is worth a try only if the DFA is sure to stay small.
    let least_gain = if trie.positions() <= MOST_TINY_POSITIONS { 0 } else { KNOWN_STEP_COST / 4 };
    if last.cost > KNOWN_STEP_COST + least_gain {
        // A DFA must be let build its common states, for as long as it could gain on 1 MiB.
        let slack = ((last.cost - KNOWN_STEP_COST) << 20).min(8000 * MICROSECOND);
        let stage = stage(Engine::Dfa, &trie, KNOWN_STEP_COST).with_slack(slack);
        stages.push(stage.for_short_lines().on_trial(is_on_trial));
    }
    if Thompson::least_cost_per_byte(&trie) < last.cost {
        // Thompson's simulation rarely reaches its least cost, so earlier engines need only beat the last one.
        let stage = stage(Engine::Thompson, &trie, last.cost);
        stages.push(stage.for_short_lines().on_trial(is_on_trial));
    }
    let reason = match (is_on_trial, has_streams) {
        (true, _) => "a loop of classes can keep many states alive for a whole line",
        (false, true) => "the pattern takes few enough operations for bit streams to lead",
        (false, false) => "the pattern is too large for bit streams",
    };
    stages.push(last.for_short_lines());
    Ok(Relay { stages, reason, thresholds })
}

/// A relay of `rules`, and of the engines that take over where their literals are too common.
pub fn after_rule_list(
    rules: RuleList,
    pattern: &Arc<Pattern>,
    level: Level,
    thresholds: Thresholds,
) -> Result<Relay, Error> {
    // Setting the other engines up takes about this long for each position, and so is put off.
    const SETUP_COST: Picoseconds = 300 * NANOSECOND;
    // The DFA of a long list seldom finds a state in the nearer caches.
    const LARGE_DFA_COST: Picoseconds = 10 * NANOSECOND;
    const TRIE_COST: Picoseconds = 300 * NANOSECOND;
    let positions = pattern.positions();
    let lazy = |engine: Engine, cost| {
        let pattern = Arc::clone(pattern);
        Stage::lazy(engine.name(), cost, move || {
            let mut tree = simplify::for_ends(&pattern.tree());
            if engine != Engine::WordParallel {
                tree = simplify::share_prefixes(&tree);
            }
            let built = build(engine, &pattern, &tree, level, thresholds);
            built.unwrap_or_else(|_| thompson(&pattern, &tree))
        })
    };
    let mut stages = if positions < MOST_PRICED_POSITIONS {
        relay(pattern, Engine::Auto, level, thresholds, || simplify::for_ends(&pattern.tree()))?
            .stages
    } else {
        let by_words = WordParallel::rough_cost_per_byte(positions, level);
        let sparse = match positions <= BitStreams::MOST_POSITIONS {
            true => lazy(Engine::BitStreams, by_words / 2),
            false => lazy(Engine::Thompson, TRIE_COST),
        };
        let dfa = lazy(Engine::Dfa, LARGE_DFA_COST).with_slack(20_000 * MICROSECOND);
        vec![dfa, sparse, lazy(Engine::WordParallel, by_words)]
    };
    let slack = 500 * MICROSECOND + positions * SETUP_COST;
    let cost = rules.cost_per_byte();
    let description = rules.describe();
    let first = Stage::ready(RuleList::NAME, cost, (Box::new(rules), description));
    stages.insert(0, first.with_slack(slack).for_short_lines());
    Ok(Relay {
        stages,
        reason: "the patterns are a list of regexes with rare literals",
        thresholds,
    })
}

/// The cheaper of the two simulations whose time does not depend on the text.
fn cheapest_state_sets(pattern: &Pattern, node: &Node, level: Level) -> Stage {
    let positions = Positions::new(node);
    let words = WordParallel::new(&pattern.alphabet, &positions, level);
    let tables = FourRussians::new(&pattern.alphabet, &positions);
    if tables.cost_per_byte() < words.cost_per_byte() {
        Stage::ready(Engine::FourRussians.name(), tables.cost_per_byte(), tables.into_engine(level))
    } else {
        Stage::ready(Engine::WordParallel.name(), words.cost_per_byte(), words.into_engine())
    }
}

fn thompson(pattern: &Pattern, node: &Node) -> Built {
    (Box::new(Thompson::new(&pattern.alphabet, node)), "a list of live states".into())
}

fn build(
    engine: Engine,
    pattern: &Pattern,
    node: &Node,
    level: Level,
    thresholds: Thresholds,
) -> Result<Built, Error> {
    let alphabet = &pattern.alphabet;
    let declined = |what| Error::Declined { engine: engine.name(), what };
    let built = |description: String, engine: Box<dyn Compiled>| (engine, description);
    Ok(match engine {
        Engine::Auto | Engine::Thompson => thompson(pattern, node),
        Engine::Dfa => built(
            "states are made as the text needs them".into(),
            Box::new(Dfa::new(alphabet, node, thresholds)),
        ),
        Engine::FourRussians => {
            FourRussians::new(alphabet, &Positions::new(node)).into_engine(level)
        }
        Engine::WordParallel => {
            WordParallel::new(alphabet, &Positions::new(node), level).into_engine()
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
            let strings = pattern.plain_strings().ok_or(declined("anything but plain strings"))?;
            let automaton = AhoCorasick::new(pattern, strings, thresholds);
            built("a trie with failure links".into(), Box::new(automaton))
        }
    })
}
