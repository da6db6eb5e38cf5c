//! Compiles the settings of a search for lines into a condition, a kind of unit and a presentation.

use std::ops::Range;
use std::sync::Arc;

use super::{CountBy, QueryBuilder, engine_named};
use crate::engines::approx::{self, Approx, Costs};
use crate::engines::bytewise::{Bytewise, Doubts};
use crate::engines::exact::{self, Exact};
use crate::engines::groups::SpanGroups;
use crate::engines::matcher::{Groups, Matcher};
#[cfg(feature = "pcre2")]
use crate::engines::pcre::Pcre;
use crate::engines::subseq::{self, Queries, Subseq};
use crate::pattern::{Bounds, Case, Error, Options, Pattern, Syntax, nucleotides};
use crate::records::time::TimeRules;
use crate::search::{
    Condition, Counted, Cuts, Joining, LineQuery, PatternTally, Presentation, RecordRules,
    RecordStart, RunRules, Tally, Template, Term, TextTally, UnitKind,
};
use crate::sys::simd;

pub struct CompiledLines {
    pub query: LineQuery,
    /// It is used by a tally of matches, if not by the presentation.
    template: Option<Arc<Template>>,
    /// The number of main patterns in the spans, if others follow them.
    main_patterns: usize,
}

impl CompiledLines {
    pub fn of(condition: Condition) -> Self {
        let presentation = Presentation::default();
        let query = LineQuery {
            unit: UnitKind::Line,
            condition,
            per_file: None,
            presentation,
            records: None,
        };
        Self { query, template: None, main_patterns: usize::MAX }
    }

    /// The condition that has all the matchers.
    pub fn whole_condition(&self) -> &Condition {
        self.query.per_file.as_ref().unwrap_or(&self.query.condition)
    }

    pub fn tally<'a>(&'a self, settings: &'a QueryBuilder) -> Option<Box<dyn Tally + 'a>> {
        let counted = match (settings.count_by.as_ref()?, settings.period()) {
            (CountBy::Match, _) => Some(Counted::Matches {
                template: self.template.as_deref(),
                patterns: self.main_patterns,
            }),
            (CountBy::Field(_), _) => Some(Counted::Values),
            (_, period) => period.map(Counted::Periods),
        };
        if let Some(counted) = counted {
            return Some(Box::new(TextTally::new(counted)));
        }
        let whole = self.whole_condition().any_of[0].matcher.pattern();
        // Smart case is decided by the whole list.
        let case = if whole.ignores_case { Case::Insensitive } else { Case::Sensitive };
        let lines = settings.patterns.lines();
        // What compiles as a whole compiles in parts.
        let compile = Box::new(move |part: Range<usize>| {
            settings.matcher(&lines[part], Options { case, ..settings.options }).ok()
        });
        Some(Box::new(PatternTally::new(
            settings.patterns.names(),
            compile,
            whole.alphabet.line_end(),
        )))
    }

    pub fn warning(&self) -> Option<String> {
        let unknown = self.template.as_ref()?.unknown.first()?;
        Some(format!(
            "--replace: no group is called {unknown}, so it stands for nothing; ${{1}}a is group 1 and \
             an a, and $$ is a dollar"
        ))
    }
}

impl QueryBuilder {
    pub(super) fn compile_lines(&self) -> Result<CompiledLines, Error> {
        let mut next_pattern = 0;
        let mut term = |patterns: &[&str], options: Options| {
            let first_pattern = next_pattern;
            next_pattern += patterns.len() * options.strands.each().len();
            self.matcher(patterns, options).map(|matcher| Term { matcher, first_pattern })
        };
        let matches_all = self.patterns.given.is_empty()
            && (self.records.needs_no_pattern || self.reads_records());
        let lines = if matches_all { vec![""] } else { self.patterns.lines() };
        let mut any_of = Vec::new();
        if self.needs.separates_patterns && !lines.is_empty() {
            for line in &lines {
                for &strands in self.options.strands.each() {
                    any_of.push(term(&[line], Options { strands, ..self.options })?);
                }
            }
        } else {
            let bounds = if matches_all { Bounds::Anywhere } else { self.options.bounds };
            any_of.push(term(&lines, Options { bounds, ..self.options })?);
        }
        let mut terms = |patterns: &[String]| -> Result<Vec<Term>, Error> {
            let terms = patterns.iter().map(|pattern| match self.patterns.keeps_line_ends {
                true => term(&[pattern], self.options),
                false => term(&pattern.split('\n').collect::<Vec<_>>(), self.options),
            });
            terms.collect()
        };
        let whole = Condition {
            any_of,
            all_of: terms(&self.and)?,
            none_of: terms(&self.not)?,
            invert: self.invert,
        };
        let first_other = whole.all_of.iter().chain(&whole.none_of).next();
        let main_patterns = first_other.map_or(usize::MAX, |term| term.first_pattern);
        let template = self.template(&lines, main_patterns)?;
        let times = self.time_rules()?;
        let unit = self.unit_kind(&whole, times.as_ref())?;
        let presentation = match self.needs.only_counts || self.count_by.is_some() {
            true => Presentation::default(),
            false => Presentation {
                template: template.clone(),
                parts: self.needs.parts[usize::from(self.options.multiline)],
                excerpt: self.excerpt,
                skips_final_empty: self.needs.skips_final_empty,
            },
        };
        let (condition, per_file) = match (self.per_file, self.invert) {
            (false, _) => (whole, None),
            // A file that meets an inverted condition may have no match at all, so all its lines count.
            (true, true) => (Condition::of(self.matcher(&[], self.options)?, true), Some(whole)),
            (true, false) => {
                let any_of = [&*whole.any_of, &*whole.all_of].concat();
                (Condition { any_of, ..Condition::default() }, Some(whole))
            }
        };
        let records = self.record_query(&condition, &unit, times)?;
        let query = LineQuery { unit, condition, per_file, presentation, records };
        Ok(CompiledLines { query, template, main_patterns })
    }

