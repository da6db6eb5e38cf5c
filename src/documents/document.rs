//! Tells the format of a text, and moves a reader along it.

use std::io;

use super::expansion::Expansion;
use super::format::{Format, FormatHint};
use super::parts::PartStart;
use super::slider::Slider;
use super::source::WindowSource;
use super::tokens::{Halt, TokenReader};
use super::{bracket, html, json, xml, yaml};
use crate::engines::tree::scan::skip_blanks;
use crate::engines::tree::{Events, Fault, Node, Visitor, Window};

#[derive(Clone, Copy)]
pub struct ReadSettings {
    pub format: FormatHint,
    /// The offset of the source's first byte.
    pub offset: u64,
    /// The most bytes in one tag, string or run of text.
    pub max_token: usize,
}

/// A text whose format is known. Its methods fail only if the source does.
pub struct Document<'a> {
    pub format: Format,
    text: Slider<'a>,
    settings: ReadSettings,
    part: Option<&'a PartStart>,
}

impl<'a> Document<'a> {
    pub fn open(source: &'a mut dyn WindowSource, settings: ReadSettings) -> io::Result<Self> {
        Self::open_part(source, settings, None)
    }

    /// Opens a text that starts at a cut, if `part` is given.
    pub fn open_part(
        source: &'a mut dyn WindowSource,
        settings: ReadSettings,
        part: Option<&'a PartStart>,
    ) -> io::Result<Self> {
        let text = Slider::new(source, settings.offset, part.map_or(1, |part| part.first_line));
        let mut document = Self { format: Format::Json, text, settings, part };
        document.format = match settings.format {
            FormatHint::Given(format) => format,
            FormatHint::None => document.format_of_content()?,
            FormatHint::Named(named) => document.format_of_named(named)?,
        };
        Ok(document)
    }

    fn format_of_content(&mut self) -> io::Result<Format> {
        /// Leading blanks are kept while they are fewer than this, for their meaning may depend on
        /// the format. It also bounds the comments that are searched for what follows them.
        const MAX_HELD: usize = 1 << 20;
        loop {
            let Window { bytes, is_last, .. } = self.text.window();
            let blanks = skip_blanks(bytes, 0);
            let has_enough = is_last || bytes.len() - blanks > MAX_HELD;
            if let Some(format) = Format::of_content(bytes, has_enough) {
                return Ok(format);
            }
            self.text.slide(if blanks > MAX_HELD { blanks } else { 0 }, blanks)?;
        }
    }

    /// The format that the name says, unless the whole text is well-formed XML, or brackets with a child.
    fn format_of_named(&mut self, named: Format) -> io::Result<Format> {
        self.format = self.format_of_content()?;
        if !named.may_yield_to(self.format, self.text.window().bytes) {
            return Ok(named);
        }
        let mut trial = FormatTrial::default();
        self.read(&mut (&mut trial as &mut dyn Visitor))?;
        self.text.rewind();
        let is_convincing = match self.format {
            // The XML reader takes a DOCTYPE in any case, but only HTML may have it so.
            Format::Xml => !self.text.window().bytes.trim_ascii_start().starts_with(b"<!doctype"),
            _ => trial.has_child,
        };
        Ok(if is_convincing && !trial.has_failed { self.format } else { named })
    }

    fn read(&mut self, visitor: &mut impl Visitor) -> io::Result<()> {
        self.text.set_cr_ends_line(self.format.cr_ends_line());
        let follows_trees = self.part.is_some_and(|part| part.follows_trees);
        let is_shared = self.part.is_some_and(|part| part.is_shared);
        let may_be_html = self.settings.format == FormatHint::Named(Format::Html);
        let own_expansion = Expansion::default();
        let expansion = self.part.map_or(&own_expansion, |part| &part.expansion);
        match self.format {
            Format::Xml => self.drive(xml::Xml::new(may_be_html), visitor),
            Format::Json => self.drive(json::Json::new(follows_trees), visitor),
            Format::Bracket => self.drive(bracket::Brackets::default(), visitor),
            // Parsing these takes far longer than a call through a pointer, so they are compiled once.
            Format::Yaml => self
                .drive(yaml::Yaml::new(expansion, is_shared), &mut (visitor as &mut dyn Visitor)),
            Format::Html => self.drive(html::Html, &mut (visitor as &mut dyn Visitor)),
        }
    }

