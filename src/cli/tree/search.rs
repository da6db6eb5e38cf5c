//! The options that `tree find` and `tree paths` share.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{ArgMatches, Args};

use crate::cli::Status;
use crate::cli::options::{name_parser, simd_level};
use crate::cli::shared_options::SharedOptions;
use crate::documents::Format;
use crate::engines::tree::Spelling;
use crate::output::HitPrinter;
use crate::search::trees::{TreeQuery, TreeSearch};
use crate::sys::stdio;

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
    pub fn spelling(&self) -> Spelling {
        Spelling { ignore_case: self.ignore_case, verbatim: self.shared.files.verbatim }
    }

    /// `texts` are what `query` was compiled from, and follow their hits if it `shows_queries`.
    pub fn run(
        &self,
        query: &impl TreeQuery,
        texts: &[&str],
        shows_queries: bool,
        paths: Vec<PathBuf>,
        matches: &ArgMatches,
    ) -> anyhow::Result<Status> {
        simd_level()?;
        let suffixes: &[_] = if self.format.is_some() { &[] } else { &Format::WALKED_SUFFIXES };
        let walks = paths.iter().any(|path| path.is_dir());
        let (inputs, mut config) = self.shared.prepare(paths, matches, false, suffixes)?;
        config.settings.reading.declares_encoding = true;
        let printer = HitPrinter {
            layout: &config.layout,
            queries: shows_queries.then_some(texts),
            prints_text: self.print,
        };
        let search = TreeSearch {
            query,
            required_words: &query.required_words(),
            sink: &printer,
            format: self.format,
            has_non_ascii: !texts.iter().all(|text| text.is_ascii()),
        };
        let walks_usual_files = (walks || inputs.start_here) && self.format.is_none();
        let status = config.drive(&search, inputs)?;
        if status == Status::NothingSelected && walks_usual_files && io::stderr().is_terminal() {
            stdio::say(
                "pmgrep: tip: a walk takes only XML and JSON files, unless -t or -g names others, \
                 as -t yaml does\n",
            );
        }
        Ok(status)
    }
}
