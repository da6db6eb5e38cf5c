//! The two parsers, each of which gives a text's events with their places in bytes.
//!
//! `saphyr-parser` keeps to YAML 1.2. libyaml, on which most programs build, lacks some of 1.2 but
//! allows more elsewhere, such as a closing bracket that is not indented.

use std::borrow::Cow;
use std::ops::Range;

use libyaml_safer::{self as libyaml, EventData};
use rustc_hash::FxHashMap;
use saphyr_parser::{Event, ScalarStyle, Tag};

use super::offsets::Offsets;

/// libyaml's work for each token grows with this depth.
const MAX_FLOW_DEPTH: usize = 1000;

/// `libyaml-safer` panics at a comma right after a tag, so these blanks go before each comma that
/// may be one. They are odd enough to be found again in scalars, and taken out.
const PADDING: &str = " \t \t\t  \t ";

/// Why a document cannot be read. Each case has an offset in the document.
pub enum Invalid {
    Syntax(usize, String),
    Expansion(usize),
}

pub fn parse_strictly(
    text: &str,
    offsets: &Offsets,
    mut take: impl FnMut(Event, Range<usize>) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    saphyr_parser::Parser::new_from_str(text).try_for_each(|parsed| match parsed {
        Ok((event, marks)) => take(event, offsets.of(marks.start)..offsets.of(marks.end)),
        Err(error) => Err(Invalid::Syntax(offsets.of(*error.marker()), error.info().into())),
    })
}

pub fn parse_leniently(
    text: &str,
    offsets: &Offsets,
    mut take: impl FnMut(Event, Range<usize>) -> Result<(), Invalid>,
) -> Result<(), Invalid> {
    let (padded, char_indices) = padded(text);
    let offset = |mark: libyaml::Mark| offsets.of_char(char_indices[mark.index as usize] as usize);
    let mut parser = libyaml::Parser::new();
    parser.set_encoding(libyaml::Encoding::Utf8);
    parser.set_input(std::io::BufReader::new(padded.as_bytes()));
    let mut anchors = Anchors::default();
    let mut flow_depth = 0;
    for parsed in parser {
        let libyaml::Event { data, start_mark, end_mark, .. } = parsed.map_err(|error| {
            // The scanner may notice only at the end of the text that a token is wrong.
            let token =
                error.context_mark().filter(|_| error.kind() == libyaml::ErrorKind::Scanner);
            Invalid::Syntax(
                token.or(error.problem_mark()).map_or(0, offset),
                error.problem().into(),
            )
        })?;
        let event = match data {
            EventData::DocumentStart { implicit, .. } => Event::DocumentStart(!implicit),
            EventData::Alias { anchor } => Event::Alias(anchors.number_of(&anchor)),
            EventData::Scalar { anchor, tag, value, style, .. } => {
                let style = match style {
                    libyaml::ScalarStyle::Plain => ScalarStyle::Plain,
                    libyaml::ScalarStyle::SingleQuoted => ScalarStyle::SingleQuoted,
                    libyaml::ScalarStyle::DoubleQuoted => ScalarStyle::DoubleQuoted,
                    _ => ScalarStyle::Literal,
                };
                let text = value.replace(PADDING, "").into();
                Event::Scalar(text, style, anchors.define(anchor), tag.map(whole_tag))
            }
            EventData::SequenceStart { anchor, tag, style, .. } => {
                flow_depth += usize::from(style == libyaml::SequenceStyle::Flow);
                Event::SequenceStart(anchors.define(anchor), tag.map(whole_tag))
            }
            EventData::MappingStart { anchor, tag, style, .. } => {
                flow_depth += usize::from(style == libyaml::MappingStyle::Flow);
                Event::MappingStart(anchors.define(anchor), tag.map(whole_tag))
            }
            EventData::SequenceEnd => Event::SequenceEnd,
            EventData::MappingEnd => Event::MappingEnd,
            _ => continue,
        };
        if matches!(event, Event::SequenceEnd | Event::MappingEnd) {
            flow_depth = flow_depth.saturating_sub(1);
        } else if flow_depth > MAX_FLOW_DEPTH {
            let cause = format!("[ and {{ pass the limit of {MAX_FLOW_DEPTH} levels in YAML");
            return Err(Invalid::Syntax(offset(start_mark), cause));
        }
        take(event, offset(start_mark)..offset(end_mark))?;
    }
    Ok(())
}

fn whole_tag(suffix: String) -> Cow<'static, Tag> {
    Cow::Owned(Tag { handle: String::new(), suffix })
}

/// The text as `libyaml-safer` can take it, and for each of its bytes and its end the index of the
/// character of `text` there. It ends with a line end, without which the crate may panic too.
fn padded(text: &str) -> (String, Vec<u32>) {
    let mut padded = String::new();
    let mut char_indices = Vec::new();
    let mut may_end_tag = false;
    let line_end = (!text.ends_with(['\n', '\r'])).then_some('\n');
    for (index, char) in (0..).zip(text.chars().chain(line_end)) {
        if char == ',' && may_end_tag {
            padded.push_str(PADDING);
        }
        may_end_tag = "!>".contains(char)
            || (may_end_tag && char.is_ascii_graphic() && !",<\\\"".contains(char));
        padded.push(char);
        char_indices.resize(padded.len(), index);
    }
    char_indices.push(text.chars().count() as u32);
    (padded, char_indices)
}

/// Numbers anchors from 1 as `saphyr-parser` does, for which 0 is none.
#[derive(Default)]
struct Anchors {
    latest: FxHashMap<String, usize>,
    count: usize,
}

impl Anchors {
    fn define(&mut self, name: Option<String>) -> usize {
        let Some(name) = name else { return 0 };
        self.count += 1;
        self.latest.insert(name, self.count);
        self.count
    }

    fn number_of(&self, name: &str) -> usize {
        self.latest.get(name).copied().unwrap_or(0)
    }
}
