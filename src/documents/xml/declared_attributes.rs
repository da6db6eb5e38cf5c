//! The defaults and types that `<!ATTLIST>` gives to attributes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::markup::name_at;
use crate::engines::tree::scan::{is_blank, skip_blanks};

/// The declarations that change the tree, by the full name of their element.
#[derive(Default)]
pub struct DeclaredAttributes {
    lists: FxHashMap<Box<[u8]>, AttributeList>,
    /// Each element and attribute that has been declared. The first declaration counts.
    seen: FxHashSet<[Box<[u8]>; 2]>,
}

#[derive(Default)]
pub struct AttributeList {
    pub defaults: Vec<DefaultAttribute>,
    /// The attributes whose type is not CDATA. Spaces in their values are collapsed and trimmed.
    pub tokenized: FxHashSet<Box<[u8]>>,
}

pub struct DefaultAttribute {
    pub name: Box<[u8]>,
    /// Where the part after the prefix starts in the name.
    pub local: usize,
    /// The value as it is written, with its references.
    pub value: Box<[u8]>,
}

impl DeclaredAttributes {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    pub fn of(&self, element: &[u8]) -> Option<&AttributeList> {
        self.lists.get(element)
    }

    /// Takes what follows `<!ATTLIST`, up to the first part that cannot be read.
    pub fn declare(&mut self, mut rest: &[u8]) -> Option<()> {
        let element = next_word(&mut rest)?;
        loop {
            let name = next_word(&mut rest)?;
            let local = name_at(name, 0).filter(|found| found.end == name.len())?.local;
            let kind = next_word(&mut rest)?;
            if kind == b"NOTATION" {
                next_word(&mut rest)?;
            }
            let value = match next_word(&mut rest)? {
                b"#REQUIRED" | b"#IMPLIED" => None,
                b"#FIXED" => Some(unquoted(next_word(&mut rest)?)?),
                literal => Some(unquoted(literal)?),
            };
            let is_tokenized = kind != b"CDATA";
            if self.seen.insert([element.into(), name.into()]) && (is_tokenized || value.is_some())
            {
                let list = self.lists.entry(element.into()).or_default();
                list.tokenized.extend(is_tokenized.then(|| name.into()));
                let default = |value: &[u8]| DefaultAttribute {
                    name: name.into(),
                    local,
                    value: value.into(),
                };
                list.defaults.extend(value.map(default));
            }
        }
    }
}

/// Takes a name, a keyword, a literal with its quotes or a list with its parentheses.
fn next_word<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let bytes = &rest[skip_blanks(rest, 0)..];
    let len = match *bytes.first()? {
        b'>' => return None,
        b'(' => memchr::memchr(b')', bytes)? + 1,
        quote @ (b'"' | b'\'') => memchr::memchr(quote, &bytes[1..])? + 2,
        _ => bytes.iter().position(|&byte| is_blank(byte) || b"(>".contains(&byte))?,
    };
    *rest = &bytes[len..];
    Some(&bytes[..len])
}

fn unquoted(word: &[u8]) -> Option<&[u8]> {
    let [b'"' | b'\'', value @ .., _] = word else { return None };
    Some(value)
}
