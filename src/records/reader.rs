//! Reads the named fields of a record in any format.

use std::ops::ControlFlow;
use std::sync::Arc;

use memchr::memmem::Finder;

use super::json::{self, JsonLine};
use super::json_names::{self, State};
use super::marks::Marks;
use super::values::{Kind, Values};
use super::{FieldId, access, csv, logfmt};
use crate::engines::matcher::{GroupFinder, Groups, Matcher, Scanner};
use crate::sys::simd::Level;

/// How the records of an input are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecordFormat {
    /// Rows as RFC 4180 has them, with a comma, semicolon, tab or bar between their values.
    Csv,
    /// A JSON value on each line.
    Json,
    /// Lines with `key=value` and `key="a value"` in them.
    Logfmt,
    /// The common or the combined log format of web servers.
    Access,
}

/// A regex whose named groups are the fields.
#[derive(Clone)]
pub struct GroupFields {
    pub matcher: Arc<dyn Matcher>,
    pub groups: Arc<dyn Groups>,
}

/// The fields that a reader finds.
pub struct FieldSet {
    pub names: Vec<String>,
    /// With `None`, each line is judged by itself.
    pub format: Option<RecordFormat>,
    pub parse: Option<GroupFields>,
    pub(super) states: Vec<State>,
    /// For each field, what its last key and the quote after it end with, unless that could be escaped.
    key_ends: Vec<Option<Finder<'static>>>,
    /// Each field that an access log has, with its index there.
    in_access: Vec<(FieldId, usize)>,
    /// Each field that is a group, with its number.
    in_groups: Vec<(FieldId, usize)>,
}

impl FieldSet {
    pub fn new(
        names: Vec<String>,
        format: Option<RecordFormat>,
        parse: Option<GroupFields>,
    ) -> Self {
        let among = |known: Vec<Option<&str>>| {
            let pairs = (0..)
                .zip(&names)
                .flat_map(|(field, name)| (0..known.len()).map(move |at| (field, name, at)));
            pairs
                .filter(|&(_, name, at)| known[at] == Some(name))
                .map(|(field, _, at)| (field, at))
                .collect()
        };
        let key_end = |name: &String| {
            let key = json_names::steps_of(name).pop()?;
            let is_plain = !key.contains(['"', '\\', '/'])
                && !key.contains(char::is_control)
                && key.parse::<usize>().is_err();
            is_plain.then(|| Finder::new(&format!("{key}\"")).into_owned())
        };
        Self {
            key_ends: names.iter().map(key_end).collect(),
            states: json_names::states_for(&names),
            in_access: among(access::NAMES.map(Some).into()),
            in_groups: among(
                parse.iter().flat_map(|it| it.groups.names()).map(Option::as_deref).collect(),
            ),
            names,
            format,
            parse,
        }
    }

    #[inline]
    pub fn is_json(&self, line: &[u8]) -> bool {
        self.parse.is_none()
            && self.format.map_or(line.first() == Some(&b'{'), |it| it == RecordFormat::Json)
    }
}

/// One thread's reader of a [`FieldSet`].
pub struct FieldReader<'a> {
    pub set: &'a FieldSet,
    /// Present while the text is CSV.
    pub columns: Option<csv::Columns>,
    /// The first value of this field ends the reading of JSON.
    pub last_wanted: Option<FieldId>,
    pub values: Values,
    /// Whether the last record was nested past the limit.
    pub is_too_deep: bool,
    marks: Marks,
    parser: Option<(Box<dyn Scanner + 'a>, GroupFinder<'a>)>,
    groups: Vec<Option<std::ops::Range<usize>>>,
}

impl<'a> FieldReader<'a> {
    pub fn new(set: &'a FieldSet, level: Level) -> Self {
        Self {
            set,
            columns: None,
            last_wanted: None,
            values: Values::default(),
            is_too_deep: false,
            marks: Marks::new(level),
            parser: set.parse.as_ref().map(|it| (it.matcher.scanner(), it.groups.finder())),
            groups: Vec::new(),
        }
    }

    /// Sets [`FieldReader::values`] to those of `record`, which is given without its ending.
    #[inline]
    pub fn read(&mut self, record: &[u8]) {
        let Self { set, values, marks, .. } = self;
        values.all.clear();
        values.has_decimal_comma = self.columns.as_ref().is_some_and(|it| it.delimiter == b';');
        self.is_too_deep = false;
        if let Some(columns) = &self.columns {
            return columns.read(record, marks, values);
        }
        if self.parser.is_some() {
            return self.read_groups(record);
        }
        marks.set(record, *b"\"\\");
        if set.is_json(record) {
            let (states, last_wanted) = (&set.states, self.last_wanted);
            let mut line =
                JsonLine { line: record, marks, states, values, last_wanted, is_too_deep: false };
            line.read();
            self.is_too_deep = line.is_too_deep;
        } else if set.format != Some(RecordFormat::Logfmt)
            && let Some(all) = access::read(record, marks)
        {
            for &(field, index) in &set.in_access {
                all[index]
                    .iter()
                    .for_each(|(kind, bytes)| values.push(field, *kind, bytes.clone()));
            }
        } else if set.format != Some(RecordFormat::Access) {
            logfmt::for_each_pair(record, marks, |key, kind, bytes| {
                if let Some(field) = set.names.iter().position(|name| name.as_bytes() == key) {
                    values.push(field as FieldId, kind, bytes);
                }
            });
        }
    }

    /// Like [`FieldReader::read`], but only for some `fields`, and there may be more values than they have.
    /// A line of JSON is then searched for their keys and not parsed. It must have no `\u`.
    #[inline]
    pub fn read_loosely(&mut self, record: &[u8], fields: &[FieldId]) {
        let Self { set, values, .. } = self;
        values.all.clear();
        let mut add = |&field: &FieldId| {
            set.key_ends[field as usize]
                .as_ref()
                .is_some_and(|end| json::add_likely_values(record, end, field, values))
        };
        if !(set.is_json(record) && fields.iter().all(&mut add)) {
            self.read(record);
        }
    }

    fn read_groups(&mut self, line: &[u8]) {
        let Some((scanner, find_groups)) = &mut self.parser else { return };
        self.groups.clear();
        scanner.spans(line, None, &mut |first| {
            find_groups(line, &first, &mut self.groups);
            ControlFlow::Break(())
        });
        for &(field, group) in &self.set.in_groups {
            if let Some(Some(bytes)) = self.groups.get(group) {
                self.values.push(field, Kind::Bare, bytes.clone());
            }
        }
    }

    /// Whether the regex for the groups has given up on a line since this was last asked.
    pub fn has_given_up(&mut self) -> bool {
        self.parser.as_mut().is_some_and(|(scanner, _)| !scanner.take_given_up().is_empty())
    }

    /// The names of all the fields of a line that is not CSV, for a message.
    pub fn names_in(&mut self, line: &[u8]) -> Vec<String> {
        let mut names = Vec::new();
        self.marks.set(line, *b"\"\\");
        match self.set.format {
            _ if self.parser.is_some() => {}
            _ if self.set.is_json(line) => names = json::names_in(line),
            None | Some(RecordFormat::Access) if access::read(line, &self.marks).is_some() => {
                names.extend(access::NAMES.map(String::from));
            }
            Some(RecordFormat::Access) => {}
            _ => logfmt::for_each_pair(line, &self.marks, |key, _, _| {
                names.push(String::from_utf8_lossy(key).into())
            }),
        }
        names
    }
}
