//! Search within k errors. Engines find lines and ends; spans and alignments are worked out only
//! around those ends.

mod align;
mod best;
mod bit_streams;
mod column_dfa;
mod compilation;
mod costs;
mod dp;
mod four_russians;
mod long_lines;
mod myers;
mod occurrences;
mod pieces;
mod plan;
mod scanner;
mod stretches;
#[cfg(test)]
mod tests;
mod whole_values;
mod word_list;
mod word_parallel;

use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};

pub use best::LeastCost;
pub use costs::{Bounds, Costs, NEVER};
pub use plan::Engine;

use crate::engines::matcher::Picking;
use crate::engines::{Relay, Relays, Thresholds};
use crate::pattern::nfa::Nfa;
use crate::pattern::{Error, Pattern, simplify};
use crate::sys::simd::Level;
use crate::sys::threads::BusyThreads;
use compilation::Compilation;

#[derive(Clone, Copy)]
pub struct Settings {
    pub costs: Costs,
    /// Gives each pattern this share of its shortest string as its bound, up to that of `costs`.
    pub percent: Option<u32>,
    /// Only occurrences that cost this much count.
    pub min_cost: u32,
    /// The occurrences by which a line is selected, if not all count.
    pub picking: Picking,
    pub engine: Engine,
    pub level: Level,
    pub threads: Option<NonZeroUsize>,
    /// Whether spans or costs will be asked for, so that a long line's ends are worth keeping.
    pub keeps_ends: bool,
}

pub struct Approx {
    source: Arc<Compilation>,
    settings: Settings,
    relays: Relays,
    lines_nfa: OnceLock<Nfa>,
    /// How far back a match can reach, if there is a bound.
    margin: Option<usize>,
    busy: Arc<BusyThreads>,
}

impl Approx {
    pub fn new(pattern: Arc<Pattern>, settings: Settings) -> Result<Self, Error> {
        Self::with_thresholds(pattern, settings, Thresholds::SHIPPED)
    }

    pub fn with_thresholds(
        pattern: Arc<Pattern>,
        settings: Settings,
        thresholds: Thresholds,
    ) -> Result<Self, Error> {
        let Settings { engine, level, .. } = settings;
        let bounds = Bounds::new(&pattern, settings.costs, settings.percent);
        let costs = bounds.widest;
        let settings = Settings { costs, ..settings };
        let source = Arc::new(Compilation::new(pattern, bounds, level, thresholds));
        let lines = plan::relay(&source, engine, simplify::for_lines)?;
        let prefilter = (engine == Engine::Auto).then(|| plan::filter(&source, &lines)).flatten();
        let alphabet = &source.pattern.alphabet;
        let margin = source
            .pattern
            .max_len()
            .filter(|_| !alphabet.passes_over_accents())
            .map(|len| stretches::margin(alphabet, len + costs.most_inserts()));
        Ok(Self {
            source,
            settings,
            relays: Relays::new(prefilter, lines),
            lines_nfa: OnceLock::new(),
            margin,
            busy: Arc::default(),
        })
    }

    /// Lets a long line use only the threads that `busy` does not count.
    pub fn sharing_threads(self, busy: &Arc<BusyThreads>) -> Self {
        Self { busy: Arc::clone(busy), ..self }
    }

    fn ends_relay(&self) -> &Relay {
        self.relays.ends(|| {
            let serves_ends =
                self.settings.engine != Engine::Auto || self.source.pattern.strings().is_some();
            let relay = || plan::relay(&self.source, Engine::Auto, simplify::for_ends);
            (!serves_ends).then(relay).and_then(Result::ok)
        })
    }
}
