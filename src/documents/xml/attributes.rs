//! Checks the attributes of a start tag, adds their defaults, and shows them sorted by name.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::declared_attributes::DeclaredAttributes;
use super::entities::Entities;
use super::markup::{Attribute, Name};
use super::namespaces::Namespaces;
use super::rest::{Unread, charge};
use crate::documents::tokens::Halt;
use crate::engines::tree::{Kind, Node, Visitor, Window, owned_text};

/// The attributes of the tag that is being read.
#[derive(Default)]
pub struct TagAttributes {
    pub declared: DeclaredAttributes,
    /// Those that stand in the tag.
    pub written: Vec<Attribute>,
    /// Those that the tag lacks and the DOCTYPE supplies. Their ranges are in `texts`.
    defaulted: Vec<Attribute>,
    /// The values that had to be expanded, and the names of the defaults.
    texts: Vec<u8>,
    label: Vec<u8>,
    namespaces: Namespaces,
}

impl Attribute {
    #[inline(always)]
    fn full_name<'a>(&self, tag: &'a [u8]) -> &'a [u8] {
        &tag[self.name.start..self.name.end]
    }

    #[inline(always)]
    fn local_name<'a>(&self, tag: &'a [u8]) -> &'a [u8] {
        &tag[self.name.local..self.name.end]
    }

    fn prefix<'a>(&self, tag: &'a [u8]) -> &'a [u8] {
        &tag[self.name.start..self.name.start.max(self.name.local.saturating_sub(1))]
    }

    /// The namespace comes before the prefix, so that renaming a prefix moves no attribute.
    fn sort_key<'a>(&self, tag: &'a [u8], namespaces: &'a Namespaces) -> [&'a [u8]; 3] {
        [self.local_name(tag), namespaces.of(self.prefix(tag)), self.full_name(tag)]
    }

    #[inline(always)]
    fn text<'a>(&self, tag: &'a [u8], texts: &'a [u8]) -> &'a [u8] {
        if self.is_plain { &tag[self.value.clone()] } else { &texts[self.expanded.clone()] }
    }
}

fn sort(attributes: &mut [Attribute], tag: &[u8], namespaces: &Namespaces) {
    attributes.sort_unstable_by(|a, b| {
        // Most names differ in their first byte.
        (tag[a.name.local].cmp(&tag[b.name.local]))
            .then_with(|| a.local_name(tag).cmp(b.local_name(tag)))
            .then_with(|| a.sort_key(tag, namespaces).cmp(&b.sort_key(tag, namespaces)))
    });
}

