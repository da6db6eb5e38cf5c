//! `pmgrep tree diff`

mod changes;
mod document;
mod script;

use std::ffi::OsString;
use std::io::{BufWriter, Write};
use std::sync::Arc;

use anyhow::{anyhow, bail, ensure};
use clap::{Args, ValueEnum, ValueHint};

use self::changes::Layout;
use self::document::{DiffInputOptions, DiffTrees, path_name, warn_of_unknown_names};
use self::script::ScriptWriter;
use crate::cli::Status;
use crate::cli::faults::is_open;
use crate::cli::options::{Prices, Running, name_parser, parse_size, simd_level, uses_color};
use crate::engines::Plan;
use crate::engines::distance::Context;
use crate::engines::tree::changes::Rules;
use crate::engines::tree::distance::{
    self, DEFAULT_MAX_MEMORY, Engine, Error, MAX_DEGREE, Metric, Settings,
};
use crate::engines::tree::{Labels, PathName};
use crate::engines::work::Work;
use crate::output::{Progress, When};
use crate::sys::{stdio, threads};

#[derive(Args)]
#[group(skip)]
#[command(after_help = "Exit status: 0 on success, 1 if the distance is past -k, 2 after an error.

Examples:
  pmgrep tree diff --changes old/package.json new/package.json
  pmgrep tree diff --changes --key id --omit updated_at monday.jsonl tuesday.jsonl
  git show HEAD:pom.xml | pmgrep tree diff --script - pom.xml
  pmgrep tree diff -k10 expected.xml actual.xml.gz
  pmgrep tree diff --unordered --strings '[1, 2, 3]' '[3, 1, 2]'")]
pub struct Arguments {
    /// The document to start from; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    a: OsString,
    /// The document to turn it into
    #[arg(value_hint = ValueHint::FilePath)]
    b: OsString,
    #[command(flatten)]
    input: DiffInputOptions,
    #[command(flatten)]
    edits: TreeEditOptions,
    #[command(flatten)]
    output: DiffOutputOptions,
    #[command(flatten)]
    running: Running,
    /// The algorithm for --metric edit
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Running")]
    #[arg(value_parser = name_parser(&Engine::ALL, Engine::name))]
    engine: Engine,
    /// Refuse a comparison whose tables need more memory than this [default: 4G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = "Running")]
    max_memory: Option<usize>,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Edits")]
struct TreeEditOptions {
    /// Which edits are allowed [default: edit, or constrained with --unordered]
    #[arg(long, value_name = "NAME")]
    metric: Option<MetricName>,
    /// Let siblings come in any order; with --metric alignment, at most 6 of them
    #[arg(long)]
    unordered: bool,
    /// Print >N for a greater distance, which is quicker to tell, and exit with 1
    #[arg(short = 'k', long, value_name = "N")]
    max_cost: Option<u64>,
    #[command(flatten)]
    prices: Prices,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MetricName {
    /// Any node may be deleted, inserted or renamed
    Edit,
    /// Separate subtrees stay separate
    Constrained,
    /// All insertions come before all deletions
    Alignment,
    /// Only whole subtrees are deleted or inserted
    #[value(name = "degree-1")]
    Degree1,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Output")]
struct DiffOutputOptions {
    /// In place of the distance, print each subtree that went or came and each leaf that changed
    #[arg(long, conflicts_with_all = ["script", "metric", "max_cost", "engine"])]
    #[arg(conflicts_with_all = ["cost_insert", "cost_delete", "cost_substitute"])]
    changes: bool,
    /// Pair the siblings or documents that have these fields by their values, in any order
    ///
    /// If it is given several times, each sibling has the first key whose fields it has.
    #[arg(long, value_name = "NAME,NAME", value_parser = key_fields, requires = "changes")]
    key: Vec<KeyFields>,
    /// Put the line number in front of each change
    #[arg(short = 'n', long, requires = "changes")]
    line_number: bool,
    /// Add a line for each edit, with its places in A and in B
    #[arg(long)]
    script: bool,
    /// Write the distance and the edits, or the changes, as one JSON object
    #[arg(long)]
    json: bool,
    /// When to colour the script or the changes; auto means on a terminal, unless NO_COLOR is set
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    color: When,
}

/// clap would take a plain `Vec` for the occurrences of the option.
type KeyFields = Box<[PathName]>;

fn key_fields(names: &str) -> Result<KeyFields, &'static str> {
    names.split(',').map(path_name).collect()
}

impl Arguments {
    pub(in crate::cli) fn run(self) -> anyhow::Result<Status> {
        if self.output.changes {
            return self.print_changes().map(|()| Status::Success);
        }
        let work = Arc::default();
        let settings = self.settings(&work)?;
        let mut labels = Labels::default();
        let [a, b] = self.input.read_both([&self.a, &self.b], settings.threads)?;
        let mut parse = |text| DiffTrees::parse(text, &self.input, &mut labels);
        let documents = [parse(a)?, parse(b)?];
        let found_names = documents.each_ref().map(|it| &it.found_names[..]);
        warn_of_unknown_names(self.input.omit.iter().map(|name| ("--omit", name)), found_names);

        let progress = Progress::of_work(self.running.progress, &work);
        let [a, b] = documents.each_ref().map(DiffTrees::forest);
        let comparison =
            distance::compare(a, b, &settings).map_err(|error| refusal(error, &settings))?;
        drop(progress);
        if self.running.explain {
            stdio::say(&comparison.plan.to_string());
        }

        let report = ScriptWriter { documents: &documents, labels: &labels, settings: &settings };
        let mut out = BufWriter::new(stdio::stdout()?);
        let written = match self.output.json {
            true => report.write_json(&comparison, &mut out),
            false => report.write_text(&comparison, uses_color(self.output.color), &mut out),
        };
        is_open(written.and_then(|()| out.flush()))?;
        Ok(if comparison.distance.is_some() { Status::Success } else { Status::NothingSelected })
    }

