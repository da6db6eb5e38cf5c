//! Approximate search.

use std::num::NonZeroUsize;
use std::sync::Arc;

use super::find::Found;
use super::pool::{ScannerPool, search_methods};
use crate::engines::approx::{Approx, Costs, Engine, NEVER, Settings};
use crate::engines::distance::MOST_PRICE;
pub use crate::engines::matcher::Edit as AlignmentStep;
use crate::engines::matcher::Span;
use crate::pattern::{Error, Options, Pattern};
use crate::sys::simd;

/// Which edits a match may have, what each costs, and how much they may cost in all.
///
/// ```
/// use pmgrep::{EditCosts, RegexBuilder};
///
/// let typos = EditCosts::within(1).prices(2, 2, 2).swaps(true);
/// let regex = RegexBuilder::new().build_with_costs(&["receive"], typos)?;
/// assert!(regex.is_match("recieve") && !regex.is_match("receave"));
/// # Ok::<(), pmgrep::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EditCosts {
    pub(crate) costs: Costs,
    only_substitutions: bool,
}

impl EditCosts {
    /// Allows insertions, deletions and substitutions for 1 each, up to `max_cost`.
    pub fn within(max_cost: u32) -> Self {
        Self { costs: Costs::unit(max_cost), only_substitutions: false }
    }

    /// Sets the prices of an extra character in the text, of a missing one and of a wrong one.
    pub fn prices(mut self, insert: u32, delete: u32, substitute: u32) -> Self {
        self.costs = Costs { insert, delete, substitute, ..self.costs };
        self
    }

    /// Sets whether two neighbours may change places for 1. A swapped pair is not edited again.
    pub fn swaps(mut self, swaps: bool) -> Self {
        self.costs.swaps = swaps;
        self
    }

    /// Sets whether substitutions are the only edits, as in Hamming distance.
    pub fn only_substitutions(mut self, only: bool) -> Self {
        self.only_substitutions = only;
        self
    }

    pub(crate) fn checked(self) -> Result<Costs, Error> {
        let costs = self.costs;
        let prices = [costs.insert, costs.delete, costs.substitute];
        if costs.most > MOST_PRICE || !prices.iter().all(|price| (1..=MOST_PRICE).contains(price)) {
            return Err(Error::Cost);
        }
        let hamming = Costs { insert: NEVER, delete: NEVER, swaps: false, ..costs };
        Ok(if self.only_substitutions { hamming } else { costs })
    }
}

/// Compiled patterns that match with errors. [`RegexBuilder`](crate::RegexBuilder) takes options.
///
/// Of the spans within the bound, the cheapest is a match; among those the leftmost, and among those
/// the longest. The spans that overlap it are dropped, and the rest are judged in the same way.
///
/// ```
/// let regex = pmgrep::ApproxRegex::new("necessary", 2)?;
/// let found = regex.find("a neccesary step").unwrap();
/// assert_eq!((found.as_str(), found.cost()), ("neccesary", 2));
///
/// let text = b"a neccesary step\n";
/// let found = regex.searcher().matches(text);
/// assert_eq!((&text[found[0].range()], found[0].cost()), (&b"neccesary"[..], 2));
/// # Ok::<(), pmgrep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ApproxRegex(ScannerPool);

search_methods!(ApproxRegex);

impl ApproxRegex {
    /// Compiles one pattern in the default syntax.
    pub fn new(pattern: &str, max_errors: u16) -> Result<Self, Error> {
        Self::compile(&[pattern], Options::default(), EditCosts::within(max_errors.into()))
    }

    pub(super) fn compile(
        patterns: &[impl AsRef<str>],
        options: Options,
        costs: EditCosts,
    ) -> Result<Self, Error> {
        let settings = Settings {
            percent: None,
            picking: Default::default(),
            costs: costs.checked()?,
            min_cost: 0,
            engine: Engine::default(),
            level: simd::level(),
            threads: Some(NonZeroUsize::MIN),
            keeps_ends: false,
        };
        let approx = Approx::new(Arc::new(Pattern::new(patterns, options)?), settings)?;
        Ok(Self(ScannerPool::new(approx, patterns)))
    }

    /// How a match lines up with its pattern, column by column.
    ///
    /// ```
    /// use pmgrep::{AlignmentStep::*, ApproxRegex};
    ///
    /// let regex = ApproxRegex::new("cart", 1)?;
    /// let found = regex.find("a cat").unwrap();
    /// assert_eq!(regex.alignment(&found), [Keep('c'), Keep('a'), Delete('r'), Keep('t')]);
    /// # Ok::<(), pmgrep::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// It may panic if another regex found the match.
    pub fn alignment<T: AsRef<[u8]> + ?Sized>(&self, found: &Found<T>) -> Vec<AlignmentStep> {
        let text = found.text.as_ref();
        let line_end = self.0.matcher().pattern().alphabet.line_end();
        let start = line_end.start_of_line(text, found.start());
        let line = line_end.content(&text[start..line_end.end_of_line(text, found.start())]);
        let span = Span {
            bytes: found.start() - start..found.end() - start,
            pattern: found.pattern(),
            cost: Some(found.cost()),
        };
        self.0.with_scanner(|scanner| scanner.align(line, &span))
    }
}
