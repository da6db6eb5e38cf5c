//! Turns text into a bitmap of its grams. The codes and the hashes are part of the format.

use std::sync::LazyLock;

use fearless_simd::{Level, dispatch};

use crate::pattern::{accents, alphabet};

/// Shorter grams fill a bitmap when the text has hexadecimal ids.
pub const GRAM_LEN: usize = 5;

/// A bitmap has 2^n bits, for an n in this range.
pub const BITMAP_ORDERS: std::ops::RangeInclusive<u32> = 6..=18;

/// A bitmap is halved for as long as at most this share of its bits is then set.
const MOST_FILL: f64 = 0.6;

/// One byte for a character, which the cases of most letters share. A query tries the code of each
/// member of a set, so a pair of cases that is missing here costs only time.
pub fn code(character: char) -> u8 {
    let folded = match u32::from(character) {
        ..0x80 => return (character as u8).to_ascii_lowercase(),
        0x17F => return b's',
        0x212A => return b'k',
        upper @ (0xC0..=0xDE | 0x391..=0x3AB | 0x410..=0x42F) => upper + 0x20,
        upper @ 0x400..=0x40F => upper + 0x50,
        upper @ 0x531..=0x556 => upper + 0x30,
        pair @ (0x100..=0x137 | 0x14A..=0x177 | 0x460..=0x4BF | 0x1E00..=0x1EFF) => pair | 1,
        pair @ (0x139..=0x148 | 0x179..=0x17E) => (pair + 1) & !1,
        0x3C2 => 0x3C3,
        // The old forms of Cyrillic letters, which -i matches too.
        old @ 0x1C80..=0x1C86 => {
            [0x432, 0x434, 0x43E, 0x441, 0x442, 0x442, 0x44A][old as usize - 0x1C80]
        }
        other => other,
    };
    0x80 | (folded ^ folded >> 7 ^ folded >> 14) as u8
}

/// The code of `character` without its accents.
pub fn base_code(character: char) -> u8 {
    /// By character, or 0 if it has none.
    static CODES: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let mut codes = vec![0; 1 << 16];
        accents::ACCENTED.iter().for_each(|&(letter, base)| codes[letter as usize] = code(base));
        codes
    });
    CODES.get(character as usize).copied().filter(|&it| it != 0).unwrap_or_else(|| code(character))
}

const LARGEST_ORDER: u32 = *BITMAP_ORDERS.end();

/// A bit that every letter's code has.
const LETTER_BITS: u32 = 0x40_40_40;

/// The two bits of a gram, which has its first code in its lowest byte. A smaller bitmap uses only
/// their low bits.
pub fn hashes(gram: u64) -> [u32; 2] {
    let (word, bits) = word_and_bits(gram as u32, (gram >> 8) as u32);
    bits.map(|bit| 32 * word + bit)
}

/// Takes the first four codes of a gram and the last four. Its two bits lie in one word, so that one
/// store sets them and one page has their rows.
///
/// They are one and the same unless the gram has three letters in a row. In a log, ids and numbers fill
/// the bitmap and words are few, so the second bit makes words rarer at little cost.
#[inline(always)]
fn word_and_bits(front: u32, back: u32) -> (u32, [u32; 2]) {
    let mixed = front.wrapping_mul(0x9E37_79B1).wrapping_add(back.wrapping_mul(0x85EB_CA77));
    let hash = (mixed ^ mixed >> 15).wrapping_mul(0xC2B2_AE3D);
    let [first, second] = [hash >> 14 & 31, hash >> 9 & 31];
    let is_wordlike = front & back & back >> 8 & LETTER_BITS != 0;
    (hash >> (32 + 5 - LARGEST_ORDER), [first, if is_wordlike { second } else { first }])
}

pub fn hashes_in_version_1(gram: u64) -> [u32; 2] {
    let product = gram.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let first = (product >> (64 - LARGEST_ORDER)) as u32;
    let second = (product << LARGEST_ORDER >> (64 - LARGEST_ORDER)) as u32;
    let is_wordlike = gram & gram >> 8 & gram >> 16 & u64::from(LETTER_BITS) != 0;
    [first, if is_wordlike { second } else { first }]
}

pub struct Grams {
    /// It has the grams of the text as it is, and those of the text without its accents.
    pub bitmap: Vec<u64>,
    /// Whether some character may be a later part of a decomposed letter.
    pub has_marks: bool,
}

