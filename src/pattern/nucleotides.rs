//! IUPAC nucleotide codes, and the reverse strand.

use std::ops::Range;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// Each code at the index of its bases, with bits for A, C, G and T. U is read as T.
const CODES: &[u8; 16] = b" ACMGRSVTWYHKDBN";

pub const CODE_LIST: &str = "ACGTU RYSWKM BDHV N";

/// The strands on which patterns are looked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strands {
    #[default]
    Forward,
    Reverse,
    Both,
}

impl Strands {
    /// The single strands that it stands for, in the order of their patterns.
    pub fn each(self) -> &'static [Self] {
        match self {
            Self::Forward => &[Self::Forward],
            Self::Reverse => &[Self::Reverse],
            Self::Both => &[Self::Forward, Self::Reverse],
        }
    }
}

fn bases(c: char) -> Option<usize> {
    let code = match c.to_ascii_uppercase() {
        'U' => 'T',
        code => code,
    };
    CODES.iter().position(|&known| char::from(known) == code).filter(|&bases| bases != 0)
}

fn paired_bases(c: char) -> Option<usize> {
    bases(c).map(|bases| usize::from((bases as u8).reverse_bits() >> 4))
}

pub fn is_code(c: char) -> bool {
    bases(c).is_some()
}

/// Whether the letters of `pattern` are all codes, some for one base and some for several.
pub fn has_ambiguity_codes(pattern: &str) -> bool {
    let letters = || pattern.chars().filter(|&c| c.is_alphabetic() || c == '\\').map(bases);
    letters().all(|bases| bases.is_some())
        && letters().flatten().any(usize::is_power_of_two)
        && !letters().flatten().all(usize::is_power_of_two)
}

/// Whether the first of these sequences have a letter for an amino acid that is no nucleotide code.
/// X does not count, since it masks bases too.
pub fn are_proteins(sequences: &[u8]) -> bool {
    const SAMPLE_LEN: usize = 4 << 10;
    sequences.iter().take(SAMPLE_LEN).any(|byte| b"EFILPQ".contains(&byte.to_ascii_uppercase()))
}

/// A part of a sequence as the other strand has it, in the same cases, and with U if it is RNA.
pub fn reverse_complement(sequence: &[u8], part: Range<usize>) -> impl Iterator<Item = u8> {
    const SAMPLE_LEN: usize = 256;
    let is_rna = sequence.iter().take(SAMPLE_LEN).any(|byte| byte.eq_ignore_ascii_case(&b'U'));
    sequence[part].iter().rev().map(move |&byte| {
        let Some(paired) = paired_bases(byte.into()).map(|bases| CODES[bases]) else { return byte };
        let paired = if is_rna && paired == b'T' { b'U' } else { paired };
        if byte.is_ascii_lowercase() { paired.to_ascii_lowercase() } else { paired }
    })
}

fn class_of(chars: impl Iterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(chars.map(|c| ClassUnicodeRange::new(c, c)))
}

fn codes() -> impl Iterator<Item = char> {
    ('A'..='z').filter(|&c| is_code(c))
}

/// The codes that `class` holds, and the rest of it.
fn split(class: &ClassUnicode) -> (Vec<char>, ClassUnicode) {
    let holds = |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
    let mut rest = class.clone();
    rest.difference(&class_of(codes()));
    (codes().filter(holds).collect(), rest)
}

/// The codes in the text that `class` matches: those whose bases it all covers.
pub fn covered(class: &ClassUnicode) -> ClassUnicode {
    let (members, mut covered) = split(class);
    // `[^A]` holds N only by being wide, and must not match A for it.
    // The long s and the Kelvin sign come in as cases of S and K, and make no class wide.
    let is_case_of_code =
        |it: &ClassUnicodeRange| it.len() == 1 && "ſ\u{212A}".contains(it.start());
    let is_wide = !covered.iter().all(is_case_of_code);
    let meant =
        members.into_iter().filter_map(bases).filter(|bases| !is_wide || bases.is_power_of_two());
    let all = meant.fold(0, |all, bases| all | bases);
    covered
        .union(&class_of(codes().filter(|&code| bases(code).is_some_and(|own| own & !all == 0))));
    covered
}

/// The class that matches on the other strand.
pub fn complement(class: &ClassUnicode) -> ClassUnicode {
    let (members, mut complement) = split(class);
    let wanted: Vec<usize> = members.into_iter().filter_map(paired_bases).collect();
    complement.union(&class_of(
        codes().filter(|&code| bases(code).is_some_and(|own| wanted.contains(&own))),
    ));
    complement
}
