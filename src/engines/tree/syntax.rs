//! Parses tree patterns and path queries.

use super::brackets;
use crate::pattern::{Error, MAX_NESTING};

/// What a pattern asks of a label.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Any,
    Plain(String),
    Regex(String),
}

/// A node of a pattern. They are listed in preorder.
#[derive(Debug, PartialEq)]
pub struct PatternNode {
    pub label: Label,
    /// The offset of the label in the pattern.
    pub at: usize,
    /// Whether the label is written without quotes.
    pub is_bare: bool,
    pub children: Vec<u32>,
}

/// `book(author(John), chapter(XML))` or `{book{author{John}}{chapter{XML}}}`.
pub fn pattern(text: &str) -> Result<Vec<PatternNode>, Error> {
    let mut parser = Parser { text, at: 0, nodes: Vec::new() };
    // `{}` is the label of a JSON object.
    match parser.rest().trim_start().starts_with('{')
        && !parser.rest().trim_start().starts_with("{}")
    {
        true => parser.brackets(0)?,
        false => parser.call(0)?,
    };
    parser.expect_end("expected the end of the pattern, which has one root")?;
    Ok(parser.nodes)
}

/// `book/chapter/XML`.
pub fn path(text: &str) -> Result<Vec<Label>, Error> {
    let mut parser = Parser { text, at: 0, nodes: Vec::new() };
    let mut labels = Vec::new();
    loop {
        parser.skip_blanks();
        if parser.rest().starts_with('/') {
            return Err(
                parser.fault("expected a label; one / already stands for any number of levels")
            );
        }
        labels.push(parser.label(&['/', '"'])?);
        if !parser.take('/') {
            return parser.expect_end("expected / after the label").map(|()| labels);
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    nodes: Vec<PatternNode>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn fault(&self, cause: &str) -> Error {
        Error::syntax(self.text, self.at, cause)
    }

    fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.rest().trim_start().len();
    }

    fn take(&mut self, char: char) -> bool {
        self.skip_blanks();
        let is_next = self.rest().starts_with(char);
        self.at += usize::from(is_next);
        is_next
    }

    fn expect_end(&mut self, cause: &str) -> Result<(), Error> {
        self.skip_blanks();
        if self.rest().is_empty() { Ok(()) } else { Err(self.fault(cause)) }
    }

    fn add(&mut self, label: Label, at: usize, depth: usize) -> Result<u32, Error> {
        let is_bare = !self.text[at..].starts_with('"');
        self.nodes.push(PatternNode { label, at, is_bare, children: Vec::new() });
        if depth > MAX_NESTING { Err(Error::TooDeep) } else { Ok(self.nodes.len() as u32 - 1) }
    }

    fn call(&mut self, depth: usize) -> Result<u32, Error> {
        self.skip_blanks();
        let at = self.at;
        let label = self.label(&['(', ')', ',', '"'])?;
        let node = self.add(label, at, depth)?;
        if self.take('(') {
            loop {
                let child = self.call(depth + 1)?;
                self.nodes[node as usize].children.push(child);
                if self.take(')') {
                    break;
                } else if !self.take(',') {
                    return Err(self.fault(
                        "expected , or ); a label with ( ) , or \" or a leading / needs quotes",
                    ));
                }
            }
        }
        Ok(node)
    }

    fn brackets(&mut self, depth: usize) -> Result<u32, Error> {
        self.take('{');
        let at = self.at;
        let label = self.bracket_label()?;
        let node = self.add(label, at, depth)?;
        while !self.take('}') {
            if !self.rest().starts_with('{') {
                return Err(
                    self.fault("expected { or }; a pattern for JSON is written as key(value)")
                );
            }
            let child = self.brackets(depth + 1)?;
            self.nodes[node as usize].children.push(child);
        }
        Ok(node)
    }

    /// A bare label keeps its blanks, and may start with a slash, as in a file of brackets.
    fn bracket_label(&mut self) -> Result<Label, Error> {
        let rest = self.rest();
        let (len, _) = brackets::label_len(rest.as_bytes());
        let is_regex = rest.starts_with('/')
            && delimited_len(rest).is_some_and(|end| rest[end..].starts_with(['{', '}']));
        if is_regex || rest.starts_with('"') {
            return self.label(&[]);
        }
        self.at += len;
        let plain =
            String::from_utf8_lossy(&brackets::unescape(&rest.as_bytes()[..len])).into_owned();
        Ok(if plain == "*" { Label::Any } else { Label::Plain(plain) })
    }

    /// A bare label ends at one of `stops`.
    fn label(&mut self, stops: &[char]) -> Result<Label, Error> {
        let rest = self.rest();
        let Some(delimiter) = rest.chars().next().filter(|first| "\"/".contains(*first)) else {
            let bare = rest[..rest.find(stops).unwrap_or(rest.len())].trim_end();
            let label = match bare {
                "" => return Err(self.fault("expected a label")),
                "*" => Label::Any,
                _ => Label::Plain(bare.to_owned()),
            };
            self.at += bare.len();
            return Ok(label);
        };
        let len = delimited_len(rest)
            .ok_or_else(|| self.fault(&format!("this {delimiter} is never closed")))?;
        self.at += len;
        Ok(match delimiter {
            '/' => Label::Regex(rest[1..len - 1].to_owned()),
            _ => Label::Plain(unquoted(&rest[..len])),
        })
    }
}

/// The length up to and with the next unescaped copy of the first character, which is ASCII.
fn delimited_len(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    Some(at + 1)
}

/// Escapes are JSON's. If that fails, as for `"C:\Users"`, only `\"` and `\\` are escapes.
fn unquoted(quoted: &str) -> String {
    serde_json::from_str(quoted).unwrap_or_else(|_| {
        let parts = quoted[1..quoted.len() - 1].split("\\\\").map(|it| it.replace("\\\"", "\""));
        parts.collect::<Vec<_>>().join("\\")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shape(text: &str) -> Vec<(Label, Vec<u32>)> {
        pattern(text).unwrap().into_iter().map(|node| (node.label, node.children)).collect()
    }

    fn plain(text: &str) -> Label {
        Label::Plain(text.into())
    }

    #[test]
    fn both_notations_have_all_kinds_of_label() {
        let expected = [
            (plain("a b"), vec![1, 3, 4]),
            (Label::Any, vec![2]),
            (plain("*"), vec![]),
            (Label::Regex(r"x{2}\/(,)".into()), vec![]),
            (plain("/{}"), vec![]),
        ];
        assert_eq!(shape(r#" a b ( *("*") , /x{2}\/(,)/, "/{}" ) "#), expected);
        assert_eq!(shape(r#"{a b{*{"*"}} {/x{2}\/(,)/}{/\{\}}}"#), expected);
        assert_eq!(shape("{}([])"), [(plain("{}"), vec![1]), (plain("[]"), vec![])]);
    }

    #[test]
    fn quotes_take_escapes() {
        let labels = path(r#""a\n\u00e9\"" / "C:\Users\\\"" / * / b(c)"#).unwrap();
        assert_eq!(labels, [plain("a\né\""), plain("C:\\Users\\\""), Label::Any, plain("b(c)")]);
    }

    #[test]
    fn a_fault_has_its_column() {
        let column = |error| match error {
            Error::Syntax { column, .. } => column,
            other => panic!("{other}"),
        };
        let patterns =
            [("", 1), ("a(", 3), ("a()", 3), ("é(b,)", 5), ("a(b", 4), ("a)", 2), ("a,b", 2)];
        let more = [("a(\"b)", 3), ("a(/b)", 3), ("a(/b/c)", 6), ("{a{b}", 6), ("{\"a\":1}", 5)];
        for (text, expected) in patterns.into_iter().chain(more) {
            assert_eq!(column(pattern(text).unwrap_err()), expected, "{text}");
        }
        for (text, expected) in [("", 1), ("/a", 1), ("a//b", 3), ("a/", 3), ("\"a\"b", 4)] {
            assert_eq!(column(path(text).unwrap_err()), expected, "{text}");
        }
    }

    #[test]
    fn nesting_has_a_limit() {
        let nested = |depth| format!("{}b{}", "a(".repeat(depth), ")".repeat(depth));
        assert!(pattern(&nested(MAX_NESTING)).is_ok());
        assert_eq!(pattern(&nested(MAX_NESTING + 1)), Err(Error::TooDeep));
        assert_eq!(pattern(&"{a".repeat(100_000)), Err(Error::TooDeep));
    }
}
