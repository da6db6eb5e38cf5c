//! Feeds the tokens of `html5gum` to the tree builder of `html5ever`, and notes where each one is.

use std::ops::Range;

use html5ever::interface::TreeSink;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{Doctype, Tag, TagKind, Token, TokenSink, TokenSinkResult};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{Attribute, LocalName, Namespace, QualName};
use html5gum::emitters::callback::{Callback, CallbackEmitter, CallbackEvent};
use html5gum::{Emitter, ForwardingEmitter, Span, State, Tokenizer};
use rustc_hash::FxHashSet;

use super::dom::{AttributeSpans, Dom, DomSink, Id};
use crate::documents::expansion::{limit_for, past_limit};
use crate::engines::tree::owned_text;

/// The builder may look at nodes this often, and so much more for each byte. That is about a second,
/// and 100 times what real pages take.
const MIN_STEP_LIMIT: u64 = 200_000_000;
const STEPS_PER_BYTE: u64 = 200;

/// The elements that the builder compares with all open ones of their kind, without asking the sink.
const FORMATTING: [&str; 14] = [
    "a", "b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u",
];

/// An offset in the source, and the limit that was passed there.
type PassedLimit = (usize, String);

pub fn parse(source: &[u8]) -> Result<Dom, PassedLimit> {
    // Without scripts, what is in `<noscript>` is elements, and so can be searched.
    let options = TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() };
    let builder = TreeBuilder::new(DomSink::new(), options);
    let feeder =
        Feeder { builder: &builder, source, start_tag: None, markup_end: 0, next_state: None };
    let emitter = StateSwitcher(CallbackEmitter::new(feeder));
    if let Some(Ok(refusal)) = Tokenizer::new_with_emitter(source, emitter).next() {
        return Err(refusal);
    }
    let end = source.len() as u32;
    builder.sink.token.borrow_mut().span = end..end;
    builder.sink.token.borrow_mut().start_tag = None;
    let _ = builder.process_token(Token::EOFToken, 1);
    builder.end();
    Ok(builder.sink.finish())
}

/// The bytes of an event are in the tokenizer's own buffers, so they cannot change once checked.
fn text_of(bytes: &[u8]) -> StrTendril {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => owned_text(bytes).into(),
    }
}

fn tag(kind: TagKind, name: &[u8]) -> Tag {
    let name = LocalName::from(String::from_utf8_lossy(name));
    Tag { kind, name, self_closing: false, attrs: Vec::new(), had_duplicate_attributes: false }
}

/// A start tag whose `>` has not come yet.
struct StartTag {
    tag: Tag,
    start: u32,
    spans: Vec<AttributeSpans>,
    names: FxHashSet<LocalName>,
    /// Whether the last attribute repeats a name, and so was dropped.
    is_repeat: bool,
}

struct Feeder<'a> {
    builder: &'a TreeBuilder<Id, DomSink>,
    source: &'a [u8],
    start_tag: Option<StartTag>,
    /// The end of the last token that was not text.
    markup_end: u32,
    /// How the builder wants the text after the last tag to be read.
    next_state: Option<State>,
}

impl Callback<PassedLimit, usize> for Feeder<'_> {
    fn handle_event(&mut self, event: CallbackEvent, span: Span) -> Option<PassedLimit> {
        let end = span.end.min(self.source.len()) as u32;
        let span = end.min(span.start as u32)..end;
        match event {
            CallbackEvent::OpenStartTag { name } => {
                self.start_tag = Some(StartTag {
                    tag: tag(TagKind::StartTag, name),
                    start: span.start,
                    spans: Vec::new(),
                    names: FxHashSet::default(),
                    is_repeat: false,
                });
            }
            CallbackEvent::AttributeName { name } => self.add_attribute(name, span),
            CallbackEvent::AttributeValue { value } => self.add_value(value, span),
            CallbackEvent::CloseStartTag { self_closing } => self.feed_start_tag(self_closing, end),
            CallbackEvent::EndTag { name } => self.feed_end_tag(tag(TagKind::EndTag, name), span),
            CallbackEvent::String { value } => self.feed_text(value, end),
            CallbackEvent::Comment { .. } | CallbackEvent::ProcessingInstruction { .. } => {
                self.feed_markup(Token::CommentToken(StrTendril::new()), span);
            }
            CallbackEvent::Doctype { name, public_identifier, system_identifier, force_quirks } => {
                let doctype = Doctype {
                    name: (!name.is_empty()).then(|| text_of(name)),
                    public_id: public_identifier.map(text_of),
                    system_id: system_identifier.map(text_of),
                    force_quirks,
                };
                self.feed_markup(Token::DoctypeToken(doctype), span);
            }
            CallbackEvent::Error(_) => {}
        }
        self.passed_limit().map(|cause| (end as usize, cause))
    }
}

