//! Compiles patterns with the family of engines that the settings ask for.

use std::sync::Arc;

use super::{QueryBuilder, engine_named};
use crate::engines::approx::{self, Approx, Costs};
use crate::engines::bytewise::{Bytewise, Doubts};
use crate::engines::exact::{self, Exact};
use crate::engines::groups::SpanGroups;
use crate::engines::matcher::{Groups, Matcher, Picking};
#[cfg(feature = "pcre2")]
use crate::engines::pcre::Pcre;
use crate::engines::subseq::{self, Queries, Subseq};
use crate::pattern::{Affixes, Error, Look, Options, Pattern, Syntax};
use crate::sys::simd;

impl QueryBuilder {
    /// Which matches of the main patterns are their occurrences.
    pub(super) fn picking(&self) -> Picking {
        let overlapping = self.overlapping && !self.needs.marks_lines;
        Picking { each_pattern: self.each_pattern || self.needs.separates_patterns, overlapping }
    }

    /// The settings of the engines for errors, if errors are allowed.
    pub(super) fn error_settings(&self) -> Result<Option<approx::Settings>, Error> {
        let Some(errors) = self.errors else { return Ok(None) };
        let engines = approx::Engine::ALL.map(|it| (it.name(), it));
        Ok(Some(approx::Settings {
            costs: errors.checked()?,
            min_cost: self.min_cost,
            percent: self.error_percent,
            picking: self.picking(),
            engine: engine_named(self.engine.as_deref(), &engines, "does not go with -k")?,
            level: simd::level(),
            threads: self.threads,
            keeps_ends: self.needs_spans()
                || self.options.multiline
                || self.count_by.is_some()
                || self.names_pattern
                || self.each_pattern,
        }))
    }

    /// The most edits that a match can have, a swap counting as two.
    pub(super) fn max_edits(&self) -> usize {
        let edits = |costs: Costs| costs.most_edits().saturating_mul(1 + usize::from(costs.swaps));
        // What the settings mean must not depend on whether the best lines have errors.
        self.errors.and_then(|it| it.checked().ok()).map_or(0, edits).max(self.best.into())
    }

    pub(super) fn matcher(
        &self,
        patterns: &[&str],
        affixes: Affixes,
        options: Options,
    ) -> Result<Arc<dyn Matcher>, Error> {
        if self.uses_pcre() {
            let joined = joined(patterns, affixes, options.syntax)?;
            return Ok(Arc::new(compile_pcre(
                &joined.iter().map(String::as_str).collect::<Vec<_>>(),
                options,
            )?));
        }
        let pattern = Pattern::with_affixes(patterns, affixes, options)?;
        let engine = self.engine.as_deref();
        if options.subsequence {
            let engine =
                engine_named(engine, &subseq::Engine::ALL.map(|it| (it.name(), it)), "is unknown")?;
            let subseq = Subseq::new(Queries::new(pattern, self.window), engine, simd::level())?;
            return Ok(Arc::new(subseq));
        }
        if let Some(settings) = self.error_settings()? {
            return Ok(Arc::new(
                Approx::new(Arc::new(pattern), settings)?.sharing_threads(&self.busy),
            ));
        }
        let engine =
            engine_named(engine, &exact::Engine::ALL.map(|it| (it.name(), it)), "needs -k")?;
        let exact = Exact::new(pattern, engine, simd::level())?;
        Ok(
            match Doubts::about(exact.pattern(), options).filter(|_| !exact.pattern().has_affixes())
            {
                Some(doubts) => Arc::new(Bytewise::new(exact, doubts, patterns, options)),
                None => Arc::new(exact),
            },
        )
    }

    /// How a regex other than the patterns is read, and whether that is left to PCRE2. It is exact, and
    /// follows only their syntax.
    fn side_options(&self, regex: &str, null_data: bool) -> (Options, bool) {
        let Options { syntax, verbatim, crlf, .. } = self.options;
        let syntax = if syntax == Syntax::Fixed { Syntax::Rust } else { syntax };
        let options = Options { syntax, null_data, verbatim, crlf, ..Options::default() };
        let is_refused = || matches!(Pattern::new(&[regex], options), Err(Error::Syntax { .. }));
        (options, self.perl || (self.perl_if_needed && is_refused()))
    }

