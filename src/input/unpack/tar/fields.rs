//! The blocks of a tar archive, and the numbers and names in its headers.

use std::io;

use crate::sys::faults::damaged;

pub const BLOCK: usize = 512;

/// The most bytes between two members' data. Names, attributes and maps of holes are kept in memory.
pub const MAX_HEADER_BYTES: u64 = 32 << 20;

pub fn too_long() -> io::Error {
    damaged("a tar header is longer than 32 MiB, which is the limit")
}

pub fn bad_header() -> io::Error {
    damaged("the tar data is damaged or cut off")
}

/// Old archives have no magic, but every header has a checksum, in which its own field counts as
/// blanks. Some old writers summed signed bytes.
pub fn is_header(block: &[u8; BLOCK]) -> bool {
    let Some(stated) = octal(&block[148..156]).filter(|&sum| sum > 0) else { return false };
    let sum = |value: fn(u8) -> i64| {
        let others = block[..148].iter().chain(&block[156..]);
        others.map(|&byte| value(byte)).sum::<i64>() + 8 * i64::from(b' ')
    };
    let stated = stated as i64;
    block.contains(&0) && (stated == sum(i64::from) || stated == sum(|byte| (byte as i8).into()))
}

/// Whether it has the magic of a header, whole or not.
pub fn has_magic(block: &[u8]) -> bool {
    block.get(257..262) == Some(b"ustar")
}

/// An empty field, as a volume label has, is zero.
fn octal(field: &[u8]) -> Option<u64> {
    let start = field.iter().take_while(|byte| b" \0".contains(byte)).count();
    let mut digits = up_to_nul(&field[start..]).trim_ascii_end().iter();
    digits
        .try_fold(0, |number, &digit| Some(8 * number + u64::from(char::from(digit).to_digit(8)?)))
}

/// In octal, or in binary after a first byte of 128.
pub fn field_number(field: &[u8]) -> io::Result<u64> {
    let push = |number: u64, &byte: &u8| Some(number.checked_mul(256)? + u64::from(byte));
    match field {
        [0x80, bytes @ ..] => bytes.iter().try_fold(0, push),
        _ => octal(field),
    }
    .ok_or_else(bad_header)
}

pub fn decimal(digits: &[u8]) -> io::Result<u64> {
    str::from_utf8(digits).ok().and_then(|digits| digits.trim().parse().ok()).ok_or_else(bad_header)
}

pub fn up_to_nul(field: &[u8]) -> &[u8] {
    &field[..memchr::memchr(0, field).unwrap_or(field.len())]
}

/// The zeros that fill the last block of `len` bytes.
pub fn padding(len: u64) -> u64 {
    len.wrapping_neg() % BLOCK as u64
}
