//! References, and the entities that a DOCTYPE declares for them.

use std::rc::Rc;

use html5gum::{Token, Tokenizer};
use quick_xml::parser::{ElementParser, Parser};
use rustc_hash::FxHashMap;

use super::declared_attributes::DeclaredAttributes;
use super::markup::name_at;
use crate::documents::expansion::{limit_for, past_limit};
use crate::engines::tree::owned_text;
use crate::engines::tree::scan::{is_blank, skip_blanks};

pub const BARE_AMPERSAND: &str = "& starts no reference; write it as &amp;";

pub enum Referent {
    Char(char),
    /// One of HTML's entities, of which a few have two characters.
    Html(String),
    /// Text to be parsed in its place, and its size when fully expanded.
    Text(Rc<[u8]>, u64),
    /// An entity whose text is outside the document. It stays as it is written.
    External,
}

/// What expanding an entity yields, and how many references that follows.
#[derive(Clone, Copy)]
enum Size {
    Unknown,
    BeingSummed,
    Known { bytes: u64, references: u64 },
}

type Entity = (Rc<[u8]>, Size);

#[derive(Default)]
pub struct Entities {
    /// An external one has no text.
    declared: FxHashMap<Box<[u8]>, Option<Entity>>,
    /// Whether there are declarations that were not read.
    has_unread: bool,
    /// Whether the document is XHTML, and so has HTML's entities.
    pub is_xhtml: bool,
    /// Whether it has them only if it names a DTD, as it must to be well formed.
    pub xhtml_needs_dtd: bool,
}

/// The length of the reference that `bytes` start with, or else of what might begin one.
pub fn reference_len(bytes: &[u8]) -> Result<usize, usize> {
    let end = match bytes.get(1) {
        Some(b'#') => 2 + bytes[2..].iter().take_while(|it| it.is_ascii_alphanumeric()).count(),
        _ => name_at(bytes, 1).map_or(1, |name| name.end),
    };
    if end > 1 && bytes.get(end) == Some(&b';') { Ok(end + 1) } else { Err(end) }
}

/// The character that a whole reference stands for with no declaration, if it does.
pub fn character(reference: &[u8]) -> Option<char> {
    let (digits, radix) = match name_in(reference) {
        b"lt" => return Some('<'),
        b"gt" => return Some('>'),
        b"amp" => return Some('&'),
        b"apos" => return Some('\''),
        b"quot" => return Some('"'),
        [b'#', b'x', digits @ ..] => (digits, 16),
        [b'#', digits @ ..] => (digits, 10),
        _ => return None,
    };
    let code = digits.iter().try_fold(0u32, |code, &digit| {
        code.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?)
    });
    char::from_u32(code.filter(|&code| code > 0)?)
}

/// What a whole reference such as `&eacute;` stands for in HTML.
pub fn html_entity(reference: &[u8]) -> Option<String> {
    // html5ever has a table to ask, but relocating it would slow every start of the program.
    let Token::String(text) = Tokenizer::new(reference).flatten().next()? else { return None };
    // A name that is unknown, or only starts with a known one, leaves at least three characters.
    Some(owned_text(&text)).filter(|text| text.chars().count() <= 2)
}

fn name_in(reference: &[u8]) -> &[u8] {
    &reference[1..reference.len() - 1]
}

pub fn push_char(out: &mut Vec<u8>, char: char) {
    out.extend_from_slice(char.encode_utf8(&mut [0; 4]).as_bytes());
}

impl Entities {
    pub fn meaning(&mut self, reference: &[u8]) -> Result<Referent, String> {
        if let Some(char) = character(reference) {
            return Ok(Referent::Char(char));
        }
        let name = name_in(reference);
        let shown = || owned_text(reference);
        let has_html = self.is_xhtml && (self.has_unread || !self.xhtml_needs_dtd);
        let declared = self.declared.get(name);
        if has_html
            && declared.is_none()
            && let Some(text) = html_entity(reference)
        {
            return Ok(Referent::Html(text));
        }
        match declared {
            Some(Some((text, Size::Known { bytes, references }))) => {
                Ok(Referent::Text(Rc::clone(text), *bytes.max(references)))
            }
            Some(Some(_)) => match self.measure(name) {
                true => self.meaning(reference),
                false => Err(format!("the entity {} expands to itself", shown())),
            },
            None if name[0] == b'#' => Err(format!("{} is not a character", shown())),
            None if !self.has_unread => Err(format!("the entity {} is not declared", shown())),
            _ => Ok(Referent::External),
        }
    }

