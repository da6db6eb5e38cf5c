//! The integers in the tables, and rows of them in vectors.

use std::ops::Range;

use fearless_simd::{SimdIntElement, prelude::*};

/// Columns come in blocks of this many, whatever the vectors hold.
pub const BLOCK: usize = 32;

/// The narrowest type that holds every gain is used, since it fills a vector best.
pub trait Cell: SimdIntElement + Send + Sync + 'static {
    type Vector<S: Simd>: SimdInt<S, Element = Self, ByteVector = S::u8s>;
    const ZERO: Self;
    const MAX: Self;

    fn clamped(value: u64) -> Self;
    fn wide(self) -> u64;
    /// The indices of the bytes of a lane, as a byte shuffle takes them.
    fn bytes_of_lane(lane: usize) -> Self;
}

macro_rules! cell {
    ($type:ty, $vector:ident) => {
        impl Cell for $type {
            type Vector<S: Simd> = S::$vector;
            const ZERO: Self = 0;
            const MAX: Self = Self::MAX;

            #[inline(always)]
            fn clamped(value: u64) -> Self {
                Self::try_from(value).unwrap_or(Self::MAX)
            }

            #[inline(always)]
            fn wide(self) -> u64 {
                self.into()
            }

            #[inline(always)]
            fn bytes_of_lane(lane: usize) -> Self {
                Self::from_ne_bytes(std::array::from_fn(|at| (lane * size_of::<Self>() + at) as u8))
            }
        }
    };
}

cell!(u16, u16s);
cell!(u32, u32s);
cell!(u64, u64s);

/// Like `dispatch!`, for a kernel over cells of type `$cell`.
///
/// Only huge prices need cells of 64 bits. On x86-64 their kernels are compiled for the baseline
/// alone, which spares the build three copies of each.
macro_rules! dispatch_cells {
    ($cell:ty, $level:expr, $simd:ident => $kernel:expr) => {{
        #[cfg(target_arch = "x86_64")]
        let result = if const { size_of::<$cell>() == 8 } {
            let $simd = $level.as_sse2().expect("every x86-64 CPU has SSE2");
            $kernel
        } else {
            fearless_simd::dispatch!($level, $simd => $kernel)
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!($level, $simd => $kernel);
        result
    }};
}

pub(super) use dispatch_cells;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct CellBlock<C>(pub [C; BLOCK]);

impl<C: Cell> CellBlock<C> {
    pub const ZERO: Self = Self([C::ZERO; BLOCK]);

    /// A value for each of `len` columns, and zeros to fill the last block.
    pub fn columns(len: usize, value: impl Fn(usize) -> C) -> Vec<Self> {
        let padded = |column| if column < len { value(column) } else { C::ZERO };
        let block = |index| Self(std::array::from_fn(|at| padded(index * BLOCK + at)));
        (0..len.div_ceil(BLOCK)).map(block).collect()
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, part: usize) -> C::Vector<S> {
        C::Vector::<S>::from_slice(simd, &self.0[part * lanes::<S, C>()..][..lanes::<S, C>()])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, part: usize, vector: C::Vector<S>) {
        vector.store_slice(&mut self.0[part * lanes::<S, C>()..][..lanes::<S, C>()]);
    }
}

#[inline(always)]
pub fn lanes<S: Simd, C: Cell>() -> usize {
    C::Vector::<S>::LEN
}

/// The vectors of a block.
#[inline(always)]
pub fn parts<S: Simd, C: Cell>() -> Range<usize> {
    0..BLOCK / lanes::<S, C>()
}

#[inline(always)]
pub fn splat<S: Simd, C: Cell>(simd: S, value: C) -> C::Vector<S> {
    C::Vector::<S>::splat(simd, value)
}

/// Each lane's left neighbour, for a vector that follows `before`.
#[inline(always)]
pub fn shifted<S: Simd, V: SimdBase<S>>(before: V, vector: V) -> V {
    match V::LEN {
        2 => before.slide::<1>(vector),
        4 => before.slide::<3>(vector),
        8 => before.slide::<7>(vector),
        16 => before.slide::<15>(vector),
        _ => before.slide::<31>(vector),
    }
}

/// The greatest value so far, along a sequence of vectors.
pub struct RunningMax<S: Simd, C: Cell> {
    so_far: C::Vector<S>,
    last_lane: S::u8s,
}

impl<S: Simd, C: Cell> RunningMax<S, C> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let last_lane = splat(simd, C::bytes_of_lane(lanes::<S, C>() - 1)).to_bytes();
        Self { so_far: splat(simd, C::ZERO), last_lane }
    }

    #[inline(always)]
    pub fn next(&mut self, mut vector: C::Vector<S>) -> C::Vector<S> {
        vector = vector.max(vector.shift_elements_right::<1>(C::ZERO));
        if lanes::<S, C>() > 2 {
            vector = vector.max(vector.shift_elements_right::<2>(C::ZERO));
        }
        if lanes::<S, C>() > 4 {
            vector = vector.max(vector.shift_elements_right::<4>(C::ZERO));
        }
        if lanes::<S, C>() > 8 {
            vector = vector.max(vector.shift_elements_right::<8>(C::ZERO));
        }
        if lanes::<S, C>() > 16 {
            vector = vector.max(vector.shift_elements_right::<16>(C::ZERO));
        }
        // Only one instruction lies between one vector's carry and the next.
        let before = self.so_far;
        self.so_far = before.max(vector.swizzle_dyn(self.last_lane));
        vector.max(before)
    }
}

/// Some blocks of a row. All its other cells read as zero.
#[derive(Clone, Default)]
pub struct Row<C> {
    pub start: usize,
    pub blocks: Vec<CellBlock<C>>,
}

impl<C: Cell> Row<C> {
    #[inline(always)]
    pub fn window(&self) -> Range<usize> {
        self.start..self.start + self.blocks.len()
    }

    /// Keeps what lies in the new window, which must not start further left.
    #[inline(always)]
    pub fn move_to(&mut self, window: Range<usize>) {
        if window != self.window() {
            self.blocks.drain(..(window.start - self.start).min(self.blocks.len()));
            self.blocks.resize(window.len(), CellBlock::ZERO);
            self.start = window.start;
        }
    }

    #[inline(always)]
    pub fn copy_from(&mut self, other: &Self) {
        self.start = other.start;
        self.blocks.clone_from(&other.blocks);
    }

    /// The cell to the left of `column`.
    #[inline(always)]
    pub fn before(&self, column: usize) -> C {
        let at = column.wrapping_sub(1 + self.start * BLOCK);
        self.blocks.get(at / BLOCK).map_or(C::ZERO, |block| block.0[at % BLOCK])
    }
}

#[inline(always)]
pub fn overlap(one: Range<usize>, other: Range<usize>) -> Range<usize> {
    let start = one.start.max(other.start);
    start..one.end.min(other.end).max(start)
}
