//! Maps a file into memory, and survives its being cut short.
//!
//! Reading a page that is no longer in the file raises SIGBUS. A handler puts zeros in place of the
//! rest of the map and raises a flag, which readers check before they trust what they have seen.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use memmap2::Mmap;

/// The memory that one page table maps, under one lock.
const PAGE_TABLE_SPAN: usize = 2 << 20;

pub struct Mapped {
    // Declared first, so that the range is forgotten before it is unmapped.
    watch: guard::Watch,
    map: Mmap,
    /// What a message calls the file, if it is not the one that the message is about.
    pub name: Option<String>,
}

/// The text of a file, as another file keeps it.
#[derive(Clone)]
pub struct StoredText {
    pub map: Arc<Mapped>,
    pub bytes: Range<usize>,
    /// Where it started in its own file.
    pub offset: u64,
}

impl Mapped {
    /// `None` if the file cannot be mapped safely, in which case it can still be read.
    pub fn new(file: &File) -> Option<Self> {
        // SAFETY: another process may change the file under the map. Every use of the bytes is
        // bounds-checked, and code that needs a `str` must copy them before it validates them. So a
        // change can give wrong results, as it can with reads, but no wild access. Pages that vanish
        // are handled by the guard.
        let map = unsafe { Mmap::map(file) }.ok()?;
        Some(Self { watch: guard::Watch::new(&map)?, map, name: None })
    }

    /// They may change at any time, so no `str` may borrow them.
    pub fn bytes(&self) -> &[u8] {
        &self.map
    }

    /// Spares the system from noting the use of each page, and lets it read further ahead.
    pub fn expect_one_pass(&self) {
        #[cfg(unix)]
        let _ = self.map.advise(memmap2::Advice::Sequential);
    }

    /// Lets go of the stretches that end within `done`. Threads can do that side by side, while
    /// unmapping all at the end keeps one busy for up to a third of a quick search.
    pub fn release_behind(&self, done: Range<usize>, threads: usize) {
        // Each release interrupts the other threads, so the more there are, the rarer it is.
        let stretch = threads * PAGE_TABLE_SPAN;
        let [start, end] = [done.start, done.end].map(|at| at - at % stretch);
        if start < end {
            self.release(start..end);
        }
    }

    /// Lets go of whole pages, which come back if they are read again.
    #[allow(unused_variables)]
    pub fn release(&self, range: Range<usize>) {
        #[cfg(target_os = "linux")]
        // SAFETY: the map is read-only, so dropping its pages changes none of its bytes.
        let _ = unsafe {
            self.map.unchecked_advise_range(
                memmap2::UncheckedAdvice::DontNeed,
                range.start,
                range.len(),
            )
        };
    }

    /// Fails if some bytes were read as zeros because the file no longer had them.
    #[inline]
    pub fn check(&self) -> io::Result<()> {
        if self.watch.tripped() {
            let name = self.name.as_deref().unwrap_or("the file");
            Err(io::Error::other(format!("{name} shrank while it was being read")))
        } else {
            Ok(())
        }
    }
}

#[cfg(unix)]
mod guard {
    use std::sync::OnceLock;
    use std::sync::atomic::Ordering::SeqCst;
    use std::sync::atomic::{AtomicBool, AtomicUsize};

    /// The addresses of one map. It is free while `start` is 0, and matches nothing while `end` is.
    struct Slot {
        start: AtomicUsize,
        end: AtomicUsize,
        tripped: AtomicBool,
    }

    static SLOTS: [Slot; 128] = [const {
        Slot {
            start: AtomicUsize::new(0),
            end: AtomicUsize::new(0),
            tripped: AtomicBool::new(false),
        }
    }; 128];

    /// The page size and the handler that was there before.
    static INSTALLED: OnceLock<Option<(usize, libc::sigaction)>> = OnceLock::new();

    pub struct Watch(&'static Slot);

    impl Watch {
        pub fn new(map: &[u8]) -> Option<Self> {
            INSTALLED.get_or_init(install).as_ref()?;
            let start = map.as_ptr() as usize;
            let slot = SLOTS
                .iter()
                .find(|slot| slot.start.compare_exchange(0, start, SeqCst, SeqCst).is_ok())?;
            slot.tripped.store(false, SeqCst);
            slot.end.store(start + map.len(), SeqCst);
            Some(Self(slot))
        }

        pub fn tripped(&self) -> bool {
            self.0.tripped.load(SeqCst)
        }
    }

    impl Drop for Watch {
        fn drop(&mut self) {
            self.0.end.store(0, SeqCst);
            self.0.start.store(0, SeqCst);
        }
    }

    fn install() -> Option<(usize, libc::sigaction)> {
        // SAFETY: all zeros is a valid `sigaction`, both pointers are to live values, and the
        // handler has the signature that SA_SIGINFO asks for.
        unsafe {
            let (mut action, mut previous): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
            action.sa_sigaction = on_bus_error as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO;
            let page = usize::try_from(libc::sysconf(libc::_SC_PAGESIZE)).ok()?;
            (libc::sigaction(libc::SIGBUS, &action, &mut previous) == 0).then_some((page, previous))
        }
    }

    extern "C" fn on_bus_error(
        signal: libc::c_int,
        info: *mut libc::siginfo_t,
        _: *mut libc::c_void,
    ) {
        let Some(Some((page, previous))) = INSTALLED.get() else { return };
        // SAFETY: the kernel passes a valid `siginfo_t`, which for SIGBUS holds an address.
        let address = unsafe { (*info).si_addr() } as usize;
        for slot in &SLOTS {
            let start = slot.start.load(SeqCst);
            let end = slot.end.load(SeqCst);
            // If the start has not changed meanwhile, the two bounds belong to one map.
            if start != 0 && (start..end).contains(&address) && slot.start.load(SeqCst) == start {
                slot.tripped.store(true, SeqCst);
                let first = address - address % page;
                let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
                // SAFETY: the range lies in a map of ours, which the faulting thread keeps alive.
                // `mmap` is a plain system call, so a handler may make it.
                let zeros =
                    unsafe { libc::mmap(first as _, end - first, libc::PROT_READ, flags, -1, 0) };
                if zeros != libc::MAP_FAILED {
                    return;
                }
            }
        }
        // SAFETY: `previous` came from `sigaction`. The fault recurs, and goes to that handler.
        unsafe { libc::sigaction(signal, previous, std::ptr::null_mut()) };
    }
}

/// Windows refuses to shorten a file that is mapped.
#[cfg(not(unix))]
mod guard {
    pub struct Watch;

    impl Watch {
        pub fn new(_: &[u8]) -> Option<Self> {
            Some(Self)
        }

        pub fn tripped(&self) -> bool {
            false
        }
    }
}
