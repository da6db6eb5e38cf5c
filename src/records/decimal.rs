//! Decimal numbers of any length, compared exactly.

use std::cmp::Ordering;

/// The number `0.d₁d₂… × 10^magnitude`. Its digits are those of `whole` and then `fraction`, of which
/// the first is not 0.
#[derive(Clone, Copy, Debug)]
pub struct Decimal<'a> {
    is_negative: bool,
    whole: &'a [u8],
    fraction: &'a [u8],
    magnitude: i64,
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn without_leading_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

impl<'a> Decimal<'a> {
    /// Whether `text` is a number with no exponent, plus sign or needless leading zero.
    pub fn is_plain(text: &[u8]) -> bool {
        let (whole, rest) = split_digits(text.strip_prefix(b"-").unwrap_or(text));
        let is_fraction = |digits: &[u8]| !digits.is_empty() && split_digits(digits).1.is_empty();
        matches!(whole, [_] | [b'1'..=b'9', ..])
            && (rest.is_empty() || rest.strip_prefix(b".").is_some_and(is_fraction))
    }

    #[inline]
    pub fn parse(text: &'a [u8], has_decimal_comma: bool) -> Option<Self> {
        let (is_negative, text) = split_sign(text.trim_ascii());
        let (whole, rest) = split_digits(text);
        let (fraction, rest) = match rest {
            [b'.', rest @ ..] => split_digits(rest),
            [b',', rest @ ..] if has_decimal_comma => split_digits(rest),
            _ => (&[][..], rest),
        };
        let exponent = match rest {
            _ if whole.is_empty() && fraction.is_empty() => return None,
            [] => 0,
            [b'e' | b'E', rest @ ..] => {
                let (is_negative, rest) = split_sign(rest);
                let (digits @ [_, ..], []) = split_digits(rest) else { return None };
                // No number has enough digits to make up for a larger one.
                let size = digits
                    .iter()
                    .fold(0i64, |all, digit| (10 * all + i64::from(digit - b'0')).min(1 << 50));
                if is_negative { -size } else { size }
            }
            _ => return None,
        };
        let whole = without_leading_zeros(whole);
        let kept = if whole.is_empty() { without_leading_zeros(fraction) } else { fraction };
        let magnitude = exponent + whole.len() as i64 - (fraction.len() - kept.len()) as i64;
        Some(Self { is_negative, whole, fraction: kept, magnitude })
    }

    /// Its digits from the first that is not 0.
    pub fn digits(&self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        self.whole.iter().chain(self.fraction).copied()
    }

    #[inline]
    fn digit(&self, index: usize) -> u8 {
        *self
            .whole
            .get(index)
            .or_else(|| self.fraction.get(index - self.whole.len()))
            .unwrap_or(&b'0')
    }

    /// How many digits stand before the point. It is 0 or less for a number below 1.
    pub fn magnitude(&self) -> i64 {
        self.magnitude
    }

    #[inline]
    pub fn sign(&self) -> i8 {
        match self.whole.is_empty() && self.fraction.is_empty() {
            true => 0,
            false => 1 - 2 * i8::from(self.is_negative),
        }
    }

    #[inline]
    pub fn compare(&self, other: &Decimal) -> Ordering {
        if self.sign() != other.sign() || self.sign() == 0 {
            return self.sign().cmp(&other.sign());
        }
        let by_size = self.magnitude.cmp(&other.magnitude).then_with(|| {
            let len = (self.whole.len() + self.fraction.len())
                .max(other.whole.len() + other.fraction.len());
            (0..len)
                .map(|at| self.digit(at).cmp(&other.digit(at)))
                .find(|it| it.is_ne())
                .unwrap_or(Ordering::Equal)
        });
        if self.is_negative { by_size.reverse() } else { by_size }
    }
}
