//! The sinks that count: how often each match, value or period occurs, and how many units each pattern matches.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rustc_hash::FxHashMap;

use super::{OutputBuffer, Selection, Sink, Template, TextInfo};
use crate::records::time::{Clock, Period};
use crate::sys::threads::lock;

/// A sink that has its answer once the search is over.
pub trait Tally: Sink {
    /// Gives the first `top` counts in their order, each with what it counts.
    fn rows(&self, top: usize, visit: &mut dyn FnMut(u64, &[u8]));
}

/// A text of up to 15 bytes, padded with zeros, and then its length.
type ShortText = [u8; 16];

/// Short texts lie in their table, which spares a cache miss for each match.
#[derive(Default)]
struct Counts {
    short: FxHashMap<ShortText, u64>,
    long: FxHashMap<Box<[u8]>, u64>,
    /// Short texts are entered many at a time, so that their cache misses overlap.
    pending: Vec<(ShortText, u64)>,
}

impl Counts {
    const MOST_PENDING: usize = 256;

    #[inline]
    fn add(&mut self, text: &[u8], count: u64) {
        if text.len() < size_of::<ShortText>() {
            if self.pending.len() == Self::MOST_PENDING {
                self.enter_pending();
            }
            self.pending.push((ShortText::default(), count));
            let last = self.pending.len() - 1;
            let short = &mut self.pending[last].0;
            short[..text.len()].copy_from_slice(text);
            short[15] = text.len() as u8;
        } else if let Some(known) = self.long.get_mut(text) {
            *known += count;
        } else {
            self.long.insert(text.into(), count);
        }
    }

    fn enter_pending(&mut self) {
        for (text, count) in self.pending.drain(..) {
            *self.short.entry(text).or_default() += count;
        }
    }

    fn rows(&mut self) -> impl Iterator<Item = (&[u8], u64)> {
        self.enter_pending();
        let short = self.short.iter().map(|(text, &count)| (&text[..text[15].into()], count));
        short.chain(self.long.iter().map(|(text, &count)| (&**text, count)))
    }
}

#[derive(Clone, Copy)]
pub enum Counted<'a> {
    /// The matches of the patterns before this index, after the template has remade them.
    Matches {
        template: Option<&'a Template>,
        patterns: usize,
    },
    /// The values that come with each unit, one on each line.
    Values,
    Periods(Period),
}

pub struct TextTally<'a> {
    counted: Counted<'a>,
    /// A thread takes one of these for a block, so there are no more than there are threads.
    idle: Mutex<Vec<Counts>>,
}

impl<'a> TextTally<'a> {
    pub fn new(counted: Counted<'a>) -> Self {
        Self { counted, idle: Mutex::default() }
    }
}

impl Sink for TextTally<'_> {
    fn needs_source_text(&self) -> bool {
        false
    }

    fn take(&self, _: &TextInfo, selection: Selection, _: OutputBuffer) -> u64 {
        let mut counts = lock(&self.idle).pop().unwrap_or_default();
        let mut clock = Clock::default();
        match self.counted {
            Counted::Matches { template, patterns } => {
                count_matches(selection, template, patterns, &mut counts)
            }
            Counted::Values => selection.for_each(|unit, _| {
                unit.fields
                    .split_inclusive(|&it| it == b'\n')
                    .for_each(|line| counts.add(&line[..line.len() - 1], 1));
            }),
            Counted::Periods(period) => selection.for_each(|unit, _| {
                if let Some(time) = unit.time.filter(|_| !unit.continues) {
                    counts.add(clock.period(time, period).as_bytes(), 1);
                }
            }),
        }
        lock(&self.idle).push(counts);
        0
    }
}

fn count_matches(
    selection: Selection,
    template: Option<&Template>,
    patterns: usize,
    counts: &mut Counts,
) {
    let mut expander = template.map(Template::expander);
    let mut spans = Vec::new();
    let mut replaced = Vec::new();
    selection.for_each(|_, matches| {
        let Some(mut matches) = matches else { return };
        matches.for_each_occurrence(&mut |span| spans.push(span));
        for span in spans.drain(..).filter(|span| span.pattern < patterns && !span.bytes.is_empty())
        {
            let text = match &mut expander {
                None => &matches.text[span.bytes.clone()],
                Some(expander) => {
                    replaced.clear();
                    expander.expand(&matches, &span, &mut replaced);
                    &replaced
                }
            };
            counts.add(text, 1);
        }
    });
}

impl Tally for TextTally<'_> {
    fn rows(&self, top: usize, visit: &mut dyn FnMut(u64, &[u8])) {
        let mut tables = std::mem::take(&mut *lock(&self.idle));
        let mut all = tables.pop().unwrap_or_default();
        for mut table in tables {
            table.rows().for_each(|(text, count)| all.add(text, count));
        }
        // Most comparisons are decided by the first bytes, without following a pointer.
        let first_bytes = |text: &[u8]| {
            let mut first = [0; 16];
            first.iter_mut().zip(text).for_each(|(to, &from)| *to = from);
            u128::from_be_bytes(first)
        };
        let is_by_count = !matches!(self.counted, Counted::Periods(_));
        let key = |(text, count)| {
            (Reverse(if is_by_count { count } else { 0 }), first_bytes(text), text, count)
        };
        let mut rows: Vec<_> = all.rows().map(key).collect();
        if top < rows.len() {
            rows.select_nth_unstable(top);
            rows.truncate(top);
        }
        rows.sort_unstable();
        rows.iter().for_each(|&(_, _, text, count)| visit(count, text))
    }
}

/// For each pattern, the selected units that it matches by itself.
pub struct PatternTally<'a> {
    names: Vec<&'a str>,
    counts: Vec<AtomicU64>,
}

impl<'a> PatternTally<'a> {
    pub fn new(names: Vec<&'a str>) -> Self {
        Self { counts: names.iter().map(|_| AtomicU64::new(0)).collect(), names }
    }
}

impl Sink for PatternTally<'_> {
    fn take(&self, _: &TextInfo, selection: Selection, _: OutputBuffer) -> u64 {
        // For each pattern: its count in this block, and the last unit that it was counted for.
        let mut counts = FxHashMap::<usize, (u64, u64)>::default();
        let (mut units, mut hits) = (0, Vec::new());
        selection.for_each(|unit, matches| {
            units += u64::from(!unit.continues);
            let Some(mut matches) = matches else { return };
            matches.patterns(&mut hits);
            for hit in &hits {
                let (count, last) = counts.entry(hit.pattern).or_default();
                *count += u64::from(std::mem::replace(last, units) != units);
            }
        });
        counts
            .into_iter()
            .for_each(|(pattern, (count, _))| _ = self.counts[pattern].fetch_add(count, Relaxed));
        0
    }
}

impl Tally for PatternTally<'_> {
    fn rows(&self, top: usize, visit: &mut dyn FnMut(u64, &[u8])) {
        let rows = self.counts.iter().zip(&self.names).take(top);
        rows.for_each(|(count, name)| visit(count.load(Relaxed), name.as_bytes()))
    }
}
