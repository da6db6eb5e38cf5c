//! Says how inputs are searched, which is known only once they are open: the text of `--explain`,
//! and warnings of options that could not apply.

use std::sync::{Arc, Mutex};

use crate::api::driver::{PhraseSettings, Strategy, StrategyChoice};
use crate::engines::Plan;
use crate::sys::stdio;
use crate::sys::threads::lock;

pub struct StrategyNotes {
    asked: PhraseSettings,
    /// What the matchers say of themselves, if an explanation is wanted.
    engines: Option<String>,
    /// Whether a strategy is named even for an input that has no phrases.
    always_names_strategy: bool,
    /// Each note is given once.
    said: Mutex<Vec<String>>,
}

pub fn strategy_name(strategy: Strategy) -> &'static str {
    ["auto", "phrases", "sets", "decode"][strategy as usize]
}

impl StrategyNotes {
    /// Makes `settings` report to the notes, if there can be any. `unpacks_all` stands for `-z`.
    pub fn observe(
        settings: &mut PhraseSettings,
        engines: Option<String>,
        unpacks_all: bool,
    ) -> Arc<Self> {
        let has_options = settings.tau.is_some() || settings.strategy != Strategy::Auto;
        let is_needed = has_options || engines.is_some();
        let notes = Arc::new(Self {
            asked: settings.clone(),
            engines,
            always_names_strategy: unpacks_all || has_options,
            said: Mutex::default(),
        });
        if is_needed {
            let notes = Arc::clone(&notes);
            settings.observer = Some(Arc::new(move |choice| notes.take(choice)));
        }
        notes
    }

    /// Explains the engines even if no input was opened.
    pub fn finish(&self) {
        if lock(&self.said).is_empty() {
            self.engines.iter().for_each(|engines| stdio::say(engines));
        }
    }

    fn take(&self, choice: StrategyChoice) {
        let StrategyChoice { strategy, reason, .. } = choice;
        let warning = match strategy {
            Strategy::Decode if self.asked.tau.is_some() => Some(match self.asked.strategy {
                Strategy::Decode => "--tau does not apply under --strategy decode".into(),
                _ => format!("--tau does not apply, since {reason}"),
            }),
            Strategy::Phrases if self.asked.strategy == Strategy::Sets => {
                Some(format!("--strategy phrases is used, since {reason}"))
            }
            _ => None,
        };
        let explanation = self.engines.as_ref().map(|engines| self.explanation(choice, engines));
        let mut said = lock(&self.said);
        for note in
            explanation.into_iter().chain(warning.map(|it| format!("pmgrep: warning: {it}\n")))
        {
            if !said.contains(&note) {
                stdio::say(&note);
                said.push(note);
            }
        }
    }

    fn explanation(&self, choice: StrategyChoice, engines: &str) -> String {
        let strategy = strategy_name(choice.strategy);
        match choice.engine {
            Some(engine) => {
                let first_line = engines.lines().next().unwrap_or_default();
                Plan::new(engine, choice.reason)
                    .with("strategy", strategy)
                    .with("tau", self.asked.tau.map_or(1, usize::from).to_string())
                    .with("decoded lines go to", first_line.trim_start_matches("engine: "))
                    .to_string()
            }
            None if choice == StrategyChoice::NOT_PHRASES && !self.always_names_strategy => {
                engines.into()
            }
            None => format!("{engines}strategy: {strategy}\nreason for it: {}\n", choice.reason),
        }
    }
}
