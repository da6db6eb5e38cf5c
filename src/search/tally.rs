//! The sinks that count: how often each match, value or period occurs, and how many units each pattern matches.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::evaluator::gather;
use super::{OutputBuffer, Selection, Sink, Template, TextInfo};
use crate::engines::matcher::Matcher;
use crate::pattern::LineEnd;
use crate::records::time::{Clock, Period};
use crate::sys::threads::lock;

/// A list of patterns is split into this many parts, and each part again.
const FAN_OUT: usize = 8;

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

/// Compiles a search for the patterns with these indices.
pub type CompileRange<'a> = Box<dyn Fn(Range<usize>) -> Option<Arc<dyn Matcher>> + Sync + 'a>;

/// A match of one pattern may hide another's, so each pattern searches the selected units for itself.
/// To spare a long list most of that, a part of it is looked into only for the lines that it matches.
pub struct PatternTally<'a> {
    names: Vec<&'a str>,
    compile: CompileRange<'a>,
    parts: Vec<PatternGroup>,
    counts: Vec<AtomicU64>,
    /// What ends a line as the matchers see it.
    line_end: LineEnd,
}

struct PatternGroup {
    patterns: Range<usize>,
    matcher: OnceLock<Option<Arc<dyn Matcher>>>,
    parts: Vec<PatternGroup>,
}

fn split(patterns: Range<usize>) -> Vec<PatternGroup> {
    let len = patterns.len().div_ceil(FAN_OUT).max(1);
    let part = |start: usize| {
        let own = start..patterns.end.min(start + len);
        let parts = if own.len() > 1 { split(own.clone()) } else { Vec::new() };
        PatternGroup { patterns: own, matcher: OnceLock::new(), parts }
    };
    patterns.clone().step_by(len).map(part).collect()
}

/// Lines as matchers see them.
#[derive(Default)]
struct Gathered {
    bytes: Vec<u8>,
    /// For each line, where it ends and the number of its unit.
    lines: Vec<(usize, usize)>,
}

impl<'a> PatternTally<'a> {
    pub fn new(names: Vec<&'a str>, compile: CompileRange<'a>, line_end: LineEnd) -> Self {
        let counts = names.iter().map(|_| AtomicU64::new(0)).collect();
        Self { parts: split(0..names.len()), names, compile, counts, line_end }
    }

    fn count(&self, parts: &[PatternGroup], all: &Gathered) {
        let mut hits = Vec::new();
        for part in parts.iter().filter(|_| !all.lines.is_empty()) {
            let Some(matcher) = part.matcher.get_or_init(|| (self.compile)(part.patterns.clone()))
            else {
                continue;
            };
            hits.clear();
            matcher.scanner().select(&all.bytes, &mut hits);
            let mut found: Vec<usize> =
                hits.iter().map(|&hit| all.lines.partition_point(|line| line.0 < hit)).collect();
            found.dedup();
            if part.parts.is_empty() {
                found.dedup_by_key(|line| all.lines[*line].1);
                self.counts[part.patterns.start].fetch_add(found.len() as u64, Relaxed);
                continue;
            }
            let mut matched = Gathered::default();
            for line in found {
                let (end, unit) = all.lines[line];
                let start = line.checked_sub(1).map_or(0, |before| all.lines[before].0);
                matched.bytes.extend_from_slice(&all.bytes[start..end]);
                matched.lines.push((matched.bytes.len(), unit));
            }
            self.count(&part.parts, &matched);
        }
    }
}

impl Sink for PatternTally<'_> {
    fn take(&self, _: &TextInfo, selection: Selection, _: OutputBuffer) -> u64 {
        let mut selected = Gathered::default();
        let mut units = 0;
        selection.for_each(|unit, matches| {
            units += usize::from(!unit.continues);
            if let Some(matches) = matches {
                let end = gather(matches.text, self.line_end, &mut selected.bytes);
                selected.lines.push((end, units));
            }
        });
        self.count(&self.parts, &selected);
        0
    }
}

impl Tally for PatternTally<'_> {
    fn rows(&self, top: usize, visit: &mut dyn FnMut(u64, &[u8])) {
        let rows = self.counts.iter().zip(&self.names).take(top);
        rows.for_each(|(count, name)| visit(count.load(Relaxed), name.as_bytes()))
    }
}
