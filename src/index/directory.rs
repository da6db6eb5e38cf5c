//! What the index knows of one directory: its entries, which spare a walk from asking for them.

use super::numbers::{Fields, push_bytes, push_number, push_stamp};
use crate::input::{Entry, EntryKind};
use crate::sys::paths::path_of;
use crate::sys::stamp::Stamp;

const KINDS: [EntryKind; 4] =
    [EntryKind::File, EntryKind::Directory, EntryKind::Link, EntryKind::Other];
const HAS_RECORD: u8 = 4;

pub struct DirectoryRecord<'a> {
    /// Absent if a change of the entries might not change it.
    pub stamp: Option<Stamp>,
    /// By name.
    pub entries: Vec<EntryInIndex<'a>>,
}

pub struct EntryInIndex<'a> {
    pub name: &'a [u8],
    pub kind: EntryKind,
    pub inode: u64,
    /// False if the update passed over it, as it does a hidden file.
    pub has_record: bool,
}

impl EntryInIndex<'_> {
    pub fn to_entry(&self) -> Entry {
        Entry { name: path_of(self.name).into(), kind: self.kind, inode: self.inode }
    }
}

impl<'a> DirectoryRecord<'a> {
    pub fn encode(&self, out: &mut Vec<u8>) {
        out.push(self.stamp.is_some().into());
        self.stamp.into_iter().for_each(|stamp| push_stamp(out, stamp));
        push_number(out, self.entries.len() as u64);
        for entry in &self.entries {
            push_bytes(out, entry.name);
            out.push(entry.kind as u8 | if entry.has_record { HAS_RECORD } else { 0 });
            push_number(out, entry.inode);
        }
    }

    pub fn decode(bytes: &'a [u8]) -> Option<Self> {
        let mut fields = Fields(bytes);
        let stamp = if fields.array()? == [0] { None } else { Some(fields.stamp()?) };
        let entries = fields.list(|fields| {
            // Any other name could lead a walk out of the directory.
            let is_name =
                |name: &&[u8]| !matches!(*name, b"" | b"." | b"..") && !name.contains(&b'/');
            let name = fields.bytes().filter(is_name)?;
            let [flags] = fields.array()?;
            let kind = KINDS[usize::from(flags & 3)];
            let has_record = flags & HAS_RECORD != 0;
            Some(EntryInIndex { name, kind, inode: fields.number()?, has_record })
        })?;
        fields.0.is_empty().then_some(Self { stamp, entries })
    }
}