impl Feeder<'_> {
    fn passed_limit(&self) -> Option<String> {
        let sink = &self.builder.sink;
        let len = self.source.len() as u64;
        if sink.steps.get() > MIN_STEP_LIMIT + STEPS_PER_BYTE * len {
            return Some(
                "the elements nest so deeply that HTML's rules pass the limit on work".into(),
            );
        }
        (sink.element_bytes.get() > limit_for(len)).then(|| past_limit("formatting element"))
    }

    fn add_attribute(&mut self, name: &[u8], span: Range<u32>) {
        let Some(open) = &mut self.start_tag else { return };
        let local = LocalName::from(String::from_utf8_lossy(name));
        open.is_repeat = !open.names.insert(local.clone());
        if !open.is_repeat {
            let name = QualName::new(None, Namespace::default(), local);
            open.tag.attrs.push(Attribute { name, value: StrTendril::new() });
            // No event comes for an empty value.
            let (value, end) = match self.source[span.end as usize..] {
                [b'=', b'"', b'"', ..] | [b'=', b'\'', b'\'', ..] => (span.end + 2, span.end + 3),
                _ => (span.end, span.end),
            };
            open.spans.push(AttributeSpans { whole: span.start..end, value: value..value });
        }
    }

    fn add_value(&mut self, value: &[u8], span: Range<u32>) {
        let Some(open) = self.start_tag.as_mut().filter(|open| !open.is_repeat) else { return };
        let Some((attribute, spans)) = open.tag.attrs.last_mut().zip(open.spans.last_mut()) else {
            return;
        };
        attribute.value = text_of(value);
        // The value is found again here, for the tokenizer's span is inexact around references.
        let after_name = &self.source[spans.whole.end as usize..];
        let Some(equals) = memchr::memchr(b'=', after_name) else { return };
        let written = after_name[equals + 1..].trim_ascii_start();
        let (quotes, len) = match written {
            [quote @ (b'"' | b'\''), rest @ ..] => (1, memchr::memchr(*quote, rest)),
            _ => (0, written.iter().position(|&byte| byte.is_ascii_whitespace() || byte == b'>')),
        };
        let start = (self.source.len() - written.len()) as u32 + quotes;
        spans.value = len.map_or(span, |len| start..start + len as u32);
        spans.whole.end = (spans.value.end + quotes).min(self.source.len() as u32);
    }

    fn feed(&mut self, token: Token) {
        self.next_state = match self.builder.process_token(token, 1) {
            TokenSinkResult::Plaintext => Some(State::PlainText),
            TokenSinkResult::RawData(RawKind::Rcdata) => Some(State::RcData),
            TokenSinkResult::RawData(RawKind::Rawtext) => Some(State::RawText),
            TokenSinkResult::RawData(_) => Some(State::ScriptData),
            _ => None,
        };
    }

    fn feed_markup(&mut self, token: Token, span: Range<u32>) {
        self.markup_end = span.end;
        self.builder.sink.token.borrow_mut().span = span;
        self.feed(token);
    }

    fn feed_start_tag(&mut self, self_closing: bool, end: u32) {
        let Some(StartTag { tag, start, spans, .. }) = self.start_tag.take() else { return };
        let sink = &self.builder.sink;
        if FORMATTING.contains(&&*tag.name) {
            let depth = self.current_node().map_or(0, |node| sink.dom.borrow().node(node).depth);
            sink.count_steps(10 * (1 + tag.attrs.len() as u64) * u64::from(depth));
        }
        sink.token.borrow_mut().start_tag = Some((tag.name.clone(), spans));
        self.feed_markup(Token::TagToken(Tag { self_closing, ..tag }), start.min(end)..end);
        sink.token.borrow_mut().start_tag = None;
    }

    /// The element that an end tag closes is made to end with it.
    fn feed_end_tag(&mut self, tag: Tag, span: Range<u32>) {
        let name = tag.name.clone();
        let before = self.current_node();
        self.feed_markup(Token::TagToken(tag), span.clone());
        // The builder leaves these two open, since more content may follow.
        if self.current_node() == before && !matches!(&*name, "body" | "html") {
            return;
        }
        let sink = &self.builder.sink;
        let mut dom = sink.dom.borrow_mut();
        let closed = std::iter::successors(before, |&node| dom.node(node).parent)
            .inspect(|_| sink.count_steps(1))
            .find(|&node| dom.name(node).is_some_and(|it| it.local.eq_ignore_ascii_case(&name)));
        if let Some(node) = closed {
            dom.node_mut(node).span.end = span.end;
        }
    }

    /// The innermost open element. The builder does not tell it, but must ask for its name to answer.
    fn current_node(&self) -> Option<Id> {
        self.builder.sink.last_named.set(None);
        self.builder.adjusted_current_node_present_but_not_in_html_namespace();
        self.builder.sink.last_named.get()
    }

    fn feed_text(&mut self, text: &[u8], end: u32) {
        let end = end.max(self.markup_end);
        let written = self.source[self.markup_end as usize..end as usize].trim_ascii_start();
        let start = end - written.len() as u32;
        let span = start..start + written.trim_ascii_end().len() as u32;
        let mut token = self.builder.sink.token.borrow_mut();
        token.text = span.clone();
        token.span = span;
        drop(token);
        for (index, part) in text.split(|&byte| byte == 0).enumerate() {
            if index > 0 {
                self.feed(Token::NullCharacterToken);
            }
            if !part.is_empty() {
                self.feed(Token::CharacterTokens(text_of(part)));
            }
        }
    }
}

/// Lets the builder tell the tokenizer how to go on, as after `<script>`.
struct StateSwitcher<'a>(CallbackEmitter<Feeder<'a>, PassedLimit, usize>);

impl ForwardingEmitter for StateSwitcher<'_> {
    type Token = PassedLimit;

    fn inner(&mut self) -> &mut impl Emitter<Token = PassedLimit> {
        &mut self.0
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        let _ = self.0.emit_current_tag();
        self.0.callback_mut().next_state.take()
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.0.callback_mut().builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}
