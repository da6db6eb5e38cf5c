//! `pmgrep tree find`

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgMatches, Args, ValueHint};

use super::search::TreeOptions;
use crate::cli::Status;
use crate::cli::options::engine_names;
use crate::cli::patterns::to_text;
use crate::engines::tree::find::Engine;
use crate::sys::stdio;
use crate::{Query, QueryKind};

#[derive(Args)]
#[group(skip)]
#[command(
    after_help = r#"A label is bare, "quoted", * for any, or a /regex/ found anywhere in the label. An XML attribute is
@name, a JSON object {} and an array []. A hit prints as [path:]line:column:location.

Exit status: 0 if a node was found, 1 if none was, 2 after an error.

Examples:
  pmgrep tree find 'book(author(John), chapter(XML))' catalog.xml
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
        let query = Query::builder().kind(QueryKind::TreeNodes).pattern(pattern).engine(engine);
        let mut query = query.deepest(deepest).root(root).direct(direct);
        query.tree.ordered = (ordered || unordered).then_some(ordered);
        let (status, query) = options.run(query, self.paths, matches)?;
        if let (Status::NothingSelected, Some(label)) = (status, query.label_like_path()) {
            say_path_tip(label);
        }
        Ok(status)
    }
}

/// Tells how to search for a label such as `a/b`, if it was meant as a path.
fn say_path_tip(label: &str) {
    let steps: Vec<&str> = label.split('/').filter(|step| !step.is_empty()).collect();
    if steps.len() > 1 && !label.contains("://") {
        let nested = steps.join("(") + &")".repeat(steps.len() - 1);
        stdio::say(&format!(
            "pmgrep: tip: {label} was sought as one label; for a path, write '{nested}' \
             or use `pmgrep tree paths`\n"
        ));
    }
}
