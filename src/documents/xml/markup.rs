//! Cuts out one piece of XML markup: a tag, a comment, a CDATA section and so on.
//!
//! `quick-xml` decides what is markup. Regular tags take a shorter way, which gives the same
//! and passes over each byte once.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::errors::Error;
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesStart, Event};

use crate::engines::tree::scan::{self, is_blank, skip_blanks};

/// A piece of markup. All indices count from its `<`.
#[derive(Debug, PartialEq)]
pub enum Markup {
    Start {
        name: Name,
        is_empty: bool,
    },
    End {
        name_end: usize,
    },
    Cdata,
    Doctype,
    /// A comment, a processing instruction or the XML declaration.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Name {
    pub start: usize,
    /// Where the part after the prefix starts.
    pub local: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: Name,
    pub value: Range<usize>,
    /// Whether the value has no reference, tab or line end.
    pub is_plain: bool,
    /// If the value is not plain, this is where the reader has put what it stands for.
    pub expanded: Range<usize>,
}

#[derive(Debug, PartialEq)]
pub struct MarkupFault {
    pub at: usize,
    pub cause: String,
    /// Whether more bytes might mend it.
    pub is_cut_off: bool,
}

/// The markup that `bytes` start with, and its length. A start tag fills `attributes`.
#[inline(always)]
pub fn cut(bytes: &[u8], attributes: &mut Vec<Attribute>) -> Result<(Markup, usize), MarkupFault> {
    regular_tag(bytes, attributes).map_or_else(|| any_markup(bytes, attributes), Ok)
}

/// The name that starts at `start`, if one does.
#[inline(always)]
pub fn name_at(bytes: &[u8], start: usize) -> Option<Name> {
    let first = *bytes.get(start)?;
    (first.is_ascii_alphabetic() || matches!(first, b'_' | b':' | 0x80..)).then_some(())?;
    let mut local = start;
    let mut end = start + 1;
    loop {
        end = scan::name_end(bytes, end);
        if bytes.get(end) != Some(&b':') {
            return Some(Name { start, local: if local == end { start } else { local }, end });
        }
        end += 1;
        local = if local == start { end } else { local };
    }
}

/// A whole, well-formed tag with no space around its `=` signs.
#[inline(always)]
pub fn regular_tag(bytes: &[u8], attributes: &mut Vec<Attribute>) -> Option<(Markup, usize)> {
    if *bytes.get(1)? == b'/' {
        let name_end = name_at(bytes, 2)?.end;
        return (*bytes.get(name_end)? == b'>').then_some((Markup::End { name_end }, name_end + 1));
    }
    let name = name_at(bytes, 1)?;
    let mut at = name.end;
    attributes.clear();
    loop {
        let next = skip_blanks(bytes, at);
        match bytes[next..] {
            [b'>', ..] => return Some((Markup::Start { name, is_empty: false }, next + 1)),
            [b'/', b'>', ..] => return Some((Markup::Start { name, is_empty: true }, next + 2)),
            _ if next == at => return None,
            _ => {}
        }
        let name = name_at(bytes, next)?;
        let [b'=', quote @ (b'"' | b'\''), ..] = bytes[name.end..] else { return None };
        let mut end = name.end + 2;
        let mut is_plain = true;
        loop {
            end = scan::find_or_control(bytes, end, [quote, b'&', b'<']);
            match *bytes.get(end)? {
                byte if byte == quote => break,
                b'<' => return None,
                _ => {
                    end += 1;
                    is_plain = false;
                }
            }
        }
        attributes.push(Attribute { name, value: name.end + 2..end, is_plain, expanded: 0..0 });
        at = end + 1;
    }
}

fn malformed(at: usize, cause: impl Into<String>) -> MarkupFault {
    MarkupFault { at, cause: cause.into(), is_cut_off: false }
}

