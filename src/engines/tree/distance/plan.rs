//! Chooses the engine for a metric, and runs it.

use super::alignment::Alignment;
use super::cell::Cell;
use super::constrained::Constrained;
use super::corridor::{Corridor, GainTable};
use super::guide::Guide;
use super::heavy_path::HeavyPath;
use super::pair::{Mapping, Pair};
use super::settings::{Engine, Error, Metric, Settings};
use super::unordered_alignment::UnorderedAlignment;
use super::widening::Widening;
use super::zhang_shasha::ZhangShasha;
use super::{trace, unordered};
use crate::engines::Plan;
use crate::sys::simd;

pub struct Answer {
    /// This is `None` if the distance is past the bound.
    pub gain: Option<u64>,
    pub mapping: Option<Mapping>,
    pub plan: Plan,
}

pub fn solve<C: Cell>(pair: &Pair, settings: &Settings) -> Result<Answer, Error> {
    let least = settings.max_cost.map_or(0, |cost| pair.gain_within(cost));
    if pair.gain_of_labels() < least {
        let plan = Plan::new("none", "the counts of the labels differ by more than the bound");
        return Ok(Answer { gain: None, mapping: None, plan });
    }
    let mut answer = match settings.metric {
        Metric::Edit => edit::<C>(pair, settings, least),
        Metric::Unordered => unordered::<C>(pair, settings, least),
        Metric::Alignment => alignment::<C>(pair, settings, least),
        Metric::UnorderedAlignment => unordered_alignment::<C>(pair, settings),
        _ => constrained::<C>(pair, settings, least),
    }?;
    if answer.gain.is_none_or(|gain| gain < least) {
        answer.gain = None;
        answer.mapping = None;
    }
    let bits = 8 * size_of::<C>();
    let level = simd::level_name(settings.level);
    answer.plan.reason += &format!("; {bits}-bit cells, with {level}");
    Ok(answer)
}

/// Runs the recurrence once. The mapping is traced if it is wanted and gains `floor`.
fn constrained_in<C: Cell>(
    pair: &Pair,
    settings: &Settings,
    corridor: &Corridor,
    floor: u64,
) -> Result<(u64, Option<Mapping>), Error> {
    let engine = Constrained { pair, corridor, metric: settings.metric, settings };
    settings.allow(engine.bytes::<C>())?;
    let (gain, tables) = engine.run::<C>();
    Ok((gain, tables.filter(|_| gain >= floor).map(|tables| engine.mapping(&tables))))
}

fn constrained<C: Cell>(pair: &Pair, settings: &Settings, least: u64) -> Result<Answer, Error> {
    let mut widening = Widening::<C>::new(pair, settings, least, settings.wants_script)?;
    let result =
        widening.run(|corridor, floor| constrained_in::<C>(pair, settings, corridor, floor))?;
    let (gain, mapping) = result.unzip();
    let engine = if settings.metric == Metric::Degree1 { "selkow" } else { "zhang" };
    Ok(Answer { gain, mapping: mapping.flatten(), plan: Plan::new(engine, widening.describe()) })
}

/// Without an order there is no corridor, so a search from the top is tried first.
fn unordered<C: Cell>(pair: &Pair, settings: &Settings, least: u64) -> Result<Answer, Error> {
    let full = Corridor::full(pair.a.len(), pair.b.len());
    // A cell takes 25 ns and a step of the search far less: on two unlike documents, a search in
    // vain is lost in the noise of the 1.5 s that follow.
    let (engine, reason, (gain, mapping)) = match unordered::search(pair, settings, full.area()) {
        Some(found) => ("top-down", "few pairs of subtrees had to be tried", found),
        None => (
            "zhang",
            "the trees are too deep or too unlike for a search from the top",
            constrained_in::<C>(pair, settings, &full, least)?,
        ),
    };
    Ok(Answer { gain: Some(gain), mapping, plan: Plan::new(engine, reason) })
}

fn alignment<C: Cell>(pair: &Pair, settings: &Settings, least: u64) -> Result<Answer, Error> {
    let mut widening = Widening::<C>::new(pair, settings, least, true)?;
    let result = widening.run(|corridor, _| {
        Alignment::<C>::new(pair, corridor, settings).map(|alignment| (alignment.gain(), alignment))
    })?;
    let (gain, alignment) = result.unzip();
    let mapping = alignment.filter(|_| settings.wants_script).map(|alignment| alignment.mapping());
    Ok(Answer { gain, mapping, plan: Plan::new("jiang-wang-zhang", widening.describe()) })
}

fn unordered_alignment<C: Cell>(pair: &Pair, settings: &Settings) -> Result<Answer, Error> {
    let mut alignment = UnorderedAlignment::<C>::new(pair, settings)?;
    let mapping = settings.wants_script.then(|| alignment.mapping());
    let plan = Plan::new("jiang-wang-zhang", "all subsets of the children are aligned");
    Ok(Answer { gain: Some(alignment.gain()), mapping, plan })
}

/// Why the bounded engine stopped.
enum BoundedStop {
    Refused(Error),
    /// The next corridor would take longer than an engine that needs none.
    TooSlow,
}

