//! Tells the `.lzma` format, which has no magic number, from other bytes.

use std::io::{self, Read};

use lzma_rust2::LzmaReader;

/// The header, and the first byte of the data.
pub const HEADER_LEN: usize = 14;

/// The first byte with the usual settings.
pub const USUAL_SETTINGS: u8 = 0x5D;

/// A header as the usual encoders write it is enough. Any other must be borne out by the data.
pub fn begins(head: &[u8]) -> bool {
    let Some((&[settings @ ..225, a, b, c, d, ref len @ .., 0], data)) =
        head.split_first_chunk::<HEADER_LEN>()
    else {
        return false;
    };
    let dictionary = u32::from_le_bytes([a, b, c, d]);
    let len = u64::from_le_bytes(*len);
    let is_round = dictionary >= 4096 && dictionary.is_multiple_of(2048);
    match (settings, len) {
        (_, 0x40_0000_0000..u64::MAX) => false,
        (USUAL_SETTINGS, _) if is_round => true,
        (_, u64::MAX) if is_round && dictionary.count_ones() <= 2 => true,
        // Zeros decode without a fault, and programs and tables start with many.
        _ if data.len() < 4 || data.iter().filter(|&&it| it == 0).count() > 2 + data.len() / 8 => {
            false
        }
        // A few bytes may decode by chance.
        _ => decoded_len(head).is_some_and(|it| it >= if is_round { 1 } else { 64 }),
    }
}

/// How much text `head` gives, up to a bound. `None` if it is damaged.
fn decoded_len(head: &[u8]) -> Option<usize> {
    let mut decoder = LzmaReader::new_mem_limit(head, u32::MAX, None).ok()?;
    decoder.set_defer_errors(true);
    let mut text = Vec::new();
    match decoder.take(64 << 10).read_to_end(&mut text) {
        Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => None,
        _ => Some(text.len()),
    }
}
