//! A search for lines whose options have been checked, and that only lacks its engines. Here they are
//! joined into a condition, a kind of unit and a sink.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{BufWriter, Write};
use std::ops::Range;

use anyhow::{Context, ensure};

use super::Status;
use super::drive::Config;
use super::faults::is_open;
use super::options::simd_level;
use super::patterns::{Patterns, to_text};
use super::query_options::{Circumstances, CountBy, QueryOptions};
use super::strategy_notes::StrategyNotes;
use crate::engines::bytewise::{Bytewise, Doubts};
use crate::engines::exact::{self, Exact};
use crate::engines::groups::SpanGroups;
use crate::engines::matcher::{Groups, Matcher};
#[cfg(feature = "pcre2")]
use crate::engines::pcre::Pcre;
use crate::engines::subseq::index::Index;
use crate::input::{Inputs, Unpack};
use crate::output::{
    BedPrinter, FeatureLabel, Format, MatchTally, PatternTally, Printer, Report, Tally,
};
use crate::pattern::{Case, Error, Options, Pattern, Strands, Syntax};
use crate::search::{
    Binary, Condition, Cuts, Joining, LineSearch, LineSink, PhraseSettings, Presentation, Survey,
    Template, Term, UnitKind, UnitRules,
};
use crate::sys::stdio;

pub struct Search {
    pub patterns: Patterns,
    pub options: Options,
    pub query: QueryOptions,
    pub invert: bool,
    pub unit: UnitKind,
    /// Present if errors are allowed: the most edits that a match can have, a swap counting as two.
    pub max_edits: Option<usize>,
    /// Whether matches that cost too little are left out.
    pub hides_matches: bool,
    pub inputs: Inputs,
    pub phrases: PhraseSettings,
    /// Present if the one input is its text.
    pub index: Option<Index>,
    pub config: Config,
}

type BoxedMatcher<'a> = Box<dyn Matcher + Send + 'a>;

/// Compiles a list of patterns with the engines of the command.
type Compile<'c, 'm> = &'c (dyn Fn(&[&str], Options) -> anyhow::Result<BoxedMatcher<'m>> + Sync);

/// The matchers of a condition, each with the index of its first pattern.
#[derive(Default)]
struct Matchers<'m> {
    all: Vec<(BoxedMatcher<'m>, usize)>,
    /// What BED calls each pattern, on each strand.
    labels: Vec<FeatureLabel>,
}

impl<'m> Matchers<'m> {
    /// Adds one matcher for `patterns`, which are called `names`.
    fn add(
        &mut self,
        patterns: &[&str],
        names: &[&str],
        options: Options,
        compile: Compile<'_, 'm>,
    ) -> anyhow::Result<()> {
        self.all.push((compile(patterns, options)?, self.labels.len()));
        for strand in options.strands.each() {
            let label = |name: &&str| FeatureLabel::new(name, *strand == Strands::Reverse);
            self.labels.extend(names.iter().map(label));
        }
        Ok(())
    }

    fn terms(&self, range: Range<usize>) -> Vec<Term<'_>> {
        let terms = self.all[range].iter();
        terms
            .map(|(matcher, first_pattern)| Term {
                matcher: &**matcher,
                first_pattern: *first_pattern,
            })
            .collect()
    }
}

impl Search {
    /// All the patterns as one.
    pub fn whole_pattern(&self) -> Result<Pattern, Error> {
        Pattern::new(&self.patterns.lines(), self.options)
    }

    pub fn show_costs(&mut self, cost: bool, align: bool) -> anyhow::Result<()> {
        let layout = &mut self.config.layout;
        let prints_records = self.unit == UnitKind::Sequence && layout.format == Format::Lines;
        ensure!(
            !(prints_records && (cost || align)),
            "with --fastx, --show-cost and --align need -o: records print unchanged"
        );
        layout.cost = cost;
        layout.align = align;
        Ok(())
    }

    /// Whether the output has more than which lines match.
    pub fn shows_matches(&self) -> bool {
        let layout = &self.config.layout;
        let prints_them = layout.report == Report::Lines && (layout.needs_spans() || layout.cost);
        prints_them || self.query.needs_spans()
    }

    /// Refuses the options that have no meaning together.
    pub fn check(&self) -> anyhow::Result<()> {
        self.query.check(&Circumstances {
            options: self.options,
            layout: &self.config.layout,
            unit: self.unit,
            invert: self.invert,
            has_context: self.config.settings.context.is_some(),
            allows_errors: self.max_edits.is_some(),
        })
    }

