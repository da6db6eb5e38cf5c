//! What the index knows of one file.

use super::entry::EntryRecord;
use super::facts::{Facts, decode_escaped};
use super::numbers::{Extent, Fields, SIZE_LIMIT, push_bytes, push_number, push_stamp};
use super::table::{Slot, Table};
use crate::documents::Format;
use crate::input::entry_points::EntryPoint;
use crate::input::{Input, bgzf_member_len};
use crate::pattern::EscapedChars;
use crate::sys::faults::read_bytes;
use crate::sys::stamp::Stamp;

/// Only a file with very long lines has a longer block.
pub const LONGEST_USUAL_BLOCK: u64 = 2 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    /// It reads the same whether or not a search unpacks.
    Plain,
    Compressed,
    /// Any other file that is unpacked.
    Archive,
}

/// What holds for a whole file.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// False if it was indexed by a release that read neither packages nor 7z, and set no traits.
    pub are_known: bool,
    /// Whether it is or holds a cpio, rpm or Debian archive.
    pub has_package: bool,
    /// Whether reading it may give a warning.
    pub has_warning: bool,
    /// Whether it could not be indexed. It then has no texts.
    pub is_left_out: bool,
}

pub struct FileRecord {
    pub stamp: Stamp,
    /// Of the bytes of the file. Absent if it has no blocks, since few of them were then read.
    pub digest: Option<u64>,
    pub packing: Packing,
    pub traits: Traits,
    /// In the order in which unpacking gives them, with no filter.
    pub texts: Vec<TextRecord>,
    /// By offset. A plain file lists none.
    pub entries: Vec<EntryRecord>,
}

#[derive(Default)]
pub struct TextRecord {
    /// `!member` for each archive that it is in.
    pub member: Vec<u8>,
    pub is_front: bool,
    /// A binary text has no blocks.
    pub is_binary: bool,
    pub has_invalid_utf8: bool,
    pub has_nul: bool,
    /// The length of its byte-order mark.
    pub start: u64,
    /// Where its offset 0 is in the file's stream, if that has its bytes.
    pub place: Option<u64>,
    /// If its start shows that it is XML or JSON: which, and the characters that it may spell with escapes.
    pub document: Option<(Format, EscapedChars)>,
    pub blocks: Vec<BlockRecord>,
}

const DOCUMENT_FORMATS: [Format; 2] = [Format::Json, Format::Xml];

#[derive(Clone, Copy)]
pub struct BlockRecord {
    /// In its text.
    pub offset: u64,
    pub len: u64,
    pub line_ends: u64,
    pub checksum: u32,
    /// Unlike the checksum, it is long enough to tell this block from all others.
    pub digest: u64,
    pub facts: Facts,
    pub slot: Slot,
    /// Whether the slot is in an index that was read, and not in one that is being written.
    pub is_stored: bool,
}

impl FileRecord {
    /// A search reads such a file in the usual way.
    pub fn without_texts(stamp: Stamp) -> Self {
        let traits = Traits { are_known: true, ..Traits::default() };
        let (texts, entries) = Default::default();
        Self { stamp, digest: None, packing: Packing::Plain, traits, texts, entries }
    }

    pub fn left_out(stamp: Stamp) -> Self {
        let mut record = Self::without_texts(stamp);
        record.traits.is_left_out = true;
        record
    }

    /// Whether some search may need it although none of its bitmaps passes.
    pub fn is_unusual(&self) -> bool {
        let is_usual_block = |block: &BlockRecord| {
            let Facts { has_marks, has_nul, escaped, .. } = block.facts;
            let has_escapes = escaped.meets(EscapedChars::ALL);
            !has_marks && !has_nul && !has_escapes && block.len <= LONGEST_USUAL_BLOCK
        };
        let is_plain = self.packing == Packing::Plain && !self.traits.has_warning;
        !(is_plain
            && matches!(&self.texts[..], [text] if text.is_verbatim())
            && self.blocks().all(is_usual_block))
    }

    pub fn blocks(&self) -> impl Iterator<Item = &BlockRecord> {
        self.texts.iter().flat_map(|text| &text.blocks)
    }

    /// Whether an earlier release wrote it, and may have read the file otherwise than this one does.
    pub fn is_outdated(&self, input: &Input) -> bool {
        let is_doubtful = |text: &TextRecord| {
            // What was taken for binary may be an archive, and a member with no place may be BGZF.
            let is_opaque = text.is_binary || text.has_nul;
            is_opaque
                || text.member.contains(&b'\\')
                || (!text.member.is_empty() && text.place.is_none())
        };
        let may_be_bgzf = || {
            let head = input.open().and_then(|mut file| read_bytes::<18>(&mut file));
            head.map_or(true, |head| bgzf_member_len(&head).is_some())
        };
        !self.traits.are_known
            && (self.texts.iter().any(is_doubtful)
                || (self.packing == Packing::Compressed && may_be_bgzf()))
    }

    /// The last entry at or before an offset in the stream, and the offset of the next.
    pub fn entry_for(&self, offset: u64) -> Option<(EntryRecord, u64)> {
        if self.packing == Packing::Plain {
            let point = EntryPoint::OF_PLAIN_FILE;
            let entry = EntryRecord { point, window: Extent::default(), is_stored: true };
            return Some((entry, u64::MAX));
        }
        let after = self.entries.partition_point(|entry| entry.point.offset <= offset);
        let next = self.entries.get(after).map_or(u64::MAX, |entry| entry.point.offset);
        Some((*self.entries[..after].last()?, next))
    }

