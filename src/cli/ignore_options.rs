//! The options that say which ignore files a walk obeys.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use crate::input::{IgnoreSources, WalkRules};

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Ignore files")]
pub struct IgnoreOptions {
    /// Obey this file of gitignore rules too, below all others; may be repeated
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    ignore_file: Vec<PathBuf>,
    /// Match the rules of ignore files in any case
    #[arg(long)]
    ignore_file_case_insensitive: bool,
    /// Pass over .ignore files, and in rg .rgignore files
    #[arg(long)]
    no_ignore_dot: bool,
    /// Pass over all of git's rules
    #[arg(long)]
    no_ignore_vcs: bool,
    /// Pass over .git/info/exclude
    #[arg(long)]
    no_ignore_exclude: bool,
    /// Pass over git's core.excludesFile
    #[arg(long)]
    no_ignore_global: bool,
    /// Pass over the ignore files in directories above the one that is searched
    #[arg(long)]
    no_ignore_parent: bool,
    /// Pass over every --ignore-file
    #[arg(long)]
    no_ignore_files: bool,
    /// Obey git's rules outside repositories too
    #[arg(long)]
    no_require_git: bool,
    /// Hide warnings about ignore files
    #[arg(long)]
    no_ignore_messages: bool,
}

impl IgnoreOptions {
    pub fn sources(&self, rules: WalkRules) -> IgnoreSources {
        IgnoreSources {
            plain: !self.no_ignore_dot,
            git: !self.no_ignore_vcs,
            git_exclude: !self.no_ignore_exclude,
            git_global: !self.no_ignore_global,
            parents: !self.no_ignore_parent,
            named: if self.no_ignore_files { Vec::new() } else { self.ignore_file.clone() },
            requires_repository: !self.no_require_git,
            ignores_case: self.ignore_file_case_insensitive,
            warns: !self.no_ignore_messages,
            rules,
        }
    }
}
