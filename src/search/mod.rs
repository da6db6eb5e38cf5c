//! The driver that all searches share: inputs, blocks, units, a condition, a sink.
//!
//! [`search`] shares inputs among threads, and hands each text to a [`TextSearch`], which as a rule
//! shares the text's blocks among threads too. A block is cut into units, a [`Condition`] selects
//! some, and a [`Sink`] gets those on the thread that found them. What the sinks write reaches an
//! [`Output`] in the order of the inputs. Both may stop the search.

mod blocks;
mod channel;
mod condition;
mod context;
mod driver;
mod evaluator;
mod fields;
mod index_request;
mod lines;
mod matches;
mod merge;
mod one_input;
mod output;
mod phrases;
mod presentation;
mod ranking;
mod run;
mod selection;
mod settings;
mod sink;
mod stored;
mod tally;
mod text_search;
mod trees;
mod units;
mod whole;

pub use condition::{Condition, Term};
pub use context::Unit;
pub use driver::{Summary, search};
pub use fields::{Census, RecordQuery};
pub use lines::{LineQuery, LineSearch, Purpose, search_lines};
pub use matches::Matches;
pub use output::{Discarded, Framing, Notice, NoticeKind, Output, TextInfo, Totals};
pub use phrases::{PhraseSettings, Strategy, StrategyChoice};
pub use presentation::{Naming, Parts, Presentation, Template};
pub use selection::Selection;
pub use settings::{Binary, ContextLines, ContextRules, Demand, Settings};
pub use sink::{OutputBuffer, Sink};
pub use tally::{Counted, PatternTally, Tally, TextTally};
pub use trees::{HitRules, TreeEngine, TreeQuery, TreeSearch};
pub use units::{Cuts, Joining, RecordRules, RecordStart, RunRules, UnitKind};
pub use whole::{Structure, WholeQuery, WholeSearch};
