//! What tags mean, and which plain scalars YAML 1.2's core schema takes for something other than strings.

use std::borrow::Cow;

use saphyr_parser::Tag;

/// What a node's tag says.
pub enum TagMeaning {
    /// The scalar is a number, a truth value, null or `<<`, if it is spelled as one.
    Typed,
    /// The node is what it would be in JSON, and a scalar is a string.
    Standard,
    /// An application's own tag, as it is shown. A scalar is a string, and the tag is part of its value.
    Own(String),
}

pub fn meaning(tag: &Tag) -> TagMeaning {
    let whole = [&*tag.handle, &*tag.suffix].concat();
    match whole.strip_prefix("tag:yaml.org,2002:") {
        Some("null" | "bool" | "int" | "float" | "merge") => TagMeaning::Typed,
        Some(
            "str" | "seq" | "map" | "binary" | "timestamp" | "set" | "omap" | "pairs" | "value",
        ) => TagMeaning::Standard,
        Some(name) => TagMeaning::Own(format!("!!{name}")),
        None if whole == "!" => TagMeaning::Standard,
        None if whole.starts_with('!') => TagMeaning::Own(whole),
        None => TagMeaning::Own(format!("!<{whole}>")),
    }
}

/// How JSON spells the number, truth value or null that a plain scalar stands for, if it is one.
pub fn as_json(plain: &str) -> Option<Cow<'_, str>> {
    let word = match plain {
        "" | "~" | "null" | "Null" | "NULL" => "null",
        "true" | "True" | "TRUE" => "true",
        "false" | "False" | "FALSE" => "false",
        ".inf" | ".Inf" | ".INF" | "+.inf" | "+.Inf" | "+.INF" => "Infinity",
        "-.inf" | "-.Inf" | "-.INF" => "-Infinity",
        ".nan" | ".NaN" | ".NAN" => "NaN",
        _ => return number(plain),
    };
    Some(word.into())
}

fn number(plain: &str) -> Option<Cow<'_, str>> {
    matches!(plain.as_bytes().first()?, b'0'..=b'9' | b'+' | b'-' | b'.').then_some(())?;
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        if let Some(digits) = plain.strip_prefix(prefix).filter(|it| !it.starts_with('+')) {
            return Some(u128::from_str_radix(digits, radix).ok()?.to_string().into());
        }
    }
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = plain.strip_prefix(['+', '-']).unwrap_or(plain);
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    if let Some(power) = exponent.get(1..) {
        let digits = power.strip_prefix(['+', '-']).unwrap_or(power);
        (!digits.is_empty() && are_digits(digits)).then_some(())?;
    }
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    (are_digits(whole) && are_digits(fraction) && whole.len() + fraction.len() > 0).then_some(())?;
    let short_whole =
        Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    let padding = if mantissa.ends_with('.') { "0" } else { "" };
    if short_whole == whole && padding.is_empty() && !plain.starts_with('+') {
        return Some(plain.into());
    }
    let sign = if plain.starts_with('-') { "-" } else { "" };
    Some([sign, short_whole, &mantissa[whole.len()..], padding, exponent].concat().into())
}
