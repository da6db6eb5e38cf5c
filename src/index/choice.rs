//! Chooses the blocks of one file that a search must read, or finds that the index cannot say.

use std::ops::Range;

use super::edges;
use super::facts::Facts;
use super::fetch::Fetcher;
use super::lookup::{DAMAGED, OpenIndex};
use super::query::GramQuery;
use super::record::{BlockRecord, FileRecord, Packing, TextRecord};
use super::request::{Request, Shape, Shapes};
use crate::documents::Format;
use crate::input::entry_points::Coding;
use crate::input::{Detection, Input, Opener, Origin, Unpack};
use crate::pattern::EscapedChars;
use crate::records::csv::DELIMITERS;
use crate::records::time::{Clock, Time};

/// Why a file is read in the usual way.
pub type Unused = &'static str;

pub const TOO_MANY: Unused = "too many of their blocks may match";

/// Each costs a look at every table, and few searches have more that are rare.
const MOST_CLAUSES: usize = 4;

/// Which requirement of a [`Request`] a demand is from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Unit,
    Row,
    Text,
}

/// A clause, as a bitmap can answer it.
pub struct Demand {
    pub number: usize,
    pub scope: Scope,
    pub query: GramQuery,
    escaped: EscapedChars,
    /// Grams have decomposed letters as they are spelled, and a pattern may read them as composed.
    composes: bool,
}

impl Demand {
    /// Whether a text may meet it and yet lack its grams.
    pub fn may_hide_in(&self, facts: &Facts) -> bool {
        (self.composes && facts.has_marks) || self.escaped.meets(facts.escaped)
    }
}

pub struct Demands {
    pub all: Vec<Demand>,
}

impl Demands {
    pub fn of(request: &Request, have_base_letters: bool) -> Self {
        let scopes = [
            (Scope::Unit, Some(&request.of_units)),
            (Scope::Row, request.of_rows.as_ref()),
            (Scope::Text, Some(&request.of_texts)),
        ];
        let mut all = Vec::new();
        for (scope, requirement) in scopes {
            let queries = requirement
                .iter()
                .flat_map(|it| &it.clauses)
                .map(|clause| (clause, GramQuery::of(clause, have_base_letters)));
            for (clause, query) in queries.filter(|it| !it.1.passes_everything()).take(MOST_CLAUSES)
            {
                let composes = clause.any_of.iter().any(|it| !it.alphabet.marks().is_empty());
                all.push(Demand {
                    number: all.len(),
                    scope,
                    query,
                    escaped: clause.escaped,
                    composes,
                });
            }
        }
        Self { all }
    }
}

pub struct ChosenText {
    /// Its place among the texts of the record.
    pub number: usize,
    pub shape: Shape,
    /// Whether what a block means depends on those before it, so that they must be read in order.
    pub is_sequential: bool,
    /// By block.
    pub is_read: Vec<bool>,
    /// For records: the number of the demand that chose the blocks, unless the window did.
    pub chosen_by: Option<usize>,
}

pub struct Chooser<'a> {
    pub record: &'a FileRecord,
    pub request: &'a Request,
    pub demands: &'a Demands,
    pub index: &'a OpenIndex,
    pub input: &'a Input,
    pub opener: &'a Opener,
}

