//! Offers approximate search to the driver.

use std::borrow::Cow;

use super::dp::Columns;
use super::long_lines::LongLine;
use super::occurrences::{Picker, for_each_pattern, may_end, pattern_of};
use super::stretches::stretch_for;
use super::{Approx, Settings, align, column_dfa};
use crate::engines::budget::Budget;
use crate::engines::matcher::{
    Align, Automaton, BoundedSearch, Edit, Extra, LeastCosts, Locate, Matcher, PatternHit, Picking,
    Scanner, Select, Span, SpanSink,
};
use crate::engines::prefilter::Selector;
use crate::engines::{Determinised, End, Plan, RelayRunner, Runner};
use crate::pattern::nfa::Nfa;
use crate::pattern::{Node, Pattern, simplify};
use crate::sys::threads;

impl Approx {
    /// Whether every line in which an engine finds an end is selected.
    fn is_final(&self) -> bool {
        self.settings.min_cost == 0 && !self.source.needs_list_engine()
    }

    fn lines_nfa(&self) -> &Nfa {
        self.lines_nfa.get_or_init(|| Nfa::new([simplify::share_prefixes(&self.source.tree())]))
    }
}

impl Matcher for Approx {
    fn pattern(&self) -> &Pattern {
        &self.source.pattern
    }

    fn required_tree(&self) -> Node {
        self.source.pieces()
    }

    fn plan(&self) -> Plan {
        self.relays.plan(self.pattern())
    }

    fn bytes_by_engine(&self) -> Vec<(&'static str, u64)> {
        self.relays.bytes_by_engine()
    }

    fn determinised(&self) -> Option<Box<dyn Determinised + '_>> {
        let costs = self.settings.costs;
        let nfa = self.lines_nfa();
        Some(Box::new(column_dfa::ColumnDfa::new(
            &self.pattern().alphabet,
            nfa,
            costs,
            self.is_final(),
        )))
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        let costs = self.settings.costs;
        if costs.most == 0 {
            return Some(Automaton::Exact(self.lines_nfa()));
        }
        Some(Automaton::WithErrors(BoundedSearch {
            max_match_len: self.pattern().max_len()?.checked_add(costs.most_inserts())?,
            is_final: self.is_final(),
            simulation: Box::new(move || {
                let mut columns = Columns::new(&self.pattern().alphabet, costs);
                columns.load(self.lines_nfa(), 0);
                Box::new(columns)
            }),
        }))
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        Box::new(ApproxScanner {
            approx: self,
            lines: self.relays.selector(),
            ends: None,
            list: None,
            picker: Picker::new(&self.source),
            kept_ends: Vec::new(),
        })
    }
}

struct ApproxScanner<'a> {
    approx: &'a Approx,
    lines: Selector<'a>,
    ends: Option<RelayRunner<'a>>,
    list: Option<Box<dyn Runner + 'a>>,
    picker: Picker<'a>,
    /// The ends of the long lines of the last block, by each line's offset.
    kept_ends: Vec<(usize, Vec<End>)>,
}

impl ApproxScanner<'_> {
    fn select_short_lines(&mut self, block: &[u8], start: usize, hits: &mut Vec<usize>) {
        let first_hit = hits.len();
        self.lines.select(&block[start..], hits);
        hits[first_hit..].iter_mut().for_each(|hit| *hit += start);
    }

    fn find_ends(&mut self, line: &[u8], any_will_do: bool) -> Vec<End> {
        let Approx { margin, settings, .. } = *self.approx;
        let relay = self.approx.ends_relay();
        let runner = self.ends.get_or_insert_with(|| relay.runner());
        let thresholds = &self.approx.source.thresholds;
        if line.len() >= thresholds.long_line_len {
            return LongLine {
                line,
                margin,
                thresholds,
                threads: threads::count(settings.threads),
                busy: &self.approx.busy,
                any_will_do,
            }
            .ends(relay, runner);
        }
        let mut ends = Vec::new();
        runner.ends(line, &mut |end| ends.push(end));
        ends
    }

    /// The true ends in `line`, each with its pattern. `found` are the ends that some engine found.
    fn name_patterns(&mut self, line: &[u8], found: Option<&[End]>) -> Vec<End> {
        let list = self.list.get_or_insert_with(|| self.approx.source.list_engine().runner());
        let mut ends = Vec::new();
        let mut search = |margin, owned| {
            let stretch = stretch_for(line, margin, owned);
            let mut keep = |end: End| {
                let at = stretch.read.start + end.at;
                ends.extend(stretch.owned.contains(&at).then_some(End { at, ..end }));
            };
            list.ends(&line[stretch.read.clone()], &mut keep, &mut Budget::unlimited());
        };
        match found.zip(self.approx.margin) {
            Some((found, margin)) => found
                .chunk_by(|a, b| b.at - a.at <= margin)
                .for_each(|near| search(margin, near[0].at..near[near.len() - 1].at + 1)),
            None => search(0, 0..line.len() + 1),
        }
        ends
    }

    /// Passes on the ends of `line`, which [`Select::select`] may have kept.
    fn with_ends<T>(
        &mut self,
        line: &[u8],
        offset: Option<usize>,
        wants_patterns: bool,
        work: impl FnOnce(&mut Self, &[End]) -> T,
    ) -> T {
        let source = &self.approx.source;
        let needs_names =
            source.needs_list_engine() || (wants_patterns && source.pattern.count() > 1);
        let kept = std::mem::take(&mut self.kept_ends);
        let known = kept.binary_search_by_key(&offset, |(start, _)| Some(*start));
        let mut ends = match known {
            Ok(index) => Cow::from(&kept[index].1),
            _ if needs_names && line.len() < source.thresholds.short_line_len => {
                self.name_patterns(line, None).into()
            }
            _ => self.find_ends(line, false).into(),
        };
        if needs_names && ends.iter().any(|end| end.pattern.is_none()) {
            ends = self.name_patterns(line, Some(&ends)).into();
        }
        let result = work(self, &ends);
        self.kept_ends = kept;
        result
    }

    /// The occurrences that count.
    fn occurrences(&mut self, line: &[u8], offset: Option<usize>, picking: Picking) -> Vec<Span> {
        let mut spans = Vec::new();
        self.with_ends(line, offset, true, |this, ends| {
            this.picker.pick(line, ends, picking, &mut spans);
        });
        spans.retain(|span| span.cost >= Some(self.approx.settings.min_cost));
        spans
    }
}

