//! Prints the records of some logs that mention a timeout, with up to one typo, and a payment, and that
//! were not retried. Gzipped logs are read too, and only in part if `pmgrep index` has covered them.
//!
//! Usage: `cargo run --example logs DIR`

use std::io::Write;

use pmgrep::{EditCosts, Query};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let query = Query::builder()
        .pattern("connection timeout")
        .errors(EditCosts::within(1))
        .and("payment")
        .not("retried")
        .record_start(r"^\d{4}-")
        .build()?;
    let mut out = std::io::stdout().lock();
    for hit in query.search(std::env::args_os().skip(1)).unpack_in_walks(true).hits() {
        let hit = hit?;
        write!(out, "{}:{}:", hit.path().display(), hit.number())?;
        out.write_all(hit.bytes())?;
    }
    Ok(())
}
