//! `pmgrep zgrep`, and `pmgrep filter`, which is the same with no pattern among its arguments.

use clap::builder::PossibleValuesParser;
use clap::{ArgMatches, Args};

use super::Status;
use super::approx::ErrorOptions;
use super::record_options::RecordOptions;
use super::search_options::SearchOptions;
use crate::engines::{approx, exact};

#[derive(Args)]
#[group(skip)]
#[command(
    after_help = r"Without -k or --best this is `pmgrep regex -z`, and with one `pmgrep approx -z`.

Exit status: 0 if a line was selected, 1 if none was, 2 after an error.

Examples:
  pmgrep zgrep -n ' 5\d\d ' access.log.Z
  pmgrep zgrep -k2 -c necessary books
  pmgrep zgrep --include '*.c' spin_lock source.tar.gz"
)]
pub struct Arguments {
    #[command(flatten)]
    errors: ErrorOptions,
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    records: RecordOptions,
    /// The algorithm for decoded text: one of regex's, or with -k one of approx's
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Running", value_parser = engine_names())]
    engine: String,
}

#[derive(Args)]
#[group(skip)]
#[command(override_usage = "pmgrep filter [OPTIONS] [PATH]...")]
#[command(mut_arg("first_operand", |it| it.value_name("PATH").value_hint(clap::ValueHint::AnyPath).hide(true)))]
#[command(after_help = r"-e or -f gives a pattern, and with none every line matches.

Exit status: 0 if a record was selected, 1 if none was, 2 after an error.

Examples:
  pmgrep filter --where 'status>=500' --count-by .path access.log.gz
  pmgrep filter --where user.plan=team --select time,user.name events.jsonl
  pmgrep filter --since 14:02 --until 14:20 --entries --merge logs
  pmgrep filter -e 'Jon Smith' -k2 --field customer orders.csv")]
pub struct FilterArguments {
    #[command(flatten)]
    search: Arguments,
}

impl FilterArguments {
    pub(super) fn run(mut self, matches: &ArgMatches) -> anyhow::Result<Status> {
        self.search.search.needs_no_pattern = true;
        self.search.run(matches)
    }
}

fn engine_names() -> PossibleValuesParser {
    let mut names = exact::Engine::ALL.map(exact::Engine::name).to_vec();
    let more: Vec<&str> = approx::Engine::ALL
        .map(approx::Engine::name)
        .into_iter()
        .filter(|name| !names.contains(name))
        .collect();
    names.extend(more);
    PossibleValuesParser::new(names)
}

impl Arguments {
    pub(super) fn run(self, matches: &ArgMatches) -> anyhow::Result<Status> {
        if !self.errors.asks_for_errors() {
            ErrorOptions::check_none_given(matches, "-k")?;
        }
        let search =
            self.search.prepare(matches, true)?.with_records(self.records).with_engine(self.engine);
        if self.errors.asks_for_errors() { self.errors.run(search) } else { search.run() }
    }
}
