//! The tests of `--where`.

use std::cmp::Ordering;
use std::sync::Arc;

use super::FieldId;
use super::decimal::Decimal;
use super::values::{Kind, ValueLines, Values};
use crate::engines::matcher::{Matcher, Scanner};
use crate::pattern::{Error, EscapedChars, Node, Options, Pattern, Requirement, Syntax};

#[derive(Clone)]
pub struct FieldTest {
    pub field: FieldId,
    /// Whether it holds if no value passes, and not if one does.
    pub is_negated: bool,
    check: Check,
}

#[derive(Clone)]
enum Check {
    Present,
    /// A value passes if it compares to `bound` in one of the `orders`.
    Compare {
        bound: Vec<u8>,
        is_number: bool,
        orders: &'static [Ordering],
    },
    Regex(Arc<dyn Matcher>),
}

impl FieldTest {
    /// `field_named` numbers the field, and `compile` makes the matcher for a regex.
    pub fn parse(
        text: &str,
        mut field_named: impl FnMut(&str) -> FieldId,
        compile: impl Fn(&str) -> Result<Arc<dyn Matcher>, Error>,
    ) -> Result<Self, Error> {
        use Ordering::{Equal, Greater, Less};
        const OPERATORS: [(&str, &[Ordering]); 8] = [
            ("!=", &[Equal]),
            ("!~", &[]),
            ("<=", &[Less, Equal]),
            (">=", &[Greater, Equal]),
            ("=", &[Equal]),
            ("<", &[Less]),
            (">", &[Greater]),
            ("~", &[]),
        ];
        let operator_at =
            |at: usize| OPERATORS.iter().find(|it| text[at..].starts_with(it.0)).map(|it| (at, it));
        // In a pointer, `~0` and `~1` are parts of a key.
        let is_of_key = |at: usize| {
            text.starts_with('/') && ["~0", "~1"].iter().any(|it| text[at..].starts_with(it))
        };
        let mut places = text.char_indices().map(|(at, _)| at).filter(|&at| !is_of_key(at));
        let (name, is_negated, check) = match places.find_map(operator_at) {
            None => (
                text.strip_prefix('!').unwrap_or(text).trim(),
                text.starts_with('!'),
                Check::Present,
            ),
            Some((at, &(operator, orders))) => {
                let (name, value) = (&text[..at], &text[at + operator.len()..]);
                let value = if name.ends_with(' ') { value.trim_start_matches(' ') } else { value };
                let quoted = value.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
                let check = match orders {
                    [] => Check::Regex(compile(value)?),
                    _ => Check::Compare {
                        bound: quoted.unwrap_or(value).into(),
                        is_number: Decimal::is_plain(value.as_bytes()),
                        orders,
                    },
                };
                (name.trim(), operator.starts_with('!'), check)
            }
        };
        if name.is_empty() || name.starts_with('!') {
            return Err(Error::Refused(format!(
                "'{text}' is no test; write NAME, !NAME, or a name, one of = != < <= > >= ~ !~ and a value"
            )));
        }
        Ok(Self { field: field_named(name), is_negated, check })
    }

    /// What the bytes of a record that passes must hold, however its value is written. `of_tree` tells that
    /// for a value that matches a tree.
    pub fn requirement(&self, of_tree: fn(&Pattern, &Node) -> Requirement) -> Requirement {
        let pattern = |text: &str, syntax| {
            Pattern::new(&[text], Options { syntax, verbatim: true, ..Options::default() })
        };
        let required = match &self.check {
            _ if self.is_negated => None,
            Check::Regex(matcher) => Some(of_tree(matcher.pattern(), &matcher.required_tree())),
            Check::Compare { bound, is_number: true, orders: [Ordering::Equal] } => {
                // Every spelling has the digits between the first and the last that are not 0.
                let digits: String = Decimal::parse(bound, false)
                    .iter()
                    .flat_map(Decimal::digits)
                    .map(char::from)
                    .take(40)
                    .collect();
                let digits: Vec<String> =
                    digits.trim_end_matches('0').chars().map(String::from).collect();
                let escaped = b"0123456789.,"
                    .iter()
                    .fold(EscapedChars::default(), |all, &it| all.with(it.into()));
                pattern(&digits.join("[.,]?"), Syntax::Rust)
                    .ok()
                    .map(|it| Requirement::of_tree(&it, it.tree(), escaped))
            }
            Check::Compare { bound, orders: [Ordering::Equal], .. } => {
                pattern(&String::from_utf8_lossy(bound), Syntax::Fixed)
                    .ok()
                    .map(|it| of_tree(&it, &it.tree()))
            }
            _ => None,
        };
        required.unwrap_or_default()
    }
}

/// One thread's way of applying tests to a batch of records. Each regex searches all the values at once.
pub struct Tester<'a> {
    /// The tests that need no matcher, each with its number if it has one.
    direct: Vec<(&'a FieldTest, Option<Decimal<'a>>)>,
    regexes: Vec<(&'a FieldTest, Box<dyn Scanner + 'a>, ValueLines)>,
    room: Vec<u8>,
    hits: Vec<usize>,
}

impl<'a> Tester<'a> {
    pub fn new(tests: impl IntoIterator<Item = &'a FieldTest>) -> Self {
        let (mut direct, mut regexes) = (Vec::new(), Vec::new());
        for test in tests {
            match &test.check {
                Check::Regex(matcher) => {
                    regexes.push((test, matcher.scanner(), ValueLines::default()))
                }
                Check::Compare { bound, is_number: true, .. } => {
                    direct.push((test, Decimal::parse(bound, false)))
                }
                _ => direct.push((test, None)),
            }
        }
        Self { direct, regexes, room: Vec::new(), hits: Vec::new() }
    }

    /// Returns false if the record fails. Otherwise it joins the batch, for [`Tester::finish`] to judge.
    #[inline]
    pub fn admit(&mut self, record: &[u8], values: &Values) -> bool {
        let room = &mut self.room;
        let is_admitted = self.direct.iter().all(|(test, number)| {
            let passes = values.of(test.field).any(|value| {
                let text = value.text(record, room);
                match (&test.check, number) {
                    (Check::Compare { orders, .. }, Some(number)) => {
                        Decimal::parse(text, values.has_decimal_comma)
                            .is_some_and(|own| orders.contains(&own.compare(number)))
                    }
                    (Check::Compare { bound, orders, .. }, None) => {
                        orders.contains(&text.cmp(bound))
                    }
                    _ => !matches!(
                        (value.kind, text),
                        (_, b"") | (Kind::Bare | Kind::Scalar, b"null") | (Kind::Object, b"{}")
                    ),
                }
            });
            passes != test.is_negated
        });
        for (test, _, lines) in self.regexes.iter_mut().filter(|_| is_admitted) {
            values.of(test.field).for_each(|value| lines.push_value(value, record, b'\n'));
            lines.end_record();
        }
        is_admitted
    }

    /// Clears the flags of the batch's records that fail. Returns false if a matcher gave up on one.
    pub fn finish(&mut self, passes: &mut [bool]) -> bool {
        self.regexes.iter_mut().fold(true, |is_sure, (test, scanner, lines)| {
            self.hits.clear();
            scanner.select(&lines.bytes, &mut self.hits);
            passes
                .iter_mut()
                .zip(lines.have_hits(&self.hits))
                .for_each(|(passes, has_hit)| *passes &= has_hit != test.is_negated);
            lines.clear();
            scanner.take_given_up().is_empty() && is_sure
        })
    }
}
