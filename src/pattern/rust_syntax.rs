//! The default syntax, parsed by regex-syntax and lowered to a [`Node`].

use std::collections::BTreeSet;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::error::{NO_BACK_REFERENCES, NO_BYTES, NO_LINE_END, NO_LOOK_AROUND};
use super::sets::SetTable;
use super::{Error, MAX_NESTING, Node, Options, Strands, accents, nucleotides, posix_syntax};

/// A regex in the default syntax, with the way back to what the user wrote.
pub struct Source<'a> {
    written: &'a str,
    /// Present if the user wrote another syntax.
    translated: Option<posix_syntax::Translation>,
}

/// What the patterns spell out, as opposed to covering with a class.
#[derive(Default)]
pub struct Written {
    /// The literal characters that the text rules care about: CR and all beyond ASCII.
    pub literals: BTreeSet<char>,
    pub has_letter: bool,
    pub has_uppercase: bool,
    pub has_non_ascii: bool,
    pub sets_case_flag: bool,
}

impl Written {
    #[inline]
    pub fn add_literal(&mut self, c: char) {
        self.add_class_member(c);
        if c == '\r' || !c.is_ascii() {
            self.literals.insert(c);
        }
    }

    fn add_class_member(&mut self, c: char) {
        self.has_letter = true;
        self.has_uppercase |= c.is_uppercase();
        self.has_non_ascii |= !c.is_ascii() && c != char::REPLACEMENT_CHARACTER;
    }
}

/// How the text will be read, as far as parsing depends on it.
#[derive(Clone, Copy)]
pub struct Reading {
    pub terminator: char,
    pub join: Option<accents::Join>,
    /// Whether every letter must be a nucleotide code.
    pub nucleotides: bool,
    multiline: bool,
    dot_matches_line_feed: bool,
    ignore_accents: bool,
    ascii: bool,
    crlf: bool,
    takes_bytes: bool,
    takes_nul: bool,
}

impl Reading {
    pub fn of(options: Options) -> Self {
        Self {
            terminator: if options.null_data || options.multiline { '\0' } else { '\n' },
            join: match options.ignore_accents {
                true => Some(accents::pass_over_or_compose),
                false => (!options.verbatim).then_some(accents::compose),
            },
            nucleotides: options.iupac || options.strands != Strands::Forward,
            multiline: options.has_inner_lines(),
            // Where LF ends a line it is in no set, so only a search across lines must keep it out.
            dot_matches_line_feed: !options.has_inner_lines() || options.dot_matches_line_end,
            ignore_accents: options.ignore_accents,
            ascii: options.ascii,
            crlf: options.sees_crs_of_endings(),
            takes_bytes: options.is_bytewise(),
            takes_nul: options.crosses_nuls(),
        }
    }

    /// What is wrong with writing `c`, if anything.
    pub fn objection(self, c: char) -> Option<String> {
        (self.nucleotides && !nucleotides::is_code(c))
            .then(|| format!("{c:?} is not a nucleotide code ({})", nucleotides::CODE_LIST))
    }
}

impl<'a> Source<'a> {
    pub fn new(written: &'a str, translated: Option<posix_syntax::Translation>) -> Self {
        Self { written, translated }
    }

    fn text(&self) -> &str {
        self.translated.as_ref().map_or(self.written, |translated| &translated.regex)
    }

    fn fault(&self, span: &ast::Span, cause: impl Into<String>) -> Error {
        let offset = span.start.offset;
        let offset = self.translated.as_ref().map_or(offset, |from| from.written_offset(offset));
        Error::syntax(self.written, offset, cause)
    }