impl Chooser<'_> {
    /// Chooses by what the index knows. [`Chooser::complete`] must follow if any block is read.
    pub fn choose(&self, shapes: &dyn Shapes) -> Result<Vec<ChosenText>, Unused> {
        const UNLIKE: Unused =
            "this search reads them otherwise than the index did, or they may get a message";
        let Self { record, request, input, opener, .. } = *self;
        reads_as_indexed(record, input, opener).then_some(()).ok_or(UNLIKE)?;
        let mut chosen = Vec::with_capacity(record.texts.len());
        for (number, text) in record.texts.iter().enumerate() {
            if !opener
                .takes_text(input, &text.member, record.packing == Packing::Compressed)
                .ok_or(UNLIKE)?
            {
                // In a package, the filters may take the same text by the name of a hard link.
                if record.traits.has_package || opener.shows_skipped {
                    return Err(UNLIKE);
                }
                continue;
            }
            let is_named = input.origin != Origin::Walked && text.member.is_empty();
            if needs_whole(text, request, is_named, opener.reading.max_line as u64) {
                return Err(UNLIKE);
            }
            let shape = self.with_name(text, |name| shapes.shape(name));
            chosen.push(self.choose_blocks(number, shape, is_named).transpose().ok_or(UNLIKE)??);
        }
        saves_time(record, &chosen).then_some(chosen).ok_or(TOO_MANY)
    }

    fn with_name<T>(&self, text: &TextRecord, work: impl FnOnce(&[u8]) -> T) -> T {
        let path = self.input.path.as_os_str().as_encoded_bytes();
        if text.member.is_empty() { work(path) } else { work(&[path, &text.member].concat()) }
    }

    /// For each block, whether it may meet `demand`.
    fn may_meet(&self, demand: &Demand, text: &TextRecord) -> Result<Vec<bool>, Unused> {
        let may_meet = |block: &BlockRecord| {
            let columns =
                self.index.passing(self.demands, demand, block.slot.table).ok_or(DAMAGED)?;
            Ok(columns.contains(block.slot.column) || demand.may_hide_in(&block.facts))
        };
        text.blocks.iter().map(may_meet).collect()
    }

    /// For each block, whether some line of it may be in the window. `None` if that is not known.
    fn in_window(&self, text: &TextRecord) -> Option<Vec<bool>> {
        let window = self.request.times.filter(|it| it.are_usual)?.window?;
        let mut clock = Clock::default();
        clock.set_reference(Time {
            seconds: self.record.stamp.modified.div_euclid(1_000_000_000),
            nanos: 0,
        });
        let mut did_last_meet = false;
        let may_meet = |block: &BlockRecord| {
            let times = block.facts.times?;
            let is_carried = did_last_meet && !times.starts_with_time;
            let does_meet = times.may_meet(window, &mut clock);
            did_last_meet = if times.is_empty() { did_last_meet } else { does_meet };
            Some(does_meet || is_carried)
        };
        text.blocks.iter().map(may_meet).collect()
    }

    /// `None` if the text must be read whole, whatever it holds.
    fn choose_blocks(
        &self,
        number: usize,
        mut shape: Shape,
        is_named: bool,
    ) -> Result<Option<ChosenText>, Unused> {
        let text = &self.record.texts[number];
        let (blocks, times) = (&text.blocks, self.request.times);
        let has_usual_times = times.is_some_and(|it| it.are_usual)
            && shape != Shape::Rows
            && blocks.iter().all(|it| it.facts.times.is_some());
        let starts_with_time = has_usual_times
            && blocks
                .first()
                .is_some_and(|it| it.facts.times.is_some_and(|it| it.starts_with_time));
        let has_long_units = matches!(shape, Shape::Records | Shape::Whole)
            && text.end() > self.opener.reading.max_line as u64
            && self.opener.reading.max_line < 1 << 30;
        if (times.is_some() && is_named && !starts_with_time) || has_long_units {
            return Ok(None);
        }
        let scope = if shape == Shape::Rows { Scope::Row } else { Scope::Unit };
        let (mut lists, mut is_ruled_out) = (Vec::new(), false);
        for demand in self
            .demands
            .all
            .iter()
            .filter(|it| it.scope == scope || (it.scope == Scope::Text && scope == Scope::Unit))
        {
            let list = self.may_meet(demand, text)?;
            let is_hidden = matches!(shape, Shape::Trees(_))
                && text.document.is_some_and(|it| demand.escaped.meets(it.1));
            is_ruled_out |= !list.contains(&true) && !is_hidden;
            lists.extend((demand.scope == scope).then_some((Some(demand.number), list)));
        }
        if let Some(list) = self.in_window(text).filter(|_| has_usual_times) {
            is_ruled_out |= !list.contains(&true);
            lists.push((None, list));
        }
        match shape {
            Shape::Trees(given) => {
                let is_evident = |format| {
                    given.is_none_or(|given| given == format)
                        && text.document.is_some_and(|it| it.0 == format)
                };
                // Only a file in a walk may lack a word and get no message for its faults.
                let is_checked = !is_named
                    && (text.end() <= 2 << 20
                        || (self.record.packing == Packing::Plain && self.opener.reading.maps));
                let is_plain_xml =
                    is_evident(Format::Xml) && !self.request.expects_utf8 && text.place.is_some();
                let is_skipped =
                    is_ruled_out && is_checked && (is_evident(Format::Json) || is_plain_xml);
                if !(is_skipped
                    || text.is_binary
                    || (is_evident(Format::Json) && blocks.iter().all(|it| it.facts.is_json_lines)))
                {
                    return Ok(None);
                }
            }
            Shape::Rows if times.is_some() || blocks.iter().any(|it| it.facts.whole_rows == 0) => {
                return Ok(None);
            }
            Shape::Records if text.place.is_none() => shape = Shape::Whole,
            _ if times.is_some() && !has_usual_times => shape = Shape::Whole,
            _ => {}
        }
        let mut chosen_by = None;
        let mut is_read = match shape {
            _ if is_ruled_out => vec![false; blocks.len()],
            Shape::Whole => vec![true; blocks.len()],
            // The clauses of one record may lie in different blocks, so only the rarest chooses.
            Shape::Records => {
                match lists.into_iter().min_by_key(|it| it.1.iter().filter(|&&it| it).count()) {
                    Some((number, list)) => {
                        chosen_by = number;
                        list
                    }
                    None => vec![true; blocks.len()],
                }
            }
            _ => (0..blocks.len()).map(|at| lists.iter().all(|it| it.1[at])).collect(),
        };
        match shape {
            Shape::Lines => add_context(&mut is_read, self.request, |at| blocks[at].line_ends),
            Shape::Rows => {
                add_context(&mut is_read, self.request, |_| 1);
                is_read.iter_mut().take(1).for_each(|has_header| *has_header = true);
            }
            _ => {}
        }
        let is_sequential =
            times.is_some() || matches!(shape, Shape::Records | Shape::Rows | Shape::Whole);
        Ok(Some(ChosenText { number, shape, is_sequential, is_read, chosen_by }))
    }

    /// Adds the blocks that the chosen ones turn out to depend on, once their text can be read.
    pub fn complete(
        &self,
        texts: &mut [ChosenText],
        fetcher: &Fetcher,
        shapes: &mut dyn Shapes,
    ) -> Result<(), Unused> {
        for chosen in texts.iter_mut().filter(|it| it.is_sequential && it.is_read.contains(&true)) {
            let (text, number) = (&self.record.texts[chosen.number], chosen.number);
            let peek = |block: usize| {
                fetcher
                    .peek(self.record, number, &text.blocks[block])
                    .map_err(|_| "they have changed")
            };
            if chosen.shape == Shape::Records {
                let demand = chosen.chosen_by.map(|number| &self.demands.all[number]);
                edges::complete_records(&mut chosen.is_read, demand, self.request, &peek, shapes)?;
            } else if chosen.shape == Shape::Rows {
                let top = peek(0)?;
                let delimiter = self.with_name(text, |name| shapes.delimiter(name, &top));
                let bit = DELIMITERS.iter().position(|&it| Some(it) == delimiter);
                bit.filter(|bit| text.blocks.iter().all(|it| it.facts.whole_rows >> bit & 1 != 0))
                    .ok_or("their header or their quotes are unusual")?;
            }
            if self.request.times.is_some() {
                edges::add_earlier_times(&mut chosen.is_read, &text.blocks);
            }
            if matches!(chosen.shape, Shape::Records | Shape::Whole) {
                edges::check_runs(&chosen.is_read, &text.blocks)?;
            }
        }
        Ok(())
    }
}

