//! The options for colours, links and separators.

use std::ffi::{OsStr, OsString};
use std::io::IsTerminal;
use std::process::{Command, Stdio};

use anyhow::ensure;
use clap::Args;

use super::dialect::Dialect;
use super::options::uses_color;
use crate::output::{ColorRule, LinkFormat, Palette, Style, When};

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Appearance")]
pub struct StyleOptions {
    /// When to colour matches; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    color: When,
    /// Set a colour, as in match:fg:blue, line:style:bold or path:none; may be repeated
    #[arg(long, value_name = "RULE")]
    colors: Vec<ColorRule>,
    /// Under colour, make paths links: default, vscode, kitty, or a URL with {path} and {line}
    #[arg(long, value_name = "FORMAT")]
    hyperlink_format: Option<LinkFormat>,
    /// The program that prints the {host} of a link
    #[arg(long, value_name = "COMMAND")]
    hostname_bin: Option<OsString>,
    /// What stands between groups of context; \t and \x7F are escapes [default: --]
    #[arg(long, value_name = "TEXT", overrides_with_all = ["group_separator", "no_context_separator"])]
    context_separator: Option<OsString>,
    /// Like --context-separator, without escapes
    #[arg(long, value_name = "TEXT", overrides_with = "no_context_separator")]
    group_separator: Option<OsString>,
    /// Print nothing between groups of context
    #[arg(long, alias = "no-group-separator")]
    no_context_separator: bool,
    /// What follows the path and each number of a selected line [default: :]
    #[arg(long, value_name = "TEXT")]
    field_match_separator: Option<OsString>,
    /// What follows them on a line of context [default: -]
    #[arg(long, value_name = "TEXT")]
    field_context_separator: Option<OsString>,
    /// Print this byte for each / in a path
    #[arg(long, value_name = "BYTE")]
    path_separator: Option<OsString>,
}

impl StyleOptions {
    pub fn uses_color(&self, dialect: &Dialect) -> bool {
        if !dialect.has_own_colors || self.color != When::Auto {
            return uses_color(self.color);
        }
        std::io::stdout().is_terminal()
            && std::env::var_os("NO_COLOR").is_none()
            && std::env::var_os("TERM").is_some_and(|name| name != "dumb")
    }

    pub fn style(&self, dialect: &Dialect) -> anyhow::Result<Style> {
        let mut style = Style::default();
        if self.uses_color(dialect) {
            style.palette = match dialect.has_own_colors {
                true => Palette::of_ripgrep(),
                false => Palette::of_grep(&std::env::var("GREP_COLORS").unwrap_or_default()),
            };
            style.palette.apply(&self.colors);
            let format = self.hyperlink_format.as_ref();
            style.links = format.and_then(|format| format.resolve(|| self.host()));
        }
        let given = [&self.field_context_separator, &self.field_match_separator];
        for (separator, given) in style.field_separators.iter_mut().zip(given) {
            if let Some(given) = given {
                *separator = unescaped(given);
            }
        }
        match self {
            Self { no_context_separator: true, .. } => style.group_separator = None,
            Self { context_separator: Some(text), .. } => {
                style.group_separator = Some(unescaped(text));
            }
            Self { group_separator: Some(text), .. } => {
                style.group_separator = Some(text.as_encoded_bytes().to_vec());
            }
            _ => {}
        }
        let path_separator = self.path_separator.as_deref().map(unescaped).unwrap_or_default();
        ensure!(path_separator.len() <= 1, "--path-separator takes one byte");
        style.path_separator = path_separator.first().copied();
        Ok(style)
    }

    fn host(&self) -> String {
        let printed = self.hostname_bin.as_ref().and_then(|program| {
            let output = Command::new(program).stdin(Stdio::null()).output().ok()?;
            let name = String::from_utf8(output.stdout).ok()?.trim().to_owned();
            (output.status.success() && !name.is_empty()).then_some(name)
        });
        printed.unwrap_or_else(crate::sys::paths::host_name)
    }
}

/// Reads `\t`, `\n`, `\r`, `\0`, `\\` and `\xFF`. Any other backslash stays.
fn unescaped(text: &OsStr) -> Vec<u8> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|value| value as u8);
    let mut bytes = Vec::new();
    let mut rest = text.as_encoded_bytes();
    loop {
        let (byte, len) = match *rest {
            [] => return bytes,
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b'x', high, low, ..] => {
                digit(high).zip(digit(low)).map_or((b'\\', 1), |(high, low)| (16 * high + low, 4))
            }
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[len..];
    }
}
