//! `pmgrep index`

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, ensure};
use clap::{Args, ValueHint};

use super::Status;
use super::faults::fault_of;
use super::options::{encoding_named, parse_size};
use crate::api::{DirectoryIndex, IndexProblem};
use crate::engines::subseq::index::{Builder, Shape, SourceFile};
use crate::index::{FileClock, LONGEST_BLOCK_LEN};
use crate::input::{self, INDEX_NAME, Input, Reading, Unpack};
use crate::output::{Destination, Progress, When};
use crate::sys::stamp::Stamp;
use crate::sys::{stdio, threads};

#[derive(Args)]
#[group(skip)]
#[command(after_help = "\
For a directory, this writes DIR/.pmgrep-index, or brings it up to date by indexing only new text. \
It covers what zgrep would walk. A search of DIR, or of a path below it, then reads only the blocks \
that could hold a match. Files that have changed since are searched in full. An update knows renamed, \
copied and grown files by their checksums.

For a file, this writes an index for subseq, which holds the text too and is about 3 times its size.

Exit status: 0 if the index was written, 2 after an error. A file in DIR that cannot be read is an \
error, but the index of the others is written. Under --status, 1 if an update has work to do.

Examples:
  pmgrep index /var/log/app
  pmgrep index --status /var/log/app
  pmgrep index events.log -o events.idx
  pmgrep subseq --index events.idx --whole -f queries.txt")]
pub struct Arguments {
    /// The directory to index, or the file, which may be compressed; - is standard input
    #[arg(default_value = "-", value_name = "DIR|FILE", value_hint = ValueHint::AnyPath)]
    file: PathBuf,
    /// The index to write for a file, which appears only when it is whole
    #[arg(short, long, value_name = "INDEX", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The file's encoding, if it has no byte-order mark, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    encoding: Option<String>,
    /// Lines end in NUL, not in LF
    #[arg(long, help_heading = "Input")]
    null_data: bool,
    /// Index a compressed file as the bytes that it is
    #[arg(long, help_heading = "Input")]
    raw: bool,
    /// Refuse a file with a longer line; the default is 1G, or 32M for the files of a directory
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = "Input")]
    max_line_size: Option<usize>,
    /// In a directory, how much text is read as one block, up to the default of 1M; later updates keep this
    #[arg(long, value_name = "SIZE", value_parser = parse_size, conflicts_with = "output")]
    block_size: Option<usize>,
    /// Let those who can read every file in a directory's index read it too; later updates keep this
    #[arg(long, conflicts_with = "output", overrides_with = "no_shared")]
    shared: bool,
    /// Let only its owner read a directory's index, also if it was shared
    #[arg(long)]
    no_shared: bool,
    /// Change nothing, and print how many files of a directory are current, changed, new and gone
    #[arg(long, conflicts_with = "output")]
    status: bool,
    /// Print on standard error how many files and bytes the update of a directory read and indexed
    #[arg(long, help_heading = "Running")]
    stats: bool,
    /// The number of threads; 0 means one for each core
    #[arg(short = 'j', long, value_name = "N", default_value = "0", help_heading = "Running")]
    threads: usize,
    /// When to show a progress bar; auto means on a terminal, after a second
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Running")]
    progress: When,
}

