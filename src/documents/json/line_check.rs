//! Tells quickly that lines are well-formed JSON objects, so that a search may pass over them.
//!
//! Each class of bytes becomes a mask with a bit for each byte, as in simdjson. An addition carries a
//! token's bit over the blanks behind it, so the grammar becomes a few rules on what may follow what.
//! Only brackets, escapes and the scalars that are not plain numbers are looked at one by one. A batch
//! of chunks goes through three passes, so that the loops over those have few mispredicted ends.

use fearless_simd::{dispatch, prelude::*};

use super::scalars::{escaped_unit, is_literal};
use crate::sys::simd::{self, Level};

/// The chunks of 64 bytes in a batch.
const BATCH: usize = 64;

/// Whether each line is blank, or one object that the JSON reader would read without a fault.
///
/// False may also mean that something is unusual: a comment, a tab between tokens, or more than 62
/// levels. The limit on the length of a token is not checked.
pub fn is_json_lines(bytes: &[u8]) -> bool {
    check_at(simd::level(), bytes)
}

fn check_at(level: Level, bytes: &[u8]) -> bool {
    dispatch!(level, simd => check(simd, bytes))
}

#[inline(always)]
fn check<S: Simd>(simd: S, bytes: &[u8]) -> bool {
    let (chunks, rest) = bytes.as_chunks::<64>();
    // Line ends fill the last chunk, so that a value that is cut off breaks a rule.
    let mut last = [b'\n'; 64];
    last[..rest.len()].copy_from_slice(rest);
    let mut checker = Checker::new(bytes);
    let mut start = 0;
    for batch in chunks.chunks(BATCH).chain([std::slice::from_ref(&last)]) {
        let bracket_count = checker.classify(simd, batch, start);
        checker.match_brackets(batch.as_flattened(), bracket_count);
        checker.check_neighbours(batch.len(), start);
        if checker.faults != 0 {
            return false;
        }
        start += 64 * batch.len();
    }
    true
}

/// The masks of one chunk. All but the first two are of the bytes outside strings.
#[derive(Clone, Copy, Default)]
struct Masks {
    /// From an opening quote up to its closing one, which is not included.
    strings: u64,
    quotes: u64,
    blanks: u64,
    line_ends: u64,
    openers: u64,
    closers: u64,
    colons: u64,
    commas: u64,
    digits: u64,
    zeros: u64,
    dots: u64,
    /// The brackets at which the innermost container changes between object and not.
    turns: u64,
    root_closers: u64,
}

/// What a shift or an addition carries from one chunk into the next.
#[derive(Clone, Copy, Default)]
struct Carry(u64);

impl Carry {
    /// The bytes that follow those of `mask`.
    #[inline(always)]
    fn shift(&mut self, mask: u64) -> u64 {
        mask << 1 | std::mem::replace(&mut self.0, mask >> 63)
    }

    /// From each of `starts` on, the first byte that is not in `run`.
    #[inline(always)]
    fn skip(&mut self, starts: u64, run: u64) -> u64 {
        let (sum, overflows) = (starts | self.0).overflowing_add(run);
        self.0 = u64::from(overflows);
        sum & !run
    }

    /// After each byte of `mask`, the first that is not in `run`. The two have no byte in common.
    #[inline(always)]
    fn next(&mut self, mask: u64, run: u64) -> u64 {
        let found = self.skip(mask << 1, run);
        self.0 |= mask >> 63;
        found
    }

    /// The bytes from each odd bit of `mask` up to the next bit.
    #[inline(always)]
    fn between(&mut self, mut mask: u64) -> u64 {
        for distance in [1, 2, 4, 8, 16, 32] {
            mask ^= mask << distance;
        }
        mask ^= self.0;
        self.0 = (mask as i64 >> 63) as u64;
        mask
    }
}

#[derive(Clone, Copy, Default)]
struct Carries {
    in_object: Carry,
    line_end: Carry,
    root_closer: Carry,
    before_key: Carry,
    key: Carry,
    after_key: Carry,
    colon: Carry,
    before_item: Carry,
    scalar: Carry,
    value: Carry,
    leading_zero: Carry,
    dot: Carry,
    fraction: Carry,
}

