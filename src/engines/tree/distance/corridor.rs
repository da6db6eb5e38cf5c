//! The part of a table of all pairs of nodes that is worth filling, and tables of that shape.
//!
//! A *cut* (i, j) splits the postorders before node i of A and node j of B. A mapping *passes*
//! a cut if none of its pairs crosses it. A corridor holds a mapping if, for each cut (i, j) that
//! the mapping passes, the windows of rows i - 1 and i hold the columns j - 1 and j.

use std::ops::Range;

use super::cell::{BLOCK, Cell, CellBlock};
use crate::sys::large_buffer::LargeBuffer;

/// This many rows share a window.
pub const GROUP: usize = 16;

/// Both ends of the windows only move right.
#[derive(Clone)]
pub struct Corridor {
    /// The range of blocks that each group of rows holds.
    windows: Vec<Range<usize>>,
    /// The blocks before each group of rows, and in all.
    offsets: Vec<usize>,
    rows: usize,
    columns: usize,
}

impl Corridor {
    /// `cuts` gives the first and last j of the cuts to be held, for i from one number to another.
    pub fn new(rows: usize, columns: usize, cuts: impl Fn(usize, usize) -> [usize; 2]) -> Self {
        let mut windows = Vec::new();
        let mut offsets = vec![0];
        for top in (0..rows).step_by(GROUP) {
            let bottom = rows.min(top + GROUP);
            let [first, last] = cuts(top, bottom).map(|cut| cut.min(columns));
            let window = first.saturating_sub(1) / BLOCK..last.min(columns - 1) / BLOCK + 1;
            offsets.push(offsets[windows.len()] + window.len() * (bottom - top));
            windows.push(window);
        }
        Self { windows, offsets, rows, columns }
    }

    pub fn full(rows: usize, columns: usize) -> Self {
        Self::new(rows, columns, |_, _| [0, columns])
    }

    /// Holds the mappings that leave at most so many nodes of A and of B unpaired.
    pub fn band(rows: usize, columns: usize, deleted: usize, inserted: usize) -> Self {
        Self::new(rows, columns, |top, bottom| [top.saturating_sub(deleted), bottom + inserted])
    }

    #[inline(always)]
    pub fn blocks(&self, row: usize) -> Range<usize> {
        self.windows[row / GROUP].clone()
    }

    #[inline(always)]
    pub fn columns(&self, row: usize) -> Range<usize> {
        let blocks = self.blocks(row);
        blocks.start * BLOCK..self.columns.min(blocks.end * BLOCK)
    }

    /// The number of cells.
    pub fn area(&self) -> u64 {
        self.offsets[self.windows.len()] as u64 * BLOCK as u64
    }

    /// The most columns in a window.
    pub fn width(&self) -> u64 {
        self.windows.iter().map(|window| (window.len() * BLOCK) as u64).max().unwrap_or(0)
    }

    /// The blocks before a row.
    #[inline(always)]
    fn offset(&self, row: usize) -> usize {
        match row < self.rows {
            true => self.offsets[row / GROUP] + row % GROUP * self.blocks(row).len(),
            false => self.offsets[self.windows.len()],
        }
    }
}

/// A cell for each pair of nodes in a corridor. All other pairs read as zero.
pub struct GainTable<C> {
    corridor: Corridor,
    memory: LargeBuffer,
    cell: std::marker::PhantomData<C>,
}

#[allow(unsafe_code)]
impl<C: Cell> GainTable<C> {
    pub fn bytes(corridor: &Corridor) -> u64 {
        corridor.area() * size_of::<C>() as u64
    }

    pub fn new(corridor: &Corridor) -> Self {
        let memory = LargeBuffer::new(Self::bytes(corridor) as usize + align_of::<CellBlock<C>>());
        Self { corridor: corridor.clone(), memory, cell: std::marker::PhantomData }
    }

    pub fn corridor(&self) -> &Corridor {
        &self.corridor
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[CellBlock<C>] {
        // SAFETY: a block is integers without padding, so any bytes are one.
        let blocks = unsafe { self.memory.align_to::<CellBlock<C>>() }.1;
        &blocks[self.corridor.offset(row)..][..self.corridor.blocks(row).len()]
    }

    pub fn rows(&mut self) -> TableRows<'_, C> {
        // SAFETY: as in `row`, and any block is bytes.
        let blocks = unsafe { self.memory.align_to_mut::<CellBlock<C>>() }.1;
        TableRows { corridor: &self.corridor, blocks, offset: 0 }
    }

    /// Looks up the cells of one row.
    #[inline(always)]
    pub fn reader(&self, row: usize) -> impl Fn(usize) -> C {
        let blocks = self.row(row);
        let start = self.corridor.blocks(row).start * BLOCK;
        move |column| {
            let at = column.wrapping_sub(start);
            blocks.get(at / BLOCK).map_or(C::ZERO, |block| block.0[at % BLOCK])
        }
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> C {
        self.reader(row)(column)
    }

    /// Sets the cells of a row's window.
    pub fn put(&mut self, row: usize, cells: &[C]) {
        for (block, cells) in self.rows().row_mut(row).iter_mut().zip(cells.chunks(BLOCK)) {
            block.0[..cells.len()].copy_from_slice(cells);
        }
    }
}

/// Consecutive rows of a table, which one thread may write.
pub struct TableRows<'a, C> {
    corridor: &'a Corridor,
    blocks: &'a mut [CellBlock<C>],
    offset: usize,
}

impl<C> TableRows<'_, C> {
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[CellBlock<C>] {
        &self.blocks[self.corridor.offset(row) - self.offset..][..self.corridor.blocks(row).len()]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [CellBlock<C>] {
        let start = self.corridor.offset(row) - self.offset;
        &mut self.blocks[start..][..self.corridor.blocks(row).len()]
    }

    /// Splits off the rows before `row`.
    pub fn take_before(&mut self, row: usize) -> Self {
        let offset = std::mem::replace(&mut self.offset, self.corridor.offset(row));
        let (blocks, rest) = std::mem::take(&mut self.blocks).split_at_mut(self.offset - offset);
        self.blocks = rest;
        Self { corridor: self.corridor, blocks, offset }
    }
}
