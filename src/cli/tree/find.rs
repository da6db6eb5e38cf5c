//! `pmgrep tree find`

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgMatches, Args, ValueHint};

use super::search::TreeOptions;
use crate::cli::Status;
use crate::cli::options::engine_names;
use crate::cli::patterns::to_text;
use crate::cli::record_options::{FieldOptions, parse_count_by};
use crate::engines::tree::find::Engine;
use crate::engines::tree::foreign_syntax::{Translation, translate};
use crate::sys::stdio;
use crate::{CountBy, Query, QueryKind};

#[derive(Args)]
#[group(skip)]
#[command(
    after_help = r#"A label is bare, "quoted", * for any, or a /regex/ found anywhere in the label. An XML attribute is
@name, a JSON object {} and an array []. A hit prints as [path:]line:column:location.

Exit status: 0 if a node was found, 1 if none was, 2 after an error.

Examples:
  pmgrep tree find 'book(author(John), chapter(XML))' catalog.xml
  pmgrep tree find book --where 'price>30' --select @id,title catalog.xml
  pmgrep tree find -t yaml --direct '{}(image)' --not '{}(resources)' manifests
  pmgrep tree find --print 'dependency(artifactId(/^log4j/))' projects
  pmgrep tree find --deepest '{}(image(/:latest$/), privileged(true))' pods.json
  tail -f app.jsonl | pmgrep tree find --root --direct --print '{}(level(error), status(/^5/))'"#
)]
pub struct Arguments {
    /// A tree such as a(b, c(d)), or in brackets {a{b}{c{d}}}
    #[arg(allow_negative_numbers = true)]
    pattern: OsString,
    /// Files and directories to search; - is standard input
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Siblings must keep the pattern's order, as they must by default in XML, HTML and brackets
    #[arg(long, overrides_with = "unordered", help_heading = "Patterns")]
    ordered: bool,
    /// Siblings may come in any order, as they may by default in JSON and YAML; at most 12 of them
    #[arg(long, help_heading = "Patterns")]
    unordered: bool,
    /// Keep only the hits with no hit below them
    #[arg(long, help_heading = "Patterns")]
    deepest: bool,
    /// Keep only the hits that are the root of their document
    #[arg(long, help_heading = "Patterns")]
    root: bool,
    /// A pattern's child must be a child, and no deeper; {} and [] may be left out
    #[arg(long, help_heading = "Patterns")]
    direct: bool,
    /// Drop the hits that are hits of this pattern too; may be repeated
    #[arg(long, value_name = "PATTERN", help_heading = "Patterns")]
    not: Vec<OsString>,
    #[command(flatten)]
    fields: FieldOptions,
    /// Print only how many hits have each value of a field, such as .price
    #[arg(long, value_name = ".NAME", value_parser = parse_count_by, help_heading = "Fields")]
    count_by: Option<CountBy>,
    #[command(flatten)]
    options: TreeOptions,
    /// The algorithm for ordered search
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Running")]
    #[arg(value_parser = engine_names(&Engine::ALL, Engine::name))]
    engine: String,
}

impl Arguments {
    pub(super) fn run(self, matches: &ArgMatches) -> anyhow::Result<Status> {
        let Self { ordered, unordered, deepest, root, direct, engine, options, .. } = self;
        let pattern = to_text(self.pattern.as_encoded_bytes());
        let query = Query::builder().kind(QueryKind::TreeNodes).pattern(&pattern).engine(engine);
        let mut query = query.deepest(deepest).root(root).direct(direct);
        query.tree.ordered = (ordered || unordered).then_some(ordered);
        query.not = self.not.iter().map(|it| to_text(it.as_encoded_bytes())).collect();
        query.count_by = self.count_by;
        self.fields.apply_to(&mut query);
        let result = options.run(query, self.paths, matches);
        let is_refused = |error: &anyhow::Error| {
            matches!(error.downcast_ref(), Some(crate::Error::Syntax { .. }))
        };
        let has_failed =
            result.as_ref().map_or_else(is_refused, |status| *status == Status::NothingSelected);
        let Some(Translation { language, pattern: own }) =
            has_failed.then(|| translate(&pattern)).flatten()
        else {
            return result;
        };
        let tip = format!("tip: {pattern} looks like {language}; here, write '{own}'");
        result
            .inspect(|_| stdio::say(&format!("pmgrep: {tip}\n")))
            .map_err(|error| anyhow::anyhow!("{error:#}\n  {tip}"))
    }
}
