//! Tells the encoding of an HTML page from its `<meta>` tags, by the rules of the HTML standard.

use std::convert::Infallible;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{DefaultEmitter, Span, StartTag, Token, Tokenizer};
use memchr::memmem;

use super::decode::Encoding;
use super::names::encoding_by_name;

/// How far a `<meta>` tag is sought.
pub const MAX_LOOK_AHEAD: u64 = 16 << 20;

/// The standard's prescan takes a `<meta>` in this many bytes even if it is in a script.
const PRESCAN_LEN: usize = 1024;

const FIRST_ELEMENTS: &str = "html head body meta title base link script style div";

/// Whether a text that starts with `<` opens as a page does. `None` if `head` has no start tag.
pub fn starts_as_page(head: &[u8]) -> Option<bool> {
    let emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: Span<()>| match event {
        CallbackEvent::Doctype { name: b"html", .. } => Some(true),
        CallbackEvent::OpenStartTag { name } => {
            Some(FIRST_ELEMENTS.split(' ').any(|element| element.as_bytes() == name))
        }
        _ => None,
    });
    Tokenizer::new_with_emitter(head, emitter).next().and_then(Result::<_, Infallible>::ok)
}

/// The encoding of a page that starts with `head`. Pages are often converted to UTF-8 with their
/// `<meta>` left as it was, so bytes that are plainly UTF-8 overrule it.
pub fn page_encoding(head: &[u8]) -> Encoding {
    declared(head)
        .filter(|&it| it != Encoding::UTF_8 && !is_utf8(head, it))
        .unwrap_or(Encoding::UTF_8)
}

fn declared(head: &[u8]) -> Option<Encoding> {
    let last_mention = memmem::rfind(&head.to_ascii_lowercase(), b"charset")?;
    let first = |len: usize| &head[..head.len().min(len)];
    first_declared(first(last_mention + PRESCAN_LEN), true)
        .or_else(|| first_declared(first(PRESCAN_LEN), false))
}

fn first_declared(bytes: &[u8], skips_scripts: bool) -> Option<Encoding> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(skips_scripts);
    Tokenizer::new_with_emitter(bytes, emitter).flatten().find_map(|token| match token {
        Token::StartTag(tag) if *tag.name == b"meta" => declared_by(&tag),
        _ => None,
    })
}

fn declared_by(meta: &StartTag<()>) -> Option<Encoding> {
    let value = |name: &str| Some(meta.attributes.get(name.as_bytes())?.to_ascii_lowercase());
    value("charset").and_then(|label| by_label(&label)).or_else(|| {
        value("http-equiv").filter(|it| it == b"content-type")?;
        by_label(label_in_content(&value("content")?)?)
    })
}

/// The label in a value such as `text/html; charset = "koi8-r"`.
fn label_in_content(content: &[u8]) -> Option<&[u8]> {
    let mut mentions = memmem::find_iter(content, b"charset");
    let rest = mentions.find_map(|at| content[at + 7..].trim_ascii_start().strip_prefix(b"="))?;
    match rest.trim_ascii_start() {
        [quote @ (b'"' | b'\''), rest @ ..] => Some(&rest[..memchr::memchr(*quote, rest)?]),
        rest => rest.split(|&byte| byte == b';' || byte.is_ascii_whitespace()).next(),
    }
}

fn by_label(label: &[u8]) -> Option<Encoding> {
    match encoding_by_name(str::from_utf8(label).ok()?)? {
        // A tag that reads as ASCII is not in UTF-16, whatever it says.
        encoding if encoding.unit_len() == 2 => Some(Encoding::UTF_8),
        Encoding::Web(it) if it == encoding_rs::X_USER_DEFINED => encoding_by_name("windows-1252"),
        encoding => (encoding.unit_len() == 1).then_some(encoding),
    }
}

/// Whether nearly all that is not ASCII is UTF-8. Many characters of East Asian encodings look like
/// two bytes of UTF-8, so against those it takes a longer character too.
fn is_utf8(head: &[u8], declared: Encoding) -> bool {
    let is_multibyte = matches!(declared, Encoding::Web(it) if !it.is_single_byte());
    let (mut valid, mut invalid, mut highest) = (0, 0, 0);
    for chunk in head.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        invalid += chunk.invalid().len();
        highest = chunk.valid().bytes().fold(highest, u8::max);
    }
    valid > 8 * invalid && (highest >= 0xE0 || !is_multibyte)
}