    /// Finds the size of an entity and of those in it, each once. Returns false on a cycle.
    fn measure(&mut self, name: &[u8]) -> bool {
        let mut waiting = vec![(Box::<[u8]>::from(name), false)];
        while let Some((name, has_parts)) = waiting.pop() {
            let Some(Some((text, size))) = self.declared.get(&name).cloned() else { continue };
            let size = match size {
                Size::Known { .. } => continue,
                Size::BeingSummed if has_parts => self.sum(&text),
                Size::BeingSummed => return false,
                Size::Unknown => {
                    waiting.push((name.clone(), true));
                    waiting.extend(references(&text).map(|part| (name_in(part).into(), false)));
                    Size::BeingSummed
                }
            };
            self.declared.insert(name, Some((text, size)));
        }
        true
    }

    fn sum(&self, text: &[u8]) -> Size {
        let mut bytes = text.len() as u64;
        let mut followed = 1u64;
        for reference in references(text) {
            if let Some(Some((_, Size::Known { bytes: part, references }))) =
                self.declared.get(name_in(reference))
            {
                bytes = (bytes - reference.len() as u64).saturating_add(*part).min(u64::MAX / 2);
                followed = followed.saturating_add(*references);
            }
        }
        Size::Known { bytes, references: followed }
    }

    /// Appends an attribute's value with its references expanded and its white space as spaces.
    /// `charge` is told the full size of each of its entities, before that is expanded.
    pub fn expand_value<E>(
        &mut self,
        value: &[u8],
        out: &mut Vec<u8>,
        mut charge: impl FnMut(u64) -> Result<(), E>,
        fault: impl Fn(String) -> E,
    ) -> Result<(), E> {
        let mut own_at = 0;
        let mut nested = Vec::<(Rc<[u8]>, usize)>::new();
        loop {
            let is_own = nested.is_empty();
            let (text, at) =
                nested.last_mut().map_or((value, &mut own_at), |it| (&it.0, &mut it.1));
            let rest = &text[*at..];
            let plain = rest.iter().take_while(|&&byte| byte != b'&' && byte >= b' ').count();
            out.extend_from_slice(&rest[..plain]);
            *at += plain;
            match &rest[plain..] {
                [] if is_own => return Ok(()),
                [] => _ = nested.pop(),
                rest @ [b'&', ..] => {
                    let len = reference_len(rest).map_err(|_| fault(BARE_AMPERSAND.into()))?;
                    *at += len;
                    match self.meaning(&rest[..len]).map_err(&fault)? {
                        Referent::Char(char) => push_char(out, char),
                        Referent::Html(text) => out.extend_from_slice(text.as_bytes()),
                        Referent::External => out.extend_from_slice(&rest[..len]),
                        Referent::Text(text, size) => {
                            charge(if is_own { size } else { 0 })?;
                            nested.push((text, 0));
                        }
                    }
                }
                // In an entity's text, a CR came from a reference and is no part of a line end.
                [b'\r', b'\n', ..] if is_own => *at += 1,
                [byte, ..] => {
                    out.push(if is_blank(*byte) { b' ' } else { *byte });
                    *at += 1;
                }
            }
        }
    }