    #[inline(never)]
    fn drive(
        &mut self,
        mut reader: impl TokenReader,
        visitor: &mut impl Visitor,
    ) -> io::Result<()> {
        let mut faults = FaultFilter::new(self.settings.format, self.format);
        let mut at = 0;
        loop {
            let window = Window { max_token: self.settings.max_token, ..self.text.window() };
            while !visitor.is_done() {
                let (offset, cause) = match reader.step(&window, &mut at, visitor) {
                    Ok(true) => continue,
                    Ok(false) => return Ok(()),
                    Err(Halt::More) => break,
                    Err(Halt::Fault(offset, cause)) => (offset, cause),
                };
                let fault = Fault { position: window.position(offset), cause };
                let recovery = reader.recover(offset, &window, &mut at);
                visitor.fault(faults.pass(fault, recovery.whole_trees), &window);
                if !recovery.goes_on {
                    return Ok(());
                }
            }
            let first_needed = visitor.pause(&window).min(reader.pending().unwrap_or(u64::MAX));
            if visitor.is_done() {
                return Ok(());
            }
            let dropped = first_needed.saturating_sub(window.offset).min(at as u64) as usize;
            self.text.slide(dropped, at)?;
            at -= dropped;
        }
    }
}

impl Events for Document<'_> {
    fn is_data(&self) -> bool {
        self.format.is_data()
    }

    fn visit(mut self, mut visitor: &mut dyn Visitor) -> io::Result<()> {
        self.read(&mut visitor)
    }

    fn visit_inlined(mut self, visitor: &mut impl Visitor) -> io::Result<()> {
        self.read(visitor)
    }
}

/// Keeps a wrong guess at the format from giving a message for every line.
///
/// The first fault is always told. Later ones are told once the format has proved right: by a good
/// line before any bad one, or by more good lines than bad.
struct FaultFilter {
    is_proved: bool,
    is_guessed_bracket: bool,
    good_lines: u64,
    bad_lines: u64,
    last_bad_line: u64,
}

impl FaultFilter {
    fn new(hint: FormatHint, format: Format) -> Self {
        Self {
            is_proved: matches!(hint, FormatHint::Given(_)),
            is_guessed_bracket: hint == FormatHint::None && format == Format::Bracket,
            good_lines: 0,
            bad_lines: 0,
            last_bad_line: 0,
        }
    }

    #[cold]
    fn pass(&mut self, mut fault: Fault, whole_trees: u64) -> Option<Fault> {
        // A tree on the line of a fault, as in the log line `[12] started`, proves nothing.
        let lines_between = fault.position.line.saturating_sub(self.last_bad_line + 1);
        self.good_lines += whole_trees.min(lines_between);
        self.is_proved |= self.good_lines > self.bad_lines;
        self.bad_lines += 1;
        self.last_bad_line = fault.position.line;
        if self.is_guessed_bracket && !self.is_proved {
            fault.cause += "; the text was taken for bracket notation, since no \" follows its {";
        }
        (self.is_proved || self.bad_lines == 1).then_some(fault)
    }
}

/// Reads a text up to its first fault, and keeps all of it in the window for a second reading.
#[derive(Default)]
pub(super) struct FormatTrial {
    depth: usize,
    has_child: bool,
    pub has_failed: bool,
}

impl Visitor for FormatTrial {
    fn open(&mut self, node: Node, _: &Window) {
        self.has_child |= self.depth > 0;
        // `{a: {b: 1}}` is valid in brackets, but its author meant a mapping.
        self.has_failed |= self.depth == 0 && node.label.trim_ascii_end().ends_with(b":");
        self.depth += 1;
    }

    fn close(&mut self, _: u64, _: &Window) {
        self.depth -= 1;
    }

    fn wants_attributes(&self) -> bool {
        false
    }

    fn fault(&mut self, _: Option<Fault>, _: &Window) {
        self.has_failed = true;
    }

    fn pause(&mut self, _: &Window) -> u64 {
        0
    }

    fn is_done(&self) -> bool {
        self.has_failed
    }
}
