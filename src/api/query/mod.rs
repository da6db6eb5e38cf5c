//! A search that is compiled once, and run on any inputs. The command runs its searches through this.

pub(super) mod builder;
mod lines;
mod matchers;
pub(super) mod patterns;
mod records;
pub(super) mod refusals;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::{fmt, io};

pub use builder::{CountBy, QueryBuilder, QueryKind};
use lines::CompiledLines;

use super::EditCosts;
use crate::engines::approx::LeastCost;
use crate::engines::distance::MOST_PRICE;
use crate::engines::matcher::Matcher;
use crate::engines::subseq::Queries;
use crate::engines::tree::{Spelling, find, paths};
use crate::index::{IndexUse, Lookup};
use crate::input::Inputs;
use crate::pattern::{Case, Error, Pattern, Syntax};
use crate::records::FieldSet;
use crate::search::{
    self, Binary, Census, Condition, Counted, Demand, Discarded, Framing, HitRules, LineQuery,
    LineSearch, Output, PhraseSettings, Purpose, Settings, Sink, Summary, Tally, TextTally,
    TreeEngine, TreeQuery, TreeSearch, UnitKind, WholeQuery, WholeSearch,
};

/// What to search for. It is compiled once, never changes, and may be shared among threads.
///
/// ```
/// use pmgrep::{EditCosts, Query};
///
/// let query = Query::builder().pattern("timeout").errors(EditCosts::within(1)).not("retry").build()?;
/// let log = "timout, retry\nok\ntimeout in db\n";
/// let hits: Vec<_> = query.search_reader("app.log", log.as_bytes()).hits().collect::<Result<_, _>>()?;
/// assert_eq!((hits.len(), hits[0].number(), hits[0].bytes()), (1, 3, &b"timeout in db\n"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Query(Arc<Compiled>);

struct Compiled {
    settings: QueryBuilder,
    form: Form,
}

enum Form {
    Lines(CompiledLines),
    Whole(WholeQuery),
    Trees(TreeQuery),
}

impl QueryBuilder {
    /// Compiles the query.
    pub fn build(mut self) -> Result<Query, Error> {
        let options = &mut self.options;
        options.subsequence =
            matches!(self.kind, QueryKind::Subsequence | QueryKind::WholeSubsequence);
        options.case = if self.sequences { Case::Insensitive } else { options.case };
        if self.error_percent.is_some() {
            self.errors.get_or_insert(EditCosts::within(0)).costs.most = MOST_PRICE;
        }
        if self.best {
            self.errors.get_or_insert(EditCosts::within(MOST_PRICE));
        }
        if self.perl_if_needed && self.options.syntax == Syntax::Rust {
            let pattern = Pattern::new(&self.all_patterns(), self.options);
            self.perl |= matches!(pattern, Err(Error::Syntax { .. }));
        }
        self.check()?;
        self.options.multiline = self.options.multiline && self.crosses_lines()?;
        let form = match self.kind {
            QueryKind::WholeSubsequence => Form::Whole(self.compile_whole()?),
            QueryKind::TreeNodes | QueryKind::TreePaths => Form::Trees(self.compile_trees()?),
            // Until the least cost is known, only the units and the line ends are of use.
            _ if self.best => Form::Lines(self.within(self.min_cost).compile_lines()?),
            _ => Form::Lines(self.compile_lines()?),
        };
        Ok(Query(Arc::new(Compiled { settings: self, form })))
    }

    fn within(&self, max_cost: u32) -> Self {
        let mut settings = self.clone();
        settings.errors.iter_mut().for_each(|errors| errors.costs.most = max_cost);
        settings
    }

    fn compile_whole(&self) -> Result<WholeQuery, Error> {
        let names = self.patterns.with_line_ends();
        let queries = Queries::new(Pattern::new(&names, self.options)?, self.window);
        if self.structure.is_some() && !queries.are_unbounded() {
            return Err(Error::Refused("--levels does not go with -w or -x".into()));
        }
        let names = names.into_iter().map(String::from).collect();
        Ok(WholeQuery { queries, names, invert: self.invert, structure: self.structure })
    }

