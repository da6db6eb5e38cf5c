//! Answers queries on the whole text from the index, with one successor search for each letter.

use std::io;

use super::file::{Index, Row};
use super::keys::{self, DECOMPOSED};
use crate::engines::subseq::queries::{Queries, matches};
use crate::pattern::alphabet::LONGEST_LETTER;
use crate::pattern::{Alphabet, SetId};

/// A row that lists matches of a letter, and the bytes that each takes.
pub(super) type Listing = (Row, usize);

impl Index {
    /// For each query, the offset just past where it first completes. Windows must be unbounded.
    pub fn completions(&self, queries: &Queries) -> io::Result<Vec<Option<u64>>> {
        let alphabet = &queries.pattern.alphabet;
        let mut listings = vec![None; alphabet.set_count()];
        // Only the text can tell which letter a part belongs to.
        let reads_text = alphabet.passes_over_accents()
            || (!alphabet.marks().is_empty() && self.row_from(DECOMPOSED)? < self.trailer.keys);
        let mut complete = |letters: &Vec<SetId>| {
            let mut at = 0;
            for &set in letters {
                let listings = match &mut listings[set as usize] {
                    Some(known) => known,
                    unknown => unknown.insert(self.listings(alphabet, set)?),
                };
                let end = match reads_text {
                    true => self.end_of_next_letter(alphabet, set, listings, at)?,
                    false => self.next_listed(listings, at)?.map(|(start, len)| start + len),
                };
                let Some(end) = end else { return Ok(None) };
                at = end;
            }
            Ok(Some((self.trailer.mark_len + at) as u64))
        };
        queries.letters.iter().map(&mut complete).collect()
    }

    pub fn has_invalid_bytes(&self) -> bool {
        matches!(self.row(keys::INVALID), Ok(Some(_)))
    }

    pub(super) fn listings(&self, alphabet: &Alphabet, set: SetId) -> io::Result<Vec<Listing>> {
        let listing = |key| {
            let len = char::from_u32(key).map_or(1, char::len_utf8);
            self.row(key).map(|row| Some((row?, len))).transpose()
        };
        keys::of_letter(alphabet, set).into_iter().filter_map(listing).collect()
    }

    /// The offset and length of the first thing that any of `listings` has from `from` on.
    fn next_listed(&self, listings: &[Listing], from: usize) -> io::Result<Option<(usize, usize)>> {
        listings.iter().try_fold(None, |first: Option<(usize, usize)>, &(row, len)| {
            Ok(first.into_iter().chain(self.successor(row, from)?.map(|at| (at, len))).min())
        })
    }

    fn end_of_next_letter(
        &self,
        alphabet: &Alphabet,
        set: SetId,
        listings: &[Listing],
        mut from: usize,
    ) -> io::Result<Option<usize>> {
        while let Some((at, _)) = self.next_listed(listings, from)? {
            let start = at.saturating_sub(LONGEST_LETTER);
            let mut end = at + LONGEST_LETTER;
            // Accents that are passed over may go on past any window.
            let (symbol, bytes) = loop {
                let (symbol, bytes) =
                    alphabet.read_around(self.text_bytes(start..end)?, at - start);
                if start + bytes.end + size_of::<char>() <= end {
                    break (symbol, bytes);
                }
                end += end - start;
            };
            from = start + bytes.end;
            if matches(alphabet, set, symbol) {
                return Ok(Some(from));
            }
        }
        Ok(None)
    }
}
