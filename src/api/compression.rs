//! The formats that can be searched without decoding.

use std::io::{self, Read, Write};

use crate::engines::lz::{self, Lz78Settings, Phrases, lz78};
use crate::input::{Compression, Format};

/// Writes all of `input` as an LZ78 container, as `pmgrep compress` does.
///
/// ```
/// let (mut packed, mut text) = (Vec::new(), Vec::new());
/// pmgrep::compress(&b"to be or not to be"[..], &mut packed)?;
/// pmgrep::decompress(&packed[..], &mut text)?;
/// assert_eq!(text, b"to be or not to be");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn compress(mut input: impl Read, mut output: impl Write) -> io::Result<()> {
    lz::compress_lz78(&mut input, &mut output, Lz78Settings::new(Lz78Settings::USUAL_BITS, 1))
}

/// Writes the text of an LZ78 container or an LZW (`.Z`) file. If that is damaged, the text before
/// the damage is written, and the error is of the kind [`io::ErrorKind::InvalidData`].
pub fn decompress(mut input: impl Read, mut output: impl Write) -> io::Result<()> {
    let mut head = Vec::new();
    (&mut input).take(lz78::MAGIC.len() as u64).read_to_end(&mut head)?;
    let Some(Format::Compressed(Compression::Phrases(scheme))) = Format::of(&head) else {
        return Err(crate::sys::faults::damaged("not an LZ78 or LZW file"));
    };
    let mut decoder = lz::Decoder::new(Phrases::new(scheme, head.chain(input)));
    let mut text = vec![0; 256 << 10];
    while let len @ 1.. = decoder.decode_into(&mut text, 128 << 10)? {
        output.write_all(&text[..len])?;
    }
    Ok(())
}