struct Checker<'a> {
    bytes: &'a [u8],
    masks: [Masks; BATCH],
    /// Offsets in the batch. Those past the count are of no use.
    brackets: [u16; 64 * BATCH + 64],
    /// Whether the next chunk starts with an escaped byte.
    escaped: u64,
    in_string: Carry,
    /// A leading 1, and then a bit for each open container, which is 1 for an object.
    open: u64,
    carries: Carries,
    /// The end of the last scalar that was checked by itself.
    checked: usize,
    faults: u64,
}

impl<'a> Checker<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            masks: [Masks::default(); BATCH],
            brackets: [0; 64 * BATCH + 64],
            escaped: 0,
            in_string: Carry(0),
            open: 1,
            // The bit of `open` that stands for no container reads as an object.
            carries: Carries { line_end: Carry(1), in_object: Carry(!0), ..Carries::default() },
            checked: 0,
            faults: 0,
        }
    }

    /// Fills in the masks and lists the brackets, whose number it returns.
    #[inline(always)]
    fn classify<S: Simd>(&mut self, simd: S, batch: &[[u8; 64]], start: usize) -> usize {
        const ODD_BITS: u64 = 0xAAAA_AAAA_AAAA_AAAA;
        let (mut count, mut faults) = (0, 0);
        let (mut in_string, mut next_escaped) = (self.in_string, self.escaped);
        for (index, (chunk, masks)) in batch.iter().zip(&mut self.masks).enumerate() {
            simd::prefetch(chunk, 2048);
            let vector = simd::load(simd, chunk, 0);
            let backslashes = vector.simd_eq(b'\\').to_bitmask();
            // The subtraction tells the odd places of each run of backslashes from the even ones.
            let starts = backslashes & !next_escaped;
            let codes = (starts << 1 | ODD_BITS).wrapping_sub(starts) ^ ODD_BITS;
            let escaped = codes ^ (backslashes | next_escaped);
            next_escaped = (codes & backslashes) >> 63;
            let quotes = vector.simd_eq(b'"').to_bitmask();
            if escaped & !quotes != 0 {
                faults |=
                    u64::from(!are_escapes(self.bytes, start + 64 * index, escaped & !quotes));
            }
            let quotes = quotes & !escaped;
            let strings = in_string.between(quotes);
            faults |= vector.simd_lt(b' ').to_bitmask() & strings;
            let as_braces = vector | 0x20;
            *masks = Masks {
                strings,
                quotes,
                blanks: (vector.simd_eq(b' ') | vector.simd_eq(b'\r')).to_bitmask() & !strings,
                line_ends: vector.simd_eq(b'\n').to_bitmask(),
                openers: as_braces.simd_eq(b'{').to_bitmask() & !strings,
                closers: as_braces.simd_eq(b'}').to_bitmask() & !strings,
                colons: vector.simd_eq(b':').to_bitmask() & !strings,
                commas: vector.simd_eq(b',').to_bitmask() & !strings,
                digits: (vector - b'0').simd_lt(10).to_bitmask() & !strings,
                zeros: vector.simd_eq(b'0').to_bitmask(),
                dots: vector.simd_eq(b'.').to_bitmask() & !strings,
                turns: 0,
                root_closers: 0,
            };
            let mut brackets = masks.openers | masks.closers;
            let end = count + brackets.count_ones() as usize;
            loop {
                for place in &mut self.brackets[count..count + 4] {
                    *place = (64 * index) as u16 + brackets.trailing_zeros() as u16;
                    brackets &= brackets.wrapping_sub(1);
                }
                count += 4;
                if brackets == 0 {
                    break;
                }
            }
            count = end;
        }
        (self.in_string, self.escaped) = (in_string, next_escaped);
        self.faults |= faults;
        count
    }

    /// Checks that brackets pair, and marks the turns and the ends of the records.
    #[inline(always)]
    fn match_brackets(&mut self, batch: &[u8], count: usize) {
        let (mut open, mut faults) = (self.open, 0);
        for &place in &self.brackets[..count] {
            let place = usize::from(place);
            let byte = u64::from(batch[place]);
            let (is_brace, is_closer) = (byte >> 5 & 1, byte >> 2 & 1);
            let before = open;
            open = std::hint::select_unpredictable(is_closer == 1, open >> 1, open << 1 | is_brace);
            faults |= is_closer & (before ^ is_brace) | open >> 63;
            let masks = &mut self.masks[place / 64 % BATCH];
            masks.turns |= ((open ^ before) & 1) << (place % 64);
            masks.root_closers |= u64::from(open == 1) << (place % 64);
        }
        self.open = open;
        self.faults |= faults;
    }

    /// Checks each token against the one before it.
    #[inline(always)]
    fn check_neighbours(&mut self, len: usize, start: usize) {
        let (mut carry, mut faults) = (self.carries, 0);
        for (index, masks) in self.masks[..len].iter().enumerate() {
            let &Masks { strings, quotes, blanks, line_ends, openers, closers, .. } = masks;
            let &Masks { colons, commas, digits, zeros, dots, turns, root_closers, .. } = masks;
            let scalars =
                !(strings | quotes | blanks | line_ends | openers | closers | colons | commas);
            let in_object = carry.in_object.between(turns);
            let opening_quotes = quotes & strings;
            let values = opening_quotes | scalars | openers;

            faults |= carry.line_end.next(line_ends, blanks) & !(line_ends | openers & in_object);
            faults |= carry.root_closer.next(root_closers, blanks) & !line_ends;
            let keys = carry.before_key.next((openers | commas) & in_object, blanks);
            faults |= keys & !(opening_quotes | closers);
            let key_ends = carry.key.skip(keys & strings, strings);
            faults |= carry.after_key.next(key_ends, blanks) & !colons;
            faults |= carry.colon.next(colons, blanks) & !values;
            faults |= carry.before_item.next((openers | commas) & !in_object, blanks)
                & !(values | closers);
            let after_scalar = carry.scalar.shift(scalars);
            let value_ends = quotes & !strings & !key_ends | closers & !root_closers;
            let after_values = value_ends << 1 | after_scalar & !scalars;
            faults |= carry.value.skip(after_values, blanks) & !(commas | closers);
            carry.value.0 |= value_ends >> 63;

            faults |= carry.leading_zero.shift(zeros & scalars & !after_scalar) & digits;
            faults |= dots & !after_scalar | carry.dot.shift(dots) & !digits;
            faults |= carry.fraction.next(dots, digits) & dots;
            let others = scalars & !(digits | dots);
            if others != 0 {
                faults |= u64::from(!are_literals(
                    self.bytes,
                    start + 64 * index,
                    others,
                    &mut self.checked,
                ));
            }
        }
        self.carries = carry;
        self.faults |= faults;
    }
}

