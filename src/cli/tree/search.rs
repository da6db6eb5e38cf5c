//! The options that `tree find` and `tree paths` share.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{ArgMatches, Args};

use crate::api::driver::refuse_pairs;
use crate::cli::Status;
use crate::cli::options::name_parser;
use crate::cli::shared_options::SharedOptions;
use crate::documents::Format;
use crate::output::{HitPrinter, Report};
use crate::sys::stdio;
use crate::{Case, QueryBuilder, QueryKind};

#[derive(Args)]
#[group(skip)]
pub struct TreeOptions {
    /// Match letters in any case
    #[arg(short = 'i', long, help_heading = "Patterns")]
    ignore_case: bool,
    /// Print the source text of each hit, and not its place
    #[arg(long, help_heading = "Output", conflicts_with = "json")]
    print: bool,
    #[command(flatten)]
    pub shared: SharedOptions,
    /// The notation of the inputs, of any name in a walk [default: told by the name and content of each]
    #[arg(long, value_name = "NAME", help_heading = "Files")]
    #[arg(value_parser = name_parser(&Format::ALL, Format::name))]
    pub format: Option<Format>,
}

impl TreeOptions {
    pub fn run(
        &self,
        query: QueryBuilder,
        paths: Vec<PathBuf>,
        matches: &ArgMatches,
    ) -> anyhow::Result<Status> {
        let case = if self.ignore_case { Case::Insensitive } else { Case::Sensitive };
        let mut query = query.case(case).verbatim(self.shared.files.verbatim);
        query.tree_format = self.format;
        let walks = paths.iter().any(|path| path.is_dir());
        let (mut inputs, mut config) =
            self.shared.prepare(paths, matches, false, query.walked_suffixes())?;
        let prints_fields = !query.records.selected.is_empty();
        let reports_files = !matches!(config.layout.report, Report::Lines | Report::Nothing);
        let count_by = (query.count_by.is_some(), "--count-by");
        refuse_pairs(&[
            (
                (self.print, "--print"),
                (prints_fields || count_by.0, "--select or --count-by"),
                "each says what is printed",
            ),
            (count_by, (reports_files, "-c, -l or -L"), "it counts over all inputs"),
        ])?;
        query.needs.field_form = config.layout.field_form();
        query.needs.only_counts = config.layout.report != Report::Lines;
        let query = config.prepare(query, &mut inputs)?;
        let texts = query.settings().patterns.with_line_ends();
        let queries = (query.settings().kind == QueryKind::TreePaths).then_some(&*texts);
        let printer =
            HitPrinter { layout: &config.layout, queries, prints_text: self.print, prints_fields };
        let walks_usual_files = (walks || inputs.start_here) && self.format.is_none();
        let status = config.drive(&query, inputs, &printer)?;
        if status == Status::NothingSelected && walks_usual_files && io::stderr().is_terminal() {
            stdio::say(
                "pmgrep: tip: a walk takes only XML and JSON files, unless -t or -g names others, \
                 as -t yaml does\n",
            );
        }
        Ok(status)
    }
}
