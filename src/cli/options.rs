//! Options and values that commands of any kind have in common.

use std::io::IsTerminal;
use std::num::NonZeroUsize;

use anyhow::{Context, anyhow};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, ValueEnum, value_parser};

use crate::input::{Encoding, encoding_by_name};
use crate::output::When;
use crate::sys::simd::{self, Level};

/// Costs are added in 32 bits.
pub const MOST_COST: i64 = 1_000_000_000;

#[derive(Args)]
#[group(skip)]
pub struct Prices {
    /// The price of an insertion: what only the text, or B, has
    #[arg(long, value_name = "N", default_value = "1", value_parser = value_parser!(u32).range(1..=MOST_COST))]
    pub cost_insert: u32,
    /// The price of a deletion: what only the pattern, or A, has
    #[arg(long, value_name = "N", default_value = "1", value_parser = value_parser!(u32).range(1..=MOST_COST))]
    pub cost_delete: u32,
    /// The price of a substitution
    #[arg(long, value_name = "N", default_value = "1", value_parser = value_parser!(u32).range(1..=MOST_COST))]
    pub cost_substitute: u32,
}

#[derive(Args)]
#[group(skip)]
pub struct EditKinds {
    /// Allow only substitutions
    #[arg(long, conflicts_with_all = ["cost_insert", "cost_delete", "swaps"])]
    pub hamming: bool,
    /// Let two neighbours change places, for 1
    #[arg(long)]
    pub swaps: bool,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Running", disable_help_flag = true)]
pub struct Running {
    /// The number of threads; 0 means one for each core
    #[arg(short = 'j', long, value_name = "N", default_value = "0")]
    threads: usize,
    /// Say on standard error which engine was chosen, and why
    #[arg(long)]
    pub explain: bool,
    /// When to show a progress bar; auto means on a terminal, after a second
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub progress: When,
    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: Option<bool>,
}

impl Running {
    /// `None` is one for each core.
    pub fn threads(&self) -> Option<NonZeroUsize> {
        NonZeroUsize::new(self.threads)
    }
}

impl ValueEnum for When {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Auto, Self::Always, Self::Never]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(["auto", "always", "never"][*self as usize]))
    }
}

/// The best vector instructions that the CPU has and the environment allows.
pub fn simd_level() -> anyhow::Result<Level> {
    let names = || simd::LEVEL_NAMES.join(", ");
    simd::allowed_level().map_err(|cap| {
        anyhow!("{} is {cap}, which is not one of {}", simd::LEVEL_VARIABLE, names())
    })
}

/// Whether results are coloured under this value of `--color`.
pub fn uses_color(when: When) -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    let terminal_takes_color = || {
        std::io::stdout().is_terminal()
            && variable("NO_COLOR").is_empty()
            && variable("TERM") != "dumb"
    };
    when == When::Always || (when == When::Auto && terminal_takes_color())
}

/// The value of `--encoding`.
pub fn encoding_named(name: Option<&str>) -> anyhow::Result<Option<Encoding>> {
    let look_up = |name: &str| {
        encoding_by_name(name).with_context(|| format!("--encoding {name}: no such encoding"))
    };
    name.filter(|&name| name != "auto").map(look_up).transpose()
}

/// Takes one of `choices` by its name.
pub fn name_parser<T: Copy + Default + Send + Sync>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let by_name = move |given: String| {
        choices.iter().copied().find(|&choice| name(choice) == given).unwrap_or_default()
    };
    PossibleValuesParser::new(choices.iter().copied().map(name)).map(by_name)
}

/// Takes the name of one of `engines`.
pub fn engine_names<T: Copy>(engines: &[T], name: fn(T) -> &'static str) -> PossibleValuesParser {
    PossibleValuesParser::new(engines.iter().copied().map(name))
}

/// A number of bytes, with an optional K, M or G.
pub fn parse_size(text: &str) -> Result<usize, &'static str> {
    let unit = text.chars().next_back().and_then(|last| "KMG".find(last.to_ascii_uppercase()));
    let (digits, shift) = unit.map_or((text, 0), |unit| (&text[..text.len() - 1], 10 * (unit + 1)));
    let number: usize =
        digits.parse().map_err(|_| "expected a number, with an optional K, M or G")?;
    number.checked_mul(1 << shift).ok_or("the size is too large")
}

/// The value of `--max-memory`, whose default is more than a 32-bit machine can count.
pub fn parse_memory(text: &str) -> Result<usize, &'static str> {
    parse_size(text).or_else(|error| if text == "4G" { Ok(usize::MAX) } else { Err(error) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_units() {
        assert_eq!(
            ["7", "2K", "3m", "1G"].map(parse_size),
            [Ok(7), Ok(2048), Ok(3 << 20), Ok(1 << 30)]
        );
        assert!(
            ["", "K", "1T", "-1", "é", "99999999999G"].map(parse_size).iter().all(Result::is_err)
        );
    }
}
