//! Chooses between searching LZW or LZ78 phrase by phrase and decoding it, and starts the first.
//!
//! Phrase search spells out only the lines that may be shown. Those go on as excerpts, through the
//! same search as any other block.

use std::io;
use std::num::NonZeroUsize;
use std::sync::Arc;

use super::condition::Condition;
use super::settings::{ContextRules, Demand, Settings};
use crate::engines::Excerpt;
use crate::engines::lz::{Lengths, PhraseEngine, PhraseLimits, PhraseSearch, Wanted};
use crate::engines::matcher::Matcher;
use crate::input::{Blocks, ExcerptSource, PhraseInput, Reading, Text};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Strategy {
    #[default]
    Auto,
    Phrases,
    Sets,
    Decode,
}

/// How one input is searched, and why.
#[derive(Clone, Copy, PartialEq)]
pub struct StrategyChoice {
    pub strategy: Strategy,
    /// Present unless the input is decoded.
    pub engine: Option<&'static str>,
    pub reason: &'static str,
}

impl StrategyChoice {
    pub const NOT_PHRASES: Self = Self::decode("the input is not LZW or LZ78");

    const fn decode(reason: &'static str) -> Self {
        Self { strategy: Strategy::Decode, engine: None, reason }
    }
}

pub type StrategyObserver = Arc<dyn Fn(StrategyChoice) + Send + Sync>;

#[derive(Clone, Default)]
pub struct PhraseSettings {
    pub strategy: Strategy,
    /// One phrase in so many keeps a description, which trades time for memory.
    pub tau: Option<NonZeroUsize>,
    /// Whether the user named an engine, which must then see all the text.
    pub is_engine_forced: bool,
    /// It is told the choice for each input.
    pub observer: Option<StrategyObserver>,
}

impl PhraseSettings {
    pub fn report(&self, choice: StrategyChoice) {
        if let Some(observer) = &self.observer {
            observer(choice);
        }
    }

    /// `None` if the input should be decoded. `are_lines` says whether the units are single lines.
    pub fn plan<'a>(
        &self,
        input: &PhraseInput,
        condition: &'a Condition,
        are_lines: bool,
        all: &Settings,
    ) -> Option<PhrasePlan<'a>> {
        let matcher = condition.only_matcher().or(condition.necessary_matcher());
        let plan = match (matcher.filter(|_| are_lines), input.plain_text_mark()) {
            _ if self.strategy == Strategy::Decode => Err("it was asked for"),
            _ if all.context_rules != ContextRules::default() => Err("all lines are needed"),
            (None, _) => Err("phrases serve only a search for single lines"),
            (_, None) => Err("the text is packed again, or is not lines of UTF-8"),
            (Some(matcher), Some(mark_len)) => {
                let wanted = wanted(condition, all);
                let limits = PhraseLimits::new(self.tau.map_or(1, NonZeroUsize::get));
                self.choose(&Trial { input, matcher, wanted }).map(|(engine, choice)| {
                    self.report(choice);
                    PhrasePlan { engine, wanted, limits, mark_len }
                })
            }
        };
        plan.map_err(|reason| self.report(StrategyChoice::decode(reason))).ok()
    }

    /// Fails with the reason for decoding.
    fn choose<'a>(
        &self,
        trial: &Trial<'a, '_>,
    ) -> Result<(PhraseEngine<'a>, StrategyChoice), &'static str> {
        let take = |strategy, reason| {
            let engine = engine_of(strategy, trial.matcher)?;
            let choice = StrategyChoice { strategy, engine: Some(engine.name()), reason };
            Ok((engine, choice))
        };
        match self.strategy {
            Strategy::Sets => take(Strategy::Sets, "it was asked for")
                .or_else(|reason| take(Strategy::Phrases, reason)),
            Strategy::Phrases => take(Strategy::Phrases, "it was asked for"),
            _ if self.is_engine_forced && self.tau.is_none() => Err("an engine was named"),
            _ => match trial.fastest() {
                Strategy::Sets => take(Strategy::Sets, "the phrases are long, and outgrow a DFA"),
                Strategy::Phrases => {
                    take(Strategy::Phrases, "the phrases are long, and few lines are needed")
                }
                _ if self.tau.is_some() => take(Strategy::Phrases, "a value of τ was given"),
                _ => Err("the phrases are short, or many lines are needed"),
            },
        }
    }
}

