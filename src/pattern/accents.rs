//! Letters that have a decomposed spelling, such as é written as e and an accent.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The letters that NFC never produces although they decompose, such as क़ and שׁ.
const COMPOSITION_EXCLUSIONS: [(char, char); 6] = [
    ('\u{958}', '\u{95F}'),
    ('\u{9DC}', '\u{9DF}'),
    ('\u{A33}', '\u{A5E}'),
    ('\u{B5C}', '\u{B5D}'),
    ('\u{F43}', '\u{FB9}'),
    ('\u{FB1D}', '\u{FB4E}'),
];

/// The letters with a stroke and the dotless i, which Unicode does not decompose, and their base letters.
const STROKED: [&str; 2] =
    ["ØøĐđĦħŁłŦŧƀɃƗɨƵƶǤǥȺⱥȻȼɆɇɈɉɌɍɎɏɄʉı", "OoDdHhLlTtbBIiZzGgAaCcEeJjRrYyUui"];

/// The combining marks that `--ignore-accents` passes over: the accents of Latin, Greek and Cyrillic,
/// and the marks of Hebrew and Arabic. In the scripts of India and East Asia a mark makes another letter.
pub const ACCENTS: [RangeInclusive<char>; 21] = [
    '\u{300}'..='\u{36F}',
    '\u{483}'..='\u{489}',
    '\u{591}'..='\u{5BD}',
    '\u{5BF}'..='\u{5BF}',
    '\u{5C1}'..='\u{5C2}',
    '\u{5C4}'..='\u{5C5}',
    '\u{5C7}'..='\u{5C7}',
    '\u{610}'..='\u{61A}',
    '\u{64B}'..='\u{65F}',
    '\u{670}'..='\u{670}',
    '\u{6D6}'..='\u{6DC}',
    '\u{6DF}'..='\u{6E4}',
    '\u{6E7}'..='\u{6E8}',
    '\u{6EA}'..='\u{6ED}',
    '\u{8D3}'..='\u{8E1}',
    '\u{8E3}'..='\u{8FF}',
    '\u{1AB0}'..='\u{1ACE}',
    '\u{1DC0}'..='\u{1DFF}',
    '\u{A674}'..='\u{A67D}',
    '\u{FB1E}'..='\u{FB1E}',
    '\u{FE20}'..='\u{FE2F}',
];

#[inline]
pub fn is_accent(c: char) -> bool {
    ACCENTS.iter().find(|range| c <= *range.end()).is_some_and(|range| c >= *range.start())
}

/// Whether the accents after `c` are passed over: it is a letter of one of those scripts, or an accent.
pub fn takes_accents(c: char) -> bool {
    let is_in_scripts = matches!(c as u32,
        ..0x530 | 0x590..0x700 | 0x750..0x780 | 0x870..0x900 | 0x1C80..0x1C90 | 0x1D00..0x2000
        | 0x2126..0x212C | 0x2C60..0x2C80 | 0xA640..0xA6A0 | 0xA720..0xA800 | 0xAB30..0xAB70
        | 0xFB00..0xFB07 | 0xFB1D..0xFE00 | 0xFE70..0xFF5B);
    is_accent(c) || (is_in_scripts && c.is_alphabetic())
}

/// Each letter with accents or a stroke, ascending, and its base letter.
pub static ACCENTED: LazyLock<Vec<(char, char)>> = LazyLock::new(|| {
    let unstroked = |c: char| {
        STROKED[0].chars().zip(STROKED[1].chars()).find(|it| it.0 == c).map_or(c, |it| it.1)
    };
    let base_of = |letter: char| {
        let mut parts = letter.nfd();
        let base = unstroked(parts.next()?);
        let has_only_accents = parts.all(is_accent);
        (has_only_accents && base != letter && letter.is_alphabetic() && base.is_alphabetic())
            .then_some((letter, base))
    };
    let letters = ('\u{C0}'..'\u{700}').chain('\u{1E00}'..'\u{2000}').chain(['\u{212B}', 'ⱥ']);
    letters.chain('\u{FB1D}'..'\u{FB4F}').filter_map(base_of).collect()
});

/// `c` without its accents or its stroke.
pub fn base_letter(c: char) -> char {
    ACCENTED.binary_search_by_key(&c, |&(letter, _)| letter).map_or(c, |index| ACCENTED[index].1)
}

