//! Chooses the engines for a search with errors, as measured in `docs/internals/approx.md`.

use std::sync::Arc;

use super::bit_streams::BitStreams;
use super::compilation::Compilation;
use super::costs::Costs;
use super::dp::Dp;
use super::four_russians::FourRussians;
use super::myers::Myers;
use super::whole_values::WholeValues;
use super::word_parallel::WordParallel;
use crate::engines::budget::NANOSECOND;
use crate::engines::exact::bit_streams::BitStreams as ExactStreams;
use crate::engines::prefilter::{FilterBuilder, Prefilter};
use crate::engines::{Built, Relay, Stage};
use crate::pattern::{Error, Node, Strings, simplify};

/// An algorithm for approximate search. All give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Auto,
    Dp,
    FourRussians,
    WordParallel,
    BitStreams,
    WordList,
}

impl Engine {
    pub const ALL: [Self; 6] = [
        Self::Auto,
        Self::Dp,
        Self::FourRussians,
        Self::WordParallel,
        Self::BitStreams,
        Self::WordList,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Dp => "dp",
            Self::FourRussians => "four-russians",
            Self::WordParallel => "word-parallel",
            Self::BitStreams => "bit-streams",
            Self::WordList => "word-list",
        }
    }
}

/// The engines in the order in which they are tried. `trim` may simplify a tree for their job.
pub fn relay(
    source: &Arc<Compilation>,
    engine: Engine,
    trim: fn(&Node) -> Node,
) -> Result<Relay, Error> {
    let Compilation { pattern, costs, level, thresholds, .. } = &**source;
    if engine != Engine::Auto {
        return Ok(Relay::forced(engine.name(), build(engine, source, &source.tree())?));
    }
    let strings = pattern.strings().map_or(0, Strings::len);
    if strings >= thresholds.min_whole_values
        && let Some(values) = source.whole_values()
    {
        let built = (Box::new(Arc::clone(values)) as _, values.describe());
        return Ok(Relay {
            stages: vec![Stage::ready(WholeValues::NAME, 10 * NANOSECOND, built)],
            reason: "the patterns are a list of plain strings for whole lines",
            thresholds: *thresholds,
        });
    }
    let positions = pattern.positions();
    let list = word_list_stage(source);
    if source.bounds.differ() {
        let reason = "each pattern has a bound of its own";
        return Ok(Relay { stages: vec![list], reason, thresholds: *thresholds });
    }
    // The tree of a long list would take longer to make than the list takes to search.
    if positions > ExactStreams::MOST_POSITIONS && (strings > 1 || list.cost < positions) {
        return Ok(Relay {
            stages: vec![list],
            reason: "the patterns are too long for all but their exact pieces",
            thresholds: *thresholds,
        });
    }
    let tree = if costs.swaps { source.tree() } else { trim(&source.tree()) };
    let node = Arc::new(simplify::share_prefixes(&tree));
    let stage = |engine: Engine, cost| {
        let source = Arc::clone(source);
        let node = Arc::clone(&node);
        // Only engines that take the search are named here, and the recurrence takes any.
        let build = move || build(engine, &source, &node).unwrap_or_else(|_| dp(&source, &node));
        Stage::lazy(engine.name(), cost, build)
    };

    let rows = u64::from(costs.most) + 1;
    let bounded = bounded_costs(*costs, &node);
    let by_myers = costs.are_unit() && Myers::takes(&node) && pattern.alphabet.len() <= 128;
    let scalar = match () {
        // 2 ns a byte, and about half as much again for each block that stays within the bound.
        _ if by_myers => stage(Engine::WordParallel, (2 + rows.min(positions) / 32) * NANOSECOND),
        _ => {
            let by_dp = stage(Engine::Dp, (10 + 4 * positions) * NANOSECOND);
            let words = WordParallel::new(&pattern.alphabet, &tree, bounded, *level);
            let cost = words.cost_per_byte();
            if cost < by_dp.cost {
                Stage::ready(Engine::WordParallel.name(), cost, words.into_engine())
                    .for_short_lines()
            } else {
                by_dp
            }
        }
    };
    let is_on_trial = node.has_loop_of_classes(&pattern.alphabet);
    let forks = tree.expanded_count(&|node| matches!(node, Node::Alt(_))) as usize;
    let branches = (1 + forks).max(strings).max(pattern.regexes().map_or(0, <[_]>::len));
    let streams = (positions <= ExactStreams::MOST_POSITIONS)
        .then(|| BitStreams::new(&pattern.alphabet, &node, bounded, *level).ok());
    let streams = streams.flatten().map(|streams| (streams.cost_per_byte(branches), streams));
    let mut stages = vec![scalar];
    let mut reason = "k or the pattern is too large for bit streams";
    if let Some((cost, streams)) = streams.filter(|(cost, _)| *cost < stages[0].cost) {
        let description = streams.describe();
        stages.insert(
            0,
            Stage::ready(Engine::BitStreams.name(), cost, (Box::new(streams), description))
                .on_trial(is_on_trial),
        );
        reason = match is_on_trial {
            true => "a loop of classes can keep many states alive for a whole line",
            false => "k is small enough for bit streams to do the least work",
        };
    }
    // The list's cost is the least sure, since it depends on how common the pieces are.
    if let Some(rank) = stages.iter().position(|stage| list.cost * 5 / 4 < stage.cost) {
        stages.insert(rank, list);
        if rank == 0 {
            reason = "the exact pieces of the patterns are rare enough to be sought by hashing";
        }
    }
    Ok(Relay { stages, reason, thresholds: *thresholds })
}

