//! Rewrites an XPath, a CSS selector or a jq path as a tree pattern, for a tip.

/// A pattern that finds about what a query in another language would.
#[derive(Debug, PartialEq)]
pub struct Translation {
    pub language: &'static str,
    pub pattern: String,
}

/// A label on the path, and the patterns that its predicates ask for.
#[derive(Default)]
struct Step {
    label: String,
    tests: Vec<String>,
}

/// `None` if the text looks like no query in these languages, or is too intricate.
pub fn translate(query: &str) -> Option<Translation> {
    let query = query.trim();
    let outside: String = query.split(['[', ']']).step_by(2).collect();
    let is_markup = |name: &str| {
        ["a", "div", "img", "li", "p", "span", "table", "td", "tr", "ul"].contains(&name)
    };
    let first_word = query.split(|it: char| !it.is_alphanumeric()).next()?;
    let (language, steps) = if query.contains("://") && !query.contains('[') {
        return None;
    } else if outside.contains('/') || query.contains("[@") {
        ("an XPath", xpath(query)?)
    } else if query.starts_with(['.', '$']) && !outside.contains(['>', '#']) {
        ("a jq path", jq_path(query)?)
    } else if outside.contains(['>', '#'])
        || query.contains('[') && query.contains('=')
        || is_markup(first_word) && query.len() > first_word.len()
    {
        ("a CSS selector", selector(query)?)
    } else if query.contains(['.', '[']) && query.starts_with(char::is_alphabetic) {
        ("a jq path", jq_path(query)?)
    } else {
        return None;
    };
    let pattern = nested(steps)?;
    (pattern != query).then_some(Translation { language, pattern })
}

fn nested(steps: Vec<Step>) -> Option<String> {
    steps.into_iter().rev().fold(None, |below, Step { label, mut tests }| {
        tests.extend(below);
        Some(if tests.is_empty() { label } else { format!("{label}({})", tests.join(", ")) })
    })
}

fn step(name: &str) -> Option<Step> {
    let is_name = name.chars().all(|it| it.is_alphanumeric() || "_-@*:.".contains(it));
    (is_name && !name.is_empty()).then(|| Step { label: name.into(), tests: Vec::new() })
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '\''])
}

/// A value as a label.
fn label(text: &str) -> String {
    let text = unquoted(text);
    let needs_quotes =
        text.contains(['(', ')', ',', '"']) || text.starts_with('/') || text.is_empty();
    if needs_quotes { serde_json::Value::from(text).to_string() } else { text.into() }
}

fn regex(before: &str, text: &str, after: &str) -> String {
    let escaped = regex_syntax::escape(unquoted(text)).replace("\\-", "-").replace('/', "\\/");
    format!("/{before}{escaped}{after}/")
}

/// Cuts at the separators that are not in square brackets, and drops empty parts.
fn parts<'a>(text: &'a str, separators: &'a [char]) -> impl Iterator<Item = &'a str> {
    let mut depth = 0;
    let is_cut = move |it: char| {
        depth += i32::from(it == '[') - i32::from(it == ']');
        depth == 0 && separators.contains(&it)
    };
    text.split(is_cut).filter(|part| !part.is_empty())
}

/// What comes before the square brackets, and what is in each pair of them.
fn with_predicates(part: &str) -> (&str, impl Iterator<Item = &str>) {
    let mut pieces = part.split('[');
    (pieces.next().unwrap_or_default(), pieces.map(|it| it.trim_end_matches(']')))
}

fn xpath(query: &str) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    for part in parts(query, &['/']).filter(|part| !matches!(*part, "." | "text()")) {
        let (name, predicates) = with_predicates(part);
        let mut step = step(name.rsplit(':').next()?)?;
        for test in predicates.flat_map(|it| it.split(" and ")) {
            let call = |name| test.strip_prefix(name)?.strip_suffix(')')?.split_once(',');
            let (path, value) =
                match (call("contains("), call("starts-with("), test.split_once('=')) {
                    (Some((path, text)), ..) => (path, Some(regex("", text, ""))),
                    (_, Some((path, text)), _) => (path, Some(regex("^", text, ""))),
                    _ if test.starts_with(|it: char| it.is_ascii_digit()) => continue,
                    _ if test.contains(['<', '>', '!']) => {
                        (test.split(['<', '>', '!']).next()?, None)
                    }
                    (.., Some((path, text))) => (path, Some(label(text))),
                    _ => (test, None),
                };
            let mut below = xpath(path.trim())?;
            below.extend(value.map(|label| Step { label, tests: Vec::new() }));
            step.tests.extend(nested(below));
        }
        steps.push(step);
    }
    Some(steps)
}