#[inline(never)]
pub fn any_markup(
    bytes: &[u8],
    attributes: &mut Vec<Attribute>,
) -> Result<(Markup, usize), MarkupFault> {
    const BAD_NAME: &str = "the tag has no proper name; in text, write < as &lt;";
    if bytes.get(1).is_some_and(|next| !b"/!?".contains(next)) && name_at(bytes, 1).is_none() {
        return Err(malformed(0, BAD_NAME));
    }
    // These may be long and many, and `quick-xml` would have to copy them.
    for (start, end, markup) in
        [("<![CDATA[", "]]>", Markup::Cdata), ("<!--", "-->", Markup::Other)]
    {
        if let Some(body) = bytes.strip_prefix(start.as_bytes())
            && let Some(last) =
                memchr::memchr_iter(b'>', body).find(|&at| body[..=at].ends_with(end.as_bytes()))
        {
            return Ok((markup, start.len() + last + 1));
        }
    }
    let mut reader = Reader::from_reader(bytes);
    reader.config_mut().allow_unmatched_ends = true;
    // `quick-xml` makes a `&str` of the markup, so it must work on a copy and never on a mapped file.
    let mut copy = Vec::with_capacity(256);
    let event = reader.read_event_into(&mut copy);
    let len = reader.buffer_position() as usize;
    let name_of = |start, len| {
        name_at(bytes, start).filter(|name| name.end == start + len).ok_or(malformed(0, BAD_NAME))
    };
    let markup = match event {
        Ok(ref event @ (Event::Start(ref tag) | Event::Empty(ref tag))) => {
            let name = name_of(1, tag.name().as_ref().len())?;
            list_attributes(bytes, tag, attributes)?;
            Markup::Start { name, is_empty: matches!(event, Event::Empty(_)) }
        }
        Ok(Event::End(tag)) => Markup::End { name_end: name_of(2, tag.name().as_ref().len())?.end },
        Ok(Event::CData(_)) => Markup::Cdata,
        Ok(Event::DocType(_)) => Markup::Doctype,
        Ok(_) => Markup::Other,
        // Only indices are wanted, so a letter can stand in for each byte that may not be UTF-8.
        Err(Error::Encoding(_)) if !bytes[..len].is_ascii() => {
            let ascii = bytes[..len].iter().map(|&byte| if byte < 0x80 { byte } else { b'X' });
            return any_markup(&ascii.collect::<Vec<_>>(), attributes);
        }
        Err(error) => {
            let is_cut_off = len >= bytes.len() || bytes.len() < 3;
            let cause = match error {
                Error::Syntax(cause) => cause.to_string(),
                Error::IllFormed(cause) => cause.to_string(),
                _ => error.to_string(),
            };
            return Err(MarkupFault { at: 0, cause, is_cut_off });
        }
    };
    Ok((markup, len))
}

/// `tag` is a copy of the start of `bytes`.
fn list_attributes(
    bytes: &[u8],
    tag: &BytesStart,
    attributes: &mut Vec<Attribute>,
) -> Result<(), MarkupFault> {
    let index = |part: &str| part.as_ptr().addr() - tag.as_ptr().addr() + "<".len();
    attributes.clear();
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| match error {
            AttrError::ExpectedEq(at) => malformed(at + 1, "expected = after the attribute's name"),
            AttrError::ExpectedValue(at)
            | AttrError::UnquotedValue(at)
            | AttrError::ExpectedQuote(at, _)
            | AttrError::Duplicated(at, _) => malformed(at + 1, "expected a value in quotes"),
        })?;
        let (key, text): (&str, &str) = (attribute.key.as_ref(), &attribute.value);
        let name = name_at(bytes, index(key))
            .filter(|name| name.end == name.start + key.len() && is_blank(bytes[name.start - 1]))
            .ok_or(malformed(index(key), "expected a space and an attribute's name"))?;
        if let Some(at) = text.find('<') {
            return Err(malformed(index(text) + at, "in an attribute's value, write < as &lt;"));
        }
        let is_plain = !text.bytes().any(|byte| byte < b' ' || byte == b'&');
        let value = index(text)..index(text) + text.len();
        attributes.push(Attribute { name, value, is_plain, expanded: 0..0 });
    }
    Ok(())
}
