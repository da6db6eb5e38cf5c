//! Reads the two sides of a comparison.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::io;
use std::path::Path;
use std::sync::OnceLock;

use anyhow::{anyhow, ensure};
use clap::Args;

use crate::cli::faults::name_of;
use crate::cli::tree::document_options::DocumentOptions;
use crate::documents::{Format, FormatHint, format_of, in_memory, is_json};
use crate::engines::tree::distance::Forest;
use crate::engines::tree::{Events, Labels, Normalization, PathName, Tree, TreeBuilder};
use crate::input::{self, Input};
use crate::sys::{stdio, threads};

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Input")]
pub struct DiffInputOptions {
    /// Compare A and B themselves, not the files that they name
    #[arg(long, conflicts_with_all = ["encoding", "raw"])]
    strings: bool,
    #[command(flatten)]
    document: DocumentOptions,
    /// Tell a decomposed letter from that one letter
    #[arg(short = 'U', long = "binary")]
    verbatim: bool,
    /// Leave out each member, element or attribute whose path ends with this name, as in metadata.uid
    #[arg(long, value_name = "NAME", value_parser = path_name)]
    pub omit: Vec<PathName>,
}

pub fn path_name(name: &str) -> Result<PathName, &'static str> {
    if name.is_empty() { Err("a name must not be empty") } else { Ok(PathName::new(name)) }
}

/// Does the work for A and for B at once, if there are threads for both. A's error comes first.
pub fn on_both_sides<T: Send + Sync>(
    threads: usize,
    work: impl Fn(usize) -> anyhow::Result<T> + Sync,
) -> anyhow::Result<[T; 2]> {
    let results = [OnceLock::new(), OnceLock::new()];
    threads::share_out(threads.min(2), 0..2, |side| _ = results[side].set(work(side)));
    let [a, b] = results.map(|result| result.into_inner().expect("each side has been done"));
    Ok([a?, b?])
}

/// Each name comes with its option, and each side says which of them it has.
pub fn warn_of_unknown_names<'a>(
    names: impl Iterator<Item = (&'a str, &'a PathName)>,
    [a, b]: [&[bool]; 2],
) {
    for (index, (option, name)) in names.enumerate() {
        if !a[index] && !b[index] {
            let what =
                if option == "--key" { "a list item, element or document with " } else { "" };
            let name = &name.written;
            stdio::say(&format!("pmgrep: warning: {option}: neither file has {what}{name}\n"));
        }
    }
}

impl DiffInputOptions {
    pub fn composes(&self) -> bool {
        !self.verbatim
    }

    pub fn read_both<'a>(
        &self,
        [a, b]: [&'a OsStr; 2],
        threads: usize,
    ) -> anyhow::Result<[DiffInput<'a>; 2]> {
        ensure!(self.strings || a != "-" || b != "-", "only one of A and B can be standard input");
        // A pipe may never end, and that must not hold back the message about the other side.
        let threads = if [a, b].iter().all(|it| Path::new(it).is_file()) { threads } else { 1 };
        let mut texts = match threads {
            1 => [self.read(a, "A")?, self.read(b, "B")?],
            _ => on_both_sides(threads, |side| self.read([a, b][side], ["A", "B"][side]))?,
        };
        match_formats(&mut texts);
        Ok(texts)
    }

    fn read<'a>(&self, argument: &'a OsStr, side: &str) -> anyhow::Result<DiffInput<'a>> {
        let name =
            if self.strings { side.into() } else { name_of(Path::new(argument)).into_owned() };
        let (bytes, is_pipe) = match self.strings {
            true => (argument.as_encoded_bytes().into(), false),
            false => self.read_file(Path::new(argument), &name)?,
        };
        let format = self.document.format_of(&name);
        Ok(DiffInput { name, bytes, format, is_pipe })
    }

    fn read_file(&self, path: &Path, name: &str) -> anyhow::Result<(Cow<'static, [u8]>, bool)> {
        let reading = self.document.reading()?;
        let read = |input: Input| {
            Ok((
                input::read_whole(&input, reading)?.into(),
                input.is_stream || path == Path::new("-"),
            ))
        };
        Input::named(path).and_then(read).map_err(|error| {
            let is_tree =
                error.kind() == io::ErrorKind::NotFound && name.starts_with(['{', '[', '<']);
            let hint = if is_tree { "; --strings compares the arguments themselves" } else { "" };
            anyhow!("{name}: {}{hint}", input::describe(&error))
        })
    }
}

/// One side, before it is parsed.
pub struct DiffInput<'a> {
    pub name: String,
    pub bytes: Cow<'a, [u8]>,
    pub format: FormatHint,
    /// Whether it is standard input or another pipe, whose name tells nothing.
    is_pipe: bool,
}

/// Lets each side's format follow the other's, so that two versions of a file are read alike.
fn match_formats(texts: &mut [DiffInput; 2]) {
    let [a, b] = texts.each_ref().map(|text| text.format);
    for (text, other) in texts.iter_mut().zip([b, a]) {
        let may_follow = text.is_pipe && text.format == FormatHint::None;
        if may_follow && other != FormatHint::None && !is_json(&text.bytes) {
            text.format = other;
        }
    }
    // A page that happens to be well formed would be read as XML.
    if texts.iter().all(|text| text.format == FormatHint::Named(Format::Html))
        && texts.iter().any(|text| format_of(&text.bytes, text.format) == Format::Html)
    {
        texts.iter_mut().for_each(|text| text.format = FormatHint::Given(Format::Html));
    }
}

/// All the trees of one input, one after another.
pub struct DiffTrees {
    trees: Vec<Tree>,
    /// The nodes before each tree.
    starts: Vec<usize>,
    labels: Vec<u32>,
    sizes: Vec<u32>,
    /// For each omitted name, whether the input has it.
    pub found_names: Vec<bool>,
}

impl DiffTrees {
    pub fn parse(
        text: DiffInput,
        options: &DiffInputOptions,
        labels: &mut Labels,
    ) -> anyhow::Result<Self> {
        let DiffInput { name, bytes, format, .. } = text;
        let normalization = Normalization { canonical_json: true, composes: options.composes() };
        let mut builder = TreeBuilder::new(normalization, labels);
        builder.omitted = options.omit.iter().map(|name| (name, false)).collect();
        in_memory(&bytes, format, |document| document.visit(&mut builder));
        let found_names = builder.omitted.iter().map(|name| name.1).collect();
        let trees = builder.trees.map_err(|fault| anyhow!("{name}: {fault}"))?;
        let nodes: usize = trees.iter().map(Tree::len).sum();
        ensure!(nodes < i32::MAX as usize, "{name}: past the limit of {} nodes", i32::MAX);
        Ok(Self::new(trees, found_names))
    }

    fn new(trees: Vec<Tree>, found_names: Vec<bool>) -> Self {
        let mut starts = Vec::new();
        let mut labels = Vec::new();
        let mut sizes = Vec::new();
        for tree in &trees {
            starts.push(labels.len());
            labels.extend(&tree.labels);
            sizes.extend(&tree.sizes);
        }
        Self { trees, starts, labels, sizes, found_names }
    }

    pub fn forest(&self) -> Forest<'_> {
        Forest { labels: &self.labels, sizes: &self.sizes }
    }

    /// The tree that holds a node of the forest, and the node's index in that tree.
    pub fn find(&self, node: usize) -> (&Tree, usize) {
        let index = self.starts.partition_point(|&start| start <= node) - 1;
        (&self.trees[index], node - self.starts[index])
    }
}
