//! Learns the least cost of any line, so that a second search can select the lines of that cost.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::costs::{Bounds, Costs, NEVER};
use super::{Approx, Engine, Settings};
use crate::engines::matcher::Matcher;
use crate::pattern::{Error, Pattern};
use crate::sys::threads::{BusyThreads, lock};

pub struct LeastCost {
    pattern: Arc<Pattern>,
    settings: Settings,
    busy: Arc<BusyThreads>,
    least: AtomicU32,
    by_bound: Mutex<FxHashMap<u32, Arc<Approx>>>,
}

impl LeastCost {
    pub fn new(
        pattern: Pattern,
        settings: Settings,
        busy: &Arc<BusyThreads>,
    ) -> Result<Self, Error> {
        let costs = Bounds::new(&pattern, settings.costs, settings.percent).widest;
        let settings = Settings { costs, ..settings };
        let this = Self {
            pattern: Arc::new(pattern),
            settings,
            busy: Arc::clone(busy),
            least: AtomicU32::new(NEVER),
            by_bound: Mutex::default(),
        };
        this.search_within(settings.min_cost, settings.engine)?;
        Ok(this)
    }

    /// `None` if no line is within the bound.
    pub fn least(&self) -> Option<u32> {
        Some(self.least.load(Relaxed)).filter(|&least| least != NEVER)
    }

    fn search_within(&self, most: u32, engine: Engine) -> Result<Arc<Approx>, Error> {
        let mut known = lock(&self.by_bound);
        if let Some(search) = known.get(&most) {
            return Ok(Arc::clone(search));
        }
        let settings = Settings {
            costs: Costs { most, ..self.settings.costs },
            engine,
            keeps_ends: true,
            ..self.settings
        };
        let search = Approx::new(Arc::clone(&self.pattern), settings)?;
        let search = Arc::new(search.sharing_threads(&self.busy));
        Ok(Arc::clone(known.entry(most).or_insert(search)))
    }

    /// Takes in a block of lines. Small bounds are tried first, since they are much faster.
    pub fn observe(&self, block: &[u8]) {
        let floor = self.settings.min_cost;
        let line_end = self.pattern.alphabet.line_end();
        let mut bound = floor;
        while let Some(ceiling) =
            self.least.load(Relaxed).checked_sub(1).filter(|&ceiling| ceiling >= floor)
        {
            let ceiling = ceiling.min(self.settings.costs.most);
            bound = if ceiling < floor + 4 || bound > floor + 32 {
                ceiling
            } else {
                bound.min(ceiling)
            };
            let search = self
                .search_within(bound, self.settings.engine)
                .or_else(|_| self.search_within(bound, Engine::Auto));
            let Ok(search) = search else { return };
            let mut scanner = search.scanner();
            let mut hits = Vec::new();
            scanner.select(block, &mut hits);
            for line in hits.iter().map(|&end| line_end.line_before(block, end)) {
                let cost = scanner
                    .least_cost(line_end.content(&block[line.clone()]), Some(line.start))
                    .unwrap_or(NEVER);
                if self.least.fetch_min(cost, Relaxed).min(cost) == floor {
                    return;
                }
            }
            if bound == ceiling || !hits.is_empty() {
                return;
            }
            bound = floor + 2 * (bound - floor) + 1;
        }
    }
}