impl Arguments {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        if self.file != Path::new("-") && self.file.is_dir() {
            return self.index_directory();
        }
        if self.output.is_none() {
            Input::named(&self.file).map_err(|error| fault_of(&self.file, &error))?;
            ensure!(
                !self.status,
                "{} is not a directory, which --status needs",
                self.file.display()
            );
        }
        let output = self.output.as_deref();
        self.index_file(output.context("name a directory, or give --output INDEX to index a file")?)
    }

    fn index_directory(&self) -> anyhow::Result<Status> {
        let file_options = [
            ("--output", self.output.is_some()),
            ("--encoding", self.encoding.is_some()),
            ("--null-data", self.null_data),
            ("--raw", self.raw),
        ];
        for (option, is_given) in file_options {
            ensure!(
                !is_given,
                "{} is a directory, and {option} is for a file",
                self.file.display()
            );
        }
        let mut index = DirectoryIndex::new(&self.file).threads(self.threads);
        index.settings.maps = true;
        if let Some(size) = self.block_size.map(|size| size as u64) {
            ensure!((1..=LONGEST_BLOCK_LEN).contains(&size), "--block-size must be from 1 to 1M");
            index = index.block_size(size);
        }
        if let Some(size) = self.max_line_size {
            index = index.max_line_size(size);
        }
        if self.shared || self.no_shared {
            index = index.shared(self.shared);
        }
        let of_index = |error: io::Error| fault_of(&self.file.join(INDEX_NAME), &error);
        if self.status {
            return print_status(&index).map_err(of_index);
        }
        let started = Instant::now();
        let watch = |read: &_, total| Progress::of_bytes(self.progress, read, Some(total));
        let (update, problems) = index.update_watched(watch).map_err(of_index)?;
        let status = report(&problems).unwrap_or(Status::Success);
        if self.stats {
            stdio::say(&lines_of(&[
                ("files unchanged", update.files_unchanged),
                ("files read", update.files_read),
                ("files left out", update.files_left_out),
                ("bytes indexed", update.bytes_indexed),
                ("index bytes", update.index_bytes),
                ("milliseconds", started.elapsed().as_millis() as u64),
            ]));
        }
        Ok(status)
    }

    fn index_file(&self, index: &Path) -> anyhow::Result<Status> {
        let reading = Reading {
            terminator: if self.null_data { 0 } else { b'\n' },
            encoding: encoding_named(self.encoding.as_deref())?,
            max_line: self.max_line_size.unwrap_or(Reading::default().max_line),
            unpack: if self.raw { Unpack::None } else { Unpack::Named },
            threads: self.threads.try_into().ok(),
            ..Reading::default()
        };
        let of_input = |error: io::Error| fault_of(&self.file, &error);
        let of_output = |error: io::Error| fault_of(index, &error);
        let origin = SourceFile::of(&self.file);
        let input = Input::named(&self.file).map_err(of_input)?;
        let source = input.metadata().map_err(of_input)?;
        let path = Some(index).filter(|path| *path != Path::new("-"));
        let output = Destination::open(path, &source).map_err(of_output)?;
        output.check_is_not(&input).map_err(of_output)?;
        ensure!(
            !output.file().is_terminal(),
            "an index is not written to a terminal; name a file or redirect it"
        );
        let output = output.seekable().map_err(of_output)?;
        let written = output.file().metadata().map_err(of_output)?;
        if let Some((stamp, now)) = Stamp::of(&source).zip(Stamp::of(&written)) {
            FileClock::new(now).settle(&input.open().map_err(of_input)?, stamp);
        }

        let mut builder = Builder::new(output.file()).map_err(of_output)?;
        let mut written = Ok(());
        let bytes_read = Arc::default();
        let size = input.size();
        let progress = Progress::of_bytes(self.progress, &bytes_read, size);
        let read = input::for_each_block(&input, reading, &bytes_read, |block| {
            written = builder.add(block.bytes(), block.offset);
            Ok(if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        });
        read.map_err(of_input).and(written.map_err(of_output))?;
        drop(progress);

        let work = Arc::default();
        let _progress = Progress::of_work(self.progress, &work);
        let built =
            builder.finish(&origin, Shape::for_keys, threads::count(reading.threads), &work);
        built.and_then(|()| output.finish()).map(|()| Status::Success).map_err(of_output)
    }
}

fn print_status(index: &DirectoryIndex) -> io::Result<Status> {
    let (status, problems) = index.status()?;
    let lines = lines_of(&[
        ("files current", status.files_current),
        ("files changed", status.files_changed),
        ("files new", status.files_new),
        ("files gone", status.files_gone),
        ("files left out", status.files_left_out),
        ("bytes to read", status.bytes_to_read),
        ("index bytes", status.index_bytes),
        ("index version", status.version.into()),
    ]);
    stdio::stdout()?.write_all(lines.as_bytes())?;
    Ok(report(&problems).unwrap_or(Status::of(status.is_current(), false, false)))
}

fn lines_of(figures: &[(&str, u64)]) -> String {
    figures.iter().map(|(name, number)| format!("{name}: {number}\n")).collect()
}

/// Prints the problems, and gives the status that they force.
fn report(problems: &[IndexProblem]) -> Option<Status> {
    for IndexProblem { path, cause, is_error } in problems {
        let label = if *is_error { "" } else { "warning: " };
        stdio::say(&format!("pmgrep: {}: {label}{cause}\n", path.display()));
    }
    problems.iter().any(|problem| problem.is_error).then_some(Status::Error)
}
