//! A `Query` as an editor or a server would embed it.

use std::io::{self, Read};
use std::ops::ControlFlow::{Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use pmgrep::{Cancel, CountBy, EditCosts, Error, Query, QueryKind, SearchError};

/// The same line without end.
struct Endless;

impl Read for Endless {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        into.iter_mut().zip(b"hit\n".iter().cycle()).for_each(|(to, from)| *to = *from);
        Ok(into.len() / 4 * 4)
    }
}

fn lines_of(query: &Query, text: &'static str) -> Vec<String> {
    let hits = query.search_reader("text", text.as_bytes()).hits();
    hits.map(|hit| String::from_utf8(hit.unwrap().bytes().to_vec()).unwrap()).collect()
}

fn large_folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in 0..8 {
        std::fs::write(folder.path().join(name.to_string()), "a hit\nmiss\n".repeat(100_000))
            .unwrap();
    }
    folder
}

#[test]
fn one_query_serves_several_threads() {
    let query =
        Query::builder().pattern("timeout").errors(EditCosts::within(1)).and("pay").not("retried");
    let query = query.record_start("^[0-9]").build().unwrap();
    let log = "1 timout\n payment\n2 timeout\n payment retried\n3 timeout\n";
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert_eq!(lines_of(&query, log), ["1 timout\n", " payment\n"]));
        }
    });
}

#[test]
fn every_kind_of_search_gives_hits() {
    let of = |kind, pattern| Query::builder().kind(kind).pattern(pattern).build().unwrap();
    assert_eq!(lines_of(&of(QueryKind::Subsequence, "ac"), "abc\nca\n"), ["abc\n"]);
    assert_eq!(lines_of(&of(QueryKind::WholeSubsequence, "ac"), "a\nc\n"), ["ac"]);
    assert_eq!(
        lines_of(&of(QueryKind::TreeNodes, "b(c)"), "<a><b><c/></b><b/></a>"),
        ["<b><c/></b>"]
    );
    assert_eq!(lines_of(&of(QueryKind::TreePaths, "a/c"), "<a><b><c/></b></a>"), ["<c/>"]);
    let best = Query::builder().pattern("kitten").best(true).build().unwrap();
    assert_eq!(lines_of(&best, "sitting\nmitten\n"), ["mitten\n"]);
    let tally = Query::builder().pattern("[ab]").count_by(CountBy::Match).build().unwrap();
    let rows = tally.search_reader("text", &b"a b\nb\n"[..]).tally().unwrap();
    assert_eq!(rows, [(2, b"b".to_vec()), (1, b"a".to_vec())]);
}

#[test]
fn settings_with_no_meaning_together_are_refused() {
    let built = Query::builder().pattern("a").invert(true).count_by(CountBy::Match).build();
    assert!(matches!(built, Err(Error::Refused(why)) if why.contains("-v")));
}

#[test]
fn a_cancel_ends_a_search_that_would_never_end() {
    let cancel = Cancel::default();
    let query = Query::builder().pattern("absent").build().unwrap();
    let own = cancel.clone();
    let search = query.search_reader("endless", Endless).cancelled_by(&cancel);
    let search = search.on_progress(move |bytes| {
        if bytes > 0 {
            own.cancel()
        }
    });
    assert!(matches!(search.count(), Err(SearchError::Cancelled)));
}

#[test]
fn an_iterator_that_is_dropped_lets_go_of_its_input() {
    struct Watched(#[expect(dead_code)] std::sync::mpsc::Sender<()>);
    impl Read for Watched {
        fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
            Endless.read(into)
        }
    }
    let (sender, dropped) = std::sync::mpsc::channel();
    let query = Query::builder().pattern("hit").build().unwrap();
    let numbers: Vec<u64> = query
        .search_reader("endless", Watched(sender))
        .hits()
        .take(3)
        .map(|hit| hit.unwrap().number())
        .collect();
    assert_eq!(numbers, [1, 2, 3]);
    assert!(dropped.recv().is_err());
}

#[test]
fn a_panic_in_the_sink_unwinds_in_the_caller() {
    let folder = large_folder();
    let search =
        Query::builder().pattern("hit").build().unwrap().search([folder.path()]).threads(4);
    let mut seen = 0;
    let panic = catch_unwind(AssertUnwindSafe(|| {
        search.for_each(|_| {
            seen += 1;
            if seen == 150_000 { panic!("in the sink") } else { Continue(()) }
        })
    }));
    assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"in the sink"));
    assert_eq!(seen, 150_000);
    assert_eq!(search.count().unwrap().selected, 800_000);
}

#[cfg(target_os = "linux")]
#[test]
fn a_search_without_maps_maps_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large");
    std::fs::write(&path, "a hit\nmiss\n".repeat(1_000_000)).unwrap();
    let query = Query::builder().pattern("hit").build().unwrap();
    for maps in [false, true] {
        let mut is_mapped = None;
        let look = |_| {
            let all = std::fs::read_to_string("/proc/self/maps").unwrap();
            is_mapped = Some(all.contains(path.to_str().unwrap()));
            Break(())
        };
        query.search([&path]).memory_maps(maps).for_each(look).unwrap();
        assert_eq!(is_mapped, Some(maps));
    }
}

#[test]
fn warnings_and_errors_go_to_their_handlers() {
    let folder = tempfile::tempdir().unwrap();
    let [latin, absent] = ["latin", "absent"].map(|name| folder.path().join(name));
    std::fs::write(&latin, b"caf\xE9\n").unwrap();
    let told = Arc::new(Mutex::new(Vec::new()));
    let (warned, failed) = (told.clone(), told.clone());
    let search = Query::builder().pattern("café").build().unwrap().search([&latin, &absent]);
    let search = search.on_warning(move |it| warned.lock().unwrap().push(it.message));
    search.on_error(move |it| failed.lock().unwrap().push(it.to_string())).count().unwrap();
    let told = told.lock().unwrap();
    assert!(told.len() == 2 && told[0].contains("UTF-8") && told[1].contains("absent"), "{told:?}");
}
