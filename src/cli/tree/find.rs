//! `pmgrep tree find`

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::anyhow;
use clap::{ArgMatches, Args, ValueHint};

use super::search::TreeOptions;
use crate::cli::Status;
use crate::cli::options::name_parser;
use crate::cli::patterns::to_text;
use crate::documents::Format;
use crate::engines::tree::find::{Engine, Finder, Settings};
use crate::sys::stdio;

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
    #[arg(value_parser = name_parser(&Engine::ALL, Engine::name))]
    engine: Engine,
}

impl Arguments {
    pub(super) fn run(self, matches: &ArgMatches) -> anyhow::Result<Status> {
        let Self { ordered, unordered, deepest, root, direct, engine, options, .. } = self;
        let pattern = to_text(self.pattern.as_encoded_bytes());
        let ordered = (ordered || unordered).then_some(ordered);
        let finder = Finder::new(
            &pattern,
            Settings { spelling: options.spelling(), ordered, deepest, root, direct, engine },
        )?;
        finder
            .check(options.format.is_some_and(Format::is_data))
            .map_err(|error| anyhow!("{error}; --ordered has none"))?;
        if options.shared.running.explain {
            stdio::say(&finder.plan(options.format.map(Format::is_data)).to_string());
        }
        let status = options.run(&finder, &[&pattern], false, self.paths, matches)?;
        if let (Status::NothingSelected, Some(label)) = (&status, finder.label_like_path()) {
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
