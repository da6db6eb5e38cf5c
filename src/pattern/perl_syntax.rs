//! The little that is read of a pattern in PCRE2's syntax before PCRE2 gets it.

/// Whether an upper-case letter is written, other than as part of an escape.
pub fn has_uppercase(pattern: &str) -> bool {
    let mut chars = split_settings(pattern).1.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\\' if chars.next().is_some() && chars.peek() == Some(&'{') => {
                chars.find(|&c| c == '}');
            }
            '(' if chars.next_if_eq(&'?').is_some() => _ = chars.next_if_eq(&'P'),
            _ if c.is_uppercase() => return true,
            _ => {}
        }
    }
    false
}

/// The settings such as `(*UTF)`, which count only at the very start, and the rest of the pattern.
pub fn split_settings(pattern: &str) -> (&str, &str) {
    const VERBS: [&str; 7] = ["ACCEPT", "COMMIT", "F", "FAIL", "PRUNE", "SKIP", "THEN"];
    let mut rest = pattern;
    while let Some((name, after)) = rest.strip_prefix("(*").and_then(|it| it.split_once(')'))
        && name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'='))
        && !VERBS.contains(&name)
    {
        rest = after;
    }
    pattern.split_at(pattern.len() - rest.len())
}

/// Whether it may call the whole of itself.
pub fn may_recurse(pattern: &str) -> bool {
    ["(?R", "(?0", r"\g<0", r"\g'0"].iter().any(|call| pattern.contains(call))
}

/// The longest ASCII string outside any group that every match holds. Only the syntax that is named
/// here is understood, and a pattern with any other has no such string.
pub fn required_string(pattern: &str) -> Option<String> {
    let mut runs = Vec::new();
    let mut run = String::new();
    let mut depth = 0usize;
    let mut rest = pattern;
    while let Some(c) = take_char(&mut rest) {
        let mut letter = None;
        match c {
            '|' if depth == 0 => return None,
            '(' => {
                rest = inside_group(rest)?;
                depth += 1;
            }
            ')' => depth = depth.checked_sub(1)?,
            '[' => rest = after_class(rest)?,
            '+' if !rest.starts_with(['*', '+', '?', '{']) => {}
            '*' | '+' | '?' => _ = run.pop(),
            // Braces hold a count, the argument of an escape or plain text. Each may be passed over.
            '{' => {
                run.pop();
                rest = rest.trim_start_matches(|c| !r"()[|\}".contains(c)).strip_prefix('}')?;
            }
            '\\' => match take_char(&mut rest)? {
                escaped if !escaped.is_ascii_alphanumeric() => letter = Some(escaped),
                escaped if "AaBbDdefGHhKNnRrSstVvWwXZz".contains(escaped) => {}
                // More than the argument may be passed over, which only shortens the string.
                '0'..='9' | 'g' | 'k' | 'o' | 'P' | 'p' | 'x' => {
                    rest = rest.trim_start_matches(|c: char| {
                        c.is_alphanumeric() || !c.is_ascii() || "<>'+-_".contains(c)
                    });
                }
                _ => return None,
            },
            '.' | '^' | '$' => {}
            _ => letter = Some(c),
        }
        match letter.filter(|&c| depth == 0 && (c.is_ascii_graphic() || c == ' ')) {
            Some(letter) => run.push(letter),
            None => runs.push(std::mem::take(&mut run)),
        }
    }
    runs.into_iter().chain([run]).max_by_key(String::len).filter(|run| !run.is_empty())
}

fn take_char(rest: &mut &str) -> Option<char> {
    let c = rest.chars().next()?;
    *rest = &rest[c.len_utf8()..];
    Some(c)
}

/// Takes what follows a `(`. `None` if the group could change how the rest reads, or end the match.
fn inside_group(rest: &str) -> Option<&str> {
    let known = ["?:", "?=", "?!", "?>", "?|", "?<", "?P<"];
    let inside = known.iter().find_map(|opening| rest.strip_prefix(opening));
    inside.or((!rest.starts_with(['?', '*'])).then_some(rest))
}

/// What follows a class, given what follows its `[`.
fn after_class(inside: &str) -> Option<&str> {
    let inside = inside.strip_prefix('^').unwrap_or(inside);
    let mut rest = inside.strip_prefix(']').unwrap_or(inside);
    loop {
        match take_char(&mut rest)? {
            ']' => return Some(rest),
            '\\' => _ = take_char(&mut rest).filter(|&escaped| !"QEc".contains(escaped))?,
            '[' if rest.starts_with([':', '.', '=']) => {
                let name = rest.strip_prefix(':')?;
                let after = name.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '^');
                rest = after.strip_prefix(":]")?;
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_every_match_holds_is_required() {
        for (pattern, required) in [
            (r"(?<=id=)\d+ user\.names?", " user.name"),
            (r"abx+cde{2,}f", "abx"),
            (r"[]|(abc[:alpha:]]x(long|er)?yz", "yz"),
            (r"a\x41bcd", "a"),
            (r"(\w+) \1 and\p{Lu}x", " and"),
            (r"[[:<:]]foo", ""),
            (r"abc|d", ""),
            (r"(?i)abc", ""),
            (r"a\Qbcd\E?", ""),
        ] {
            assert_eq!(required_string(pattern).unwrap_or_default(), required, "{pattern}");
        }
    }
}