    fn compile_trees(&self) -> Result<TreeQuery, Error> {
        let texts = self.patterns.with_line_ends();
        let ignore_case = self.options.case == Case::Insensitive;
        let spelling = Spelling { ignore_case, verbatim: self.options.verbatim };
        let name = self.engine.as_deref();
        let engine = match (self.kind, &*texts) {
            (QueryKind::TreePaths, _) => {
                let engine = engine_named(
                    name,
                    &paths::Engine::ALL.map(|it| (it.name(), it)),
                    "is unknown",
                )?;
                TreeEngine::Paths(paths::Paths::new(&texts, spelling, engine)?)
            }
            (_, [pattern]) => {
                let engine =
                    engine_named(name, &find::Engine::ALL.map(|it| (it.name(), it)), "is unknown")?;
                let compile = |pattern: &str, settings| {
                    let finder = find::Finder::new(pattern, settings)?;
                    let fits =
                        finder.check(self.tree_format.is_some_and(|format| format.is_data()));
                    fits.map(|()| finder)
                        .map_err(|error| Error::Refused(format!("{error}; --ordered has none")))
                };
                let settings = find::Settings { spelling, engine, ..self.tree };
                // A node is dropped for what it holds, whether or not a node below it holds that too.
                let excluded = self.not.iter().map(|it| {
                    compile(it, find::Settings { deepest: false, ..settings })
                        .map_err(|it| it.within("--not"))
                });
                let mut names = records::FieldNames::default();
                let (tests, chosen, form) = self.tests_and_chosen(&mut names)?;
                let has_rules = !(self.not.is_empty() && names.0.is_empty());
                let (finder, excluded) =
                    (compile(pattern, settings)?, excluded.collect::<Result<_, _>>()?);
                let rules = has_rules.then(|| HitRules {
                    excluded,
                    fields: FieldSet::new(names.0, None, None),
                    tests,
                    chosen,
                    form,
                });
                TreeEngine::Find(finder, rules.map(Box::new))
            }
            _ => return Err(Error::Refused("a search for nodes takes one pattern".into())),
        };
        Ok(TreeQuery::new(engine, self.tree_format, !texts.iter().all(|text| text.is_ascii())))
    }
}

/// The engine of this name among `all`, or with no name the default. `fault` ends the message.
fn engine_named<E: Copy + Default>(
    name: Option<&str>,
    all: &[(&str, E)],
    fault: &str,
) -> Result<E, Error> {
    let Some(name) = name else { return Ok(E::default()) };
    let found = all.iter().find(|(known, _)| *known == name).map(|&(_, engine)| engine);
    found.ok_or_else(|| Error::Refused(format!("--engine {name} {fault}")))
}

impl Query {
    /// Settings with no pattern yet.
    pub fn builder() -> QueryBuilder {
        QueryBuilder::default()
    }

    /// A search for the lines that a compiled pattern matches, or with `invert` for the others.
    pub(super) fn of_matcher(matcher: Arc<dyn Matcher>, invert: bool) -> Self {
        let form = Form::Lines(CompiledLines::of(Condition::of(matcher, invert)));
        Self(Arc::new(Compiled { settings: QueryBuilder::default(), form }))
    }

    /// What is likely to be a mistake in the settings.
    pub fn warnings(&self) -> Vec<String> {
        let Form::Lines(lines) = &self.0.form else { return Vec::new() };
        let of_list =
            self.settings().deletion_warning(lines.whole_condition().any_of[0].matcher.pattern());
        lines.warning().into_iter().chain(of_list).collect()
    }

    /// Which engines were chosen and why, as the command's `--explain` says it.
    pub fn explain(&self) -> String {
        self.explain_for(false)
    }

    pub(crate) fn explain_for(&self, has_subsequence_index: bool) -> String {
        match &self.0.form {
            Form::Lines(_) => self.matchers().map(|it| it.plan().to_string()).collect(),
            Form::Whole(whole) => whole.plan(has_subsequence_index).to_string(),
            Form::Trees(trees) => trees.plan().to_string(),
        }
    }

