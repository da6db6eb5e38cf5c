//! The options for the fields and the times of records.

use std::num::NonZeroUsize;
use std::time::SystemTime;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::records::time::{Time, parse_bound};
use crate::{CountBy, QueryBuilder, RecordFormat};

const FORMATS: [(&str, RecordFormat); 4] = [
    ("csv", RecordFormat::Csv),
    ("json", RecordFormat::Json),
    ("logfmt", RecordFormat::Logfmt),
    ("access", RecordFormat::Access),
];

// The hits in trees have these too.
#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Fields")]
pub struct FieldOptions {
    /// Keep what passes a test: NAME, !NAME, or a name, one of = != < <= > >= ~ !~ and a value; may be repeated
    #[arg(long = "where", id = "where", value_name = "TEST")]
    tests: Vec<String>,
    /// Print these fields, with tabs between them
    #[arg(long, value_name = "NAME,NAME", value_delimiter = ',')]
    select: Vec<String>,
    /// Print only the first N rows of --count-by
    #[arg(long, value_name = "N")]
    top: Option<NonZeroUsize>,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Fields")]
pub struct RecordOptions {
    /// Match the patterns in this field's value, such as user.name or a column; may be repeated
    #[arg(long, value_name = "NAME")]
    field: Vec<String>,
    #[command(flatten)]
    fields: FieldOptions,
    /// Take the named groups of this regex as a line's fields
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    parse: Option<String>,
    /// How records are written [default: csv for .csv and .tsv, else told by each line]
    #[arg(long, value_name = "NAME")]
    #[arg(value_parser = PossibleValuesParser::new(FORMATS.map(|it| it.0)).try_map(format_named))]
    format: Option<RecordFormat>,
    /// What parts the values of CSV; \t is a tab [default: told by the header]
    #[arg(long, value_name = "CHAR", value_parser = parse_delimiter)]
    delimiter: Option<u8>,
    /// CSV has no header, and its columns are numbers from 1
    #[arg(long)]
    no_header: bool,
    /// Keep the lines from this time on: 2026-03-05T14:02, 14:02 for today, or 90m for so long ago
    #[arg(long, value_name = "TIME", value_parser = parse_time, help_heading = "Times")]
    since: Option<Time>,
    /// Keep the lines before this time
    #[arg(long, value_name = "TIME", value_parser = parse_time, help_heading = "Times")]
    until: Option<Time>,
    /// Select whole entries, each of which begins at a line with a time
    #[arg(long, help_heading = "Times")]
    entries: bool,
    /// Print the lines of all inputs as one log, by their times
    #[arg(long, help_heading = "Times")]
    merge: bool,
    /// The field that has a record's time [default: time, timestamp, @timestamp or ts]
    #[arg(long, value_name = "NAME", help_heading = "Times")]
    time_field: Option<String>,
    /// How times are spelled, in strftime's notation, such as '%d/%m/%Y %T'
    #[arg(long, value_name = "FORMAT", help_heading = "Times")]
    time_format: Option<String>,
}

impl FieldOptions {
    pub fn apply_to(self, query: &mut QueryBuilder) {
        (query.records.tests, query.records.selected) = (self.tests, self.select);
        query.top = self.top.map(usize::from);
    }
}

impl RecordOptions {
    pub fn apply_to(self, query: &mut QueryBuilder) {
        self.fields.apply_to(query);
        let records = &mut query.records;
        (records.searched, records.parse, records.format) = (self.field, self.parse, self.format);
        (records.header.delimiter, records.header.is_absent) = (self.delimiter, self.no_header);
        (records.since, records.until) = (self.since, self.until);
        (records.entries, records.merges) = (self.entries, self.merge);
        (records.time_field, records.time_format) = (self.time_field, self.time_format);
    }
}

fn format_named(name: String) -> Result<RecordFormat, &'static str> {
    FORMATS.iter().find(|it| it.0 == name).map(|it| it.1).ok_or("no such format")
}

fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"\\t" | b"tab" => Ok(b'\t'),
        &[byte] if !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("expected one ASCII character that is no quote or line end"),
    }
}

fn parse_time(text: &str) -> Result<Time, &'static str> {
    parse_bound(text, Time::of(SystemTime::now()))
        .ok_or("expected a time such as 2026-03-05, '2026-03-05 14:02', 2026-03-05T14:02:07Z, 14:02, or an age such as 30s, 90m, 2h or 3d")
}

pub fn parse_count_by(text: &str) -> Result<CountBy, &'static str> {
    Ok(match (text, text.strip_prefix('.')) {
        ("match", _) => CountBy::Match,
        ("pattern", _) => CountBy::Pattern,
        ("minute", _) => CountBy::Minute,
        ("hour", _) => CountBy::Hour,
        ("day", _) => CountBy::Day,
        (".", _) => CountBy::Field(".".into()),
        (_, Some(name)) => CountBy::Field(name.into()),
        _ => {
            return Err(
                "expected match, pattern, minute, hour, day, or a dot and a field, as in .status",
            );
        }
    })
}