    /// Shows all the input to `observe` first, and prints nothing.
    pub fn survey(&mut self, observe: &(dyn Fn(&[u8]) + Sync)) -> anyhow::Result<()> {
        let inputs = self.inputs.replay()?;
        let record_start = self.record_start()?;
        let rules = UnitRules {
            record_start: record_start.as_deref().map(|it| it as _),
            ..UnitRules::default()
        };
        let line_end = self.whole_pattern()?.text_line_end;
        Ok(self
            .config
            .survey(&Survey { unit: self.unit_kind(), rules, line_end, observe }, inputs)?)
    }

    fn unit_kind(&self) -> UnitKind {
        match self.query.record_start {
            _ if self.options.multiline => UnitKind::Multiline,
            Some(_) => UnitKind::Record,
            None => self.unit,
        }
    }

    fn record_start(&self) -> anyhow::Result<Option<BoxedMatcher<'static>>> {
        let Some(regex) = &self.query.record_start else { return Ok(None) };
        let Options { syntax, null_data, verbatim, crlf, .. } = self.options;
        let syntax = if syntax == Syntax::Fixed { Syntax::Rust } else { syntax };
        let options = Options { syntax, null_data, verbatim, crlf, ..Options::default() };
        let regex = to_text(regex.as_encoded_bytes());
        let matcher = match Pattern::new(&[&regex], options) {
            _ if self.query.perl_regexp => compile_pcre(&[&regex], options),
            Err(Error::Syntax { .. }) if self.query.auto_hybrid_regex => {
                compile_pcre(&[&regex], options)
            }
            pattern => pattern.map_err(Into::into).and_then(|pattern| {
                Ok(Box::new(Exact::new(pattern, exact::Engine::Auto, simd_level()?)?) as _)
            }),
        };
        matcher.context("--record-start").map(Some)
    }

    /// Whether a match may hold the end of a line. If none can, searching line by line is faster.
    fn crosses_lines(&self) -> Result<bool, Error> {
        if self.query.uses_pcre(self.options) || self.max_edits > Some(0) {
            return Ok(true);
        }
        let pattern = Pattern::new(&self.all_patterns(), self.options)?;
        // ripgrep also goes across lines for an anchor, which shows in counts and in binary files.
        Ok(pattern.may_cross_lines() || (self.options.like_ripgrep && pattern.has_anchors()))
    }

    /// ripgrep makes one unit of matches in lines that follow each other. That takes the memory of a
    /// whole text, so it is done only where it shows.
    fn joining(&self) -> Joining {
        let Config { layout, settings, .. } = &self.config;
        if layout.report != Report::Lines || self.query.count_by.is_some() {
            return Joining::Never;
        }
        let replaces = self.query.replace.is_some();
        let has_own_columns = layout.line_for_each_match && layout.format == Format::Lines;
        let shows = layout.format == Format::Json
            || (layout.column && !has_own_columns)
            || (replaces && (layout.line_number || layout.offset));
        let judges_each = settings.max_count.is_some() || self.query.has_conditions();
        match replaces {
            _ if self.options.like_ripgrep && shows && !judges_each => Joining::Always,
            true => Joining::AfterEnding,
            false => Joining::Never,
        }
    }

    /// The main patterns, and those of `--and` and `--not`.
    fn all_patterns(&self) -> Vec<Cow<'_, str>> {
        let others = self.query.and.iter().chain(&self.query.not);
        let others = others.map(|pattern| to_text(pattern.as_encoded_bytes()).into());
        self.patterns.lines().into_iter().map(Cow::from).chain(others).collect()
    }

    fn prints_bed(&self) -> bool {
        let layout = &self.config.layout;
        self.unit == UnitKind::Sequence
            && layout.report == Report::Lines
            && layout.format == Format::OnlyMatching
            && !self.invert
            && self.query.count_by.is_none()
    }

    /// In BED each pattern and strand has its own occurrences, so each has a matcher of its own.
    fn main_matchers<'m>(&self, compile: Compile<'_, 'm>) -> anyhow::Result<Matchers<'m>> {
        let mut matchers = Matchers::default();
        let lines = self.patterns.lines();
        if lines.is_empty() || !self.prints_bed() {
            // A list may hold millions, and only BED needs to know what they are called.
            matchers.all.push((compile(&lines, self.options)?, 0));
            let count = if self.query.has_conditions() {
                lines.len() * self.options.strands.each().len()
            } else {
                0
            };
            matchers.labels.resize_with(count, FeatureLabel::default);
            return Ok(matchers);
        }
        for (line, name) in lines.into_iter().zip(self.patterns.names()) {
            for &strands in self.options.strands.each() {
                matchers.add(&[line], &[name], Options { strands, ..self.options }, compile)?;
            }
        }
        Ok(matchers)
    }

    /// `None` if the template can use only the whole match.
    fn groups(&self) -> anyhow::Result<Option<Box<dyn Groups>>> {
        let lines = self.patterns.lines();
        let names_any =
            self.query.replace.as_ref().is_some_and(|it| it.as_encoded_bytes().contains(&b'$'));
        if !names_any || self.max_edits > Some(0) || self.options.subsequence {
            return Ok(None);
        }
        #[cfg(feature = "pcre2")]
        if self.query.uses_pcre(self.options) {
            return Ok(Some(Box::new(Pcre::new(&lines, self.options, simd_level()?)?)));
        }
        Ok(Some(Box::new(SpanGroups::new(&lines, self.options)?)))
    }

    fn template<'g>(
        &self,
        groups: Option<&'g dyn Groups>,
        patterns: usize,
    ) -> anyhow::Result<Option<Template<'g>>> {
        let Some(text) = &self.query.replace else { return Ok(None) };
        let template = Template::new(text.as_encoded_bytes(), groups, patterns);
        if let Some(unknown) = template.unknown.first() {
            ensure!(
                groups.is_some(),
                "--replace: {unknown} has no meaning here: with errors, and in subseq, there is only $0"
            );
            stdio::say(&format!(
                "pmgrep: warning: --replace: no group is called {unknown}, so it stands for nothing; \
                 ${{1}}a is group 1 and an a, and $$ is a dollar\n"
            ));
        }
        Ok(Some(template))
    }

    pub(super) fn run<M: Matcher + Send>(
        mut self,
        compile: impl Fn(Pattern) -> Result<M, Error> + Sync,
    ) -> anyhow::Result<Status> {
        if self.query.auto_hybrid_regex && self.options.syntax == Syntax::Rust {
            let pattern = Pattern::new(&self.all_patterns(), self.options);
            self.query.perl_regexp |= matches!(pattern, Err(Error::Syntax { .. }));
        }
        self.check()?;
        self.options.multiline = self.options.multiline && self.crosses_lines()?;
        let uses_pcre = self.query.uses_pcre(self.options);
        let settings = &mut self.config.settings;
        settings.names_lines = self.query.perl_regexp || self.query.auto_hybrid_regex;
        if self.options.multiline {
            settings.binary = settings.binary.for_whole_texts();
        }
        if self.query.count_by.is_some() && settings.binary == Binary::Guarded {
            // Counts cannot garble a terminal as lines can, so they are taken as -c takes them.
            settings.binary = Binary::SkippedInWalks;
        }
        if self.query.per_file {
            self.inputs = self.inputs.replay()?;
        }
        self.run_with(&|patterns, options| {
            if uses_pcre {
                return compile_pcre(patterns, options);
            }
            let matcher = compile(Pattern::new(patterns, options)?)?;
            Ok(match Doubts::about(matcher.pattern(), options) {
                Some(doubts) => Box::new(Bytewise::new(matcher, doubts, patterns, options)),
                None => Box::new(matcher),
            })
        })
    }

    fn run_with(&self, compile: Compile) -> anyhow::Result<Status> {
        let Self { query, options, config, .. } = self;
        let mut matchers = self.main_matchers(compile)?;
        let main_end = matchers.all.len();
        let main_patterns = if query.has_conditions() { matchers.labels.len() } else { usize::MAX };
        for pattern in query.and.iter().chain(&query.not) {
            let pattern = to_text(pattern.as_encoded_bytes());
            let lines: Vec<&str> =
                if query.multiline { vec![&pattern] } else { pattern.split('\n').collect() };
            matchers.add(&lines, &lines, *options, compile)?;
        }
        let plans = || matchers.all.iter().map(|(it, _)| it.plan().to_string()).collect();
        let mut phrases = self.phrases.clone();
        let unpacks_all = config.settings.reading.unpack == Unpack::All;
        let notes = StrategyNotes::observe(&mut phrases, config.explain.then(plans), unpacks_all);
        let shown_end = main_end + query.and.len();
        let whole = Condition {
            any_of: matchers.terms(0..main_end),
            all_of: matchers.terms(main_end..shown_end),
            none_of: matchers.terms(shown_end..matchers.all.len()),
            invert: self.invert,
        };
        // A file that meets an inverted condition may have no match at all, so all its lines count.
        let nothing =
            (query.per_file && self.invert).then(|| compile(&[], *options)).transpose()?;
        let within_file = match &nothing {
            Some(nothing) => Condition { invert: true, ..Condition::of(&**nothing) },
            None => Condition { any_of: matchers.terms(0..shown_end), ..Condition::default() },
        };

        let unit = self.unit_kind();
        let crossing: Vec<&Pattern> =
            whole.patterns().take(if query.per_file { usize::MAX } else { main_end }).collect();
        let joining = self.joining();
        let has_other_matches = |pattern: &&Pattern| {
            Doubts::about(pattern, *options).is_some_and(Doubts::may_add_matches)
        };
        let may_cut = unit == UnitKind::Multiline
            && joining != Joining::Always
            && !(query.uses_pcre(*options) || crossing.iter().any(has_other_matches));
        let cuts = may_cut
            .then(|| Cuts::new(&crossing, self.max_edits.unwrap_or(0), whole.line_end()))
            .flatten()
            .map(|cuts| cuts.hiding_matches(self.hides_matches));
        let record_start = self.record_start()?;
        let groups = self.groups()?;
        let template = self.template(groups.as_deref(), main_patterns)?;
        let may_need_iupac = unit == UnitKind::Sequence && !options.iupac;
        let warning = may_need_iupac.then(|| self.patterns.ambiguity_warning()).flatten();
        let search = LineSearch {
            unit,
            rules: UnitRules {
                record_start: record_start.as_deref().map(|it| it as _),
                shows_open_records: query.count_by.is_none(),
                cuts: cuts.as_ref(),
                joining,
                keeps_crs: options.sees_crs_of_endings(),
                crosses_nuls: options.crosses_nuls(),
                observe_first_sequences: warning.as_ref().map(|it| it as _),
            },
            condition: if query.per_file { &within_file } else { &whole },
            per_file: query.per_file.then_some(&whole),
            presentation: match config.layout.report {
                Report::Lines => Presentation {
                    template: template.as_ref(),
                    parts: query.parts(&config.layout, unit),
                    excerpt: query.excerpt,
                    skips_final_empty: config.layout.like_ripgrep,
                },
                _ => Presentation::default(),
            },
            sink: &Printer { layout: &config.layout, min_score: &config.min_score },
            phrases,
            stored: self.index.as_ref(),
        };
        let status = match query.count_by {
            Some(CountBy::Match) => {
                self.count(search, &MatchTally::new(template.as_ref(), main_patterns))
            }
            Some(CountBy::Pattern) => self.count_by_pattern(search, crossing[0], compile),
            None if self.prints_bed() => {
                let sink = &BedPrinter { labels: &matchers.labels, align: config.layout.align };
                config.drive(&LineSearch { sink, ..search }, self.inputs.clone())
            }
            None => config.drive(&search, self.inputs.clone()),
        }?;
        notes.finish();
        if config.stats {
            stdio::say(&engine_stats(matchers.all.iter().flat_map(|(it, _)| it.bytes_by_engine())));
        }
        Ok(status)
    }

    fn count_by_pattern(
        &self,
        search: LineSearch,
        whole: &Pattern,
        compile: Compile,
    ) -> anyhow::Result<Status> {
        let lines = self.patterns.lines();
        let names = self.patterns.names();
        // Smart case is decided by the whole list.
        let case = if whole.ignores_case { Case::Insensitive } else { Case::Sensitive };
        // What compiles as a whole compiles in parts.
        let compile_part = |part: Range<usize>| {
            compile(&lines[part], Options { case, ..self.options }).ok().map(|it| it as _)
        };
        self.count(search, &PatternTally::new(&names, &compile_part, whole.alphabet.line_end()))
    }

    fn count(&self, search: LineSearch, tally: &impl Tally) -> anyhow::Result<Status> {
        let sink: &dyn LineSink = tally;
        let search = LineSearch { sink, presentation: Presentation::default(), ..search };
        let status = self.config.drive(&search, self.inputs.clone())?;
        if self.config.layout.report == Report::Lines {
            let mut out = BufWriter::with_capacity(64 << 10, stdio::stdout()?);
            let terminator = self.config.settings.reading.terminator;
            is_open(tally.print(terminator, &mut out).and_then(|()| out.flush()))?;
        }
        Ok(status)
    }
}

/// A line of `--stats` for each engine that ran.
fn engine_stats(counts: impl Iterator<Item = (&'static str, u64)>) -> String {
    let mut totals = BTreeMap::new();
    for (name, bytes) in counts.filter(|&(_, bytes)| bytes > 0) {
        *totals.entry(name).or_insert(0) += bytes;
    }
    totals.iter().map(|(name, bytes)| format!("bytes by {name}: {bytes}\n")).collect()
}

#[cfg(feature = "pcre2")]
fn compile_pcre<'m>(patterns: &[&str], options: Options) -> anyhow::Result<BoxedMatcher<'m>> {
    Ok(Box::new(Pcre::new(patterns, options, simd_level()?)?))
}

#[cfg(not(feature = "pcre2"))]
fn compile_pcre<'m>(_: &[&str], _: Options) -> anyhow::Result<BoxedMatcher<'m>> {
    anyhow::bail!("-P is not available: this build lacks the pcre2 feature")
}