    fn print_changes(&self) -> anyhow::Result<()> {
        simd_level()?;
        if self.running.explain {
            stdio::say(&Plan::new("changes", "subtrees pair by key and by hash").to_string());
        }
        let memory = self.max_memory.unwrap_or(DEFAULT_MAX_MEMORY.try_into().unwrap_or(usize::MAX));
        let DiffOutputOptions { json, line_number, color, ref key, .. } = self.output;
        let mut rules = Rules::default();
        rules.composes = self.input.composes();
        rules.is_unordered = self.edits.unordered;
        rules.wants_lines = json || line_number;
        rules.keys = key.iter().map(|fields| fields.to_vec()).collect();
        rules.omitted.clone_from(&self.input.omit);
        let layout = match json {
            true => Layout::Json,
            false => Layout::Lines { is_numbered: line_number, in_color: uses_color(color) },
        };
        let context = Context { threads: self.running.threads(), memory, ..Context::UNLIMITED };
        let texts = self.input.read_both([&self.a, &self.b], threads::count(context.threads))?;
        changes::print(&texts, &rules, layout, context)
    }

    fn settings<'a>(&self, work: &'a Work) -> anyhow::Result<Settings<'a>> {
        let TreeEditOptions { metric, unordered, max_cost, ref prices } = self.edits;
        let usual = if unordered { MetricName::Constrained } else { MetricName::Edit };
        let metric = match (metric.unwrap_or(usual), unordered) {
            (MetricName::Edit, false) => Metric::Edit,
            (MetricName::Constrained, false) => Metric::Constrained,
            (MetricName::Constrained, true) => Metric::Unordered,
            (MetricName::Alignment, false) => Metric::Alignment,
            (MetricName::Alignment, true) => Metric::UnorderedAlignment,
            (MetricName::Degree1, false) => Metric::Degree1,
            (_, true) => bail!("--unordered goes only with --metric constrained or alignment"),
        };
        ensure!(
            metric == Metric::Edit || self.engine == Engine::Auto,
            "--engine {} goes only with --metric edit",
            self.engine.name()
        );
        Ok(Settings {
            metric,
            prices: distance::Prices {
                insert: prices.cost_insert,
                delete: prices.cost_delete,
                rename: prices.cost_substitute,
            },
            max_cost,
            wants_script: self.output.script || self.output.json,
            engine: self.engine,
            max_memory: self.max_memory.map_or(DEFAULT_MAX_MEMORY, |bytes| bytes as u64),
            threads: threads::count(self.running.threads()),
            level: simd_level()?,
            thresholds: distance::Thresholds::default(),
            work,
        })
    }
}

/// Names the limit, and the options that would need less.
fn refusal(error: Error, settings: &Settings) -> anyhow::Error {
    let limit = size(settings.max_memory);
    let mut message = match error {
        Error::Memory { needed } => {
            format!(
                "the comparison needs {} or more, past the memory limit of {limit}",
                size(needed)
            )
        }
        Error::Degree { children } => {
            return anyhow!(
                "a node has {children} children, and the limit in unordered alignment is {MAX_DEGREE}\n  --metric constrained has none"
            );
        }
        Error::Siblings { needed } => format!(
            "there are too many siblings to align within the memory limit of {limit}, which also \
             limits that work; it takes {} or more",
            size(needed)
        ),
    };
    let is_forced = matches!(settings.engine, Engine::ZhangShasha | Engine::HeavyPath);
    let has_rows =
        matches!(settings.metric, Metric::Constrained | Metric::Degree1 | Metric::Unordered);
    let has_corridor = !matches!(settings.metric, Metric::Unordered | Metric::UnorderedAlignment);
    let hints = [
        (is_forced, "--engine auto needs less for similar trees"),
        (!is_forced && has_corridor, "a small -k needs less"),
        (!has_rows && !settings.wants_script, "--metric constrained needs far less"),
        (
            !has_rows && settings.wants_script,
            "--metric constrained needs far less without a script",
        ),
        (has_rows && settings.wants_script, "the distance without a script needs far less"),
        (settings.metric == Metric::Unordered, "similar trees need less without --unordered"),
        (true, "--changes shows what differs in far less"),
        (true, "--max-memory sets another limit"),
    ];
    for (_, hint) in hints.iter().filter(|(applies, _)| *applies) {
        message += &format!("\n  {hint}");
    }
    anyhow!(message)
}

/// As `--max-memory` takes it, rounded up.
fn size(bytes: u64) -> String {
    let fits = |&(shift, _): &(u32, char)| {
        bytes >> shift >= 10 || (bytes > 0 && bytes.trailing_zeros() >= shift)
    };
    match [(30, 'G'), (20, 'M'), (10, 'K')].into_iter().find(fits) {
        Some((shift, unit)) => format!("{}{unit}", bytes.div_ceil(1 << shift)),
        None => format!("{bytes} bytes"),
    }
}