    pub(super) fn side_matcher(
        &self,
        regex: &str,
        null_data: bool,
    ) -> Result<Arc<dyn Matcher>, Error> {
        Ok(match self.side_options(regex, null_data) {
            (options, true) => Arc::new(compile_pcre(&[regex], options)?),
            (options, false) => Arc::new(Exact::new(
                Pattern::new(&[regex], options)?,
                exact::Engine::Auto,
                simd::level(),
            )?),
        })
    }

    pub(super) fn side_groups(&self, regex: &str) -> Result<Box<dyn Groups>, Error> {
        let (options, uses_pcre) = self.side_options(regex, self.options.null_data);
        compile_groups(&[regex], options, uses_pcre)
    }

    /// The groups of the main patterns.
    pub(super) fn groups(&self, patterns: &[&str]) -> Result<Box<dyn Groups>, Error> {
        if self.exact_prefix.is_empty() && self.exact_suffix.is_empty() {
            return compile_groups(patterns, self.options, self.uses_pcre());
        }
        let joined = joined(patterns, self.affixes(), self.options.syntax)?;
        compile_groups(
            &joined.iter().map(String::as_str).collect::<Vec<_>>(),
            self.options,
            self.uses_pcre(),
        )
    }

    /// A warning if errors could delete a whole pattern of a list, which then matches every line.
    pub(super) fn deletion_warning(&self, list: &Pattern) -> Option<String> {
        let settings = self.error_settings().ok()??;
        let may_match_all = list.bounds == (Look::ALWAYS, Look::ALWAYS)
            && !list.has_affixes()
            && self.min_cost == 0;
        let bounds = (may_match_all && list.forward_count() > 1)
            .then(|| approx::Bounds::new(list, settings.costs, settings.percent))?;
        let is_deleted = |&index: &usize| {
            let costs = bounds.of(index);
            (1..=(costs.most / costs.delete) as usize).contains(&list.own_min_len(index))
                && !list.around_errors(index)[1].has_looks()
        };
        let mut deleted = (0..list.forward_count()).filter(is_deleted);
        let first = deleted.next()?;
        let others = Some(deleted.count())
            .filter(|&count| count > 0)
            .map_or(String::new(), |count| format!(", as do {count} more"));
        Some(format!(
            "the errors could delete all of '{}', so it matches every line{others}; -k 10% gives each pattern errors by its length",
            self.patterns.names()[first]
        ))
    }
}

/// Each pattern with the affixes written around it, for what reads patterns only as text.
fn joined(
    patterns: &[&str],
    Affixes { prefix, suffix }: Affixes,
    syntax: Syntax,
) -> Result<Vec<String>, Error> {
    let join = |pattern: &&str| match syntax {
        _ if prefix.is_empty() && suffix.is_empty() => Ok(pattern.to_string()),
        Syntax::Fixed => Ok([prefix, pattern, suffix].concat()),
        Syntax::Rust => Ok(format!("(?:{prefix})(?:{pattern})(?:{suffix})")),
        _ => Err(Error::Refused(
            "under -E and -G, groups do not go with --exact-prefix or --exact-suffix".into(),
        )),
    };
    patterns.iter().map(join).collect()
}

fn compile_groups(
    patterns: &[&str],
    options: Options,
    uses_pcre: bool,
) -> Result<Box<dyn Groups>, Error> {
    Ok(match uses_pcre {
        #[cfg(feature = "pcre2")]
        true => Box::new(compile_pcre(patterns, options)?),
        _ => Box::new(SpanGroups::new(patterns, options)?),
    })
}

#[cfg(feature = "pcre2")]
fn compile_pcre(patterns: &[&str], options: Options) -> Result<Pcre, Error> {
    Pcre::new(patterns, options, simd::level())
}

#[cfg(not(feature = "pcre2"))]
fn compile_pcre(_: &[&str], _: Options) -> Result<Exact, Error> {
    Err(Error::Refused("-P is not available: this build lacks the pcre2 feature".into()))
}
