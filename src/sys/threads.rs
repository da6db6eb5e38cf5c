//! Starts threads, for those layers that share out work.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex};

/// Engines that are built late recurse over the pattern, as the first does on the main thread.
pub const STACK_SIZE: usize = 8 << 20;

/// The number of threads that was `asked` for, or else one for each core.
pub fn count(asked: Option<NonZeroUsize>) -> usize {
    const MOST: usize = 256;
    // Asking the system takes longer than searching a small file, so it is put off.
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    asked.map_or_else(|| *CORES, usize::from).min(MOST)
}

/// Runs `own` beside up to `count` threads that run `help`. Fewer threads only take longer.
pub fn with_helpers(count: usize, help: impl Fn() + Sync, own: impl FnOnce()) {
    std::thread::scope(|scope| {
        let spawn = |_| {
            std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &help).map(drop)
        };
        let _ = (0..count).try_for_each(spawn);
        own();
    });
}

/// Runs `work` on each of `jobs`, which up to `threads` threads take in order.
pub fn share_out<J>(threads: usize, jobs: impl Iterator<Item = J> + Send, work: impl Fn(J) + Sync) {
    if threads <= 1 {
        return jobs.for_each(work);
    }
    let jobs = Mutex::new(jobs);
    let take_jobs = || std::iter::from_fn(|| lock(&jobs).next()).for_each(&work);
    with_helpers(threads - 1, take_jobs, take_jobs);
}

/// How many threads of one search are at work, so that helpers start only where cores are idle.
#[derive(Debug, Default)]
pub struct BusyThreads(AtomicUsize);

/// Counts its thread as busy while it lives.
pub struct Busy<'a>(&'a BusyThreads);

impl BusyThreads {
    pub fn enter(&self) -> Busy<'_> {
        self.0.fetch_add(1, Relaxed);
        Busy(self)
    }

    /// How many of `threads` are idle. The caller's is not, whether or not it has entered.
    pub fn idle_among(&self, threads: usize) -> usize {
        threads.saturating_sub(self.0.load(Relaxed).max(1))
    }
}

impl Drop for Busy<'_> {
    fn drop(&mut self) {
        self.0.0.fetch_sub(1, Relaxed);
    }
}

/// A caller's panic is caught before it passes a lock, so a poisoned one needs no handling.
pub fn lock<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
