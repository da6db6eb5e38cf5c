//! Drops lines of JSON without parsing them.
//!
//! The values after the keys that end as a field's name does are a superset of its values. A test or a
//! pattern that none of those passes rules the line out. The lines that are left are judged as usual.

use super::RecordQuery;
use crate::pattern::LineEnd;
use crate::records::{FieldId, FieldReader, Tester, ValueLines};
use crate::search::evaluator::{Evaluator, Role};
use crate::search::units::SelectedUnit;
use crate::sys::simd;

/// After it has let most of a sample of so many bytes pass, it is left out for so many.
const LEAST_SAMPLE: usize = 16 << 10;
const REST: usize = 64 << 20;

pub struct Sieve<'a> {
    query: &'a RecordQuery,
    /// The tests that more values can only help to pass, and their fields.
    tester: Tester<'a>,
    tested: Vec<FieldId>,
    values: ValueLines,
    hits: Vec<usize>,
    rest_left: usize,
}

impl<'a> Sieve<'a> {
    pub fn new(query: &'a RecordQuery) -> Self {
        let tests = || query.tests.iter().filter(|test| !test.is_negated);
        let tested = tests().map(|test| test.field).collect();
        Self {
            query,
            tester: Tester::new(tests()),
            tested,
            values: ValueLines::default(),
            hits: Vec::new(),
            rest_left: 0,
        }
    }

    /// `units` are lines of `bytes`.
    pub fn apply(
        &mut self,
        bytes: &[u8],
        line_end: LineEnd,
        reader: &mut FieldReader,
        evaluator: &mut Evaluator,
        units: &mut Vec<SelectedUnit>,
    ) {
        let is_monotone = !evaluator.invert
            && evaluator.terms.iter().all(|term| term.role != Role::None && !term.may_give_up);
        let searched = if is_monotone { &self.query.searched[..] } else { &[] };
        let fields = [&self.tested, searched].concat();
        let size = |units: &[SelectedUnit]| units.iter().map(|it| it.bytes.len()).sum::<usize>();
        let given = size(units);
        self.rest_left = self.rest_left.saturating_sub(given);
        if fields.is_empty()
            || self.rest_left > 0
            || !units.iter().take(8).any(|it| reader.set.is_json(&bytes[it.bytes.clone()]))
        {
            return;
        }
        self.values.clear();
        units.retain(|unit| {
            let line = line_end.content(&bytes[unit.bytes.clone()]);
            match simd::find_pair(*b"\\u", line) {
                None => reader.read_loosely(line, &fields),
                Some(_) => reader.read(line),
            }
            let is_admitted = self.tester.admit(line, &reader.values);
            if is_admitted && !searched.is_empty() {
                searched
                    .iter()
                    .flat_map(|&field| reader.values.of(field))
                    .for_each(|value| self.values.push_value(value, line, line_end.byte));
                self.values.end_record();
            }
            is_admitted
        });
        let mut passes = vec![true; units.len()];
        if !searched.is_empty() {
            evaluator.select(&self.values.bytes, Some(&self.values.ends), &mut self.hits);
            passes = self.values.have_hits(&self.hits).collect();
        }
        if self.tester.finish(&mut passes) {
            let mut passes = passes.into_iter();
            units.retain(|_| passes.next() == Some(true));
        }
        if given >= LEAST_SAMPLE && 2 * size(units) > given {
            self.rest_left = REST;
        }
    }
}