    /// The settings of the engines for errors, if errors are allowed.
    pub(super) fn error_settings(&self) -> Result<Option<approx::Settings>, Error> {
        let Some(errors) = self.errors else { return Ok(None) };
        let engines = approx::Engine::ALL.map(|it| (it.name(), it));
        let shows_matches =
            self.replace.is_some() || self.excerpt.is_some() || self.count_by.is_some();
        Ok(Some(approx::Settings {
            costs: errors.checked()?,
            min_cost: self.min_cost,
            engine: engine_named(self.engine.as_deref(), &engines, "does not go with -k")?,
            level: simd::level(),
            threads: self.threads,
            keeps_ends: !self.needs.only_units || self.options.multiline || shows_matches,
        }))
    }

    /// The most edits that a match can have, a swap counting as two.
    fn max_edits(&self) -> usize {
        let edits = |costs: Costs| costs.most_edits().saturating_mul(1 + usize::from(costs.swaps));
        // What the settings mean must not depend on whether the best lines have errors.
        self.errors.and_then(|it| it.checked().ok()).map_or(0, edits).max(self.best.into())
    }

    fn matcher(&self, patterns: &[&str], options: Options) -> Result<Arc<dyn Matcher>, Error> {
        if self.uses_pcre() {
            return Ok(Arc::new(compile_pcre(patterns, options)?));
        }
        let pattern = Pattern::new(patterns, options)?;
        let engine = self.engine.as_deref();
        if options.subsequence {
            let engine =
                engine_named(engine, &subseq::Engine::ALL.map(|it| (it.name(), it)), "is unknown")?;
            let subseq = Subseq::new(Queries::new(pattern, self.window), engine, simd::level())?;
            return Ok(Arc::new(subseq));
        }
        if let Some(settings) = self.error_settings()? {
            return Ok(Arc::new(
                Approx::new(Arc::new(pattern), settings)?.sharing_threads(&self.busy),
            ));
        }
        let engine =
            engine_named(engine, &exact::Engine::ALL.map(|it| (it.name(), it)), "needs -k")?;
        let exact = Exact::new(pattern, engine, simd::level())?;
        Ok(match Doubts::about(exact.pattern(), options) {
            Some(doubts) => Arc::new(Bytewise::new(exact, doubts, patterns, options)),
            None => Arc::new(exact),
        })
    }

    /// Whether a match may hold the end of a line. If none can, searching line by line is faster.
    pub(super) fn crosses_lines(&self) -> Result<bool, Error> {
        if self.uses_pcre() || self.max_edits() > 0 {
            return Ok(true);
        }
        let pattern = Pattern::new(&self.all_patterns(), self.options)?;
        Ok(pattern.may_cross_lines()
            || (self.options.rules.anchors_cross_lines && pattern.has_anchors()))
    }