    pub fn encode(&self, out: &mut Vec<u8>) {
        push_stamp(out, self.stamp);
        out.push(self.packing as u8);
        out.push(u8::from(self.traits.is_left_out) | u8::from(self.digest.is_some()) << 1);
        out.extend(self.digest.into_iter().flat_map(u64::to_le_bytes));
        push_number(out, self.texts.len() as u64);
        self.texts.iter().for_each(|text| text.encode(self.traits, out));
        push_number(out, self.entries.len() as u64);
        self.entries.iter().for_each(|entry| entry.encode(out));
    }

    /// Every slot of the result is in one of `tables`.
    pub fn decode(bytes: &[u8], tables: &[Table], version: u32) -> Option<Self> {
        let mut fields = Fields(bytes);
        let stamp = fields.stamp()?;
        let packing =
            *[Packing::Plain, Packing::Compressed, Packing::Archive].get(fields.count()?)?;
        let flags = if version > 1 { fields.number()? } else { 0 };
        let digest = if flags & 2 != 0 { Some(u64::from_le_bytes(fields.array()?)) } else { None };
        let mut traits = Traits { is_left_out: flags & 1 != 0, ..Traits::default() };
        let texts =
            fields.list(|fields| TextRecord::decode(fields, tables, version, &mut traits))?;
        let entries = fields.list(EntryRecord::decode)?;
        let record = Self { stamp, digest, packing, traits, texts, entries };
        let len = record.blocks().fold(0, |sum: u64, block| sum.saturating_add(block.len));
        let is_sorted = record.entries.is_sorted_by_key(|entry| entry.point.offset);
        (fields.0.is_empty() && len < SIZE_LIMIT && is_sorted).then_some(record)
    }
}

impl TextRecord {
    pub fn end(&self) -> u64 {
        self.blocks.last().map_or(self.start, BlockRecord::end)
    }

    /// Whether it is text, and its bytes are all those of the file's stream.
    pub fn is_verbatim(&self) -> bool {
        self.member.is_empty() && self.start == 0 && self.place.is_some() && !self.is_binary
    }

    fn encode(&self, traits: Traits, out: &mut Vec<u8>) {
        push_bytes(out, &self.member);
        let flags = [
            self.is_front,
            self.is_binary,
            self.has_invalid_utf8,
            self.has_nul,
            traits.are_known,
            traits.has_package,
            traits.has_warning,
        ];
        out.push(flags.iter().rfold(0, |bits, &flag| bits << 1 | u8::from(flag)));
        push_number(out, self.start);
        push_number(out, self.place.map_or(0, |place| place + 1));
        out.push(
            self.document.map_or(0, |(format, _)| 1 + u8::from(format == DOCUMENT_FORMATS[1])),
        );
        self.document.iter().for_each(|(_, escaped)| push_bytes(out, &escaped.members()));
        push_number(out, self.blocks.len() as u64);
        for block in &self.blocks {
            push_number(out, block.len);
            push_number(out, block.line_ends);
            out.extend(block.checksum.to_le_bytes());
            push_number(out, block.slot.table as u64);
            push_number(out, block.slot.column as u64);
            out.extend(block.digest.to_le_bytes());
            block.facts.encode(out);
        }
    }

    fn decode(
        fields: &mut Fields,
        tables: &[Table],
        version: u32,
        traits: &mut Traits,
    ) -> Option<Self> {
        let member = fields.bytes()?.to_vec();
        let flags = fields.number()?;
        let [are_known, has_package, has_warning] = [16, 32, 64].map(|flag| flags & flag != 0);
        *traits = Traits { are_known, has_package, has_warning, ..*traits };
        let start = fields.size()?;
        let place = fields.size()?.checked_sub(1);
        let format = if version > 1 { fields.count()?.checked_sub(1) } else { None };
        let document = match format {
            Some(format) => Some((*DOCUMENT_FORMATS.get(format)?, decode_escaped(fields)?)),
            None => None,
        };
        let mut end = start;
        let blocks = fields.list(|fields| {
            let offset = end;
            let len = fields.size().filter(|&len| len > 0 && offset + len < SIZE_LIMIT)?;
            end += len;
            let line_ends = fields.size().filter(|&count| count <= len)?;
            let checksum = u32::from_le_bytes(fields.array()?);
            let table = fields.count()?;
            let column = fields.count()?;
            let (column, digest, facts) = match version {
                1 => (column >> 1, 0, Facts::in_version_1(column & 1 != 0)),
                _ => (column, u64::from_le_bytes(fields.array()?), Facts::decode(fields)?),
            };
            let slot = Slot { table, column };
            let block = BlockRecord {
                offset,
                len,
                line_ends,
                checksum,
                digest,
                facts,
                slot,
                is_stored: true,
            };
            (slot.column < tables.get(table)?.columns).then_some(block)
        })?;
        Some(Self {
            member,
            is_front: flags & 1 != 0,
            is_binary: flags & 2 != 0,
            has_invalid_utf8: flags & 4 != 0,
            has_nul: flags & 8 != 0,
            start,
            place,
            document,
            blocks,
        })
    }
}

impl BlockRecord {
    pub fn end(&self) -> u64 {
        self.offset + self.len
    }
}