/// Whether the bytes that have a bit in the chunk at `start` may follow a backslash.
#[inline(never)]
fn are_escapes(bytes: &[u8], start: usize, mask: u64) -> bool {
    simd::set_bits(mask).all(|bit| match bytes.get(start + bit) {
        Some(b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't') => true,
        Some(b'u') => escaped_unit(&bytes[start + bit - 1..]).is_some(),
        _ => false,
    })
}

/// Whether the bytes that have a bit in the chunk at `start` are in numbers or words such as `true`.
#[inline(never)]
fn are_literals(bytes: &[u8], start: usize, mut mask: u64, checked: &mut usize) -> bool {
    let is_in_word =
        |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    while mask != 0 {
        let at = start + mask.trailing_zeros() as usize;
        if at >= *checked {
            let first = at - bytes[..at].iter().rev().take_while(is_in_word).count();
            *checked = at + bytes[at..].iter().take_while(is_in_word).count();
            if *checked == at || !is_literal(&bytes[first..*checked]) {
                return false;
            }
        }
        mask &= u64::MAX.checked_shl((*checked - start).min(64) as u32).unwrap_or(0);
    }
    true
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::documents::{Format, FormatHint, read_trees};
    use crate::engines::tree::{Kind, Labels, Normalization};

    fn by_reader(text: &[u8]) -> bool {
        text.split(|&byte| byte == b'\n').all(|line| {
            let format = FormatHint::Given(Format::Json);
            let trees = read_trees(line, format, Normalization::default(), &mut Labels::default());
            trees.is_ok_and(|all| all.len() < 2 && all.iter().all(|it| it.kinds[0] == Kind::Object))
        })
    }

    fn push_value(out: &mut String, random: &mut Rng, choice: u8, depth: usize) {
        const SCALARS: [&str; 12] = [
            "0", "7", "120", "0.05", "31.5", "-3", "-0.5e+10", "2E3", "true", "false", "null",
            "NaN",
        ];
        const PIECES: [&str; 9] =
            ["a", "\\\\", "\\\"", "\\n", "\\ud83d", "é", "{[,:]}", " 01.", "long text"];
        let blanks = |random: &mut Rng| " ".repeat([0, 0, 0, 0, 0, 1, 1, 70][random.usize(..8)]);
        *out += &blanks(random);
        match choice {
            0 => *out += SCALARS[random.usize(..SCALARS.len())],
            1 => {
                out.push('"');
                (0..random.usize(..7)).for_each(|_| *out += PIECES[random.usize(..PIECES.len())]);
                out.push('"');
            }
            _ => {
                out.push(if choice == 2 { '[' } else { '{' });
                for index in 0..random.usize(..4) {
                    out.extend((index > 0).then_some(','));
                    if choice == 3 {
                        push_value(out, random, 1, 0);
                        out.push(':');
                    }
                    let choice = random.u8(..if depth == 0 { 2 } else { 4 });
                    push_value(out, random, choice, depth.saturating_sub(1));
                }
                out.push(if choice == 2 { ']' } else { '}' });
            }
        }
        *out += &blanks(random);
    }

    #[test]
    fn it_agrees_with_the_reader_on_good_and_damaged_lines() {
        const BYTES: &[u8] = b"{}[]:,\"\\ \n\r001.-eu\x01\xFFx";
        let mut random = Rng::with_seed(1);
        let mut verdicts = [0, 0];
        for round in 0..1500 {
            let mut good = String::new();
            for _ in 0..if round % 100 == 0 { 40 } else { random.usize(1..3) } {
                push_value(&mut good, &mut random, 3, 2);
                good += ["\n", "\r\n", "\n\n"][random.usize(..3)];
            }
            good.truncate(good.len() - random.usize(..2));
            for damages in [0, 1, 1, 1, 1, 1, 1, 2, 3] {
                let mut text = good.clone().into_bytes();
                for _ in 0..damages {
                    // Most blanks are in long runs, where damage tells little.
                    let places = std::iter::repeat_with(|| random.usize(..=text.len()));
                    let at = places.take(9).find(|&it| text.get(it) != Some(&b' ')).unwrap_or(0);
                    let end = (at + random.usize(..2)).min(text.len());
                    text.splice(at..end, random.bool().then(|| BYTES[random.usize(..BYTES.len())]));
                }
                let expected = by_reader(&text);
                verdicts[usize::from(expected)] += 1;
                for (name, level) in simd::levels() {
                    assert_eq!(check_at(level, &text), expected, "{name}: {}", text.escape_ascii());
                }
            }
        }
        assert!(verdicts.iter().all(|&count| count > 3000), "{verdicts:?}");
    }

    #[test]
    fn every_short_line_of_tokens_is_judged_as_the_reader_does() {
        let tokens = ["{", "}", "[", "]", ":", ",", "\"\"", "1", "\"\":"];
        for number in 0..tokens.len().pow(5) {
            let token = |place| tokens[number / tokens.len().pow(place) % tokens.len()];
            let line = format!(
                "{}{{{}}}",
                " ".repeat(54 + number % 11),
                (0..5).map(token).collect::<String>()
            );
            assert_eq!(is_json_lines(line.as_bytes()), by_reader(line.as_bytes()), "{line}");
        }
    }

    #[test]
    fn deep_lines_are_left_to_the_reader() {
        let nested = |depth| format!("{{\"a\":{}{}}}", "[".repeat(depth), "]".repeat(depth));
        assert!(is_json_lines(nested(61).as_bytes()));
        assert!(!is_json_lines(nested(62).as_bytes()));
        assert!(!is_json_lines(nested(5000).as_bytes()));
    }
}
