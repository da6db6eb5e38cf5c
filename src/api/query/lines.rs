//! Compiles the settings of a search for lines into a condition, a kind of unit and a presentation.

use std::sync::Arc;

use super::{CountBy, QueryBuilder};
use crate::engines::bytewise::Doubts;
use crate::engines::matcher::Picking;
use crate::pattern::{Affixes, Bounds, Error, Options, Pattern, nucleotides};
use crate::records::time::TimeRules;
use crate::search::{
    Condition, Counted, Cuts, Joining, LineQuery, Naming, Parts, PatternTally, Presentation,
    RecordRules, RecordStart, RunRules, Tally, Template, Term, TextTally, UnitKind,
};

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
        Some(match counted {
            Some(counted) => Box::new(TextTally::new(counted)),
            None => Box::new(PatternTally::new(settings.patterns.names())),
        })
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
        let mut term = |patterns: &[&str], affixes, options: Options, picking| {
            let first_pattern = next_pattern;
            next_pattern += patterns.len() * options.strands.each().len();
            self.matcher(patterns, affixes, options).map(|matcher| Term {
                matcher,
                first_pattern,
                picking,
            })
        };
        let matches_all = self.patterns.given.is_empty()
            && (self.records.needs_no_pattern || self.reads_records());
        let lines = if matches_all { vec![""] } else { self.patterns.lines() };
        let bounds = if matches_all { Bounds::Anywhere } else { self.options.bounds };
        let any_of =
            vec![term(&lines, self.affixes(), Options { bounds, ..self.options }, self.picking())?];
        let picking = Picking { each_pattern: false, ..self.picking() };
        let mut terms = |patterns: &[String]| -> Result<Vec<Term>, Error> {
            patterns
                .iter()
                .map(|it| term(&self.patterns.split(it), Affixes::default(), self.options, picking))
                .collect()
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
        let presentation = self.presentation(template.as_ref(), &unit);
        let (condition, per_file) = match (self.per_file, self.invert) {
            (false, _) => (whole, None),
            // A file that meets an inverted condition may have no match at all, so all its lines count.
            (true, true) => (
                Condition::of(self.matcher(&[], Affixes::default(), self.options)?, true),
                Some(whole),
            ),
            (true, false) => {
                let any_of = [&*whole.any_of, &*whole.all_of].concat();
                (Condition { any_of, ..Condition::default() }, Some(whole))
            }
        };
        let records = self.record_query(&condition, &unit, times)?;
        let query = LineQuery { unit, condition, per_file, presentation, records };
        Ok(CompiledLines { query, template, main_patterns })
    }

    /// Whether something asks where the matches are.
    pub(super) fn needs_spans(&self) -> bool {
        !self.needs.only_units
            || self.replace.is_some()
            || self.excerpt.is_some()
            || self.count_by == Some(CountBy::Match)
    }

    fn presentation(&self, template: Option<&Arc<Template>>, unit: &UnitKind) -> Presentation {
        let needs_no_spans = !self.needs_spans() && !self.options.multiline;
        let naming = match self.each_pattern {
            _ if self.count_by.is_some() => return Presentation::default(),
            true => Naming::Each,
            false if !self.names_pattern || self.needs.only_counts => Naming::None,
            // A sink that shows only matches names the pattern of each itself.
            false if self.needs.parts[1] == Parts::Matches => Naming::None,
            false => Naming::Cheapest,
        };
        if self.needs.only_counts {
            return Presentation { naming, needs_no_spans, ..Presentation::default() };
        }
        // Such records come whole, and each of their lines is printed with its own prefix.
        let are_whole = !self.records.searched.is_empty()
            || (self.each_pattern && (self.reads_records() || matches!(unit, UnitKind::Record(_))));
        let parts = match self.needs.parts {
            [_, Parts::Lines] if are_whole => Parts::Lines,
            parts => parts[usize::from(self.options.multiline)],
        };
        Presentation {
            naming,
            needs_no_spans,
            template: template.cloned(),
            parts,
            excerpt: self.excerpt,
            skips_final_empty: self.needs.skips_final_empty,
        }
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
                    && !self.records.merges
                    && !self.each_pattern,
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
        let longest =
            crossing.iter().flat_map(|it| (0..it.count()).map(|index| it.own_min_len(index)));
        let max_edits = match self.error_percent {
            Some(percent) => longest.max().unwrap_or(0) * percent as usize / 50,
            None => self.max_edits(),
        };
        let cuts = || Cuts::new(&crossing, max_edits, self.min_cost > 0, whole.line_end());
        let cuts = may_cut.then(cuts).flatten().map(Arc::new);
        Ok(UnitKind::Run(RunRules {
            cuts,
            joining,
            keeps_crs,
            crosses_nuls: self.options.crosses_nuls(),
        }))
    }

    fn template(
        &self,
        lines: &[&str],
        main_patterns: usize,
    ) -> Result<Option<Arc<Template>>, Error> {
        let Some(text) = &self.replace else { return Ok(None) };
        let has_groups = text.contains(&b'$') && self.max_edits() == 0 && !self.options.subsequence;
        let groups = has_groups.then(|| self.groups(lines)).transpose()?;
        let template = Template::new(text, groups, main_patterns);
        match template.unknown.first().filter(|_| !has_groups) {
            Some(unknown) => Err(Error::Refused(format!(
                "--replace: {unknown} has no meaning here: with errors, and in subseq, there is only $0"
            ))),
            None => Ok(Some(Arc::new(template))),
        }
    }
}