impl Grams {
    /// Leaves `text` overwritten.
    pub fn of(text: &mut Vec<u8>, level: Level) -> Self {
        let mut accented = Vec::new();
        let has_marks = replace_by_codes(text, &mut accented);
        let order = (4 * text.len()).next_power_of_two().ilog2();
        let mut words = vec![0; 1 << (order.clamp(*BITMAP_ORDERS.start(), LARGEST_ORDER) - 5)];
        dispatch!(level, _simd => add_grams(text, &mut words));
        accented.iter().for_each(|&(at, base)| text[at] = base);
        for near in accented.chunk_by(|a, b| b.0 - a.0 < BATCH) {
            let start = near[0].0.saturating_sub(GRAM_LEN - 1);
            let end = text.len().min(near[near.len() - 1].0 + GRAM_LEN);
            dispatch!(level, _simd => add_grams(&text[start..end], &mut words));
        }
        let joined = |&[low, high]: &[u32; 2]| u64::from(low) | u64::from(high) << 32;
        let mut bitmap: Vec<u64> = words.as_chunks().0.iter().map(joined).collect();
        while let Some(half) = halved(&bitmap) {
            bitmap = half;
        }
        Self { bitmap, has_marks }
    }
}

/// Returns whether it met a mark. `accented` gets the place and the base code of each accented letter.
fn replace_by_codes(text: &mut Vec<u8>, accented: &mut Vec<(usize, u8)>) -> bool {
    const ASCII_RUN: usize = 32;
    if text.is_ascii() {
        return false;
    }
    let mut has_marks = false;
    let mut read = 0;
    let mut written = 0;
    while read < text.len() {
        let run_end = text.len().min(read + ASCII_RUN);
        if text[read..run_end].is_ascii() {
            text.copy_within(read..run_end, written);
            written += run_end - read;
            read = run_end;
        }
        while read < run_end {
            let (character, len) = alphabet::decode(text, read);
            text[written] = code(character);
            if !character.is_ascii() {
                has_marks |= accents::may_compose(character);
                let base = base_code(character);
                accented.extend((base != text[written]).then_some((written, base)));
            }
            written += 1;
            read += len;
        }
    }
    text.truncate(written);
    has_marks
}

/// So many grams are hashed by vectors before their bits are set one by one.
const BATCH: usize = 128;

/// ASCII letters among the `codes` may still be capitals. The length of `words` is a power of two.
#[inline(always)]
fn add_grams(codes: &[u8], words: &mut [u32]) {
    let Some(last_word) = words.len().checked_sub(1) else { return };
    let mut lower = [0; BATCH + 32];
    let mut places = [[0; BATCH / 4]; 4];
    let mut masks = [[0; BATCH / 4]; 4];
    let count = codes.len().saturating_sub(GRAM_LEN - 1);
    for start in (0..count).step_by(BATCH) {
        match codes[start..].first_chunk() {
            Some(whole) => lower = *whole,
            None => lower[..codes.len() - start].copy_from_slice(&codes[start..]),
        }
        lower.make_ascii_lowercase();
        // The grams that start at every fourth byte are whole lanes of two plain loads.
        for phase in 0..4 {
            let lanes = |from: usize| lower[from..from + BATCH].as_chunks::<4>().0;
            let (fronts, backs) = (lanes(phase), lanes(phase + 1));
            for at in 0..BATCH / 4 {
                let (word, [first, second]) =
                    word_and_bits(u32::from_le_bytes(fronts[at]), u32::from_le_bytes(backs[at]));
                places[phase][at] = word;
                masks[phase][at] = 1 << first | 1 << second;
            }
        }
        let mut set = |place: u32, mask: u32| words[place as usize & last_word] |= mask;
        if count - start >= BATCH {
            let all = places.as_flattened().iter().zip(masks.as_flattened());
            all.for_each(|(&place, &mask)| set(place, mask));
        } else {
            (0..count - start).for_each(|at| set(places[at % 4][at / 4], masks[at % 4][at / 4]));
        }
    }
}

/// Its two halves laid over each other, unless that is too full.
fn halved(bitmap: &[u64]) -> Option<Vec<u64>> {
    let (low, high) = bitmap.split_at(bitmap.len() / 2);
    let half: Vec<u64> = low.iter().zip(high).map(|(low, high)| low | high).collect();
    let set: u32 = half.iter().map(|word| word.count_ones()).sum();
    (!half.is_empty() && f64::from(set) <= MOST_FILL * 64.0 * half.len() as f64).then_some(half)
}
