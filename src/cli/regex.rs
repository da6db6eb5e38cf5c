//! `pmgrep regex`

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args};

use super::Status;
use super::search_options::{SearchOptions, simd_level};
use crate::exact::{Engine, Exact};
use crate::pattern::Pattern;
use crate::stdio;

#[derive(Args)]
#[command(after_help = r"Exit status: 0 if a line was selected, 1 if none was, 2 after an error.

Examples:
  pmgrep regex -n 'fn \w+' src
  pmgrep regex -iw -f words.txt book.txt
  pmgrep regex -o '[AG].{18}[CT]{4}' genome.txt
  tail -f app.log | pmgrep regex -E 'ERROR|WARN'")]
pub struct Arguments {
    #[command(flatten)]
    search: SearchOptions,
    /// The algorithm; any but auto runs with no literal filter in front
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Running", value_parser = engine_parser())]
    engine: Engine,
}

fn engine_parser() -> impl TypedValueParser<Value = Engine> {
    let by_name = |name: String| {
        Engine::ALL.into_iter().find(|engine| engine.name() == name).unwrap_or_default()
    };
    PossibleValuesParser::new(Engine::ALL.map(Engine::name)).map(by_name)
}

impl Arguments {
    pub(super) fn run(self, matches: &ArgMatches) -> anyhow::Result<Status> {
        let (list, options) = self.search.patterns(matches)?;
        let pattern = Pattern::new(&list.split_terminator('\n').collect::<Vec<_>>(), options)?;
        let exact = Exact::new(pattern, self.engine, simd_level()?)?;
        if self.search.running.explain {
            stdio::say(&exact.explain());
        }
        self.search.search(&exact, exact.pattern(), matches)
    }
}