impl Scanner for ApproxScanner<'_> {
    fn extra(&mut self) -> Extra<'_> {
        Extra::Errors(self)
    }
}

impl Select for ApproxScanner<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>) {
        let Approx { settings, margin, .. } = self.approx;
        let line_end = self.approx.pattern().alphabet.line_end();
        let keeps_ends = settings.keeps_ends || !self.approx.is_final();
        let long_line_len = self.approx.source.thresholds.long_line_len;
        let first_hit = hits.len();
        let mut done = 0;
        self.kept_ends.clear();
        while (keeps_ends || margin.is_some())
            && let Some(start) = line_end.first_long_line(&block[done..], long_line_len)
        {
            let start = done + start;
            self.select_short_lines(&block[..start], done, hits);
            done = line_end.end_of_line(block, start);
            let ends = self.find_ends(line_end.content(&block[start..done]), !keeps_ends);
            if !ends.is_empty() {
                hits.push(done);
                self.kept_ends.extend(keeps_ends.then_some((start, ends)));
            }
        }
        self.select_short_lines(block, done, hits);
        if !self.approx.is_final() {
            for line in
                hits.split_off(first_hit).into_iter().map(|end| line_end.line_before(block, end))
            {
                let cost =
                    self.least_cost(line_end.content(&block[line.clone()]), Some(line.start));
                hits.extend(cost.map(|_| line.end));
            }
        }
    }
}

impl Locate for ApproxScanner<'_> {
    fn spans(&mut self, line: &[u8], offset: Option<usize>, sink: SpanSink) {
        let _ = self.occurrences(line, offset, Picking::default()).into_iter().try_for_each(sink);
    }

    fn pick(
        &mut self,
        line: &[u8],
        offset: Option<usize>,
        picking: Picking,
        spans: &mut Vec<Span>,
    ) {
        spans.extend(self.occurrences(line, offset, picking));
    }

    fn patterns(&mut self, line: &[u8], offset: Option<usize>, hits: &mut Vec<PatternHit>) {
        let Settings { min_cost, picking, .. } = self.approx.settings;
        let mut spans = Vec::new();
        self.with_ends(line, offset, true, |this, ends| {
            for_each_pattern(ends, |own| {
                let mut cost = own.iter().map(|end| end.cost).min();
                if min_cost > 0 {
                    this.picker.pick(line, own, picking, &mut spans);
                    let costs = spans.drain(..).filter_map(|span| span.cost);
                    cost = costs.filter(|&cost| cost >= min_cost).min();
                }
                let pattern = pattern_of(&own[0]) as usize;
                hits.extend(cost.map(|_| PatternHit { pattern, cost }));
            });
        });
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize, u32)) {
        let mut ends = self.with_ends(line, None, false, |_, ends| ends.to_vec());
        ends.retain(|end| may_end(self.approx.pattern(), line, end.at));
        ends.chunk_by(|a, b| a.at == b.at).for_each(|same| sink(same[0].at, same[0].cost));
    }
}

impl LeastCosts for ApproxScanner<'_> {
    fn least_cost(&mut self, line: &[u8], offset: Option<usize>) -> Option<u32> {
        let Settings { min_cost, picking, .. } = self.approx.settings;
        match min_cost {
            0 => {
                self.with_ends(line, offset, false, |_, ends| ends.iter().map(|end| end.cost).min())
            }
            _ => self.occurrences(line, offset, picking).iter().filter_map(|span| span.cost).min(),
        }
    }
}

impl Align for ApproxScanner<'_> {
    fn align(&mut self, line: &[u8], span: &Span) -> Vec<Edit> {
        let Approx { source, settings, .. } = self.approx;
        align::align(
            &source.pattern.alphabet,
            self.picker.nfa(span.pattern as u32),
            settings.costs,
            line,
            span,
        )
    }
}
