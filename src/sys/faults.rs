//! The errors that every decoder gives for bad data.

use std::io::{self, Read};

pub fn damaged(what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, what)
}

pub fn cut_off() -> io::Error {
    damaged("the compressed data is cut off")
}

/// Like [`Read::read_exact`], with a message for users.
pub fn read_bytes<const N: usize>(input: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    match input.read_exact(&mut bytes) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Err(cut_off()),
        read => read.map(|()| bytes),
    }
}

/// Like [`read_bytes`]. Room is made as the bytes come, since `len` may be forged.
pub fn read_vec(input: &mut impl Read, len: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(len.min(64 << 10));
    let read = input.take(len as u64).read_to_end(&mut bytes)?;
    if read < len { Err(cut_off()) } else { Ok(bytes) }
}