impl From<Error> for BoundedStop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// The bounded engine goes first, and gives way when its work would pass that of the better of the
/// other two. Steps count alike: one takes 0.3 ns in Zhang and Shasha's tables for two documents,
/// and as long on the heavy paths of two zigzags of 2,000 nodes.
fn edit<C: Cell>(pair: &Pair, settings: &Settings, least: u64) -> Result<Answer, Error> {
    let mirrored = pair.mirrored();
    let weight = |pair: &Pair| pair.a.keyroot_weight() as f64 * pair.b.keyroot_weight() as f64;
    let is_mirrored = 2.0 * weight(&mirrored) < weight(pair);
    let turned = if is_mirrored { &mirrored } else { pair };
    let rows = pair.a.len();
    let columns = pair.b.len();
    let full = Corridor::full(rows, columns);
    let plain = ZhangShasha { pair: turned, corridor: &full, deletions: rows, settings };
    let heavy = HeavyPath { pair, mirrored: &mirrored, settings };
    // Tracing a script takes a second table.
    let tracing =
        |corridor| if settings.wants_script { GainTable::<C>::bytes(corridor) } else { 0 };
    let unbounded = [
        (Engine::ZhangShasha, plain.steps(), plain.bytes::<C>()),
        (Engine::HeavyPath, heavy.steps(), heavy.bytes::<C>()),
    ]
    .map(|(engine, steps, bytes)| {
        (engine, steps, settings.allow(bytes.saturating_add(tracing(&full))))
    });
    let allowed =
        unbounded.into_iter().filter(|it| [Engine::Auto, it.0].contains(&settings.engine));
    let fallback = allowed.min_by_key(|&(_, steps, fits)| (fits.is_err(), steps));

    let mut reason = String::from("it was asked for");
    if matches!(settings.engine, Engine::Auto | Engine::Bounded) {
        let budget = fallback.filter(|it| it.2.is_ok()).map_or(u64::MAX, |it| it.1);
        match bounded::<C>(pair, turned, settings, least, budget) {
            Ok(answer) => return Ok(answer),
            Err(BoundedStop::Refused(error)) if budget == u64::MAX => return Err(error),
            Err(_) => reason = "no corridor is narrow enough to save time".into(),
        }
    }
    let (engine, _, fits) =
        fallback.expect("an engine is forced, or is faster than the bounded one");
    fits?;
    let (table, turned): (GainTable<C>, _) = match engine {
        Engine::HeavyPath => (heavy.run(), pair),
        _ => (plain.run(), turned),
    };
    if settings.engine == Engine::Auto && engine == Engine::HeavyPath {
        reason += ", and keyroots nest deeply from both sides";
    }
    let gain = table.get(rows - 1, columns - 1).wide();
    let mapping = (gain >= least).then(|| traced(pair, turned, settings, &table, None)).flatten();
    Ok(Answer { gain: Some(gain), mapping, plan: Plan::new(engine.name(), reason) })
}

/// `turned` is the pair or its mirror image, whichever nests less.
fn bounded<C: Cell>(
    pair: &Pair,
    turned: &Pair,
    settings: &Settings,
    least: u64,
    mut budget: u64,
) -> Result<Answer, BoundedStop> {
    let mut widening = Widening::<C>::new(turned, settings, least, true)?;
    let ceiling = widening.ceiling();
    let result = widening.run(|corridor, floor| {
        let deletions = pair.max_unpaired(pair.a.len(), floor);
        let engine = ZhangShasha { pair: turned, corridor, deletions, settings };
        let steps = engine.steps();
        budget = budget.checked_sub(steps).ok_or(BoundedStop::TooSlow)?;
        let tracing = if settings.wants_script { GainTable::<C>::bytes(corridor) } else { 0 };
        settings.allow(engine.bytes::<C>().saturating_add(tracing))?;
        let run = |engine: ZhangShasha| {
            let table = engine.run::<C>();
            (table.get(pair.a.root(), pair.b.root()).wide(), table)
        };
        // Deletions are seldom nested. A mapping without such may reach the ceiling, and so be a
        // best one, though not always the one that a script would take.
        let shallow = ZhangShasha { deletions: 1, ..engine };
        let tries_shallow = !settings.wants_script && shallow.steps() < steps / 3;
        let shortcut = tries_shallow.then(|| run(shallow)).filter(|it| Some(it.0) == ceiling);
        Ok::<_, BoundedStop>(shortcut.unwrap_or_else(|| run(engine)))
    })?;
    let (gain, table) = result.unzip();
    let is_turned = !std::ptr::eq(pair, turned);
    let mapping = table.and_then(|table| {
        traced(pair, turned, settings, &table, Some(table.corridor()).filter(|_| !is_turned))
    });
    Ok(Answer { gain, mapping, plan: Plan::new(Engine::Bounded.name(), widening.describe()) })
}

/// The mapping, if a script is wanted, from a table of `turned`. It is always traced on the trees
/// as they were given, so that ties fall the same way.
fn traced<C: Cell>(
    pair: &Pair,
    turned: &Pair,
    settings: &Settings,
    table: &GainTable<C>,
    corridor: Option<&Corridor>,
) -> Option<Mapping> {
    let Pair { a, b, .. } = pair;
    let gain = settings.wants_script.then(|| table.get(a.root(), b.root()).wide())?;
    let own = || Guide::<C>::new(pair, settings, gain, false).ok()??.corridor(gain).ok();
    let corridor = corridor.cloned().or_else(own).expect("the labels align as well as the trees");
    Some(match std::ptr::eq(pair, turned) {
        true => trace::mapping(pair, &corridor, settings, |x| table.reader(x)),
        false => trace::mapping(pair, &corridor, settings, |x| {
            let row = table.reader(a.mirror(x));
            move |y| row(b.mirror(y))
        }),
    })
}
