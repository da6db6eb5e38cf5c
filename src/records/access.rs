//! Reads a line in the common or the combined log format of web servers.

use std::ops::Range;

use super::marks::Marks;
use super::values::Kind;

pub const NAMES: [&str; 9] =
    ["client", "user", "time", "method", "path", "status", "bytes", "referer", "agent"];

type Field = Option<(Kind, Range<usize>)>;

/// The value for each of [`NAMES`], if it is such a line. `marks` are those of its quotes and backslashes.
#[inline]
pub fn read(line: &[u8], marks: &Marks) -> Option<[Field; 9]> {
    let blank_from =
        |at: usize| line[at..].iter().position(|&it| it == b' ').map_or(line.len(), |len| at + len);
    let quoted_after_blank = |blank: usize| {
        line[blank..].starts_with(b" \"").then_some(())?;
        let (close, is_escaped) = marks.closing_quote(line, blank + 2)?;
        Some((if is_escaped { Kind::Escaped } else { Kind::Quoted }, blank + 2..close))
    };
    let mut quote = marks.next(0);
    // A user's name may hold a backslash, and an empty one is two quotes.
    while !line[..quote].ends_with(b"] ") {
        quote = marks.next(line.get(quote).map(|_| quote + 1)?);
    }
    let (kind, request) = quoted_after_blank(quote - 1)?;
    let time = memchr::memrchr(b'[', &line[..quote])? + 1..quote - 2;
    let client = 0..blank_from(0);
    let user = blank_from(client.end + 1) + 1..time.start.checked_sub(2)?;
    let [b' ', hundreds, tens, ones, b' ', ..] = line[request.end + 1..] else { return None };
    let status = request.end + 2..request.end + 5;
    let size = status.end + 1..blank_from(status.end + 1);
    let is_size =
        matches!(&line[size.clone()], [b'-']) || line[size.clone()].iter().all(u8::is_ascii_digit);
    let is_status = [hundreds, tens, ones].iter().all(u8::is_ascii_digit);
    if client.is_empty()
        || user.is_empty()
        || line[user.end] != b' '
        || !is_status
        || size.is_empty()
        || !is_size
    {
        return None;
    }
    // A request that the server could not read is logged as it came, and has no method or path.
    let method_end = Some(blank_from(request.start)).filter(|&end| end < request.end);
    let path = method_end.map(|end| {
        let last_blank =
            line[end + 1..request.end].iter().rposition(|&it| it == b' ').map(|at| end + 1 + at);
        (
            kind,
            end + 1
                ..last_blank.filter(|&at| line[at..].starts_with(b" HTTP/")).unwrap_or(request.end),
        )
    });
    let method = method_end.map(|end| (kind, request.start..end));
    let referer = quoted_after_blank(size.end);
    let agent = referer.as_ref().and_then(|referer| quoted_after_blank(referer.1.end + 1));
    let bare = |bytes| Some((Kind::Bare, bytes));
    Some([
        bare(client),
        bare(user),
        bare(time),
        method,
        path,
        bare(status),
        bare(size),
        referer,
        agent,
    ])
}
