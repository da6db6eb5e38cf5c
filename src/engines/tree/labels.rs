//! Numbers for labels, so that comparing two is comparing numbers.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// Gives each distinct label a number, from 0 up. Trees that are compared must share one.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    texts: Vec<Arc<[u8]>>,
    strings: FxHashMap<Arc<[u8]>, u32>,
    /// JSON values other than strings, by their canonical spelling.
    typed: FxHashMap<Arc<[u8]>, u32>,
    /// The labels that have a YAML tag, by the label without it and the tag.
    tagged: FxHashMap<(u32, Arc<[u8]>), u32>,
    tags: FxHashMap<u32, Arc<[u8]>>,
}

impl Labels {
    pub fn len(&self) -> usize {
        self.texts.len()
    }

    /// The label as it was first spelled.
    pub fn text(&self, label: u32) -> &[u8] {
        &self.texts[label as usize]
    }

    pub fn tag(&self, label: u32) -> Option<&[u8]> {
        self.tags.get(&label).map(|tag| &**tag)
    }

    pub fn find(&self, text: &[u8]) -> Option<u32> {
        self.strings.get(text).copied()
    }

    /// A label with the text of `label`, which equals only those with the same tag.
    pub fn with_tag(&mut self, label: u32, tag: &[u8]) -> u32 {
        *self.tagged.entry((label, tag.into())).or_insert_with_key(|(_, tag)| {
            let tagged = self.texts.len() as u32;
            self.texts.push(Arc::clone(&self.texts[label as usize]));
            self.tags.insert(tagged, Arc::clone(tag));
            tagged
        })
    }

    #[inline]
    pub fn intern(&mut self, text: &[u8]) -> u32 {
        self.find(text).unwrap_or_else(|| {
            let label = self.texts.len() as u32;
            let text = Arc::<[u8]>::from(text);
            self.texts.push(Arc::clone(&text));
            self.strings.insert(text, label);
            label
        })
    }

    /// Numbers a JSON value that is no string. It differs from every string, and equal numbers agree.
    pub fn intern_typed(&mut self, text: &[u8]) -> u32 {
        let number = canonical_number(text);
        let key = number.as_deref().unwrap_or(text);
        if let Some(&label) = self.typed.get(key) {
            return label;
        }
        let label = self.texts.len() as u32;
        self.texts.push(text.into());
        self.typed.insert(key.into(), label);
        label
    }
}

/// A copy of `bytes` as text, with U+FFFD for each byte that is not UTF-8. A mapped file may change
/// at any time, so its bytes must be copied before they are checked.
pub fn owned_text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap_or_else(|error| {
        let mut text = String::new();
        for chunk in error.as_bytes().utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
        }
        text
    })
}

/// A JSON number as its significant digits and a power of ten. No precision is lost.
pub fn canonical_number(text: &[u8]) -> Option<Vec<u8>> {
    matches!(text, [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]).then_some(())?;
    let text = owned_text(text);
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Some(b"0".to_vec());
    }
    let shift = whole.len() as i128 - significant.len() as i128;
    let power = exponent.parse::<i128>().ok()?.checked_add(shift)?;
    Some(format!("{sign}{}e{power}", significant.trim_start_matches('0')).into_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_agree_by_value_and_differ_from_strings() {
        let mut labels = Labels::default();
        let values = [
            &["1", "1.0", "10e-1", "0.1E+1"][..],
            &["0", "-0", "0.00e7"],
            &["-1"],
            &["100", "1e2"],
            &["9007199254740992"],
            &["9007199254740993"],
            &["true"],
        ];
        for (label, spellings) in (0..).zip(values) {
            for spelling in spellings {
                assert_eq!(labels.intern_typed(spelling.as_bytes()), label, "{spelling}");
            }
        }
        assert_eq!([labels.intern(b"1"), labels.intern(b"true"), labels.intern(b"1")], [7, 8, 7]);
    }
}