    pub fn parse(&self, reading: Reading, written: &mut Written) -> Result<Ast, Error> {
        // regex-syntax counts a group, its alternation, its concatenation and its repeat apart.
        let nest_limit = 4 * (MAX_NESTING as u32 + 2);
        let parsed =
            ast::parse::ParserBuilder::new().nest_limit(nest_limit).build().parse(self.text());
        let mut ast = parsed.map_err(|error| match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => Error::TooDeep,
            ast::ErrorKind::DecimalInvalid => Error::TooLarge,
            ast::ErrorKind::UnsupportedBackreference => {
                self.fault(error.span(), NO_BACK_REFERENCES)
            }
            ast::ErrorKind::UnsupportedLookAround => self.fault(error.span(), NO_LOOK_AROUND),
            kind => self.fault(error.span(), kind.to_string()),
        })?;
        self.survey(&mut ast, 0, reading, written)?;
        Ok(ast)
    }

    /// Whether `c` is still a literal once branches of one character have become a class. ripgrep takes
    /// the end of a line out of a class, and refuses only the literal.
    fn keeps_literal(&self, c: char) -> bool {
        let tree = regex_syntax::ParserBuilder::new().utf8(false).build().parse(self.text());
        tree.map_or(true, |tree| has_literal_byte(&tree, c as u8))
    }

    /// Composes accents, checks the nesting, and notes what is written literally.
    fn survey(
        &self,
        ast: &mut Ast,
        depth: usize,
        reading: Reading,
        written: &mut Written,
    ) -> Result<(), Error> {
        if depth > MAX_NESTING {
            return Err(Error::TooDeep);
        }
        let sets_case =
            |flags: &ast::Flags| flags.flag_state(ast::Flag::CaseInsensitive) == Some(true);
        let check = |literal: &ast::Literal| {
            reading
                .objection(literal.c)
                .map_or(Ok(()), |cause| Err(self.fault(&literal.span, cause)))
        };
        let mut survey = |ast: &mut Ast, depth| self.survey(ast, depth, reading, written);
        match ast {
            Ast::Literal(literal)
                if literal.c == reading.terminator
                    && !reading.takes_nul
                    && (!reading.takes_bytes || self.keeps_literal(literal.c)) =>
            {
                let cause =
                    if literal.c == '\n' { NO_LINE_END } else { "a match cannot hold a NUL here" };
                return Err(self.fault(&literal.span, cause));
            }
            Ast::Literal(literal) => {
                check(literal)?;
                written.add_literal(literal.c);
                if reading.ignore_accents {
                    drop_accents(literal);
                }
            }
            Ast::ClassBracketed(class) => {
                for_each_member(&class.kind, &mut |member| {
                    written.add_class_member(member.c);
                    check(member)
                })?;
                if reading.ignore_accents {
                    add_base_letters(&mut class.kind);
                }
            }
            Ast::Flags(set) => written.sets_case_flag |= sets_case(&set.flags),
            Ast::Group(group) => {
                survey(&mut group.ast, depth + 1)?;
                written.sets_case_flag |= group.flags().is_some_and(sets_case);
            }
            Ast::Repetition(repetition) => {
                let stacked = matches!(*repetition.ast, Ast::Repetition(_));
                survey(&mut repetition.ast, depth + usize::from(stacked))?;
            }
            Ast::Alternation(alternation) => {
                alternation.asts.iter_mut().try_for_each(|ast| survey(ast, depth))?;
            }
            Ast::Concat(concat) => {
                if let Some(join) = reading.join {
                    join_literals(&mut concat.asts, join, reading.ignore_accents);
                }
                concat.asts.iter_mut().try_for_each(|ast| survey(ast, depth))?;
            }
            _ => {}
        }
        Ok(())
    }

    pub fn translate(&self, ast: &Ast, ignore_case: bool, reading: Reading) -> Result<Hir, Error> {
        // In ripgrep the flag m is always on. Within one line that shows only together with R.
        let may_set_crlf =
            reading.takes_bytes && self.text().contains("(?") && self.text().contains('R');
        hir::translate::TranslatorBuilder::new()
            .utf8(false)
            .unicode(!reading.ascii)
            .case_insensitive(ignore_case)
            .multi_line(reading.multiline || may_set_crlf)
            .crlf(reading.crlf)
            .dot_matches_new_line(reading.dot_matches_line_feed)
            .build()
            .translate(self.text(), ast)
            .map_err(|error| self.fault(error.span(), error.kind().to_string()))
    }

    pub fn lower(&self, tree: &Hir, reading: Reading, sets: &mut SetTable) -> Result<Node, Error> {
        lower(tree, reading.takes_bytes, sets).ok_or_else(|| {
            Error::syntax(self.written, self.written.find("\\x").unwrap_or(0), NO_BYTES)
        })
    }
}

type Visit<'a> = &'a mut dyn FnMut(&ast::Literal) -> Result<(), Error>;

/// Visits the characters that are written in a class, the ends of its ranges among them.
fn for_each_member(set: &ast::ClassSet, visit: Visit) -> Result<(), Error> {
    fn in_item(item: &ast::ClassSetItem, visit: Visit) -> Result<(), Error> {
        match item {
            ast::ClassSetItem::Literal(literal) => visit(literal),
            ast::ClassSetItem::Range(range) => visit(&range.start).and_then(|()| visit(&range.end)),
            ast::ClassSetItem::Bracketed(class) => for_each_member(&class.kind, visit),
            ast::ClassSetItem::Union(union) => {
                union.items.iter().try_for_each(|item| in_item(item, visit))
            }
            _ => Ok(()),
        }
    }
    match set {
        ast::ClassSet::Item(item) => in_item(item, visit),
        ast::ClassSet::BinaryOp(op) => {
            for_each_member(&op.lhs, visit).and_then(|()| for_each_member(&op.rhs, visit))
        }
    }
}

fn drop_accents(literal: &mut ast::Literal) {
    let base = accents::base_letter(literal.c);
    if base != literal.c {
        literal.c = base;
        literal.kind = ast::LiteralKind::Verbatim;
    }
}

