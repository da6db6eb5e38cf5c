//! Encodings of text: their names, how the first bytes tell one, and decoding to UTF-8.

mod decode;
mod detect;
mod html;
mod names;

pub use decode::{Encoding, dos_text};
pub use detect::{Detection, Hints, SAMPLE, detect, is_too_short};
pub use names::encoding_by_name;
