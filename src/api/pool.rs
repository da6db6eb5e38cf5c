//! What the three searches of lines share: a matcher, scanners that are kept between calls, and the
//! methods that find matches.

use std::fmt;
use std::sync::{Arc, Mutex};

use crate::engines::matcher::{Matcher, Scanner};
use crate::sys::threads::lock;

type SharedMatcher = Arc<dyn Matcher>;
type BoxedScanner<'a> = Box<dyn Scanner + 'a>;

self_cell::self_cell!(
    /// A scanner that keeps its matcher alive.
    struct OwnedScanner {
        owner: SharedMatcher,
        #[not_covariant]
        dependent: BoxedScanner,
    }
);

pub struct ScannerPool {
    pub(super) matcher: SharedMatcher,
    /// The patterns as they were given.
    patterns: Arc<[String]>,
    /// A scanner learns as it goes, so a new one for each call would be many times slower.
    idle: Mutex<Vec<OwnedScanner>>,
}

impl ScannerPool {
    pub(super) fn new(matcher: impl Matcher + 'static, patterns: &[impl AsRef<str>]) -> Self {
        let patterns = patterns.iter().map(|pattern| pattern.as_ref().to_owned()).collect();
        Self { matcher: Arc::new(matcher), patterns, idle: Mutex::default() }
    }

    pub(super) fn matcher(&self) -> &dyn Matcher {
        &*self.matcher
    }

    /// Lends `work` a scanner that no other thread is using.
    pub(super) fn with_scanner<T>(&self, work: impl FnOnce(&mut dyn Scanner) -> T) -> T {
        let idle = lock(&self.idle).pop();
        let fresh = || OwnedScanner::new(Arc::clone(&self.matcher), |matcher| matcher.scanner());
        let mut scanner = idle.unwrap_or_else(fresh);
        let result = scanner.with_dependent_mut(|_, scanner| work(scanner.as_mut()));
        lock(&self.idle).push(scanner);
        result
    }
}

/// A clone shares the matcher and has its own scanners, so threads with clones never contend.
impl Clone for ScannerPool {
    fn clone(&self) -> Self {
        let matcher = Arc::clone(&self.matcher);
        Self { matcher, patterns: Arc::clone(&self.patterns), idle: Mutex::default() }
    }
}

impl fmt::Debug for ScannerPool {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.patterns.fmt(out)
    }
}

// A call that panics drops its scanner, and a matcher changes only by finishing parts of itself.
impl std::panic::UnwindSafe for ScannerPool {}
impl std::panic::RefUnwindSafe for ScannerPool {}

/// Gives `$name`, a tuple struct around a [`ScannerPool`], the methods that find matches.
macro_rules! search_methods {
    ($name:ty) => {
        impl $name {
            /// Whether some line of `text` matches.
            pub fn is_match<T: $crate::Haystack + ?Sized>(&self, text: &T) -> bool {
                $crate::api::find::is_match(&self.0, text.slice().as_ref())
            }

            /// The first match in `text`.
            pub fn find<'t, T: $crate::Haystack + ?Sized>(
                &self,
                text: &'t T,
            ) -> Option<$crate::Found<'t, T::Slice>> {
                self.find_iter(text).next()
            }

            /// The matches in `text`, from left to right and without overlaps. The text is searched
            /// only as far as they are asked for.
            pub fn find_iter<'t, T: $crate::Haystack + ?Sized>(
                &self,
                text: &'t T,
            ) -> $crate::FindIter<'_, 't, T::Slice> {
                $crate::FindIter::new(&self.0, text.slice())
            }

            /// The scratch state for one thread. Keep it between texts, since it learns as it goes.
            pub fn searcher(&self) -> $crate::Searcher<'_> {
                $crate::Searcher::new(self.0.matcher())
            }

            /// A search of files or readers for the lines that match.
            pub fn files(&self) -> $crate::FileSearch<'_> {
                $crate::FileSearch::new(&self.0)
            }
        }
    };
}

pub(super) use search_methods;
