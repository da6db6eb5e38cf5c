//! Why a pattern was refused.

use super::{MAX_LIST_LEN, MAX_NESTING, MAX_POSITIONS};

/// Why a search could not be compiled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pattern breaks the rules of its syntax, or uses a feature that is not supported.
    #[error("bad pattern at column {column}: {cause}\n{}", point_at(pattern, *column))]
    #[non_exhaustive]
    Syntax {
        /// The pattern as it was given.
        pattern: String,
        /// Where the fault is, in characters from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// Counted repeats expand the patterns past the limit.
    #[error(
        "the pattern is too large: with its counted repeats expanded, it passes the limit of \
         {MAX_POSITIONS} positions"
    )]
    TooLarge,
    /// The patterns together are longer than the limit.
    #[error("the list of patterns is too long: the limit is {} MiB", MAX_LIST_LEN >> 20)]
    ListTooLong,
    /// Groups are nested past the limit.
    #[error("the pattern is nested too deeply: the limit is {MAX_NESTING} levels")]
    TooDeep,
    /// The engine that was asked for does not take this search.
    #[error("the {engine} engine does not take {what}")]
    #[non_exhaustive]
    Declined {
        /// The engine's name.
        engine: &'static str,
        /// What it cannot do.
        what: &'static str,
    },
    /// A price is 0, or a price or the bound is above a billion.
    #[error("a price must be from 1 to a billion, and the bound no more")]
    Cost,
    /// The settings have no meaning together. The text calls them by the command's options.
    #[error("{0}")]
    Refused(String),
    /// A setting other than the patterns is at fault.
    #[error("{setting}: {cause}")]
    #[non_exhaustive]
    In {
        /// The command's option for that setting.
        setting: &'static str,
        /// What is wrong with it.
        cause: Box<Error>,
    },
}

impl Error {
    pub(crate) fn within(self, setting: &'static str) -> Self {
        Self::In { setting, cause: Box::new(self) }
    }

    /// A fault at byte `offset` of `pattern`.
    pub(crate) fn syntax(pattern: &str, offset: usize, cause: impl Into<String>) -> Self {
        Self::Syntax {
            pattern: pattern.to_owned(),
            column: pattern.char_indices().take_while(|&(at, _)| at < offset).count() + 1,
            cause: cause.into(),
        }
    }
}

pub const NO_BACK_REFERENCES: &str =
    "back-references are not supported, since they cannot be matched in linear time";

pub const NO_LOOK_AROUND: &str = "look-around (look-ahead, look-behind) is not supported";
pub const NO_LINE_END: &str = "a match cannot hold the end of a line";
pub const NO_BYTES: &str =
    r"text is read as UTF-8 characters, not as bytes; \x{FFFD} matches a byte that is not valid";

/// The part of the pattern around `column`, and a caret under that column.
fn point_at(pattern: &str, column: usize) -> String {
    const REACH: usize = 60;
    let skipped = (column - 1).saturating_sub(REACH);
    let shown: String = (pattern.chars().skip(skipped).take(2 * REACH))
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    format!("    {shown}\n    {:>width$}", '^', width = column - skipped)
}
