//! Finds the corridor that holds every mapping of a given gain.
//!
//! A mapping of ordered trees is also an alignment of their labels in postorder. So a mapping can
//! pass a cut only if the best alignment through that cut gains as much. One sweep of the string
//! recurrence from each end gives that gain, within the band that the count of unpaired nodes
//! allows. Time is O(nd) cells for distance d, in vectors and much less than any tree recurrence
//! takes on as many. The corridor is a few blocks wide when the two distances are close, and most
//! of the band when they are not.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::cell::{BLOCK, Cell, CellBlock, Row, RunningMax, dispatch_cells, parts, shifted, splat};
use super::corridor::{Corridor, GROUP};
use super::pair::Pair;
use super::settings::{Error, Settings};

/// A band is not swept if a table of a 16th of it would pass the memory limit. That keeps the wait
/// for a refusal to a few seconds at 4 GiB.
const MAX_NARROWING: u64 = 16;

pub struct Guide<'a, C> {
    pair: &'a Pair,
    settings: &'a Settings<'a>,
    /// Whether a table will have to hold the corridor.
    is_stored: bool,
    /// The band of `sums` holds the alignments that gain this much.
    floor: u64,
    sums: Sums<C>,
}

impl<'a, C: Cell> Guide<'a, C> {
    /// Returns `None` if no mapping gains `least`. The band doubles until it holds the best alignment.
    pub fn new(
        pair: &'a Pair,
        settings: &'a Settings,
        least: u64,
        is_stored: bool,
    ) -> Result<Option<Self>, Error> {
        let perfect = pair.same * pair.a.len().min(pair.b.len()) as u64;
        let mut floor = pair.gain_of_labels();
        let mut found = 0;
        loop {
            let doubled = floor.saturating_sub(perfect - floor + pair.same * BLOCK as u64);
            floor = doubled.max(found);
            floor = floor.saturating_sub(margin(pair, floor)).max(least);
            let sums = Sums::<C>::new(pair, settings, band::<C>(pair, settings, floor, is_stored)?);
            found = sums.best;
            if found >= floor {
                return Ok(Some(Self { pair, settings, is_stored, floor, sums }));
            } else if floor == least {
                return Ok(None);
            }
        }
    }

    /// No mapping gains more.
    pub fn ceiling(&self) -> u64 {
        self.sums.best
    }

    /// Holds every mapping that gains `floor`, which is at most the ceiling.
    pub fn corridor(&mut self, floor: u64) -> Result<Corridor, Error> {
        let Self { pair, settings, .. } = *self;
        if floor < self.floor {
            self.floor = floor.saturating_sub(margin(pair, floor));
            self.sums =
                Sums::new(pair, settings, band::<C>(pair, settings, self.floor, self.is_stored)?);
        }
        let mut corridor = self.sums.corridor(floor);
        let mut spacing = self.sums.spacing;
        // Rows that were kept far apart widen the windows by about their spacing.
        while spacing > GROUP && corridor.area() < 4 * (spacing * pair.a.len()) as u64 {
            let finer = Sums::<C>::spacing_for(&corridor, pair.a.len(), settings);
            if finer + GROUP >= spacing {
                break;
            }
            corridor = Sums::<C>::new(pair, settings, corridor).corridor(floor);
            spacing = finer;
        }
        Ok(corridor)
    }
}

/// Widens a band by a 16th, so that the next floor is likely to lie in it too.
fn margin(pair: &Pair, floor: u64) -> u64 {
    (pair.same * pair.a.len().max(pair.b.len()) as u64 - floor) / 16
}

fn band<C>(
    pair: &Pair,
    settings: &Settings,
    floor: u64,
    is_stored: bool,
) -> Result<Corridor, Error> {
    let [rows, columns] = [pair.a.len(), pair.b.len()];
    let [deleted, inserted] = [rows, columns].map(|len| pair.max_unpaired(len, floor));
    let band = Corridor::band(rows, columns, deleted, inserted);
    let needed = band.area() * size_of::<C>() as u64;
    match is_stored && needed / MAX_NARROWING > settings.max_memory {
        true => Err(Error::Memory { needed }),
        false => Ok(band),
    }
}

/// The gain of the best alignment through each cut, for every few rows.
struct Sums<C> {
    corridor: Corridor,
    spacing: usize,
    /// The first cut of each kept row, and the gains from there on.
    kept: Vec<(usize, Vec<C>)>,
    shape: [usize; 2],
    best: u64,
}

impl<C: Cell> Sums<C> {
    fn spacing_for(corridor: &Corridor, rows: usize, settings: &Settings) -> usize {
        let thresholds = settings.thresholds;
        let kept = thresholds.kept_cells + thresholds.kept_cells_per_row * rows as u64;
        (corridor.area().div_ceil(kept) as usize).next_multiple_of(GROUP)
    }

