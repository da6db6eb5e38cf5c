//! Compiles what a query asks of fields and times.

use std::sync::Arc;

use super::{CountBy, QueryBuilder};
use crate::engines::prefilter::{MAX_POSITIONS, RequirementFilter};
use crate::pattern::{Error, Node, Pattern, Requirement};
use crate::records::csv::HeaderRules;
use crate::records::time::{Period, Time, TimeFormat, TimeRules, USUAL_FIELDS, Window};
use crate::records::{
    FieldForm, FieldId, FieldSet, FieldTest, GroupFields, RecordFormat, key_requirement,
    phrase_requirement, raw_requirement,
};
use crate::search::{Condition, RecordQuery, UnitKind};

#[derive(Clone, Debug, Default)]
pub struct RecordSettings {
    pub searched: Vec<String>,
    pub tests: Vec<String>,
    pub selected: Vec<String>,
    pub parse: Option<String>,
    pub format: Option<RecordFormat>,
    pub header: HeaderRules,
    pub since: Option<Time>,
    pub until: Option<Time>,
    pub time_field: Option<String>,
    pub time_format: Option<String>,
    pub entries: bool,
    pub merges: bool,
    /// Whether every unit matches if no pattern is given, even if nothing else is asked.
    pub needs_no_pattern: bool,
}

/// The names of fields, each under the number that it got when it was first met.
#[derive(Default)]
pub(super) struct FieldNames(pub Vec<String>);

impl FieldNames {
    pub fn id_of(&mut self, name: &str) -> FieldId {
        let known = self.0.iter().position(|it| it == name);
        self.0.extend(known.is_none().then(|| name.into()));
        known.unwrap_or(self.0.len() - 1) as FieldId
    }
}

impl QueryBuilder {
    pub(super) fn period(&self) -> Option<Period> {
        match self.count_by.as_ref()? {
            CountBy::Minute => Some(Period::Minute),
            CountBy::Hour => Some(Period::Hour),
            CountBy::Day => Some(Period::Day),
            _ => None,
        }
    }

    pub(super) fn reads_times(&self) -> bool {
        let RecordSettings { since, until, entries, merges, .. } = self.records;
        since.or(until).is_some() || entries || merges || self.period().is_some()
    }

    /// Whether some setting names a field or needs a time.
    pub(crate) fn reads_records(&self) -> bool {
        let RecordSettings { searched, tests, format, .. } = &self.records;
        !(searched.is_empty() && tests.is_empty() && self.chosen_fields().is_empty())
            || *format == Some(RecordFormat::Csv)
            || self.reads_times()
    }

    /// The fields that the sink gets.
    fn chosen_fields(&self) -> &[String] {
        match &self.count_by {
            Some(CountBy::Field(name)) => std::slice::from_ref(name),
            _ if self.needs.only_counts => &[],
            _ => &self.records.selected,
        }
    }

    /// Numbers the fields that are tested and chosen.
    pub(super) fn tests_and_chosen(
        &self,
        names: &mut FieldNames,
    ) -> Result<(Vec<FieldTest>, Vec<FieldId>, FieldForm), Error> {
        let parse = |test: &String| {
            FieldTest::parse(
                test,
                |name| names.id_of(name),
                |regex| self.side_matcher(regex, false),
            )
        };
        let tests = self
            .records
            .tests
            .iter()
            .map(parse)
            .collect::<Result<_, _>>()
            .map_err(|it| it.within("--where"))?;
        let chosen = self.chosen_fields().iter().map(|name| names.id_of(name)).collect();
        Ok((
            tests,
            chosen,
            if self.count_by.is_some() { FieldForm::EachValue } else { self.needs.field_form },
        ))
    }

    fn group_fields(&self) -> Result<Option<GroupFields>, Error> {
        let compile = |regex: &str| {
            Ok(GroupFields {
                matcher: self.side_matcher(regex, self.options.null_data)?,
                groups: self.side_groups(regex)?.into(),
            })
        };
        self.records
            .parse
            .as_deref()
            .map(compile)
            .transpose()
            .map_err(|it: Error| it.within("--parse"))
    }

    pub(super) fn time_rules(&self) -> Result<Option<Arc<TimeRules>>, Error> {
        let RecordSettings { time_field, time_format, format, .. } = &self.records;
        let compile = |format: &String| {
            TimeFormat::new(format)
                .map_err(|cause| Error::Refused(format!("--time-format {format}: {cause}")))
        };
        let time_format = time_format.as_ref().map(compile).transpose()?;
        if !self.reads_times() {
            return Ok(None);
        }
        let names = time_field
            .clone()
            .map_or_else(|| USUAL_FIELDS.map(String::from).into(), |name| vec![name]);
        let parse = self.group_fields()?.filter(|_| time_field.is_some());
        let fields = FieldSet::new(names, *format, parse);
        Ok(Some(Arc::new(TimeRules {
            fields,
            has_named_field: time_field.is_some(),
            format: time_format,
        })))
    }

