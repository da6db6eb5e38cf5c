//! Unpacks compressed files and archives as streams.

mod archive;
mod bgzf;
mod chunks;
mod codecs;
mod cpio;
mod deb;
mod decoder_threads;
pub mod entry_points;
mod faults;
mod format;
mod lookahead;
mod lz4;
mod lzma;
mod lzma2;
#[cfg_attr(not(feature = "zstd"), path = "native_absent.rs")]
mod native;
mod prefilters;
mod rpm;
mod segments;
mod sevenz;
mod tar;
mod unpacker;
mod xz;
mod zip;

pub use bgzf::{lacks_end as lacks_bgzf_end, member_len as bgzf_member_len};
pub use codecs::Joined;
pub use decoder_threads::DecoderThreads;
pub use format::{Compression, Format, SNIFF_LEN, opaque_format};
pub use segments::{Limits, Parallel};
pub use unpacker::{Content as PartContent, Packed, Part, Rules, spawn};
pub use zip::{ends_in_zip, may_precede_zip, script_holds_zip};
