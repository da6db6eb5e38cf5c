//! `pmgrep tree paths`

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::bail;
use clap::{ArgMatches, Args, ValueHint};

use super::search::TreeOptions;
use crate::cli::Status;
use crate::cli::options::engine_names;
use crate::cli::patterns::{read_list, to_text};
use crate::engines::tree::paths::Engine;
use crate::{Query, QueryBuilder, QueryKind};

#[derive(Args)]
#[group(skip)]
#[command(
    after_help = r#"A label is bare, "quoted", or * for any. An XML attribute is @name, a JSON object {} and an array [].
A hit prints as [path:]line:column:location, a tab and the query.

Exit status: 0 if a leaf was found, 1 if none was, 2 after an error.

Examples:
  pmgrep tree paths book/chapter/XML catalog.xml
  pmgrep tree paths --print containers/image pods.json
  pmgrep tree paths -f queries.txt exports | cut -f2 | sort | uniq -c"#
)]
pub struct Arguments {
    /// Labels from the top down, such as book/chapter/XML, unless -e or -f is given
    #[arg(value_name = "QUERY", allow_negative_numbers = true)]
    first_operand: Option<OsString>,
    /// Files and directories to search; - is standard input
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Search for this query; may be repeated
    #[arg(
        short = 'e',
        long,
        value_name = "QUERY",
        allow_hyphen_values = true,
        help_heading = "Patterns"
    )]
    query: Vec<OsString>,
    /// Take queries from a file, one on each line; may be repeated
    #[arg(short = 'f', long, value_name = "FILE", help_heading = "Patterns")]
    file: Vec<PathBuf>,
    #[command(flatten)]
    options: TreeOptions,
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Running")]
    #[arg(value_parser = engine_names(&Engine::ALL, Engine::name))]
    engine: String,
}

impl Arguments {
    pub(super) fn run(mut self, matches: &ArgMatches) -> anyhow::Result<Status> {
        let queries = self.take_queries(matches)?;
        let query = Query::builder().kind(QueryKind::TreePaths).engine(self.engine);
        let query = queries.into_iter().fold(query, QueryBuilder::pattern);
        self.options.run(query, self.paths, matches)
    }

    /// In the order of the command line. If options give them, the first operand becomes a path.
    fn take_queries(&mut self, matches: &ArgMatches) -> anyhow::Result<Vec<String>> {
        let text = |query: &OsString| vec![to_text(query.as_encoded_bytes())];
        if self.query.is_empty() && self.file.is_empty() {
            let Some(query) = &self.first_operand else { bail!("no query was given; see --help") };
            return Ok(text(query));
        }
        self.paths.splice(..0, self.first_operand.take().map(PathBuf::from));
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let mut lists: Vec<_> = places("query").zip(self.query.iter().map(text)).collect();
        for (place, path) in places("file").zip(&self.file) {
            let list = read_list(path, false)?;
            let lines = list.lines().filter(|line| !line.trim().is_empty());
            lists.push((place, lines.map(str::to_owned).collect()));
        }
        lists.sort_by_key(|(place, _)| *place);
        Ok(lists.into_iter().flat_map(|(_, list)| list).collect())
    }
}
