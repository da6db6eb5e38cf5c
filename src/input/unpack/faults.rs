//! Turns what a decoding library says into a message for users.

use std::io;

use crate::sys::faults::{cut_off, damaged};

pub fn explained(format: &str, error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => cut_off(),
        _ if error.raw_os_error().is_some() || error.to_string() == cut_off().to_string() => error,
        _ => damaged(&format!("the {format} data is damaged: {error}")),
    }
}