fn selector(query: &str) -> Option<Vec<Step>> {
    let compound = |part| {
        let (simple, attributes) = with_predicates(part);
        let simple = simple.split(':').next()?;
        let name = simple.split(['.', '#']).next()?;
        let mut step = step(if name.is_empty() { "*" } else { name })?;
        for (mark, word) in simple.matches(['.', '#']).zip(simple.split(['.', '#']).skip(1)) {
            step.tests.push(match mark {
                "#" => format!("@id({})", label(word)),
                _ => format!("@class({})", regex("\\b", word, "\\b")),
            });
        }
        for attribute in attributes {
            let Some((name, text)) = attribute.split_once('=') else {
                step.tests.push(format!("@{attribute}"));
                continue;
            };
            let value = match name.chars().last()? {
                '^' => regex("^", text, ""),
                '$' => regex("", text, "$"),
                '*' | '~' | '|' => regex("", text, ""),
                _ => label(text),
            };
            step.tests
                .push(format!("@{}({value})", name.trim_end_matches(['^', '$', '*', '~', '|'])));
        }
        // An element's attributes are sorted by name.
        step.tests.sort();
        Some(step)
    };
    parts(query, &[' ', '>']).map(compound).collect()
}

fn jq_path(query: &str) -> Option<Vec<Step>> {
    let (path, value) = query.split_once("==").map_or((query, None), |(path, it)| (path, Some(it)));
    let mut steps = Vec::new();
    for part in parts(path.trim().trim_start_matches('$'), &['.', '|', ' ']) {
        let (name, indices) = with_predicates(part.trim_end_matches('?'));
        if !name.is_empty() {
            steps.push(step(unquoted(name))?);
        }
        let keys = indices.filter(|it| it.starts_with(['"', '\'']));
        steps.extend(keys.map(|key| Step { label: label(key), tests: Vec::new() }));
    }
    steps.extend(value.map(|value| Step { label: label(value), tests: Vec::new() }));
    Some(steps)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engines::tree::syntax;

    #[test]
    fn queries_become_patterns() {
        for (query, language, pattern) in [
            ("book/title", "XPath", "book(title)"),
            ("//book[@id='7']/title/text()", "XPath", "book(@id(7), title)"),
            (
                "/shop/book[2][author/name=\"Bo, Jr\"]",
                "XPath",
                "shop(book(author(name(\"Bo, Jr\"))))",
            ),
            ("//a[contains(@href, 'x.org/')]", "XPath", "a(@href(/x\\.org\\//))"),
            ("//book[price>30]", "XPath", "book(price)"),
            ("div.note > a[href^='/']", "CSS", "div(@class(/\\bnote\\b/), a(@href(/^\\//)))"),
            ("#main td", "CSS", "*(@id(main), td)"),
            ("table tr", "CSS", "table(tr)"),
            ("a[href]", "CSS", "a(@href)"),
            (".items[].spec.image", "jq", "items(spec(image))"),
            (".user[\"full name\"] == \"Ann\"", "jq", "user(full name(Ann))"),
            ("$..book[*].author", "jq", "book(author)"),
            ("metadata.name", "jq", "metadata(name)"),
        ] {
            let found = translate(query).unwrap();
            assert!(found.language.contains(language), "{query}: {found:?}");
            assert_eq!(found.pattern, pattern);
            syntax::pattern(pattern).unwrap();
        }
    }

    #[test]
    fn other_patterns_get_no_tip() {
        for query in
            ["book", "a(b, c)", "/^a.b/", "https://x.org/a", "1.5", "New York", "a(b.c)", ""]
        {
            assert_eq!(translate(query), None, "{query}");
        }
    }
}