fn engine_of(strategy: Strategy, matcher: &dyn Matcher) -> Result<PhraseEngine<'_>, &'static str> {
    if strategy == Strategy::Sets {
        PhraseEngine::sets(matcher)
    } else {
        PhraseEngine::dfa(matcher)
    }
}

fn wanted(condition: &Condition, all: &Settings) -> Wanted {
    let feeds_sink = all.demand == Demand::Units;
    // The other terms of a condition must see the lines that the first one matches.
    let lines = feeds_sink || condition.only_matcher().is_none();
    let context = all.context.filter(|_| feeds_sink).unwrap_or_default();
    Wanted {
        lines,
        invert: condition.invert,
        before: context.before as u64,
        after: context.after as u64,
        max_line: all.reading.max_line as u64,
        invalid_lines: condition.patterns().any(|pattern| pattern.has_non_ascii),
    }
}

/// Tries the engines on the first phrases of an input.
struct Trial<'a, 'i> {
    input: &'i PhraseInput,
    matcher: &'a dyn Matcher,
    wanted: Wanted,
}

impl Trial<'_, '_> {
    /// The first strategy that would beat decoding. A DFA is faster than sets while it has room.
    fn fastest(&self) -> Strategy {
        let lengths = Lengths::of(self.input.sample());
        // Short phrases lose whatever the search is, so no engine is built for them.
        if !self.pays(PhraseEngine::LEAST_PHRASE_COST, lengths.phrases, lengths.bytes, 0) {
            return Strategy::Decode;
        }
        let beats_decoding = |&strategy: &Strategy| {
            let Ok(engine) = engine_of(strategy, self.matcher) else { return false };
            let cost = engine.phrase_cost();
            self.pays(cost, lengths.phrases, lengths.bytes, 0) && {
                let mut search =
                    engine.start(self.input.sample(), self.wanted, PhraseLimits::new(1), false);
                let mut sample = Excerpt::default();
                let _ = search.next(&mut sample);
                let spelled = sample.bytes_decoded + search.bytes_walked();
                self.pays(cost, sample.phrases, search.offset(), spelled)
            }
        };
        [Strategy::Phrases, Strategy::Sets]
            .into_iter()
            .find(beats_decoding)
            .unwrap_or(Strategy::Decode)
    }

    /// In nanoseconds, a byte that phrase search spells takes 5. Decoding takes about 2.5 for a phrase,
    /// and 0.5 for a byte with its search.
    fn pays(&self, phrase_cost: u64, phrases: u64, bytes: u64, spelled: u64) -> bool {
        let by_decoding = 2.5 * phrases as f64 + 0.5 * bytes as f64;
        ((phrase_cost * phrases + 5 * spelled) as f64)
            < by_decoding / self.input.decoding_threads.min(4) as f64
    }
}

/// A search that will run over the phrases of one input.
pub struct PhrasePlan<'a> {
    engine: PhraseEngine<'a>,
    wanted: Wanted,
    limits: PhraseLimits,
    /// The length of the text's byte-order mark.
    mark_len: usize,
}

impl<'a> PhrasePlan<'a> {
    pub fn start(self, input: PhraseInput, reading: Reading) -> Text<'a> {
        let Self { engine, wanted, limits, mark_len } = self;
        let is_binary = input.is_binary();
        let previewed = input.bytes_previewed();
        let search = engine.start(input.into_phrases(), wanted, limits, mark_len > 0);
        let source = PhraseExcerpts { search, mark_len, previewed };
        Text::new(Blocks::of_excerpts(source, mark_len as u64, reading), is_binary)
    }
}

struct PhraseExcerpts<'a> {
    search: Box<dyn PhraseSearch + 'a>,
    /// The length of a byte-order mark that is yet to be dropped.
    mark_len: usize,
    /// Bytes that were decoded beforehand, and are yet to be counted.
    previewed: u64,
}

impl ExcerptSource for PhraseExcerpts<'_> {
    fn next(&mut self, excerpt: &mut Excerpt) -> io::Result<bool> {
        let more = self.search.next(excerpt);
        let dropped = if excerpt.text.is_empty() { 0 } else { std::mem::take(&mut self.mark_len) };
        excerpt.text.drain(..dropped);
        excerpt.gaps.iter_mut().for_each(|gap| gap.at -= dropped);
        excerpt.bytes_decoded += std::mem::take(&mut self.previewed);
        more
    }
}
