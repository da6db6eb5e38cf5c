//! `pmgrep tree show`

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::document_options::DocumentOptions;
use crate::cli::Status;
use crate::cli::faults::{is_open, name_of};
use crate::documents::{Document, InputSource, ReadSettings};
use crate::engines::tree::show::{Notation, Writer};
use crate::engines::tree::{Events, Fault, Node, Visitor, Window};
use crate::input::{self, Block, Input, Opener, Reading};
use crate::sys::aligned_buffer::AlignedBuffer;
use crate::sys::stdio;

const WRITE_SIZE: usize = 64 << 10;

#[derive(Args)]
#[group(skip)]
#[command(after_help = "Exit status: 0, or 2 after an error.

Examples:
  pmgrep tree show pom.xml | less
  pmgrep tree show --bracket events.jsonl >events.trees")]
pub struct Arguments {
    /// The file to read; - is standard input
    #[arg(default_value = "-", value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Print each tree on one line, in bracket notation
    #[arg(long)]
    bracket: bool,
    #[command(flatten)]
    document: DocumentOptions,
}

impl Arguments {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        let reading = self.document.reading()?;
        let stdout = stdio::stdout()?;
        let notation = match (self.bracket, stdout.is_terminal()) {
            (false, _) => Notation::Indented,
            (true, false) => Notation::Brackets,
            (true, true) => Notation::BracketsOnTerminal,
        };
        let mut show = Show {
            name: name_of(&self.file).into_owned(),
            writer: Writer::new(notation),
            out: Vec::new(),
            stdout,
            written: Ok(()),
            status: Status::Success,
        };
        if let Err(error) = self.read(reading, &mut show) {
            show.fail(&input::describe(&error));
        }
        show.flush();
        is_open(show.written).map(|_| show.status)
    }

    fn read(&self, reading: Reading, show: &mut Show) -> io::Result<()> {
        let opener = Opener::new(reading);
        let input = Input::named(&self.file)?;
        input.check_is_not(input::FileId::of_stdout())?;
        let mut block = Block::default();
        let mut room = AlignedBuffer::default();
        let mut texts = opener.open(&input, &mut block)?;
        let name = show.name.clone();
        while !show.is_done()
            && let Some((member, text)) = texts.next(&mut block)
        {
            show.name = name.clone() + &String::from_utf8_lossy(&member);
            let mut blocks = text?.blocks;
            let settings = ReadSettings {
                format: self.document.format_of(&show.name),
                offset: blocks.offset(),
                max_token: reading.max_line,
            };
            let mut text = InputSource::new(&mut blocks, &mut room, input.is_stream);
            Document::open(&mut text, settings)?.visit(show)?;
            text.check()?;
        }
        Ok(())
    }
}

struct Show {
    name: String,
    writer: Writer,
    out: Vec<u8>,
    stdout: File,
    written: io::Result<()>,
    status: Status,
}

impl Show {
    fn flush(&mut self) {
        if self.written.is_ok() {
            self.written = self.stdout.write_all(&self.out);
        }
        self.out.clear();
    }

    fn fail(&mut self, cause: &dyn std::fmt::Display) {
        self.writer.abandon(&mut self.out);
        self.flush();
        stdio::say(&format!("pmgrep: {}: {cause}\n", self.name));
        self.status = Status::Error;
    }
}

impl Visitor for Show {
    fn open(&mut self, node: Node, _: &Window) {
        self.writer.open(node.label, &mut self.out);
        if self.out.len() >= WRITE_SIZE {
            self.flush();
        }
    }

    fn close(&mut self, _: u64, _: &Window) {
        self.writer.close(&mut self.out);
    }

    fn fault(&mut self, fault: Option<Fault>, _: &Window) {
        match fault {
            Some(fault) => self.fail(&fault),
            None => self.writer.abandon(&mut self.out),
        }
    }

    fn pause(&mut self, _: &Window) -> u64 {
        self.flush();
        u64::MAX
    }

    fn is_done(&self) -> bool {
        self.written.is_err()
    }
}