impl TagAttributes {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.written.is_empty() && self.defaulted.is_empty()
    }

    /// Refuses a name that comes twice, and works out the values that are not plain. `expanded` is
    /// the size of the entities and defaults so far, and the result is the new total.
    #[inline(always)]
    pub fn check(
        &mut self,
        element: Name,
        depth: usize,
        entities: &mut Entities,
        mut expanded: u64,
        rest: &Unread,
        window: &Window,
    ) -> Result<u64, Halt> {
        // Each name sets a bit by its length and its ends. If the bits all differ, so do the names.
        let mut seen = 0u64;
        let mut clashes = 0;
        let mut are_plain = self.declared.is_empty();
        let mut may_have_prefix = !are_plain;
        for Attribute { name, is_plain, .. } in &self.written {
            let ends =
                usize::from(rest.bytes[name.start]) * 5 + usize::from(rest.bytes[name.end - 1]);
            let bit = 1 << ((ends + (name.end - name.start) * 11) % 64);
            clashes |= seen & bit;
            seen |= bit;
            are_plain &= is_plain;
            may_have_prefix |= name.local != name.start;
        }
        if clashes != 0 {
            self.refuse_repeats(rest)?;
        }
        if !are_plain {
            expanded = self.expand(element, entities, expanded, rest, window)?;
        }
        self.namespaces.leave(depth);
        if may_have_prefix {
            self.declare_namespaces(depth, rest.bytes);
        }
        Ok(expanded)
    }

    #[inline(never)]
    fn declare_namespaces(&mut self, depth: usize, tag: &[u8]) {
        for (attributes, names) in [(&self.written, tag), (&self.defaulted, &self.texts)] {
            for it in attributes.iter().filter(|it| it.prefix(names) == b"xmlns") {
                self.namespaces.declare(depth, it.local_name(names), it.text(tag, &self.texts));
            }
        }
    }

    #[inline(never)]
    fn refuse_repeats(&mut self, rest: &Unread) -> Result<(), Halt> {
        let tag = rest.bytes;
        sort(&mut self.written, tag, &self.namespaces);
        let mut pairs = self.written.iter().zip(&self.written[1..]);
        pairs.find(|(a, b)| a.full_name(tag) == b.full_name(tag)).map_or(Ok(()), |(a, b)| {
            let name = owned_text(a.full_name(tag));
            let cause = format!("the attribute {name} comes twice");
            Err(rest.fault(a.name.start.max(b.name.start), cause))
        })
    }

    #[inline(never)]
    fn expand(
        &mut self,
        element: Name,
        entities: &mut Entities,
        mut expanded: u64,
        rest: &Unread,
        window: &Window,
    ) -> Result<u64, Halt> {
        let Self { declared, written, defaulted, texts, .. } = self;
        let tag = rest.bytes;
        let list = declared.of(&tag[element.start..element.end]);
        let is_tokenized = |name: &[u8]| list.is_some_and(|list| list.tokenized.contains(name));
        let mut pay = |size| charge(expanded, size, rest, window).map(|total| expanded = total);
        texts.clear();
        defaulted.clear();
        for attribute in written.iter_mut() {
            let collapses = is_tokenized(attribute.full_name(tag));
            if collapses || !attribute.is_plain {
                let start = texts.len();
                let fault = |cause| rest.fault(attribute.value.start, cause);
                entities.expand_value(&tag[attribute.value.clone()], texts, &mut pay, fault)?;
                attribute.expanded = finish_value(texts, start, collapses);
                attribute.is_plain = false;
            }
        }
        let Some(list) = list.filter(|list| !list.defaults.is_empty()) else { return Ok(expanded) };
        let present: FxHashSet<&[u8]> = written.iter().map(|it| it.full_name(tag)).collect();
        for default in list.defaults.iter().filter(|it| !present.contains(&*it.name)) {
            // Like an entity, a default lets a short text stand for a huge tree.
            pay((default.name.len() + default.value.len()) as u64)?;
            let start = texts.len();
            texts.extend_from_slice(&default.name);
            let name = Name { start, local: start + default.local, end: texts.len() };
            entities.expand_value(&default.value, texts, &mut pay, |cause| rest.fault(0, cause))?;
            let value = finish_value(texts, name.end, is_tokenized(&default.name));
            defaulted.push(Attribute { name, value: 0..0, is_plain: false, expanded: value });
        }
        Ok(expanded)
    }

    /// The tag is the first `len` bytes of `rest`. It stands as the source of each default.
    #[inline(always)]
    pub fn visit(
        &mut self,
        rest: &Unread,
        len: usize,
        window: &Window,
        visitor: &mut impl Visitor,
    ) {
        let Self { written, defaulted, texts, label, namespaces, .. } = self;
        let tag = rest.bytes;
        sort(written, tag, namespaces);
        if !defaulted.is_empty() {
            sort(defaulted, texts, namespaces);
        }
        let mut written = written.iter().peekable();
        let mut defaulted = defaulted.iter().peekable();
        loop {
            let default = defaulted.next_if(|default| {
                let key = default.sort_key(texts, namespaces);
                written.peek().is_none_or(|next| key < next.sort_key(tag, namespaces))
            });
            let Some(attribute) = default.or_else(|| written.next()) else { return };
            let Attribute { name, value, .. } = attribute;
            let (names, whole, value_span) = match default {
                Some(_) => (&texts[..], rest.span(0..len), rest.span(0..len)),
                None => (tag, rest.span(name.start..value.end + 1), rest.span(value.clone())),
            };
            if let [b'x', b'm', b'l', b'n', b's'] | [b'x', b'm', b'l', b'n', b's', b':', ..] =
                attribute.full_name(names)
            {
                continue;
            }
            label.clear();
            label.push(b'@');
            label.extend_from_slice(attribute.local_name(names));
            let text = attribute.text(tag, texts);
            let node = |kind, label, start| Node { kind, label, start, ordinal: 0 };
            visitor.open(node(Kind::Attribute, label, whole.start), window);
            visitor.leaf(
                node(Kind::AttributeValue, text, value_span.start),
                value_span.end,
                window,
            );
            visitor.close(whole.end, window);
        }
    }
}

/// The range of the value that `texts` ends with, after its spaces are collapsed if they must be.
fn finish_value(texts: &mut Vec<u8>, start: usize, collapses: bool) -> Range<usize> {
    if collapses {
        let value = texts.split_off(start);
        let words = value.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
        texts.extend(words.collect::<Vec<_>>().join(&b' '));
    }
    start..texts.len()
}