/// Whether the search would find the same texts in the file as the index did.
fn reads_as_indexed(record: &FileRecord, input: &Input, opener: &Opener) -> bool {
    // What is not guessed at must have needed no guess: one text whose bytes are as they were stored.
    // A record does not list the links and devices of an archive.
    let is_one_text =
        || matches!(&record.texts[..], [text] if text.member.is_empty() && !text.is_front);
    if input.is_preprocessed()
        || record.traits.has_warning
        || (record.traits.has_package && opener.reading.unpack != Unpack::All)
        || (opener.shows_skipped && !is_one_text())
        || record.texts.is_empty()
        || record.is_outdated(input)
        || !(opener.reading.detection == Detection::Full
            || record.texts.iter().all(TextRecord::is_verbatim))
    {
        return false;
    }
    match input.is_decompressed_by_name() {
        true => record.packing == Packing::Compressed,
        false => record.packing == Packing::Plain || opener.may_unpack(input),
    }
}

/// Whether the index lacks its grams, or reading it may end in a message.
fn needs_whole(text: &TextRecord, request: &Request, is_named: bool, max_line: u64) -> bool {
    if text.is_binary {
        return is_named || request.searches_binary;
    }
    let may_have_only_cr = text.blocks.first().is_some_and(|block| block.line_ends == 0);
    let may_get_warning = may_have_only_cr || (request.expects_utf8 && text.has_invalid_utf8);
    (is_named && may_get_warning)
        || text.has_nul
        || text.blocks.iter().any(|block| block.len > max_line)
}