    /// How many bytes each engine has searched, by its name, in all the searches that have ended.
    pub fn bytes_by_engine(&self) -> BTreeMap<&'static str, u64> {
        let mut totals = BTreeMap::new();
        for (name, bytes) in
            self.matchers().flat_map(Matcher::bytes_by_engine).filter(|it| it.1 > 0)
        {
            *totals.entry(name).or_insert(0) += bytes;
        }
        totals
    }

    fn matchers(&self) -> impl Iterator<Item = &dyn Matcher> {
        let lines = if let Form::Lines(lines) = &self.0.form { Some(lines) } else { None };
        lines.into_iter().flat_map(|lines| lines.whole_condition().matchers())
    }

    pub(crate) fn settings(&self) -> &QueryBuilder {
        &self.0.settings
    }

    /// The sink that counts what the settings say, if they say so.
    pub(crate) fn tally(&self) -> Option<Box<dyn Tally + '_>> {
        match &self.0.form {
            Form::Lines(lines) => lines.tally(self.settings()),
            _ => self
                .settings()
                .count_by
                .as_ref()
                .map(|_| Box::new(TextTally::new(Counted::Values)) as _),
        }
    }

    /// Makes the query and the inputs ready for each other. A query for the least cost reads all the
    /// inputs here, and gives way to one with that bound.
    pub(crate) fn prepare(&self, inputs: &mut Inputs, settings: &mut Settings) -> io::Result<Self> {
        let own = self.settings();
        settings.reading.terminator = if own.options.null_data { 0 } else { b'\n' };
        settings.reading.records = own.sequences;
        settings.reading.declares_encoding = matches!(self.0.form, Form::Trees(_));
        settings.busy = Arc::clone(&own.busy);
        settings.names_lines = own.perl || own.perl_if_needed;
        settings.phrases.is_engine_forced = own.engine.is_some();
        settings.top = own.top.filter(|_| own.options.subsequence);
        settings.merges = own.records.merges;
        settings.reads_times = own.reads_times();
        if own.options.multiline {
            settings.binary = settings.binary.for_whole_texts();
        }
        if own.count_by.is_some() && settings.binary == Binary::Guarded {
            // Counts cannot garble a terminal as lines can, so they are taken as -c takes them.
            settings.binary = Binary::SkippedInWalks;
        }
        if own.per_file || own.best {
            *inputs = inputs.replay()?;
        }
        match &self.0.form {
            Form::Lines(lines) if own.best => {
                self.at_least_cost(lines, inputs, settings).map_err(io::Error::other)
            }
            _ => Ok(self.clone()),
        }
    }

    fn at_least_cost(
        &self,
        lines: &CompiledLines,
        inputs: &Inputs,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let own = self.settings();
        let pattern = Pattern::with_affixes(&own.patterns.lines(), own.affixes(), own.options)?;
        let least = own
            .error_settings()?
            .map(|errors| LeastCost::new(pattern, errors, &own.busy))
            .transpose()?;
        let mut query = LineQuery { per_file: None, ..lines.query.clone() };
        if let UnitKind::Run(rules) = &mut query.unit {
            // Where a text may be cut depends on the bound.
            rules.cuts = None;
        }
        let phrases = PhraseSettings::default();
        let settings = &Settings {
            demand: Demand::Count,
            max_count: None,
            top: None,
            merges: false,
            phrases,
            ..settings.clone()
        };
        let purpose = Purpose::Survey(&|lines| least.iter().for_each(|least| least.observe(lines)));
        search::search(
            &LineSearch { query: &query, settings, purpose, census: Census::default() },
            inputs.clone(),
            settings,
            None,
            &mut Discarded,
        );
        settings.progress.iter().for_each(|bytes_read| bytes_read.store(0, Relaxed));
        let settings = own.within(least.and_then(|it| it.least()).unwrap_or(own.min_cost));
        let form = Form::Lines(settings.compile_lines()?);
        Ok(Self(Arc::new(Compiled { settings, form })))
    }

    /// Searches all the inputs, unless it is stopped. It must be what [`Query::prepare`] gave for them.
    pub(crate) fn run(
        &self,
        mut inputs: Inputs,
        settings: &Settings,
        sink: &dyn Sink,
        framing: Option<&dyn Framing>,
        output: &mut dyn Output,
    ) -> Summary {
        let lookup = self.lookup(settings);
        lookup.iter().for_each(|lookup| inputs.take_listings_from(Arc::clone(lookup) as _));
        let settings = &Settings { lookup: lookup.clone(), ..settings.clone() };
        let summary = match &self.0.form {
            Form::Lines(lines) => {
                search::search_lines(&lines.query, inputs, settings, sink, framing, output)
            }
            Form::Whole(query) => search::search(
                &WholeSearch { query, settings, sink },
                inputs,
                settings,
                framing,
                output,
            ),
            Form::Trees(query) => search::search(
                &TreeSearch { query, sink, lookup: lookup.as_deref() },
                inputs,
                settings,
                framing,
                output,
            ),
        };
        Summary { index_notes: lookup.map_or(String::new(), |it| it.explanation()), ..summary }
    }

    fn lookup(&self, settings: &Settings) -> Option<Arc<Lookup>> {
        let (query, own) = (self.clone(), settings.clone());
        let ask = move || match &query.0.form {
            Form::Lines(lines) => lines.query.index_request(&own),
            Form::Trees(trees) => trees.index_request(&own),
            Form::Whole(_) => Err("--whole reads every text"),
        };
        (settings.index_use != IndexUse::None)
            .then(|| Lookup::new(settings.index_use, settings.explains, ask).into())
    }
}

impl fmt::Debug for Query {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Query").field(self.settings()).finish()
    }
}
