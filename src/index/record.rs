//! What the index knows of one file.

use std::ffi::OsStr;
use std::path::Path;

use super::entry::EntryRecord;
use super::numbers::{Extent, Fields, SIZE_LIMIT, push_bytes, push_number};
use super::table::{Slot, Table};
use crate::input::entry_points::EntryPoint;
use crate::input::{Input, bgzf_member_len};
use crate::sys::faults::read_bytes;
use crate::sys::stamp::Stamp;

/// Stands for a file's path from the directory of the index, and sorts a directory's files together.
/// Two paths may share one, since the stamp tells their files apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(pub u64);

impl Key {
    pub fn of_directory(relative: &Path) -> Self {
        Self(u64::from(crc32fast::hash(relative.as_os_str().as_encoded_bytes())) << 32)
    }

    pub fn with_name(self, name: &OsStr) -> Self {
        Self(self.0 | u64::from(crc32fast::hash(name.as_encoded_bytes())))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Packing {
    /// It reads the same whether or not a search unpacks.
    Plain,
    Compressed,
    /// Any other file that is unpacked.
    Archive,
}

/// What holds for a whole file. It is stored in the flags of each text, where readers that do not
/// know it pass over it.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// False if it was indexed by a release that read neither packages nor 7z, and set no traits.
    pub are_known: bool,
    /// Whether it is or holds a cpio, rpm or Debian archive.
    pub has_package: bool,
    /// Whether reading it may give a warning.
    pub has_warning: bool,
}

pub struct FileRecord {
    pub stamp: Stamp,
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
    pub blocks: Vec<BlockRecord>,
}

#[derive(Clone, Copy)]
pub struct BlockRecord {
    /// In its text.
    pub offset: u64,
    pub len: u64,
    pub line_ends: u64,
    pub checksum: u32,
    pub has_marks: bool,
    pub slot: Slot,
}

impl FileRecord {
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
            let entry = EntryRecord { point: EntryPoint::OF_PLAIN_FILE, window: Extent::default() };
            return Some((entry, u64::MAX));
        }
        let after = self.entries.partition_point(|entry| entry.point.offset <= offset);
        let next = self.entries.get(after).map_or(u64::MAX, |entry| entry.point.offset);
        Some((*self.entries[..after].last()?, next))
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        let Stamp { device, inode, size, modified, changed } = self.stamp;
        [device, inode, size].into_iter().for_each(|number| push_number(&mut out, number));
        out.extend(modified.to_le_bytes());
        out.extend(changed.to_le_bytes());
        out.push(self.packing as u8);
        push_number(&mut out, self.texts.len() as u64);
        self.texts.iter().for_each(|text| text.encode(self.traits, &mut out));
        push_number(&mut out, self.entries.len() as u64);
        self.entries.iter().for_each(|entry| entry.encode(&mut out));
        out
    }

    /// Every slot of the result is in one of `tables`.
    pub fn decode(bytes: &[u8], tables: &[Table]) -> Option<Self> {
        let mut fields = Fields(bytes);
        let stamp = Stamp {
            device: fields.number()?,
            inode: fields.number()?,
            size: fields.number()?,
            modified: i64::from_le_bytes(fields.array()?),
            changed: i64::from_le_bytes(fields.array()?),
        };
        let packing =
            *[Packing::Plain, Packing::Compressed, Packing::Archive].get(fields.count()?)?;
        let mut traits = Traits::default();
        let texts = fields.list(|fields| TextRecord::decode(fields, tables, &mut traits))?;
        let entries = fields.list(EntryRecord::decode)?;
        let record = Self { stamp, packing, traits, texts, entries };
        let len = record.blocks().fold(0, |sum: u64, block| sum.saturating_add(block.len));
        let is_sorted = record.entries.is_sorted_by_key(|entry| entry.point.offset);
        (fields.0.is_empty() && len < SIZE_LIMIT && is_sorted).then_some(record)
    }
}

impl TextRecord {
    pub fn end(&self) -> u64 {
        self.blocks.last().map_or(self.start, BlockRecord::end)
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
        push_number(out, self.blocks.len() as u64);
        for block in &self.blocks {
            push_number(out, block.len);
            push_number(out, block.line_ends);
            out.extend(block.checksum.to_le_bytes());
            push_number(out, block.slot.table as u64);
            push_number(out, (block.slot.column as u64) << 1 | u64::from(block.has_marks));
        }
    }

    fn decode(fields: &mut Fields, tables: &[Table], traits: &mut Traits) -> Option<Self> {
        let member = fields.bytes()?.to_vec();
        let flags = fields.number()?;
        let [are_known, has_package, has_warning] = [16, 32, 64].map(|flag| flags & flag != 0);
        *traits = Traits { are_known, has_package, has_warning };
        let start = fields.size()?;
        let place = fields.size()?.checked_sub(1);
        let mut end = start;
        let blocks = fields.list(|fields| {
            let offset = end;
            let len = fields.size().filter(|&len| len > 0 && offset + len < SIZE_LIMIT)?;
            end += len;
            let line_ends = fields.size().filter(|&count| count <= len)?;
            let checksum = u32::from_le_bytes(fields.array()?);
            let table = fields.count()?;
            let column = fields.count()?;
            let slot = Slot { table, column: column >> 1 };
            let has_marks = column & 1 != 0;
            let block = BlockRecord { offset, len, line_ends, checksum, has_marks, slot };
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
            blocks,
        })
    }
}

impl BlockRecord {
    pub fn end(&self) -> u64 {
        self.offset + self.len
    }
}