/// Adds the blocks that hold the context of the first or last line of a block that may match.
fn add_context(is_read: &mut [bool], request: &Request, units_in: impl Fn(usize) -> u64) {
    if request.before == 0 && request.after == 0 {
        return;
    }
    let may_match = is_read.to_vec();
    let mut spread = |order: &mut dyn Iterator<Item = usize>, lines: u64| {
        let mut lines_due = 0;
        for at in order {
            is_read[at] |= lines_due > 0;
            lines_due = if may_match[at] { lines } else { lines_due.saturating_sub(units_in(at)) };
        }
    };
    spread(&mut (0..may_match.len()), request.after);
    spread(&mut (0..may_match.len()).rev(), request.before);
}

/// Whether reading only the chosen blocks is quicker than reading the file.
fn saves_time(record: &FileRecord, chosen: &[ChosenText]) -> bool {
    let text_len: u64 = record.blocks().map(|block| block.len).sum();
    let stream_len = record.entries.last().map_or(0, |entry| entry.point.offset).max(text_len);
    let mut cost = 0u64;
    let mut decoded_until = 0;
    let mut last_in_order = None;
    for ChosenText { number, is_read, .. } in chosen {
        let text = &record.texts[*number];
        for (block, _) in text.blocks.iter().zip(is_read).filter(|(_, is_read)| **is_read) {
            match text.place.and_then(|place| decoded_for(record, place, block, stream_len)) {
                Some((decoded, weight)) => {
                    let len = decoded.end.saturating_sub(decoded.start.max(decoded_until));
                    cost = cost.saturating_add(weight * len);
                    decoded_until = decoded.end;
                }
                None => last_in_order = Some((*number, block.end())),
            }
        }
    }
    // With no entry point, all that comes before a block is decoded too.
    if let Some((number, end)) = last_in_order {
        let before = record.texts[..number].iter().map(|text| text.end() - text.start);
        cost = cost.saturating_add(before.sum::<u64>() + end);
    }
    cost <= stream_len / 10 * 9
}

/// The part of the stream that is decoded for a block, and how many times dearer a byte of it is
/// than in the usual way of reading.
fn decoded_for(
    record: &FileRecord,
    place: u64,
    block: &BlockRecord,
    stream_len: u64,
) -> Option<(Range<u64>, u64)> {
    let bytes = place + block.offset..place + block.end();
    let (entry, _) = record.entry_for(bytes.start)?;
    Some(match entry.point.coding {
        // The bytes are copied and summed, where a map would do neither.
        Coding::Stored => (bytes, 2),
        Coding::Deflate => (entry.point.offset..bytes.end, 1),
        Coding::Segment { .. } => {
            let (_, end) = record.entry_for(bytes.end - 1)?;
            // A segment that a block only reaches into may be decoded once more for the next block.
            (entry.point.offset..end.min(stream_len.max(bytes.end)), 2)
        }
    })
}
