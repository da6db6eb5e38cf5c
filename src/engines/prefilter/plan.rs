//! Chooses the passes that find a set of needles, as measured in `docs/internals/lists.md`.
//!
//! The shortest needle of a pass sets its pace, so needles are grouped by length. Every grouping and
//! method is priced, and the cheapest is taken. Methods therefore change where they cost the same.

use super::fingerprint::{BUCKETS, FINE_BUCKETS, MAX_BANKS, RETEST_COST, TESTS};
use super::frequency::Frequencies;
use super::hashed::{GramChooser, LONGEST_GRAM, STRIDES, Sampling};
use super::needle::{Needle, NeedleId, Needles};
use super::scan::{COMPARE_COST, STOP_COST};
use crate::engines::budget::Picoseconds;
use crate::sys::simd::{self, Level};

/// Longer needles gain nothing by their length.
const LONGEST: usize = LONGEST_GRAM + 3;

/// The needles that an estimate looks at.
const MAX_SAMPLES: usize = 256;

#[derive(Clone, Copy, Debug)]
pub enum Method {
    Fingerprints { banks: usize },
    Hashed(Sampling),
}

impl Method {
    /// What a pass costs where no offset stops it.
    pub fn cost_per_byte(self, level: Level) -> Picoseconds {
        let slowdown = simd::slowdown(level);
        match self {
            Self::Fingerprints { banks } => (20 + 30 * banks as u64) * slowdown,
            Self::Hashed(sampling) => {
                let by_vectors = (30 + 30 * sampling.words() as u64) * slowdown.max(2);
                60 + (400 + by_vectors) / sampling.stride as u64
            }
        }
    }
}

/// The needles of one pass.
pub struct Group {
    pub ids: Vec<NeedleId>,
    pub method: Method,
}

/// The needles whose fixed runs have one length.
#[derive(Clone, Default)]
struct LengthClass {
    ids: Vec<NeedleId>,
    /// The mean chance that the text has a needle's tested bytes at some offset.
    fingerprint_chance: f32,
    /// The mean number of those bytes.
    tests: f32,
    /// The geometric mean of the shares of its bytes.
    share: f32,
}

impl LengthClass {
    fn measure(&mut self, needles: &Needles, frequencies: &Frequencies) {
        let sampled = self.ids.iter().step_by(4 * self.ids.len() / MAX_SAMPLES + 1);
        let weight = 1.0 / sampled.len() as f32;
        self.share = 1.0;
        for needle in sampled.map(|&id| needles.get(id)) {
            let shares: Vec<f32> = frequencies.shares(needle).collect();
            let tests = shares.len().min(TESTS);
            let products = shares.windows(tests).map(|some| some.iter().product::<f32>());
            self.fingerprint_chance += weight * products.fold(1.0, f32::min);
            self.tests += weight * tests as f32;
            let logarithm: f32 = shares.iter().map(|share| share.ln()).sum();
            self.share *= (weight * logarithm / shares.len() as f32).exp();
        }
    }
}

struct Planner<'a> {
    frequencies: &'a Frequencies,
    /// By length.
    classes: Vec<LengthClass>,
    care: u8,
    level: Level,
}

/// The passes that together find a set of needles.
pub struct Passes {
    pub groups: Vec<Group>,
    pub frequencies: Frequencies,
    /// What they are expected to cost for each byte, their stops included.
    pub expected_cost: Picoseconds,
}

impl Passes {
    pub fn new(needles: &Needles, level: Level) -> Self {
        let frequencies = Frequencies::new(needles);
        let (groups, expected_cost) = cheapest_groups(needles, &frequencies, level);
        Self { groups, frequencies, expected_cost }
    }
}

fn cheapest_groups(
    needles: &Needles,
    frequencies: &Frequencies,
    level: Level,
) -> (Vec<Group>, Picoseconds) {
    if (1..=BUCKETS).contains(&needles.len()) && !frequencies.are_nucleotides {
        let method = Method::Fingerprints { banks: 1 };
        return (vec![Group { ids: needles.ids().collect(), method }], method.cost_per_byte(level));
    }
    let care = hashed_bits(needles);
    let mut classes = vec![LengthClass::default(); LONGEST + 1];
    for id in needles.ids() {
        classes[needles.get(id).fixed_run(care).len().min(LONGEST)].ids.push(id);
    }
    classes.iter_mut().for_each(|class| class.measure(needles, frequencies));
    let planner = Planner { frequencies, classes, care, level };

    // For each length: the least cost of all shorter needles, and the last group of that plan.
    let mut best: Vec<(f32, Option<(usize, Method)>)> = vec![(0.0, None)];
    for end in 1..=LONGEST + 1 {
        let has_needles = |&len: &usize| !planner.classes[len].ids.is_empty();
        let mut cheapest = best[end - 1];
        if has_needles(&(end - 1)) {
            cheapest.0 = f32::INFINITY;
            for shortest in (0..end).filter(has_needles) {
                for method in planner.methods(shortest) {
                    let cost = best[shortest].0 + planner.cost(shortest, end, method);
                    if cost < cheapest.0 {
                        cheapest = (cost, Some((shortest, method)));
                    }
                }
            }
        }
        best.push(cheapest);
    }
    let mut groups = Vec::new();
    let mut end = LONGEST + 1;
    while let Some((shortest, method)) = best[end].1 {
        let classes = &planner.classes[shortest..end];
        let ids: Vec<NeedleId> = classes.iter().flat_map(|class| &class.ids).copied().collect();
        let method = match method {
            Method::Hashed(sampling) => planner.for_shared_parts(needles, &ids, shortest, sampling),
            fingerprints => fingerprints,
        };
        groups.push(Group { ids, method });
        end = shortest;
    }
    (groups, best[LONGEST + 1].0 as Picoseconds)
}

