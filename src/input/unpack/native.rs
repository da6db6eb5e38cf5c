//! The decoders that are written in C: zstd and libdeflate.
#![allow(unsafe_code)]

use std::io;
use std::ptr::NonNull;

use libdeflate_sys as deflate;
use zstd::stream::raw::{DParameter, Decoder, InBuffer, Operation, OutBuffer};
use zstd::zstd_safe::{DCtx, zstd_sys};

use crate::sys::faults::damaged;

/// Decodes zstd as it comes.
pub struct ZstdStream {
    decoder: Decoder<'static>,
    /// Given no more than it asks for, the decoder cannot fail after it has decoded a block.
    asks_for: usize,
}

impl ZstdStream {
    pub fn new() -> io::Result<Self> {
        let mut decoder = Decoder::new()?;
        // `zstd --long=31` writes such windows. Only the part that is filled takes memory.
        decoder.set_parameter(DParameter::WindowLogMax(if usize::BITS == 64 { 31 } else { 30 }))?;
        Ok(Self { decoder, asks_for: 1 })
    }

    /// Returns the bytes taken and given, and whether the frame has ended.
    pub fn decode(&mut self, input: &[u8], output: &mut [u8]) -> (usize, usize, io::Result<bool>) {
        let mut input = InBuffer::around(&input[..input.len().min(self.asks_for)]);
        let mut output = OutBuffer::around(output);
        let hint =
            self.decoder.run(&mut input, &mut output).inspect(|&hint| self.asks_for = hint.max(1));
        let ended = hint
            .map(|hint| hint == 0)
            .map_err(|error| damaged(&format!("the zstd data cannot be decoded: {error}")));
        (input.pos(), output.pos(), ended)
    }
}

/// Why something that lies in memory was not decoded.
pub enum Refusal {
    NeedsRoom,
    Failed,
}

/// Decodes zstd frames that lie in memory. Its tables are made when they are first needed.
#[derive(Default)]
pub struct WholeZstd(Option<DCtx<'static>>);

impl WholeZstd {
    /// Returns the length of the text.
    pub fn decode(&mut self, frames: &[u8], room: &mut [u8]) -> Result<usize, Refusal> {
        const TOO_SMALL: usize = zstd_sys::ZSTD_ErrorCode::ZSTD_error_dstSize_tooSmall as usize;
        let decoded = self.0.get_or_insert_with(DCtx::create).decompress(room, frames);
        decoded.map_err(|code| match code.wrapping_neg() {
            TOO_SMALL => Refusal::NeedsRoom,
            _ => Refusal::Failed,
        })
    }
}

/// Decodes a gzip member that lies in memory. On BGZF it takes 0.6 of the time that zlib-rs does.
#[derive(Default)]
pub struct WholeGzip(Option<NonNull<deflate::libdeflate_decompressor>>);

impl WholeGzip {
    /// Returns the lengths of the member that `input` starts with, and of its text.
    pub fn decode(&mut self, input: &[u8], room: &mut [u8]) -> Result<(usize, usize), Refusal> {
        // SAFETY: the call has no preconditions, and gives null if it fails.
        let allocate = || NonNull::new(unsafe { deflate::libdeflate_alloc_decompressor() });
        self.0 = self.0.or_else(allocate);
        let decompressor = self.0.ok_or(Refusal::Failed)?;
        let mut taken = 0;
        let mut given = 0;
        // SAFETY: the decompressor is live and is used by this call alone, and each pointer comes with
        // the length of its own slice.
        let outcome = unsafe {
            deflate::libdeflate_gzip_decompress_ex(
                decompressor.as_ptr(),
                input.as_ptr().cast(),
                input.len(),
                room.as_mut_ptr().cast(),
                room.len(),
                &mut taken,
                &mut given,
            )
        };
        match outcome {
            deflate::libdeflate_result_LIBDEFLATE_SUCCESS => Ok((taken, given)),
            deflate::libdeflate_result_LIBDEFLATE_INSUFFICIENT_SPACE => Err(Refusal::NeedsRoom),
            _ => Err(Refusal::Failed),
        }
    }
}

impl Drop for WholeGzip {
    fn drop(&mut self) {
        if let Some(decompressor) = self.0 {
            // SAFETY: it came from the library's allocator, and is not used again.
            unsafe { deflate::libdeflate_free_decompressor(decompressor.as_ptr()) };
        }
    }
}
