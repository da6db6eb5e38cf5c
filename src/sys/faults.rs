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
