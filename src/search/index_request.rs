//! Tells the directory index what a search needs of each text.

use super::condition::Condition;
use super::lines::LineQuery;
use super::settings::{Binary, Demand, Settings};
use super::trees::TreeQuery;
use super::units::UnitKind;
use crate::index::{Request, TimeNeeds};
use crate::pattern::Requirement;
use crate::records::{raw_requirement, requirement_in_lines};

/// What all kinds of search have in common. The error says why no index can help.
fn common(settings: &Settings) -> Result<Request, &'static str> {
    let Settings { reading, context, context_rules, demand, binary, lists_all_files, .. } =
        *settings;
    let context = context.filter(|_| demand == Demand::Units).unwrap_or_default();
    if reading.terminator != b'\n' || reading.encoding.is_some() || reading.records {
        return Err("--null-data, --encoding and --fastx read text otherwise than the index did");
    }
    if context.before.max(context.after) == usize::MAX || context_rules.stops_after_run {
        return Err("the search needs the lines that do not match too");
    }
    let searches_binary = matches!(binary, Binary::AsText | Binary::Searched);
    Ok(Request {
        searches_binary,
        lists_all_files,
        before: context.before as u64,
        after: context.after as u64,
        ..Request::default()
    })
}

impl TreeQuery {
    pub fn index_request(&self, settings: &Settings) -> Result<Request, &'static str> {
        // YAML and HTML may spell a word in ways that the index does not note.
        Ok(Request {
            of_units: self.requirement.clone(),
            expects_utf8: self.has_non_ascii,
            lists_all_files: true,
            ..common(settings)?
        })
    }
}

impl LineQuery {
    pub fn index_request(&self, settings: &Settings) -> Result<Request, &'static str> {
        let records = self.records.as_deref();
        let searches_fields = records.is_some_and(|it| !it.searched.is_empty());
        let crosses_lines = matches!(&self.unit, UnitKind::Run(_))
            || matches!(&self.unit, UnitKind::Record(rules) if rules.joins_lines);
        let of_patterns = |condition: &Condition| match () {
            () if searches_fields => {
                condition.requirement_by(&|pattern, tree| raw_requirement(pattern, &tree))
            }
            () if crosses_lines => {
                condition.requirement_by(&|pattern, tree| requirement_in_lines(pattern, &tree))
            }
            () => condition.requirement(),
        };
        let (of_lines, of_texts) = match &self.per_file {
            Some(whole) if whole.invert => Default::default(),
            // The pass that judges a text reads the same blocks, so those have the forbidden patterns too.
            Some(whole) => {
                let any_of = [&*whole.any_of, &*whole.all_of, &*whole.none_of].concat();
                (of_patterns(&Condition { any_of, ..Condition::default() }), of_patterns(whole))
            }
            None => (of_patterns(&self.condition), Requirement::default()),
        };
        let with_tests = |of_tests: &Requirement| {
            Requirement::all([of_lines.clone(), of_tests.clone()]).longest_first()
        };
        let times = records.and_then(|records| {
            records
                .times
                .as_ref()
                .map(|rules| TimeNeeds { window: records.window, are_usual: rules.are_usual() })
        });
        let whole = self.per_file.as_ref().unwrap_or(&self.condition);
        Ok(Request {
            of_rows: records.filter(|it| it.may_be_csv).map(|it| with_tests(&it.of_tests[1])),
            of_units: records.map_or_else(|| of_lines.clone(), |it| with_tests(&it.of_tests[0])),
            of_texts,
            times,
            expects_utf8: whole.patterns().any(|pattern| pattern.has_non_ascii),
            ..common(settings)?
        })
    }
}
