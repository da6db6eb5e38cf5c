//! ripgrep's JSON Lines.

use std::io::Write;
use std::time::Duration;

use base64::Engine;

use super::{Layout, push_number};
use crate::api::driver::{Totals, Unit};
use crate::engines::matcher::Span;
use crate::engines::tree::show::push_json_string;

/// Text as a string, or in base64 if it is not UTF-8.
pub fn push_data(out: &mut Vec<u8>, bytes: &[u8]) {
    let start = out.len();
    out.extend_from_slice(br#"{"text":""#);
    push_escaped(out, bytes);
    // The bytes may be those of a mapped file that is being written to, so it is the copy that is checked.
    if simdutf8::basic::from_utf8(&out[start..]).is_err() {
        out.truncate(start);
        out.extend_from_slice(br#"{"bytes":""#);
        out.extend_from_slice(base64::engine::general_purpose::STANDARD.encode(bytes).as_bytes());
    }
    out.extend_from_slice(br#""}"#);
}

/// Appends the inside of a JSON string.
fn push_escaped(out: &mut Vec<u8>, mut rest: &[u8]) {
    const CHUNK: usize = 32;
    let needs_escape = |byte: u8| (byte < b' ') | (byte == b'"') | (byte == b'\\');
    while !rest.is_empty() {
        // Each byte is read once, into this copy. A test of all of it compiles to vector code.
        let mut chunk = [b' '; CHUNK];
        let len = rest.len().min(CHUNK);
        match rest.first_chunk() {
            Some(whole) => chunk = *whole,
            None => chunk[..len].copy_from_slice(rest),
        }
        let mut escapes =
            (0..CHUNK).fold(0u32, |bits, at| bits | u32::from(needs_escape(chunk[at])) << at);
        let mut copied = 0;
        while escapes != 0 {
            let at = escapes.trailing_zeros() as usize;
            escapes &= escapes - 1;
            out.extend_from_slice(&chunk[copied..at]);
            copied = at + 1;
            match b"\n\"\\\t\r\x08\x0C".iter().position(|&byte| byte == chunk[at]) {
                Some(short) => out.extend_from_slice(&[b'\\', b"n\"\\trbf"[short]]),
                None => _ = write!(out, "\\u{:04x}", chunk[at]),
            }
        }
        out.extend_from_slice(&chunk[copied..len]);
        rest = &rest[len..];
    }
}

/// Opens a message about the input at `path`, which has been through [`push_data`].
pub fn open(out: &mut Vec<u8>, kind: &str, path: &[u8]) {
    for part in [br#"{"type":""#, kind.as_bytes(), br#"","data":{"path":"#, path] {
        out.extend_from_slice(part);
    }
}

pub fn begin(out: &mut Vec<u8>, path: &[u8]) {
    open(out, "begin", path);
    out.extend_from_slice(b"}}\n");
}

/// Starts a `match` or `context` message, up to its list of submatches.
pub fn open_unit(out: &mut Vec<u8>, path: &[u8], unit: &Unit) {
    open(out, if unit.is_selected { "match" } else { "context" }, path);
    out.extend_from_slice(br#","lines":"#);
    push_data(out, unit.bytes);
    match unit.number {
        0 => out.extend_from_slice(br#","line_number":null"#),
        number => push_field(out, "line_number", number),
    }
    push_field(out, "absolute_offset", unit.offset);
    push_fields(out, unit);
    unit.pattern.into_iter().for_each(|pattern| push_field(out, "pattern", pattern as u64));
    out.extend_from_slice(br#","submatches":["#);
}

/// Adds the fields that were chosen, if any were.
pub fn push_fields(out: &mut Vec<u8>, unit: &Unit) {
    if !unit.fields.is_empty() {
        push_key(out, "fields");
        out.extend_from_slice(unit.fields);
    }
}

pub fn submatch(
    out: &mut Vec<u8>,
    is_first: bool,
    line: &[u8],
    span: &Span,
    replacement: Option<&[u8]>,
    layout: &Layout,
) {
    out.extend_from_slice(&br#",{"match":"#[usize::from(is_first)..]);
    push_data(out, &line[span.bytes.clone()]);
    if let Some(replacement) = replacement {
        push_key(out, "replacement");
        push_data(out, replacement);
    }
    push_field(out, "start", span.bytes.start as u64);
    push_field(out, "end", span.bytes.end as u64);
    let forward_patterns = layout.forward_patterns;
    let reversed = forward_patterns.and_then(|count| span.pattern.checked_sub(count));
    // Programs that read ripgrep's messages may refuse a field that they do not know.
    if !layout.rules.adds_no_json_fields {
        push_field(out, "pattern", reversed.unwrap_or(span.pattern) as u64);
    }
    if forward_patterns.is_some() {
        push_string(out, "strand", if reversed.is_some() { "-" } else { "+" });
    }
    span.cost.into_iter().for_each(|cost| push_field(out, "cost", cost.into()));
    out.push(b'}');
}

pub fn close_unit(out: &mut Vec<u8>) {
    out.extend_from_slice(b"]}}\n");
}

pub fn end(out: &mut Vec<u8>, path: &[u8], first_nul: Option<u64>, totals: &Totals) {
    open(out, "end", path);
    let first_nul = first_nul.map_or("null".into(), |offset| offset.to_string());
    let _ = writeln!(out, r#","binary_offset":{first_nul},"stats":{}}}}}"#, stats(totals));
}

pub fn summary(totals: &Totals, elapsed: Duration) -> Vec<u8> {
    let elapsed = duration(elapsed);
    let stats = stats(totals);
    format!(r#"{{"type":"summary","data":{{"elapsed_total":{elapsed},"stats":{stats}}}}}{}"#, '\n')
        .into_bytes()
}

/// The [`summary`] with its keys in alphabetical order, as ripgrep has them in this one message.
pub fn sorted_summary(totals: &Totals, elapsed: Duration) -> Vec<u8> {
    let message = summary(totals, elapsed);
    let sorted = serde_json::from_slice::<serde_json::Value>(&message);
    sorted.map_or(message, |sorted| format!("{sorted}\n").into_bytes())
}

fn push_key(out: &mut Vec<u8>, name: &str) {
    for part in [b",\"", name.as_bytes(), b"\":"] {
        out.extend_from_slice(part);
    }
}

pub fn push_field(out: &mut Vec<u8>, name: &str, number: u64) {
    push_key(out, name);
    push_number(out, number);
}

pub fn push_string(out: &mut Vec<u8>, name: &str, value: &str) {
    push_key(out, name);
    push_json_string(out, value.as_bytes());
}

fn stats(totals: &Totals) -> String {
    let counts = [
        ("searches", totals.inputs),
        ("searches_with_match", totals.inputs_with_selection),
        ("bytes_searched", totals.bytes_searched),
        ("bytes_printed", totals.bytes_printed),
        ("matched_lines", totals.selected_lines),
        ("matches", totals.matches),
    ];
    let counts = counts.map(|(name, count)| format!(r#","{name}":{count}"#)).concat();
    format!(r#"{{"elapsed":{}{counts}}}"#, duration(totals.elapsed))
}

fn duration(time: Duration) -> String {
    let secs = time.as_secs();
    let nanos = time.subsec_nanos();
    let human = time.as_secs_f64();
    format!(r#"{{"secs":{secs},"nanos":{nanos},"human":"{human:.6}s"}}"#)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_written_as_serde_writes_it() {
        let mut random = fastrand::Rng::with_seed(1);
        let letters: Vec<char> = ('\0'..='\x7F').chain(['é', '€', '🚀']).collect();
        for _ in 0..2000 {
            let text: String =
                (0..random.usize(..100)).map(|_| random.choice(&letters).unwrap()).collect();
            let mut out = Vec::new();
            push_data(&mut out, text.as_bytes());
            assert_eq!(out, serde_json::json!({ "text": text }).to_string().as_bytes());
        }
    }
}
