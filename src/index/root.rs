//! The chunk that says where all the others are.

use super::grams::BITMAP_ORDERS;
use super::key::Key;
use super::numbers::{Extent, Fields, push_extent, push_number};
use super::table::{MOST_COLUMNS, Table};

pub const LONGEST_BLOCK_LEN: u64 = 1 << 20;

/// The settings that later updates keep.
#[derive(Clone, Copy)]
pub struct Remembered {
    pub block_len: u64,
    pub is_shared: bool,
}

impl Default for Remembered {
    fn default() -> Self {
        Self { block_len: LONGEST_BLOCK_LEN, is_shared: false }
    }
}

/// Version 1 has only the first two fields.
#[derive(Default)]
pub struct Root {
    pub tables: Vec<Table>,
    /// By key: the first key of each.
    pub sections: Vec<(Key, Extent)>,
    pub remembered: Remembered,
    /// These are the lists of a `Catalogue`.
    pub owners: Vec<Extent>,
    pub unusual: Extent,
}

impl Root {
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Vec::new();
        push_number(&mut out, self.tables.len() as u64);
        for table in &self.tables {
            push_number(&mut out, table.offset);
            push_number(&mut out, table.order.into());
            push_number(&mut out, table.columns as u64);
        }
        push_number(&mut out, self.sections.len() as u64);
        for (first_key, extent) in &self.sections {
            out.extend(first_key.0.to_le_bytes());
            push_extent(&mut out, *extent);
        }
        push_number(&mut out, self.remembered.block_len);
        out.push(self.remembered.is_shared.into());
        for &extent in self.owners.iter().chain([&self.unusual]) {
            push_extent(&mut out, extent);
        }
        out
    }

    pub fn decode(bytes: &[u8], version: u32) -> Option<Self> {
        let mut fields = Fields(bytes);
        let tables = fields.list(|fields| {
            let offset = fields.size()?;
            let order = fields.count()?.try_into().ok().filter(|it| BITMAP_ORDERS.contains(it))?;
            let columns = fields.count().filter(|count| (1..=MOST_COLUMNS).contains(count))?;
            Some(Table { offset, order, columns })
        })?;
        let sections = fields.list(|fields| Some((fields.key()?, fields.extent()?)))?;
        let mut root = Self { tables, sections, ..Self::default() };
        if version > 1 {
            let block_len = fields.size().filter(|len| (1..=LONGEST_BLOCK_LEN).contains(len))?;
            root.remembered = Remembered { block_len, is_shared: fields.array()? == [1] };
            root.owners = root.tables.iter().map(|_| fields.extent()).collect::<Option<_>>()?;
            root.unusual = fields.extent()?;
        }
        fields.0.is_empty().then_some(root)
    }
}
