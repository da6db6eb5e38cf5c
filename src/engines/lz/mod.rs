//! LZW and LZ78: their codecs, the stream of phrases that both are, and search over that stream.

mod bit_writer;
mod byte_dfa;
mod decode;
mod dictionary;
mod engine;
mod lengths;
pub mod lz78;
mod lz78_writer;
pub mod lzw;
mod lzw_writer;
mod method;
mod phrase_dfa;
mod phrases;
mod search;
mod sets;
#[cfg(test)]
mod tests;
mod trie;
mod visitor;

pub use decode::{Decoder, Dictionaries};
pub use engine::PhraseEngine;
pub use lengths::Lengths;
pub use lz78_writer::{Lz78Settings, compress_lz78};
pub use lzw_writer::{LzwSettings, compress_lzw};
pub use phrases::{Phrases, Scheme};
pub use search::{PhraseLimits, PhraseSearch, Wanted};