fn word_list_stage(source: &Compilation) -> Stage {
    let list = Arc::clone(source.word_list());
    let cost = list.cost_per_byte();
    let slack = list.slack();
    let description = list.describe();
    let stage = Stage::ready(Engine::WordList.name(), cost, (Box::new(list), description));
    stage.with_slack(slack).for_short_lines()
}

/// A filter for the exact pieces of the patterns, if that is expected to beat the first of `engines`.
pub fn filter(source: &Compilation, engines: &Relay) -> Option<Prefilter> {
    // The pieces of a longer list are too many for a filter to beat the word list, which has them too.
    const MAX_POSITIONS: u64 = 20_000;
    let Compilation { pattern, level, thresholds, .. } = source;
    let is_list = [Engine::WordList.name(), WholeValues::NAME].contains(&engines.first_name());
    if is_list && pattern.positions() > MAX_POSITIONS {
        return None;
    }
    let filters = FilterBuilder::new(pattern, *level, *thresholds);
    filters.with_max_cost(engines.cost_per_byte()).for_pieces(&source.pieces())
}

/// Without assertions no end costs more than deleting the whole pattern, so engines need no more rows.
fn bounded_costs(costs: Costs, node: &Node) -> Costs {
    let always_matches = !node.has_looks() && !node.any(&|node| *node == Node::Alt(Vec::new()));
    let ceiling =
        u32::try_from(node.min_len()).map_or(u32::MAX, |len| len.saturating_mul(costs.delete));
    Costs { most: if always_matches { costs.most.min(ceiling) } else { costs.most }, ..costs }
}

fn dp(source: &Compilation, node: &Node) -> Built {
    (
        Box::new(Dp::new(&source.pattern.alphabet, node, source.costs)),
        "a cost for each state of the automaton".into(),
    )
}

fn build(engine: Engine, source: &Compilation, node: &Node) -> Result<Built, Error> {
    let alphabet = &source.pattern.alphabet;
    let level = source.level;
    let costs = bounded_costs(source.costs, node);
    let declined = |what| Error::Declined { engine: engine.name(), what };
    let at_unit_costs =
        || costs.are_unit().then_some(costs.most).ok_or(declined("prices, --hamming or --swaps"));
    let built = |description: String, engine| -> Built { (engine, description) };
    Ok(match engine {
        Engine::Auto | Engine::Dp => dp(source, node),
        Engine::FourRussians => {
            let tables = FourRussians::new(alphabet, node, at_unit_costs()?, &source.thresholds)
                .ok_or(declined("so large a k"))?;
            built(tables.describe(), Box::new(tables))
        }
        Engine::WordParallel => {
            if let Some(myers) =
                at_unit_costs().ok().and_then(|most| Myers::new(alphabet, node, most, level))
            {
                built(myers.describe(), Box::new(myers))
            } else if costs.are_unit() || costs.most <= WordParallel::MOST_PRICED_COST {
                WordParallel::new(alphabet, node, costs, level).into_engine()
            } else {
                return Err(declined("prices with so large a k"));
            }
        }
        Engine::BitStreams => {
            let streams = BitStreams::new(alphabet, node, costs, level).map_err(declined)?;
            built(streams.describe(), Box::new(streams))
        }
        Engine::WordList => {
            let list = Arc::clone(source.word_list());
            built(list.describe(), Box::new(list))
        }
    })
}
