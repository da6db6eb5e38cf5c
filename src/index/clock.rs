//! Tells when a file's stamp can be trusted to show every later change.
//!
//! A file system's clock moves in ticks, so a second write within the tick of the first leaves the
//! stamp as it was. A file is therefore read only after the tick of its last change is over, and
//! after any write through a memory map has been made to count as a change.

use std::fs::File;
use std::time::{Duration, Instant};

use crate::sys::stamp::{Stamp, expose_mapped_writes};

const SECOND: i64 = 1_000_000_000;

/// Linux's clock for files moves every 10 ms at the slowest, and exFAT rounds to 10 ms.
const FINE_TICK: i64 = SECOND / 25;

/// FAT counts in steps of two seconds.
const COARSE_TICK: i64 = 2 * SECOND + FINE_TICK;

/// The clock of the file system, which on a server may differ from that of this machine.
#[derive(Clone, Copy)]
pub struct FileClock {
    start: i64,
    started: Instant,
}

impl FileClock {
    /// `written` is the stamp of a file that has just been written.
    pub fn new(written: Stamp) -> Self {
        Self { start: written.changed, started: Instant::now() }
    }

    /// Returns when every later write will change `stamp`, or `false` at once if that cannot be had.
    pub fn settle(&self, file: &File, stamp: Stamp) -> bool {
        let Some(wait) = self.wait_for(stamp) else { return false };
        std::thread::sleep(wait);
        expose_mapped_writes(file);
        true
    }

    /// Whether every later change will change `stamp`.
    pub fn has_settled(&self, stamp: Stamp) -> bool {
        self.wait_for(stamp).is_some_and(|wait| wait.is_zero())
    }

    /// How long to wait before reading a file. `None` if it is still changing, or dated in the
    /// future. The waits of one run end within two ticks of its start.
    fn wait_for(&self, stamp: Stamp) -> Option<Duration> {
        let tick = if stamp.changed % SECOND == 0 { COARSE_TICK } else { FINE_TICK };
        let age_at_start = self.start.saturating_sub(stamp.changed);
        let settles = Duration::from_nanos(tick.saturating_sub(age_at_start).max(0) as u64);
        let wait = settles.saturating_sub(self.started.elapsed());
        (wait.is_zero() || age_at_start >= -tick).then_some(wait)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_only_after_the_tick_of_its_last_change() {
        let at = |changed| Stamp { device: 1, inode: 1, size: 1, modified: 0, changed };
        let now = 1000 * SECOND + 5;
        // An instant in the future makes the time that has passed stay zero.
        let started = Instant::now() + Duration::from_secs(3600);
        let wait = |changed| FileClock { start: now, started }.wait_for(at(changed));
        assert_eq!(wait(now - SECOND), Some(Duration::ZERO));
        assert_eq!(wait(now), Some(Duration::from_millis(40)));
        assert_eq!(wait(999 * SECOND), Some(Duration::from_nanos(1_039_999_995)));
        assert_eq!(wait(now + SECOND), None);
    }
}