    /// Takes the declarations of a whole DOCTYPE. Those that it cannot read are passed over.
    pub fn declare(
        &mut self,
        doctype: &[u8],
        attributes: &mut DeclaredAttributes,
    ) -> Result<(), String> {
        let mut at = 0;
        while !matches!(doctype.get(at), Some(b'[') | None) {
            let literal = quoted(&doctype[at..]);
            self.has_unread |= literal.is_some();
            at += literal.map_or(1, |literal| literal.len() + 2);
        }
        let header = doctype[..at].to_ascii_lowercase();
        let mut words = header.split(|byte| !byte.is_ascii_alphabetic());
        self.is_xhtml = words.any(|word| matches!(word, b"html" | b"xhtml" | b"mathml"));
        let mut parameters = FxHashMap::<Box<[u8]>, Rc<[u8]>>::default();
        let mut allowance = limit_for(doctype.len() as u64);
        let mut texts = vec![(Rc::<[u8]>::from(doctype), at)];
        while let Some((text, at)) = texts.pop() {
            let at = skip_blanks(&text, at);
            let rest = &text[at..];
            let past = |end: &[u8]| memchr::memmem::find(rest, end).map(|found| found + end.len());
            let len = match rest {
                [] => None,
                [b'<', b'!', b'-', b'-', ..] => past(b"-->"),
                [b'<', b'?', ..] => past(b"?>"),
                [b'<', ..] => ElementParser::default().feed(rest).map(|end| end + 1),
                [b'%', ..] => Some(reference_len(rest).unwrap_or(1)),
                _ => Some(1),
            };
            let Some(len) = len else { continue };
            texts.push((Rc::clone(&text), at + len));
            if let Some(declaration) = rest[..len].strip_prefix(b"<!ENTITY") {
                self.declare_entity(declaration.trim_ascii_start(), &mut parameters);
            } else if let Some(declaration) = rest[..len].strip_prefix(b"<!ATTLIST") {
                attributes.declare(declaration);
            } else if let [b'%', name @ .., b';'] = &rest[..len] {
                let text = parameters.get(name);
                let size = text.map_or(0, |text| text.len() as u64 + 64);
                allowance = allowance.checked_sub(size).ok_or_else(|| past_limit("entity"))?;
                self.has_unread |= text.is_none();
                texts.extend(text.map(|text| (Rc::clone(text), 0)));
            }
        }
        Ok(())
    }

    /// The first declaration of a name counts.
    fn declare_entity(
        &mut self,
        declaration: &[u8],
        parameters: &mut FxHashMap<Box<[u8]>, Rc<[u8]>>,
    ) {
        let is_parameter = declaration.starts_with(b"%");
        let name_start = skip_blanks(declaration, usize::from(is_parameter));
        let Some(name) = name_at(declaration, name_start) else { return };
        let text = quoted(declaration[name.end..].trim_ascii_start()).map(replacement_text);
        let name = declaration[name.start..name.end].into();
        match text {
            Some(text) if is_parameter => _ = parameters.entry(name).or_insert(text),
            None if is_parameter => {}
            _ => _ = self.declared.entry(name).or_insert(text.map(|text| (text, Size::Unknown))),
        }
    }
}

/// What stands in the quotes that `bytes` start with.
fn quoted(bytes: &[u8]) -> Option<&[u8]> {
    let [quote @ (b'"' | b'\''), rest @ ..] = bytes else { return None };
    Some(&rest[..memchr::memchr(*quote, rest)?])
}

/// The references in `text` that need a declaration.
fn references(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    memchr::memchr_iter(b'&', text)
        .filter_map(|at| Some(&text[at..at + reference_len(&text[at..]).ok()?]))
        .filter(|reference| character(reference).is_none())
}

/// Numeric references are expanded where an entity is declared, and the others where it is used.
fn replacement_text(mut literal: &[u8]) -> Rc<[u8]> {
    let mut text = Vec::new();
    while let [byte, rest @ ..] = literal {
        let len = literal.starts_with(b"&#").then(|| reference_len(literal).ok()).flatten();
        match len.and_then(|len| Some((character(&literal[..len])?, len))) {
            Some((char, len)) => {
                push_char(&mut text, char);
                literal = &literal[len..];
            }
            None if literal.starts_with(b"\r\n") => literal = rest,
            None => {
                text.push(*byte);
                literal = rest;
            }
        }
    }
    text.into()
}
