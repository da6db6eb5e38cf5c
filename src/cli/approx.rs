//! `pmgrep approx`

use anyhow::{bail, ensure};
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, value_parser};

use super::Status;
use super::options::{EditKinds, MOST_COST, Prices, engine_names};
use super::record_options::RecordOptions;
use super::search::Search;
use super::search_options::SearchOptions;
use crate::EditCosts;
use crate::engines::approx::Engine;
use crate::engines::distance::MOST_PRICE;

#[derive(Args)]
#[group(skip)]
#[command(after_help = r"Exit status: 0 if a line was selected, 1 if none was, 2 after an error.

Examples:
  pmgrep approx -k2 necessary essay.txt
  pmgrep approx -w -o --min-cost 1 separate docs
  pmgrep approx --best -x --swaps recieve /usr/share/dict/words
  pmgrep approx --fastx --iupac --both-strands -o -k3 GTGYCAGCMGCCGCGGTAA genome.fa")]
pub struct Arguments {
    #[command(flatten)]
    errors: ErrorOptions,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    records: RecordOptions,
    /// The algorithm; any but auto runs with no filter in front
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Running")]
    #[arg(value_parser = engine_names(&Engine::ALL, Engine::name))]
    engine: String,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Errors")]
pub struct ErrorOptions {
    /// The most that a match may cost, or as in 10% a share of each pattern's length [default: 1, or no bound with --best]
    #[arg(short = 'k', long, value_name = "N", value_parser = parse_bound)]
    max_cost: Option<Bound>,
    #[command(flatten)]
    prices: Prices,
    #[command(flatten)]
    kinds: EditKinds,
    /// Select only the lines of least cost over all inputs
    #[arg(long)]
    best: bool,
    /// Count only the occurrences that cost this much or more
    #[arg(long, value_name = "N", default_value = "0", conflicts_with = "ends")]
    #[arg(value_parser = value_parser!(u32).range(..=MOST_COST))]
    min_cost: u32,
    /// Show the least cost of each line, or with -o the cost of each occurrence
    #[arg(long, conflicts_with = "invert_match")]
    show_cost: bool,
    /// Show under each occurrence how it lines up with the pattern
    #[arg(long, conflicts_with_all = ["invert_match", "ends", "json"])]
    align: bool,
}

#[derive(Clone, Copy)]
enum Bound {
    Cost(u32),
    Percent(u32),
}

fn parse_bound(text: &str) -> Result<Bound, String> {
    let bound = match text.strip_suffix('%') {
        Some(share) => share.parse().ok().filter(|&it| it <= 100).map(Bound::Percent),
        None => text.parse().ok().filter(|&it| it <= MOST_PRICE).map(Bound::Cost),
    };
    bound.ok_or_else(|| format!("{text} is not in 0..={MOST_PRICE}, or from 0% to 100%"))
}

impl Arguments {
    pub(super) fn run(self, matches: &ArgMatches) -> anyhow::Result<Status> {
        self.errors.run(
            self.search
                .prepare(matches, false)?
                .with_records(self.records)
                .with_engine(self.engine),
        )
    }
}

impl ErrorOptions {
    pub fn asks_for_errors(&self) -> bool {
        self.max_cost.is_some() || self.best
    }

    /// For a search without errors. `remedy` is the option that would allow them.
    pub fn check_none_given(matches: &ArgMatches, remedy: &str) -> anyhow::Result<()> {
        let options = Self::augment_args(clap::Command::new(""));
        let is_given = |option: &&clap::Arg| {
            matches.value_source(option.get_id().as_str()) == Some(ValueSource::CommandLine)
        };
        match options.get_arguments().find(is_given).and_then(clap::Arg::get_long) {
            Some(option) => bail!("--{option} needs {remedy}"),
            None => Ok(()),
        }
    }

    pub(super) fn run(&self, mut search: Search) -> anyhow::Result<Status> {
        let Self { min_cost, best, .. } = *self;
        let most = match self.max_cost {
            Some(Bound::Cost(most)) => most,
            Some(Bound::Percent(share)) => {
                search.query.error_percent = Some(share);
                MOST_PRICE
            }
            None if best => MOST_PRICE,
            None => 1,
        };
        ensure!(
            min_cost <= most,
            "--min-cost {min_cost} is above -k {most}, so nothing could match"
        );
        search.show_costs(self.show_cost, self.align)?;
        let Prices { cost_insert, cost_delete, cost_substitute } = self.prices;
        let costs = EditCosts::within(most).prices(cost_insert, cost_delete, cost_substitute);
        let costs = costs.swaps(self.kinds.swaps).only_substitutions(self.kinds.hamming);
        search.query = search.query.errors(costs).min_cost(min_cost).best(best);
        search.run()
    }
}