    fn unit_kind(
        &self,
        whole: &Condition,
        times: Option<&Arc<TimeRules>>,
    ) -> Result<UnitKind, Error> {
        let keeps_crs = self.options.sees_crs_of_endings();
        let start = self
            .record_start
            .as_ref()
            .map(|regex| self.side_matcher(regex, self.options.null_data));
        let start =
            start.transpose().map_err(|it| it.within("--record-start"))?.map(RecordStart::Pattern);
        let start =
            start.or(times.filter(|_| self.records.entries).cloned().map(RecordStart::OwnTime));
        if start.is_some() {
            return Ok(UnitKind::Record(RecordRules {
                start,
                joins_lines: self.options.multiline,
                keeps_crs,
                shows_open_records: self.count_by.is_none()
                    && !self.per_file
                    && !self.best
                    && !self.records.merges,
            }));
        }
        if self.sequences {
            let lines = self.patterns.lines();
            let coded = lines.into_iter().position(nucleotides::has_ambiguity_codes);
            let advice = coded.filter(|_| !self.options.iupac).map(|index| {
                let name = self.patterns.names()[index];
                format!("{name} has codes for several bases, which match only themselves; --iupac reads them as codes")
            });
            return Ok(UnitKind::Sequence { advice });
        }
        if !self.options.multiline {
            return Ok(UnitKind::Line);
        }
        let joining = match self.needs {
            needs if needs.only_counts || self.count_by.is_some() => Joining::Never,
            needs if needs.joins_neighbours && !self.has_conditions() => Joining::Always,
            _ if self.replace.is_some() => Joining::AfterEnding,
            _ => Joining::Never,
        };
        let crossing = if self.per_file { usize::MAX } else { whole.any_of.len() };
        let crossing: Vec<&Pattern> = whole.patterns().take(crossing).collect();
        let has_other_matches = |pattern: &&Pattern| {
            Doubts::about(pattern, self.options).is_some_and(Doubts::may_add_matches)
        };
        let may_cut = joining != Joining::Always
            && !self.uses_pcre()
            && !crossing.iter().any(has_other_matches);
        let cuts = || Cuts::new(&crossing, self.max_edits(), self.min_cost > 0, whole.line_end());
        let cuts = may_cut.then(cuts).flatten().map(Arc::new);
        Ok(UnitKind::Run(RunRules {
            cuts,
            joining,
            keeps_crs,
            crosses_nuls: self.options.crosses_nuls(),
        }))
    }

    /// How a regex other than the patterns is read, and whether that is left to PCRE2. It is exact, and
    /// follows only their syntax.
    fn side_options(&self, regex: &str, null_data: bool) -> (Options, bool) {
        let Options { syntax, verbatim, crlf, .. } = self.options;
        let syntax = if syntax == Syntax::Fixed { Syntax::Rust } else { syntax };
        let options = Options { syntax, null_data, verbatim, crlf, ..Options::default() };
        let is_refused = || matches!(Pattern::new(&[regex], options), Err(Error::Syntax { .. }));
        (options, self.perl || (self.perl_if_needed && is_refused()))
    }

    pub(super) fn side_matcher(
        &self,
        regex: &str,
        null_data: bool,
    ) -> Result<Arc<dyn Matcher>, Error> {
        Ok(match self.side_options(regex, null_data) {
            (options, true) => Arc::new(compile_pcre(&[regex], options)?),
            (options, false) => Arc::new(Exact::new(
                Pattern::new(&[regex], options)?,
                exact::Engine::Auto,
                simd::level(),
            )?),
        })
    }

    pub(super) fn side_groups(&self, regex: &str) -> Result<Box<dyn Groups>, Error> {
        let (options, uses_pcre) = self.side_options(regex, self.options.null_data);
        compile_groups(&[regex], options, uses_pcre)
    }

    fn template(
        &self,
        lines: &[&str],
        main_patterns: usize,
    ) -> Result<Option<Arc<Template>>, Error> {
        let Some(text) = &self.replace else { return Ok(None) };
        let has_groups = text.contains(&b'$') && self.max_edits() == 0 && !self.options.subsequence;
        let groups = has_groups
            .then(|| compile_groups(lines, self.options, self.uses_pcre()))
            .transpose()?;
        let template = Template::new(text, groups, main_patterns);
        match template.unknown.first().filter(|_| !has_groups) {
            Some(unknown) => Err(Error::Refused(format!(
                "--replace: {unknown} has no meaning here: with errors, and in subseq, there is only $0"
            ))),
            None => Ok(Some(Arc::new(template))),
        }
    }
}

fn compile_groups(
    patterns: &[&str],
    options: Options,
    uses_pcre: bool,
) -> Result<Box<dyn Groups>, Error> {
    Ok(match uses_pcre {
        #[cfg(feature = "pcre2")]
        true => Box::new(compile_pcre(patterns, options)?),
        _ => Box::new(SpanGroups::new(patterns, options)?),
    })
}

#[cfg(feature = "pcre2")]
fn compile_pcre(patterns: &[&str], options: Options) -> Result<Pcre, Error> {
    Pcre::new(patterns, options, simd::level())
}

#[cfg(not(feature = "pcre2"))]
fn compile_pcre(_: &[&str], _: Options) -> Result<Exact, Error> {
    Err(Error::Refused("-P is not available: this build lacks the pcre2 feature".into()))
}