    /// `condition` is the one that each unit must meet.
    pub(super) fn record_query(
        &self,
        condition: &Condition,
        unit: &UnitKind,
        times: Option<Arc<TimeRules>>,
    ) -> Result<Option<Arc<RecordQuery>>, Error> {
        let settings = &self.records;
        let parse = self.group_fields()?;
        let repeats_records = self.each_pattern && matches!(unit, UnitKind::Record(_));
        if !self.reads_records() && !repeats_records {
            return Ok(None);
        }
        let mut names = FieldNames::default();
        let mut searched: Vec<FieldId> =
            settings.searched.iter().map(|name| names.id_of(name)).collect();
        searched.sort_unstable();
        searched.dedup();
        let (tests, chosen, form) = self.tests_and_chosen(&mut names)?;
        settings
            .time_field
            .iter()
            .filter(|_| times.is_some())
            .for_each(|name| _ = names.id_of(name));
        let FieldNames(names) = names;
        if names.iter().any(String::is_empty) {
            return Err(Error::Refused("the name of a field cannot be empty".into()));
        }
        if let Some(parse) = &parse {
            let groups: Vec<&str> =
                parse.groups.names().iter().flatten().map(String::as_str).collect();
            if let Some(name) = names.iter().find(|name| !groups.contains(&name.as_str())) {
                let there = if groups.is_empty() {
                    "write one as (?<name>...)".into()
                } else {
                    format!("the groups are {}", groups.join(", "))
                };
                return Err(Error::Refused(format!("--parse: no group is called {name}; {there}")));
            }
        }

        let is_long_list = condition.patterns().any(|it| it.positions() > 4 * MAX_POSITIONS);
        let of_tests_and_values = |of_tree: fn(&Pattern, &Node) -> Requirement| {
            let of_patterns = match searched.is_empty() || is_long_list {
                true => Requirement::default(),
                false => condition.requirement_by(&|pattern, tree| of_tree(pattern, &tree)),
            };
            let of_tests = Requirement::all(tests.iter().map(|test| test.requirement(of_tree)));
            (of_tests.clone(), Requirement::all([of_tests, of_patterns]).longest_first())
        };
        let (of_tests, of_values) = of_tests_and_values(raw_requirement);
        let key = |field: &FieldId| key_requirement(&names[*field as usize]);
        let of_tested = tests.iter().filter(|test| !test.is_negated).map(|test| key(&test.field));
        let of_searched = (!searched.is_empty() && !condition.invert)
            .then(|| Requirement::any(searched.iter().map(key).collect()));
        let of_keys = Requirement::all(of_tested.chain(of_searched).filter(|_| parse.is_none()));
        let mut in_lines = Requirement::all([of_values.clone(), of_keys.clone()]);
        if matches!(unit, UnitKind::Line) {
            // A phrase takes one more pass, so it is tried only where the best word is common.
            let second = in_lines.clauses.len().min(1);
            let phrases = of_tests_and_values(phrase_requirement).1.clauses;
            in_lines.clauses.splice(second..second, phrases.into_iter().take(1));
        }
        // The filters end their lines at LF.
        let requirements =
            if self.options.null_data { Default::default() } else { [in_lines, of_values] };

        let RecordSettings { since, until, .. } = *settings;
        Ok(Some(Arc::new(RecordQuery {
            fields: FieldSet::new(names, settings.format, parse),
            times,
            window: since.or(until).map(|_| Window {
                since: since.unwrap_or(Time::MIN),
                until: until.unwrap_or(Time::MAX),
            }),
            header: settings.header,
            of_tests: [Requirement::all([of_tests.clone(), of_keys]), of_tests],
            may_be_csv: !self.options.null_data && self.reads_records(),
            has_single_lines: matches!(unit, UnitKind::Line),
            has_patterns: !self.patterns.given.is_empty()
                || self.has_conditions()
                || !searched.is_empty(),
            filters: requirements.each_ref().map(RequirementFilter::new),
            shows_header: !self.needs.hides_header
                && !self.needs.only_counts
                && self.count_by.is_none()
                && chosen.is_empty(),
            shows_whole: !chosen.is_empty() || !searched.is_empty() || self.each_pattern,
            finds_spans: self.needs_spans(),
            searched,
            tests,
            chosen,
            form,
        })))
    }
}