/// Whether `c` is of a kind that can be a later part of a letter.
pub fn may_compose(c: char) -> bool {
    c >= '\u{300}' && (('\u{1161}'..='\u{11C2}').contains(&c) || is_combining_mark(c))
}

/// The one letter that `base` followed by `mark` spells, if any.
pub fn compose(base: char, mark: char) -> Option<char> {
    if !may_compose(mark) {
        return None;
    }
    let pair = || [base, mark].into_iter();
    let mut composed = pair().nfc();
    let letter = match (composed.next(), composed.next()) {
        (Some(letter), None) => Some(letter),
        _ => (COMPOSITION_EXCLUSIONS.iter().flat_map(|&(first, last)| first..=last))
            .find(|&letter| letter.nfd().eq(pair().nfd())),
    };
    letter.filter(|letter| letter.is_alphabetic())
}

/// Gives the one letter that a letter and the mark after it read as, if any.
pub type Join = fn(char, char) -> Option<char>;

/// The [`Join`] of `--ignore-accents`.
pub fn pass_over_or_compose(base: char, mark: char) -> Option<char> {
    if is_accent(mark) && takes_accents(base) { Some(base) } else { compose(base, mark) }
}

/// `text` with its decomposed letters composed.
pub fn composed(text: &str) -> impl Iterator<Item = char> {
    joined(text, compose)
}

#[inline]
pub fn joined(text: &str, join: impl Fn(char, char) -> Option<char>) -> impl Iterator<Item = char> {
    let mut chars = text.chars().peekable();
    std::iter::from_fn(move || {
        let mut letter = chars.next()?;
        while let Some(longer) = chars.peek().and_then(|&mark| join(letter, mark)) {
            letter = longer;
            chars.next();
        }
        Some(letter)
    })
}

/// Every spelling of `letter` in two or more characters.
pub fn spellings(letter: char) -> Vec<String> {
    if letter.is_ascii() || !letter.is_alphabetic() {
        return Vec::new();
    }
    let parts: Vec<char> = letter.nfd().collect();
    let mut found = Vec::new();
    extend_spellings(parts[0], &parts[1..], &mut found);
    found.retain(|spelling| spelling.nfd().eq(parts.iter().copied()));
    found.sort_unstable();
    found.dedup();
    found
}

/// Adds `base` with `marks` in every order, and with each leading run of them composed into it.
fn extend_spellings(base: char, marks: &[char], found: &mut Vec<String>) {
    let mut orders = vec![(String::from(base), marks.to_vec())];
    while let Some((spelling, left)) = orders.pop() {
        for (index, &mark) in left.iter().enumerate() {
            let rest = [&left[..index], &left[index + 1..]].concat();
            if left.len() == marks.len()
                && let Some(longer) = compose(base, mark)
            {
                extend_spellings(longer, &rest, found);
            }
            let spelling = format!("{spelling}{mark}");
            if rest.is_empty() { found.push(spelling) } else { orders.push((spelling, rest)) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_composes_back_to_its_letter() {
        for letter in "éЙệᾧ각\u{958}\u{FB2C}".chars() {
            let spellings = spellings(letter);
            assert!(spellings.contains(&letter.nfd().collect()), "{letter}");
            for spelling in spellings {
                assert_eq!(composed(&spelling).collect::<Vec<_>>(), [letter], "{spelling:?}");
            }
        }
    }

    #[test]
    fn marks_may_come_in_either_order_or_partly_composed() {
        assert_eq!(spellings('ệ'), ["e\u{302}\u{323}", "e\u{323}\u{302}", "ê\u{323}", "ẹ\u{302}"]);
    }

    /// The directory index finds the blocks that have accents by `may_compose`.
    #[test]
    fn accents_ascend_and_are_marks() {
        assert!(ACCENTS.into_iter().flatten().is_sorted());
        assert!(ACCENTS.into_iter().flatten().all(|c| may_compose(c) && is_accent(c)));
        assert!(ACCENTED.is_sorted() && ACCENTED.iter().all(|&(letter, _)| takes_accents(letter)));
    }

    #[test]
    fn signs_and_plain_letters_have_no_other_spelling() {
        assert!("e≠ßж".chars().all(|c| spellings(c).is_empty()));
        assert_eq!(compose('=', '\u{338}'), None);
    }
}