impl Planner<'_> {
    fn samplings(&self, shortest: usize) -> impl Iterator<Item = Sampling> {
        let care = self.care;
        STRIDES.into_iter().filter(move |&stride| stride <= shortest).flat_map(move |stride| {
            let room = (shortest + 1 - stride).min(LONGEST_GRAM);
            let lens = (room > 8).then_some(8).into_iter().chain([room]);
            lens.map(move |gram_len| Sampling { stride, gram_len, care })
        })
    }

    fn methods(&self, shortest: usize) -> impl Iterator<Item = Method> {
        let fingerprints = (1..=MAX_BANKS).map(|banks| Method::Fingerprints { banks });
        fingerprints.chain(self.samplings(shortest).map(Method::Hashed))
    }

    /// The picoseconds for each byte of one pass over the needles from `shortest` to before `end`.
    fn cost(&self, shortest: usize, end: usize, method: Method) -> f32 {
        let classes = self.classes[shortest..end].iter().zip(shortest..);
        let classes = classes.filter(|(class, _)| !class.ids.is_empty());
        let count: usize = classes.clone().map(|(class, _)| class.ids.len()).sum();
        let stops = |(class, len): (&LengthClass, usize)| match method {
            Method::Fingerprints { banks } => {
                let crowd = |buckets: usize| (count as f32 / buckets as f32).max(1.0);
                // A bucket passes every mix of its needles' bytes. Words share letters, so they make
                // fewer mixes. The weight fits lists of 32 to 256 words of three to eight letters.
                let weight = if self.frequencies.are_nucleotides { 1.0 } else { 0.75 };
                let chance = |buckets| {
                    weight * class.fingerprint_chance * crowd(buckets).powf(class.tests - 1.0)
                };
                let stop = STOP_COST as f32 + crowd(FINE_BUCKETS) * COMPARE_COST as f32;
                chance(banks * BUCKETS) * RETEST_COST as f32 + chance(FINE_BUCKETS) * stop
            }
            Method::Hashed(Sampling { gram_len, stride, .. }) => {
                // A longer needle has more grams to choose from.
                let spare = len + 1 - gram_len - stride;
                let choice = if self.frequencies.are_nucleotides { 0 } else { spare };
                let chance = self.frequencies.in_a_row(class.share.powi(gram_len as i32));
                chance / (1.0 + choice as f32 / 2.0) * (STOP_COST + COMPARE_COST) as f32
            }
        };
        let all_stops: f32 = classes.map(|class| class.0.ids.len() as f32 * stops(class)).sum();
        method.cost_per_byte(self.level) as f32 + all_stops
    }

    /// A shorter stride or a longer gram than `usual`, if much of what it would hash is shared.
    fn for_shared_parts(
        &self,
        needles: &Needles,
        ids: &[NeedleId],
        shortest: usize,
        usual: Sampling,
    ) -> Method {
        let sample: Vec<NeedleId> =
            ids.iter().copied().step_by(ids.len() / MAX_SAMPLES + 1).collect();
        let cost = |sampling: Sampling| {
            let mut chooser = GramChooser::new(needles, &sample, self.frequencies, sampling);
            let choices = sample.iter().flat_map(|&id| chooser.choose(needles.get(id)));
            let chance = choices.map(|choice| choice.chance).sum::<f32>() / sample.len() as f32;
            let stops = chance * ids.len() as f32 / sampling.stride as f32;
            let pass = Method::Hashed(sampling).cost_per_byte(self.level) as f32;
            pass + stops * (STOP_COST + COMPARE_COST) as f32
        };
        let mut best = (cost(usual), usual);
        for sampling in self.samplings(shortest) {
            let may_gain = (Method::Hashed(sampling).cost_per_byte(self.level) as f32) < best.0;
            if may_gain && sampling.gram_len > usual.gram_len {
                let cost = cost(sampling);
                if cost < best.0 {
                    best = (cost, sampling);
                }
            }
        }
        Method::Hashed(best.1)
    }
}

/// The bits of each byte that are hashed: all but those in which the cases of many letters differ.
fn hashed_bits(needles: &Needles) -> u8 {
    const ASCII_CASE: u8 = 0x20;
    let sampled = needles.ids().step_by(needles.len() / (16 * MAX_SAMPLES) + 1);
    let bytes = sampled.map(|id| needles.get(id)).flat_map(Needle::bytes);
    let mut free = [0; 8];
    let mut total = 0;
    for byte in bytes.filter(|byte| byte.care.count_zeros() <= 2) {
        simd::set_bits((!byte.care).into()).for_each(|bit| free[bit] += 1);
        total += 1;
    }
    let is_hashed = |&bit: &usize| match 1 << bit {
        ASCII_CASE => free[bit] == 0,
        _ => 20 * free[bit] <= total,
    };
    (0..8).filter(is_hashed).map(|bit| 1 << bit).sum()
}
