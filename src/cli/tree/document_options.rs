//! The options with which `tree show` and `tree diff` read a file.

use clap::Args;

use crate::cli::options::{encoding_named, name_parser};
use crate::documents::{Format, FormatHint};
use crate::input::{self, Reading, Unpack};

#[derive(Args)]
#[group(skip)]
pub struct DocumentOptions {
    /// The notation of the input [default: told by its name and content]
    #[arg(long, value_name = "NAME", value_parser = name_parser(&Format::ALL, Format::name))]
    format: Option<Format>,
    /// The encoding of an input that has no byte-order mark, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Read a compressed file or an archive as the bytes that it is
    #[arg(long)]
    raw: bool,
}

impl DocumentOptions {
    pub fn reading(&self) -> anyhow::Result<Reading> {
        Ok(Reading {
            encoding: encoding_named(self.encoding.as_deref())?,
            declares_encoding: true,
            unpack: if self.raw { Unpack::None } else { Unpack::Named },
            ..Reading::default()
        })
    }

    pub fn format_of(&self, name: &str) -> FormatHint {
        FormatHint::new(self.format, &input::original_name(name.as_bytes()))
    }
}
