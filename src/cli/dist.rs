//! `pmgrep dist`

use clap::Args;

use crate::cli::Status;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {}

impl Arguments {
    pub(in crate::cli) fn run(self) -> anyhow::Result<Status> {
        anyhow::bail!("dist is not built yet")
    }
}
