//! Chooses the blocks of one file that a search must read, or finds that the index cannot say.

use std::ops::Range;

use super::record::{BlockRecord, FileRecord, Packing, TextRecord};
use crate::input::entry_points::Coding;
use crate::input::{Detection, Input, Opener, Origin, Unpack};
use crate::pattern::Requirement;

/// What a search needs of every text.
#[derive(Default)]
pub struct Request {
    /// What a block with a selected line must hold.
    pub requirement: Requirement,
    /// Whether a named input that is not UTF-8 gets a warning.
    pub expects_utf8: bool,
    /// Whether binary texts are searched even if they were not named.
    pub searches_binary: bool,
    /// The lines of context around a selected one.
    pub before: u64,
    pub after: u64,
}

pub struct ChosenText {
    /// Its place among the texts of the record.
    pub number: usize,
    /// By block.
    pub is_read: Vec<bool>,
}

/// `None` if the file should be read in the usual way. `may_match` tests a block's bitmap.
pub fn choose(
    record: &FileRecord,
    request: &Request,
    input: &Input,
    opener: &Opener,
    mut may_match: impl FnMut(&BlockRecord) -> Option<bool>,
) -> Option<Vec<ChosenText>> {
    if !reads_as_indexed(record, input, opener) {
        return None;
    }
    // Grams have decomposed letters as they are spelled, and a pattern may read them as composed.
    let composes = request.requirement.patterns().any(|it| !it.alphabet.marks().is_empty());
    let mut chosen = Vec::with_capacity(record.texts.len());
    for (number, text) in record.texts.iter().enumerate() {
        if !opener.takes_text(input, &text.member, record.packing == Packing::Compressed)? {
            // In a package, the filters may take the same text by the name of a hard link.
            if record.traits.has_package || opener.shows_skipped {
                return None;
            }
            continue;
        }
        let is_named = input.origin != Origin::Walked && text.member.is_empty();
        if needs_whole(text, request, is_named, opener.reading.max_line as u64) {
            return None;
        }
        let mut is_read = Vec::with_capacity(text.blocks.len());
        for block in &text.blocks {
            is_read.push(may_match(block)? || (composes && block.has_marks));
        }
        add_context(&mut is_read, &text.blocks, request);
        chosen.push(ChosenText { number, is_read });
    }
    saves_time(record, &chosen).then_some(chosen)
}

/// Whether the search would find the same texts in the file as the index did.
fn reads_as_indexed(record: &FileRecord, input: &Input, opener: &Opener) -> bool {
    // What is not guessed at must have needed no guess: one text whose bytes are as they were stored.
    let is_verbatim = |text: &TextRecord| {
        text.member.is_empty() && text.start == 0 && text.place.is_some() && !text.is_binary
    };
    // A record does not list the links and devices of an archive.
    let is_one_text =
        || matches!(&record.texts[..], [text] if text.member.is_empty() && !text.is_front);
    if input.is_preprocessed()
        || record.traits.has_warning
        || (record.traits.has_package && opener.reading.unpack != Unpack::All)
        || (opener.shows_skipped && !is_one_text())
        || record.texts.is_empty()
        || record.is_outdated(input)
        || !(opener.reading.detection == Detection::Full || record.texts.iter().all(is_verbatim))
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
fn add_context(is_read: &mut [bool], blocks: &[BlockRecord], request: &Request) {
    if request.before == 0 && request.after == 0 {
        return;
    }
    let may_match = is_read.to_vec();
    let mut spread = |order: &mut dyn Iterator<Item = usize>, lines: u64| {
        let mut lines_due = 0;
        for at in order {
            is_read[at] |= lines_due > 0;
            lines_due =
                if may_match[at] { lines } else { lines_due.saturating_sub(blocks[at].line_ends) };
        }
    };
    spread(&mut (0..blocks.len()), request.after);
    spread(&mut (0..blocks.len()).rev(), request.before);
}

/// Whether reading only the chosen blocks is quicker than reading the file.
fn saves_time(record: &FileRecord, chosen: &[ChosenText]) -> bool {
    let text_len: u64 = record.blocks().map(|block| block.len).sum();
    let stream_len = record.entries.last().map_or(0, |entry| entry.point.offset).max(text_len);
    let mut cost = 0u64;
    let mut decoded_until = 0;
    let mut last_in_order = None;
    for ChosenText { number, is_read } in chosen {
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
