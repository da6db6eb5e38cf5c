//! `pmgrep regex`

use clap::{ArgMatches, Args};

use super::Status;
use super::options::engine_names;
use super::record_options::RecordOptions;
use super::search_options::SearchOptions;
use crate::engines::exact::Engine;

#[derive(Args)]
#[group(skip)]
#[command(after_help = r"Exit status: 0 if a line was selected, 1 if none was, 2 after an error.

Examples:
  pmgrep regex -n 'fn \w+' src
  pmgrep regex -iw -f words.txt book.txt
  pmgrep regex -o '[AG].{18}[CT]{4}' genome.txt
  tail -f app.log | pmgrep regex -E 'ERROR|WARN'")]
pub struct Arguments {
    #[command(flatten)]
    search: SearchOptions,
    #[command(flatten)]
    records: RecordOptions,
    /// The algorithm; any but auto runs with no literal filter in front
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Running")]
    #[arg(value_parser = engine_names(&Engine::ALL, Engine::name))]
    engine: String,
}

impl Arguments {
    pub(super) fn run(self, matches: &ArgMatches) -> anyhow::Result<Status> {
        self.search
            .prepare(matches, false)?
            .with_records(self.records)
            .with_engine(self.engine)
            .run()
    }
}