/// Adds the base letter of each letter that is written in a class. It must be done before the class
/// is negated, since `[^é]` leaves out e but `[^e]` does not put it back.
fn add_base_letters(set: &mut ast::ClassSet) {
    fn to_item(item: &mut ast::ClassSetItem) {
        match item {
            ast::ClassSetItem::Literal(literal) => drop_accents(literal),
            ast::ClassSetItem::Range(range) => {
                let span = range.span;
                let within = accents::ACCENTED
                    .iter()
                    .filter(|it| (range.start.c..=range.end.c).contains(&it.0));
                let literal = |&(_, c): &(char, char)| ast::Literal {
                    span,
                    kind: ast::LiteralKind::Verbatim,
                    c,
                };
                let mut items: Vec<_> =
                    within.map(literal).map(ast::ClassSetItem::Literal).collect();
                items.push(item.clone());
                *item = ast::ClassSetItem::Union(ast::ClassSetUnion { span, items });
            }
            ast::ClassSetItem::Bracketed(class) => add_base_letters(&mut class.kind),
            ast::ClassSetItem::Union(union) => union.items.iter_mut().for_each(to_item),
            _ => {}
        }
    }
    match set {
        ast::ClassSet::Item(item) => to_item(item),
        ast::ClassSet::BinaryOp(op) => {
            add_base_letters(&mut op.lhs);
            add_base_letters(&mut op.rhs);
        }
    }
}

/// Joins each literal with the marks after it. A repeat of the mark repeats the letter.
fn join_literals(parts: &mut Vec<Ast>, join: accents::Join, ignore_accents: bool) {
    let mut joined: Vec<Ast> = Vec::with_capacity(parts.len());
    for mut part in parts.drain(..) {
        let inner = match &mut part {
            Ast::Repetition(repetition) => &mut *repetition.ast,
            other => other,
        };
        if let (Some(before), Ast::Literal(mark)) = (joined.last(), inner) {
            let base = if let Ast::Literal(base) = before { Some(base.c) } else { None };
            // An accent after a class or a group is passed over too, as it is in the text.
            if ignore_accents
                && accents::is_accent(mark.c)
                && base.is_none_or(accents::takes_accents)
            {
                continue;
            }
            if let Some(letter) = base.and_then(|base| join(base, mark.c)) {
                (mark.c, mark.kind) = (letter, ast::LiteralKind::Verbatim);
                joined.pop();
            }
        }
        joined.push(part);
    }
    *parts = joined;
}

/// `None` if the regex asks for bytes that are not characters. If it `takes_bytes`, those are left out of
/// its sets.
fn lower(hir: &Hir, takes_bytes: bool, sets: &mut SetTable) -> Option<Node> {
    let mut lower_all = |parts: &[Hir]| -> Option<Vec<Node>> {
        parts.iter().map(|part| lower(part, takes_bytes, sets)).collect()
    };
    Some(match hir.kind() {
        HirKind::Empty => Node::Empty,
        HirKind::Look(look) => Node::Look((*look).into()),
        HirKind::Concat(parts) => Node::concat(lower_all(parts)?),
        HirKind::Alternation(branches) => Node::alt(lower_all(branches)?),
        HirKind::Capture(capture) => lower(&capture.sub, takes_bytes, sets)?,
        HirKind::Repetition(repeat) => Node::repeat(
            lower(&repeat.sub, takes_bytes, sets)?,
            repeat.min,
            repeat.max,
            repeat.greedy,
        ),
        HirKind::Literal(literal) if takes_bytes && !hir.properties().is_utf8() => {
            Node::concat(literal.0.iter().map(|&byte| match byte.is_ascii() {
                true => Node::Set(sets.add_char(byte.into(), false)),
                false => Node::Set(sets.add_class(&ClassUnicode::empty())),
            }))
        }
        HirKind::Literal(literal) => {
            let text = str::from_utf8(&literal.0).ok()?;
            Node::concat(text.chars().map(|c| Node::Set(sets.add_char(c, false))))
        }
        HirKind::Class(hir::Class::Unicode(class)) => Node::Set(sets.add_class(class)),
        HirKind::Class(hir::Class::Bytes(class)) if takes_bytes => {
            let mut ascii = hir::ClassBytes::new([hir::ClassBytesRange::new(0, 0x7F)]);
            ascii.intersect(class);
            Node::Set(sets.add_class(&widen(&ascii)?))
        }
        HirKind::Class(hir::Class::Bytes(class)) => Node::Set(sets.add_class(&widen(class)?)),
    })
}

/// Reads a class of bytes that holds every high byte, as `(?-u:\W)` does, as one of characters.
pub fn widen(class: &hir::ClassBytes) -> Option<ClassUnicode> {
    let ranges = class.iter().map(|range| match (range.start(), range.end()) {
        (first, last @ ..=0x7F) => Some(ClassUnicodeRange::new(first.into(), last.into())),
        (first @ ..=0x80, 0xFF) => Some(ClassUnicodeRange::new(first.into(), char::MAX)),
        _ => None,
    });
    ranges.collect::<Option<Vec<_>>>().map(ClassUnicode::new)
}

pub fn has_literal_byte(tree: &Hir, byte: u8) -> bool {
    match tree.kind() {
        HirKind::Literal(literal) => literal.0.contains(&byte),
        kind => kind.subs().iter().any(|part| has_literal_byte(part, byte)),
    }
}