    fn new(pair: &Pair, settings: &Settings, corridor: Corridor) -> Self {
        let [rows, columns] = [pair.a.len(), pair.b.len()];
        let spacing = Self::spacing_for(&corridor, rows, settings);
        settings.work.expect(2 * corridor.area());
        let mut ends = [(false, Vec::new()), (true, Vec::new())];
        settings.share(2 * corridor.area(), ends.iter_mut(), |_: &mut (), (is_backward, kept)| {
            let sweep =
                Sweep { pair, settings, corridor: &corridor, spacing, is_backward: *is_backward };
            *kept = dispatch_cells!(C, settings.level, simd => sweep.run::<_, C>(simd));
        });
        let [(_, forward), (_, backward)] = ends;
        let best = forward.last().map_or(0, |row| row.before(columns).wide());
        let add = |(index, (ahead, behind)): (usize, (Row<C>, Row<C>))| {
            let cuts = corridor.columns((index * spacing).min(rows - 1));
            let sum = |cut| ahead.before(cut) + behind.before(columns - cut);
            (cuts.start, (cuts.start..cuts.end + 1).map(sum).collect())
        };
        let kept = forward.into_iter().zip(backward.into_iter().rev()).enumerate().map(add);
        Self { kept: kept.collect(), corridor, spacing, shape: [rows, columns], best }
    }

    fn corridor(&self, floor: u64) -> Corridor {
        let ends = |(start, sums): &(usize, Vec<C>)| {
            let reaches = |sum: &C| sum.wide() >= floor;
            [sums.iter().position(reaches), sums.iter().rposition(reaches)]
                .map(|at| start + at.expect("the best alignment crosses every row"))
        };
        let ends: Vec<[usize; 2]> = self.kept.iter().map(ends).collect();
        Corridor::new(self.shape[0], self.shape[1], |top, bottom| {
            let outer = self.corridor.columns(top);
            let first = ends[top / self.spacing][0];
            let last = ends[bottom.div_ceil(self.spacing)][1];
            [first.max(outer.start + usize::from(outer.start > 0)), last.min(outer.end - 1)]
        })
    }
}

/// The string recurrence over the labels, from one end.
struct Sweep<'a> {
    pair: &'a Pair,
    settings: &'a Settings<'a>,
    corridor: &'a Corridor,
    spacing: usize,
    is_backward: bool,
}

impl Sweep<'_> {
    #[inline(always)]
    fn turned(&self, index: usize, len: usize) -> usize {
        if self.is_backward { len - 1 - index } else { index }
    }

    #[inline(always)]
    fn window(&self, node: usize) -> Range<usize> {
        let len = self.pair.b.len();
        let columns = self.corridor.columns(node);
        match self.is_backward {
            true => (len - columns.end) / BLOCK..(len - columns.start).div_ceil(BLOCK),
            false => self.corridor.blocks(node),
        }
    }

    /// The rows at both ends and at each multiple of the spacing, in the order of the sweep.
    #[inline(always)]
    fn run<S: Simd, C: Cell>(&self, simd: S) -> Vec<Row<C>> {
        let Pair { a, b, .. } = self.pair;
        let label = |column| C::clamped(b.labels[self.turned(column, b.len())].into());
        let labels = CellBlock::columns(b.len(), label);
        let [same, other] = self.pair.gains::<C>();
        let same = splat(simd, same);
        let other = splat(simd, other);
        let mut row = Row::<C>::default();
        let mut kept = vec![Row::default()];
        let mut cells = 0;
        for step in 0..a.len() {
            let node = self.turned(step, a.len());
            row.move_to(self.window(node));
            let label = splat(simd, C::clamped(a.labels[node].into()));
            let mut before = splat(simd, C::ZERO);
            let mut running = RunningMax::<S, C>::new(simd);
            for (block, labels) in row.blocks.iter_mut().zip(&labels[row.start..]) {
                for part in parts::<S, C>() {
                    let above = block.load(simd, part);
                    let gain = labels.load(simd, part).simd_eq(label).select(same, other);
                    block.store::<S>(part, running.next(above.max(shifted(before, above) + gain)));
                    before = above;
                }
            }
            cells += self.corridor.blocks(node).len() * BLOCK;
            let cut = node + usize::from(!self.is_backward);
            if cut.is_multiple_of(self.spacing) || cut == a.len() {
                kept.push(row.clone());
                self.settings.work.advance(std::mem::take(&mut cells) as u64);
            }
        }
        kept
    }
}
