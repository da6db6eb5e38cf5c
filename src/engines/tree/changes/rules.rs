//! What counts as equal in a comparison, and which siblings belong together.

use std::hash::{BuildHasher, RandomState};

use twox_hash::XxHash3_64;

use crate::engines::tree::labels::canonical_number;
use crate::engines::tree::model::composed;
use crate::engines::tree::{Kind, PathName};

/// The two sides of a comparison must be read with the same rules.
#[derive(Clone, Debug)]
pub struct Rules {
    /// Whether a decomposed letter counts as that one letter.
    pub composes: bool,
    /// Whether siblings may pair wherever they are.
    pub is_unordered: bool,
    /// Whether nodes note their lines, which takes time.
    pub wants_lines: bool,
    /// Each key is a list of fields. A sibling has the first key of which it has all the fields.
    pub keys: Vec<Vec<PathName>>,
    pub omitted: Vec<PathName>,
    /// A JSON value is folded if it has at most this many bytes.
    pub(super) max_folded: u64,
    /// Subtrees count as equal if their hashes are. The seed is random, so no input is always unlucky.
    seed: u64,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            composes: true,
            is_unordered: false,
            wants_lines: false,
            keys: Vec::new(),
            omitted: Vec::new(),
            max_folded: 64 << 10,
            seed: RandomState::new().hash_one(0),
        }
    }
}

impl Rules {
    /// The fields of all the keys, and then the omitted names.
    pub fn names(&self) -> impl Iterator<Item = &PathName> {
        self.keys.iter().flatten().chain(&self.omitted)
    }

    /// `1` and `1.0` agree, and `"1"` differs.
    #[inline(always)]
    pub(super) fn label_hash(&self, kind: Kind, label: &[u8]) -> u64 {
        let class = match kind {
            Kind::Object => return self.seed,
            Kind::Array => return !self.seed,
            Kind::Literal => return self.literal_hash(label),
            Kind::Text => 1,
            _ => 2,
        };
        match self.composes && !label.is_ascii() {
            true => self.text_hash(class, &composed(label)),
            false => self.text_hash(class, label),
        }
    }

    pub(super) fn with_tag(&self, label_hash: u64, tag: &[u8]) -> u64 {
        combine(label_hash, self.text_hash(3, tag))
    }

    #[inline]
    fn text_hash(&self, class: u64, text: &[u8]) -> u64 {
        XxHash3_64::oneshot_with_seed(self.seed, text).wrapping_add(class.wrapping_mul(ODD))
    }

    fn literal_hash(&self, label: &[u8]) -> u64 {
        let hash =
            |(digits, power): (i64, i64)| combine(combine(self.seed, digits as u64), power as u64);
        if let Some(number) = short_decimal(label) {
            return hash(number);
        }
        let Some(canonical) = canonical_number(label) else { return self.text_hash(0, label) };
        let as_short = || {
            let text = std::str::from_utf8(&canonical).ok()?;
            let (digits, power) = text.split_once('e').unwrap_or((text, "0"));
            Some((digits.parse().ok()?, power.parse().ok()?))
        };
        as_short().map_or_else(|| self.text_hash(0, &canonical), hash)
    }
}

/// The digits and the power of ten that `canonical_number` gives, for a short number with no exponent.
#[inline]
fn short_decimal(text: &[u8]) -> Option<(i64, i64)> {
    let unsigned = text.strip_prefix(b"-").unwrap_or(text);
    if unsigned.len() > 18 {
        return None;
    }
    let (mut digits, mut power) = (0, 0);
    for (index, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = 10 * digits + i64::from(byte - b'0'),
            b'.' => power = index as i64 + 1 - unsigned.len() as i64,
            _ => return None,
        }
    }
    if digits == 0 {
        return Some((0, 0));
    }
    while digits % 10 == 0 {
        (digits, power) = (digits / 10, power + 1);
    }
    Some((if unsigned.len() < text.len() { -digits } else { digits }, power))
}

const ODD: u64 = 0x9E37_79B9_7F4A_7C15;

/// A hash of two hashes, in which their order counts. With one of them fixed, it is one to one.
#[inline(always)]
pub(super) fn combine(first: u64, second: u64) -> u64 {
    let mixed = (first.wrapping_mul(ODD).rotate_left(29) ^ second).wrapping_add(ODD);
    let mixed = (mixed ^ mixed >> 32).wrapping_mul(ODD);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(ODD);
    mixed ^ mixed >> 32
}
